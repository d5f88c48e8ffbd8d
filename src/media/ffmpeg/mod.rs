//! All that needs FFmpeg's libraries. `without_ffmpeg.rs` has the same functions.

mod audio;
mod container;
mod decoder;
mod first;
mod geometry;
mod length;
mod library;
mod picture;
mod repeat;
mod scaler;
mod still;
mod tone;
mod video;
mod writer;

use std::path::Path;

use ffmpeg_next::Error;

pub use still::{decode_tiff, draw_jpeg};
pub use writer::Mp4Writer;

use super::error::{MediaError, Result};
use super::format::Format;
use super::reel::Footage;
use super::sound::Source;
use super::{Info, Kind, Raster, View};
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
    // A picture is worth showing even if there is no decoder for its sound.
    let sound = container.audio().and_then(|_| Audio::open(path, format));
    Ok(Info {
        size: Some(picture.displayed_size()),
        duration: Some(length::measure(&mut container)?),
        animated: false,
        opaque: !picture.has_alpha(),
        sample_rate: sound.ok().map(|sound| sound.rate()),
    })
}

pub fn verify_video(path: &Path, format: Format) -> Result<()> {
    video::verify(Container::open(path, format)?)
}

pub fn open_video(path: &Path, format: Format) -> Result<Box<dyn Footage>> {
    Ok(Box::new(Video::new(Container::open(path, format)?)?))
}

pub fn open_sound(path: &Path, format: Format) -> Result<Box<dyn Source>> {
    Ok(Box::new(Audio::open(path, format)?))
}

pub fn first_picture(path: &Path, format: Format, view: View) -> Result<Raster> {
    first::picture(&mut Container::open(path, format)?, false)?.draw(view)
}

impl From<Error> for MediaError {
    fn from(error: Error) -> MediaError {
        match error {
            Error::Eof => MediaError::cut_short(),
            error => MediaError::undecodable(error.to_string().to_lowercase()),
        }
    }
}
