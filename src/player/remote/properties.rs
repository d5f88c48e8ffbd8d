//! The properties that a client can read, set and observe.

use serde_json::{Value, json};

use super::protocol::COMMANDS;
use crate::base::time::Time;
use crate::model::net::Medium;
use crate::player::SPEEDS;
use crate::player::command::Command;
use crate::player::session::Session;

const NAMES: &[&str] = &[
    "pause",
    "time-pos",
    "playback-time",
    "time-remaining",
    "percent-pos",
    "duration",
    "speed",
    "volume",
    "mute",
    "chapter",
    "chapters",
    "play-dir",
    "fullscreen",
    "eof-reached",
    "media-title",
    "mpv-version",
    "marking",
    "property-list",
    "command-list",
];
const NOT_FOUND: &str = "property not found";

pub fn get(session: &mut Session, name: &str) -> Result<Value, &'static str> {
    let transport = &mut session.transport;
    Ok(match name {
        "pause" => json!(transport.is_paused()),
        "time-pos" | "playback-time" => json!(transport.now().as_json_secs()),
        "time-remaining" => json!((transport.plan().end() - transport.now()).as_json_secs()),
        "percent-pos" => json!(100.0 * f64::from(transport.now().share_of(transport.plan().end()))),
        "duration" => json!(transport.plan().end().as_json_secs()),
        "speed" => json!(transport.speed()),
        "volume" => json!(session.volume),
        "mute" => json!(session.muted),
        "chapter" => json!(transport.scenes(&mut transport.plan()).1),
        "chapters" => json!(transport.scenes(&mut transport.plan()).0.len()),
        "play-dir" => json!(if transport.is_backward() { "backward" } else { "forward" }),
        "fullscreen" => json!(session.view.fullscreen),
        "eof-reached" => json!(transport.is_at_end()),
        "media-title" => json!(transport.show.title()),
        // Clients ask for it to tell whether a player is there.
        "mpv-version" => json!(concat!("mpn ", env!("CARGO_PKG_VERSION"))),
        "marking" => json!(marking(session)),
        "property-list" => json!(NAMES),
        "command-list" => COMMANDS
            .iter()
            .map(|(name, arguments)| json!({"name": name, "args": arguments.iter().map(|name| json!({"name": name})).collect::<Value>()}))
            .collect(),
        _ => return Err(NOT_FOUND),
    })
}

/// The names of the author's places that hold a token.
fn marking(session: &mut Session) -> Vec<String> {
    let transport = &mut session.transport;
    let is_at_end = transport.is_at_end();
    let (show, root) = (&transport.show, transport.show.program.root());
    if is_at_end {
        let places = show.program.nets[root].net.places.iter();
        return (0..)
            .zip(places)
            .filter(|(_, place)| matches!(place.medium, Medium::End))
            .map(|(id, _)| show.place_name(root, id))
            .collect();
    }
    let tokens = transport.engine.tokens(transport.now()).into_iter();
    let authored = tokens.filter(|token| {
        !matches!(
            show.program.nets[token.net].net.places[token.place].medium,
            Medium::Link(_) | Medium::Crossfade(_)
        )
    });
    authored.map(|token| show.place_name(token.net, token.place)).collect()
}

pub fn set(session: &mut Session, name: &str, value: &Value) -> Result<(), &'static str> {
    const REFUSED: &str = "error accessing property";
    let within = |range: std::ops::RangeInclusive<f64>| number(value).filter(|number| range.contains(number));
    let command = match name {
        "pause" => flag(value).map(Command::Pause),
        "mute" => flag(value).map(Command::Mute),
        "fullscreen" if flag(value) == Some(session.view.fullscreen) => return Ok(()),
        "fullscreen" => flag(value).map(|_| Command::ToggleFullscreen),
        "time-pos" | "playback-time" => {
            number(value).map(|seconds| Command::SeekTo(Time::from_secs(seconds)))
        }
        "percent-pos" => number(value)
            .map(|percent| Command::SeekTo(session.transport.plan().end().scaled(percent / 100.0))),
        "speed" => within(SPEEDS).map(Command::Speed),
        "volume" => within(0.0..=1000.0).map(Command::Volume),
        "chapter" => within(-1.0..=f64::MAX)
            .filter(|index| index.fract() == 0.0)
            .map(|index| Command::Scene(index as usize)),
        "play-dir" => match value.as_str() {
            Some("forward" | "+") => Some(Command::Backward(false)),
            Some("backward" | "-") => Some(Command::Backward(true)),
            _ => None,
        },
        _ => return Err(if NAMES.contains(&name) { REFUSED } else { NOT_FOUND }),
    };
    let has_a_fitting_type = value.is_string()
        || (value.is_number() && !["pause", "mute", "fullscreen", "play-dir"].contains(&name));
    session.execute(command.ok_or(if has_a_fitting_type {
        "unsupported format for accessing property"
    } else {
        REFUSED
    })?);
    Ok(())
}

fn flag(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| ["no", "yes"].iter().position(|word| value == word).map(|index| index == 1))
}

/// A number, or text that is a number or a time such as `1:30`.
pub fn number(value: &Value) -> Option<f64> {
    let written =
        |text: &str| text.trim().parse().ok().or_else(|| Some(text.parse::<Time>().ok()?.as_secs()));
    value.as_f64().or_else(|| written(value.as_str()?)).filter(|number| number.is_finite())
}

pub fn as_text(value: &Value) -> Value {
    match value {
        Value::String(_) => value.clone(),
        Value::Bool(flag) => json!(if *flag { "yes" } else { "no" }),
        Value::Number(number) if number.is_f64() => {
            json!(format!("{:.6}", number.as_f64().unwrap_or_default()))
        }
        other => json!(other.to_string()),
    }
}
