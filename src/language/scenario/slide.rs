//! Reads slides and themes.

use percent_encoding::percent_decode_str;

use super::fields::{Field, Fields};
use super::script::{Reveal, Slide};
use super::{Body, Context, FileId, Reader};
use crate::base::diagnostic::{Code, Span};
use crate::base::theme::Theme;
use crate::language::keys::{step, theme};
use crate::language::markdown::{Dialect, Markdown};
use crate::language::yaml::{self, Node, Value};

const LONGEST_SLIDE: usize = 100_000;

/// Whether the step has `reveal: next`, its own or from `each`.
pub(super) fn reveals_by_presses(fields: &Fields) -> bool {
    let word = fields.peek(step::REVEAL).and_then(|reveal| reveal.node.text());
    word.is_some_and(|word| word.trim().eq_ignore_ascii_case("next"))
}

impl Reader<'_> {
    pub(super) fn slide(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let node = kind.node;
        self.report_words_cut_by_a_comment(kind);
        if let Some(heading) = self.comment_in_place_of(node) {
            self.commented_out(node, &heading);
        } else if node.text().is_none() {
            self.wrong(node, "Markdown", "write `slide: |`, and the slide's lines under it, indented");
        }
        let mut text = node.text().map_or("", |text| text);
        self.sizes.slide_bytes += text.len();
        if text.len() > LONGEST_SLIDE {
            let hint = "split it into several";
            self.complain(Code::Limit, node.span, "this slide has more than 100 KB of text", hint);
            text = "";
        } else if self.sizes.slide_bytes > 200 * LONGEST_SLIDE {
            let hint = "split the show into several";
            self.give_up(node.span, "the slides have more than 20 MB of text in all", hint);
        }
        let markdown = Markdown::read(text, Dialect::Slide);
        let (mut pictures, mut pictures_named_at) = (Vec::new(), Vec::new());
        for link in markdown.pictures() {
            let named_at = link
                .bytes
                .clone()
                .and_then(|bytes| yaml::find_in_source(&self.sources, node.span, text, bytes));
            pictures.push(self.slide_picture(&link.file, named_at.unwrap_or(node.span), context));
            pictures_named_at.push(named_at);
        }
        let reveal = fields.take(step::REVEAL).and_then(|reveal| self.reveal(reveal));
        self.script.has_slides = true;
        Body::Slide(Box::new(Slide { markdown, pictures, pictures_named_at, reveal }))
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
    fn slide_picture(&mut self, written: &str, named_at: Span, context: &Context) -> Option<FileId> {
        let decoded = percent_decode_str(written).decode_utf8_lossy();
        let is_literal = decoded == written || self.world.resolve(&context.folder.join(written)).is_ok();
        let name = Node::implied(if is_literal { written } else { &decoded }, named_at);
        self.picture(&name, &mut Fields::default(), context)
    }

    /// A theme without a `base` starts from the one whose text can be read on its background.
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
