//! Picking a scene from a grid of them all.

use super::command::Stride;
use super::grid::Grid;
use super::keys::Stroke;
use super::presenter_layout::{inside_margins, unit_for};
use super::{Command, Core};
use crate::base::keyboard;
use crate::base::stage::Rect;

#[derive(Clone, Copy)]
pub(super) struct Overview {
    count: usize,
    selected: usize,
    /// What the wheel has turned, short of a whole row.
    turned: f64,
}

impl Core {
    /// The overview, if it is open. It is on the presenter's screen if there is one.
    pub(super) fn grid(&self) -> Option<Grid> {
        let Overview { count, selected, .. } = self.overview?;
        let (area, unit) = match self.presenter_layout() {
            Some(layout) => (layout.body, layout.unit),
            None => {
                let unit = unit_for(self.pointer.pane.size);
                (inside_margins(Rect::sized(self.pointer.pane.size), unit), unit)
            }
        };
        Some(Grid::new(area, unit, self.playhead.show().script.stage.size, count, selected))
    }

    /// The overview, if it covers the audience's picture.
    pub(super) fn grid_over_the_show(&self) -> Option<Grid> {
        self.grid().filter(|_| self.presenter_layout().is_none())
    }

    pub(super) fn toggle_overview(&mut self) {
        let count = self.playhead.plan().scenes().len();
        let opens = self.overview.is_none() && count > 0;
        self.overview = opens.then(|| Overview { count, selected: self.scene(), turned: 0.0 });
        self.view.shows_help = false;
    }

    pub(super) fn move_selection(&mut self, stride: Stride, times: isize) {
        let (Some(grid), Some(overview)) = (self.grid(), &mut self.overview) else { return };
        let length = match stride {
            Stride::Scene => 1,
            Stride::Row => grid.columns,
            Stride::Page => grid.on_a_page(),
            Stride::AllTheWay => grid.count,
        };
        let wanted = overview.selected.saturating_add_signed(times.saturating_mul(length as isize));
        overview.selected = wanted.min(overview.count - 1);
    }

    pub(super) fn go_to_selection(&mut self) {
        if let Some(overview) = self.overview {
            self.handle_command(Command::Scene(overview.selected));
        }
    }

    /// Selects the scene under the pointer, and tells whether there is one.
    pub(super) fn point_in_overview(&mut self, point: [f64; 2]) -> bool {
        let scene = self.grid().and_then(|grid| grid.scene_at(point));
        let (Some(scene), Some(overview)) = (scene, &mut self.overview) else { return false };
        overview.selected = scene;
        true
    }

    pub(super) fn click_in_overview(&mut self, point: [f64; 2]) {
        if self.point_in_overview(point) {
            self.obey_key(keyboard::NEXT, Command::GoToSelection, Stroke::Pressed);
        }
    }

    pub(super) fn scroll_overview(&mut self, lines: f64) {
        let Some(overview) = &mut self.overview else { return };
        let turned = overview.turned + lines;
        overview.turned = turned.fract();
        self.move_selection(Stride::Row, turned as isize);
    }
}
