//! All that the language may ask of the machine. Reading a scenario has no other way to reach a file.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::tz::TimeZoneDatabase;

use crate::base::encoding::Decoded;
use crate::base::file_names::extension;
use crate::media::MediaError;
use crate::media::folder::{ListedMedium, Listing};
use crate::media::office::Presentation;
use crate::media::table::Table;
use crate::media::{has_presentation_name, pdf};

/// The most bytes in one scenario file.
pub const LARGEST_TEXT: usize = 16 << 20;

/// A question may be asked many times in one reading, so the answers that take work should be kept.
pub trait World {
    /// The absolute path, with links resolved. It is an error if nothing is there.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf>;

    fn kind_of(&self, path: &Path) -> PathKind;

    /// The names in a folder, in any order. A folder that cannot be read has none.
    fn names_in(&self, folder: &Path) -> Vec<String>;

    /// The text of a scenario file. One larger than [`LARGEST_TEXT`] gives [`io::ErrorKind::FileTooLarge`].
    fn text(&self, path: &Path) -> io::Result<Decoded>;

    /// What a folder holds that can be played, or why it cannot be read.
    fn listing(&self, folder: &Path, by_date: bool) -> Result<Arc<Listing>, String>;

    fn pdf(&self, path: &Path) -> Result<Arc<pdf::Document>, MediaError>;

    /// The file of a film or a sound of a PDF, if that can be played.
    fn film(&self, document: &pdf::Document, film: &pdf::Film) -> Result<ListedMedium, MediaError>;

    /// A PowerPoint or Impress file, with its pages drawn. It is asked for once in a reading.
    fn presentation(&self, path: &Path) -> Result<Presentation, MediaError>;

    fn table(&self, path: &Path) -> Result<Arc<Table>, MediaError>;

    fn time_zones(&self) -> &TimeZoneDatabase;
}

/// What is at a path, by its content.
#[derive(Clone, Copy, PartialEq)]
pub enum PathKind {
    Folder,
    Pdf,
    /// A presentation program's own file.
    SlideShow,
    OtherFile,
    /// There is nothing, or there is a pipe or a device.
    NoFile,
}

pub fn has_markdown_name(path: &Path) -> bool {
    ["md", "markdown"].contains(&&*extension(path))
}

/// Whether the file is meant as pages of slides. Those that cannot be read are refused later, in their own words.
pub fn is_deck(world: &dyn World, path: &Path) -> bool {
    match world.kind_of(path) {
        PathKind::Pdf | PathKind::SlideShow => true,
        PathKind::OtherFile => extension(path) == "pdf",
        PathKind::Folder | PathKind::NoFile => false,
    }
}

/// Whether the file is meant as one of PowerPoint's or Impress's.
pub fn is_presentation(world: &dyn World, path: &Path) -> bool {
    has_presentation_name(path) && matches!(world.kind_of(path), PathKind::SlideShow | PathKind::OtherFile)
}
