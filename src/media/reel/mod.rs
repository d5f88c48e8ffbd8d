//! Moving pictures. A [`Reel`] and its worker thread share a shelf of frames round the cursor: the
//! reel takes frames from it, and the worker asks it what is missing.

mod head;
mod shelf;
#[cfg(test)]
mod tests;
mod worker;

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::error::{MediaError, Result};
use super::footage::{Footage, Paint};
use super::format::Format;
use super::image::Animation;
use super::{Kind, Planar, Raster, View, ffmpeg};
use crate::base::time::Time;
use crate::system::parallel::Waker;
use shelf::Shelf;

/// A move that exceeds what the rate explains by more than this is a jump.
const JUMP: Time = Time::millis(200);

/// Where play is, and where it is going.
#[derive(Clone, Debug, PartialEq)]
pub struct PlayPosition {
    /// The position counts from the start of the file.
    pub position: Time,
    /// Zero when paused, negative when going backward.
    pub rate: f64,
    /// Play will jump from the end of this range to its start.
    pub wraps: Option<Range<Time>>,
}

/// A picture that is shown from `start` until `end`. Above double speed a frame also stands for
/// those that were skipped after it.
#[derive(Clone)]
pub struct ReelFrame {
    /// Zero for the first frame.
    pub start: Time,
    /// Where the next frame starts; [`Time::NEVER`] for the last.
    pub end: Time,
    pub size: [u32; 2],
    pub opaque: bool,
    pixels: Arc<dyn Paint>,
}

impl ReelFrame {
    pub fn shares_pixels_with(&self, other: &ReelFrame) -> bool {
        Arc::ptr_eq(&self.pixels, &other.pixels)
    }

    /// Overwrites `size[1]` rows of `size[0]` premultiplied pixels. Rows start `stride` apart.
    pub fn paint(&self, destination: &mut [u32], stride: usize) {
        self.paint_rows(0..self.size[1], destination, stride);
    }

    /// The first of the `rows` goes to the start of `destination`.
    pub fn paint_rows(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        self.pixels.paint(rows, destination, stride);
    }

    pub fn to_raster(&self) -> Raster {
        let mut pixels = vec![0; self.size[0] as usize * self.size[1] as usize];
        self.paint(&mut pixels, self.size[0] as usize);
        Raster { size: self.size, pixels, opaque: self.opaque }
    }

    /// The frame before it is converted and scaled, if that has been left to whoever draws it.
    pub fn planar(&self) -> Option<Planar<'_>> {
        self.pixels.planar()
    }
}

/// A video, or an animated image that loops for ever, with its own decoding thread. Dropping it
/// does not wait for that thread.
pub struct Reel {
    shared: Arc<ReelShared>,
    polled_at: Instant,
    /// The end of the last frame handed out since a jump.
    shown_until: Option<Time>,
    dropped: u64,
}

struct ReelShared {
    state: Mutex<ReelState>,
    changed: Condvar,
}

struct ReelState {
    shelf: Shelf,
    /// The last poll did not get the frame that it asked for.
    waiting: bool,
    is_for_a_card: bool,
    poster: Option<ReelFrame>,
    failure: Option<MediaError>,
    closed: bool,
}

