//! The mouse and touch: clicks on the picture, and drags along the bar.

use std::time::{Duration, Instant};

use super::bar_layout::{BarLayout, BarPart};
use super::bounce::TurnPress;
use super::keys::{KeyPress, Stroke};
use super::pane::Pane;
use super::playhead::SavedPlace;
use super::{Command, Core, Request};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::model::engine::Target;
use crate::render::picture::Viewport;
use crate::render::picture::buttons::{Pressed, labelled};
use crate::show::Playthrough;

/// A window that opens or grows under a resting pointer is told where that is. For this long, that is no movement.
pub(super) const SETTLING: Duration = Duration::from_millis(150);
/// The bar and the pointer hide after this long.
const IDLE: Duration = Duration::from_secs(2);
/// A drag waits this long for the last seek's picture before it seeks on.
const DRAG_PATIENCE: Duration = Duration::from_millis(300);

/// Points are in the window's pixels.
#[derive(Clone, Copy, Debug)]
pub enum PointerEvent {
    Moved([f64; 2]),
    Left,
    Pressed,
    Released,
    /// The wheel has turned by this many notches, towards what is further down.
    Scrolled(f64),
    /// A finger has come down.
    Touched([f64; 2]),
    TouchMoved([f64; 2]),
    /// A finger has left the screen.
    Lifted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CursorShape {
    Hidden,
    Arrow,
    Hand,
    Pen,
}

pub(super) struct Pointer {
    /// The window that it is in.
    pub pane: Pane,
    reshaped: Instant,
    position: Option<[f64; 2]>,
    /// The mouse has been moved to its position, and is still in the window.
    is_hovering: bool,
    moved: Option<Instant>,
    /// When the bar was last called up, by the mouse or by a key.
    summoned: Option<Instant>,
    pub drag: Option<Drag>,
}

pub(super) struct Drag {
    /// The show as the drag began. Seeking through waits changes the plan, but the bar must not move under the hand.
    pub plan: Playthrough,
    origin: SavedPlace,
    pub was_paused: bool,
    /// How far along the bar the hand is.
    share: f64,
    /// The last seek's target, and when it was made.
    sought: Option<(Time, Instant)>,
}

impl Drag {
    pub fn target(&self) -> Time {
        time_along(&self.plan, self.share)
    }
}

/// The bar's far end is the last picture, and not the end that would quit.
pub(super) fn time_along(plan: &Playthrough, share: f64) -> Time {
    plan.end().scaled(share).min(plan.end() - Time::TICK)
}

impl Pointer {
    pub fn new(size: [u32; 2], instant: Instant) -> Pointer {
        Pointer {
            pane: Pane::new(None, size),
            reshaped: instant,
            position: None,
            is_hovering: false,
            moved: None,
            summoned: None,
            drag: None,
        }
    }

    pub fn layout(&self) -> BarLayout {
        self.pane.layout()
    }

    pub fn hovered_point(&self) -> Option<[f64; 2]> {
        self.position.filter(|_| self.is_hovering)
    }

    pub fn summon_the_bar(&mut self, instant: Instant) {
        self.summoned = Some(instant);
    }

    /// When the bar or the pointer next hides.
    pub fn hides_at(&self, instant: Instant) -> Option<Instant> {
        let times = [self.moved, self.summoned].into_iter().flatten().map(|since| since + IDLE);
        times.filter(|&time| time > instant).min()
    }
}

impl Core {
    pub fn handle_resize(&mut self, pane: Pane) {
        self.pointer.pane = pane;
        self.pointer.reshaped = self.instant;
    }

    /// The pointer's events come from this window from now on.
    pub fn handle_another_window(&mut self, pane: Pane) {
        self.end_drag();
        (self.pointer.pane, self.pointer.position) = (pane, None);
    }

    pub fn handle_pointer(&mut self, event: PointerEvent) {
        let viewport = self.viewport();
        self.guide_the_pen(event, |point| viewport.to_stage(point));
        match event {
            PointerEvent::Moved(point) => self.move_pointer(point),
            PointerEvent::Left => self.pointer.is_hovering = false,
            PointerEvent::Pressed => self.press_button(),
            PointerEvent::Released => self.end_drag(),
            PointerEvent::Scrolled(notches) => self.scroll_overview(notches),
            PointerEvent::TouchMoved(_) | PointerEvent::Lifted => self.forget_the_mouse(),
            PointerEvent::Touched(point) => {
                self.forget_the_mouse();
                self.click(point);
            }
        }
    }

