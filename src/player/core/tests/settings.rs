//! Changes of settings, and the place that they keep.

use tempfile::TempDir;

use super::*;
use crate::base::settings::NamedValue;
use crate::model::engine::Input;
use crate::player::core::Timetable;
use crate::show::Playthrough;
use crate::show::tests::load_text;

const LANGUAGES: &str = "settings: {lang: {values: {en: English, fr: Français}, key: l}}\n";

/// A scenario in which `SOUNDS/3.wav` names a sound of three seconds.
struct Sounds(TempDir);

impl Sounds {
    fn new() -> Sounds {
        let folder = tempfile::tempdir().unwrap();
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: 8000,
            bits_per_sample: 8,
            sample_format: hound::SampleFormat::Int,
        };
        for seconds in [1, 2, 3, 5, 8, 60] {
            let mut file =
                hound::WavWriter::create(folder.path().join(format!("{seconds}.wav")), format).unwrap();
            (0..8000 * seconds).for_each(|_| file.write_sample(0i8).unwrap());
        }
        Sounds(folder)
    }

    fn bench(&self, text: &str, settings: PlayMode) -> Bench {
        let text = format!("{LANGUAGES}{text}").replace("SOUNDS", self.0.path().to_str().unwrap());
        Bench::of(&variants_of(&text), settings)
    }
}

impl Bench {
    fn set(&mut self, name: &str, value: &str) -> &mut Bench {
        let value = self.core.variants().settings().find(name, value).unwrap();
        self.core.handle_values(&[value]);
        self.settle()
    }

    /// Each sound that plays, with the tenths of a second that it has played.
    fn hearing(&self) -> Vec<String> {
        let (playhead, script) = (&self.core.playhead, &self.core.playhead.show().script);
        let clips = playhead.snapshot().playing.iter().filter(|playing| playing.stops_at() > playhead.now());
        let told = clips.filter_map(|playing| {
            let name = script.files[script.steps[playing.step].body.file()?].name();
            Some(format!("{name} {}", playing.offset(playhead.now()).frames(10)))
        });
        told.collect()
    }

    fn cued(&self) -> Vec<String> {
        let cues =
            self.events.iter().filter_map(|event| if let Event::Cue(cue) = event { Some(cue) } else { None });
        cues.map(|cue| cue.show.script.content(cue.playing.step, None)).collect()
    }
}

fn in_two_languages(text: &str) -> Bench {
    Bench::new(&format!("{LANGUAGES}{text}"))
}

fn given(inputs: &str) -> PlayMode {
    let press = |input: &str| {
        let (time, gesture) = input.split_once('=').unwrap();
        (time.parse().unwrap(), gesture.parse().unwrap())
    };
    PlayMode { presses: inputs.split(' ').map(press).collect(), ..PlayMode::default() }
}

const MENU: &str = "loop: true
controls: kiosk
play:
  - {text: {en: Touch, fr: Touchez}, until: next}
  - idle: 20s
    show: [{text: Menu}]
    choose:
      - label: {en: Cat, fr: Chat}
        key: a
        again: true
        exit: &exits [{key: right, to: next}, {key: h}]
        play: [{text: {en: Cat, fr: Chat}, narration: {en: SOUNDS/3.wav, fr: SOUNDS/5.wav}}, {text: 'More ${lang}', until: next}]
      - label: {en: Chat, fr: Causette}
        key: b
        again: true
        exit: *exits
        play: [{text: {en: Talk, fr: Causerie}, narration: {en: SOUNDS/8.wav, fr: SOUNDS/2.wav}, until: next}]
";

#[test]
fn a_key_a_button_and_an_option_each_change_a_setting_and_nothing_moves() {
    let question =
        "{show: [{text: 'Ask ${lang}'}], choose: [{key: f, set: {lang: fr}, again: true}, {key: g}]}";
    let mut bench = in_two_languages(&format!("play: [{{text: 'One ${{lang}}', until: next}}, {question}]"));
    assert_eq!(bench.after_each("l l l"), ["One fr", "One en", "One fr"]);
    assert_eq!((bench.click([60.0, 50.0]).showing(), bench.millis()), ("One en".into(), 800));
    assert_eq!(bench.click([60.0, 50.0]).showing(), "One en");
    assert_eq!(bench.after_each("enter f f"), ["Ask en", "Ask fr", "Ask fr"]);
}

