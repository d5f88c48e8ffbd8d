//! Which messages go out, when, and in what order.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::base::fuzzing::rounds;
use crate::base::message::Edge;
use crate::model::engine::Engine;
use crate::model::engine::tests::script::{self, Generator, Repertoire, SIGNALS, id_of};
use crate::model::net::{Medium, StepId};
use crate::player::core::{Direction, Sent};
use crate::show::{Playthrough, sends, timeline};

const NESTED: &str = "play:
- {wait: 0, <a>}
- <g>
  sequence: [{wait: 1, repeat: 2, <b>}, {together: [{wait: 1}, {text: C, <c>}]}, {wait: 0, <z>}]
- {text: D, for: 2, <d>}";

/// In the text, `<a>` stands for a `send` of `/a+` and `/a-`.
fn sending(text: &str) -> String {
    let send = |name| format!("send: {{start: /{name}+, end: /{name}-}}");
    ('a'..='z').fold(text.to_owned(), |text, name| text.replace(&format!("<{name}>"), &send(name)))
}

impl Bench {
    fn take_sent(&mut self) -> Vec<Sent> {
        let events = self.events.drain(..);
        events.filter_map(|event| if let Event::Send(sent) = event { Some(sent) } else { None }).collect()
    }

    /// The messages since the last call.
    fn sent(&mut self) -> String {
        Vec::from_iter(self.take_sent().iter().map(|sent| sent.message.to_string().replace('/', "")))
            .join(" ")
    }

    fn seek(&mut self, millis: i64) -> &mut Bench {
        self.command(Command::SeekTo(Time::millis(millis)))
    }
}

#[test]
fn messages_nest_as_their_steps_do_on_every_lap_and_at_any_speed() {
    let mut bench = Bench::new(&sending(&format!("loop: true\n{NESTED}")));
    assert_eq!(bench.sent(), "a+ a- g+ b+");
    assert_eq!(bench.run(1999).sent(), "");
    assert_eq!(bench.run(2).sent(), "b- c+");
    assert_eq!(bench.run(1000).sent(), "c- z+ z- g- d+");
    assert_eq!(bench.run(2000).sent(), "d- a+ a- g+ b+");
    bench.command(Command::Speed(16.0)).instant += Duration::from_millis(350);
    bench.core.handle_time(bench.instant, bench.sound);
    assert_eq!(bench.settle().sent(), "b- c+ c- z+ z- g- d+ d- a+ a- g+ b+");
}

#[test]
fn a_step_in_a_repeat_sends_for_each_pass_of_that() {
    let mut bench =
        Bench::new(&sending("play: [{repeat: 2, <g>, sequence: [{wait: 1, <a>}, {wait: 0, <z>}]}]"));
    assert_eq!(bench.run(3000).sent(), "g+ a+ a- z+ z- a+ a- z+ z- g-");
}

#[test]
fn a_step_of_no_length_sends_as_all_of_an_option_and_when_it_is_async_but_not_after_a_cut() {
    let mut bench = Bench::new(&sending(
        "play:
- {<q>, choose: [{key: a, play: [{wait: 0, <a>}]}]}
- {async: true, sequence: [{wait: 0, async: true, <b>}, {wait: 1}, {wait: 0, <c>}]}
- {exit: {key: x}, sequence: [{wait: 9}, {wait: 0, <z>}]}
- {wait: 9, <d>}",
    ));
    assert_eq!(bench.keys("a").sent(), "q+ a+ a- q- b+ b-");
    assert_eq!(bench.run(2000).keys("x").sent(), "c+ c- d+");
}

