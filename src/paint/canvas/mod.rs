//! Pixels to draw on: premultiplied `0xAARRGGBB`, in packed rows.

mod area;
mod blend;
mod shapes;
mod shifted;
mod smooth;
mod stretch;

pub use area::Area;
pub use blend::over;
pub use shapes::rounded_path;

use std::sync::{Mutex, PoisonError};

use crate::media::Raster;
use crate::system::parallel::in_parallel;

/// Fewer pixels than this are not worth a thread. A full HD screen is thus drawn by one.
const LEAST_BAND: usize = 2_000_000;

pub struct Canvas<'a> {
    pixels: &'a mut [u32],
    size: [u32; 2],
}

impl<'a> Canvas<'a> {
    pub fn new(pixels: &'a mut [u32], size: [u32; 2]) -> Canvas<'a> {
        Canvas { pixels, size }
    }

    pub fn area(&self) -> Area {
        Area { x: 0, y: 0, width: self.size[0], height: self.size[1] }
    }

    /// The part of `area` that is within `clip` and on the canvas.
    pub fn visible(&self, area: Area, clip: Area) -> Option<Area> {
        area.intersection(clip)?.intersection(self.area())
    }

    /// The pixels from the corner of `area` on, and the distance between rows; if all of it is on the canvas.
    pub fn window(&mut self, area: Area) -> Option<(&mut [u32], usize)> {
        let stride = self.size[0] as usize;
        let is_on_the_canvas = self.area().covers(area);
        is_on_the_canvas.then(|| (&mut self.pixels[area.y as usize * stride + area.x as usize..], stride))
    }

    /// The rows of the part of `area` that is on the canvas.
    pub fn rows(&mut self, area: Area) -> impl Iterator<Item = &mut [u32]> {
        let area = area.intersection(self.area()).unwrap_or_default();
        let all = self.pixels.chunks_exact_mut(self.size[0].max(1) as usize);
        let rows = all.skip(area.y as usize).take(area.height as usize);
        rows.map(move |row| &mut row[area.x as usize..area.right() as usize])
    }

    /// Shares out the rows of a large `area` among the cores. `draw` is given some, and the number of the first.
    fn in_bands(&mut self, area: Area, draw: impl Fn(&mut [&mut [u32]], i32) + Sync) {
        let mut rows = Vec::from_iter(self.rows(area));
        let count = area.width as usize * rows.len() / LEAST_BAND;
        if count < 2 {
            return draw(&mut rows, area.y);
        }
        let height = rows.len().div_ceil(count);
        let bands = Vec::from_iter(rows.chunks_mut(height).map(Mutex::new).zip((area.y..).step_by(height)));
        in_parallel(&bands, |(rows, top)| {
            draw(&mut rows.lock().unwrap_or_else(PoisonError::into_inner), *top)
        });
    }

    pub fn fill(&mut self, area: Area, color: u32) {
        self.rows(area)
            .for_each(|row| if color >> 24 == 255 { row.fill(color) } else { blend::tint(row, color) });
    }

    pub fn fill_faded(&mut self, area: Area, color: u32, opacity: f32) {
        self.fill(area, blend::scale(color, blend::weight(opacity)));
    }

    /// Lays `raster` down with its corner at `corner`, within `clip`.
    pub fn draw(&mut self, raster: &Raster, corner: [i32; 2], clip: Area, opacity: f32) {
        let placed = Area { x: corner[0], y: corner[1], width: raster.size[0], height: raster.size[1] };
        let Some(visible) = self.visible(placed, clip) else { return };
        let weight = blend::weight(opacity);
        let sources = raster.pixels.chunks_exact(placed.width as usize).skip((visible.y - placed.y) as usize);
        for (row, source) in self.rows(visible).zip(sources) {
            let source = &source[(visible.x - placed.x) as usize..][..row.len()];
            if raster.opaque && weight == blend::WHOLE {
                row.copy_from_slice(source)
            } else {
                blend::layer(row, source, weight)
            }
        }
    }

    /// Copies `area`, which lies on the canvas, into `raster`.
    pub fn save(&mut self, area: Area, raster: &mut Raster) {
        raster.pixels.clear();
        self.rows(area).for_each(|row| raster.pixels.extend_from_slice(row));
        (raster.size, raster.opaque) = ([area.width, area.height], true);
    }
}
