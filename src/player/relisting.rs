//! Reads a looping show's folders again for each lap, on a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use super::core::Core;
use crate::base::time::Time;
use crate::render::picture::Waker;
use crate::show::Show;

/// They are read as a lap begins, and once more this long before it ends, if that time is known.
const LAST_LOOK: Time = Time::seconds(3);

pub struct Relister {
    waker: Waker,
    /// The lap for which they were last read, and whether that was its last look.
    asked: Option<(u64, bool)>,
    /// The show that is being read again, and where the result will come.
    reading: Option<(Arc<Show>, Receiver<Arc<Show>>)>,
}

impl Relister {
    pub fn new(waker: Waker) -> Relister {
        Relister { waker, asked: None, reading: None }
    }

    /// If the folders cannot be played as they are now, the next lap is this one again.
    pub fn follow(&mut self, core: &mut Core) {
        if let Some((show, results)) = &self.reading {
            match results.try_recv() {
                Err(TryRecvError::Empty) => return,
                Ok(relisted) if Arc::ptr_eq(show, core.playhead().show()) => core.handle_next_lap(&relisted),
                _ => {}
            }
            self.reading = None;
        }
        let (playhead, show) = (core.playhead(), core.playhead().show());
        let occasion = Some((playhead.laps(), playhead.lap().end() <= playhead.now() + LAST_LOOK));
        if playhead.next_lap().is_none() || show.script.folders.is_empty() || self.asked == occasion {
            return;
        }
        let ((sender, results), to_read, waker) = (channel(), show.clone(), self.waker.clone());
        std::thread::spawn(move || {
            sender.send(to_read.relisted().show?).ok()?;
            waker();
            Some(())
        });
        (self.asked, self.reading) = (occasion, Some((show.clone(), results)));
    }
}