    pub fn cursor(&self) -> CursorShape {
        if self.is_pen_on() && !self.view.is_blank && self.grid_over_the_show().is_none() {
            return CursorShape::Pen;
        }
        let is_awake = self.pointer.drag.is_some()
            || self.pointer.moved.is_some_and(|moved| self.instant < moved + IDLE);
        match self.pointer.position.filter(|_| is_awake) {
            None => CursorShape::Hidden,
            Some(point) if self.is_on_a_button(point) => CursorShape::Hand,
            Some(point) if matches!(self.part_at(point), Some(BarPart::PlayButton | BarPart::Track)) => {
                CursorShape::Hand
            }
            Some(point) if self.is_on_a_link(point) => CursorShape::Hand,
            Some(_) => CursorShape::Arrow,
        }
    }

    pub(super) fn shows_the_bar(&self) -> bool {
        let is_summoned = self.pointer.summoned.is_some_and(|summoned| self.instant < summoned + IDLE);
        let has_one =
            self.controls() != Controls::Kiosk && !self.is_pen_on() && self.grid_over_the_show().is_none();
        // Beamer has links along the foot, which the bar would hide.
        let hides_a_link = |point| self.pointer.layout().part_at(point).is_some() && self.is_on_a_link(point);
        let is_wanted = is_summoned && !self.pointer.position.is_some_and(hides_a_link);
        has_one && (is_wanted || self.pointer.drag.is_some())
    }

    /// The option that lights up under the mouse. A film does not, since the mouse rests on it while it plays.
    pub(super) fn option_at(&self, point: [f64; 2]) -> Option<Target> {
        let option = self.option_on_the_stage(self.aimed_at(point)).filter(|_| !self.is_pen_on());
        option.filter(|option| !self.playhead.show().script.awaits_a_film(option.wait().step))
    }

    fn is_on_a_button(&self, point: [f64; 2]) -> bool {
        self.buttons().pressed_at(self.aimed_at(point)).is_some()
    }

    fn is_on_a_link(&self, point: [f64; 2]) -> bool {
        self.grid_over_the_show().is_none() && self.link_at(self.aimed_at(point)).is_some()
    }

    pub(super) fn option_on_the_stage(&self, point: [f64; 2]) -> Option<Target> {
        self.buttons().hit(point)
    }

    pub(super) fn viewport(&self) -> Viewport {
        self.pointer.pane.viewport(&self.playhead.show().script)
    }

    /// The bars round a screen count as off the stage, so that nothing is pressed on the screen beside it.
    fn aimed_at(&self, point: [f64; 2]) -> [f64; 2] {
        const OFF_THE_STAGE: [f64; 2] = [-1e8; 2];
        let viewport = self.viewport();
        if viewport.hides(point) && !self.is_pen_on() { OFF_THE_STAGE } else { viewport.to_stage(point) }
    }

    /// An option wins over the bar.
    pub(super) fn part_at(&self, point: [f64; 2]) -> Option<BarPart> {
        let part = self.pointer.layout().part_at(point);
        part.filter(|_| self.shows_the_bar() && !self.is_on_a_button(point))
    }

    fn move_pointer(&mut self, point: [f64; 2]) {
        let has_moved =
            self.pointer.position != Some(point) && self.instant > self.pointer.reshaped + SETTLING;
        if has_moved && self.grid_over_the_show().is_some() {
            self.point_in_overview(point);
        }
        let pointer = &mut self.pointer;
        if has_moved {
            pointer.is_hovering = true;
            pointer.moved = Some(self.instant);
            pointer.summon_the_bar(self.instant);
        }
        pointer.position = Some(point);
        let share = pointer.layout().share_at(point);
        if let Some(drag) = &mut pointer.drag {
            drag.share = share;
        }
    }

