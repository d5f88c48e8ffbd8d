//! What a viewer can press.

use std::sync::Arc;

use crate::base::keyboard;
use crate::model::net::{Choice, StepId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A key, by its canonical name.
    Key(Arc<str>),
    /// A click on one option of one question.
    Pick { question: StepId, branch: usize },
}

impl Input {
    pub fn next() -> Input {
        Input::Key(keyboard::NEXT.into())
    }

    /// The branch that this takes at the wait of `step`, if it ends that wait. An `until` has no `choice`.
    pub(super) fn branch(&self, step: StepId, choice: Option<&Choice>) -> Option<usize> {
        match (self, choice) {
            (Input::Key(key), None) => keyboard::means_next(key).then_some(0),
            (Input::Key(key), Some(choice)) => {
                let on =
                    |key: &str| choice.branches.iter().position(|branch| branch.key.as_deref() == Some(key));
                on(key).or_else(|| if keyboard::means_next(key) { on(keyboard::NEXT) } else { None })
            }
            (Input::Pick { .. }, None) => None,
            (&Input::Pick { question, branch }, Some(choice)) => {
                (question == step && branch < choice.branches.len()).then_some(branch)
            }
        }
    }
}
