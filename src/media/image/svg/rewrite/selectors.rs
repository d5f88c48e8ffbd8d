//! The parts of CSS selectors that resvg lacks, such as Mermaid's `[id$="-arrow"]`. Each is tried here, the
//! elements that pass get an attribute, and the selector asks for that attribute instead.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::Replacement;

/// Each takes a pass over the document.
const MOST_CONDITIONS: usize = 100;

/// A condition's attribute is named by its place here.
#[derive(Default)]
pub struct Conditions<'a>(Vec<(&'a str, Condition<'a>)>);

enum Condition<'a> {
    Attribute {
        name: &'a str,
        part: &'a str,
        has: fn(&str, &str) -> bool,
    },
    Root,
    LastChild,
    /// The element's position among its siblings is `first`, or some number of `step`s on.
    NthChild {
        step: i64,
        first: i64,
    },
    Not(Selector<'a>),
}

impl<'a> Conditions<'a> {
    /// `selector` in terms that resvg knows, as far as it can be.
    pub fn simplify(&mut self, mut selector: &'a str) -> String {
        let mut result = String::new();
        while let Some(start) = selector.find(['[', ':']) {
            let (part, rest) = selector[start..].split_at(length_of_part(&selector[start..]));
            result += &selector[..start];
            match self.number_of(part) {
                Some(number) => result += &format!("[mpn-{number}]"),
                None => result += part,
            }
            selector = rest;
        }
        result + selector
    }

    fn number_of(&mut self, part: &'a str) -> Option<usize> {
        if let Some(known) = self.0.iter().position(|(known, _)| *known == part) {
            return Some(known);
        }
        let condition = Condition::parse(part).filter(|_| self.0.len() < MOST_CONDITIONS)?;
        self.0.push((part, condition));
        Some(self.0.len() - 1)
    }

    /// Gives each element the attributes of the conditions that it meets.
    pub fn marks(&self, document: &Document) -> Vec<Replacement> {
        let mut edits = Vec::new();
        for parent in document.descendants() {
            for (node, position) in parent.children().filter(Node::is_element).zip(1..) {
                let met =
                    self.0.iter().enumerate().filter(|(_, (_, condition))| condition.is_met(node, position));
                let marks: String = met.map(|(number, _)| format!(" mpn-{number}=\"\"")).collect();
                if !marks.is_empty() {
                    edits.extend(end_of_name(node).map(|end| (end..end, marks)));
                }
            }
        }
        edits
    }
}

/// None for an element that an entity brings in, whose text stands for several.
fn end_of_name(node: Node) -> Option<usize> {
    let (document, start) = (node.document(), node.range().start);
    if start < document.root_element().range().start {
        return None;
    }
    Some(start + document.input_text()[start..].find(|c: char| c.is_ascii_whitespace() || "/>".contains(c))?)
}

/// The length of the attribute test or the pseudo-class that `text` begins with.
fn length_of_part(text: &str) -> usize {
    let through = |closer| text.find(closer).map_or(text.len(), |at| at + 1);
    if text.starts_with('[') {
        return through(']');
    }
    let after_name = text[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
    if after_name.starts_with('(') { through(')') } else { text.len() - after_name.len() }
}

impl<'a> Condition<'a> {
    fn parse(part: &'a str) -> Option<Condition<'a>> {
        if let Some(test) = part.strip_prefix('[') {
            return Condition::of_attribute(test.strip_suffix(']')?);
        }
        match part.trim_end_matches(')').split_once('(').unwrap_or((part, "")) {
            (":root", _) => Some(Condition::Root),
            (":last-child", _) => Some(Condition::LastChild),
            (":nth-child", pattern) => Condition::of_position(&pattern.replace(' ', "")),
            (":not", inner) if !inner.contains(',') => Selector::parse(inner.trim()).map(Condition::Not),
            _ => None,
        }
    }

    fn of_attribute(test: &'a str) -> Option<Condition<'a>> {
        let (name, part) = test.split_once('=')?;
        let has: fn(&str, &str) -> bool = match name.chars().last()? {
            '^' => |value, part| value.starts_with(part),
            '$' => |value, part| value.ends_with(part),
            '*' => |value, part| value.contains(part),
            _ => return None,
        };
        let part = part.trim().trim_matches(['"', '\'']);
        Some(Condition::Attribute { name: name[..name.len() - 1].trim(), part, has })
    }

    fn of_position(pattern: &str) -> Option<Condition<'a>> {
        let number = |text: &str| text.parse::<i32>().ok().map(i64::from);
        let (step, first) = match (pattern, pattern.split_once('n')) {
            ("odd", _) => (2, 1),
            ("even", _) => (2, 2),
            (_, None) => (0, number(pattern)?),
            (_, Some((step, first))) => {
                let step = number(step).or_else(|| number(&format!("{step}1")))?;
                (step, if first.is_empty() { 0 } else { number(first)? })
            }
        };
        Some(Condition::NthChild { step, first })
    }

    fn is_met(&self, node: Node, position: i64) -> bool {
        match *self {
            Condition::Attribute { name, part, has } => {
                !part.is_empty() && node.attribute(name).is_some_and(|value| has(value, part))
            }
            Condition::Root => node.parent_element().is_none(),
            Condition::LastChild => node.next_sibling_element().is_none(),
            Condition::NthChild { step: 0, first } => position == first,
            Condition::NthChild { step, first } => {
                (position - first) % step == 0 && (position - first) / step >= 0
            }
            Condition::Not(ref selector) => !selector.matches(&CssElement(node)),
        }
    }
}

/// A node as simplecss sees it.
pub struct CssElement<'a, 'input>(pub Node<'a, 'input>);

impl simplecss::Element for CssElement<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(CssElement)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(CssElement)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
