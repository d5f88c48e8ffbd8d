//! Writes a drag into the author's file, and takes it back.

use std::io;
use std::path::PathBuf;

use crate::base::diagnostic::{Edit, SourceFile, quoted_name};
use crate::base::encoding;
use crate::system::output::{NO_INPUTS, write_whole};

pub const CHANGED_MEANWHILE: &str = "it has changed since this picture was made";

/// The writes that can be undone, oldest first.
#[derive(Default)]
pub struct Writes(Vec<Write>);

struct Write {
    path: PathBuf,
    before: Vec<u8>,
    after: Vec<u8>,
}

impl Writes {
    pub fn write(&mut self, file: &SourceFile, edits: &[Edit]) -> io::Result<()> {
        let before = std::fs::read(&file.real_path)?;
        if encoding::decode(&before).text != *file.text {
            return Err(io::Error::other(CHANGED_MEANWHILE));
        }
        let after = encoding::edited(&before, edits)
            .ok_or_else(|| io::Error::other("it has bytes that are not text; save it as UTF-8"))?;
        write_whole(&file.real_path, NO_INPUTS, &after)?;
        self.0.push(Write { path: file.real_path.clone(), before, after });
        Ok(())
    }

    /// Tells which file is as it was, or why none is.
    pub fn undo(&mut self) -> Result<String, String> {
        let Write { path, before, after } = self.0.last().ok_or("There is no drag to undo.")?;
        let name = quoted_name(path);
        let undone = match std::fs::read(path) {
            Ok(now) if now == *after => write_whole(path, NO_INPUTS, before),
            Ok(_) => Err(io::Error::other("it has been edited since that drag")),
            Err(error) => Err(error),
        };
        undone.map_err(|error| format!("{name} is left as it is: {error}."))?;
        self.0.pop();
        Ok(format!("The last drag in {name} is undone."))
    }
}
