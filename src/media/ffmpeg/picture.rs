//! Turns decoded video frames into pixels.

use std::sync::Arc;

use ffmpeg_next::format::Pixel;
use ffmpeg_next::{color, ffi, frame};
use yuv::{YuvPlanarImage, YuvRange, YuvStandardMatrix};

use super::geometry::Geometry;
use super::{scaler, tone};
use crate::base::stage::Color;
use crate::media::error::Result;
use crate::media::footage::{Paint, Picture};
use crate::media::raster::{Orientation, pixel_count};
use crate::media::{Raster, View};

pub struct VideoPicture {
    frame: frame::Video,
    geometry: Geometry,
    range: YuvRange,
    matrix: YuvStandardMatrix,
    curve: Option<&'static tone::Curve>,
}

impl VideoPicture {
    pub fn new(frame: frame::Video, geometry: Geometry) -> VideoPicture {
        let matrix = match frame.color_space() {
            color::Space::BT709 => YuvStandardMatrix::Bt709,
            color::Space::BT470BG | color::Space::SMPTE170M | color::Space::FCC => YuvStandardMatrix::Bt601,
            color::Space::BT2020NCL | color::Space::BT2020CL => YuvStandardMatrix::Bt2020,
            color::Space::SMPTE240M => YuvStandardMatrix::Smpte240,
            // Players take untagged video for high definition by its size.
            _ if frame.width() >= 1280 || frame.height() > 576 => YuvStandardMatrix::Bt709,
            _ => YuvStandardMatrix::Bt601,
        };
        let is_full = is_jpeg(frame.format()) || frame.color_range() == color::Range::JPEG;
        let range = if is_full { YuvRange::Full } else { YuvRange::Limited };
        let curve = tone::curve(frame.color_transfer_characteristic());
        VideoPicture { frame, geometry, range, matrix, curve }
    }

    pub fn displayed_size(&self) -> [u32; 2] {
        self.geometry.displayed_size(&self.frame)
    }

    pub fn has_alpha(&self) -> bool {
        self.has_flag(ffi::AV_PIX_FMT_FLAG_ALPHA | ffi::AV_PIX_FMT_FLAG_PAL)
    }

    pub fn is_yuv(&self) -> bool {
        let channels = self.frame.format().descriptor().map_or(0, |layout| layout.nb_components());
        channels >= 3 && !self.has_flag(ffi::AV_PIX_FMT_FLAG_RGB)
    }

    pub fn draw(&self, view: View) -> Result<Raster> {
        let orientation = self.geometry.orientation;
        let scaled = if self.scales_as_yuv(view) {
            self.planar(orientation.turn(view.size))?.to_raster()?
        } else {
            self.to_raster()?.scaled(orientation.stored(view))?
        };
        let mut raster = scaled.turned(orientation);
        if let Some(curve) = self.curve.filter(|_| raster.opaque) {
            tone::map(curve, &mut raster.pixels);
        }
        Ok(raster)
    }

    /// The pixels as they are stored.
    pub fn to_raster(&self) -> Result<Raster> {
        let (size, width) = (self.size(), self.frame.width() as usize);
        let mut pixels = vec![0; pixel_count(size)?];
        if self.is_plain_yuv() {
            self.paint(&mut pixels, width);
        } else if self.is_yuv() {
            let planar = self.planar(size)?;
            planar.paint(&mut pixels, width);
            if self.has_alpha() {
                apply_alpha(&planar.frame, &mut pixels);
            }
        } else {
            let rgba = scaler::convert(&self.frame, Pixel::RGBA, size)?;
            for (row, samples) in pixels.chunks_exact_mut(width).zip(rgba.data(0).chunks(rgba.stride(0))) {
                row.iter_mut()
                    .zip(samples.as_chunks().0)
                    .for_each(|(pixel, &sample)| *pixel = Color(sample).premultiplied());
            }
        }
        let opaque = !self.has_alpha() || pixels.iter().all(|pixel| pixel >> 24 == 255);
        Ok(Raster { size, pixels, opaque })
    }

    /// YUV has under half the bytes of RGB to scale, but FFmpeg's scaler cannot crop, premultiply,
    /// or change a size by any factor.
    fn scales_as_yuv(&self, view: View) -> bool {
        let mut sides = self.size().into_iter().zip(self.geometry.orientation.turn(view.size));
        let moderate = sides.all(|(from, to)| from.min(to) >= 16.max(from.max(to) / 16));
        moderate && view.is_whole() && self.is_yuv() && !self.has_alpha()
    }

