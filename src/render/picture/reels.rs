//! A decoder for each video and animation that plays, and for those that are about to.

use std::collections::HashMap;
use std::sync::Arc;

use super::Failed;
use super::display::Moving;
use super::layer::{Layer, LayerContent};
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::{MediaError, Reel, ReelFrame, View};
use crate::model::net::StepId;
use crate::show::Show;
use crate::system::parallel::Waker;

const MOST_STANDING_BY: usize = 4;
const MOST_STALLED: usize = 64;

pub(super) struct Reels {
    show: Arc<Show>,
    waker: Waker,
    /// Playing decoders are known by their step and its start.
    playing: HashMap<(StepId, Time), Decoder>,
    /// Decoders that stand by are known by their step alone, since a press may yet move its start.
    standing_by: HashMap<StepId, Decoder>,
    pub are_for_a_card: bool,
    pub failures: Vec<(FileId, MediaError)>,
}

struct Decoder {
    reel: Reel,
    has_failed: bool,
}

impl Reels {
    pub fn new(show: Arc<Show>, waker: Waker) -> Reels {
        // A waker of our own, whose holders can be counted.
        let waker = Arc::new(move || waker());
        let (playing, standing_by) = Default::default();
        Reels { show, waker, playing, standing_by, are_for_a_card: false, failures: Vec::new() }
    }

    /// Takes the decoders of another show, for steps that play the same file in this one.
    pub fn take_over(&mut self, other: Reels) {
        let plays_the_same = |step: StepId| {
            let own = self.show.script.steps.get(step).and_then(|step| step.body.file());
            let theirs = other.show.script.steps[step].body.file();
            own.is_some() && own == theirs.and_then(|file| self.show.file_like(&other.show, file))
        };
        let usable = other
            .playing
            .into_iter()
            .filter(|((step, _), decoder)| !decoder.has_failed && plays_the_same(*step));
        for (key, decoder) in Vec::from_iter(usable) {
            if !self.standing_by.contains_key(&key.0) {
                self.playing.entry(key).or_insert(decoder);
            }
        }
    }

    /// Closes those that are not in the picture.
    pub fn want(&mut self, layers: &[&Layer]) {
        let is_in_picture = |wanted| {
            layers.iter().filter_map(|layer| moving_in(layer)).any(|(moving, _)| key(moving) == wanted)
        };
        self.playing.retain(|&key, _| is_in_picture(key));
    }

    /// Makes way for those that stand by, and for another try at those that failed.
    pub fn start_lap(&mut self) {
        self.playing.retain(|(step, _), decoder| !decoder.has_failed && !self.standing_by.contains_key(step));
        self.standing_by.retain(|_, decoder| !decoder.has_failed);
    }

    /// Each decoding thread holds the waker, so those that have outlived their decoder can be counted.
    fn too_many_are_stalled(&self) -> bool {
        Arc::strong_count(&self.waker) > self.playing.len() + self.standing_by.len() + MOST_STALLED
    }

    /// Has the first frames of the coming ones decoded.
    pub fn stand_by(&mut self, coming: &[Layer]) {
        if self.too_many_are_stalled() {
            return;
        }
        let mut wanted: Vec<(&Moving, View)> = Vec::new();
        for (moving, view) in coming.iter().filter_map(moving_in) {
            let needs_a_decoder = moving.cursor.rate > 0.0 || !self.playing.contains_key(&key(moving));
            let is_new = wanted.iter().all(|(other, _)| other.step != moving.step);
            if needs_a_decoder && is_new && wanted.len() < MOST_STANDING_BY {
                wanted.push((moving, view));
            }
        }
        self.standing_by.retain(|step, _| wanted.iter().any(|(moving, _)| moving.step == *step));
        for (moving, view) in wanted {
            let open = || Decoder::open(&self.show, moving, view, &self.waker);
            let decoder = self.standing_by.entry(moving.step).or_insert_with(open);
            decoder.reel.set_view(view);
            decoder.reel.leave_scaling_to_a_card(self.are_for_a_card);
            if let Err(error) = decoder.reel.poll(&moving.cursor) {
                decoder.fail(moving.file, error, &mut self.failures);
            }
        }
    }

    /// There is no frame while it is being decoded, unless the caller would rather `block`.
    pub fn frame(&mut self, moving: &Moving, view: View, block: bool) -> Result<Option<ReelFrame>, Failed> {
        if !block && !self.playing.contains_key(&key(moving)) && self.too_many_are_stalled() {
            return Err(Failed);
        }
        let decoder = self.playing.entry(key(moving)).or_insert_with(|| {
            let standing_by = self.standing_by.remove(&moving.step);
            standing_by.unwrap_or_else(|| Decoder::open(&self.show, moving, view, &self.waker))
        });
        let reel = &mut decoder.reel;
        reel.set_view(view);
        reel.leave_scaling_to_a_card(self.are_for_a_card);
        let frame = if block { reel.wait(&moving.cursor).map(Some) } else { reel.poll(&moving.cursor) };
        frame.map_err(|error| decoder.fail(moving.file, error, &mut self.failures))
    }

    pub fn poster(&self, moving: &Moving) -> Option<ReelFrame> {
        self.playing.get(&key(moving))?.reel.poster()
    }

    pub fn take_dropped(&mut self) -> u64 {
        self.playing.values_mut().map(|decoder| decoder.reel.take_dropped()).sum()
    }
}

impl Decoder {
    fn open(show: &Show, moving: &Moving, view: View, waker: &Waker) -> Decoder {
        let reel = Reel::open(show.path(moving.file), moving.kind, view, waker.clone());
        Decoder { reel, has_failed: false }
    }

    fn fail(&mut self, file: FileId, error: MediaError, failures: &mut Vec<(FileId, MediaError)>) -> Failed {
        if !self.has_failed {
            self.has_failed = true;
            failures.push((file, error));
        }
        Failed
    }
}

fn key(moving: &Moving) -> (StepId, Time) {
    (moving.step, moving.start)
}

fn moving_in(layer: &Layer) -> Option<(&Moving, View)> {
    match &layer.content {
        LayerContent::Moving(moving, view) | LayerContent::BlurredMoving(moving, view) => {
            Some((moving, *view))
        }
        _ => None,
    }
}
