//! When a photo or a film was taken.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use exif::{In, Tag, Value};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::error::guard;
use super::format::Format;
use super::{Kind, ffmpeg};

/// By the camera's own word, or else by when the file was last changed.
pub fn when(path: &Path, kind: Option<Kind>) -> Timestamp {
    let stated = match kind {
        Some(Kind::Image) => guard(|| Ok(from_exif(path))).ok().flatten(),
        Some(Kind::Video) => guard(|| ffmpeg::creation_time(path, Format::of(path)?)).ok().flatten(),
        _ => None,
    };
    let modified = || Timestamp::try_from(path.metadata().ok()?.modified().ok()?).ok();
    stated.or_else(modified).unwrap_or_default()
}

/// A camera that gives no offset is taken to have been in this machine's time zone.
fn from_exif(path: &Path) -> Option<Timestamp> {
    let exif = exif::Reader::new().read_from_container(&mut BufReader::new(File::open(path).ok()?)).ok()?;
    let text = |tag| match &exif.get_field(tag, In::PRIMARY)?.value {
        Value::Ascii(lines) => Some(String::from_utf8_lossy(lines.first()?).into_owned()),
        _ => None,
    };
    let taken = DateTime::strptime("%Y:%m:%d %H:%M:%S", text(Tag::DateTimeOriginal)?.trim()).ok()?;
    let with_offset =
        text(Tag::OffsetTimeOriginal).and_then(|offset| format!("{taken}{offset}").parse().ok());
    with_offset.or_else(|| TimeZone::system().to_timestamp(taken).ok())
}
