//! A moment of a show to pixels. The window, PNG and MP4 all draw through [`Pictures`].
//!
//! `arrange` turns a snapshot into a display list, `layer` says which pixels that needs on a canvas, `stills`
//! and `reels` make them on other threads, as `layouts` lays out slides, and `compose` or `card` draws them.

mod arrange;
pub mod buttons;
mod card;
mod clock;
mod compose;
mod crop;
mod damage;
mod display;
mod flat;
mod foresight;
mod frames;
mod handover;
mod inspection;
mod items;
mod layer;
mod layouts;
mod pieces;
mod placement;
mod pose;
mod reels;
mod reveal;
mod stills;
mod stock;
mod subtitles;
#[cfg(test)]
mod tests;
mod thumbnail;
mod ticker;
mod viewport;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use jiff::Timestamp;

pub use arrange::Viewpoint;
pub use card::{CARD_FORMAT, CardCompositor, WindowPicture};
pub use clock::clock_face;
pub use compose::Composition;
pub use display::{Drawable, Owner, Visual};
pub use flat::FlatItem;
pub use frames::frame_set_by;
pub use inspection::{Inspection, Presence, ShownItem, ShownKind};
pub use placement::{is_opaque, paragraph, placed, point_in_the_picture, typography};
pub use pose::box_after;
pub use reveal::reveal_times;
pub use subtitles::subtitle;
pub use thumbnail::first_asking;
pub use ticker::TickerRun;
pub use viewport::Viewport;

use self::compose::{Element, Pixels};
use self::display::{Group, Moving};
use self::layer::{Layer, LayerContent};
use self::layouts::Layouts;
use self::placement::{LayoutKey, Placement};
use self::reels::Reels;
use self::stills::Stills;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::{Info, MediaError, Omission, ReelFrame, View};
use crate::model::engine::Snapshot;
use crate::show::{Playthrough, Show};
use crate::system::parallel::Waker;

/// So long before a cue, its files are looked at again, which leaves time to decode one that has changed.
const LAST_LOOK: Time = Time::seconds(1);

/// A medium has failed, and that has been recorded.
struct Failed;

/// What to do about a picture that is not decoded yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// Wait for it.
    Block,
    /// Give no picture at all, so that the last one stays up.
    AllOrNothing,
    /// Leave it out.
    Skip,
}

/// What is to be shown.
#[derive(Clone, Copy)]
pub struct FrameRequest<'a> {
    pub lap: &'a Playthrough,
    /// The lap that will start at the end, if the show loops.
    pub next_lap: Option<&'a Playthrough>,
    /// The moment, from `lap`'s engine.
    pub snapshot: &'a Snapshot,
    pub viewpoint: Viewpoint,
    /// The date and the time of day at that moment. Without them, clocks show an example.
    pub wall: Option<Timestamp>,
    pub ticker_runs: &'a [TickerRun],
}

impl<'a> FrameRequest<'a> {
    pub fn new(lap: &'a Playthrough, snapshot: &'a Snapshot, viewpoint: Viewpoint) -> Self {
        FrameRequest { lap, next_lap: None, snapshot, viewpoint, wall: None, ticker_runs: &[] }
    }
}

pub struct Picture {
    pub composition: Composition,
    /// The next time at which it differs, running forward. During a fade, that is the time asked for.
    pub changes_at: Time,
    /// The time of day at which a clock in it may next read otherwise, whether the show runs or not.
    pub clock_changes_at: Option<Timestamp>,
    /// The span of the topmost video's frame.
    pub frame: Option<Range<Time>>,
    /// Nothing was left out, and no video shows only its poster.
    pub is_ready_to_run: bool,
    is_complete: bool,
}

pub struct Pictures {
    show: Arc<Show>,
    size: [u32; 2],
    /// The screen that is shown alone.
    screen: Option<Arc<str>>,
    waker: Waker,
    layouts: Layouts,
    stills: Stills,
    reels: Reels,
    replaced: HashMap<FileId, Info>,
    /// What will be wanted soon, most urgent first.
    coming: Vec<Layer>,
    /// Those from this index on may wait for a later cue.
    first_distant: usize,
    /// The span of time for which that holds.
    foreseen: Range<Time>,
    has_had_its_last_look: bool,
    looks_ahead: bool,
}

