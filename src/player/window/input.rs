//! Keys, the mouse and touch.

use std::time::{Duration, Instant};

use winit::event::{ElementState, KeyEvent, MouseButton, Touch, TouchPhase, WindowEvent};
use winit::keyboard::{Key, ModifiersState, NamedKey};
use winit::window::CursorIcon;

use super::Player;
use super::bar::{Layout, Part};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::model::engine::Engine;
use crate::player::command::Command;
use crate::player::viewer::Stroke;

const SETTLING: Duration = Duration::from_millis(150);
const IDLE: Duration = Duration::from_secs(2);
/// A drag waits this long for the last seek's picture before it seeks on.
const DRAG_PATIENCE: Duration = Duration::from_millis(300);

pub struct Pointer {
    /// When the window last opened or changed its size.
    pub reshaped: Instant,
    position: Option<[f64; 2]>,
    moved: Option<Instant>,
    /// When the controls were last called up, by the mouse or by a key.
    summoned: Option<Instant>,
    drag: Option<Drag>,
    modifiers: ModifiersState,
}

struct Drag {
    /// The show's length as the drag began: seeking through waits changes the plan.
    length: Time,
    target: Time,
    sought: Option<(Time, Instant)>,
    was_paused: bool,
    origin: (Engine, Time),
}

impl Pointer {
    pub fn new() -> Pointer {
        let modifiers = ModifiersState::empty();
        Pointer {
            reshaped: Instant::now(),
            position: None,
            moved: None,
            summoned: None,
            drag: None,
            modifiers,
        }
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Where the hand is on the bar, and the bar's length.
    pub fn dragged_to(&self) -> Option<(Time, Time)> {
        self.drag.as_ref().map(|drag| (drag.target, drag.length))
    }

    pub fn shows_controls(&self, instant: Instant) -> bool {
        self.is_dragging() || self.summoned.is_some_and(|summoned| instant < summoned + IDLE)
    }

    pub fn hides_at(&self, instant: Instant) -> Option<Instant> {
        [self.moved, self.summoned]
            .into_iter()
            .flatten()
            .map(|since| since + IDLE)
            .filter(|&time| time > instant)
            .min()
    }
}

impl Player {
    pub(super) fn input(&mut self, event: &WindowEvent) {
        let instant = Instant::now();
        self.session.advance(instant);
        match *event {
            WindowEvent::ModifiersChanged(modifiers) => self.pointer.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. } if event.state.is_pressed() => {
                self.key(event, instant)
            }
            WindowEvent::CursorMoved { position, .. } => self.pointer_moved(position.into(), instant),
            WindowEvent::CursorLeft { .. } => self.session.viewer.pointer = None,
            WindowEvent::MouseInput { state: ElementState::Pressed, button: MouseButton::Left, .. } => {
                if let Some(point) = self.pointer.position {
                    self.pointer_down(point, instant);
                }
            }
            WindowEvent::MouseInput { state: ElementState::Released, button: MouseButton::Left, .. } => {
                self.end_drag()
            }
            WindowEvent::Touch(Touch { phase, location, .. }) => {
                // X11 reports a touch as a movement of the pointer too, which should not bring up the controls.
                (self.pointer.moved, self.pointer.summoned, self.session.viewer.pointer) = (None, None, None);
                if phase == TouchPhase::Started {
                    self.session.click(location.into(), instant);
                }
            }
            _ => {}
        }
    }

