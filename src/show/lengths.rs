//! What only the timing of sound nets can show: no end, too late an end, or a pass that takes no time.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::check::Endings;
use crate::model::engine::Program;
use crate::model::net::{Medium, Place, Repeat};

pub(super) fn check(script: &Script, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let spins =
        |place: &Place| place.repeat != Repeat::ONCE && program.planned_pass(place) == Some(Time::ZERO);
    for (net, proved) in program.nets.iter().enumerate() {
        for place in proved.net.places.iter().filter(|place| spins(place)) {
            let message = format!(
                "one pass of {} takes no time, so it cannot be repeated",
                script.describe(place.step)
            );
            let span = script.steps[place.step].repeat_span;
            diagnostics.push(Diagnostic::new(
                Code::NoDuration,
                span,
                message,
                "give something in it a length, or remove `repeat`",
            ));
        }
        for ring in proved
            .circuits
            .iter()
            .filter(|circuit| circuit.is_ring && program.planned_round(net, circuit) == Time::ZERO)
        {
            let step = proved.net.places[ring.places[0]].step;
            let message =
                format!("the ring through {} takes no time, so its token would spin", script.describe(step));
            diagnostics.push(Diagnostic::new(
                Code::NoDuration,
                script.steps[step].span,
                message,
                "give one of its places a length",
            ));
        }
    }
    let endless = Endings::endless_places(&program.nets);
    for place in endless.iter().filter(|place| !spins(place)) {
        let message = format!(
            "{} repeats for ever and nothing cuts it, so the end is never reached",
            script.describe(place.step)
        );
        let hint = "add `for` or `until: next`, or make it `async`; for an endless show, let it end and write `loop: true` at the top";
        diagnostics.push(Diagnostic::new(
            Code::NeverEnds,
            script.steps[place.step].repeat_span,
            message,
            hint,
        ));
    }

    let length = program.planned_length(program.root());
    if let Some(span) = script.looping.filter(|_| length == Time::ZERO) {
        let message = "the scenario takes no time, so it cannot loop";
        diagnostics.push(Diagnostic::new(Code::NoDuration, span, message, "give a step a length"));
    }
    let branches =
        program.nets.iter().flat_map(|proved| &proved.net.places).filter_map(|place| match &place.medium {
            Medium::Choice(choice) => Some(choice.branches.iter().map(|branch| branch.net)),
            _ => None,
        });
    let too_long =
        branches.flatten().chain([program.root()]).find(|&net| program.planned_length(net) > Time::YEAR);
    if let Some(net) = too_long.filter(|_| endless.is_empty()) {
        let net = &program.nets[net].net;
        let is_long = |place: &&Place| {
            let total = program.planned_pass(place).map(|pass| place.repeat.total(pass));
            place.holds && place.limit.is_none() && total.is_some_and(|total| total > Time::YEAR)
        };
        let span = net
            .places
            .iter()
            .find(is_long)
            .map_or(script.steps[net.step].span, |place| script.steps[place.step].repeat_span);
        let hint = "for an endless show, give it an end and write `loop: true` at the top";
        diagnostics.push(Diagnostic::new(
            Code::Limit,
            span,
            "the scenario would last more than a year",
            hint,
        ));
    }
}
