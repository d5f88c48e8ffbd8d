//! Settings, in the commands that keep to one combination of values or go through all.

use serde_json::json;

use crate::support::Folder;

const LANGUAGES: &str = "settings: {lang: [en, fr, ar]}\n";

fn titles(folder: &Folder, options: &[&str]) -> Vec<String> {
    let timeline = folder.mpn(&[&["timeline", "--json", "show.yaml"], options].concat()).ok().json();
    timeline["scenes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|scene| scene["title"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn set_picks_what_holes_and_choices_give_also_in_includes_and_decks() {
    let folder = Folder::new();
    folder
        .write("part.yaml", "settings: {lang: [de], own: [x, y]}\nplay: [{text: '${lang} ${own}', for: 1s}]");
    folder.write("deck.md", "# Deck ${lang}\n<!-- mpn: {for: {en: 1s, fr: 2s, id: 3s}} -->\n");
    folder.write(
        "show.yaml",
        "settings: {lang: [en, fr, id], pace: [slow, fast]}
each: {en: {for: 1s}, fr: {for: {slow: 4s, fast: 2s}}, id: {for: 1s}}
play:
  - {id: a, text: {en: Hello, fr: Salut, id: Halo}, delay: {slow: 10s, fast: null}}
  - slide: [{en: '# Two', fr: '# Deux', id: '# Dua'}, '${other} stays']
  - include: part.yaml
  - deck: deck.md",
    );
    assert_eq!(titles(&folder, &[]), ["Hello", "Two", "en x", "Deck en"]);
    assert_eq!(titles(&folder, &["--set", "lang=id"]), ["Halo", "Dua", "id x", "Deck id"]);
    let duration = |set: &str| {
        let timeline =
            folder.mpn(&["timeline", "--json", "--set=lang=fr", "--set", set, "show.yaml"]).ok().json();
        timeline["duration"].clone()
    };
    assert_eq!([duration("pace=slow"), duration("pace=fast")], [json!(21.0), json!(7.0)]);
}

#[test]
fn a_value_is_text_on_a_slide_and_never_markdown_a_formula_or_a_score() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "settings: {v: ['*a* $x$ <b>', '${score}']}
play: [{choose: [{key: a, score: 1}]}, {slide: '# ${v} **${score}**', for: 1s}, {text: '${v} ${best}', for: 1s}]",
    );
    assert_eq!(titles(&folder, &[])[1..], ["*a* $x$ <b> 1", "*a* $x$ <b> 1"]);
    assert_eq!(titles(&folder, &["--set", "v=${score}"])[1..], ["${score} 1", "${score} 1"]);
}

#[test]
fn check_tells_each_fault_once_with_the_values_that_have_it() {
    let folder = Folder::new();
    folder.image("en.png", [4, 3], [0; 3]);
    let found = folder.findings(
        "settings: {lang: [en, fr, ar], size: [small, large]}
play:
  - {wait: soon}
  - {image: '${lang}.png', for: 1s}
  - {wait: {en: 1s, fr: {small: 1s, large: late}, ar: {small: 1s, large: late}}}
  - {text: {en: Hello, fr: Salut}, for: 1s}
  - {text: 'In ${lnag}', fro: 1s}",
    );
    assert_eq!(
        found,
        [
            "bad-value 3: expected a duration, found `soon`",
            "missing-file 4: there is no file `ar.png` (with lang=ar)",
            "missing-file 4: there is no file `fr.png` (with lang=fr)",
            "bad-value 5: expected a duration, found `late` (with lang=fr, size=large)",
            "bad-value 5: expected a duration, found `late` (with lang=ar, size=large)",
            "untranslated 6: nothing is given for `ar`, so that for `en` is used",
            "doubtful 7: there is no setting `lnag`, so `${lnag}` stays as it is written",
            "unknown-key 7: unknown key `fro`",
        ]
    );
    let found = folder.findings(&format!("{LANGUAGES}x-far: &far [9000, 0]\nplay: [{{color: red, size: [9, 9], at: {{en: [0, 0], fr: *far, ar: *far}}, for: 1s}}]"));
    assert!(matches!(&found[..], [one] if one.ends_with("off the stage (with lang=fr or ar)")), "{found:?}");
}