#[test]
fn a_narration_of_another_length_starts_again_on_the_page_that_the_presses_led_to() {
    let sounds = Sounds::new();
    let mut bench = sounds.bench(MENU, PlayMode::default());
    bench.keys("enter a").run(4000).keys("right").run(6000).keys("l");
    assert_eq!((bench.showing(), bench.hearing()), ("Causerie".into(), vec!["2.wav 0".to_owned()]));
    assert_eq!(bench.run(3000).keys("l").run(500).hearing(), ["8.wav 5"]);
    assert_eq!(bench.after_each("right l h"), ["Cat", "Chat", "Menu"]);
}

#[test]
fn a_later_scene_keeps_its_place_though_those_before_it_differ_in_length() {
    let sounds = Sounds::new();
    let text = "play:
      - {sequence: [{text: A, narration: {en: SOUNDS/1.wav, fr: SOUNDS/5.wav}}, {text: B, narration: SOUNDS/3.wav}], repeat: 3}";
    let mut bench = sounds.bench(text, PlayMode::default());
    bench.run(6500).set("lang", "fr");
    assert_eq!((bench.millis(), bench.hearing()), (14_500, vec!["3.wav 15".to_owned()]));
    assert_eq!(bench.set("lang", "en").millis(), 6500);
}

#[test]
fn a_narration_that_one_language_lacks_comes_and_goes() {
    let sounds = Sounds::new();
    let text = "play: [{text: A, until: next}, {text: B, narration: {en: null, fr: SOUNDS/3.wav}, until: next}, {text: C, until: next}]";
    let mut bench = sounds.bench(text, PlayMode::default());
    assert_eq!(bench.keys("enter").run(9000).keys("l").run(1000).hearing(), ["3.wav 10"]);
    assert_eq!(bench.after_each("l enter l"), ["B", "C", "C"]);
}

#[test]
fn music_goes_on_while_a_page_starts_again() {
    let sounds = Sounds::new();
    let text = MENU.replacen("play:\n", "play:\n  - {audio: SOUNDS/60.wav, async: true}\n", 1);
    let mut bench = sounds.bench(&text, PlayMode::default());
    bench.keys("enter").run(19_000).keys("b").run(4400).keys("l");
    assert_eq!(bench.hearing(), ["60.wav 240", "2.wav 0"]);
}

#[test]
fn a_shorter_narration_does_not_let_an_earlier_page_go_idle() {
    let sounds = Sounds::new();
    let pages = "[{text: A, narration: {en: SOUNDS/8.wav, fr: SOUNDS/2.wav}, until: next}, {text: 'B ${lang}', until: next}]";
    let text = format!("play: [{{together: [{{wait: 9min}}, {{idle: 20s, sequence: {pages}}}]}}]");
    let mut bench = sounds.bench(&text, PlayMode::default());
    assert_eq!(bench.run(27_000).after_each("enter l"), ["B en", "B fr"]);
}

#[test]
fn a_change_counts_against_idle_and_the_next_lap_starts_with_the_default() {
    let sounds = Sounds::new();
    let mut bench = sounds.bench(MENU, PlayMode::default());
    bench.keys("enter").run(15_000).set("lang", "fr");
    assert_eq!([bench.run(19_000).showing(), bench.run(2000).showing()], ["Menu", "Touch"]);

    let set = vec![NamedValue { name: "lang".into(), value: "fr".into() }];
    let mut bench = sounds.bench(MENU, PlayMode { set, ..PlayMode::default() });
    assert_eq!(bench.after_each("x l enter"), ["Touchez", "Touch", "Menu"]);
    assert_eq!(bench.run(21_000).showing(), "Touchez");
}

