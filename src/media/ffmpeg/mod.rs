//! All that needs FFmpeg's libraries. `without_ffmpeg.rs` has the same functions.

mod audio;
mod cadence;
mod container;
mod cubic;
mod decoder;
mod encoder;
mod fields;
mod first;
mod fitting;
mod geometry;
mod halving;
mod heif;
mod length;
mod letterbox;
mod library;
mod one_pass;
mod parameter_sets;
mod picture;
mod planes;
mod raw;
mod repeat;
mod scaler;
mod still;
mod text_track;
mod tone;
mod video;
mod writer;

use std::path::Path;

use ffmpeg_next::Error;

pub use still::{decode_tiff, draw_jpeg};
pub use writer::{Chapter, Mp4Extras, Mp4Writer};

use super::error::{MediaError, Result};
use super::footage::Footage;
use super::format::Format;
use super::samples::SoundDecoder;
use super::{Info, Kind, Omission, Raster, View};
use audio::Audio;
use container::Container;
use video::Video;

pub fn identify(path: &Path, format: Format) -> Result<Kind> {
    let container = Container::open(path, format)?;
    container.video().map(|_| Kind::Video).or_else(|_| container.audio().map(|_| Kind::Audio))
}

pub fn probe_video(path: &Path, format: Format) -> Result<Info> {
    let mut container = Container::open(path, format)?;
    let picture = first::picture(&mut container, true)?;
    let duration = Some(length::measure(&mut container)?);
    let codec = container.audio().and_then(|track| Ok(decoder::name(&container.stream(track)?))).ok();
    let omissions = Vec::from_iter(container.has_forced_subtitles().then(|| Omission {
        message: "its forced subtitles are not shown".to_owned(),
        hint: "take them out with `ffmpeg -i FILE words.srt -c copy -sn film.mkv`, and add `subtitles: words.srt`",
    }));
    // Closing the file first keeps only one index in memory.
    drop(container);
    let sound = codec.map_or(Ok(None), |codec| sound_track(path, format, &codec))?;
    let sample_rate = sound.as_ref().map(Audio::rate);
    let sound = sound.as_ref().map(Audio::facts).unwrap_or_default();
    let still = Info::still(picture.displayed_size(), !picture.layout().has_alpha());
    Ok(Info { duration, omissions, sample_rate, sound, ..still })
}

/// A sound track with no packets in it is the same as none.
fn sound_track(path: &Path, format: Format, codec: &str) -> Result<Option<Audio>> {
    if let Ok(sound) = Audio::open(path, format) {
        return Ok(Some(sound));
    }
    let mut container = Container::open(path, format)?;
    if let Ok(None) = container.audio().and_then(|track| container.packet(track)) {
        return Ok(None);
    }
    let hint = "convert the sound to AAC with a program that plays it, or strip it with `ffmpeg -i FILE -an -c:v copy silent.mkv`";
    Err(MediaError::bad(format!("the video's sound ({codec}) cannot be decoded")).with_hint(hint))
}

/// The values that the file's own metadata give for these keys.
pub fn tags(path: &Path, format: Format, keys: [&str; 3]) -> Result<[Option<String>; 3]> {
    let container = Container::open(path, format)?;
    Ok(keys.map(|key| container.input.metadata().get(key).map(str::to_owned)))
}

pub fn verify_video(path: &Path, format: Format) -> Result<()> {
    video::verify(Container::open(path, format)?)
}

pub fn open_video(path: &Path, format: Format) -> Result<Box<dyn Footage>> {
    Ok(Box::new(Video::new(Container::open(path, format)?)?))
}

pub fn open_sound(path: &Path, format: Format) -> Result<Box<dyn SoundDecoder>> {
    Ok(Box::new(Audio::open(path, format)?))
}

/// A sequence of pictures is shown by its still one, or else by its first.
pub fn probe_heif(path: &Path, format: Format) -> Result<Info> {
    match heif::probe(path)? {
        Some(info) => Ok(info),
        None => Ok(Info { duration: None, sample_rate: None, ..probe_video(path, format)? }),
    }
}

pub fn load_heif(path: &Path, format: Format, view: View) -> Result<Raster> {
    match heif::load(path, view)? {
        Some(picture) => Ok(picture),
        None => first::picture(&mut Container::open(path, format)?, false)?.draw(view),
    }
}

impl From<Error> for MediaError {
    fn from(error: Error) -> MediaError {
        match error {
            Error::Eof => MediaError::cut_short(),
            error => MediaError::undecodable(error.to_string().to_lowercase()),
        }
    }
}
