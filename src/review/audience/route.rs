//! One way through a show, and the span of it that is to be reviewed.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::presses;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Playing, Wait};
use crate::model::net::StepId;
use crate::show::{Playthrough, Show};

/// Repeats inside repeats double a step's playings at each depth, even in an outline. Of a group's, the first will do.
const MOST_PLAYINGS_OF_A_STEP: usize = 4;

pub(super) struct Route {
    pub lap: Playthrough,
    pub span: Range<Time>,
    /// The playings that touch the span, in order of start. Of a repeat, only the first pass and the last are here.
    pub playings: Vec<Playing>,
    /// When the press comes that makes this a detour. The plan has none.
    pub turn: Option<Time>,
}

impl Route {
    /// `span` is given all the lap's playings.
    pub fn new(lap: Playthrough, turn: Option<Time>, span: impl FnOnce(&[Playing]) -> Range<Time>) -> Route {
        let mut playings =
            lap.engine().outline(effort::OUTLINE).or_warn("the later ones are not checked for the audience");
        let span = span(&playings);
        playings.retain(|playing| playing.start < span.end && playing.shown_until > span.start);
        playings.sort_by_key(|playing| (playing.start, playing.step));
        let mut counts: HashMap<StepId, usize> = HashMap::new();
        playings.retain(|playing| {
            let count = counts.entry(playing.step).or_default();
            *count += 1;
            *count <= if playing.is_single { MOST_PLAYINGS_OF_A_STEP } else { 1 }
        });
        Route { lap, span, playings, turn }
    }

    pub fn show(&self) -> &Arc<Show> {
        self.lap.show()
    }

    pub fn script(&self) -> &Script {
        &self.show().script
    }

    /// Whether the span is a whole lap, after which the same comes again.
    pub fn wraps(&self) -> bool {
        self.turn.is_none() && self.script().looping.is_some()
    }

    /// The first playing of each wait that opens in the span.
    pub fn waits(&self) -> Vec<Wait> {
        let (mut waits, mut met) = (Vec::new(), HashSet::new());
        for playing in self.playings.iter().filter(|playing| playing.start >= self.span.start) {
            if self.script().steps[playing.step].waiting().is_some() && met.insert(playing.step) {
                let open = self.lap.engine().snapshot(playing.start).waits;
                waits.extend(open.into_iter().filter(|wait| wait.id.step == playing.step));
            }
        }
        waits
    }

    /// The exits of each playing of an option that starts in the span.
    pub fn exits_of_options(&self) -> Vec<Wait> {
        let has_them =
            |step: StepId| self.script().steps[step].has_exits() && self.script().option_of(step).is_some();
        let options =
            self.playings.iter().filter(|playing| playing.start >= self.span.start && has_them(playing.step));
        let exits_of = |option: &Playing| {
            self.lap
                .engine()
                .snapshot(option.start)
                .exits
                .into_iter()
                .find(|exits| exits.id.step == option.step)
        };
        options.filter_map(exits_of).collect()
    }

    /// The same lap, if the viewer walked away at `time`.
    pub fn left_at(&self, time: Time) -> Playthrough {
        let mut lap = self.lap.clone();
        lap.seek(Time::NEVER, time);
        lap
    }

    /// A time as a message gives it, with the entry of the schedule and the presses that lead there.
    pub fn when(&self, time: Time) -> String {
        let mut words = format!("at {time}");
        if let Some(entry) = self.script().entry_name() {
            words += &format!(" of {entry}");
        }
        if let Some(turn) = self.turn {
            let staying = if turn > time { "if the viewer stays, as " } else { "" };
            words += &format!(" ({staying}{})", presses::in_words(&self.lap, time.max(turn)));
        }
        words
    }
}
