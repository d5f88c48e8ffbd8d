//! Reads slides and themes.

use percent_encoding::percent_decode_str;

use super::fields::{Field, Fields};
use super::script::{Reveal, Slide};
use super::{Body, Context, FileId, Reader};
use crate::base::diagnostic::{Code, Span};
use crate::base::theme::Theme;
use crate::language::keys::{step, theme};
use crate::language::markdown::{Dialect, Markdown};
use crate::language::yaml::{Node, Value};

const LONGEST_SLIDE: usize = 100_000;

/// Whether the step has `reveal: next`, its own or from `each`.
pub(super) fn reveals_by_presses(fields: &Fields) -> bool {
    let word = fields.peek(step::REVEAL).and_then(|reveal| reveal.node.text());
    word.is_some_and(|word| word.trim().eq_ignore_ascii_case("next"))
}

impl Reader {
    pub(super) fn slide(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let node = kind.node;
        self.report_words_cut_by_a_comment(kind);
        if let Some(heading) = self.comment_in_place_of(node) {
            self.commented_out(node, &heading);
        } else if node.text().is_none() {
            self.wrong(node, "Markdown", "write `slide: |`, and the slide's lines under it, indented");
        }
        let mut text = node.text().map_or("", |text| text);
        self.slide_bytes += text.len();
        if text.len() > LONGEST_SLIDE {
            self.complain(
                Code::Limit,
                node.span,
                "this slide has more than 100 KB of text",
                "split it into several",
            );
            text = "";
        } else if self.slide_bytes > 200 * LONGEST_SLIDE {
            self.give_up(
                node.span,
                "the slides have more than 20 MB of text in all",
                "split the show into several",
            );
        }
        let markdown = Markdown::read(text, Dialect::Slide);
        let lines = text.lines().count() as u32;
        let (mut pictures, mut has_an_escaped_name) = (Vec::new(), false);
        for written in markdown.pictures() {
            let mut places = self.places_of(written, node.span, lines);
            if places.is_empty() {
                has_an_escaped_name = true;
                places.push(node.span);
            }
            pictures.push(self.slide_picture(written, places, context));
        }
        let reveal = fields.take(step::REVEAL).and_then(|reveal| self.reveal(reveal));
        self.script.has_slides = true;
        let template = text.contains("${").then(|| text.into());
        Body::Slide(Box::new(Slide { markdown, template, pictures, has_an_escaped_name, reveal }))
    }

    pub(super) fn reveal(&mut self, field: Field) -> Option<Reveal> {
        let is_a_duration =
            field.node.text().is_some_and(|text| text.starts_with(|first: char| !first.is_alphabetic()));
        if is_a_duration {
            return self.positive_duration(field.node).map(Reveal::Every);
        }
        if field.node.text().is_none() {
            let hint = "the items appear evenly; to time each by itself, write a slide for each";
            self.wrong(field.node, "`next`, `auto`, `none` or one duration", hint);
            return None;
        }
        self.keyword(field, [Some(Reveal::ByPresses), Some(Reveal::Spread), None])?
    }

    /// Markdown names a file as a URL does, so `%20` may stand for a space.
    fn slide_picture(&mut self, written: &str, places: Vec<Span>, context: &Context) -> Option<FileId> {
        let is_literal = context.folder.join(written).exists();
        let name = if is_literal { written.into() } else { percent_decode_str(written).decode_utf8_lossy() };
        let mut file = None;
        for span in places {
            let node = Node { span, value: Value::Scalar(name.as_ref().into()) };
            file = Some(self.picture(&node, &mut Fields::default(), context)?);
        }
        file
    }

    /// Where a picture's file is named in the lines of a slide, so that an error can point there and `pack` can rename it.
    fn places_of(&self, written: &str, slide: Span, lines: u32) -> Vec<Span> {
        let is_on_one_line = slide.width != u32::MAX;
        let (mut places, mut is_fenced) = (Vec::new(), false);
        for line in slide.line..=slide.line + if is_on_one_line { 0 } else { lines } {
            // A generator may put thousands of slides on one line.
            let (skipped, width) =
                if is_on_one_line { (slide.column - 1, slide.width) } else { (0, u32::MAX) };
            let characters = self.sources.line(Span { line, ..slide }).chars();
            let text = String::from_iter(characters.skip(skipped as usize).take(width as usize));
            is_fenced ^= ["```", "~~~"].iter().any(|fence| text.trim_start().starts_with(fence));
            for (at, _) in text.match_indices(written).filter(|_| !written.is_empty() && !is_fenced) {
                let (before, after) = (text[..at].trim_end_matches([' ', '<']), &text[at + written.len()..]);
                let is_whole = after.is_empty() || after.starts_with([')', '>', ' ', '"', '\'', '\r', '\n']);
                let is_code = before.matches('`').count() % 2 == 1 && after.contains('`');
                if is_whole && !is_code && (before.ends_with("](") || before.ends_with("]:")) {
                    let column = skipped + text[..at].chars().count() as u32 + 1;
                    places.push(Span { line, column, width: written.chars().count() as u32, ..slide });
                }
            }
        }
        places
    }

    /// Without a `base`, it starts from the theme whose text can be read on its background.
    pub(super) fn theme(&mut self, field: Field, context: &Context) -> Option<Theme> {
        let named =
            |is_light: bool| Theme { is_written: true, ..if is_light { Theme::LIGHT } else { Theme::DARK } };
        if !matches!(field.node.value, Value::Map(_)) {
            return self.keyword(field, [false, true]).map(named);
        }
        let mut fields = self.fields(field.node, theme::ALL, "theme: {base: light, accent: teal}")?;
        let [color, background, accent] = [theme::COLOR, theme::BACKGROUND, theme::ACCENT]
            .map(|key| fields.take(key).and_then(|color| self.color(color.node)));
        let [font, heading_font] = [theme::FONT, theme::HEADING_FONT]
            .map(|key| fields.take(key).and_then(|font| self.font(font.node, context)));
        let is_light = fields.take(theme::BASE).and_then(|base| self.keyword(base, [false, true]));
        let base = named(is_light.or(background.map(|color| color.is_light())).unwrap_or(false));
        Some(Theme {
            heading_font: heading_font.or(font.clone()).unwrap_or(base.heading_font),
            font: font.unwrap_or(base.font),
            color: color.unwrap_or(base.color),
            background: background.unwrap_or(base.background),
            accent: accent.unwrap_or(base.accent),
            is_written: true,
        })
    }
}
