//! Opens regular files, and nothing that could block or never end.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::error::{MediaError, MediaProblem, Result};

/// A file that reports an error, not an early end, if it shrinks while it is open.
pub struct MediaFile {
    file: File,
    length: u64,
}

impl MediaFile {
    pub fn open(path: &Path) -> Result<MediaFile> {
        // Asked before opening, because opening a pipe waits for a writer.
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            Err(MediaError::bad("this is a folder, not a file"))
        } else if !metadata.is_file() {
            Err(MediaError::bad("this is a pipe or a device, not a file"))
        } else if metadata.len() == 0 {
            Err(MediaError::bad("the file is empty"))
        } else {
            Ok(MediaFile { file: File::open(path)?, length: metadata.len() })
        }
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Up to `count` bytes from `offset` on.
    pub fn bytes_at(&mut self, offset: u64, count: u64) -> Result<Vec<u8>> {
        let count = count.min(self.length.saturating_sub(offset));
        let mut bytes = Vec::with_capacity(count as usize);
        self.seek(SeekFrom::Start(offset))?;
        self.take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Read for MediaFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        if count == 0 && self.file.metadata()?.len() < self.length {
            return Err(io::Error::other("it was cut short while it was open"));
        }
        Ok(count)
    }
}

impl Seek for MediaFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// The whole of a file of at most `megabytes`.
pub fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let mut file = MediaFile::open(path)?;
    if file.length > megabytes << 20 {
        let message = format!("the file is larger than the {megabytes} MB allowed for its type");
        return Err(MediaError::new(MediaProblem::Limit, message));
    }
    file.bytes_at(0, file.length)
}
