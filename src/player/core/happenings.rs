//! What the log tells beside starts, answers and faults. It is read from the lap, whoever made the presses.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use crate::base::effort;
use crate::base::settings::NamedValue;
use crate::base::time::Time;
use crate::model::engine::{StepEnd, Target};
use crate::model::net::StepId;
use crate::show::{Playthrough, Score, Scores, Show};

#[derive(Clone)]
pub struct Happening {
    pub show: Arc<Show>,
    pub what: What,
}

#[derive(Clone)]
pub enum What {
    /// A step was played up to its end. None is told for a step that a jump has left.
    Ended(StepEnd),
    /// The exit of this index was pressed. The score is as the step started.
    Exited {
        step: StepId,
        index: usize,
        score: Score,
    },
    Set(NamedValue),
    LapOver {
        had_a_press: bool,
        is_whole: bool,
    },
}

#[derive(Default)]
pub(super) struct Happenings {
    /// A seek back makes the engine forget a press, though somebody was there.
    lap_had_a_press: bool,
    untold: Vec<Happening>,
}

impl Happenings {
    pub fn take(&mut self) -> Vec<Happening> {
        std::mem::take(&mut self.untold)
    }

    /// What happens at the start of `played` belongs to the stretch before.
    pub fn note_what_was_played(&mut self, lap: &Playthrough, played: &Range<Time>) {
        let (engine, times) = (lap.engine(), played.start + Time::TICK..=played.end);
        for response in engine.responses_in(times.clone()) {
            self.lap_had_a_press = true;
            if let Some(Target::Exit { step, index }) = response.target() {
                let score = Scores::until(lap, played.end).at(response.begin);
                self.tell(lap.show(), What::Exited { step, index, score });
            }
        }
        let ended = engine.playings(played.start..=played.end, effort::SCENE, |one| times.contains(&one.end));
        let ended = ended.or_warn("the log does not know what ended some");
        for at in BTreeSet::from_iter(ended.iter().map(|playing| playing.end)) {
            engine.ends_at(at).into_iter().for_each(|end| self.tell(lap.show(), What::Ended(end)));
        }
    }

    pub fn note_a_switch(&mut self, from: &Show, to: &Arc<Show>) {
        let settings = &to.script.settings;
        for value in settings.assignments(to.script.combination) {
            if !settings.holds(value, from.script.combination) {
                self.tell(to, What::Set(settings.named(value)));
            }
        }
    }

    pub fn note_the_last_of(&mut self, lap: &Playthrough, now: Time) {
        let had_a_press = std::mem::take(&mut self.lap_had_a_press);
        self.tell(lap.show(), What::LapOver { had_a_press, is_whole: now >= lap.end() });
    }

    fn tell(&mut self, show: &Arc<Show>, what: What) {
        self.untold.push(Happening { show: show.clone(), what });
    }
}
