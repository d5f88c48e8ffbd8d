//! `too-fast`: words that go before they can be read.
//!
//! Each line is followed for as long as it is on the stage, whichever step shows it. So a slide that adds a point to
//! the one before, or subtitles that roll up, ask only for what is new to be read.

use std::ops::Range;

use indexmap::IndexMap;

use super::findings::Findings;
use super::look::StageSample;
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::terminal::counted;
use crate::base::time::Time;
use crate::language::scenario::{Body, Controls, Reveal};
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::render::picture::Owner;

const CHARACTERS_A_SECOND: f64 = 20.0;
/// A change that comes just after another is seen this much late.
const MARGIN: Time = Time::millis(10);

#[derive(Default)]
pub(super) struct ReadingCheck {
    shown: IndexMap<String, ShownLine>,
    /// When the last look ended, if there was one.
    looked_until: Option<Time>,
    /// The lines that have gone, by their origin and the start of the playing or the subtitle that they are part of.
    passages: IndexMap<(Owner, Time), Vec<Timed>>,
    /// For each ticker, the characters that were seen and the seconds that they take to run by.
    tickers: IndexMap<StepId, (usize, f64)>,
}

#[derive(Clone, Copy)]
struct ShownLine {
    origin: Owner,
    /// Lines of one origin that share this are read together.
    passage: Time,
    since: Time,
    /// The time in the lap at which it came.
    came_at: Time,
    /// The viewer decides how long it stays, or only a part of its stay was seen.
    is_excused: bool,
}

struct Timed {
    characters: usize,
    span: Range<Time>,
    came_at: Time,
}

/// A part of a passage that goes before it can be read.
struct RushedText {
    characters: usize,
    length: Time,
    at: Time,
    /// How far into the passage it begins.
    offset: Time,
}

impl ReadingCheck {
    pub fn look(&mut self, look: &StageSample) {
        // What came during a stretch that was not watched is given all of it.
        let since = self.looked_until.replace(look.span.end).unwrap_or(look.span.start);
        let mut before = std::mem::take(&mut self.shown);
        let mut new = Vec::new();
        for (_, shown, paragraph) in look.words() {
            if let Owner::Step(step) = shown.origin
                && let Body::Ticker(ticker) = &look.route.script().steps[step].body
            {
                let (characters, seconds) = self.tickers.entry(step).or_default();
                *characters += paragraph.text.chars().count();
                *seconds += f64::from(paragraph.size[0]) / ticker.speed;
                continue;
            }
            let Some(line) = ShownLine::of(look, shown.origin, since) else { continue };
            for text in
                paragraph.as_seen().lines().map(|text| Vec::from_iter(text.split_whitespace()).join(" "))
            {
                match before.swap_remove(&text) {
                    Some(known) => _ = self.shown.insert(text, known.carried_into(line)),
                    None if text.is_empty() || self.shown.contains_key(&text) => {}
                    None => new.push((text, line)),
                }
            }
        }
        for (text, line) in new {
            // Words that are typed out have been read as they grew.
            let beginning = before.keys().position(|known| text.starts_with(known));
            let known = beginning.and_then(|index| before.swap_remove_index(index));
            self.shown.insert(text, known.map_or(line, |(_, known)| known.carried_into(line)));
        }
        self.take_away(before, look.span.start);
    }

    pub fn report(mut self, route: &Route, findings: &mut Findings) {
        let script = route.script();
        let last_picture_stays = script.looping.is_some() || script.controls == Some(Controls::Talk);
        if route.span.end == route.lap.end() && !last_picture_stays {
            let last = std::mem::take(&mut self.shown);
            self.take_away(last, route.span.end);
        }
        let mut rushed: IndexMap<Owner, Vec<Vec<RushedText>>> = IndexMap::new();
        for (&(origin, start), lines) in &self.passages {
            let rushes = Some(rushes_in(lines, start)).filter(|rushes| !rushes.is_empty());
            rushed.entry(origin).or_default().extend(rushes);
        }
        for (origin, passages) in rushed {
            if !passages.is_empty() && findings.is_new(Code::TooFast, names::cause(script, origin)) {
                findings.add(warning(route, origin, &passages[0], passages.len()));
            }
        }
        for (step, (characters, seconds)) in self.tickers {
            let pace = (characters as f64 / seconds).round();
            if pace > CHARACTERS_A_SECOND
                && findings.is_new(Code::TooFast, names::cause(script, Owner::Step(step)))
            {
                let message = format!("{} runs at {pace} characters a second", script.describe(step));
                let hint = format!("people read {CHARACTERS_A_SECOND}: lower its `speed`");
                findings.add(Diagnostic::new(Code::TooFast, script.steps[step].span, message, hint));
            }
        }
    }

    fn take_away(&mut self, lines: IndexMap<String, ShownLine>, now: Time) {
        for (text, line) in lines.into_iter().filter(|(_, line)| !line.is_excused) {
            let timed =
                Timed { characters: text.chars().count(), span: line.since..now, came_at: line.came_at };
            self.passages.entry((line.origin, line.passage)).or_default().push(timed);
        }
    }
}

impl ShownLine {
    /// Gives nothing for a button, which waits for the viewer.
    fn of(look: &StageSample, origin: Owner, since: Time) -> Option<ShownLine> {
        let came_at = look.snapshot.at;
        let (passage, is_excused) = match origin {
            Owner::Button(_) => return None,
            Owner::Subtitles(step) => subtitle_in(look, look.playing(step)?)?,
            Owner::Step(step) | Owner::Caption(step) => {
                let playing = look.playing(step)?;
                (look.span.start - (came_at - playing.start), waits_for_the_viewer(look, playing))
            }
        };
        let was_there_before = look.span.start < look.route.span.start;
        Some(ShownLine { origin, passage, since, came_at, is_excused: is_excused || was_there_before })
    }

