//! Which parts of the nets bear on a requirement. A search leaves the others out, or takes them as plain lengths.

use std::collections::HashSet;

use crate::base::time::Time;
use crate::model::engine::{Program, Site};
use crate::model::net::{Medium, NetId, Place, Repeat, StepId};

const MANY_PASSES: u64 = 16;

/// What a search makes of a repeat with many passes.
#[derive(Clone, Copy, PartialEq)]
pub enum Passes {
    Counted,
    /// What holds for any number holds for the true one, and a million are then no more work than two.
    AnyNumber,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Nothing depends on it.
    Ignored,
    /// Only its length counts.
    Outside,
    Inside,
}

pub struct Scope<'a> {
    pub program: &'a Program,
    /// The places of the steps that the requirement is about.
    pub watched: HashSet<Site>,
    /// For each net, the place that holds it.
    pub owners: Vec<Option<Site>>,
    /// For each transition of each net, its place in the order of firing.
    pub ranks: Vec<Vec<usize>>,
    details: Vec<Vec<Detail>>,
    pub passes: Passes,
}

impl<'a> Scope<'a> {
    pub fn new(program: &'a Program, watched: HashSet<Site>) -> Scope<'a> {
        let mut scope = Scope {
            program,
            watched,
            owners: vec![None; program.nets.len()],
            ranks: Vec::new(),
            details: Vec::new(),
            passes: Passes::Counted,
        };
        for site in sites(program) {
            program.place(site).medium.nets().into_iter().for_each(|inner| scope.owners[inner] = Some(site));
        }
        let round_watched: HashSet<Site> =
            scope.watched.iter().flat_map(|&site| scope.outward(site).skip(1)).collect();
        for (net, ordered) in program.nets.iter().enumerate() {
            let mut details = Vec::from_iter(
                (0..ordered.net.places.len())
                    .map(|place| scope.detail_of((net, place), &round_watched, false)),
            );
            // The token of a circuit comes to one place by way of all the others.
            for circuit in &ordered.circuits {
                if circuit.places.iter().any(|&place| details[place] != Detail::Ignored) {
                    circuit.places.iter().for_each(|&place| {
                        details[place] = scope.detail_of((net, place), &round_watched, true)
                    });
                }
            }
            scope.details.push(details);
            let mut ranks = vec![0; ordered.net.transitions.len()];
            ordered.order.iter().enumerate().for_each(|(rank, &transition)| ranks[transition] = rank);
            scope.ranks.push(ranks);
        }
        scope
    }

    fn detail_of(&self, site: Site, round_watched: &HashSet<Site>, passes_a_token_on: bool) -> Detail {
        let place = self.program.place(site);
        let has_inner_waits = matches!(place.medium, Medium::Choice(_))
            || place.medium.nets().iter().any(|&net| self.program.has_waits(net));
        let listens = has_inner_waits || place.exit.is_some() || place.waiting().is_some();
        // A wait may go idle, or take a press from an exit.
        let can_be_left = listens && self.outward(site).any(|outer| self.program.place(outer).can_be_left());
        let length_counts = place.holds || passes_a_token_on || self.watched.contains(&site);
        if round_watched.contains(&site)
            || (has_inner_waits && (can_be_left || (length_counts && place.limit.is_none())))
        {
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

    /// The place, and then those round it.
    pub fn outward(&self, site: Site) -> impl Iterator<Item = Site> {
        std::iter::successors(Some(site), |&(net, _)| self.owners[net])
    }

    pub fn is_inside(&self, site: Site, outer: Site) -> bool {
        self.outward(site).skip(1).any(|other| other == outer)
    }

    /// The length of a place that has no limit, and is not looked into.
    pub fn plain_length(&self, place: &Place) -> Time {
        self.program.planned_pass(place).map_or(Time::NEVER, |pass| place.repeat.total(pass))
    }

    pub fn is_uncounted(&self, site: Site) -> bool {
        self.passes == Passes::AnyNumber && self.has_many_passes(site)
    }

    pub fn has_many_passes(&self, site: Site) -> bool {
        let place = self.program.place(site);
        self.detail(site) == Detail::Inside
            && matches!(place.repeat, Repeat::Count(count) if count > MANY_PASSES)
    }
}

pub fn sites(program: &Program) -> impl Iterator<Item = Site> {
    let places_of = |net: NetId| (0..program.nets[net].net.places.len()).map(move |place| (net, place));
    (0..program.nets.len()).flat_map(places_of)
}

/// The places that play exactly while these steps do.
pub fn places_of(program: &Program, steps: &[StepId]) -> HashSet<Site> {
    let stands_for_a_step = |&site: &Site| {
        let place = program.place(site);
        let is_added =
            matches!(place.medium, Medium::Start | Medium::End | Medium::Link(_) | Medium::Crossfade(_));
        !is_added && place.step != program.nets[site.0].net.step && steps.contains(&place.step)
    };
    sites(program).filter(stands_for_a_step).collect()
}
