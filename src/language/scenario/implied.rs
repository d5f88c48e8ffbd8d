//! The scenario that a PDF or a folder stands for, when it is given in place of one.

use std::path::Path;
use std::sync::Arc;

use super::Reader;
use crate::base::stage::Stage;
use crate::language::quoting::yaml_text;
use crate::language::world::{PathKind, is_deck};
use crate::media::pdf::Document;

/// The lines that give a talk from a PDF its controls, and a stage of the PDF's shape.
pub fn talk_settings(document: &Arc<Document>) -> String {
    let [_, stage_height] = Stage::default().size;
    // Video encoders want even sides.
    let half_width = (f64::from(stage_height) * document.best_shape() / 2.0).round() as u32;
    let stage_width = (2 * half_width).clamp(2, Stage::LONGEST_SIDE);
    format!("controls: talk\nstage: {{size: [{stage_width}, {stage_height}]}}\n")
}

impl Reader<'_> {
    pub(super) fn implied_text(&mut self, real: &Path) -> Option<String> {
        let is_a_deck = is_deck(self.world, real);
        if !is_a_deck && self.world.kind_of(real) != PathKind::Folder {
            return None;
        }
        let name = real.file_name()?.to_string_lossy();
        // A name that is not Unicode, or that holds a backslash, would not be found again from its spelling.
        self.finder.know(real.parent()?, &name, real);
        if !is_a_deck {
            return Some(format!("play:\n  - folder: {}\n", yaml_text(&name)));
        }
        let settings = self.world.pdf(real).map(|document| talk_settings(&document)).unwrap_or_default();
        Some(format!("play:\n  - pdf: {}\n{settings}", yaml_text(&name)))
    }
}