#[test]
fn mistakes_in_settings_are_named() {
    let folder = Folder::new();
    let many = Vec::from_iter((0..7).map(|number| format!("s{number}: [a{number}, b{number}]"))).join(", ");
    let wait = "play: [{wait: 1s}]";
    for (settings, rest, wanted) in [
        ("lang: en", wait, "expected a list of values"),
        ("lang: {en: English}", wait, "has no `values`"),
        ("lang: [en, en]", wait, "`en` stands twice"),
        ("score: [a]", wait, "`${score}` already has a meaning"),
        ("a.b: [a]", wait, "cannot name a setting"),
        (&many, wait, "more than 64 combinations"),
        ("a: {values: [x], at: [0, 0]}", wait, "no buttons for `at`"),
        ("a: {values: [x], key: enter}", wait, "is *next*"),
        ("a: {values: [x], key: k}, b: {values: [y], key: k}", wait, "`a` is on the key `k` too"),
        ("a: {values: [x], key: k}", "play: [{choose: [{key: k}]}]", "`a` is on the key `k` too"),
        (
            "a: {values: [x], key: k}",
            "require: [{whenever: {press: k}, then: w, within: 1s}]\nplay: [{id: w, wait: 1s}]",
            "`k` changes a setting",
        ),
        ("a: [off, on], b: [off, on]", "play: [{wait: {off: 1s, on: 2s}}]", "fit both the setting `a` and"),
        ("lang: [en, fr]", "play: [{wait: {en: 1s, fre: 2s}}]", "`fre` is no value of the setting `lang`"),
        ("lang: [en, fr]", "play: [{wait: {fr: 2s}}]", "nothing is given for `en`, the default"),
        ("lang: [en, fr]", "play: [{text: {en: Hello, you, fr: Salut}, for: 1s}]", "a comma ends the value"),
        ("lang: [en, fr]", "play: [{choose: [{key: a, set: {lang: de}}]}]", "`de` is no value"),
        (
            "lang: [en, fr]",
            "schedule: [{when: {alarm: on}, play: [{wait: 1s}]}]",
            "there is no setting `alarm`",
        ),
        (
            "lang: [en, fr]",
            "play: [{sequence: {en: [{wait: 1s}], fr: [{wait: 1s}, {wait: 1s}]}}]",
            "with 2 steps, but",
        ),
        ("lang: [en, fr]", "play: [{slide: {en: '- a', fr: a}, reveal: next}]", "with 0 parts"),
    ] {
        let found = folder.findings(&format!("settings: {{{settings}}}\n{rest}"));
        assert!(matches!(&found[..], [one] if one.contains(wanted)), "{settings}, {rest}: {found:?}");
        assert_eq!(folder.mpn(&["check", "show.yaml"]).status, 1, "{settings}, {rest}");
    }
}

#[test]
fn a_value_that_is_not_declared_is_refused_by_every_command() {
    let folder = Folder::new();
    folder.write("show.yaml", format!("{LANGUAGES}play: [{{wait: 1s}}]"));
    for command in [
        "check",
        "timeline",
        "forecast",
        "analyze",
        "play --headless",
        "render -o a.png",
        "graph -o a.svg",
        "pack -o p",
    ] {
        let with =
            |set: &str| folder.mpn(&Vec::from_iter(command.split(' ').chain(["show.yaml", "--set", set])));
        with("lang=de").fails(2, "`de` is no value of the setting `lang`; it has `en`, `fr`, `ar`");
        with("lung=fr").fails(2, "did you mean `lang`?");
    }
    folder
        .mpn(&["play", "--headless", "show.yaml", "--input", "1=set:lang=de"])
        .fails(2, "--input: `de` is no value");
    folder.mpn(&["check", "show.yaml", "--set=lang=en", "--set=lang=fr"]).fails(2, "two values");
}

#[test]
fn only_play_follows_a_press_that_sets_and_the_others_warn() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "settings: {lang: {values: {en: English, fr: Français}, key: l}}
play: [{choose: [{key: f, set: {lang: fr}}, {key: e, set: {lang: en}}], timeout: 0.3s}, {text: 'In ${lang}', for: 0.1s}]",
    );
    for input in ["0.1=f", "0.1=l", "0.1=set:lang=fr", "0.1=label:Français", "0.1=@260,50"] {
        let run = folder.mpn(&["timeline", "--json", "show.yaml", "--input", input]).ok();
        assert!(
            run.stdout.contains("In en") && run.stderr.contains("at 0.1s would set lang=fr"),
            "{input}: {run:?}"
        );
        let cues = folder.mpn(&["play", "--headless", "show.yaml", "--input", input]).ok().stdout;
        assert!(cues.contains("In fr") && !cues.contains("In en"), "{input}: {cues}");
    }
    assert_eq!(folder.mpn(&["timeline", "show.yaml", "--input", "0.1=e"]).ok().stderr, "");
}

#[test]
fn an_entry_never_plays_only_if_no_combination_plays_it() {
    let found = Folder::new().findings(
        "settings: {alarm: [off, on]}
schedule:
  - {when: {alarm: on}, play: [{wait: 1s}]}
  - {when: {alarm: on}, days: mon, play: [{wait: 1s}]}
  - {play: [{wait: 1s}]}",
    );
    assert_eq!(found, ["never-plays 4: this entry never plays: whenever it fits, so does one above it"]);
}

