//! The boxes on the stage, and a drag of one. All is in the stage's own units.

use crate::base::stage::Rect;
use crate::model::net::StepId;
use crate::player::core::Core;
use crate::render::picture::box_after;

/// A box can be no narrower and no lower than this share of the stage.
const LEAST_SHARE: f64 = 0.01;

/// Where a hand would take hold of a box.
#[derive(Clone, Copy)]
pub struct Handle {
    pub step: StepId,
    pub area: Rect,
    /// For a corner, whether it is at the right and at the bottom.
    pub corner: Option<[bool; 2]>,
}

pub struct BoxDrag {
    pub handle: Handle,
    pub from: [f64; 2],
    /// There is none until the hand has moved further than it does in a click.
    pub to: Option<[f64; 2]>,
}

/// The smallest box at a point, so that one which fills the stage hides no other. A corner is taken from within `reach`.
pub fn handle_at(core: &Core, point: [f64; 2], reach: f64) -> Option<Handle> {
    let show = core.playhead().show();
    let snapshot = core.with_request(|request| request.snapshot.clone());
    let pictures =
        snapshot.playing.iter().filter(|playing| show.script.steps[playing.step].body.is_picture());
    let handles = pictures.rev().filter_map(|playing| {
        let area = box_after(show, playing.step, snapshot.at - playing.start);
        let corner = corner_at(area, point, reach);
        (corner.is_some() || area.contains(point)).then_some(Handle { step: playing.step, area, corner })
    });
    let extent = |handle: &Handle| handle.area.width * handle.area.height;
    handles.min_by(|one, other| extent(one).total_cmp(&extent(other)))
}

fn corner_at(area: Rect, [x, y]: [f64; 2], reach: f64) -> Option<[bool; 2]> {
    let far_end = |at: f64, start: f64, length: f64| {
        // The middle of a small box must still move it.
        let (inward, is_far) = (reach.min(length / 4.0), at > start + length / 2.0);
        let depth = if is_far { start + length - at } else { at - start };
        (-reach..=inward).contains(&depth).then_some(is_far)
    };
    Some([far_end(x, area.x, area.width)?, far_end(y, area.y, area.height)?])
}

impl BoxDrag {
    /// The box that the hand has made, once it has moved.
    pub fn area(&self, stage: Rect) -> Option<Rect> {
        let (Handle { area, corner, .. }, to) = (self.handle, self.to?);
        let [across, down] = [0, 1].map(|axis| to[axis] - self.from[axis]);
        let Some([is_right, is_low]) = corner else { return Some(area.moved(across, down)) };
        let stretched = |start: f64, length: f64, by: f64, at_the_far_end: bool, whole: f64| {
            let new_length = (length + if at_the_far_end { by } else { -by }).max(LEAST_SHARE * whole);
            (if at_the_far_end { start } else { start + length - new_length }, new_length)
        };
        let (x, width) = stretched(area.x, area.width, across, is_right, stage.width);
        let (y, height) = stretched(area.y, area.height, down, is_low, stage.height);
        Some(Rect { x, y, width, height })
    }
}
