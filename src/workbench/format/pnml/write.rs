//! Writes standard PNML, with arc types and intervals as Tina has them.

use crate::base::escape;
use crate::workbench::delay::Delay;
use crate::workbench::net::{ArcKind, Net, Transition};

pub fn write(net: &Net) -> String {
    let mut lines = Vec::new();
    for (index, place) in net.places.iter().enumerate() {
        let marking = if place.tokens > 0 { label("initialMarking", place.tokens) } else { String::new() };
        lines.push(format!(r#"<place id="place-{index}">{}{marking}</place>"#, label("name", &place.name)));
    }
    for (index, transition) in net.transitions.iter().enumerate() {
        let name = label("name", &transition.name);
        let (delay, extras) = (transition.delay.map(interval).unwrap_or_default(), own_labels(transition));
        lines.push(format!(r#"<transition id="transition-{index}">{name}{delay}{extras}</transition>"#));
    }
    for (index, transition) in net.transitions.iter().enumerate() {
        for (number, (kind, place, weight)) in transition.arcs().enumerate() {
            let ends = match kind {
                ArcKind::Output => format!(r#"source="transition-{index}" target="place-{place}""#),
                _ => format!(r#"source="place-{place}" target="transition-{index}""#),
            };
            let kind = match kind {
                ArcKind::Read => r#"<type value="test"/>"#,
                ArcKind::Inhibitor => r#"<type value="inhibitor"/>"#,
                ArcKind::Input | ArcKind::Output => "",
            };
            let weight = if weight > 1 { label("inscription", weight) } else { String::new() };
            lines.push(format!(r#"<arc id="arc-{index}-{number}" {ends}>{weight}{kind}</arc>"#));
        }
    }
    let page: String = lines.iter().map(|line| format!("      {line}\n")).collect();
    let name = label("name", &net.name);
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">
    {name}
    <page id="page">
{page}    </page>
  </net>
</pnml>
"#
    )
}

fn label(tag: &str, value: impl ToString) -> String {
    format!("<{tag}><text>{}</text></{tag}>", escape::xml(&value.to_string()))
}

fn interval(delay: Delay) -> String {
    let closure = match (delay.excludes_earliest, delay.excludes_latest || delay.latest.is_none()) {
        (false, false) => "closed",
        (false, true) => "closed-open",
        (true, false) => "open-closed",
        (true, true) => "open",
    };
    let latest = delay.latest.map_or("<ci>infty</ci>".to_owned(), |latest| format!("<cn>{latest}</cn>"));
    format!(
        r#"<delay><interval xmlns="http://www.w3.org/1998/Math/MathML" closure="{closure}"><cn>{}</cn>{latest}</interval></delay>"#,
        delay.earliest
    )
}

/// What no other tool has a label for.
fn own_labels(transition: &Transition) -> String {
    let fuzzy = transition.delay.filter(|delay| delay.usual.is_some()).map(|delay| label("fuzzy", delay));
    let labels: String =
        fuzzy.into_iter().chain(transition.chance.map(|chance| label("chance", chance))).collect();
    if labels.is_empty() {
        labels
    } else {
        format!(r#"<toolspecific tool="mpn" version="1">{labels}</toolspecific>"#)
    }
}
