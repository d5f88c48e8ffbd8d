//! The picture that should be on the screen now. The last one stays up until the next is whole.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::core::Core;
use crate::base::time::Time;
use crate::render::picture::{Composition, FrameRequest, Patience, Pictures, Viewpoint};
use crate::show::Playthrough;

/// After this long, a picture is shown without the part that has stalled.
const PATIENCE: Duration = Duration::from_millis(1500);
/// So long before a lap ends, the next one starts to follow its tickers, so that it has the pieces that are then in sight.
const HANDOVER: Time = Time::seconds(1);

pub struct LivePicture {
    pub pictures: Pictures,
    /// The pictures of the next lap, if that is another show, and of a schedule's next entry. Their first picture is made.
    upcoming: Vec<Pictures>,
    /// The last picture without a transition from the lap before, and the picture that that lap ended on.
    own_composition: Option<Composition>,
    last_lap: Option<Composition>,
    /// Whether the composition is the one for the time last asked about, and the show can run on from it.
    pub is_current: bool,
    /// Whether it changes faster than the monitor can show.
    pub is_moving: bool,
    /// The span of the video frame in it.
    pub frame: Option<Range<Time>>,
    pub wake_at: Option<Instant>,
    waiting_since: Option<Instant>,
}

impl LivePicture {
    pub fn new(pictures: Pictures) -> LivePicture {
        LivePicture {
            pictures,
            upcoming: Vec::new(),
            own_composition: None,
            last_lap: None,
            is_current: false,
            is_moving: false,
            frame: None,
            wake_at: None,
            waiting_since: None,
        }
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        self.pictures.resize(size);
        self.upcoming.iter_mut().for_each(|upcoming| upcoming.resize(size));
    }

    /// A transition would never get under way while the show is paused, so there is none then.
    pub fn start_lap(&mut self, is_paused: bool) {
        self.pictures.start_lap();
        self.last_lap = self.own_composition.clone().filter(|_| !is_paused);
    }

    /// Gives nothing while the picture is not whole.
    pub fn update(
        &mut self,
        core: &Core,
        next_entry: Option<&Playthrough>,
        instant: Instant,
        wall: Timestamp,
    ) -> Option<Composition> {
        self.prepare_what_follows(core, next_entry, wall);
        let waiting_since = self.waiting_since.unwrap_or(instant);
        let give_up_at = waiting_since + PATIENCE;
        let patience = if instant < give_up_at { Patience::AllOrNothing } else { Patience::Skip };
        let picture = core.with_request(|request| {
            let request = FrameRequest { wall: Some(wall), ..*request };
            self.pictures.picture(&request, patience)
        });
        let is_ready = picture.as_ref().is_some_and(|picture| picture.is_ready_to_run);
        self.is_current = is_ready || patience == Patience::Skip;
        self.waiting_since = if is_ready { None } else { Some(waiting_since) };
        self.wake_at = Some(give_up_at);
        self.is_moving = false;
        let mut picture = picture?;
        let now = core.playhead().now();
        let transition = self.last_lap.as_ref().and_then(|_| core.playhead().show().loop_transition());
        let transition = transition.filter(|transition| now < transition.length);
        self.last_lap.take_if(|_| transition.is_none());
        let composition = match self.last_lap.as_ref().zip(transition) {
            None => picture.composition.clone(),
            Some((last, transition)) => {
                picture.changes_at = now;
                picture.composition.after(last, transition, now.share_of(transition.length))
            }
        };
        self.own_composition = Some(picture.composition);
        self.frame = picture.frame;
        if self.is_current {
            let (change, refresh) = (core.playhead().instant_of(picture.changes_at), core.refresh());
            self.is_moving = change.is_some_and(|change| change < instant + refresh.period / 2);
            let change = if self.is_moving { change.max(Some(refresh.next_after(instant))) } else { change };
            // The wall clock was read after `instant`, so counting from that would wake too early.
            let tick = picture
                .clock_changes_at
                .map(|tick| Instant::now() + tick.duration_since(wall).unsigned_abs());
            self.wake_at = change.into_iter().chain(tick).min();
        }
        Some(composition)
    }

    fn prepare_what_follows(&mut self, core: &Core, next_entry: Option<&Playthrough>, wall: Timestamp) {
        let playhead = core.playhead();
        let mut prepared = std::mem::take(&mut self.upcoming);
        let mut take = |lap: &Playthrough| {
            prepared.extract_if(.., |pictures| Arc::ptr_eq(pictures.show(), lap.show())).next()
        };
        if let Some(pictures) = take(playhead.lap()) {
            self.pictures.give_way_to(pictures);
        }
        let hands_over = core.tickers().are_running() && playhead.lap().end() - playhead.now() < HANDOVER;
        let following = playhead.next_lap().into_iter().chain(next_entry);
        for lap in following.filter(|lap| !Arc::ptr_eq(lap.show(), playhead.show())) {
            let known = take(lap);
            let has_more_to_make = known.as_ref().is_none_or(Pictures::has_new_layouts);
            let mut pictures = known.unwrap_or_else(|| self.pictures.for_another(lap.show()));
            if has_more_to_make || hands_over {
                let snapshot = lap.engine().snapshot(Time::ZERO);
                let request = FrameRequest::new(lap, &snapshot, Viewpoint::at_rate(1.0));
                let request =
                    FrameRequest { wall: Some(wall), ticker_runs: &core.tickers().so_far, ..request };
                pictures.picture(&request, Patience::AllOrNothing);
            }
            self.upcoming.push(pictures);
        }
    }
}
