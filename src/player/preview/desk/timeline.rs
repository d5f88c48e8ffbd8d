//! Which stretch of the plan the timeline shows, and what is in it. Places along it are pixels of the window.

use std::collections::BTreeMap;
use std::ops::Range;

use super::layout::PreviewLayout;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Body, Origin, Script};
use crate::model::net::StepId;
use crate::player::core::Core;
use crate::show::Playthrough;

/// Until the author zooms, the timeline spans this many scenes of the mean length, and at least this long.
const USUAL_SCENES: f64 = 5.0;
const USUAL_LENGTH: Time = Time::seconds(40);
const SHORTEST: Time = Time::millis(250);
const SHARE_SCROLLED_BY_A_NOTCH: f64 = 0.1;
/// The ruler's times stand at least this many units apart.
const ROOM_FOR_A_TIME: f64 = 70.0;
const TOO_DENSE: &str = "what is too dense to list could not be told apart until it is zoomed";

/// When one step plays.
type Spans = Vec<Range<Time>>;

#[derive(Default)]
pub struct TimeView {
    start: Time,
    length: Option<Time>,
    /// The first row in sight, once the author has scrolled them. Until then, the nearest are in sight.
    first_row: Option<f64>,
    /// Where the playhead last was. The view follows only one that moves, so that the author can scroll away.
    followed: Option<Time>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Timeline {
    pub times: Vec<(i32, Time)>,
    /// The scenes count from 1.
    pub scenes: Vec<(Range<i32>, usize)>,
    pub waits: Vec<Range<i32>>,
    /// The presses that are replayed, as `--input` names them.
    pub presses: Vec<(i32, String)>,
    pub rows: Vec<Row>,
    /// How many rows start before the first in sight, and how many are out of sight in all.
    pub first_row: usize,
    pub hidden_rows: usize,
    /// The part of the track that stands for what is in view, if all of it stood for the whole show.
    pub in_view: Range<i32>,
}

#[derive(Clone, PartialEq)]
pub struct Row {
    pub step: StepId,
    pub name: String,
    pub kind: RowKind,
    pub is_playing: bool,
    pub bars: Vec<Range<i32>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    Words,
    Picture,
    Video,
    Sound,
    Question,
    Pause,
}

impl TimeView {
    pub fn span(&self, plan: &Playthrough) -> Range<Time> {
        let usual = || plan.end().scaled(USUAL_SCENES / plan.scenes().len().max(1) as f64).max(USUAL_LENGTH);
        let length = self.length.unwrap_or_else(usual).min(plan.end()).max(SHORTEST);
        let start = self.start.min(plan.end() - length).max(Time::ZERO);
        start..start + length
    }

    /// Turns the page when the playhead has moved out of sight.
    pub fn follow(&mut self, now: Time, plan: &Playthrough) {
        if self.followed.replace(now) != Some(now) && !self.span(plan).contains(&now) {
            self.turn_to(now, plan);
        }
    }

    /// Most of the view is then what comes after `now`, and the nearest rows are in sight.
    pub fn turn_to(&mut self, now: Time, plan: &Playthrough) {
        let span = self.span(plan);
        (self.start, self.first_row) = (now - (span.end - span.start).scaled(0.25), None);
    }

    /// The `pivot` stays where it is.
    pub fn zoom(&mut self, factor: f64, pivot: Time, plan: &Playthrough) {
        let span = self.span(plan);
        let (pivot, before) = (pivot.clamp(span.start, span.end), (span.end - span.start).as_secs());
        let length = Time::from_secs((before * factor).min(plan.end().as_secs())).max(SHORTEST);
        self.start = pivot - (pivot - span.start).scaled(length.as_secs() / before);
        (self.length, self.first_row) = (Some(length), None);
    }

    pub fn scroll(&mut self, notches: f64, plan: &Playthrough) {
        let span = self.span(plan);
        self.start = span.start + (span.end - span.start).scaled(notches * SHARE_SCROLLED_BY_A_NOTCH);
    }

    pub fn scroll_rows(&mut self, notches: f64, timeline: &Timeline) {
        let first = self.first_row.unwrap_or(timeline.first_row as f64);
        self.first_row = Some((first + notches).clamp(0.0, timeline.hidden_rows as f64));
    }

    /// The track's far end is the last picture, and not the end.
    pub fn time_at(&self, x: f64, layout: &PreviewLayout, plan: &Playthrough) -> Time {
        let (span, track) = (self.span(plan), layout.track.rect());
        let time = span.start + (span.end - span.start).scaled(((x - track.x) / track.width).clamp(0.0, 1.0));
        time.min(span.end.min(plan.end()) - Time::TICK).max(Time::ZERO)
    }

