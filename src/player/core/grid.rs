//! Where the scenes stand in the overview. A long show has several pages of them.

use std::ops::Range;

use crate::base::stage::{Fit, Rect};

/// The pictures are made small enough for this many on a page.
const AT_A_GLANCE: usize = 24;
const FEWEST_COLUMNS: usize = 3;
/// These lengths are in the grid's units.
pub const HEADING: f64 = 40.0;
pub const CAPTION: f64 = 30.0;
const GAP: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// The heading is at its top.
    pub area: Rect,
    pub unit: f64,
    pub count: usize,
    pub selected: usize,
    pub columns: usize,
    rows: usize,
    /// The picture of the first scene on a page.
    first: Rect,
}

impl Grid {
    /// Takes the number of columns that gives the largest pictures.
    pub fn new(area: Rect, unit: f64, stage: [u32; 2], count: usize, selected: usize) -> Grid {
        let with_columns = |columns: usize| {
            let rows = count.clamp(1, AT_A_GLANCE).div_ceil(columns);
            let width = (area.width + GAP * unit) / columns as f64 - GAP * unit;
            let height = (area.height - HEADING * unit) / rows as f64 - CAPTION * unit;
            let picture = Rect { width, height: height.max(1.0), ..area }.fit(stage, Fit::Contain);
            let fitting = (area.height - HEADING * unit) / (picture.height + CAPTION * unit);
            let rows = rows.max(fitting as usize);
            let across = columns as f64 * (picture.width + GAP * unit) - GAP * unit;
            let first =
                Rect { x: area.x + (area.width - across) / 2.0, y: area.y + HEADING * unit, ..picture };
            Grid { area, unit, count, selected, columns, rows, first }
        };
        let larger =
            |best: Grid, other: Grid| if other.first.width > best.first.width { other } else { best };
        (FEWEST_COLUMNS..=AT_A_GLANCE / 2).map(with_columns).fold(with_columns(FEWEST_COLUMNS), larger)
    }

    pub fn on_a_page(&self) -> usize {
        self.columns * self.rows
    }

    /// The scenes on the selected one's page.
    pub fn shown(&self) -> Range<usize> {
        let start = self.selected - self.selected % self.on_a_page();
        start..self.count.min(start + self.on_a_page())
    }

    /// Where the picture of a scene is, when its page is shown.
    pub fn picture(&self, scene: usize) -> Rect {
        let place = scene % self.on_a_page();
        let [column, row] = [place % self.columns, place / self.columns].map(|index| index as f64);
        let across = column * (self.first.width + GAP * self.unit);
        let down = row * (self.first.height + CAPTION * self.unit);
        self.first.moved(across, down)
    }

    pub fn scene_at(&self, point: [f64; 2]) -> Option<usize> {
        self.shown().find(|&scene| self.picture(scene).contains(point))
    }
}
