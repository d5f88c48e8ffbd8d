//! Random interactive scripts: each verdict is held against a search by brute force, which plays the engine itself.

mod empty_steps;
mod lost_buttons;
mod oracle;
mod runs;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;

use self::oracle::{Oracle, Presses, Timeline, is_an_empty_option, is_an_empty_wait};
use self::runs::GRID;
use super::classes::Method;
use super::counterexample::Counterexample;
use super::gestures::inputs;
use super::problem::{Problem, Touches};
use super::ruling::{Proof, Ruling};
use super::search::{ClassSearch, SearchResult};
use super::verdict::settle;
use super::witness::Witness;
use crate::base::effort::{self, Budget};
use crate::base::fuzzing::rounds;
use crate::base::time::Time;
use crate::language::scenario::{Demand, Trigger};
use crate::model::engine::tests::script::{Controls, Generator, Repertoire};
use crate::model::net::StepId;
use crate::render::picture::buttons::{Gesture, Replay};
use crate::show::Show;

/// One script fails after two presses, and has more ways to press than a thorough search can try. In the other's
/// counterexample a button is gone once the needless presses are.
const HARD_SEEDS: [u64; 2] = [864, 1438];

/// How often each kind of demand has had each kind of verdict.
type Counts = BTreeMap<(&'static str, &'static str), usize>;

/// One script, with the laps that the brute force has played of it.
struct Trial<'a> {
    show: &'a Arc<Show>,
    text: &'a str,
    oracle: Oracle<'a>,
    laps: Vec<Timeline>,
    counts: &'a mut Counts,
}

fn kind_of(demand: &Demand<StepId>) -> &'static str {
    match demand {
        Demand::EndsWithin(_) => "ends_within",
        Demand::Lasts(..) => "step",
        Demand::LastsIfItPlays(..) => "if",
        Demand::Apart(_) => "apart",
        Demand::Unattended(_) => "unattended",
        Demand::Reachable { .. } => "reachable",
        Demand::Whenever { trigger: Trigger::Start(_), .. } => "whenever a step",
        Demand::Whenever { trigger: Trigger::Press(_), .. } => "whenever a press",
    }
}

/// Whether `measured` is worse than `allowed`.
fn breaks(demand: &Demand<StepId>, measured: Option<Time>, allowed: Time) -> bool {
    measured.is_some_and(|measured| match demand {
        Demand::Lasts(..) => measured < allowed || measured == Time::ZERO,
        Demand::LastsIfItPlays(..) => measured < allowed,
        _ => measured > allowed,
    })
}

/// The presses that `--input` makes of these values in a lap that starts at `start`.
fn replayed(show: &Arc<Show>, inputs: &[String], start: Time) -> Presses {
    let gestures = inputs.iter().map(|input| {
        let (at, gesture) = input.split_once('=').unwrap();
        (at.parse::<Time>().unwrap() - start, gesture.parse::<Gesture>().unwrap())
    });
    Replay::of(show, &Vec::from_iter(gestures.filter(|&(at, _)| at > Time::ZERO))).presses
}