    fn carried_into(self, later: ShownLine) -> ShownLine {
        ShownLine { is_excused: self.is_excused || later.is_excused, ..self }
    }
}

impl RushedText {
    fn seconds_lacking(&self) -> f64 {
        self.characters as f64 / CHARACTERS_A_SECOND - (self.length + MARGIN).as_secs()
    }
}

fn waits_for_the_viewer(look: &StageSample, playing: &Playing) -> bool {
    let script = look.route.script();
    if let Some(waiting) = script.steps[script.as_written(playing.step)].waiting() {
        // Nobody can make it stay for longer than its timeout.
        return waiting.timeout != Some(playing.end - playing.start);
    }
    let has_a_fixed_end = playing.firm_end.is_some_and(|end| end.at == playing.shown_until);
    !look.snapshot.waits.is_empty() && !has_a_fixed_end
}

/// Where in its file the subtitle starts, and whether the clip starts or stops in the middle of it.
fn subtitle_in(look: &StageSample, playing: &Playing) -> Option<(Time, bool)> {
    let show = look.route.show();
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
    let subtitles = show.subtitles(clip.subtitles?)?;
    let (now, offset) = (look.snapshot.at, playing.offset(look.snapshot.at));
    let (start, end) = subtitles.changes_around(clip.from + offset);
    let played_until = playing.pass.unwrap_or(Time::NEVER).min(offset + (playing.stops_at() - now));
    Some((start, start < clip.from || end > clip.from + played_until))
}

/// All that comes at some time or later, and goes by another, must be read between the two. For each time at which a line
/// comes, this gives the part that is furthest behind; and the worst of those comes first.
fn rushes_in(lines: &[Timed], start: Time) -> Vec<RushedText> {
    let worst_first =
        |one: &RushedText, other: &RushedText| other.seconds_lacking().total_cmp(&one.seconds_lacking());
    let mut by_end = Vec::from_iter(lines);
    by_end.sort_by_key(|line| line.span.end);
    let mut firsts = by_end.clone();
    firsts.sort_by_key(|line| line.span.start);
    firsts.dedup_by_key(|line| line.span.start);
    let mut rushes = Vec::new();
    for first in firsts {
        let (mut characters, offset) = (0, first.span.start.max(start) - start);
        let parts = by_end.iter().filter(|line| line.span.start >= first.span.start).map(|line| {
            characters += line.characters;
            RushedText { characters, length: line.span.end - first.span.start, at: first.came_at, offset }
        });
        rushes.extend(parts.min_by(worst_first).filter(|worst| worst.seconds_lacking() > 0.0));
    }
    rushes.sort_by(worst_first);
    rushes
}

/// `rushes` are those of the first of so many `passages`.
fn warning(route: &Route, origin: Owner, rushes: &[RushedText], passages: usize) -> Diagnostic {
    let (script, RushedText { characters, length, at, .. }) = (route.script(), &rushes[0]);
    let name = names::describe(script, origin);
    let (amount, when) = (counted(*characters, "character"), route.when(*at));
    let mut message = format!("{name} gives only {length} to read {amount} {when}");
    let mend = match origin {
        Owner::Subtitles(_) => {
            if passages > 1 {
                message += &format!(", and is the first of {passages} that are too fast");
            }
            "shorten the subtitle, or let it stay longer".to_owned()
        }
        Owner::Step(step) | Owner::Caption(step)
            if script.steps[script.as_written(step)].waiting().is_some() =>
        {
            "use fewer words, or a longer `timeout`".to_owned()
        }
        _ => match length_to_reveal_in(route, origin, rushes) {
            Some(length) => format!("use fewer words, or give the slide `for: {length}`"),
            // Where nobody is there to press, a wait would stop the show.
            None if script.looping.is_some() => "use fewer words, or a longer `for`".to_owned(),
            None => "use fewer words, a longer `for`, or `until: next`".to_owned(),
        },
    };
    let needed = rounded_up(*characters as f64 / CHARACTERS_A_SECOND);
    let hint = format!("they need {needed}: {mend}");
    Diagnostic::new(Code::TooFast, names::span_of(script, origin), message, hint)
}

/// For a slide whose items come with time, the length that leaves enough for each of them.
fn length_to_reveal_in(route: &Route, origin: Owner, rushes: &[RushedText]) -> Option<Time> {
    let Owner::Step(step) = origin else { return None };
    let Body::Slide(slide) = &route.script().steps[step].body else { return None };
    let reveal = slide.reveal.as_ref().filter(|&reveal| *reveal != Reveal::ByPresses)?;
    let planned = route.show().planned_stay(step).finite()?.as_secs();
    let to_add = |rush: &RushedText| {
        // Items that are spread over the slide come later when it is longer, and so gain only a part of what is added.
        let share = if *reveal == Reveal::Spread { 1.0 - rush.offset.as_secs() / planned } else { 1.0 };
        (share > 0.0).then(|| (rush.seconds_lacking() + MARGIN.as_secs()) / share)
    };
    Some(rounded_up(planned + rushes.iter().filter_map(to_add).reduce(f64::max)?))
}

fn rounded_up(seconds: f64) -> Time {
    Time::millis((seconds * 10.0).ceil() as i64 * 100)
}
