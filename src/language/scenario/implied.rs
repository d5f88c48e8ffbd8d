//! The scenario that a PDF or a folder stands for, when it is given in place of one.

use std::path::Path;
use std::sync::Arc;

use super::Reader;
use crate::base::output::extension;
use crate::base::stage::Stage;
use crate::language::quoting::yaml_text;
use crate::media::pdf::{self, Document};

/// The lines that give a talk from a PDF its controls, and a stage of the PDF's shape.
pub fn talk_settings(document: &Arc<Document>) -> String {
    let [_, stage_height] = Stage::default().size;
    // Video encoders want even sides.
    let half_width = (f64::from(stage_height) * document.best_shape() / 2.0).round() as u32;
    let stage_width = (2 * half_width).clamp(2, Stage::LONGEST_SIDE);
    format!("controls: talk\nstage: {{size: [{stage_width}, {stage_height}]}}\n")
}

/// Whether the file is meant as slides. Those that cannot be read are refused later, in their own words.
pub fn is_deck(path: &Path) -> bool {
    pdf::is_pdf(path) || crate::media::is_slide_show(path) || (extension(path) == "pdf" && path.is_file())
}

impl Reader {
    pub(super) fn implied_text(&mut self, real: &Path) -> Option<String> {
        let is_a_deck = is_deck(real);
        if !is_a_deck && !real.is_dir() {
            return None;
        }
        let name = real.file_name()?.to_string_lossy();
        // A name that is not Unicode, or that holds a backslash, would not be found again from its spelling.
        self.finder.know(real.parent()?, &name, real);
        if !is_a_deck {
            return Some(format!("play:\n  - folder: {}\n", yaml_text(&name)));
        }
        let settings = self.document(real).map(|document| talk_settings(&document)).unwrap_or_default();
        Some(format!("play:\n  - pdf: {}\n{settings}", yaml_text(&name)))
    }
}
