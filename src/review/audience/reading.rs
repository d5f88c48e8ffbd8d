//! `too-fast`: words that go before they can be read.
//!
//! Each line is followed for as long as it is on the stage, whichever step shows it. So a slide that adds a point to
//! the one before, or subtitles that roll up, ask only for what is new to be read.

use std::ops::Range;

use indexmap::IndexMap;

use super::findings::Findings;
use super::look::Look;
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::terminal::counted;
use crate::base::time::Time;
use crate::language::scenario::{Body, Controls};
use crate::model::engine::Playing;
use crate::render::picture::Origin;

const CHARACTERS_A_SECOND: f64 = 20.0;
/// A change that comes just after another is seen this much late.
const MARGIN: Time = Time::millis(10);

#[derive(Default)]
pub(super) struct Reading {
    shown: IndexMap<String, Line>,
    /// When the last look ended, if there was one.
    looked_until: Option<Time>,
    /// The lines that have gone, by their origin and the start of the playing or the subtitle that they are part of.
    passages: IndexMap<(Origin, Time), Vec<Timed>>,
}

#[derive(Clone, Copy)]
struct Line {
    origin: Origin,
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

/// The part of a passage that is furthest behind.
struct Rush {
    characters: usize,
    length: Time,
    at: Time,
}

impl Reading {
    pub fn look(&mut self, look: &Look) {
        // What came during a stretch that was not watched is given all of it.
        let since = self.looked_until.replace(look.span.end).unwrap_or(look.span.start);
        let mut before = std::mem::take(&mut self.shown);
        let mut new = Vec::new();
        for (_, exhibit, paragraph) in look.words() {
            let Some(line) = Line::of(look, exhibit.origin, since) else { continue };
            for text in paragraph.text.lines().map(|text| Vec::from_iter(text.split_whitespace()).join(" ")) {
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
        let mut rushes: IndexMap<Origin, Vec<Rush>> = IndexMap::new();
        for ((origin, _), lines) in &self.passages {
            rushes.entry(*origin).or_default().extend(rush_in(lines));
        }
        for (origin, rushes) in rushes {
            if !rushes.is_empty() && findings.is_new(Code::TooFast, names::cause(script, origin)) {
                findings.add(warning(route, origin, &rushes));
            }
        }
    }

    fn take_away(&mut self, lines: IndexMap<String, Line>, now: Time) {
        for (text, line) in lines.into_iter().filter(|(_, line)| !line.is_excused) {
            let timed =
                Timed { characters: text.chars().count(), span: line.since..now, came_at: line.came_at };
            self.passages.entry((line.origin, line.passage)).or_default().push(timed);
        }
    }
}

impl Line {
    /// Gives nothing for a button, which waits for the viewer.
    fn of(look: &Look, origin: Origin, since: Time) -> Option<Line> {
        let came_at = look.snapshot.at;
        let (passage, is_excused) = match origin {
            Origin::Button(_) => return None,
            Origin::Subtitles(step) => subtitle_in(look, look.playing(step)?)?,
            Origin::Step(step) | Origin::Caption(step) => {
                let playing = look.playing(step)?;
                (look.span.start - (came_at - playing.start), waits_for_the_viewer(look, playing))
            }
        };
        let was_there_before = look.span.start < look.route.span.start;
        Some(Line { origin, passage, since, came_at, is_excused: is_excused || was_there_before })
    }

    fn carried_into(self, later: Line) -> Line {
        Line { is_excused: self.is_excused || later.is_excused, ..self }
    }
}

fn waits_for_the_viewer(look: &Look, playing: &Playing) -> bool {
    let script = look.route.script();
    if let Some(waiting) = script.steps[script.as_written(playing.step)].waiting() {
        // Nobody can make it stay for longer than its timeout.
        return waiting.timeout != Some(playing.end - playing.start);
    }
    let has_a_fixed_end = playing.firm_end.is_some_and(|end| end.at == playing.shown_until);
    !look.snapshot.waits.is_empty() && !has_a_fixed_end
}

/// Where in its file the subtitle starts, and whether the clip starts or stops in the middle of it.
fn subtitle_in(look: &Look, playing: &Playing) -> Option<(Time, bool)> {
    let show = look.route.show();
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
    let subtitles = show.subtitles(clip.subtitles?)?;
    let (now, offset) = (look.snapshot.at, playing.offset(look.snapshot.at));
    let (start, end) = subtitles.changes_around(clip.from + offset);
    let played_until = playing.pass.unwrap_or(Time::NEVER).min(offset + (playing.stops_at() - now));
    Some((start, start < clip.from || end > clip.from + played_until))
}

/// All that comes at some time or later, and goes by another, must be read between the two.
fn rush_in(lines: &[Timed]) -> Option<Rush> {
    let mut by_end = Vec::from_iter(lines);
    by_end.sort_by_key(|line| line.span.end);
    let (mut worst, mut most_lacking) = (None, 0.0);
    let mut firsts = by_end.clone();
    firsts.sort_by_key(|line| line.span.start);
    firsts.dedup_by_key(|line| line.span.start);
    for first in firsts {
        let mut characters = 0;
        for line in by_end.iter().filter(|line| line.span.start >= first.span.start) {
            characters += line.characters;
            let length = line.span.end - first.span.start;
            let lacking = characters as f64 / CHARACTERS_A_SECOND - (length + MARGIN).as_secs();
            if lacking > most_lacking {
                (worst, most_lacking) = (Some(Rush { characters, length, at: first.came_at }), lacking);
            }
        }
    }
    worst
}

fn warning(route: &Route, origin: Origin, rushes: &[Rush]) -> Diagnostic {
    let (script, Rush { characters, length, at }) = (route.script(), &rushes[0]);
    let name = names::describe(script, origin);
    let mut message = format!(
        "{name} gives only {length} to read {} {}",
        counted(*characters, "character"),
        route.when(*at)
    );
    let needed = Time::millis((*characters as f64 / CHARACTERS_A_SECOND * 10.0).ceil() as i64 * 100);
    let mend = match origin {
        Origin::Subtitles(_) => {
            if rushes.len() > 1 {
                message += &format!(", and is the first of {} that are too fast", rushes.len());
            }
            "shorten the subtitle, or let it stay longer"
        }
        Origin::Step(step) if matches!(&script.steps[step].body, Body::Slide(slide) if slide.reveal.is_some()) => {
            "use fewer words, a longer `for`, or a quicker `reveal`"
        }
        Origin::Step(step) | Origin::Caption(step)
            if script.steps[script.as_written(step)].waiting().is_some() =>
        {
            "use fewer words, or a longer `timeout`"
        }
        _ => "use fewer words, a longer `for`, or `until: next`",
    };
    Diagnostic::new(
        Code::TooFast,
        names::span_of(script, origin),
        message,
        format!("they need {needed}: {mend}"),
    )
}
