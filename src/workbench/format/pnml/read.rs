//! Gathers the places, transitions and arcs of a PNML document, across its pages.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::labels::{self, COLOURED, CountReader, label};
use super::xml::{self, fault, tag};
use crate::workbench::format::{FormatError, excerpt};
use crate::workbench::net::{ArcKind, Net, Tokens, Transition};

pub fn read(text: &str) -> Result<Net, FormatError> {
    let document = xml::parse(text)?;
    let root = the_net(document.root_element())?;
    let elements = Elements::gather(root)?;
    let nodes = elements.nodes_by_id()?;
    let name = label(root, "name")?.map(|name| name.value);
    let mut net =
        Net { name: name.unwrap_or(root.attribute("id").unwrap_or_default().to_owned()), ..Net::default() };
    let mut counter = CountReader::default();
    for (&place, name) in elements.places.iter().zip(names(&elements.places)?) {
        net.add_place(name, counter.tokens(place)?);
    }
    refuse_priorities(&elements.transitions)?;
    for (&node, name) in elements.transitions.iter().zip(names(&elements.transitions)?) {
        let (delay, chance) = (labels::delay(node)?, labels::chance(node)?);
        net.transitions.push(Transition { delay, chance, ..Transition::named(name) });
    }
    for &arc in &elements.arcs {
        let (kind, place, transition) = match (end(arc, "source", &nodes)?, end(arc, "target", &nodes)?) {
            (End::Place(place), End::Transition(transition)) => (ArcKind::Input, place, transition),
            (End::Transition(transition), End::Place(place)) => (ArcKind::Output, place, transition),
            (End::Place(_), _) => return Err(fault(arc, "this arc joins two places")),
            (End::Transition(_), _) => return Err(fault(arc, "this arc joins two transitions")),
        };
        let (kind, weight) = (labels::test_kind(arc)?.unwrap_or(kind), counter.weight(arc)?);
        net.transitions[transition].connect(kind, place, weight).map_err(|error| fault(arc, error))?;
    }
    let capacities: Result<Vec<_>, _> =
        elements.places.iter().map(|&place| counter.capacity(place)).collect();
    keep_to_capacities(&mut net, &capacities?).map_err(|place| {
        fault(elements.places[place], "this place's capacity is below its tokens, or an arc's weight")
    })?;
    Ok(net)
}

fn the_net<'a, 'i>(root: Node<'a, 'i>) -> Result<Node<'a, 'i>, FormatError> {
    let net = match tag(root) {
        "net" => root,
        "pnml" => xml::child(root, "net")?.ok_or_else(|| fault(root, "there is no <net> in this file"))?,
        "workspaceElements" => return Err(fault(root, COLOURED)),
        other => return Err(fault(root, format!("this is not PNML: it begins with <{}>", excerpt(other)))),
    };
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let kind = kind.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    if ["symmetric", "highlevel", "hlpn", "colo"].iter().any(|sign| kind.contains(sign)) {
        return Err(fault(net, format!("{COLOURED} (its type is {})", excerpt(kind))));
    }
    Ok(net)
}

#[derive(Clone, Copy)]
enum End {
    Place(usize),
    Transition(usize),
}

#[derive(Default)]
struct Elements<'a, 'i> {
    places: Vec<Node<'a, 'i>>,
    transitions: Vec<Node<'a, 'i>>,
    references: Vec<Node<'a, 'i>>,
    arcs: Vec<Node<'a, 'i>>,
}

impl<'a, 'i> Elements<'a, 'i> {
    /// Only pages are entered: tools keep things that look like places in their own elements.
    fn gather(net: Node<'a, 'i>) -> Result<Self, FormatError> {
        let mut elements = Elements::default();
        let mut pending: Vec<Node> = net.children().rev().collect();
        while let Some(node) = pending.pop() {
            let list = match tag(node) {
                "place" => &mut elements.places,
                "transition" => &mut elements.transitions,
                "referencePlace" | "referenceTransition" => &mut elements.references,
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => &mut elements.arcs,
                "page" => {
                    pending.extend(node.children().rev());
                    continue;
                }
                "net" | "module" | "instance" => {
                    return Err(fault(node, "nets within nets are not supported"));
                }
                _ => continue,
            };
            let is_coloured = |part| matches!(tag(part), "hlinitialMarking" | "hlinscription");
            if let Some(part) = node.children().find(|&part| is_coloured(part)) {
                return Err(fault(part, COLOURED));
            }
            list.push(node);
        }
        Ok(elements)
    }

