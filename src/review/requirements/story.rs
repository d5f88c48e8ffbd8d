//! Tells a verdict in the author's words. `refutation` tells those that have presses to show.

use std::path::Path;

use jiff::civil::DateTime;

use super::gestures::{TimedGestures, inputs};
use super::ruling::{Obstacle, Proof};
use super::transitions::most_covered;
use crate::base::diagnostic::{Code, Diagnostic, Span, listed, quoted};
use crate::base::keyboard;
use crate::base::settings::NamedValue;
use crate::base::terminal::shell_word;
use crate::base::time::Time;
use crate::language::scenario::{Answer, Controls, Demand, Name, Shuffle, Trigger};
use crate::model::net::StepId;
use crate::review::home::Home;
use crate::show::Show;

/// A longer list of steps is told by its beginning.
const MOST_NAMED: usize = 20;

/// One requirement, as it applies to one show.
pub struct Claim<'a> {
    pub show: &'a Show,
    pub demand: Demand<StepId>,
    pub written: &'a Demand<Name>,
    pub span: Span,
    /// The scenario as it was named, and a time at which this entry of its schedule plays.
    pub path: &'a Path,
    pub turn: Option<DateTime>,
}

impl Claim<'_> {
    pub fn proof(&self, &Proof { worst, can_be_put_off }: &Proof) -> String {
        let script = &self.show.script;
        let (is_vacuous, worst) = (worst.is_none(), worst.unwrap_or_default());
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
            Demand::LastsIfItPlays(step, _) if is_vacuous => {
                format!("no playing of {} is too short, since none comes to an end", self.name(*step))
            }
            Demand::LastsIfItPlays(step, least) => {
                format!("if {} plays, it lasts at least {worst} where {least} is required", self.name(*step))
            }
            Demand::Whenever { trigger: Trigger::Start(first), .. } if is_vacuous => {
                format!("{} never plays, so nothing need follow it", self.name(*first))
            }
            Demand::Whenever { trigger, then, within } => {
                let then = self.follower(*then);
                let rule = match trigger {
                    Trigger::Start(first) => format!("{} starts, {then} starts", self.name(*first)),
                    Trigger::Press(key) => {
                        let comes = if keyboard::is_a_signal(key) { "is signalled" } else { "is pressed" };
                        let or_ends = if script.looping.is_some() { "" } else { " or the show ends" };
                        format!("{key} {comes}, {then} plays{or_ends}")
                    }
                };
                format!("whenever {rule} within {worst}, of the {within} allowed")
            }
            Demand::Reachable { .. } => unreachable!("its proof is a run, and has no time"),
            Demand::Apart(steps) => {
                let names = Vec::from_iter(steps.iter().map(|&step| script.label(step)));
                format!("no two of {} play at once", listed(names.iter().map(String::as_str)))
            }
            Demand::Unattended(limit) => {
                format!("left alone, it is {} within {worst}, of the {limit} allowed", self.goal())
            }
        };
        self.finished(&words) + &self.transitions(worst)
    }

    pub fn reached(&self, ways: &[(StepId, TimedGestures)]) -> String {
        let presses = ways.iter().map(|(_, gestures)| gestures.len()).max().unwrap_or(0);
        let steps = Vec::from_iter(self.demand.steps().into_iter().map(|&step| self.name(step)));
        let Demand::Reachable { is_every_option, most_presses, .. } = self.demand else {
            unreachable!("only `reachable` is proved by runs")
        };
        let subject = match &steps[..] {
            [only] => only.clone(),
            all if is_every_option => format!("each of the {} options", all.len()),
            all => format!("each of {}", shortened(all, ", ")),
        };
        let allowed = most_presses.map_or(String::new(), |most| format!(", of the {most} allowed"));
        let cost =
            if presses == 0 { "no press".to_owned() } else { format!("at most {}", count_of(presses)) };
        self.finished(&format!("{subject} can be reached with {cost}{allowed}"))
    }

    /// Makes a proof's whole sentence of what holds, with the entry that it is about and all that it takes for granted.
    fn finished(&self, words: &str) -> String {
        let script = &self.show.script;
        let takes_time = self.demand.sets_a_least_time() || matches!(self.demand, Demand::Whenever { .. });
        let mut sentence = self.entry() + words;
        if takes_time && script.entry.is_some() {
            sentence += ", unless another entry takes over";
        }
        let unless =
            match (script.controls == Some(Controls::Kiosk), script.lets_a_visitor_change_a_setting()) {
                (true, false) => "",
                (true, true) => ", if nobody changes a setting",
                (false, false) => ", if nobody skips or seeks",
                (false, true) => ", if nobody skips or seeks, and if nobody changes a setting",
            };
        sentence + unless
    }

    /// Each of the `failures` takes at least so many presses, or else never plays.
    pub fn out_of_reach(&self, failures: &[(StepId, Option<usize>)]) -> Diagnostic {
        let fate = |least: Option<usize>| {
            least.map_or("never plays".to_owned(), |least| format!("takes at least {}", count_of(least)))
        };
        let told = failures.iter().map(|&(step, least)| format!("{} {}", self.name(step), fate(least)));
        let limit = match self.demand {
            Demand::Reachable { most_presses: Some(most), .. } => format!(" with {}", count_of(most)),
            _ => String::new(),
        };
        let told = shortened(&Vec::from_iter(told), "; ");
        let message = format!("{}not all can be reached{limit}: {told}", self.entry());
        let hint = match failures.iter().map(|&(_, least)| least).collect::<Option<Vec<usize>>>() {
            Some(all) => format!(
                "offer them in an earlier menu, or allow `presses: {}`",
                all.into_iter().max().unwrap_or_default()
            ),
            None => {
                "uncover its button or give that a `key`, and move it out of what is always cut before it"
                    .to_owned()
            }
        };
        let mut diagnostic = Diagnostic::new(Code::Requirement, self.span, message, hint);
        let mut noted =
            Vec::from_iter(failures.iter().map(|&(step, it)| (self.show.script.steps[step].span, it)));
        // The options of a table all stand in one place.
        noted.dedup_by_key(|(span, _)| *span);
        for (span, least) in noted.into_iter().take(3) {
            diagnostic = diagnostic.with_note(span, format!("this {}", fate(least)));
        }
        diagnostic
    }

    /// A transition changes no times, but an author who requires a length wants the step to be seen for that long.
    fn transitions(&self, worst: Time) -> String {
        let covered = match self.demand {
            Demand::Lasts(step, least) | Demand::LastsIfItPlays(step, least) if least > Time::ZERO => {
                most_covered(self.show, step).min(worst)
            }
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
            Obstacle::WayNotReplayed(step) => (
                format!(
                    "the search found a way to {}, but no presses for `--input` that take it",
                    self.name(step)
                ),
                "treat it as out of reach",
            ),
        };
        let message = format!("{}this is neither proved nor refuted: {reason}", self.entry());
        let hint = format!("{mend}, or check the part in question as a scenario of its own");
        Diagnostic::new(Code::Unproved, self.span, message, hint)
    }

    /// The other demands are met all the more by an entry that does not play.
    pub fn needs_a_turn_that_never_comes(&self) -> bool {
        matches!(self.demand, Demand::Lasts(..) | Demand::Reachable { .. })
            && self.show.script.entry.is_some()
            && self.turn.is_none()
    }

    pub fn out_of_turn(&self) -> Diagnostic {
        let message = format!("{}this is not proved: the entry never has its turn", self.entry());
        let hint = "give the entry a time at which it is the first that fits";
        Diagnostic::new(Code::Unproved, self.span, message, hint)
    }

    /// A line that tells how to see a step that is reachable.
    pub fn way(&self, (step, gestures): &(StepId, TimedGestures)) -> String {
        format!("{}{}: {}", self.entry(), self.name(*step), self.command("play", inputs(gestures)))
    }

    pub(super) fn command(&self, verb: &str, inputs: Vec<String>) -> String {
        let mut command = format!("mpn {verb} {}", shell_word(self.path));
        if let Some(turn) = self.turn {
            command += &format!(" --now {turn}");
        } else if let Some(today) = self.show.script.tables.today {
            command += &format!(" --now {today}");
        }
        for NamedValue { name, value } in self.show.script.settings.unusual(self.show.script.combination) {
            command += &format!(" --set {name}={}", shell_word(Path::new(&*value)));
        }
        if self.show.shuffle() != Shuffle::default() {
            command += &format!(" --seed {}", self.show.shuffle().seed);
        }
        for input in inputs {
            let is_plain =
                input.chars().all(|character| character.is_alphanumeric() || "=.:@,".contains(character));
            command += &format!(" --input {}", if is_plain { input } else { shell_word(Path::new(&input)) });
        }
        command
    }

    pub(super) fn goal(&self) -> &'static str {
        match self.show.script.looping {
            None => "over",
            Some(_) if Home::of(self.show).comes_later => "home or at the end of its lap",
            Some(_) => "home",
        }
    }

    pub(super) fn name(&self, step: StepId) -> String {
        let script = &self.show.script;
        let option = script.option_of(step).map(|(question, branch)| &script.answers(question)[branch]);
        match (script.full_id(step), option) {
            (Some(id), _) => quoted(&id),
            (None, Some(Answer { button, .. })) => match button.label.as_ref().or(button.key.as_ref()) {
                Some(name) => format!("the option {}", quoted(name)),
                None => format!("the option on line {}", script.line(button.span)),
            },
            (None, None) => script.describe(script.as_written(step)),
        }
    }

    /// The step that must follow a trigger. If it is only in other entries, it goes by the name that was written.
    pub(super) fn follower(&self, step: Option<StepId>) -> String {
        let written = || self.written.steps().last().map_or(String::new(), |name| quoted(&name.text));
        step.map_or_else(written, |step| self.name(step))
    }

    pub(super) fn entry(&self) -> String {
        self.show.script.entry_name().map_or(String::new(), |name| format!("in {name}, "))
    }
}

fn count_of(presses: usize) -> String {
    if presses == 1 { "1 press".to_owned() } else { format!("{presses} presses") }
}

fn shortened(items: &[String], separator: &str) -> String {
    let told = items[..items.len().min(MOST_NAMED)].join(separator);
    match items.len().saturating_sub(MOST_NAMED) {
        0 => told,
        rest => format!("{told}{separator}and {rest} more"),
    }
}