#[test]
fn only_a_kept_value_outlasts_the_press_that_ends_the_lap() {
    let text = "settings: {kept: {values: [a, b], keep: true}, other: [x, y]}
loop: true
play: [{show: [{text: '${kept}${other}'}], choose: [{key: s, set: {kept: b, other: y}}]}]";
    assert_eq!(Bench::new(text).after_each("q s").join(" "), "ax bx");
}

#[test]
fn a_seek_does_not_undo_a_change_and_a_change_keeps_what_a_seek_has_passed() {
    let sounds = Sounds::new();
    let text = "play:
      - {text: 'A ${lang}', until: next}
      - {text: 'B ${lang}', narration: {en: SOUNDS/1.wav, fr: SOUNDS/5.wav}}
      - {text: 'C ${lang}', until: next}
      - {text: 'D ${lang}', for: 9s}";
    let mut bench = sounds.bench(text, PlayMode::default());
    assert_eq!(bench.command(Command::Scene(3)).run(1000).set("lang", "fr").run(7900).showing(), "D fr");
    assert_eq!(bench.command(Command::Scene(2)).set("lang", "en").showing(), "C en");
    assert_eq!(bench.set("lang", "fr").command(Command::SeekTo(Time::ZERO)).showing(), "A fr");
}

#[test]
fn the_score_and_the_bullets_that_are_revealed_stay() {
    let text = "play:
      - {text: Read, for: {en: 1s, fr: 2s}}
      - choose: [{key: a, label: {en: Yes, fr: No}, score: 2}, {key: b, label: {en: No, fr: Yes}}]
      - {slide: ['# ${score} ${lang}', '- a', '- b'], reveal: next}
      - {text: End, until: next}";
    let mut bench = in_two_languages(text);
    bench.run(1000).keys("a enter l");
    let lap = bench.core.playhead.lap();
    assert_eq!(crate::show::Score::at(lap, bench.now()).points, 2.0);
    assert_eq!(bench.after_each("enter enter"), ["${score} fr", "End"]);
}

#[test]
fn scripted_presses_after_a_change_are_read_in_the_new_language_on_every_lap() {
    let sounds = Sounds::new();
    let inputs = "1=label:Français 2=next 3=label:Chat 4=set:lang=en 5=h";
    let mut bench = sounds.bench(MENU, given(inputs));
    for _ in 0..2 {
        assert_eq!(
            [500, 1000, 2000, 1000].map(|millis| bench.run(millis).showing()),
            ["Touch", "Touchez", "Chat", "Cat"]
        );
        assert_eq!(bench.run(2000).showing(), "Menu");
        while bench.run(10).showing() == "Menu" {}
    }
    let late = sounds.bench(MENU, PlayMode { start: Time::millis(3500), ..given(inputs) });
    assert_eq!(late.showing(), "Chat");
}

#[test]
fn what_follows_an_option_that_sets_is_cued_once_and_in_the_new_language() {
    let text = format!(
        "{LANGUAGES}play: [{{choose: [{{key: f, set: {{lang: fr}}}}]}}, {{text: 'In ${{lang}}', for: 9s}}]"
    );
    assert_eq!(Bench::of(&variants_of(&text), given("1=f")).run(2000).cued(), ["In fr"]);
    assert_eq!(Bench::new(&text).keys("f").run(2000).cued(), ["In fr"]);
}

#[test]
fn an_edit_keeps_the_values_that_are_still_declared() {
    let show =
        |settings: &str| format!("settings: {{{settings}}}\nplay: [{{text: '${{lang}}', until: next}}]");
    let mut bench = Bench::new(&show("lang: [en, fr]"));
    assert_eq!(bench.set("lang", "fr").reload(&show("size: [s, m], lang: [de, en, fr]")).showing(), "fr");
    assert_eq!(bench.reload(&show("lang: [de, en]")).showing(), "de");
}

