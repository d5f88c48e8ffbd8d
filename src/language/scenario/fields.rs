//! The keys of one mapping: unknown, repeated and misplaced ones are reported here.

use super::Reader;
use crate::base::diagnostic::{Code, Diagnostic, Edit, Span, listed, quoted};
use crate::language::keys::{self, Key, Keys, step};
use crate::language::quoting::yaml_text;
use crate::language::yaml::{self, Node, Value};

#[derive(Clone, Copy)]
pub(super) struct Field<'n> {
    pub key: &'static Key,
    pub key_span: Span,
    pub node: &'n Node,
}

impl Field<'_> {
    /// The key, with its value if that begins on the same line.
    pub fn span(&self) -> Span {
        if self.node.starts_a_line { self.key_span } else { self.key_span.through(self.node.span) }
    }
}

#[derive(Clone, Default)]
pub(super) struct Fields<'n> {
    /// The step's own keys that nothing has taken yet.
    remaining: Vec<Field<'n>>,
    /// What `each` offers. One that nothing takes does not apply, which is no mistake.
    pub inherited: Vec<Field<'n>>,
    /// Some key was not understood, so a missing one is no news.
    pub doubtful: bool,
}

impl<'n> Fields<'n> {
    pub fn inheriting(inherited: Vec<Field<'n>>) -> Fields<'n> {
        Fields { inherited, ..Fields::default() }
    }

    pub fn take(&mut self, key: &Key) -> Option<Field<'n>> {
        self.take_own(key).or_else(|| self.peek(key))
    }

    pub fn take_own(&mut self, key: &Key) -> Option<Field<'n>> {
        let index = self.remaining.iter().position(|field| field.key == key)?;
        Some(self.remaining.remove(index))
    }

    pub fn take_any(&mut self, keys: Keys) -> Vec<Field<'n>> {
        self.remaining.extract_if(.., |field| keys.contains(&field.key)).collect()
    }

    pub fn peek(&self, key: &Key) -> Option<Field<'n>> {
        self.remaining.iter().chain(&self.inherited).copied().find(|field| field.key == key)
    }

    pub fn peek_own(&self, key: &Key) -> Option<Field<'n>> {
        self.remaining.iter().copied().find(|field| field.key == key)
    }

    pub fn into_rest(self) -> Vec<Field<'n>> {
        self.remaining
    }
}

