//! Probes and decodes one file. Knows nothing of scenarios.
//!
//! A file's type comes from its content. No function here panics or blocks on a bad file.

mod camera_raw;
mod error;
#[cfg_attr(not(feature = "video"), path = "without_ffmpeg.rs")]
mod ffmpeg;
mod file;
pub mod folder;
pub mod fonts;
mod footage;
mod format;
mod image;
mod layout;
mod linked;
pub mod office;
pub mod pdf;
mod planar;
mod profile;
mod raster;
mod reel;
mod samples;
mod scratch;
mod sound;
pub mod speech;
mod subtitles;
pub mod table;
mod taken;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use error::MediaError;
#[cfg(feature = "video")]
pub use ffmpeg::{Chapter, Mp4Extras, Mp4Writer};
pub use format::{has_presentation_name, is_slide_show};
pub use image::{draw_svg, linked_file, load_still, svg_source};
pub use planar::{Planar, Plane, Tone};
pub use raster::{Orientation, Raster, View, encode_jpeg, encode_png, straighten};
pub use reel::{PlayPosition, Reel, ReelFrame};
pub use samples::STEREO;
pub use samples::SoundFacts;
pub use sound::{SoundFile, probe_soundfont, system_soundfont};
pub use subtitles::{Emphasis, StyledText, SubtitleFormat, Subtitles};
pub use taken::DatedBy;

use crate::base::time::Time;
use error::{Result, guard};
use format::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Image,
    Audio,
    Video,
    Midi,
}

#[derive(Clone, Debug, Default)]
pub struct Info {
    /// The size as displayed, with orientation and pixel aspect applied.
    pub size: Option<[u32; 2]>,
    /// The real length, sample-exact for sound. Images have none, animated ones too.
    pub duration: Option<Time>,
    /// An image with several frames.
    pub animated: bool,
    /// An image that is drawn afresh at each size.
    pub is_vector: bool,
    /// Certainly has no transparent pixel.
    pub opaque: bool,
    /// The rate that a [`SoundFile`] will give, if there is sound.
    pub sample_rate: Option<u32>,
    pub sound: SoundFacts,
    pub omissions: Vec<Omission>,
}

/// Something that a picture holds and that is not drawn.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Omission {
    /// The message does not name the file.
    pub message: String,
    pub hint: &'static str,
}

impl Info {
    fn still(size: [u32; 2], opaque: bool) -> Info {
        Info { size: Some(size), opaque, ..Info::default() }
    }
}

/// Reads no more of a file than it takes to describe it and to see that it is not cut short.
/// [`Kind::Audio`] accepts the sound of a video.
pub fn probe(path: &Path, kind: Kind) -> Result<Info> {
    guard(|| {
        let format = Format::expect(path, kind)?;
        layout::check(path)?;
        match kind {
            Kind::Image => image::probe(path, format),
            Kind::Audio => sound::probe(path, format),
            Kind::Video => ffmpeg::probe_video(path, format),
            Kind::Midi => sound::probe_midi(path),
        }
    })
}

/// Decodes a file whole, and says where it is damaged.
pub fn verify(path: &Path, kind: Kind) -> Result<()> {
    let info = probe(path, kind)?;
    guard(|| {
        let format = Format::expect(path, kind)?;
        match kind {
            Kind::Image => image::verify(path, format, info.animated),
            Kind::Audio => sound::verify(path, format),
            Kind::Video => {
                ffmpeg::verify_video(path, format)?;
                info.sample_rate.map_or(Ok(()), |_| sound::verify(path, format))
            }
            Kind::Midi => sound::verify_midi(path),
        }
    })
}

/// What a file is, if it is of a type that can be played.
pub fn identify(path: &Path) -> Option<Kind> {
    let format = Format::of(path).ok()?;
    match format {
        Format::Mp4 | Format::Container(_) | Format::Unknown => guard(|| ffmpeg::identify(path, format)).ok(),
        _ => format.kind(),
    }
}