#[test]
fn an_alarm_outlasts_laps_and_closing_time() {
    let text = "settings: {alarm: [off, on], lang: [en, fr]}
timezone: UTC
schedule:
  - {en: &alarm {when: {alarm: on}, play: [{text: Leave, for: 2s}]}, fr: *alarm}
  - {from: '9:00', to: '17:00', play: [{text: Open, for: 2s}]}
  - {play: [{text: Closed, for: 2s}]}";
    let lineup = load_text(text).lineup.unwrap();
    let at = |time: &str| format!("2027-03-01T{time}Z").parse().unwrap();
    let mut bench = Bench::of(&lineup.variants_at(at("16:00")), PlayMode::default());
    let mut timetable = Timetable::new(lineup);
    let seen = [("", "16:00"), ("on", "16:30"), ("", "17:30"), ("off", "17:30")].map(|(value, time)| {
        if !value.is_empty() {
            bench.set("alarm", value);
        }
        timetable.follow(&mut bench.core, at(time));
        bench.settle().run(5000).showing()
    });
    assert_eq!(seen, ["Open", "Leave", "Leave", "Closed"]);
}

#[test]
fn an_option_that_an_exit_leads_to_sets_as_if_it_were_picked() {
    let text = "play:
      - choose:
          - {key: a, again: true, exit: {key: x, to: b}, play: [{text: A, until: next}]}
          - {id: b, set: {lang: fr}, play: [{text: 'B ${lang}', until: next}], key: b}";
    assert_eq!(in_two_languages(text).keys("a x").showing(), "B fr");
}

#[test]
fn the_place_is_kept_where_the_values_end_a_wait_in_different_ways() {
    for (first, keys) in [
        ("{text: A, until: next, exit: {en: {key: x}, fr: null}}", "x"),
        ("{text: A, until: next, exit: [{en: {key: y}, fr: null}, {key: x}]}", "x"),
        ("{text: A, for: {en: 1s, fr: null}, until: {en: null, fr: next}}", "z"),
        ("{choose: [{key: a}], timeout: {en: 1s, fr: null}}", "z"),
    ] {
        let mut bench = in_two_languages(&format!(
            "play: [{first}, {{text: B, for: 2s}}, {{text: 'C ${{lang}}', until: next}}]"
        ));
        assert_eq!(bench.keys(keys).run(4000).keys("l").showing(), "C fr", "{first}");
    }
}

#[test]
fn of_several_pages_in_one_scene_only_the_present_one_starts_again() {
    let sounds = Sounds::new();
    let page = |name: &str| format!("{{text: {name}, narration: {{en: SOUNDS/3.wav, fr: SOUNDS/5.wav}}}}");
    let pages = format!("[{}, {{text: B, for: 4s}}, {}]", page("A"), page("C"));
    let text = format!("play: [{{together: [{{audio: SOUNDS/60.wav}}, {{sequence: {pages}}}]}}]");
    let mut bench = sounds.bench(&text, PlayMode::default());
    assert_eq!((bench.run(4000).set("lang", "fr").showing(), bench.millis()), ("B".into(), 6000));
    assert_eq!((bench.run(5000).set("lang", "en").showing(), bench.millis()), ("C".into(), 7000));
}

#[test]
fn a_value_can_end_the_loop() {
    let text = "settings: {open: {values: [yes, no], keep: true}}\nloop: ${open}\nplay: [{wait: 1s}]";
    assert!(Bench::new(text).run(2500).set("open", "no").run(1000).core.is_over());
}

#[test]
fn a_next_that_is_forgotten_at_a_change_ends_no_wait() {
    let show = show_of("play: [{text: A, until: next}]");
    let mut lap = Playthrough::new(&show, &[(Time::seconds(8), Input::next())]);
    assert_eq!(lap.end(), Time::seconds(8));
    lap.forget_what_follows(Time::seconds(3));
    // The same touch may fall on a button once the language has changed.
    lap.replay(Time::seconds(8), Input::Stray);
    assert_eq!(lap.end(), Time::NEVER);
}
