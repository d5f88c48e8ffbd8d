//! Seeded properties of random scenarios, in virtual time.

mod jumps;
pub mod rules;
pub mod script;

use std::sync::{Arc, LazyLock};

use fastrand::Rng;

use self::rules::{Entry, Outcome, Rules, by_presses};
use self::script::{Generator, Repertoire, Step, id_of};
use super::{Input, Playing, Snapshot, Stops};
use crate::base::time::Time;
use crate::model::net::{Medium, PerPlace, StepId, TransitionId};
use crate::show::tests::show_of;
use crate::show::{Playthrough, Score, Show, timeline};

const SEEDS: u64 = 500;

/// A random scenario, and random presses for it.
pub struct Case {
    pub script: Step,
    pub show: Arc<Show>,
    pub text: String,
    presses: Vec<(Time, &'static str)>,
}

pub static CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| cases(Repertoire::Plain, &["next", "next", "a", "b"]));
/// These have exits, `idle` and scores too. Nothing in them takes `z`.
pub static MENUS: LazyLock<Vec<Case>> =
    LazyLock::new(|| cases(Repertoire::Menus, &["next", "a", "b", "x", "z"]));
/// These have lists of exits too, and options with exits that lead to other options.
pub static JUMPS: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let script = |seed| Generator::script(seed, 2 + seed as u32 % 2, Repertoire::Menus).with_jumps(seed);
    let keys = ["next", "a", "b", "b", "c", "x", "x", "y"];
    (0..SEEDS).map(|seed| Case::new(seed, script(seed), &keys)).collect()
});
static NESTED: LazyLock<Vec<Case>> =
    LazyLock::new(|| cases(Repertoire::Nested, &["next", "a", "b", "c", "x"]));

fn cases(repertoire: Repertoire, keys: &[&'static str]) -> Vec<Case> {
    (0..SEEDS).map(|seed| Case::new(seed, Generator::script(seed, 3, repertoire), keys)).collect()
}

fn all_cases() -> impl Iterator<Item = &'static Case> {
    CASES.iter().chain(MENUS.iter()).chain(JUMPS.iter())
}

