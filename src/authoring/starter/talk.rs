//! A PDF as a talk, to put videos and notes into.

use std::path::Path;
use std::sync::Arc;

use super::route::value_naming;
use crate::language::scenario::talk_settings;
use crate::media::pdf::Document;

pub struct Talk {
    /// The lines after the title.
    pub text: String,
    pub pages: usize,
}

/// Of the PDF at `path`, for a scenario in `home`. Both have their links resolved.
pub fn talk(path: &Path, home: &Path) -> Result<Talk, String> {
    let document = Arc::new(Document::open(path).map_err(|error| match &error.hint {
        Some(hint) => format!("{error}; {hint}"),
        None => error.to_string(),
    })?);
    let (deck, pages) = (value_naming(path, home)?, document.slide_pages);
    let mut steps = format!("  - pdf: {deck}\n\n# To add notes and videos, take the pages in parts:\n");
    steps += &format!("#  - {{pdf: {deck}, pages: 1, notes: Thank the hosts}}\n");
    let middle = pages.div_ceil(2);
    if middle > 1 {
        steps += &format!("#  - {{pdf: {deck}, pages: 2-{middle}}}\n");
    }
    steps += "#  - {video: demo.mp4, notes: Let it run}\n";
    if pages > 1 {
        steps += &format!("#  - {{pdf: {deck}, pages: {}-}}\n", middle + 1);
    }
    let advice =
        "# The stage has the shape of the pages. Remove its line if a wide video is to fill a wide screen.";
    Ok(Talk { text: format!("{}{advice}\n\nplay:\n{steps}", talk_settings(&document)), pages })
}
