//! Tells how a requirement can be broken, what to change, and how to see it.

use std::ops::Range;

use super::counterexample::Counterexample;
use super::culprit::Culprit;
use super::story::Claim;
use super::witness::{Breach, Unanswered};
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::scenario::{Demand, Trigger};
use crate::model::net::StepId;
use crate::render::picture::buttons::Gesture;

/// More presses than this are told by their two ends.
const MOST_TOLD: usize = 6;

impl Claim<'_> {
    pub fn refuted(&self, counterexample: &Counterexample) -> Diagnostic {
        let (claim, outcome, mend, notes) = self.parts(counterexample);
        let message = format!("{}{claim}: {}{outcome}", self.entry(), cause(counterexample));
        let verb = if counterexample.is_only_planned { "timeline" } else { "play" };
        let command = self.command(verb, counterexample.inputs());
        let hint = format!("{mend}. To see it{}: {command}", asides(counterexample));
        let mut diagnostic = Diagnostic::new(Code::Requirement, self.span, message, hint);
        diagnostic.counterexample = Some(counterexample.inputs());
        diagnostic.onset = counterexample.onset(self.demand.limit());
        notes
            .into_iter()
            .fold(diagnostic, |all, (step, note)| all.with_note(self.show.script.steps[step].span, note))
    }

    /// What can happen, how the story ends, what to change, and the steps that take part.
    fn parts(&self, counterexample: &Counterexample) -> (String, String, String, Vec<(StepId, String)>) {
        let then = if counterexample.presses.is_empty() { "" } else { " then" };
        let stuck = counterexample.stuck_at;
        let still = stuck.map_or("still going".to_owned(), |step| format!("still at {}", self.name(step)));
        let held_up =
            |time: Time| Vec::from_iter(stuck.map(|step| (step, format!("at {time} the show is here"))));
        let step = self.demand.steps().first().map_or(StepId::SCENARIO, |&&step| step);
        let limit = self.demand.limit();
        match counterexample.fault.clone() {
            Breach::EndsLate(Time::NEVER) => (
                format!("the show can last longer than {limit}"),
                format!("it is{then} {still} after {limit}, and never ends by itself"),
                "give each wait a `timeout`, or put them all in a group with `for`".to_owned(),
                held_up(limit),
            ),
            Breach::EndsLate(end) => (
                format!("the show can last longer than {limit}"),
                format!("it{then} ends at {end}"),
                "shorten steps or timeouts; where the viewer can go round by `again`, put that in a `together` with a `wait` and `sync: first`".to_owned(),
                held_up(limit),
            ),
            Breach::NeverPlays(end) => (
                format!("{} can be missed", self.name(step)),
                format!("the show{then} ends at {end} without it"),
                "move it out of the options, and out of what can be cut before it".to_owned(),
                vec![(step, "this does not play".to_owned())],
            ),
            Breach::TooShort(Range { start, end }) => (
                format!("{} can last less than {limit}", self.name(step)),
                format!("it{then} plays for only {}, from {start} to {end}", end - start),
                "lengthen it, give the wait that ends it `at_least`, or move it out of the `exit`, `idle` or group that cuts it".to_owned(),
                vec![(step, format!("this ends at {end}"))],
            ),
            Breach::Overlap([(first, earlier), (second, later)]) => {
                let until = earlier.end.finite().map_or(String::new(), |end| format!(" until {end}"));
                let (one, other) = (self.name(first), self.name(second));
                (
                    format!("{one} and {other} can play at once"),
                    format!("{other}{then} starts at {}, while {one} plays{until}", later.start),
                    "play them in turn, without `async`, or put the earlier in a group that ends first".to_owned(),
                    vec![
                        (first, format!("this starts at {}", earlier.start)),
                        (second, format!("and this at {}", later.start)),
                    ],
                )
            }
            Breach::Left(Range { start, end }) => {
                let how_long = end.finite().map_or("for ever".to_owned(), |end| format!("until {end}"));
                (
                    format!("left alone, the show can take longer than {limit} to be {}", self.goal()),
                    format!("from {start} it{then} goes on {how_long}, and at {} is {still}", start + limit),
                    self.way_home(counterexample, start..end, limit),
                    held_up(start + limit),
                )
            }
            Breach::Unanswered(unanswered) => {
                let (claim, outcome, mend) = self.late(&unanswered);
                (claim, outcome, mend, held_up(unanswered.at + limit))
            }
        }
    }

    /// The first three parts, for a step that does not follow its trigger in time.
    fn late(&self, unanswered: &Unanswered) -> (String, String, String) {
        let Demand::Whenever { ref trigger, then: step, within } = self.demand else {
            unreachable!("only `whenever` has a trigger")
        };
        let &Unanswered { at, answer, end, next_lap, is_ignored, is_under_way } = unanswered;
        let name = self.follower(step);
        let (cause, beginning) = match trigger {
            Trigger::Start(first) => {
                let meanwhile =
                    if is_under_way { format!(", while {name} is playing already") } else { String::new() };
                (self.name(*first), format!("{} starts at {at}{meanwhile}", self.name(*first)))
            }
            Trigger::Press(key) => {
                let taker = if is_ignored { "nothing" } else { "the show" };
                let kind = if keyboard::is_a_signal(key) { "the signal" } else { "a press of" };
                (format!("{kind} {key}"), format!("{taker} takes {key} at {at}"))
            }
        };
        let turn = next_lap.map_or(String::new(), |start| format!(", the next lap starts at {start}"));
        let whole = if self.show.script.looping.is_some() { "lap" } else { "show" };
        let ending = match answer {
            Some(answer) => format!("{name} starts only at {answer}, {} later", answer - at),
            None if end <= at + within => format!("the {whole} ends at {end} without {name}"),
            None => format!("{name} has not started by {}", at + within),
        };
        let mend = match trigger {
            _ if step.is_none() => format!("{name} is only in other entries, so put it in this one too"),
            _ if is_under_way => format!("only a start of {name} counts, so start it with or after {cause}"),
            Trigger::Press(key) if is_ignored => {
                format!("let an `exit` or an option take {key} there too, with no `at_least` in its way")
            }
            _ if answer.is_none() && end <= at + within => {
                format!("put {name} after {cause}, outside the options and what can be cut")
            }
            _ => format!(
                "shorten what comes before {name}, give each wait there a `timeout`, and leave no way round it"
            ),
        };
        (
            format!("{name} can fail to follow {cause} within {within}"),
            format!("{beginning}{turn}, and {ending}"),
            mend,
        )
    }

    /// What to change in a show that, left `alone`, takes longer than `limit` to be home.
    fn way_home(&self, counterexample: &Counterexample, alone: Range<Time>, limit: Time) -> String {
        let waits = |&step: &StepId| {
            self.show.script.steps[step].waiting().is_some_and(|waiting| waiting.timeout.is_none())
        };
        let mend = match (counterexample.longest, counterexample.stuck_at.filter(waits)) {
            (Some((length, culprit)), _) => {
                let what = match culprit {
                    Culprit::Length(step) => self.name(step),
                    Culprit::Timeout(step) => format!("the `timeout` of {}", self.name(step)),
                    Culprit::Idle(step) => format!("the `idle` of {}", self.name(step)),
                };
                let whole = alone.end - alone.start;
                let excess = whole - limit;
                format!(
                    "shorten {what}, which takes {length} of those {whole}. This case needs {excess} less, or a limit of {whole}"
                )
            }
            (None, Some(step)) if alone.end == Time::NEVER => {
                format!(
                    "give {} a `timeout`, or put it under `idle`{}",
                    self.name(step),
                    self.or_call_it_home()
                )
            }
            (None, _) => {
                "add `idle` or a `timeout`, or shorten them and the steps that play first".to_owned()
            }
        };
        let home = match self.show.script.looping {
            Some(_) => {
                "Home is where a lap starts, unless `home: true` names the waits at which the show may rest"
            }
            None => "Only a show with `loop: true` has a home to rest at",
        };
        format!("{mend}. {home}")
    }

    fn or_call_it_home(&self) -> &'static str {
        if self.show.script.looping.is_some() { ", or mark it `home: true`" } else { "" }
    }
}

