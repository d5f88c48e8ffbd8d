//! The reader against serde_yaml, on random documents.

use fastrand::Rng;
use serde_yaml::Value as Theirs;

use super::{Node, Parsed, Value, bare_value, replacement};
use crate::base::diagnostic::{SourceId, Sources};
use crate::base::fuzzing::rounds;
use crate::language::quoting::yaml_text;

/// None of these is a number or a boolean, which serde_yaml would not keep as typed.
const PIECES: [&str; 22] = [
    "a", "word", "é", "你好", " ", "  ", ":", ": ", "#", " #", ",", "- ", "'", "\"", "\\", "\n", "[", "}",
    "&x", "*", "?", "\u{2028}",
];

fn parse(text: &str) -> (Parsed, Sources) {
    let mut sources = Sources::default();
    let file = sources.add("a".into(), "a".into(), text.into());
    (super::parse(&sources[file]), sources)
}

fn read(text: &str) -> Theirs {
    let (document, _) = parse(text);
    assert_eq!(document.error, None, "{text}");
    as_theirs(&document.root)
}

fn scalars(node: &Node) -> Vec<&Node> {
    match &node.value {
        Value::Empty => Vec::new(),
        Value::Scalar(_) | Value::Filled(_) => vec![node],
        Value::List(items) => items.iter().flat_map(scalars).collect(),
        Value::Map(entries) => {
            entries.iter().flat_map(|(key, value)| [key, value]).flat_map(scalars).collect()
        }
    }
}

fn random_text(random: &mut Rng) -> String {
    (0..random.usize(1..5)).map(|_| *random.choice(&PIECES).unwrap()).collect()
}

fn as_theirs(node: &Node) -> Theirs {
    match &node.value {
        Value::Empty => Theirs::Null,
        Value::Scalar(_) | Value::Filled(_) => node.text().unwrap().to_string().into(),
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
            assert_eq!(read(&text), theirs, "{text}");
        }
    }
    assert!(merges > 200, "{merges}");
}

#[test]
fn a_span_covers_its_value_to_the_byte() {
    for seed in 0..rounds(500) {
        let text =
            Writer { random: Rng::with_seed(seed), anchors: Vec::new() }.node(4).replace(",\n", " # é\n ,");
        let (document, sources) = parse(&text);
        for scalar in scalars(&document.root) {
            let written = sources.text(bare_value(&sources, scalar.span));
            assert_eq!(written, yaml_text(scalar.text().unwrap()), "{text}");
        }
    }
}

#[test]
fn a_replacement_changes_one_value_in_any_style_and_nothing_round_it() {
    for (old, new) in [
        ("é: &a !t 'it''s'  # note\nb: 1", "é: &a !t 'x, y'  # note\nb: 1"),
        ("é: >- # note\n  one\n  two\n\nb: 1", "é: >- # note\n  x, y\n\nb: 1"),
        ("{é: \"\\\"\" , b: 1}", "{é: 'x, y' , b: 1}"),
    ] {
        let (document, sources) = parse(old);
        let edit = replacement(&sources, scalars(&document.root)[1].span, "x, y");
        assert_eq!(sources[SourceId::OUTERMOST].edited([&edit]), new);
    }
}

#[test]
fn a_list_of_any_length_is_whole_and_a_mistake_at_its_end_leaves_what_came_before() {
    for length in [1, 2048, 30_000] {
        let text: String = (0..length).map(|index| format!("- é{index}\n")).collect();
        let theirs: Theirs = serde_yaml::from_str(&text).unwrap();
        assert_eq!(read(&text), theirs);
        let (document, sources) = parse(&format!("{text}- *unknown\n"));
        assert_eq!(sources.line_number(document.error.unwrap().span), length + 1);
        assert_eq!(as_theirs(&document.root), theirs);
        let (document, sources) = parse(&format!("- &a [*a]\n{text}"));
        assert_eq!(sources.line_number(document.error.unwrap().span), 1);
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
            assert_eq!(read(&document)["key"], text, "{document}");
        }
    }
}
