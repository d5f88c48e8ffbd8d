//! Gives times to the instants on the way to a fault or a step: the earliest, and for presses the roundest that will do.

use super::classes::Move;
use super::witness::TimedInputs;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::game::CountdownSource;
use crate::model::net::StepId;

/// The instant `later` comes at least `gap` after `earlier`.
struct Rule {
    later: usize,
    earlier: usize,
    gap: Time,
}

/// The presses among the moves, and the time of the last move.
pub fn presses_of(moves: &[Move], demand: &Demand<StepId>) -> Option<(TimedInputs, Time)> {
    let rules = rules_of(moves, demand);
    let grids = [1000, 500, 100, 10, 1].map(Time::millis).into_iter().chain([Time::TICK]);
    let times = grids.into_iter().find_map(|grid| earliest(moves, &rules, grid))?;
    let presses = moves.iter().zip(&times).filter_map(|(step, &at)| Some((at, step.press.clone()?)));
    Some((presses.collect(), *times.last()?))
}

fn rules_of(moves: &[Move], demand: &Demand<StepId>) -> Vec<Rule> {
    let mut rules = Vec::new();
    // For each running countdown, the instant that started it and its length.
    let (mut countdowns, mut count_began) = (Vec::<(usize, Time)>::new(), 0);
    for (now, step) in moves.iter().enumerate() {
        let mut rule = |later, earlier, gap| rules.push(Rule { later, earlier, gap });
        if now > 0 {
            rule(now, now - 1, Time::TICK);
        }
        for (index, &(started, length)) in countdowns.iter().enumerate() {
            match step.due.get(index) {
                Some(true) => {
                    rule(now, started, length);
                    rule(started, now, Time::ZERO - length);
                }
                Some(false) => rule(started, now, Time::TICK - length),
                None => rule(started, now, Time::ZERO - length),
            }
        }
        if step.is_the_fault && demand.sets_a_least_time() {
            rule(count_began, now, Time::TICK - demand.limit());
        } else if step.is_the_fault {
            rule(now, count_began, demand.limit() + Time::TICK);
        }
        let countdown = |&origin: &CountdownSource| match origin {
            CountdownSource::Kept(index) => countdowns[index],
            CountdownSource::Started(length) => (now, length),
        };
        countdowns = step.origins.iter().map(countdown).collect();
        count_began = if step.restarts { now } else { count_began };
    }
    rules
}

/// Puts instants off until every rule holds. If the start must be put off too, or it never ends, there are no such times.
fn earliest(moves: &[Move], rules: &[Rule], grid: Time) -> Option<Vec<Time>> {
    let is_free = Vec::from_iter(moves.iter().map(|step| step.press.is_some() && !step.due.contains(&true)));
    let mut times = vec![Time::ZERO; moves.len()];
    for _ in 0..=effort::COUNTEREXAMPLE / (2 * rules.len() + 1000) {
        let mut has_changed = false;
        for &Rule { later, earlier, gap } in rules.iter().chain(rules.iter().rev()) {
            let least = times[earlier] + gap;
            if times[later] < least {
                times[later] =
                    if is_free[later] { grid.times((least - Time::TICK).count_of(grid) + 1) } else { least };
                has_changed = true;
            }
        }
        if times[0] > Time::ZERO {
            return None;
        }
        if !has_changed {
            return Some(times);
        }
    }
    None
}
