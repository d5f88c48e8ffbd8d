//! A net once it is laid out: shapes at positions.

use super::caption::Caption;
use super::markup::{Anchor, Point, text_width};
use crate::model::net::{NetId, PlaceId};

pub const RADIUS: f64 = 17.0;
pub const SMALL_RADIUS: f64 = 9.0;
/// How far below the top of a place's figure its arcs run.
pub const PORT: f64 = 26.0;
/// The height of a plain place with its caption.
pub const LANE: f64 = 84.0;
pub const PADDING: f64 = 12.0;
pub const BAR_WIDTH: f64 = 7.0;
pub const NAME_SIZE: f64 = 13.0;
pub const DETAIL_SIZE: f64 = 11.0;
pub const LONGEST_NAME: usize = 20;

#[derive(Default)]
pub struct Figure {
    pub size: Point,
    pub marks: Vec<Symbol>,
}

pub struct Symbol {
    pub at: Point,
    pub shape: Shape,
}

/// Other points are measured from the mark's own.
pub enum Shape {
    /// A frame is measured from its corner.
    Frame { size: Point, kind: &'static str, dashed: bool },
    /// From the height of its first arc to that of its last. An `echo` repeats the end of the row above.
    Bar { length: f64, name: String, strategy: Option<String>, echo: bool },
    /// An arc is measured from its tail.
    Arc { through: Vec<Point>, dashed: bool, decides: bool },
    /// From its centre. The caption of one that heads a frame stands beside it.
    Place { caption: Caption, heads_frame: bool },
    /// A note is measured from its baseline.
    Note { text: String, anchor: Anchor },
    /// The way by which a token reaches a place, which is not drawn. It ends at the place's centre.
    Route { place: (NetId, PlaceId), through: Vec<Point>, closes_ring: bool },
}

impl Caption {
    pub fn radius(&self) -> f64 {
        if self.detail.is_empty() { SMALL_RADIUS } else { RADIUS }
    }
}

impl Figure {
    pub fn add(&mut self, at: Point, shape: Shape) {
        self.marks.push(Symbol { at, shape });
    }

    pub fn note(&mut self, at: Point, text: String, anchor: Anchor) {
        self.add(at, Shape::Note { text, anchor });
    }

    /// Takes in `other` with its corner at `[x, y]`, and grows to hold it.
    pub fn insert(&mut self, [x, y]: Point, other: Figure) {
        self.size = [self.size[0].max(x + other.size[0]), self.size[1].max(y + other.size[1])];
        let moved = |Symbol { at, shape }| Symbol { at: [at[0] + x, at[1] + y], shape };
        self.marks.extend(other.marks.into_iter().map(moved));
    }
}

impl Symbol {
    /// Two corners of a box that holds all of it.
    pub fn bounds(&self) -> [Point; 2] {
        const CAPTION: f64 = 400.0;
        let reach = match &self.shape {
            Shape::Frame { size, .. } => vec![*size],
            Shape::Bar { length, .. } => vec![[0.0, *length]],
            Shape::Arc { through, .. } | Shape::Route { through, .. } => through.clone(),
            Shape::Note { text, .. } => vec![[text_width(text, DETAIL_SIZE), 0.0]],
            Shape::Place { .. } => Vec::new(),
        };
        let edge = |axis: usize, pick: fn(f64, f64) -> f64| {
            self.at[axis] + reach.iter().map(|point| point[axis]).fold(0.0, pick)
        };
        [
            [edge(0, f64::min) - CAPTION, edge(1, f64::min) - LANE],
            [edge(0, f64::max) + CAPTION, edge(1, f64::max) + LANE],
        ]
    }
}