impl Pictures {
    /// The stage is letterboxed on a canvas of `size` pixels.
    pub fn new(show: Arc<Show>, size: [u32; 2], waker: Waker) -> Pictures {
        let mut pictures = Pictures {
            layouts: Layouts::new(show.clone(), waker.clone()),
            stills: Stills::new(show.clone(), waker.clone()),
            reels: Reels::new(show.clone(), waker.clone()),
            show,
            size,
            screen: None,
            waker,
            replaced: HashMap::new(),
            coming: Vec::new(),
            first_distant: 0,
            foreseen: Range::default(),
            has_had_its_last_look: false,
            looks_ahead: true,
        };
        pictures.lay_out();
        pictures
    }

    /// The screen of this name takes the stage's place.
    pub fn of_screen(mut self, screen: Option<Arc<str>>) -> Pictures {
        if screen.is_some() {
            self.screen = screen;
            self.lay_out();
        }
        self
    }

    /// For moments that are picked here and there, after which nothing is to be made ready.
    pub fn without_foresight(self) -> Pictures {
        Pictures { looks_ahead: false, ..self }
    }

    /// The show that it last made a picture of.
    pub fn show(&self) -> &Arc<Show> {
        &self.show
    }

    /// Pictures of another show, on the same canvas.
    pub fn for_another(&self, show: &Arc<Show>) -> Pictures {
        let mut fresh =
            Pictures::new(show.clone(), self.size, self.waker.clone()).of_screen(self.screen.clone());
        fresh.leave_scaling_to_a_card(self.reels.are_for_a_card);
        Pictures { looks_ahead: self.looks_ahead, ..fresh }
    }

    /// The pictures of another show take over, with what has been made of the files that both have.
    pub fn give_way_to(&mut self, other: Pictures) {
        let earlier = std::mem::replace(self, other);
        self.stills.take_over(&earlier.stills);
        self.reels.take_over(earlier.reels);
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        if size != self.size {
            self.size = size;
            self.lay_out();
        }
    }

    /// Video frames then stay in their own planes.
    pub fn leave_scaling_to_a_card(&mut self, is_for_a_card: bool) {
        self.reels.are_for_a_card = is_for_a_card;
    }

    /// To be called when a press, a seek or a change of speed has altered what comes next.
    pub fn forget_future(&mut self) {
        self.foreseen = Range::default();
    }

    /// To be called when a loop starts again. Its playings have the times of the last lap's, but are new ones.
    pub fn start_lap(&mut self) {
        self.stills.forget_failures();
        self.reels.start_lap();
    }

    /// Gives the picture of a moment, and prepares those after it. Only with `AllOrNothing` may there be none.
    pub fn picture(&mut self, request: &FrameRequest, patience: Patience) -> Option<Picture> {
        self.keep_up_with(request.lap.show());
        let viewport = self.viewport();
        let has_new_layouts = self.layouts.take_news();
        let arrangement = arrange::arrange(self.placement_with(patience), request);
        let unmade = self.layouts.missed.take();
        let layers = arrangement.list.filter_map(&mut |item| crop::layer(self.placement(), item, viewport));
        let leaves = layers.leaves();
        let unmade_ahead = if self.looks_ahead {
            self.look_ahead(request, &leaves, patience, has_new_layouts)
        } else {
            None
        };
        self.layouts.order(&unmade, unmade_ahead);
        let (near, distant) = self.coming.split_at(self.first_distant);
        self.stills.want(&leaves, self.layers_of(arrangement.soon).iter().chain(near), distant);
        self.reels.want(&leaves);

        let background = self.show.script.stage.background;
        let mut picture = Picture {
            composition: Composition { viewport, background, elements: Group(Vec::new()) },
            changes_at: arrangement.changes_at,
            clock_changes_at: arrangement.clock_changes_at,
            frame: None,
            is_ready_to_run: unmade.is_empty(),
            is_complete: unmade.is_empty(),
        };
        picture.composition.elements =
            layers.filter_map(&mut |layer| self.element(layer, patience, &mut picture));
        if picture.is_ready_to_run {
            self.reels.stand_by(&self.coming);
        }
        (picture.is_complete || patience != Patience::AllOrNothing).then_some(picture)
    }

    /// Whether a slide has been laid out since the last picture, whose words and images are thus not yet being made.
    pub fn has_new_layouts(&self) -> bool {
        self.layouts.has_news()
    }

    /// The files that have failed since the last call. They are left out of the picture.
    pub fn take_failures(&mut self) -> Vec<(FileId, MediaError)> {
        let mut failures = self.stills.take_failures();
        failures.append(&mut self.reels.failures);
        failures
    }

