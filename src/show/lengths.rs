//! What only the timing of proved nets can show: too late an end, or a loop that takes no time.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::Program;
use crate::model::net::{Medium, NetId, Place};

pub(super) fn empty_loop(script: &Script, program: &Program) -> Option<Diagnostic> {
    let span = script.looping.filter(|_| program.planned_length(program.root()) == Time::ZERO)?;
    let message = "the scenario takes no time, so it cannot loop";
    Some(Diagnostic::new(Code::NoDuration, span, message, "give a step a length"))
}

pub(super) fn too_long(script: &Script, program: &Program) -> Option<Diagnostic> {
    let mut must_end: Vec<NetId> = Vec::new();
    for place in program.nets.iter().flat_map(|ordered| &ordered.net.places) {
        if let Medium::Choice(choice) = &place.medium {
            // Under `idle`, an option may hold a question that only the cut ends.
            let nets = choice.branches.iter().map(|branch| branch.net);
            must_end.extend(nets.filter(|_| choice.waiting.idle.is_none()));
        }
    }
    must_end.push(program.root());
    let net = must_end.into_iter().find(|&net| program.planned_length(net) > Time::YEAR)?;
    let net = &program.nets[net].net;
    let is_long = |place: &&Place| {
        let total = program.planned_pass(place).map(|pass| place.repeat.total(pass));
        place.holds && place.limit.is_none() && total.is_some_and(|total| total > Time::YEAR)
    };
    let span = match net.places.iter().find(is_long) {
        Some(place) => script.steps[place.step].repeat_span,
        None => script.steps[net.step].span,
    };
    let hint = "for an endless show, give it an end and write `loop: true` at the top";
    Some(Diagnostic::new(Code::Limit, span, "the scenario would last more than a year", hint))
}
