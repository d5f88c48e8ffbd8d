//! The samples of a video frame, in whatever layout its decoder chose.

use std::ffi::c_int;

use ffmpeg_next::ffi::{self, AVPixelFormat};
use ffmpeg_next::{Error, frame};

use super::raw;
use crate::media::error::Result;
use crate::media::raster::pixel_count;

/// One of FFmpeg's pixel formats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PixelFormat(pub c_int);

impl PixelFormat {
    pub const RGBA: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_RGBA as c_int);
    pub const YUV420: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV420P as c_int);
    pub const YUV422: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV422P as c_int);
    pub const YUV444: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV444P as c_int);
    pub const YUVA444: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVA444P as c_int);
    pub const YUV420_10: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV420P10LE as c_int);
    pub const YUV422_10: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV422P10LE as c_int);
    pub const YUV444_10: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUV444P10LE as c_int);
    pub const JPEG411: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVJ411P as c_int);
    pub const JPEG420: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVJ420P as c_int);
    pub const JPEG422: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVJ422P as c_int);
    pub const JPEG440: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVJ440P as c_int);
    pub const JPEG444: PixelFormat = PixelFormat(AVPixelFormat::AV_PIX_FMT_YUVJ444P as c_int);

    /// These imply the full range. The scaler keeps it only from one of them to another.
    pub fn is_jpeg(self) -> bool {
        [Self::JPEG411, Self::JPEG420, Self::JPEG422, Self::JPEG440, Self::JPEG444].contains(&self)
    }

    pub fn has_alpha(self) -> bool {
        self.has_flag(ffi::AV_PIX_FMT_FLAG_ALPHA | ffi::AV_PIX_FMT_FLAG_PAL)
    }

    pub fn is_yuv(self) -> bool {
        self.descriptor().is_some_and(|layout| layout.nb_components >= 3)
            && !self.has_flag(ffi::AV_PIX_FMT_FLAG_RGB)
    }

    /// How often the colour's height is halved.
    pub fn colour_halvings(self) -> u8 {
        self.descriptor().map_or(0, |layout| layout.log2_chroma_h)
    }

    /// The size of a sample, if each is a byte or a little-endian pair of them that can be averaged.
    pub fn sample_bytes(self) -> Option<usize> {
        let unusual = ffi::AV_PIX_FMT_FLAG_PAL | ffi::AV_PIX_FMT_FLAG_BE | ffi::AV_PIX_FMT_FLAG_FLOAT;
        match self.descriptor().filter(|_| !self.has_flag(unusual))?.comp[0].depth {
            8 => Some(1),
            9..=16 => Some(2),
            _ => None,
        }
    }

    fn has_flag(self, flags: i32) -> bool {
        self.descriptor().is_some_and(|layout| layout.flags & flags as u64 != 0)
    }

    fn descriptor(self) -> Option<&'static ffi::AVPixFmtDescriptor> {
        // SAFETY: descriptors are static, and an unknown layout has a null one.
        unsafe { raw::av_pix_fmt_desc_get(self.0).as_ref() }
    }
}

pub struct Planes(pub frame::Video);

impl Planes {
    /// The new frame's samples are all zero.
    pub fn new(layout: PixelFormat, size: [u32; 2]) -> Result<Planes> {
        pixel_count(size)?;
        let mut frame = frame::Video::empty();
        frame.set_width(size[0]);
        frame.set_height(size[1]);
        // SAFETY: the frame is ours and has no buffer yet. Its first buffer is as long as it says.
        unsafe {
            let frame = frame.as_mut_ptr();
            (*frame).format = layout.0;
            match ffi::av_frame_get_buffer(frame, 0) {
                0 => (*(*frame).buf[0]).data.write_bytes(0, (*(*frame).buf[0]).size),
                code => return Err(Error::from(code).into()),
            }
        }
        Ok(Planes(frame))
    }

    pub fn layout(&self) -> PixelFormat {
        // SAFETY: the frame is alive, and this field is a plain value.
        PixelFormat(unsafe { (*self.0.as_ptr()).format })
    }