    fn key(&mut self, event: &KeyEvent, instant: Instant) {
        let modifiers = self.pointer.modifiers;
        let name = match &event.logical_key {
            Key::Named(NamedKey::Tab) if modifiers.shift_key() => {
                return self.session.execute(Command::Focus { backward: true });
            }
            Key::Character(text)
                if modifiers.control_key() && !modifiers.alt_key() && (text == "c" || text == "w") =>
            {
                return self.session.execute(Command::Quit);
            }
            // Many keyboards type `[` with Option on macOS, or with AltGr, which Windows reports as Control and Alt.
            _ if (modifiers.control_key() && !modifiers.alt_key()) || modifiers.super_key() => return,
            Key::Named(_) if modifiers.alt_key() => return,
            Key::Character(text) => text.to_string(),
            Key::Named(NamedKey::MediaPlayPause) => "space".to_owned(),
            Key::Named(named) => format!("{named:?}").replace("Arrow", ""),
            _ => return,
        };
        let stroke = if event.repeat { Stroke::Held } else { Stroke::Pressed(instant) };
        let command = keyboard::canonical(&name).and_then(|key| self.session.key(&key, stroke));
        if command.is_some_and(Command::shows_controls) {
            self.pointer.summoned = Some(instant);
        }
    }

    fn pointer_moved(&mut self, point: [f64; 2], instant: Instant) {
        // A window that opens or grows under a resting pointer is told where that is, which is no movement.
        let is_settled = instant > self.pointer.reshaped + SETTLING;
        if self.pointer.position.replace(point) != Some(point) && is_settled {
            (self.pointer.moved, self.pointer.summoned) = (Some(instant), Some(instant));
            self.session.viewer.pointer = Some(point);
        }
        let share = self.layout().share_at(point);
        if let Some(drag) = &mut self.pointer.drag {
            drag.target = drag.length.scaled(share).min(drag.length - Time::TICK);
        }
    }

    fn part_at(&mut self, point: [f64; 2], instant: Instant) -> Option<Part> {
        self.layout()
            .part_at(point)
            .filter(|_| self.pointer.shows_controls(instant) && self.session.option_at(point).is_none())
    }

    fn pointer_down(&mut self, point: [f64; 2], instant: Instant) {
        match self.part_at(point, instant) {
            None => return self.session.click(point, instant),
            Some(Part::PlayButton) => self.session.execute(Command::TogglePause),
            Some(Part::Backing) => {}
            Some(Part::Track) => {
                let transport = &self.session.transport;
                let length = transport.plan().end();
                let target = length.scaled(self.layout().share_at(point)).min(length - Time::TICK);
                self.pointer.drag = Some(Drag {
                    length,
                    target,
                    sought: None,
                    was_paused: transport.is_paused(),
                    origin: (transport.engine.clone(), transport.now()),
                });
                self.session.execute(Command::Pause(true));
            }
        }
        self.pointer.summoned = Some(instant);
    }

    /// Seeks to where the hand is as soon as the last seek has been shown, so that pictures keep coming.
    pub(super) fn follow_drag(&mut self, instant: Instant) {
        let Some(drag) = &mut self.pointer.drag else { return };
        let is_due = |(target, at): (Time, Instant)| {
            target != drag.target && (!self.session.is_seeking || instant > at + DRAG_PATIENCE)
        };
        if drag.sought.is_none_or(is_due) {
            drag.sought = Some((drag.target, instant));
            self.session.transport.seek_from(&drag.origin, drag.target);
        }
    }

    fn end_drag(&mut self) {
        if let Some(drag) = self.pointer.drag.take() {
            self.session.transport.seek_from(&drag.origin, drag.target);
            self.session.execute(Command::Pause(drag.was_paused));
        }
    }

    pub(super) fn layout(&self) -> Layout {
        Layout::new(self.size, self.window.scale_factor())
    }

    /// `None` once the mouse has been still for a while.
    pub(super) fn cursor(&mut self, instant: Instant) -> Option<CursorIcon> {
        let is_awake =
            self.pointer.is_dragging() || self.pointer.moved.is_some_and(|moved| instant < moved + IDLE);
        let point = self.pointer.position.filter(|_| is_awake)?;
        let is_clickable = self.session.option_at(point).is_some()
            || self.part_at(point, instant).is_some_and(|part| part != Part::Backing);
        Some(if is_clickable { CursorIcon::Pointer } else { CursorIcon::Default })
    }
}
