//! The desktop window: its events go to the session, and the session's picture comes back.

mod awake;
mod bar;
#[cfg(target_os = "linux")]
mod bare_x11;
mod input;
mod overlay;
mod panels;
mod placement;
mod surface;

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{CursorIcon, Window, WindowId};

pub use surface::Renderer;

use self::awake::Awake;
use self::input::Pointer;
use self::overlay::{Overlay, Painter};
use self::placement::Placement;
use self::surface::Surface;
use super::projection::FRAME;
use super::session::Session;
use super::{Options, Stats, Unplayable};
use crate::base::stage::Color;
use crate::base::terminal::printable;
use crate::render::picture::Composition;
use crate::show::Show;

/// A hidden window may never be asked to draw, and the show does not wait longer for it.
const REDRAW_PATIENCE: Duration = Duration::from_millis(250);

struct App {
    /// Until the window is opened.
    pending: Option<Session>,
    renderer: Renderer,
    monitor: Option<usize>,
    player: Result<Option<Player>, Unplayable>,
}

struct Player {
    session: Session,
    window: Arc<Window>,
    surface: Surface,
    placement: Placement,
    size: [u32; 2],
    pointer: Pointer,
    painter: Painter,
    /// What is on the screen, or has been asked for.
    drawn: Option<(Option<Composition>, Overlay)>,
    redraw_asked: Option<Instant>,
    wake_at: Option<Instant>,
    cursor: Option<CursorIcon>,
    /// Held for as long as the window is full screen.
    awake: Option<Awake>,
}

pub fn play(show: Arc<Show>, options: Options) -> Result<Stats, Unplayable> {
    let display = ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().find_map(|name| {
        std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| format!("{name}={value}"))
    });
    if display.is_none() && cfg!(all(unix, not(target_os = "macos"))) {
        return Err(no_window("there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set"));
    }
    let proxy = Arc::new(OnceLock::<EventLoopProxy<()>>::new());
    let later = proxy.clone();
    let waker = Arc::new(move || _ = later.get().map(|proxy| proxy.send_event(())));
    let (renderer, monitor) = (options.renderer, options.monitor);
    let size = Placement::guess_size(show.script.stage.size, options.fullscreen);
    let mut session = Session::new(show, options, size, waker)?;
    // The first picture is decoded while the display and the window are opened.
    session.tick(Instant::now());

    let events = EventLoop::new().map_err(|error| {
        // winit's own message begins with a place in its source.
        let detail = error.to_string().rsplit(": ").next().unwrap_or_default().to_owned();
        no_window(&format!("the display cannot be used ({}): {detail}", display.unwrap_or_default()))
    })?;
    proxy.get_or_init(|| events.create_proxy());
    let mut app = App { pending: Some(session), renderer, monitor, player: Ok(None) };
    let ended = events.run_app(&mut app);
    let stats = app.player?.map(|player| player.session.finish());
    ended.map_err(|_| Unplayable("the connection to the display was lost".to_owned()))?;
    Ok(stats.unwrap_or_default())
}

