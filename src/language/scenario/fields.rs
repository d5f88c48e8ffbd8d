//! The keys of one mapping: unknown, repeated and misplaced ones are reported here.

use super::yaml::{Node, Value};
use super::{Reader, keys};
use crate::base::diagnostic::{Code, Diagnostic, Span, nearest, quoted};

#[derive(Clone, Copy)]
pub(super) struct Field<'n> {
    /// The key's main name.
    pub name: &'static str,
    pub key: Span,
    pub node: &'n Node,
}

impl Field<'_> {
    /// The key with its value.
    pub fn span(&self) -> Span {
        self.key.through(self.node.span)
    }
}

pub(super) struct Fields<'n> {
    /// Those not yet taken.
    remaining: Vec<Field<'n>>,
    /// Some key was not understood, so a missing one is no news.
    pub doubtful: bool,
}

impl<'n> Fields<'n> {
    pub fn take(&mut self, name: &str) -> Option<Field<'n>> {
        let index = self.remaining.iter().position(|field| field.name == name)?;
        Some(self.remaining.remove(index))
    }

    pub fn take_any(&mut self, names: &[&str]) -> Vec<Field<'n>> {
        self.remaining.extract_if(.., |field| names.contains(&field.name)).collect()
    }

    pub fn peek(&self, name: &str) -> Option<Field<'n>> {
        self.remaining.iter().copied().find(|field| field.name == name)
    }
}

impl Reader {
    /// The entries of `node`, which should be a mapping that looks like `example`.
    pub(super) fn entries<'n>(&mut self, node: &'n Node, example: &str) -> Option<&'n [(Node, Node)]> {
        match &node.value {
            Value::Map(entries) => return Some(entries),
            Value::Scalar(text) if text.contains(':') && !text.contains(": ") => {
                let hint = format!("put a space after the colon: {}", quoted(&text.replacen(':', ": ", 1)));
                self.complain(
                    Code::BadValue,
                    node.span,
                    "this is read as plain text, not as a key and a value",
                    hint,
                );
            }
            _ => self.wrong(node, "keys and values", format!("write it like `{example}`")),
        }
        None
    }

    pub(super) fn fields<'n>(
        &mut self,
        node: &'n Node,
        known: &[&'static str],
        example: &str,
    ) -> Option<Fields<'n>> {
        let entries = self.entries(node, example)?;
        let mut fields =
            Fields { remaining: Vec::with_capacity(entries.len().min(known.len())), doubtful: false };
        let mut unknown = Vec::new();
        for (index, (key, value)) in entries.iter().enumerate() {
            let text = key.text().map_or("", |text| text);
            if text.get(..2).is_some_and(|prefix| prefix.eq_ignore_ascii_case("x-")) {
                continue;
            }
            match main_name(text, known, keys::ALIASES).map(|name| (name, fields.peek(name))) {
                Some((name, None)) => fields.remaining.push(Field { name, key: key.span, node: value }),
                Some((name, Some(first))) => {
                    let hint = "keep one; if a new step begins here, put `- ` before it";
                    let twice = Diagnostic::new(
                        Code::Syntax,
                        key.span,
                        format!("the key `{name}` is given twice"),
                        hint,
                    );
                    self.report(twice.with_note(first.key, "first given here"));
                }
                None => unknown.push(index),
            }
        }
        for index in unknown {
            if self.gave_up {
                break;
            }
            let (key, value) = &entries[index];
            fields.doubtful = true;
            if !self.split_by_comma(index.checked_sub(1).map(|before| &entries[before].1), key, value) {
                self.unknown_key(&mut fields, known, key, value);
            }
        }
        Some(fields)
    }

    /// Inside braces, `wait: 1,5` and `text: Hello, world` leave a stray key with no value.
    fn split_by_comma(&mut self, before: Option<&Node>, key: &Node, value: &Node) -> bool {
        let (Some(before), Some(rest), Value::Empty) = (before, key.text(), &value.value) else {
            return false;
        };
        let Some(start) = before.text().filter(|_| before.span.line == key.span.line) else { return false };
        let span = before.span.through(key.span);
        if start.ends_with(|c: char| c.is_ascii_digit()) && rest.starts_with(|c: char| c.is_ascii_digit()) {
            let message = "inside braces a decimal comma splits the number in two";
            self.complain(
                Code::BadValue,
                span,
                message,
                format!("write a point: {}", quoted(&format!("{start}.{rest}"))),
            );
        } else {
            let message = "inside braces a comma ends the value, so the rest is read as a key";
            self.complain(Code::UnknownKey, span, message, "put the whole value in quotes");
        }
        self.guessed.insert(before.span);
        true
    }

    /// Reports the key, and reads on as if the likely one had been typed.
    fn unknown_key<'n>(
        &mut self,
        fields: &mut Fields<'n>,
        known: &[&'static str],
        key: &Node,
        value: &'n Node,
    ) {
        let text = key.text().map_or("", |text| text);
        let likely = main_name(text, known, keys::GUESSES).or_else(|| nearest(text, known.iter().copied()));
        let hint = match likely {
            _ if text == "<<" => "`<<` takes an alias of keys and values: `<<: *name`".to_owned(),
            _ if text.contains(':') => "put a space after the colon".to_owned(),
            Some(name) => format!("did you mean `{name}`?"),
            None if known == keys::STEP && main_name(text, keys::STYLE, &[]).is_some() => {
                format!("it belongs in the text's style: `style: {{{text}: ...}}`")
            }
            None if known == keys::TOP && main_name(text, keys::STEP, &[]).is_some() => {
                "it belongs to a step: indent it under `play:`".to_owned()
            }
            None if known == keys::STEP => {
                format!("a step is one of {}, with keys such as `for` and `id`", listed(keys::KINDS))
            }
            None => format!("the keys here are {}", listed(known)),
        };
        self.complain(Code::UnknownKey, key.span, format!("unknown key {}", quoted(text)), hint);
        let is_kind = |name| known == keys::STEP && keys::KINDS.contains(&name);
        let has_kind = fields.remaining.iter().any(|field| is_kind(field.name));
        if let Some(name) = likely.filter(|&name| fields.peek(name).is_none() && !(is_kind(name) && has_kind))
        {
            self.guessed.extend([key.span, value.span]);
            fields.remaining.push(Field { name, key: key.span, node: value });
        }
    }

    /// Reports the known keys that nothing took.
    pub(super) fn misplaced(&mut self, fields: Fields, kind: &str) {
        for Field { name, key, .. } in fields.remaining {
            let hint = format!("it goes with {}", keys::company(name));
            self.complain(Code::BadValue, key, format!("`{name}` has no meaning on this `{kind}`"), hint);
        }
    }
}

fn main_name(key: &str, known: &[&'static str], others: &[(&str, &'static str)]) -> Option<&'static str> {
    known.iter().copied().find(|name| name.eq_ignore_ascii_case(key)).or_else(|| {
        let other =
            others.iter().find(|(other, name)| other.eq_ignore_ascii_case(key) && known.contains(name));
        other.map(|&(_, name)| name)
    })
}

pub(super) fn listed(names: &[&str]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
