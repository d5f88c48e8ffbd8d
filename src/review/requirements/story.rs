//! Tells a verdict in the author's words.

use std::ops::Range;
use std::path::Path;

use jiff::civil::DateTime;

use super::counterexample::Counterexample;
use super::culprit::Culprit;
use super::transitions::most_covered;
use super::verdict::{Obstacle, Proof};
use super::witness::Breach;
use crate::base::diagnostic::{Code, Diagnostic, Span, listed, quoted};
use crate::base::terminal::shell_word;
use crate::base::time::Time;
use crate::language::scenario::{Controls, Demand, Shuffle};
use crate::model::net::StepId;
use crate::render::picture::buttons::Gesture;
use crate::review::home::Home;
use crate::show::Show;

/// More presses than this are told by their two ends.
const MOST_TOLD: usize = 6;

/// One requirement, as it applies to one show.
pub struct Claim<'a> {
    pub show: &'a Show,
    pub demand: Demand<StepId>,
    pub span: Span,
    /// The scenario as it was named, and a time at which this entry of its schedule plays.
    pub path: &'a Path,
    pub turn: Option<DateTime>,
}

impl Claim<'_> {
    pub fn proof(&self, &Proof { worst, can_be_put_off }: &Proof) -> String {
        let script = &self.show.script;
        let words = match &self.demand {
            Demand::EndsWithin(limit) => format!("ends within {worst}, of the {limit} allowed"),
            Demand::Lasts(step, Time::ZERO) if can_be_put_off => {
                format!("the viewer can put {} off, but the show cannot end without it", self.name(*step))
            }
            Demand::Lasts(step, least) if can_be_put_off => format!(
                "{} plays for at least {worst} where {least} is required, and the show cannot end without it",
                self.name(*step)
            ),
            Demand::Lasts(step, Time::ZERO) => format!("{} always plays", self.name(*step)),
            Demand::Lasts(step, least) => {
                format!("{} always plays, for at least {worst} where {least} is required", self.name(*step))
            }
            Demand::Apart(steps) => {
                let names = Vec::from_iter(steps.iter().map(|&step| script.label(step)));
                format!("no two of {} play at once", listed(names.iter().map(String::as_str)))
            }
            Demand::Unattended(limit) => {
                format!("left alone, it is {} within {worst}, of the {limit} allowed", self.goal())
            }
        };
        let can_be_cut = script.entry.is_some() && matches!(self.demand, Demand::Lasts(..));
        let cut = if can_be_cut { ", unless another entry takes over" } else { "" };
        let proviso =
            if script.controls == Some(Controls::Kiosk) { "" } else { ", if nobody skips or seeks" };
        format!("{}{words}{cut}{proviso}{}", self.entry(), self.transitions(worst))
    }

    /// A transition changes no times, but an author who requires a length wants the step to be seen for that long.
    fn transitions(&self, worst: Time) -> String {
        let covered = match self.demand {
            Demand::Lasts(step, least) if least > Time::ZERO => most_covered(self.show, step).min(worst),
            _ => Time::ZERO,
        };
        if covered == Time::ZERO {
            return String::new();
        }
        format!("; a transition covers up to {covered} of that time")
    }

    pub fn unproved(&self, obstacle: &Obstacle) -> Diagnostic {
        let (reason, mend) = match *obstacle {
            Obstacle::TooManyPresses => {
                ("there are too many ways to press".to_owned(), "let fewer waits be open at once")
            }
            Obstacle::TooManyPasses(step) => {
                (format!("{} has too many passes to follow each", self.name(step)), "lower its `repeat`")
            }
            Obstacle::TooManyChanges => (
                "steps start and end too often to follow each".to_owned(),
                "shorten the show, let its repeating steps last longer",
            ),
            Obstacle::NotReplayed => (
                "the search found a way to break it, but no presses for `--input` that show it".to_owned(),
                "treat it as broken",
            ),
        };
        let message = format!("{}this is neither proved nor refuted: {reason}", self.entry());
        let hint = format!("{mend}, or check the part in question as a scenario of its own");
        Diagnostic::new(Code::Unproved, self.span, message, hint)
    }

    /// The other demands are met all the more by an entry that does not play.
    pub fn needs_a_turn_that_never_comes(&self) -> bool {
        matches!(self.demand, Demand::Lasts(..)) && self.show.script.entry.is_some() && self.turn.is_none()
    }

    pub fn out_of_turn(&self) -> Diagnostic {
        let message = format!("{}this is not proved: the entry never has its turn", self.entry());
        let hint = "give the entry a time at which it is the first that fits";
        Diagnostic::new(Code::Unproved, self.span, message, hint)
    }

    pub fn refuted(&self, counterexample: &Counterexample) -> Diagnostic {
        let (claim, outcome, mend, notes) = self.parts(counterexample);
        let message = format!("{}{claim}: {}{outcome}", self.entry(), cause(counterexample));
        let hint = format!("{mend}. To see it{}: {}", asides(counterexample), self.command(counterexample));
        let mut diagnostic = Diagnostic::new(Code::Requirement, self.span, message, hint);
        diagnostic.counterexample = Some(counterexample.inputs());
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
        let (step, limit) = match self.demand {
            Demand::Lasts(step, least) => (step, least),
            Demand::EndsWithin(limit) | Demand::Unattended(limit) => (StepId::SCENARIO, limit),
            Demand::Apart(_) => (StepId::SCENARIO, Time::ZERO),
        };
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
        }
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

    fn command(&self, counterexample: &Counterexample) -> String {
        let verb = if counterexample.is_only_planned { "timeline" } else { "play" };
        let mut command = format!("mpn {verb} {}", shell_word(self.path));
        if let Some(turn) = self.turn {
            command += &format!(" --now {turn}");
        }
        if self.show.shuffle() != Shuffle::default() {
            command += &format!(" --seed {}", self.show.shuffle().seed);
        }
        for input in counterexample.inputs() {
            let is_plain =
                input.chars().all(|character| character.is_alphanumeric() || "=.:@,".contains(character));
            command += &format!(" --input {}", if is_plain { input } else { shell_word(Path::new(&input)) });
        }
        command
    }

    fn goal(&self) -> &'static str {
        match self.show.script.looping {
            None => "over",
            Some(_) if Home::of(self.show).comes_later => "home or at the end of its lap",
            Some(_) => "home",
        }
    }

    fn name(&self, step: StepId) -> String {
        let script = &self.show.script;
        script.full_id(step).map_or_else(|| script.describe(script.as_written(step)), |id| quoted(&id))
    }

    fn entry(&self) -> String {
        self.show.script.entry_name().map_or(String::new(), |name| format!("in {name}, "))
    }
}

/// Explains the inputs of the command that answer nothing.
fn asides(counterexample: &Counterexample) -> String {
    let stray = counterexample.stray.as_ref().map(|key| format!("{key} only keeps it from going idle"));
    let too_late =
        counterexample.too_late.as_ref().map(|_| "the last input comes after the fault".to_owned());
    let asides = Vec::from_iter(stray.into_iter().chain(too_late));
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
