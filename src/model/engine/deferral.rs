//! What puts off the count of `idle`. Somebody who watches a film presses nothing, so the count waits for its end.
//!
//! A *clip* here is a sound or a video that is not written `async` and ends by itself. A wait's count does not run while
//! one of its clips plays or is still to come. When that is depends on the presses, so it is told by the tokens: each
//! place that has such a clip, or leads to one, defers the wait for some time after its token arrives.

use std::collections::HashMap;

use super::{Deferral, Program, Site};
use crate::base::time::Time;
use crate::model::check::is_endless;
use crate::model::net::{Limit, Medium, NetId, Place, Repeat};

impl Program {
    /// The waits that the place at `site` defers.
    pub fn deferrals(&self, site: Site) -> &[(Site, Deferral)] {
        self.deferrals.get(&site).map_or(&[], Vec::as_slice)
    }

    pub fn deferral(&self, site: Site, wait: Site) -> Option<Deferral> {
        self.deferrals(site).iter().find(|&&(other, _)| other == wait).map(|&(_, deferral)| deferral)
    }

    /// Finds the places that defer each wait of `net`. The nets inside it must have been timed.
    pub(super) fn add_deferrals(&mut self, net: NetId) {
        let (places, mut by_step) = (&self.nets[net].net.places, None);
        let mut all = Vec::new();
        for (id, place) in places.iter_enumerated() {
            let Some(idle) = place.waiting().and_then(|waiting| waiting.idle) else { continue };
            let mut found = Vec::new();
            if let Some(narration) = idle.narration {
                let by_step = by_step.get_or_insert_with(|| {
                    HashMap::<_, _>::from_iter(places.iter_enumerated().map(|(id, place)| (place.step, id)))
                });
                self.find_in_place((net, by_step[&narration]), &mut found);
            } else if let Medium::Choice(choice) = &place.medium {
                choice.show.into_iter().for_each(|show| self.find_in_net(show, &mut found));
            } else {
                self.find_in_place((net, id), &mut found);
            }
            all.extend(found.into_iter().map(|(site, deferral)| (site, ((net, id), deferral))));
        }
        for (site, deferred) in all {
            self.deferrals.entry(site).or_default().push(deferred);
        }
    }

    fn find_in_place(&self, site: Site, found: &mut Vec<(Site, Deferral)>) {
        let place = self.place(site);
        let Some(deferral) = self.own_deferral(place) else { return };
        found.push((site, deferral));
        if self.has_waits_inside(place) && matches!(deferral, Deferral::For(_)) {
            place.medium.nets().into_iter().for_each(|inner| self.find_in_net(inner, found));
        }
    }

    fn find_in_net(&self, net: NetId, found: &mut Vec<(Site, Deferral)>) {
        let ordered = &self.nets[net];
        let mut leads_to_a_clip = ordered.net.per_transition(false);
        for &filler in ordered.order.iter().rev() {
            let found_before = found.len();
            for &id in &ordered.net.transitions[filler].outputs {
                let place = &ordered.net.places[id];
                // An endless place must not defer, or nothing would ever end the wait.
                if place.holds && leads_to_a_clip[ordered.bounds[id].taker] && !is_endless(&self.nets, place)
                {
                    found.push(((net, id), Deferral::Throughout));
                } else {
                    self.find_in_place((net, id), found);
                }
            }
            leads_to_a_clip[filler] = found.len() > found_before;
        }
    }

    /// How a place defers by the clips in it, if it has any. Where it has waits, the places inside tell the rest.
    fn own_deferral(&self, place: &Place) -> Option<Deferral> {
        let ends = place.repeat != Repeat::Forever || matches!(place.limit, Some(Limit::For(_)));
        if place.is_written_async || !ends {
            return None;
        }
        if !self.has_waits_inside(place) {
            return Some(Deferral::For(place.delay + self.clips_end(place)?));
        }
        let has_clips =
            |net: NetId| self.nets[net].net.places.iter().any(|place| self.own_deferral(place).is_some());
        let with_clips = Vec::from_iter(place.medium.nets().into_iter().filter(|&net| has_clips(net)));
        match &place.medium {
            _ if with_clips.is_empty() => None,
            Medium::Choice(choice) => {
                let is_asked_again = choice.branches.iter().any(|branch| branch.again);
                let by_timeout = choice.waiting.timeout.map(|_| choice.branches[choice.on_timeout].net);
                let mut unbidden = choice.show.filter(|_| is_asked_again).into_iter().chain(by_timeout);
                let has_clips_to_come = unbidden.any(|net| with_clips.contains(&net));
                Some(if has_clips_to_come { Deferral::Throughout } else { Deferral::For(place.delay) })
            }
            &Medium::Net(net) if place.repeat != Repeat::ONCE && self.nets[net].obstacles.is_empty() => {
                Some(Deferral::Passes)
            }
            _ => Some(Deferral::For(place.delay)),
        }
    }

    /// How long after its start the last clip ends or is cut, in a place that has no waits inside.
    fn clips_end(&self, place: &Place) -> Option<Time> {
        let (pass, in_a_pass) = match place.medium {
            Medium::Wave(pass) | Medium::Video(pass) | Medium::Midi(pass) => (pass, pass),
            Medium::Net(net) | Medium::Backdrop(net) => {
                (self.planned_length(net), self.clips_end_of_pass(net)?)
            }
            _ => return None,
        };
        let earlier_passes = pass.finite().map_or(Time::ZERO, |pass| pass.times(place.repeat.count() - 1));
        let limit = if let Some(Limit::For(length)) = place.limit { length } else { Time::NEVER };
        Some(limit.min(earlier_passes + in_a_pass))
    }

    fn clips_end_of_pass(&self, net: NetId) -> Option<Time> {
        let (ordered, times) = (&self.nets[net], &self.planned[net]);
        let ends = ordered.net.places.iter_enumerated().filter_map(|(id, place)| {
            let Deferral::For(length) = self.own_deferral(place)? else { return None };
            let end = times.arrival_at(ordered, id).finite()? + length;
            // A narration plays on under its question, after the pass of the question's `show` has ended.
            Some(if ordered.stays_in_padding(id, false) { end } else { end.min(times.end_of(ordered, id)) })
        });
        ends.max()
    }
}
