//! Paints the presenter's screen and the overview on a thread of its own.
//!
//! The window's thread leaves its latest order and never waits. The paint thread works out what the screen should say,
//! paints what has changed, and then rests, so that it takes only a small share of the machine from the show.

mod footer;
mod notes;
mod overview;
mod painter;
pub mod palette;
mod phone_code;
mod planner;
mod screen;

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

pub use overview::pixels_of;
pub use painter::{PaintOrder, PaintSubject, Painting};

use self::painter::Painter;
use crate::review::forecast::Goal;
use crate::system::panics;
use crate::system::parallel::Waker;

/// After a painting it rests this many times as long as that took, within these bounds.
const REST: u32 = 5;
const SHORTEST_REST: Duration = Duration::from_millis(40);
const LONGEST_REST: Duration = Duration::from_millis(120);

pub struct PaintThread {
    trays: Arc<Trays>,
    bell: Bell,
}

/// What the two threads hand each other. Each tray holds only the latest.
#[derive(Default)]
struct Trays {
    order: Mutex<Option<PaintOrder>>,
    painting: Mutex<Option<Painting>>,
}

/// Wakes the thread. The bell rings when it is dropped too, so that the thread finds its trays gone.
struct Bell(SyncSender<()>);

impl PaintThread {
    /// `waker` is called when there is a painting to take.
    pub fn new(goal: Option<Goal>, waker: Waker) -> PaintThread {
        let (trays, (bell, rings)) = (Arc::default(), sync_channel(1));
        let (seen_from_the_thread, own_bell) = (Arc::downgrade(&trays), bell.clone());
        std::thread::spawn(move || {
            let painter = Painter::new(goal, Arc::new(move || _ = own_bell.try_send(())));
            serve(painter, &seen_from_the_thread, &rings, &waker)
        });
        PaintThread { trays, bell: Bell(bell) }
    }

    pub fn order(&self, order: PaintOrder) {
        swap(&self.trays.order, Some(order));
        self.bell.ring();
    }

    pub fn take(&self) -> Option<Painting> {
        swap(&self.trays.painting, None)
    }
}

impl Bell {
    fn ring(&self) {
        // A bell that has already been rung is enough.
        let _ = self.0.try_send(());
    }
}

impl Drop for Bell {
    fn drop(&mut self) {
        self.ring();
    }
}

fn swap<T>(tray: &Mutex<Option<T>>, content: Option<T>) -> Option<T> {
    std::mem::replace(&mut tray.lock().unwrap_or_else(PoisonError::into_inner), content)
}

fn serve(mut painter: Painter, trays: &Weak<Trays>, rings: &Receiver<()>, waker: &Waker) -> Option<()> {
    let (mut order, mut rest_until) = (None, Instant::now());
    loop {
        let began = Instant::now();
        painter.make_previews();
        let mut wake_at = Some(rest_until);
        if began >= rest_until {
            order = swap(&trays.upgrade()?.order, None).or(order);
            // A damaged font can make the shaper panic, and the timer must not stop for that.
            let painting = order.as_ref().and_then(|order| panics::contain(|| painter.paint(order, began))?);
            wake_at = order.as_ref().and_then(|order| painter.changes_at(order, began));
            if painting.is_some() {
                swap(&trays.upgrade()?.painting, painting);
                waker();
                rest_until = Instant::now() + (REST * began.elapsed()).clamp(SHORTEST_REST, LONGEST_REST);
            }
        }
        let patience = wake_at.map_or(Duration::MAX, |time| time.saturating_duration_since(Instant::now()));
        let _ = rings.recv_timeout(patience);
    }
}
