//! Tells a net's faults in the author's words.

use crate::base::diagnostic::{Code, Diagnostic, Span, quoted};
use crate::language::scenario::{Body, NetForm, Script};
use crate::model::check::{Fault, Refutation};
use crate::model::net::{Medium, Net, PlaceId, StepId, TransitionId};

/// A longer circle is told by its two ends.
const LONGEST_LIST: usize = 12;

pub(super) fn explain(script: &Script, refutation: &Refutation) -> Vec<Diagnostic> {
    let net = &refutation.net;
    let explain_one = |fault: &Fault| match (fault, &script.steps[net.step].body) {
        (&Fault::Endless(place), _) => endless(script, net.places[place].step),
        (&Fault::Spins(place), _) => spins(script, net.places[place].step),
        (&Fault::RingSpins(place), _) => ring_spins(script, net.places[place].step),
        (_, Body::Net(form)) => Written { net, form, span: script.steps[net.step].span }.explain(fault),
        (Fault::Deadlock(circle), _) => circle_of_steps(script, net, circle),
        _ => unreachable!("a script compiles to a net whose shape has at worst a cycle, not {fault:?}"),
    };
    refutation.faults.iter().map(explain_one).collect()
}

fn endless(script: &Script, step: StepId) -> Diagnostic {
    let name = script.describe(step);
    let mut outward = std::iter::once(step).chain(script.ancestors(step)).map(|step| &script.steps[step]);
    if outward.any(|step| step.has_exits() || step.idle.is_some()) {
        let message =
            format!("{name} repeats for ever: nobody need press an `exit`, and `idle` cuts only a wait");
        let hint = "remove `repeat`, or give it a length with `for`. `until: next` also works, but then any press ends it, and `idle` can cut its first pass";
        return Diagnostic::new(Code::NeverEnds, script.steps[step].repeat_span, message, hint);
    }
    let message = format!("{name} repeats for ever and nothing cuts it, so the end is never reached");
    let hint = "add `for` or `until: next`, or make it `async`, to play under the steps after it; for an endless show, let it end and write `loop: true` at the top";
    Diagnostic::new(Code::NeverEnds, script.steps[step].repeat_span, message, hint)
}

fn spins(script: &Script, step: StepId) -> Diagnostic {
    let message = format!("one pass of {} takes no time, so it cannot be repeated", script.describe(step));
    let hint = "give something in it a length, or remove `repeat`";
    Diagnostic::new(Code::NoDuration, script.steps[step].repeat_span, message, hint)
}

fn ring_spins(script: &Script, step: StepId) -> Diagnostic {
    let message =
        format!("the ring through {} takes no time, so its token would spin", script.describe(step));
    Diagnostic::new(Code::NoDuration, script.steps[step].span, message, "give one of its places a length")
}

fn circle_of_steps(script: &Script, net: &Net, circle: &[PlaceId]) -> Diagnostic {
    let places = || circle.iter().map(|&place| &net.places[place]);
    let is_named = |step: StepId| script.steps[step].id.is_some() || !script.steps[step].after.is_empty();
    let told = places().filter(|place| !matches!(place.medium, Medium::Link(_)) || is_named(place.step));
    let mut steps: Vec<StepId> = told.map(|place| place.step).collect();
    steps.dedup();
    if steps.len() > 1 && steps.first() == steps.last() {
        steps.pop();
    }
    // The token runs the other way: each step waits for the one before it.
    steps.reverse();
    let first =
        (0..steps.len()).filter(|&at| !script.steps[steps[at]].after.is_empty()).min_by_key(|&at| steps[at]);
    steps.rotate_left(first.unwrap_or(0));

    let mut names: Vec<String> =
        steps.iter().skip(1).chain(steps.first()).map(|&step| script.describe(step)).collect();
    if steps.len() == 1 {
        names[0] = "itself".to_owned();
    }
    let others = abridged(names).join(", which waits for ");
    let message = format!("the steps wait in a circle: {} waits for {others}", script.describe(steps[0]));
    let mut afters = steps.iter().filter_map(|&step| {
        let after = &script.steps[step].after;
        Some(after.first()?.span.through(after.last()?.span))
    });
    let span = afters.next().unwrap_or(script.steps[steps[0]].span);
    let hint =
        "remove an `after`, or reorder the steps: a step also waits for the one before it in its sequence";
    let diagnostic = Diagnostic::new(Code::Deadlock, span, message, hint);
    afters
        .take(4)
        .fold(diagnostic, |diagnostic, span| diagnostic.with_note(span, "this is on the circle too"))
}

