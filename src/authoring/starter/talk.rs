//! A PDF, a presentation or a Markdown deck as a talk, to put videos and notes into.

use std::path::Path;
use std::sync::Arc;

use super::route::value_naming;
use crate::language::deck::{self, LARGEST_DECK};
use crate::language::scenario::{deck_settings, presentation_steps, talk_settings};
use crate::language::world::World;
use crate::media::MediaError;
use crate::media::office::{PAGES, Presentation};
use crate::media::pdf::Document;
use crate::show::Disk;

pub struct Talk {
    /// The title that the file gives itself.
    pub title: Option<String>,
    /// The lines after the title.
    pub text: String,
    pub pages: usize,
}

/// Of the PDF at `path`, for a scenario in `home`. Both have their links resolved.
pub fn talk(path: &Path, home: &Path) -> Result<Talk, String> {
    let document = Arc::new(Document::open(path).map_err(with_its_hint)?);
    let pages = document.slide_pages;
    let steps = steps("pdf", &value_naming(path, home)?, pages);
    let advice =
        "# The stage has the shape of the pages. Remove its line if a wide video is to fill a wide screen.";
    Ok(Talk { title: None, text: format!("{}{advice}\n\n{steps}", talk_settings(&document)), pages })
}

/// Like [`talk`], for a Markdown deck.
pub fn markdown_talk(path: &Path, home: &Path) -> Result<Talk, String> {
    let text = Disk::default().text(path).map_err(|error| error.to_string())?.text;
    if text.len() > LARGEST_DECK || text.contains('\0') {
        return Err(format!("it is no text of up to {} MB", LARGEST_DECK >> 20));
    }
    let deck = deck::read(&text).map_err(|refusal| refusal.message)?;
    let pages = Some(deck.slides.len()).filter(|&count| count > 0).ok_or("it has no slide to show")?;
    let text =
        format!("{}\n{}", deck_settings(&text, &deck), steps("deck", &value_naming(path, home)?, pages));
    Ok(Talk { title: deck.title, text, pages })
}

/// The lines after the title, for a PowerPoint or Impress file. The caller is to copy its files into the folder `media`.
pub fn presentation_talk(path: &Path, media: &str) -> Result<(String, Presentation), String> {
    let presentation = Presentation::open(path).map_err(with_its_hint)?;
    let pages = Arc::new(Document::open(&presentation.files[PAGES]).map_err(with_its_hint)?);
    Ok((talk_settings(&pages) + &presentation_steps(&presentation.deck, media), presentation))
}

fn with_its_hint(error: MediaError) -> String {
    error.hint.as_ref().map_or_else(|| error.to_string(), |hint| format!("{error}; {hint}"))
}

/// One step of this kind for the whole file, and in comments the same in parts.
fn steps(kind: &str, file: &str, pages: usize) -> String {
    let mut steps =
        format!("play:\n  - {kind}: {file}\n\n# To add notes and videos, take the pages in parts:\n");
    steps += &format!("#  - {{{kind}: {file}, pages: 1, notes: Thank the hosts}}\n");
    let middle = pages.div_ceil(2);
    if middle > 1 {
        steps += &format!("#  - {{{kind}: {file}, pages: 2-{middle}}}\n");
    }
    steps += "#  - {video: demo.mp4, notes: Let it run}\n";
    if pages > 1 {
        steps += &format!("#  - {{{kind}: {file}, pages: {}-}}\n", middle + 1);
    }
    steps
}