impl Trial<'_> {
    fn try_demands(&mut self, named: &[StepId], key: &str, random: &mut Rng) {
        let script = &self.show.script;
        let takes_time =
            |step: &StepId| !is_an_empty_wait(script, *step) && !is_an_empty_option(script, *step);
        let lasting = Vec::from_iter(named.iter().copied().filter(takes_time));
        let mut pick = || *random.choice(&lasting).unwrap();
        let pairs = [(); 3].map(|()| [pick(), pick()]).into_iter().filter(|[one, other]| one != other);
        let mut demands = Vec::from_iter(pairs.map(|pair| Demand::Apart(pair.into())));
        demands.extend([Demand::Lasts(pick(), Time::ZERO), Demand::Lasts(pick(), GRID.times(3))]);
        demands.push(Demand::EndsWithin(GRID.times(random.u64(4..120))));
        demands.push(Demand::Unattended(GRID.times(random.u64(4..60))));
        demands.push(Demand::LastsIfItPlays(*random.choice(named).unwrap(), GRID.times(random.u64(1..5))));
        for demand in &demands {
            self.check(demand);
        }
        for _ in 0..2 {
            // A step that comes soon after another in the file has a fair chance to follow it.
            let first = random.usize(..named.len());
            let then = named[(first + random.usize(1..4)) % named.len()];
            self.check_to_the_tick(Trigger::Start(named[first]), then);
            self.check_to_the_tick(Trigger::Press(key.into()), *random.choice(named).unwrap());
        }
    }

    fn about(&self, demand: &Demand<StepId>) -> String {
        let names = demand.steps().into_iter().map(|&step| self.show.script.label(step));
        format!("{demand:?} {:?}\n{}", Vec::from_iter(names), self.text)
    }

    fn count(&mut self, demand: &Demand<StepId>, verdict: &'static str) {
        *self.counts.entry((kind_of(demand), verdict)).or_default() += 1;
    }

    /// The worst time of a proof is itself allowed, and anything less is not.
    fn check_to_the_tick(&mut self, trigger: Trigger<StepId>, then: StepId) {
        let within = |within| Demand::Whenever { trigger: trigger.clone(), then: Some(then), within };
        if let Some(worst) = self.check(&within(GRID.times(40))).filter(|&worst| worst > Time::ZERO) {
            assert_eq!(self.check(&within(worst)), Some(worst), "{}", self.about(&within(worst)));
            assert_eq!(self.check(&within(worst - Time::millis(1))), None, "{}", self.about(&within(worst)));
        }
    }

    /// Gives the worst time, if there is a proof that has one.
    fn check(&mut self, demand: &Demand<StepId>) -> Option<Time> {
        let (about, witness) = (self.about(demand), Witness::new(self.show, demand));
        // Small scripts are settled by the first search, so the others are held to it here.
        let problem = Problem::new(&self.show.script, &witness, Touches::InSight);
        let holds = |method| {
            let finding = ClassSearch::run(&problem, method, &Budget::new(2_000_000));
            finding.ok().map(|finding| matches!(finding, SearchResult::Holds(_)))
        };
        let verdict = settle(self.show, demand, &Budget::new(effort::REQUIREMENTS / 2));
        let is_proved = matches!(verdict, Ruling::Proved(_));
        for method in [Method::Sparing, Method::Diving] {
            assert!(holds(method).is_none_or(|holds| holds == is_proved), "{about}");
        }
        assert!(is_proved || holds(Method::Merging) != Some(true), "{about}");
        match verdict {
            Ruling::Proved(proof) => {
                self.check_the_proof(demand, &proof, &about);
                self.count(demand, "proved");
                proof.worst
            }
            Ruling::Refuted(counterexample) => {
                self.check_the_counterexample(demand, &counterexample, &about);
                self.count(
                    demand,
                    if counterexample.presses.is_empty() { "refuted" } else { "refuted by presses" },
                );
                None
            }
            other => panic!("{other:?}: {about}"),
        }
    }

    fn check_the_proof(&self, demand: &Demand<StepId>, proof: &Proof, about: &str) {
        assert!(!breaks(demand, proof.worst.filter(|&worst| worst > Time::ZERO), demand.limit()), "{about}");
        // Any lap may be the next.
        let slowest = OnceCell::new();
        let next_lap =
            |step| *slowest.get_or_init(|| self.laps.iter().map(|it| it.time_to(step)).max().unwrap());
        // A proof with no time says that nothing is ever counted.
        let worst = proof.worst.unwrap_or(match demand {
            Demand::LastsIfItPlays(..) => Time::NEVER,
            Demand::Whenever { trigger: Trigger::Start(_), .. } => Time::ZERO - Time::TICK,
            _ => Time::ZERO,
        });
        for lap in &self.laps {
            let (measured, presses) = (self.oracle.measure(demand, lap, &next_lap), &lap.presses);
            assert!(!breaks(demand, measured, worst), "{presses:?} is worse than {worst}: {about}");
            let stops_before_the_step = matches!(demand, Demand::Lasts(..)) && measured.is_none();
            assert!(proof.can_be_put_off || !stops_before_the_step, "{presses:?} never plays it: {about}");
        }
    }

    fn check_the_counterexample(
        &self,
        demand: &Demand<StepId>,
        counterexample: &Counterexample,
        about: &str,
    ) {
        for then_as_planned in [true, counterexample.is_only_planned] {
            let lap_from = |start| {
                self.oracle.timeline(&replayed(self.show, &counterexample.inputs(), start), then_as_planned)
            };
            let lap = lap_from(Time::ZERO);
            let measured = self.oracle.measure(demand, &lap, &|step| lap_from(lap.end).time_to(step));
            assert!(breaks(demand, measured, demand.limit()), "{counterexample:?} does not replay: {about}");
        }
    }

    /// No lap may play a step with fewer presses than a refutation says. The other steps must then be proved.
    fn check_reachable(&mut self, steps: &[StepId], most_presses: Option<usize>) {
        let demand = Demand::Reachable { steps: steps.into(), is_every_option: false, most_presses };
        let (about, allowed) = (self.about(&demand), most_presses.unwrap_or(usize::MAX));
        let fewest = |step: StepId| self.laps.iter().filter_map(|lap| lap.presses_to(step)).min();
        match settle(self.show, &demand, &Budget::new(effort::REQUIREMENTS / 2)) {
            Ruling::Reached(ways) => {
                assert!(ways.iter().map(|(step, _)| step).eq(steps), "{about}");
                for (step, gestures) in &ways {
                    let lap =
                        self.oracle.timeline(&replayed(self.show, &inputs(gestures), Time::ZERO), false);
                    assert_eq!(lap.presses_to(*step), Some(gestures.len()), "{step:?} {gestures:?}: {about}");
                    assert!(gestures.len() <= allowed, "{step:?} {gestures:?}: {about}");
                }
                self.count(&demand, "proved");
            }
            Ruling::OutOfReach(failures) => {
                for &(step, least) in &failures {
                    assert!(least.is_none_or(|least| least > allowed), "{step:?}: {about}");
                    let is_borne_out = fewest(step).is_none_or(|fewest| least.is_some_and(|it| it <= fewest));
                    assert!(is_borne_out, "{step:?} takes {:?} and not {least:?}: {about}", fewest(step));
                }
                let takes_presses = failures.iter().any(|(_, least)| least.is_some());
                self.count(&demand, if takes_presses { "refuted by presses" } else { "refuted" });
                let others = steps.iter().copied().filter(|step| failures.iter().all(|(it, _)| it != step));
                self.check_reachable(&Vec::from_iter(others), most_presses);
            }
            other => panic!("{other:?}: {about}"),
        }
    }
}

