//! The pages of a PDF as plain steps: a sequence of images, in which a slide's overlays are one scene.

use std::path::PathBuf;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::pages::{PageRange, Paged};
use super::{Body, Context, Controls, FileId, Origin, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, Severity, Span, quoted_name};
use crate::base::file_names::extension;
use crate::base::transition::Effect;
use crate::language::keys::step;
use crate::language::world::{PathKind, has_markdown_name};
use crate::language::yaml::Node;
use crate::media::pdf::{self, Document, NotesAt, Page};

/// A PDF as one step names it.
pub(super) struct OpenPdf {
    path: PathBuf,
    document: Arc<Document>,
    named_at: Span,
    notes_at: Option<NotesAt>,
    is_in_a_folder: bool,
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
                self.page_index(number, page.node.span, &deck.paged())?
            }
            None => 0,
        };
        Some(self.page_file(&deck, deck.page(index)))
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
        deck: Option<OpenPdf>,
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
        let is_a_talk = self.selection.controls.over(self.script.controls) == Some(Controls::Talk);
        let plays_films = is_a_talk && !deck.is_in_a_folder;
        let page_step = |reader: &mut Reader, index: usize, context: &Context| {
            let mut page = deck.page(index);
            page.has_steps_for_its_films = plays_films;
            let films = if plays_films { reader.playable_films(&page, deck.named_at) } else { Vec::new() };
            let file = reader.page_file(&deck, page);
            let image = |reader: &mut Reader, context: &Context| {
                reader.found_step(step::IMAGE, span, None, context, |_, _, _| Body::Image(Some(file)))
            };
            match films.is_empty() {
                true => image(reader, context),
                false => reader.page_with_films(films, [span, deck.named_at], context, image),
            }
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
    ) -> Option<OpenPdf> {
        let sides = [NotesAt::Right, NotesAt::Left, NotesAt::Bottom, NotesAt::Top, NotesAt::None];
        let notes_at = fields.take(step::NOTES_AT).and_then(|side| self.keyword(side, sides));
        let path = found?;
        let document = match self.world.pdf(&path) {
            Ok(document) => document,
            Err(error) => {
                let mut fault = error.diagnostic(&path, named_at);
                if has_markdown_name(&path) {
                    fault.hint = "for slides in Markdown, write `deck:`".to_owned();
                }
                self.report(fault);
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
        Some(OpenPdf { path, document, named_at, notes_at, is_in_a_folder: false })
    }

    fn page_file(&mut self, deck: &OpenPdf, page: Page) -> FileId {
        self.register(deck.path.clone(), Role::Image, Some(page), deck.named_at)
    }

    /// The indices of the pages that play. A hidden page does only if it is named by itself, and a notes
    /// page also in a range of nothing else.
    fn pages(&mut self, field: Option<Field>, deck: &OpenPdf) -> Option<Vec<usize>> {
        let facts = &deck.document.pages;
        let plays = |range: &PageRange, index: usize| {
            range.is_by_itself || range.first > deck.document.slide_pages || !facts[index].is_hidden
        };
        let indices = self.picked_pages(field, &deck.paged(), plays)?;
        if indices.is_empty() {
            let span = field.map_or(deck.named_at, |field| field.node.span);
            let message = format!("{} hides all of these pages", quoted_name(&pdf::sidecar_of(&deck.path)));
            let hint = "name each page by itself to show it";
            let fault = Diagnostic::new(Code::BadMedia, span, message, hint);
            self.report(fault.about_medium(deck.named_at));
            return None;
        }
        Some(indices)
    }
}

impl OpenPdf {
    fn page(&self, index: usize) -> Page {
        Page::new(self.document.clone(), index, self.notes_at)
    }

    fn paged(&self) -> Paged<'_> {
        let OpenPdf { path, document, named_at, is_in_a_folder, .. } = self;
        Paged {
            path,
            count: document.pages.len(),
            noun: "page",
            named_at: *named_at,
            may_be_shorter: *is_in_a_folder,
        }
    }

    /// A wide page in a folder is more likely a banner than a slide with notes, so no side is guessed.
    pub(super) fn in_a_folder(self) -> OpenPdf {
        let notes_at = self.notes_at.or(self.document.stated_side).or(Some(NotesAt::None));
        OpenPdf { is_in_a_folder: true, notes_at, ..self }
    }
}
