//! The parts of the report that show the reachability graph marking by marking.

use serde_json::{Value, json};

use super::report::{AnalysisReport, grouped, marking_json, transition_names};
use crate::workbench::net::{Net, OMEGA, quoted};
use crate::workbench::space::{Coverability, Edge, Limits};

const MAX_TREE: usize = 2_000;
const MAX_MATRIX: usize = 300;
const MAX_COMPACTNESS: usize = 20_000;

/// The whole graph, or a word in the report on why `field` is missing.
fn whole_graph(
    report: &mut AnalysisReport,
    field: &str,
    net: &Net,
    limits: Limits,
    most: usize,
) -> Option<Coverability> {
    let cover = Coverability::of(net, limits.at_most(most));
    if cover.stop.is_some() {
        report.line(format!("left out: it needs the whole graph, of at most {} markings", grouped(most)));
        report.set(field, Value::Null);
    }
    cover.stop.is_none().then_some(cover)
}

/// A marking is followed where it was first found, and is a leaf wherever else it turns up.
pub fn tree(report: &mut AnalysisReport, net: &Net, limits: Limits) {
    report.heading("Reachability tree");
    let Some(cover) = whole_graph(report, "tree", net, limits, MAX_TREE) else { return };
    let mut is_shown = vec![false; cover.markings.len()];
    let mut json = Vec::new();
    // The edge into a node with its source and that one's place in the JSON, the indent, and whether the
    // node is its parent's last child.
    let mut pending = vec![(None::<(Edge, usize, usize)>, String::new(), true)];
    while let Some((arrival, indent, is_last)) = pending.pop() {
        let node = arrival.map_or(0, |(edge, ..)| edge.target as usize);
        let is_repeat = is_shown[node] || arrival.is_some_and(|(_, source, _)| cover.parents[node] != source);
        let transition = arrival.map(|(edge, ..)| &net.transitions[edge.transition as usize].name);
        let (marking, edges) = (&cover.markings[node], cover.graph.edges(node));
        let (twig, stem) = if is_last { ("└─", "   ") } else { ("├─", "│  ") };
        let lead = transition.map_or(String::new(), |name| format!("{indent}{twig} {} → ", quoted(name)));
        let remark = match edges {
            [] => "  (deadlock)",
            _ if is_repeat => "  (repeat)",
            _ => "",
        };
        report.line(format!("{lead}{}{remark}", net.describe(marking)));
        if !is_repeat {
            is_shown[node] = true;
            let indent = if node == 0 { indent } else { indent + stem };
            let children = edges.iter().rev().enumerate();
            pending
                .extend(children.map(|(n, &edge)| (Some((edge, node, json.len())), indent.clone(), n == 0)));
        }
        json.push(json!({
            "parent": arrival.map(|(.., position)| position),
            "transition": transition,
            "marking": marking_json(net, marking),
            "repeat": is_repeat,
            "deadlock": edges.is_empty(),
        }));
    }
    report.set("tree", json);
}

pub fn matrix(report: &mut AnalysisReport, net: &Net, limits: Limits) {
    report.heading("Reachability matrix, from row to column");
    let Some(cover) = whole_graph(report, "matrix", net, limits, MAX_MATRIX) else { return };
    let nodes = || 0..cover.markings.len();
    let between = |source, target| {
        let edges = cover.graph.edges(source).iter().filter(|edge| edge.target as usize == target);
        transition_names(net, edges.map(|edge| edge.transition as usize))
    };
    let cells: Vec<Vec<_>> =
        nodes().map(|source| nodes().map(|target| between(source, target)).collect()).collect();
    let heading = std::iter::once(String::new()).chain(nodes().map(|node| format!("M{node}")));
    let mut rows = vec![heading.collect()];
    for (node, row) in cells.iter().enumerate() {
        let row = row.iter().map(|names| if names.is_empty() { ".".to_owned() } else { names.join(",") });
        let name = format!("M{node} = {}", net.describe(&cover.markings[node]));
        rows.push(std::iter::once(name).chain(row).collect());
    }
    report.table(&rows, true);
    let markings: Value = cover.markings.iter().map(|marking| marking_json(net, marking)).collect();
    report.set("matrix", json!({"markings": markings, "rows": cells}));
}

pub fn compactness(report: &mut AnalysisReport, net: &Net, limits: Limits) {
    report.heading("Compactness");
    let Some(cover) = whole_graph(report, "compactness", net, limits, MAX_COMPACTNESS) else { return };
    let compactness = cover.graph.compactness();
    let has_omega = cover.markings.iter().any(|marking| marking.contains(&OMEGA));
    let nodes = if has_omega { "nodes of the coverability graph" } else { "markings" };
    let (count, distances) = (cover.markings.len(), compactness.distances);
    report.line(compactness.value.map_or("undefined for a single marking".to_owned(), |value| {
        format!("{value:.3}, from {count} {nodes} whose distances add up to {distances}")
    }));
    report.set("compactness", compactness.value);
    report.set("distance_sum", compactness.distances);
}
