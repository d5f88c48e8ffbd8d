//! The colours of the presenter's screen. It is dark, so that it does not light up the speaker's face.

use crate::base::stage::{Align, Color, TextStyle};
pub use crate::player::window::panels::ALARM;

pub const GROUND: Color = Color([13, 15, 21, 255]);
pub const CARD: Color = Color([25, 29, 39, 255]);
pub const EDGE: Color = Color([58, 65, 82, 255]);
pub const INK: Color = Color([238, 241, 246, 255]);
pub const QUIET: Color = Color([150, 159, 177, 255]);
pub const GOOD: Color = Color([104, 214, 148, 255]);
pub const CAUTION: Color = Color([255, 196, 87, 255]);

/// Words that start at the left of their box.
pub fn words(size: f64, color: Color) -> TextStyle {
    TextStyle { color, align: Align::Start, ..TextStyle::plain(size as f32) }
}

pub fn words_at_the_right(size: f64, color: Color) -> TextStyle {
    TextStyle { align: Align::End, ..words(size, color) }
}
