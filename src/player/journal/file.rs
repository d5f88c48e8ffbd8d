//! Appends lines to a file on a thread of its own, so that no disk can hold the show up.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::sync::{Arc, Once};
use std::time::Duration;

use crate::base::terminal::warn;
use crate::system::output::fail_at_size_limit;

/// With so many lines waiting, more are dropped.
const MOST_WAITING: usize = 10_000;
/// At the end, the last lines are waited for this long.
const PATIENCE: Duration = Duration::from_secs(2);

pub struct LogFile {
    lines: SyncSender<String>,
    /// This channel closes when the thread has written all.
    done: Receiver<()>,
    target: Arc<LogPath>,
}

struct LogPath {
    path: PathBuf,
    warning: Once,
}

impl LogFile {
    pub fn open(path: PathBuf) -> LogFile {
        let ((lines, waiting), (at_work, done)) = (sync_channel::<String>(MOST_WAITING), channel());
        let target = Arc::new(LogPath { path, warning: Once::new() });
        let shared = target.clone();
        std::thread::spawn(move || {
            fail_at_size_limit();
            for first in &waiting {
                let text =
                    String::from_iter(std::iter::once(first).chain(waiting.try_iter().take(MOST_WAITING)));
                if let Err(error) = append(&shared.path, &text) {
                    shared.warn_once(&error.to_string());
                }
            }
            drop(at_work);
        });
        LogFile { lines, done, target }
    }

    pub fn write(&self, line: String) {
        if self.lines.try_send(line).is_err() {
            self.target.warn_once("it does not keep up");
        }
    }

    pub fn close(self) {
        drop(self.lines);
        if self.done.recv_timeout(PATIENCE) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
            self.target.warn_once("it does not keep up");
        }
    }
}

impl LogPath {
    fn warn_once(&self, cause: &str) {
        let path = self.path.display();
        self.warning.call_once(|| warn(&format!("cannot write the log {path}: {cause}; the show goes on")));
    }
}

/// The file is opened each time, so it can be moved away, emptied or removed at any moment.
fn append(path: &Path, text: &str) -> io::Result<()> {
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    let length = file.metadata()?.len();
    // A power cut may have left half a line, and a full disk must not. Either would spoil the next.
    let line_end = if length > 0 && last_byte(path).is_ok_and(|last| last != b'\n') { "\n" } else { "" };
    file.write_all([line_end, text].concat().as_bytes()).inspect_err(|_| _ = file.set_len(length))
}

fn last_byte(path: &Path) -> io::Result<u8> {
    let (mut file, mut last) = (File::open(path)?, [0]);
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut last)?;
    Ok(last[0])
}
