//! Reads a looping show's folders and tables again for each lap, and an entry's before its turn, on a thread of its own.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use jiff::Timestamp;

use super::core::{Core, Timetable};
use crate::base::calendar::Now;
use crate::base::time::Time;
use crate::show::{MediaFault, Show, Variants};
use crate::system::parallel::Waker;

/// They are read as a lap begins, and again so long before it ends, if that time is known. A large folder needs the
/// earlier look.
const LAST_LOOKS: [Time; 2] = [Time::seconds(5), Time::seconds(1)];
/// A press may end a lap at any time, so then they are read this often.
const MEANWHILE: Time = Time::seconds(10);

pub struct Relister {
    waker: Waker,
    /// The lap for which they were last read, and which of its looks that was.
    asked: Option<(u64, LookDue)>,
    /// The coming entry that they have been read for.
    prepared: Option<usize>,
    /// The entry that was playing at the last call.
    entry: Option<usize>,
    /// That entry came without notice, as an alarm does, and so plays what was read long ago.
    is_stale: bool,
    /// The show that is being read again, and where the result will come.
    reading: Option<(Arc<Show>, Receiver<Relisted>)>,
    /// For each entry, the faults that its last reading found. Before that, those of the start count.
    faults: HashMap<usize, HashSet<MediaFault>>,
    first_faults: HashSet<MediaFault>,
}

#[derive(Clone, Copy, PartialEq)]
enum LookDue {
    /// So many of the last looks are due.
    BeforeTheEnd(usize),
    Meanwhile(u64),
}

type Relisted = (Option<Variants>, Vec<MediaFault>);

impl Relister {
    pub fn new(first_faults: &[MediaFault], waker: Waker) -> Relister {
        let first_faults = first_faults.iter().cloned().collect();
        Relister {
            waker,
            asked: None,
            prepared: None,
            entry: None,
            is_stale: false,
            reading: None,
            faults: HashMap::new(),
            first_faults,
        }
    }

    /// Gives the faults that are new. If the scenario cannot be played as it is now, the next lap is this one again.
    pub fn follow(&mut self, core: &mut Core, timetable: &mut Timetable, wall: Timestamp) -> Vec<MediaFault> {
        let entry = core.playhead().show().entry();
        if self.entry.replace(entry).is_some_and(|last| last != entry) {
            self.is_stale = self.prepared != Some(entry);
        }
        let Some(new_faults) = self.collect(core, timetable) else { return Vec::new() };
        let coming =
            timetable.coming().map(|lap| lap.show()).filter(|show| show.script.is_read_for_each_lap());
        let is_new = std::mem::replace(&mut self.prepared, coming.map(|show| show.entry())) != self.prepared;
        let (playhead, show) = (core.playhead(), core.playhead().show());
        let look = match playhead.lap().end().finite() {
            Some(end) => LookDue::BeforeTheEnd(
                LAST_LOOKS.iter().filter(|&&ahead| end <= playhead.now() + ahead).count(),
            ),
            None => LookDue::Meanwhile(playhead.now().count_of(MEANWHILE)),
        };
        let occasion = Some((playhead.laps(), look));
        if let Some(coming) = coming.filter(|_| is_new) {
            self.read(coming, timetable.coming_at().unwrap_or(wall));
        } else if playhead.next_lap().is_some()
            && !core.has_a_leader()
            && show.script.is_read_for_each_lap()
            && self.asked != occasion
        {
            self.asked = occasion;
            self.read(show, wall);
        }
        new_faults
    }

    /// Gives nothing while a reading is under way.
    fn collect(&mut self, core: &mut Core, timetable: &mut Timetable) -> Option<Vec<MediaFault>> {
        let Some((show, results)) = &self.reading else { return Some(Vec::new()) };
        let (relisted, mut faults) = match results.try_recv() {
            Err(TryRecvError::Empty) => return None,
            result => result.unwrap_or_default(),
        };
        // A setting may have changed since the reading began.
        let is_playing = core.variants().all().iter().any(|variant| Arc::ptr_eq(variant, show));
        let is_prepared = |relisted: &Variants| {
            let mut pairs = core.next_variants().all().iter().zip(relisted.all());
            !core.next_variants().are(core.variants()) && pairs.all(|(next, new)| next.has_the_media_of(new))
        };
        let is_stale = is_playing && std::mem::take(&mut self.is_stale);
        let differs = |relisted: &Variants| !relisted.with(show.script.combination).has_the_media_of(show);
        match relisted {
            Some(relisted) if is_stale && differs(&relisted) => core.handle_entry(&relisted),
            // The first picture of that lap is already being made.
            Some(relisted) if is_playing && is_prepared(&relisted) => {}
            Some(relisted) if is_playing => core.handle_next_lap(&relisted),
            Some(relisted) if timetable.coming().is_some_and(|lap| Arc::ptr_eq(show, lap.show())) => {
                timetable.renew(&relisted)
            }
            _ => {}
        }
        let known = self.faults.insert(show.entry(), faults.iter().cloned().collect());
        faults.retain(|fault| !known.as_ref().unwrap_or(&self.first_faults).contains(fault));
        self.reading = None;
        Some(faults)
    }

    fn read(&mut self, show: &Arc<Show>, wall: Timestamp) {
        let ((sender, results), to_read, waker) = (channel(), show.clone(), self.waker.clone());
        std::thread::spawn(move || {
            let loaded = to_read.relisted(Now::Exact(wall));
            if sender
                .send((loaded.lineup.as_ref().map(|lineup| lineup.variants_at(wall)), loaded.media_faults()))
                .is_ok()
            {
                waker();
            }
        });
        self.reading = Some((show.clone(), results));
    }
}
