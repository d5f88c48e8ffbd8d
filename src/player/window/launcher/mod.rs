//! A window that takes a dropped file, has it played, and shows what went wrong.

mod screen;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopBuilder, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::window::{Window, WindowId};

pub use self::screen::Played;
use self::screen::{LauncherScreen, LauncherState};
use super::placement::WindowSpot;
use super::surface::{Renderer, Surface};
use super::{event_loop, input, monitors};
use crate::player::Unplayable;
use crate::player::core::PointerEvent;

const SIZE: [u32; 2] = [800, 500];
const LINES_TO_A_NOTCH: f64 = 3.0;
const LINES_TO_A_PAGE: f64 = 12.0;

/// Plays a file to its end, with the presenter's screen if that is asked for. The function is told of any work that keeps
/// the show from starting, and is given nothing once that is done.
type Play = fn(&Path, bool, &dyn Fn(Option<String>)) -> Played;

enum News {
    Progress(Option<String>),
    Ended(Played),
}

struct Launcher {
    play: Play,
    proxy: EventLoopProxy<News>,
    window: Result<Option<(Arc<Window>, Surface)>, Unplayable>,
    screen: LauncherScreen,
    /// Each of the files that are dropped together has an event of its own.
    dropped: Vec<PathBuf>,
    modifiers: ModifiersState,
}

/// Returns when the window is closed. `play` is called on a thread of its own, for `first` and for each drop.
pub fn launcher(first: Option<PathBuf>, play: Play) -> Result<(), Unplayable> {
    event_loop::require_a_display()?;
    let mut builder = EventLoop::with_user_event();
    let takes_drops = prepare_for_drops(&mut builder);
    let events = event_loop::build(&mut builder)?;
    let mut launcher = Launcher {
        play,
        proxy: events.create_proxy(),
        window: Ok(None),
        screen: LauncherScreen::new(takes_drops),
        dropped: Vec::from_iter(first),
        modifiers: ModifiersState::empty(),
    };
    events.run_app(&mut launcher).map_err(|_| event_loop::lost())?;
    launcher.window.map(drop)
}

/// winit takes no drop on Wayland, but desktops pass one on to Xwayland. Tells whether drops will come.
#[cfg(target_os = "linux")]
fn prepare_for_drops(builder: &mut EventLoopBuilder<News>) -> bool {
    use winit::platform::x11::EventLoopBuilderExtX11;
    let has_x11 = super::x11::screen_size().is_some();
    if has_x11 {
        builder.with_x11();
    }
    has_x11
}

#[cfg(not(target_os = "linux"))]
fn prepare_for_drops(_: &mut EventLoopBuilder<News>) -> bool {
    true
}

fn open(events: &ActiveEventLoop) -> Result<(Arc<Window>, Surface), Unplayable> {
    let window =
        WindowSpot::choose(&monitors::all(events), SIZE, None)?.open(events, "mpn".to_owned(), false)?;
    let surface = Surface::new(&window, Renderer::Softbuffer)?;
    Ok((window, surface))
}

impl Launcher {
    fn start(&mut self, path: PathBuf) {
        self.screen.show(LauncherState::Playing(path.clone()));
        let (play, proxy, has_presenter) = (self.play, self.proxy.clone(), self.screen.has_presenter);
        // The show outlives this window, if that is closed first.
        std::thread::spawn(move || {
            let tell = |news| drop(proxy.send_event(news));
            tell(News::Ended(play(&path, has_presenter, &|line| tell(News::Progress(line)))));
        });
    }

    fn handle_key(&mut self, name: &str) {
        match (name, self.screen.state()) {
            // Enter would not do, as the last press of a show may come once too often.
            ("r", LauncherState::Ended(path, _)) => self.start(path.clone()),
            ("p", _) => self.screen.has_presenter = !self.screen.has_presenter,
            ("up", _) => self.screen.scroll(-1.0),
            ("down", _) => self.screen.scroll(1.0),
            ("pageup", _) => self.screen.scroll(-LINES_TO_A_PAGE),
            ("pagedown", _) => self.screen.scroll(LINES_TO_A_PAGE),
            _ => {}
        }
    }

    /// Gives the window a title that says what it shows, and has it drawn again.
    fn refresh(&self) {
        if let Ok(Some((window, _))) = &self.window {
            window.set_title(&self.screen.title());
            window.request_redraw();
        }
    }
}

impl ApplicationHandler<News> for Launcher {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.window = open(events).map(Some);
        if self.window.is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return events.exit(),
            WindowEvent::RedrawRequested => {
                if let Ok(Some((window, surface))) = &mut self.window {
                    let (size, unit) = (window.inner_size().into(), window.scale_factor());
                    surface.present(window, size, None, |canvas, _| self.screen.draw(canvas, unit));
                }
                return;
            }
            WindowEvent::HoveredFile(_) => self.screen.is_hovered = true,
            WindowEvent::HoveredFileCancelled => self.screen.is_hovered = false,
            WindowEvent::DroppedFile(path) => {
                self.screen.is_hovered = false;
                self.dropped.push(path);
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let Some(press) = input::key_press(&event, self.modifiers) else { return };
                // A letter of another script is taken by its position, as in a show.
                match press.name.filter(|name| name.is_ascii()).or(press.position).as_deref() {
                    Some("q" | "w") if press.has_control => return events.exit(),
                    Some(name) => self.handle_key(name),
                    None => return,
                }
            }
            WindowEvent::Resized(_) => {}
            other => match input::pointer_event(&other) {
                Some(PointerEvent::Scrolled(notches)) => self.screen.scroll(notches * LINES_TO_A_NOTCH),
                _ => return,
            },
        }
        self.refresh();
    }

    fn user_event(&mut self, _: &ActiveEventLoop, news: News) {
        match (news, self.screen.state()) {
            (News::Progress(line), _) => self.screen.progress = line,
            (News::Ended(played), LauncherState::Playing(path)) => {
                self.screen.show(LauncherState::Ended(path.clone(), played))
            }
            (News::Ended(_), _) => {}
        }
        self.refresh();
    }

    fn about_to_wait(&mut self, _: &ActiveEventLoop) {
        if self.dropped.is_empty() || self.window.is_err() {
            return;
        }
        match (self.screen.state(), &std::mem::take(&mut self.dropped)[..]) {
            // A slip of the hand must not end a show in front of its audience.
            (LauncherState::Playing(_), _) => {}
            (_, [path]) => self.start(path.clone()),
            _ => self.screen.show(LauncherState::TooMany),
        }
        self.refresh();
    }
}