    /// The same YUV picture in planes of 8 bits.
    fn planar(&self, size: [u32; 2]) -> Result<VideoPicture> {
        // Halving the colour's resolution is quicker, and loses little unless there is that detail.
        let halvings = self.frame.format().descriptor().map_or(0, |layout| layout.log2_chroma_h());
        let coarse = (self.frame.height() >> halvings) * 4 < size[1] * 3;
        let layout = match (is_jpeg(self.frame.format()), self.has_alpha(), coarse) {
            (true, ..) => Pixel::YUVJ444P,
            (false, true, _) => Pixel::YUVA444P,
            (false, false, true) => Pixel::YUV420P,
            (false, false, false) => Pixel::YUV444P,
        };
        Ok(VideoPicture { frame: scaler::convert(&self.frame, layout, size)?, ..*self })
    }

    /// Whether the frame can be painted as it is. One stored bottom-up has a negative stride.
    fn is_plain_yuv(&self) -> bool {
        use Pixel::{YUV420P, YUV422P, YUV444P, YUVJ420P, YUVJ422P, YUVJ444P};
        matches!(self.frame.format(), YUV420P | YUVJ420P | YUV422P | YUVJ422P | YUV444P | YUVJ444P)
            && self.frame.stride(0) as isize > 0
    }

    fn size(&self) -> [u32; 2] {
        [self.frame.width(), self.frame.height()]
    }

    fn has_flag(&self, flags: i32) -> bool {
        // SAFETY: descriptors are static.
        self.frame
            .format()
            .descriptor()
            .is_some_and(|layout| unsafe { (*layout.as_ptr()).flags } & flags as u64 != 0)
    }
}

impl Picture for VideoPicture {
    fn bytes(&self) -> usize {
        let row_bytes = |plane| (self.frame.stride(plane) as isize).unsigned_abs();
        (0..self.frame.planes()).map(|plane| row_bytes(plane) * self.frame.plane_height(plane) as usize).sum()
    }

    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        let paints_directly = self.geometry.orientation == Orientation::default() && self.curve.is_none();
        Ok(if paints_directly && view.is_whole() && view.size == self.size() && self.is_plain_yuv() {
            self
        } else if paints_directly && self.scales_as_yuv(view) {
            Arc::new(self.planar(view.size)?)
        } else {
            Arc::new(self.draw(view)?)
        })
    }
}

/// Only for planar frames of 8 bits.
impl Paint for VideoPicture {
    fn opaque(&self) -> bool {
        true
    }

    fn paint(&self, destination: &mut [u32], stride: usize) {
        let frame = &self.frame;
        let planes = YuvPlanarImage {
            y_plane: frame.data(0),
            y_stride: frame.stride(0) as u32,
            u_plane: frame.data(1),
            u_stride: frame.stride(1) as u32,
            v_plane: frame.data(2),
            v_stride: frame.stride(2) as u32,
            width: frame.width(),
            height: frame.height(),
        };
        let convert = match frame.format() {
            Pixel::YUV420P | Pixel::YUVJ420P => yuv::yuv420_to_bgra,
            Pixel::YUV422P | Pixel::YUVJ422P => yuv::yuv422_to_bgra,
            _ => yuv::yuv444_to_bgra,
        };
        let painted = convert(
            &planes,
            bytemuck::cast_slice_mut(destination),
            4 * stride as u32,
            self.range,
            self.matrix,
        );
        debug_assert!(painted.is_ok(), "the destination is smaller than the frame");
    }
}

fn apply_alpha(frame: &frame::Video, pixels: &mut [u32]) {
    for (row, alphas) in
        pixels.chunks_exact_mut(frame.width() as usize).zip(frame.data(3).chunks(frame.stride(3)))
    {
        for (pixel, &alpha) in row.iter_mut().zip(alphas) {
            let [_, red, green, blue] = pixel.to_be_bytes();
            *pixel = Color([red, green, blue, alpha]).premultiplied();
        }
    }
}

/// The layouts that imply the full range. The scaler keeps it only from one of them to another.
fn is_jpeg(layout: Pixel) -> bool {
    matches!(layout, Pixel::YUVJ420P | Pixel::YUVJ422P | Pixel::YUVJ444P | Pixel::YUVJ440P | Pixel::YUVJ411P)
}
