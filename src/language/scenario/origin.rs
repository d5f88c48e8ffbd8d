//! Why a step is in the script, so that nothing has to undo a shorthand to find what the author wrote.

use crate::model::net::StepId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// The step is one that the author wrote, or a page or a file that a `pdf` or a `folder` found.
    Plain,
    /// The step is the `together` that stands for one picture with a narration, or with a press for each item.
    Shorthand(Parts),
    /// The step is a member of this shorthand.
    PartOf(StepId),
    /// The step is a wait of this slide, during which so many of its items show.
    Press { slide: StepId, shown: usize },
    /// The step is a sequence of the pages in which a PDF builds up one slide, or one with `scene: true`.
    Overlays,
    /// The step is the `together` of a PDF's page and its films.
    PageWithFilms,
    /// The step is one of those by which such a film waits and plays.
    Film,
}

/// The members of a shorthand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parts {
    pub picture: StepId,
    pub narration: Option<StepId>,
    /// The sequence of the waits, of which there is one more than the slide has items.
    pub presses: Option<StepId>,
}

impl Origin {
    /// Whether the audience takes the group for one slide, whatever is inside it.
    pub fn is_one_scene(self) -> bool {
        matches!(self, Origin::Shorthand(_) | Origin::Overlays | Origin::PageWithFilms)
    }
}
