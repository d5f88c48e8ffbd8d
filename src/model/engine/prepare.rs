//! Times each net ahead of play, inner nets first.

use std::sync::Arc;

use super::Program;
use super::firing::sweep;
use super::history::History;
use super::log::PressLog;
use super::program::Contents;
use crate::base::time::Time;
use crate::model::check::Proved;
use crate::model::net::PerNet;

impl Program {
    pub fn new(nets: Proved) -> Program {
        let (contents, planned, unattended, deferrals) = Default::default();
        let mut owners = PerNet::from(vec![None; nets.len()]);
        for (net, ordered) in nets.iter_enumerated() {
            for (id, place) in ordered.net.places.iter_enumerated() {
                place.medium.nets().into_iter().for_each(|inner| owners[inner] = Some((net, id)));
            }
        }
        let mut program = Program { nets, owners, contents, planned, unattended, deferrals };
        for id in program.nets.keys() {
            let net = &program.nets[id].net;
            let (scenes, sends) = (!net.landmarks.is_empty(), !net.sending_groups.is_empty());
            let own = Contents { scenes, sends, ..Contents::default() };
            let contents = net.places.iter().fold(own, |all, place| all.with(program.contents_of(place)));
            program.contents.push(contents);
            program.add_deferrals(id);

            let times_with = |log| Arc::new(sweep(&program, &History::new(log), id, Time::ZERO));
            let planned = times_with(PressLog::planned());
            let unattended = if contents.waits { times_with(PressLog::default()) } else { planned.clone() };
            program.planned.push(planned);
            program.unattended.push(unattended);
        }
        program
    }
}
