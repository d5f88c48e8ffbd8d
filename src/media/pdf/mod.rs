//! PDF files: their pages, which of those are one slide, and the speaker's notes.

mod annotations;
mod draw;
mod dry_run;
mod fonts;
mod labels;
mod page;
mod sidecar;
mod source;
mod strings;
mod words;

use std::path::{Path, PathBuf};

pub use page::{NotesAt, Page};
pub use source::is_pdf;

use self::sidecar::Sidecar;
use self::source::Source;
use super::error::{MediaError, Result, guard};

/// Two pages of 5:4 side by side are a little wider than this, and a cinema's screen is a little narrower.
const DOUBLE_WIDE: f32 = 2.45;

/// Left, top, width and height, as fractions of a page.
type Part = [f64; 4];

pub struct Document {
    source: Source,
    pub pages: Vec<PageFacts>,
    /// Where the notes are on a page that is as wide as two.
    usual_notes: NotesAt,
    /// Why the `.pdfpc` file was left unread.
    pub sidecar_fault: Option<MediaError>,
}

/// What is known of a page without drawing it.
#[derive(Clone, Debug, Default)]
pub struct PageFacts {
    /// In points, as displayed.
    size: [f32; 2],
    /// The overlays of one slide share this number, which counts from 0.
    pub slide: usize,
    /// The speaker has taken it out of the talk.
    pub is_hidden: bool,
    notes: Vec<String>,
}

/// Where pdfpc keeps the notes and overlays of the PDF at `path`.
pub fn sidecar_of(path: &Path) -> PathBuf {
    path.with_extension("pdfpc")
}

impl Document {
    pub fn open(path: &Path) -> Result<Document> {
        guard(|| {
            let source = Source::open(path)?;
            let pdf = source.parsed()?;
            let (sidecar, sidecar_fault) = match Sidecar::read(&sidecar_of(path)) {
                Ok(sidecar) => (sidecar, None),
                Err(fault) => (Sidecar::default(), Some(fault)),
            };
            let labels = labels::of(&pdf);
            let mut pages: Vec<PageFacts> = Vec::new();
            for (index, page) in pdf.pages().iter().enumerate() {
                let shares_a_label =
                    index > 0 && !labels[index].is_empty() && labels[index] == labels[index - 1];
                let is_overlay = shares_a_label || sidecar.overlays.contains(&index);
                let slide = pages.last().map_or(0, |before| before.slide + usize::from(!is_overlay));
                let written = [sidecar.page_notes.get(&index), sidecar.slide_notes.get(&slide)];
                pages.push(PageFacts {
                    size: page.render_dimensions().into(),
                    slide,
                    is_hidden: sidecar.hidden.contains(&index),
                    notes: written.into_iter().flatten().cloned().chain(annotations::notes(page)).collect(),
                });
            }
            // One panorama among ordinary pages has no notes on it.
            let wide_pages = pages.iter().filter(|page| page.is_double_wide()).count();
            let usual_notes = match sidecar.notes_at {
                _ if 2 * wide_pages < pages.len() => NotesAt::None,
                Some(NotesAt::Left) => NotesAt::Left,
                _ => NotesAt::Right,
            };
            Ok(Document { source, pages, usual_notes, sidecar_fault })
        })
    }
}

impl PageFacts {
    fn is_double_wide(&self) -> bool {
        self.size[0] >= DOUBLE_WIDE * self.size[1]
    }
}
