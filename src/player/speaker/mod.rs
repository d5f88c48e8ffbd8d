//! The one sound stream. A thread of its own mixes ahead into a ring that the device drains, so that
//! neither a slow decoder nor a dead device holds up the window.

#[cfg(target_os = "linux")]
mod alsa_config;
mod device;
mod feed;
mod output;
mod playout;
#[cfg(target_os = "linux")]
mod sound_server;
mod stream_mixer;
mod trimmer;

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use output::{SoundOutput, devices};

use super::core::{SoundOrder, SoundStatus};
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::show::Show;
use crate::system::parallel::Waker;

pub struct Speaker {
    orders: Sender<NumberedOrder>,
    shared: Arc<SpeakerShared>,
}

/// An order, and the number of the stream that is current once it has been obeyed.
type NumberedOrder = (SoundOrder, u64);

/// The device's callback touches only the atomics.
#[derive(Default)]
struct SpeakerShared {
    output: SoundOutput,
    /// Counts plays and stops. Sound of an earlier stream is dropped wherever it is.
    stream: AtomicU64,
    gain: AtomicU32,
    underruns: AtomicU64,
    report: Mutex<SpeakerReport>,
}

#[derive(Default)]
struct SpeakerReport {
    stream: u64,
    origin: Option<Instant>,
    mixed: Time,
    latency: Duration,
    is_lost: bool,
    needs_restart: bool,
    failures: Vec<(Arc<Show>, FileId, MediaError)>,
}

impl SpeakerShared {
    fn report(&self) -> MutexGuard<'_, SpeakerReport> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Speaker {
    /// Opens no device until there is sound to play.
    pub fn new(output: SoundOutput, waker: Waker) -> Speaker {
        let (orders, inbox) = channel();
        let shared = Arc::new(SpeakerShared { output, ..SpeakerShared::default() });
        let theirs = shared.clone();
        std::thread::spawn(move || feed::run(&inbox, theirs, waker));
        Speaker { orders, shared }
    }

    pub fn obey(&self, order: SoundOrder) {
        if matches!(order, SoundOrder::Play(_) | SoundOrder::Stop) {
            self.shared.stream.fetch_add(1, Ordering::Relaxed);
        }
        // If the thread has died, the show goes on in silence.
        let _ = self.orders.send((order, self.shared.stream.load(Ordering::Relaxed)));
    }

    /// Waits for the last samples to leave the device, or for a cut to fade away.
    pub fn let_the_sound_out(&self) {
        let latency = self.status().latency.min(Duration::from_millis(200));
        std::thread::sleep(Duration::from_millis(30) + latency);
    }

    pub fn underruns(&self) -> u64 {
        self.shared.underruns.load(Ordering::Relaxed)
    }

    pub fn set_gain(&self, gain: f32) {
        self.shared.gain.store(gain.to_bits(), Ordering::Relaxed);
    }

    pub fn status(&self) -> SoundStatus {
        let (report, output) = (self.shared.report(), &self.shared.output);
        let is_current = report.stream == self.shared.stream.load(Ordering::Relaxed);
        SoundStatus {
            origin: report.origin.filter(|_| is_current).map(|origin| output.picture_at(origin)),
            mixed: report.mixed,
            latency: report.latency + (Time::ZERO - output.delay).to_duration(),
            delay: output.delay.to_duration(),
            has_no_device: report.is_lost,
            needs_restart: report.needs_restart && is_current,
        }
    }

    /// The files of `show` that have failed since the last call.
    pub fn take_failures(&self, show: &Arc<Show>) -> Vec<(FileId, MediaError)> {
        let failures = std::mem::take(&mut self.shared.report().failures).into_iter();
        let of_the_show = failures.filter(|(theirs, ..)| Arc::ptr_eq(theirs, show));
        of_the_show.map(|(_, file, error)| (file, error)).collect()
    }
}
