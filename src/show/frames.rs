//! The layouts of slides and captions. Each is made when it is first needed, so that a long show starts at once.

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::base::panics;
use crate::language::scenario::{Body, Script, Step};
use crate::model::net::StepId;
use crate::paint::slide::Frame;
use crate::paint::typeset::Typesetter;

pub struct Frames {
    by_step: HashMap<StepId, OnceLock<Frame>>,
    typesetter: Mutex<Typesetter>,
}

impl Frames {
    pub(super) fn for_steps_of(script: &Script) -> Frames {
        let has_one = |step: &Step| {
            matches!(step.body, Body::Slide(_))
                || step.treatment.as_ref().is_some_and(|treatment| treatment.caption.is_some())
        };
        let steps = (0..script.steps.len()).filter(|&step| has_one(&script.steps[step]));
        Frames { by_step: steps.map(|step| (step, OnceLock::new())).collect(), typesetter: Mutex::default() }
    }

    /// Gives nothing for a step that is no slide and has no caption.
    pub fn of(&self, step: StepId, lay_out: impl FnOnce(&mut Typesetter) -> Frame) -> Option<&Frame> {
        Some(self.by_step.get(&step)?.get_or_init(|| {
            let mut typesetter = self.typesetter.lock().unwrap_or_else(PoisonError::into_inner);
            // A damaged font can make the shaper panic.
            panics::contain(|| lay_out(&mut typesetter))
                .unwrap_or(Frame { overflows: true, ..Frame::default() })
        }))
    }
}
