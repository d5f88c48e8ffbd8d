//! Which steps have a length, and so which hold their group.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::language::scenario::{Body, Script};
use crate::model::net::{PerStep, Repeat, StepId, Strategy};

pub struct Lengths(PerStep<Length>);

#[derive(Clone, Copy, Default)]
struct Length {
    of_pass: bool,
    holds: bool,
    forgotten: bool,
    plain: bool,
}

impl Lengths {
    pub fn of(script: &Script, diagnostics: &mut Vec<Diagnostic>) -> Lengths {
        let mut lengths = script.per_step(Length::default());
        // Backward, so that members come before their group.
        for (id, step) in script.steps.iter_enumerated().rev() {
            let of_pass = step.body.has_pass(|member| lengths[member].holds);
            let in_sequence =
                step.parent.is_none_or(|group| matches!(script.steps[group].body, Body::Sequence { .. }));
            let is_an_option_with_exits = step.has_exits() && script.option_of(id).is_some();
            let must_hold =
                is_an_option_with_exits || (!step.asynchronous && in_sequence && !script.is_an_empty_stage());
            let forgotten = must_hold && !step.holds(of_pass);
            if !of_pass && step.repeat != Repeat::ONCE {
                let message = format!("{} has no length to repeat", script.describe(id));
                let hint =
                    "remove `repeat`: a still stays, and an animation loops, for as long as `for` says";
                diagnostics.push(Diagnostic::new(Code::NoDuration, step.repeat_span, message, hint));
            } else if forgotten {
                diagnostics.push(forgotten_length(script, id));
            }
            let holds = step.holds(of_pass) || forgotten;
            let is_group = matches!(step.body, Body::Sequence { .. } | Body::Together { .. });
            let is_cut = step.limit.is_some() || step.has_exits() || step.idle.is_some();
            let plain = is_group && of_pass && holds && !is_cut && step.repeat == Repeat::ONCE;
            lengths[id] = Length { of_pass, holds, forgotten, plain };
        }
        Lengths(lengths)
    }

    /// Whether one pass has a length, apart from any `for` or `until`.
    pub fn has_pass(&self, step: StepId) -> bool {
        self.0[step].of_pass
    }

    pub fn holds(&self, step: StepId) -> bool {
        self.0[step].holds
    }

    /// It needs a length and has none, which has been reported; it is taken to hold.
    pub fn is_forgotten(&self, step: StepId) -> bool {
        self.0[step].forgotten
    }

    /// A holding sequence or `together` that plays once, to its own end.
    pub fn is_plain_group(&self, step: StepId) -> bool {
        self.0[step].plain
    }
}

/// A `together` whose end may cut members that hold.
pub fn is_race(body: &Body) -> bool {
    matches!(body, Body::Together { strategy, .. } if *strategy != Strategy::All)
}

fn forgotten_length(script: &Script, id: StepId) -> Diagnostic {
    let step = &script.steps[id];
    let name = script.describe(id);
    let message = match step.body {
        _ if step.parent.is_none() => {
            "nothing gives this scenario a length: every step is `async`".to_owned()
        }
        _ if step.has_exits() => format!("{name} has no length, and nobody need press its `exit`"),
        _ if step.body.is_still() => format!("{name} has no length, so it would never be seen"),
        _ => format!("nothing in {name} has a length"),
    };
    let hint = match step.body {
        _ if step.parent.is_none() => "add a step that holds, such as `- wait: 10s`",
        _ if script.option_of(id).is_some() => {
            "give its `play` a step that lasts, such as `{slide: Hello, until: next}`"
        }
        _ if step.has_exits() => "add `until: next`, which `idle` can cut; or give it a length with `for`",
        _ if step.body.is_still() && ends_a_sequence_in_a_together(script, id) => {
            "add `for: 3s`; or, to have it stay until the `together` ends, move it out of the sequence, and start it with `after` or `delay`"
        }
        Body::Slide(_) => {
            "add `for: 8s`, `until: next`, `reveal: next` or a `narration`; or give all slides one with `each` at the top"
        }
        _ if step.body.is_still() => {
            "add `for: 3s` or `until: next`; or `async: true` to keep it up while the later steps play"
        }
        _ => "add `for: 3s` or `until: next` to the group, or put a sound or a `wait` in it",
    };
    let entry = match step.body {
        _ if step.scope == id || script.option_of(id).is_some() => None,
        _ if step.has_exits() => Some("until: next"),
        Body::Slide(_) => Some("for: 8s"),
        _ => Some("for: 3s"),
    };
    let fault = Diagnostic::new(Code::NoDuration, step.span, message, hint);
    match script.sources[step.limit_span.file].is_a_table() {
        true => fault.with_note(step.limit_span, "this cell is empty"),
        false => Diagnostic { lacks: step.opening.zip(entry), ..fault },
    }
}

fn ends_a_sequence_in_a_together(script: &Script, id: StepId) -> bool {
    let mut groups = script.ancestors(id).map(|group| &script.steps[group].body);
    groups.next().is_some_and(|sequence| sequence.members().last() == Some(&id))
        && matches!(groups.next(), Some(Body::Together { .. }))
}
