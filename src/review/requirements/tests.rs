//! Random interactive scripts: each verdict is held against a search by brute force, which plays the engine itself.

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;

use super::problem::{Problem, Touches};
use super::search::{ClassSearch, Method, SearchResult};
use super::verdict::{Proof, Ruling, settle};
use super::witness::{Afterwards, TimedInputs, Witness};
use crate::base::effort::{self, Budget};
use crate::base::fuzzing::rounds;
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::engine::tests::script::{Controls, Generator, Repertoire};
use crate::model::engine::{Engine, Input, Target, Wait, WaitKind};
use crate::model::net::StepId;
use crate::render::picture::buttons::{Buttons, Gesture, Replay};
use crate::review::lint::buttons::out_of_reach;
use crate::show::Show;

const GRID: Time = Time::millis(500);
/// The brute force tries every run with so many presses in the first so many steps of the grid, and some longer ones.
const MOST_PRESSES: usize = 2;
const STEPS: u64 = 16;
const LONGER_RUNS: usize = 150;
const HORIZON: Time = Time::seconds(400);
/// One script fails after two presses, and has more ways to press than a thorough search can try. In the other's
/// counterexample a button is gone once the needless presses are.
const HARD_SEEDS: [u64; 2] = [864, 1438];

/// The spans in which a run is home, straight from the manual's rule.
fn home_spans(show: &Show, engine: &Engine) -> Vec<Range<Time>> {
    if show.script.looping.is_none() {
        return Vec::new();
    }
    let waiting = |wait: &Wait| show.program.place(wait.site).waiting().unwrap();
    let is_named = show.script.steps.iter().any(|step| step.waiting().is_some_and(|waiting| waiting.is_home));
    let mut waits = engine.waits(Time::ZERO..=HORIZON, usize::MAX).whole().unwrap();
    waits.sort_by_key(|wait| wait.begin);
    let first = Vec::from_iter(waits.iter().take_while(|wait| wait.begin == Time::ZERO));
    let lasting = Vec::from_iter(first.iter().copied().filter(|wait| waiting(wait).timeout.is_none()));
    let is_among = |wait: &Wait, others: &[&Wait]| others.iter().any(|other| other.site == wait.site);
    let is_home = |open: &[&Wait]| match lasting[..] {
        _ if is_named => open.iter().any(|wait| waiting(wait).is_home),
        [] => open.iter().any(|wait| is_among(wait, &first)),
        _ => {
            let ends = |wait: &Wait| waiting(wait).timeout.is_some() || waiting(wait).idle.is_some();
            lasting.iter().all(|wait| is_among(wait, open))
                && open.iter().all(|wait| ends(wait) || is_among(wait, &lasting))
        }
    };
    let mut changes = Vec::from_iter(waits.iter().flat_map(|wait| [wait.begin, wait.end]));
    changes.sort();
    changes.dedup();
    let (mut to_come, mut open, mut spans) = (waits.iter().peekable(), Vec::<&Wait>::new(), Vec::new());
    for pair in changes.windows(2) {
        open.extend(std::iter::from_fn(|| to_come.next_if(|wait| wait.begin <= pair[0])));
        open.retain(|wait| wait.end > pair[0]);
        spans.extend(is_home(&open).then(|| pair[0]..pair[1]));
    }
    spans
}

/// The worst that a run shows, by which it is judged: its end, the shortest playing, an overlap, or the longest while left.
fn measure(show: &Show, witness: &Witness, presses: &TimedInputs, then: Afterwards) -> Option<Time> {
    let engine = witness.run(presses, then);
    let spans_of = |step: StepId| -> Vec<Range<Time>> {
        let is_its_own = |site| witness.watched.contains(&site) && witness.program.place(site).step == step;
        let spans = engine.spans(Time::ZERO..=HORIZON, usize::MAX, is_its_own).whole().unwrap();
        spans.into_iter().map(|(_, span)| span).collect()
    };
    match witness.demand {
        Demand::EndsWithin(_) => Some(engine.end()),
        Demand::Lasts(step, _) => {
            let shortest = spans_of(*step).iter().map(|span| span.end - span.start).min();
            shortest.or((engine.end() <= HORIZON).then_some(Time::ZERO))
        }
        Demand::Apart(steps) => {
            let (ones, others) = (spans_of(steps[0]), spans_of(steps[1]));
            let shared =
                |one: &Range<Time>, other: &Range<Time>| one.end.min(other.end) - one.start.max(other.start);
            ones.iter().flat_map(|one| others.iter().map(move |other| shared(one, other))).max()
        }
        Demand::Unattended(_) => {
            let at_home = home_spans(show, &engine);
            let leavings = at_home.iter().map(|span| span.end);
            let moments = presses.iter().map(|&(at, _)| at).chain(leavings).chain([Time::ZERO]);
            let left_for = |from: Time| {
                let homes = at_home.iter().filter(|span| span.end > from).map(|span| span.start.max(from));
                let inputs = presses.iter().map(|&(at, _)| at).filter(|&at| at > from);
                homes.chain(inputs).fold(engine.end().min(HORIZON), Time::min) - from
            };
            moments.filter(|&from| from < HORIZON).map(left_for).max()
        }
    }
}

