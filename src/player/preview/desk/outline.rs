//! The outline of the box under the pointer, or in the hand. Its places are pixels of the window.

use std::sync::Arc;

use super::boxes::{BoxDrag, Handle};
use super::layout::PreviewLayout;
use super::pointer::stage_of;
use super::timeline::name_of;
use super::{Desk, Grip};
use crate::authoring::placing::percent;
use crate::base::stage::Rect;
use crate::base::terminal::shortened;
use crate::model::net::StepId;
use crate::player::core::Core;
use crate::show::Show;

/// A tag stands this many units from its box's edge.
const GAP: f64 = 7.0;

#[derive(PartialEq)]
pub struct Outline {
    pub area: Rect,
    /// The corners by which it can be sized, each by whether it is at the right and at the bottom.
    pub corners: Vec<[bool; 2]>,
    /// Its name, its `at` and its `size`.
    pub tag: String,
    pub is_refused: bool,
    buttons: Vec<Rect>,
}

/// The drags of one box that can be written.
pub struct Freedom {
    show: Arc<Show>,
    step: StepId,
    /// As in a [`Handle`], no corner means the whole box.
    corners: Vec<Option<[bool; 2]>>,
}

impl Freedom {
    /// Tries a short drag of each kind.
    fn of(core: &Core, handle: Handle) -> Freedom {
        let to = Some([stage_of(core).width, stage_of(core).height].map(|side| 0.02 * side));
        let mut corners =
            vec![None, Some([false, false]), Some([true, false]), Some([false, true]), Some([true, true])];
        corners.retain(|&corner| {
            Desk::edits_of(core, &BoxDrag { handle: Handle { corner, ..handle }, from: [0.0; 2], to }).is_ok()
        });
        Freedom { show: core.playhead().show().clone(), step: handle.step, corners }
    }

    pub fn allows(&self, corner: Option<[bool; 2]>) -> bool {
        self.corners.contains(&corner)
    }
}

impl Desk {
    pub(super) fn handle(&self, core: &Core) -> Option<Handle> {
        match &self.grip {
            Some(Grip::Box(drag)) => Some(drag.handle),
            Some(Grip::Playhead { .. }) => None,
            None => self.hovered_handle(core),
        }
    }

    pub(super) fn outline(&mut self, core: &Core) -> Option<Outline> {
        let (handle, show) = (self.handle(core)?, core.playhead().show());
        self.freedom.take_if(|known| known.step != handle.step || !Arc::ptr_eq(&known.show, show));
        let freedom = self.freedom.get_or_insert_with(|| Freedom::of(core, handle));
        let dragged = match &self.grip {
            Some(Grip::Box(drag)) => drag.area(stage_of(core)),
            _ => None,
        };
        let is_refused = dragged.is_some() && self.notice.is_some();
        let area = dragged.filter(|_| !is_refused).unwrap_or(handle.area);
        let shares = area.mapped(&show.script.steps[handle.step].look.clip, &Rect::UNIT);
        let [x, y, width, height] = [shares.x, shares.y, shares.width, shares.height].map(percent);
        let name = shortened(&name_of(&show.script, handle.step), 28);
        let in_the_window = |area: &Rect| area.mapped(&stage_of(core), &self.layout.stage.rect());
        Some(Outline {
            area: in_the_window(&area),
            corners: freedom.corners.iter().flatten().copied().collect(),
            tag: format!("{name}   at: [{x}, {y}]   size: [{width}, {height}]"),
            is_refused,
            buttons: core.button_areas().iter().map(in_the_window).collect(),
        })
    }
}

impl Outline {
    /// Over the box, under it or in one of its corners: the first of those that is in sight and covers no button.
    pub fn place_of_the_tag(&self, [width, height]: [f64; 2], layout: &PreviewLayout) -> Rect {
        let (area, room, gap) = (self.area, layout.top.rect(), GAP * layout.unit);
        let at = |x: f64, y: f64| Rect { x: x.min(room.right() - width).max(room.x), y, width, height };
        let [left, right] = [area.x + gap, area.right() - width - gap];
        let [top, bottom] = [area.y.max(room.y) + gap, area.bottom().min(room.bottom()) - height - gap];
        let places = [
            at(area.x, area.y - height - gap),
            at(area.x, area.bottom() + gap),
            at(left, top),
            at(right, top),
            at(left, bottom),
            at(right, bottom),
        ];
        let is_clear = |tag: &Rect| self.buttons.iter().all(|button| button.intersection(tag).is_none());
        places.into_iter().find(|tag| room.covers(tag) && is_clear(tag)).unwrap_or(at(left, top))
    }
}
