//! Standard output and error, for a player that must go on when nobody reads them.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use crate::base::diagnostic::{Diagnostic, Sources, render_all};

/// Text that does not fit beside this much unread text is dropped.
const MOST_UNREAD_BYTES: usize = 16 << 20;
/// At the end, a reader that takes nothing for this long is not waited for.
const PATIENCE: Duration = Duration::from_secs(1);

pub static OUT: Stream = Stream::new(|| Box::new(anstream::stdout()));
pub static ERR: Stream = Stream::new(|| Box::new(anstream::stderr()));
static SPOOLERS: AtomicUsize = AtomicUsize::new(0);

pub struct Stream {
    open: fn() -> Box<dyn Write>,
    writer: Once,
    queue: Mutex<Queue>,
    changed: Condvar,
}

struct Queue {
    /// Bytes leave it once they have been written.
    bytes: VecDeque<u8>,
    is_closed: bool,
}

/// While one of these lives, printing never blocks: threads of their own do the writing.
pub struct Spooler(());

impl Spooler {
    pub fn start() -> Spooler {
        SPOOLERS.fetch_add(1, Ordering::Relaxed);
        Spooler(())
    }
}

impl Drop for Spooler {
    fn drop(&mut self) {
        OUT.drain();
        ERR.drain();
        SPOOLERS.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Stream {
    const fn new(open: fn() -> Box<dyn Write>) -> Stream {
        let queue = Mutex::new(Queue { bytes: VecDeque::new(), is_closed: false });
        Stream { open, writer: Once::new(), queue, changed: Condvar::new() }
    }

    /// A stream that has been closed takes anything, in silence.
    pub fn print(&'static self, text: &str) {
        if SPOOLERS.load(Ordering::Relaxed) == 0 {
            let _ = (self.open)().write_all(text.as_bytes());
        } else if !text.is_empty() {
            self.writer.call_once(|| drop(std::thread::spawn(|| self.write_for_ever())));
            let mut queue = self.lock();
            if queue.bytes.len() + text.len() <= MOST_UNREAD_BYTES {
                queue.bytes.extend(text.as_bytes());
                self.changed.notify_all();
            }
        }
    }

    /// Whether spooled text has found that the reader is gone.
    pub fn is_closed(&self) -> bool {
        self.lock().is_closed
    }

    fn write_for_ever(&self) {
        const CHUNK: usize = 4096;
        let mut stream = (self.open)();
        loop {
            let queue = self.changed.wait_while(self.lock(), |queue| queue.bytes.is_empty());
            let chunk: Vec<u8> =
                queue.unwrap_or_else(PoisonError::into_inner).bytes.iter().take(CHUNK).copied().collect();
            let written = stream.write_all(&chunk).and_then(|()| stream.flush());
            let mut queue = self.lock();
            queue.bytes.drain(..chunk.len());
            queue.is_closed |= written.is_err();
            self.changed.notify_all();
        }
    }

    fn drain(&self) {
        let mut queue = self.lock();
        while !queue.bytes.is_empty() {
            let (same, waited) =
                self.changed.wait_timeout(queue, PATIENCE).unwrap_or_else(PoisonError::into_inner);
            if waited.timed_out() {
                return;
            }
            queue = same;
        }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Prints to standard error, which may be closed without changing the verdict.
pub fn print_diagnostics(diagnostics: &[Diagnostic], sources: &Sources) {
    ERR.print(&render_all(diagnostics, sources, true));
}
