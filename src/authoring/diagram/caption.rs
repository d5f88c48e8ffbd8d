//! The words on a place or a transition.

use crate::base::terminal::shortened;
use crate::base::time::Time;
use crate::language::scenario::{Answer, Body, Script};
use crate::model::engine::Target;
use crate::model::net::{Limit, Medium, NetId, PlaceId, Repeat, Strategy, Transition};
use crate::show::Show;

#[derive(Clone)]
pub struct Caption {
    pub name: String,
    /// A step's kind; `start` or `end`; or `link` for a place that the author did not write.
    pub kind: &'static str,
    /// The place's kind and what times it: "video 4s · forever · async".
    pub detail: String,
    pub asynchronous: bool,
}

impl Caption {
    pub fn of(show: &Show, net: NetId, id: PlaceId) -> Caption {
        let place = &show.program.nets[net].net.places[id];
        let (name, asynchronous) = (show.place_name(net, id), place.asynchronous);
        let bare = |kind| Caption { name: name.clone(), kind, detail: String::new(), asynchronous };
        let kind = match place.medium {
            Medium::Start => return bare("start"),
            Medium::End => return bare("end"),
            Medium::Link(_) | Medium::Crossfade(_) => return bare("link"),
            _ => show.script.steps[place.step].body.kind(),
        };
        let parts = [
            Some(place.medium.pass().map_or(kind.to_owned(), |pass| format!("{kind} {}", rounded(pass)))),
            (place.delay > Time::ZERO).then(|| format!("delay {}", place.delay)),
            match place.repeat {
                Repeat::ONCE => None,
                Repeat::Count(count) => Some(format!("×{count}")),
                Repeat::Forever => Some("forever".to_owned()),
            },
            place.limit.as_ref().map(|limit| match limit {
                Limit::For(length) => format!("for {length}"),
                Limit::Until(waiting) => format!("until {}", waiting.until.name()),
            }),
            match place.exits.len() {
                0 => None,
                1 => Some("exit".to_owned()),
                count => Some(format!("{count} exits")),
            },
            show.script.steps[place.step].idle.filter(|_| place.idles).map(|after| format!("idle {after}")),
            place.sends.then(|| "send".to_owned()),
            asynchronous.then(|| "async".to_owned()),
        ];
        let detail = parts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        Caption { name, kind, detail, asynchronous }
    }
}

fn rounded(length: Time) -> Time {
    if length < Time::seconds(1) { length } else { Time::ratio(length.frames(10), 10) }
}

/// How a transition fires, unless it simply waits for all.
pub fn strategy(transition: &Transition) -> Option<String> {
    let word = match transition.strategy {
        Strategy::All => return None,
        Strategy::First => "first",
        Strategy::Master(_) => "master",
    };
    let grace = transition.grace;
    Some(if grace > Time::ZERO { format!("{word} +{grace}") } else { word.to_owned() })
}

/// The nets that a place holds, each with the lines of a heading if it is part of a question.
pub fn inner_nets(show: &Show, net: NetId, id: PlaceId) -> Vec<(NetId, Vec<String>)> {
    let place = &show.program.nets[net].net.places[id];
    let (Medium::Choice(choice), Body::Choose(question)) =
        (&place.medium, &show.script.steps[place.step].body)
    else {
        return place.medium.nets().into_iter().map(|inner| (inner, Vec::new())).collect();
    };
    let asking = choice.show.map(|inner| (inner, vec!["while it asks".to_owned()]));
    let heading = |answer: &Answer| {
        let jumps = show.script.exits_of(answer.play).filter_map(|exit| jump(&show.script, exit));
        std::iter::once(option(answer)).chain(jumps).collect()
    };
    let options = choice.branches.iter().zip(&question.answers);
    asking.into_iter().chain(options.map(|(branch, answer)| (branch.net, heading(answer)))).collect()
}

fn option(answer: &Answer) -> String {
    let without_a_key = if answer.is_offered { "on a click" } else { "only from an exit" };
    let kind = if answer.button.key_to_type().is_some() { "key" } else { "signal" };
    let parts = [
        Some(answer.button.key.as_ref().map_or(without_a_key.to_owned(), |key| format!("on {kind} {key}"))),
        answer.button.label.as_deref().map(str::to_owned),
        answer.again.then(|| "then asks again".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// Where an exit leads, if it has `to`.
fn jump(script: &Script, exit: Target) -> Option<String> {
    let (button, to) = (script.button(exit)?, script.option_played_by(exit)?);
    let name = button.label.as_deref().or(button.key.as_deref()).unwrap_or("an exit");
    Some(format!("{name} leads to {}", script.label(to.play)))
}

/// Cuts a step's name to this many columns. A number at its end stays, since "deck.pdf, page 12" differs from its
/// neighbours by nothing else.
pub fn short_name(name: &str, columns: usize) -> String {
    let is_a_count =
        |tail: &str| tail.len() < columns - 4 && tail.ends_with(|last: char| last.is_ascii_digit());
    match name.rsplit_once(", ") {
        Some((head, tail)) if is_a_count(tail) => {
            format!("{}, {}", shortened(head, columns - tail.len() - 2), shortened(tail, columns))
        }
        _ => shortened(name, columns),
    }
}
