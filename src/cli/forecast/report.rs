//! A forecast in words. What is not known comes first, so that no figure is read without it.

use std::io::{self, Write};

use anstyle::Style;

use super::Forecast;
use crate::base::terminal::{counted, printable};
use crate::base::time::Time;
use crate::model::net::Medium;

const BOLD: Style = Style::new().bold();
/// Fewer rehearsals than this say little of how a length varies.
const TELLING_REHEARSALS: usize = 3;
/// Fewer simulated runs than this do not tell which lengths are rare.
const TELLING_RUNS: usize = 1000;
/// How often chance alone may make some rehearsal seem quick throughout, and as often slow.
const FALSE_ALARMS: f64 = 0.05;

fn rounded(time: Time) -> Time {
    time.finite().map_or(time, |time| Time::millis(time.frames(10) * 100))
}

impl Forecast<'_> {
    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        if self.waits > 0 && self.unestimated == self.waits {
            return self.write_bounds_alone(out);
        }
        self.write_doubts(out)?;
        if self.goes_by_the_day() {
            return self.write_rehearsals(out);
        }
        let varies = self.simulation.lengths.first() != self.simulation.lengths.last();
        if self.waits == 0 && self.fuzzy[0] < self.fuzzy[3] {
            writeln!(out, "{BOLD}It takes {}{BOLD:#}, unless an exit is pressed.", self.fuzzy[3])?;
        } else if self.waits == 0 {
            writeln!(out, "{BOLD}It takes exactly {}.{BOLD:#}", self.fuzzy[0])?;
        } else if self.fuzzy[0] == self.fuzzy[3] {
            let basis = if self.rehearsed.is_empty() { "expected" } else { "rehearsed" };
            writeln!(out, "{BOLD}If it goes as {basis}, it takes {}.{BOLD:#}", rounded(self.fuzzy[0]))?;
        } else {
            self.write_range(out)?;
        }
        if let Some(by) = self.by {
            let probability = self.simulation.probability_by(by);
            if self.is_mostly_unknown() && probability > 0.0 {
                writeln!(out, "Too little is known to tell whether it ends by {by}.")?;
            } else if varies && self.has_few_rehearsals() {
                writeln!(out, "{BOLD}It ends by {by} in {:.0}% of those runs.{BOLD:#}", 100.0 * probability)?;
                writeln!(out, "For a probability, rehearse it at least {TELLING_REHEARSALS} times.")?;
            } else if varies || self.waits == 0 {
                let (percent, proviso) = (100.0 * probability, self.proviso());
                writeln!(out, "{BOLD}It ends by {by} with probability {percent:.1}%{proviso}.{BOLD:#}")?;
            } else {
                let verdict = if probability > 0.0 { "ends" } else { "does not end" };
                let caveat = "Nothing here tells how far the pace may vary.";
                writeln!(out, "At that pace it {verdict} by {by}. {caveat}")?;
            }
        }
        if varies { self.write_spread(out) } else { Ok(()) }
    }

    /// With nothing known of any wait, a simulation would only repeat the plan.
    fn write_bounds_alone(&self, out: &mut impl Write) -> io::Result<()> {
        let reason = "no wait has an `expect` or a rehearsal";
        writeln!(out, "{BOLD}How long it takes is not known:{BOLD:#} {reason}.")?;
        writeln!(out, "It takes {}.", self.bounds())?;
        match self.by {
            Some(by) if self.fuzzy[3] <= by => writeln!(out, "So it is sure to end by {by}.")?,
            Some(by) if self.fuzzy[0] > by => writeln!(out, "So it cannot end by {by}.")?,
            Some(by) => writeln!(out, "There is no telling whether it ends by {by}.")?,
            None => {}
        }
        if self.has_an_option_with_no_chance() {
            writeln!(out, "That holds only if nobody picks an option whose `chance` is 0.")?;
        }
        let example = "`expect: [20s, 40s, 1min, 2min]`";
        writeln!(out, "\nGive each wait an `expect`, such as {example}. Or rehearse with")?;
        writeln!(out, "`mpn play --rehearse LOG`, and add `--from LOG` here.")
    }

    fn has_an_option_with_no_chance(&self) -> bool {
        let mut places = self.show.program.nets.iter().flat_map(|ordered| &ordered.net.places);
        places.any(|place| match &place.medium {
            Medium::Choice(choice) => choice.branches.iter().any(|branch| branch.chance == 0.0),
            _ => false,
        })
    }

    fn write_doubts(&self, out: &mut impl Write) -> io::Result<()> {
        if self.unestimated > 0 {
            let (unknown, all) = (self.unestimated, counted(self.waits, "wait"));
            let reason = "for want of an `expect` or a rehearsal";
            writeln!(out, "{BOLD}Not known: {unknown} of the {all}{BOLD:#}, {reason}.")?;
            writeln!(out, "The figures below take those as planned, and are too low if they last longer.\n")?;
        }
        if self.has_few_rehearsals() {
            let rehearsals = counted(self.rehearsed.len(), "rehearsal");
            let scope = if self.broken_off > 0 { " of most waits" } else { "" };
            let caveat = "which says little of how the length varies";
            writeln!(out, "{BOLD}This rests on only {rehearsals}{scope}{BOLD:#}, {caveat}.")?;
            writeln!(out, "On the day it can be quicker or slower than any rehearsal.\n")?;
        }
        Ok(())
    }

    /// Whether a whole rehearsal was quicker or slower than nearly all the runs, in which each wait varies by itself.
    fn goes_by_the_day(&self) -> bool {
        let has_few_runs = self.simulation.lengths.len() < TELLING_RUNS;
        if self.is_mostly_unknown() || self.rehearsed.len() < 2 || has_few_runs {
            return false;
        }
        let rare = FALSE_ALARMS / self.rehearsed.len() as f64;
        let likely = self.simulation.percentile(rare)..=self.simulation.percentile(1.0 - rare);
        self.rehearsed.iter().any(|length| !likely.contains(length))
    }

    fn write_rehearsals(&self, out: &mut impl Write) -> io::Result<()> {
        let lengths = Vec::from_iter(self.rehearsed.iter().map(|&length| rounded(length).to_string()));
        writeln!(out, "{BOLD}At the pace of each rehearsal it takes {}.{BOLD:#}", lengths.join(", "))?;
        if let Some(by) = self.by {
            let in_time = self.rehearsed.iter().filter(|&&length| length <= by).count();
            let noun = if self.broken_off > 0 { "whole rehearsal" } else { "rehearsal" };
            let all = counted(self.rehearsed.len(), noun);
            writeln!(out, "{BOLD}It ends by {by} in {in_time} of the {all}.{BOLD:#}")?;
        }
        writeln!(out, "Some rehearsals were slower than others from start to end, so plan by the slowest.")
    }

    fn is_mostly_unknown(&self) -> bool {
        2 * self.unestimated > self.waits
    }

    fn has_few_rehearsals(&self) -> bool {
        (1..TELLING_REHEARSALS).contains(&self.rehearsed.len())
    }

    /// No draw is quicker or slower than the rehearsals were, and a speaker can be.
    fn proviso(&self) -> &'static str {
        if self.rehearsed.is_empty() { "" } else { ", at the paces rehearsed" }
    }

    fn bounds(&self) -> String {
        let [shortest, _, _, longest] = self.fuzzy.map(rounded);
        match longest.finite() {
            Some(longest) if self.has_few_rehearsals() => format!("from {shortest} to {longest}"),
            Some(longest) => format!("at least {shortest}, at most {longest}"),
            None => format!("at least {shortest}, with no upper bound"),
        }
    }

    fn write_range(&self, out: &mut impl Write) -> io::Result<()> {
        let [_, from, to, _] = self.fuzzy.map(rounded);
        let (bounds, proviso) = (self.bounds(), self.proviso());
        if self.has_few_rehearsals() {
            writeln!(out, "{BOLD}It takes {bounds}{proviso}.{BOLD:#}")?;
        } else {
            let usual = if from == to { from.to_string() } else { format!("{from} to {to}") };
            writeln!(out, "{BOLD}It usually takes {usual}{BOLD:#}: {bounds}{proviso}.")?;
        }
        let [median, high] = [0.5, 0.9].map(|share| rounded(self.simulation.percentile(share)));
        let runs = self.simulation.lengths.len();
        writeln!(out, "In {runs} simulated runs the median is {median}, and the 90th percentile {high}.")?;
        if self.has_few_rehearsals() || [from, to] == [median; 2] {
            return Ok(());
        }
        let explanation = "\
The usual range and the median can differ. The range has every wait take its usual time, while in
the runs some waits are unusually long or short, and those need not cancel out. Plan by the runs.";
        writeln!(out, "{explanation}")
    }

    fn write_spread(&self, out: &mut impl Write) -> io::Result<()> {
        let histogram = self.histogram();
        let tallest = histogram.iter().map(|&(_, share)| share).fold(0.0, f64::max);
        writeln!(out)?;
        for (from, share) in histogram {
            let bar = "■".repeat((40.0 * share / tallest).round() as usize);
            writeln!(out, "  from {from:>8}  {bar:<40}  {:4.1}%", 100.0 * share)?;
        }
        writeln!(out, "\nThese add most to the spread:")?;
        self.spread().try_for_each(|(step, share)| {
            writeln!(out, "  {:3.0}%  {}", 100.0 * share, printable(&self.show.script.describe(step)))
        })
    }
}