    /// X11 reports a touch as a movement of the pointer too, which should not bring up the bar.
    fn forget_the_mouse(&mut self) {
        self.end_drag();
        self.pointer.is_hovering = false;
        self.pointer.moved = None;
        self.pointer.summoned = None;
    }

    fn press_button(&mut self) {
        // A release can be lost to another window.
        self.end_drag();
        let Some(point) = self.pointer.position else { return };
        match self.part_at(point) {
            None => return self.click(point),
            Some(BarPart::PlayButton) => self.handle_command(Command::TogglePause),
            Some(BarPart::Track) => {
                self.pointer.drag = Some(Drag {
                    plan: self.playhead.plan(),
                    origin: self.playhead.mark(),
                    was_paused: self.playhead.motion().is_paused,
                    share: self.pointer.layout().share_at(point),
                    sought: None,
                });
                self.handle_command(Command::Pause(true));
            }
            Some(BarPart::Backing) => {}
        }
        self.pointer.summon_the_bar(self.instant);
    }

    fn click(&mut self, point: [f64; 2]) {
        if self.grid_over_the_show().is_some() {
            self.click_in_overview(point);
        } else {
            self.click_on(self.aimed_at(point));
        }
    }

    /// A click or a touch draws, or takes the button or the link at this point of the stage, or else is *next*. Nobody aims
    /// at a button on a blank screen.
    pub(super) fn click_on(&mut self, point: [f64; 2]) {
        if self.put_the_pen_down(point) {
            return;
        }
        let pressed = self.buttons().pressed_at(point).filter(|_| !self.view.is_blank);
        let pressed = pressed.filter(|pressed| !self.is_too_soon_to_replay(pressed, point));
        match (pressed, self.link_at(point)) {
            (Some(pressed), _) => self.press_a_button(pressed, Stroke::Pressed),
            (None, None | Some(Command::Next)) => {
                self.handle_key(&KeyPress::plain(keyboard::NEXT, Stroke::Pressed))
            }
            (None, Some(command)) => {
                self.note_somebody();
                self.obey_key(keyboard::NEXT, command, Stroke::Pressed);
            }
        }
    }

    /// Presses the button with this label, if there is one now.
    pub fn handle_label(&mut self, label: &str) {
        if let Some(pressed) = labelled(&self.buttons(), label) {
            self.press_a_button(pressed, Stroke::Remote);
        }
    }

    pub(super) fn press_a_button(&mut self, pressed: Pressed, stroke: Stroke) {
        self.note_somebody();
        match pressed {
            Pressed::Show(input) => self.answer(&input, TurnPress::TOUCH_ON_A_BUTTON, stroke),
            Pressed::Setting(value) => self.press_a_setting(value, TurnPress::TOUCH_ON_A_BUTTON, stroke),
        }
    }

    /// Seeks to where the hand is as soon as the last seek has been shown, so that pictures keep coming.
    pub(super) fn follow_drag(&mut self) {
        let Some(drag) = &mut self.pointer.drag else { return };
        let target = drag.target();
        let is_due = |(last, at): (Time, Instant)| {
            last != target && (!self.is_seeking || self.instant > at + DRAG_PATIENCE)
        };
        if drag.sought.is_none_or(is_due) {
            drag.sought = Some((target, self.instant));
            let origin = drag.origin.clone();
            self.drag_to(&origin, target);
        }
    }

    /// After an edit, a drag goes on along the new show. Its hand does not seek again until it moves.
    pub(super) fn renew_drag(&mut self) {
        if let Some(drag) = &mut self.pointer.drag {
            drag.plan = self.playhead.plan();
            drag.origin = self.playhead.mark();
            drag.sought = Some((drag.target(), self.instant));
        }
    }

    fn end_drag(&mut self) {
        if let Some(drag) = self.pointer.drag.take() {
            self.drag_to(&drag.origin, drag.target());
            self.handle_command(Command::Pause(drag.was_paused));
        }
    }

    fn drag_to(&mut self, origin: &SavedPlace, target: Time) {
        if !self.asks_the_leader(Request::Command(Command::SeekTo(target))) {
            self.playhead.seek_from(origin, target);
        }
    }
}
