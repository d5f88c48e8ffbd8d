//! How the playhead of a leader is read, and that of a follower is set.

use std::sync::Arc;
use std::time::Instant;

use super::Playhead;
use crate::base::time::Time;
use crate::model::engine::Deed;
use crate::player::core::course::{LapRecord, Whereabouts};
use crate::player::core::transport::Transport;
use crate::show::Renumbering;

/// A press that is older than this when a follower hears of it leads to no late cues.
const LATEST_CUE: Time = Time::seconds(1);

impl Playhead {
    pub fn whereabouts(&self) -> Whereabouts {
        let Playhead { laps, earlier_laps, position, lead, cut_at, .. } = *self;
        Whereabouts { laps, earlier_laps, position, lead, cut_at, motion: self.motion() }
    }

    /// How long before `instant` the clock stood where it does. A held clock has no such time.
    pub fn age_at(&self, instant: Instant) -> Option<Time> {
        self.as_of.map(|as_of| Time::between(as_of, instant))
    }

    /// Takes the leader's log for this lap, with the clock running on. `lead` is the time of its last press.
    pub fn take_deeds(&mut self, deeds: &[Deed], lead: Time) {
        let Some((lap, from)) = self.lap.with_deeds(deeds) else { return };
        self.log.look_again(&self.lap, from.max(self.now() - LATEST_CUE));
        self.lap = lap;
        self.lead = lead;
        self.snapshot.take();
        self.changes.has_pressed = true;
    }

    /// Goes to where the leader is, with the clock held. After a mere pause or change of speed, no step is cued again.
    pub fn go_to(&mut self, record: &LapRecord, to: Whereabouts, has_sought: bool) {
        let is_the_same_show = Arc::ptr_eq(record.show(), self.show());
        if is_the_same_show && to.laps == self.laps && !has_sought {
            self.take_deeds(&record.deeds, to.lead);
            self.position = to.position.min(self.lap.end());
            self.snapshot.take();
        } else {
            self.log.log_until(&self.lap, self.now());
            if to.laps != self.laps {
                self.finish_the_run();
                self.changes.has_begun_a_lap |= !has_sought;
            } else if !is_the_same_show {
                if Arc::ptr_eq(&self.show().script.settings, &record.show().script.settings) {
                    self.log.note_a_switch(self.lap.show(), record.show());
                }
                self.log.note_an_edit(&Renumbering::between(&self.show().script, &record.show().script));
            }
            self.lap = record.lap();
            self.land(to.position);
        }
        (self.laps, self.earlier_laps, self.lead, self.cut_at) =
            (to.laps, to.earlier_laps, to.lead, to.cut_at);
        self.transport = Transport::NORMAL;
        self.transport.set(to.motion);
        self.changes.has_sought |= has_sought;
        self.interrupt();
    }

    /// Moves on by as much as the leader's clock has since it was where `go_to` led.
    pub fn catch_up(&mut self, moved: Time, gives_cues: bool) {
        self.position = (self.position + moved).max(Time::ZERO);
        if !gives_cues {
            self.log.note_a_jump(self.position);
        }
        self.pass_the_end();
    }
}
