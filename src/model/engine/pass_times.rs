//! What a sweep finds out about one pass of a net.

use std::ops::Range;
use std::sync::OnceLock;

use super::Moment;
use crate::base::time::Time;
use crate::model::check::OrderedNet;
use crate::model::net::{PerPlace, PerTransition, PlaceId};

/// One pass of a net, timed from its own start.
#[derive(Debug)]
pub struct PassTimes {
    /// When each synchronous transition fires.
    pub(super) fired: PerTransition<Moment>,
    /// When each place outside the background circuits would finish, if nothing cut it.
    pub(super) finished: PerPlace<Moment>,
    pub length: Moment,
    /// For each block of places, a span that holds all their activity.
    pub(super) index: OnceLock<Vec<Range<Time>>>,
}

impl PassTimes {
    /// When a place gets its token, or its background circuit does.
    pub fn arrival_at(&self, ordered: &OrderedNet, place: PlaceId) -> Time {
        self.fired[ordered.bounds[place].filler].at
    }

    /// When a place outside the background circuits finishes, or is cut by the transition that takes its token.
    pub fn end_of(&self, ordered: &OrderedNet, place: PlaceId) -> Time {
        self.finished[place].at.min(self.fired[ordered.bounds[place].taker].at)
    }
}
