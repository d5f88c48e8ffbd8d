//! The log of `--log`: a line of JSON for each start and end, for what the viewer does, and for each lap and fault.

mod file;
mod line;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use self::file::LogFile;
use self::line::{Detail, LogLine, word_for};
use super::core::{Answered, Core, Event, Happening, What, name_of_option};
use super::cue_watch::{Appearance, CueWatch};
use super::party::{News, Party};
use super::wall_clock::WallClock;
use crate::base::message::Edge;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::model::engine::{EndedBy, StepEnd};
use crate::model::net::StepId;
use crate::show::Show;

pub struct Journal {
    file: LogFile,
    clock: WallClock,
    cues: CueWatch,
    /// For each step and its start, what has ended it since the core was last observed.
    ends: HashMap<(StepId, Time), EndedBy>,
    /// The laps that have ended since then.
    laps: Vec<LapEnd>,
}

struct LapEnd {
    show: Arc<Show>,
    by: EndedBy,
    had_a_press: bool,
}

impl Journal {
    pub fn open(path: PathBuf, clock: WallClock) -> Journal {
        Journal {
            file: LogFile::open(path),
            clock,
            cues: CueWatch::default(),
            ends: HashMap::new(),
            laps: Vec::new(),
        }
    }

    fn answer(&self, Answered { show, question, branch, score }: &Answered) {
        let answer = name_of_option(&show.script, *question, *branch);
        self.write(LogLine::about("answer", show, *question, *score).with(Detail::Answer { answer }));
    }

    fn note(&mut self, Happening { show, what }: &Happening) {
        match *what {
            What::Ended(StepEnd { step, start, by }) => _ = self.ends.insert((step, start), by),
            What::Exited { step, index, score } => {
                let button = &show.script.steps[step].exits[index].button;
                let name = button.label.as_ref().or(button.key.as_ref());
                let exit = name.map_or(format!("exit {}", index + 1), |name| name.to_string());
                self.write(LogLine::about("exit", show, step, score).with(Detail::Exit { exit }));
            }
            What::Set(ref named) => {
                let (setting, value) = (&named.name, &named.value);
                self.write(LogLine::in_show("set", show).with(Detail::Set { setting, value }));
            }
            What::LapOver { had_a_press, is_whole } => {
                let by = if is_whole { EndedBy::End } else { EndedBy::Cut };
                self.laps.push(LapEnd { show: show.clone(), by, had_a_press });
            }
        }
    }

    /// A lap's line stands after the last of the ends.
    fn tell(&mut self, changes: &[(Edge, Appearance)], present: &Arc<Show>) {
        let last_end = changes.iter().rposition(|(edge, _)| *edge == Edge::End);
        let (earlier, starts) = changes.split_at(last_end.map_or(0, |index| index + 1));
        earlier.iter().for_each(|change| self.tell_of_a_step(change, present));
        for lap in self.laps.iter().filter(|lap| !lap.show.script.is_an_empty_stage()) {
            let detail = Detail::Lap { by: word_for(lap.by), pressed: lap.had_a_press };
            self.write(LogLine::in_show("lap", &lap.show).with(detail));
        }
        starts.iter().for_each(|change| self.tell_of_a_step(change, present));
        (self.ends, self.laps) = Default::default();
    }

    fn tell_of_a_step(&self, (edge, one): &(Edge, Appearance), present: &Arc<Show>) {
        let line = |event| LogLine::about(event, &one.show, one.playing.step, one.score);
        match edge {
            // This stands for a picture that is not there, or for an empty folder.
            _ if matches!(one.show.script.steps[one.playing.step].body, Body::Image(None)) => {}
            Edge::Start => self.write(line("start")),
            Edge::End => {
                self.write(line("end").with(Detail::End { by: word_for(self.reason_for(one, present)) }))
            }
        }
    }

    /// A step that was not played to its end was left by a seek, or cut by an edit, a setting, another entry or quitting.
    fn reason_for(&self, Appearance { show, playing, .. }: &Appearance, present: &Arc<Show>) -> EndedBy {
        let is_cut = self.laps.first().map_or(!Arc::ptr_eq(show, present), |lap| lap.by == EndedBy::Cut);
        match self.ends.get(&(playing.step, playing.start)) {
            Some(&by) => by,
            None if playing.start == playing.end => EndedBy::End,
            None if is_cut => EndedBy::Cut,
            None => EndedBy::Seek,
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
            News::Event(Event::Cue(cue)) => self.cues.hear(cue),
            News::Event(Event::Answered(answered)) => self.answer(answered),
            News::Event(Event::Happened(happening)) => self.note(happening),
            News::Event(Event::Signal(signal)) => {
                self.write(LogLine { event: "signal", ..LogLine::default() }.with(Detail::Signal { signal }))
            }
            News::Event(_) | News::FramesDropped(_) | News::Edited(_) => {}
            News::Fault { id, file, message } => {
                let line =
                    LogLine { event: "fault", id: id.clone(), file: file.clone(), ..LogLine::default() };
                self.write(line.with(Detail::Fault { message }));
            }
            News::ClockSet(clock) => self.clock.clone_from(clock),
        }
    }

    fn observe(&mut self, core: &Core) {
        let changes = self.cues.changes(core.playhead());
        self.tell(&changes, core.playhead().show());
    }

    fn close(mut self: Box<Self>, core: &Core) {
        let ends = self.cues.last_ends();
        self.tell(&ends, core.playhead().show());
        self.file.close();
    }
}
