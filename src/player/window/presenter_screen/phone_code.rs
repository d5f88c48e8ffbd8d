//! Draws the QR code that opens the phone's page.

use qrcodegen::{QrCode, QrCodeEcc};

use super::palette::{INK, QUIET};
use crate::base::stage::{Color, Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::player::window::lettering::Lettering;

/// A scanner needs this many white modules on each side.
const MARGIN: i32 = 4;

/// With no `url`, it says how to get one.
pub fn draw(canvas: &mut Canvas, lettering: &mut Lettering, body: Rect, unit: f64, url: Option<&str>) {
    let mut line = |y: f64, text: &str, size: f64, color: Color| {
        let style = TextStyle { color, ..TextStyle::plain((size * unit) as f32) };
        lettering.write(canvas, text, Rect { y, height: 40.0 * unit, ..body }, style);
    };
    let Some((url, code)) =
        url.and_then(|url| Some((url, QrCode::encode_text(url, QrCodeEcc::Medium).ok()?)))
    else {
        let middle = body.y + body.height / 2.0;
        line(middle - 40.0 * unit, "To use a phone as the remote, start again with --phone 8080", 26.0, INK);
        return line(middle, "Esc closes", 18.0, QUIET);
    };
    line(body.y + 10.0 * unit, "Scan this with a phone on the same network", 26.0, INK);
    line(body.bottom() - 76.0 * unit, url, 22.0, INK);
    line(body.bottom() - 40.0 * unit, "Whoever has it can steer the talk  ·  Esc closes", 18.0, QUIET);
    squares(canvas, &code, Rect { y: body.y + 62.0 * unit, height: body.height - 150.0 * unit, ..body });
}

/// Each module has a whole number of pixels, so that its edges are sharp.
fn squares(canvas: &mut Canvas, code: &QrCode, room: Rect) {
    let count = code.size() + 2 * MARGIN;
    let module = (room.height as i32 / count).max(1);
    let side = f64::from(module * count);
    let (left, top) = (room.x + (room.width - side) / 2.0, room.y + (room.height - side) / 2.0);
    for row in 0..count {
        for column in 0..count {
            let color =
                if code.get_module(column - MARGIN, row - MARGIN) { Color::BLACK } else { Color::WHITE };
            let (x, y) = (left as i32 + column * module, top as i32 + row * module);
            canvas.fill(Area { x, y, width: module as u32, height: module as u32 }, color.premultiplied());
        }
    }
}
