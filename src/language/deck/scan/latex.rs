//! The LaTeX that pandoc lets stand outside formulas. A command is read as if it were an HTML element.

use super::inline::Scanner;
use crate::language::deck::document::PieceKind;
use crate::language::deck::front_matter::Tool;
use crate::language::deck::macros;
use crate::language::deck::tag::Tag;
use crate::language::deck::text::looks_like_latex;

/// Commands that only move text, mark it or change its size. They and their arguments are passed over.
const SPACING: &[&str] = &[
    "vspace",
    "hspace",
    "vfill",
    "hfill",
    "bigskip",
    "medskip",
    "smallskip",
    "newpage",
    "pagebreak",
    "framebreak",
    "centering",
    "noindent",
    "tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge",
    "label",
    "qed",
];
const FORMULAS: &[&str] = &["equation", "align", "alignat", "gather", "aligned"];
const MOST_OPEN_COMMANDS: usize = 100;

impl Scanner<'_> {
    pub(super) fn backslash(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let rest = &self.text[at..self.limit];
        if rest[1..].starts_with(|sign: char| sign.is_ascii_punctuation()) {
            return Some(self.bracketed_formula(at).unwrap_or((PieceKind::Words, at + 2)));
        }
        // Pandoc takes this for a line break, also at the end of a paragraph. After a word it may end a path.
        let ends_its_line = rest[1..].trim_start_matches(' ').starts_with('\n');
        if ends_its_line && !self.text[..at].ends_with(|last: char| last.is_alphanumeric() || last == ':') {
            return Some((PieceKind::Open(Tag::named("br").into()), at + 1));
        }
        let name = macros::command(rest)?;
        if macros::DEFINERS.contains(&name) {
            let length = macros::definition(rest).map(|definition| definition.length);
            self.spend(length.unwrap_or(rest.len()));
            return Some((PieceKind::Macros, at + length?));
        }
        // A backslash inside a word is one of a path.
        let is_in_a_word = self.text[..at].ends_with([':', '.']) && !rest[name.len()..].starts_with('{');
        if matches!(self.tool, Tool::Marp | Tool::Slidev) || is_in_a_word {
            return None;
        }
        self.command(at, name)
    }

    /// `\(x^2\)` or `\[x^2\]`. With no sign of LaTeX between them, they are brackets that Markdown escapes,
    /// unless the deck writes its other formulas so.
    fn bracketed_formula(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let is_displayed = self.text[at..].starts_with("\\[");
        if !is_displayed && !self.text[at..].starts_with("\\(") {
            return None;
        }
        let rest = self.rest_of_paragraph(at + 2);
        let length = rest.find(if is_displayed { "\\]" } else { "\\)" });
        self.spend(length.unwrap_or(rest.len()));
        let latex = at + 2..at + 2 + length?;
        let end = latex.end + 2;
        let is_a_formula =
            looks_like_latex(&rest[..length?]) || (self.has_bracketed_formulas && !is_displayed);
        is_a_formula.then_some((PieceKind::Formula { latex, is_displayed }, end))
    }

    fn command(&mut self, at: usize, name: &str) -> Option<(PieceKind, usize)> {
        let mut brace = at + name.len();
        brace += usize::from(self.text[brace..self.limit].starts_with('*'));
        brace = self.closing(brace, b'[', b']').map_or(brace, |end| end + 1);
        let closing = self.closing(brace, b'{', b'}');
        let empty = |name: &str| PieceKind::Open(Tag { is_empty: true, ..Tag::named(name) }.into());
        match (&name[1..], closing) {
            ("pause", _) => Some((empty("v-click"), at + name.len())),
            ("ldots" | "dots" | "LaTeX" | "TeX", _) => {
                let end = at + name.len();
                Some((
                    PieceKind::Formula { latex: at..end, is_displayed: false },
                    closing.filter(|&close| close == end + 1).map_or(end, |close| close + 1),
                ))
            }
            ("newline", _) => Some((empty("br"), at + name.len())),
            (bare, _) if SPACING.contains(&bare) => {
                Some((empty("span"), closing.map_or(brace, |end| end + 1)))
            }
            ("includegraphics", Some(end)) => {
                Some((PieceKind::Picture { words: at..at, file: brace + 1..end, size: Vec::new() }, end + 1))
            }
            ("begin", Some(end)) => Some(self.environment(at, &self.text[brace + 1..end], end + 1)),
            ("end", Some(end)) => Some((PieceKind::Close(environment(&self.text[brace + 1..end])), end + 1)),
            (_, Some(end)) if self.open_commands.len() < MOST_OPEN_COMMANDS => {
                let element = element_for(name);
                self.open_commands.push((element.to_owned(), end));
                Some((PieceKind::Open(Tag::named(element).into()), brace + 1))
            }
            _ => None,
        }
    }

    fn environment(&mut self, at: usize, name: &str, after: usize) -> (PieceKind, usize) {
        let closing = format!("\\end{{{name}}}");
        let is_a_formula = FORMULAS.contains(&name.trim_end_matches('*'));
        match is_a_formula.then(|| self.find(after, &closing)).flatten().map(|end| end + closing.len()) {
            Some(end) => (PieceKind::Formula { latex: at..end, is_displayed: true }, end),
            None => (PieceKind::Open(Tag::named(&environment(name)).into()), after),
        }
    }

    pub(super) fn end_of_command(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        self.open_commands.retain(|&(_, end)| end >= at);
        let (name, _) = self.open_commands.pop_if(|(_, end)| *end == at)?;
        Some((PieceKind::Close(name), at + 1))
    }
}

fn environment(name: &str) -> String {
    if name == "center" { name.to_owned() } else { format!("\\begin{{{name}}}") }
}

fn element_for(command: &str) -> &str {
    match command {
        "\\textbf" | "\\alert" => "b",
        "\\textit" | "\\emph" => "i",
        "\\centerline" | "\\framesubtitle" => "p",
        "\\underline" | "\\url" | "\\mbox" => "span",
        _ => command,
    }
}
