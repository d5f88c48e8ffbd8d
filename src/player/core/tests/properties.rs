//! Random keys, clicks, seeks and reloads over random scenarios, under each set of controls.

use std::collections::HashMap;

use fastrand::Rng;

use super::*;
use crate::base::fuzzing::rounds;
use crate::model::engine::tests::rules::{Decision, Outcome, Rules};
use crate::model::engine::tests::script::id_of;
use crate::model::engine::tests::{CASES, Case, JUMPS, MENUS, present};
use crate::model::engine::{Cause, Stops, Wait};
use crate::player::core::navigation::is_only_a_gap;

const REMOTE: [&str; 10] = ["pagedown", "pageup", "left", "right", "up", "down", ".", "b", "f5", "escape"];
/// With the remote's, these are all keys but those that quit.
const OTHER_KEYS: &str = "o enter enter a a tab shift+tab space home end 1 2 9 , [ } backspace j k l m f n ? \
                          shift+left shift+right shift+up d e";

struct Trial {
    bench: Bench,
    case: &'static Case,
    random: Rng,
    /// What has been done, for a failure to print.
    story: String,
}

/// Plays each scenario with `act` called again and again, and with time passing in between.
fn for_each_trial(controls: Controls, act: impl FnMut(&mut Trial)) {
    for_each_of(&[&CASES], controls, act);
}

