//! The window that the audience sees. It is drawn again only when its picture or its overlay has changed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{CursorIcon, Window};

use super::awake::Awake;
use super::overlay::OverlayPainter;
use super::placement::Placement;
use super::surface::{Renderer, Surface};
use super::{Message, input, no_window};
use crate::base::stage::Color;
use crate::base::terminal::printable;
use crate::language::scenario::Controls;
use crate::player::core::{Command, Cursor, Overlay};
use crate::player::session::Session;
use crate::player::{Ending, Unplayable};
use crate::render::picture::Composition;

/// A hidden window may never be asked to draw, and the show does not wait longer for it.
const REDRAW_PATIENCE: Duration = Duration::from_millis(250);

pub(super) struct ShowWindow {
    session: Session,
    window: Arc<Window>,
    surface: Surface,
    placement: Placement,
    size: [u32; 2],
    modifiers: ModifiersState,
    painter: OverlayPainter,
    /// What is on the screen, or has been asked for.
    drawn: Option<(Option<Composition>, Overlay)>,
    redraw_asked: Option<Instant>,
    wake_at: Option<Instant>,
    cursor: Cursor,
    /// This is held for as long as the window is full screen.
    awake: Option<Awake>,
}

impl ShowWindow {
    pub fn open(
        events: &ActiveEventLoop,
        session: Session,
        renderer: Renderer,
        monitor: Option<usize>,
        #[cfg_attr(not(target_os = "linux"), expect(unused, reason = "only X11 is watched"))]
        proxy: &EventLoopProxy<Message>,
    ) -> Result<ShowWindow, Unplayable> {
        let show = session.core().playhead().show();
        let is_fullscreen = session.core().view().is_fullscreen;
        let placement = Placement::choose(events, show.script.stage.size, monitor)?;
        let title = format!("{} - mpn", printable(&show.title()));
        let window = events.create_window(placement.attributes(is_fullscreen).with_title(title));
        let window = Arc::new(window.map_err(|error| no_window(&error.to_string()))?);
        let surface = Surface::new(&window, renderer)
            .map_err(|error| Unplayable(format!("cannot draw in the window: {error}")))?;
        #[cfg(target_os = "linux")]
        {
            let proxy = proxy.clone();
            super::bare_x11::attend(&window, move |is_fullscreen| {
                _ = proxy.send_event(Message::Fullscreen(is_fullscreen))
            });
        }
        let mut opened = ShowWindow {
            session,
            size: window.inner_size().into(),
            window,
            surface,
            placement,
            modifiers: ModifiersState::empty(),
            painter: OverlayPainter::default(),
            drawn: None,
            redraw_asked: None,
            wake_at: Some(Instant::now()),
            cursor: Cursor::Arrow,
            awake: is_fullscreen.then(Awake::keep),
        };
        opened.resize(opened.size);
        Ok(opened)
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            // A visitor may know Alt+F4.
            WindowEvent::CloseRequested if self.session.core().controls() == Controls::Kiosk => {}
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                self.session.core_now().handle_command(Command::Quit)
            }
            WindowEvent::Resized(size) => {
                self.resize((*size).into());
                // On X11 winit would only repeat what we last asked for.
                let is_on_x11 = self
                    .window
                    .window_handle()
                    .is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Xlib(_)));
                if !is_on_x11 {
                    self.follow_the_desktop(self.window.fullscreen().is_some());
                }
            }
            WindowEvent::ScaleFactorChanged { .. } => self.resize(self.size),
            // What was drawn while the window was covered may never have been shown.
            WindowEvent::Occluded(false) => self.drawn = None,
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                if let Some(press) = input::key_press(event, self.modifiers) {
                    self.session.core_now().handle_key(&press);
                }
            }
            other => {
                if let Some(event) = input::pointer_event(other) {
                    self.session.core_now().handle_pointer(event);
                }
            }
        }
        self.wake_at = Some(Instant::now());
    }

    pub fn handle_message(&mut self, message: Message) {
        if let Message::Fullscreen(is_fullscreen) = message {
            self.follow_the_desktop(is_fullscreen);
        }
        self.wake_at = Some(Instant::now());
    }

    /// Gives the time at which it is next needed. A tick after every redraw would draw a fade as fast as the
    /// machine can.
    pub fn tick_if_due(&mut self) -> Option<Instant> {
        if self.wake_at.is_some_and(|time| time <= Instant::now()) {
            self.wake_at = self.tick();
        }
        self.wake_at
    }

    pub fn is_over(&self) -> bool {
        self.session.core().is_over()
    }

    pub fn finish(self) -> Ending {
        self.session.finish()
    }

    /// Takes note that the desktop has changed full screen, and not we.
    fn follow_the_desktop(&mut self, is_fullscreen: bool) {
        if is_fullscreen != self.awake.is_some() {
            self.awake = is_fullscreen.then(Awake::keep);
            self.session.core_now().handle_command(Command::Fullscreen(is_fullscreen));
        }
    }

    fn resize(&mut self, size: [u32; 2]) {
        self.size = size;
        self.session.resize(size, self.window.scale_factor());
        self.drawn = None;
    }

    fn tick(&mut self) -> Option<Instant> {
        let instant = Instant::now();
        self.session.tick(instant);
        self.follow_the_core();
        let overlay = self.session.core().overlay();
        let overlay_changes = overlay.interval().map(|interval| instant + interval);
        let composition = self.session.composition();
        let is_drawn = |(drawn, shown): &(Option<Composition>, Overlay)| {
            drawn.as_ref() == composition && *shown == overlay
        };
        if !self.drawn.as_ref().is_some_and(is_drawn) {
            self.drawn = Some((composition.cloned(), overlay));
            self.redraw_asked.get_or_insert(instant);
            self.window.request_redraw();
        }
        let give_up_at =
            self.redraw_asked.map(|asked| asked + REDRAW_PATIENCE).filter(|&limit| limit > instant);
        if self.session.is_picture_current() && give_up_at.is_none() && self.session.shown(instant) {
            return Some(instant);
        }
        self.session.sleep_until(instant, overlay_changes.into_iter().chain(give_up_at).min())
    }

    fn follow_the_core(&mut self) {
        let is_fullscreen = self.session.core().view().is_fullscreen;
        if is_fullscreen != self.awake.is_some() {
            self.placement.apply(&self.window, is_fullscreen);
            self.awake = is_fullscreen.then(Awake::keep);
        }
        let cursor = self.session.core().cursor();
        if cursor != self.cursor {
            self.cursor = cursor;
            self.window.set_cursor_visible(cursor != Cursor::Hidden);
            self.window.set_cursor(if cursor == Cursor::Hand {
                CursorIcon::Pointer
            } else {
                CursorIcon::Default
            });
        }
    }

    fn redraw(&mut self) {
        // After a resize, the next tick makes a picture of the new size.
        let Some((composition, overlay)) = &self.drawn else { return };
        if !self.size.contains(&0) {
            self.window.pre_present_notify();
            let presented = self.surface.present(self.size, |canvas| {
                match composition {
                    Some(composition) => composition.draw(canvas),
                    None => canvas.fill(canvas.area(), Color::BLACK.premultiplied()),
                }
                self.painter.draw(canvas, overlay, self.session.core().playhead().show());
            });
            if let Err(error) = presented {
                self.surface.recover(&self.window, &error);
            }
        }
        self.redraw_asked = None;
        let instant = Instant::now();
        if self.session.is_picture_current() && self.session.shown(instant) {
            self.wake_at = Some(instant);
        }
    }
}
