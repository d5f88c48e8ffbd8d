//! Which options and exits a search has seen on offer, and which it has seen taken.

use std::collections::HashSet;

use crate::model::engine::Target;
use crate::model::game::{Board, GameState, PressEffect, Taking};
use crate::model::net::Medium;

#[derive(Default)]
pub struct ButtonTally {
    offered: HashSet<Target>,
    pub taken: HashSet<Target>,
}

impl ButtonTally {
    /// The buttons that come on offer and are never taken.
    pub fn lost(&self) -> impl Iterator<Item = Target> {
        self.offered.difference(&self.taken).copied()
    }

    pub fn note_the_offers(&mut self, board: &Board, state: &GameState) {
        for token in state.tokens.iter().filter(|token| token.is_playing()) {
            let place = board.program.place(token.site());
            self.offered.extend(place.exit.as_ref().map(|_| Target::Exit(place.step)));
            if let Medium::Choice(choice) = &place.medium {
                let option = |branch| Target::Option { question: place.step, branch };
                self.offered.extend((0..choice.branches.len()).map(option));
                // An option that a timeout takes does play.
                self.taken.extend(choice.waiting.timeout.map(|_| option(choice.on_timeout)));
            }
        }
    }

    pub fn note_a_press(&mut self, board: &Board, effect: &PressEffect) {
        self.taken.extend(effect.iter().map(|&(site, taking)| {
            let step = board.program.place(site).step;
            match taking {
                Taking::Branch(branch) => Target::Option { question: step, branch },
                Taking::Exit => Target::Exit(step),
            }
        }));
    }
}
