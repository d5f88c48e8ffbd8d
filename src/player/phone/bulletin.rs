//! Holds the latest that the phones are to show, for any number of them to read at their own speed.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The texts are JSON, of the types that `page/remote.js` declares.
#[derive(Clone, Default, PartialEq)]
pub struct Issue {
    pub status: Arc<str>,
    pub notes: Arc<str>,
    /// The next slide, as a JPEG.
    pub picture: Arc<[u8]>,
}

pub struct Bulletin {
    state: Mutex<State>,
    changed: Condvar,
    /// This wakes the writer.
    bell: SyncSender<()>,
}

#[derive(Default)]
struct State {
    issue: Issue,
    number: u64,
    readers: usize,
    /// Nothing is written while nobody reads, so a newcomer needs an issue even if it says the same.
    has_a_newcomer: bool,
    /// This counts the issues, and the times that the readers were roused without one.
    calls: u64,
}

pub struct Reader<'a> {
    bulletin: &'a Bulletin,
    number: u64,
    calls: u64,
}

impl Bulletin {
    /// The writer is to wait on the receiver.
    pub fn new() -> (Arc<Bulletin>, Receiver<()>) {
        let (bell, rings) = sync_channel(1);
        (Arc::new(Bulletin { state: Mutex::default(), changed: Condvar::new(), bell }), rings)
    }

    pub fn wake_the_writer(&self) {
        // A bell that has already been rung is enough.
        let _ = self.bell.try_send(());
    }

    pub fn is_read(&self) -> bool {
        self.state().readers > 0
    }

    pub fn publish(&self, issue: Issue) {
        let mut state = self.state();
        if std::mem::take(&mut state.has_a_newcomer) || state.issue != issue {
            state.issue = issue;
            state.number += 1;
            drop(state);
            self.rouse_the_readers();
        }
    }

    /// A reader whose connection was cut finds that out at its next write.
    pub fn rouse_the_readers(&self) {
        self.state().calls += 1;
        self.changed.notify_all();
    }

    pub fn latest(&self) -> Issue {
        self.state().issue.clone()
    }

    pub fn reader(&self) -> Reader<'_> {
        let mut state = self.state();
        state.readers += 1;
        state.has_a_newcomer = true;
        self.wake_the_writer();
        Reader { bulletin: self, number: state.number, calls: state.calls }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reader<'_> {
    pub fn fresh_issue(&mut self) -> Option<Issue> {
        let state = self.bulletin.state();
        self.calls = state.calls;
        (std::mem::replace(&mut self.number, state.number) != state.number).then(|| state.issue.clone())
    }

    pub fn wait(&self, patience: Duration) {
        let Bulletin { changed, .. } = self.bulletin;
        drop(changed.wait_timeout_while(self.bulletin.state(), patience, |state| state.calls == self.calls));
    }
}

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        self.bulletin.state().readers -= 1;
    }
}
