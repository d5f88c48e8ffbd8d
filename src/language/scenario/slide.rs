//! Reads a slide, from a scenario or from a deck.

use std::ops::Range;

use percent_encoding::percent_decode_str;

use super::fields::{Field, Fields};
use super::script::Slide;
use super::{Body, Context, FileId, Reader};
use crate::base::diagnostic::{Code, Diagnostic, Sources, Span, quoted};
use crate::language::filling::FilledText;
use crate::language::keys::step;
use crate::language::markdown::{Dialect, Formula, Markdown, logged_name};
use crate::language::yaml::{self, Node, Value};

const LONGEST_SLIDE: usize = 100_000;

/// A slide's Markdown, and where it stood.
pub(super) struct SlideText<'a> {
    pub words: FilledText,
    pub dialect: Dialect,
    /// The slide as a whole.
    pub span: Span,
    /// Gives the place of some bytes of the written text, unless they are spelt otherwise in the file.
    pub locate: &'a dyn Fn(&Sources, Range<usize>) -> Option<Span>,
}

impl Reader<'_> {
    pub(super) fn slide(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let node = kind.node;
        let mut lines = None;
        if let Some(heading) = self.comment_in_place_of(node) {
            self.commented_out(node, &heading);
        } else if matches!(node.value, Value::Empty | Value::Map(_)) {
            let hint = format!("write `{}: |`, and the slide's lines under it, indented", kind.key.name);
            self.wrong(node, "Markdown", hint);
        } else {
            lines = self.lines(kind);
        }
        let lines = lines.unwrap_or_default();
        let name = lines.words.written.trim();
        if !name.contains(char::is_whitespace)
            && [".md", ".markdown"].iter().any(|end| name.to_lowercase().ends_with(end))
        {
            let message = format!("this slide shows the words {}, and not that file", quoted(name));
            let hint = format!("to play the file's slides, write `deck: {name}`");
            let edit = yaml::rekeying(&self.sources, node.span, step::SLIDE.name, step::DECK.name);
            self.report(Diagnostic::new(Code::Doubtful, node.span, message, hint).with_edit(edit));
        }
        let locate = &|sources: &Sources, bytes| lines.locate(sources, bytes);
        let dialect = if matches!(node.value, Value::List(_)) { Dialect::Lines } else { Dialect::Slide };
        let text = SlideText { words: lines.words.clone(), dialect, span: node.span, locate };
        self.read_slide(text, fields, context)
    }

    /// Takes `reveal` from the fields.
    pub(super) fn read_slide(&mut self, source: SlideText, fields: &mut Fields, context: &Context) -> Body {
        let SlideText { mut words, dialect, span, locate } = source;
        let length =
            words.written.len() + words.holes.iter().map(|(_, filling)| filling.text.len()).sum::<usize>();
        self.sizes.slide_bytes += length;
        if length > LONGEST_SLIDE {
            let hint = "split it into several";
            self.complain(Code::Limit, span, "this slide has more than 100 KB of text", hint);
            words = FilledText::default();
        } else if self.sizes.slide_bytes > 200 * LONGEST_SLIDE {
            let hint = "split the show into several";
            self.give_up(span, "the slides have more than 20 MB of text in all", hint);
        }
        let markdown = Markdown::read_filled(&words, dialect);
        let (mut pictures, mut pictures_named_at) = (Vec::new(), Vec::new());
        for link in &markdown.pictures {
            let named_at = link.bytes.clone().and_then(|bytes| locate(&self.sources, bytes));
            let filled =
                link.bytes.clone().map(|bytes| words.part(bytes)).filter(|name| !name.holes.is_empty());
            pictures.push(match filled {
                Some(name) if name.text().trim().is_empty() => None,
                Some(name) => {
                    let name = Node::of_words(name, named_at.unwrap_or(span));
                    self.picture(&name, &mut Fields::default(), context)
                }
                None => self.slide_picture(&link.file, dialect, named_at.unwrap_or(span), context),
            });
            pictures_named_at.push(named_at);
        }
        self.place_formulas(&markdown.formulas, &words.written, span, locate);
        let reveal = self.reveal_of(markdown.items, fields);
        self.script.has_slides = true;
        Body::Slide(Box::new(Slide {
            markdown,
            logged_name: words.unmasked(&logged_name(&words.masked())),
            pictures,
            pictures_named_at,
            reveal,
        }))
    }

    /// Whether a formula can be set is judged later. Its place is its first line, or else the `whole` text.
    pub(super) fn place_formulas(
        &mut self,
        formulas: &[Formula],
        text: &str,
        whole: Span,
        locate: &dyn Fn(&Sources, Range<usize>) -> Option<Span>,
    ) {
        // Each search goes through the whole text.
        const MOST_LOCATED: usize = 200;
        for (index, formula) in formulas.iter().enumerate() {
            let (start, first_line) = (formula.bytes.start, text[formula.bytes.clone()].lines().next());
            let bytes = start..start + first_line.map_or(0, str::len);
            let place = (index < MOST_LOCATED).then(|| locate(&self.sources, bytes)).flatten();
            self.script.formulas.push((formula.clone(), place.unwrap_or(whole)));
        }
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
