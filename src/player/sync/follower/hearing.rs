//! Turns a leader's messages back into courses, with this player's own shows in them.

use std::collections::HashMap;
use std::io;
use std::time::Instant;

use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Deed, Response};
use crate::player::core::{Course, LapRecord, Progress};
use crate::player::sync::description::Description;
use crate::player::sync::frames::malformed;
use crate::player::sync::message::{SentCourse, SentLap};
use crate::show::{Lineup, Variants};

/// No leader has been playing for longer, and sums of such times do not overflow.
const LONGEST: Time = Time::seconds(100 * 365 * 24 * 3600);

/// What one connection has told so far.
#[derive(Default)]
pub struct Hearing {
    shows: HashMap<u64, Variants>,
    laps: Vec<LapRecord>,
}

/// Finds the shows that the leader has described, or says why this player cannot play them. Folders and tables are read
/// again for that, in the leader's order and for its date.
pub fn shows_like(leaders: &Description, lineup: &mut Lineup) -> Result<Variants, String> {
    let own = lineup.variants_of(leaders.entry.min(lineup.entries() - 1));
    let Some(difference) = Description::of(&own).difference_from(leaders) else { return Ok(own) };
    let show = &own.all()[0];
    if !show.script.is_read_for_each_lap() {
        return Err(difference);
    }
    let loaded = show.relisted_as(&leaders.shuffle(&show.script.folder), leaders.now());
    let relisted = loaded.lineup.ok_or(difference)?.variants_of(0);
    lineup.renew(&relisted);
    Description::of(&relisted).difference_from(leaders).map_or(Ok(relisted), Err)
}

impl Hearing {
    pub fn add_shows(&mut self, number: u64, variants: Variants) {
        self.shows.insert(number, variants);
    }

    /// The message has been `on_its_way` for so long by `now`.
    pub fn course(&mut self, sent: SentCourse, on_its_way: Time, now: Instant) -> io::Result<Course> {
        self.shows.retain(|number, _| sent.laps.iter().any(|lap| lap.shows == *number));
        let laps = sent.laps.into_iter().take(2).enumerate().map(|(index, lap)| self.record(index, lap));
        self.laps = laps.collect::<Option<_>>().unwrap_or_default();
        let progress = sent.progress.later_by(on_its_way);
        let next_lap = self.laps.get(1).filter(|lap| lap.show().duration() > Time::ZERO).cloned();
        match self.laps.first().cloned() {
            Some(lap) if is_possible(&progress) => {
                Ok(Course { instant: now, progress, lap, next_lap, tickers: sent.tickers })
            }
            _ => Err(malformed("it sent a place that this show does not have")),
        }
    }

    fn record(
        &self,
        index: usize,
        SentLap { shows, combination, kept, added }: SentLap,
    ) -> Option<LapRecord> {
        let variants = self.shows.get(&shows)?.clone();
        let script = &variants.all().get(combination)?.script;
        let known = self.laps.get(index).map_or(&[][..], |lap| &lap.deeds);
        let deeds = [known.get(..kept)?, &added].concat();
        let combination = script.combination;
        could_be_done_in(script, &deeds).then_some(LapRecord { variants, combination, deeds })
    }
}

fn is_possible(progress: &Progress) -> bool {
    let place = &progress.whereabouts;
    let times = [place.earlier_laps, place.position, place.lead];
    let lengths = [progress.age.unwrap_or_default(), progress.shown_in];
    times.iter().all(|time| (Time::ZERO..LONGEST).contains(time))
        && lengths.iter().all(|length| (Time::ZERO - LONGEST..LONGEST).contains(length))
        && crate::player::SPEEDS.contains(&place.motion.speed)
        && place.laps < u64::MAX / 2
}

fn could_be_done_in(script: &Script, deeds: &[Deed]) -> bool {
    let is_known = |response: &Response| {
        script.steps.get(response.wait.step).is_some()
            && response.target().map_or(response.branch == 0, |target| script.button(target).is_some())
    };
    let mut sought_until = Time::ZERO;
    deeds.iter().all(|deed| match deed {
        Deed::Press(at, responses) => {
            (Time::ZERO..LONGEST).contains(at)
                && responses.iter().all(|made| made.at == *at && is_known(made))
        }
        Deed::Seek(span) => {
            std::mem::replace(&mut sought_until, span.end) <= span.start && span.start <= span.end
        }
    })
}
