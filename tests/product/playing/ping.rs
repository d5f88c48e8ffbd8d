//! The ping of a window manager, which tells that a window has handled every event that came before.

use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt, EventMask};

/// A window that is about to close never answers, so the caller must be able to try again.
const PATIENCE: Duration = Duration::from_secs(3);

pub fn is_answered(display: &str, window: u32) -> bool {
    let (server, screen) = x11rb::connect(Some(display)).unwrap();
    let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let answers = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_NOTIFY);
    server.change_window_attributes(server.setup().roots[screen].root, &answers).unwrap();
    let words = [atom("_NET_WM_PING"), fastrand::u32(..), window, 0, 0];
    let ping = ClientMessageEvent::new(32, window, atom("WM_PROTOCOLS"), words);
    if server.send_event(false, window, EventMask::NO_EVENT, ping).unwrap().check().is_err() {
        return false;
    }
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        match server.poll_for_event().unwrap() {
            Some(Event::ClientMessage(answer)) if answer.data.as_data32() == words => return true,
            Some(_) => {}
            None => std::thread::sleep(Duration::from_millis(2)),
        }
    }
    false
}
