//! Presses that no keyboard has.

use super::*;
use crate::render::picture::buttons::Gesture;

const ROOMS: &str = "signals: [door, bell]
play: [{text: One, until: door}, {text: Two, until: door}, {text: Three, until: door}]";

impl Bench {
    pub(super) fn signal(&mut self, name: &str) -> &mut Bench {
        self.core.handle_signal(name).unwrap();
        self.settle()
    }

    fn signals(&self) -> Vec<&str> {
        let events = self.events.iter();
        events
            .filter_map(|event| if let Event::Signal(name) = event { Some(&**name) } else { None })
            .collect()
    }
}

#[test]
fn a_signal_never_bounces_and_is_told_even_if_nothing_takes_it() {
    let mut bench = Bench::new(ROOMS);
    assert_eq!(bench.signal("bell").showing(), "One");
    assert_eq!(bench.signal("door").signal("door").showing(), "Three");
    assert_eq!(
        bench.core.handle_signal("dor").unwrap_err(),
        "there is no signal `dor`; did you mean `door`?"
    );
    assert_eq!(bench.signals(), ["bell", "door", "door"]);
}

#[test]
fn only_in_a_kiosk_can_nothing_stand_in_for_a_signal() {
    assert_eq!(Bench::new(ROOMS).after_each("enter right"), ["Two", "Three"]);
    let mut bench = Bench::new(&format!("controls: kiosk\n{ROOMS}"));
    assert_eq!(bench.keys("enter pagedown").click([9.0, 9.0]).command(Command::Next).showing(), "One");
    assert_eq!(bench.signal("door").showing(), "Two");

    let question = "signals: door\nplay: [{choose: [{key: door}], show: [{text: Q}]}, {text: A, for: 9}]";
    assert_eq!(Bench::new(question).keys("tab enter").showing(), "A");
    assert_eq!(Bench::new(&format!("controls: kiosk\n{question}")).keys("tab enter").showing(), "Q");
}

#[test]
fn a_signal_turns_a_setting_and_one_that_is_replayed_is_told() {
    let text = "signals: [door, flag]\nsettings: {lang: {values: [en, fr], key: flag}}
play: [{text: A, until: door}, {text: '${lang}', for: 9}]";
    let presses = vec![(Time::seconds(1), Gesture::Key("door".into()))];
    let mut bench = Bench::of(&variants_of(text), PlayMode { presses, ..PlayMode::default() });
    assert_eq!(bench.run(2000).signal("flag").showing(), "fr");
    assert_eq!(bench.signals(), ["door", "flag"]);
}

#[test]
fn a_chattering_sensor_puts_off_idle_and_hardly_lengthens_the_log() {
    let mut bench = Bench::new(
        "signals: [motion]\nplay: [{idle: 10s, sequence: [{text: Menu, until: next}]}, {text: Gone, for: 99}]",
    );
    for _ in 0..3000 {
        bench.run(10).signal("motion");
    }
    assert!(bench.core.playhead.engine().deeds_until(Time::NEVER).len() < 10);
    assert_eq!(bench.run(9990).showing(), "Menu");
    assert_eq!(bench.run(20).showing(), "Gone");
}
