//! The values on places, transitions and arcs, in each tool's way of writing them.

use roxmltree::Node;

use super::xml::{child, fault, tag, text};
use crate::workbench::delay::Delay;
use crate::workbench::format::{FormatError, excerpt, parse_chance, parse_count};
use crate::workbench::net::{ArcKind, Tokens};

pub const COLOURED: &str = "this is a coloured net: only place/transition nets are read, so unfold it first";
const TIMED_ARCS: &str = "timed-arc nets are not supported: only transitions can have times";

/// A value that is not blank, and the element that holds it.
pub struct Label<'a, 'i> {
    pub value: String,
    pub node: Node<'a, 'i>,
}

/// `<name><text>`, `<name><value>`, `<name value="">`, `<name>` itself, or an attribute `name`.
pub fn label<'a, 'i>(owner: Node<'a, 'i>, name: &str) -> Result<Option<Label<'a, 'i>>, FormatError> {
    let (value, node) = match child(owner, name)? {
        None => (owner.attribute(name).unwrap_or_default().trim().to_owned(), owner),
        Some(element) => match child(element, "text")?.or(child(element, "value")?) {
            Some(inner) => (text(inner), inner),
            None => {
                let is_decoration = |node| matches!(tag(node), "" | "graphics" | "toolspecific");
                if let Some(unknown) = element.children().find(|&node| !is_decoration(node)) {
                    let message = format!("expected <text> in <{name}>, found <{}>", tag(unknown));
                    return Err(fault(unknown, message));
                }
                (element.attribute("value").map_or_else(|| text(element), str::to_owned), element)
            }
        },
    };
    Ok((!value.is_empty()).then_some(Label { value, node }))
}

/// Reads counts, and notices when PIPE's `Colour,count` pairs use a second colour.
#[derive(Default)]
pub struct CountReader {
    colour: Option<String>,
}

impl CountReader {
    fn count(&mut self, label: Label) -> Result<Tokens, FormatError> {
        let parse = |text: &str| parse_count(text).map_err(|message| fault(label.node, message));
        let parts: Vec<&str> = label.value.split(',').map(str::trim).collect();
        // `1,000` is not a thousand tokens of the colour 1, nor none.
        if parts.len() % 2 == 1 || !parts[0].starts_with(char::is_alphabetic) {
            return parse(&label.value);
        }
        let mut total = 0;
        for pair in parts.chunks(2) {
            let count = parse(pair[1])?;
            if count > 0 && (total > 0 || self.colour.get_or_insert_with(|| pair[0].to_owned()) != pair[0]) {
                return Err(fault(label.node, COLOURED));
            }
            total += count;
        }
        Ok(total)
    }

    pub fn tokens(&mut self, place: Node) -> Result<Tokens, FormatError> {
        if label(place, "invariant")?.is_some_and(|limit| limit.value.replace(' ', "") != "<inf") {
            return Err(fault(place, TIMED_ARCS));
        }
        label(place, "initialMarking")?.or(label(place, "marking")?).map_or(Ok(0), |found| self.count(found))
    }

    /// PIPE writes 0 for no limit.
    pub fn capacity(&mut self, place: Node) -> Result<Option<Tokens>, FormatError> {
        let capacity = label(place, "capacity")?.map(|found| self.count(found)).transpose()?;
        Ok(capacity.filter(|&capacity| capacity > 0))
    }

    pub fn weight(&mut self, arc: Node) -> Result<Tokens, FormatError> {
        let mut inscription = label(arc, "inscription")?;
        // TAPAAL keeps the ages of the tokens that an arc accepts here.
        if let Some(ages) = inscription.take_if(|found| found.value.starts_with(['[', '(']))
            && ages.value.replace(' ', "") != "[0,inf)"
        {
            return Err(fault(arc, TIMED_ARCS));
        }
        match label(arc, "weight")?.or(inscription).map_or(Ok(1), |found| self.count(found))? {
            0 => Err(fault(arc, "an arc's weight is at least 1")),
            weight => Ok(weight),
        }
    }
}

/// None for an ordinary arc, whose direction gives its kind.
pub fn test_kind(arc: Node) -> Result<Option<ArcKind>, FormatError> {
    let declared = label(arc, "type")?.or(label(arc, "arctype")?);
    let name = declared.as_ref().map_or(tag(arc), |found| &found.value);
    match name.to_lowercase().as_str() {
        "arc" | "inputarc" | "outputarc" | "normal" | "regular" | "timed" => Ok(None),
        "inhibitor" | "inhibitorarc" | "tapninhibitor" | "inhibit" => Ok(Some(ArcKind::Inhibitor)),
        "read" | "test" => Ok(Some(ArcKind::Read)),
        _ => Err(fault(arc, format!("arcs of the type `{}` are not supported", excerpt(name)))),
    }
}

/// Tina's `<delay>`, which holds a MathML interval, or our own fuzzy time.
pub fn delay(transition: Node) -> Result<Option<Delay>, FormatError> {
    if let Some(fuzzy) = own_label(transition, "fuzzy")? {
        return fuzzy.value.parse().map(Some).map_err(|message| fault(fuzzy.node, message));
    }
    let Some(element) = child(transition, "delay")? else { return Ok(None) };
    let malformed = || fault(element, "a <delay> holds an <interval> with two bounds");
    let interval = child(element, "interval")?.ok_or_else(malformed)?;
    let bounds: Vec<String> = interval.children().filter(Node::is_element).map(text).collect();
    let [earliest, latest] = &bounds[..] else { return Err(malformed()) };
    let latest = if matches!(latest.as_str(), "infty" | "inf") { "w" } else { latest };
    let (open, close) = match interval.attribute("closure").unwrap_or("closed") {
        "closed" => ('[', ']'),
        "open" => (']', '['),
        "closed-open" => ('[', '['),
        "open-closed" => (']', ']'),
        other => return Err(fault(interval, format!("`{}` is not a closure", excerpt(other)))),
    };
    let delay = format!("{open}{earliest},{latest}{close}").parse().map_err(|why| fault(interval, why))?;
    Ok((delay != Delay::ANY).then_some(delay))
}

pub fn chance(transition: Node) -> Result<Option<f64>, FormatError> {
    let found = own_label(transition, "chance")?;
    found.map(|found| parse_chance(&found.value).map_err(|message| fault(found.node, message))).transpose()
}

fn own_label<'a, 'i>(owner: Node<'a, 'i>, name: &str) -> Result<Option<Label<'a, 'i>>, FormatError> {
    let ours =
        owner.children().find(|&node| tag(node) == "toolspecific" && node.attribute("tool") == Some("mpn"));
    ours.map_or(Ok(None), |ours| label(ours, name))
}
