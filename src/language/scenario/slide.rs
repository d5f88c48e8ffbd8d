//! Reads a slide, from a scenario or from a deck.

use std::ops::Range;

use percent_encoding::percent_decode_str;

use super::fields::{Field, Fields};
use super::script::Slide;
use super::{Body, Context, FileId, Reader};
use crate::base::diagnostic::{Code, Sources, Span, quoted};
use crate::language::markdown::{Dialect, Markdown};
use crate::language::yaml::{self, Node};

const LONGEST_SLIDE: usize = 100_000;

/// A slide's Markdown, and where it stood.
pub(super) struct SlideText<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    /// The slide as a whole.
    pub span: Span,
    /// Gives the place of some bytes of the text, unless they are spelt otherwise in the file.
    pub locate: &'a dyn Fn(&Sources, Range<usize>) -> Option<Span>,
}

impl Reader<'_> {
    pub(super) fn slide(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let node = kind.node;
        self.report_words_cut_by_a_comment(kind);
        if let Some(heading) = self.comment_in_place_of(node) {
            self.commented_out(node, &heading);
        } else if node.text().is_none() {
            let hint = format!("write `{}: |`, and the slide's lines under it, indented", kind.key.name);
            self.wrong(node, "Markdown", hint);
        }
        let text = node.text().map_or("", |text| text);
        let locate = &|sources: &Sources, bytes| yaml::find_in_source(sources, node.span, text, bytes);
        self.read_slide(SlideText { text, dialect: Dialect::Slide, span: node.span, locate }, fields, context)
    }

    /// Takes `reveal` from the fields.
    pub(super) fn read_slide(&mut self, source: SlideText, fields: &mut Fields, context: &Context) -> Body {
        let SlideText { mut text, dialect, span, locate } = source;
        self.sizes.slide_bytes += text.len();
        if text.len() > LONGEST_SLIDE {
            let hint = "split it into several";
            self.complain(Code::Limit, span, "this slide has more than 100 KB of text", hint);
            text = "";
        } else if self.sizes.slide_bytes > 200 * LONGEST_SLIDE {
            let hint = "split the show into several";
            self.give_up(span, "the slides have more than 20 MB of text in all", hint);
        }
        let markdown = Markdown::read(text, dialect);
        let (mut pictures, mut pictures_named_at) = (Vec::new(), Vec::new());
        for link in markdown.pictures() {
            let named_at = link.bytes.clone().and_then(|bytes| locate(&self.sources, bytes));
            pictures.push(self.slide_picture(&link.file, dialect, named_at.unwrap_or(span), context));
            pictures_named_at.push(named_at);
        }
        let reveal = self.reveal_of(markdown.items, fields);
        self.script.has_slides = true;
        Body::Slide(Box::new(Slide { markdown, pictures, pictures_named_at, reveal }))
    }

    /// Markdown names a file as a URL does, so `%20` may stand for a space.
    fn slide_picture(
        &mut self,
        written: &str,
        dialect: Dialect,
        named_at: Span,
        context: &Context,
    ) -> Option<FileId> {
        let decoded = percent_decode_str(written).decode_utf8_lossy();
        let is_literal = decoded == written || self.world.resolve(&context.folder.join(written)).is_ok();
        let name = if is_literal { written } else { &decoded };
        // A deck was written for another program, and often comes without its pictures.
        if dialect == Dialect::Deck
            && let Some((cause, hint)) = self.why_not_found(name, context)
        {
            let message = format!("the picture {} is left out: {cause}", quoted(name));
            self.complain(Code::PartlyDrawn, named_at, message, hint);
            return None;
        }
        self.picture(&Node::implied(name, named_at), &mut Fields::default(), context)
    }
}
