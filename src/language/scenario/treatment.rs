//! What is done to a picture or a sound beyond placing it: a crop, a caption, a slow move, keyframes.

use crate::base::stage::Rect;
use crate::base::transition::Side;
use crate::base::tween::Keyframe;
use crate::language::template::Template;

#[derive(Clone, Debug, Default)]
pub struct Treatment {
    /// The part to show, in fractions of the picture.
    pub crop: Option<Rect>,
    pub caption: Option<Template>,
    pub motion: Option<Motion>,
    pub keyframes: Keyframes,
}

/// These are a camera's moves, so `Pan(Left)` comes to rest on the picture's left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    In,
    Out,
    Pan(Side),
}

/// Positions and sizes are in pixels of the outermost stage.
#[derive(Clone, Debug, Default)]
pub struct Keyframes {
    pub at: Vec<Keyframe<2>>,
    pub size: Vec<Keyframe<2>>,
    pub crop: Vec<Keyframe<4>>,
    pub opacity: Vec<Keyframe<1>>,
    pub volume: Vec<Keyframe<1>>,
}

impl Treatment {
    /// Whether its box moves or changes its size.
    pub fn travels(&self) -> bool {
        !self.keyframes.at.is_empty() || !self.keyframes.size.is_empty()
    }

    /// Whether any of its pixels move.
    pub fn moves(&self) -> bool {
        self.travels() || self.motion.is_some() || !self.keyframes.crop.is_empty()
    }
}
