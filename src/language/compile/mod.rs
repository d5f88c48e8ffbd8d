//! A script and the lengths of its media, to nets.

mod flatten;
mod idle;
mod lengths;
mod places;
mod references;
mod scenes;

use crate::base::diagnostic::Diagnostic;
use crate::base::time::Time;
use crate::language::scenario::{PerFile, Script};
use crate::model::net::{Idle, Net, PerStep, StepId, TransitionId};

pub struct Compiled {
    /// Inner nets first; the last is the scenario's own.
    pub nets: Vec<Net>,
    /// The transitions of the last net at which the holding steps of `play` are reached.
    pub chapters: Vec<TransitionId>,
}

struct Compiler<'a> {
    script: &'a Script,
    /// For each file; `None` where it has no length or could not be read.
    file_lengths: &'a PerFile<Option<Time>>,
    diagnostics: &'a mut Vec<Diagnostic>,
    lengths: lengths::Lengths,
    references: references::References,
    /// For each step that an `after` names, the transition that fires as it ends.
    ends: PerStep<TransitionId>,
    is_landmark: PerStep<bool>,
    idles: PerStep<Option<Idle>>,
    marked: &'a [StepId],
    output: Compiled,
}

/// Always gives nets, with stand-ins for whatever `diagnostics` gains, so that checking can go on.
///
/// Each `marked` step is sure to have a place that plays exactly as long as it does. That changes no time.
pub fn compile(
    script: &Script,
    file_lengths: &PerFile<Option<Time>>,
    marked: &[StepId],
    diagnostics: &mut Vec<Diagnostic>,
) -> Compiled {
    let lengths = lengths::Lengths::of(script, diagnostics);
    let references = references::References::resolve(script, &lengths, diagnostics);
    let output = Compiled { nets: Vec::new(), chapters: Vec::new() };
    let ends = script.per_step(TransitionId::default());
    let is_landmark = scenes::landmarks(script, &lengths, &references);
    let idles = idle::of_each_step(script);
    let mut compiler = Compiler {
        script,
        file_lengths,
        diagnostics,
        lengths,
        references,
        ends,
        is_landmark,
        idles,
        marked,
        output,
    };
    compiler.net(StepId::SCENARIO, false);
    compiler.output
}
