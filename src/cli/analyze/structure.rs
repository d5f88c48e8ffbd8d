//! The parts of the report that come from the arcs alone.

use serde_json::{Map, Value, json};

use super::report::{AnalysisReport, listed, place_names, transition_names, yes_or_no};
use crate::base::terminal::counted;
use crate::workbench::net::{Net, quoted};
use crate::workbench::reduce::Reduction;
use crate::workbench::structure::tables::{MAX_NODES, Tables};
use crate::workbench::structure::{self, Invariant, Invariants};

const MAX_CELLS: usize = 4_000_000;

pub fn reduction(report: &mut AnalysisReport, original: &Net, steps: &[Reduction]) {
    let (places, transitions) = (original.places.len(), original.transitions.len());
    let size = format!("{} and {}", counted(places, "place"), counted(transitions, "transition"));
    report.heading(format!("Reductions of {size}"));
    for step in steps {
        let added =
            if step.added.is_empty() { String::new() } else { format!("; adds {}", step.added.join(", ")) };
        report.line(format!("{:20}  removes {}{added}", step.rule, step.removed.join(" ")));
    }
    if steps.is_empty() {
        report.line("none applies");
    }
    let steps =
        steps.iter().map(|step| json!({"rule": step.rule, "removed": step.removed, "added": step.added}));
    report.set("reductions", steps.collect::<Value>());
    report.set("original", json!({"places": places, "transitions": transitions}));
}

pub fn incidence(report: &mut AnalysisReport, net: &Net) {
    let (places, transitions) =
        (place_names(net, 0..net.places.len()), transition_names(net, 0..net.transitions.len()));
    let rank = structure::rank(net);
    let in_words = rank.map_or("unknown".to_owned(), |rank| rank.to_string());
    report.heading(format!("Incidence matrix, of rank {in_words}"));
    report.set("rank", rank);
    if places.len() * transitions.len() > MAX_CELLS {
        report.line("too large to print");
        return report.set("incidence", Value::Null);
    }
    let matrix = structure::incidence(net);
    let mut rows =
        vec![std::iter::once(String::new()).chain(places.iter().map(|name| quoted(name))).collect()];
    for (name, row) in transitions.iter().zip(&matrix) {
        let cells = row.iter().map(|&change| if change == 0 { ".".to_owned() } else { change.to_string() });
        rows.push(std::iter::once(quoted(name)).chain(cells).collect());
    }
    report.table(&rows, true);
    report.set("incidence", json!({"places": places, "transitions": transitions, "rows": matrix}));
}

pub fn invariants(report: &mut AnalysisReport, net: &Net) {
    let total = |invariant: &Invariant| format!(" = {}", structure::weighted_tokens(net, invariant));
    let places = place_names(net, 0..net.places.len());
    invariants_of_kind(report, ("P", "conservative"), Invariants::of_places(net), &places, total);
    let transitions = transition_names(net, 0..net.transitions.len());
    let found = Invariants::of_transitions(net);
    invariants_of_kind(report, ("T", "consistent"), found, &transitions, |_| String::new());
}

fn invariants_of_kind(
    report: &mut AnalysisReport,
    (letter, property): (&str, &str),
    invariants: Option<Invariants>,
    names: &[&str],
    suffix: impl Fn(&Invariant) -> String,
) {
    report.heading(format!("Minimal {letter}-invariants"));
    match invariants.as_ref().map(|found| &found.minimal[..]) {
        None => report.line("unknown: there are too many to work out"),
        Some([]) => report.line("none"),
        Some(minimal) => minimal.iter().for_each(|invariant| {
            let terms = invariant.iter().map(|(&index, weight)| match weight.bits() {
                1 => quoted(names[index]),
                _ => format!("{weight}*{}", quoted(names[index])),
            });
            report.line(terms.collect::<Vec<_>>().join(" + ") + &suffix(invariant));
        }),
    }
    let cover_all = invariants.as_ref().map(|found| found.cover_all);
    report.line(format!("{property}: {}", yes_or_no(cover_all)));
    let by_name = |invariant: &Invariant| -> Value {
        invariant.iter().map(|(&index, weight)| (names[index], exact(weight))).collect()
    };
    let minimal = invariants.map(|found| found.minimal.iter().map(by_name).collect::<Value>());
    report.set(&format!("{}_invariants", letter.to_lowercase()), minimal);
    report.set(property, cover_all);
}

/// A number, or its digits if it needs more than 64 bits.
fn exact(integer: impl ToString) -> Value {
    let digits = integer.to_string();
    digits.parse::<i64>().map_or(Value::String(digits), Value::from)
}

/// One side of a table's row, as text and as JSON.
type Cell = (String, Value);

pub fn tables(report: &mut AnalysisReport, net: &Net) {
    let Some(Tables { p_t, t_p, t_t, p_p }) = Tables::of(net) else {
        report.heading("Tables");
        report.line(format!("printed for at most {MAX_NODES} places and {MAX_NODES} transitions"));
        return report.set("tables", Value::Null);
    };
    let set = |names: Vec<&str>| -> Cell { (listed(&names), names.into()) };
    let places = |indices| set(place_names(net, indices));
    let transitions = |indices| set(transition_names(net, indices));
    let change = |by_place: Vec<i128>| -> Cell {
        let changed = || net.places.iter().zip(&by_place).filter(|&(_, &change)| change != 0);
        let terms: Vec<_> =
            changed().map(|(place, change)| format!("{}{change:+}", quoted(&place.name))).collect();
        let text = if terms.is_empty() { "none".to_owned() } else { terms.join(" ") };
        (text, changed().map(|(place, change)| (&place.name, exact(change))).collect())
    };
    let mut json = Map::new();
    let mut table = |name: &str, [from, to]: [&str; 2], rows: Vec<(Cell, Cell)>| {
        report.heading(format!("{name} table"));
        let mut text = vec![vec![from.to_owned(), to.to_owned()]];
        text.extend(rows.iter().map(|(a, b)| vec![a.0.clone(), b.0.clone()]));
        report.table(&text, false);
        let field = name.to_lowercase().replace('-', "_");
        json.insert(field, rows.into_iter().map(|(a, b)| json!({from: a.1, to: b.1})).collect());
    };
    table("P-T", ["marked", "enabled"], p_t.into_iter().map(|(p, t)| (places(p), transitions(t))).collect());
    table("T-P", ["fired", "change"], t_p.into_iter().map(|(t, p)| (transitions(t), change(p))).collect());
    let t_t = t_t.into_iter().map(|(t, u)| (transitions(t), transitions(u)));
    table("T-T", ["fired", "enabled"], t_t.collect());
    table("P-P", ["marked", "change"], p_p.into_iter().map(|(p, q)| (places(p), change(q))).collect());
    report.set("tables", json);
}
