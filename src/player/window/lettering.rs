//! Words on the player's own controls.

use crate::base::stage::{Align, Font, Rect, TextStyle};
use crate::base::terminal::shortened;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::{Paragraph, Patch, Typesetter};

#[derive(Default)]
pub struct Lettering(Typesetter);

impl Lettering {
    pub fn write(&mut self, canvas: &mut Canvas, text: &str, rect: Rect, style: TextStyle) {
        let area = Area::rounded(rect);
        let patch = self.set(text, area, style);
        canvas.draw(&patch.raster, [area.x + patch.offset[0], area.y + patch.offset[1]], area, 1.0);
    }

    /// The width in pixels of one short line.
    pub fn width(&mut self, text: &str, style: TextStyle) -> f64 {
        let (width, height) = (2.0 * style.size * text.chars().count() as f32, 2.0 * style.size);
        let room = Area { x: 0, y: 0, width: width as u32, height: height as u32 };
        self.set(text, room, style).raster.size[0].into()
    }

    /// Writes one line, which ends in an ellipsis if it is too long for `rect`.
    pub fn write_line(&mut self, canvas: &mut Canvas, text: &str, rect: Rect, style: TextStyle) {
        const NARROWEST_LETTER: f64 = 0.4;
        let mut columns = (rect.width / (NARROWEST_LETTER * f64::from(style.size))) as usize;
        // The box needs a little more than the ink, or the last word would wrap.
        let room = rect.width - 0.3 * f64::from(style.size);
        while columns > 1 && self.width(&shortened(text, columns), style.clone()) > room {
            columns -= columns.div_ceil(12);
        }
        self.write(canvas, &shortened(text, columns), rect, style);
    }

    fn set(&mut self, text: &str, area: Area, style: TextStyle) -> Patch {
        let size = [area.width as f32, area.height as f32];
        let paragraph = Paragraph::new(text.into(), style, size);
        self.0.draw(&paragraph, 1.0, area.moved([-area.x, -area.y]).edges())
    }
}

pub fn monospace(size: f64) -> TextStyle {
    TextStyle { font: Font::Family("monospace".into()), align: Align::Start, ..TextStyle::plain(size as f32) }
}
