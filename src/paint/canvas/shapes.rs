//! Smooth-edged shapes, for buttons and the player's controls.

use resvg::tiny_skia::{FillRule, Paint, Path, PathBuilder, PixmapMut, Stroke, Transform};

use super::{Area, Canvas, blend};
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

    /// Adds a line with round ends to a clear layer of lines in one colour, and gives the part that it may have changed.
    /// Each pixel keeps its strongest cover, since edges that were blended again at every joint would turn jagged.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], half_width: f64, color: Color) -> Option<Area> {
        let (across, down, reach) = (to[0] - from[0], to[1] - from[1], half_width + 0.5);
        let (x, y) = (from[0].min(to[0]) - reach, from[1].min(to[1]) - reach);
        let bounds = Rect { x, y, width: across.abs() + 2.0 * reach, height: down.abs() + 2.0 * reach };
        let area = Area::round_about(bounds).intersection(self.area())?;
        let squared_length = (across * across + down * down).max(f64::EPSILON);
        for (row, y) in self.rows(area).zip(area.y..) {
            for (pixel, x) in row.iter_mut().zip(area.x..) {
                let (x, y) = (f64::from(x) + 0.5 - from[0], f64::from(y) + 0.5 - from[1]);
                let along = ((x * across + y * down) / squared_length).clamp(0.0, 1.0);
                let cover = reach - ((x - along * across).powi(2) + (y - along * down).powi(2)).sqrt();
                *pixel = blend::scale(color.premultiplied(), blend::weight(cover as f32)).max(*pixel);
            }
        }
        Some(area)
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
