//! Today's CSS in the terms that resvg knows. Variables and `light-dark()` are resolved, for a light
//! page. Colours become plain ones. A declaration that resvg cannot parse is dropped, since it
//! would take the rest of its block along.

use std::collections::HashMap;

use roxmltree::{Document, Node};
use simplecss::DeclarationTokenizer;

use super::selectors::Conditions;
use super::{Replacement, colours};
use crate::base::escape::xml_verbatim;

pub const PAINTS: [&str; 5] = ["fill", "stroke", "color", "stop-color", "flood-color"];
/// Variables can name each other in a circle, or double at each step.
const MOST_CALLS_IN_A_VALUE: usize = 128;
const LONGEST_VARIABLE: usize = 4096;

type Variables = HashMap<String, String>;

pub fn edits(document: &Document) -> Vec<Replacement> {
    let sheets = document.descendants().filter(is_sheet);
    let sheets: Vec<(Node, String)> =
        sheets.map(|node| (node, without_comments(&sheet_text(node)))).collect();
    let mut variables = Variables::new();
    for (_, block) in sheets.iter().flat_map(|(_, text)| rules(text)) {
        for (name, value) in declarations(block).filter(|(name, _)| name.starts_with("--")) {
            // Later definitions are mostly those of other themes.
            variables.entry(name.to_owned()).or_insert_with(|| value.to_owned());
        }
    }
    let mut edits = Vec::new();
    let mut conditions = Conditions::default();
    for (node, text) in &sheets {
        let scope = CssScope { node: *node, variables: &variables };
        let rule = |(selector, block)| {
            format!("{}{{{}}}", conditions.simplify(selector), scope.block(block).as_deref().unwrap_or(block))
        };
        let sheet = xml_verbatim(&rules(text).map(rule).collect::<String>());
        edits.push((node.range(), format!(r#"<style xmlns="http://www.w3.org/2000/svg">{sheet}</style>"#)));
    }
    edits.extend(conditions.marks(document));
    for node in document.descendants() {
        let scope = CssScope { node, variables: &variables };
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            let (name, value) = (attribute.name(), attribute.value());
            let simpler = match name {
                "style" => scope.block(&without_comments(value)),
                _ if PAINTS.contains(&name) || value.starts_with("var(") => {
                    Some(scope.value(name, value).unwrap_or_else(|| "inherit".to_owned()))
                        .filter(|new| new != value)
                }
                _ => None,
            };
            edits.extend(simpler.map(|value| (attribute.range_value(), xml_verbatim(&value))));
        }
    }
    edits
}

pub fn is_sheet(node: &Node) -> bool {
    node.has_tag_name("style") && node.attribute("type").is_none_or(|kind| kind == "text/css")
}

pub fn sheet_text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

pub fn is_paint(value: &str) -> bool {
    svgtypes::Paint::from_str(value).is_ok() || value.eq_ignore_ascii_case("currentcolor")
}

/// Where a value stands, which gives it its variables.
struct CssScope<'a, 'input> {
    node: Node<'a, 'input>,
    variables: &'a Variables,
}

impl CssScope<'_, '_> {
    /// None if the declarations are fine as they are.
    fn block(&self, block: &str) -> Option<String> {
        let mut kept: Vec<(&str, String)> = Vec::new();
        for (name, value) in declarations(block).filter(|(name, _)| !name.starts_with("--")) {
            let (value, priority) = value
                .split_at(value.rfind('!').filter(|_| value.ends_with("important")).unwrap_or(value.len()));
            let Some(value) = self.value(name, value.trim()) else { continue };
            let is_unknown = PAINTS.contains(&name) && !is_paint(&value);
            let has_fallback = || kept.iter().rev().take(16).any(|(earlier, _)| *earlier == name);
            let declaration = format!("{name}:{value}{priority};");
            let followed = format!("{declaration}a:b");
            if !(is_unknown && has_fallback()) && DeclarationTokenizer::from(&*followed).count() == 2 {
                kept.push((name, declaration));
            }
        }
        let simpler: String = kept.into_iter().map(|(_, declaration)| declaration).collect();
        (!DeclarationTokenizer::from(&*simpler).eq(DeclarationTokenizer::from(block))).then_some(simpler)
    }

    /// None for a value that a browser would ignore.
    fn value(&self, property: &str, value: &str) -> Option<String> {
        let value = self.resolved(value, &mut { MOST_CALLS_IN_A_VALUE })?.trim().to_owned();
        if !PAINTS.contains(&property) || is_paint(&value) {
            return Some(value);
        }
        // A function that is unknown here may be known to a browser. It stays, to be reported.
        let (function, arguments) = value.split_once('(')?;
        let is_calculated = arguments.contains('(') || arguments.trim_start().starts_with("from ");
        let is_malformed = colours::FUNCTIONS.contains(&function) && function != "color" && !is_calculated;
        (!is_malformed).then(|| format!("{function}()"))
    }

    fn resolved(&self, mut text: &str, calls_left: &mut usize) -> Option<String> {
        let mut result = String::new();
        while let Some(open) = find_outside(text, b"(") {
            *calls_left = calls_left.checked_sub(1)?;
            let before = text[..open].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
            let (name, rest) = (text[before.len()..open].to_ascii_lowercase(), &text[open + 1..]);
            let close = find_outside(rest, b")")?;
            let arguments = &rest[..close];
            let (first, others) = split_outside(arguments, b",");
            result += before;
            result += &match &*name {
                "url" => format!("url({arguments})"),
                // An ICC colour follows the same colour in sRGB.
                "icc-color" => String::new(),
                "light-dark" => self.resolved(first.trim(), calls_left)?,
                "var" => self.resolved(self.variable(first.trim()).or(others)?.trim(), calls_left)?,
                _ => {
                    let arguments = self.resolved(arguments, calls_left)?;
                    colours::plain(&name, &arguments)
                        .unwrap_or_else(|| format!("{}({arguments})", &text[before.len()..open]))
                }
            };
            text = &rest[close + 1..];
        }
        Some(result + text)
    }

    fn variable(&self, name: &str) -> Option<&str> {
        let mut inline =
            self.node.ancestors().filter_map(|node| node.attribute("style")).flat_map(declarations);
        let nearest = inline.find(|(declared, _)| *declared == name).map(|(_, value)| value);
        let value = nearest.or(self.variables.get(name).map(String::as_str));
        value.filter(|value| value.len() <= LONGEST_VARIABLE)
    }
}

/// Each rule's selector and block. Those under `@media` and the like are for other pages, and are left out.
fn rules(mut sheet: &str) -> impl Iterator<Item = (&str, &str)> {
    let statements = std::iter::from_fn(move || {
        let end = find_outside(sheet, b"{;")?;
        let (prelude, rest) = (sheet[..end].trim(), &sheet[end + 1..]);
        let (block, after) =
            if sheet[end..].starts_with('{') { split_outside(rest, b"}") } else { ("", Some(rest)) };
        sheet = after.unwrap_or_default();
        Some((prelude, block))
    });
    statements.filter(|(prelude, block)| !prelude.starts_with('@') && !block.is_empty())
}

fn declarations(block: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(block);
    let parts = std::iter::from_fn(move || {
        let (part, after) = split_outside(rest?, b";");
        rest = after;
        Some(part)
    });
    parts.filter_map(|part| part.split_once(':')).map(|(name, value)| (name.trim(), value.trim()))
}

fn split_outside<'a>(text: &'a str, signs: &[u8]) -> (&'a str, Option<&'a str>) {
    find_outside(text, signs).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

/// The first of `signs` that is in no string and no brackets.
fn find_outside(text: &str, signs: &[u8]) -> Option<usize> {
    let (mut depth, mut quote) = (0_usize, None);
    text.bytes().position(|byte| {
        match (quote, byte) {
            (Some(_), _) => quote = quote.filter(|&quote| quote != byte),
            _ if depth == 0 && signs.contains(&byte) => return true,
            (_, b'"' | b'\'') => quote = Some(byte),
            (_, b'(' | b'{') => depth += 1,
            (_, b')' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        false
    })
}

fn without_comments(mut text: &str) -> String {
    let mut result = String::new();
    while let Some((before, rest)) = text.split_once("/*") {
        result += before;
        text = rest.split_once("*/").map_or("", |(_, after)| after);
    }
    result + text
}
