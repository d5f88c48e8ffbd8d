//! Measures the words that are at rest for `low-contrast` and `overlap`, and keeps the faults that last.
//!
//! Words that cross a bright patch of a video, or fly past others, are no fault. One counts when it lasts for a second,
//! or for most of the time that the words are there.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

use super::contrast::{self, Faintness, Meter};
use super::findings::Findings;
use super::ink::Inks;
use super::look::{StageSample, type_size};
use super::overlap::{self, Panel, StagedWords};
use super::route::Route;
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::paint::typeset::Paragraph;
use crate::render::picture::{Owner, Presence, ShownItem, is_opaque};
use crate::show::Show;

/// While the same words stand over something that moves, they are measured so often.
const INTERVAL: Time = Time::millis(250);
const LASTING: Time = Time::seconds(1);
const UNNOTICED: Time = Time::millis(100);
/// Words with less of their ink in sight have been covered on purpose.
const LEAST_IN_SIGHT: f32 = 0.1;

pub(super) struct Legibility {
    meter: Meter,
    verdict: Measurement,
    /// How long each has been at rest and in sight.
    seen: HashMap<Owner, Time>,
    faint: IndexMap<Owner, (FaultTimes, Faintness)>,
    overlaps: IndexMap<[Owner; 2], FaultTimes>,
}

/// What one measuring found. It stands until the next.
#[derive(Default)]
struct Measurement {
    expires: Time,
    /// What was on the stage, by which a change is noticed.
    cast: Vec<(Owner, Presence)>,
    words: Vec<Arc<str>>,
    /// Holding them keeps their ink for the next time.
    letterings: Vec<StagedWords>,
    judged: Vec<Owner>,
    faint: Vec<(Owner, Faintness)>,
    overlaps: Vec<[Owner; 2]>,
}

/// The times at which one fault is there.
#[derive(Default)]
struct FaultTimes {
    total: Time,
    latest: Range<Time>,
    /// The length of the longest run, and the time in the lap at which it began.
    longest: (Time, Time),
    latest_began: Time,
}

impl FaultTimes {
    fn add(&mut self, look: &StageSample) {
        if self.total == Time::ZERO || self.latest.end != look.span.start {
            (self.latest.start, self.latest_began) = (look.span.start, look.snapshot.at);
        }
        self.latest.end = look.span.end;
        self.total += look.span.end - look.span.start;
        if self.longest.0 < LASTING && self.latest.end - self.latest.start > self.longest.0 {
            self.longest = (self.latest.end - self.latest.start, self.latest_began);
        }
    }

    /// When it began, if it lasts long enough to count.
    fn counts_from(&self, seen: Time) -> Option<Time> {
        let (length, began) = self.longest;
        (length >= LASTING || (self.total >= UNNOTICED && self.total.times(2) > seen)).then_some(began)
    }
}

impl Legibility {
    pub fn new(size: [u32; 2]) -> Legibility {
        let (verdict, seen, faint, overlaps) = Default::default();
        Legibility { meter: Meter::new(size), verdict, seen, faint, overlaps }
    }

    pub fn look(&mut self, look: &StageSample, inks: &mut Inks) {
        let shown_items = &look.inspection.shown_items;
        let cast = Vec::from_iter(shown_items.iter().map(|shown| (shown.origin, shown.presence)));
        let words = Vec::from_iter(look.words().map(|(_, _, paragraph)| paragraph.text.clone()));
        if look.span.end > self.verdict.expires || cast != self.verdict.cast || words != self.verdict.words {
            self.verdict =
                Measurement { expires: look.span.start + INTERVAL, cast, words, ..self.measure(look, inks) };
            inks.forget_the_unused();
        }
        for &origin in &self.verdict.judged {
            *self.seen.entry(origin).or_default() += look.span.end - look.span.start;
        }
        for (origin, faintness) in &self.verdict.faint {
            let (spell, told) =
                self.faint.entry(*origin).or_insert((FaultTimes::default(), faintness.clone()));
            spell.add(look);
            if spell.longest.0 < LASTING {
                told.clone_from(faintness);
            }
        }
        for &pair in &self.verdict.overlaps {
            self.overlaps.entry(pair).or_default().add(look);
        }
    }

