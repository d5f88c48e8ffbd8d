//! The shows of all combinations of settings have the same steps, so that a viewer's place in one is a place in each.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::terminal::counted;
use crate::language::scenario::{Body, Origin, Script};
use crate::model::net::StepId;

/// The steps as the author sees them. A narration is a key of its picture, and may be left out for some values.
fn written_steps(script: &Script) -> impl Iterator<Item = StepId> {
    script.steps.keys().filter(|&step| !matches!(script.steps[step].origin, Origin::PartOf(_)))
}

/// Each step of one script with the same step of the other. Where a kiosk plays on without some medium, a group may
/// have other members, and then nothing in it has a counterpart.
pub(super) fn counterparts<'a>(
    one: &'a Script,
    other: &'a Script,
) -> impl Iterator<Item = (StepId, StepId)> + 'a {
    let (mut ones, mut others) = (written_steps(one).peekable(), written_steps(other).peekable());
    std::iter::from_fn(move || {
        loop {
            let (step, counterpart) = ones.next().zip(others.next())?;
            if content(one, step) == content(other, counterpart) {
                return Some((step, counterpart));
            }
            while ones.next_if(|inner| one.steps[step].extent.contains(inner)).is_some() {}
            while others.next_if(|inner| other.steps[counterpart].extent.contains(inner)).is_some() {}
        }
    })
}

/// The first way in which the steps of `other` differ from those that the `usual` values give.
pub(super) fn difference(usual: &Script, other: &Script) -> Option<Diagnostic> {
    let mut pairs = written_steps(usual).zip(written_steps(other));
    let (step, counterpart) = pairs.find(|&(one, two)| shape(usual, one) != shape(other, two))?;
    let (here, there) = (shape(other, counterpart), shape(usual, step));
    let message = format!("this is {here}, but with the default settings it is {there}");
    let hint = "every value of a setting needs the same steps, and as many parts to reveal; only what is in them may differ";
    let found = Diagnostic::new(Code::BadValue, other.steps[counterpart].span, message, hint);
    let (span, usual_span) = (found.span, usual.steps[step].span);
    Some(if span == usual_span {
        found
    } else {
        found.with_note(usual_span, "the default settings give this")
    })
}

pub(super) fn other_entries(script: &Script) -> Diagnostic {
    let message = "the schedule has other entries than it has with the default settings";
    let hint = "to have an entry play only for some values, give it `when`";
    Diagnostic::new(Code::BadValue, script.opening, message, hint)
}

/// What must be alike in a step, in words.
fn shape(script: &Script, step: StepId) -> String {
    let kind = body_of(script, step).kind();
    content(script, step).map_or(format!("one `{kind}`"), |content| format!("one `{kind}` with {content}"))
}

fn content(script: &Script, step: StepId) -> Option<String> {
    Some(match body_of(script, step) {
        Body::Slide(slide) if slide.reveal.is_some() => {
            let by_presses = script.parts(step).is_some_and(|parts| parts.presses.is_some());
            counted(slide.markdown.items, "part")
                + if by_presses { " for presses to reveal" } else { " to reveal" }
        }
        Body::Sequence { members, .. } | Body::Together { members, .. } => counted(members.len(), "step"),
        Body::Choose(question) if question.show.is_some() => {
            counted(question.answers.len(), "option") + " and a `show`"
        }
        Body::Choose(question) => counted(question.answers.len(), "option"),
        Body::Net(form) => counted(form.places.len(), "place"),
        Body::Include { .. } => "a scenario".to_owned(),
        _ => return None,
    })
}

fn body_of(script: &Script, step: StepId) -> &Body {
    &script.steps[script.parts(step).map_or(step, |parts| parts.picture)].body
}
