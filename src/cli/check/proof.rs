//! The proof that `--explain` prints, worked out again from the arcs so that it can be followed by hand.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::recount::{self, Finding};
use crate::base::terminal::{counted, printable};
use crate::model::check::Property;
use crate::model::net::{Medium, NetId, PlaceId};
use crate::show::Show;

const MOST_NETS: usize = 12;
const WIDEST_MATRIX: usize = 24;
const LONGEST_ORDER: usize = 60;

/// The augmented synchronous net: no asynchronous places, and a last transition from End to Start.
struct Augmented {
    columns: Vec<PlaceId>,
    /// Each transition's name, inputs and outputs, in firing order.
    rows: Vec<(String, Vec<PlaceId>, Vec<PlaceId>)>,
    start: PlaceId,
}

pub fn of(show: &Show) -> String {
    let nets = show.program.nets.keys().rev();
    let mut lines: Vec<String> = nets.clone().take(MOST_NETS).flat_map(|net| of_net(show, net)).collect();
    if nets.len() > MOST_NETS {
        let others = counted(nets.len() - MOST_NETS, "inner net");
        lines.push(format!("The other {others} are proved in the same way.\n"));
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end_matches(' '))).collect()
}

/// What is said in place of the proof of a scenario that failed it.
pub fn refuted(broken: &BTreeSet<Property>) -> String {
    let line = |&property: &Property| match property {
        Property::MediaFinish => {
            "A transition waits for a medium that never finishes, or for one that spins.\n".to_owned()
        }
        _ => format!("Property {} does not hold.\n", property as u8),
    };
    broken.iter().map(line).collect()
}

fn of_net(show: &Show, net: NetId) -> Vec<String> {
    let proved = &show.program.nets[net];
    let augmented = augment(show, net);
    let name = |place: PlaceId| printable(&show.place_name(net, place)).chars().take(14).collect::<String>();
    let start = name(augmented.start);
    let asynchronous = proved.net.places.len() - augmented.columns.len();
    let whose = if net == show.program.root() {
        printable(&show.script.entry_name().unwrap_or("the scenario".to_owned()))
    } else {
        printable(&show.script.describe(proved.net.step))
    };
    let (places, transitions) =
        (counted(proved.net.places.len(), "place"), counted(proved.net.transitions.len(), "transition"));
    let heading = format!("The net of {whose}: {places} ({asynchronous} asynchronous), {transitions}");
    let mut lines = vec![heading, String::new()];
    for Finding { property, holds, evidence } in recount::findings(proved) {
        let verdict = if holds { "holds" } else { "does not hold" };
        lines.push(format!("  Property {} {verdict}: {evidence}.", property as u8));
    }
    lines.push(String::new());
    if augmented.columns.len() <= WIDEST_MATRIX {
        let header: Vec<String> = augmented.columns.iter().map(|&place| name(place)).collect();
        lines.push("  The augmented synchronous net, in which ta leads from End to Start, has B (place to transition),".to_owned());
        lines.extend(["  F (transition to place) and A = F - B:".to_owned(), String::new()]);
        for (title, [takes, gives]) in [("B", [1, 0]), ("F", [0, 1]), ("A", [-1, 1])] {
            let rows = augmented.rows.iter().map(|(name, inputs, outputs)| {
                let entry = |place| {
                    takes * i64::from(inputs.contains(place)) + gives * i64::from(outputs.contains(place))
                };
                (name.as_str(), augmented.columns.iter().map(entry).collect())
            });
            lines.extend(table(title, &header, rows.collect()));
        }
    } else {
        lines.extend([
            format!("  The matrices are printed for nets of up to {WIDEST_MATRIX} synchronous places."),
            String::new(),
        ]);
    }

    let fired = &augmented.rows[..augmented.rows.len() - 1];
    let mut marking = proved.net.per_place(0i64);
    marking[augmented.start] = 1;
    for (_, inputs, outputs) in fired {
        inputs.iter().for_each(|&place| marking[place] -= 1);
        outputs.iter().for_each(|&place| marking[place] += 1);
    }
    let marked = marking.keys().filter(|&place| marking[place] != 0);
    let left: Vec<String> = marked.map(|place| format!("{} in {}", marking[place], name(place))).collect();
    lines.push(format!("  State equation: M_end = M_start + A^T (1, ..., 1, 0) turns 1 token in {start} into {}, and 0 elsewhere.", left.join(", ")));
    let order: Vec<&str> = fired.iter().take(LONGEST_ORDER).map(|(name, ..)| name.as_str()).collect();
    let unlisted = fired.len() - order.len();
    let rest = if unlisted > 0 { format!(", and {unlisted} more") } else { String::new() };
    lines.extend([format!("  Firing order: {}{rest}", order.join(", ")), String::new()]);
    lines
}

fn augment(show: &Show, net: NetId) -> Augmented {
    let proved = &show.program.nets[net];
    let places = &proved.net.places;
    let synchronous = |all: &[PlaceId]| {
        all.iter().copied().filter(|&place| !places[place].asynchronous).collect::<Vec<_>>()
    };
    let start = places.position(|place| matches!(place.medium, Medium::Start)).expect("property 1 holds");
    let end = places.position(|place| matches!(place.medium, Medium::End)).expect("property 1 holds");
    let names = show.transition_names(net);
    let rows = proved.order.iter().map(|&id| {
        let transition = &proved.net.transitions[id];
        (printable(&names[id]), synchronous(&transition.inputs), synchronous(&transition.outputs))
    });
    let rows = rows.chain([("ta".to_owned(), vec![end], vec![start])]).collect();
    Augmented { columns: synchronous(&Vec::from_iter(places.keys())), rows, start }
}

fn table(title: &str, header: &[String], rows: Vec<(&str, Vec<i64>)>) -> Vec<String> {
    let margin = rows.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
    let line = |name: &str, cells: Vec<String>| {
        let pad = |text: &str, width: usize| " ".repeat(width.saturating_sub(text.width()));
        let cells = cells.iter().zip(header);
        let cells = cells.map(|(cell, column)| format!("  {}{cell}", pad(cell, column.width().max(2))));
        format!("  {name}{} {}", pad(name, margin), cells.collect::<String>())
    };
    let cell = |entry: &i64| if *entry == 0 { ".".to_owned() } else { entry.to_string() };
    let body = rows.iter().map(|(name, entries)| line(name, entries.iter().map(cell).collect()));
    std::iter::once(line(title, header.to_vec())).chain(body).chain([String::new()]).collect()
}
