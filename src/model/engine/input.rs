//! What a viewer can press.

use std::sync::Arc;

use super::{WaitId, WaitKind};
use crate::base::keyboard;
use crate::model::net::{Choice, Exit, StepId, Waiting};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A key, by its canonical name, or a signal.
    Key(Arc<str>),
    /// A click, which reaches one button and no other.
    Pick(Target),
    /// Something that the show has no use for. It only tells that somebody is there.
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Target {
    Option { question: StepId, branch: usize },
    Exit { step: StepId, index: usize },
}

impl Target {
    pub fn wait(self) -> WaitId {
        match self {
            Target::Option { question, .. } => WaitId { step: question, kind: WaitKind::Question },
            Target::Exit { step, .. } => WaitId { step, kind: WaitKind::Exit },
        }
    }
}

impl Input {
    pub fn next() -> Input {
        Input::Key(keyboard::NEXT.into())
    }

    /// A press that ends an `until`.
    pub fn ending(waiting: &Waiting) -> Input {
        Input::Key(waiting.until.name().into())
    }

    /// The branch that this takes at the wait of `step`, if it ends that wait. An `until` has no `choice`.
    pub fn branch(&self, step: StepId, waiting: &Waiting, choice: Option<&Choice>) -> Option<usize> {
        match (self, choice) {
            (Input::Key(key), None) => waiting.until.takes(key).then_some(0),
            (Input::Key(key), Some(choice)) => {
                position_of(key, choice.branches.iter().map(|branch| &branch.key))
            }
            (&Input::Pick(Target::Option { question, branch }), Some(choice)) => {
                (question == step && choice.branches.get(branch)?.is_offered).then_some(branch)
            }
            _ => None,
        }
    }

    /// The index of the exit of `step` that this presses.
    pub fn exit(&self, step: StepId, exits: &[Exit]) -> Option<usize> {
        match *self {
            Input::Key(ref key) => position_of(key, exits.iter().map(|exit| &exit.key)),
            Input::Pick(Target::Exit { step: own, index }) => {
                (own == step && index < exits.len()).then_some(index)
            }
            _ => None,
        }
    }
}

/// Finds the very key that was pressed, or else `next` if the key means that.
fn position_of<'a>(pressed: &str, keys: impl Iterator<Item = &'a Option<Arc<str>>> + Clone) -> Option<usize> {
    let find = |wanted: &str| keys.clone().position(|key| key.as_deref() == Some(wanted));
    find(pressed).or_else(|| if keyboard::means_next(pressed) { find(keyboard::NEXT) } else { None })
}
