//! Images and text, made on other threads ahead of their cue and kept within a budget.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::Waker;
use super::layer::{Content, Layer, Still};
use crate::base::panics;
use crate::language::scenario::FileId;
use crate::media::{self, MediaError};
use crate::paint::typeset::{Patch, Typesetter};
use crate::show::Show;

const BYTES_AHEAD: usize = 256 << 20;
/// For going back a slide or two.
const BYTES_BEHIND: usize = 20 << 20;
const MOST_BEHIND: usize = 32;
/// Counts those that are stalled on something no longer wanted.
const MOST_THREADS: usize = 8;

/// It failed, which has been recorded.
pub(super) struct Failed;

pub(super) struct Stills(Arc<Shared>);

struct Shared {
    show: Arc<Show>,
    waker: Waker,
    typesetter: Mutex<Typesetter>,
    state: Mutex<State>,
    finished: Condvar,
}

#[derive(Default)]
struct State {
    /// Most urgent first. The first `needed` are in the picture now.
    wanted: Vec<Still>,
    needed: usize,
    making: HashSet<Still>,
    /// `None` where it failed.
    made: HashMap<Still, Option<Arc<Patch>>>,
    /// Made and no longer wanted, oldest first.
    behind: VecDeque<Still>,
    failures: Vec<(FileId, MediaError)>,
}

impl Stills {
    pub fn new(show: Arc<Show>, waker: Waker) -> Stills {
        Stills(Arc::new(Shared {
            show,
            waker,
            typesetter: Mutex::default(),
            state: Mutex::default(),
            finished: Condvar::new(),
        }))
    }

    pub fn want<'a>(&self, now: &'a [Layer], soon: impl Iterator<Item = &'a Layer>) {
        let (mut wanted, mut seen): (Vec<&Still>, _) = (Vec::new(), HashSet::new());
        wanted.extend(now.iter().filter_map(still_of).filter(|&still| seen.insert(still)));
        let (needed, mut bytes) = (wanted.len(), 0);
        let affordable = |still: &&Still| {
            bytes += if let Still::Image(_, view) = still {
                4 * view.size[0] as usize * view.size[1] as usize
            } else {
                0
            };
            bytes <= BYTES_AHEAD
        };
        wanted.extend(soon.filter_map(still_of).filter(|&still| seen.insert(still)).take_while(affordable));

        let mut state = self.0.lock();
        if state.needed == needed && state.wanted.iter().eq(wanted.iter().copied()) {
            return;
        }
        (state.wanted, state.needed) = (wanted.into_iter().cloned().collect(), needed);
        state.evict();
        while let Some(still) = state.next_job() {
            let shared = self.0.clone();
            std::thread::spawn(move || shared.work(still));
        }
    }

    /// Of one that is in the picture now; `None` while it is being made.
    pub fn get(&self, still: &Still, block: bool) -> Result<Option<Arc<Patch>>, Failed> {
        let state =
            self.0.finished.wait_while(self.0.lock(), |state| block && !state.made.contains_key(still));
        let state = state.unwrap_or_else(PoisonError::into_inner);
        state.made.get(still).map(|made| made.clone().ok_or(Failed)).transpose()
    }

    pub fn forget_failures(&self) {
        let mut state = self.0.lock();
        let count = state.made.len();
        state.made.retain(|_, made| made.is_some());
        if state.made.len() < count {
            (state.wanted, state.needed) = (Vec::new(), 0);
        }
    }

    pub fn take_failures(&self) -> Vec<(FileId, MediaError)> {
        std::mem::take(&mut self.0.lock().failures)
    }
}

impl Drop for Stills {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        (state.wanted, state.needed) = (Vec::new(), 0);
    }
}

fn still_of(layer: &Layer) -> Option<&Still> {
    match &layer.content {
        Content::Still(still) => Some(still),
        _ => None,
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, first: Still) {
        let mut job = Some(first);
        while let Some(still) = job {
            let made = self.make(&still).map(Arc::new);
            let mut state = self.lock();
            let is_awaited = state.wanted[..state.needed].contains(&still);
            state.making.remove(&still);
            state.made.insert(still, made);
            job = state.next_job();
            drop(state);
            self.finished.notify_all();
            if is_awaited {
                (self.waker)();
            }
        }
    }

    fn make(&self, still: &Still) -> Option<Patch> {
        match still {
            Still::Image(file, view) => {
                let raster = media::load_still(self.show.path(*file), *view);
                raster
                    .map_err(|error| self.lock().failures.push((*file, error)))
                    .ok()
                    .map(|raster| Patch { offset: [0, 0], raster })
            }
            Still::Text(paragraph, scale, visible) => {
                let mut typesetter = self.typesetter.lock().unwrap_or_else(PoisonError::into_inner);
                // A damaged font can make the shaper panic.
                panics::contain(|| typesetter.draw(paragraph, *scale, visible.edges()))
            }
        }
    }
}

impl State {
    /// What the picture needs is made on all cores. Looking ahead takes one, and leaves the rest to playing.
    fn next_job(&mut self) -> Option<Still> {
        let index = self
            .wanted
            .iter()
            .position(|still| !self.made.contains_key(still) && !self.making.contains(still))?;
        let busy = self.wanted.iter().filter(|still| self.making.contains(still)).count();
        let allowed = if index < self.needed {
            std::thread::available_parallelism().map_or(2, usize::from).max(2)
        } else {
            1
        };
        (busy < allowed && self.making.len() < MOST_THREADS).then(|| {
            self.making.insert(self.wanted[index].clone());
            self.wanted[index].clone()
        })
    }

    /// A failure is forgotten at once, so that the file is tried again at its next cue.
    fn evict(&mut self) {
        let wanted: HashSet<&Still> = self.wanted.iter().collect();
        self.made.retain(|still, made| made.is_some() || wanted.contains(still));
        self.behind.retain(|still| !wanted.contains(still));
        let left: Vec<Still> = self
            .made
            .keys()
            .filter(|still| !wanted.contains(still) && !self.behind.contains(still))
            .cloned()
            .collect();
        self.behind.extend(left);
        let size = |made: &Option<Arc<Patch>>| made.as_ref().map_or(0, |patch| 4 * patch.raster.pixels.len());
        let mut bytes: usize = self.behind.iter().map(|still| size(&self.made[still])).sum();
        while bytes > BYTES_BEHIND || self.behind.len() > MOST_BEHIND {
            let oldest = self.behind.pop_front().and_then(|still| self.made.remove(&still));
            bytes -= oldest.as_ref().map_or(0, size);
        }
    }
}