    /// The rows in sight are those nearest to the `focus`.
    pub fn timeline(&self, core: &Core, plan: &Playthrough, layout: &PreviewLayout, focus: Time) -> Timeline {
        let (span, now) = (self.span(plan), core.playhead().now());
        let x = |time: Time| place_along(layout, &span, time);
        let is_in_view = |part: &Range<Time>| part.start < span.end && part.end > span.start;
        let waits = plan.engine().waits(span.start..=span.end, effort::SPOT_CHECK).or_part(TOO_DENSE);
        let playings = plan.engine().playings(span.start..=span.end, effort::SPOT_CHECK, |_| true);
        let playings = playings
            .or_part(TOO_DENSE)
            .into_iter()
            .map(|one| (one.step, one.start..one.shown_until.max(one.end)));
        let questions = waits
            .iter()
            .filter(|wait| wait.id.is_question())
            .map(|wait| (wait.id.step, wait.begin..wait.end));

        let script = &plan.show().script;
        let mut by_step = BTreeMap::<StepId, Spans>::new();
        for (step, part) in playings.chain(questions).filter(|(_, part)| is_in_view(part)) {
            if !matches!(script.steps[step].origin, Origin::Press { .. }) {
                by_step.entry(step).or_default().push(part);
            }
        }
        let mut steps = Vec::from_iter(by_step);
        steps.sort_by_key(|(step, parts)| (parts[0].start, *step));
        let in_sight = self.rows_in_sight(&steps, focus.clamp(span.start, span.end), layout.rows);
        let row = |&(step, ref parts): &(StepId, Spans)| Row {
            step,
            name: name_of(script, step),
            kind: RowKind::of(&script.steps[step].body),
            is_playing: parts.iter().any(|part| part.contains(&now)),
            bars: parts.iter().map(|part| x(part.start)..x(part.end)).collect(),
        };
        let scenes = plan.scenes().into_iter().map(|scene| scene.start..scene.end).zip(1..);
        let holding = waits.iter().filter(|wait| wait.holds).map(|wait| wait.begin..wait.end);
        let presses = core.replayed_presses().iter().filter(|(at, _)| (span.start..=span.end).contains(at));
        let whole = Time::ZERO..plan.end().max(span.end);
        Timeline {
            times: round_times(&span, layout).map(|time| (x(time), time)).collect(),
            scenes: scenes
                .filter(|(part, _)| is_in_view(part))
                .map(|(part, number)| (x(part.start)..x(part.end), number))
                .collect(),
            waits: holding.filter(is_in_view).map(|part| x(part.start)..x(part.end)).collect(),
            presses: presses.map(|(at, gesture)| (x(*at), gesture.to_string())).collect(),
            rows: in_sight.iter().map(|&index| row(&steps[index])).collect(),
            first_row: in_sight.first().copied().unwrap_or(0),
            hidden_rows: steps.len() - in_sight.len(),
            in_view: place_along(layout, &whole, span.start)..place_along(layout, &whole, span.end),
        }
    }

    /// The indices of the steps that there is `room` for, in order.
    fn rows_in_sight(&self, steps: &[(StepId, Spans)], focus: Time, room: usize) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..steps.len());
        let distance =
            |part: &Range<Time>| (part.start - focus).max(focus + Time::TICK - part.end).max(Time::ZERO);
        match self.first_row {
            Some(first) => drop(indices.drain(..steps.len().saturating_sub(room).min(first as usize))),
            None => indices.sort_by_cached_key(|&index| steps[index].1.iter().map(distance).min()),
        }
        indices.truncate(room);
        indices.sort_unstable();
        indices
    }
}

impl RowKind {
    fn of(body: &Body) -> RowKind {
        match body {
            Body::Image(_) | Body::Color(_) => RowKind::Picture,
            Body::Clip(_) if body.is_picture() => RowKind::Video,
            Body::Clip(_) => RowKind::Sound,
            Body::Choose(_) => RowKind::Question,
            _ if body.is_picture() => RowKind::Words,
            _ => RowKind::Pause,
        }
    }
}

/// A time outside the `span` is at the track's nearer end.
pub fn place_along(layout: &PreviewLayout, span: &Range<Time>, time: Time) -> i32 {
    let share = (time.clamp(span.start, span.end) - span.start).as_secs() / (span.end - span.start).as_secs();
    layout.track.x + (share * f64::from(layout.track.width)).round() as i32
}

/// A picture goes by the id of the step that it was written in, and its narration by its own file or words.
pub fn name_of(script: &Script, step: StepId) -> String {
    match &script.steps[step].body {
        body if body.is_picture() => script.written_id(step).unwrap_or_else(|| script.label(step)),
        Body::Choose(_) => format!("question: {}", script.label(step)),
        Body::Wait(_) if script.parts(step).is_some() => "speech, once it is saved".to_owned(),
        Body::Wait(_) if script.steps[step].id.is_none() => "wait".to_owned(),
        _ => script.label(step),
    }
}

fn round_times(span: &Range<Time>, layout: &PreviewLayout) -> impl Iterator<Item = Time> + use<> {
    const SECONDS: [f64; 14] =
        [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0];
    let least = (span.end - span.start).as_secs() * ROOM_FOR_A_TIME * layout.unit
        / f64::from(layout.track.width.max(1));
    let seconds =
        SECONDS.into_iter().find(|&seconds| seconds >= least).unwrap_or((least / 3600.0).ceil() * 3600.0);
    let (interval, span) = (Time::from_secs(seconds), span.clone());
    let times =
        (span.start.count_of(interval)..=span.end.count_of(interval)).map(move |count| interval.times(count));
    times.filter(move |time| span.contains(time))
}
