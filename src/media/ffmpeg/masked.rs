//! An MP4 with some of its tracks hidden.
//!
//! FFmpeg builds an index of every sample of every track as it opens a file, whether or not the
//! track is then read. For an hour, that is megabytes a track.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::media::file::MediaFile;

/// Reads as the file does, except that the boxes of hidden tracks are named as padding.
pub struct Masked {
    file: MediaFile,
    /// Where the names of those boxes are.
    names: Vec<u64>,
}

impl Masked {
    /// Hides the tracks whose handler is `handler`, such as `soun`.
    pub fn new(mut file: MediaFile, handler: Option<&[u8; 4]>) -> io::Result<Masked> {
        let names = handler.and_then(|handler| tracks(&mut file, handler)).unwrap_or_default();
        file.rewind()?;
        Ok(Masked { file, names })
    }

    pub fn hides_any(&self) -> bool {
        !self.names.is_empty()
    }
}

impl Read for Masked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.file.stream_position()?;
        let count = self.file.read(buffer)?;
        for (at, &letter) in self.names.iter().flat_map(|&name| (name..).zip(b"free")) {
            if (start..start + count as u64).contains(&at) {
                buffer[(at - start) as usize] = letter;
            }
        }
        Ok(count)
    }
}

impl Seek for Masked {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

fn tracks(file: &mut MediaFile, handler: &[u8; 4]) -> Option<Vec<u64>> {
    let movie = find(file, 0..file.length(), b"moov")?.1;
    // Fragments would name the hidden tracks.
    if find(file, movie.clone(), b"mvex").is_some() {
        return None;
    }
    let (mut names, mut from) = (Vec::new(), movie.start);
    while let Some((name, track)) = find(file, from..movie.end, b"trak") {
        from = track.end;
        let media = find(file, track, b"mdia")?.1;
        let description = find(file, media, b"hdlr")?.1;
        if file.bytes_at(description.start + 8, 4).ok()? == handler {
            names.push(name);
        }
    }
    Some(names)
}

/// Where the first box of a type has its name, and its content.
fn find(file: &mut MediaFile, mut within: Range<u64>, name: &[u8; 4]) -> Option<(u64, Range<u64>)> {
    while !within.is_empty() {
        let head = file.bytes_at(within.start, 16).ok()?;
        let (size, head_size) = match u32::from_be_bytes(*head.first_chunk()?) {
            0 => (within.end - within.start, 8),
            1 => (u64::from_be_bytes(*head.last_chunk()?), 16),
            size => (size.into(), 8),
        };
        let end = within.start.checked_add(size).filter(|_| size >= head_size)?;
        if head.get(4..8)? == name {
            return Some((within.start + 4, within.start + head_size..end));
        }
        within.start = end;
    }
    None
}
