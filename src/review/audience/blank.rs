//! `blank`: a stage with only its background on it, in silence.

use std::ops::Range;

use super::findings::Findings;
use super::light;
use super::look::StageSample;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::effort;
use crate::base::stage::Color;
use crate::base::time::Time;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::paint::canvas::over;

const LONGEST: Time = Time::seconds(2);
/// Sound is judged in blocks, and a fade is looked at now and then.
const MARGIN: Time = Time::millis(45);
/// What has held for so long when a window ends is no part of a quick repeat.
const STEADY: Time = Time::seconds(10);
/// A video's black is seldom exact.
const UNSEEN_LEVELS: u8 = 4;

/// The spans of a route in which something holds, in order.
#[derive(Default)]
pub(super) struct Stretches {
    spans: Vec<Range<Time>>,
    known_until: Time,
}

impl Stretches {
    /// What has held for long, and still does after a part that was passed over, is taken to hold throughout.
    pub fn add(&mut self, span: Range<Time>, holds: bool) {
        let known_until = std::mem::replace(&mut self.known_until, span.end);
        let goes_on = |last: &Range<Time>| {
            last.end == known_until && (span.start == known_until || last.end - last.start > STEADY)
        };
        match self.spans.last_mut() {
            _ if !holds => {}
            Some(last) if goes_on(last) => last.end = span.end,
            _ => self.spans.push(span),
        }
    }
}

pub(super) fn is_empty(look: &StageSample, pixels: &[u32], [width, _]: [u32; 2]) -> bool {
    let stage = look.route.script().stage;
    let background = over(stage.background.premultiplied(), Color::BLACK.premultiplied());
    let Some(area) = look.inspection.pixels_of(stage.rect()) else { return false };
    let rows = pixels.chunks_exact(width as usize).skip(area.y as usize).take(area.height as usize);
    let mut on_the_stage = rows.flat_map(|row| &row[area.x as usize..area.right() as usize]);
    on_the_stage.all(|&pixel| light::difference(pixel, background) <= UNSEEN_LEVELS)
}

pub(super) fn report(route: &Route, empty: &Stretches, silent: &Stretches, findings: &mut Findings) {
    let mut blanks = Vec::new();
    for empty in &empty.spans {
        let first = silent.spans.partition_point(|silent| silent.end <= empty.start);
        let meeting = silent.spans[first..].iter().take_while(|silent| silent.start < empty.end);
        blanks.extend(meeting.map(|silent| empty.start.max(silent.start)..empty.end.min(silent.end)));
    }
    // In a loop, the blank at the end runs on into the one at the start.
    if let [first, .., last] = &mut blanks[..]
        && route.wraps()
        && (first.start, last.end) == (route.span.start, route.span.end)
    {
        last.end += first.end;
        first.end = first.start;
    }
    for blank in blanks {
        let is_all = route.wraps() && blank == route.span;
        if is_all || blank.end - blank.start > LONGEST + MARGIN {
            warn(route, blank, findings);
        }
    }
}

fn warn(route: &Route, blank: Range<Time>, findings: &mut Findings) {
    let span = route.script().steps[cause_of(route, &blank)].span;
    if findings.is_new(Code::Blank, span) {
        let length = Time::millis(100 * (blank.end - blank.start).frames(10)).max(Time::millis(100));
        let message =
            format!("there is nothing to see or hear for {length}, starting {}", route.when(blank.start));
        let hint = format!("shorten the gap to {LONGEST}, or put a picture or a sound in it");
        findings.add(Diagnostic::new(Code::Blank, span, message, hint));
    }
}

/// The step that takes most of the blank, or else the one whose `delay` it is, or else the group that it pads.
fn cause_of(route: &Route, blank: &Range<Time>) -> StepId {
    let singles = route.lap.engine().playings(blank.start..=blank.end, effort::SPOT_CHECK, |_| true);
    let singles = singles.or_part("these only pick the step at which the warning points");
    let share = |playing: &&Playing| playing.end.min(blank.end) - playing.start.max(blank.start);
    let during = singles.iter().filter(|playing| playing.holds && share(playing) > MARGIN).max_by_key(share);
    let delayed =
        || singles.iter().filter(|playing| playing.start > blank.start).min_by_key(|playing| playing.start);
    let round_it =
        || route.playings.iter().rfind(|playing| (playing.start..playing.end).contains(&blank.start));
    during.or_else(delayed).or_else(round_it).map_or(StepId::SCENARIO, |playing| playing.step)
}
