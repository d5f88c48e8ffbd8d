//! What a viewer can press.

use std::sync::Arc;

use super::{WaitId, WaitKind};
use crate::base::keyboard;
use crate::model::net::{Choice, Exit, StepId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A key, by its canonical name.
    Key(Arc<str>),
    /// A click, which reaches one button and no other.
    Pick(Target),
    /// Something that the show has no use for. It only tells that somebody is there.
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Option { question: StepId, branch: usize },
    Exit(StepId),
}

impl Target {
    pub fn wait(self) -> WaitId {
        match self {
            Target::Option { question, .. } => WaitId { step: question, kind: WaitKind::Question },
            Target::Exit(step) => WaitId { step, kind: WaitKind::Exit },
        }
    }
}

impl Input {
    pub fn next() -> Input {
        Input::Key(keyboard::NEXT.into())
    }

    /// The branch that this takes at the wait of `step`, if it ends that wait. An `until` has no `choice`.
    pub fn branch(&self, step: StepId, choice: Option<&Choice>) -> Option<usize> {
        match (self, choice) {
            (Input::Key(key), None) => keyboard::means_next(key).then_some(0),
            (Input::Key(key), Some(choice)) => {
                let on =
                    |key: &str| choice.branches.iter().position(|branch| branch.key.as_deref() == Some(key));
                on(key).or_else(|| if keyboard::means_next(key) { on(keyboard::NEXT) } else { None })
            }
            (&Input::Pick(Target::Option { question, branch }), Some(choice)) => {
                (question == step && branch < choice.branches.len()).then_some(branch)
            }
            _ => None,
        }
    }

    /// Whether this is the press of the exit of `step`.
    pub fn fits(&self, step: StepId, exit: &Exit) -> bool {
        match (self, exit.key.as_deref()) {
            (Input::Key(key), Some(own)) => {
                **key == *own || (own == keyboard::NEXT && keyboard::means_next(key))
            }
            _ => *self == Input::Pick(Target::Exit(step)),
        }
    }
}
