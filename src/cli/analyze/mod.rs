//! `mpn analyze`: what a net can do.

mod files;
pub(super) mod input;
pub(super) mod progress;
pub(super) mod report;
mod states;
mod structure;
mod summary;

use std::num::NonZeroUsize;

use self::files::Output;
use self::input::NetInput;
use self::report::AnalysisReport;
use super::failure::{Failure, Outcome};
use crate::base::terminal::counted;
use crate::workbench::reduce::{Conflicts, reduce};
use crate::workbench::space::{Behaviour, Limits};
use crate::workbench::timed::Classes;

const EXAMPLES: &str = "\
Examples:
  mpn analyze model.pnml                            markings, bounds, deadlock
  mpn analyze show.yaml                             the same of a scenario's net
  mpn analyze resend.net --live --invariants        liveness, P- and T-invariants
  mpn analyze resend.net --without t10              the shortest way to a deadlock
  mpn analyze readers-writers.net --marking p1=5    another initial marking
  mpn analyze ifip.net --timed -o classes.svg       state classes, and safe time-outs
  mpn analyze model.pnml --reduce -o smaller.pnml   a smaller net that behaves alike";

/// Analyse a Petri net: markings, deadlocks, invariants, state classes, reductions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Print JSON, with null for what is unbounded or unknown
    #[arg(long)]
    json: bool,
    /// Also decide liveness and reversibility
    #[arg(long)]
    live: bool,
    /// Keep to the transitions' intervals: state classes, and how long each place can keep a token
    #[arg(long, conflicts_with_all = ["tree", "matrix", "compactness"])]
    timed: bool,
    /// Apply the four reductions first, and say what each did
    #[arg(long)]
    reduce: bool,
    /// Write the graph of states (.svg, .dot) or the net (.pnml, .net); can be repeated
    #[arg(short, long, value_name = "FILE", value_parser = Output::parse)]
    output: Vec<Output>,
    /// Stop after this many states [default: 50 million; fewer if timed, unbounded or with inhibitor arcs]
    #[arg(long, value_name = "N")]
    max_states: Option<NonZeroUsize>,
    /// Stop when the states take this many megabytes
    #[arg(long, value_name = "MB", default_value = "2048")]
    max_memory: NonZeroUsize,
    /// The incidence matrix and its rank
    #[arg(long, help_heading = "More to print")]
    incidence: bool,
    /// Minimal P- and T-invariants; whether the net is conservative and consistent
    #[arg(long, help_heading = "More to print")]
    invariants: bool,
    /// The P-T, T-P, T-T and P-P tables
    #[arg(long, help_heading = "More to print")]
    tables: bool,
    /// The reachability tree, with ω where a place grows without bound
    #[arg(long, help_heading = "More to print")]
    tree: bool,
    /// The reachability matrix
    #[arg(long, help_heading = "More to print")]
    matrix: bool,
    /// The compactness of the reachability graph
    #[arg(long, help_heading = "More to print")]
    compactness: bool,
    #[command(flatten)]
    input: NetInput,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut report = AnalysisReport::default();
    let written = analyze(&arguments, &mut report)?;
    report.print(arguments.json)?;
    written
}

/// The inner outcome is that of writing files, which does not hold the report back.
fn analyze(arguments: &Arguments, report: &mut AnalysisReport) -> Result<Outcome, Failure> {
    let (mut net, inputs) = arguments.input.load(arguments.json)?;
    let limits = Limits {
        states: arguments.max_states.map(NonZeroUsize::get),
        bytes: arguments.max_memory.get().saturating_mul(1 << 20),
        progress: &progress::progress("states"),
    };
    if arguments.reduce {
        let conflicts = if arguments.timed { Conflicts::ByRace } else { Conflicts::ByChance };
        let (smaller, steps) = reduce(&net, conflicts, limits);
        structure::reduction(report, &net, &steps);
        net = smaller;
    }
    let (places, transitions) = (net.places.len(), net.transitions.len());
    let title = if arguments.reduce { format!("{}, reduced", net.name) } else { net.name.clone() };
    report.heading(format!("{title}: {}, {}", counted(places, "place"), counted(transitions, "transition")));
    report.set("places", places);
    report.set("transitions", transitions);

    let classes = arguments.timed.then(|| Classes::of(&net, limits));
    let behaviour = match &classes {
        Some(classes) => {
            summary::classes(report, classes);
            classes.behaviour()
        }
        None => Behaviour::of(&net, limits, arguments.live),
    };
    summary::behaviour(report, &net, &behaviour);
    if arguments.live {
        summary::liveness(report, &net, &behaviour);
    }
    summary::caveats(report, &net, &behaviour, arguments.timed);
    if let Some(classes) = &classes {
        summary::holding_times(report, &net, classes, limits);
    }
    if arguments.incidence {
        structure::incidence(report, &net);
    }
    if arguments.invariants {
        structure::invariants(report, &net);
    }
    if arguments.tables {
        structure::tables(report, &net);
    }
    if arguments.tree {
        states::tree(report, &net, limits);
    }
    if arguments.matrix {
        states::matrix(report, &net, limits);
    }
    if arguments.compactness {
        states::compactness(report, &net, limits);
    }
    Ok(arguments.output.iter().try_for_each(|output| output.write(&inputs, &net, classes.as_ref(), limits)))
}
