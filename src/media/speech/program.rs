//! Runs a speech program, with its words on standard input and its files in a folder of their own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::media::error::{MediaError, Result};

/// A program that finishes no sentence for this long is taken to hang.
const PATIENCE: Duration = Duration::from_secs(180);
const BETWEEN_LOOKS: Duration = Duration::from_millis(3);

pub struct SpeechProgram {
    pub name: &'static str,
    /// The hint for one who lacks it.
    pub how_to_get_it: &'static str,
}

/// Dropping it ends the program.
pub struct Running<'a> {
    program: &'a SpeechProgram,
    child: Child,
    complaints: PathBuf,
    last_news: Instant,
}

impl SpeechProgram {
    /// Starts the program with `words` to read. What it prints goes to the file `printed`.
    pub fn start(&self, command: &mut Command, words: &str, printed: &Path) -> Result<Running<'_>> {
        let (input, complaints) = (printed.with_extension("in"), printed.with_extension("err"));
        let redirect = |command: &mut Command| {
            fs::write(&input, words)?;
            command
                .stdin(File::open(&input)?)
                .stdout(File::create(printed)?)
                .stderr(File::create(&complaints)?);
            io::Result::Ok(())
        };
        redirect(command).map_err(|error| self.failure(&format!("cannot be given its words: {error}")))?;
        match command.spawn() {
            Ok(child) => Ok(Running { program: self, child, complaints, last_news: Instant::now() }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(self.failure("is not installed")),
            Err(error) => Err(self.failure(&format!("cannot be started: {error}"))),
        }
    }

    pub fn failure(&self, what: &str) -> MediaError {
        MediaError::bad(format!("the program `{}` {what}", self.name)).with_hint(self.how_to_get_it)
    }
}

impl Running<'_> {
    /// Waits a moment, and says whether the program has ended well.
    pub fn has_ended(&mut self) -> Result<bool> {
        std::thread::sleep(BETWEEN_LOOKS);
        match self.child.try_wait()? {
            Some(status) if status.success() => Ok(true),
            Some(status) => {
                let complaints = String::from_utf8_lossy(&fs::read(&self.complaints)?).into_owned();
                let last_words = complaints.lines().rfind(|line| !line.trim().is_empty());
                Err(self.program.failure(&format!("failed: {}", last_words.unwrap_or(&status.to_string()))))
            }
            None if self.last_news.elapsed() > PATIENCE => {
                Err(self.program.failure("has said nothing for three minutes"))
            }
            None => Ok(false),
        }
    }

    pub fn note_progress(&mut self) {
        self.last_news = Instant::now();
    }

    pub fn finish(mut self) -> Result<()> {
        while !self.has_ended()? {}
        Ok(())
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        // Both fail only if the program has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
