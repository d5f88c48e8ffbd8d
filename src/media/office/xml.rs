//! Reads and edits the XML of a presentation. Names are matched without their namespaces, which differ between
//! the strict and the usual form of a `.pptx`.

use std::ops::Range;

use roxmltree::{Attribute, Document, Node, ParsingOptions};

use super::archive::damaged;
use crate::base::escape;
use crate::media::error::Result;

const MOST_NODES: u32 = 2_000_000;

pub fn parse(text: &str) -> Result<Document<'_>> {
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..Default::default() };
    Document::parse_with_options(text, options).map_err(damaged)
}

pub trait Element<'a, 'input: 'a>: Sized {
    fn is(self, name: &str) -> bool;
    fn children_named(self, name: &'static str) -> impl Iterator<Item = Self>;
    /// All elements of this name within it, at any depth.
    fn all(self, name: &'static str) -> impl Iterator<Item = Self>;
    fn attribute_named(self, name: &str) -> Option<Attribute<'a, 'input>>;
    /// Follows a path of children, such as `spPr/xfrm`.
    fn at(self, path: &str) -> Option<Self>;

    fn first(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    fn value(self, name: &str) -> Option<&'a str> {
        self.attribute_named(name).map(|attribute| attribute.value())
    }

    fn number(self, name: &str) -> Option<f64> {
        self.value(name)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    fn flag(self, name: &str) -> Option<bool> {
        self.value(name).map(|value| matches!(value, "1" | "true"))
    }
}

impl<'a, 'input: 'a> Element<'a, 'input> for Node<'a, 'input> {
    fn is(self, name: &str) -> bool {
        self.tag_name().name() == name
    }

    fn children_named(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(name))
    }

    fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.descendants().filter(move |node| node.is(name))
    }

    fn attribute_named(self, name: &str) -> Option<Attribute<'a, 'input>> {
        self.attributes().find(|attribute| attribute.name() == name)
    }

    fn at(self, path: &str) -> Option<Self> {
        path.split('/').try_fold(self, |node, name| node.children().find(|child| child.is(name)))
    }
}

/// Changes to a text, which leave all else in it as it is. A change inside one that is wider is passed over.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()));
    }

    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    /// Gives the element this attribute, in place of any that it has of that name.
    pub fn set(&mut self, element: Node, name: &str, value: &str) {
        element.attribute_named(name).into_iter().for_each(|old| self.remove(old.range()));
        let after_the_name = element.range().start + "<".len() + written_name(element).len();
        self.insert(after_the_name, format!(r#" {name}="{}""#, escape::xml_verbatim(value)));
    }

    /// Puts `text` before the element's children.
    pub fn prepend(&mut self, element: Node, text: &str) {
        match element.first_child() {
            Some(child) => self.insert(child.range().start, text),
            None => self.append(element, text),
        }
    }

    /// Puts `text` after the element's children.
    pub fn append(&mut self, element: Node, text: &str) {
        let (range, written) = (element.range(), &element.document().input_text()[element.range()]);
        if written.ends_with("/>") {
            self.replace(range.end - "/>".len()..range.end, format!(">{text}</{}>", written_name(element)));
        } else {
            self.insert(range.start + written.rfind('<').unwrap_or_default(), text);
        }
    }

    pub fn applied_to(mut self, document: &Document) -> String {
        self.0.sort_by_key(|(range, _)| (range.start, !range.is_empty(), std::cmp::Reverse(range.end)));
        let (text, mut edited, mut copied) = (document.input_text(), String::new(), 0);
        for (range, new) in &self.0 {
            if range.start >= copied {
                edited.extend([&text[copied..range.start], new]);
                copied = range.end;
            }
        }
        edited + &text[copied..]
    }
}

/// The element's name, with its prefix.
fn written_name<'input>(element: Node<'_, 'input>) -> &'input str {
    let tag = &element.document().input_text()[element.range()]["<".len()..];
    tag.split(|c: char| "/>".contains(c) || c.is_whitespace()).next().unwrap_or_default()
}
