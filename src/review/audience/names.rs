//! How a message speaks of something on the stage, and where it points.

use std::path::Path;

use crate::base::diagnostic::{Span, quoted};
use crate::language::scenario::Script;
use crate::model::net::StepId;
use crate::render::picture::Owner;

pub(super) fn describe(script: &Script, origin: Owner) -> String {
    match origin {
        Owner::Step(step) => script.describe(step),
        Owner::Caption(step) => format!("the caption of {}", script.describe(step)),
        Owner::Subtitles(step) => format!("a subtitle of {}", script.describe(step)),
        Owner::Button(target) => match script.button(target).and_then(|button| button.label.as_deref()) {
            Some(label) => format!("the button {}", quoted(label)),
            None => format!("the button on line {}", script.line(span_of(script, origin))),
        },
    }
}

/// Like [`describe`], but with the words at fault where the name does not give them.
pub(super) fn describe_words(script: &Script, origin: Owner, words: &str) -> String {
    let (name, words) = (describe(script, origin), quoted(words.trim()));
    if name.contains(&words) { name } else { format!("{words} in {name}") }
}

pub(super) fn span_of(script: &Script, origin: Owner) -> Span {
    match origin {
        Owner::Step(step) | Owner::Caption(step) | Owner::Subtitles(step) => script.steps[step].span,
        Owner::Button(target) => {
            script.button(target).map_or(script.steps[target.wait().step].span, |button| button.span)
        }
    }
}

/// The cause is the same for all the steps that an alias, an include or a folder makes of one piece of the file.
pub(super) fn cause(script: &Script, origin: Owner) -> (Span, std::mem::Discriminant<Owner>) {
    (span_of(script, origin), std::mem::discriminant(&origin))
}

/// A cause that tells the files of a folder apart, for a fault that each must be mended of by itself.
pub(super) fn step_and_file(script: &Script, step: StepId) -> (Span, Option<&Path>) {
    let step = &script.steps[step];
    (step.span, step.body.file().map(|file| &*script.files[file].path))
}
