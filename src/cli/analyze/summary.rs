//! The default report, and what `--live` and `--timed` add to it.

use serde_json::{Map, Value};

use super::report::{
    AnalysisReport, grouped, listed, marking_json, place_names, transition_names, yes_or_no,
};
use crate::base::terminal::counted;
use crate::workbench::net::{MAX_TOKENS, Net, OMEGA, quoted};
use crate::workbench::space::{Behaviour, LimitReached, Limits};
use crate::workbench::timed::{Classes, Holding};

pub fn behaviour(report: &mut AnalysisReport, net: &Net, behaviour: &Behaviour) {
    report.set("bounded", behaviour.bounded());
    report.set("states", behaviour.states);
    report.set("edges", behaviour.edges);
    let missing = if behaviour.bounded() == Some(false) { "infinitely many" } else { "unknown" };
    report.fact("markings", behaviour.states.map_or(missing.to_owned(), grouped));
    report.fact("edges", behaviour.edges.map_or(missing.to_owned(), grouped));
    bounds(report, net, behaviour);
    deadlock(report, net, behaviour);
    let never_fired = behaviour.never_fired().map(|transitions| transition_names(net, transitions));
    report.fact("never fire", never_fired.as_deref().map_or("unknown".to_owned(), listed));
    report.set("quasi_live", never_fired.as_ref().map(Vec::is_empty));
    report.set("dead_transitions", never_fired);
}

fn bounds(report: &mut AnalysisReport, net: &Net, behaviour: &Behaviour) {
    let (is_complete, growing) = (behaviour.stop.is_none(), place_names(net, behaviour.growing()));
    let fullest = |most| place_names(net, (0..net.places.len()).filter(|&p| behaviour.highest[p] == most));
    let verdict = match behaviour.max_tokens() {
        Some(0) => "yes, there is never a token".to_owned(),
        Some(1) => "yes, at most 1 token in a place".to_owned(),
        Some(most) => format!("yes, at most {most} tokens in a place: {}", listed(&fullest(most))),
        None if growing.is_empty() => "unknown".to_owned(),
        None if is_complete => format!("no, these places grow: {}", listed(&growing)),
        None => format!("no, at least these places grow: {}", listed(&growing)),
    };
    report.fact("bounded", verdict);
    report.fact("safe", yes_or_no(behaviour.safe()));
    report.set("max_tokens", behaviour.max_tokens());
    report.set("safe", behaviour.safe());
    let bound = |most| Value::from((is_complete && most != OMEGA).then_some(most));
    let by_place =
        net.places.iter().zip(&behaviour.highest).map(|(place, &most)| (place.name.clone(), bound(most)));
    report.set("bounds", by_place.collect::<Map<_, _>>());
    report.set("unbounded_places", behaviour.bounded().map(|_| growing));
}

fn deadlock(report: &mut AnalysisReport, net: &Net, behaviour: &Behaviour) {
    let nearest = behaviour.nearest_deadlock.as_ref();
    let sequence = nearest.map(|deadlock| transition_names(net, deadlock.sequence.iter().copied()));
    let verdict = match sequence.as_deref() {
        None => yes_or_no(behaviour.deadlock).to_owned(),
        Some([]) => "yes, from the start".to_owned(),
        Some(names) => format!("yes, after {}: {}", counted(names.len(), "firing"), listed(names)),
    };
    report.fact("deadlock", verdict);
    if let Some(deadlock) = nearest {
        let left = net.describe(&deadlock.marking);
        let remark =
            if net.end.as_ref() == Some(&left) { ", which is the scenario's end and no fault" } else { "" };
        report.fact("", format!("leaving {left}{remark}"));
    }
    report.set("deadlock", behaviour.deadlock);
    report.set("deadlock_sequence", sequence);
    report.set("deadlock_marking", nearest.map(|deadlock| marking_json(net, &deadlock.marking)));
}

pub fn liveness(report: &mut AnalysisReport, net: &Net, behaviour: &Behaviour) {
    let liveness = &behaviour.liveness;
    if liveness.mortal.is_empty() || behaviour.deadlock == Some(true) {
        report.fact("live", yes_or_no(liveness.live));
    } else {
        let mortal = transition_names(net, liveness.mortal.iter().copied());
        report.fact("live", format!("no, these can be disabled for good: {}", listed(&mortal)));
    }
    report.fact("reversible", yes_or_no(liveness.reversible));
    report.set("live", liveness.live);
    report.set("reversible", liveness.reversible);
}

/// Why something is unknown, and what the search left out of account.
pub fn caveats(report: &mut AnalysisReport, net: &Net, behaviour: &Behaviour, is_timed: bool) {
    if net.has_delays() && !is_timed {
        report.fact("times", "ignored; --timed keeps to them");
    }
    let stop = behaviour.stop.map(|stop| match stop {
        LimitReached::States => ("max-states", "raise --max-states to go further".to_owned()),
        LimitReached::Memory => ("max-memory", "raise --max-memory to go further".to_owned()),
        LimitReached::Tokens => ("tokens", format!("a place would hold more than {MAX_TOKENS} tokens")),
    });
    if let Some((_, advice)) = &stop {
        report.fact("stopped", format!("at state {}: {advice}", grouped(behaviour.explored)));
        if net.inhibiting_places().contains(&true) {
            report.fact("", "a place with an inhibitor arc cannot be shown to grow without bound");
        }
    }
    report.set("stopped", stop.map(|(limit, _)| limit));
    report.set("explored", behaviour.explored);
}

pub fn classes(report: &mut AnalysisReport, classes: &Classes) {
    let graph = classes.stop.is_none().then_some(&classes.graph);
    let (nodes, edges) = graph.map(|graph| (graph.node_count(), graph.edge_count())).unzip();
    report.fact("classes", nodes.map_or("unknown".to_owned(), grouped));
    report.fact("class edges", edges.map_or("unknown".to_owned(), grouped));
    report.set("classes", nodes);
    report.set("class_edges", edges);
}

pub fn holding_times(report: &mut AnalysisReport, net: &Net, classes: &Classes, limits: Limits) {
    if classes.stop.is_some() {
        return report.set("holding_times", Value::Null);
    }
    let (mut rows, mut json) = (Vec::new(), Map::new());
    for (index, place) in net.places.iter().enumerate() {
        let (text, value) = match classes.longest_holding(index, limits) {
            Holding::AtMost(time) => (time.to_string(), time.units().into()),
            Holding::NeverMarked => ("never marked".to_owned(), 0.0.into()),
            Holding::Unlimited => ("no limit".to_owned(), "unlimited".into()),
            Holding::Unknown => ("unknown".to_owned(), Value::Null),
        };
        rows.push(vec![quoted(&place.name), text]);
        json.insert(place.name.clone(), value);
    }
    report.heading("Longest that a place can keep a token (a longer time-out never fires)");
    report.table(&rows, false);
    report.set("holding_times", json);
}