/// Explains the inputs of the command that answer nothing.
fn asides(counterexample: &Counterexample) -> String {
    let stray = counterexample.stray.as_ref().map(|key| format!("{key} only keeps it from going idle"));
    let too_late =
        counterexample.too_late.as_ref().map(|_| "the last input comes after the fault".to_owned());
    let next_lap = match counterexample.fault {
        Breach::Unanswered(Unanswered { next_lap: Some(start), .. }) => {
            Some(format!("up to {start}, since `--input` then starts again with the lap"))
        }
        _ => None,
    };
    let asides = Vec::from_iter(stray.into_iter().chain(too_late).chain(next_lap));
    if asides.is_empty() { String::new() } else { format!(" ({})", asides.join("; ")) }
}

fn cause(counterexample: &Counterexample) -> String {
    let tell = |(at, gesture): &(Time, Gesture)| match gesture {
        Gesture::Key(_) | Gesture::Set(_) => format!("{gesture} at {at}"),
        Gesture::Label(label) => format!("{} at {at}", quoted(label)),
        Gesture::Touch(_) => format!("the stage {gesture} at {at}"),
    };
    let mut told = Vec::from_iter(counterexample.presses.iter().map(tell));
    if told.len() > MOST_TOLD {
        let middle = MOST_TOLD / 2..told.len() - MOST_TOLD / 2 + 1;
        told.splice(middle.clone(), [format!("{} more", middle.len())]);
    }
    match &told[..] {
        [] if counterexample.is_only_planned => "on the plan, ".to_owned(),
        [] => "with no press, ".to_owned(),
        [only] => format!("press {only}; "),
        [first @ .., last] => format!("press {} and {last}; ", first.join(", ")),
    }
}
