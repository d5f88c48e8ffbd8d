//! What an author meant as a value, and YAML takes for a comment.

use super::Reader;
use super::fields::Field;
use crate::base::diagnostic::{Code, Diagnostic, Edit, quoted};
use crate::language::keys::{Keys, step};
use crate::language::quoting::yaml_text;
use crate::language::yaml::{Node, Value};

/// Elsewhere `#word` may be a comment in a scenario that has to go on passing `--strict`.
const MAY_HOLD_A_HASHTAG: Keys = &[step::SLIDE, step::CAPTION, step::NOTES, step::SEND];

impl Reader<'_> {
    pub(super) fn comment_in_place_of(&self, node: &Node) -> Option<String> {
        if !matches!(node.value, Value::Empty) {
            return None;
        }
        let rest = String::from_iter(self.sources.rest_of_line(node.span).chars().take(200));
        let comment = rest.split_once(':')?.1.trim().split(" #").next()?;
        (comment.starts_with('#') && comment.len() > 1).then(|| comment.to_owned())
    }

    pub(super) fn commented_out(&mut self, node: &Node, comment: &str) {
        let message = format!("`#` starts a comment, so {} is not read", quoted(comment));
        let fault =
            Diagnostic::new(Code::BadValue, node.span, message, format!("put it in quotes: \"{comment}\""));
        let start = self.sources.rest_of_line(node.span).find(comment);
        let place = start.map(|start| node.span.part(start..start + comment.len()));
        self.report(fault.with_edit(place.map(|span| Edit { span, text: yaml_text(comment) })));
    }

    /// Warns where words that people are to read end at a number or a hashtag, as in `Question #1`.
    pub(super) fn report_words_cut_by_a_comment(&mut self, field: Field) {
        let Some((kept, lost)) = field.node.text().zip(self.comment_right_after(field.node)) else { return };
        let is_meant = |first: char| {
            first.is_ascii_digit() || (first.is_alphabetic() && MAY_HOLD_A_HASHTAG.contains(&field.key))
        };
        if lost[1..].starts_with(is_meant) {
            let fate = if field.key == step::SEND { "sent" } else { "shown" };
            let message = format!("`#` starts a comment, so {} is not {fate}", quoted(&lost));
            let hint =
                format!("put it in quotes: \"{kept} {lost}\"; for a comment, put a space after the `#`");
            let (span, whole) = (field.node.span, format!("{kept} {lost}"));
            let fault = Diagnostic::new(Code::Doubtful, span, message, hint);
            self.report(field.node.blamed(fault.replacing(span.part(0..whole.len()), yaml_text(&whole))));
        }
    }

    /// The comment that follows a value without quotes, after one space.
    fn comment_right_after(&self, node: &Node) -> Option<String> {
        let rest = self.sources.rest_of_line(node.span).strip_prefix(&**node.text()?)?.strip_prefix(' ')?;
        rest.starts_with('#').then(|| rest.trim_end().to_owned())
    }
}
