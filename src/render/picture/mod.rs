//! A marking to pixels. The window, PNG and MP4 all draw through [`Pictures`].

pub mod buttons;
mod compose;
mod layer;
mod reels;
mod scene;
mod stills;

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

pub use compose::Composition;
pub use layer::{Viewport, is_opaque, paragraph, placed};
pub use scene::Viewpoint;

use self::compose::{Element, Pixels};
use self::layer::{Content, Layer};
use self::reels::Reels;
use self::scene::Scene;
use self::stills::Stills;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::model::engine::{Engine, Playing};
use crate::show::Show;

/// Called from another thread when something that was awaited is ready.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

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

pub struct Picture {
    pub composition: Composition,
    /// The next time at which it differs, running forward; the time asked for, during a fade.
    pub changes_at: Time,
    /// The span of the topmost video's frame.
    pub frame: Option<Range<Time>>,
    /// Nothing was left out, and no video shows only its poster.
    pub is_ready_to_run: bool,
}

pub struct Pictures {
    show: Arc<Show>,
    viewport: Viewport,
    stills: Stills,
    reels: Reels,
    /// What will be wanted soon, most urgent first, and the span of time for which that holds.
    coming: Vec<Layer>,
    foreseen: Range<Time>,
}

impl Pictures {
    /// For a canvas of `size` pixels, on which the stage is letterboxed.
    pub fn new(show: Arc<Show>, size: [u32; 2], waker: Waker) -> Pictures {
        Pictures {
            viewport: Viewport::new(&show.script.stage, size),
            stills: Stills::new(show.clone(), waker.clone()),
            reels: Reels::new(show.clone(), waker),
            coming: Vec::new(),
            foreseen: Range::default(),
            show,
        }
    }

    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        self.viewport = Viewport::new(&self.show.script.stage, size);
        self.forget_future();
    }

    /// For when a press, a seek or a change of speed has altered what comes next.
    pub fn forget_future(&mut self) {
        self.foreseen = Range::default();
    }

    /// For when a loop starts again: its playings have the times of the last lap's, but are new ones.
    pub fn start_lap(&mut self) {
        self.stills.forget_failures();
        self.reels.start_lap();
    }

    /// The picture at a time, and preparation for those after it. Always `Some` unless `AllOrNothing`.
    pub fn picture(
        &mut self,
        engine: &mut Engine,
        viewpoint: &Viewpoint,
        patience: Patience,
    ) -> Option<Picture> {
        let scene = Scene::at(&self.show, engine, self.viewport, viewpoint);
        if !self.foreseen.contains(&viewpoint.at) {
            self.foresee(engine, viewpoint, scene.next_step_change);
        }
        self.stills.want(&scene.layers, scene.soon.iter().chain(&self.coming));
        self.reels.want(&scene.layers);

        let (mut elements, mut changes_at, mut frame, mut is_complete) =
            (Vec::new(), scene.changes_at, None, true);
        let mut is_ready_to_run = true;
        for layer in scene.layers {
            let pixels = match layer.content {
                Content::Paint(paint) => Ok(Some(Pixels::Paint(paint))),
                Content::Still(still) => {
                    self.stills.get(&still, patience == Patience::Block).map(|patch| patch.map(Pixels::Patch))
                }
                Content::Moving(moving) => {
                    self.reels.frame(&moving, patience == Patience::Block).map(|shown| {
                        let Some(shown) = shown else {
                            is_ready_to_run = false;
                            return self.reels.poster(&moving).map(Pixels::Frame);
                        };
                        if let Some(span) = moving.span_of(&shown) {
                            changes_at = changes_at.min(span.end);
                            frame = Some(span);
                        }
                        Some(Pixels::Frame(shown))
                    })
                }
            };
            is_complete &= !matches!(pixels, Ok(None));
            elements.extend(pixels.ok().flatten().map(|pixels| Element { pixels, placing: layer.placing }));
        }
        is_ready_to_run &= is_complete;
        if is_ready_to_run {
            self.reels.stand_by(&self.coming);
        }
        let composition = Composition {
            stage: self.viewport.pixels,
            background: self.show.script.stage.background,
            elements,
        };
        (is_complete || patience != Patience::AllOrNothing).then_some(Picture {
            composition,
            changes_at,
            frame,
            is_ready_to_run,
        })
    }

    /// The files that have failed since the last call. They are left out of the picture.
    pub fn take_failures(&mut self) -> Vec<(FileId, MediaError)> {
        let mut failures = self.stills.take_failures();
        failures.append(&mut self.reels.failures);
        failures
    }

    /// Video frames passed over for lateness since the last call.
    pub fn take_dropped(&mut self) -> u64 {
        self.reels.take_dropped()
    }

    /// Lists what follows the next change, and what follows each press that could come first.
    fn foresee(&mut self, engine: &mut Engine, viewpoint: &Viewpoint, next_change: Time) {
        const MOST_BRANCHES: usize = 16;
        let (now, ahead) = (viewpoint.at, Time::millis(1200).scaled(viewpoint.rate.abs().max(1.0)));
        self.coming.clear();
        if viewpoint.rate < 0.0 {
            self.foreseen = now - ahead.scaled(0.5)..now + Time::TICK;
            let mut earlier = starting(engine, now - ahead..now, |playing| playing.shown_until <= now);
            earlier.sort_by_key(|playing| std::cmp::Reverse(playing.shown_until));
            for playing in earlier {
                self.expect(engine, playing.shown_until - Time::TICK, viewpoint);
            }
            return;
        }
        self.foreseen = now..next_change;
        let mut lap_may_end = engine.end().finite().is_some_and(|end| end <= next_change + ahead);
        for wait in engine.marking(now).waits {
            for input in buttons::inputs(&self.show, &wait).take(MOST_BRANCHES) {
                let (mut pressed, at) = (engine.clone(), wait.open_from.max(now + Time::TICK));
                if pressed.press(at, input) {
                    self.expect_from(&mut pressed, at, Time::millis(300), viewpoint);
                    lap_may_end |= pressed.end() <= at + ahead;
                }
            }
        }
        if let Some(next) = next_change.finite() {
            self.expect_from(engine, next, ahead, viewpoint);
        }
        if let Some(mut again) = viewpoint.next_lap.clone().filter(|_| lap_may_end) {
            self.expect_from(&mut again, Time::ZERO, Time::ZERO, viewpoint);
        }
    }

    fn expect_from(&mut self, engine: &mut Engine, from: Time, length: Time, viewpoint: &Viewpoint) {
        const MOST_MOMENTS: usize = 8;
        let later = starting(engine, from..from + length, |playing| playing.start > from);
        let mut moments: Vec<Time> = later.iter().map(|playing| playing.start).chain([from]).collect();
        moments.sort();
        moments.dedup();
        moments.into_iter().take(MOST_MOMENTS).for_each(|at| self.expect(engine, at, viewpoint));
    }

    fn expect(&mut self, engine: &mut Engine, at: Time, viewpoint: &Viewpoint) {
        const MOST_LAYERS: usize = 256;
        let rate = if viewpoint.rate == 0.0 { 1.0 } else { viewpoint.rate };
        let scene = Scene::at(&self.show, engine, self.viewport, &Viewpoint { rate, ..Viewpoint::still(at) });
        let is_new = |layer: &Layer| match &layer.content {
            Content::Paint(_) => false,
            Content::Still(_) => true,
            Content::Moving(moving) => rate < 0.0 || moving.key.1 == at,
        };
        let room = MOST_LAYERS.saturating_sub(self.coming.len());
        self.coming.extend(scene.layers.into_iter().filter(is_new).take(room));
    }
}

/// Some of the single steps that touch `span` and pass the test.
fn starting(engine: &mut Engine, span: Range<Time>, test: impl Fn(&Playing) -> bool) -> Vec<Playing> {
    const EFFORT: usize = 2000;
    let mut found = Vec::new();
    let _ = engine.playings(span.start.max(Time::ZERO)..=span.end, EFFORT, |playing| {
        found.extend((playing.is_single && test(&playing)).then_some(playing));
        ControlFlow::Continue(())
    });
    found
}
