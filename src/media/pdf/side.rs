//! The sides of a page on which a second screen may put the speaker's notes.

use super::PageRegion;

/// The half of a page that only the speaker sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NotesAt {
    Right,
    Left,
    Bottom,
    Top,
    None,
}

impl NotesAt {
    /// The side that a word of pdfpc's stands for.
    pub(super) fn named(word: &str) -> Option<NotesAt> {
        match &*word.trim().to_lowercase() {
            "right" => Some(NotesAt::Right),
            "left" => Some(NotesAt::Left),
            "bottom" => Some(NotesAt::Bottom),
            "top" => Some(NotesAt::Top),
            "none" => Some(NotesAt::None),
            _ => None,
        }
    }

    /// The audience's part of a page, and the speaker's.
    pub(super) fn parts(self) -> (PageRegion, Option<PageRegion>) {
        const LEFT: PageRegion = [0.0, 0.0, 0.5, 1.0];
        const RIGHT: PageRegion = [0.5, 0.0, 0.5, 1.0];
        const TOP: PageRegion = [0.0, 0.0, 1.0, 0.5];
        const BOTTOM: PageRegion = [0.0, 0.5, 1.0, 0.5];
        match self {
            NotesAt::Right => (LEFT, Some(RIGHT)),
            NotesAt::Left => (RIGHT, Some(LEFT)),
            NotesAt::Bottom => (TOP, Some(BOTTOM)),
            NotesAt::Top => (BOTTOM, Some(TOP)),
            NotesAt::None => ([0.0, 0.0, 1.0, 1.0], None),
        }
    }
}
