//! What is asked of the X server directly: what winit does not know, and what a desktop would do on a kiosk
//! that has none.

mod child;
pub mod loss;

use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use winit::event_loop::ActiveEventLoop;
use winit::platform::x11::ActiveEventLoopExtX11;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConfigureWindowAux, ConnectionExt,
    EventMask, InputFocus, PropMode, ScreenSaver,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

pub use self::child::Child;
use crate::paint::canvas::Area;

/// This connection listens for no events, so any thread may use it.
static SERVER: LazyLock<Option<XServer>> = LazyLock::new(XServer::connect);

struct XServer {
    connection: RustConnection,
    root: u32,
    size: [u32; 2],
}

/// One of winit's windows, as the server knows it.
#[derive(Clone, Copy)]
pub struct Window {
    id: u32,
    server: &'static XServer,
}

/// Whether winit's windows are on an X server that we can reach too.
pub fn is_in_use(events: &ActiveEventLoop) -> bool {
    events.is_x11() && SERVER.is_some()
}

pub fn screen_size() -> Option<[u32; 2]> {
    SERVER.as_ref().map(|server| server.size)
}

/// Each monitor's name and place, and whether it is the primary one. winit lists outputs instead, and so misses
/// the monitors that a user has made by splitting or joining those.
pub fn monitors() -> Option<Vec<(String, Area, bool)>> {
    let XServer { connection, root, .. } = SERVER.as_ref()?;
    let mut monitors = Vec::new();
    for monitor in connection.randr_get_monitors(*root, true).ok()?.reply().ok()?.monitors {
        let name = connection.get_atom_name(monitor.name).ok()?.reply().ok()?.name;
        let [width, height] = [monitor.width, monitor.height].map(u32::from);
        let area = Area { x: monitor.x.into(), y: monitor.y.into(), width, height };
        monitors.push((String::from_utf8_lossy(&name).into_owned(), area, monitor.primary));
    }
    Some(monitors)
}

/// Holds off the server's own screensaver until the channel closes.
pub fn reset_screensaver(dropped: &Receiver<()>) -> Option<()> {
    let connection = &SERVER.as_ref()?.connection;
    loop {
        connection.force_screen_saver(ScreenSaver::RESET).ok()?;
        let timeout = connection.get_screen_saver().ok()?.reply().ok()?.timeout;
        let interval = Duration::from_secs(if timeout == 0 { 60 } else { timeout.min(60).into() }) / 2;
        if dropped.recv_timeout(interval) != Err(RecvTimeoutError::Timeout) {
            return None;
        }
    }
}

impl XServer {
    fn connect() -> Option<XServer> {
        let (connection, screen) = x11rb::connect(None).ok()?;
        let screen = connection.setup().roots.get(screen)?;
        let (root, size) = (screen.root, [screen.width_in_pixels, screen.height_in_pixels].map(u32::from));
        Some(XServer { connection, root, size })
    }

    /// The property that holds a window's states, and the state of full screen.
    fn fullscreen_atoms(&self) -> Option<[Atom; 2]> {
        let atom =
            |name: &str| Some(self.connection.intern_atom(false, name.as_bytes()).ok()?.reply().ok()?.atom);
        Some([atom("_NET_WM_STATE")?, atom("_NET_WM_STATE_FULLSCREEN")?])
    }
}

/// A request that fails leaves the window as it was, which is all that could be done about it.
impl Window {
    /// Gives nothing under Wayland.
    pub fn of(window: &winit::window::Window) -> Option<Window> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
        Some(Window { id: handle.window as u32, server: SERVER.as_ref()? })
    }

    /// Whether another program has destroyed it, or the server has ended.
    pub fn is_gone(self) -> bool {
        self.server.connection.get_geometry(self.id).ok().is_none_or(|request| request.reply().is_err())
    }

    /// Without a window manager, nothing would make a window fill the screen or give it the focus.
    pub fn is_managed(self) -> bool {
        let root = self.server.connection.get_window_attributes(self.server.root).ok();
        let root = root.and_then(|request| request.reply().ok());
        root.is_some_and(|root| root.all_event_masks.contains(EventMask::SUBSTRUCTURE_REDIRECT))
    }

    /// For a window that is not shown yet, so that it never appears with a frame.
    pub fn start_fullscreen(self) -> Option<()> {
        let ([state, fullscreen], connection) = (self.server.fullscreen_atoms()?, &self.server.connection);
        let request =
            connection.change_property32(PropMode::APPEND, self.id, state, AtomEnum::ATOM, &[fullscreen]);
        request.ok()?.check().ok()
    }

    /// The window manager fills the monitor that the window is on.
    pub fn set_fullscreen(self, is_fullscreen: bool) -> Option<()> {
        const FROM_AN_APPLICATION: u32 = 1;
        let [state, fullscreen] = self.server.fullscreen_atoms()?;
        let data = [is_fullscreen.into(), fullscreen, 0, FROM_AN_APPLICATION, 0];
        let message = ClientMessageEvent::new(32, self.id, state, data);
        let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.server.connection.send_event(false, self.server.root, mask, message).ok()?.check().ok()
    }

    pub fn reshape(self, corner: Option<[i32; 2]>, [width, height]: [u32; 2]) -> Option<()> {
        let shape = ConfigureWindowAux::new().width(width).height(height);
        let shape = shape.x(corner.map(|[x, _]| x)).y(corner.map(|[_, y]| y));
        self.server.connection.configure_window(self.id, &shape).ok()?.check().ok()
    }

    /// winit passes on no key to a window without the focus.
    pub fn focus_unless_managed(self) {
        std::thread::spawn(move || {
            // The request is refused until the window is mapped.
            (0..100).take_while(|_| !self.is_managed()).find_map(|_| {
                let connection = &self.server.connection;
                let request = connection.set_input_focus(InputFocus::POINTER_ROOT, self.id, CURRENT_TIME);
                request.ok()?.check().inspect_err(|_| std::thread::sleep(Duration::from_millis(20))).ok()
            })
        });
    }

    /// Tells when the window enters or leaves full screen, for as long as it lives.
    pub fn watch_fullscreen(self, on_change: impl Fn(bool) + Send + 'static) {
        std::thread::spawn(move || -> Option<()> {
            let listener = XServer::connect()?;
            let ([state, fullscreen], connection) = (listener.fullscreen_atoms()?, &listener.connection);
            let events = EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY;
            let attributes = ChangeWindowAttributesAux::new().event_mask(events);
            connection.change_window_attributes(self.id, &attributes).ok()?;
            let mut was_fullscreen = false;
            loop {
                let request = connection.get_property(false, self.id, state, AtomEnum::ATOM, 0, 64).ok()?;
                let states = request.reply().ok()?;
                let is_fullscreen =
                    states.value32().is_some_and(|mut atoms| atoms.any(|atom| atom == fullscreen));
                if is_fullscreen != was_fullscreen {
                    was_fullscreen = is_fullscreen;
                    on_change(is_fullscreen);
                }
                connection.wait_for_event().ok()?;
            }
        });
    }
}
