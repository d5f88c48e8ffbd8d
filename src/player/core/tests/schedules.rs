//! Schedules, with the wall clock passed in.

use jiff::{SignedDuration, Timestamp};

use super::*;
use crate::base::diagnostic::render_all;
use crate::player::core::Timetable;
use crate::show::Lineup;
use crate::show::tests::load_text;

struct Sign {
    bench: Bench,
    timetable: Timetable,
    wall: Timestamp,
}

fn lineup(entries: &str) -> Lineup {
    let text = format!("{{timezone: Europe/Paris, schedule: [{entries}]}}")
        .replace("PLAY ", "play: [{for: 7s, text: ");
    let loaded = load_text(&text.replace(';', "}]"));
    let report = || render_all(&loaded.diagnostics, &loaded.sources, false);
    loaded.lineup.clone().unwrap_or_else(|| panic!("{}", report()))
}

impl Sign {
    /// `PLAY Open;` stands for steps that show that word.
    fn new(entries: &str, start: &str) -> Sign {
        let (lineup, wall) = (lineup(entries), start.parse().unwrap());
        let mode = PlayMode { keep_open: true, ..PlayMode::default() };
        Sign { bench: Bench::of(&lineup.variants_at(wall), mode), timetable: Timetable::new(lineup), wall }
    }

    /// Sleeps only as long as the timetable allows. Gives each change, with the time in Paris and its offset.
    fn run(&mut self, seconds: i64) -> Vec<String> {
        let (end, mut changes) = (self.wall + SignedDuration::from_secs(seconds), Vec::new());
        while self.wall < end {
            let (before, was_coming) =
                (self.bench.showing(), self.timetable.coming().map(|lap| lap.show().entry()));
            let again_in = self.timetable.follow(&mut self.bench.core, self.wall).unwrap();
            if self.bench.settle().showing() != before {
                let time =
                    self.wall.in_tz("Europe/Paris").unwrap().strftime("%a %H:%M:%S%.3f%:z").to_string();
                let is_prepared = was_coming == Some(self.bench.core.playhead.show().entry());
                let mark = if is_prepared { "" } else { "!" };
                changes.push(format!("{time} {}{mark}", self.bench.showing()));
                assert_eq!(self.bench.now(), Time::ZERO);
            }
            assert!(!self.bench.core.is_over() && !self.bench.core.playhead.motion().is_paused);
            self.bench.run(again_in.as_millis() as u64);
            self.wall += again_in;
        }
        changes
    }

    fn set_clock(&mut self, to: &str) -> &mut Sign {
        self.wall = to.parse().unwrap();
        self
    }
}

const HOURS: &str =
    "{id: open, days: mon-fri, from: 9am, to: '17:00', PLAY Open;}, {id: closed, PLAY Closed;}";
const NIGHT: &str = "{from: '2:15', to: '2:45', PLAY Short;}, {from: '2:30', to: '3:10', PLAY Long;}";

#[test]
fn an_entry_takes_over_at_its_instant_and_from_its_beginning() {
    let mut sign = Sign::new(HOURS, "2027-03-05T08:59:50.123+01:00");
    assert_eq!(sign.run(30), ["Fri 09:00:00.000+01:00 Open"]);
    assert_eq!(sign.set_clock("2027-03-05T16:59:50.9+01:00").run(30), ["Fri 17:00:00.000+01:00 Closed"]);
    assert_eq!(sign.set_clock("2027-03-06T08:59:50+01:00").run(30), [""; 0]);
}

#[test]
fn hours_over_midnight_belong_to_the_day_that_they_start_on() {
    let mut sign =
        Sign::new("{days: fri, from: '23:59', to: '0:01', PLAY Late;}", "2027-03-04T23:58:00+01:00");
    assert_eq!(sign.run(200), [""; 0]);
    let changes = sign.set_clock("2027-03-05T23:58:00+01:00").run(200);
    assert_eq!(changes, ["Fri 23:59:00.000+01:00 Late", "Sat 00:01:00.000+01:00 "]);
}

#[test]
fn the_hour_that_spring_leaves_out_does_not_play() {
    let changes = Sign::new(NIGHT, "2027-03-28T01:59:00+01:00").run(700);
    assert_eq!(changes, ["Sun 03:00:00.000+02:00 Long", "Sun 03:10:00.000+02:00 "]);
}

#[test]
fn the_hour_that_autumn_repeats_plays_twice() {
    let changes = Sign::new(NIGHT, "2027-10-31T02:44:00+02:00").run(2000);
    let expected = ["Sun 02:45:00.000+02:00 Long", "Sun 02:00:00.000+01:00 ", "Sun 02:15:00.000+01:00 Short"];
    assert_eq!(changes, expected);
}

#[test]
fn a_clock_that_is_set_or_has_slept_is_followed_at_once() {
    let mut sign = Sign::new(HOURS, "2027-03-05T08:59:58+01:00");
    sign.run(1);
    // The change that was about to come does not.
    assert_eq!(sign.set_clock("1970-01-01T00:00:00Z").run(10), [""; 0]);
    assert_eq!(sign.set_clock("2027-03-05T12:00:00+01:00").run(3), ["Fri 12:00:00.000+01:00 Open!"]);
    // The same entry goes on where it was.
    assert_eq!(sign.set_clock("2027-03-08T12:00:00+01:00").run(1), [""; 0]);
    assert_eq!(sign.bench.millis(), 4000);
    assert_eq!(sign.set_clock("2027-03-08T08:00:00+01:00").run(1), ["Mon 08:00:00.000+01:00 Closed!"]);
}

#[test]
fn an_edit_keeps_the_place_unless_it_gives_the_turn_to_another_entry() {
    let mut sign = Sign::new(HOURS, "2027-03-05T12:00:00+01:00");
    sign.run(3);
    let mut edit = |entries: &str| {
        sign.timetable.handle_reload(&mut sign.bench.core, lineup(entries), sign.wall);
        (sign.bench.settle().showing(), sign.bench.millis())
    };
    let reworded = format!("{{days: sun, PLAY Sunday;}}, {}", HOURS.replace("Open", "Welcome"));
    assert_eq!(edit(&reworded), ("Welcome".into(), 3000));
    assert_eq!(edit(&HOURS.replace("9am", "1pm")), ("Closed".into(), 0));
}