    pub fn report(self, route: &Route, findings: &mut Findings) {
        let seen = |origin: Owner| self.seen.get(&origin).copied().unwrap_or_default();
        for (&origin, (spell, faintness)) in &self.faint {
            if let Some(at) = spell.counts_from(seen(origin)) {
                contrast::report(route, origin, at, faintness, findings);
            }
        }
        for (&pair, spell) in &self.overlaps {
            if let Some(at) = spell.counts_from(seen(pair[0]).min(seen(pair[1]))) {
                overlap::report(route, pair, at, findings);
            }
        }
    }

    fn measure(&mut self, look: &StageSample, inks: &mut Inks) -> Measurement {
        let shown_items = &look.inspection.shown_items;
        let is_changing =
            |shown: &&ShownItem| matches!(shown.presence, Presence::Changing | Presence::Leaving);
        let changing = Vec::from_iter(shown_items.iter().filter(is_changing).map(|shown| shown.visible));
        let (mut verdict, mut faintnesses) = (Measurement::default(), Vec::new());
        for (index, shown, paragraph) in look.words() {
            if shown.presence == Presence::Full
                && let Some(lettering) = lettering(index, shown, paragraph, inks)
                && let Some(measure) =
                    self.meter.measure(&look.inspection, index, paragraph, &lettering.points)
                && measure.share_in_sight >= LEAST_IN_SIGHT
            {
                let is_settled = changing.iter().all(|rect| rect.intersection(&lettering.hull).is_none());
                faintnesses.push(measure.faintness.filter(|_| is_settled));
                if is_settled && !verdict.judged.contains(&shown.origin) {
                    verdict.judged.push(shown.origin);
                }
                verdict.letterings.push(lettering);
            }
        }
        let measured = || verdict.letterings.iter().zip(&faintnesses);
        for (lettering, faintness) in measured() {
            // Words with a shadow can be read as long as one of the two stands out.
            if let Some(faintness) = faintness
                && !verdict.faint.iter().any(|(origin, _)| *origin == lettering.origin)
                && !measured().any(|(other, faintness)| faintness.is_none() && other.is_twin_of(lettering))
            {
                verdict.faint.push((lettering.origin, faintness.clone()));
            }
        }
        let faces = faces(look, &verdict.letterings);
        for face in &faces {
            if matches!(face.origin, Owner::Button(_)) && !verdict.judged.contains(&face.origin) {
                verdict.judged.push(face.origin);
            }
        }
        verdict.overlaps = overlap::pairs(&verdict.letterings, &faces);
        verdict.overlaps.retain(|&pair| !is_a_ticker_behind_its_label(look.route.show(), pair));
        verdict.overlaps.retain(|pair| pair.iter().all(|origin| verdict.judged.contains(origin)));
        verdict
    }
}

/// Words that run out of sight behind a solid label, such as "News", have been read by then.
fn is_a_ticker_behind_its_label(show: &Show, pair: [Owner; 2]) -> bool {
    let [Owner::Step(lower), Owner::Step(upper)] = pair else { return false };
    matches!(show.script.steps[lower].body, Body::Ticker(_)) && is_opaque(show, upper)
}

fn lettering(index: usize, shown: &ShownItem, paragraph: &Paragraph, inks: &mut Inks) -> Option<StagedWords> {
    let ShownItem { origin, whole, visible, .. } = *shown;
    let ink = inks.of(paragraph)?;
    let on_the_stage = |&[x, y]: &[f64; 2]| [whole.x + x * whole.width, whole.y + y * whole.height];
    Some(StagedWords {
        origin,
        index,
        text: paragraph.text.clone(),
        type_size: type_size(shown, paragraph),
        whole,
        hull: ink.hull().mapped(&Rect::UNIT, &whole).intersection(&visible)?,
        points: ink.points.iter().map(on_the_stage).filter(|&point| visible.contains(point)).collect(),
        ink,
    })
}

/// A button's face and a caption's band are the first that is drawn of them.
fn faces(look: &StageSample, letterings: &[StagedWords]) -> Vec<Panel> {
    let has_a_face = |origin: Owner| match origin {
        Owner::Button(_) => true,
        Owner::Caption(_) => letterings.iter().any(|lettering| lettering.origin == origin),
        Owner::Step(_) | Owner::Subtitles(_) => false,
    };
    let parts = look.shown_items().filter(|(_, shown)| has_a_face(shown.origin));
    let faces = parts.map(|(index, shown)| Panel { origin: shown.origin, index, rect: shown.visible });
    let mut faces = Vec::from_iter(faces);
    faces.dedup_by_key(|face| face.origin);
    faces
}
