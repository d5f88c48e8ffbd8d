//! One thing to draw: what it is, and where it lands on the canvas.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::base::stage::{Color, Fit, Rect, Stage};
use crate::base::time::Time;
use crate::language::scenario::{Body, FileId, Step};
use crate::media::{Cursor, Frame, Kind, View};
use crate::model::net::StepId;
use crate::paint::canvas::Area;
use crate::paint::typeset::Paragraph;
use crate::show::Show;

/// Where the stage lies on a canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub stage: Rect,
    pub pixels: Area,
}

impl Viewport {
    pub(super) fn new(stage: &Stage, canvas: [u32; 2]) -> Viewport {
        let pixels = Area::rounded(Rect::sized(canvas).fit(stage.size, Fit::Contain));
        Viewport {
            stage: stage.rect(),
            pixels: Area { width: pixels.width.max(1), height: pixels.height.max(1), ..pixels },
        }
    }

    pub fn to_canvas(self, rect: Rect) -> Rect {
        rect.mapped(&self.stage, &self.pixels.rect())
    }

    pub(super) fn scale(self) -> f64 {
        f64::from(self.pixels.height) / self.stage.height
    }

    /// The pixels of the part of `rect` that is on the stage.
    pub(super) fn visible(self, rect: Rect) -> Option<Area> {
        Area::rounded(self.to_canvas(rect)).intersection(self.pixels)
    }

    pub(super) fn text(self, paragraph: Paragraph, rect: Rect) -> Option<Layer> {
        let (whole, visible) = (Area::rounded(self.to_canvas(rect)), self.visible(rect)?);
        let still =
            Still::Text(Box::new(paragraph), self.scale() as f32, visible.moved([-whole.x, -whole.y]));
        Some(Layer {
            content: Content::Still(still),
            placing: Placing { corner: [whole.x, whole.y], ..Placing::at(visible) },
        })
    }
}

#[derive(Clone)]
pub(super) struct Layer {
    pub content: Content,
    pub placing: Placing,
}

#[derive(Clone)]
pub(super) enum Content {
    Paint(Paint),
    Still(Still),
    Moving(Moving),
}

/// What needs no decoding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Paint {
    Fill(Color),
    Rounded { rect: Rect, radius: f64, color: Color, outline: Option<f64> },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Still {
    Image(FileId, View),
    /// With its scale, and the visible part of its box.
    Text(Box<Paragraph>, f32, Area),
}

impl Eq for Still {}

impl Hash for Still {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Still::Image(file, view) => (file, view.size).hash(state),
            Still::Text(paragraph, _, area) => (paragraph, area).hash(state),
        }
    }
}

/// A playing, by its step and its start.
pub(super) type PlayingKey = (StepId, Time);

#[derive(Clone)]
pub(super) struct Moving {
    pub key: PlayingKey,
    pub file: FileId,
    pub kind: Kind,
    pub view: View,
    pub cursor: Cursor,
    /// The scenario's time at the cursor, and the span of the pass round it; `None` for a held picture.
    pub running: Option<(Time, Range<Time>)>,
}

impl Moving {
    /// When, in the scenario, `frame` is the one to show.
    pub fn span_of(&self, frame: &Frame) -> Option<Range<Time>> {
        let (now, pass) = self.running.as_ref()?;
        let at = |position: Time| *now + (position - self.cursor.position);
        Some(at(frame.start).max(pass.start)..at(frame.end).min(pass.end))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placing {
    pub area: Area,
    /// Where its pixels are counted from.
    pub corner: [i32; 2],
    pub opacity: f32,
    /// The member of a sequence that it fades in with, as one picture, and how far that has come.
    pub incoming: Option<(StepId, f32)>,
    /// For an outgoing picture: how much is left of it outside the area that the incoming one covers.
    pub outgoing: Option<(Area, f32)>,
}

impl Placing {
    pub fn at(area: Area) -> Placing {
        Placing { area, corner: [area.x, area.y], opacity: 1.0, incoming: None, outgoing: None }
    }
}

/// Where on the stage a picture's pixels go: its box, or the part that a contained image takes.
pub fn placed(show: &Show, id: StepId) -> Option<Rect> {
    let look = &show.script.steps[id].look;
    let size = show.info(id).and_then(|info| info.size);
    size.map_or(look.area, |size| look.area.fit(size, look.fit))
        .intersection(&look.area)?
        .intersection(&show.script.stage.rect())
}

/// Whether nothing shows through where it is placed, fades apart.
pub fn is_opaque(show: &Show, id: StepId) -> bool {
    let step = &show.script.steps[id];
    step.look.opacity == 1.0
        && match &step.body {
            Body::Color(color) => color.is_opaque(),
            Body::Text(_, style) => style.background.is_opaque(),
            body => body.is_picture() && show.info(id).is_some_and(|info| info.opaque),
        }
}

pub fn paragraph(step: &Step) -> Option<Paragraph> {
    let Body::Text(text, style) = &step.body else { return None };
    let size = [step.look.area.width as f32, step.look.area.height as f32];
    Some(Paragraph { text: text.clone(), style: (**style).clone(), size, banded: false })
}
