//! One page of a PDF: the part for the audience, and the part for the speaker.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::{Document, PageFacts, Part, draw, words};
use crate::media::error::Result;
use crate::media::{Info, Omission, Raster, View};

/// The half of a page that only the speaker sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NotesAt {
    Right,
    Left,
    Bottom,
    None,
}

pub struct Page {
    document: Arc<Document>,
    /// It counts from 0.
    pub index: usize,
    pub notes_at: NotesAt,
    /// The words on the speaker's half.
    words: OnceLock<String>,
}

impl NotesAt {
    /// The audience's part of a page, and the speaker's.
    fn parts(self) -> (Part, Option<Part>) {
        const LEFT: Part = [0.0, 0.0, 0.5, 1.0];
        const RIGHT: Part = [0.5, 0.0, 0.5, 1.0];
        match self {
            NotesAt::Right => (LEFT, Some(RIGHT)),
            NotesAt::Left => (RIGHT, Some(LEFT)),
            NotesAt::Bottom => ([0.0, 0.0, 1.0, 0.5], Some([0.0, 0.5, 1.0, 0.5])),
            NotesAt::None => ([0.0, 0.0, 1.0, 1.0], None),
        }
    }
}

impl Page {
    /// The document must have that page. Without `notes_at`, the page's shape tells.
    pub fn new(document: Arc<Document>, index: usize, notes_at: Option<NotesAt>) -> Page {
        let guess = if document.pages[index].is_double_wide() { document.usual_notes } else { NotesAt::None };
        Page { document, index, notes_at: notes_at.unwrap_or(guess), words: OnceLock::new() }
    }

    /// The size in points of the audience's part, which the speaker's has too.
    pub fn size(&self) -> [u32; 2] {
        self.measured_in(1.0)
    }

    /// Its proportions. In whole points, a small page of 16:9 would not quite fill a screen of 16:9.
    pub fn shape(&self) -> [u32; 2] {
        self.measured_in(0.001)
    }

    fn measured_in(&self, points: f64) -> [u32; 2] {
        let ([.., across, down], _) = self.notes_at.parts();
        let [width, height] = self.facts().size.map(f64::from);
        [width * across, height * down].map(|side| ((side / points).round() as u32).max(1))
    }

    pub fn info(&self) -> Info {
        Info { is_vector: true, ..Info::still(self.size(), true) }
    }

    /// Draws the audience's part, and says what is missing from it.
    pub fn draw(&self, view: View) -> Result<(Raster, Vec<Omission>)> {
        self.draw_paper(within(self.notes_at.parts().0, view), draw::IN_A_SHOW)
    }

    /// Draws the speaker's part, if there is one that can be drawn.
    pub fn draw_notes(&self, size: [u32; 2]) -> Option<Raster> {
        let view = View { size, crop: self.notes_at.parts().1? };
        Some(self.draw_paper(view, draw::IN_A_SHOW).ok()?.0)
    }

    /// Says what would be missing, by drawing the page small.
    pub fn examine(&self) -> Result<Vec<Omission>> {
        let view = within(self.notes_at.parts().0, View::whole([480, 360]));
        Ok(self.draw_paper(view, draw::IN_A_CHECK)?.1)
    }

    /// `view` is of the whole sheet, the speaker's part included.
    fn draw_paper(&self, view: View, patience: Duration) -> Result<(Raster, Vec<Omission>)> {
        draw::draw(&self.document.source, self.index, self.facts().size, view, patience)
    }

    /// Whether drawing it has been given up on.
    pub fn is_slow(&self) -> bool {
        self.document.source.is_slow(self.index)
    }

    /// The notes from the `.pdfpc` file and from hidden annotations.
    pub fn written_notes(&self) -> &[String] {
        &self.facts().notes
    }

    /// The words on the speaker's part, which are read when they are first asked for.
    pub fn printed_notes(&self) -> &str {
        let read =
            || words::within(&*self.document.source.parsed().ok()?, self.index, self.notes_at.parts().1?);
        self.words
            .get_or_init(|| if self.notes_at == NotesAt::None { None } else { read() }.unwrap_or_default())
    }

    fn facts(&self) -> &PageFacts {
        &self.document.pages[self.index]
    }
}

/// A view of a part, as a view of the whole page.
fn within([left, top, across, down]: Part, view: View) -> View {
    let [x, y, width, height] = view.crop;
    View { crop: [left + x * across, top + y * down, width * across, height * down], ..view }
}

impl fmt::Debug for Page {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Page").field("index", &self.index).finish_non_exhaustive()
    }
}
