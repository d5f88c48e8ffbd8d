//! Goes through a route's pictures on a small canvas, and shows each to the judges.

use std::ops::Range;
use std::sync::Arc;

use super::blank::{self, Stretches};
use super::blurry::Enlargements;
use super::findings::Findings;
use super::flashing::Flashes;
use super::ink::Inks;
use super::legibility::Legibility;
use super::look::StageSample;
use super::reading::ReadingCheck;
use super::route::Route;
use super::small::Sizes;
use super::windows::{self, Sense};
use super::{Progress, work_of};
use crate::base::time::Time;
use crate::paint::canvas::Canvas;
use crate::render::picture::{FrameRequest, Pictures, Viewpoint};
use crate::show::Show;

/// This many pixels make 480 by 270 for the usual stage. Letters are drawn apart, at a size of their own.
const CANVAS_PIXELS: f64 = 129_600.0;
/// Fades and moves are looked at so often, and a video at each of its frames.
const WHILE_MOVING: Time = Time::millis(40);
/// No two looks in a row are shorter, since no screen shows that.
const SHORTEST_LOOK: Time = Time::millis(7);

pub(super) struct PictureReviewer<'a> {
    pictures: Pictures,
    size: [u32; 2],
    was_last_look_short: bool,
    inks: Inks,
    sizes: Sizes<'a>,
    enlargements: Enlargements<'a>,
}

impl<'a> PictureReviewer<'a> {
    pub fn new(show: &Arc<Show>) -> PictureReviewer<'a> {
        let [width, height] = show.script.stage.size.map(f64::from);
        let scale = (CANVAS_PIXELS / (width * height)).sqrt().min(1.0);
        let size = [width, height].map(|side| ((side * scale).round() as u32).max(1));
        let pictures = Pictures::new(show.clone(), size, Arc::new(|| ()));
        let (inks, sizes, enlargements) = Default::default();
        PictureReviewer { pictures, size, was_last_look_short: false, inks, sizes, enlargements }
    }

    /// Gives the stretches in which the stage is empty.
    pub fn watch(&mut self, route: &'a Route, findings: &mut Findings, progress: Progress) -> Stretches {
        let (mut empty, mut reading) = (Stretches::default(), ReadingCheck::default());
        let (mut flashes, mut legibility) = (Flashes::new(self.size), Legibility::new(self.size));
        let mut pixels = vec![0; self.size[0] as usize * self.size[1] as usize];
        self.pictures.forget_future();
        for mut rest in windows::of(route, Sense::Sight) {
            self.was_last_look_short = false;
            while let Some(look) = self.look(route, rest.clone()) {
                look.inspection.picture.composition.draw(&mut Canvas::new(&mut pixels, self.size));
                empty.add(look.span.clone(), blank::is_empty(&look, &pixels, self.size));
                flashes.look(&look, &pixels, findings);
                legibility.look(&look, &mut self.inks);
                reading.look(&look);
                // The look from before the span would give a fault the time at which it goes.
                if look.span.start >= route.span.start {
                    self.sizes.look(&look);
                    self.enlargements.look(&look);
                }
                progress(work_of(look.span.clone(), Sense::Sight));
                rest.start = look.span.end;
            }
        }
        legibility.report(route, findings);
        reading.report(route, findings);
        findings.add_failures(route.show(), self.pictures.take_failures());
        empty
    }

    /// Warns of what can only be told once all routes have been watched.
    pub fn report(self, findings: &mut Findings) {
        self.sizes.report(findings);
        self.enlargements.report(findings);
    }

    /// The picture at the start of `window`, if that is not empty.
    fn look(&mut self, route: &'a Route, window: Range<Time>) -> Option<StageSample<'a>> {
        if window.is_empty() {
            return None;
        }
        let (now, lap_end) = (window.start, route.lap.end());
        let at = if now < Time::ZERO { now + lap_end } else { now - lap_end.times(now.count_of(lap_end)) };
        let snapshot = route.lap.engine().snapshot(at);
        let request = FrameRequest::new(&route.lap, &snapshot, Viewpoint::at_rate(1.0));
        let inspection = self.pictures.inspect(&request)?;
        let picture = &inspection.picture;
        let mut changes_at = picture.changes_at;
        if changes_at <= at {
            let frame_end = picture.frame.as_ref().map_or(Time::NEVER, |frame| frame.end);
            changes_at = (at + WHILE_MOVING).min(snapshot.next_change).min(frame_end);
        }
        let least = if self.was_last_look_short { SHORTEST_LOOK } else { Time::TICK };
        let length = (changes_at.min(lap_end) - at).max(least);
        self.was_last_look_short = length < SHORTEST_LOOK;
        // The look from just before the span must not reach into it.
        let limit = if now < route.span.start { route.span.start } else { window.end };
        Some(StageSample { route, span: now..(now + length).min(limit), snapshot, inspection })
    }
}
