//! A rectangle of whole pixels.

use crate::base::stage::Rect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Area {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Area {
    /// From left, top, right and bottom.
    pub fn between([left, top, right, bottom]: [i32; 4]) -> Area {
        let length = |from: i32, to: i32| to.saturating_sub(from).max(0) as u32;
        Area { x: left, y: top, width: length(left, right), height: length(top, bottom) }
    }

    /// Each edge is rounded by itself, so that rectangles which meet still do.
    pub fn rounded(rect: Rect) -> Area {
        let edges = [rect.x, rect.y, rect.right(), rect.bottom()];
        Area::between(edges.map(|edge| edge.round().clamp(-1e9, 1e9) as i32))
    }

    /// The pixels that `rect` covers whole.
    pub fn inside(rect: Rect) -> Area {
        const ROUNDING: f64 = 1e-6;
        let [left, top] = [rect.x, rect.y].map(|edge| (edge - ROUNDING).ceil() as i32);
        let [right, bottom] = [rect.right(), rect.bottom()].map(|edge| (edge + ROUNDING).floor() as i32);
        Area::between([left, top, right, bottom])
    }

    /// The pixels that `rect` touches.
    pub fn round_about(rect: Rect) -> Area {
        let edges = [rect.x.floor(), rect.y.floor(), rect.right().ceil(), rect.bottom().ceil()];
        Area::between(edges.map(|edge| edge as i32))
    }

    pub fn rect(self) -> Rect {
        Rect { x: self.x.into(), y: self.y.into(), width: self.width.into(), height: self.height.into() }
    }

    pub fn right(self) -> i32 {
        self.x.saturating_add_unsigned(self.width)
    }

    pub fn bottom(self) -> i32 {
        self.y.saturating_add_unsigned(self.height)
    }

    pub fn edges(self) -> [i32; 4] {
        [self.x, self.y, self.right(), self.bottom()]
    }

    pub fn moved(self, [across, down]: [i32; 2]) -> Area {
        Area { x: self.x + across, y: self.y + down, ..self }
    }

    pub fn intersection(self, other: Area) -> Option<Area> {
        let (right, bottom) = (self.right().min(other.right()), self.bottom().min(other.bottom()));
        let area = Area::between([self.x.max(other.x), self.y.max(other.y), right, bottom]);
        (area.width > 0 && area.height > 0).then_some(area)
    }

    pub fn hull(self, other: Area) -> Area {
        let (right, bottom) = (self.right().max(other.right()), self.bottom().max(other.bottom()));
        Area::between([self.x.min(other.x), self.y.min(other.y), right, bottom])
    }

    pub fn covers(self, other: Area) -> bool {
        self.intersection(other) == Some(other)
    }

    /// What is left of this area round `hole`, in up to four pieces.
    pub fn without(self, hole: Area) -> impl Iterator<Item = Area> {
        let hole = self.intersection(hole).unwrap_or(Area { width: 0, height: 0, ..self });
        let pieces = [
            [self.x, self.y, self.right(), hole.y],
            [self.x, hole.y, hole.x, hole.bottom()],
            [hole.right(), hole.y, self.right(), hole.bottom()],
            [self.x, hole.bottom(), self.right(), self.bottom()],
        ];
        pieces.into_iter().map(Area::between).filter(|piece| piece.width > 0 && piece.height > 0)
    }
}
