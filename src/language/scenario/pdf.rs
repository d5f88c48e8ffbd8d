//! The pages of a PDF as plain steps: a sequence of images, in which a slide's overlays are one scene.

use std::path::PathBuf;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::{Body, Context, FileId, Origin, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, Severity, Span, quoted_name};
use crate::base::file_names::extension;
use crate::base::terminal::counted;
use crate::base::transition::Effect;
use crate::language::keys::step;
use crate::language::world::PathKind;
use crate::language::yaml::{Node, Value};
use crate::media::pdf::{self, Document, NotesAt, Page};

/// A PDF as one step names it.
pub(super) struct Deck {
    path: PathBuf,
    document: Arc<Document>,
    named_at: Span,
    notes_at: Option<NotesAt>,
    /// Nobody knew its length when they wrote `pages`, so a range may run past its end.
    is_in_a_folder: bool,
}

/// `3`, `1-4`, `9-` or `-3`.
pub(super) struct PageRange {
    first: usize,
    last: Option<usize>,
    is_by_itself: bool,
    span: Span,
}

impl Reader<'_> {
    /// The file of an `image` step, which may be a page of a PDF.
    pub(super) fn picture(&mut self, node: &Node, fields: &mut Fields, context: &Context) -> Option<FileId> {
        let found = self.find(node, Role::Image, context);
        let has_pdf_keys = fields.peek_own(step::PAGE).or(fields.peek_own(step::NOTES_AT)).is_some();
        let is_a_pdf = |path: &PathBuf| extension(path) == "pdf" && self.world.kind_of(path) == PathKind::Pdf;
        if !has_pdf_keys && !found.as_ref().is_some_and(is_a_pdf) {
            return Some(self.register(found?, Role::Image, None, node.span));
        }
        let page = fields.take(step::PAGE);
        let deck = self.deck(found, node.span, fields)?;
        let index = match page {
            Some(page) => {
                let number = self.integer(page.node, "write the page's number, such as `page: 3`")?;
                self.page_index(number, page.node.span, &deck)?
            }
            None => 0,
        };
        Some(self.page_file(&deck, index))
    }

    pub(super) fn pdf(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let (transition, inside) = self.for_members(fields, context);
        let context =
            &Context { each: inside.each.or_length(step::UNTIL, "next", kind.span()).into(), ..inside };
        let (found, pages) = (self.find(kind.node, Role::Image, context), fields.take(step::PAGES));
        self.script.decks_named_at.push(kind.node.span);
        let deck = self.deck(found, kind.node.span, fields);
        self.slides(deck, pages, kind.span(), transition, context)
    }

    /// If the PDF could not be opened, one empty page stands in for it.
    pub(super) fn slides(
        &mut self,
        deck: Option<Deck>,
        pages: Option<Field>,
        span: Span,
        transition: Option<Effect>,
        context: &Context,
    ) -> Body {
        let indices = deck.as_ref().and_then(|deck| self.pages(pages, deck));
        let Some((deck, indices)) = deck.zip(indices) else {
            let members =
                vec![self.found_step(step::IMAGE, span, None, context, |_, _, _| Body::Image(None))];
            return Body::Sequence { members, transition };
        };
        let facts = &deck.document.pages;
        let page_step = |reader: &mut Reader, index: usize, context: &Context| {
            let file = reader.page_file(&deck, index);
            reader.found_step(step::IMAGE, span, None, context, |_, _, _| Body::Image(Some(file)))
        };
        let mut members = Vec::new();
        for slide in indices.chunk_by(|&one, &next| one < next && facts[one].slide == facts[next].slide) {
            match slide {
                _ if self.complaints.gave_up => break,
                &[only] => members.push(page_step(self, only, context)),
                overlays => {
                    let scene = self.enclose(span, context, |reader, inside| Body::Sequence {
                        members: overlays.iter().map(|&index| page_step(reader, index, inside)).collect(),
                        transition,
                    });
                    self.script.steps[scene].origin = Origin::Overlays;
                    members.push(scene);
                }
            }
        }
        Body::Sequence { members, transition }
    }

    pub(super) fn deck(
        &mut self,
        found: Option<PathBuf>,
        named_at: Span,
        fields: &mut Fields,
    ) -> Option<Deck> {
        let sides = [NotesAt::Right, NotesAt::Left, NotesAt::Bottom, NotesAt::Top, NotesAt::None];
        let notes_at = fields.take(step::NOTES_AT).and_then(|side| self.keyword(side, sides));
        let path = found?;
        let document = match self.world.pdf(&path) {
            Ok(document) => document,
            Err(error) => {
                self.report(error.diagnostic(&path, named_at));
                return None;
            }
        };
        if let Some(fault) = &document.sidecar_fault {
            let sidecar = pdf::sidecar_of(&path);
            let name = quoted_name(&sidecar);
            let message = format!("the notes and overlays in {name} are left out: {fault}");
            let fault = Diagnostic::new(Code::BadMedia, named_at, message, "mend that file, or remove it");
            self.report(Diagnostic { severity: Severity::Warning, ..fault.about_medium(named_at) });
        }
        Some(Deck { path, document, named_at, notes_at, is_in_a_folder: false })
    }

    fn page_file(&mut self, deck: &Deck, index: usize) -> FileId {
        let page = Page::new(deck.document.clone(), index, deck.notes_at);
        self.register(deck.path.clone(), Role::Image, Some(page), deck.named_at)
    }

    /// The indices of the pages that play. A hidden page does only if it is named by itself, and a notes
    /// page also in a range of nothing else.
    fn pages(&mut self, field: Option<Field>, deck: &Deck) -> Option<Vec<usize>> {
        let facts = &deck.document.pages;
        let whole = Node::implied("1-", deck.named_at);
        let node = field.map_or(&whole, |field| field.node);
        let mut indices = Vec::new();
        for PageRange { first, last, is_by_itself, span } in self.page_ranges(node)? {
            let first = self.page_index(first, span, deck)?;
            let last = last.filter(|&last| last <= facts.len() || !deck.is_in_a_folder);
            let last = self.page_index(last.unwrap_or(facts.len()), span, deck)?;
            let is_meant = is_by_itself || first >= deck.document.slide_pages;
            indices.extend((first..=last).filter(|&index| is_meant || !facts[index].is_hidden));
            // A list of any length ends in the limit on steps.
            indices.truncate(super::step::MOST_STEPS + 1);
        }
        if indices.is_empty() {
            let message = format!("{} hides all of these pages", quoted_name(&pdf::sidecar_of(&deck.path)));
            let hint = "name each page by itself to show it";
            let fault = Diagnostic::new(Code::BadMedia, node.span, message, hint);
            self.report(fault.about_medium(deck.named_at));
            return None;
        }
        Some(indices)
    }

    pub(super) fn page_ranges(&mut self, node: &Node) -> Option<Vec<PageRange>> {
        const HINT: &str = "write it like `3`, `1-4`, `9-` or `\"1-4, 7, 9-\"`, counting from 1";
        let lists = match &node.value {
            Value::List(items) if !items.is_empty() => items,
            _ => std::slice::from_ref(node),
        };
        let mut ranges = Vec::new();
        for list in lists {
            for text in list.text().map_or("", |text| text).split(',') {
                let Some(range) = PageRange::read(text.trim(), list.span) else {
                    self.wrong(list, "page numbers", HINT);
                    return None;
                };
                if range.last.is_some_and(|last| last < range.first) {
                    self.wrong(list, "pages in rising order", "to go back, name each page: `\"5, 4, 3\"`");
                    return None;
                }
                ranges.push(range);
            }
        }
        Some(ranges)
    }

    fn page_index(&mut self, number: usize, span: Span, deck: &Deck) -> Option<usize> {
        let count = deck.document.pages.len();
        if (1..=count).contains(&number) {
            return Some(number - 1);
        }
        let name = quoted_name(&deck.path);
        let message = format!("there is no page {number}: {name} has {}", counted(count, "page"));
        let hint = "count the file's pages from 1, whatever numbers are printed on them";
        self.report(match number {
            // No other file could have that page, so the mistake is the scenario's.
            0 => Diagnostic::new(Code::BadValue, span, message, hint)
                .with_note(deck.named_at, "it comes from here"),
            _ => Diagnostic::new(Code::BadMedia, span, message, hint).about_medium(deck.named_at),
        });
        None
    }
}

impl Deck {
    /// A wide page in a folder is more likely a banner than a slide with notes, so no side is guessed.
    pub(super) fn in_a_folder(self) -> Deck {
        let notes_at = self.notes_at.or(self.document.stated_side).or(Some(NotesAt::None));
        Deck { is_in_a_folder: true, notes_at, ..self }
    }
}

impl PageRange {
    fn read(text: &str, span: Span) -> Option<PageRange> {
        let Some((first, last)) = text.split_once(['-', '–']) else {
            let page = text.parse().ok()?;
            return Some(PageRange { first: page, last: Some(page), is_by_itself: true, span });
        };
        let (first, last) = (first.trim(), last.trim());
        Some(PageRange {
            first: if first.is_empty() { 1 } else { first.parse().ok()? },
            last: if last.is_empty() { None } else { Some(last.parse().ok()?) },
            is_by_itself: false,
            span,
        })
    }
}
