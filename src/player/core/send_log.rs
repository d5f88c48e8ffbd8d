//! Follows the playhead among the steps that have `send`: through those that it plays, and into those that it jumps to.

use std::sync::Arc;

use crate::base::effort;
use crate::base::time::Time;
use crate::model::net::StepId;
use crate::show::sends::{self, Sending};
use crate::show::{Playthrough, Show};

pub enum Passage {
    /// A jump has landed in these steps, and so has left all others. Their starts follow.
    Landed(Arc<Show>, Vec<StepId>),
    /// A step started or ended, this long before the time that the playhead had reached.
    Crossed(Arc<Show>, Sending, Time),
}

#[derive(Default)]
pub struct SendLog {
    /// All before this time has been logged, or jumped over.
    logged_before: Time,
    /// The playhead came to that time by playing, and not by a jump.
    is_under_way: bool,
    /// The last instant of this lap that was logged. A jump to it does not play its steps of no length again.
    last_logged: Option<Time>,
    passages: Vec<Passage>,
}

impl SendLog {
    pub fn take(&mut self) -> Vec<Passage> {
        std::mem::take(&mut self.passages)
    }

    pub fn note_a_jump(&mut self, to: Time) {
        (self.logged_before, self.is_under_way) = (to, false);
    }

    /// Logs what comes before `end`. The instant of `end` itself may yet belong to another show, or to no show at all if
    /// one more seek follows.
    pub fn log_before(&mut self, lap: &Playthrough, end: Time) {
        if end <= self.logged_before {
            return;
        }
        let (show, last) = (lap.show(), end - Time::TICK);
        if !std::mem::replace(&mut self.is_under_way, true) {
            self.land(lap, last);
        }
        let span = std::mem::replace(&mut self.logged_before, end)..end;
        self.last_logged = Some(last);
        if span.is_empty() || !show.program.has_sends() {
            return;
        }
        match sends::within(lap, span, effort::SCENE).whole() {
            Some(sendings) => self.cross(show, sendings, last),
            None => {
                effort::ran_out("some of their messages are not sent");
                self.note_a_jump(end);
            }
        }
    }

    /// Ends the lap at `now`, wherever that is. Nothing more is logged until the next jump.
    pub fn leave(&mut self, lap: &Playthrough, now: Time) {
        self.log_before(lap, now + Time::TICK);
        self.passages.push(Passage::Landed(lap.show().clone(), Vec::new()));
        (self.logged_before, self.last_logged) = (Time::NEVER, None);
    }

    /// Logs the one instant that a jump has led to.
    fn land(&mut self, lap: &Playthrough, now: Time) {
        let (show, at) = (lap.show(), self.logged_before);
        let mut senders =
            lap.engine().senders(at..=at, effort::SCENE).or_warn("some of their messages are not sent");
        senders.retain(|(_, span)| !span.is_empty() || self.last_logged != Some(at));
        senders.iter_mut().for_each(|(_, span)| span.start = at);
        let lasting = senders.iter().filter(|(_, span)| !span.is_empty());
        self.passages.push(Passage::Landed(show.clone(), lasting.map(|&(step, _)| step).collect()));
        let mut sendings = sends::in_order(&show.script, senders);
        sendings.retain(|sending| sending.at == at);
        self.cross(show, sendings, now);
        self.logged_before = at + Time::TICK;
    }

    fn cross(&mut self, show: &Arc<Show>, sendings: Vec<Sending>, now: Time) {
        let crossed = |sending: Sending| Passage::Crossed(show.clone(), sending, now - sending.at);
        self.passages.extend(sendings.into_iter().map(crossed));
    }
}
