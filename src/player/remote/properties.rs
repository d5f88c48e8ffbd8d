//! The properties that a client can read, set and observe.

use serde_json::{Value, json};

use super::commands::COMMANDS;
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::model::net::Medium;
use crate::player::core::{Command, Core, Direction, Playhead, SPEEDS};
use crate::show::scenes;

const NAMES: &str = "pause time-pos playback-time time-remaining percent-pos duration speed \
    volume mute chapter chapters play-dir fullscreen eof-reached media-title mpv-version marking \
    property-list command-list scene scenes notes blank";
const NOT_FOUND: &str = "property not found";
const REFUSED: &str = "error accessing property";
/// The name of one of the scenario's settings follows this.
pub const SETTING: &str = "settings/";

pub fn get(core: &Core, name: &str) -> Result<Value, &'static str> {
    let playhead = core.playhead();
    let duration = || playhead.plan().end();
    if let Some(setting) = name.strip_prefix(SETTING) {
        let value = core.values().into_iter().find(|named| *named.name == *setting);
        return Ok(json!(*value.ok_or(NOT_FOUND)?.value));
    }
    Ok(match name {
        "pause" => json!(playhead.motion().is_paused),
        "time-pos" | "playback-time" => json!(playhead.now().as_json_secs()),
        "time-remaining" => json!((duration() - playhead.now()).as_json_secs()),
        "percent-pos" => json!(100.0 * f64::from(playhead.now().share_of(duration()))),
        "duration" => json!(duration().as_json_secs()),
        "speed" => json!(playhead.motion().speed),
        "volume" => json!(core.volume().percent),
        "mute" => json!(core.volume().is_muted),
        "chapter" => json!(core.chapter()),
        "chapters" => json!(playhead.plan().chapters().len()),
        "play-dir" => {
            json!(if playhead.motion().direction == Direction::Backward { "backward" } else { "forward" })
        }
        "fullscreen" => json!(core.view().is_fullscreen),
        "eof-reached" => json!(playhead.is_at_end()),
        "media-title" => json!(playhead.show().title()),
        // Clients ask for it to tell whether a player is there.
        "mpv-version" => json!(concat!("mpn ", env!("CARGO_PKG_VERSION"))),
        "marking" => json!(marking(playhead)),
        "property-list" => {
            let settings = core.values().into_iter().map(|named| format!("{SETTING}{}", named.name));
            NAMES.split(' ').map(str::to_owned).chain(settings).collect()
        }
        "command-list" => COMMANDS.iter().map(|(name, arguments)| described(name, arguments)).collect(),
        "scene" => json!(core.scene()),
        "scenes" => json!(playhead.plan().scenes().len()),
        "notes" => json!(notes(core)),
        "blank" => json!(core.view().is_blank),
        _ => return Err(NOT_FOUND),
    })
}

fn described(command: &str, arguments: &[&str]) -> Value {
    json!({"name": command, "args": arguments.iter().map(|name| json!({"name": name})).collect::<Value>()})
}

fn notes(core: &Core) -> Option<String> {
    let plan = core.playhead().plan();
    scenes::notes(&plan.show().script, plan.scenes().get(core.scene())?.step)
}

/// The names of the author's places that hold a token.
fn marking(playhead: &Playhead) -> Vec<String> {
    let show = playhead.show();
    let medium = |net, place| &show.program.place((net, place)).medium;
    if playhead.is_at_end() {
        let root = show.program.root();
        let places = show.program.nets[root].net.places.keys();
        let ends = places.filter(|&place| matches!(medium(root, place), Medium::End));
        return ends.map(|place| show.place_name(root, place)).collect();
    }
    let tokens = playhead.engine().marking(playhead.now()).tokens.into_iter();
    let authored = tokens
        .filter(|token| !matches!(medium(token.net, token.place), Medium::Link(_) | Medium::Crossfade(_)));
    authored.map(|token| show.place_name(token.net, token.place)).collect()
}

pub fn set(core: &mut Core, name: &str, value: &Value) -> Result<(), &'static str> {
    if let Some(setting) = name.strip_prefix(SETTING) {
        return set_a_setting(core, setting, value);
    }
    let within = |range: std::ops::RangeInclusive<f64>| number(value).filter(|number| range.contains(number));
    let index_in = |range| within(range).filter(|index| index.fract() == 0.0).map(|index| index as usize);
    let command = match name {
        "pause" => flag(value).map(Command::Pause),
        "mute" => flag(value).map(Command::Mute),
        "fullscreen" => flag(value).map(Command::Fullscreen),
        "blank" => flag(value).map(Command::Blank),
        "time-pos" | "playback-time" => {
            number(value).map(|seconds| Command::SeekTo(Time::from_secs(seconds)))
        }
        "percent-pos" => {
            number(value).map(|percent| Command::SeekTo(core.playhead().plan().end().scaled(percent / 100.0)))
        }
        "speed" => within(SPEEDS).map(Command::Speed),
        "volume" => within(0.0..=1000.0).map(Command::Volume),
        "chapter" => index_in(-1.0..=f64::MAX).map(Command::Chapter),
        "scene" => index_in(0.0..=core.playhead().plan().scenes().len() as f64 - 1.0).map(Command::Scene),
        "play-dir" => match value.as_str() {
            Some("forward" | "+") => Some(Command::Direction(Direction::Forward)),
            Some("backward" | "-") => Some(Command::Direction(Direction::Backward)),
            _ => None,
        },
        _ => return Err(if NAMES.split(' ').any(|known| known == name) { REFUSED } else { NOT_FOUND }),
    };
    let has_a_fitting_type = value.is_string()
        || (value.is_number() && !["pause", "mute", "fullscreen", "blank", "play-dir"].contains(&name));
    let error = if has_a_fitting_type { "unsupported format for accessing property" } else { REFUSED };
    core.handle_command(command.ok_or(error)?);
    Ok(())
}

/// A value such as `2` or `true` may come without quotes.
fn set_a_setting(core: &mut Core, name: &str, value: &Value) -> Result<(), &'static str> {
    let (settings, text) =
        (core.variants().settings(), value.as_str().map_or_else(|| value.to_string(), str::to_owned));
    settings.index_of(name).ok_or(NOT_FOUND)?;
    // A command in plain words gets no reply, and a mistyped alarm must not pass in silence.
    let value = settings.find(name, &text).map_err(|(message, hint)| {
        warn(&format!("the remote control: {message}; {hint}"));
        REFUSED
    })?;
    core.handle_values(&[value]);
    Ok(())
}

/// The value that is so many places after a setting's own, going round.
pub fn value_after(core: &Core, name: &str, places: isize) -> Option<Value> {
    let script = &core.playhead().show().script;
    let setting = script.settings.index_of(name)?;
    let (values, own) =
        (&script.settings.0[setting].values, script.settings.value_in(script.combination, setting));
    Some(json!(*values[(own as isize).saturating_add(places).rem_euclid(values.len() as isize) as usize]))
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
        Value::String(_) | Value::Null => value.clone(),
        Value::Bool(flag) => json!(if *flag { "yes" } else { "no" }),
        Value::Number(number) if number.is_f64() => {
            json!(format!("{:.6}", number.as_f64().unwrap_or_default()))
        }
        other => json!(other.to_string()),
    }
}
