//! Writes HTML elements, Vue components and fenced divs as the Markdown that means the same.

use std::ops::Range;

use super::Rewriter;
use super::columns::{self, ColumnGrid};
use super::elements::{ElementRole, HtmlElement};
use super::writer::Opening;
use crate::language::deck::tag::{self, Tag, is_a_block};
use crate::language::deck::text::dedented;

/// Elements that add nothing to their text but a look.
const PLAIN: &[&str] = &[
    "span",
    "a",
    "small",
    "big",
    "font",
    "u",
    "ins",
    "abbr",
    "q",
    "time",
    "label",
    "picture",
    "source",
    "wbr",
    "thead",
    "tbody",
    "tfoot",
    "colgroup",
    "col",
    "caption",
    "sub",
    "sup",
    "code",
    "kbd",
    "pre",
    "link",
    "meta",
    "template",
    "v-click",
    "v-clicks",
    "v-after",
    "vclick",
    "vclicks",
    "transform",
    "autofittext",
    "v-mark",
];
const DIGITS_AND_SIGNS: &str = "0123456789+-=()n";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙ";

impl Rewriter<'_> {
    pub(super) fn begin(&mut self, tag: &Tag, bytes: Range<usize>) -> ElementRole {
        let name = tag.name.as_str();
        let is_clicked = ["v-click", "vclick"].contains(&name) || tag.get("v-click").is_some();
        self.writer.wants_a_pause |= is_clicked | self.begins_a_fragment(tag);
        if name == "section" {
            self.slide_attributes(tag, bytes.clone());
        }
        let is_laid_out = columns::is_a_column(tag)
            || (ColumnGrid::of(tag).is_some() && !tag.is_empty && !PLAIN.contains(&name));
        let style = match name {
            "b" | "strong" | "mark" => Some("**"),
            "i" | "em" | "cite" | "var" => Some("*"),
            "s" | "del" | "strike" => Some("~~"),
            _ => None,
        };
        if let Some(signs) = style {
            return if self.writer.begin_style(signs) { ElementRole::Style } else { ElementRole::Inline };
        }
        match name {
            "br" => self.writer.line_break(),
            "img" => self.image(tag, bytes),
            "tr" | "td" | "th" => return self.begin_in_a_table(name),
            _ if is_a_block(name) || is_laid_out => return self.begin_block(tag),
            "template" => slot_of(tag).into_iter().for_each(|slot| self.slot(slot)),
            _ if PLAIN.contains(&name) => {}
            _ => self.unknown(tag, bytes),
        }
        ElementRole::Inline
    }

    fn begin_block(&mut self, tag: &Tag) -> ElementRole {
        let name = tag.name.as_str();
        if self.writer.is_in_a_table || (self.is_on_one_line() && !["ul", "ol", "li"].contains(&name)) {
            self.writer.line_break();
            return ElementRole::Inline;
        }
        if name == "li" {
            return self.begin_item();
        }
        // An item that begins with a block keeps it.
        if self.writer.opening.is_an_item && !self.writer.is_in_a_line && name != "table" {
            return ElementRole::Inline;
        }
        self.writer.end_block();
        self.begin_child(Some(tag));
        (self.writer.opening, self.html_indent) = (Opening::default(), None);
        match name.as_bytes() {
            [b'h', level @ b'1'..=b'6'] => {
                self.writer.opening.heading = Some(usize::from(level - b'0'));
                return ElementRole::OneLine;
            }
            b"hr" => self.rule(),
            b"table" => return ElementRole::Table(Vec::new()),
            _ => {}
        }
        ElementRole::Block
    }

    fn begin_item(&mut self) -> ElementRole {
        let lists =
            Vec::from_iter(self.elements.iter().filter(|open| open.name == "ul" || open.name == "ol"));
        let marker = if lists.last().is_some_and(|list| list.name == "ol") { "1. " } else { "-  " };
        let indent = marker.len() * lists.len().saturating_sub(1);
        self.writer.end_line();
        self.writer.wants_a_pause |=
            lists.len() == 1 && self.elements.iter().any(HtmlElement::clicks_each_child);
        self.writer.opening = Opening { indent, marker: marker.to_owned(), is_an_item: true, heading: None };
        ElementRole::OneLine
    }

    fn begin_in_a_table(&mut self, name: &str) -> ElementRole {
        match (name, self.elements.last_mut().map(|parent| &mut parent.role)) {
            ("tr", Some(ElementRole::Table(_))) => {
                self.writer.opening = Opening::default();
                self.writer.prepare();
                self.writer.output.add("|");
                self.writer.is_in_a_table = true;
                ElementRole::Row(0)
            }
            ("td" | "th", Some(ElementRole::Row(cells))) => {
                *cells += 1;
                self.writer.begin_cell();
                ElementRole::OneLine
            }
            _ => {
                self.writer.space();
                ElementRole::Inline
            }
        }
    }

    fn image(&mut self, tag: &Tag, bytes: Range<usize>) {
        let Some(file) = tag.place_of("src", self.text, bytes.clone()) else {
            let message = "an `<img>` whose `src` is no plain file name is not drawn".to_owned();
            return self.lose(bytes, message, "name a file by its path from the deck");
        };
        // As a block of its own, it can be a cell of a grid, or appear at a click.
        if !self.writer.is_in_a_line && !self.is_on_one_line() {
            self.writer.end_block();
        }
        self.picture(&tag.size_words().join(" "), file);
    }

    fn unknown(&mut self, tag: &Tag, bytes: Range<usize>) {
        let (written, name) = (&self.text[bytes.clone()], &tag.name);
        let is_a_type_argument = self.text[..bytes.start].ends_with(char::is_alphanumeric)
            && written.len() == name.len() + 2
            && written[1..].starts_with(char::is_uppercase);
        if is_a_type_argument {
            return self.write(bytes, &format!("\\{written}"));
        }
        if tag.is_empty
            && !self.writer.is_in_a_line
            && self.parent().grid.as_ref().is_some_and(ColumnGrid::states_its_columns)
        {
            self.begin_child(Some(tag));
        }
        let kind = if name.starts_with('\\') {
            name.clone()
        } else {
            format!("<{}>", written.get(1..=name.len()).unwrap_or(name))
        };
        let message =
            format!("`{}` is not drawn, apart from any text in it", &kind[..kind.floor_char_boundary(60)]);
        self.lose(bytes, message, "write it in Markdown, or show it as a picture");
    }

    pub(super) fn raw(&mut self, tag: &Tag, bytes: Range<usize>, inside: Range<usize>) {
        let (html, opening) = (&self.text[inside.clone()], bytes.start..inside.start);
        match tag.name.as_str() {
            "style" => {}
            "script" => self.refuse(opening, "<script>"),
            "svg" => self.unknown(tag, opening),
            "pre" if !self.is_on_one_line() => {
                let class = html
                    .split_once('>')
                    .and_then(|(inner, _)| inner.split_once("language-").or(inner.split_once("lang-")));
                let language = class.and_then(|(_, rest)| rest.split(|c: char| !c.is_alphanumeric()).next());
                self.code_block(
                    bytes,
                    language.unwrap_or_default(),
                    &dedented(&format!("\n{}", tag::text_of(html))),
                );
            }
            _ => self.code_span(bytes, &tag::text_of(html)),
        }
    }

    /// The words in a `<sup>` or a `<sub>`, in the small characters that Unicode has for digits and a few signs.
    pub(super) fn raised_or_lowered(&mut self, words: &str, bytes: Range<usize>) -> Option<String> {
        let name = self
            .elements
            .last()
            .map(|open| open.name.clone())
            .filter(|name| name == "sup" || name == "sub")?;
        let small = if name == "sup" { RAISED } else { LOWERED };
        let respelt =
            words.chars().map(|sign| small.chars().nth(DIGITS_AND_SIGNS.find(sign)?)).collect::<Option<_>>();
        if respelt.is_none() {
            self.lose(
                bytes,
                format!("letters in `<{name}>` stay on the line"),
                "write a formula, such as `$x^{a}$`",
            );
        }
        respelt
    }
}

/// The name in Vue's `<template v-slot:right>` or `<template #right>`.
fn slot_of(tag: &Tag) -> Option<&str> {
    tag.attributes.iter().find_map(|(key, _)| key.strip_prefix("v-slot:").or(key.strip_prefix('#')))
}
