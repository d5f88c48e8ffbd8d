//! The XML beneath PNML: safe parsing, and faults that know their line.

use encoding_rs::Encoding;
use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::workbench::format::FormatError;

/// The parser's work grows with the square of the namespaces in scope.
const MAX_PREFIXES: usize = 200;

/// The encoding that the XML declaration names.
pub fn declared_encoding(text: &str) -> Option<&'static Encoding> {
    let (declaration, _) = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
}

pub fn parse(text: &str) -> Result<Document<'_>, FormatError> {
    let fault_at = |offset: usize, message: &str| FormatError {
        line: text[..offset].matches('\n').count() + 1,
        message: message.to_owned(),
    };
    // No Petri-net tool declares entities, so none is ever expanded or fetched.
    if let Some(offset) = text.find("<!ENTITY") {
        return Err(fault_at(offset, "XML entities are not read: write their text in place"));
    }
    let mut prefixes = std::collections::HashSet::new();
    for (offset, _) in text.match_indices("xmlns:") {
        prefixes.insert(text[offset + "xmlns:".len()..].split(['=', ':']).next());
        if prefixes.len() > MAX_PREFIXES {
            return Err(fault_at(offset, "too many XML namespaces"));
        }
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            fault_at(text.trim_end().len(), "the XML ends too soon")
        }
        _ => FormatError { line: error.pos().row as usize, message: format!("bad XML: {error}") },
    })
}

pub fn fault(node: Node, message: impl ToString) -> FormatError {
    let line = node.document().text_pos_at(node.range().start).row as usize;
    FormatError { line, message: message.to_string() }
}

/// Namespaces are ignored, as many tools leave them out.
pub fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

/// The one child with this tag, if there is any.
pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Result<Option<Node<'a, 'i>>, FormatError> {
    let mut found = node.children().filter(|&child| tag(child) == name);
    let first = found.next();
    match found.next() {
        Some(second) => Err(fault(second, format!("this <{}> has a second <{name}>", tag(node)))),
        None => Ok(first),
    }
}

/// An element's own text, around any comments, with its white space collapsed.
pub fn text(node: Node) -> String {
    let whole: String = node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect();
    whole.split_whitespace().collect::<Vec<_>>().join(" ")
}
