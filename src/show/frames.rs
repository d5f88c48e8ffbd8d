//! The layouts of slides and captions. Each is made when it is first needed, so that a long show starts at once.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Score;
use crate::base::panics;
use crate::language::scenario::{Body, Script, Step};
use crate::model::net::StepId;
use crate::paint::slide::Frame;
use crate::paint::typeset::Typesetter;

/// So many layouts with a score in them are kept, which is enough for those on the screen and those that may follow.
const MOST_SCORED: usize = 64;

pub struct Frames {
    by_step: HashMap<StepId, OnceLock<Arc<Frame>>>,
    scored: Mutex<VecDeque<(StepId, Score, Arc<Frame>)>>,
    typesetter: Mutex<Typesetter>,
}

impl Frames {
    pub(super) fn for_steps_of(script: &Script) -> Frames {
        let has_one = |step: &Step| {
            matches!(step.body, Body::Slide(_))
                || step.treatment.as_ref().is_some_and(|treatment| treatment.caption.is_some())
        };
        let steps = (0..script.steps.len()).filter(|&step| has_one(&script.steps[step]));
        let by_step = steps.map(|step| (step, OnceLock::new())).collect();
        Frames { by_step, scored: Mutex::default(), typesetter: Mutex::default() }
    }

    /// Gives nothing for a step that is no slide and has no caption.
    pub fn of(&self, step: StepId, lay_out: impl FnOnce(&mut Typesetter) -> Frame) -> Option<Arc<Frame>> {
        Some(self.by_step.get(&step)?.get_or_init(|| self.make(lay_out)).clone())
    }

    /// A slide or a caption that shows the score has a layout for each score.
    pub fn with_score(
        &self,
        step: StepId,
        score: Score,
        lay_out: impl FnOnce(&mut Typesetter) -> Frame,
    ) -> Arc<Frame> {
        let mut scored = self.scored.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., frame)) = scored.iter().find(|known| (known.0, known.1) == (step, score)) {
            return frame.clone();
        }
        let frame = self.make(lay_out);
        scored.push_front((step, score, frame.clone()));
        scored.truncate(MOST_SCORED);
        frame
    }

    fn make(&self, lay_out: impl FnOnce(&mut Typesetter) -> Frame) -> Arc<Frame> {
        let mut typesetter = self.typesetter.lock().unwrap_or_else(PoisonError::into_inner);
        // A damaged font can make the shaper panic.
        let frame = panics::contain(|| lay_out(&mut typesetter));
        Arc::new(frame.unwrap_or(Frame { overflows: true, ..Frame::default() }))
    }
}
