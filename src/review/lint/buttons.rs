//! Options and exits that no press can reach.
//!
//! Each is judged among the buttons that are sure to be there with it: those of its own step, and of the steps round it.
//! Other buttons only cover more, but they also move the ones that have no `at`. Where there may be others, a button
//! with no `at` is therefore taken to cover nothing, and to be free itself.

use std::collections::HashSet;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::scenario::{Body, Button, Script, Step};
use crate::model::engine::Target;
use crate::model::net::{Limit, PerStep, StepId};
use crate::render::picture::buttons::Buttons;

/// Each option is compared with each, so a question with more of them is not judged.
const MOST_OPTIONS: usize = 500;

struct Reach<'a> {
    script: &'a Script,
    /// For each step, how many steps before it have a drawn button. One more entry has them all.
    drawn_before: PerStep<usize>,
    /// For each step, whether a button that is neither round it nor in it may be drawn while it plays.
    has_company: PerStep<bool>,
}

pub fn out_of_reach(script: &Script) -> impl Iterator<Item = Diagnostic> {
    let reach = Reach::of(script);
    script.steps.keys().filter(|&step| !script.awaits_a_film(step)).flat_map(move |step| {
        let mut warnings = reach.lost_options(step);
        warnings.extend(script.exits_of(step).filter_map(|exit| reach.lost_exit(exit)));
        warnings
    })
}

impl<'a> Reach<'a> {
    fn of(script: &'a Script) -> Reach<'a> {
        let mut reach = Reach { script, drawn_before: vec![0].into(), has_company: script.per_step(false) };
        for (id, step) in script.steps.iter_enumerated() {
            let options = script.answers(id).iter().map(|answer| &answer.button);
            let is_drawn = options.chain(step.exits.iter().map(|exit| &exit.button)).any(Button::is_drawn);
            reach.drawn_before.push(reach.drawn_before[id] + usize::from(is_drawn));
        }
        let mut has_async_buttons = script.per_step(false);
        for (id, step) in script.steps.iter_enumerated() {
            let Some(group) = step.parent else { continue };
            let has_rivals = reach.drawn_inside(group) > reach.drawn_in(id);
            let plays_beside_them = match &script.steps[group].body {
                Body::Sequence { .. } => step.asynchronous || has_async_buttons[group],
                Body::Together { .. } | Body::Net(_) => true,
                _ => false,
            };
            let is_shown =
                matches!(&script.steps[group].body, Body::Choose(question) if question.show == Some(id));
            reach.has_company[id] = reach.has_company[group] || is_shown || (has_rivals && plays_beside_them);
            has_async_buttons[group] |= step.asynchronous && reach.drawn_in(id) > 0;
        }
        reach
    }

    /// How many steps with a drawn button lie in `step`, itself included.
    fn drawn_in(&self, step: StepId) -> usize {
        self.drawn_before[self.script.steps[step].extent.end] - self.drawn_before[step]
    }

    fn drawn_inside(&self, step: StepId) -> usize {
        self.drawn_before[self.script.steps[step].extent.end] - self.drawn_before[step.next()]
    }

    /// The buttons that are there for all the time that `step` plays, or with `is_asking`, that its question is open.
    fn sure_buttons(&self, step: StepId, is_asking: bool) -> SureButtons<'a> {
        let (questions, inner) = match &self.script.steps[step].body {
            Body::Choose(question) if is_asking => {
                (vec![step], question.show.map_or(0, |show| self.drawn_in(show)))
            }
            _ => (Vec::new(), self.drawn_inside(step)),
        };
        let mut buttons = Buttons::of_steps(self.script, &questions, &self.script.exits_round(step));
        let may_move = self.has_company[step] || inner > 0;
        let movable = buttons.drawn.extract_if(.., |placed| may_move && placed.button.at.is_none());
        SureButtons { movable: movable.map(|placed| placed.target).collect(), fixed: buttons }
    }

    fn lost_options(&self, step: StepId) -> Vec<Diagnostic> {
        let Body::Choose(question) = &self.script.steps[step].body else { return Vec::new() };
        let answers = &question.answers;
        if answers.len() > MOST_OPTIONS {
            return Vec::new();
        }
        let is_cut_too_soon = self.is_cut_before(step, question.waiting.at_least);
        let buttons = self.sure_buttons(step, true);
        let is_taken_by_the_timeout =
            |branch| question.waiting.timeout.is_some() && question.on_timeout == branch && !is_cut_too_soon;
        let exits = answers.iter().flat_map(|answer| &self.script.steps[answer.play].exits);
        let jumped_to = HashSet::<_>::from_iter(exits.filter_map(|exit| exit.to));
        let lost = |branch: usize| {
            let (button, target) = (&answers[branch].button, Target::Option { question: step, branch });
            let (reason, hint) = if is_cut_too_soon {
                ("its question is cut before `at_least` is over", "shorten `at_least`, or lengthen `for`")
            } else if button.key.is_none() && !jumped_to.contains(&branch) && !buttons.can_touch(target) {
                let hint = "move it with `at` or `area`, or give it a `key`";
                ("it is off the stage or under other buttons, and has no key", hint)
            } else {
                return None;
            };
            let message = format!("this option never plays: {reason}");
            Some(Diagnostic::new(Code::NeverPlays, button.span, message, hint))
        };
        (0..answers.len()).filter(|&branch| !is_taken_by_the_timeout(branch)).filter_map(lost).collect()
    }