    /// A reference node stands for the node at the end of its chain.
    fn nodes_by_id(&self) -> Result<HashMap<&'a str, End>, FormatError> {
        let mut elements = HashMap::new();
        for &node in self.places.iter().chain(&self.transitions).chain(&self.references) {
            if let Some(other) = elements.insert(id(node)?, node) {
                let (first, second) = (node.min(other), node.max(other));
                let line = fault(first, "").line;
                let message = format!("the id `{}` is already used on line {line}", excerpt(id(node)?));
                return Err(fault(second, message));
            }
        }
        let mut nodes = HashMap::new();
        for (index, &place) in self.places.iter().enumerate() {
            nodes.insert(id(place)?, End::Place(index));
        }
        for (index, &transition) in self.transitions.iter().enumerate() {
            nodes.insert(id(transition)?, End::Transition(index));
        }
        for &reference in &self.references {
            let (mut chain, mut link) = (Vec::new(), reference);
            while !nodes.contains_key(id(link)?) {
                if chain.len() > self.references.len() {
                    return Err(fault(reference, "this reference leads round in a circle"));
                }
                chain.push(id(link)?);
                link = end(link, "ref", &elements)?;
            }
            let target = nodes[id(link)?];
            if matches!(target, End::Place(_)) != (tag(reference) == "referencePlace") {
                return Err(fault(reference, "this reference leads to the other kind of node"));
            }
            nodes.extend(chain.into_iter().map(|id| (id, target)));
        }
        Ok(nodes)
    }
}

fn id<'a>(node: Node<'a, '_>) -> Result<&'a str, FormatError> {
    node.attribute("id").ok_or_else(|| fault(node, format!("this <{}> has no id", tag(node))))
}

/// The node whose id is in `attribute`.
fn end<T: Copy>(node: Node, attribute: &str, by_id: &HashMap<&str, T>) -> Result<T, FormatError> {
    let missing = || fault(node, format!("this <{}> has no {attribute}", tag(node)));
    let id = node.attribute(attribute).ok_or_else(missing)?;
    let unknown = || fault(node, format!("the {attribute} `{}` is no place or transition", excerpt(id)));
    by_id.get(id).copied().ok_or_else(unknown)
}

/// Each node's name where that tells it from the others, and otherwise its id.
fn names(nodes: &[Node]) -> Result<Vec<String>, FormatError> {
    let ids = nodes.iter().map(|&node| id(node).map(str::to_owned)).collect::<Result<Vec<_>, _>>()?;
    let mut names = Vec::new();
    let mut uses = HashMap::<String, usize>::new();
    for (&node, id) in nodes.iter().zip(&ids) {
        let name = label(node, "name")?.map_or(id.clone(), |name| name.value);
        *uses.entry(name.clone()).or_default() += 1;
        names.push(name);
    }
    for (name, id) in names.iter_mut().zip(&ids).filter(|(name, _)| uses[name.as_str()] > 1) {
        name.clone_from(id);
    }
    Ok(if names.iter().collect::<HashSet<_>>().len() == names.len() { names } else { ids })
}

/// PIPE gives every transition a priority, which means nothing while all are equal.
fn refuse_priorities(transitions: &[Node]) -> Result<(), FormatError> {
    let mut first = None;
    for &transition in transitions {
        if let Some(priority) = label(transition, "priority")?
            && *first.get_or_insert_with(|| priority.value.clone()) != priority.value
        {
            return Err(fault(priority.node, "priorities between transitions are not supported"));
        }
    }
    Ok(())
}

/// Inhibits each firing that would overfill a place. Fails with a place whose capacity is too small.
fn keep_to_capacities(net: &mut Net, capacities: &[Option<Tokens>]) -> Result<(), usize> {
    let is_overfull = |place: usize| capacities[place].is_some_and(|most| net.places[place].tokens > most);
    if let Some(place) = (0..capacities.len()).find(|&place| is_overfull(place)) {
        return Err(place);
    }
    for transition in &mut net.transitions {
        for (place, gain) in transition.changes().into_iter().filter(|&(_, change)| change > 0) {
            if let Some(capacity) = capacities[place] {
                let room = capacity.checked_sub(gain.unsigned_abs()).ok_or(place)?;
                transition.connect(ArcKind::Inhibitor, place, room + 1).map_err(|_| place)?;
            }
        }
    }
    Ok(())
}
