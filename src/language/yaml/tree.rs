//! Builds the tree from a parser's events, and keeps count of what its aliases would expand to.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use saphyr_parser::{Event, ScalarStyle};

use super::{Node, Value};
use crate::base::diagnostic::{Code, Diagnostic, SourceId, Span};

/// The most nodes in one file, with its aliases expanded.
pub const MOST_NODES: usize = 6_000_000;
/// The most that are written out. They take memory, where those of an alias take only time.
const MOST_WRITTEN_NODES: usize = 3_000_000;
const MOST_TEXT_BYTES: usize = 64 << 20;
/// A tree is read and freed by recursion.
const DEEPEST: usize = 128;

pub struct Parsed {
    pub root: Node,
    /// How many nodes it has, with its aliases expanded.
    pub weight: usize,
    /// The uses of anchored scalars.
    pub aliases: Vec<Alias>,
    /// The mistake at which the reading stopped.
    pub error: Option<Diagnostic>,
    /// The warnings are about text that is valid YAML, but probably not what the author meant.
    pub warnings: Vec<Diagnostic>,
}

/// One use of an anchored scalar. The tree has the scalar itself in its place.
pub struct Alias {
    pub span: Span,
    /// The key whose value the alias is.
    pub key: Option<Arc<str>>,
    pub anchor: Span,
    pub anchor_key: Option<Arc<str>>,
    pub text: Arc<str>,
}

#[derive(Default)]
pub struct Tree {
    /// The lists and maps that have begun and not ended, outermost first.
    open: Vec<Collection>,
    /// The items of all open collections. A map's are its keys and values by turns.
    items: Vec<Node>,
    /// The parser gives each definition of an anchor a number of its own.
    anchors: HashMap<usize, Anchored>,
    aliases: Vec<Alias>,
    size: Size,
    written_nodes: usize,
    has_ended: bool,
}

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    text_bytes: usize,
}

struct Collection {
    span: Span,
    starts_a_line: bool,
    is_a_map: bool,
    anchor: usize,
    first_item: usize,
    size_before: Size,
    /// The depth of its deepest item so far.
    depth: usize,
}

struct Anchored {
    node: Node,
    key: Option<Arc<str>>,
    size: Size,
    depth: usize,
}

impl Tree {
    pub fn add(&mut self, event: &Event, span: Span, starts_a_line: bool) -> Result<(), Box<Diagnostic>> {
        match *event {
            Event::Scalar(ref text, ScalarStyle::Plain, ..) if text.is_empty() && self.has_ended => {}
            Event::Scalar(..) | Event::SequenceStart(..) | Event::MappingStart(..) if self.has_ended => {
                let hint = "remove the `---` above this line, or move the rest to a file of its own and `include` it";
                let message = "the file holds a second YAML document";
                return Err(Diagnostic::new(Code::Syntax, span, message, hint).into());
            }
            Event::Scalar(ref text, style, anchor, _) => {
                self.begin(span, starts_a_line, false, anchor);
                self.size.text_bytes += text.len();
                let is_empty = text.is_empty() && style == ScalarStyle::Plain;
                let value = if is_empty { Value::Empty } else { Value::Scalar(Arc::from(&**text)) };
                self.end(|_| value);
            }
            Event::SequenceStart(anchor, _) => self.begin(span, starts_a_line, false, anchor),
            Event::MappingStart(anchor, _) => self.begin(span, starts_a_line, true, anchor),
            Event::SequenceEnd | Event::MappingEnd => self.end_collection(),
            Event::Alias(anchor) => self.alias(anchor, span)?,
            Event::DocumentEnd => self.has_ended = true,
            Event::Nothing | Event::StreamStart | Event::StreamEnd | Event::DocumentStart(_) => {}
        }
        if self.open.len() + self.open.last().map_or(0, |innermost| innermost.depth) > DEEPEST {
            return Err(too_deep(span));
        }
        if self.written_nodes > MOST_WRITTEN_NODES {
            return Err(too_large(span, "the file holds more than 3 million values"));
        }
        if self.size.nodes > MOST_NODES || self.size.text_bytes > MOST_TEXT_BYTES {
            let message = "the scenario grows too large here, once aliases are expanded";
            return Err(too_large(span, message));
        }
        Ok(())
    }

