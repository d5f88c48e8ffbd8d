//! The one call that the player makes on D-Bus. GNOME before version 45 has no other way to stay awake under Wayland.

use std::io::Write;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixStream};

use percent_encoding::percent_decode_str;

/// The desktop holds its screensaver off until the connection is closed, so no reply needs reading.
pub fn inhibit_screensaver(reason: &str) -> Option<UnixStream> {
    let usual = || Some(format!("unix:path={}/bus", std::env::var("XDG_RUNTIME_DIR").ok()?));
    let addresses = std::env::var("DBUS_SESSION_BUS_ADDRESS").ok().or_else(usual)?;
    let mut bus = addresses.split([':', ',', ';']).find_map(connect)?;
    let log_in = b"\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n".to_vec();
    let calls = [log_in, call(1, "DBus", "Hello", &[]), call(2, "ScreenSaver", "Inhibit", &["mpn", reason])];
    bus.write_all(&calls.concat()).ok().map(|()| bus)
}

fn connect(setting: &str) -> Option<UnixStream> {
    let (key, value) = setting.split_once('=')?;
    let name = percent_decode_str(value).decode_utf8().ok()?;
    match key {
        "path" => UnixStream::connect(&*name).ok(),
        "abstract" => UnixStream::connect_addr(&SocketAddr::from_abstract_name(&*name).ok()?).ok(),
        _ => None,
    }
}

/// A message that calls a method of `org.freedesktop.{service}` with strings, as the D-Bus specification lays it out.
fn call(serial: u32, service: &str, method: &str, arguments: &[&str]) -> Vec<u8> {
    let string = |text: &str| [&(text.len() as u32).to_le_bytes(), text.as_bytes(), &[0]].concat();
    let field = |code: u8, kind: u8, text: &str| [vec![code, 1, kind, 0], string(text)].concat();
    let (name, count) = (format!("org.freedesktop.{service}"), arguments.len());
    let path = field(1, b'o', &format!("/org/freedesktop/{service}"));
    let signature = [vec![8, 1, b'g', 0, count as u8], vec![b's'; count], vec![0]].concat();
    let fields =
        aligned([path, field(2, b's', &name), field(3, b's', method), field(6, b's', &name), signature], 8);
    let body = aligned(arguments.iter().map(|text| string(text)), 4);
    let sizes = [body.len() as u32, serial, fields.len() as u32].map(u32::to_le_bytes);
    aligned([[b"l\x01\0\x01", sizes.as_flattened()].concat(), fields, body], 8)
}

/// Joins the parts, so that each starts at a multiple of `alignment`.
fn aligned(parts: impl IntoIterator<Item = Vec<u8>>, alignment: usize) -> Vec<u8> {
    parts.into_iter().fold(Vec::new(), |mut bytes, part| {
        bytes.resize(bytes.len().next_multiple_of(alignment), 0);
        [bytes, part].concat()
    })
}
