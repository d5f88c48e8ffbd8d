//! Turns decoded video frames into pixels.

use std::ops::Range;
use std::sync::Arc;

use ffmpeg_next::frame;
use yuv::{YuvPlanarImage, YuvRange, YuvStandardMatrix};

use super::geometry::Geometry;
use super::one_pass::{Scaling, strips};
use super::planes::{PixelFormat, Planes};
use super::raw::Signal;
use super::{fields, halving, scaler, tone};
use crate::base::stage::Color;
use crate::media::error::{MediaError, Result};
use crate::media::footage::Paint;
use crate::media::planar::{Planar, Plane};
use crate::media::raster::{Orientation, pixel_count};
use crate::media::{Raster, View};

pub struct VideoPicture {
    planes: Planes,
    geometry: Geometry,
    is_interlaced: bool,
    range: YuvRange,
    matrix: YuvStandardMatrix,
    tone: Option<&'static tone::Map>,
}

impl VideoPicture {
    pub fn new(frame: frame::Video, geometry: Geometry) -> VideoPicture {
        let signal = Signal::of(&frame);
        let picture = VideoPicture::with_signal(signal, frame, geometry);
        VideoPicture { tone: picture.tone.or_else(|| tone::Map::of_primaries(signal.primaries)), ..picture }
    }

    /// Wide colours of the usual range are left as they are, since a still may have a profile for them.
    pub fn with_signal(signal: Signal, frame: frame::Video, geometry: Geometry) -> VideoPicture {
        let matrix = match signal.matrix {
            1 => YuvStandardMatrix::Bt709,
            4..=6 => YuvStandardMatrix::Bt601,
            // The library's own table for SMPTE 240M has red and blue swapped.
            7 => YuvStandardMatrix::Custom(0.212, 0.087),
            9 | 10 => YuvStandardMatrix::Bt2020,
            // Players take untagged video for high definition by its size.
            _ if frame.width() >= 1280 || frame.height() > 576 => YuvStandardMatrix::Bt709,
            _ => YuvStandardMatrix::Bt601,
        };
        let is_interlaced = frame.is_interlaced() || geometry.has_fields;
        let mut planes = Planes(frame);
        if signal.matrix == 0 {
            planes.take_as_rgb();
        }
        let is_full_range = signal.is_full_range || planes.layout().is_jpeg();
        let range = if is_full_range { YuvRange::Full } else { YuvRange::Limited };
        VideoPicture { planes, geometry, is_interlaced, range, matrix, tone: tone::Map::of(signal.transfer) }
    }

    pub fn displayed_size(&self) -> [u32; 2] {
        self.geometry.displayed_size(&self.planes.0)
    }

    pub fn layout(&self) -> PixelFormat {
        self.planes.layout()
    }

    pub fn planes(&self) -> &Planes {
        &self.planes
    }

    pub fn is_upright(&self) -> bool {
        self.geometry.orientation == Orientation::default()
    }

    pub fn draw(&self, view: View) -> Result<Raster> {
        let orientation = self.geometry.orientation;
        let scaled = if self.scales_as_yuv(view) {
            self.planar(orientation.turn(view.size))?.to_rgb()?
        } else {
            self.to_rgb()?.scaled(orientation.stored(view))?
        };
        Ok(self.tone_mapped(scaled.turned(orientation)))
    }

    /// Draws the picture at the size at which it is stored.
    pub fn to_raster(&self) -> Result<Raster> {
        Ok(self.tone_mapped(self.to_rgb()?))
    }

