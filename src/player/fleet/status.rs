//! What a sign tells of itself.

use std::time::Instant;

use serde::Serialize;
use serde_json::{Map, Value};

use crate::base::terminal::shortened;
use crate::base::time::Time;
use crate::player::core::Core;

const FAULT_COLUMNS: usize = 300;

/// A change of any of this is told at once.
#[derive(Default, PartialEq, Serialize)]
struct Standing {
    show: String,
    entry: Option<String>,
    scene: usize,
    settings: Map<String, Value>,
}

#[derive(Serialize)]
struct Message<'a> {
    online: bool,
    #[serde(flatten)]
    standing: &'a Standing,
    faults: u64,
    dropped: u64,
    uptime: u64,
    last_fault: Option<&'a str>,
}

pub struct Status {
    standing: Standing,
    /// Finding the scene takes a while in a long show, so it is not done again before this time of the lap.
    pub holds_until: Time,
    faults: u64,
    last_fault: Option<String>,
    pub dropped_frames: u64,
    began: Instant,
}

impl Status {
    pub fn starting_at(began: Instant) -> Status {
        let (standing, holds_until) = (Standing::default(), Time::ZERO);
        Status { standing, holds_until, faults: 0, last_fault: None, dropped_frames: 0, began }
    }

    pub fn note_a_fault(&mut self, file: Option<&str>, message: &str) {
        let message = message.lines().next().unwrap_or_default();
        let file =
            file.filter(|file| !message.contains(file)).map(|file| format!("{file}: ")).unwrap_or_default();
        self.faults += 1;
        self.last_fault = Some(shortened(&(file + message), FAULT_COLUMNS));
    }

    /// Tells whether there is a change to tell of.
    pub fn follow(&mut self, core: &Core) -> bool {
        let playhead = core.playhead();
        if playhead.now() < self.holds_until && playhead.motion().rate() >= 0.0 {
            return false;
        }
        self.holds_until = playhead.snapshot().next_change;
        let standing = Standing {
            show: playhead.show().title(),
            entry: playhead.show().script.entry_id().map(str::to_owned),
            scene: core.scene(),
            settings: core
                .values()
                .iter()
                .map(|one| (one.name.to_string(), Value::from(&*one.value)))
                .collect(),
        };
        std::mem::replace(&mut self.standing, standing) != self.standing
    }

    pub fn message(&self, online: bool) -> Vec<u8> {
        let Status { ref standing, faults, dropped_frames: dropped, .. } = *self;
        let (uptime, last_fault) = (self.began.elapsed().as_secs(), self.last_fault.as_deref());
        let message = Message { online, standing, faults, dropped, uptime, last_fault };
        serde_json::to_vec(&message).expect("a status holds only text and numbers")
    }
}
