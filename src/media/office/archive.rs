//! The zip that a `.pptx` or an `.odp` is, and the changed copy of it that LibreOffice is given.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use flate2::bufread::GzDecoder;
use xxhash_rust::xxh3::Xxh3;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::base::encoding;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::media::file::MediaFile;

const MEGABYTE: u64 = 1 << 20;
/// An archive may unpack to this much, or else to so many times its size, if that adds no more than the most.
const ALWAYS_ALLOWED: u64 = 100 * MEGABYTE;
const MOST_TIMES: u64 = 30;
const MOST_ADDED: u64 = 2048 * MEGABYTE;
const LARGEST_XML: u64 = 64 * MEGABYTE;
const MOST_WRITTEN_XML: u64 = 512 * MEGABYTE;

pub struct Archive {
    zip: ZipArchive<BufReader<MediaFile>>,
    length: u64,
}

pub struct NewArchive {
    zip: ZipWriter<BufWriter<File>>,
    names: HashSet<String>,
    written_xml: u64,
}

pub fn damaged(cause: impl Display) -> MediaError {
    MediaError::bad(format!("the file is damaged: {cause}"))
        .with_hint("copy or download it again, or open it in the program that made it and save it again")
}

pub fn locked() -> MediaError {
    MediaError::bad("the file is locked with a password")
        .with_hint("open it in the program that made it, and save a copy with no password")
}

pub fn too_large(message: String) -> MediaError {
    MediaError::new(MediaProblem::Limit, message)
        .with_hint("if it is a real talk, split it into several files")
}

impl Archive {
    pub fn open(file: MediaFile) -> Result<Archive> {
        let length = file.length();
        let zip = ZipArchive::new(BufReader::new(file)).map_err(|_| damaged("it is cut short"))?;
        Ok(Archive { zip, length })
    }

    /// Tells one archive from another by the checksums that it lists, and so unpacks nothing.
    pub fn fingerprint(&mut self) -> Result<u128> {
        let mut hash = Xxh3::new();
        for index in 0..self.zip.len() {
            let part = self.zip.by_index_raw(index).map_err(damaged)?;
            hash.update(part.name_raw());
            hash.update(&part.size().to_le_bytes());
            hash.update(&part.crc32().to_le_bytes());
        }
        Ok(hash.digest128())
    }

    /// Unpacks every part, to see that it is whole and no larger than it says.
    pub fn verify(&mut self) -> Result<()> {
        let mut stated = 0u64;
        for index in 0..self.zip.len() {
            let part = self.zip.by_index_raw(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(locked());
            }
            stated = stated.saturating_add(part.size());
        }
        if stated > (MOST_TIMES * self.length).clamp(ALWAYS_ALLOWED, self.length + MOST_ADDED) {
            return Err(too_large(format!("it unpacks to {} MB, far more than its size", stated / MEGABYTE)));
        }
        for index in 0..self.zip.len() {
            let part = self.zip.by_index(index).map_err(damaged)?;
            let size = part.size();
            if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? > size {
                return Err(damaged("a part unpacks to more than its stated size"));
            }
        }
        Ok(())
    }

    pub fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().map(String::from).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.index_of(name).is_ok()
    }

    pub fn text(&mut self, name: &str) -> Result<String> {
        let bytes = self.start_of(name, LARGEST_XML + 1)?;
        if bytes.len() as u64 > LARGEST_XML {
            return Err(too_large(format!(
                "its part {name} unpacks to more than {} MB",
                LARGEST_XML / MEGABYTE
            )));
        }
        // The text is written back as UTF-8, whatever its declaration says.
        let text = encoding::decode(&bytes).text;
        let declared = text.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>"));
        Ok(declared.map_or(&*text, |(_, rest)| rest).to_owned())
    }

    /// As much of a part as LibreOffice looks at to tell its type.
    pub fn head(&mut self, name: &str) -> Result<Vec<u8>> {
        self.start_of(name, 2048)
    }

    /// A part that is itself compressed, as an `.svgz` is, is unpacked as far as it is whole.
    fn start_of(&mut self, name: &str, most: u64) -> Result<Vec<u8>> {
        const GZIP: [u8; 2] = [0x1f, 0x8b];
        let mut part = BufReader::new(self.zip.by_index(self.index_of(name)?).map_err(damaged)?);
        let mut bytes = Vec::new();
        if part.fill_buf().map_err(damaged)?.starts_with(&GZIP) {
            let _ = GzDecoder::new(part).take(most).read_to_end(&mut bytes);
        } else {
            part.take(most).read_to_end(&mut bytes).map_err(damaged)?;
        }
        Ok(bytes)
    }

    pub fn extract(&mut self, name: &str, target: &Path) -> Result<()> {
        let mut part = self.zip.by_index(self.index_of(name)?).map_err(damaged)?;
        io::copy(&mut part, &mut File::create(target).map_err(unwritten)?).map(drop).map_err(unwritten)
    }

    /// The names of parts ignore letter case.
    fn index_of(&self, name: &str) -> Result<usize> {
        let in_any_case =
            || self.zip.file_names().position(|own| own.is_ok_and(|own| own.eq_ignore_ascii_case(name)));
        self.zip
            .index_for_name(name)
            .or_else(in_any_case)
            .ok_or_else(|| damaged(format!("{name} is missing")))
    }
}

impl NewArchive {
    pub fn create(path: &Path) -> Result<NewArchive> {
        let zip = ZipWriter::new(BufWriter::new(File::create(path).map_err(unwritten)?));
        Ok(NewArchive { zip, names: HashSet::new(), written_xml: 0 })
    }

    pub fn add(&mut self, name: &str, xml: &str) -> Result<()> {
        const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
        self.written_xml += xml.len() as u64;
        if self.written_xml > MOST_WRITTEN_XML {
            return Err(too_large("its slides are too large, with all their builds".to_owned()));
        }
        self.names.insert(name.to_lowercase());
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        self.zip.start_file(name, options).map_err(unwritten)?;
        write!(self.zip, "{DECLARATION}{xml}").map_err(unwritten)
    }

    /// Copies a part as it is, unless one of that name is there.
    pub fn copy(&mut self, source: &mut Archive, name: &str) -> Result<()> {
        if !self.names.insert(name.to_lowercase()) {
            return Ok(());
        }
        let part = source.zip.by_index_raw(source.index_of(name)?).map_err(damaged)?;
        self.zip.raw_copy_file(part).map_err(unwritten)
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(&name.to_lowercase())
    }

    pub fn finish(self) -> Result<()> {
        self.zip.finish().map_err(unwritten)?.flush().map_err(unwritten)
    }
}

pub fn unwritten(cause: impl Display) -> MediaError {
    MediaError::bad(format!("its drawn slides cannot be written: {cause}"))
        .with_hint("set XDG_CACHE_HOME and TMPDIR to folders that can be written, or play a copy that `mpn pack` made elsewhere")
}

pub fn no_presentation() -> MediaError {
    MediaError::bad("it is damaged, or is not a PowerPoint or Impress presentation")
        .with_hint("copy or download it again, or save it as `.pptx` from the program that made it")
}
