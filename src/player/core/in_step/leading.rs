//! The part of the player whose clock and log the others follow.

use std::time::{Duration, Instant};

use crate::base::time::Time;
use crate::model::engine::Input;
use crate::player::core::course::{Breaks, Course, LapRecord, Notice, Progress, Request};
use crate::player::core::playhead::Changes;
use crate::player::core::{Command, Core, Event};
use crate::show::{Playthrough, Variants};

/// The course is given out this often even if nothing has changed, so that rounding never adds up.
const REFRESH: Duration = Duration::from_secs(1);
/// A follower that is slower than this shows presses late, and does not hold up the others.
const LONGEST_DELAY: Time = Time::millis(100);
const MOST_MIXED_AHEAD: Time = Time::millis(500);

#[derive(Default)]
pub struct Leading {
    /// What the slowest follower needs.
    notice: Notice,
    breaks: Breaks,
    /// When the course was last given out, unless it has changed since.
    told_at: Option<Instant>,
}

impl Core {
    /// Takes what each of the followers needs.
    pub fn handle_notices(&mut self, notices: impl Iterator<Item = Notice>) {
        let Some(leading) = &mut self.leading else { return };
        leading.notice = notices.fold(Notice::default(), |most, notice| Notice {
            delay: most.delay.max(notice.delay.min(LONGEST_DELAY)),
            mixed_ahead: most.mixed_ahead.max(notice.mixed_ahead.min(MOST_MIXED_AHEAD)),
        });
    }

    /// A request was made in the show that the follower had, which may since have given way to another.
    pub fn handle_request(&mut self, request: Request) {
        let script = &self.playhead.show().script;
        let input = match request {
            Request::Command(Command::Page(step)) if script.steps.get(step).is_none() => return,
            Request::Command(command) if command.is_the_leaders() => return self.handle_command(command),
            Request::Values(values) if values.iter().all(|&value| script.settings.has(value)) => {
                return self.handle_values(&values);
            }
            Request::Command(_) | Request::Values(_) => return,
            Request::Somebody => return self.note_somebody(),
            Request::Signal(name) => return self.handle_signal(&name).unwrap_or_default(),
            Request::Key(name) => Input::Key(name.into()),
            Request::Pick(target) => Input::Pick(target),
        };
        if self.press(&input) {
            self.end_a_talks_pause();
        }
    }

    /// The earliest time, on the scale of `Playhead::elapsed`, at which a press still reaches the sound of every player whole.
    pub(in crate::player::core) fn unmixed(&self) -> Option<Time> {
        let (own, rate) = (self.sound.unmixed(), self.playhead.motion().rate());
        let Some(Leading { notice, .. }) = self.leading.as_ref().filter(|_| rate > 0.0) else { return own };
        let theirs = self.playhead.elapsed() + (notice.mixed_ahead + notice.delay).scaled(rate);
        own.max(Some(theirs))
    }

    /// Has a change shown only when the followers have heard of it.
    pub(in crate::player::core) fn await_the_followers(&mut self) {
        if let Some(leading) = &mut self.leading {
            leading.told_at = None;
            let delay = leading.notice.delay.to_duration();
            self.hold_back(delay);
        }
    }

    /// To be called after a change that the playhead does not count among its own.
    pub(in crate::player::core) fn note_a_new_course(&mut self) {
        self.leading.iter_mut().for_each(|leading| leading.told_at = None);
    }

    pub(super) fn resume_with_the_followers(&mut self, instant: Instant) {
        let Some(leading) = &mut self.leading else { return };
        leading.breaks.all += 1;
        leading.told_at = None;
        self.sound.start_after(&mut self.playhead, instant + leading.notice.delay.to_duration());
    }

    /// Gives the course out if these changes, or others, have altered it.
    pub(in crate::player::core) fn lead(&mut self, changes: &Changes) {
        if changes.is_disturbed {
            self.await_the_followers();
        }
        let Some(leading) = &mut self.leading else { return };
        leading.breaks.seeks += u64::from(changes.has_sought);
        leading.breaks.all += u64::from(changes.is_disturbed);
        let is_told = leading.told_at.is_some_and(|told_at| self.instant < told_at + REFRESH);
        if is_told && !changes.has_pressed && !changes.has_begun_a_lap {
            return;
        }
        leading.told_at = Some(self.instant);
        let progress = Progress {
            whereabouts: self.playhead.whereabouts(),
            age: self.playhead.age_at(self.instant),
            shown_in: self.held_back_until.map_or(Time::ZERO, |until| Time::between(self.instant, until)),
            is_blank: self.view.is_blank,
            breaks: leading.breaks,
        };
        let lap = record(self.playhead.lap(), self.variants());
        let next_lap = self.playhead.next_lap().map(|lap| record(lap, self.next_variants()));
        let tickers = self.tickers.head_starts(&self.playhead.show().script);
        let course = Course { instant: self.instant, progress, lap, next_lap, tickers };
        self.urgent.push_back(Event::Course(Box::new(course)));
    }
}

fn record(lap: &Playthrough, variants: &Variants) -> LapRecord {
    let (combination, deeds) = (lap.show().script.combination, lap.engine().deeds_until(Time::NEVER));
    LapRecord { variants: variants.clone(), combination, deeds }
}