impl Case {
    fn new(seed: u64, script: Step, keys: &[&'static str]) -> Case {
        let mut random = Rng::with_seed(seed);
        let (show, text) = script.load("");
        let rarity = random.u32(1..10);
        let mut presses = Vec::new();
        for second in 1..60 {
            if random.u32(..rarity) == 0 {
                presses.push((Time::seconds(second), *random.choice(keys).unwrap()));
            }
        }
        Case { script, show, text: format!("seed {seed}, {presses:?}\n{text}"), presses }
    }

    fn inputs(&self) -> Vec<(Time, Input)> {
        self.presses.iter().map(|&(at, key)| (at, Input::Key(key.into()))).collect()
    }

    /// What the rules give for the presses up to `last`, with every later wait ending as planned.
    fn by_the_rules(&self, last: Time) -> Outcome {
        let presses = &self.presses[..self.presses.partition_point(|&(at, _)| at <= last)];
        Rules::apply(&self.script, Time::NEVER, presses, &|asked| by_presses(presses, last, asked))
    }

    fn planned(&self) -> (Playthrough, Outcome) {
        let last_press = self.presses.last().map_or(Time::ZERO, |&(at, _)| at);
        (Playthrough::planned(&self.show, &self.inputs()), self.by_the_rules(last_press))
    }

    fn entry(&self, playing: &Playing) -> Entry {
        let &Playing { start, end, shown_until, holds, .. } = playing;
        Entry { start, id: id_of(&self.show, playing.step), end, shown_until, holds }
    }
}

/// What is seen and heard, without the ends that later presses may move.
pub fn present(snapshot: &Snapshot) -> impl PartialEq + std::fmt::Debug + use<> {
    let playing: Vec<_> = snapshot.playing.iter().map(|playing| (playing.step, playing.start)).collect();
    let waits: Vec<_> =
        snapshot.waits.iter().chain(&snapshot.exits).map(|wait| (wait.id, wait.begin)).collect();
    (playing, waits, snapshot.crossfades.clone())
}

#[test]
fn the_random_scripts_have_every_kind_of_step() {
    for words in
        ["choose:", "again: true", "include:", "net:", "until: next", "sync: s", "after:", "repeat: forever"]
    {
        assert!(CASES.iter().filter(|case| case.text.contains(words)).count() > 50, "{words}");
    }
    let holds_a_video =
        |case: &&Case| case.planned().1.entries.iter().any(|entry| entry.shown_until > entry.end);
    assert!(CASES.iter().filter(holds_a_video).count() > 20 || cfg!(not(feature = "video")));
}

#[test]
fn the_random_menus_are_left_in_every_way() {
    let outcomes = Vec::from_iter(MENUS.iter().map(|case| case.planned().1));
    let counts = [0, 1, 2].map(|kind| outcomes.iter().filter(|outcome| outcome.cuts[kind] > 0).count());
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
    let deferred = outcomes.iter().filter(|outcome| outcome.cuts[3] > 0).count();
    assert!(deferred > 30 || cfg!(not(feature = "video")), "{deferred}");
    assert!(MENUS.iter().filter(|case| case.text.contains("label: a, again: true")).count() > 30);
}

#[test]
fn the_random_jumps_lead_to_every_kind_of_option() {
    let jumps = Vec::from_iter(JUMPS.iter().map(|case| case.planned().1.jumps));
    let kinds = [[true, true], [true, false], [false, true], [false, false]];
    let counts = kinds.map(|kind| jumps.iter().filter(|jumps| jumps.contains(&kind)).count());
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn the_score_is_the_one_that_the_rules_give() {
    let mut scored = 0;
    for case in MENUS.iter().chain(JUMPS.iter()) {
        let (plan, Outcome { points, .. }) = case.planned();
        for time in points.iter().take(20).flat_map(|&(at, ..)| [at - Time::TICK, at]) {
            let so_far = || points.iter().filter(|&&(at, ..)| at <= time);
            let expected = Score {
                points: so_far().map(|&(_, points, _)| points).sum::<i64>() as f64,
                best: so_far().map(|&(.., best)| best).sum::<i64>() as f64,
            };
            assert_eq!(Score::at(&plan, time), expected, "at {time}\n{}", case.text);
            scored += usize::from(expected.points != 0.0);
        }
    }
    assert!(scored > 500, "{scored}");
}

#[test]
fn the_net_gives_the_timeline_that_the_rules_give() {
    for case in all_cases().chain(NESTED.iter()) {
        let (plan, expected) = case.planned();
        let playings = timeline::entries(&plan).unwrap();
        assert!(playings.is_sorted_by_key(|playing| (playing.start, playing.step)), "{}", case.text);
        let mut entries = Vec::from_iter(playings.iter().map(|playing| case.entry(playing)));
        entries.sort();
        assert_eq!((plan.end(), entries), (expected.length, expected.entries), "{}", case.text);
    }
}

#[test]
fn the_scenes_and_stops_are_those_that_the_rules_give() {
    for case in all_cases() {
        let (plan, mut expected) = case.planned();
        let mut stops = [expected.starts, expected.ends].concat();
        stops.sort();
        stops.dedup();
        let engine = plan.engine();
        let next = |from: Time| engine.first_stop(Stops::All, from).map(|stop| stop.at);
        let found: Vec<Time> = std::iter::successors(next(Time::ZERO), |&at| next(at + Time::TICK)).collect();
        assert_eq!(found, stops, "{}", case.text);
        for pair in stops.windows(2).take(30) {
            let before = engine.last_stop(Stops::All, pair[1] - Time::TICK);
            assert_eq!(before.map(|stop| stop.at), Some(pair[0]), "{}", case.text);
        }

        let mut seen = std::collections::HashSet::new();
        expected.scenes.retain(|&(_, id)| seen.insert(id));
        let scenes: Vec<_> =
            plan.scenes().iter().map(|scene| (scene.start, id_of(&case.show, scene.step))).collect();
        assert_eq!(scenes, expected.scenes, "{}", case.text);
    }
}

#[test]
fn every_transition_of_each_net_fires_once_and_leaves_one_token_in_end() {
    for Case { show, text, .. } in all_cases() {
        for (ordered, run) in show.program.nets.iter().zip(&show.program.planned) {
            let net = &ordered.net;
            let only_in = |medium: Medium| -> PerPlace<u32> {
                net.places.iter().map(|place| (place.medium == medium).into()).collect()
            };
            let mut tokens = only_in(Medium::Start);
            let (mut fired, mut now) = (net.per_transition(0), Time::ZERO);
            // A token game in the order of the engine's times, which must never run backward.
            let is_enabled = |tokens: &PerPlace<u32>, id: TransitionId| {
                net.transitions[id].inputs.iter().all(|&place| tokens[place] > 0)
            };
            while let Some(next) =
                fired.keys().filter(|&id| is_enabled(&tokens, id)).min_by_key(|&id| run.fired[id].at)
            {
                // A question with no way out is cut from outside its net.
                let comes = run.fired[next].at != Time::NEVER
                    || (text.contains("idle") && net.step != StepId::SCENARIO);
                assert!(comes && run.fired[next].at >= now && fired[next] == 0, "{text}");
                (now, fired[next]) = (run.fired[next].at, 1);
                net.transitions[next].inputs.iter().for_each(|&place| tokens[place] -= 1);
                net.transitions[next].outputs.iter().for_each(|&place| tokens[place] += 1);
            }
            assert!(fired.iter().all(|&count| count == 1) && tokens == only_in(Medium::End), "{text}");
        }
    }
}

#[test]
fn a_seek_back_or_a_replay_gives_the_state_that_playing_gave() {
    let mut random = Rng::with_seed(1);
    for case in all_cases() {
        // Playing goes from one wake-up to the next, with the presses as they come.
        let (mut lap, mut now, mut states) = (Playthrough::new(&case.show, &[]), Time::ZERO, Vec::new());
        let mut presses = case.inputs().into_iter().peekable();
        while now < lap.end() && states.len() < 300 {
            let snapshot = lap.engine().snapshot(now);
            let next = snapshot.next_change.min(presses.peek().map_or(Time::YEAR, |(at, _)| *at));
            states.push((now..next, present(&snapshot)));
            if let Some((at, input)) = presses.next_if(|(at, _)| *at == next) {
                lap.note_somebody(at);
                lap.press(at, &input);
            }
            now = next;
            if now == Time::YEAR {
                break;
            }
        }
        for _ in 0..12 {
            let (span, state) = random.choice(&states).unwrap();
            let target = [span.start, span.end - Time::TICK][random.usize(..2)];
            let mut back = lap.clone();
            back.seek(now, target);
            assert_eq!(&present(&back.engine().snapshot(target)), state, "back to {target}\n{}", case.text);
            assert!(back.engine().responses().all(|response| response.at <= target), "{}", case.text);
            let replayed = Playthrough::new(&case.show, &case.inputs()).engine().snapshot(target);
            assert_eq!(&present(&replayed), state, "replayed to {target}\n{}", case.text);
        }
    }
}

#[test]
fn a_seek_forward_ends_the_waits_on_its_way_as_the_rules_say() {
    let (mut random, mut made_a_difference) = (Rng::with_seed(2), 0);
    for case in all_cases() {
        let from = Time::seconds(random.i64(0..20));
        let to = from + Time::millis(500 * random.i64(1..40));
        let mut lap = Playthrough::new(&case.show, &[]);
        for (at, input) in case.inputs().iter().filter(|(at, _)| *at <= from) {
            lap.note_somebody(*at);
            lap.press(*at, input);
        }
        let without_the_seek = present(&lap.engine().snapshot(to));
        lap.seek(from, to);
        made_a_difference += usize::from(present(&lap.engine().snapshot(to)) != without_the_seek);

        let start_and_id = |playing: &Playing| (playing.start, id_of(&case.show, playing.step));
        let mut found = Vec::from_iter(playing_at(&lap, to).iter().map(start_and_id));
        found.sort();
        let entries = case.by_the_rules(from).entries.into_iter();
        let expected = entries.filter(|entry| (entry.start..entry.shown_until).contains(&to));
        let expected = Vec::from_iter(expected.map(|entry| (entry.start, entry.id)));
        assert_eq!(found, expected, "{from} to {to}\n{}", case.text);
    }
    assert!(made_a_difference > 100, "{made_a_difference}");
}

/// A snapshot's steps, with the `wait` steps that it leaves out.
fn playing_at(lap: &Playthrough, at: Time) -> Vec<Playing> {
    let pauses = lap.engine().playings(at..=at, usize::MAX, |playing| playing.is_pause && playing.end > at);
    let mut playing = [lap.engine().snapshot(at).playing, pauses.whole().unwrap()].concat();
    playing.sort_by_key(|playing| playing.step);
    playing
}

fn ids_at(lap: &Playthrough, seconds: f64) -> Vec<String> {
    let playing = playing_at(lap, Time::from_secs(seconds));
    playing.iter().filter_map(|playing| lap.show().script.full_id(playing.step)).collect()
}

#[test]
fn a_seek_forward_ends_waits_as_planned_and_a_seek_back_opens_them_again() {
    let show =
        show_of("play: [{id: a, text: A, until: next}, {id: b, text: B, until: next}, {id: c, wait: 9}]");
    let mut lap = Playthrough::new(&show, &[]);
    assert_eq!(ids_at(&lap, 100.0), ["a"]);
    lap.seek(Time::seconds(1), Time::seconds(7));
    assert_eq!(ids_at(&lap, 100.0), ["b"]);
    assert!(lap.press(Time::seconds(20), &Input::next()));
    assert_eq!(lap.end(), Time::seconds(29));
    lap.seek(Time::seconds(25), Time::seconds(19));
    assert_eq!(ids_at(&lap, 100.0), ["b"]);
    lap.seek(Time::seconds(19), Time::seconds(4));
    assert_eq!(ids_at(&lap, 100.0), ["a"]);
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
    let lap = Playthrough::new(&show, &[(Time::seconds(5000), Input::next())]);
    let late = show.program.planned_length(1.into()).times(999_999).as_secs();
    assert_eq!(ids_at(&lap, late + 15.0), ["c"]);
    assert!((lap.end() - show.duration()).as_secs().abs() < 0.001);
    let stop = lap.engine().last_stop(Stops::All, Time::from_secs(late + 15.0)).unwrap();
    assert_eq!(show.script.full_id(stop.step).as_deref(), Some("c"));
}

#[test]
fn a_fade_out_is_fixed_only_once_no_press_can_move_the_end() {
    let show = show_of(
        "play: [{id: back, color: red, async: true, fade_out: 4s}, {text: A, until: next}, {wait: 2s}]",
    );
    let lap = Playthrough::new(&show, &[(Time::seconds(10), Input::next())]);
    let level = |seconds| {
        let at = Time::seconds(seconds);
        lap.engine().snapshot(at).playing[0].level(at, Time::ZERO, Time::seconds(4))
    };
    assert_eq!([level(9), level(10), level(11)], [1.0, 1.0, 0.5]);
}
