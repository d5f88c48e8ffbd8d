//! Faults in a file's layout that its decoder would pass over in silence.

use std::path::Path;

use super::error::{MediaError, Result};
use super::file::MediaFile;

/// The identifier of the File Properties object in a Windows Media file begins with this.
const ASF_PROPERTIES: &[u8] = b"\xa1\xdc\xab\x8c\x47\xa9\xcf\x11";
/// A file with more chunks than this before its data is left to its decoder.
const MOST_CHUNKS: usize = 1000;

/// Refuses a file that is well short of the size that it states, and chained Ogg streams.
pub fn check(path: &Path) -> Result<()> {
    let file = &mut MediaFile::open(path)?;
    let head = file.bytes_at(0, 4096)?;
    let stated_end = match (head.get(..4).unwrap_or_default(), head.get(8..12).unwrap_or_default()) {
        (b"OggS", _) => return refuse_chain(file),
        (b"RIFF", b"WAVE") => chunk_end(file, 12, b"data", little::<4>),
        (b"RF64", b"WAVE") => head.get(28..).and_then(little::<8>),
        (b"RIFF", b"AVI ") => avi_end(file),
        (b"RIFF", b"WEBP") => little::<4>(&head[4..]),
        (b"FORM", _) => chunk_end(file, 12, b"SSND", big::<4>),
        (b"MThd", _) => midi_end(file),
        (b"caff", _) => caf_end(file),
        (b"\x30\x26\xb2\x75", _) => asf_end(&head),
        _ => None,
    };
    // Writers miscount by a header or a byte of padding.
    match stated_end {
        Some(end) if end.saturating_sub(file.length()) > 64.max(end / 100) => Err(MediaError::cut_short()),
        _ => Ok(()),
    }
}

/// Whether a Matroska or WebM file is short of the size that it states. A recording that broke off is, and plays.
pub fn is_unfinished_matroska(path: &Path) -> bool {
    let stated_end = |head: &[u8]| {
        let header_end = usize::try_from(element_end(head, b"\x1a\x45\xdf\xa3")?).ok()?;
        Some(header_end as u64 + element_end(head.get(header_end..)?, b"\x18\x53\x80\x67")?)
    };
    let Ok(mut file) = MediaFile::open(path) else { return false };
    file.bytes_at(0, 4096).ok().and_then(|head| stated_end(&head)).is_some_and(|end| end > file.length())
}

/// Where the EBML element ends that `bytes` begin with, if it has this id and states its size.
fn element_end(bytes: &[u8], id: &[u8; 4]) -> Option<u64> {
    let size = bytes.strip_prefix(id)?;
    let width = size.first().filter(|&&first| first != 0)?.leading_zeros() as usize + 1;
    let unknown = (1 << (7 * width)) - 1;
    let value = size.get(..width)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)) & unknown;
    (value != unknown).then_some(4 + width as u64 + value)
}

fn big<const N: usize>(bytes: &[u8]) -> Option<u64> {
    Some(bytes.get(..N)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

fn little<const N: usize>(bytes: &[u8]) -> Option<u64> {
    Some(bytes.get(..N)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
}

/// A program that writes to a pipe cannot go back to fill in a size, and leaves about 2 or 4 GB.
fn is_filled_in(size: &u64) -> bool {
    !matches!(size, 0x7e00_0000..=0x8000_1000 | 0xffff_0000..)
}

/// Where the first chunk of a name ends, in RIFF or AIFF.
fn chunk_end(file: &mut MediaFile, mut at: u64, name: &[u8], size: fn(&[u8]) -> Option<u64>) -> Option<u64> {
    for _ in 0..MOST_CHUNKS {
        let head = file.bytes_at(at, 8).ok()?;
        let size = size(head.get(4..)?).filter(is_filled_in)?;
        if head.starts_with(name) {
            return Some(at + 8 + size);
        }
        at += 8 + size.next_multiple_of(2);
    }
    None
}

/// A large AVI is several RIFF chunks in a row.
fn avi_end(file: &mut MediaFile) -> Option<u64> {
    let next = |&at: &u64| chunk_end(file, at, b"RIFF", little::<4>);
    std::iter::successors(Some(0), next).take(MOST_CHUNKS).last()
}

fn midi_end(file: &mut MediaFile) -> Option<u64> {
    let next = |&at: &u64| {
        let head = file.bytes_at(at, 8).ok()?;
        big::<4>(head.get(4..)?).filter(|_| head.starts_with(b"MT")).map(|size| at + 8 + size)
    };
    std::iter::successors(Some(0), next).take(MOST_CHUNKS).last()
}

fn caf_end(file: &mut MediaFile) -> Option<u64> {
    let mut at = 8_u64;
    for _ in 0..MOST_CHUNKS {
        let head = file.bytes_at(at, 12).ok()?;
        // An unknown size is all ones, and overflows.
        at = (at + 12).checked_add(big::<8>(head.get(4..)?)?)?;
        if head.starts_with(b"data") {
            return Some(at);
        }
    }
    None
}

fn asf_end(head: &[u8]) -> Option<u64> {
    let properties = &head[head.windows(8).position(|window| window == ASF_PROPERTIES)?..];
    let is_broadcast = properties.get(88)? & 1 == 1;
    little::<8>(&properties[40..]).filter(|_| !is_broadcast)
}

/// Decoders stop, or lose count of time, where one stream ends and another begins.
fn refuse_chain(file: &mut MediaFile) -> Result<()> {
    let (mut at, mut begun) = (0, false);
    loop {
        let page = file.bytes_at(at, 27 + 255)?;
        let segments = page.get(26).and_then(|&count| page.get(27..27 + usize::from(count)));
        let Some(segments) = segments.filter(|_| page.starts_with(b"OggS")) else { return Ok(()) };
        let begins_a_stream = page[5] & 2 != 0;
        if begins_a_stream && begun {
            let message = "this is several Ogg streams in a row, which mpn cannot play as one";
            let hint = "convert it, for example with `ffmpeg -i FILE sound.flac`";
            return Err(MediaError::bad(message).with_hint(hint));
        }
        begun |= !begins_a_stream;
        at += 27 + segments.iter().map(|&size| 1 + u64::from(size)).sum::<u64>();
    }
}
