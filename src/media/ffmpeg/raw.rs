//! FFmpeg's enums, as the plain numbers that they are in C.
//!
//! The bindings declare them as Rust enums, but FFmpeg stores whatever number a file gives, and a
//! Rust enum with any other value is undefined behaviour. `clippy.toml` bans the accessors that
//! read one.

use std::ffi::{CStr, c_char, c_int, c_void};

use ffmpeg_next::ffi::{self, AVCodecID, AVMediaType, AVPacketSideDataType};
use ffmpeg_next::{Codec, Stream, frame};

// The bindings' own functions, with a number for each enum.
unsafe extern "C" {
    safe fn avcodec_find_decoder(id: c_int) -> *const ffi::AVCodec;
    safe fn avcodec_get_name(id: c_int) -> *const c_char;
    pub safe fn av_pix_fmt_desc_get(layout: c_int) -> *const ffi::AVPixFmtDescriptor;
    pub safe fn av_pix_fmt_count_planes(layout: c_int) -> c_int;
    pub safe fn av_image_get_linesize(layout: c_int, width: c_int, plane: c_int) -> c_int;
    pub safe fn av_get_bytes_per_sample(format: c_int) -> c_int;
    pub safe fn av_get_packed_sample_fmt(format: c_int) -> c_int;
    pub fn sws_getContext(
        from_width: c_int,
        from_height: c_int,
        from_layout: c_int,
        to_width: c_int,
        to_height: c_int,
        to_layout: c_int,
        flags: c_int,
        from_filter: *mut c_void,
        to_filter: *mut c_void,
        parameters: *const f64,
    ) -> *mut ffi::SwsContext;
}

/// # Safety
///
/// `field` points to an enum in a struct that is alive.
unsafe fn number<Enum>(field: *const Enum) -> c_int {
    const { assert!(size_of::<Enum>() == size_of::<c_int>()) };
    // SAFETY: the caller vouches for the pointer, and any bits are a number.
    unsafe { field.cast::<c_int>().read() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CodecId(c_int);

impl CodecId {
    pub const NONE: CodecId = CodecId(AVCodecID::AV_CODEC_ID_NONE as c_int);
    pub const AV1: CodecId = CodecId(AVCodecID::AV_CODEC_ID_AV1 as c_int);
    pub const H264: CodecId = CodecId(AVCodecID::AV_CODEC_ID_H264 as c_int);
    pub const HEVC: CodecId = CodecId(AVCodecID::AV_CODEC_ID_HEVC as c_int);
    pub const JPEG: CodecId = CodecId(AVCodecID::AV_CODEC_ID_MJPEG as c_int);
    pub const MPEG2: CodecId = CodecId(AVCodecID::AV_CODEC_ID_MPEG2VIDEO as c_int);
    pub const TIFF: CodecId = CodecId(AVCodecID::AV_CODEC_ID_TIFF as c_int);
    pub const VORBIS: CodecId = CodecId(AVCodecID::AV_CODEC_ID_VORBIS as c_int);
    pub const VP8: CodecId = CodecId(AVCodecID::AV_CODEC_ID_VP8 as c_int);
    pub const VP9: CodecId = CodecId(AVCodecID::AV_CODEC_ID_VP9 as c_int);

    pub fn of(stream: &Stream) -> CodecId {
        // SAFETY: the parameters live as long as the stream.
        CodecId(unsafe { number(&raw const (*(*stream.as_ptr()).codecpar).codec_id) })
    }

    pub fn decoder(self) -> Option<Codec> {
        let codec = avcodec_find_decoder(self.0);
        // SAFETY: codecs are static.
        (!codec.is_null()).then(|| unsafe { Codec::wrap(codec) })
    }

    pub fn name(self) -> String {
        // SAFETY: FFmpeg has a static string for any number.
        unsafe { CStr::from_ptr(avcodec_get_name(self.0)) }.to_string_lossy().into_owned()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TrackKind {
    Video,
    Audio,
}

impl TrackKind {
    pub fn of(stream: &Stream) -> Option<TrackKind> {
        // SAFETY: the parameters live as long as the stream.
        match unsafe { number(&raw const (*(*stream.as_ptr()).codecpar).codec_type) } {
            medium if medium == AVMediaType::AVMEDIA_TYPE_VIDEO as c_int => Some(TrackKind::Video),
            medium if medium == AVMediaType::AVMEDIA_TYPE_AUDIO as c_int => Some(TrackKind::Audio),
            _ => None,
        }
    }
}

/// What a picture's samples mean, by the numbers of ITU-T H.273.
#[derive(Clone, Copy)]
pub struct Signal {
    pub primaries: i32,
    pub transfer: i32,
    pub matrix: i32,
    pub is_full_range: bool,
}

impl Signal {
    pub const UNSPECIFIED: i32 = 2;
    pub const BT601: i32 = 6;

    pub fn of(frame: &frame::Video) -> Signal {
        // SAFETY: the frame is alive.
        unsafe {
            let frame = frame.as_ptr();
            Signal {
                primaries: number(&raw const (*frame).color_primaries),
                transfer: number(&raw const (*frame).color_trc),
                matrix: number(&raw const (*frame).colorspace),
                is_full_range: number(&raw const (*frame).color_range)
                    == ffi::AVColorRange::AVCOL_RANGE_JPEG as c_int,
            }
        }
    }
}

pub fn display_matrix(stream: &Stream) -> Option<Vec<i32>> {
    let matrix = stream.side_data().find(|data| {
        // SAFETY: the side data live as long as the stream.
        let kind = unsafe { number(&raw const (*data.as_ptr()).type_) };
        kind == AVPacketSideDataType::AV_PKT_DATA_DISPLAYMATRIX as c_int
    });
    matrix.map(|matrix| bytemuck::pod_collect_to_vec(matrix.data()))
}

/// Whether the container says that each frame holds two fields.
pub fn has_fields(stream: &Stream) -> bool {
    use ffi::AVFieldOrder::{AV_FIELD_BT, AV_FIELD_TT};
    // SAFETY: the parameters live as long as the stream.
    let order = unsafe { number(&raw const (*(*stream.as_ptr()).codecpar).field_order) };
    (AV_FIELD_TT as c_int..=AV_FIELD_BT as c_int).contains(&order)
}

/// How many channels there are, and a bit for each one's speaker if that is known.
pub fn channels(frame: &frame::Audio) -> (usize, u64) {
    // SAFETY: the frame is alive, and in the native order the union holds the mask.
    unsafe {
        let layout = &raw const (*frame.as_ptr()).ch_layout;
        let order = number(&raw const (*layout).order);
        let is_native = order == ffi::AVChannelOrder::AV_CHANNEL_ORDER_NATIVE as c_int;
        ((*layout).nb_channels.max(0) as usize, if is_native { (*layout).u.mask } else { 0 })
    }
}
