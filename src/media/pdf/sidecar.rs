//! The `.pdfpc` file beside a PDF, as JSON or in its older form of `[sections]`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::NotesAt;
use crate::base::encoding;
use crate::media::error::{MediaError, Result};
use crate::media::file;

/// Pages and slides count from 0 here.
#[derive(Default)]
pub(super) struct Sidecar {
    entries: Vec<PdfpcPage>,
    pub slide_notes: HashMap<usize, String>,
    pub notes_at: Option<NotesAt>,
}

/// What the file says of one page of the PDF.
#[derive(Clone, Default)]
pub(super) struct Marks {
    /// The page goes on with the slide before.
    pub is_overlay: bool,
    pub is_hidden: bool,
    pub notes: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Json {
    #[serde(default)]
    pages: Vec<PdfpcPage>,
    beamer_note_position: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct PdfpcPage {
    idx: Option<usize>,
    /// Only a text is one of the PDF's labels. Typst's packages write a number of their own here.
    label: Value,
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
        let notes_at = json.beamer_note_position.as_deref().and_then(NotesAt::named);
        Ok(Sidecar { entries: json.pages, notes_at, slide_notes: HashMap::new() })
    }

    /// The marks of each page of a PDF that has these labels.
    ///
    /// A deck is edited after its notes are written, so, as in pdfpc, an entry belongs to the page with its label
    /// and overlay. Its `idx` counts only where there is no such page.
    pub fn marks(&self, labels: &[String]) -> Vec<Marks> {
        let mut slides: HashMap<&str, Vec<Range<usize>>> = HashMap::new();
        let mut start = 0;
        for run in labels.chunk_by(|one, next| one == next) {
            slides.entry(&run[0]).or_default().push(start..start + run.len());
            start += run.len();
        }
        slides.remove("");
        // Typst's packages label slides where the PDF labels pages, and then force the overlays together.
        let counts_otherwise = |pair: &[PdfpcPage]| {
            let labelled = pair[1].label.as_str().and_then(|label| slides.get(label));
            pair[1].forced_overlay
                && pair[0].label == pair[1].label
                && labelled.is_some_and(|runs| runs.iter().all(|pages| pages.len() == 1))
        };
        if self.entries.windows(2).any(counts_otherwise) {
            slides.clear();
        }
        let mut marks = vec![Marks::default(); labels.len()];
        for (position, entry) in self.entries.iter().enumerate() {
            let index = entry.idx.unwrap_or(position);
            let labelled = entry.label.as_str().and_then(|label| slides.get(label));
            // Labels start again in an appendix, so several slides may have this one.
            let found = labelled.into_iter().flatten().filter_map(|pages| pages.clone().nth(entry.overlay));
            let index = found.min_by_key(|page| page.abs_diff(index)).unwrap_or(index);
            let Some(page) = marks.get_mut(index) else { continue };
            page.is_overlay |= entry.forced_overlay || (entry.overlay > 0 && labelled.is_none());
            page.is_hidden |= entry.hidden;
            page.notes.extend(entry.note.clone().filter(|note| !note.trim().is_empty()));
        }
        marks
    }

    /// Under `[notes]`, `### N` starts those of the slide N, where overlays count once.
    fn from_sections(text: &str) -> Sidecar {
        const SECTIONS: &str = "file skip notes notes_position duration start_time end_time last_minutes \
            end_user_slide last_saved_slide font_size";
        let from_zero = |number: &str| number.trim().parse::<usize>().ok()?.checked_sub(1);
        let mut sidecar = Sidecar::default();
        let (mut section, mut slide) = ("", None);
        for line in text.lines() {
            let heading = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            match (heading, section) {
                // A note may have a line in brackets of its own.
                (Some(name), _) if section != "notes" || SECTIONS.split(' ').any(|known| known == name) => {
                    section = name
                }
                (_, "skip") => {
                    let overlay =
                        |page| PdfpcPage { idx: Some(page), forced_overlay: true, ..PdfpcPage::default() };
                    sidecar.entries.extend(line.split(',').filter_map(from_zero).map(overlay));
                }
                (_, "notes_position") => sidecar.notes_at = NotesAt::named(line).or(sidecar.notes_at),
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
