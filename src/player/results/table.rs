//! A CSV file to which rows are added, and which a spreadsheet can open without running anything.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use csv::{QuoteStyle, ReaderBuilder, Terminator, WriterBuilder};
use indexmap::IndexMap;

use crate::base::terminal::shortened;

/// Without this mark, Excel does not read a file as UTF-8. It trips up some scripts, so a file in ASCII goes without.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// Where a comma is the decimal sign, a spreadsheet saves the file with one of the others.
const SEPARATORS: [u8; 3] = *b",;\t";
const LARGEST: u64 = 256 << 20;

pub struct ResultsTable {
    pub path: PathBuf,
    pub columns: Vec<String>,
}

/// The cells that are not empty, by the names of their columns.
pub type Row = IndexMap<String, ResultCell>;

pub enum ResultCell {
    Text(String),
    Number(f64),
}

/// How the rows of a file are written.
struct FileLayout {
    columns: Vec<String>,
    separator: u8,
    line_end: Terminator,
}

impl ResultsTable {
    /// Fails as adding a row would, and changes nothing.
    pub fn check(&self) -> io::Result<()> {
        if self.path.exists() {
            return self.shape_of(&read_text(&mut self.open()?)?).map(drop);
        }
        let folder = self.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        Ok(tempfile::tempfile_in(folder).map(drop).map_err(|error| error.kind())?)
    }

    /// Adds all the rows or none, in place of the `outdated` line if that is still there, and gives the last one's line.
    /// The file is read afresh, since it may have been edited or moved away meanwhile.
    pub fn add(&self, rows: &[Row], outdated: Option<&str>) -> io::Result<String> {
        let mut file = self.open()?;
        wait_for_other_players(&file);
        let text = read_text(&mut file)?;
        let shape = self.shape_of(&text)?;
        let replaced = outdated.and_then(|line| {
            let start = text.rfind(&format!("\n{line}"))? + 1;
            Some(start..start + line.len())
        });
        let replaced = replaced.unwrap_or(text.len()..text.len());
        let mut tail = String::from(match text[..replaced.start].chars().last() {
            None | Some('\n' | '\r' | '\u{feff}') => "",
            Some(_) if text.contains('\r') => "\r\n",
            Some(_) => "\n",
        });
        if is_blank(&text) {
            tail += &shape.line(&shape.columns)?;
        }
        let mut line = String::new();
        for row in rows {
            let cell = |column| {
                row.get(column).map_or(String::new(), |cell: &ResultCell| cell.written(shape.separator))
            };
            line = shape.line(&Vec::from_iter(shape.columns.iter().map(cell)))?;
            tail += &line;
        }
        tail += &text[replaced.end..];
        let mut start = replaced.start;
        if text.is_ascii() && !tail.is_ascii() {
            (tail, start) = ([BYTE_ORDER_MARK, &text[..start], &tail].concat(), 0);
        }
        let mut end_with = |tail: &str| {
            file.seek(SeekFrom::Start(start as u64))?;
            file.write_all(tail.as_bytes())?;
            file.set_len((start + tail.len()) as u64)
        };
        end_with(&tail).inspect_err(|_| _ = end_with(&text[start..]))?;
        // The rows are written, so a disk that cannot be flushed must not get them twice.
        let _ = file.sync_data();
        Ok(line)
    }

    fn open(&self) -> io::Result<File> {
        if self.path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        File::options().read(true).write(true).create(true).truncate(false).open(&self.path)
    }

    /// The file's columns may have been put in another order.
    fn shape_of(&self, text: &str) -> io::Result<FileLayout> {
        if is_blank(text) {
            return Ok(FileLayout {
                columns: self.columns.clone(),
                separator: b',',
                line_end: Terminator::CRLF,
            });
        }
        let line_end = if text.contains('\r') { Terminator::CRLF } else { Terminator::Any(b'\n') };
        for separator in SEPARATORS {
            let mut reader = ReaderBuilder::new().delimiter(separator).from_reader(text.as_bytes());
            let columns = Vec::from_iter(reader.headers()?.iter().map(as_text));
            if columns.len() == self.columns.len() && self.columns.iter().all(|name| columns.contains(name)) {
                return Ok(FileLayout { columns, separator, line_end });
            }
        }
        let wanted = shortened(&self.columns.join(", "), 120);
        Err(io::Error::other(format!("it has other columns than this show's ({wanted}); name a new file")))
    }
}

impl FileLayout {
    fn line(&self, cells: &[String]) -> io::Result<String> {
        let has_separators = cells.iter().any(|cell| cell.bytes().any(|byte| SEPARATORS.contains(&byte)));
        let mut writer = WriterBuilder::new()
            .delimiter(self.separator)
            .terminator(self.line_end)
            // A spreadsheet may split at all the separators at once, and so find a formula in the middle of a cell.
            .quote_style(if has_separators { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary })
            .from_writer(Vec::new());
        writer.write_record(cells)?;
        String::from_utf8(writer.into_inner().map_err(|error| error.into_error())?).map_err(io::Error::other)
    }
}

impl ResultCell {
    fn written(&self, separator: u8) -> String {
        match self {
            ResultCell::Text(text) => as_text(text),
            ResultCell::Number(number) => {
                // A sum of tenths is not quite a tenth, and adding zero takes the sign off a negative zero.
                let digits = ((number * 1e6).round() / 1e6 + 0.0).to_string();
                if separator == b';' { digits.replace('.', ",") } else { digits }
            }
        }
    }
}

/// `text` on one line, with an apostrophe in front if a spreadsheet would take it for a formula.
pub fn as_text(text: &str) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    let line = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    let is_a_number = line.parse::<f64>().is_ok_and(f64::is_finite);
    let is_a_formula = !is_a_number && line.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_a_formula { format!("'{line}") } else { line }
}

/// A row for a person to copy from the terminal.
pub fn in_words(row: &Row) -> String {
    Vec::from_iter(row.iter().map(|(column, cell)| format!("{column}: {}", cell.written(b',')))).join(", ")
}

fn is_blank(text: &str) -> bool {
    text.trim_start_matches(BYTE_ORDER_MARK).trim().is_empty()
}

fn read_text(file: &mut File) -> io::Result<String> {
    if file.metadata()?.len() > LARGEST {
        return Err(io::Error::other("it is larger than 256 MB; name a new file"));
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    String::from_utf8(bytes)
        .map_err(|_| io::Error::other("it is not a CSV file in UTF-8; save it as one, or name a new file"))
}

/// Players on several machines may share the file. A lock that never comes must not lose the row, though.
fn wait_for_other_players(file: &File) {
    const TRIES: usize = 100;
    for _ in 0..TRIES {
        match file.try_lock() {
            Err(std::fs::TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(20)),
            _ => return,
        }
    }
}
