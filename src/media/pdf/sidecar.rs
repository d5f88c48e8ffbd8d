//! The `.pdfpc` file beside a PDF, as JSON or in its older form of `[sections]`.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use serde::Deserialize;

use super::NotesAt;
use crate::base::encoding;
use crate::media::error::{MediaError, Result};
use crate::media::file;

/// Pages and slides count from 0 here.
#[derive(Default)]
pub(super) struct Sidecar {
    /// The pages that go on with the slide before.
    pub overlays: HashSet<usize>,
    pub hidden: HashSet<usize>,
    pub page_notes: HashMap<usize, String>,
    pub slide_notes: HashMap<usize, String>,
    pub notes_at: Option<NotesAt>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Json {
    #[serde(default)]
    pages: Vec<JsonPage>,
    beamer_note_position: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct JsonPage {
    idx: Option<usize>,
    overlay: usize,
    forced_overlay: bool,
    hidden: bool,
    note: Option<String>,
}

impl Sidecar {
    /// A file that is not there, or is empty, says nothing.
    pub fn read(path: &Path) -> Result<Sidecar> {
        if !path.metadata().is_ok_and(|metadata| metadata.len() > 0) {
            return Ok(Sidecar::default());
        }
        let text = encoding::decode(&file::read(path, 16)?).text;
        match text.trim_start().chars().next() {
            Some('{') => Sidecar::from_json(&text),
            Some('[' | '#') | None => Ok(Sidecar::from_sections(&text)),
            Some(_) => Err(MediaError::bad("it is neither JSON nor a list of `[sections]`")),
        }
    }

    fn from_json(text: &str) -> Result<Sidecar> {
        let json: Json = serde_json::from_str(text).map_err(|error| MediaError::bad(error.to_string()))?;
        let notes_at = json.beamer_note_position.as_deref().and_then(side);
        let mut sidecar = Sidecar { notes_at, ..Sidecar::default() };
        for (position, page) in json.pages.into_iter().enumerate() {
            let index = page.idx.unwrap_or(position);
            if page.forced_overlay || page.overlay > 0 {
                sidecar.overlays.insert(index);
            }
            if page.hidden {
                sidecar.hidden.insert(index);
            }
            if let Some(note) = page.note.filter(|note| !note.trim().is_empty()) {
                sidecar.page_notes.insert(index, note);
            }
        }
        Ok(sidecar)
    }

    /// Under `[notes]`, `### N` starts those of the slide N, where overlays count once.
    fn from_sections(text: &str) -> Sidecar {
        const SECTIONS: [&str; 11] = [
            "file",
            "skip",
            "notes",
            "notes_position",
            "duration",
            "start_time",
            "end_time",
            "last_minutes",
            "end_user_slide",
            "last_saved_slide",
            "font_size",
        ];
        let from_zero = |number: &str| number.trim().parse::<usize>().ok()?.checked_sub(1);
        let mut sidecar = Sidecar::default();
        let (mut section, mut slide) = ("", None);
        for line in text.lines() {
            let heading = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            match (heading, section) {
                // A note may have a line in brackets of its own.
                (Some(name), _) if section != "notes" || SECTIONS.contains(&name) => section = name,
                (_, "skip") => sidecar.overlays.extend(line.split(',').filter_map(from_zero)),
                (_, "notes_position") => sidecar.notes_at = side(line.trim()).or(sidecar.notes_at),
                (_, "notes") => match (line.strip_prefix("###").and_then(from_zero), slide) {
                    (Some(number), _) => slide = Some(number),
                    (None, Some(slide)) => sidecar.slide_notes.entry(slide).or_default().extend([line, "\n"]),
                    (None, None) => {}
                },
                _ => {}
            }
        }
        sidecar.slide_notes.retain(|_, notes| !notes.trim().is_empty());
        sidecar
    }
}

fn side(word: &str) -> Option<NotesAt> {
    word.eq_ignore_ascii_case("left").then_some(NotesAt::Left)
}
