//! A file manager's side of a drag and drop, by the XDND protocol.

use std::path::PathBuf;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt, EventMask, PropMode, SELECTION_NOTIFY_EVENT, SelectionNotifyEvent,
    WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;

use super::eventually;

const VERSION: u32 = 5;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/');

/// Returns when the window has taken them.
pub fn drop_files(display: &str, window: u32, paths: &[PathBuf]) {
    let (server, screen) = x11rb::connect(Some(display)).unwrap();
    let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let (source, root) = (server.generate_id().unwrap(), server.setup().roots[screen].root);
    server
        .create_window(0, source, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &Default::default())
        .unwrap();
    server.set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME).unwrap();
    let tell = |name: &str, [a, b, c, d]: [u32; 4]| {
        let message = ClientMessageEvent::new(32, window, atom(name), [source, a, b, c, d]);
        server.send_event(false, window, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };
    tell("XdndEnter", [VERSION << 24, atom("text/uri-list"), 0, 0]);
    tell("XdndPosition", [0, 0, CURRENT_TIME, atom("XdndActionCopy")]);

    let uri = |path: &PathBuf| format!("file://{}\r\n", utf8_percent_encode(path.to_str().unwrap(), ESCAPED));
    let list: String = paths.iter().map(uri).collect();
    eventually("the drop to be taken", || match server.poll_for_event().unwrap() {
        Some(Event::SelectionRequest(asked)) => {
            let (requestor, property, target) = (asked.requestor, asked.property, asked.target);
            server.change_property8(PropMode::REPLACE, requestor, property, target, list.as_bytes()).unwrap();
            let answer = SelectionNotifyEvent {
                response_type: SELECTION_NOTIFY_EVENT,
                sequence: 0,
                time: asked.time,
                selection: asked.selection,
                requestor,
                target,
                property,
            };
            server.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
            tell("XdndDrop", [0, CURRENT_TIME, 0, 0]);
            false
        }
        Some(Event::ClientMessage(message)) => message.type_ == atom("XdndFinished"),
        _ => false,
    });
}
