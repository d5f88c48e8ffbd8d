//! Reads the cells of a CSV, TSV, XLSX or ODS file as text, and writes such files.

mod numbers;
mod ods;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod times;
mod write;
mod xlsx;

use std::io::{self, Cursor, Read};
use std::path::Path;

pub use sheet::{Cell, Flaw, Sheet};
pub use write::{csv_bytes, xlsx_bytes};
use zip::ZipArchive;

use super::error::{MediaError, MediaProblem, Result, guard};
use super::file;

const MOST_MEGABYTES: u64 = 64;
const MOST_UNPACKED_MEGABYTES: u64 = 128;
const SAVE_AGAIN: &str = "save it as `.xlsx`, `.ods` or `.csv`";

#[derive(Debug)]
pub struct Table {
    /// A text has one sheet for each separator that it might have.
    pub sheets: Vec<Sheet>,
    /// A workbook has none of this.
    pub text: Option<TextFacts>,
}

#[derive(Debug)]
pub struct TextFacts {
    /// The encoding's name, if nothing in the file settled it.
    pub guessed_encoding: Option<&'static str>,
    pub ends_its_last_line: bool,
}

impl Table {
    pub fn read(path: &Path) -> Result<Table> {
        let bytes = file::read(path, MOST_MEGABYTES)?;
        guard(|| match bytes[..] {
            [b'P', b'K', 3, 4, ..] => Ok(Table { sheets: workbook(&bytes)?, text: None }),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                let error = MediaError::bad("it is an old `.xls` workbook, or it has a password");
                Err(error.with_hint(format!("{SAVE_AGAIN}, with no password")))
            }
            _ => text::read(&bytes),
        })
    }
}

fn workbook(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| MediaError::cut_short())?;
    // An archive may state any sizes, so its parts are measured by unpacking them.
    let mut room = MOST_UNPACKED_MEGABYTES << 20;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(MediaError::undecodable)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(MediaError::undecodable)?;
        room = room
            .checked_sub(size)
            .ok_or_else(|| too_large(format!("it unpacks to more than {MOST_UNPACKED_MEGABYTES} MB")))?;
    }
    if archive.index_for_name("xl/workbook.xml").is_some() {
        return xlsx::read(bytes);
    }
    let mut content = String::new();
    archive.by_name("content.xml").map_err(|_| no_table())?.read_to_string(&mut content).map_err(|_| {
        MediaError::bad("it has a password, or is damaged").with_hint("save it again, with no password")
    })?;
    ods::read(&content)
}

fn no_table() -> MediaError {
    MediaError::bad("it is not a table that can be read").with_hint(SAVE_AGAIN)
}

fn too_large(message: String) -> MediaError {
    MediaError::new(MediaProblem::Limit, message)
        .with_hint("copy what the show needs into a table of its own")
}
