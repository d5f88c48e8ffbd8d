//! The picture that should be on the screen now. The last one stays up until the next is whole.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::core::{Core, FRAME};
use crate::base::time::Time;
use crate::render::picture::{Composition, Patience, Pictures};

/// After this long, a picture is shown without the part that has stalled.
const PATIENCE: Duration = Duration::from_millis(1500);

pub struct LivePicture {
    pub pictures: Pictures,
    composition: Option<Composition>,
    is_current: bool,
    frame: Option<Range<Time>>,
    wake_at: Option<Instant>,
    waiting_since: Option<Instant>,
}

impl LivePicture {
    pub fn new(pictures: Pictures) -> LivePicture {
        LivePicture {
            pictures,
            composition: None,
            is_current: false,
            frame: None,
            wake_at: None,
            waiting_since: None,
        }
    }

    pub fn composition(&self) -> Option<&Composition> {
        self.composition.as_ref()
    }

    /// Whether the composition is the one for the time last asked about, and the show can run on from it.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// The span of the video frame in it.
    pub fn frame(&self) -> Option<Range<Time>> {
        self.frame.clone()
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.wake_at
    }

    pub fn update(&mut self, core: &Core, instant: Instant) {
        let waiting_since = self.waiting_since.unwrap_or(instant);
        let give_up_at = waiting_since + PATIENCE;
        let patience = if instant < give_up_at { Patience::AllOrNothing } else { Patience::Skip };
        let picture = core.with_sight(|sight| self.pictures.picture(sight, patience));
        let is_ready = picture.as_ref().is_some_and(|picture| picture.is_ready_to_run);
        self.is_current = is_ready || patience == Patience::Skip;
        self.waiting_since = if is_ready { None } else { Some(waiting_since) };
        self.wake_at = Some(give_up_at);
        let Some(picture) = picture else { return };
        self.composition = Some(picture.composition);
        self.frame = picture.frame;
        if self.is_current {
            let change = core.playhead().instant_of(picture.changes_at);
            self.wake_at =
                change.map(|change| if change < instant + FRAME / 2 { instant + FRAME } else { change });
        }
    }
}
