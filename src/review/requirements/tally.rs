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
            self.offered.extend((0..place.exits.len()).map(|index| Target::Exit { step: place.step, index }));
            if let Medium::Choice(choice) = &place.medium {
                let option = |branch| Target::Option { question: place.step, branch };
                let on_offer =
                    (0..choice.branches.len()).filter(|&branch| choice.branches[branch].is_offered);
                self.offered.extend(on_offer.map(option));
                // An option that a timeout takes does play.
                self.taken.extend(choice.waiting.timeout.map(|_| option(choice.on_timeout)));
            }
        }
    }

    pub fn note_a_press(&mut self, board: &Board, effect: &PressEffect) {
        let program = board.program;
        for &(site @ (net, _), taking) in effect {
            let place = program.place(site);
            match taking {
                Taking::Branch(branch) => {
                    _ = self.taken.insert(Target::Option { question: place.step, branch })
                }
                Taking::Exit(index) => {
                    self.taken.insert(Target::Exit { step: place.step, index });
                    // An option that `to` leads to does play.
                    if let Some((branch, question)) = place.exits[index].to.zip(program.owners[net]) {
                        self.taken.insert(Target::Option { question: program.place(question).step, branch });
                    }
                }
            }
        }
    }
}