    /// What was missing from the pages that have been drawn since the last call.
    pub fn take_omissions(&mut self) -> Vec<(FileId, Omission)> {
        self.stills.take_omissions()
    }

    /// Video frames passed over for lateness since the last call.
    pub fn take_dropped(&mut self) -> u64 {
        self.reels.take_dropped()
    }

    fn viewport(&self) -> Viewport {
        Viewport::new(&self.show.script.stage, self.show.script.shown_on(self.screen.as_deref()), self.size)
    }

    fn placement(&self) -> Placement<'_> {
        Placement { show: &self.show, replaced: &self.replaced, missed_layouts: None }
    }

    fn placement_with(&self, patience: Patience) -> Placement<'_> {
        let missed_layouts = (patience != Patience::Block).then_some(&self.layouts.missed);
        Placement { missed_layouts, ..self.placement() }
    }

    fn layers_of(&self, items: Vec<Drawable>) -> Vec<Layer> {
        items.into_iter().filter_map(|item| crop::layer(self.placement(), item, self.viewport())).collect()
    }

    fn lay_out(&mut self) {
        // An original is all of a picture, of which a screen may need little.
        let viewport = Some(self.viewport()).filter(|viewport| !viewport.is_cropped());
        self.stills.set_originals(
            viewport.map(|whole| layer::originals(self.placement(), whole)).unwrap_or_default(),
        );
        self.forget_future();
    }

    /// Starts afresh for an edited show, and makes room for a replaced picture of another shape.
    fn keep_up_with(&mut self, show: &Arc<Show>) {
        if !Arc::ptr_eq(show, &self.show) {
            self.give_way_to(self.for_another(show));
        }
        let replacements = self.stills.take_replacements();
        if !replacements.is_empty() {
            self.replaced.extend(replacements);
            self.lay_out();
        }
    }

    /// At a cue, gives the layouts that what comes next still lacks.
    fn look_ahead(
        &mut self,
        request: &FrameRequest,
        present: &[&Layer],
        patience: Patience,
        has_new_layouts: bool,
    ) -> Option<Vec<LayoutKey>> {
        let now = request.snapshot.at;
        let is_cue = !self.foreseen.contains(&now);
        if is_cue || has_new_layouts {
            let foresight = foresight::foresee(self.placement_with(patience), request);
            self.coming = self.layers_of(foresight.items);
            self.first_distant = self.coming.len();
            self.coming.extend(self.layers_of(foresight.distant));
            self.foreseen = foresight.holds_for;
        }
        let is_cue_near = request.snapshot.next_change - now < LAST_LOOK;
        if patience != Patience::Block && (is_cue || (is_cue_near && !self.has_had_its_last_look)) {
            self.has_had_its_last_look = is_cue_near;
            let present = if is_cue { present } else { &[] };
            self.stills.look_for_changes(present.iter().copied().chain(&self.coming));
        }
        Some(self.layouts.missed.take()).filter(|_| is_cue)
    }

    /// Gives the layer's pixels if they are made, and notes in `picture` what it lacks and when it changes.
    fn element(&mut self, layer: Layer, patience: Patience, picture: &mut Picture) -> Option<Element> {
        let block = patience == Patience::Block;
        let pixels = match &layer.content {
            LayerContent::Shape(shape) => Some(Pixels::Shape(*shape)),
            LayerContent::Still(still) => self.stills.get(still, block).ok()?.map(Pixels::Patch),
            LayerContent::Moving(moving, view) => {
                self.frame(moving, *view, block, picture).ok()?.map(Pixels::Frame)
            }
            LayerContent::BlurredMoving(moving, view) => {
                self.frame(moving, *view, block, picture).ok()?.map(Pixels::BlurredFrame)
            }
        };
        if pixels.is_none() {
            picture.is_complete = false;
            picture.is_ready_to_run = false;
        }
        Some(Element { pixels: pixels?, placing: layer.placing })
    }

    /// Until the right frame is decoded, a poster may stand in for it.
    fn frame(
        &mut self,
        moving: &Moving,
        view: View,
        block: bool,
        picture: &mut Picture,
    ) -> Result<Option<ReelFrame>, Failed> {
        let Some(frame) = self.reels.frame(moving, view, block)? else {
            picture.is_ready_to_run = false;
            return Ok(self.reels.poster(moving));
        };
        if let Some(span) = moving.span_of(&frame) {
            picture.changes_at = picture.changes_at.min(span.end);
            picture.frame = Some(span);
        }
        Ok(Some(frame))
    }
}
