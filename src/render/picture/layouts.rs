//! Slides and captions, laid out on another thread, since formulas and code can take longer than a frame lasts.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use super::frames::frame;
use super::placement::{LayoutKey, Placement};
use crate::model::net::StepId;
use crate::paint::slide::SlideLayout;
use crate::show::{Score, Show};
use crate::system::parallel::Waker;

/// Ordering more than the show keeps of layouts with a score would push out those on the screen.
const MOST_AHEAD: usize = 32;

pub(super) struct Layouts {
    show: Arc<Show>,
    waker: Waker,
    pub missed: RefCell<Vec<LayoutKey>>,
    /// What the last look ahead missed.
    soon: Vec<LayoutKey>,
    has_news: Arc<AtomicBool>,
    /// The thread starts with the first order and then stays, for the reason that `Stills::lookahead` gives.
    orders: OnceCell<Sender<Vec<LayoutKey>>>,
}

/// The layout of a slide or a caption. One that is not made yet is made on the spot, or else noted as missed.
pub(super) fn layout(
    placement: Placement,
    step: StepId,
    score: impl FnOnce() -> Score,
) -> Option<Arc<SlideLayout>> {
    let show = placement.show;
    let Some(missed) = placement.missed_layouts.filter(|_| show.frames.is_due_for(step)) else {
        return frame(show, step, score);
    };
    let score = show.script.has_holes(step).then(score);
    let (known, mut missed) = (show.frames.known(step, score), missed.borrow_mut());
    if known.is_none() && !missed.contains(&(step, score)) {
        missed.push((step, score));
    }
    known
}

impl Layouts {
    pub fn new(show: Arc<Show>, waker: Waker) -> Layouts {
        let (missed, has_news) = (RefCell::default(), Arc::default());
        Layouts { show, waker, missed, soon: Vec::new(), has_news, orders: OnceCell::new() }
    }

    /// Has the layouts that the picture lacks `now` made, and then those that the look ahead missed, if there was one.
    pub fn order(&mut self, now: &[LayoutKey], soon: Option<Vec<LayoutKey>>) {
        let has_work = !now.is_empty() || soon.as_ref().is_some_and(|soon| !soon.is_empty());
        if let Some(soon) = soon {
            self.soon = soon.into_iter().take(MOST_AHEAD).collect();
        }
        if !has_work {
            return;
        }
        let orders = self.orders.get_or_init(|| {
            let (sender, orders) = channel();
            let (show, has_news, waker) = (self.show.clone(), self.has_news.clone(), self.waker.clone());
            let announce = move || {
                has_news.store(true, Ordering::Release);
                waker();
            };
            std::thread::spawn(move || work(&show, &orders, announce));
            sender
        });
        let _ = orders.send([now, &self.soon].concat());
    }

    /// Whether a layout has been made since the news was last taken.
    pub fn has_news(&self) -> bool {
        self.has_news.load(Ordering::Acquire)
    }

    pub fn take_news(&self) -> bool {
        self.has_news.swap(false, Ordering::Acquire)
    }
}

fn work(show: &Show, orders: &Receiver<Vec<LayoutKey>>, announce: impl Fn()) {
    for order in orders {
        let mut keys = order.into_iter();
        while let Some((step, score)) = keys.next() {
            frame(show, step, || score.unwrap_or_default());
            announce();
            if let Some(newer) = orders.try_iter().last() {
                keys = newer.into_iter();
            }
        }
    }
}