#[test]
fn a_title_and_the_exits_keep_clear_of_the_buttons_which_take_the_themes_accent() {
    let folder = Folder::new();
    let (accent, ink) = ([0, 200, 0], [255, 0, 0]);
    for [width, height] in [[1280, 720], [720, 1280]] {
        folder.write(
            "show.yaml",
            format!(
                "stage: {{size: [{width}, {height}]}}
theme: {{accent: '#00c800', color: red, background: black}}
settings: {{lang: {{values: {{en: English, fr: Français, de: Deutsch}}}}}}
play: [{{slide: \"# MMMM MMMM MMMM\\n- words\", until: next, exit: [{{label: Back to the menu}}, {{label: Next}}]}}]"
            ),
        );
        let picture = folder.picture("show.yaml", 0.0, [width, height], &[]);
        let first_button = Vec::from_iter((24..92).flat_map(|y| (30..160).map(move |x| [x, y])));
        let count = |color| first_button.iter().filter(|&&[x, y]| picture[(x, y)].0 == color).count();
        assert!(count(accent) > 4000 && count(ink) == 0, "{width}: {} {}", count(accent), count(ink));
        assert!((94..112).all(|y| (0..200).all(|x| picture[(x, y)].0 != ink)), "{width}");
        let french = folder.picture("show.yaml", 0.0, [width, height], &["--set", "lang=fr"]);
        assert!(french[(50, 30)].0 != accent && french[(215, 30)].0 == accent);
        // Neither exit is under a button, nor any button under an exit.
        folder.mpn(&["check", "--strict", "show.yaml"]).ok();
        let touch = "1=@500,50";
        assert!(folder.mpn(&["timeline", "show.yaml", "--input", touch]).ok().stderr.contains("lang=de"));
    }
    let found = folder.findings(
        "settings: {lang: {values: {en: English, fr: Français}}}
play: [{choose: [{label: A, at: [40, 30], size: [80, 30]}, {key: b}]}]",
    );
    assert!(matches!(&found[..], [one] if one.starts_with("never-plays")), "{found:?}");
}

#[test]
fn a_requirement_is_judged_for_each_combination_and_a_refutation_replays() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "controls: kiosk
settings: {lang: {values: [en, fr, ar], key: l}}
require: [{ends_within: 9s}, {step: a, lasts: 2s}]
play: [{id: a, text: A, for: {en: 2s, fr: 2s, ar: 1s}}]",
    );
    let report = folder.mpn(&["check", "--json", "show.yaml"]).json();
    let proved = Vec::from_iter(
        report["proved"].as_array().unwrap().iter().map(|proof| proof["message"].as_str().unwrap()),
    );
    assert_eq!(
        proved[..2],
        [
            "ends within 2s, of the 9s allowed, if nobody changes a setting (with lang=en or fr)",
            "ends within 1s, of the 9s allowed, if nobody changes a setting (with lang=ar)",
        ]
    );
    let [refuted] = &report["diagnostics"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(refuted["message"].as_str().unwrap().ends_with("(with lang=ar)"), "{refuted}");
    assert!(refuted["hint"].as_str().unwrap().contains("show.yaml --set lang=ar"), "{refuted}");
    assert_eq!(refuted["set"], json!(["lang=ar"]));
}

#[test]
fn an_entry_is_judged_only_with_the_values_that_let_it_play() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "controls: kiosk
settings: {alarm: [off, on]}
require: [{step: leave}, {step: welcome}]
schedule: [{when: {alarm: on}, play: [{id: leave, wait: 1s}]}, {play: [{id: welcome, wait: 1s}]}]",
    );
    let said = folder.mpn(&["check", "--strict", "show.yaml"]).ok().stdout;
    assert!(
        said.contains("`leave` always plays, unless another entry takes over (with alarm=on)\n"),
        "{said}"
    );
    assert!(
        said.contains("`welcome` always plays, unless another entry takes over (with alarm=off)\n"),
        "{said}"
    );
}

#[test]
fn a_note_tells_of_an_alarm_that_another_entry_hides() {
    let (folder, alarm) = (Folder::new(), "{id: fire, when: {alarm: on}, play: [{wait: 1s}]}");
    let open = "{id: open, from: '10:00', to: '17:00', play: [{wait: 1s}]}";
    let notes = [[open, alarm], [alarm, open]].map(|entries| {
        folder.write(
            "show.yaml",
            format!("settings: {{alarm: [off, on]}}\nschedule: [{}]", entries.join(", ")),
        );
        folder.mpn(&["check", "show.yaml"]).ok().stderr
    });
    assert!(
        notes[0].contains("the entry `fire` does not play during the entry `open`") && notes[1].is_empty(),
        "{notes:?}"
    );
}

#[test]
fn a_value_in_a_say_is_no_mark() {
    let scenario =
        "settings: {v: ['a [next] b']}\nplay: [{slide: '- one', reveal: auto, say: '${v} [next] c'}]";
    assert_eq!(Folder::new().findings(scenario), [""; 0]);
}
