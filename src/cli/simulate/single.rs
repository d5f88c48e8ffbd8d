//! The report of one run: its events, or its timing chart.

use serde_json::{Value, json};

use crate::base::terminal::counted;
use crate::cli::analyze::report::{AnalysisReport, listed, marking_json, transition_names};
use crate::workbench::delay::Ticks;
use crate::workbench::net::{Net, quoted};
use crate::workbench::simulate::{Chart, Firing, FiringPart, RunEnding, SimulatedRun};

const COLUMNS: usize = 60;
const COLUMNS_PER_MARK: usize = 10;

pub fn report(report: &mut AnalysisReport, net: &Net, mut run: SimulatedRun, as_chart: bool) {
    let row = |time: Ticks, what: String, run: &SimulatedRun| {
        let time = net.has_delays().then(|| rounded(time));
        time.into_iter().chain([what, net.describe(&run.marking)]).collect::<Vec<_>>()
    };
    let (mut rows, mut json, mut events) =
        (vec![row(Ticks(0), "start".to_owned(), &run)], Vec::new(), Vec::new());
    let ending = loop {
        let event = match run.advance() {
            Ok(event) => event,
            Err(ending) => break ending,
        };
        let name = &net.transitions[event.transition].name;
        let (verb, phase) = match event.phase {
            FiringPart::Start => (" starts", "start"),
            FiringPart::End => (" ends", "end"),
            FiringPart::Instant => ("", "fire"),
        };
        rows.push(row(event.time, quoted(name) + verb, &run));
        let (time, marking) = (event.time.units(), marking_json(net, &run.marking));
        json.push(json!({"time": time, "transition": name, "event": phase, "marking": marking}));
        events.push(event);
    };
    if as_chart {
        chart(report, net, &events, run.now);
    } else {
        report.table(&rows, false);
    }
    let firings = events.iter().filter(|event| event.phase != FiringPart::End).map(|event| event.transition);
    let (fired, enabled) = (transition_names(net, firings), transition_names(net, net.enabled(&run.marking)));
    let time = if net.has_delays() { format!(", at time {}", rounded(run.now)) } else { String::new() };
    let when = format!("after {}{time}", counted(fired.len(), "firing"));
    let (field, verdict) = match ending {
        RunEnding::Deadlock => ("deadlock", format!("Deadlock {when}: nothing can fire")),
        RunEnding::Steps => ("steps", format!("Stopped {when}; enabled: {}", listed(&enabled))),
        RunEnding::Time => ("time", format!("Stopped {when}")),
        RunEnding::Overflow => {
            ("overflow", format!("Stopped {when}: too many tokens, or too much time, to count"))
        }
    };
    report.heading(verdict);
    report.set("ending", field);
    report.set("time", run.now.units());
    report.set("fired", fired);
    report.set("marking", marking_json(net, &run.marking));
    report.set("enabled", enabled);
    report.set("events", json);
}

/// To three decimals, or in full if that would hide it.
pub fn rounded(time: Ticks) -> String {
    if time.0 < 10_000 { time } else { Ticks(time.0.saturating_add(500) / 1000 * 1000) }.to_string()
}

fn chart(report: &mut AnalysisReport, net: &Net, events: &[Firing], length: Ticks) {
    let chart = Chart::of(net, events, length);
    let scale = chart.scale(COLUMNS / COLUMNS_PER_MARK);
    let (marks, column) = (length.0 / scale.0, Ticks(scale.0 / COLUMNS_PER_MARK as i64));
    let axis: String = (0..=marks).map(|mark| format!("{:<9} ", Ticks(mark * scale.0))).collect();
    let mut rows = vec![vec!["time".to_owned(), axis]];
    let transitions = net.transitions.iter().enumerate();
    rows.extend(transitions.map(|(index, t)| vec![quoted(&t.name), chart.transition_row(index, column)]));
    rows.push(Vec::new());
    let places = net.places.iter().enumerate();
    rows.extend(places.map(|(index, place)| vec![quoted(&place.name), chart.place_row(index, column)]));
    report.table(&rows, false);
    let busy = net.transitions.iter().zip(&chart.busy).map(|(transition, spans)| {
        let spans = spans.iter().map(|(start, end)| json!([start.units(), end.units()]));
        (&transition.name, spans.collect::<Value>())
    });
    report.set("busy", busy.collect::<Value>());
}
