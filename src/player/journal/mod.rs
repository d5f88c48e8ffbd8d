//! The log of `--log`: a line of JSON for each start, end, answer and fault.

mod file;

use std::cell::LazyCell;
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use self::file::LogFile;
use super::core::{Answered, Core, Cue, Event, name_of_option};
use super::party::{News, Party};
use super::wall_clock::WallClock;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::show::{Score, Scores, Show};

pub struct Journal {
    file: LogFile,
    clock: WallClock,
    /// What has started and not yet ended.
    open: Vec<Started>,
    /// The cues since the core was last observed.
    cues: Vec<Cue>,
}

struct Started {
    show: Arc<Show>,
    lap: u64,
    step: StepId,
    start: Time,
    /// The score as it started.
    score: Score,
}

#[derive(Default, Serialize)]
struct LogLine<'a> {
    time: String,
    event: &'a str,
    id: Option<String>,
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
}

impl PartialEq for Started {
    fn eq(&self, other: &Started) -> bool {
        Arc::ptr_eq(&self.show, &other.show)
            && (self.lap, self.step, self.start) == (other.lap, other.step, other.start)
    }
}

impl<'a> LogLine<'a> {
    fn about(event: &'a str, show: &'a Show, step: StepId, score: Score) -> LogLine<'a> {
        let script = &show.script;
        let file = script.file_of(step).map(|file| show.name_from_scenario(file));
        let id = script.written_id(step);
        let label = (id.is_none() && file.is_none()).then(|| score.label(script, step));
        let page = script.page_number(step);
        LogLine { event, id, file, page, label, entry: script.entry_id(), ..LogLine::default() }
    }
}

impl Journal {
    pub fn open(path: PathBuf, clock: WallClock) -> Journal {
        Journal { file: LogFile::open(path), clock, open: Vec::new(), cues: Vec::new() }
    }

    fn answer(&self, Answered { show, question, branch, score }: &Answered) {
        let answer = name_of_option(&show.script, *question, *branch);
        self.write(LogLine { answer: Some(answer), ..LogLine::about("answer", show, *question, *score) });
    }

    fn tell(&self, event: &str, Started { show, step, score, .. }: &Started) {
        // This stands for a picture that is not there, or for an empty folder.
        if !matches!(show.script.steps[*step].body, Body::Image(None)) {
            self.write(LogLine::about(event, show, *step, *score));
        }
    }

    fn write(&self, line: LogLine) {
        let line = serde_json::to_string(&LogLine { time: self.clock.reading(), ..line });
        self.file.write(line.expect("a line holds only text") + "\n");
    }
}

impl Party for Journal {
    fn hear(&mut self, news: &News) {
        match news {
            News::Event(Event::Cue(cue)) => self.cues.push(cue.clone()),
            News::Event(Event::Answered(answered)) => self.answer(answered),
            News::Event(_) | News::Edited(_) => {}
            News::Fault { id, file, message } => {
                let (id, file, message) = (id.clone(), file.clone(), Some(*message));
                self.write(LogLine { event: "fault", id, file, message, ..LogLine::default() });
            }
            News::ClockSet(clock) => self.clock.clone_from(clock),
        }
    }

    /// Compares what plays now with what played before, so that a seek, an edit or another entry ends and starts
    /// steps too. The cues tell of those that came and went in between.
    fn observe(&mut self, core: &Core) {
        let (playhead, cues) = (core.playhead(), std::mem::take(&mut self.cues));
        let (now, lap) = (playhead.now(), playhead.laps());
        let started = |show: &Arc<Show>, playing: &Playing, score: Score| Started {
            show: show.clone(),
            lap,
            step: playing.step,
            start: playing.start,
            score,
        };
        let is_told =
            |playing: &Playing| playing.end > now && !playhead.show().script.awaits_a_film(playing.step);
        let playing = playhead.engine().playings(now..=now, effort::SCENE, is_told);
        let mut playing = playing.or_warn("the log leaves out some that are playing");
        playing.sort_by_key(|playing| (playing.start, playing.step));
        let mut playing =
            Vec::from_iter(playing.iter().map(|playing| started(playhead.show(), playing, Score::default())));
        let scores = LazyCell::new(|| Scores::until(playhead.lap(), now));
        for step in &mut playing {
            let known = self.open.iter().find(|open| *open == step);
            step.score = known.map_or_else(|| scores.at(step.start), |open| open.score);
        }
        self.open.iter().filter(|open| !playing.contains(open)).for_each(|over| self.tell("end", over));
        for cued in cues.iter().map(|cue| started(&cue.show, &cue.playing, cue.score)) {
            if !playing.contains(&cued) && !self.open.contains(&cued) {
                self.tell("start", &cued);
                self.tell("end", &cued);
            }
        }
        playing.iter().filter(|playing| !self.open.contains(playing)).for_each(|new| self.tell("start", new));
        self.open = playing;
    }

    fn close(self: Box<Self>, _: &Core) {
        self.open.iter().for_each(|open| self.tell("end", open));
        self.file.close();
    }
}
