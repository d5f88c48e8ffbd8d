use std::io::Cursor;
use std::time::Instant;

use fastrand::Rng;
use jiff::Timestamp;
use serde_json::Value;

use super::room::lineup_of;
use crate::base::time::Time;
use crate::player::core::{Command, Core, Event, KeyPress, Part, PlayMode, SoundStatus, Stroke};
use crate::player::sync::clock::LeadersClock;
use crate::player::sync::follower::hearing::Hearing;
use crate::player::sync::frames::{End, Secret, read_frame};
use crate::player::sync::leader::telling::NumberedCourse;
use crate::player::sync::message::{ToFollower, decode, encode};

#[test]
fn a_frame_opens_only_whole_in_its_place_and_on_its_own_connection() {
    let seal_of = |secret: &[u8]| {
        let greeting = [&[0; 24][..], b"mpnstep1", &[7; 16]].concat();
        Secret::new(secret).greet(&mut Cursor::new(greeting), End::Leader).unwrap()
    };
    let seal = seal_of(b"secret");
    let frame = seal.close(End::Leader, 5, b"body");
    assert_eq!(seal.open(End::Leader, 5, &frame), Some(&b"body"[..]));
    assert_eq!(seal.open(End::Leader, 6, &frame), None);
    assert_eq!(seal.open(End::Follower, 5, &frame), None);
    assert_eq!(seal_of(b"secret").open(End::Leader, 5, &frame), None, "each greeting is new");
    for index in 0..frame.len() {
        let mut changed = frame.clone();
        changed[index] ^= 1;
        assert_eq!(seal.open(End::Leader, 5, &changed), None);
        assert_eq!(seal.open(End::Leader, 5, &frame[..index]), None);
    }
    let too_long = read_frame(&mut &[0xff; 100][..], 4096).unwrap_err();
    assert!(too_long.to_string().contains("too long"));
}

fn numbers_in(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(numbers_in).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(numbers_in).collect(),
        Value::Number(_) => vec![value],
        _ => Vec::new(),
    }
}

#[test]
fn a_course_with_any_numbers_in_it_is_played_or_refused_without_a_panic() {
    let text = "loop: true\nplay:\n  - {text: A, until: next}\n  - {text: B, until: next}\n  - idle: 9s\n    exit: {key: h, label: Home}\n    \
                choose: [{label: X, key: x, again: true, play: [{text: X, for: 1s}]}, {label: Y, play: [{text: Y, for: 1s}]}]";
    let (variants, now) = (lineup_of(text).variants_at(Timestamp::now()), Instant::now());
    let core_of = |part| {
        Core::new(
            &variants,
            PlayMode { part, tells_answers: true, ..PlayMode::default() },
            None,
            [64, 36],
            now,
        )
    };
    let mut leader = core_of(Part::Leader);
    leader.handle_key(&KeyPress::plain("next", Stroke::Remote));
    leader.handle_command(Command::Scene(2));
    leader.handle_key(&KeyPress::plain("x", Stroke::Remote));
    leader.poll_event();
    leader.handle_picture_shown(now);
    let Some(Event::Course(course)) = leader.poll_event() else { panic!("a leader tells its course first") };
    let message = NumberedCourse::after(None, *course).message_after(
        None,
        LeadersClock::start(),
        now,
        Timestamp::now(),
    );
    let (good, mut random, mut played) = (serde_json::to_value(&message).unwrap(), Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let mut changed = good.clone();
        for _ in 0..random.usize(1..4) {
            let any = [
                0,
                1,
                2,
                random.i64(0..9),
                -1,
                random.i64(0..9_000_000_000),
                random.i64(..),
                i64::MAX,
                i64::MIN,
            ];
            let (number, mut numbers) = (random.choice(any).unwrap(), numbers_in(&mut changed));
            *numbers.swap_remove(random.usize(..numbers.len())) = number.into();
        }
        let Ok(ToFollower::Course(sent)) = decode(&encode(&changed)) else { continue };
        let mut hearing = Hearing::default();
        hearing.add_shows(1, variants.clone());
        let Ok(course) = hearing.course(sent, Time::ZERO, now) else { continue };
        let mut follower = core_of(Part::Follower);
        for millis in [0, 300] {
            follower.handle_course(&course);
            follower.handle_time(now + Time::millis(millis).to_duration(), SoundStatus::default());
            while follower.poll_event().is_some() {}
            follower.poll_timeout(None);
        }
        played += 1;
    }
    assert!((300..2700).contains(&played), "{played} were played");
}
