//! The events `cue` and `send`, which only a client that names them gets.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::base::effort;
use crate::base::message::Edge;
use crate::base::time::Time;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::player::core::{Cue, Playhead, Sent};
use crate::show::Show;

pub const CUE: &str = "cue";
pub const SEND: &str = "send";

/// Finds the starts and ends of single steps by what plays from one tick to the next, so a seek has them too.
#[derive(Default)]
pub struct CueWatch {
    open: Vec<Appearance>,
    /// What has started since the last look, and may be over already.
    cued: Vec<Cue>,
}

struct Appearance {
    show: Arc<Show>,
    lap: u64,
    step: StepId,
    start: Time,
}

impl CueWatch {
    pub fn hear(&mut self, cue: &Cue) {
        self.cued.push(cue.clone());
    }

    pub fn changes(&mut self, playhead: &Playhead) -> Vec<Value> {
        let (show, now) = (playhead.show(), playhead.now());
        let appearance = |show: &Arc<Show>, &Playing { step, start, .. }: &Playing| Appearance {
            show: show.clone(),
            lap: playhead.laps(),
            step,
            start,
        };
        let lasts = |playing: &Playing| playing.end > now && !show.script.awaits_a_film(playing.step);
        let playing = playhead.engine().playings(now..=now, effort::SCENE, lasts);
        let playing = playing.or_warn("the remote control is not told of them all");
        let present = Vec::from_iter(playing.iter().map(|playing| appearance(show, playing)));
        let earlier = std::mem::take(&mut self.open);
        let cued = self.cued.drain(..).map(|cue| appearance(&cue.show, &cue.playing));
        let brief = cued.filter(|one| !present.contains(one) && !earlier.contains(one));

        let mut events =
            Vec::from_iter(earlier.iter().filter(|one| !present.contains(one)).map(Appearance::end));
        events.extend(brief.flat_map(|one| [one.event(Edge::Start), one.end()]));
        events.extend(present.iter().filter(|one| !earlier.contains(one)).map(|one| one.event(Edge::Start)));
        self.open = present;
        events
    }

    pub fn last_ends(&self) -> impl Iterator<Item = Value> {
        self.open.iter().map(Appearance::end)
    }
}

impl PartialEq for Appearance {
    fn eq(&self, other: &Appearance) -> bool {
        let place = |one: &Appearance| (Arc::as_ptr(&one.show), one.lap, one.step, one.start);
        place(self) == place(other)
    }
}

impl Appearance {
    fn end(&self) -> Value {
        self.event(Edge::End)
    }

    fn event(&self, edge: Edge) -> Value {
        let script = &self.show.script;
        let file = script.file_of(self.step).map(|file| self.show.name_from_scenario(file));
        json!({"event": CUE, "what": edge, "id": script.written_id(self.step), "file": file})
    }
}

pub fn send_event(Sent { show, step, edge, message, .. }: &Sent) -> Value {
    let id = show.script.full_id(*step);
    json!({"event": SEND, "what": edge, "id": id, "address": message.address, "arguments": message.arguments})
}
