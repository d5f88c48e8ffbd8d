//! The messages that a show sends, in the order in which they go out.

use std::io::{self, Write};

use anstyle::Style;
use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use crate::base::effort;
use crate::base::message::{Edge, Message};
use crate::base::terminal::{printable, shortened};
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::net::StepId;
use crate::show::Playthrough;
use crate::show::sends::{self, Sending};

const MOST: usize = 1_000_000;
/// A longer message pushes its step to the right, and moves no other line.
const WIDEST_COLUMN: usize = 48;

#[derive(Serialize)]
pub struct TimedMessage<'a> {
    #[serde(serialize_with = "in_seconds")]
    time: Time,
    what: Edge,
    id: Option<String>,
    #[serde(flatten)]
    message: &'a Message,
    #[serde(skip)]
    step: StepId,
}

fn in_seconds<S: Serializer>(time: &Time, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(time.as_json_secs())
}

/// Past a million there is no list.
pub fn of(plan: &Playthrough) -> Option<Vec<TimedMessage<'_>>> {
    let script = &plan.show().script;
    let timed = |Sending { at: time, step, edge: what }| {
        let messages = script.steps[step].messages_at(what).iter();
        messages.map(move |message| TimedMessage { time, what, id: script.full_id(step), message, step })
    };
    let sendings = sends::within(plan, Time::ZERO..Time::NEVER, effort::TIMELINE).whole()?;
    Some(Vec::from_iter(sendings.into_iter().flat_map(timed).take(MOST + 1))).filter(|all| all.len() <= MOST)
}

pub fn write(out: &mut impl Write, script: &Script, messages: &[TimedMessage]) -> io::Result<()> {
    let texts = Vec::from_iter(messages.iter().map(|timed| printable(&timed.message.to_string())));
    let Some(width) = texts.iter().map(|text| text.width().clamp("sends".len(), WIDEST_COLUMN)).max() else {
        return Ok(());
    };
    let time_width = messages.iter().map(|timed| timed.time.to_string().len()).fold("time".len(), usize::max);
    let bold = Style::new().bold();
    writeln!(out, "\n{bold}{:>time_width$}  {:width$}  at the{bold:#}", "time", "sends")?;
    for (TimedMessage { time, what, step, .. }, text) in messages.iter().zip(texts) {
        let edge = if *what == Edge::Start { "start" } else { "end" };
        let (padding, label) =
            (" ".repeat(width.saturating_sub(text.width())), shortened(&script.label(*step), 32));
        writeln!(out, "{time:>time_width$}  {text}{padding}  {edge} of {label}")?;
    }
    Ok(())
}
