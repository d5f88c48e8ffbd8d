//! The author's window: its events go to the preview's desk, and the desk's screen comes back.

mod net;
mod painter;
mod status;
mod timeline;

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::{MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::ModifiersState;
use winit::window::{CursorIcon, Window, WindowId};

use self::net::NetPainter;
use self::painter::PreviewPainter;
use super::placement::WindowSpot;
use super::surface::{Renderer, Surface};
use super::{event_loop, input, monitors};
use crate::base::terminal::printable;
use crate::player::Unplayable;
use crate::player::core::Command;
use crate::player::preview::desk::layout::PREVIEW_WINDOW;
use crate::player::preview::desk::screen::{Cursor, PreviewScreen};
use crate::player::preview::{PreviewOptions, PreviewSession};
use crate::player::prompter::Preview;
use crate::render::picture::Composition;
use crate::show::Loaded;
use crate::system::console::Spooler;
use crate::system::parallel::Waker;

/// While the show plays, the playhead is drawn at least this often.
const PLAYHEAD_INTERVAL: Duration = Duration::from_millis(40);

struct PreviewApp {
    preview: PreviewSession,
    renderer: Renderer,
    window: Result<Option<(Arc<Window>, Surface)>, Unplayable>,
    /// The window is not asked for this, since winit panics if another program has just destroyed it.
    size: [u32; 2],
    painter: PreviewPainter,
    net_painter: NetPainter,
    /// What is on the screen, or has been asked for.
    drawn: Option<(PreviewScreen, Option<Composition>, Option<Preview>)>,
    modifiers: ModifiersState,
    wake_at: Option<Instant>,
}

/// Returns when the author quits, or the editor has gone. `first` is the first reading, which may have errors.
pub fn open_preview(first: Loaded, options: PreviewOptions, renderer: Renderer) -> Result<(), Unplayable> {
    let _spooler = Spooler::start();
    event_loop::require_a_display()?;
    let events = event_loop::build(&mut EventLoop::with_user_event())?;
    let proxy = events.create_proxy();
    let waker: Waker = Arc::new(move || _ = proxy.send_event(()));
    let mut app = PreviewApp {
        preview: PreviewSession::start(first, options, waker.clone())?,
        renderer,
        window: Ok(None),
        size: PREVIEW_WINDOW,
        painter: PreviewPainter::default(),
        net_painter: NetPainter::start(waker),
        drawn: None,
        modifiers: ModifiersState::empty(),
        wake_at: Some(Instant::now()),
    };
    events.run_app(&mut app).map_err(|_| event_loop::lost())?;
    app.preview.session.finish();
    app.window.map(drop)
}

fn open(events: &ActiveEventLoop, renderer: Renderer) -> Result<(Arc<Window>, Surface), Unplayable> {
    let spot = WindowSpot::choose(&monitors::all(events), PREVIEW_WINDOW, None)?;
    let window = spot.open(events, "Preview - mpn".to_owned(), false)?;
    let surface = Surface::new(&window, renderer)?;
    Ok((window, surface))
}

fn icon_of(cursor: Cursor) -> CursorIcon {
    match cursor {
        Cursor::Arrow => CursorIcon::Default,
        Cursor::Hand => CursorIcon::Pointer,
        Cursor::Move => CursorIcon::Move,
        Cursor::FallingDiagonal => CursorIcon::NwseResize,
        Cursor::RisingDiagonal => CursorIcon::NeswResize,
    }
}

/// A touchpad scrolls the timeline sideways too.
fn as_if_upright(event: WindowEvent) -> WindowEvent {
    let WindowEvent::MouseWheel { device_id, delta, phase } = event else { return event };
    let delta = match delta {
        MouseScrollDelta::LineDelta(left, up) => MouseScrollDelta::LineDelta(0.0, left + up),
        MouseScrollDelta::PixelDelta(by) => MouseScrollDelta::PixelDelta((0.0, by.x + by.y).into()),
    };
    WindowEvent::MouseWheel { device_id, delta, phase }
}

impl PreviewApp {
    fn tick(&mut self) {
        let Ok(Some((window, _))) = &self.window else { return };
        self.preview.tick(self.size, window.scale_factor());
        let PreviewSession { session, desk, .. } = &mut self.preview;
        let (screen, show) = (desk.screen(session.core()), session.core().playhead().show());
        let net = screen.net.as_ref().zip(screen.layout.net);
        let net = net.and_then(|(net, area)| self.net_painter.picture(show, net, [area.width, area.height]));
        let fresh = (screen, session.composition(0).cloned(), net);
        if self.drawn.as_ref() != Some(&fresh) {
            let (screen, last) = (&fresh.0, self.drawn.as_ref().map(|(screen, ..)| screen));
            if last.is_none_or(|last| last.title != screen.title) {
                window.set_title(&format!("Preview: {} - mpn", printable(&screen.title)));
            }
            if last.is_none_or(|last| last.cursor != screen.cursor) {
                window.set_cursor(icon_of(screen.cursor));
            }
            window.request_redraw();
            self.drawn = Some(fresh);
        }
        let (instant, is_paused) = (Instant::now(), session.core().playhead().motion().is_paused);
        self.wake_at = session.sleep_until(instant, (!is_paused).then_some(instant + PLAYHEAD_INTERVAL));
    }

    fn redraw(&mut self) {
        let (Ok(Some((window, surface))), Some((screen, picture, net))) = (&mut self.window, &self.drawn)
        else {
            return;
        };
        surface.present(window, self.size, None, |canvas, _| {
            self.painter.draw(canvas, screen, picture.as_ref(), net.as_deref())
        });
    }
}

impl ApplicationHandler for PreviewApp {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.window = open(events, self.renderer).map(Some);
        if let Ok(Some((window, _))) = &self.window {
            self.size = window.inner_size().into();
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::RedrawRequested {
            return self.redraw();
        }
        let (desk, core) = (&mut self.preview.desk, self.preview.session.core_now());
        match as_if_upright(event) {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => core.handle_command(Command::Quit),
            WindowEvent::Resized(size) => self.size = size.into(),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                input::key_press(&event, self.modifiers).inspect(|press| desk.handle_key(core, press));
            }
            other => {
                input::pointer_event(&other)
                    .inspect(|&event| desk.handle_pointer(core, event, self.modifiers.control_key()));
            }
        }
        self.wake_at = Some(Instant::now());
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.wake_at = Some(Instant::now());
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let is_over = |app: &PreviewApp| app.window.is_err() || app.preview.session.core().has_quit();
        if !is_over(self) && self.wake_at.is_some_and(|time| time <= Instant::now()) {
            self.tick();
        }
        events.set_control_flow(self.wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        if is_over(self) {
            events.exit();
        }
    }
}
