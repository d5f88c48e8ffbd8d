//! Questions, exits, and the buttons by which the viewer takes them.

use std::sync::Arc;

use super::FileId;
use crate::base::diagnostic::Span;
use crate::base::keyboard;
use crate::base::settings::Assignment;
use crate::base::stage::Rect;
use crate::language::markdown::Block;
use crate::model::net::{StepId, Waiting};

#[derive(Debug)]
pub struct Question {
    pub waiting: Waiting,
    pub show: Option<StepId>,
    pub answers: Vec<Answer>,
    /// The options that the plan and a timeout take. They are `again` only if all are.
    pub planned: usize,
    pub on_timeout: usize,
}

/// One option of a question.
#[derive(Debug)]
pub struct Answer {
    pub button: Button,
    /// The viewer can pick the option. If not, only `to` leads to it.
    pub is_offered: bool,
    pub score: f64,
    pub again: bool,
    pub chance: f64,
    /// The sequence of its steps, which has the option's id and exits.
    pub play: StepId,
}

#[derive(Debug)]
pub struct WrittenExit {
    pub button: Button,
    /// On an option, the branch of the same question that then plays at once.
    pub to: Option<usize>,
}

/// How the viewer takes an option or an exit.
#[derive(Debug, Default)]
pub struct Button {
    pub span: Span,
    /// The key is in lower case, unless it is a signal.
    pub key: Option<Arc<str>>,
    /// The label as it is written, which names the button, and as it is drawn.
    pub label: Option<Arc<str>>,
    pub words: Option<Box<Block>>,
    /// Those words at about the length that they take, with formulas in plain characters.
    pub as_seen: String,
    pub area: Option<Rect>,
    pub at: Option<[f64; 2]>,
    pub size: Option<[f64; 2]>,
    pub image: Option<FileId>,
    /// The values that a press of it gives to settings.
    pub set: Box<[Assignment]>,
}

impl Answer {
    /// Whether the viewer can pick the option, and the show then goes on.
    pub fn is_a_way_out(&self) -> bool {
        self.is_offered && !self.again
    }
}

impl Button {
    /// Its key, unless that is a signal, which the viewer cannot type and is never shown.
    pub fn key_to_type(&self) -> Option<&Arc<str>> {
        self.key.as_ref().filter(|key| !keyboard::is_a_signal(key))
    }

    pub fn can_be_touched(&self) -> bool {
        self.is_drawn() || self.area.is_some()
    }

    pub fn looks_like(&self, other: &Button) -> bool {
        (&self.label, self.image, self.at) == (&other.label, other.image, other.at)
    }

    pub fn is_drawn(&self) -> bool {
        self.label.is_some() || self.image.is_some()
    }
}
