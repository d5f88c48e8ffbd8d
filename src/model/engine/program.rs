//! Proved nets, each with the two runs that most of its passes share.

use std::sync::Arc;

use super::firing::{Repeated, Run, run};
use super::log::Log;
use super::playback::Playback;
use crate::base::time::Time;
use crate::model::check::{Circuit, Proved};
use crate::model::net::{Limit, Medium, NetId, Place};

#[derive(Debug)]
pub struct Program {
    /// Inner nets first; the last is the scenario's own.
    pub nets: Vec<Proved>,
    has_waits: Vec<bool>,
    /// With every wait ending as planned.
    planned: Vec<Arc<Run>>,
    /// With nobody pressing anything.
    unattended: Vec<Arc<Run>>,
}

impl Program {
    pub fn new(nets: Vec<Proved>) -> Program {
        let mut program =
            Program { nets, has_waits: Vec::new(), planned: Vec::new(), unattended: Vec::new() };
        for net in 0..program.nets.len() {
            let has_waits = program.nets[net].net.places.iter().any(|place| {
                matches!(place.limit, Some(Limit::Until(_)))
                    || matches!(place.medium, Medium::Choice(_))
                    || place.medium.nets().into_iter().any(|inner| program.has_waits[inner])
            });
            program.has_waits.push(has_waits);
            let run_with = |log| Arc::new(run(&program, &mut Playback::new(log), net, Time::ZERO));
            let planned = run_with(Log::planned());
            let unattended = if has_waits { run_with(Log::default()) } else { planned.clone() };
            program.planned.push(planned);
            program.unattended.push(unattended);
        }
        program
    }

    pub fn root(&self) -> NetId {
        self.nets.len() - 1
    }

    /// Whether the viewer has a say in it, at any depth.
    pub fn has_waits(&self, net: NetId) -> bool {
        self.has_waits[net]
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

    /// The planned time for the token to go once along a circuit of `net`.
    pub fn planned_round(&self, net: NetId, circuit: &Circuit) -> Time {
        Repeated::Circuit(net, circuit).length(self, &mut Playback::new(Log::planned()), Time::ZERO).at
    }

    /// How long a place would last without its `for` or `until`, if it would end and takes time.
    pub fn own_length(&self, place: &Place) -> Option<Time> {
        place.repeat.total(self.planned_pass(place)?).finite().filter(|&length| length > Time::ZERO)
    }

    pub(super) fn usual_run(&self, net: NetId, planned: bool) -> &Arc<Run> {
        if planned { &self.planned[net] } else { &self.unattended[net] }
    }
}
