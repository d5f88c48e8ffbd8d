//! Lets other threads of the program have work done on a session's core.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};

use super::core::Core;
use super::party::Party;
use crate::system::parallel::Waker;

type Work = Box<dyn FnOnce(&mut Core) + Send>;

#[derive(Clone)]
pub struct Outbox {
    work: Sender<Work>,
    waker: Arc<OnceLock<Waker>>,
}

pub struct Inbox {
    work: Receiver<Work>,
    waker: Arc<OnceLock<Waker>>,
}

pub fn mailbox() -> (Outbox, Inbox) {
    let ((sender, receiver), waker) = (channel(), Arc::new(OnceLock::new()));
    (Outbox { work: sender, waker: waker.clone() }, Inbox { work: receiver, waker })
}

impl Outbox {
    /// Work that the session does not live to do is dropped.
    pub fn send(&self, work: impl FnOnce(&mut Core) + Send + 'static) {
        let _ = self.work.send(Box::new(work));
        if let Some(wake) = self.waker.get() {
            wake();
        }
    }
}

impl Inbox {
    pub(super) fn waking(self, waker: Waker) -> Inbox {
        self.waker.get_or_init(|| waker);
        self
    }
}

impl Party for Inbox {
    fn serve(&mut self, core: &mut Core) {
        self.work.try_iter().for_each(|work| work(core));
    }
}
