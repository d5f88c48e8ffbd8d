//! The windows: their events go to the core, and the session's picture comes back.

mod awake;
mod bar;
mod cutting;
#[cfg(target_os = "linux")]
mod dbus;
mod desktop;
mod event_loop;
mod ink;
mod input;
mod launcher;
mod lettering;
mod monitors;
mod options;
mod overlay;
mod panels;
mod placement;
mod presenter_screen;
mod presenter_window;
mod preview;
mod rotation;
mod screens;
mod seating;
mod show_window;
mod surface;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(target_os = "linux")]
mod x11;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

pub use event_loop::has_a_display;
pub use launcher::{Played, launcher};
pub use preview::open_preview;
pub use rotation::Rotation;
pub use surface::Renderer;

use self::desktop::Desktop;
use self::options::WindowOptions;
use self::placement::WindowSpot;
use super::session::Session;
use super::{Options, PlayResult, Unplayable};
use crate::show::Lineup;
use crate::system::panics;

/// What other threads tell the window's own.
enum WindowMessage {
    Wake,
    /// The window manager has made a window full screen, or has ended that.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "elsewhere winit knows by itself"))]
    Fullscreen(WindowId, bool),
}

struct App {
    /// The session waits here until the windows are opened.
    pending: Option<Session>,
    wanted: WindowOptions,
    proxy: EventLoopProxy<WindowMessage>,
    desktop: Option<Desktop>,
    outcome: Result<PlayResult, Unplayable>,
}

pub fn play(lineup: Lineup, options: Options) -> Result<PlayResult, Unplayable> {
    let or_headless = |error| Unplayable(format!("{error}\nTo play without one, add --headless."));
    event_loop::require_a_display().map_err(or_headless)?;
    let proxy = Arc::new(OnceLock::<EventLoopProxy<WindowMessage>>::new());
    let later = proxy.clone();
    let waker = Arc::new(move || _ = later.get().map(|proxy| proxy.send_event(WindowMessage::Wake)));
    let wanted = WindowOptions {
        renderer: options.renderer,
        rotation: options.rotation,
        monitor: options.monitor,
        screens: options.screens.clone(),
        has_presenter: options.mode.has_presenter,
        goal: options.goal.clone(),
        waker: waker.clone(),
    };
    let (show, rotation) = (&lineup.shows()[0], options.rotation);
    let first = show.script.size_on(options.screens.first().map(|asked| &*asked.name));
    let window = WindowSpot::guess_size(rotation.size(first), options.mode.opens_full_screen(show));
    let size = rotation.size(window);
    let mut builder = EventLoop::with_user_event();
    // The menu's Cmd+Q would let a visitor end a kiosk.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(
        &mut builder,
        options.mode.controls_for(show) != crate::language::scenario::Controls::Kiosk,
    );
    let mut session = Session::new(lineup, options, size, waker)?;
    // The first picture is decoded while the display and the window are opened.
    session.tick(Instant::now());

    let events = event_loop::build(&mut builder).map_err(or_headless)?;
    let proxy = proxy.get_or_init(|| events.create_proxy()).clone();
    App { pending: Some(session), wanted, proxy, desktop: None, outcome: Ok(PlayResult::default()) }
        .run(events)
}

impl App {
    /// However the loop ends, the session is finished, and so its rehearsal and its log are written.
    fn run(mut self, events: EventLoop<WindowMessage>) -> Result<PlayResult, Unplayable> {
        #[cfg(target_os = "linux")]
        let ended = {
            let proxy = self.proxy.clone();
            x11::loss::run_until_lost(
                events,
                &mut self,
                Arc::new(move || _ = proxy.send_event(WindowMessage::Wake)),
            )
        };
        #[cfg(not(target_os = "linux"))]
        let ended = panics::catch(|| events.run_app(&mut self));
        let is_window_gone = self.desktop.as_ref().is_some_and(Desktop::is_window_gone);
        panics::contain(|| self.finish());
        match ended {
            #[cfg(target_os = "linux")]
            _ if x11::loss::is_lost() => Err(event_loop::lost()),
            Ok(Err(_)) => self.outcome.and(Err(event_loop::lost())),
            // winit panics when it uses a window that has gone.
            Err(report) if !is_window_gone => Err(Unplayable(panics::as_our_fault(&report))),
            _ => self.outcome,
        }
    }

    fn finish(&mut self) {
        if let Some(desktop) = self.desktop.take() {
            self.outcome = Ok(desktop.finish());
        }
    }
}

impl ApplicationHandler<WindowMessage> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(session) = self.pending.take() {
            match Desktop::open(events, session, self.wanted.clone(), &self.proxy) {
                Ok(desktop) => self.desktop = Some(desktop),
                Err(error) => {
                    self.outcome = Err(error);
                    events.exit();
                }
            }
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        if let Some(desktop) = &mut self.desktop {
            desktop.handle_event(events, window, &event);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: WindowMessage) {
        if let Some(desktop) = &mut self.desktop {
            desktop.handle_message(message);
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        #[cfg(target_os = "linux")]
        x11::loss::leave_the_loop_if_lost();
        if let Some(desktop) = &mut self.desktop {
            let wake_at = desktop.tick_if_due(events);
            events.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            if desktop.is_over() {
                events.exit();
            }
        }
    }

    /// After Cmd+Q on a Mac the event loop never returns, so the rehearsal and the log must be written here.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.finish();
    }
}
