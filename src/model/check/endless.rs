//! Finds the endless places that nothing cuts. The five properties say that each transition can
//! fire; this adds that its inputs do finish.

use super::Proved;
use crate::model::net::{Medium, NetId, Place, PlaceId, Repeat, Strategy};

/// For each net, the inputs that keep a transition from ever firing.
pub struct Endings<'a> {
    nets: &'a [Proved],
    obstacles: Vec<Vec<PlaceId>>,
}

impl<'a> Endings<'a> {
    /// The places with `repeat: forever` that keep the scenario, or an option of a question, from ending.
    pub fn endless_places(nets: &'a [Proved]) -> Vec<&'a Place> {
        let mut endings = Endings { nets, obstacles: Vec::new() };
        let mut must_end = vec![nets.len() - 1];
        for proved in nets {
            endings.obstacles.push(endings.obstacles_in(proved));
            for place in &proved.net.places {
                if let Medium::Choice(choice) = &place.medium {
                    must_end.extend(choice.branches.iter().map(|branch| branch.net));
                }
            }
        }
        let mut culprits = Vec::new();
        must_end.into_iter().for_each(|net| endings.blame(net, &mut culprits));
        culprits
    }

    fn obstacles_in(&self, proved: &Proved) -> Vec<PlaceId> {
        let places = &proved.net.places;
        let mut obstacles = Vec::new();
        for transition in proved.order.iter().map(|&id| &proved.net.transitions[id]) {
            let holders = || transition.inputs.iter().copied().filter(|&place| places[place].holds);
            let endless = |&place: &PlaceId| self.is_endless(&places[place]);
            match transition.strategy {
                Strategy::First if !holders().all(|place| endless(&place)) => {}
                Strategy::All | Strategy::First => obstacles.extend(holders().filter(endless)),
                Strategy::Master(master) => obstacles.extend(Some(master).filter(endless)),
            }
        }
        obstacles
    }

    fn is_endless(&self, place: &Place) -> bool {
        let pass_is_endless = matches!(place.medium, Medium::Net(net) if !self.obstacles[net].is_empty());
        place.limit.is_none() && (place.repeat == Repeat::Forever || pass_is_endless)
    }

    fn blame(&self, net: NetId, culprits: &mut Vec<&'a Place>) {
        for place in self.obstacles[net].iter().map(|&place| &self.nets[net].net.places[place]) {
            match place.medium {
                Medium::Net(inner) if place.repeat != Repeat::Forever => self.blame(inner, culprits),
                _ => culprits.push(place),
            }
        }
    }
}