impl ReelShared {
    fn lock(&self) -> MutexGuard<'_, ReelState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, state: MutexGuard<'a, ReelState>) -> MutexGuard<'a, ReelState> {
        self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reel {
    /// Returns at once. `wake` is called when a frame that a poll lacked is ready, or on an error.
    pub fn open(path: &Path, kind: Kind, view: View, wake: Waker) -> Reel {
        let path = path.to_owned();
        let open = move || -> Result<Box<dyn Footage>> {
            match Format::expect(&path, kind)? {
                Format::Bitmap(format) => Ok(Box::new(Animation::open(&path, format)?)),
                format => ffmpeg::open_video(&path, format),
            }
        };
        Reel::spawn(open, view, wake)
    }

    fn spawn(open: impl Fn() -> Result<Box<dyn Footage>> + Send + 'static, view: View, wake: Waker) -> Reel {
        let state = ReelState {
            shelf: Shelf::new(view),
            waiting: false,
            is_for_a_card: false,
            poster: None,
            failure: None,
            closed: false,
        };
        let shared = Arc::new(ReelShared { state: Mutex::new(state), changed: Condvar::new() });
        let theirs = Arc::clone(&shared);
        let thread = std::thread::Builder::new().name("reel".into());
        if let Err(error) = thread.spawn(move || worker::run(&theirs, &open, &*wake)) {
            shared.lock().failure = Some(MediaError::bad(format!("no thread to decode it: {error}")));
        }
        Reel { shared, polled_at: Instant::now(), shown_until: None, dropped: 0 }
    }

    pub fn set_view(&mut self, view: View) {
        if self.shared.lock().shelf.set_view(view) {
            self.shared.changed.notify_all();
        }
    }

    /// A graphics card converts and scales frames itself. Frames of either kind can be drawn either way.
    pub fn leave_scaling_to_a_card(&mut self, is_for_a_card: bool) {
        self.shared.lock().is_for_a_card = is_for_a_card;
    }

    /// Steers the decoder, and gives the frame that holds the position, or the nearest while play
    /// outruns the decoder. Never blocks, and never gives a frame from before a jump.
    pub fn poll(&mut self, cursor: &PlayPosition) -> Result<Option<ReelFrame>> {
        self.steer(cursor);
        let mut state = self.shared.lock();
        if let Some(failure) = &state.failure {
            return Err(failure.clone());
        }
        let due = state.shelf.due();
        state.waiting = due.is_none();
        let frame = due.or_else(|| state.shelf.stand_in());
        if frame.is_some() || cursor.position > Time::ZERO {
            state.poster = None;
        }
        if let Some(frame) = frame.as_ref().filter(|_| cursor.rate > 0.0 && !state.shelf.is_skimming()) {
            let interval = state.shelf.interval();
            let passed_over = frame.start - self.shown_until.unwrap_or(frame.start);
            self.dropped += (passed_over + interval.scaled(0.5)).count_of(interval);
            self.shown_until = Some(if state.waiting { frame.start + interval } else { frame.end });
        } else if frame.is_some() {
            self.shown_until = None;
        }
        Ok(frame)
    }

    /// The first picture, to show while a poll at the very start has no frame yet.
    pub fn poster(&self) -> Option<ReelFrame> {
        let state = self.shared.lock();
        state.poster.clone().filter(|poster| poster.size == state.shelf.view().size)
    }

    /// Blocks until the frame that holds the position is decoded.
    pub fn wait(&mut self, cursor: &PlayPosition) -> Result<ReelFrame> {
        self.steer(&PlayPosition { rate: cursor.rate.clamp(-1.0, 1.0), ..cursor.clone() });
        let mut state = self.shared.lock();
        loop {
            if let Some(frame) = state.shelf.due() {
                return Ok(frame);
            }
            if let Some(failure) = &state.failure {
                return Err(failure.clone());
            }
            state = self.shared.wait(state);
        }
    }

    /// How many frames were passed over for being late, since the last call.
    pub fn take_dropped(&mut self) -> u64 {
        std::mem::take(&mut self.dropped)
    }

    fn steer(&mut self, cursor: &PlayPosition) {
        let elapsed = Time::from(std::mem::replace(&mut self.polled_at, Instant::now()).elapsed());
        let cursor =
            PlayPosition { position: cursor.position.clamp(Time::ZERO, Time::YEAR), ..cursor.clone() };
        let shelf = &mut self.shared.lock().shelf;
        if shelf.cursor() == Some(&cursor) {
            return;
        }
        let jumped = !shelf.cursor().is_some_and(|before| {
            let progress = (cursor.position - before.position).scaled(cursor.rate.signum());
            before.rate * cursor.rate > 0.0
                && (Time::ZERO..=elapsed.scaled(before.rate.abs()) + JUMP).contains(&progress)
        });
        if jumped {
            self.shown_until = None;
        }
        shelf.set_cursor(cursor, jumped);
        self.shared.changed.notify_all();
    }
}

impl Drop for Reel {
    fn drop(&mut self) {
        self.shared.lock().closed = true;
        self.shared.changed.notify_all();
    }
}
