//! Finds what would keep the end from coming although every transition can fire: a place that never
//! finishes and that nothing cuts, or a repeat that takes no time.

use super::{Fault, OrderedNet};
use crate::base::time::Time;
use crate::model::moment::Moment;
use crate::model::net::{Medium, NetId, PerNet, Place, PlaceId, Repeat, Strategy};

/// Which nets take no time, as far as that is known. Inner nets come first, so each can be judged by those that it holds.
struct TimedNets<'a> {
    nets: &'a PerNet<OrderedNet>,
    takes_no_time: PerNet<bool>,
}

/// The faults of each net. The scenario must be able to end, and so must each option of a question.
/// This also fills in the nets' `obstacles`.
pub fn faults(nets: &mut PerNet<OrderedNet>) -> PerNet<Vec<Fault>> {
    for net in nets.keys() {
        nets[net].obstacles = obstacles_in(nets, &nets[net]);
    }
    let nets = &*nets;
    let mut timed = TimedNets { nets, takes_no_time: PerNet::new() };
    let mut must_end = Vec::from_iter(nets.last_key());
    let mut faults = PerNet::new();
    for ordered in nets {
        // Only a net that another holds can be repeated.
        let is_inner = faults.len() + 1 < nets.len();
        timed.takes_no_time.push(is_inner && timed.ends_at_once(ordered));
        faults.push(timed.spins_in(ordered));
        for place in &ordered.net.places {
            if let Medium::Choice(choice) = &place.medium {
                must_end.extend(choice.branches.iter().map(|branch| branch.net));
            }
        }
    }
    for net in must_end {
        timed.blame(net, &mut faults);
    }
    faults
}

fn obstacles_in(nets: &PerNet<OrderedNet>, ordered: &OrderedNet) -> Vec<PlaceId> {
    let places = &ordered.net.places;
    let mut obstacles = Vec::new();
    let finish = |id: PlaceId| if is_endless(nets, &places[id]) { Time::NEVER } else { Time::ZERO };
    let never_fires = |id| ordered.net.firing(id, |id| Moment::fixed(finish(id))).at == Time::NEVER;
    for &id in ordered.order.iter().filter(|&&id| never_fires(id)) {
        match ordered.net.transitions[id].strategy {
            Strategy::Master(master) => obstacles.push(master),
            _ => obstacles.extend(ordered.net.holders(id).filter(|&id| finish(id) == Time::NEVER)),
        }
    }
    obstacles
}

/// Whether a place never finishes, however its waits are answered.
pub fn is_endless(nets: &PerNet<OrderedNet>, place: &Place) -> bool {
    let pass_is_endless = matches!(place.medium, Medium::Net(net) if !nets[net].obstacles.is_empty());
    place.limit.is_none() && (place.repeat == Repeat::Forever || pass_is_endless)
}

impl TimedNets<'_> {
    /// Follows the obstacles of `net` down to the places that say `repeat: forever`.
    fn blame(&self, net: NetId, faults: &mut PerNet<Vec<Fault>>) {
        for &id in &self.nets[net].obstacles {
            let place = &self.nets[net].net.places[id];
            match place.medium {
                Medium::Net(inner) if place.repeat != Repeat::Forever => self.blame(inner, faults),
                _ if self.spins(place) => {}
                _ => faults[net].push(Fault::Endless(id)),
            }
        }
    }

    /// Whether the last transition fires at the instant of the first.
    fn ends_at_once(&self, ordered: &OrderedNet) -> bool {
        let places = &ordered.net.places;
        let mut fires_at_once = ordered.net.per_transition(true);
        for &id in &ordered.order {
            let transition = &ordered.net.transitions[id];
            let is_filled = |&place: &PlaceId| fires_at_once[ordered.bounds[place].filler];
            let finish = |id: PlaceId| {
                Moment::fixed(if self.finishes_at_once(&places[id]) { Time::ZERO } else { Time::TICK })
            };
            let is_decided = ordered.net.firing(id, finish).at == Time::ZERO;
            fires_at_once[id] = is_decided && transition.inputs.iter().all(is_filled);
        }
        fires_at_once[ordered.last()]
    }

    fn finishes_at_once(&self, place: &Place) -> bool {
        let is_bare = place.delay == Time::ZERO && place.limit.is_none() && place.repeat != Repeat::Forever;
        is_bare && self.has_an_empty_pass(place)
    }

    fn has_an_empty_pass(&self, place: &Place) -> bool {
        match place.medium {
            Medium::Net(net) => self.takes_no_time[net],
            _ => place.medium.pass() == Some(Time::ZERO),
        }
    }

    fn spins(&self, place: &Place) -> bool {
        place.repeat != Repeat::ONCE && self.has_an_empty_pass(place)
    }

    fn spins_in(&self, ordered: &OrderedNet) -> Vec<Fault> {
        let places = &ordered.net.places;
        let mut faults: Vec<Fault> =
            places.keys().filter(|&id| self.spins(&places[id])).map(Fault::Spins).collect();
        for ring in ordered.circuits.iter().filter(|circuit| circuit.is_ring) {
            if ring.places.iter().all(|&id| self.finishes_at_once(&places[id])) {
                faults.push(Fault::RingSpins(ring.places[0]));
            }
        }
        faults
    }
}
