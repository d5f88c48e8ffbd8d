//! What surprises many authors. These are no warnings, since each may be meant or depends on the day.

use jiff::Timestamp;

use crate::base::calendar::Schedule;
use crate::base::console;
use crate::base::stage::Align;
use crate::base::terminal::printable;
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::show::Lineup;

pub fn print(lineup: &Lineup) {
    let mut notes = lineup.schedule().map_or(Vec::new(), |schedule| of_a_schedule(schedule, lineup));
    let scripts = || lineup.shows().iter().map(|show| &show.script);
    notes.extend(scripts().find_map(of_a_quiz_in_a_menu));
    notes.extend(scripts().find_map(of_a_label_with_no_size));
    for note in notes {
        console::ERR.print(&format!("note: {}\n", printable(&note)));
    }
}

fn of_a_schedule(schedule: &Schedule, lineup: &Lineup) -> Vec<String> {
    let name = |entry: usize| name_of(&lineup.shows()[entry].script);
    let today = schedule.zone().to_datetime(Timestamp::now()).date();
    let mut notes = Vec::new();
    for (entry, turn) in schedule.turns().into_iter().enumerate() {
        let (hours, own) = (&schedule.entries[entry], name(entry));
        if let Some(last) = hours.ended_by(today) {
            notes.push(format!("{own} will not play again: its last date, {last}, is past"));
        } else if let Some((date, usual)) = turn.and_then(|_| schedule.special_day_lost(entry)) {
            let usual = name(usual);
            notes.push(format!(
                "on {date} {own} gives way to {usual}, which is above it; to have it win, move it up"
            ));
        } else if let Some((first, last)) = schedule.weeks_on_end(entry) {
            notes.push(format!(
                "{own} takes every day from {first} to {last}; for two separate days, write an entry for each"
            ));
        }
    }
    notes
}

/// A number alone would have the author count entries.
fn name_of(entry: &Script) -> String {
    let name = entry.entry_name().unwrap_or_default();
    match entry.looping.filter(|_| entry.entry_id().is_none()) {
        Some(play) => format!("{name} (line {})", play.line),
        None => name,
    }
}

fn of_a_quiz_in_a_menu(script: &Script) -> Option<String> {
    let scores = |step: StepId| script.answers(step).iter().any(|answer| answer.score != 0.0);
    let mut options = (0..script.steps.len()).flat_map(|step| script.answers(step));
    let quiz = options.find(|option| option.again && script.steps[option.play].extent.clone().any(scores))?;
    Some(format!(
        "each time that the option at line {} is taken, its questions add to the score; without `again`, a loop starts it at 0",
        quiz.button.span.line
    ))
}

/// At the left or the top edge, `at` alone is the usual way to take a band or a side of the stage.
fn of_a_label_with_no_size(script: &Script) -> Option<String> {
    let stage = script.stage.rect();
    let label = script.steps.iter().position(|step| {
        let area = step.look.area;
        let takes_the_rest = step.look.takes_the_rest_of(stage);
        let starts_far_from_its_middle = area.width > stage.width / 2.0 && area.height > stage.height / 4.0;
        let is_centred = matches!(&step.body, Body::Text(_, style) if style.align == Align::Middle);
        is_centred && area.x > 0.0 && area.y > 0.0 && takes_the_rest && starts_far_from_its_middle
    })?;
    Some(format!(
        "{} is centred in all of the stage below and to the right of its `at`; to have it near that point, add `size: [20%, 10%]`",
        script.describe(label)
    ))
}
