//! `mpn simulate`: the token game.

mod many;
mod prompt;
mod single;

use std::num::NonZeroUsize;

use fastrand::Rng;

use super::analyze::input::{NetInput, assignment, find_transition};
use super::analyze::report::{AnalysisReport, listed, transition_names};
use super::failure::{Failure, Outcome};
use crate::workbench::delay::Ticks;
use crate::workbench::format::parse_chance;
use crate::workbench::net::{Net, Tokens};
use crate::workbench::simulate::SimulatedRun;

const EXAMPLES: &str = "\
Examples:
  mpn simulate resend.net --fire t1,t2,t3          fire these, in order
  mpn simulate mutex.net --prompt                  choose each firing yourself
  mpn simulate lesson.net --seed 7 --chart         a random run, as a timing chart
  mpn simulate lesson.net --reach done --by 47     how likely it is to be done by then
  mpn simulate conflict.net --chance left=3 --delay left=2,4 --reach went_left";

const STEPS_OF_ONE_RUN: usize = 100;
/// Every event of a single run is kept, to be printed.
const MAX_STEPS_OF_ONE_RUN: usize = 100_000;
const STEPS_OF_MANY_RUNS: usize = 1_000;

/// Play the token game on a Petri net: from a list, at a prompt or at random
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Fire these transitions, in order, instead of random ones
    #[arg(long, value_name = "T,...", value_delimiter = ',', conflicts_with_all = ["reach", "steps"])]
    fire: Vec<String>,
    /// Ask for each firing
    #[arg(short = 'i', long, conflicts_with_all = ["fire", "reach", "json", "chart", "steps", "by"])]
    prompt: bool,
    /// The same seed gives the same runs [default: a new one, which is printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop a run after this many firings [default: 100, or 1000 with --reach]
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// Stop a run at this time, in the net's own unit
    #[arg(long, value_name = "TIME")]
    by: Option<Ticks>,
    /// Draw the run as a timing chart
    #[arg(long, conflicts_with = "reach")]
    chart: bool,
    /// Estimate the probability of a marking: each of `p` (marked), `p=2` or `p>=2` must hold at once
    #[arg(long, value_name = "PLACE,...", value_delimiter = ',')]
    reach: Vec<String>,
    /// How many runs to estimate it from
    #[arg(long, value_name = "N", default_value = "10000", requires = "reach")]
    runs: NonZeroUsize,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: NetInput,
    /// Give a transition a weight in conflicts, such as `t1=0.7`; the default is 1
    #[arg(long, value_name = "T=WEIGHT", value_delimiter = ',', help_heading = "Changing the net")]
    chance: Vec<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (mut net, _) = arguments.input.load(arguments.json)?;
    for item in &arguments.chance {
        set_chance(&mut net, item).map_err(Failure::Usage)?;
    }
    if arguments.prompt {
        return prompt::play(&net);
    }
    let seed = arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let mut rng = Rng::with_seed(seed);
    let steps = |default| arguments.steps.unwrap_or(default);
    let mut report = AnalysisReport::default();
    let is_random = arguments.fire.is_empty() || net.has_delays();
    report.heading(if is_random { format!("{}, seed {seed}", net.name) } else { net.name.clone() });
    report.set("seed", seed);
    if arguments.reach.is_empty() {
        if steps(0) > MAX_STEPS_OF_ONE_RUN {
            return Err(Failure::Usage(format!("--steps is at most {MAX_STEPS_OF_ONE_RUN} without --reach")));
        }
        let script = firing_sequence(&net, &arguments.fire)?;
        let run = if script.is_empty() {
            SimulatedRun::random(&net, rng, steps(STEPS_OF_ONE_RUN), arguments.by)
        } else {
            SimulatedRun::scripted(&net, rng, &script, arguments.by)
        };
        single::report(&mut report, &net, run, arguments.chart);
    } else {
        let goal = many::goal(&net, &arguments.reach).map_err(Failure::Usage)?;
        let runs = (0..arguments.runs.get())
            .map(|_| SimulatedRun::random(&net, rng.fork(), steps(STEPS_OF_MANY_RUNS), arguments.by));
        let by = arguments.by.map_or(String::new(), |time| format!(" by time {time}"));
        report.fact("goal", arguments.reach.join(", ") + &by);
        many::report(&mut report, &net, runs, &goal);
    }
    report.print(arguments.json)
}

fn set_chance(net: &mut Net, item: &str) -> Result<(), String> {
    let (name, chance) = assignment(item)?;
    let transition = find_transition(net, name)?;
    net.transitions[transition].chance = Some(parse_chance(chance)?);
    Ok(())
}

/// The named transitions, if they can fire in that order.
fn firing_sequence(net: &Net, names: &[String]) -> Result<Vec<usize>, Failure> {
    let mut marking = net.initial_marking();
    let mut sequence = Vec::new();
    for (number, name) in (1..).zip(names) {
        let transition = find_transition(net, name).map_err(Failure::Usage)?;
        marking = fire(net, &marking, transition).map_err(|reason| {
            let enabled = listed(&transition_names(net, net.enabled(&marking)));
            let marking = net.describe(&marking);
            Failure::Input(format!("firing {number}: {reason}\nmarking: {marking}\nenabled: {enabled}"))
        })?;
        sequence.push(transition);
    }
    Ok(sequence)
}

/// The next marking, or why there is none.
fn fire(net: &Net, marking: &[Tokens], transition: usize) -> Result<Vec<Tokens>, String> {
    let transition = &net.transitions[transition];
    let refusal = |place: usize, need: String| {
        let (name, tokens) = (&net.places[place].name, marking[place]);
        format!("{} is not enabled: it needs {need} in {name}, which has {tokens}", transition.name)
    };
    if let Some((place, weight)) = transition.needs().find(|&(place, weight)| marking[place] < weight) {
        return Err(refusal(place, weight.to_string()));
    }
    let mut inhibitors = transition.inhibitors.iter();
    if let Some((&place, weight)) = inhibitors.find(|&(&place, &weight)| marking[place] >= weight) {
        return Err(refusal(place, format!("fewer than {weight}")));
    }
    transition.fired(marking).map_err(|error| format!("{} would put {error} in a place", transition.name))
}
