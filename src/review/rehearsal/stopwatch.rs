//! Times the waits of one rehearsal, however the speaker moves among them.

use std::collections::HashMap;
use std::ops::Range;

use indexmap::IndexMap;

use super::log::{Entry, Run};
use super::names::{answer_name, wait_names};
use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::{Cause, Engine, Wait, WaitId};
use crate::show::{Playthrough, Renumbering};

/// A wait, and how many playings of it came before in the lap. Going back to it gives the same again.
type Occasion = (WaitId, usize);

#[derive(Default)]
pub struct Stopwatch {
    /// They stand in the order of their first visits.
    tallies: IndexMap<Occasion, Tally>,
    /// The beginning and the number of each wait's latest playing. After a seek they are counted afresh.
    latest: Option<HashMap<WaitId, (Time, usize)>>,
    /// Some waits came too thick and fast to be timed.
    pub has_missed_some: bool,
}

#[derive(Default)]
struct Tally {
    /// The sum of all visits.
    length: Time,
    outcome: WaitEnd,
}

#[derive(Clone, Copy, Default)]
enum WaitEnd {
    /// The wait is still open, or a seek left it.
    #[default]
    Unfinished,
    Ended {
        branch: usize,
    },
    Cut,
}

impl Stopwatch {
    /// Counts a span of time that was really played.
    pub fn add(&mut self, engine: &Engine, played: Range<Time>) {
        for wait in self.waits_in(engine, played.clone()) {
            let occasion = self.occasion(engine, &wait, played.start);
            let tally = self.tallies.entry(occasion).or_default();
            tally.length += wait.end.min(played.end) - wait.begin.max(played.start);
            match wait.ending {
                _ if wait.end > played.end => {}
                Some(ending) if ending.by == Cause::Plan => {}
                Some(ending) => tally.outcome = WaitEnd::Ended { branch: ending.branch },
                None => tally.outcome = WaitEnd::Cut,
            }
        }
    }

    pub fn restart_the_open_waits(&mut self, engine: &Engine, now: Time) {
        for wait in self.waits_in(engine, now..now) {
            let occasion = self.occasion(engine, &wait, now);
            self.tallies.entry(occasion).or_default().length = Time::ZERO;
        }
    }

    pub fn note_a_seek(&mut self) {
        self.latest = None;
    }

    pub fn note_an_edit(&mut self, renumbering: &Renumbering) {
        let tallies = std::mem::take(&mut self.tallies).into_iter();
        let renumbered = |((id, number), tally)| Some(((renumbering.of(id)?, number), tally));
        self.tallies = tallies.filter_map(renumbered).collect();
        self.latest = None;
    }

    /// Ends the run at `now`. It leaves out the waits that a group cut, and those that never got their answer.
    pub fn take_run(&mut self, lap: &Playthrough, now: Time) -> Run {
        let open = self.waits_in(lap.engine(), now..now);
        let open: Vec<Occasion> = open.iter().map(|wait| self.occasion(lap.engine(), wait, now)).collect();
        let script = &lap.show().script;
        let names = wait_names(script);
        self.latest = None;
        let entries = self.tallies.drain(..).filter_map(|(occasion, tally)| {
            let (id, _) = occasion;
            let answers = script.answers(id.step);
            let was_left = !open.contains(&occasion) && tally.length > Time::millis(1);
            let answer = match tally.outcome {
                // Of a question that also has `until`, only the askings count.
                _ if id.is_question() == answers.is_empty() => return None,
                WaitEnd::Ended { branch } if id.is_question() => {
                    Some(answer_name(answers.get(branch)?, branch))
                }
                WaitEnd::Ended { .. } => None,
                WaitEnd::Unfinished if !id.is_question() && was_left => None,
                WaitEnd::Unfinished | WaitEnd::Cut => return None,
            };
            let seconds = tally.length.frames(1000) as f64 / 1000.0;
            Some(Entry { step: names.get(&id.step)?.clone(), seconds, answer })
        });
        Run { waits: entries.collect() }
    }

    fn waits_in(&mut self, engine: &Engine, span: Range<Time>) -> Vec<Wait> {
        let mut waits =
            engine.waits(span.start..=span.end, effort::ALL_WAITS).or_else(|| self.has_missed_some = true);
        waits.sort_by_key(|wait| (wait.begin, wait.id.step));
        waits
    }

    /// Waits must come in their order, from those that are open at `now` on.
    fn occasion(&mut self, engine: &Engine, wait: &Wait, now: Time) -> Occasion {
        let mut latest = self.latest.take().unwrap_or_else(|| {
            let mut latest = HashMap::new();
            for earlier in self.waits_in(engine, Time::ZERO..now) {
                number(&mut latest, &earlier);
            }
            latest
        });
        let occasion = (wait.id, number(&mut latest, wait));
        self.latest = Some(latest);
        occasion
    }
}

fn number(latest: &mut HashMap<WaitId, (Time, usize)>, wait: &Wait) -> usize {
    let (begin, number) = latest.entry(wait.id).or_insert((wait.begin, 0));
    if wait.begin > *begin {
        *begin = wait.begin;
        *number += 1;
    }
    *number
}
