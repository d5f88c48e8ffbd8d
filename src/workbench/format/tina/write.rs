//! Writes `.net` text that reads back as the same net.

use super::is_name_character;
use crate::workbench::net::{ArcKind, Net, Transition};

pub fn write(net: &Net) -> String {
    let mut lines = vec![format!("net {}", braced(&net.name))];
    lines.extend(net.places.iter().map(|place| match place.tokens {
        0 => format!("pl {}", braced(&place.name)),
        tokens => format!("pl {} ({tokens})", braced(&place.name)),
    }));
    lines.extend(net.transitions.iter().map(|transition| transition_line(net, transition)));
    lines.join("\n") + "\n"
}

fn transition_line(net: &Net, transition: &Transition) -> String {
    let mut before = vec!["tr".to_owned(), braced(&transition.name)];
    before.extend(transition.delay.map(|delay| delay.to_string()));
    before.extend(transition.chance.map(|chance| format!("@{chance}")));
    let mut after = vec!["->".to_owned()];
    for (kind, place, weight) in transition.arcs() {
        let name = braced(&net.places[place].name);
        let side = if kind == ArcKind::Output { &mut after } else { &mut before };
        side.push(match kind {
            ArcKind::Read => format!("{name}?{weight}"),
            ArcKind::Inhibitor => format!("{name}?-{weight}"),
            _ if weight == 1 => name,
            _ => format!("{name}*{weight}"),
        });
    }
    [before, after].concat().join(" ")
}

fn braced(name: &str) -> String {
    if !name.is_empty() && name.chars().all(is_name_character) {
        return name.to_owned();
    }
    let escaped =
        name.replace('\\', r"\\").replace('{', r"\{").replace('}', r"\}").replace(['\n', '\r'], " ");
    format!("{{{escaped}}}")
}
