//! The picture that should be on the screen now. The last one stays up until the next is whole.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::transport::Transport;
use crate::base::time::Time;
use crate::render::picture::buttons::Highlight;
use crate::render::picture::{Composition, Patience, Pictures, Viewpoint, Viewport, Waker};
use crate::show::Show;

/// After this long, a picture is shown without the part that has stalled.
const PATIENCE: Duration = Duration::from_millis(1500);
/// A little under a sixtieth of a second, so that fades keep 60 frames a second.
pub const FRAME: Duration = Duration::from_millis(16);

pub struct Projection {
    pub pictures: Pictures,
    pub composition: Option<Composition>,
    /// Whether `composition` is the one for the time last asked about, and the show can run on from it.
    pub is_current: bool,
    /// The span of the video frame in it.
    pub frame: Option<Range<Time>>,
    pub wake_at: Option<Instant>,
    waiting_since: Option<Instant>,
    size: [u32; 2],
    waker: Waker,
}

impl Projection {
    pub fn new(show: Arc<Show>, size: [u32; 2], waker: Waker) -> Projection {
        let pictures = Pictures::new(show, size, waker.clone());
        Projection {
            pictures,
            composition: None,
            is_current: false,
            frame: None,
            wake_at: None,
            waiting_since: None,
            size,
            waker,
        }
    }

    pub fn viewport(&self) -> Viewport {
        self.pictures.viewport()
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        if std::mem::replace(&mut self.size, size) != size {
            self.pictures.resize(size);
        }
    }

    pub fn replace(&mut self, show: Arc<Show>) {
        self.pictures = Pictures::new(show, self.size, self.waker.clone());
    }

    pub fn update(&mut self, transport: &mut Transport, highlight: Highlight, instant: Instant) {
        // At the end nothing plays any more, and the last picture is what a viewer expects.
        let last = (transport.engine.end() - Time::TICK).max(Time::ZERO);
        let viewpoint = Viewpoint {
            at: transport.now().min(last),
            clock: transport.clock(),
            rate: transport.rate(),
            highlight,
            next_lap: transport.next_lap.clone(),
        };
        let give_up_at = self.waiting_since.unwrap_or(instant) + PATIENCE;
        let patience = if instant < give_up_at { Patience::AllOrNothing } else { Patience::Skip };
        let picture = self.pictures.picture(&mut transport.engine, &viewpoint, patience);
        let is_ready = picture.as_ref().is_some_and(|picture| picture.is_ready_to_run);
        self.is_current = is_ready || patience == Patience::Skip;
        self.waiting_since = (!is_ready).then(|| give_up_at - PATIENCE);
        self.wake_at = Some(give_up_at);
        let Some(picture) = picture else { return };
        (self.composition, self.frame) = (Some(picture.composition), picture.frame);
        if self.is_current {
            let change = transport.instant_of(picture.changes_at);
            self.wake_at =
                change.map(|change| if change < instant + FRAME / 2 { instant + FRAME } else { change });
        }
    }
}
