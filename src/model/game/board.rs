//! Which places a game must play, given those that it is to follow. It leaves the others out, or takes them as plain lengths.

use std::collections::HashSet;

use crate::base::time::Time;
use crate::model::engine::{Program, Site};
use crate::model::net::{PerNet, PerPlace, Place, Repeat};

const MANY_PASSES: u64 = 16;

/// What a game makes of a repeat with many passes.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    Counted,
    /// What holds for any number holds for the true one, and a million are then no more work than two.
    AnyNumber,
}

/// How much of a place a game plays.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Nothing depends on the place.
    Ignored,
    /// Only the place's length counts.
    Outside,
    /// The nets in the place are played too.
    Inside,
}

pub struct Board<'a> {
    pub program: &'a Program,
    /// The places of which the game must know exactly when they play.
    pub followed: HashSet<Site>,
    details: PerNet<PerPlace<Detail>>,
    pub passes: Counting,
}

impl<'a> Board<'a> {
    pub fn new(program: &'a Program, followed: HashSet<Site>) -> Board<'a> {
        let mut board = Board { program, followed, details: PerNet::new(), passes: Counting::Counted };
        let round_followed: HashSet<Site> =
            board.followed.iter().flat_map(|&site| program.outward(site).skip(1)).collect();
        for (net, ordered) in program.nets.iter_enumerated() {
            let detail_of = |place, passes_on| board.detail_of((net, place), &round_followed, passes_on);
            let mut details: PerPlace<_> =
                ordered.net.places.keys().map(|place| detail_of(place, false)).collect();
            // The token of a circuit comes to one place by way of all the others.
            for circuit in &ordered.circuits {
                if circuit.places.iter().any(|&place| details[place] != Detail::Ignored) {
                    circuit.places.iter().for_each(|&place| details[place] = detail_of(place, true));
                }
            }
            board.details.push(details);
        }
        board
    }

    fn detail_of(&self, site: Site, round_followed: &HashSet<Site>, passes_a_token_on: bool) -> Detail {
        let place = self.program.place(site);
        let has_inner_waits = self.program.has_waits_inside(place);
        let listens = has_inner_waits || place.has_exits() || place.waiting().is_some();
        // A wait may go idle, or take a press from an exit.
        let can_be_left =
            listens && self.program.outward(site).any(|outer| self.program.place(outer).can_be_left());
        let defers = !self.program.deferrals(site).is_empty();
        let length_counts = place.holds || defers || passes_a_token_on || self.followed.contains(&site);
        let inside_counts = has_inner_waits && (can_be_left || (length_counts && place.limit.is_none()));
        if round_followed.contains(&site) || inside_counts {
            Detail::Inside
        } else if length_counts || can_be_left {
            Detail::Outside
        } else {
            Detail::Ignored
        }
    }

    pub fn detail(&self, (net, place): Site) -> Detail {
        self.details[net][place]
    }

    /// The length of a place that has no limit, and is not looked into.
    pub fn plain_length(&self, place: &Place) -> Time {
        self.program.planned_pass(place).map_or(Time::NEVER, |pass| place.repeat.total(pass))
    }

    /// Whether any wait or exit bears on the places that are followed.
    pub fn follows_a_press(&self) -> bool {
        self.program.sites().any(|site| {
            let place = self.program.place(site);
            self.detail(site) != Detail::Ignored && (place.waiting().is_some() || place.has_exits())
        })
    }

    pub fn is_uncounted(&self, site: Site) -> bool {
        self.passes == Counting::AnyNumber && self.has_many_passes(site)
    }

    pub fn has_many_passes(&self, site: Site) -> bool {
        let place = self.program.place(site);
        self.detail(site) == Detail::Inside
            && matches!(place.repeat, Repeat::Count(count) if count > MANY_PASSES)
    }
}
