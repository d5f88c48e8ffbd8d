//! The layouts of slides, tickers and captions. Each is made when it is first needed, so that a long show starts at once.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Score;
use crate::language::scenario::{Body, Script, Step};
use crate::model::net::StepId;
use crate::paint::slide::SlideLayout;
use crate::paint::typeset::Typesetter;
use crate::system::panics;

/// So many layouts with a score in them are kept, which is enough for those on the screen and those that may follow.
const MOST_SCORED: usize = 64;

pub struct SlideLayouts {
    by_step: HashMap<StepId, OnceLock<Arc<SlideLayout>>>,
    scored: Mutex<VecDeque<(StepId, Score, Arc<SlideLayout>)>>,
    pub typesetter: Mutex<Typesetter>,
}

impl SlideLayouts {
    pub(super) fn for_steps_of(script: &Script) -> SlideLayouts {
        let has_one =
            |step: &Step| matches!(step.body, Body::Slide(_) | Body::Ticker(_)) || step.caption().is_some();
        let steps = script.steps.keys().filter(|&step| has_one(&script.steps[step]));
        let by_step = steps.map(|step| (step, OnceLock::new())).collect();
        SlideLayouts { by_step, scored: Mutex::default(), typesetter: Mutex::default() }
    }

    /// Only a slide, a ticker or a step with a caption, has a layout.
    pub fn is_due_for(&self, step: StepId) -> bool {
        self.by_step.contains_key(&step)
    }

    /// Gives the layout if it has been made, and never waits for one.
    pub fn known(&self, step: StepId, score: Option<Score>) -> Option<Arc<SlideLayout>> {
        let Some(score) = score else { return self.by_step.get(&step)?.get().cloned() };
        self.scored().iter().find(|known| (known.0, known.1) == (step, score)).map(|known| known.2.clone())
    }

    /// Makes the layout if it is due and not yet known. A step that shows a `score` has a layout for each.
    pub fn of(
        &self,
        step: StepId,
        score: Option<Score>,
        typesetter: &Mutex<Typesetter>,
        lay_out: impl FnOnce(&mut Typesetter) -> SlideLayout,
    ) -> Option<Arc<SlideLayout>> {
        let unscored = self.by_step.get(&step)?;
        if let Some(known) = self.known(step, score) {
            return Some(known);
        }
        let mut typesetter = typesetter.lock().unwrap_or_else(PoisonError::into_inner);
        // A damaged font can make the shaper panic.
        let frame = panics::contain(|| lay_out(&mut typesetter));
        let frame = Arc::new(frame.unwrap_or(SlideLayout { overflows: true, ..SlideLayout::default() }));
        let Some(score) = score else { return Some(unscored.get_or_init(|| frame).clone()) };
        let mut scored = self.scored();
        scored.push_front((step, score, frame.clone()));
        scored.truncate(MOST_SCORED);
        Some(frame)
    }

    fn scored(&self) -> MutexGuard<'_, VecDeque<(StepId, Score, Arc<SlideLayout>)>> {
        self.scored.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
