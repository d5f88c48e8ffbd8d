//! The windows: their events go to the core, and the session's picture comes back.

mod awake;
mod bar;
mod desktop;
mod easel;
mod input;
mod lettering;
mod monitors;
mod overlay;
mod panels;
mod placement;
mod presenter_window;
mod rotation;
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

pub use rotation::Rotation;
pub use surface::Renderer;

use self::desktop::{Desktop, Wishes};
use self::placement::Placement;
use super::session::Session;
use super::{Ending, Options, Unplayable};
use crate::show::Lineup;

/// What other threads tell the window's own.
enum Message {
    Wake,
    /// The window manager has made the window full screen, or has ended that.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "elsewhere winit knows by itself"))]
    Fullscreen(bool),
}

struct App {
    /// The session waits here until the windows are opened.
    pending: Option<Session>,
    wishes: Wishes,
    proxy: EventLoopProxy<Message>,
    desktop: Result<Option<Desktop>, Unplayable>,
}

pub fn play(lineup: Lineup, options: Options) -> Result<Ending, Unplayable> {
    let display = ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().find_map(|name| {
        std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| format!("{name}={value}"))
    });
    if display.is_none() && cfg!(all(unix, not(target_os = "macos"))) {
        return Err(no_window("there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set"));
    }
    let proxy = Arc::new(OnceLock::<EventLoopProxy<Message>>::new());
    let later = proxy.clone();
    let waker = Arc::new(move || _ = later.get().map(|proxy| proxy.send_event(Message::Wake)));
    let wishes = Wishes {
        renderer: options.renderer,
        rotation: options.rotation,
        monitor: options.monitor,
        has_presenter: options.settings.has_presenter,
        goal: options.goal.clone(),
        waker: waker.clone(),
    };
    let (show, rotation) = (&lineup.shows()[0], options.rotation);
    let window = Placement::guess_size(
        rotation.size(show.script.stage.size),
        options.settings.opens_full_screen(show),
    );
    let size = rotation.size(window);
    let mut session = Session::new(lineup, options, size, waker)?;
    // The first picture is decoded while the display and the window are opened.
    session.tick(Instant::now());

    let events = EventLoop::with_user_event().build().map_err(|error| {
        // winit's own message begins with a place in its source.
        let detail = error.to_string().rsplit(": ").next().unwrap_or_default().to_owned();
        no_window(&format!("the display cannot be used ({}): {detail}", display.unwrap_or_default()))
    })?;
    let proxy = proxy.get_or_init(|| events.create_proxy()).clone();
    let mut app = App { pending: Some(session), wishes, proxy, desktop: Ok(None) };
    let ended = events.run_app(&mut app);
    let stats = app.desktop?.map(Desktop::finish);
    ended.map_err(|_| Unplayable("the connection to the display was lost".to_owned()))?;
    Ok(stats.unwrap_or_default())
}

fn no_window(cause: &str) -> Unplayable {
    Unplayable(format!("cannot open a window: {cause}\nTo play without one, add --headless."))
}

impl ApplicationHandler<Message> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(session) = self.pending.take() {
            self.desktop = Desktop::open(events, session, self.wishes.clone(), &self.proxy).map(Some);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        if let Ok(Some(desktop)) = &mut self.desktop {
            desktop.handle_event(window, &event);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: Message) {
        if let Ok(Some(desktop)) = &mut self.desktop {
            desktop.handle_message(message);
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        match &mut self.desktop {
            Ok(None) => {}
            Err(_) => events.exit(),
            Ok(Some(desktop)) => {
                let wake_at = desktop.tick_if_due(events);
                events.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
                if desktop.is_over() {
                    events.exit();
                }
            }
        }
    }
}
