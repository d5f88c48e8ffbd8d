//! What becomes of one requirement in one show.

use super::counterexample::Counterexample;
use super::gestures::TimedGestures;
use super::problem::Problem;
use crate::base::time::Time;
use crate::model::net::StepId;

#[derive(Debug)]
pub enum Ruling {
    Proved(Proof),
    Refuted(Counterexample),
    /// The engine has played each step that must be reachable, with these gestures.
    Reached(Vec<(StepId, TimedGestures)>),
    /// Each of these steps takes at least so many presses, or else never plays.
    OutOfReach(Vec<(StepId, Option<usize>)>),
    Unproved(Obstacle),
}

#[derive(Debug)]
pub struct Proof {
    /// No run is worse than this time: the latest end, the shortest playing, or the longest while unattended or before a
    /// step follows. There is none if no run has anything to count.
    pub worst: Option<Time>,
    /// The viewer may keep the show from ever coming to the step that must play.
    pub can_be_put_off: bool,
}

/// Why a requirement is neither proved nor refuted.
#[derive(Debug)]
pub enum Obstacle {
    TooManyPresses,
    /// This step repeats too often for each pass to be followed.
    TooManyPasses(StepId),
    /// No press bears on the requirement, and there are still too many instants to follow.
    TooManyChanges,
    /// A search found a fault, but the engine did not show it for any presses that `--input` can give.
    NotReplayed,
    /// The same befell a way to this step, which must be reachable.
    WayNotReplayed(StepId),
}

impl Obstacle {
    /// Why the budget has run out.
    pub fn to_a_search_of(problem: &Problem) -> Obstacle {
        match problem.long_repeat() {
            Some(step) => Obstacle::TooManyPasses(step),
            None if problem.board.follows_a_press() => Obstacle::TooManyPresses,
            None => Obstacle::TooManyChanges,
        }
    }
}
