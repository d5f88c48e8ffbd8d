//! LaTeX macros, which a deck defines once and uses on any later slide.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::text::closing_bracket;

pub const DEFINERS: &[&str] =
    &["\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareMathOperator", "\\def", "\\gdef"];

/// Each macro's definition as a `\def`, which may also replace a command that KaTeX has.
#[derive(Default)]
pub struct Macros(HashMap<String, String>);

pub struct Definition<'t> {
    name: &'t str,
    as_def: String,
    pub length: usize,
}

impl Macros {
    /// Takes the definitions out of these bytes, and gives the stretches that are left.
    pub fn learn(&mut self, text: &str, bytes: Range<usize>) -> Vec<Range<usize>> {
        let (mut rest, mut copied) = (Vec::new(), bytes.start);
        for (at, name) in commands(&text[bytes.clone()]) {
            let at = bytes.start + at;
            if at < copied || !DEFINERS.contains(&name) {
                continue;
            }
            // After one that cannot be read, the formula shows as typed anyway.
            let Some(Definition { name, as_def, length }) = definition(&text[at..bytes.end]) else { break };
            self.0.insert(name.to_owned(), as_def);
            rest.push(copied..at);
            copied = at + length;
        }
        rest.push(copied..bytes.end);
        rest
    }

    /// The definitions that this LaTeX needs, with those that they need in turn.
    pub fn needed_by(&self, latex: &str) -> String {
        let (mut needed, mut unread) = (BTreeSet::new(), vec![latex]);
        while let Some(latex) = unread.pop() {
            let definitions = commands(latex).filter_map(|(_, name)| self.0.get_key_value(name));
            unread
                .extend(definitions.filter(|(name, _)| needed.insert(*name)).map(|(_, text)| text.as_str()));
        }
        needed.into_iter().map(|name| self.0[name].as_str()).collect()
    }
}

pub fn only_defines(latex: &str) -> bool {
    Macros::default().learn(latex, 0..latex.len()).into_iter().all(|rest| latex[rest].trim().is_empty())
}

/// The command with which `text` begins, with its backslash.
pub fn command(text: &str) -> Option<&str> {
    let letters = text.strip_prefix('\\')?.bytes().take_while(u8::is_ascii_alphabetic).count();
    (letters > 0).then(|| &text[..=letters])
}

fn commands(latex: &str) -> impl Iterator<Item = (usize, &str)> {
    latex.match_indices('\\').filter_map(|(at, _)| Some((at, command(&latex[at..])?)))
}

/// The definition with which `text` begins.
pub fn definition(text: &str) -> Option<Definition<'_>> {
    let definer = command(text)?;
    let after_definer = &text[definer.len()..];
    let before_name = after_definer.trim_start_matches(['*', ' ', '{']);
    let name = command(before_name)?;
    let after_name = before_name[name.len()..].trim_start_matches([' ', '}']);
    let (parameters, rest) = match after_name.as_bytes() {
        [b'[', count @ b'0'..=b'9', b']', ..] => (
            String::from_iter((1..=count - b'0').map(|number| format!("#{number}"))),
            after_name[3..].trim_start(),
        ),
        _ => {
            let rest = after_name.trim_start_matches(|sign: char| sign == '#' || sign.is_ascii_digit());
            (after_name[..after_name.len() - rest.len()].to_owned(), rest.trim_start())
        }
    };
    let braced = &rest[..=closing_bracket(rest, b'{', b'}')?];
    let mut body = Vec::from_iter(braced.lines().map(str::trim)).join(" ").replace("\\ensuremath", "");
    if definer == "\\DeclareMathOperator" {
        body = format!("{{\\operatorname{}{body}}}", if after_definer.starts_with('*') { "*" } else { "" });
    }
    let length = text.len() - rest.len() + braced.len();
    Some(Definition { name, as_def: format!("\\def{name}{parameters}{body}"), length })
}
