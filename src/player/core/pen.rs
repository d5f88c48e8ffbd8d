//! The pen of a talk, and what it has drawn on each scene.

use std::collections::HashMap;

use super::{Core, PointerEvent};
use crate::language::scenario::Controls;
use crate::model::engine::Stops;
use crate::show::{Renumbering, Show};

/// A scene with more dots loses its oldest quarter. This many take minutes of drawing without a rest.
pub(super) const MOST_DOTS: usize = 30_000;
/// A shorter move, as a share of the stage's height, is only the trembling of a hand.
const LEAST_MOVE: f64 = 0.002;

#[derive(Default)]
pub(super) struct Pen {
    pub is_on: bool,
    /// The button is held, or the finger is on the screen.
    is_down: bool,
    /// The scene whose last line the next dot continues.
    line_on: Option<usize>,
    drawings: HashMap<usize, Drawing>,
    editions: u64,
}

pub struct Drawing {
    /// While this stays the same, dots are only added at the end.
    pub edition: u64,
    pub dots: Vec<Dot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dot {
    /// The point is in the stage's own pixels.
    pub at: [f64; 2],
    pub starts_a_line: bool,
}

impl Pen {
    pub fn toggle(&mut self) {
        self.is_on = !self.is_on;
        self.lift();
    }

    pub fn erase_all(&mut self) {
        self.drawings.clear();
    }

    /// Each drawing goes where its scene has gone, and is lost with one that is taken out.
    pub fn follow_an_edit(&mut self, old: &Show, new: &Show) {
        if self.drawings.is_empty() {
            return;
        }
        let numbers = Renumbering::of_scenes(old, new);
        let moved =
            self.drawings.drain().filter_map(|(scene, drawing)| Some((*numbers.get(&scene)?, drawing)));
        self.drawings = moved.collect();
        self.line_on = None;
    }

    fn lift(&mut self) {
        (self.is_down, self.line_on) = (false, None);
    }

    fn draw(&mut self, scene: usize, at: [f64; 2], least_move: f64) {
        self.editions += 1;
        let drawing =
            self.drawings.entry(scene).or_insert(Drawing { edition: self.editions, dots: Vec::new() });
        let goes_on = self.line_on.replace(scene) == Some(scene);
        let last = drawing.dots.last().filter(|_| goes_on);
        if last.is_some_and(|last| (last.at[0] - at[0]).hypot(last.at[1] - at[1]) < least_move) {
            return;
        }
        drawing.dots.push(Dot { at, starts_a_line: last.is_none() });
        if drawing.dots.len() > MOST_DOTS {
            drawing.dots.drain(..MOST_DOTS / 4);
            drawing.dots[0].starts_a_line = true;
            drawing.edition = self.editions;
        }
    }
}

impl Core {
    pub fn is_pen_on(&self) -> bool {
        self.pen.is_on && self.controls() == Controls::Talk
    }

    /// What has been drawn on the scene that the audience sees.
    pub fn drawing(&self) -> Option<&Drawing> {
        let is_seen = !self.view.is_blank && self.grid_over_the_show().is_none();
        if self.pen.drawings.is_empty() || !is_seen {
            return None;
        }
        self.pen.drawings.get(&self.scene_under_the_pen())
    }

    pub(super) fn erase(&mut self) {
        self.pen.drawings.remove(&self.scene_under_the_pen());
    }

    /// Starts a line at this point of the stage, and tells whether the pen was ready to.
    pub(super) fn put_the_pen_down(&mut self, point: [f64; 2]) -> bool {
        self.pen.lift();
        self.pen.is_down = self.is_pen_on() && !self.view.is_blank;
        self.move_the_pen(point);
        self.pen.is_down
    }

    /// `to_stage` takes the points of the window that has had the event.
    pub(super) fn guide_the_pen(&mut self, event: PointerEvent, to_stage: impl Fn([f64; 2]) -> [f64; 2]) {
        match event {
            PointerEvent::Moved(point) | PointerEvent::TouchMoved(point) => {
                self.move_the_pen(to_stage(point))
            }
            PointerEvent::Released | PointerEvent::Lifted => self.pen.lift(),
            _ => {}
        }
    }

    fn move_the_pen(&mut self, point: [f64; 2]) {
        if self.pen.is_down {
            let least_move = LEAST_MOVE * self.playhead.show().script.stage.rect().height;
            self.pen.draw(self.scene_under_the_pen(), point, least_move);
        }
    }

    /// Unlike [`Core::scene`], this works out no plan, and so is quick enough for each move of the mouse.
    fn scene_under_the_pen(&self) -> usize {
        let start = self.playhead.engine().last_stop(Stops::SceneStarts, self.playhead.now());
        start.and_then(|start| self.playhead.show().scene_number(start.step)).unwrap_or(0)
    }
}