fn abridged(mut names: Vec<String>) -> Vec<String> {
    if names.len() > LONGEST_LIST {
        let middle = LONGEST_LIST / 2..names.len() - LONGEST_LIST / 2 + 1;
        names.splice(middle.clone(), [format!("{} more", middle.len())]);
    }
    names
}

/// A net in the form that the author wrote it.
struct Written<'a> {
    net: &'a Net,
    form: &'a NetForm,
    span: Span,
}

impl Written<'_> {
    fn at_place(&self, code: Code, place: PlaceId, fault: &str, hint: impl Into<String>) -> Diagnostic {
        let name = &self.form.places[place].0;
        Diagnostic::new(code, name.span, format!("{} {fault}", quoted(&name.text)), hint)
    }

    fn at_transition(&self, code: Code, transition: TransitionId, fault: &str, hint: &str) -> Diagnostic {
        let message = format!("{} {fault}", self.transition(transition));
        Diagnostic::new(code, self.form.transitions[transition].0.span, message, hint)
    }

    fn transition(&self, transition: TransitionId) -> String {
        quoted(&self.form.transitions[transition].0.text)
    }

    fn names(&self, places: &[PlaceId]) -> Vec<String> {
        let name = |&place: &PlaceId| self.form.places[place].0.text.chars().take(60).collect();
        abridged(places.iter().map(name).collect())
    }

    fn noting(&self, diagnostic: Diagnostic, transitions: [TransitionId; 2], roles: [&str; 2]) -> Diagnostic {
        let notes = transitions.into_iter().zip(roles);
        notes.fold(diagnostic, |diagnostic, (id, role)| {
            diagnostic.with_note(self.form.transitions[id].0.span, role)
        })
    }

    fn explain(&self, fault: &Fault) -> Diagnostic {
        const ONE_EACH: &str =
            "a net has exactly one `start` and one `end`; let one transition fork or join the branches";
        const SHAPE: &str = "background transitions have one `async` input and one `async` output, and make one chain or ring that is filled once and stopped once";
        let both = |[one, other]: [TransitionId; 2]| {
            format!("both {} and {}", self.transition(one), self.transition(other))
        };
        match *fault {
            Fault::NoStart => {
                let hint = "add a place like `begin: start`";
                Diagnostic::new(Code::StartEnd, self.span, "the net has no start", hint)
            }
            Fault::NoEnd => {
                let hint = "add a place like `finish: end`";
                Diagnostic::new(Code::StartEnd, self.span, "the net has no end", hint)
            }
            Fault::Second(place) => {
                let is_start = matches!(self.net.places[place].medium, Medium::Start);
                let fault = if is_start { "is a second start" } else { "is a second end" };
                self.at_place(Code::StartEnd, place, fault, ONE_EACH)
            }
            Fault::IntoStart(id) => {
                let hint = "to play again, lead it to the end and write `loop: true` at the top";
                self.at_transition(Code::StartEnd, id, "leads into the start", hint)
            }
            Fault::OutOfEnd(id) => {
                let hint = "take the end out of its `in`; to play again, write `loop: true` at the top";
                self.at_transition(Code::StartEnd, id, "leads out of the end", hint)
            }
            Fault::Conflict(place, takers) => {
                let fault = format!("is taken by {}, so the net is not deterministic", both(takers));
                let hint = "let one transition take it and fill all that follows; to let the viewer decide, use `choose`";
                let found = self.at_place(Code::Conflict, place, &fault, hint);
                self.noting(found, takers, ["taken here", "and here"])
            }
            Fault::Merge(place, fillers) => {
                let fault = format!("is filled by {}, so it would get two tokens", both(fillers));
                let hint = "join the branches in one transition, with the inputs of both under its `in`";
                let found = self.at_place(Code::Merge, place, &fault, hint);
                self.noting(found, fillers, ["filled here", "and here"])
            }
            Fault::NoWayOut(place) => {
                let hint = "add it to the `in` of the transition that should end it";
                self.at_place(Code::DeadEnd, place, "has no way out: no transition takes its token", hint)
            }
            Fault::NeverFilled(place) => {
                let fault = "never gets a token: no synchronous transition fills it";
                let hint = "add it to the `out` of the transition that should start it";
                self.at_place(Code::Unreachable, place, fault, hint)
            }
            Fault::NoSynchronousInput(id) => {
                let fault = "has no synchronous input, so nothing says when it fires";
                let hint = "put a place that is not `async` under its `in`";
                self.at_transition(Code::Unreachable, id, fault, hint)
            }
            Fault::NoSynchronousOutput(id) => {
                let fault = "has no synchronous output, so its branch never reaches the end";
                let hint = "put a place that is not `async` under its `out`";
                self.at_transition(Code::DeadEnd, id, fault, hint)
            }
            Fault::NothingHolds(id) => {
                let fault = "has no input with a length, so nothing says when it fires";
                let hint = "give one of its inputs `for: 3s` or `until: next`";
                self.at_transition(Code::NoDuration, id, fault, hint)
            }
            Fault::Deadlock(ref circle) => {
                let names = self.names(circle);
                let (path, list) = (names.join(" → "), names.join(", "));
                let fault = format!("is on a circuit that misses start and end: {path} → {}", names[0]);
                let hint = format!(
                    "if they should loop in the background, mark {list} `async: true`, and end them with `stop: [{list}]` on a later transition; otherwise remove an arc"
                );
                self.at_place(Code::Deadlock, circle[0], &fault, hint)
            }
            Fault::TakenTooEarly(place, ends) => {
                let [filler, taker] = ends.map(|id| self.transition(id));
                let fault =
                    format!("is taken by {taker}, which does not follow {filler}, where it is filled");
                let hint = "take it in a transition that comes after the one that fills it, on the same branch or where the branches join";
                let found = self.at_place(Code::AsyncOrder, place, &fault, hint);
                self.noting(found, ends, ["filled here", "taken here"])
            }
            Fault::OddBackground(id) => {
                let fault = "has only asynchronous places, but not just one in and one out";
                self.at_transition(Code::AsyncOrder, id, fault, SHAPE)
            }
            Fault::OddCircuit(place) => {
                let fault = "is asynchronous, and its token can come or go in more than one way";
                self.at_place(Code::AsyncOrder, place, fault, SHAPE)
            }
            Fault::NeverStopped(ref places) => {
                let list = self.names(places).join(", ");
                let hint =
                    format!("add `stop: [{list}]` to a later transition, and name them in no `in` of it");
                let fault = "begins a background chain or ring that no transition stops whole";
                self.at_place(Code::DeadEnd, places[0], fault, hint)
            }
            Fault::StopsSynchronous(place, id) => {
                let fault =
                    format!("stops {}, which is not `async`", quoted(&self.form.places[place].0.text));
                let hint = "mark that place `async: true`, or take it with `in`";
                self.at_transition(Code::AsyncOrder, id, &fault, hint)
            }
            Fault::NeverPassedOn(place) => {
                let fault = "has no length, so its token would never move on";
                let hint = "add `for: 3s`";
                self.at_place(Code::NoDuration, place, fault, hint)
            }
            Fault::Endless(_) | Fault::Spins(_) | Fault::RingSpins(_) => {
                unreachable!("these are told by their step")
            }
        }
    }
}
