//! What a search is set: a demand, the part of the nets that bears on it, and what the viewer may touch.

use std::collections::HashSet;

use super::witness::Witness;
use crate::language::scenario::Script;
use crate::model::engine::Site;
use crate::model::game::{Board, GameState, GameToken, TokenPhase};
use crate::model::net::{Medium, PerNet, PerTransition, Place, Repeat, StepId};

/// Which buttons a search lets the viewer touch.
#[derive(Clone, Copy, PartialEq)]
pub enum Touches {
    /// What holds for all buttons holds for those in sight, and the search need not know what else is on the stage.
    AnyButton,
    /// Only those that are neither hidden nor covered. Every question and exit then bears on the requirement.
    InSight,
}

pub struct Problem<'a> {
    pub script: &'a Script,
    pub witness: &'a Witness<'a>,
    pub touches: Touches,
    pub board: Board<'a>,
    /// For each transition of each net, its position in the order of firing.
    ranks: PerNet<PerTransition<usize>>,
}

impl<'a> Problem<'a> {
    pub fn new(script: &'a Script, witness: &'a Witness, touches: Touches) -> Problem<'a> {
        let Witness { program, watched, home, .. } = witness;
        let mut followed = HashSet::from_iter(watched.places.iter().map(|&(site, _)| site));
        followed.extend(home.waits.iter().chain(&home.obstacles));
        if touches == Touches::InSight {
            let has_buttons = |place: &Place| place.has_exits() || matches!(place.medium, Medium::Choice(_));
            followed.extend(program.sites().filter(|&site| has_buttons(program.place(site))));
        }
        let ranks = program.nets.iter().map(|ordered| {
            let mut ranks = ordered.net.per_transition(0);
            ordered.order.iter().enumerate().for_each(|(rank, &transition)| ranks[transition] = rank);
            ranks
        });
        Problem { script, witness, touches, board: Board::new(program, followed), ranks: ranks.collect() }
    }

    /// A step that bears on the demand, and has too many passes to count.
    pub fn long_repeat(&self) -> Option<StepId> {
        let program = self.board.program;
        program.sites().find(|&site| self.board.has_many_passes(site)).map(|site| program.place(site).step)
    }

    /// Whether a place plays, or may start again. In doubt, it says yes.
    pub fn may_yet_play(&self, state: &GameState, site: Site) -> bool {
        let nets = &self.board.program.nets;
        let mut inward = Vec::from_iter(self.board.program.outward(site));
        while let Some((net, place)) = inward.pop() {
            let token = state.tokens.iter().find(|token| token.site() == (net, place));
            let content = &nets[net].net.places[place];
            let comes_round = content.repeat != Repeat::ONCE || matches!(content.medium, Medium::Choice(_));
            match token.map(|token| token.phase) {
                _ if nets[net].circuit_of[place].is_some() => return true,
                Some(TokenPhase::Finished | TokenPhase::Held) => return false,
                Some(TokenPhase::Playing) if !comes_round => {}
                Some(_) => return true,
                None => {
                    // Whatever its filler waits for comes earlier in the order of firing.
                    let (ranks, bounds) = (&self.ranks[net], &nets[net].bounds);
                    let comes_before = |(of, other): Site| {
                        of == net && ranks[bounds[other].taker] <= ranks[bounds[place].filler]
                    };
                    return state.tokens.iter().map(GameToken::site).any(comes_before);
                }
            }
        }
        true
    }
}
