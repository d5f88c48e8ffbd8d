//! A short formula in plain characters, for a name that stands in a list, a chapter or an outline.

use ratex_parser::parse_node::AtomFamily::{Punct, Rel};
use ratex_parser::{ParseNode, Parser};

use crate::base::effort;
use crate::system::panics;

const LEFT_OUT: &str = "…";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉";

/// A formula that a line of text cannot show, such as a matrix, becomes an ellipsis. One that cannot be read gives nothing.
pub(super) fn in_plain_characters(latex: &str) -> Option<String> {
    // An environment is no line of text, and can ask the parser for any amount of memory.
    if latex.len() > effort::FORMULA || latex.contains("\\begin") {
        return Some(LEFT_OUT.to_owned());
    }
    let nodes = panics::contain(|| Parser::new(latex).parse().ok())??;
    Some(all(&nodes).map_or(LEFT_OUT.to_owned(), |text| Vec::from_iter(text.split_whitespace()).join(" ")))
}

fn all(nodes: &[ParseNode]) -> Option<String> {
    nodes.iter().map(one).collect()
}

fn one(node: &ParseNode) -> Option<String> {
    Some(match node {
        ParseNode::Atom { family: Rel, text, .. } => format!(" {} ", symbol(text)),
        ParseNode::Atom { family: Punct, text, .. } => format!("{} ", symbol(text)),
        ParseNode::Atom { text, .. } | ParseNode::MathOrd { text, .. } | ParseNode::TextOrd { text, .. } => {
            symbol(text)
        }
        ParseNode::Op { name: Some(name), .. } => format!(" {} ", symbol(name)),
        ParseNode::SpacingNode { .. } | ParseNode::Kern { .. } => " ".to_owned(),
        ParseNode::OrdGroup { body, .. }
        | ParseNode::OperatorName { body, .. }
        | ParseNode::Text { body, .. }
        | ParseNode::Color { body, .. }
        | ParseNode::MClass { body, .. }
        | ParseNode::Styling { body, .. } => all(body)?,
        ParseNode::Font { body, .. } => one(body)?,
        ParseNode::Accent { label, base, .. } => format!("{}{}", one(base)?, combining(label)?),
        ParseNode::LeftRight { left, body, right, .. } if left != "." && right != "." => {
            format!("{}{}{}", symbol(left), all(body)?, symbol(right))
        }
        ParseNode::GenFrac { numer, denom, has_bar_line: true, .. } => {
            format!("{}/{}", as_one_term(numer)?, as_one_term(denom)?)
        }
        ParseNode::Sqrt { body, index: None, .. } => format!("√{}", as_one_term(body)?),
        ParseNode::SupSub { base, sub, sup, .. } => {
            let base = base.as_deref().map_or(Some(String::new()), one)?;
            let gap = if base.ends_with(' ') { " " } else { "" };
            format!("{}{}{}{gap}", base.trim_end(), script(sub, '_', LOWERED)?, script(sup, '^', RAISED)?)
        }
        _ => return None,
    })
}

fn symbol(name: &str) -> String {
    let known = name.starts_with('\\').then(|| ratex_font::get_math_symbol(name)?.codepoint).flatten();
    known.map_or_else(|| name.trim_start_matches('\\').to_owned(), String::from)
}

fn combining(accent: &str) -> Option<char> {
    let marks = [("\\hat", '\u{302}'), ("\\tilde", '\u{303}'), ("\\bar", '\u{304}'), ("\\dot", '\u{307}')];
    marks.into_iter().find(|&(name, _)| name == accent).map(|(_, mark)| mark)
}

fn as_one_term(node: &ParseNode) -> Option<String> {
    let text = one(node)?;
    Some(if text.chars().all(char::is_alphanumeric) { text } else { format!("({})", text.trim()) })
}

fn script(node: &Option<Box<ParseNode>>, sign: char, digits: &str) -> Option<String> {
    let Some(node) = node else { return Some(String::new()) };
    let text = as_one_term(node)?;
    let small = text.chars().map(|digit| digits.chars().nth(digit.to_digit(10)? as usize));
    Some(small.collect::<Option<String>>().unwrap_or(format!("{sign}{text}")))
}