fn no_window(cause: &str) -> Unplayable {
    Unplayable(format!("cannot open a window: {cause}\nTo play without one, add --headless."))
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(session) = self.pending.take() {
            self.player = Player::open(events, session, self.renderer, self.monitor).map(Some);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(Some(player)) = &mut self.player else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => player.session.has_quit = true,
            WindowEvent::Resized(size) => player.resize(size.into()),
            WindowEvent::RedrawRequested => return player.redraw(),
            // What was drawn while the window was covered may never have been shown.
            WindowEvent::Occluded(false) => player.drawn = None,
            other => player.input(&other),
        }
        player.wake_at = Some(Instant::now());
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Ok(Some(player)) = &mut self.player {
            player.wake_at = Some(Instant::now());
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        match &mut self.player {
            Ok(None) => {}
            Err(_) => events.exit(),
            Ok(Some(player)) => {
                // A tick after every redraw would draw a fade as fast as the machine can.
                if player.wake_at.is_some_and(|time| time <= Instant::now()) {
                    player.wake_at = player.tick();
                }
                events.set_control_flow(player.wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
                if player.session.is_over() {
                    events.exit();
                }
            }
        }
    }
}

impl Player {
    fn open(
        events: &ActiveEventLoop,
        session: Session,
        renderer: Renderer,
        monitor: Option<usize>,
    ) -> Result<Player, Unplayable> {
        let show = &session.transport.show;
        let placement = Placement::choose(events, show.script.stage.size, monitor)?;
        let size = placement.size(session.view.fullscreen);
        let title = format!("{} - mpn", printable(&show.title()));
        let window = events.create_window(placement.attributes(session.view.fullscreen).with_title(title));
        let window = Arc::new(window.map_err(|error| no_window(&error.to_string()))?);
        let surface = Surface::new(&window, renderer)
            .map_err(|error| Unplayable(format!("cannot draw in the window: {error}")))?;
        #[cfg(target_os = "linux")]
        bare_x11::take_focus(&window);
        let awake = session.view.fullscreen.then(Awake::keep);
        let (pointer, painter, cursor) = (Pointer::new(), Painter::default(), Some(CursorIcon::Default));
        let mut player = Player {
            session,
            window,
            surface,
            placement,
            size,
            pointer,
            painter,
            drawn: None,
            redraw_asked: None,
            wake_at: Some(Instant::now()),
            cursor,
            awake,
        };
        player.resize(player.window.inner_size().into());
        Ok(player)
    }

    fn resize(&mut self, size: [u32; 2]) {
        (self.size, self.pointer.reshaped) = (size, Instant::now());
        if !size.contains(&0) {
            self.session.projection.resize(size);
        }
        self.drawn = None;
    }

    /// Gives the time at which it is next needed.
    fn tick(&mut self) -> Option<Instant> {
        let instant = Instant::now();
        self.follow_drag(instant);
        self.session.tick(instant);
        if self.session.view.fullscreen != self.awake.is_some() {
            self.placement.apply(&self.window, self.session.view.fullscreen);
            self.awake = self.session.view.fullscreen.then(Awake::keep);
        }
        let overlay = self.overlay(instant);
        let cursor = self.cursor(instant);
        if std::mem::replace(&mut self.cursor, cursor) != cursor {
            self.window.set_cursor_visible(cursor.is_some());
            self.window.set_cursor(cursor.unwrap_or_default());
        }
        let overlay_changes = overlay.interval(&self.session).map(|interval| instant + interval);
        let composition = self.session.projection.composition.as_ref().filter(|_| !self.session.view.blank);
        if self.drawn.as_ref().is_none_or(|(drawn, shown)| drawn.as_ref() != composition || *shown != overlay)
        {
            self.drawn = Some((composition.cloned(), overlay));
            self.redraw_asked.get_or_insert(instant);
            self.window.request_redraw();
        }
        let give_up_at =
            self.redraw_asked.map(|asked| asked + REDRAW_PATIENCE).filter(|&limit| limit > instant);
        if self.session.projection.is_current && give_up_at.is_none() && self.session.shown(instant) {
            return Some(instant);
        }
        let drag = self.pointer.is_dragging().then_some(instant + FRAME);
        let limit =
            [overlay_changes, give_up_at, drag, self.pointer.hides_at(instant)].into_iter().flatten().min();
        self.session.sleep_until(instant, limit)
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
                self.painter.draw(canvas, overlay, &self.session.transport.show);
            });
            if let Err(error) = presented {
                self.surface.recover(&self.window, &error);
            }
        }
        self.redraw_asked = None;
        // A seek that came after this picture was made is still to be shown.
        let instant = Instant::now();
        if self.session.projection.is_current
            && !self.session.transport.news.sought
            && self.session.shown(instant)
        {
            self.wake_at = Some(instant);
        }
    }
}
