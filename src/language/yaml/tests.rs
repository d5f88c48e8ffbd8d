//! The reader against serde_yaml, on random documents.

use fastrand::Rng;
use serde_yaml::Value as Theirs;

use super::{Node, Value, parse};
use crate::base::fuzzing::rounds;
use crate::language::quoting::yaml_text;

/// None of these is a number or a boolean, which serde_yaml would not keep as typed.
const PIECES: [&str; 22] = [
    "a", "word", "é", "你好", " ", "  ", ":", ": ", "#", " #", ",", "- ", "'", "\"", "\\", "\n", "[", "}",
    "&x", "*", "?", "\u{2028}",
];

fn random_text(random: &mut Rng) -> String {
    (0..random.usize(1..5)).map(|_| *random.choice(&PIECES).unwrap()).collect()
}

fn as_theirs(node: &Node) -> Theirs {
    match &node.value {
        Value::Empty => Theirs::Null,
        Value::Scalar(text) => text.to_string().into(),
        Value::List(items) => Theirs::Sequence(items.iter().map(as_theirs).collect()),
        Value::Map(entries) => {
            Theirs::Mapping(entries.iter().map(|(key, value)| (as_theirs(key), as_theirs(value))).collect())
        }
    }
}

/// Writes in flow style, with anchors, aliases and merges.
struct Writer {
    random: Rng,
    /// Whether each anchor so far names a map that merges nothing.
    anchors: Vec<bool>,
}

impl Writer {
    fn node(&mut self, depth: u32) -> String {
        let (text, can_be_merged) = match self.random.u8(..if depth == 0 { 2 } else { 5 }) {
            0 if !self.anchors.is_empty() => {
                return format!("*a{} ", self.random.usize(..self.anchors.len()));
            }
            0 | 1 => (yaml_text(&random_text(&mut self.random)), false),
            2 => {
                let items: Vec<String> = (0..self.random.usize(..4)).map(|_| self.node(depth - 1)).collect();
                (format!("[{}]", items.join(",\n ")), false)
            }
            _ => self.map(depth),
        };
        if self.random.bool() {
            return text;
        }
        self.anchors.push(can_be_merged);
        format!("&a{} {text}", self.anchors.len() - 1)
    }

    fn map(&mut self, depth: u32) -> (String, bool) {
        let maps: Vec<usize> = (0..self.anchors.len()).filter(|&anchor| self.anchors[anchor]).collect();
        let merged = self.random.choose_multiple(maps, 2);
        let mut entries = Vec::new();
        for key in ["one", "two", "three"] {
            if self.random.bool() {
                entries.push(format!("{key}: {}", self.node(depth - 1)));
            }
        }
        match merged[..] {
            [one, other] if self.random.bool() => entries.push(format!("<<: [*a{one} , *a{other} ]")),
            [one, ..] => entries.insert(0, format!("<<: *a{one} ")),
            [] => {}
        }
        (format!("{{{}}}", entries.join(", ")), merged.is_empty())
    }
}

#[test]
fn flow_and_block_documents_read_as_serde_yaml_reads_them() {
    let mut merges = 0;
    for seed in 0..rounds(2000) {
        let flow = Writer { random: Rng::with_seed(seed), anchors: Vec::new() }.node(4);
        let mut theirs: Theirs =
            serde_yaml::from_str(&flow).unwrap_or_else(|error| panic!("{error}: {flow}"));
        theirs.apply_merge().unwrap();
        merges += flow.matches("<<").count();
        // It folds a line separator as YAML 1.1 does, which is no line break in YAML 1.2.
        let block = Some(serde_yaml::to_string(&theirs).unwrap()).filter(|block| !block.contains('\u{2028}'));
        for text in block.into_iter().chain([flow]) {
            let ours = parse(&text, 0).unwrap_or_else(|mistake| panic!("{mistake:?}: {text}"));
            assert_eq!(as_theirs(&ours.root), theirs, "{text}");
        }
    }
    assert!(merges > 200, "{merges}");
}

#[test]
fn a_list_of_any_length_is_whole_and_a_mistake_at_its_end_is_found() {
    for length in (2035..2055).chain([30_000]) {
        let text: String = (0..length).map(|index| format!("- é{index}\n")).collect();
        let theirs: Theirs = serde_yaml::from_str(&text).unwrap();
        assert_eq!(as_theirs(&parse(&text, 0).unwrap().root), theirs);
        assert_eq!(parse(&format!("{text}- *unknown\n"), 0).err().unwrap().span.line, length + 1);
        // The tree refuses this while the parser still has much to give.
        assert_eq!(parse(&format!("- &a [*a]\n{text}"), 0).err().unwrap().span.line, 1);
    }
}

#[test]
fn any_text_that_we_write_reads_back_in_a_block_and_between_braces() {
    let mut random = Rng::with_seed(1);
    let awkward = ["", "~", "null", "1.10", "yes", "\u{feff}", "\u{85}", "\u{7f}\n", "a\u{a0}b", "\t"];
    for text in
        awkward.map(str::to_owned).into_iter().chain((0..rounds(3000)).map(|_| random_text(&mut random)))
    {
        let written = yaml_text(&text);
        for document in [format!("key: {written}\n"), format!("{{key: {written}}}")] {
            let read = parse(&document, 0).unwrap_or_else(|mistake| panic!("{mistake:?}: {document}"));
            assert_eq!(as_theirs(&read.root)["key"], text, "{document}");
        }
    }
}