    /// There is none for a rare layout.
    pub fn as_planar(&self, view: View) -> Option<Planar<'_>> {
        const DEEP: [PixelFormat; 3] =
            [PixelFormat::YUV420_10, PixelFormat::YUV422_10, PixelFormat::YUV444_10];
        let is_deep = DEEP.contains(&self.layout()) && self.planes.stride(0) > 0;
        let sample_bytes = self.layout().sample_bytes().filter(|_| self.is_plain_yuv() || is_deep)?;
        let plane = |plane: usize| Plane {
            bytes: self.planes.plane(plane),
            stride: self.planes.stride(plane).unsigned_abs(),
            size: [self.planes.row(plane, 0).len() / sample_bytes, self.planes.height(plane)]
                .map(|side| side as u32),
        };
        let weights = self.matrix.get_kr_kb();
        Some(Planar {
            planes: [0, 1, 2].map(plane),
            bits: if sample_bytes == 1 { 8 } else { 10 },
            is_full_range: self.range == YuvRange::Full,
            weights: [weights.kr, weights.kb],
            tone: self.tone.map(|map| map.tone),
            orientation: self.geometry.orientation,
            crop: view.crop,
        })
    }

    /// The picture with its fields merged, and with no more detail than is easy to scale to the view.
    pub fn lightened(self: Arc<Self>, view: View) -> Result<Arc<Self>> {
        if self.is_interlaced
            && let Some(planes) = fields::merged(&self.planes)?
        {
            return Arc::new(VideoPicture { planes, is_interlaced: false, ..*self }).lightened(view);
        }
        if self.has_detail_to_spare(view)
            && let Some(planes) = halving::halved(&self.planes)?
        {
            return Arc::new(VideoPicture { planes, ..*self }).lightened(view);
        }
        Ok(self)
    }

    fn tone_mapped(&self, mut raster: Raster) -> Raster {
        if let Some(tone) = self.tone.filter(|_| raster.opaque) {
            tone.apply(&mut raster.pixels);
        }
        raster
    }

    fn to_rgb(&self) -> Result<Raster> {
        let (size, layout) = (self.planes.size(), self.layout());
        let (mut pixels, width) = (vec![0; pixel_count(size)?], size[0] as usize);
        if self.is_plain_yuv() {
            self.write_rgb(0..size[1], &mut pixels, width);
        } else if layout.is_yuv() {
            let planar = self.planar(size)?;
            planar.write_rgb(0..size[1], &mut pixels, width);
            if layout.has_alpha() {
                apply_alpha(&planar.planes, &mut pixels);
            }
        } else {
            let rgba = scaler::convert(&self.planes, PixelFormat::RGBA, size)?;
            for (y, row) in pixels.chunks_exact_mut(width).enumerate() {
                for (pixel, &sample) in row.iter_mut().zip(rgba.row(0, y).as_chunks().0) {
                    *pixel = Color(sample).premultiplied();
                }
            }
        }
        let opaque = !layout.has_alpha() || pixels.iter().all(|pixel| pixel >> 24 == 255);
        Ok(Raster { size, pixels, opaque })
    }

    /// YUV has under half the bytes of RGB to scale, but FFmpeg's scaler cannot crop, premultiply,
    /// or change a size by any factor.
    pub fn scales_as_yuv(&self, view: View) -> bool {
        let mut sides = self.planes.size().into_iter().zip(self.geometry.orientation.turn(view.size));
        let moderate = sides.all(|(from, to)| from.min(to) >= 16.max(from.max(to) / 16));
        moderate && view.is_whole() && self.layout().is_yuv() && !self.layout().has_alpha()
    }

    /// Whether it is too large to scale with ease, and the view shows it at half its size or less.
    fn has_detail_to_spare(&self, view: View) -> bool {
        let (size, view) = (self.planes.size(), self.geometry.orientation.stored(view));
        size[0].min(size[1]) > 1080
            && (0..2).all(|axis| {
                f64::from(size[axis]) * view.crop[2 + axis] + 0.5 >= 2.0 * f64::from(view.size[axis])
            })
    }

    /// The same YUV picture in planes of 8 bits.
    pub fn planar(&self, size: [u32; 2]) -> Result<VideoPicture> {
        let coarse = self.has_coarse_colour(View::whole(size));
        let layout = match (self.layout().is_jpeg(), self.layout().has_alpha(), coarse) {
            (true, ..) => PixelFormat::JPEG444,
            (false, true, _) => PixelFormat::YUVA444,
            (false, false, true) => PixelFormat::YUV420,
            (false, false, false) => PixelFormat::YUV444,
        };
        Ok(VideoPicture { planes: scaler::convert(&self.planes, layout, size)?, ..*self })
    }

    /// Halving the colour's resolution is quicker, and loses little unless there is that detail.
    fn has_coarse_colour(&self, view: View) -> bool {
        let rows = f64::from(self.planes.size()[1] >> self.layout().colour_halvings()) * view.crop[3];
        rows < 0.75 * f64::from(view.size[1])
    }

    /// The same picture of plain YUV, with 8 bits to a sample.
    pub fn in_bytes(self: Arc<Self>) -> Result<Arc<Self>> {
        let layout = match self.layout() {
            PixelFormat::YUV420_10 => PixelFormat::YUV420,
            PixelFormat::YUV422_10 => PixelFormat::YUV422,
            _ => return Ok(self),
        };
        Ok(Arc::new(VideoPicture {
            planes: scaler::convert(&self.planes, layout, self.planes.size())?,
            ..*self
        }))
    }

    pub fn has_plain_bytes(&self) -> bool {
        self.is_plain_yuv() && self.layout().sample_bytes() == Some(1)
    }

    pub fn scaling(&self, view: View, sharpness: f64) -> Scaling {
        let sizes =
            [0, 1].map(|plane| [self.planes.row(plane, 0).len() as u32, self.planes.height(plane) as u32]);
        Scaling { sizes, view, sharpness, halves_colour: self.has_coarse_colour(view) }
    }

    /// Only for plain bytes.
    pub fn paint_scaled(&self, scaling: Scaling, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        let convert = if scaling.halves_colour { yuv::yuv420_to_bgra } else { yuv::yuv444_to_bgra };
        scaling.apply(&self.planes, rows.clone(), |samples, strip| {
            let destination = &mut destination[(strip.start - rows.start) as usize * stride..];
            let written = convert(
                samples,
                bytemuck::cast_slice_mut(destination),
                4 * stride as u32,
                self.range,
                self.matrix,
            );
            debug_assert!(written.is_ok(), "the destination is smaller than the view");
            self.map_tones([samples.width, samples.height], destination, stride);
        });
    }

    fn map_tones(&self, [width, height]: [u32; 2], pixels: &mut [u32], stride: usize) {
        if let Some(tone) = self.tone {
            pixels
                .chunks_mut(stride)
                .take(height as usize)
                .for_each(|row| tone.apply(&mut row[..width as usize]));
        }
    }

    /// Whether the frame can be painted as it is.
    pub fn is_plain_yuv(&self) -> bool {
        const PLAIN: [PixelFormat; 8] = [
            PixelFormat::YUV420,
            PixelFormat::YUV422,
            PixelFormat::YUV444,
            PixelFormat::JPEG420,
            PixelFormat::JPEG422,
            PixelFormat::JPEG444,
            PixelFormat::YUV420_10,
            PixelFormat::YUV422_10,
        ];
        // The library panics over some odd widths of deep samples.
        let is_safe = self.layout().sample_bytes() == Some(1) || self.planes.size()[0].is_multiple_of(2);
        PLAIN.contains(&self.layout()) && self.planes.stride(0) > 0 && is_safe
    }

    /// Only for plain YUV, or the colours of planar YUV with alpha. The rows are all, or one of [`strips`].
    fn write_rgb(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        let (bytes, stride) = (bytemuck::cast_slice_mut(destination), 4 * stride as u32);
        let (range, matrix) = (self.range, self.matrix);
        let written = match self.layout() {
            PixelFormat::YUV420_10 => yuv::i010_to_bgra(&self.samples(rows), bytes, stride, range, matrix),
            PixelFormat::YUV422_10 => yuv::i210_to_bgra(&self.samples(rows), bytes, stride, range, matrix),
            PixelFormat::YUV420 | PixelFormat::JPEG420 => {
                yuv::yuv420_to_bgra(&self.samples(rows), bytes, stride, range, matrix)
            }
            PixelFormat::YUV422 | PixelFormat::JPEG422 => {
                yuv::yuv422_to_bgra(&self.samples(rows), bytes, stride, range, matrix)
            }
            _ => yuv::yuv444_to_bgra(&self.samples(rows), bytes, stride, range, matrix),
        };
        debug_assert!(written.is_ok(), "the destination is smaller than the frame");
    }

    fn samples<Sample: bytemuck::Pod + std::fmt::Debug>(
        &self,
        rows: Range<u32>,
    ) -> YuvPlanarImage<'_, Sample> {
        let colour_top = rows.start >> self.layout().colour_halvings();
        let [y_plane, u_plane, v_plane] =
            [(0, rows.start), (1, colour_top), (2, colour_top)].map(|(plane, top)| {
                bytemuck::cast_slice(
                    &self.planes.plane(plane)[top as usize * self.planes.stride(plane).unsigned_abs()..],
                )
            });
        let [y_stride, u_stride, v_stride] =
            [0, 1, 2].map(|plane| self.planes.stride(plane) as u32 / size_of::<Sample>() as u32);
        let (width, height) = (self.planes.size()[0], rows.end - rows.start);
        YuvPlanarImage { y_plane, y_stride, u_plane, u_stride, v_plane, v_stride, width, height }
    }
}

