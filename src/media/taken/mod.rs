//! When photos and films were taken.

mod takeout;
mod written;

use std::collections::HashSet;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use exif::{Exif, In, Tag, Value};
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::error::guard;
use super::format::Format;
use super::{Kind, ffmpeg};

/// A photo further off than this may be from another journey, so its offset from UTC says nothing.
const NEAR: SignedDuration = SignedDuration::from_hours(7 * 24);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Taken {
    At(Timestamp),
    /// What the clock on the spot showed, and its offset from UTC if that is known.
    Local(DateTime, Option<Offset>),
}

/// Where a file's date was found.
#[derive(Clone, Debug)]
pub enum DatedBy {
    Camera,
    Takeout(PathBuf),
    Metadata,
    Name,
    LastChange,
}

/// The best word on when a file was taken. It may come from one of `json_files`.
pub fn when(path: &Path, kind: Option<Kind>, json_files: &HashSet<PathBuf>) -> (Taken, DatedBy) {
    // The weaker of a file's own dates is often that of an edit or an export.
    let [by_the_camera, weaker] = match kind {
        Some(Kind::Image) => guard(|| Ok(of_a_photo(path))).ok().flatten(),
        Some(Kind::Video) => guard(|| Ok(of_a_film(path))).ok().flatten(),
        _ => None,
    }
    .unwrap_or_default();
    if let Some(taken) = by_the_camera {
        return (taken, DatedBy::Camera);
    }
    if let Some((time, json)) = takeout::find(path, json_files) {
        return (Taken::At(time), DatedBy::Takeout(json));
    }
    let named = written::in_a_name(&path.file_stem().unwrap_or_default().to_string_lossy());
    let (named, weaker) = (named.zip(Some(DatedBy::Name)), weaker.zip(Some(DatedBy::Metadata)));
    // A film's own date is in UTC, which beats a name that has no time zone.
    let stated = if kind == Some(Kind::Video) { weaker.or(named) } else { named.or(weaker) };
    let modified = || Timestamp::try_from(path.metadata().ok()?.modified().ok()?).ok();
    stated.unwrap_or_else(|| (Taken::At(modified().unwrap_or_default()), DatedBy::LastChange))
}

/// A local time with no offset takes that of the nearest one that has it, or else this machine's time zone.
pub fn instants(all: &[Taken]) -> Vec<Timestamp> {
    let mut known = Vec::from_iter(all.iter().filter_map(|&taken| match taken {
        Taken::Local(time, offset) => Some((time, offset?)),
        Taken::At(_) => None,
    }));
    known.sort();
    let nearest_offset = |time: DateTime| {
        let later = known.partition_point(|&(other, _)| other < time);
        let neighbours = known.iter().skip(later.saturating_sub(1)).take(2);
        let (distance, offset) =
            neighbours.map(|&(other, offset)| (other.duration_since(time).abs(), offset)).min()?;
        (distance <= NEAR).then_some(offset)
    };
    let instant = |&taken: &Taken| match taken {
        Taken::At(instant) => instant,
        Taken::Local(time, offset) => {
            let zone = offset.or_else(|| nearest_offset(time)).map_or_else(TimeZone::system, TimeZone::fixed);
            zone.to_timestamp(time).unwrap_or_default()
        }
    };
    all.iter().map(instant).collect()
}

fn of_a_photo(path: &Path) -> Option<[Option<Taken>; 2]> {
    // Many programs write EXIF that breaks a rule or two, and the dates in it are good all the same.
    let exif = exif::Reader::new()
        .continue_on_error(true)
        .read_from_container(&mut BufReader::new(File::open(path).ok()?))
        .or_else(|error| error.distill_partial_result(drop))
        .ok()?;
    let date = |time: Tag, offset: Tag| {
        let time = exif_text(&exif, time)?;
        let local = written::date_and_time(&time)?;
        Some(Taken::Local(local, written::offset(&exif_text(&exif, offset).unwrap_or(time))))
    };
    let original = date(Tag::DateTimeOriginal, Tag::OffsetTimeOriginal);
    let by_the_camera = original.or_else(|| date(Tag::DateTimeDigitized, Tag::OffsetTimeDigitized));
    Some([by_the_camera, date(Tag::DateTime, Tag::OffsetTime)])
}

/// Some programs put a tag in the wrong directory, or give its text the type of bytes.
fn exif_text(exif: &Exif, tag: Tag) -> Option<String> {
    let field =
        exif.fields().find(|field| field.ifd_num == In::PRIMARY && field.tag.number() == tag.number())?;
    let bytes = match &field.value {
        Value::Ascii(lines) => lines.first()?,
        Value::Byte(bytes) | Value::Undefined(bytes, _) => bytes,
        _ => return None,
    };
    Some(String::from_utf8_lossy(bytes).into_owned())
}

/// An export from Apple's Photos renews `creation_time`, and keeps Apple's own tag.
fn of_a_film(path: &Path) -> Option<[Option<Taken>; 2]> {
    let keys = ["com.apple.quicktime.creationdate", "creation_time", "date"];
    let [apple, created, date] = ffmpeg::tags(path, Format::of(path).ok()?, keys).ok()?;
    let as_written =
        |text: String| Some(Taken::Local(written::date_and_time(&text)?, written::offset(&text)));
    // A program with no date to give writes the start of 1970, and a clock that was never set counts from there.
    let is_set = |time: &Timestamp| Offset::UTC.to_datetime(*time).year() > 1970;
    let created = created.and_then(|text| text.parse().ok()).filter(is_set).map(Taken::At);
    Some([apple.and_then(as_written), created.or_else(|| as_written(date?))])
}
