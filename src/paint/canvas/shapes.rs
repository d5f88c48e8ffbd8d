//! Smooth-edged shapes, for buttons and the player's controls.

use resvg::tiny_skia::{FillRule, Paint, Path, PathBuilder, PixmapMut, Stroke, Transform};

use super::Canvas;
use crate::base::stage::{Color, Rect};

impl Canvas<'_> {
    /// Filled, or drawn with a line of the given `outline` width.
    pub fn rounded(&mut self, rect: Rect, radius: f64, color: Color, outline: Option<f64>) {
        self.shape(rounded_path(rect, radius), color, outline);
    }

    pub fn polygon(&mut self, corners: &[[f64; 2]], color: Color) {
        let mut path = PathBuilder::new();
        for (index, &[x, y]) in corners.iter().enumerate() {
            if index == 0 { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
        }
        self.shape(path.finish(), color, None);
    }

    pub(in crate::paint) fn shape(
        &mut self,
        path: Option<Path>,
        Color([red, green, blue, alpha]): Color,
        outline: Option<f64>,
    ) {
        let pixmap = PixmapMut::from_bytes(bytemuck::cast_slice_mut(self.pixels), self.size[0], self.size[1]);
        let (Some(path), Some(mut pixmap)) = (path, pixmap) else { return };
        let mut paint = Paint::default();
        // Our pixels lie in memory as blue, green, red, alpha.
        paint.set_color_rgba8(blue, green, red, alpha);
        match outline {
            None => pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None),
            Some(width) => {
                let stroke = Stroke { width: width as f32, ..Stroke::default() };
                pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None)
            }
        }
    }
}

pub fn rounded_path(rect: Rect, radius: f64) -> Option<Path> {
    // The distance of a quarter circle's control points from its corner, for a radius of 1.
    const PULL: f32 = 0.447_715;
    let radius = radius.min(rect.width / 2.0).min(rect.height / 2.0) as f32;
    let [left, top, right, bottom] = [rect.x, rect.y, rect.right(), rect.bottom()].map(|edge| edge as f32);
    let pull = radius * PULL;
    let mut path = PathBuilder::new();
    path.move_to(left + radius, top);
    path.line_to(right - radius, top);
    path.cubic_to(right - pull, top, right, top + pull, right, top + radius);
    path.line_to(right, bottom - radius);
    path.cubic_to(right, bottom - pull, right - pull, bottom, right - radius, bottom);
    path.line_to(left + radius, bottom);
    path.cubic_to(left + pull, bottom, left, bottom - pull, left, bottom - radius);
    path.line_to(left, top + radius);
    path.cubic_to(left, top + pull, left + pull, top, left + radius, top);
    path.close();
    path.finish()
}
