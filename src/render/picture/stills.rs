//! Images and text, made on other threads ahead of their cue, and made again when their file changes.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::iter::repeat;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::Failed;
use super::layer::{Layer, LayerContent, Still};
use super::stock::Stock;
use crate::language::scenario::FileId;
use crate::media::{self, Info, Kind, MediaError, Omission, Raster, View};
use crate::paint::blur::blurred;
use crate::paint::typeset::{Patch, Typesetter};
use crate::show::Show;
use crate::system::panics;
use crate::system::parallel::Waker;
use crate::system::stamp::Stamp;

const BYTES_AHEAD: usize = 256 << 20;
/// With this much made ahead, distant images wait. It is four pictures on a full HD screen, and one on a 4K screen.
const BYTES_ENOUGH: usize = 30 << 20;

pub(super) struct Stills {
    shared: Arc<StillsShared>,
    /// Takes files to the thread that looks for changes. That thread stays: if it came and went beside the
    /// decoding threads, those would take turns among the allocator's arenas, and each would keep a photo's worth.
    lookahead: OnceCell<SyncSender<HashSet<FileId>>>,
}

struct StillsShared {
    show: Arc<Show>,
    waker: Waker,
    typesetter: Mutex<Typesetter>,
    state: Mutex<StillsState>,
    finished: Condvar,
}

#[derive(Default)]
struct StillsState {
    stock: Stock,
    /// For an image with several views, the one that is decoded.
    originals: HashMap<FileId, View>,
    /// The files that have changed since the show was checked, as they were last seen.
    stamps: HashMap<FileId, Option<Stamp>>,
    replacements: Vec<(FileId, Info)>,
    failures: Vec<(FileId, MediaError)>,
    omissions: Vec<(FileId, Omission)>,
    /// A page is drawn again at each visit, and what it lacks is said once.
    known_omissions: HashSet<(FileId, String)>,
}

impl Stills {
    pub fn new(show: Arc<Show>, waker: Waker) -> Stills {
        let (typesetter, state) = (Mutex::default(), Mutex::default());
        let shared = Arc::new(StillsShared { show, waker, typesetter, state, finished: Condvar::new() });
        Stills { shared, lookahead: OnceCell::new() }
    }

    /// Takes the images that were made for another show, of files that are the same in this one.
    pub fn take_over(&self, other: &Stills) {
        let (theirs, mut ours) = (other.shared.lock(), self.shared.lock());
        for (still, patch) in theirs.stock.made.iter().filter(|(_, patch)| patch.is_some()) {
            let file = still.file().filter(|file| !theirs.stamps.contains_key(file));
            let Some(own) = file.and_then(|file| self.shared.show.file_like(&other.shared.show, file)) else {
                continue;
            };
            let still = match *still {
                Still::Image(_, view) => Still::Image(own, view),
                Still::Blurred(_, sharp, view) => Still::Blurred(own, sharp, view),
                _ => continue,
            };
            ours.stock.made.insert(still, patch.clone());
        }
    }

    pub fn set_originals(&self, originals: HashMap<FileId, View>) {
        self.shared.lock().originals = originals;
    }

    pub fn want<'a>(&self, now: &[&'a Layer], soon: impl Iterator<Item = &'a Layer>, distant: &'a [Layer]) {
        let mut seen = HashSet::new();
        let mut wanted: Vec<&Still> =
            now.iter().filter_map(|layer| still_of(layer)).filter(|&still| seen.insert(still)).collect();
        let needed = wanted.len();
        let mut bytes = 0;
        for (layer, is_distant) in soon.zip(repeat(false)).chain(distant.iter().zip(repeat(true))) {
            let Some(still) = still_of(layer).filter(|&still| seen.insert(still)) else { continue };
            if let Still::Image(_, view) | Still::Blurred(_, _, view) = still {
                if is_distant && bytes > BYTES_ENOUGH {
                    continue;
                }
                bytes += 4 * view.size[0] as usize * view.size[1] as usize;
            }
            if bytes > BYTES_AHEAD {
                break;
            }
            wanted.push(still);
        }
        let mut state = self.shared.lock();
        state.stock.want(&wanted, needed);
        while let Some(still) = state.stock.next_job() {
            let shared = self.shared.clone();
            std::thread::spawn(move || shared.work(still));
        }
    }

    #[cfg(test)]
    pub fn count_wanted(&self) -> usize {
        self.shared.lock().stock.wanted.len()
    }

    /// Gives a still that is in the picture now. There is none while it is being made, unless the caller would
    /// rather `block`.
    pub fn get(&self, still: &Still, block: bool) -> Result<Option<Arc<Patch>>, Failed> {
        let is_awaited = |state: &mut StillsState| block && !state.stock.made.contains_key(still);
        let state = self.shared.finished.wait_while(self.shared.lock(), is_awaited);
        match state.unwrap_or_else(PoisonError::into_inner).stock.made.get(still) {
            None => Ok(None),
            Some(Some(patch)) => Ok(Some(patch.clone())),
            Some(None) => Err(Failed),
        }
    }

    /// Has these layers' images made again if their files have changed. A slow disk holds up only the looking.
    pub fn look_for_changes<'a>(&self, layers: impl Iterator<Item = &'a Layer>) {
        let files: HashSet<FileId> = layers.filter_map(still_of).filter_map(Still::file).collect();
        if files.is_empty() {
            return;
        }
        let lookahead = self.lookahead.get_or_init(|| {
            let (sender, requests) = sync_channel::<HashSet<FileId>>(1);
            let shared = self.shared.clone();
            std::thread::spawn(move || {
                for file in requests.iter().flatten() {
                    shared.refresh(file);
                }
            });
            sender
        });
        // While it is behind, these files are left for their next cue.
        let _ = lookahead.try_send(files);
    }

    pub fn forget_failures(&self) {
        self.shared.lock().stock.made.retain(|_, made| made.is_some());
    }

    /// What is now known of the files that have been replaced since the last call.
    pub fn take_replacements(&self) -> Vec<(FileId, Info)> {
        std::mem::take(&mut self.shared.lock().replacements)
    }

    pub fn take_failures(&self) -> Vec<(FileId, MediaError)> {
        std::mem::take(&mut self.shared.lock().failures)
    }

    pub fn take_omissions(&self) -> Vec<(FileId, Omission)> {
        std::mem::take(&mut self.shared.lock().omissions)
    }
}

