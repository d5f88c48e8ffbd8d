//! The shape in which a video is displayed.

use ffmpeg_next::{Rational, Stream, frame};

use super::raw::{self, CodecId};
use crate::media::raster::Orientation;

/// What the container says about the shape of the picture.
#[derive(Clone, Copy, Default)]
pub struct Geometry {
    pub orientation: Orientation,
    pixel_aspect: Option<f64>,
    /// Every frame is interlaced, whether it says so or not.
    pub has_fields: bool,
}

impl Geometry {
    pub fn of(stream: &Stream) -> Geometry {
        // A stored point (x, y) is displayed at (ax + cy, bx + dy).
        let orientation = match raw::display_matrix(stream).as_deref() {
            Some(&[a, b, _, c, ..]) if b.unsigned_abs() > a.unsigned_abs() => {
                Orientation { mirror_x: b < 0, mirror_y: c < 0, transpose: true }
            }
            Some(&[a, _, _, _, d, ..]) => Orientation { mirror_x: a < 0, mirror_y: d < 0, transpose: false },
            _ => Orientation::default(),
        };
        // SAFETY: the stream is alive, and this field is a plain value.
        let pixel_aspect = plausible(unsafe { (*stream.as_ptr()).sample_aspect_ratio }.into());
        // These say it of each frame, and broadcasts mix both kinds.
        let frames_say = matches!(CodecId::of(stream), CodecId::H264 | CodecId::MPEG2);
        Geometry { orientation, pixel_aspect, has_fields: raw::has_fields(stream) && !frames_say }
    }

    /// As in mpv, pixels that are not square stretch the picture and never shrink it.
    pub fn displayed_size(self, frame: &frame::Video) -> [u32; 2] {
        let aspect = self.pixel_aspect.or(plausible(frame.aspect_ratio())).unwrap_or(1.0);
        let stretch = |side: u32, factor: f64| (f64::from(side) * factor.max(1.0)).round() as u32;
        self.orientation.turn([stretch(frame.width(), aspect), stretch(frame.height(), 1.0 / aspect)])
    }
}

fn plausible(aspect: Rational) -> Option<f64> {
    Some(f64::from(aspect)).filter(|aspect| (0.1..=10.0).contains(aspect))
}
