//! Which buttons a touch can reach: those with a part that is on the stage, and under no other.

use super::Buttons;
use crate::base::stage::Rect;
use crate::model::engine::Target;

/// A narrower part, in pixels of the stage, is only what rounding has left between two neighbours.
const NARROWEST: f64 = 1e-3;

impl Buttons<'_> {
    /// A point at which a touch takes `target`, in whole pixels where those will do.
    pub fn point_on(&self, target: Target) -> Option<[f64; 2]> {
        let bottom_first = || self.areas.iter().chain(&self.drawn);
        let mut own = bottom_first().enumerate().filter(|(_, placed)| placed.target == target);
        let part = own.find_map(|(index, placed)| {
            let above = bottom_first().skip(index + 1).map(|other| other.rect);
            let above = above.chain(self.settings.iter().map(|button| button.rect));
            free_part(placed.rect.intersection(&self.script.stage.rect())?, above)
        })?;
        let middle = [part.x + part.width / 2.0, part.y + part.height / 2.0];
        Some(if narrower_side(&part) > 2.0 { middle.map(f64::round) } else { middle })
    }
}

/// Some part of `whole` that lies under none of the covers. Cutting out the largest cover first keeps the parts few.
fn free_part(whole: Rect, covers: impl Iterator<Item = Rect> + Clone) -> Option<Rect> {
    let is_wide_enough = |rect: &Rect| narrower_side(rect) > NARROWEST;
    let mut parts = Vec::from_iter(Some(whole).filter(is_wide_enough));
    while let Some(part) = parts.pop() {
        let holes = covers.clone().filter_map(|cover| part.intersection(&cover)).filter(is_wide_enough);
        let largest =
            holes.max_by(|one, other| (one.width * one.height).total_cmp(&(other.width * other.height)));
        let Some(hole) = largest else { return Some(part) };
        parts.extend(round_the_hole(part, hole).into_iter().filter(is_wide_enough));
    }
    None
}

fn narrower_side(rect: &Rect) -> f64 {
    rect.width.min(rect.height)
}

/// The bands above and below a hole, and the parts on either side of it. The roomiest comes last.
fn round_the_hole(whole: Rect, hole: Rect) -> [Rect; 4] {
    let mut parts = [
        Rect { height: hole.y - whole.y, ..whole },
        Rect { y: hole.bottom(), height: whole.bottom() - hole.bottom(), ..whole },
        Rect { x: whole.x, width: hole.x - whole.x, ..hole },
        Rect { x: hole.right(), width: whole.right() - hole.right(), ..hole },
    ];
    parts.sort_by(|one, other| narrower_side(one).total_cmp(&narrower_side(other)));
    parts
}
