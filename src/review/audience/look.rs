//! One picture of a route, as the judges get it.

use std::ops::Range;

use super::route::Route;
use crate::base::time::Time;
use crate::model::engine::{Playing, Snapshot};
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;
use crate::render::picture::{Inspection, Presence, ShownItem, ShownKind};

pub(super) struct StageSample<'a> {
    pub route: &'a Route,
    /// How long it stands. In a show that loops, this counts on into the next lap, and the snapshot's time does not.
    pub span: Range<Time>,
    pub snapshot: Snapshot,
    pub inspection: Inspection,
}

impl StageSample<'_> {
    /// What the steps that are playing have on the stage, bottom first, each with its index.
    pub fn shown_items(&self) -> impl Iterator<Item = (usize, &ShownItem)> {
        let all = self.inspection.shown_items.iter().enumerate();
        all.filter(|(_, shown)| shown.presence != Presence::Leaving)
    }

    /// The texts that are words. Bullets, arrows and emoji by themselves are not.
    pub fn words(&self) -> impl Iterator<Item = (usize, &ShownItem, &Paragraph)> {
        self.shown_items().filter_map(|(index, shown)| match &shown.kind {
            ShownKind::Words(paragraph) if paragraph.text.chars().any(char::is_alphanumeric) => {
                Some((index, shown, &**paragraph))
            }
            _ => None,
        })
    }

    pub fn playing(&self, step: StepId) -> Option<&Playing> {
        self.snapshot.playing.iter().find(|playing| playing.step == step)
    }
}

/// The size of the type on the stage, which a box that grows takes along.
pub(super) fn type_size(shown: &ShownItem, paragraph: &Paragraph) -> f64 {
    f64::from(paragraph.style.size) * shown.whole.width / f64::from(paragraph.size[0])
}
