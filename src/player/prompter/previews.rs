//! Small pictures of moments that are not on the screen.

use std::collections::{HashMap, VecDeque};
use std::ops::Deref;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::base::stage::Color;
use crate::media::Raster;
use crate::model::engine::Snapshot;
use crate::model::net::StepId;
use crate::paint::canvas::Canvas;
use crate::player::core::Shot;
use crate::render::picture::{FrameRequest, Patience, Pictures, Viewpoint};
use crate::system::parallel::Waker;

/// This many bytes of previews are kept beside those that are wanted.
const BYTES_KEPT: usize = 8 << 20;
/// Most previews are ready this soon, and an empty frame would only flicker.
const WORTH_WAITING: Duration = Duration::from_millis(100);
/// A preview that takes longer than this goes to the back of the queue.
const TURN: Duration = Duration::from_secs(1);

/// Two previews are equal only if they are the very same pixels, which is quick to tell.
#[derive(Clone)]
pub struct Preview(Arc<Raster>);

/// What is seen, and how large. The time is no part of it, since all later times move while a slide waits.
#[derive(Clone, PartialEq, Eq, Hash)]
struct PreviewKey {
    steps: Vec<StepId>,
    size: [u32; 2],
}

struct PreviewJob {
    key: PreviewKey,
    shot: Shot,
    snapshot: Snapshot,
}

/// Makes and keeps the previews of one show.
pub struct Previews {
    waker: Waker,
    /// This is dropped between jobs, and its decoders with it.
    pictures: Option<Pictures>,
    made: HashMap<PreviewKey, Preview>,
    wanted: Vec<PreviewKey>,
    wanted_since: Instant,
    queue: VecDeque<PreviewJob>,
    turn_began: Instant,
}

impl Preview {
    pub fn new(raster: Raster) -> Preview {
        Preview(Arc::new(raster))
    }

    pub fn painted(size: [u32; 2], ground: Color, draw: impl FnOnce(&mut Canvas)) -> Preview {
        let size = size.map(|side| side.max(1));
        let mut pixels = vec![ground.premultiplied(); size[0] as usize * size[1] as usize];
        draw(&mut Canvas::new(&mut pixels, size));
        Preview::new(Raster { size, pixels, opaque: ground.is_opaque() })
    }
}

impl Deref for Preview {
    type Target = Raster;

    fn deref(&self) -> &Raster {
        &self.0
    }
}

impl PartialEq for Preview {
    fn eq(&self, other: &Preview) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Previews {
    pub fn new(waker: Waker) -> Previews {
        Previews {
            waker,
            pictures: None,
            made: HashMap::new(),
            wanted: Vec::new(),
            wanted_since: Instant::now(),
            queue: VecDeque::new(),
            turn_began: Instant::now(),
        }
    }

    /// Gives those that are ready, and has the others made in place of any that were asked for before.
    pub fn of(&mut self, shots: Vec<Shot>, size: [u32; 2]) -> Vec<Option<Preview>> {
        let jobs = Vec::from_iter(shots.into_iter().map(|shot| {
            let snapshot = shot.plan.engine().snapshot(shot.at);
            let waits = snapshot.waits.iter().map(|wait| wait.id.step);
            let steps = snapshot.playing.iter().map(|playing| playing.step).chain(waits).collect();
            PreviewJob { key: PreviewKey { steps, size }, shot, snapshot }
        }));
        if !jobs.iter().map(|job| &job.key).eq(&self.wanted) {
            self.wanted = jobs.iter().map(|job| job.key.clone()).collect();
            (self.wanted_since, self.turn_began) = (Instant::now(), Instant::now());
            let unwanted = self.made.keys().filter(|key| !self.wanted.contains(key));
            if unwanted.map(|key| 4 * key.size[0] as usize * key.size[1] as usize).sum::<usize>() > BYTES_KEPT
            {
                self.made.retain(|key, _| self.wanted.contains(key));
            }
            self.queue = jobs.into_iter().filter(|job| !self.made.contains_key(&job.key)).collect();
            self.work();
        }
        self.wanted.iter().map(|key| self.made.get(key).cloned()).collect()
    }

    /// Takes in what other threads have finished, and starts on the next. It never waits.
    pub fn work(&mut self) {
        if self.turn_began.elapsed() > TURN && !self.queue.is_empty() {
            self.queue.rotate_left(1);
            self.turn_began = Instant::now();
        }
        while let Some(PreviewJob { key, shot, snapshot }) = self.queue.front() {
            let open =
                || Pictures::new(shot.plan.show().clone(), key.size, self.waker.clone()).without_foresight();
            let pictures = self.pictures.get_or_insert_with(open);
            pictures.resize(key.size);
            let request = FrameRequest::new(&shot.plan, snapshot, Viewpoint::for_a_thumbnail());
            let picture = pictures.picture(&request, Patience::AllOrNothing);
            let Some(picture) = picture.filter(|picture| picture.is_ready_to_run) else { return };
            self.made.insert(key.clone(), Preview::new(picture.composition.to_raster(key.size)));
            self.queue.pop_front();
            self.turn_began = Instant::now();
        }
        self.pictures = None;
    }

    /// Until when a painting should wait for those that are missing, if that is later than `instant`.
    pub fn awaited_until(&self, instant: Instant) -> Option<Instant> {
        Some(self.wanted_since + WORTH_WAITING).filter(|&until| until > instant && !self.queue.is_empty())
    }

    /// When [`Previews::work`] is next due, if nothing wakes it before.
    pub fn wake_at(&self) -> Option<Instant> {
        (self.queue.len() > 1).then(|| self.turn_began + TURN)
    }
}
