use fastrand::Rng;

use super::room::{Player, Room};
use crate::base::settings::Assignment;
use crate::base::time::Time;
use crate::player::core::{Command, Direction, Event, KeyPress, PlayMode, Request, Stroke};
use crate::render::picture::buttons::Gesture;

const TICKING: &str =
    "loop: true\nplay: [{text: A, for: 700ms}, {text: B, for: 1.1s}, {text: C, for: 400ms}]";
const SLIDES: &str = "play: [{text: One, until: next}, {text: Two, until: next}, {text: Three, until: next}]";
const MENU: &str = "
loop: true
settings: {lang: {values: [en, fr], key: l}}
play:
  - {text: {en: Touch, fr: Touchez}, until: next, timeout: 4s}
  - idle: 3s
    exit: {key: h, label: Home}
    choose:
      - {label: A, key: a, again: true, play: [{text: A1, for: 1s}, {text: A2, until: next}]}
      - {label: B, key: b, play: [{sequence: [{text: B1, for: 300ms}], repeat: 3}]}
  - {text: Bye, for: 500ms}";

fn key(player: &mut Player, name: &str) {
    player.core.handle_key(&KeyPress::plain(name, Stroke::Remote));
}

/// For each of the last `count` cues, the microseconds between the first player that gave it and the last.
fn skews(room: &Room, count: usize) -> Vec<u64> {
    let nth_last = |player: &Player, back: usize| player.cues[player.cues.len() - 1 - back].clone();
    let skew = |back| {
        let cues = Vec::from_iter(room.players().map(|player| nth_last(player, back)));
        assert!(cues.iter().all(|cue| cue.0 == cues[0].0), "{cues:?}");
        cues.iter().map(|cue| cue.1).max().unwrap() - cues.iter().map(|cue| cue.1).min().unwrap()
    };
    (0..count).map(skew).collect()
}

#[test]
fn timed_cues_keep_together_for_minutes_though_one_clock_is_fast() {
    let mut room = Room::of_three(TICKING);
    room.run(120_150);
    let worst = skews(&room, 160).into_iter().max().unwrap();
    assert!(worst < 2500, "{worst} µs");
    assert!(room.players().all(|player| player.seeks <= 2), "a lap's turn is no jump");
}

#[test]
fn a_press_at_any_player_shows_on_all_at_once() {
    let mut room = Room::of_three(SLIDES);
    let pressed_at = room.now;
    key(&mut room.leader, "next");
    room.run(500);
    assert!(
        (30_000..40_000).contains(&(room.leader.cues[1].1 - pressed_at)),
        "it waits for the slowest message"
    );
    key(&mut room.followers[1].player, "next");
    room.run(5);
    assert_eq!(
        room.followers[1].player.cue_names(),
        ["One", "Two"],
        "a follower does not act on its own press"
    );
    room.run(500);
    assert_eq!(room.leader.cue_names(), ["One", "Two", "Three"]);
    assert!(skews(&room, 2).iter().all(|&skew| skew < 2500), "{:?}", skews(&room, 2));
}

#[test]
fn on_a_quick_network_a_press_hardly_waits() {
    let mut room = Room::new(SLIDES, PlayMode::default());
    room.delays = (100, 400);
    let pressed_at = room.add_a_follower(1.0).run(1000).now;
    key(&mut room.leader, "next");
    room.run(100);
    assert!(room.players().all(|player| player.cues.last().unwrap().1 - pressed_at < 5000));
}

#[test]
fn a_press_whose_news_is_late_is_still_cued_once() {
    let text = "play:\n  - together:\n    - sequence: [{text: One, until: next}, {text: Two, for: 9s}]\n    \
                - sequence: [{text: X, for: 2.2s}, {text: Y, for: 9s}]";
    let mut room = Room::of_three(text);
    room.delays = (400_000, 400_000);
    key(&mut room.leader, "next");
    room.run(1000);
    assert_eq!(room.followers[0].player.cue_names(), ["One", "X", "Y", "Two"]);
    assert_eq!(room.followers[0].player.playing(), room.leader.playing());
}

