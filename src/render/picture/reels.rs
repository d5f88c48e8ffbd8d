//! A decoder for each video and animation that plays, and for those that are about to.

use std::collections::HashMap;
use std::sync::Arc;

use super::Waker;
use super::layer::{Content, Layer, Moving, PlayingKey};
use super::stills::Failed;
use crate::language::scenario::FileId;
use crate::media::{Frame, MediaError, Reel, View};
use crate::model::net::StepId;
use crate::show::Show;

const MOST_STANDING_BY: usize = 4;
const MOST_STALLED: usize = 64;

pub(super) struct Reels {
    show: Arc<Show>,
    waker: Waker,
    playing: HashMap<PlayingKey, Deck>,
    /// By step alone, since a press may yet move its start.
    standing_by: HashMap<StepId, Deck>,
    pub failures: Vec<(FileId, MediaError)>,
}

struct Deck {
    reel: Reel,
    view: View,
    has_failed: bool,
}

impl Reels {
    pub fn new(show: Arc<Show>, waker: Waker) -> Reels {
        let waker = Arc::new(move || waker());
        Reels { show, waker, playing: HashMap::new(), standing_by: HashMap::new(), failures: Vec::new() }
    }

    /// Closes those that are not in the picture.
    pub fn want(&mut self, layers: &[Layer]) {
        self.playing.retain(|key, _| moving_in(layers).any(|moving| moving.key == *key));
    }

    /// Makes way for those that stand by, and for another try at those that failed.
    pub fn start_lap(&mut self) {
        self.playing.retain(|(step, _), deck| !deck.has_failed && !self.standing_by.contains_key(step));
        self.standing_by.retain(|_, deck| !deck.has_failed);
    }

    /// Each decoding thread holds the waker, so those that have outlived their deck can be counted.
    fn too_many_are_stalled(&self) -> bool {
        Arc::strong_count(&self.waker) > self.playing.len() + self.standing_by.len() + MOST_STALLED
    }

    /// Has the first frames of the coming ones decoded.
    pub fn stand_by(&mut self, coming: &[Layer]) {
        if self.too_many_are_stalled() {
            return;
        }
        let mut wanted: Vec<&Moving> = Vec::new();
        for moving in moving_in(coming)
            .filter(|moving| moving.cursor.rate > 0.0 || !self.playing.contains_key(&moving.key))
        {
            if wanted.len() < MOST_STANDING_BY && wanted.iter().all(|other| other.key.0 != moving.key.0) {
                wanted.push(moving);
            }
        }
        self.standing_by.retain(|step, _| wanted.iter().any(|moving| moving.key.0 == *step));
        for moving in wanted {
            let deck = self
                .standing_by
                .entry(moving.key.0)
                .or_insert_with(|| Deck::open(&self.show, moving, &self.waker));
            deck.fit(moving.view);
            if let Err(error) = deck.reel.poll(&moving.cursor) {
                deck.fail(moving.file, error, &mut self.failures);
            }
        }
    }

    /// `None` while it is being decoded.
    pub fn frame(&mut self, moving: &Moving, block: bool) -> Result<Option<Frame>, Failed> {
        if !block && !self.playing.contains_key(&moving.key) && self.too_many_are_stalled() {
            return Err(Failed);
        }
        let deck = self.playing.entry(moving.key).or_insert_with(|| {
            self.standing_by
                .remove(&moving.key.0)
                .unwrap_or_else(|| Deck::open(&self.show, moving, &self.waker))
        });
        deck.fit(moving.view);
        let frame =
            if block { deck.reel.wait(&moving.cursor).map(Some) } else { deck.reel.poll(&moving.cursor) };
        frame.map_err(|error| deck.fail(moving.file, error, &mut self.failures))
    }

    pub fn poster(&self, moving: &Moving) -> Option<Frame> {
        self.playing.get(&moving.key)?.reel.poster()
    }

    pub fn take_dropped(&mut self) -> u64 {
        self.playing.values_mut().map(|deck| deck.reel.take_dropped()).sum()
    }
}

impl Deck {
    fn open(show: &Show, moving: &Moving, waker: &Waker) -> Deck {
        Deck {
            reel: Reel::open(show.path(moving.file), moving.kind, moving.view, waker.clone()),
            view: moving.view,
            has_failed: false,
        }
    }

    fn fail(&mut self, file: FileId, error: MediaError, failures: &mut Vec<(FileId, MediaError)>) -> Failed {
        if !std::mem::replace(&mut self.has_failed, true) {
            failures.push((file, error));
        }
        Failed
    }

    fn fit(&mut self, view: View) {
        if std::mem::replace(&mut self.view, view) != view {
            self.reel.set_view(view);
        }
    }
}

fn moving_in(layers: &[Layer]) -> impl Iterator<Item = &Moving> {
    layers.iter().filter_map(|layer| match &layer.content {
        Content::Moving(moving) => Some(moving),
        _ => None,
    })
}