impl Reader<'_> {
    /// The entries of `node`, which should be a mapping that looks like `example`.
    pub(super) fn entries<'n>(&mut self, node: &'n Node, example: &str) -> Option<&'n [(Node, Node)]> {
        match &node.value {
            Value::Map(entries) => return Some(entries),
            Value::Scalar(text) if text.contains(':') && !text.contains(": ") => {
                let hint = format!("put a space after the colon: {}", quoted(&text.replacen(':', ": ", 1)));
                let message = "this is read as plain text, not as a key and a value";
                let colon = self
                    .sources
                    .text(node.span)
                    .find(':')
                    .filter(|_| self.sources.text(node.span) == &**text);
                let edit = colon.map(|at| Edit { span: node.span.part(at..at + 1), text: ": ".to_owned() });
                self.report(Diagnostic::new(Code::BadValue, node.span, message, hint).with_edit(edit));
            }
            _ => self.wrong(node, "keys and values", format!("write it like `{example}`")),
        }
        None
    }

    pub(super) fn fields<'n>(&mut self, node: &'n Node, known: Keys, example: &str) -> Option<Fields<'n>> {
        let entries = self.entries(node, example)?;
        let mut fields =
            Fields { remaining: Vec::with_capacity(entries.len().min(known.len())), ..Fields::default() };
        let mut unknown = Vec::new();
        for (index, (key, value)) in entries.iter().enumerate() {
            let text = key.text().map_or("", |text| text);
            if keys::is_free(text) {
                continue;
            }
            match keys::find(known, text).map(|found| (found, fields.peek(found))) {
                Some((found, None)) => {
                    fields.remaining.push(Field { key: found, key_span: key.span, node: value })
                }
                Some((found, Some(first))) => {
                    let hint = "keep one; if a new step begins here, put `- ` before it";
                    let message = format!("the key `{}` is given twice", found.name);
                    let twice = Diagnostic::new(Code::Syntax, key.span, message, hint);
                    self.report(twice.with_note(first.key_span, "first given here"));
                }
                None => unknown.push(index),
            }
        }
        for index in unknown {
            if self.complaints.gave_up {
                break;
            }
            let (key, value) = &entries[index];
            fields.doubtful = true;
            if !self.split_by_comma(index.checked_sub(1).map(|before| &entries[before]), key, value) {
                self.unknown_key(&mut fields, known, key, value);
            }
        }
        Some(fields)
    }

    /// Inside braces, `wait: 1,5` and `text: Hello, world` leave a stray key with no value.
    fn split_by_comma(&mut self, before: Option<&(Node, Node)>, key: &Node, value: &Node) -> bool {
        let (Some((key_before, before)), Some(rest), Value::Empty) = (before, key.text(), &value.value)
        else {
            return false;
        };
        let Some(start) = before
            .text()
            .filter(|_| self.sources.line_number(before.span) == self.sources.line_number(key.span))
        else {
            return false;
        };
        let span = before.span.through(key.span);
        let is_a_list = before.text().is_some_and(|text| text.contains('-') && !text.starts_with('-'))
            || key_before.text().is_some_and(|key| **key == *step::PAGES.name);
        if !is_a_list
            && start.ends_with(|c: char| c.is_ascii_digit())
            && rest.starts_with(|c: char| c.is_ascii_digit())
        {
            let message = "inside braces a decimal comma splits the number in two";
            let number = format!("{start}.{rest}");
            let hint = format!("write a point: {}", quoted(&number));
            self.report(Diagnostic::new(Code::BadValue, span, message, hint).replacing(span, number));
        } else {
            let message = "inside braces a comma ends the value, so the rest is read as a key";
            let fault = Diagnostic::new(Code::UnknownKey, span, message, "put the whole value in quotes");
            let is_bare = self.sources.text(before.span) == &**start;
            let edit = is_bare.then(|| Edit { span, text: yaml_text(self.sources.text(span)) });
            self.report(fault.with_edit(edit));
        }
        self.complaints.guessed.insert(before.span);
        true
    }

    /// Reports the key, and reads on as if the likely one had been typed.
    fn unknown_key<'n>(&mut self, fields: &mut Fields<'n>, known: Keys, key: &Node, value: &'n Node) {
        let text = key.text().map_or("", |text| text);
        let is_kind = |key: &Key| known == step::ALL && step::KINDS.contains(&key);
        let kind = fields.remaining.iter().map(|field| field.key).find(|key| is_kind(key));
        let hint = keys::unknown_key_hint(known, kind, text);
        let is_free = |&likely: &&Key| fields.peek(likely).is_none() && !(is_kind(likely) && kind.is_some());
        let likely = keys::guess(known, kind, text).filter(is_free);
        let fitting = likely.filter(|likely| kind.is_none_or(|kind| likely.suits(kind)));
        let edit = fitting.map(|likely| yaml::replacement(&self.sources, key.span, likely.name));
        let message = format!("unknown key {}", quoted(text));
        self.report(Diagnostic::new(Code::UnknownKey, key.span, message, hint).with_edit(edit));
        if let Some(likely) = likely {
            self.complaints.guessed.extend([key.span, value.span]);
            fields.remaining.push(Field { key: likely, key_span: key.span, node: value });
        }
    }

    /// Reports the known keys that nothing took.
    pub(super) fn misplaced(&mut self, fields: Fields, kind: &str) {
        for Field { key, key_span, .. } in fields.remaining {
            let company = match key.company {
                _ if key == step::ID => "a step outside `places`, where the name is the id".to_owned(),
                _ if key == step::GRACE => "`sync: first`, or a `sync` that names a master".to_owned(),
                _ if key == step::PAGE && kind == step::PDF.name => "`image`; here, write `pages`".to_owned(),
                _ if key == step::TRANSITION => {
                    "a `sequence`, a `pdf`, a `deck` or a `folder`, or at the top beside `play`".to_owned()
                }
                _ if key == step::IDLE => "a group or a `choose`; for one wait, write `timeout`".to_owned(),
                _ if key == step::TIMEOUT && kind == step::SLIDE.name => {
                    "`until: next` or `reveal: next`".to_owned()
                }
                _ if goes_to_what_is_in(kind, key) => {
                    format!("what is in it: write `each: {{{}: ...}}`", key.name)
                }
                _ if key == step::SAY && kind == step::VIDEO.name => {
                    "any picture but a video; put the video in a `together` with a `text` that says it".to_owned()
                }
                _ if key == step::VOICE => "`say`; for a recording, write `narration`".to_owned(),
                _ if key == step::HOME => {
                    "a step that waits, by `until`, `choose` or `reveal: next`; for a Home button, write `exit`"
                        .to_owned()
                }
                _ if key == step::FROM || key == step::TO => {
                    format!("a sound, a video or a narration, which it trims; {}", keys::HOW_TO_TIME)
                }
                [only] => quoted(only.name),
                several => format!("one of {}", listed(several.iter().map(|key| key.name))),
            };
            let message = format!("`{}` has no meaning on this `{kind}`", key.name);
            let fault = Diagnostic::new(Code::BadValue, key_span, message, format!("it goes with {company}"));
            let means_pages = key == step::PAGE && kind == step::PDF.name;
            self.report(if means_pages { fault.replacing(key_span, step::PAGES.name) } else { fault });
        }
    }
}

/// Whether `key` suits the pages or the files of a step of this `kind`.
fn goes_to_what_is_in(kind: &str, key: &Key) -> bool {
    let in_a_folder = [step::IMAGE, step::VIDEO, step::PDF];
    (kind == step::PDF.name && key.suits(step::IMAGE))
        || (kind == step::DECK.name && key.suits(step::SLIDE))
        || (kind == step::FOLDER.name && in_a_folder.into_iter().any(|member| key.suits(member)))
}
