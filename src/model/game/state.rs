//! A state of the token game: all that the future of a show depends on, but for when its countdowns run out.

use std::cmp::Reverse;

use super::board::Board;
use crate::model::engine::{Input, Site};
use crate::model::net::{Medium, NetId, PlaceId, StepId, TransitionId};

/// States that come later in a show are mostly the greater, which a search makes use of.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GameState {
    pub is_over: bool,
    /// Both lists are sorted.
    pub tokens: Vec<GameToken>,
    pub countdowns: Vec<Countdown>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GameToken {
    pub position: FileOrder,
    /// The index of the pass that plays, where the place repeats a net.
    pub pass: u64,
    pub phase: TokenPhase,
}

/// A place, in the order of the file. A group comes before what is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileOrder(StepId, Reverse<NetId>, PlaceId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TokenPhase {
    Delayed,
    /// The place starts in this very instant.
    Due,
    Playing,
    /// The place is a question, and this option plays.
    Answered(usize),
    Finished,
    /// A video keeps its last picture in the padding after a pass.
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Countdown {
    Delay(Site),
    Length(Site),
    AtLeast(Site),
    Timeout(Site),
    /// The count of a wait, which cuts the step that has the `idle`.
    Idle(Site),
    /// The place puts off the count of `idle` until this runs out.
    Deferral(Site),
    Grace(NetId, TransitionId),
}

/// What a press does: each place that takes it, and how.
pub type PressEffect = Vec<(Site, Taking)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Taking {
    /// A wait ends, with this branch if it is a question.
    Branch(usize),
    /// The exit of this index cuts the place.
    Exit(usize),
}

impl FileOrder {
    pub fn of(board: &Board, site: Site) -> FileOrder {
        FileOrder(board.program.place(site).step, Reverse(site.0), site.1)
    }
}

impl GameToken {
    pub fn site(&self) -> Site {
        let FileOrder(_, Reverse(net), place) = self.position;
        (net, place)
    }

    pub fn is_playing(&self) -> bool {
        matches!(self.phase, TokenPhase::Playing | TokenPhase::Answered(_))
    }

    pub fn is_waiting(&self, board: &Board) -> bool {
        self.phase == TokenPhase::Playing && board.program.place(self.site()).waiting().is_some()
    }
}

impl GameState {
    /// What `input` does at the instant at which the `due` countdowns run out.
    pub fn effect_of(&self, board: &Board, input: &Input, due: &[Countdown]) -> PressEffect {
        let mut effect = PressEffect::new();
        // Inner places come first, since an exit takes only what they leave.
        for token in self.tokens.iter().rev().filter(|token| token.is_playing()) {
            let (site, place) = (token.site(), board.program.place(token.site()));
            let at_least = Countdown::AtLeast(site);
            let is_open = token.is_waiting(board)
                && (due.contains(&at_least) || self.countdowns.binary_search(&at_least).is_err());
            let choice = if let Medium::Choice(choice) = &place.medium { Some(&**choice) } else { None };
            let waiting = place.waiting().filter(|_| is_open);
            if let Some(branch) = waiting.and_then(|waiting| input.branch(place.step, waiting, choice)) {
                effect.push((site, Taking::Branch(branch)));
            } else if let Some(exit) = input.exit(place.step, &place.exits)
                && !effect.iter().any(|&(inner, _)| board.program.is_inside(inner, site))
            {
                effect.push((site, Taking::Exit(exit)));
            }
        }
        effect
    }
}