    /// Whether a `for` on the step or round it ends it before it has played for `length`.
    fn is_cut_before(&self, step: StepId, length: Time) -> bool {
        let mut outward = std::iter::once(step).chain(self.script.ancestors(step));
        outward
            .any(|outer| matches!(self.script.steps[outer].limit, Some(Limit::For(limit)) if limit < length))
    }

    fn lost_exit(&self, exit: Target) -> Option<Diagnostic> {
        let (step, button) = (exit.wait().step, self.script.button(exit)?);
        let is_untouchable = |inner, is_asking| !self.sure_buttons(inner, is_asking).can_touch(exit);
        if button.can_be_touched() && !self.throughout(step, &is_untouchable) {
            return None;
        }
        let is_taken_inside = |key: &str| {
            self.throughout(step, &|inner, is_asking| {
                (inner != step && self.script.steps[inner].exits.iter().any(|exit| fits(key, &exit.button)))
                    || wait_takes(&self.script.steps[inner], is_asking, key)
            })
        };
        let (reason, hint) = match button.key.as_deref() {
            None => (
                "it is always off the stage, under other buttons, or hidden by an exit inside that looks the same",
                "move it with `at` or `area`, give it another `label`, or give it a `key`",
            ),
            Some(key) if keys_for(key).into_iter().all(is_taken_inside) => {
                ("a wait or an exit inside always takes its key first", "give it another `key`, or remove it")
            }
            Some(_) => return None,
        };
        let message = format!("no press can reach the exit of {}: {reason}", self.script.describe(step));
        Some(Diagnostic::new(Code::NeverPlays, button.span, message, hint))
    }

    /// Whether at every instant of `step`, the test holds of it or of a step in it that plays then. In doubt, it says
    /// no. The test is told whether it is asked only about the time that a question is open.
    fn throughout(&self, step: StepId, test: &dyn Fn(StepId, bool) -> bool) -> bool {
        let steps = &self.script.steps;
        let from_its_turn = |member: StepId| {
            let Step { delay, after, .. } = &steps[member];
            *delay == Time::ZERO && after.is_empty() && self.throughout(member, test)
        };
        let mut holders =
            steps[step].body.members().iter().copied().filter(|&member| self.script.holds(member));
        let is_empty_option =
            matches!(&steps[step].body, Body::Sequence { members, .. } if members.is_empty());
        match &steps[step].body {
            _ if is_empty_option || test(step, false) => true,
            // What is in it may end before it does.
            _ if steps[step].limit.is_some() => false,
            Body::Sequence { .. } => self.script.has_pass(step) && holders.all(from_its_turn),
            Body::Together { .. } => {
                holders.next().is_some_and(|only| holders.next().is_none() && from_its_turn(only))
            }
            Body::Choose(question) => {
                question.answers.len() <= MOST_OPTIONS
                    && test(step, true)
                    && question.answers.iter().all(|answer| self.throughout(answer.play, test))
            }
            Body::Include { scenario, .. } => self.throughout(*scenario, test),
            _ => false,
        }
    }
}

struct SureButtons<'a> {
    fixed: Buttons<'a>,
    /// These are drawn, but other buttons may move them.
    movable: Vec<Target>,
}

impl SureButtons<'_> {
    fn can_touch(&self, target: Target) -> bool {
        self.movable.contains(&target) || self.fixed.point_on(target).is_some()
    }
}

/// The keys of the keyboard that press a button whose `key` is this.
fn keys_for(key: &str) -> Vec<&str> {
    if key == keyboard::NEXT { vec![key, "enter", "pagedown"] } else { vec![key] }
}

fn fits(key: &str, button: &Button) -> bool {
    button.key.as_deref().is_some_and(|own| keys_for(own).contains(&key))
}

/// Whether the step's `until`, or with `is_asking` its question, takes `key` from its first instant.
fn wait_takes(step: &Step, is_asking: bool, key: &str) -> bool {
    match (&step.body, &step.limit) {
        (Body::Choose(question), _) if is_asking => {
            question.waiting.at_least == Time::ZERO
                && question.answers.iter().any(|answer| fits(key, &answer.button))
        }
        (_, Some(Limit::Until(waiting))) => waiting.at_least == Time::ZERO && waiting.until.takes(key),
        _ => false,
    }
}
