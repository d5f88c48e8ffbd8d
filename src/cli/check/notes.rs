//! What surprises many authors. These are no warnings, since each may be meant or depends on the day.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::base::calendar::{Hours, Now, Schedule};
use crate::base::stage::Align;
use crate::base::terminal::printable;
use crate::language::markdown::{Block, BlockKind, Dialect, Markdown};
use crate::language::scenario::{Body, Script, places_abbreviated};
use crate::model::net::StepId;
use crate::paint::slide::runs_leftward;
use crate::review::lint::first_lost_fade;
use crate::show::Lineup;
use crate::system::console;

pub fn print(lineup: &Lineup, now: Now) {
    let mut notes = lineup.schedule().map_or(Vec::new(), |schedule| of_a_schedule(schedule, lineup, now));
    notes.extend(of_a_hidden_alarm(lineup));
    let scripts = || lineup.shows().iter().map(|show| &*show.script);
    notes.extend(scripts().next().map(of_emptied_rows).unwrap_or_default());
    notes.extend(scripts().find_map(of_a_quiz_in_a_menu));
    notes.extend(scripts().find_map(of_a_label_with_no_size));
    notes.extend(scripts().find_map(of_a_fade_that_a_press_cuts));
    notes.extend(scripts().find_map(of_a_home_with_no_loop));
    notes.extend(scripts().find_map(of_a_deck_in_a_slide));
    notes.extend(scripts().find_map(of_a_diagram));
    notes.extend(scripts().find_map(of_leftward_buttons));
    notes.extend(super::media_notes::of(lineup));
    for note in notes {
        console::ERR.print(&format!("note: {}\n", printable(&note)));
    }
}

fn of_a_schedule(schedule: &Schedule, lineup: &Lineup, now: Now) -> Vec<String> {
    let name = |entry: usize| name_of(&lineup.shows()[entry].script);
    let today = now.date(schedule.named_zone.as_ref());
    let mut notes = Vec::from_iter(schedule.named_zone.as_ref().and_then(of_a_fixed_offset));
    for (entry, turn) in schedule.turns().into_iter().enumerate() {
        let (hours, own) = (&schedule.entries[entry], name(entry));
        if let Some(last) = hours.ended_by(today) {
            notes.push(format!("{own} will not play again: its last date, {last}, is past"));
        } else if let Some((date, usual)) = turn.and_then(|_| schedule.special_day_lost(entry)) {
            let (usual, advice) = (name(usual), "to have it win, move it up");
            notes.push(format!("on {date} {own} gives way to {usual}, which is above it; {advice}"));
        } else if let Some((first, last)) = schedule.weeks_on_end(entry) {
            let advice = "for two separate days, write an entry for each";
            notes.push(format!("{own} takes every day from {first} to {last}; {advice}"));
        }
    }
    notes
}

/// An entry that waits for a setting is mostly meant to take over at any hour.
fn of_a_hidden_alarm(lineup: &Lineup) -> Option<String> {
    let each = Vec::from_iter(lineup.with_each_combination());
    let schedules = Vec::from_iter(each.iter().filter_map(Lineup::schedule));
    let waits_for_a_setting = |entry: usize| schedules.iter().any(|one| one.entries[entry] == Hours::NEVER);
    let hidden_in = |schedule: &&Schedule| {
        (0..schedule.entries.len()).filter(|&entry| waits_for_a_setting(entry)).find_map(|entry| {
            let mut usual = (0..entry).filter(|&above| !waits_for_a_setting(above));
            Some((entry, usual.find(|&above| schedule.entries[above].overlaps(&schedule.entries[entry]))?))
        })
    };
    let (own, usual) = schedules.iter().find_map(hidden_in)?;
    let [own, usual] = [own, usual].map(|entry| name_of(&lineup.shows()[entry].script));
    Some(format!("{own} does not play during {usual}, whatever its `when`; for an alarm, move it to the top"))
}

/// Whoever writes `EST` mostly means the clock in New York. A place that has no daylight saving needs no note.
fn of_a_fixed_offset(zone: &TimeZone) -> Option<String> {
    let (name, now) = (zone.iana_name()?, Timestamp::now());
    let is_an_offset = name.starts_with("Etc/GMT") || !name.contains(char::is_lowercase);
    if !is_an_offset || name == "UTC" || zone.following(now).next().is_some() {
        return None;
    }
    let places = places_abbreviated(name);
    let example = if places.is_empty() { "`Europe/Paris`" } else { &places };
    Some(format!(
        "the time zone `{name}` has no daylight saving, and is UTC{} all year; to follow the local clock, name a place, such as {example}",
        zone.to_offset(now)
    ))
}

