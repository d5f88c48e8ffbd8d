//! `mpn forecast`

mod report;

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::failure::{Failure, Outcome};
use super::scenario::{self, Checked, Seed};
use crate::base::terminal::counted;
use crate::base::time::Time;
use crate::model::net::StepId;
use crate::review::forecast::{Evidence, Simulation, fuzzy_length, rehearsed_lengths, simulate};
use crate::review::rehearsal::Rehearsals;
use crate::show::Show;

const BINS: usize = 12;
const MOST_STEPS_LISTED: usize = 5;

/// Forecast how long a show will take with people in it
#[derive(clap::Args)]
#[command(
    override_usage = "mpn forecast <FILE> [--from <LOG>] [--by <TIME>] [OPTIONS]",
    after_help = "Examples:\n  mpn forecast talk.yaml --by 20min\n  mpn forecast talk.yaml --from rehearsals.log --json"
)]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// Give the probability of ending by this time
    #[arg(long, value_name = "TIME")]
    by: Option<Time>,
    /// Use the runs that `mpn play --rehearse LOG` recorded, in place of `expect` and `chance`
    #[arg(long, value_name = "LOG")]
    from: Option<PathBuf>,
    /// How many runs to simulate
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    runs: u64,
    /// The same seed gives the same figures
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print the forecast as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

struct Forecast<'a> {
    show: &'a Show,
    fuzzy: [Time; 4],
    simulation: Simulation,
    by: Option<Time>,
    /// How many steps wait for the viewer.
    waits: usize,
    /// How many of them have neither `expect` nor a rehearsal.
    unestimated: usize,
    /// The length at the pace of each whole rehearsal.
    rehearsed: Vec<Time>,
    /// How many others were broken off.
    broken_off: usize,
}

pub fn run(arguments: Arguments) -> Outcome {
    let shuffle = Seed { seed: arguments.seed }.shuffle();
    let checked = scenario::checked(&arguments.file, shuffle, &arguments.circumstances, arguments.json)?;
    let Checked { show, .. } = checked.tell_the_entry();
    let rehearsals =
        arguments.from.as_ref().map(|log| rehearsals_in(log, &show)).transpose()?.unwrap_or_default();
    let rehearsed = rehearsed_lengths(&show, &rehearsals, arguments.seed);
    let evidence = Evidence::from_rehearsals(rehearsals.observed, &show.script);
    let steps = &show.script.steps;
    let simulation = simulate(&show.program, &evidence, steps.len(), arguments.runs, arguments.seed);
    if simulation.lengths.is_empty() {
        let message = "the waits are played too many times to simulate even one run; lower `repeat`";
        return Err(Failure::Input(message.to_owned()));
    }
    let is_unestimated = |&step: &StepId| {
        steps[step].waiting().is_some_and(|waiting| waiting.expect.is_none()) && !evidence.covers(step)
    };
    let unestimated = steps.keys().filter(is_unestimated).count();
    let forecast = Forecast {
        show: &show,
        fuzzy: fuzzy_length(&show.program, &evidence),
        simulation,
        by: arguments.by,
        waits: steps.iter().filter(|step| step.waiting().is_some()).count(),
        unestimated,
        rehearsed,
        broken_off: rehearsals.broken_off,
    };
    let mut out = anstream::stdout().lock();
    Ok(if arguments.json { writeln!(out, "{}", forecast.json()) } else { forecast.write(&mut out) }?)
}

fn rehearsals_in(log: &Path, show: &Show) -> Result<Rehearsals, Failure> {
    let rehearsals = scenario::rehearsals(log, show)?;
    if rehearsals.observed.is_empty() {
        let (log, runs) = (log.display(), counted(rehearsals.runs, "run"));
        return Err(Failure::Input(format!("{log} holds {runs}, and none of this scenario's waits")));
    }
    Ok(rehearsals)
}

impl Forecast<'_> {
    /// Where each bin begins, and its share of the runs.
    fn histogram(&self) -> Vec<(Time, f64)> {
        let (low, high) = (self.simulation.percentile(0.0), self.simulation.percentile(0.999));
        let round = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0]
            .map(Time::from_secs);
        let least = (high - low).scaled(1.0 / BINS as f64);
        let width = round.into_iter().find(|&width| width >= least).unwrap_or(least);
        let starts: Vec<Time> =
            (low.count_of(width)..=high.count_of(width)).map(|index| width.times(index)).collect();
        let below = |index: usize| {
            starts.get(index).map_or(1.0, |&start| self.simulation.probability_by(start - Time::TICK))
        };
        (0..starts.len()).map(|index| (starts[index], below(index + 1) - below(index))).collect()
    }

    fn spread(&self) -> impl Iterator<Item = (StepId, f64)> {
        self.simulation.spread.iter().copied().filter(|&(_, share)| share >= 0.005).take(MOST_STEPS_LISTED)
    }

    fn json(&self) -> Value {
        // A wait takes at least a tick, which is no time to a reader.
        let seconds = |time: Time| time.finite().map(|time| (time.as_secs() * 1e6).round() / 1e6);
        let script = &self.show.script;
        let spread = self.spread().map(|(step, share)| json!({"id": script.full_id(step), "line": script.line(script.steps[step].span), "share": share}));
        json!({
            "fuzzy": self.fuzzy.map(seconds),
            "median": seconds(self.simulation.percentile(0.5)),
            "p90": seconds(self.simulation.percentile(0.9)),
            "probability": self.by.map(|by| self.simulation.probability_by(by)),
            "runs": self.simulation.lengths.len(),
            "histogram": self.histogram().into_iter().map(|(from, share)| json!({"from": seconds(from), "share": share})).collect::<Value>(),
            "rehearsed": self.rehearsed.iter().map(|&length| seconds(length)).collect::<Value>(),
            "unestimated": self.unestimated,
            "spread": spread.collect::<Value>(),
        })
    }
}
