//! Seeded properties of random scenarios, in virtual time.

mod script;

use std::sync::Arc;

use fastrand::Rng;

use self::script::{Generator, Rules, Step};
use super::{Engine, Input, Marking};
use crate::base::time::Time;
use crate::model::net::Medium;
use crate::show::timeline;
use crate::show::{Show, load_text};

const SEEDS: u64 = 500;

fn show_of(text: &str) -> Arc<Show> {
    let loaded = load_text(text);
    loaded.show.clone().unwrap_or_else(|| panic!("{text}\n{}", loaded.report(false)))
}

fn random_shows() -> impl Iterator<Item = (Step, Arc<Show>, Vec<i64>)> {
    (0..SEEDS).map(|seed| {
        let (script, mut random) = (Generator::scenario(seed), Rng::with_seed(seed));
        let rarity = random.u32(2..16);
        let presses = (1..60).filter(|_| random.u32(..rarity) == 0).collect();
        let show = show_of(&script.yaml());
        (script, show, presses)
    })
}

fn inputs(presses: &[i64]) -> Vec<(Time, Input)> {
    presses.iter().map(|&second| (Time::seconds(second), Input::next())).collect()
}

/// What is seen and heard, without the ends that later presses may move.
fn present(marking: Marking) -> impl PartialEq + std::fmt::Debug {
    let playing: Vec<_> = marking.playing.iter().map(|playing| (playing.step, playing.start)).collect();
    let waits: Vec<_> = marking.waits.iter().map(|wait| (wait.step, wait.begin)).collect();
    (playing, waits, marking.crossfades)
}

#[test]
fn the_net_gives_the_timeline_that_the_rules_give() {
    for (script, show, presses) in random_shows() {
        let mut plan = show.plan(&inputs(&presses));
        let seconds = |time: Time| time.frames(1);
        let entries = timeline::entries(&mut plan).unwrap().into_iter().map(|playing| {
            let id = show.script.full_id(playing.step).unwrap()[1..].parse().unwrap();
            (seconds(playing.start), id, seconds(playing.end))
        });
        assert_eq!(
            (seconds(plan.end()), entries.collect()),
            Rules::timeline(&script, &presses),
            "{presses:?}\n{}",
            script.yaml()
        );
    }
}

#[test]
fn every_transition_of_each_net_fires_once_and_leaves_one_token_in_end() {
    for (script, show, _) in random_shows() {
        for (id, proved) in show.program.nets.iter().enumerate() {
            let (net, run) = (&proved.net, show.program.usual_run(id, true));
            let mut tokens: Vec<u32> =
                net.places.iter().map(|place| matches!(place.medium, Medium::Start).into()).collect();
            let (mut fired, mut now) = (vec![0; net.transitions.len()], Time::ZERO);
            // A token game in the order of the engine's times, which must never run backward.
            let is_enabled =
                |tokens: &[u32], id: usize| net.transitions[id].inputs.iter().all(|&place| tokens[place] > 0);
            while let Some(next) =
                (0..fired.len()).filter(|&id| is_enabled(&tokens, id)).min_by_key(|&id| run.fired[id].at)
            {
                assert!(
                    (now..Time::NEVER).contains(&run.fired[next].at) && fired[next] == 0,
                    "{}",
                    script.yaml()
                );
                (now, fired[next]) = (run.fired[next].at, 1);
                net.transitions[next].inputs.iter().for_each(|&place| tokens[place] -= 1);
                net.transitions[next].outputs.iter().for_each(|&place| tokens[place] += 1);
            }
            let in_end: Vec<u32> =
                net.places.iter().map(|place| matches!(place.medium, Medium::End).into()).collect();
            assert!(fired.iter().all(|&count| count == 1) && tokens == in_end, "{}", script.yaml());
        }
    }
}

