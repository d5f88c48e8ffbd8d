//! One line from a client to a command and its reply, with mpv's own errors.

use serde_json::{Value, json};

use super::commands::in_order;
use super::properties::{self, as_text, number};
use super::{Client, Observation, cues};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::player::core::keymap::ALT_LEFT;
use crate::player::core::{Command, Core, KeyPress, Stroke};

const INVALID: &str = "invalid parameter";
const FAILED: &str = "error running command";
const EVENTS: &[&str] = &["seek", "playback-restart", "end-file", "shutdown"];
/// A client that enables `all` may be older than these, so it has to name them.
pub(super) const EVENTS_ON_REQUEST: &[&str] = &[cues::CUE, cues::SEND];
/// Frames are stepped through one by one, and nothing else happens meanwhile.
const MOST_FRAMES: f64 = 10_000.0;
const MOST_OBSERVATIONS: usize = 1000;

/// These prefixes choose how mpv shows a command on its screen, and mean nothing here.
const PREFIXES: &[&str] =
    &["no-osd", "osd-auto", "osd-bar", "osd-msg", "osd-msg-bar", "raw", "expand-properties", "async", "sync"];

/// The reply's `data`, if it has that field, or its `error`.
type Reply = Result<Option<Value>, &'static str>;

pub struct Answer {
    /// A plain command, as in mpv's input.conf, gets no reply.
    pub reply: Option<Value>,
    pub is_obeyed: bool,
}

pub(super) fn serve(core: &mut Core, client: &mut Client, line: &[u8]) {
    let Answer { reply, .. } = answer(core, line, |core, words| call_of_a_client(core, client, words));
    reply.iter().for_each(|reply| client.send(reply));
}

/// For a request that comes with no connection, and so can observe nothing.
pub fn answer_a_passerby(core: &mut Core, line: &[u8]) -> Answer {
    answer(core, line, call)
}

fn answer(core: &mut Core, line: &[u8], call: impl FnOnce(&mut Core, &[Value]) -> Reply) -> Answer {
    let line = line.trim_ascii();
    if !line.starts_with(b"{") {
        let text = String::from_utf8_lossy(line);
        let words: Vec<Value> = text.split_whitespace().map(|word| word.trim_matches('"').into()).collect();
        return Answer { reply: None, is_obeyed: command(core, &words).is_ok() };
    }
    let request: Value = serde_json::from_slice(line).unwrap_or_default();
    let reply = match &request["command"] {
        Value::Array(words) => call(core, words),
        Value::Object(named) => in_order(named).ok_or(INVALID).and_then(|words| command(core, &words)),
        _ => Err(INVALID),
    };
    let mut message = json!({});
    if let Ok(Some(data)) = &reply {
        message["data"] = data.clone();
    }
    message["request_id"] = request.get("request_id").cloned().unwrap_or(0.into());
    let error = reply.err();
    message["error"] = error.unwrap_or("success").into();
    Answer { reply: Some(message), is_obeyed: error.is_none() }
}

/// The calls that concern the connection, and else any other.
fn call_of_a_client(core: &mut Core, client: &mut Client, words: &[Value]) -> Reply {
    let (name, arguments) = words.split_first().ok_or(INVALID)?;
    match (name.as_str().ok_or(INVALID)?, arguments) {
        (name @ ("observe_property" | "observe_property_string"), [id, Value::String(property)]) => {
            if client.observations.len() == MOST_OBSERVATIONS {
                return Err("event queue full");
            }
            let (id, as_text) = (id.as_i64().ok_or(INVALID)?, name.ends_with("string"));
            client.observations.push(Observation { id, property: property.clone(), as_text, sent: None });
        }
        ("unobserve_property", [id]) => {
            let id = id.as_i64().ok_or(INVALID)?;
            client.observations.retain(|observation| observation.id != id);
        }
        (name @ ("enable_event" | "disable_event"), [Value::String(event)]) => {
            let is_among_all = |ours: &&str| name == "disable_event" || EVENTS.contains(ours);
            let is_named = |ours: &&str| event == ours || (event == "all" && is_among_all(ours));
            let named = || EVENTS.iter().chain(EVENTS_ON_REQUEST).copied().filter(is_named);
            client.disabled_events.retain(|disabled| named().all(|ours| ours != *disabled));
            client.disabled_events.extend(named().filter(|_| name == "disable_event"));
        }
        ("request_log_messages", [Value::String(_)]) => {}
        ("client_name", []) => return Ok(Some(format!("ipc_{}", client.id).into())),
        _ => return call(core, words),
    }
    Ok(None)
}

/// The calls of the protocol itself, and else a command.
fn call(core: &mut Core, words: &[Value]) -> Reply {
    let (name, arguments) = words.split_first().ok_or(INVALID)?;
    match (name.as_str().ok_or(INVALID)?, arguments) {
        ("get_property", [Value::String(property)]) => properties::get(core, property).map(Some),
        ("get_property_string", [Value::String(property)]) => {
            Ok(Some(properties::get(core, property).map_or(Value::Null, |value| as_text(&value))))
        }
        ("set_property" | "set_property_string", [Value::String(property), value]) => {
            properties::set(core, property, value).map(|()| None)
        }
        // The version of mpv's client interface that these replies follow.
        ("get_version", []) => Ok(Some((2 << 16).into())),
        _ => command(core, words),
    }
}

