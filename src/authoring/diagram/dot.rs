//! The net in Graphviz's language. A nested net is a cluster, tied to its place by dotted lines.

use super::caption::{self, Caption};
use super::palette::{self, ON_PAPER};
use crate::base::escape;
use crate::base::terminal::shortened;
use crate::model::net::{Medium, NetId, PlaceId, Strategy};
use crate::show::Show;

pub fn net_dot(show: &Show, title: &str) -> String {
    let mut lines = vec![
        "digraph net {".to_owned(),
        format!("graph [label={}, labelloc=t, rankdir=LR, fontname=sans];", label(&[title])),
        "node [fontname=sans, fontsize=11];".to_owned(),
        "edge [fontname=sans, fontsize=10];".to_owned(),
    ];
    write_net(show, show.program.root(), &mut lines);
    lines.join("\n") + "\n}\n"
}

fn write_net(show: &Show, id: NetId, lines: &mut Vec<String>) {
    let net = &show.program.nets[id].net;
    for place in net.places.keys() {
        let Caption { name, kind, detail, asynchronous } = Caption::of(show, id, place);
        let inner = caption::inner_nets(show, id, place);
        lines.push(format!(
            "n{id}p{place} [label={}, color=\"{}\", style={}, peripheries={}];",
            label(&[&name, &detail]),
            palette::color(kind),
            if asynchronous { "dashed" } else { "solid" },
            if inner.is_empty() { 1 } else { 2 },
        ));
        for (inner, heading) in inner {
            lines.push(format!("subgraph cluster_{inner} {{"));
            let heading = label(&Vec::from_iter(std::iter::once(&name).chain(&heading).map(String::as_str)));
            lines.push(format!("graph [label={heading}, style=rounded];"));
            write_net(show, inner, lines);
            lines.push("}".to_owned());
            let places = &show.program.nets[inner].net.places;
            if let Some(start) = places.iter().position(|place| matches!(place.medium, Medium::Start)) {
                lines.push(format!("n{id}p{place} -> n{inner}p{start} [style=dotted, arrowhead=none];"));
            }
        }
    }
    for (index, (transition, name)) in net.transitions.iter().zip(show.transition_names(id)).enumerate() {
        let strategy = caption::strategy(transition);
        let color = if strategy.is_some() { ON_PAPER.accent } else { ON_PAPER.ink };
        let (node, words) = (format!("n{id}t{index}"), label(&[&name, &strategy.unwrap_or_default()]));
        lines.push(format!(
            "{node} [label={words}, shape=box, width=0.3, style=filled, color=\"{color}\", fontcolor=white];"
        ));
        let style = |place: PlaceId| if net.places[place].asynchronous { " [style=dashed]" } else { "" };
        for &place in &transition.inputs {
            let style =
                if transition.strategy == Strategy::Master(place) { " [penwidth=2.5]" } else { style(place) };
            lines.push(format!("n{id}p{place} -> {node}{style};"));
        }
        for place in &transition.stops {
            lines.push(format!("n{id}p{place} -> {node} [style=dashed, label=stop];"));
        }
        for &place in &transition.outputs {
            lines.push(format!("{node} -> n{id}p{place}{};", style(place)));
        }
    }
}

/// Graphviz refuses a very long label.
fn label(lines: &[&str]) -> String {
    let lines: Vec<String> =
        lines.iter().filter(|line| !line.is_empty()).map(|line| shortened(line, 200)).collect();
    format!("\"{}\"", escape::dot(&lines.join("\n")))
}
