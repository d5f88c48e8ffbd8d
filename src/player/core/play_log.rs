//! What has really been played, as opposed to sought past: the cues, the answers and the times of a rehearsal.

use std::cell::LazyCell;
use std::mem::take;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use super::Event;
use super::answer_sheet::AnswerSheet;
use super::happenings::Happenings;
use super::send_log::SendLog;
use crate::base::time::Time;
use crate::base::{effort, keyboard};
use crate::model::engine::{Cause, Input, Playing};
use crate::model::net::StepId;
use crate::review::rehearsal::Stopwatch;
use crate::show::{Playthrough, Renumbering, Score, Scores, Show};

/// A step that has started.
#[derive(Clone)]
pub struct Cue {
    /// By the time that the cue is read, another lap or an edit may have brought another show.
    pub show: Arc<Show>,
    pub playing: Playing,
    /// The score as the step starts.
    pub score: Score,
    pub due: Instant,
}

/// An option that the viewer has taken.
pub struct Answered {
    pub show: Arc<Show>,
    pub question: StepId,
    pub branch: usize,
    /// The score as the question was asked.
    pub score: Score,
}

#[derive(Default)]
pub struct PlayLog {
    /// The steps that start before this time have been cued.
    cued_before: Time,
    /// So have these, though a press that a follower heard of late has moved that time back before them.
    cued_already: Vec<(StepId, Time)>,
    /// The answers and the stopwatch have been brought up to this time.
    logged_until: Time,
    stopwatch: Option<Stopwatch>,
    tells_answers: bool,
    sheet: AnswerSheet,
    pub sends: SendLog,
    happenings: Happenings,
    events: Vec<Event>,
    cues: Vec<Cue>,
}

impl PlayLog {
    pub fn new(stopwatch: Option<Stopwatch>, tells_answers: bool) -> PlayLog {
        PlayLog { stopwatch, tells_answers, ..PlayLog::default() }
    }

    /// An answer comes before the cues that it leads to.
    pub fn take_events(&mut self) -> impl Iterator<Item = Event> + use<> {
        let happenings = self.happenings.take().into_iter().map(Event::Happened);
        take(&mut self.events)
            .into_iter()
            .chain(happenings)
            .chain(take(&mut self.cues).into_iter().map(Event::Cue))
    }

    pub fn owes_cues(&self, now: Time) -> bool {
        self.cued_before <= now
    }

    /// Cues the steps that have started by `now`. `due` tells at which instant a time was reached.
    pub fn cue_until(&mut self, lap: &Playthrough, now: Time, due: impl Fn(Time) -> Instant) {
        if !self.owes_cues(now) {
            return;
        }
        let from = std::mem::replace(&mut self.cued_before, now + Time::TICK);
        let known = take(&mut self.cued_already);
        let is_news = |playing: &Playing| {
            let is_known = playing.start < from || known.contains(&(playing.step, playing.start));
            !is_known && !lap.show().script.awaits_a_film(playing.step)
        };
        let started = lap.engine().playings(from..=now, effort::LAP, is_news);
        let mut started = started.or_else(|| self.events.push(Event::MissedSteps));
        started.sort_by_key(|playing| (playing.start, playing.step));
        let scores = LazyCell::new(|| Scores::until(lap, now));
        for playing in started {
            let (score, due) = (scores.at(playing.start), due(playing.start));
            self.cues.push(Cue { show: lap.show().clone(), playing, score, due });
        }
    }

    /// Logs the time since the last call, or since the last jump, as played.
    pub fn log_until(&mut self, lap: &Playthrough, now: Time) {
        let played = std::mem::replace(&mut self.logged_until, now)..now;
        self.sends.log_before(lap, now);
        self.tell_replayed_signals(lap, &played);
        if self.tells_answers && !played.is_empty() {
            self.tell_answers(lap, &played);
            self.happenings.note_what_was_played(lap, &played);
        }
        if let Some(stopwatch) = self.stopwatch.as_mut().filter(|_| !played.is_empty()) {
            stopwatch.add(lap.engine(), played);
        }
    }

    /// To be called before `lap` is changed from a time on which may have been played already.
    pub fn look_again(&mut self, lap: &Playthrough, from: Time) {
        if from < self.cued_before {
            let span = from..=self.cued_before - Time::TICK;
            let started = lap.engine().playings(span, effort::LAP, |playing| playing.start >= from);
            let started = started.or_else(|| self.events.push(Event::MissedSteps));
            self.cued_already.extend(started.iter().map(|playing| (playing.step, playing.start)));
            self.cued_before = from;
        }
        self.logged_until = self.logged_until.min(from);
    }

    pub fn note_a_jump(&mut self, to: Time) {
        (self.cued_before, self.logged_until) = (to, to);
        self.sends.note_a_jump(to);
        self.cued_already.clear();
        self.stopwatch.iter_mut().for_each(Stopwatch::note_a_seek);
    }

    pub fn note_an_edit(&mut self, renumbering: &Renumbering) {
        self.cues.clear();
        self.sheet.note_an_edit(renumbering);
        self.stopwatch.iter_mut().for_each(|stopwatch| stopwatch.note_an_edit(renumbering));
    }

    pub fn note_a_switch(&mut self, from: &Show, to: &Arc<Show>) {
        self.happenings.note_a_switch(from, to);
    }

    pub fn restart_the_open_waits(&mut self, lap: &Playthrough, now: Time) {
        self.log_until(lap, now);
        self.stopwatch.iter_mut().for_each(|stopwatch| stopwatch.restart_the_open_waits(lap.engine(), now));
    }

    pub fn finish_the_run(&mut self, lap: &Playthrough, now: Time) {
        self.log_until(lap, now);
        self.sends.leave(lap, now);
        self.happenings.note_the_last_of(lap, now);
        self.events.extend(self.sheet.hand_in(lap, now).map(Event::LapMarked));
        if let Some(stopwatch) = &mut self.stopwatch {
            self.events.push(Event::Rehearsed(stopwatch.take_run(lap, now)));
            self.events.extend(stopwatch.has_missed_some.then_some(Event::MissedSteps));
        }
    }

    fn tell_replayed_signals(&mut self, lap: &Playthrough, played: &Range<Time>) {
        for input in lap.engine().replayed_in(played.start + Time::TICK..=played.end) {
            if let Input::Key(name) = input
                && keyboard::is_a_signal(name)
            {
                self.events.push(Event::Signal(name.clone()));
            }
        }
    }

    fn tell_answers(&mut self, lap: &Playthrough, played: &Range<Time>) {
        let waits = lap.engine().waits(played.start..=played.end, effort::LAP);
        let mut waits = waits.or_warn("the log leaves out some answers");
        waits.retain(|wait| wait.id.is_question() && wait.end <= played.end);
        waits.sort_by_key(|wait| wait.end);
        let has_an_answer =
            waits.iter().any(|wait| wait.ending.is_some_and(|ending| ending.by == Cause::Press));
        let scores = LazyCell::new(|| Scores::until(lap, played.end));
        for wait in waits {
            if let Some(ending) = wait.ending.filter(|ending| ending.by == Cause::Press) {
                let (show, question, score) = (lap.show().clone(), wait.id.step, scores.at(wait.begin));
                self.events.push(Event::Answered(Answered { show, question, branch: ending.branch, score }));
            }
        }
        if has_an_answer {
            self.sheet.fill_in(lap, played.end);
            self.events.push(Event::LapMarked(self.sheet.so_far(lap)));
        }
    }
}
