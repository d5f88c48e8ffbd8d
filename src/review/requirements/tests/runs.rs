//! The runs that the brute force tries.

use fastrand::Rng;

use super::oracle::Presses;
use crate::base::time::Time;
use crate::model::engine::{Engine, Input};
use crate::render::picture::buttons::Buttons;
use crate::show::Show;

pub const GRID: Time = Time::millis(500);
/// The brute force tries every run with so many presses in the first so many steps of the grid, and some longer ones.
const MOST_PRESSES: usize = 2;
const STEPS: u64 = 16;
const LONGER_RUNS: usize = 150;

/// Each key, a key that nothing takes, and what a touch hits at either end of each button. Of those that do the same, only
/// one is kept, and that is `key` if it is among them.
fn inputs_at(show: &Show, engine: &Engine, at: Time, key: &str) -> Vec<Input> {
    let buttons = Buttons::of(&show.script, &engine.snapshot(at - Time::TICK));
    let rects = buttons.areas.iter().chain(&buttons.drawn).map(|placed| placed.rect);
    let points =
        rects.flat_map(|rect| [[rect.x + 1.0, rect.y + 1.0], [rect.right() - 1.0, rect.bottom() - 1.0]]);
    let mut picks = Vec::from_iter(points.filter_map(|point| buttons.hit(point)).map(Input::Pick));
    picks.dedup();
    let keys = [key, "next", "a", "b", "x", "y", "z", "door", "bell"].map(|key| Input::Key(key.into()));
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

pub fn runs(show: &Show, key: &str, random: &mut Rng) -> Vec<Presses> {
    let engine_after = |presses: &Presses| {
        let mut engine = Engine::new(show.program.clone());
        presses.iter().for_each(|(at, input)| engine.replay(*at, input.clone()));
        engine
    };
    let (mut runs, mut done) = (vec![Presses::new()], 0);
    while let Some(run) = runs.get(done).filter(|run| run.len() < MOST_PRESSES).cloned() {
        let (engine, last) = (engine_after(&run), run.last().map_or(0, |(at, _)| at.count_of(GRID)));
        for at in (last + 1..=STEPS).map(|step| GRID.times(step)).filter(|&at| at <= engine.end()) {
            let longer = |input| [&run[..], &[(at, input)]].concat();
            runs.extend(inputs_at(show, &engine, at, key).into_iter().map(longer));
        }
        done += 1;
    }
    for _ in 0..LONGER_RUNS {
        let (mut run, mut at, pace) = (Presses::new(), Time::ZERO, random.u64(2..20));
        for _ in 0..random.usize(3..30) {
            at += GRID.times(random.u64(1..pace));
            let input = random.choice(inputs_at(show, &engine_after(&run), at, key)).unwrap();
            run.push((at, input));
        }
        runs.push(run);
    }
    runs
}