    /// Closes whatever a mistake has left open.
    pub fn finish(mut self, file: SourceId) -> Parsed {
        while !self.open.is_empty() {
            self.end_collection();
        }
        let nothing = Node { starts_a_line: true, ..Node::new(Value::Empty, Span::new(file, 0..0)) };
        let root = self.items.pop().unwrap_or(nothing);
        Parsed { root, weight: self.size.nodes, aliases: self.aliases, error: None, warnings: Vec::new() }
    }

    /// The key that is waiting for its value.
    fn open_key(&self) -> Option<Arc<str>> {
        let map = self.open.last().filter(|innermost| innermost.is_a_map)?;
        self.items[map.first_item..].as_chunks::<2>().1.first()?.text().cloned()
    }

    fn end_collection(&mut self) {
        match self.open.last().is_some_and(|innermost| innermost.is_a_map) {
            true => self.end(map_of),
            false => self.end(|items| Value::List(items.collect())),
        }
    }

    fn begin(&mut self, span: Span, starts_a_line: bool, is_a_map: bool, anchor: usize) {
        let (first_item, size_before, depth) = (self.items.len(), self.size, 0);
        self.open.push(Collection { span, starts_a_line, is_a_map, anchor, first_item, size_before, depth });
        self.size.nodes += 1;
        self.written_nodes += 1;
    }

    fn end(&mut self, value_of: impl FnOnce(std::vec::Drain<Node>) -> Value) {
        let Some(Collection { span, starts_a_line, anchor, first_item, size_before, depth, .. }) =
            self.open.pop()
        else {
            return;
        };
        let node = Node { starts_a_line, ..Node::new(value_of(self.items.drain(first_item..)), span) };
        // The parser numbers anchors from 1.
        if anchor > 0 {
            let size = Size {
                nodes: self.size.nodes - size_before.nodes,
                text_bytes: self.size.text_bytes - size_before.text_bytes,
            };
            let anchored = Anchored { node: node.clone(), key: self.open_key(), size, depth: depth + 1 };
            self.anchors.insert(anchor, anchored);
        }
        self.push(node, depth + 1);
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Result<(), Box<Diagnostic>> {
        let Some(Anchored { node, key, size, depth }) = self.anchors.get(&anchor) else {
            let message = "this alias stands inside what it names, so it would expand for ever";
            return Err(too_large(span, message));
        };
        self.size.nodes += size.nodes;
        self.size.text_bytes += size.text_bytes;
        self.written_nodes += 1;
        if let Some(text) = node.text().cloned() {
            let (anchor_key, key) = (key.clone(), self.open_key());
            self.aliases.push(Alias { span, key, anchor: node.span, anchor_key, text });
        }
        self.push(node.clone(), *depth);
        Ok(())
    }

    fn push(&mut self, node: Node, depth: usize) {
        self.items.push(node);
        if let Some(parent) = self.open.last_mut() {
            parent.depth = parent.depth.max(depth);
        }
    }
}

/// A map's own keys win over merged ones, and an earlier merge over a later.
fn map_of(mut items: std::vec::Drain<Node>) -> Value {
    let mut entries = Vec::with_capacity(items.len() / 2);
    let mut merged = Vec::new();
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        match maps_to_merge(&key, &value) {
            Some(maps) => merged.extend(maps),
            None => entries.push((key, value)),
        }
    }
    if !merged.is_empty() {
        let name = |key: &Node| key.text().map(|text| text.to_lowercase());
        let mut present: HashSet<_> = entries.iter().map(|(key, _)| name(key)).collect();
        for map in merged {
            entries.extend(map.iter().filter(|(key, _)| present.insert(name(key))).cloned());
        }
    }
    Value::Map(entries.into())
}

type Entries = Rc<[(Node, Node)]>;

fn maps_to_merge(key: &Node, value: &Node) -> Option<Vec<Entries>> {
    let entries = |node: &Node| match &node.value {
        Value::Map(entries) => Some(entries.clone()),
        _ => None,
    };
    match &value.value {
        _ if &**key.text()? != "<<" => None,
        Value::List(maps) => maps.iter().map(entries).collect(),
        _ => Some(vec![entries(value)?]),
    }
}

fn too_large(span: Span, message: &str) -> Box<Diagnostic> {
    let hint = "use `repeat` to play something many times, and split a long show into several";
    Diagnostic::new(Code::Limit, span, message, hint).into()
}

pub fn too_deep(span: Span) -> Box<Diagnostic> {
    let hint = "groups can be nested 24 deep; flatten some";
    Diagnostic::new(Code::Limit, span, "the nesting is too deep", hint).into()
}
