//! The display list: one moment of a show as things to draw, bottom first.
//!
//! It is in the stage's own units, and knows nothing of pixels or decoders.

use std::ops::Range;

use crate::base::stage::{Color, Rect};
use crate::base::time::Time;
use crate::base::transition::{self, Side};
use crate::language::scenario::FileId;
use crate::media::{Kind, PlayPosition, ReelFrame};
use crate::model::engine::Target;
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;

/// Things that are drawn in order. Each phase of drawing has a leaf type of its own, from [`Drawable`] on.
#[derive(Clone, PartialEq)]
pub struct Group<Leaf>(pub Vec<DrawNode<Leaf>>);

#[derive(Clone, PartialEq)]
pub enum DrawNode<Leaf> {
    Leaf(Leaf),
    Transition(Blend<Leaf>),
}

/// An effect between two groups.
#[derive(Clone, PartialEq)]
pub struct Blend<Leaf> {
    pub outgoing: Group<Leaf>,
    pub incoming: Group<Leaf>,
    pub effect: Blending,
}

/// In a fade, the incoming group fades in as one picture, and what it will not cover fades out in the second half.
#[derive(Clone, Copy, PartialEq)]
pub struct Blending {
    pub kind: transition::EffectKind,
    pub towards: Side,
    pub progress: f32,
    pub covered: Option<Rect>,
}

#[derive(Clone)]
pub struct Drawable {
    pub source: Visual,
    /// The transform takes the whole of the source onto this rectangle.
    pub transform: Rect,
    pub clip: Rect,
    pub opacity: f32,
    /// For an item that moves, the greatest width and height that its transform ever has. It is made once at that
    /// size, and drawn at fractions of a pixel.
    pub largest: Option<[f64; 2]>,
    /// The outline of a touched area has none.
    pub origin: Option<Owner>,
}

/// What the author wrote that an item comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Step(StepId),
    Caption(StepId),
    Subtitles(StepId),
    Button(Target),
}

#[derive(Clone)]
pub enum Visual {
    Fill(Color),
    /// A rectangle with round corners, filled or drawn with a line of the `outline` width.
    Rounded {
        radius: f64,
        color: Color,
        outline: Option<f64>,
    },
    Text(Box<Paragraph>),
    /// A piece of a ticker. It is made once, and drawn at fractions of a pixel along its line.
    Running(Box<Paragraph>),
    Image(FileId),
    Moving(Moving),
    /// A blurred and dimmed copy of this image or video.
    Blurred(Box<Drawable>),
}

/// A video or an animation, at one position.
#[derive(Clone)]
pub struct Moving {
    pub step: StepId,
    /// When this playing of the step started.
    pub start: Time,
    pub file: FileId,
    pub kind: Kind,
    pub cursor: PlayPosition,
    /// The scenario's time at the cursor, and the span of the pass round it. A held picture has neither.
    pub running: Option<(Time, Range<Time>)>,
}

impl<Leaf> Group<Leaf> {
    /// All leaves, bottom first.
    pub fn leaves(&self) -> Vec<&Leaf> {
        let mut leaves = Vec::new();
        for node in &self.0 {
            match node {
                DrawNode::Leaf(leaf) => leaves.push(leaf),
                DrawNode::Transition(transition) => {
                    leaves.extend(transition.outgoing.leaves());
                    leaves.extend(transition.incoming.leaves());
                }
            }
        }
        leaves
    }

    /// The same groups round other leaves. Those that `convert` gives nothing for are left out.
    pub fn filter_map<Other>(self, convert: &mut impl FnMut(Leaf) -> Option<Other>) -> Group<Other> {
        let nodes = self.0.into_iter().filter_map(|node| match node {
            DrawNode::Leaf(leaf) => convert(leaf).map(DrawNode::Leaf),
            DrawNode::Transition(transition) => Some(DrawNode::Transition(Blend {
                outgoing: transition.outgoing.filter_map(convert),
                incoming: transition.incoming.filter_map(convert),
                effect: transition.effect,
            })),
        });
        Group(nodes.collect())
    }
}

impl Blending {
    /// The opacity of the outgoing group where it is not covered.
    pub fn remainder(self) -> f32 {
        (2.0 - 2.0 * self.progress).min(1.0)
    }
}

impl Drawable {
    /// The source on `rect`, opaque and seen as far as `clip` allows.
    pub fn new(source: Visual, rect: Rect, clip: Rect) -> Drawable {
        Drawable { source, transform: rect, clip, opacity: 1.0, largest: None, origin: None }
    }

    pub fn visible(&self) -> Option<Rect> {
        self.transform.intersection(&self.clip)
    }
}

impl Moving {
    /// When, in the scenario, `frame` is the one to show.
    pub fn span_of(&self, frame: &ReelFrame) -> Option<Range<Time>> {
        let (now, pass) = self.running.as_ref()?;
        let at = |position: Time| *now + (position - self.cursor.position);
        Some(at(frame.start).max(pass.start)..at(frame.end).min(pass.end))
    }
}
