//! The report of many runs: how likely a marking is, and when it comes.

use crate::cli::analyze::input::{find_place, place_and_tokens};
use crate::cli::analyze::progress::progress;
use crate::cli::analyze::report::{AnalysisReport, grouped};
use crate::workbench::delay::Ticks;
use crate::workbench::format::parse_count;
use crate::workbench::net::{Net, Tokens};
use crate::workbench::simulate::{Estimate, SimulatedRun, TokenGoal};

pub fn goal(net: &Net, items: &[String]) -> Result<TokenGoal, String> {
    let condition = |item: &String| match item.rsplit_once(">=") {
        Some((name, least)) => Ok((find_place(net, name)?, parse_count(least.trim())?..=Tokens::MAX)),
        None if item.contains('=') => {
            place_and_tokens(net, item).map(|(place, tokens)| (place, tokens..=tokens))
        }
        None => Ok((find_place(net, item)?, 1..=Tokens::MAX)),
    };
    items.iter().map(condition).collect::<Result<_, _>>().map(TokenGoal)
}

pub fn report<'a>(
    report: &mut AnalysisReport,
    net: &Net,
    runs: impl Iterator<Item = SimulatedRun<'a>>,
    goal: &TokenGoal,
) {
    let show = progress("runs");
    let estimate = Estimate::of(runs.enumerate().inspect(|&(done, _)| show(done)).map(|(_, run)| run), goal);
    let [low, high] = estimate.interval();
    report
        .fact("reached", format!("in {} of {} runs", grouped(estimate.times.len()), grouped(estimate.runs)));
    if estimate.undecided > 0 {
        report.fact("cut off", format!("in {}; raise --steps to settle them", grouped(estimate.undecided)));
    }
    let probability = estimate.probability().map_or("unknown".to_owned(), |share| format!("{share:.3}"));
    report.fact("probability", format!("{probability} ({low:.3} to {high:.3}, with 95% confidence)"));
    let (median, p90) = (estimate.percentile(50), estimate.percentile(90));
    if let Some((median, p90)) = median.zip(p90).filter(|_| net.has_delays()) {
        let [median, p90] = [median, p90].map(super::single::rounded);
        report.fact("time", format!("half of those by {median}, nine in ten by {p90}"));
    }
    report.set("runs", estimate.runs);
    report.set("reached", estimate.times.len());
    report.set("undecided", estimate.undecided);
    report.set("probability", estimate.probability());
    report.set("interval", vec![low, high]);
    report.set("median", median.map(Ticks::units));
    report.set("p90", p90.map(Ticks::units));
}