/// Only a picture in plain YUV is painted directly.
impl Paint for VideoPicture {
    fn opaque(&self) -> bool {
        true
    }

    fn paint(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        for strip in strips(rows.clone()) {
            let destination = &mut destination[(strip.start - rows.start) as usize * stride..];
            self.write_rgb(strip.clone(), destination, stride);
            self.map_tones([self.planes.size()[0], strip.end - strip.start], destination, stride);
        }
    }
}

/// Refuses the ways of coding colour that no matrix of luma and chroma turns into RGB.
pub fn refuse_rare_colours(signal: Signal) -> Result<()> {
    let name = match signal.matrix {
        8 | 16 | 17 => "YCgCo",
        11 => "SMPTE 2085",
        14 => "ICtCp",
        15 => "IPT",
        _ => return Ok(()),
    };
    Err(MediaError::bad(format!("its colours are coded as {name}, which mpn cannot read"))
        .with_hint("export it again with the usual colours, YCbCr"))
}

fn apply_alpha(planes: &Planes, pixels: &mut [u32]) {
    for (y, row) in pixels.chunks_exact_mut(planes.size()[0] as usize).enumerate() {
        for (pixel, &alpha) in row.iter_mut().zip(planes.row(3, y)) {
            let [_, red, green, blue] = pixel.to_be_bytes();
            *pixel = Color([red, green, blue, alpha]).premultiplied();
        }
    }
}
