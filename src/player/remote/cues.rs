//! The events `cue` and `send`, which only a client that names them gets.

use serde_json::{Value, json};

use crate::base::message::Edge;
use crate::player::core::Sent;
use crate::player::cue_watch::Appearance;

pub const CUE: &str = "cue";
pub const SEND: &str = "send";

pub fn cue_event((edge, Appearance { show, playing, .. }): &(Edge, Appearance)) -> Value {
    let file = show.script.file_of(playing.step).map(|file| show.name_from_scenario(file));
    json!({"event": CUE, "what": edge, "id": show.script.written_id(playing.step), "file": file})
}

pub fn send_event(Sent { show, step, edge, message, .. }: &Sent) -> Value {
    let id = show.script.full_id(*step);
    json!({"event": SEND, "what": edge, "id": id, "address": message.address, "arguments": message.arguments})
}