#[test]
fn a_seek_to_any_time_gives_the_state_that_playing_to_it_gives() {
    for (seed, (script, show, presses)) in random_shows().enumerate() {
        // Playing: from one wake-up to the next, with the presses as they come.
        let (mut engine, mut now, mut states) = (show.engine(&[]), Time::ZERO, Vec::new());
        let mut presses_left = presses.iter().map(|&second| Time::seconds(second)).peekable();
        while now < engine.end() && states.len() < 300 {
            let marking = engine.marking(now);
            let next = marking.next_change.min(presses_left.peek().copied().unwrap_or(Time::NEVER));
            states.push((now..next, present(marking)));
            if let Some(press) = presses_left.next_if_eq(&next) {
                engine.press(press, Input::next());
            }
            now = next;
        }
        let mut random = Rng::with_seed(seed as u64);
        for _ in 0..12 {
            let (span, state) = random.choice(&states).unwrap();
            let target = [span.start, span.end - Time::TICK][random.usize(..2)];
            let mut back = engine.clone();
            back.seek(now, target);
            assert_eq!(&present(back.marking(target)), state, "back to {target}\n{}", script.yaml());
            let mut forward = show.engine(&inputs(&presses));
            forward.seek(Time::ZERO, target);
            assert_eq!(&present(forward.marking(target)), state, "forward to {target}\n{}", script.yaml());
        }
    }
}

fn ids_at(show: &Show, engine: &mut Engine, seconds: f64) -> Vec<String> {
    engine
        .marking(Time::from_secs(seconds))
        .playing
        .iter()
        .filter_map(|playing| show.script.full_id(playing.step))
        .collect()
}

#[test]
fn a_seek_forward_ends_waits_as_planned_and_a_seek_back_opens_them_again() {
    let show =
        show_of("play: [{id: a, text: A, until: next}, {id: b, text: B, until: next}, {id: c, wait: 9}]");
    let mut engine = show.engine(&[]);
    assert_eq!(ids_at(&show, &mut engine, 100.0), ["a"]);
    engine.seek(Time::seconds(1), Time::seconds(7));
    assert_eq!(ids_at(&show, &mut engine, 100.0), ["b"]);
    assert!(engine.press(Time::seconds(20), Input::next()));
    assert_eq!(engine.end(), Time::seconds(29));
    engine.seek(Time::seconds(25), Time::seconds(19));
    assert_eq!(ids_at(&show, &mut engine, 100.0), ["b"]);
    engine.seek(Time::seconds(19), Time::seconds(4));
    assert_eq!(ids_at(&show, &mut engine, 100.0), ["a"]);
}

#[test]
fn repeats_are_crossed_by_arithmetic_even_with_waits_in_them() {
    let show = show_of(
        "play:
          - repeat: 1000000
            sequence:
              - {repeat: 1000000, sequence: [{id: a, wait: 0.004ms}, {id: b, text: B, until: next, timeout: 0.006ms}]}
              - {id: c, wait: 10s}",
    );
    let mut engine = show.engine(&[(Time::seconds(5000), Input::next())]);
    let pass = show.program.planned_length(1);
    let late = pass.times(999_999).as_secs();
    assert_eq!(ids_at(&show, &mut engine, late + 15.0), ["c"]);
    assert!((engine.end() - show.duration()).as_secs().abs() < 0.001);
}

#[test]
fn a_fade_out_is_fixed_only_once_no_press_can_move_the_end() {
    let show = show_of(
        "play: [{id: back, color: red, async: true, fade_out: 4s}, {text: A, until: next}, {wait: 2s}]",
    );
    let mut engine = show.engine(&[(Time::seconds(10), Input::next())]);
    let mut level = |seconds| {
        engine.marking(Time::seconds(seconds)).playing[0].level(
            Time::seconds(seconds),
            Time::ZERO,
            Time::seconds(4),
        )
    };
    assert_eq!([level(9), level(10), level(11)], [1.0, 1.0, 0.5]);
}