/// Whether `measured` is worse than `allowed`.
fn breaks(demand: &Demand<StepId>, measured: Option<Time>, allowed: Time) -> bool {
    measured.is_some_and(|measured| match demand {
        Demand::Lasts(..) => measured < allowed || measured == Time::ZERO,
        _ => measured > allowed,
    })
}

/// Each key, a key that nothing takes, and what a touch hits at either end of each button.
fn inputs_at(show: &Show, engine: &Engine, at: Time) -> Vec<Input> {
    let buttons = Buttons::of(&show.script, &engine.snapshot(at - Time::TICK));
    let rects = buttons.areas.iter().chain(&buttons.drawn).map(|placed| placed.rect);
    let points =
        rects.flat_map(|rect| [[rect.x + 1.0, rect.y + 1.0], [rect.right() - 1.0, rect.bottom() - 1.0]]);
    let mut picks = Vec::from_iter(points.filter_map(|point| buttons.hit(point)).map(Input::Pick));
    picks.dedup();
    let keys = ["next", "a", "b", "x", "y", "z"].map(|key| Input::Key(key.into()));
    let mut inputs = Vec::from_iter(keys.into_iter().chain(picks));
    let mut effects = Vec::new();
    inputs.retain(|input| {
        let effect = engine.responses_to(at, input);
        let is_new = !effects.contains(&effect);
        effects.push(effect);
        is_new
    });
    inputs
}

fn runs(show: &Show, random: &mut Rng) -> Vec<TimedInputs> {
    let engine_after = |presses: &TimedInputs| {
        let mut engine = Engine::new(show.program.clone());
        presses.iter().for_each(|(at, input)| engine.replay(*at, input.clone()));
        engine
    };
    let (mut runs, mut done) = (vec![TimedInputs::new()], 0);
    while let Some(run) = runs.get(done).filter(|run| run.len() < MOST_PRESSES).cloned() {
        let (engine, last) = (engine_after(&run), run.last().map_or(0, |(at, _)| at.count_of(GRID)));
        for at in (last + 1..=STEPS).map(|step| GRID.times(step)).filter(|&at| at <= engine.end()) {
            let longer = |input| [&run[..], &[(at, input)]].concat();
            runs.extend(inputs_at(show, &engine, at).into_iter().map(longer));
        }
        done += 1;
    }
    for _ in 0..LONGER_RUNS {
        let (mut run, mut at, pace) = (TimedInputs::new(), Time::ZERO, random.u64(2..20));
        for _ in 0..random.usize(3..30) {
            at += GRID.times(random.u64(1..pace));
            let input = random.choice(inputs_at(show, &engine_after(&run), at)).unwrap();
            run.push((at, input));
        }
        runs.push(run);
    }
    runs
}

fn demands(show: &Show, random: &mut Rng) -> Vec<Demand<StepId>> {
    let named = Vec::from_iter(show.script.steps.keys().filter(|&step| show.script.steps[step].id.is_some()));
    let mut pick = || *random.choice(&named).unwrap();
    let pairs = [(); 3].map(|()| [pick(), pick()]).into_iter().filter(|[one, other]| one != other);
    let mut demands = Vec::from_iter(pairs.map(|pair| Demand::Apart(pair.into())));
    demands.extend([Demand::Lasts(pick(), Time::ZERO), Demand::Lasts(pick(), GRID.times(3))]);
    demands.push(Demand::EndsWithin(GRID.times(random.u64(4..120))));
    demands.push(Demand::Unattended(GRID.times(random.u64(4..60))));
    demands
}

/// For each kind of demand: how many were proved, refuted with no press, and refuted with some.
type Counts = [[usize; 3]; 4];

