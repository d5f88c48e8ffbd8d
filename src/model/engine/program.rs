//! Proved nets, each with the two sets of times that most of its passes share.

use std::collections::HashMap;
use std::sync::Arc;

use super::{PassTimes, Site};
use crate::base::time::Time;
use crate::model::check::Proved;
use crate::model::net::{Branch, Limit, Medium, NetId, PerNet, Place};

#[derive(Debug)]
pub struct Program {
    pub nets: Proved,
    /// For each net, the place that holds it.
    pub owners: PerNet<Option<Site>>,
    pub(super) contents: PerNet<Contents>,
    /// For each net, its times when every wait ends as planned.
    pub planned: PerNet<Arc<PassTimes>>,
    /// For each net, its times when nobody presses anything.
    pub(super) unattended: PerNet<Arc<PassTimes>>,
    /// For each place that puts off the count of `idle`, the waits for which it does.
    pub(super) deferrals: HashMap<Site, Vec<(Site, Deferral)>>,
}

/// For how long a place defers a wait. It stops doing so at once if it finishes or is cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deferral {
    For(Time),
    Throughout,
    /// The place repeats a net that has waits, and defers until its last pass has ended.
    Passes,
}

/// What a place or a net holds at any depth. A search passes by those that lack what it looks for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contents {
    /// The place or net has waits or exits.
    pub waits: bool,
    /// The shortest time after which a wait goes idle.
    pub idle: Option<Time>,
    pub sound: bool,
    pub scenes: bool,
    pub sends: bool,
}

impl Contents {
    pub fn with(self, other: Contents) -> Contents {
        Contents {
            waits: self.waits || other.waits,
            idle: self.idle.into_iter().chain(other.idle).min(),
            sound: self.sound || other.sound,
            scenes: self.scenes || other.scenes,
            sends: self.sends || other.sends,
        }
    }
}

impl Program {
    pub fn root(&self) -> NetId {
        NetId::from(self.nets.len() - 1)
    }

    pub fn place(&self, (net, place): Site) -> &Place {
        &self.nets[net].net.places[place]
    }

    pub fn sites(&self) -> impl Iterator<Item = Site> {
        let places_of = |net: NetId| self.nets[net].net.places.keys().map(move |place| (net, place));
        self.nets.keys().flat_map(places_of)
    }

    /// The place, and then those round it.
    pub fn outward(&self, site: Site) -> impl Iterator<Item = Site> {
        std::iter::successors(Some(site), |&(net, _)| self.owners[net])
    }

    pub fn is_inside(&self, site: Site, outer: Site) -> bool {
        self.outward(site).skip(1).any(|other| other == outer)
    }

    /// Whether the viewer has a say in a place, apart from its own `until` and `exit`.
    pub fn has_waits_inside(&self, place: &Place) -> bool {
        match place.medium {
            Medium::Net(net) | Medium::Backdrop(net) => self.has_waits(net),
            _ => matches!(place.medium, Medium::Choice(_)),
        }
    }

    /// Whether the viewer has a say in the net, at any depth.
    pub fn has_waits(&self, net: NetId) -> bool {
        self.contents[net].waits
    }

    pub fn has_sends(&self) -> bool {
        self.contents[self.root()].sends
    }

    /// The branches that the exits of an option lead to.
    pub fn jumps(&self, from: &Branch) -> impl Iterator<Item = usize> {
        let exits = from.place_with_exits.map_or(&[][..], |place| &self.place((from.net, place)).exits);
        exits.iter().filter_map(|exit| exit.to)
    }

    pub fn planned_length(&self, net: NetId) -> Time {
        self.planned[net].length.at
    }

    /// The planned length of one pass of a place, if it has passes.
    pub fn planned_pass(&self, place: &Place) -> Option<Time> {
        match place.medium {
            Medium::Net(net) => Some(self.planned_length(net)),
            _ => place.medium.pass(),
        }
    }

    /// How long a place would last without its `for` or `until`, if it would end and takes time.
    pub fn own_length(&self, place: &Place) -> Option<Time> {
        let length = place.repeat.total(self.planned_pass(place)?);
        length.finite().filter(|&length| length > Time::ZERO)
    }

    pub(super) fn contents_of(&self, place: &Place) -> Contents {
        let own = Contents {
            waits: matches!(place.limit, Some(Limit::Until(_)))
                || matches!(place.medium, Medium::Choice(_))
                || place.has_exits(),
            idle: place.waiting().and_then(|waiting| Some(waiting.idle?.after)),
            sound: matches!(place.medium, Medium::Wave(_) | Medium::Video(_) | Medium::Midi(_)),
            scenes: false,
            sends: place.sends,
        };
        place.medium.nets().into_iter().fold(own, |all, net| all.with(self.contents[net]))
    }
}