/// A number alone would have the author count entries.
fn name_of(entry: &Script) -> String {
    let name = entry.entry_name().unwrap_or_default();
    match entry.looping.filter(|_| entry.entry_id().is_none()) {
        Some(play) => format!("{name} (line {})", entry.line(play)),
        None => name,
    }
}

fn of_emptied_rows(script: &Script) -> Vec<String> {
    let day = script.tables.today.map_or(String::new(), |today| format!("; today is {today}"));
    let note = |(&span, table)| {
        format!("no rows of {table} are left for the `rows` at line {}{day}", script.line(span))
    };
    script.tables.emptied.iter().map(note).collect()
}

fn of_a_quiz_in_a_menu(script: &Script) -> Option<String> {
    let scores = |step: StepId| script.answers(step).iter().any(|answer| answer.score != 0.0);
    let mut options = script.steps.keys().flat_map(|step| script.answers(step));
    let quiz = options.find(|option| option.again && script.steps[option.play].extent.iter().any(scores))?;
    Some(format!(
        "each time that the option at line {} is taken, its questions add to the score; without `again`, a loop starts it at 0",
        script.line(quiz.button.span)
    ))
}

/// At the left or the top edge, `at` alone is the usual way to take a band or a side of the stage.
fn of_a_label_with_no_size(script: &Script) -> Option<String> {
    let stage = script.stage.rect();
    let label = script.steps.position(|step| {
        let area = step.look.area;
        let takes_the_rest = step.look.takes_the_rest_of(stage);
        let starts_far_from_its_middle = area.width > stage.width / 2.0 && area.height > stage.height / 4.0;
        let is_centred = matches!(&step.body, Body::Text(_, style) | Body::Clock(_, style) if style.align == Align::Middle);
        is_centred && area.x > 0.0 && area.y > 0.0 && takes_the_rest && starts_far_from_its_middle
    })?;
    Some(format!(
        "{} is centred in all of the stage below and to the right of its `at`; to have it near that point, add `size: [20%, 10%]`",
        script.describe(label)
    ))
}

fn of_a_fade_that_a_press_cuts(script: &Script) -> Option<String> {
    let step = first_lost_fade(script)?;
    Some(format!(
        "{} does not fade out when a press ends it; to give it the time, put it in a `together` beside the step that waits, with `sync: first` and `grace: {}`",
        script.describe(step),
        script.steps[step].fade_out
    ))
}

/// The line of the first slide that is written in the scenario and passes the test.
fn line_of_a_slide(script: &Script, test: impl Fn(&Markdown) -> bool) -> Option<u32> {
    let is_one = |body: &Body| matches!(body, Body::Slide(slide) if slide.markdown.dialect != Dialect::Deck && test(&slide.markdown));
    script.steps.iter().find(|step| is_one(&step.body)).map(|step| script.line(step.span))
}

fn of_a_deck_in_a_slide(script: &Script) -> Option<String> {
    let line = line_of_a_slide(script, |markdown| markdown.has_front_matter)?;
    Some(format!(
        "the slide at line {line} begins with front matter, which it shows as a heading; to play a whole Markdown file, write `deck: FILE.md`"
    ))
}

fn of_a_diagram(script: &Script) -> Option<String> {
    let is_one = |block: &Block| matches!(&block.kind, BlockKind::Code(fence) if fence.is_a_diagram());
    let line = line_of_a_slide(script, |markdown| markdown.all_blocks().into_iter().any(is_one))?;
    Some(format!(
        "the slide at line {line} shows a `mermaid` diagram as its source; to have it drawn, export it as an SVG file, and show that as a picture"
    ))
}

fn of_leftward_buttons(script: &Script) -> Option<String> {
    let is_leftward = |&question: &StepId| {
        let in_the_grid = script.answers(question).iter().filter(|answer| answer.button.at.is_none());
        let directions =
            Vec::from_iter(in_the_grid.filter_map(|answer| runs_leftward(answer.button.words.as_ref()?)));
        directions.len() > 1 && !directions.contains(&false)
    };
    let question = script.steps.keys().find(is_leftward).filter(|_| script.language.is_none())?;
    Some(format!(
        "the options of the question at line {} stand from left to right; to have the first on the right, add a `language`, such as `ar` or `he`",
        script.line(script.steps[question].span)
    ))
}

fn of_a_home_with_no_loop(script: &Script) -> Option<String> {
    let home = script.steps.iter().find(|step| step.waiting().is_some_and(|waiting| waiting.is_home))?;
    let line = script.line(home.span);
    let note = format!("the step at line {line} is `home` only in a show that has `loop: true`");
    script.looping.is_none().then_some(note)
}
