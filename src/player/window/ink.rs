//! The pen's drawing as a layer over the picture. Only new strokes are painted, so a full slide is no slower to draw on.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cutting::cut_out;
use crate::base::stage::{Color, Rect};
use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::Patch;
use crate::player::core::{Dot, Drawing};

const INK: Color = Color([235, 20, 20, 255]);
/// These are shares of the stage's height. Dots further apart than the second are joined by straight lines.
const HALF_WIDTH: f64 = 0.0035;
const LONGEST_CURVE: f64 = 0.1;
/// A line is painted in straight pieces of at most this many pixels.
const PIECE: f64 = 6.0;
/// A graphics card is given the ink in squares of this side, so that a new stroke uploads little.
const TILE: i32 = 256;

#[derive(Default)]
pub struct Ink(Option<Layer>);

struct Layer {
    edition: u64,
    /// How many of the dots are painted.
    painted: usize,
    /// The layer covers this part of the window, which shows that part of the `stage`.
    area: Area,
    stage: Rect,
    raster: Raster,
    /// The part of the window that has any ink.
    inked: Option<Area>,
    /// The squares by their corners, and the part of the layer that has changed since they were cut.
    tiles: BTreeMap<[i32; 2], Arc<Patch>>,
    uncut: Option<Area>,
}

impl Ink {
    /// Catches up with the drawing, and gives the part of the window that has changed, if any.
    pub fn follow(&mut self, drawing: Option<&Drawing>, stage: Rect, area: Area) -> Option<Area> {
        let edition = drawing.map(|drawing| drawing.edition);
        let stale =
            self.0.take_if(|layer| (Some(layer.edition), layer.area, layer.stage) != (edition, area, stage));
        let added = drawing.and_then(|drawing| {
            self.0.get_or_insert_with(|| Layer::new(drawing.edition, stage, area)).paint(&drawing.dots)
        });
        stale.and_then(|layer| layer.inked).into_iter().chain(added).reduce(Area::hull)
    }

    pub fn draw(&self, canvas: &mut Canvas, part: Area) {
        if let Some(layer) = &self.0
            && let Some(clip) = layer.inked.and_then(|inked| inked.intersection(part))
        {
            canvas.draw(&layer.raster, [layer.area.x, layer.area.y], clip, 1.0);
        }
    }

    /// The same as patches for a graphics card.
    pub fn patches(&mut self) -> Vec<Arc<Patch>> {
        let Some(layer) = &mut self.0 else { return Vec::new() };
        let [left, top, right, bottom] = layer.uncut.take().unwrap_or_default().edges();
        let mut canvas = Canvas::new(&mut layer.raster.pixels, layer.raster.size);
        for y in (top - top % TILE..bottom).step_by(TILE as usize) {
            for x in (left - left % TILE..right).step_by(TILE as usize) {
                let patch = cut_out(
                    &mut canvas,
                    Area::between([x, y, x + TILE, y + TILE]),
                    [layer.area.x, layer.area.y],
                );
                layer.tiles.extend(patch.map(|patch| ([x, y], Arc::new(patch))));
            }
        }
        layer.tiles.values().cloned().collect()
    }
}

impl Layer {
    fn new(edition: u64, stage: Rect, area: Area) -> Layer {
        let pixels = vec![0; area.width as usize * area.height as usize];
        let raster = Raster { size: [area.width, area.height], pixels, opaque: false };
        Layer { edition, painted: 0, area, stage, raster, inked: None, tiles: BTreeMap::new(), uncut: None }
    }

    fn paint(&mut self, dots: &[Dot]) -> Option<Area> {
        let (whole, stage) = (Rect::sized(self.raster.size), self.stage);
        let in_pixels = |index: usize| {
            let [x, y] = dots[index].at;
            [(x - stage.x) * whole.width / stage.width, (y - stage.y) * whole.height / stage.height]
        };
        let before = |index: usize| if dots[index].starts_a_line { index } else { index - 1 };
        let mut canvas = Canvas::new(&mut self.raster.pixels, self.raster.size);
        let (half_width, mut changed) = ((HALF_WIDTH * whole.height).max(1.5), Vec::new());
        for index in std::mem::replace(&mut self.painted, dots.len())..dots.len() {
            let [earlier, from, to] = [before(before(index)), before(index), index].map(in_pixels);
            let points = curve(earlier, from, to, LONGEST_CURVE * whole.height);
            let pieces = points.windows(2).filter_map(|ends| canvas.line(ends[0], ends[1], half_width, INK));
            changed.extend(pieces.reduce(Area::hull));
        }
        let changed = changed.into_iter().reduce(Area::hull)?;
        self.uncut = Some(self.uncut.map_or(changed, |uncut| uncut.hull(changed)));
        let changed = changed.moved([self.area.x, self.area.y]);
        self.inked = Some(self.inked.map_or(changed, |inked| inked.hull(changed)));
        Some(changed)
    }
}

/// Points along the way between two dots. It bends as the line has been bending, unless the hand has turned a corner,
/// and so is smooth without waiting for the dot that comes next.
fn curve(earlier: [f64; 2], from: [f64; 2], to: [f64; 2], longest: f64) -> Vec<[f64; 2]> {
    let (last, step) = ([from[0] - earlier[0], from[1] - earlier[1]], [to[0] - from[0], to[1] - from[1]]);
    let [last_length, length] = [last, step].map(|[across, down]| across.hypot(down));
    let turn = (last[0] * step[1] - last[1] * step[0]).atan2(last[0] * step[0] + last[1] * step[1]);
    let is_round = last_length > 0.0 && last_length.max(length) < longest && turn.abs() < 1.0;
    let bend = if is_round { turn * length / (last_length + length) } else { 0.0 };
    let pieces = (length / PIECE).ceil().max(1.0);
    let point = |piece: u32| {
        let along = f64::from(piece) / pieces;
        let aside = bend * along * (1.0 - along);
        [from[0] + along * step[0] + aside * step[1], from[1] + along * step[1] - aside * step[0]]
    };
    (0..=pieces as u32).map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_dots_on_a_circle_give_a_round_line() {
        let [earlier, from, to] = [0.0_f64, 0.5, 1.0].map(|angle| [100.0 * angle.cos(), 100.0 * angle.sin()]);
        let points = curve(earlier, from, to, 72.0);
        assert!(
            points.len() > 5 && points.iter().all(|[x, y]| (x.hypot(*y) - 100.0).abs() < 0.2),
            "{points:?}"
        );
    }

    #[test]
    fn a_new_dot_changes_only_its_surroundings_and_erasing_all_that_was_inked() {
        let (stage, area) = (Rect::sized([1000, 500]), Area { x: 10, y: 0, width: 500, height: 250 });
        let dot = |x: u32| Dot { at: [x.into(), 100.0], starts_a_line: x == 100 };
        let up_to = |last| Drawing { edition: 1, dots: (100..=last).step_by(10).map(dot).collect() };
        let mut ink = Ink::default();
        let mut change = |drawing: Option<&Drawing>| ink.follow(drawing, stage, area).map(Area::edges);
        assert_eq!(change(Some(&up_to(800))), Some([58, 48, 412, 52]));
        assert_eq!(change(Some(&up_to(800))), None);
        assert_eq!(change(Some(&up_to(810))), Some([408, 48, 417, 52]));
        assert_eq!(change(None), Some([58, 48, 417, 52]));
    }
}