fn check(show: &Arc<Show>, text: &str, demand: &Demand<StepId>, runs: &[TimedInputs], tally: &mut Counts) {
    let witness = Witness::new(show, demand);
    let (kind, limit) = match *demand {
        Demand::EndsWithin(limit) => (0, limit),
        Demand::Lasts(_, least) => (1, least),
        Demand::Apart(_) => (2, Time::ZERO),
        Demand::Unattended(limit) => (3, limit),
    };
    let names = witness.watched.iter().map(|&site| show.script.label(witness.program.place(site).step));
    let about = format!("{demand:?} {:?}\n{text}", Vec::from_iter(names));
    // Small scripts are settled by the first search, so the others are held to it here.
    let problem = Problem::new(&show.script, &witness, Touches::InSight);
    let holds = |method| {
        let finding = ClassSearch::run(&problem, method, &Budget::new(2_000_000));
        finding.ok().map(|finding| matches!(finding, SearchResult::Holds(_)))
    };
    let verdict = settle(show, demand, &Budget::new(effort::REQUIREMENTS / 2));
    let is_proved = matches!(verdict, Ruling::Proved(_));
    for method in [Method::Sparing, Method::Diving] {
        assert!(holds(method).is_none_or(|holds| holds == is_proved), "{about}");
    }
    assert!(is_proved || holds(Method::Merging) != Some(true), "{about}");
    match verdict {
        Ruling::Unproved(obstacle) => panic!("{obstacle:?}: {about}"),
        Ruling::Proved(Proof { worst, can_be_put_off }) => {
            assert!(!breaks(demand, Some(worst).filter(|&worst| worst > Time::ZERO), limit), "{about}");
            for run in runs {
                let measured = measure(show, &witness, run, Afterwards::Nobody);
                assert!(!breaks(demand, measured, worst), "{run:?} is worse than {worst}: {about}");
                let stops_before_the_step = kind == 1 && measured.is_none();
                assert!(can_be_put_off || !stops_before_the_step, "{run:?} never plays it: {about}");
            }
            tally[kind][0] += 1;
        }
        Ruling::Refuted(counterexample) => {
            let parse = |input: &String| {
                let (at, gesture) = input.split_once('=').unwrap();
                (at.parse::<Time>().unwrap(), gesture.parse::<Gesture>().unwrap())
            };
            let presses =
                Replay::of(show, &Vec::from_iter(counterexample.inputs().iter().map(parse))).presses;
            let ways = if counterexample.is_only_planned {
                &[Afterwards::ThePlan][..]
            } else {
                &[Afterwards::ThePlan, Afterwards::Nobody]
            };
            for &then in ways {
                let measured = measure(show, &witness, &presses, then);
                assert!(breaks(demand, measured, limit), "{counterexample:?} does not replay: {about}");
            }
            tally[kind][1 + usize::from(!counterexample.presses.is_empty())] += 1;
        }
    }
}

/// Gives how many buttons the lint and the search each say are out of reach. No run may take one of them.
fn check_lost_buttons(show: &Show, text: &str, runs: &[TimedInputs]) -> [usize; 2] {
    let lost = Vec::from_iter(out_of_reach(&show.script).map(|warning| warning.span));
    let tally = super::reach::tally(show, &Budget::new(effort::LOST_BUTTONS));
    for run in runs {
        let mut engine = Engine::new(show.program.clone());
        for (at, input) in run {
            for response in engine.responses_to(*at, input) {
                let step = response.wait.step;
                let target = match response.wait.kind {
                    WaitKind::Until => continue,
                    WaitKind::Question => Target::Option { question: step, branch: response.branch },
                    WaitKind::Exit => Target::Exit { step, index: response.branch },
                };
                let is_lost = lost.contains(&show.script.button(target).unwrap().span);
                let is_tallied = tally.as_ref().is_none_or(|tally| tally.taken.contains(&target));
                assert!(!is_lost && is_tallied, "{run:?} takes {target:?}: {text}");
            }
            engine.replay(*at, input.clone());
        }
    }
    [lost.len(), tally.map_or(0, |tally| tally.lost().count())]
}

#[test]
fn every_verdict_agrees_with_brute_force_and_every_counterexample_replays() {
    let (mut tally, mut lost_buttons) = (Counts::default(), Vec::new());
    for seed in (0..rounds(200)).chain(HARD_SEEDS) {
        let mut random = Rng::with_seed(seed);
        let script = Generator::script(seed, 1 + u32::from(seed % 3 == 0), Repertoire::Menus);
        let script = if seed % 4 == 1 || seed % 8 == 4 { script.with_jumps(seed) } else { script };
        let controls = if seed % 5 < 2 { Controls::CrowdedButtons } else { Controls::KeysAndButtons };
        let (show, text) = script.load_with(if seed % 2 == 0 { "loop: true, " } else { "" }, "", controls);
        let runs = runs(&show, &mut random);
        lost_buttons.push(check_lost_buttons(&show, &format!("seed {seed}\n{text}"), &runs));
        for demand in demands(&show, &mut random) {
            check(&show, &format!("seed {seed}\n{text}"), &demand, &runs, &mut tally);
        }
    }
    assert!(tally.as_flattened().iter().all(|&count| count >= 8), "{tally:?}");
    let lost_buttons = [0, 1].map(|finder| lost_buttons.iter().map(|counts| counts[finder]).sum::<usize>());
    assert!(lost_buttons.iter().all(|&count| count >= 8), "{lost_buttons:?}");
}