#[test]
fn every_verdict_agrees_with_brute_force_and_every_counterexample_replays() {
    let (mut counts, mut lost_buttons) = (Counts::new(), Vec::new());
    for seed in (0..rounds(200)).chain(HARD_SEEDS) {
        let mut random = Rng::with_seed(seed);
        let script = Generator::script(seed, 1 + u32::from(seed % 3 == 0), Repertoire::Menus);
        let mut script = if seed % 4 == 1 || seed % 8 == 4 { script.with_jumps(seed) } else { script };
        if seed % 7 < 3 && !HARD_SEEDS.contains(&seed) {
            empty_steps::add_to(&mut script, &mut Rng::with_seed(seed));
        }
        let (controls, kiosk, keys) = match seed % 5 {
            0 | 1 => (Controls::CrowdedButtons, "", ["next", "x", "a"]),
            2 if !HARD_SEEDS.contains(&seed) => {
                (Controls::Installation, "controls: kiosk, ", ["next", "bell", "door"])
            }
            _ => (Controls::KeysAndButtons, "", ["next", "x", "a"]),
        };
        let (show, text) = script.load_with(&format!("{kiosk}loop: {}, ", seed % 2 == 0), "", controls);
        let (key, text) = (keys[seed as usize / 3 % 3], format!("seed {seed}\n{text}"));
        let (runs, oracle) = (runs::runs(&show, key, &mut random), Oracle::new(&show));
        lost_buttons.push(lost_buttons::check(&show, &text, &runs));
        let laps = runs.iter().map(|run| oracle.timeline(run, false)).collect();
        let mut trial = Trial { show: &show, text: &text, oracle, laps, counts: &mut counts };
        let named = Vec::from_iter(show.script.steps.keys().filter(|&it| show.script.steps[it].id.is_some()));
        trial.try_demands(&named, key, &mut random);
        // To show that a step never plays takes a whole search, which a hard script is too large for.
        if !HARD_SEEDS.contains(&seed) {
            trial.check_reachable(&named, None);
            trial.check_reachable(&named, Some(random.usize(..3)));
        }
    }
    // Of eight kinds and three verdicts, only one cannot be: a press that is answered late, with no press.
    assert!(counts.len() == 8 * 3 - 1 && counts.values().all(|&count| count >= 8), "{counts:?}");
    let lost_buttons = [0, 1].map(|finder| lost_buttons.iter().map(|counts| counts[finder]).sum::<usize>());
    assert!(lost_buttons.iter().all(|&count| count >= 8), "{lost_buttons:?}");
}
