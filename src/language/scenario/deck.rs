//! The slides of a Markdown deck as plain steps.

use std::collections::HashSet;
use std::path::Path;
use std::rc::Rc;

use super::fields::{Field, Fields};
use super::pages::Paged;
use super::slide::SlideText;
use super::sources::TextKind;
use super::speech::NEXT;
use super::{Body, Context, FileId, Reader, Role, SOME_TIME};
use crate::base::diagnostic::{Code, SourceId, Sources, Span, quoted, quoted_name};
use crate::language::deck::{self, DeckSlide, Remark};
use crate::language::filling::FilledText;
use crate::language::keys::{self, step};
use crate::language::markdown::Dialect;
use crate::language::yaml::{self, Node, Value};
use crate::model::net::StepId;

/// A deck may come from anyone, so it picks no voice's model to load and sends no message.
const NOT_IN_A_DECK: [&str; 2] = ["voice", "send"];

/// A deck that has at least one slide.
pub(super) struct OpenDeck {
    source: SourceId,
    slides: Vec<DeckSlide>,
}

impl Reader<'_> {
    pub(super) fn markdown_deck(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let (transition, inside) = self.for_members(fields, context);
        let (named_at, pages) = (kind.node.span, fields.take(step::PAGES));
        let file = self.file(kind.node, Role::Include, context);
        let members = file.and_then(|file| self.deck_slides(file, named_at, pages, &inside));
        let members =
            members.unwrap_or_else(|| vec![self.enclose(kind.span(), context, |_, _| Body::Wait(SOME_TIME))]);
        Body::Sequence { members, transition }
    }

    fn deck_slides(
        &mut self,
        file: FileId,
        named_at: Span,
        pages: Option<Field>,
        context: &Context,
    ) -> Option<Vec<StepId>> {
        let path = self.script.files[file].path.clone();
        if !self.decks.contains_key(&path) {
            let deck = self.once_for_all(|reader| reader.open_deck(&path, named_at));
            self.decks.insert(path.clone(), deck.map(Rc::new));
        }
        let deck = self.decks[&path].clone()?;
        let paged =
            Paged { path: &path, count: deck.slides.len(), noun: "slide", named_at, may_be_shorter: false };
        let indices = self.picked_pages(pages, &paged, |_, _| true)?;
        let context = &Context { folder: path.parent()?.into(), ..context.clone() };
        let (mut members, mut reported) = (Vec::new(), HashSet::new());
        for index in indices {
            if self.complaints.gave_up {
                break;
            }
            let slide = &deck.slides[index];
            for loss in slide.losses.iter().filter(|loss| reported.insert(&loss.message)) {
                self.remark(Code::PartlyDrawn, deck.source, loss);
            }
            let id = self.deck_slide(slide, deck.source, context);
            let picture = self.script.parts(id).map_or(id, |parts| parts.picture);
            self.script.deck_pages.insert(picture, (file, index));
            members.push(id);
        }
        Some(members)
    }

    fn open_deck(&mut self, real: &Path, named_at: Span) -> Option<OpenDeck> {
        // A deck that is played by itself is named in no text that the author could mend.
        let source = match self.sources.is_implied {
            true => self.open(real, &self.sources[SourceId::OUTERMOST].path.clone(), None, TextKind::Deck)?,
            false => self.open(real, &self.as_shown(real), Some(named_at), TextKind::Deck)?,
        };
        let read = deck::read(&self.sources[source].text);
        let deck = read.map_err(|refusal| self.remark(Code::Limit, source, &refusal)).ok()?;
        deck.doubts.iter().for_each(|doubt| self.remark(Code::Doubtful, source, doubt));
        if deck.slides.is_empty() {
            let message = format!("{} has no slide to show", quoted_name(real));
            let hint = "write one, such as `# Hello`; front matter and hidden slides do not count";
            self.complain(Code::Syntax, Span::new(source, 0..0), message, hint);
            return None;
        }
        Some(OpenDeck { source, slides: deck.slides })
    }

    fn remark(&mut self, code: Code, source: SourceId, remark: &Remark) {
        self.complain(code, Span::new(source, remark.bytes.clone()), &remark.message, remark.hint);
    }

    fn deck_slide(&mut self, slide: &DeckSlide, source: SourceId, context: &Context) -> StepId {
        let span = Span::new(source, slide.first_line.clone());
        let (keys, bindings) = (self.keys_in_comments(slide, source, span), self.bindings());
        let keys = self.resolved(&keys, &bindings);
        let [next, auto] = ["next", "auto"].map(|word| Node::implied(word, span));
        let mut fields = self.fields(&keys, step::ALL, "{for: 5s}").unwrap_or_default();
        for Field { key, key_span, .. } in fields.take_any(step::KINDS) {
            let hint = "play the deck in parts from a scenario, with `pages`, and put the step between them";
            self.complain(Code::BadValue, key_span, format!("a slide cannot also be `{}`", key.name), hint);
        }
        fields.inherited = context.each.keys();
        let is_timed = fields.peek_own(step::UNTIL).is_none()
            && [step::FOR, step::SAY, step::NARRATION].into_iter().any(|key| fields.peek(key).is_some());
        let words = fields.peek(step::SAY).and_then(|say| say.node.text());
        let has_parts = slide.has_pauses || words.is_some_and(|words| words.to_lowercase().contains(NEXT));
        // A key that is inherited earlier comes before these.
        if has_parts {
            let node = if is_timed { &auto } else { &next };
            fields.inherited.push(Field { key: step::REVEAL, key_span: span, node });
        }
        if !is_timed {
            fields.inherited.push(Field { key: step::UNTIL, key_span: span, node: &next });
        }
        let locate = &|_: &Sources, bytes| Some(Span::new(source, slide.markdown.source_of(bytes)?));
        let filled = |text: &str| {
            let mut words = FilledText::plain(text.into());
            words.fill(|name| bindings.filling_of(name));
            words
        };
        let words = filled(&slide.markdown.text);
        let text = SlideText { words, dialect: Dialect::Deck, span, locate };
        let read = |reader: &mut Reader, fields: &mut Fields, inside: &Context| {
            reader.read_slide(text, fields, inside)
        };
        let id = self.picture_step(step::SLIDE, span, fields, context, read);
        if let Some(notes) = slide.notes.as_ref().map(|notes| filled(notes).text()) {
            let given = &mut self.script.steps[id].notes;
            *given = Some(given.as_ref().map_or(notes.clone(), |given| format!("{given}\n\n{notes}").into()));
        }
        id
    }

    /// The keys of a slide's `mpn` comments, and its `say`, as one map.
    fn keys_in_comments(&mut self, slide: &DeckSlide, source: SourceId, span: Span) -> Node {
        let mut entries = Vec::new();
        if let Some((words, comment)) = &slide.say {
            let comment = Span::new(source, comment.clone());
            entries.push((Node::implied(step::SAY.name, comment), Node::implied(words, comment)));
        }
        for place in slide.keys.iter().map(|bytes| Span::new(source, bytes.clone())) {
            match yaml::parse_part(self.sources.text(place), place) {
                Ok(keys) => {
                    entries.extend_from_slice(self.entries(&keys, "mpn: {for: 5s}").unwrap_or_default())
                }
                Err(mistake) => self.report(*mistake),
            }
        }
        entries.retain(|(key, _)| {
            let name = key.text().map_or("", |name| name);
            let name = keys::find(step::ALL, name).map_or(name, |key| key.name);
            let is_refused = NOT_IN_A_DECK.iter().any(|refused| refused.eq_ignore_ascii_case(name));
            if is_refused {
                let hint = "only a scenario can; `mpn new talk.yaml --from DECK` writes one for the deck";
                self.complain(Code::BadValue, key.span, format!("a deck cannot set {}", quoted(name)), hint);
            }
            !is_refused
        });
        // Notes and keys take memory and time for each playing of the slide, as its text does.
        let key_bytes: usize = slide.keys.iter().map(|bytes| bytes.len()).sum();
        self.sizes.slide_bytes += key_bytes + slide.notes.as_ref().map_or(0, String::len);
        Node::new(Value::Map(entries.into()), span)
    }
}
