//! How long each step plays when every wait ends as planned, whichever option it is in.

use super::Program;
use crate::base::time::Time;
use crate::model::net::{Limit, Medium, PerNet, PerStep};

impl Program {
    /// The planned stay of each of so many steps. Only single steps have one.
    pub fn planned_stays(&self, steps: usize) -> PerStep<Time> {
        let mut stays = PerStep::from(vec![Time::ZERO; steps]);
        // For each net, when its first pass is cut from outside. Outer nets come first, and fill this in.
        let mut cuts = PerNet::from(vec![Time::NEVER; self.nets.len()]);
        for (net, ordered) in self.nets.iter_enumerated().rev() {
            let (times, cut, is_padded) = (&self.planned[net], cuts[net], self.is_padded(net, 0));
            for (id, place) in ordered.net.places.iter_enumerated() {
                let start = times.arrival_at(ordered, id) + place.delay;
                let is_timed = ordered.circuit_of[id].is_none() && times.finished[id].at != Time::NEVER;
                let own = match &place.limit {
                    Some(Limit::For(length)) => *length,
                    Some(Limit::Until(waiting)) => waiting.plan(self.own_length(place)),
                    None if is_timed => times.finished[id].at - start,
                    None => self.own_length(place).unwrap_or(Time::NEVER),
                };
                let plays_on = is_padded && ordered.stays_in_padding(id, false);
                let taken = if plays_on { cut } else { cut.min(times.fired[ordered.bounds[id].taker].at) };
                let stay = own.min((taken - start).max(Time::ZERO));
                match &place.medium {
                    Medium::Net(inner) | Medium::Backdrop(inner) => cuts[*inner] = stay,
                    Medium::Choice(choice) => {
                        choice.show.iter().for_each(|&inner| cuts[inner] = choice.plan().min(stay))
                    }
                    medium if medium.is_single_step() => stays[place.step] = stay.min(Time::YEAR),
                    _ => {}
                }
            }
        }
        stays
    }
}