fn for_each_of(sets: &[&'static [Case]], controls: Controls, mut act: impl FnMut(&mut Trial)) {
    for (cases, seed) in sets.iter().flat_map(|cases| (0..rounds(300)).map(move |seed| (cases, seed))) {
        let mut random = Rng::with_seed(seed);
        let case = &cases[seed as usize % cases.len()];
        let looping = random.u8(..4) == 0;
        let mode = PlayMode { controls: Some(controls), fullscreen: true, looping, ..PlayMode::default() };
        let story = format!("{}{controls:?}, seed {seed}, loop {}:", case.text, mode.looping);
        let mut trial = Trial { bench: Bench::with(&case.show, mode), case, random, story };
        for _ in 0..40 {
            let pause = *trial.random.choice(&[160, 400, 1100, 3700]).unwrap();
            trial.story += &format!(" +{pause}");
            if trial.bench.run(pause).core.is_over() {
                break;
            }
            trial.bench.events.clear();
            act(&mut trial);
        }
    }
}

impl Trial {
    fn press(&mut self, key: &str) {
        self.story += &format!(" {key}");
        self.bench.press(key);
    }

    fn press_any_key(&mut self) {
        let keys = if self.random.bool() { REMOTE.to_vec() } else { OTHER_KEYS.split(' ').collect() };
        let key = self.random.choice(keys).unwrap();
        self.press(key);
    }

    /// Often on a button or on the bar.
    fn any_point(&mut self) -> [f64; 2] {
        [self.random.f64() * 1280.0, *self.random.choice(&[100.0, 600.0, 675.0, TRACK]).unwrap()]
    }

    fn point(&mut self) {
        use PointerEvent::*;
        let (from, to) = (self.any_point(), self.any_point());
        let events = match self.random.u8(..4) {
            0 => vec![Touched(from), TouchMoved(to), Lifted],
            1 => vec![Moved(from), Pressed, Moved(to), Released],
            2 => vec![Moved(from), Pressed],
            _ => vec![Moved(from), Pressed, Released],
        };
        self.story += &format!(" {events:?}");
        self.bench.pointer(&events);
    }

    fn reload(&mut self) {
        if self.random.bool() {
            self.case = self.random.choice(&*CASES).unwrap();
        }
        self.story += &format!(" reload\n{}", self.case.text);
        self.bench.core.handle_reload(Ok(Variants::only(&self.case.show)));
        self.bench.settle();
    }

    fn seek(&mut self) {
        let target = self.bench.core.playhead.plan().end().scaled(self.random.f64());
        self.story += &format!(" seek {target}");
        self.bench.command(Command::SeekTo(target));
    }

    fn do_anything(&mut self) {
        match self.random.u8(..12) {
            0 => self.reload(),
            1 => self.seek(),
            2 | 3 => self.point(),
            _ => self.press_any_key(),
        }
        // Working out what to draw must never fail either.
        self.bench.core.overlay();
        self.bench.showing();
    }

    /// Leaves a state in which *next* and *previous* mean no more than that.
    fn calm_down(&mut self) {
        self.bench.pointer(&[PointerEvent::Released]).core.focus = None;
        self.bench.core.overview = None;
        if self.bench.core.is_talk_suspended() {
            self.bench.command(Command::Next);
        }
        self.bench.core.landing = None;
    }

    fn open_waits(&self) -> Vec<Wait> {
        self.bench.core.playhead.snapshot().waits.clone()
    }

    fn place(&self) -> (u64, Time) {
        (self.bench.core.playhead.laps(), self.bench.now())
    }

    /// What the manual's rules give up to `horizon`, told only how each wait has ended.
    fn by_the_rules(&self, horizon: Time) -> Outcome {
        let waits =
            self.bench.core.playhead.engine().waits(Time::ZERO..=horizon, usize::MAX).whole().unwrap();
        let ending = |wait: &Wait| {
            let key = (id_of(&self.case.show, wait.id.step), wait.id.is_question(), wait.begin);
            Some((key, Decision { at: wait.end, branch: wait.ending?.branch, is_timeout: false }))
        };
        let endings: HashMap<_, _> = waits.iter().filter_map(ending).collect();
        Rules::apply(&self.case.script, horizon, &[], &|asked| {
            endings.get(&(asked.id, asked.is_question, asked.begin)).copied().unwrap_or(Decision::NONE)
        })
    }

    fn stops_until(&self, last: Time) -> Vec<Time> {
        let outcome = self.by_the_rules(last + Time::seconds(1));
        let mut stops =
            [outcome.starts, outcome.ends, vec![Time::ZERO, self.bench.core.playhead.lap().end()]].concat();
        stops.retain(|&stop| stop <= last);
        stops.sort();
        stops.dedup();
        stops
    }

    /// Whether something only ends there, and nothing that holds takes its place.
    fn is_a_gap(&self, stop: Time) -> bool {
        let outcome = self.by_the_rules(stop + Time::seconds(1));
        let mut entries = outcome.entries.iter();
        let is_held = entries.any(|entry| entry.holds && (entry.start..entry.shown_until).contains(&stop));
        let is_asked = self.bench.core.playhead.engine().snapshot(stop).waits.iter().any(|wait| wait.holds);
        stop > Time::ZERO && !outcome.starts.contains(&stop) && !is_held && !is_asked
    }
}

#[test]
fn the_presenter_is_shown_what_next_then_leads_to() {
    let mut foreseen = [0; 3];
    for_each_trial(Controls::Talk, |trial| {
        trial.do_anything();
        trial.calm_down();
        if trial.open_waits().iter().any(|wait| wait.open_from > trial.bench.now() + Time::TICK) {
            return;
        }
        let (coming, before) = (trial.bench.core.outlook().coming(), trial.place());
        trial.story += " next";
        let playhead = &trial.bench.command(Command::Next).core.playhead;
        let (kind, is_right) = match coming {
            Coming::Picture(shot) => {
                let (plan, now) = (playhead.plan(), playhead.now());
                let following = |stop: Time| {
                    plan.engine().first_stop(Stops::All, stop + Time::TICK).map_or(plan.end(), |stop| stop.at)
                };
                let is_a_gap = is_only_a_gap(plan.engine(), now);
                let stop = if is_a_gap { following(following(now)) } else { following(now) };
                let is_alike =
                    shot.plan.engine().snapshot(shot.at).playing == plan.engine().snapshot(shot.at).playing;
                (0, (now..=stop).contains(&shot.at) && is_alike)
            }
            Coming::Answer => (1, (playhead.laps(), playhead.now()) == before),
            Coming::End => (2, playhead.is_at_end()),
        };
        assert!(is_right, "{kind}: {}", trial.story);
        foreseen[kind] += 1;
    });
    assert!(foreseen.iter().all(|&count| count > 50), "{foreseen:?}");
}

#[test]
fn next_and_previous_move_by_one_stop() {
    for controls in Controls::ALL {
        let mut moves = [0; 2];
        for_each_trial(controls, |trial| {
            trial.do_anything();
            trial.calm_down();
            let (lap, before) = trial.place();
            if trial.random.bool() {
                let stops = trial.stops_until(before);
                let earlier = stops.iter().rev().skip(1).find(|&&stop| !trial.is_a_gap(stop));
                let expected = earlier.copied().unwrap_or(Time::ZERO);
                trial.story += " PREVIOUS";
                assert_eq!(trial.bench.command(Command::Previous).now(), expected, "{}", trial.story);
                moves[0] += 1;
                return;
            }
            let open = trial.open_waits();
            let takes_it =
                open.iter().any(|wait| !wait.id.is_question() && wait.open_from <= before + Time::TICK);
            trial.story += " NEXT";
            let after = trial.bench.command(Command::Next).now();
            if trial.place().0 > lap || before == trial.bench.core.playhead.lap().end() {
                return;
            }
            if takes_it {
                assert_eq!(after, before + Time::TICK, "{}", trial.story);
            } else if open.iter().any(|wait| wait.holds) {
                assert_eq!(after, before, "{}", trial.story);
            } else {
                let later: Vec<Time> =
                    trial.stops_until(after).into_iter().filter(|&stop| stop > before).collect();
                assert_eq!(later, [after], "{}", trial.story);
                moves[1] += 1;
            }
        });
        assert!(moves.iter().all(|&count| count > 300), "{controls:?}: {moves:?}");
    }
}

#[test]
fn previous_undoes_a_next_from_one_slide_or_bullet_to_another() {
    for controls in Controls::ALL {
        let mut undone = 0;
        for_each_trial(controls, |trial| {
            trial.do_anything();
            trial.calm_down();
            let (lap, before) = trial.place();
            let in_force = *trial.stops_until(before).last().unwrap();
            let mut then = trial.bench.core.playhead.engine().snapshot(in_force);
            // The slide comes back at once, without the crossfade that brought it.
            then.crossfades.retain(|crossfade| {
                crossfade.fade.start < in_force - Time::TICK || crossfade.fade.start > in_force
            });
            let is_a_gap = trial.is_a_gap(in_force);
            trial.story += " NEXT";
            trial.bench.command(Command::Next);
            if trial.place() > (lap, before) && trial.place().0 == lap && !is_a_gap {
                trial.story += " PREVIOUS";
                let playhead = &trial.bench.command(Command::Previous).core.playhead;
                let back = (playhead.now(), present(playhead.snapshot()));
                assert_eq!(back, (in_force, present(&then)), "{}", trial.story);
                undone += 1;
            }
        });
        assert!(undone > 1000, "{controls:?}: {undone}");
    }
}

#[test]
fn only_an_answer_a_timeout_a_cut_or_a_seek_passes_a_question() {
    for controls in Controls::ALL {
        let mut questions = 0;
        for_each_trial(controls, |trial| {
            trial.do_anything();
            trial.bench.pointer(&[PointerEvent::Released]).core.keyboard = Default::default();
            // After digits, and in the overview, Enter is a seek.
            trial.bench.core.overview = None;
            let (lap, before) = trial.place();
            let open = trial.open_waits();
            let arrow = if controls == Controls::Player { "pagedown" } else { "right" };
            let keys = ["enter", "pagedown", "next", arrow, "a", "b", ".", "space", "escape"];
            let key = *trial.random.choice(&keys).unwrap();
            let is_an_answer = ["a", "b"].contains(&key) || trial.bench.core.focused().is_some();
            trial.press(key);
            let engine = trial.bench.core.playhead.engine();
            for question in open.iter().filter(|wait| wait.id.is_question() && trial.place().0 == lap) {
                questions += 1;
                let is_it = |wait: &Wait| (wait.id, wait.begin) == (question.id, question.begin);
                let now = engine.snapshot(before).waits.into_iter().find(is_it).unwrap();
                let is_answered =
                    engine.responses().any(|response| (response.wait, response.begin) == (now.id, now.begin));
                assert!(is_an_answer || !is_answered, "{}", trial.story);
                let is_not_by_plan =
                    now.ending.is_none_or(|ending| ending.by != Cause::Plan || now.end == Time::NEVER);
                assert!(is_not_by_plan, "{}", trial.story);
                let has_stayed = trial.bench.now() - before <= Time::ratio(1, 30);
                assert!(!question.holds || has_stayed, "{}", trial.story);
            }
        });
        assert!(questions > 500, "{controls:?}: {questions}");
    }
}

#[test]
fn no_keys_of_a_remote_end_a_talk_or_leave_it_stuck() {
    let mut moved_on = 0;
    for_each_trial(Controls::Talk, |trial| {
        for _ in 0..trial.random.usize(1..6) {
            let key = trial.random.choice(REMOTE).unwrap();
            trial.bench.run(trial.random.u64(..300));
            trial.press(key);
            assert!(!trial.bench.core.is_over() && trial.bench.core.view.is_fullscreen, "{}", trial.story);
        }
        trial.bench.run(160);
        trial.press("pagedown");
        let core = &trial.bench.run(160).core;
        assert!(!core.view.is_blank && core.playhead.motion().rate() > 0.0, "{}", trial.story);

        // An `at_least` runs out by itself, now that the clock is running.
        let (place, is_at_end) = (trial.place(), trial.bench.core.playhead.is_at_end());
        let may_stay = |wait: &Wait| wait.holds && (wait.id.is_question() || wait.open_from > place.1);
        if !is_at_end && !trial.open_waits().iter().any(may_stay) {
            trial.press("pagedown");
            assert!(trial.place() > place, "{}", trial.story);
            moved_on += 1;
        }
        if trial.random.u8(..4) == 0 {
            trial.seek();
        }
    });
    assert!(moved_on > 1000, "{moved_on}");
}

#[test]
fn no_visitor_pauses_mutes_seeks_or_quits_a_kiosk() {
    let mut answers = 0;
    for_each_of(&[&CASES, &MENUS, &JUMPS], Controls::Kiosk, |trial| {
        let untouched = Bench::under(Controls::Kiosk, "play: [{wait: 1}]").core;
        let before = trial.bench.core.playhead.elapsed();
        match trial.random.u8(..8) {
            0 => return trial.reload(),
            1 => ["q", "ctrl+c", "ctrl+w", "ctrl+q", "shift+q"].into_iter().for_each(|key| trial.press(key)),
            2..=4 => trial.point(),
            _ => trial.press_any_key(),
        }
        let (core, story) = (&trial.bench.core, &trial.story);
        assert_eq!(
            (core.playhead.motion(), core.volume, core.view),
            (untouched.playhead.motion(), untouched.volume, untouched.view),
            "{story}"
        );
        assert_eq!((core.has_quit, core.overlay()), (false, untouched.overlay()), "{story}");
        assert!(core.playhead.elapsed() - before < Time::millis(1), "{story}");
        assert!(!trial.bench.events.iter().any(|event| matches!(event, Event::SeekBegun)), "{story}");
        answers +=
            usize::from(core.playhead.engine().responses().any(|response| response.at == trial.bench.now()));
    });
    assert!(answers > 100, "{answers}");
}

#[test]
fn a_save_that_only_adds_a_step_at_the_start_keeps_the_waits_that_are_open() {
    let mut kept = 0;
    for_each_of(&[&CASES, &MENUS, &JUMPS], Controls::Player, |trial| {
        let key = *trial.random.choice(&["enter", "a", "b", "x", "pageup"]).unwrap();
        trial.press(key);
        let holding = |waits: &[Wait], show: &Show| -> Vec<usize> {
            waits.iter().filter(|wait| wait.holds).map(|wait| id_of(show, wait.id.step)).collect()
        };
        let before = holding(&trial.open_waits(), trial.bench.core.playhead.show());
        // An edit starts the count of `idle` afresh, and so moves its cuts.
        if !before.is_empty() && !trial.case.text.contains("idle") && trial.random.u8(..8) == 0 {
            let fresh = crate::show::Playthrough::new(&trial.case.script.load("{wait: 100s}, ").0, &[]);
            let (lap, now) = (trial.bench.core.playhead.lap(), trial.bench.now());
            let renumbering = crate::show::Renumbering::between(&lap.show().script, &fresh.show().script);
            let (carried, time) = lap.carry_over(now, &fresh, &renumbering);
            let after = holding(&carried.engine().snapshot(time).waits, fresh.show());
            assert_eq!(after, before, "{}", trial.story);
            kept += 1;
        }
    });
    assert!(kept > 100, "{kept}");
}

#[test]
fn a_change_of_settings_that_only_lengthens_the_first_step_moves_nothing_else() {
    const LONGER_BY: Time = Time::seconds(100);
    let mut compared = 0;
    for (cases, seed) in [&*CASES, &*MENUS, &*JUMPS]
        .into_iter()
        .flat_map(|cases| (0..rounds(120)).map(move |seed| (cases, seed)))
    {
        let (mut random, case) = (Rng::with_seed(seed), &cases[seed as usize % cases.len()]);
        let [short, long] = ["{wait: 1s}, ", "{wait: 101s}, "].map(|lead_in| case.script.load(lead_in).0);
        let renumbering = crate::show::Renumbering::between_combinations(&short.script, &long.script);
        let story = format!("{}seed {seed}:", case.text);
        let mut trial =
            Trial { bench: Bench::with(&short, PlayMode::default()), case, random: random.fork(), story };
        trial.bench.run(1000);
        for _ in 0..20 {
            let pause = *random.choice(&[160, 400, 1100, 3700]).unwrap();
            trial.story += &format!(" +{pause}");
            trial.bench.run(pause);
            match *random.choice(&["enter", "a", "b", "x", "y", "z", "pageup", "seek"]).unwrap() {
                "seek" => trial.seek(),
                key => trial.press(key),
            }
            let (lap, now) = (trial.bench.core.playhead.lap(), trial.bench.now());
            if now < Time::seconds(1) || now >= lap.end() {
                break;
            }
            let (switched, time) = lap.switch_to(now, &long, &renumbering);
            let ages = |lap: &crate::show::Playthrough, now: Time| {
                let snapshot = lap.engine().snapshot(now);
                let playing = snapshot.playing.iter().map(|playing| (playing.step, now - playing.start));
                let waits =
                    snapshot.waits.iter().chain(&snapshot.exits).map(|wait| (wait.id.step, now - wait.begin));
                Vec::from_iter(playing.chain(waits))
            };
            assert_eq!((time, ages(&switched, time)), (now + LONGER_BY, ages(lap, now)), "{}", trial.story);
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}