#[test]
fn a_follower_that_starts_late_is_in_step_within_two_seconds_with_the_leaders_answers_and_settings() {
    let mut room = Room::new(MENU, PlayMode::default());
    for name in ["next", "l", "a"] {
        key(&mut room.run(300).leader, name);
    }
    room.add_a_follower(1.0001).run(2000);
    assert_eq!(room.followers[0].player.playing(), room.leader.playing());
    assert_eq!(room.followers[0].player.core.values()[0].to_string(), "lang=fr");
    assert_eq!(room.followers[0].player.cue_names(), ["A1", "A2"], "it has shown nothing of its own start");
    assert!(room.spread() < Time::millis(2));
}

#[test]
fn a_follower_that_is_cut_off_plays_on_takes_its_own_presses_and_rejoins() {
    let mut room = Room::of_three(SLIDES);
    room.followers[0].is_cut_off = true;
    key(&mut room.run(100).followers[0].player, "next");
    key(&mut room.run(3000).followers[0].player, "next");
    room.run(100);
    assert_eq!(room.followers[0].player.cue_names(), ["One", "Two", "Three"]);
    assert_eq!(room.leader.cue_names(), ["One"]);
    room.followers[0].is_cut_off = false;
    room.run(2000);
    assert_eq!(room.followers[0].player.playing(), room.leader.playing());
    assert!(room.spread() < Time::millis(2));
}

#[test]
fn a_follower_that_has_kept_up_rejoins_without_a_jump() {
    let mut room = Room::of_three(TICKING);
    let seeks = room.followers[0].player.seeks;
    room.followers[0].is_cut_off = true;
    room.run(60_000);
    assert!(room.spread() > Time::millis(4), "its clock is fast");
    room.followers[0].is_cut_off = false;
    room.run(2000);
    assert!(room.spread() < Time::millis(2));
    assert_eq!(room.followers[0].player.seeks, seeks);
}

#[test]
fn a_follower_with_no_leader_waits_a_little_and_then_plays_alone() {
    let mut room = Room::new(TICKING, PlayMode::default());
    room.add_a_follower(1.0).followers[0].is_cut_off = true;
    assert!(room.run(2900).followers[0].player.cues.is_empty());
    assert_eq!(room.run(1000).followers[0].player.cue_names(), ["A", "B"]);
}

#[test]
fn the_leaders_input_is_replayed_in_each_lap_everywhere() {
    let presses = vec![
        (Time::millis(900), Gesture::Key("next".into())),
        (Time::millis(1500), Gesture::Key("b".into())),
    ];
    let mut room = Room::new(MENU, PlayMode { presses, ..PlayMode::default() });
    room.add_a_follower(1.0001).run(9500);
    assert!(skews(&room, 8).iter().all(|&skew| skew < 2500), "{:?}", skews(&room, 8));
}

#[test]
fn a_ticker_is_as_far_on_at_a_follower_that_missed_its_first_laps() {
    let mut room = Room::new("{loop: true, play: [{ticker: News, for: 1s}]}", PlayMode::default());
    room.run(3200).add_a_follower(1.0).run(1300);
    assert!(room.players().all(|player| player.core.tickers().before_this_lap[0].length == Time::seconds(4)));
}

#[test]
fn a_signal_at_a_follower_goes_to_the_leader_who_alone_sends() {
    let text = "controls: kiosk\nsignals: [door]\nplay: [{text: A, until: door}, {text: B, for: 1s, send: {start: /on, end: /off}}]";
    let mut room = Room::of_three(text);
    room.followers[0].player.core.handle_signal("door").unwrap();
    room.run(500).followers[1].is_cut_off = true;
    room.run(1000);
    let sends =
        |player: &Player| player.events.iter().filter(|event| matches!(event, Event::Send(_))).count();
    assert_eq!(Vec::from_iter(room.players().map(sends)), [2, 0, 0]);
    assert!(skews(&room, 1)[0] < 2500);
}

