//! Which of an element's attributes, rules and inline declarations count.

use std::collections::HashMap;

use roxmltree::{Document, Node};
use simplecss::{DeclarationTokenizer, StyleSheet};

use super::css;
use super::selectors::CssElement;

/// An element's own values, by property.
pub type Declared<'a> = HashMap<&'a str, &'a str>;

pub struct Cascade<'a>(StyleSheet<'a>);

/// All of a document's style sheets as one.
pub fn sheets(document: &Document) -> String {
    document.descendants().filter(css::is_sheet).map(css::sheet_text).collect()
}

impl<'a> Cascade<'a> {
    pub fn new(sheets: &'a str) -> Cascade<'a> {
        Cascade(StyleSheet::parse(sheets))
    }

    pub fn declared(&self, node: Node<'a, '_>) -> Declared<'a> {
        let rules = self.0.rules.iter().filter(|rule| rule.selector.matches(&CssElement(node)));
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut declarations: Vec<_> =
            rules.flat_map(|rule| &rule.declarations).copied().chain(inline).collect();
        declarations.sort_by_key(|declaration| declaration.important);
        let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
        let styles = declarations.iter().map(|declaration| (declaration.name, declaration.value));
        attributes.chain(styles).collect()
    }

    /// Whether it is switched off, or kept as a definition that nothing names.
    pub fn is_unseen(&self, node: Node<'a, '_>) -> bool {
        let is_named = |node: Node| {
            node.attribute("id").is_some_and(|id| node.document().input_text().contains(&format!("#{id}")))
        };
        let mut within_definition = node.ancestors().take_while(|node| !node.has_tag_name("defs"));
        let is_unused =
            node.ancestors().any(|node| node.has_tag_name("defs")) && !within_definition.any(is_named);
        is_unused || node.ancestors().filter(Node::is_element).any(|node| hides(&self.declared(node)))
    }
}

pub fn hides(declared: &Declared) -> bool {
    let is = |property, value| declared.get(property) == Some(&value);
    is("display", "none") || is("visibility", "hidden") || is("opacity", "0")
}
