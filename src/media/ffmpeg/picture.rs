//! Turns decoded video frames into pixels.

use std::cell::RefCell;
use std::sync::Arc;

use ffmpeg_next::format::Pixel;
use ffmpeg_next::packet::side_data::Type as SideData;
use ffmpeg_next::software::scaling;
use ffmpeg_next::{Rational, Stream, color, ffi, frame};
use yuv::{YuvPlanarImage, YuvRange, YuvStandardMatrix};

use crate::media::error::Result;
use crate::media::raster::{Orientation, pixel_count, premultiply};
use crate::media::reel::{Paint, Picture};
use crate::media::{Raster, View};

/// What the container says about the shape of the picture.
#[derive(Clone, Copy, Default)]
pub struct Geometry {
    orientation: Orientation,
    pixel_aspect: Option<f64>,
}

impl Geometry {
    pub fn of(stream: &Stream) -> Geometry {
        let matrix = stream.side_data().find(|data| data.kind() == SideData::DisplayMatrix);
        let entries = matrix.map(|matrix| bytemuck::pod_collect_to_vec::<u8, i32>(matrix.data()));
        // A stored point (x, y) is displayed at (ax + cy, bx + dy).
        let orientation = match entries.as_deref() {
            Some(&[a, b, _, c, ..]) if b.unsigned_abs() > a.unsigned_abs() => {
                Orientation { mirror_x: b < 0, mirror_y: c < 0, transpose: true }
            }
            Some(&[a, _, _, _, d, ..]) => Orientation { mirror_x: a < 0, mirror_y: d < 0, transpose: false },
            _ => Orientation::default(),
        };
        // SAFETY: the stream is alive, and this field is a plain value.
        let pixel_aspect = plausible(unsafe { (*stream.as_ptr()).sample_aspect_ratio }.into());
        Geometry { orientation, pixel_aspect }
    }
}

fn plausible(aspect: Rational) -> Option<f64> {
    Some(f64::from(aspect)).filter(|aspect| (0.1..=10.0).contains(aspect))
}

pub struct VideoPicture {
    frame: frame::Video,
    geometry: Geometry,
    range: YuvRange,
    matrix: YuvStandardMatrix,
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
        // The scaler narrows the range of the rare full-range layouts when it repacks them.
        let range = match (frame.format(), frame.color_range()) {
            (Pixel::YUVJ440P | Pixel::YUVJ411P, _) => YuvRange::Limited,
            (Pixel::YUVJ420P | Pixel::YUVJ422P | Pixel::YUVJ444P, _) | (_, color::Range::JPEG) => {
                YuvRange::Full
            }
            _ => YuvRange::Limited,
        };
        VideoPicture { frame, geometry, range, matrix }
    }

    /// As in mpv, pixels that are not square stretch the picture and never shrink it.
    pub fn displayed_size(&self) -> [u32; 2] {
        let aspect = self.geometry.pixel_aspect.or(plausible(self.frame.aspect_ratio())).unwrap_or(1.0);
        let stretch = |side: u32, factor: f64| (f64::from(side) * factor.max(1.0)).round() as u32;
        let [width, height] = self.size();
        self.geometry.orientation.turn([stretch(width, aspect), stretch(height, 1.0 / aspect)])
    }

    pub fn has_alpha(&self) -> bool {
        self.has_flag(ffi::AV_PIX_FMT_FLAG_ALPHA | ffi::AV_PIX_FMT_FLAG_PAL)
    }

    pub fn draw(&self, view: View) -> Result<Raster> {
        self.to_raster()?.fit(self.geometry.orientation, view)
    }

    /// The pixels as they are stored.
    pub fn to_raster(&self) -> Result<Raster> {
        let (size, width) = (self.size(), self.frame.width() as usize);
        let mut pixels = vec![0; pixel_count(size)?];
        let channels = self.frame.format().descriptor().map_or(0, |layout| layout.nb_components());
        if self.is_plain_yuv() {
            self.paint(&mut pixels, width);
        } else if channels < 3 || self.has_flag(ffi::AV_PIX_FMT_FLAG_RGB) {
            let rgba = repack(&self.frame, Pixel::RGBA)?;
            for (row, samples) in pixels.chunks_exact_mut(width).zip(rgba.data(0).chunks(rgba.stride(0))) {
                row.iter_mut()
                    .zip(samples.as_chunks().0)
                    .for_each(|(pixel, &sample)| *pixel = premultiply(sample));
            }
        } else {
            let halved = self.frame.format().descriptor().is_some_and(|layout| layout.log2_chroma_h() > 0);
            let layout = match (halved, self.has_alpha()) {
                (true, false) => Pixel::YUV420P,
                (true, true) => Pixel::YUVA420P,
                (false, false) => Pixel::YUV444P,
                (false, true) => Pixel::YUVA444P,
            };
            let planar = VideoPicture { frame: repack(&self.frame, layout)?, ..*self };
            planar.paint(&mut pixels, width);
            if self.has_alpha() {
                apply_alpha(&planar.frame, &mut pixels);
            }
        }
        let opaque = !self.has_alpha() || pixels.iter().all(|pixel| pixel >> 24 == 255);
        Ok(Raster { size, pixels, opaque })
    }

    /// Whether the frame can be painted as it is. One stored bottom-up has a negative stride.
    pub fn is_plain_yuv(&self) -> bool {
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
        let uncropped =
            view.crop.iter().zip([0.0, 0.0, 1.0, 1.0]).all(|(share, whole)| (share - whole).abs() < 1e-4);
        let as_stored =
            uncropped && view.size == self.size() && self.geometry.orientation == Orientation::default();
        Ok(if as_stored && self.is_plain_yuv() { self } else { Arc::new(self.draw(view)?) })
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
            Pixel::YUV420P | Pixel::YUVJ420P | Pixel::YUVA420P => yuv::yuv420_to_bgra,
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
            *pixel = premultiply([red, green, blue, alpha]);
        }
    }
}

/// The same picture in another layout.
fn repack(frame: &frame::Video, layout: Pixel) -> Result<frame::Video> {
    thread_local! {
        /// Slow to set up, and the same for every frame of a reel.
        static SCALER: RefCell<Option<scaling::Context>> = const { RefCell::new(None) };
    }
    let (from, width, height) = (frame.format(), frame.width(), frame.height());
    let kept = SCALER.take().filter(|scaler| {
        let input = scaler.input();
        (input.format, input.width, input.height, scaler.output().format) == (from, width, height, layout)
    });
    let create =
        || scaling::Context::get(from, width, height, layout, width, height, scaling::Flags::BILINEAR);
    let mut scaler = kept.map_or_else(create, Ok)?;
    let mut repacked = frame::Video::empty();
    scaler.run(frame, &mut repacked)?;
    SCALER.set(Some(scaler));
    Ok(repacked)
}
