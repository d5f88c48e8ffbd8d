//! Drawing at fractions of a pixel, so that a slow move does not go in steps.
//!
//! The pixels that a rectangle covers whole are resampled. Those that its edge cuts take the colour of their
//! neighbour inside, as strongly as they are covered.

use std::cell::RefCell;

use fast_image_resize::images::{CroppedImageMut, Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};

use super::stretch::{self, Stretch};
use super::{Area, Canvas, blend};
use crate::base::stage::Rect;
use crate::media::Raster;

thread_local! {
    /// Fresh memory for each frame would cost more than the resampling.
    static WORKSPACE: RefCell<(Resizer, Vec<u32>)> = RefCell::default();
}

impl Canvas<'_> {
    /// Stretches the whole of `raster` onto `whole`, cut to `clip`, and draws one `part` of the canvas.
    pub fn draw_smoothly(&mut self, raster: &Raster, whole: Rect, clip: Rect, part: Area, opacity: f32) {
        let visible = whole.intersection(&clip).and_then(|rect| rect.intersection(&self.area().rect()));
        let Some(visible) = visible else { return };
        let Some(inner) = Area::inside(visible).intersection(self.area()) else { return };
        if let Some(piece) = inner.intersection(part) {
            self.lay(raster, whole, piece, opacity);
        }
        self.fringe(visible, part, opacity, |colors, edge| {
            colors.lay(raster, whole.moved(f64::from(-edge.x), f64::from(-edge.y)), colors.area(), 1.0)
        });
    }

    pub fn fill_smoothly(&mut self, rect: Rect, part: Area, color: u32, opacity: f32) {
        let Some(visible) = rect.intersection(&self.area().rect()) else { return };
        self.fill_faded(Area::inside(visible).intersection(part).unwrap_or_default(), color, opacity);
        self.fringe(visible, part, opacity, |colors, _| colors.fill(colors.area(), color));
    }

    /// Draws an `area` that lies on the canvas and within `whole`.
    fn lay(&mut self, raster: &Raster, whole: Rect, area: Area, opacity: f32) {
        if stretch::suits(raster, whole) {
            let stretch = Stretch::new(raster, whole, area);
            return self.in_bands(area, |rows, top| stretch.draw(rows, top, blend::weight(opacity)));
        }
        let part =
            area.rect().mapped(&whole, &Rect::sized(raster.size)).clipped_to(&Rect::sized(raster.size));
        WORKSPACE.with_borrow_mut(|(resizer, spare)| {
            if raster.opaque && opacity == 1.0 {
                return shrink(resizer, raster, part, self, area);
            }
            let size = [area.width, area.height];
            spare.resize(size[0] as usize * size[1] as usize, 0);
            shrink(resizer, raster, part, &mut Canvas::new(spare, size), area.moved([-area.x, -area.y]))?;
            let drawn = Raster { size, pixels: std::mem::take(spare), opaque: raster.opaque };
            self.draw(&drawn, [area.x, area.y], area, opacity);
            *spare = drawn.pixels;
            Some(())
        });
    }

    /// `paint` is given a clear canvas, and the area among the pixels that are covered whole that it stands for.
    fn fringe(&mut self, rect: Rect, part: Area, opacity: f32, paint: impl Fn(&mut Canvas, Area)) {
        let inner = Area::inside(rect);
        let Some(outer) = self.visible(Area::round_about(rect), part) else { return };
        let nearest =
            |x: i32, y: i32| [x.min(inner.right() - 1).max(inner.x), y.min(inner.bottom() - 1).max(inner.y)];
        for piece in outer.without(inner) {
            let [left, top] = nearest(piece.x, piece.y);
            let [right, bottom] = nearest(piece.right() - 1, piece.bottom() - 1);
            let edge = Area::between([left, top, right + 1, bottom + 1]);
            let mut colors = vec![0; edge.width as usize * edge.height as usize];
            paint(&mut Canvas::new(&mut colors, [edge.width, edge.height]), edge);
            for (row, y) in self.rows(piece).zip(piece.y..) {
                for (pixel, x) in row.iter_mut().zip(piece.x..) {
                    let covered = Area { x, y, width: 1, height: 1 }.rect().clipped_to(&rect);
                    let weight = blend::weight(opacity * (covered.width * covered.height) as f32);
                    let [x, y] = nearest(x, y);
                    let color = colors[(y - top) as usize * edge.width as usize + (x - left) as usize];
                    *pixel = blend::over(blend::scale(color, weight), *pixel);
                }
            }
        }
    }
}

/// Fills `area` of the canvas from a `part` of the raster. It gives nothing if that is empty.
fn shrink(resizer: &mut Resizer, raster: &Raster, part: Rect, onto: &mut Canvas, area: Area) -> Option<()> {
    let Canvas { ref mut pixels, size } = *onto;
    let (from, all) = (bytemuck::cast_slice(&raster.pixels), bytemuck::cast_slice_mut(pixels));
    let from = ImageRef::new(raster.size[0], raster.size[1], from, PixelType::U8x4).ok()?;
    let mut all = Image::from_slice_u8(size[0], size[1], all, PixelType::U8x4).ok()?;
    let mut to =
        CroppedImageMut::new(&mut all, area.x as u32, area.y as u32, area.width, area.height).ok()?;
    // The library refuses a part that rounding has pushed past the edge.
    let options = ResizeOptions::new()
        .resize_alg(ResizeAlg::Convolution(FilterType::Bilinear))
        .use_alpha(false)
        .crop(part.x, part.y, part.width - 1e-7, part.height - 1e-7);
    resizer.resize(&from, &mut to, &options).ok()
}
