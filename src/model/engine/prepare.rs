//! Times each net ahead of play, inner nets first.

use std::sync::Arc;

use super::Program;
use super::firing::run;
use super::history::History;
use super::log::Log;
use super::program::Contents;
use crate::base::time::Time;
use crate::model::check::Proved;

impl Program {
    pub fn new(nets: Proved) -> Program {
        let (contents, planned, unattended, clips_end) = Default::default();
        let mut program = Program { nets, contents, planned, unattended, clips_end };
        for id in 0..program.nets.len() {
            let net = &program.nets[id].net;
            let own = Contents { scenes: !net.landmarks.is_empty(), ..Contents::default() };
            let contents = net.places.iter().fold(own, |all, place| all.with(program.contents_of(place)));
            program.contents.push(contents);

            let run_with = |log| Arc::new(run(&program, &mut &History::new(log), id, Time::ZERO));
            let planned = run_with(Log::planned());
            let unattended = if contents.waits { run_with(Log::default()) } else { planned.clone() };
            program.planned.push(planned);
            program.unattended.push(unattended);
            let clips_end = if contents.sound { program.clips_end_of_pass(id) } else { Time::ZERO };
            program.clips_end.push(clips_end);
        }
        program
    }
}
