//! One line of the log.

use serde::Serialize;

use crate::model::engine::EndedBy;
use crate::model::net::StepId;
use crate::show::{Score, Show};

#[derive(Default, Serialize)]
pub struct LogLine<'a> {
    pub time: String,
    pub event: &'a str,
    pub id: Option<String>,
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<&'a str>,
    #[serde(flatten)]
    pub detail: Option<Detail<'a>>,
}

/// The fields that only one kind of event has.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Detail<'a> {
    End { by: &'a str },
    Answer { answer: String },
    Exit { exit: String },
    Signal { signal: &'a str },
    Set { setting: &'a str, value: &'a str },
    Lap { by: &'a str, pressed: bool },
    Fault { message: &'a str },
}

impl<'a> LogLine<'a> {
    pub fn in_show(event: &'a str, show: &'a Show) -> LogLine<'a> {
        LogLine { event, entry: show.script.entry_id(), ..LogLine::default() }
    }

    pub fn about(event: &'a str, show: &'a Show, step: StepId, score: Score) -> LogLine<'a> {
        let script = &show.script;
        let file = script.file_of(step).map(|file| show.name_from_scenario(file));
        let id = script.written_id(step);
        let label = (id.is_none() && file.is_none()).then(|| score.label(script, step));
        let part = script.parts(step).filter(|parts| parts.narration == Some(step)).map(|_| "narration");
        LogLine { id, file, page: script.page_number(step), label, part, ..LogLine::in_show(event, show) }
    }

    pub fn with(self, detail: Detail<'a>) -> LogLine<'a> {
        LogLine { detail: Some(detail), ..self }
    }
}

pub fn word_for(by: EndedBy) -> &'static str {
    match by {
        EndedBy::End => "end",
        EndedBy::Cut => "cut",
        EndedBy::Timeout => "timeout",
        EndedBy::Seek => "seek",
        EndedBy::Idle => "idle",
        EndedBy::Press => "press",
        EndedBy::Exit => "exit",
    }
}