#[test]
fn the_core_asks_to_be_woken_for_each_message() {
    let mut bench =
        Bench::new(&sending("play: [{delay: 0.123, <g>, sequence: [{delay: 1, wait: 0.111}]}, {wait: 9}]"));
    let (start, mut times) = (bench.instant, Vec::new());
    while times.len() < 2 {
        bench.instant = bench.core.poll_timeout(None).unwrap();
        bench.core.handle_time(bench.instant, bench.sound);
        for Sent { due, .. } in bench.settle().take_sent() {
            assert!(bench.instant - due < Duration::from_micros(300));
            times.push(((due - start).as_secs_f64() * 1000.0).round());
        }
    }
    assert_eq!(times, [123.0, 1234.0]);
}

#[test]
fn a_seek_sends_for_what_it_leaves_and_lands_in() {
    let mut bench = Bench::new(&sending(NESTED));
    bench.run(100).sent();
    assert_eq!(bench.seek(1500).sent(), "");
    assert_eq!(bench.seek(4000).sent(), "b- g- d+");
    assert_eq!(bench.seek(3000).sent(), "z+ z-");
    assert_eq!(bench.command(Command::Pause(true)).seek(2500).sent(), "d- g+ c+");
    bench.core.handle_command(Command::SeekTo(Time::seconds(4)));
    assert_eq!(bench.seek(2000).sent(), "");
    assert_eq!(bench.command(Command::Shuttle(Direction::Backward)).run(1000).sent(), "c- b+");
    bench.core.handle_exit();
    assert_eq!(bench.settle().sent(), "b- g-");
}

#[test]
fn a_reload_sends_only_for_the_steps_whose_messages_have_changed() {
    let show = |before: &str, own: &str| {
        sending(&format!("play: [{before}{{<g>, sequence: [{{wait: 9, {own}}}]}}]"))
    };
    let mut bench = Bench::new(&show("{wait: 0, <z>}, ", "<a>"));
    assert_eq!(bench.sent(), "z+ z- g+ a+");
    assert_eq!(bench.reload(&show("{wait: 0, <z>}, {wait: 0}, ", "<a>")).sent(), "");
    assert_eq!(bench.run(100).reload(&show("", "<b>")).sent(), "a- b+");
    assert_eq!(bench.reload("play: [{wait: 9}]").sent(), "b- g-");
    bench.reload(&show("", "<b>")).sent();
    bench.core.handle_entry(&variants_of(&show("", "<c>")));
    assert_eq!(bench.settle().sent(), "b- g- g+ c+");
}

#[test]
fn what_follows_a_change_of_settings_is_sent_with_the_new_values_alone() {
    let mut bench = Bench::new(&sending(
        "signals: [door]\nsettings: {lang: {values: [en, fr], key: l}}
play:
- {<q>, choose: [{key: door, set: {lang: fr}}]}
- {wait: 0, send: '/once ${lang}'}
- {wait: 9, send: {start: '/in ${lang}', end: '/out ${lang}'}}",
    ));
    assert_eq!(bench.run(100).signal("door").sent(), "q+ q- once fr in fr");
    assert_eq!(bench.keys("l").sent(), "out fr in en");
}

fn random_installation(seed: u64) -> (script::Step, Arc<Show>, String) {
    let script = Generator::script(seed, 1 + seed as u32 % 3, Repertoire::Nested);
    let (show, text) = script.load_with("", "", script::Controls::Installation);
    (script, show, format!("seed {seed}\n{text}"))
}

