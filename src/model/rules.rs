//! The decisions of the firing rule, each stated once.
//!
//! The engine's sweep, the token game, the planned stays and the proof that a show ends all ask here. They differ only in
//! what they know of time: the sweep has every finish, and the others put in stand-ins such as *now* and *never*.
//! What puts off `idle` is decided in `engine/deferral.rs`.

use super::check::OrderedNet;
use super::engine::Program;
use super::moment::Moment;
use super::net::{Medium, Net, NetId, PlaceId, Strategy, TransitionId};
use crate::base::time::Time;

impl Net {
    /// The inputs that have a say in when a transition fires.
    pub fn holders(&self, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
        self.transitions[transition].inputs.iter().copied().filter(|&input| self.places[input].holds)
    }

    /// When a transition fires, given when each of its holders finishes. It also needs a token in every input.
    pub fn firing(&self, id: TransitionId, finish: impl Fn(PlaceId) -> Moment) -> Moment {
        let transition = &self.transitions[id];
        let finishes = || self.holders(id).map(&finish);
        let last = || finishes().fold(Moment::default(), Moment::later);
        let decider = match transition.strategy {
            Strategy::All => return last(),
            Strategy::First => finishes().fold(Moment::fixed(Time::NEVER), Moment::sooner),
            Strategy::Master(master) => finish(master),
        };
        if transition.grace == Time::ZERO {
            decider
        } else {
            decider.then(Moment::fixed(transition.grace)).sooner(last())
        }
    }
}

impl Program {
    /// Whether the pass of this index is *padded*: the place round it outlasts it, and lets some of its places stay on.
    pub fn is_padded(&self, net: NetId, pass: u64) -> bool {
        self.owners[net].map(|owner| self.place(owner)).is_some_and(|owner| match &owner.medium {
            Medium::Net(_) => owner.limit.is_some() && pass + 1 == owner.repeat.count(),
            Medium::Choice(choice) => choice.show == Some(net),
            _ => true,
        })
    }
}

impl OrderedNet {
    /// Whether a place keeps its token through the padding after a pass, although the last transition has fired.
    /// Places that do not hold play on, and a video that has finished keeps its last picture.
    pub fn stays_in_padding(&self, id: PlaceId, has_finished: bool) -> bool {
        let place = &self.net.places[id];
        self.bounds[id].taker == self.last() && (!place.holds || (place.keeps_picture && has_finished))
    }
}