    /// With the identity matrix, full planes hold green, blue and red. Not every decoder says so.
    pub fn take_as_rgb(&mut self) {
        use AVPixelFormat::*;
        let twins = [
            (AV_PIX_FMT_YUV444P, AV_PIX_FMT_GBRP),
            (AV_PIX_FMT_YUV444P10LE, AV_PIX_FMT_GBRP10LE),
            (AV_PIX_FMT_YUV444P12LE, AV_PIX_FMT_GBRP12LE),
        ];
        if let Some((_, rgb)) = twins.into_iter().find(|&(yuv, _)| PixelFormat(yuv as c_int) == self.layout())
        {
            // SAFETY: the frame is ours, and its planes have the same sizes in both layouts.
            unsafe { (*self.0.as_mut_ptr()).format = rgb as c_int };
        }
    }

    pub fn size(&self) -> [u32; 2] {
        [self.0.width(), self.0.height()]
    }

    pub fn count(&self) -> usize {
        raw::av_pix_fmt_count_planes(self.layout().0).max(0) as usize
    }

    pub fn height(&self, plane: usize) -> usize {
        let halvings = if matches!(plane, 1 | 2) { self.layout().colour_halvings() } else { 0 };
        self.0.height().div_ceil(1 << halvings) as usize
    }

    /// In bytes. It is negative in a frame that is stored bottom-up.
    pub fn stride(&self, plane: usize) -> isize {
        // SAFETY: the frame is alive, and this field is a plain value.
        unsafe { (*self.0.as_ptr()).linesize[plane] as isize }
    }

    pub fn bytes(&self) -> usize {
        (0..self.count()).map(|plane| self.stride(plane).unsigned_abs() * self.height(plane)).sum()
    }

    /// All the rows of a frame that is stored top-down, with their padding.
    pub fn plane(&self, plane: usize) -> &[u8] {
        let stride = usize::try_from(self.stride(plane)).expect("the frame is stored top-down");
        // SAFETY: FFmpeg pads the last row like the others.
        unsafe { std::slice::from_raw_parts(self.place_of(plane, 0).0, stride * self.height(plane)) }
    }

    pub fn row(&self, plane: usize, y: usize) -> &[u8] {
        let (start, length) = self.place_of(plane, y);
        // SAFETY: the row lives as long as the frame.
        unsafe { std::slice::from_raw_parts(start, length) }
    }

    /// Only planes from [`Planes::new`] may be written to: a decoder goes on reading its own.
    fn assert_unshared(&mut self) {
        // SAFETY: the frame is valid, and the call only reads the counts of its buffers.
        assert!(unsafe { ffi::av_frame_is_writable(self.0.as_mut_ptr()) } > 0);
    }

    pub fn row_mut(&mut self, plane: usize, y: usize) -> &mut [u8] {
        self.assert_unshared();
        let (start, length) = self.place_of(plane, y);
        // SAFETY: the row lives as long as the frame, whose buffer is not shared.
        unsafe { std::slice::from_raw_parts_mut(start, length) }
    }

    /// There must be three.
    pub fn planes_mut(&mut self) -> [&mut [u8]; 3] {
        self.assert_unshared();
        [0, 1, 2].map(|plane| {
            let length = self.plane(plane).len();
            // SAFETY: the planes do not overlap, and live as long as the frame, whose buffer is not shared.
            unsafe { std::slice::from_raw_parts_mut(self.place_of(plane, 0).0, length) }
        })
    }

    fn place_of(&self, plane: usize, y: usize) -> (*mut u8, usize) {
        assert!(plane < self.count() && y < self.height(plane));
        let length = raw::av_image_get_linesize(self.layout().0, self.0.width() as c_int, plane as c_int);
        // SAFETY: the frame is alive, and has this plane and this row.
        let start = unsafe { (*self.0.as_ptr()).data[plane].offset(self.stride(plane) * y as isize) };
        (start, length.max(0) as usize)
    }
}
