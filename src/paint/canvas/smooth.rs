//! Drawing at fractions of a pixel, so that a slow move does not go in steps.
//!
//! The pixels that a rectangle covers whole are resampled. Those that its edge cuts take the colour of their
//! neighbour inside, as strongly as they are covered.

use std::cell::RefCell;

use fast_image_resize::images::{CroppedImageMut, Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};

use super::{Area, Canvas, blend, stretch};
use crate::base::stage::Rect;
use crate::media::Raster;

thread_local! {
    /// Fresh memory for each frame would cost more than the resampling.
    static WORKSPACE: RefCell<(Resizer, Vec<u32>)> = RefCell::default();
}

impl Canvas<'_> {
    /// Stretches the whole of `raster` onto `whole`, and draws what of that is within `clip`.
    pub fn draw_smoothly(&mut self, raster: &Raster, whole: Rect, clip: Rect, opacity: f32) {
        let visible = whole.intersection(&clip).and_then(|rect| rect.intersection(&self.area().rect()));
        let Some(visible) = visible else { return };
        let inner = Area::inside(visible);
        let part =
            inner.rect().mapped(&whole, &Rect::sized(raster.size)).clipped_to(&Rect::sized(raster.size));
        WORKSPACE.with_borrow_mut(|(resizer, spare)| {
            if raster.opaque && opacity == 1.0 {
                resample(resizer, raster, part, self, inner)?;
                self.fringe(visible, 1.0, |pixels, [x, y], stride| pixels[y as usize * stride + x as usize]);
                return Some(());
            }
            let size = [inner.width, inner.height];
            spare.resize(size[0] as usize * size[1] as usize, 0);
            let mut copy = Canvas::new(spare, size);
            resample(resizer, raster, part, &mut copy, inner.moved([-inner.x, -inner.y]))?;
            let drawn = Raster { size, pixels: std::mem::take(spare), opaque: raster.opaque };
            self.draw(&drawn, [inner.x, inner.y], inner, opacity);
            self.fringe(visible, opacity, |_, [x, y], _| {
                drawn.pixels[(y - inner.y) as usize * size[0] as usize + (x - inner.x) as usize]
            });
            *spare = drawn.pixels;
            Some(())
        });
    }

    pub fn fill_smoothly(&mut self, rect: Rect, color: u32, opacity: f32) {
        let Some(visible) = rect.intersection(&self.area().rect()) else { return };
        self.fill_faded(Area::inside(visible), color, opacity);
        self.fringe(visible, opacity, |_, _, _| color);
    }

    /// `color_at` is given the canvas's pixels, a place among those that are covered whole, and the length of a row.
    fn fringe(&mut self, rect: Rect, opacity: f32, color_at: impl Fn(&[u32], [i32; 2], usize) -> u32) {
        let (inner, stride) = (Area::inside(rect), self.size[0] as usize);
        let Some(outer) = Area::round_about(rect).intersection(self.area()) else { return };
        for piece in outer.without(inner) {
            let places =
                (piece.y..piece.bottom()).flat_map(|y| (piece.x..piece.right()).map(move |x| [x, y]));
            for [x, y] in places {
                let covered = Area { x, y, width: 1, height: 1 }.rect().clipped_to(&rect);
                let nearest = [x.min(inner.right() - 1).max(inner.x), y.min(inner.bottom() - 1).max(inner.y)];
                let weight = blend::weight(opacity * (covered.width * covered.height) as f32);
                let color = blend::scale(color_at(self.pixels, nearest, stride), weight);
                let pixel = &mut self.pixels[y as usize * stride + x as usize];
                *pixel = blend::over(color, *pixel);
            }
        }
    }
}

/// Fills `area` of the canvas from a `part` of the raster. It gives nothing if either is empty.
fn resample(resizer: &mut Resizer, raster: &Raster, part: Rect, onto: &mut Canvas, area: Area) -> Option<()> {
    let Canvas { ref mut pixels, size } = *onto;
    if area.width == 0 || area.height == 0 {
        return None;
    }
    if stretch::suits(raster, part, [area.width, area.height]) {
        let rows = pixels.chunks_mut(size[0] as usize).skip(area.y as usize);
        let columns = area.x as usize..area.right() as usize;
        stretch::stretch(raster, part, [area.width, area.height], rows.map(|row| &mut row[columns.clone()]));
        return Some(());
    }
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