#[test]
fn a_follower_stays_at_the_end_for_as_long_as_its_leader_does() {
    let mut room = Room::of_three("play: [{text: A, for: 3s}]");
    let seeks = room.followers[0].player.seeks;
    room.run(3000);
    assert!(room.leader.core.is_over() && !room.followers[0].player.core.is_over());
    assert_eq!(room.followers[0].player.seeks, seeks);
    room.followers[0].is_cut_off = true;
    assert!(room.run(10).followers[0].player.core.is_over());
}

#[test]
fn a_follower_that_rewinds_past_a_press_never_flashes_back_to_it() {
    let mut room = Room::of_three(SLIDES);
    key(&mut room.leader, "next");
    room.run(200).leader.core.handle_command(Command::Shuttle(Direction::Backward));
    room.run(400);
    for _ in 0..500 {
        room.run(2);
        assert!(room.players().all(|player| player.playing()[0].0 == room.leader.playing()[0].0));
    }
}

#[test]
fn a_followers_own_usual_values_leave_its_clock_running() {
    let mut room = Room::of_three(MENU);
    room.followers[0].player.core.handle_usual_values(vec!["lang=fr".parse().unwrap()], &[]);
    assert!(room.run(40).spread() < Time::millis(3));
}

#[test]
fn a_leader_takes_only_the_requests_that_steer_its_show() {
    let mut room = Room::of_three(MENU);
    for request in [
        Request::Command(Command::Quit),
        Request::Command(Command::Mute(true)),
        Request::Command(Command::Page(999.into())),
        Request::Values(vec![Assignment { setting: 0, value: 2 }]),
        Request::Values(vec![Assignment { setting: 1, value: 0 }]),
    ] {
        room.leader.core.handle_request(request);
    }
    let core = &room.run(100).leader.core;
    assert!(!core.has_quit() && !core.volume().is_muted);
    assert_eq!(core.values()[0].to_string(), "lang=en");
}

#[test]
fn whatever_is_pressed_and_wherever_all_players_agree_soon_after() {
    for seed in 0..12 {
        let (mut room, mut random) = (Room::of_three(MENU), Rng::with_seed(seed));
        let mut done = Vec::new();
        for _ in 0..15 {
            for _ in 0..random.usize(1..4) {
                let player = match random.usize(..3) {
                    2 => &mut room.leader,
                    index => &mut room.followers[index].player,
                };
                let commands = [
                    Command::TogglePause,
                    Command::Pause(false),
                    Command::Previous,
                    Command::SeekBy(Time::millis(random.i64(-3000..3000))),
                    Command::Scene(random.usize(..4)),
                    Command::Speed([0.5, 1.0, 2.0][random.usize(..3)]),
                    Command::Step(random.i32(-2..3)),
                    Command::Shuttle(Direction::Backward),
                    Command::Stop,
                    Command::ToggleBlank,
                ];
                if random.bool() {
                    let name = random.choice(["next", "a", "b", "h", "l"]).unwrap();
                    done.push(name.to_owned());
                    key(player, name);
                } else {
                    let command = random.choice(commands).unwrap();
                    done.push(format!("{command:?}"));
                    player.core.handle_command(command);
                }
                room.run(random.u64(0..60));
            }
            room.run(random.u64(500..1500));
            let leader = &room.leader.core;
            let (now, rate) = (leader.playhead().now(), leader.playhead().motion().rate());
            for follower in room.followers.iter().map(|follower| &follower.player.core) {
                let playing = |core: &crate::player::Core| core.playhead().engine().snapshot(now).playing;
                let is_at_a_turn = follower.playhead().laps() != leader.playhead().laps();
                assert!(is_at_a_turn || playing(follower) == playing(leader), "seed {seed}: {done:?}");
                assert_eq!(follower.values(), leader.values(), "seed {seed}: {done:?}");
                assert_eq!(follower.view().is_blank, leader.view().is_blank, "seed {seed}: {done:?}");
            }
            assert!(
                room.spread() <= Time::millis(3).scaled(rate.abs()),
                "seed {seed}: {} {done:?}",
                room.spread()
            );
        }
    }
}