#[test]
fn a_send_moves_no_time_and_keeps_to_the_times_that_a_proof_sees() {
    for seed in 0..rounds(150) {
        let (script, show, text) = random_installation(seed);
        let [plan, plain] = [&show, &script.load("").0].map(|show| Playthrough::planned(show, &[]));
        assert_eq!(timeline::entries(&plan), timeline::entries(&plain), "{text}");

        let senders =
            Vec::from_iter(show.script.steps.keys().filter(|&step| show.script.steps[step].sends.is_some()));
        let program = plain.show().program_marking(&senders);
        let step_at = |site @ (net, _)| {
            let place = program.place(site);
            let is_added = place.step == program.nets[net].net.step
                || matches!(place.medium, Medium::Link(_) | Medium::Crossfade(_));
            (!is_added && senders.contains(&place.step)).then_some(place.step)
        };
        let mut engine = Engine::new(program.clone());
        engine.seek(Time::ZERO, Time::NEVER);
        let spans = engine
            .spans(Time::ZERO..=Time::NEVER, usize::MAX, |site| step_at(site).is_some())
            .whole()
            .unwrap();
        let mut expected = Vec::from_iter(spans.into_iter().flat_map(|(site, span)| {
            [(span.start, true), (span.end, false)]
                .map(|(at, is_start)| (at, is_start, step_at(site).unwrap()))
        }));
        expected.sort();
        let sent = sends::within(&plan, Time::ZERO..Time::NEVER, usize::MAX).whole().unwrap();
        let mut sent = Vec::from_iter(sent.iter().map(|one| (one.at, one.edge == Edge::Start, one.step)));
        assert!(sent.is_sorted_by_key(|&(at, is_start, _)| (at, is_start)), "{text}");
        sent.sort();
        assert_eq!(sent, expected, "{text}");
    }
}

#[test]
fn whatever_is_done_each_start_has_one_end_and_just_what_plays_is_open() {
    const KEYS: [&str; 12] =
        ["enter", "a", "b", "x", "pageup", "left", "right", "space", "j", "l", "home", ","];
    let (shows, mut count) = (Vec::from_iter((0..rounds(100)).map(random_installation)), 0);
    for (seed, (_, show, text)) in (0..).zip(&shows) {
        let (mut random, mut open, mut story) = (Rng::with_seed(seed), BTreeSet::new(), text.clone());
        let mut bench = Bench::with(show, PlayMode { looping: seed % 2 == 0, ..PlayMode::default() });
        let mut follow = |bench: &mut Bench, story: &str| {
            for Sent { show, step, edge, .. } in bench.take_sent() {
                let id = id_of(&show, step);
                assert!(
                    if edge == Edge::Start { open.insert(id) } else { open.remove(&id) },
                    "{edge:?} {id}: {story}"
                );
                count += 1;
            }
            open.clone()
        };
        for _ in 0..30 {
            let (key, (_, other, _)) = (random.choice(KEYS).unwrap(), random.choice(&shows).unwrap());
            let deed = random.u8(..12);
            story += &format!(" {deed}:{key}");
            match deed {
                0 => bench.core.handle_reload(Ok(Variants::only(other))),
                1 => bench.core.handle_entry(&Variants::only(other)),
                2 | 3 => bench.core.handle_command(Command::SeekTo(Time::millis(500 * random.i64(0..40)))),
                4..7 => _ = bench.signal(random.choice(SIGNALS).unwrap()),
                _ => _ = bench.press(key),
            }
            let open = follow(bench.settle().run(random.choice([1, 400, 1000, 3700]).unwrap()), &story);
            let (playhead, now) = (&bench.core.playhead, bench.now());
            let playing = playhead.engine().senders(now..=now, usize::MAX).whole().unwrap().into_iter();
            let id = |(step, _): (StepId, _)| id_of(playhead.show(), step);
            assert_eq!(open, playing.filter(|(_, span)| span.contains(&now)).map(id).collect(), "{story}");
        }
        bench.core.handle_exit();
        assert_eq!(follow(bench.settle(), &story), BTreeSet::new(), "{story}");
    }
    assert!(count > 5000, "{count}");
}

#[test]
fn a_press_sends_at_once_though_the_clock_waits_for_its_sound() {
    let mut bench =
        Bench::new(&sending(&format!("play: [{{text: A, until: next}}, {{audio: {}, <a>}}]", sound_file())));
    bench.sound = SoundStatus::default();
    assert_eq!(bench.run(100).command(Command::Next).sent(), "a+");
    assert!(!bench.core.playhead.is_running_at(bench.instant));
}
