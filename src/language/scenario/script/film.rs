//! The films and sounds that play on the pages of a PDF.

use std::path::PathBuf;

use super::FileId;
use crate::base::stage::Rect;
use crate::model::net::StepId;

#[derive(Debug)]
pub struct PageFilm {
    pub clip: StepId,
    pub file: FileId,
    pub page: FileId,
    /// Its path from the PDF's folder, unless it is embedded.
    pub link: Option<PathBuf>,
    /// The parts of the stage on which a click starts it.
    pub buttons: Vec<Rect>,
}