impl Drop for Stills {
    fn drop(&mut self) {
        self.shared.lock().stock.want(&[], 0);
    }
}

fn still_of(layer: &Layer) -> Option<&Still> {
    match &layer.content {
        LayerContent::Still(still) => Some(still),
        _ => None,
    }
}

impl StillsShared {
    fn lock(&self) -> MutexGuard<'_, StillsState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn last_seen(&self, state: &StillsState, file: FileId) -> Option<Stamp> {
        state.stamps.get(&file).copied().unwrap_or(self.show.stamp(file))
    }

    /// Forgets what was made of a file if it has changed, and gives its stamp.
    fn refresh(&self, file: FileId) -> Option<Stamp> {
        let path = self.show.path(file);
        let stamp = Stamp::of(path);
        if stamp != self.last_seen(&self.lock(), file) {
            // A file that cannot be probed fails again as it is decoded, and is reported then.
            let info = media::probe(path, Kind::Image).ok();
            let mut state = self.lock();
            state.stamps.insert(file, stamp);
            state.stock.forget_file(file);
            state.replacements.extend(info.map(|info| (file, info)));
            drop(state);
            (self.waker)();
        }
        stamp
    }

    fn work(&self, first: Still) {
        let mut job = Some(first);
        while let Some(still) = job {
            let stamp = still.file().map(|file| (file, self.refresh(file)));
            let made = self.make(&still);
            let mut state = self.lock();
            let is_needed = state.stock.is_needed(&still);
            state.stock.making.remove(&still);
            match stamp {
                Some((file, stamp)) if stamp != self.last_seen(&state, file) => state.stock.forget_file(file),
                _ => drop(state.stock.made.insert(still, made)),
            }
            job = state.stock.next_job();
            drop(state);
            self.finished.notify_all();
            if is_needed {
                (self.waker)();
            }
        }
    }

    fn make(&self, still: &Still) -> Option<Arc<Patch>> {
        let reported = |file: FileId, made: Result<Arc<Patch>, MediaError>| {
            made.map_err(|error| self.lock().failures.push((file, error))).ok()
        };
        match still {
            Still::Image(file, view) => reported(*file, self.image(*file, *view)),
            Still::Blurred(file, sharp, view) => {
                let sharp = reported(*file, self.kept_or(*file, *sharp, || self.image(*file, *sharp)))?;
                Some(patch(blurred(&sharp.raster)?.scaled(*view).ok()?))
            }
            Still::Text(paragraph, scale, visible) => {
                paragraph.prepare();
                let mut typesetter = self.typesetter.lock().unwrap_or_else(PoisonError::into_inner);
                // A damaged font can make the shaper panic.
                panics::contain(|| Arc::new(typesetter.draw(paragraph, *scale, visible.edges())))
            }
        }
    }

    fn image(&self, file: FileId, view: View) -> Result<Arc<Patch>, MediaError> {
        if let Some(page) = &self.show.script.files[file].page {
            let (raster, omissions) = page.draw(view)?;
            let mut state = self.lock();
            for omission in omissions {
                if state.known_omissions.insert((file, omission.message.clone())) {
                    state.omissions.push((file, omission));
                }
            }
            return Ok(patch(raster));
        }
        let load = |view| media::load_still(self.show.path(file), view).map(patch);
        // A slide or a slow move may need more of the picture than the steps that the original was chosen for.
        let own_size = self.show.file_info(file).and_then(|info| info.size).unwrap_or_default();
        let has_enough = |original: &View| {
            let needed = |axis: usize| (f64::from(view.size[axis]) / view.crop[2 + axis]).round() as u32;
            [0, 1].into_iter().all(|axis| needed(axis).min(own_size[axis]) <= original.size[axis])
        };
        let original = self.lock().originals.get(&file).copied();
        match original.filter(|original| *original != view && has_enough(original)) {
            None => load(view),
            Some(original) => self.kept_or(file, original, || load(original))?.raster.scaled(view).map(patch),
        }
    }

    /// A view from which another is made. It is kept, since it may be wanted itself.
    fn kept_or(
        &self,
        file: FileId,
        view: View,
        make: impl FnOnce() -> Result<Arc<Patch>, MediaError>,
    ) -> Result<Arc<Patch>, MediaError> {
        let key = Still::Image(file, view);
        let kept = self.lock().stock.made.get(&key).cloned().flatten();
        let made = kept.map_or_else(make, Ok)?;
        self.lock().stock.made.insert(key, Some(made.clone()));
        Ok(made)
    }
}

fn patch(raster: Raster) -> Arc<Patch> {
    Arc::new(Patch { offset: [0, 0], raster })
}
