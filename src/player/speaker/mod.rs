//! The one sound stream. A thread of its own mixes ahead into a ring that the device drains, so that
//! neither a slow decoder nor a dead device holds up the window.

mod device;
mod feed;
mod playout;
mod source;

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use source::Performance;

use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::model::engine::Engine;
use crate::render::picture::Waker;
use crate::show::Show;

pub struct Speaker {
    orders: Sender<Order>,
    shared: Arc<Shared>,
}

enum Order {
    Prepare,
    /// With its take.
    Play(u64, Box<Performance>),
    Stop,
    /// The engine of a lap, after a press.
    Update(u64, Box<Engine>),
}

/// The device's callback touches only the atomics.
struct Shared {
    /// Counts plays and stops. Sound of an earlier take is dropped wherever it is.
    take: AtomicU64,
    gain: AtomicU32,
    underruns: AtomicU64,
    report: Mutex<Report>,
}

#[derive(Default)]
struct Report {
    take: u64,
    origin: Option<Instant>,
    mixed: Time,
    latency: Duration,
    is_lost: bool,
    needs_restart: bool,
    failures: Vec<(Arc<Show>, FileId, MediaError)>,
}

pub struct Status {
    /// When the first sample of the present take was, or will be, heard.
    pub origin: Option<Instant>,
    /// How much of it has been mixed.
    pub mixed: Time,
    pub latency: Duration,
    /// True until the opposite is known.
    pub has_device: bool,
    /// A device has come back, and waits to be told where the clock is.
    pub needs_restart: bool,
    pub underruns: u64,
}

impl Shared {
    fn report(&self) -> MutexGuard<'_, Report> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Speaker {
    /// Opens no device until there is sound to play.
    pub fn new(waker: Waker) -> Speaker {
        let (orders, inbox) = channel();
        let shared = Arc::new(Shared {
            take: 0.into(),
            gain: 0.into(),
            underruns: 0.into(),
            report: Mutex::default(),
        });
        let theirs = shared.clone();
        std::thread::spawn(move || feed::run(&inbox, theirs, waker));
        Speaker { orders, shared }
    }

    /// Opens the device.
    pub fn prepare(&self) {
        self.send(Order::Prepare);
    }

    pub fn play(&self, performance: Performance) {
        self.send(Order::Play(self.shared.take.fetch_add(1, Ordering::Relaxed) + 1, Box::new(performance)));
    }

    pub fn stop(&self) {
        self.shared.take.fetch_add(1, Ordering::Relaxed);
        self.send(Order::Stop);
    }

    pub fn update(&self, lap: u64, engine: Engine) {
        self.send(Order::Update(lap, Box::new(engine)));
    }

    pub fn set_gain(&self, gain: f32) {
        self.shared.gain.store(gain.to_bits(), Ordering::Relaxed);
    }

    pub fn status(&self) -> Status {
        let report = self.shared.report();
        let is_current = report.take == self.shared.take.load(Ordering::Relaxed);
        Status {
            origin: report.origin.filter(|_| is_current),
            mixed: report.mixed,
            latency: report.latency,
            has_device: !report.is_lost,
            needs_restart: report.needs_restart && is_current,
            underruns: self.shared.underruns.load(Ordering::Relaxed),
        }
    }

    /// Those of an earlier version of the show are dropped.
    pub fn take_failures(&self, show: &Arc<Show>) -> Vec<(FileId, MediaError)> {
        let failures = std::mem::take(&mut self.shared.report().failures).into_iter();
        failures
            .filter(|(theirs, ..)| Arc::ptr_eq(theirs, show))
            .map(|(_, file, error)| (file, error))
            .collect()
    }

    fn send(&self, order: Order) {
        // If the thread has died, the show goes on in silence.
        let _ = self.orders.send(order);
    }
}