fn command(core: &mut Core, words: &[Value]) -> Reply {
    let prefixes =
        words.iter().take_while(|word| word.as_str().is_some_and(|word| PREFIXES.contains(&word))).count();
    let (name, arguments) = words[prefixes..].split_first().ok_or(INVALID)?;
    match (&*name.as_str().ok_or(INVALID)?.replace('_', "-"), arguments) {
        ("seek", [target, flags @ ..]) if flags.len() <= 2 => {
            seek(core, number(target).ok_or(INVALID)?, flags)?
        }
        ("frame-step", []) => core.handle_command(Command::Step(1)),
        ("frame-step", [frames, flags @ ..]) => {
            let frames = number(frames).filter(|frames| frames.fract() == 0.0 && frames.abs() <= MOST_FRAMES);
            // The flags choose how mpv gets there, and all end on the same frame.
            let is_known = |flag: &Value| flag == "play" || flag == "seek" || flag == "mute";
            if flags.len() > 1 || !flags.iter().all(is_known) {
                return Err(INVALID);
            }
            core.handle_command(Command::Step(frames.ok_or(INVALID)? as i32))
        }
        ("frame-back-step", []) => core.handle_command(Command::Step(-1)),
        ("keypress", [Value::String(key)]) => core.handle_key(&key_press(key).ok_or(FAILED)?),
        ("signal", [Value::String(name)]) => core.handle_signal(name).map_err(|_| FAILED)?,
        ("next", []) => core.handle_command(Command::Next),
        ("previous", []) => core.handle_command(Command::Previous),
        ("set", [Value::String(property), value]) => {
            properties::set(core, property, value).map_err(|_| FAILED)?
        }
        ("cycle" | "add", [Value::String(property)]) => change(core, property, 1.0)?,
        ("cycle", [Value::String(property), way]) if way == "up" => change(core, property, 1.0)?,
        ("cycle", [Value::String(property), way]) if way == "down" => change(core, property, -1.0)?,
        ("add", [Value::String(property), amount]) => change(core, property, number(amount).ok_or(INVALID)?)?,
        ("quit", []) => core.handle_command(Command::Quit),
        // A process keeps the low byte of its status.
        ("quit", [code]) => core.handle_command(Command::QuitWith(number(code).unwrap_or(0.0) as i64 as u8)),
        _ => return Err(INVALID),
    }
    Ok(Some(Value::Null))
}

/// A key's name may follow `Ctrl+` and `Shift+`, as in mpv.
fn key_press(chord: &str) -> Option<KeyPress> {
    if chord.eq_ignore_ascii_case(ALT_LEFT) {
        return Some(KeyPress::plain(ALT_LEFT, Stroke::Remote));
    }
    let (mut name, mut has_shift, mut has_control) = (chord, false, false);
    while let Some((modifier, rest)) = name.split_once('+').filter(|_| name != "+") {
        match &*modifier.to_lowercase() {
            "shift" => has_shift = true,
            "ctrl" => has_control = true,
            _ => return None,
        }
        name = rest;
    }
    Some(KeyPress { has_shift, has_control, ..KeyPress::plain(&keyboard::canonical(name)?, Stroke::Remote) })
}

/// Every seek is exact, whatever its flags ask.
fn seek(core: &mut Core, target: f64, flags: &[Value]) -> Result<(), &'static str> {
    let (mut absolute, mut percent) = (false, false);
    for flags in flags {
        for flag in flags.as_str().ok_or(INVALID)?.split('+') {
            match flag {
                "relative" | "absolute" | "relative-percent" | "absolute-percent" => {
                    (absolute, percent) = (flag.starts_with("absolute"), flag.ends_with("percent"));
                }
                "exact" | "keyframes" | "default-precise" => {}
                _ => return Err(INVALID),
            }
        }
    }
    let duration = || core.playhead().plan().end();
    let amount = if percent { duration().scaled(target / 100.0) } else { Time::from_secs(target) };
    core.handle_command(match (absolute, percent || target >= 0.0) {
        (false, _) => Command::SeekBy(amount),
        (true, true) => Command::SeekTo(amount),
        // As in mpv, a negative position counts from the end.
        (true, false) => Command::SeekTo(duration() + amount),
    });
    Ok(())
}

fn change(core: &mut Core, property: &str, amount: f64) -> Result<(), &'static str> {
    let value = match properties::get(core, property).map_err(|_| FAILED)? {
        _ if property.starts_with(properties::SETTING) => {
            properties::value_after(core, &property[properties::SETTING.len()..], amount as isize)
                .ok_or(FAILED)?
        }
        Value::Bool(flag) => json!(!flag),
        Value::String(way) => json!(if way == "forward" { "backward" } else { "forward" }),
        other => {
            let sum = number(&other).ok_or(FAILED)? + amount;
            let speeds = crate::player::SPEEDS;
            json!(if property == "speed" { sum.clamp(*speeds.start(), *speeds.end()) } else { sum.max(0.0) })
        }
    };
    properties::set(core, property, &value).map_err(|_| FAILED)
}
