//! Words on the player's own controls.

use crate::base::stage::{Rect, TextStyle};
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

    fn set(&mut self, text: &str, area: Area, style: TextStyle) -> Patch {
        let size = [area.width as f32, area.height as f32];
        let paragraph = Paragraph::new(text.into(), style, size);
        self.0.draw(&paragraph, 1.0, area.moved([-area.x, -area.y]).edges())
    }
}
