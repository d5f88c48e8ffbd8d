//! The JSON Schema and the parser agree.

use std::path::PathBuf;

use serde_json::Value;

use crate::pdf_file::{Page, pdf};
use crate::support::{Folder, project};

fn validator(folder: &Folder) -> impl Fn(&str) -> Result<(), String> + use<> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("mpn.schema.json", folder.mpn(&["schema"]).ok().json()).unwrap();
    let schema = compiler.compile("mpn.schema.json", &mut schemas).unwrap();
    move |text| {
        let mut yaml: serde_yaml::Value = serde_yaml::from_str(text).unwrap();
        yaml.apply_merge().unwrap();
        let json: Value = serde_json::to_value(yaml).unwrap();
        schemas.validate(&json, schema).map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn the_examples_and_a_new_scenario_fit() {
    let folder = Folder::new();
    folder.mpn(&["new", "new.yaml"]).ok();
    let listed =
        ["scenarios", "tests/cases/timing"].into_iter().flat_map(|path| project(path).read_dir().unwrap());
    let mut paths: Vec<PathBuf> =
        listed.map(|entry| entry.unwrap().path()).chain([folder.path("new.yaml")]).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "yaml"));
    assert!(paths.len() > 10);
    let validate = validator(&folder);
    for path in paths {
        assert_eq!(validate(&std::fs::read_to_string(&path).unwrap()), Ok(()), "{}", path.display());
    }
}

const SOUND: &str = "
play: [{idle: 9, choose: [{key: a, again: true, exit: [{key: n, to: next}], play: [{wait: 1}]}, {again: true}]}]
{signals: [door], play: [{text: a, until: door, send: /a 1}, {wait: 1, send: {start: [/a, /b], end: /c}}]}
play: [{wait: 2}, {wait: '2,5'}, {wait: 500ms}, {wait: 2 s}, {wait: 1min30s}, {time: '01:02:03.5'}, {wait: 1H}]
play: [{text: 1.10, for: 1, at: [-5, 10%], size: [50%, 20px], fit: cover, opacity: 50%, layer: -1}]
play: [{text: a, until: next, home: true, timeout: 5, at_least: 1, expect: [1, 2, 3, 4], x-note: free}]
play: [{text: a, for: 1, style: {size: 5%, color: '#fff', bold: yes, align: left, valign: top}}]
play: [{wave: a.wav, volume: -6dB, from: 0.1, fade_out: 1, repeat: forever, fex: true}, {wait: 1}]
play: [{together: [{id: a, wait: 1}, {wait: 2}], sync: a, grace: 1}, {sequence: [{wait: 1}], crossfade: 1}]
{each: {for: 1, style: {size: 9}}, play: [{pdf: a.pdf, pages: 1-, notes_at: none, crossfade: 1, each: {fit: cover}}]}
play: [{image: a.pdf, page: 1, for: 1}, {pdf: a.pdf, pages: [1, 1-1]}, {sequence: [{text: a}], each: {until: next}}]
{theme: light, transition: push, play: [{slide: '- a', reveal: next, timeout: 1}, {slide: b, reveal: 1s, for: 2}]}
{theme: {base: dark, accent: red}, transition: {kind: wipe, for: 1, towards: up}, play: [{folder: ., order: date}]}
play: [{image: a.pdf, narration: a.wav, volume: 50%, crop: [0, 0, 50%, 100], caption: A, motion: auto, fit: blur}]
play: [{audio: a.wav, duck: -6dB, animate: [{time: 50%, volume: 0, ease: in}, {time: 1s, volume: 1}]}]
play: [{choose: [{key: 1, chance: 0.5}, {area: {at: [0, 0]}, again: true, play: []}], show: [{text: a}]}]
{mpn: 1, title: 1984, loop: true, stage: {size: [640, 480], background: navy}, play: [{wait: 1}]}
play: [{idle: 5, exit: {key: h, label: H, at: [0, 0]}, choose: [{image: a.pdf, size: [9%, 9%], again: true, score: -0.5}]}]
{timezone: UTC, schedule: [{id: a, days: [mon-wed, sat], dates: [2027-01-01, 2027-02-01], from: '9:00', to: 5pm, play: [{wait: 1}]}]}
{require: [{ends_within: 2}, {step: a, lasts: 1s}, {apart: [a, b]}, {unattended: 1min}], play: [{id: a, wait: 1}, {id: b, wait: 1}]}
play: [{rows: t.csv, where: {a: [1, 2]}, as: {wait: '${row.a}'}}, {slide: [A, {rows: t.csv, as: '${row.a}'}], for: 1}]
{settings: {l: [en, fr], t: {values: {1s: Short, 2s: {en: Long, fr: Longue}}, key: t, keep: true}}, theme: {en: dark, fr: {base: light}}, play: [{slide: [a, {en: b, fr: c}], for: '${t}'}]}
{settings: {x: [1, 2]}, schedule: [{when: {x: 2}, play: [{text: a, at: ['${x}', 0], for: {1: 1s, 2: 2s}, exit: {key: a, set: {x: 1}}}]}]}
{require: [{reachable: all, presses: 0}, {reachable: [a]}, {if: a, lasts: 1}], play: [{id: a, wait: 1}]}
{require: [{whenever: a, then: a, within: 0}, {whenever: {press: 1}, then: a, within: 1s}], play: [{id: a, wait: 1}]}
net: {places: {s: start, a: {wait: 1}, e: end}, transitions: {t: {in: s, out: [a]}, u: {in: a, out: e}}}";

const FAULTY: &str = "
title: nothing to play
{mpn: 2, play: [{wait: 1}]}
{stage: {size: [0, 10]}, play: [{wait: 1}]}
{stage: {colour: red}, play: [{wait: 1}]}
play: []
play: [{for: 1}]
play: [{rows: t.csv}]
play: [{rows: t.csv, as: {wait: 1}, for: 1}]
play: [{wait: soon}]
play: [{wait: -1}]
play: [{wait: 1, text: both}]
play: [{wait: 1, duration: 1}]
play: [{wait: 1, repeat: 0}]
play: [{wait: 1, async: perhaps}]
play: [{wait: 1, timeout: 1}]
play: [{wait: 1, at: [0, 0]}]
play: [{text: a, for: 1, until: next}]
play: [{text: a, for: 1, fit: zoom}]
play: [{text: a, for: 1, opacity: 2}]
play: [{text: a, for: 1, size: [1]}]
play: [{text: a, for: 1, style: {weight: 700}}]
play: [{audio: a.wav, volume: loud}]
play: [{audio: a.wav, hold: true}]
play: [{together: [{wait: 1}], grace: 1}]
play: [{choose: [{again: false}]}]
play: [{pdf: a.pdf, pages: first}]
{theme: blue, play: [{wait: 1}]}
{transition: {kind: spin}, play: [{wait: 1}]}
play: [{text: a, for: 1, reveal: next}]
play: [{slide: a, for: 1, reveal: slowly}]
play: [{text: a, for: 1, volume: 1}]
play: [{image: a.pdf, for: 1, crop: [0, 0, 50]}]
play: [{text: a, for: 1, animate: [{opacity: 0}]}]
play: [{pdf: a.pdf, page: 1}]
play: [{pdf: a.pdf, notes_at: middle}]
play: [{pdf: a.pdf, each: {id: a}}]
play: [{wait: 1, idle: 1}]
play: [{wait: 1, home: true}]
play: [{text: a, until: next, home: perhaps}]
play: [{wait: 1, exit: {}}]
play: [{wait: 1, exit: h}]
play: [{wait: 1, send: [[/a]]}]
play: [{wait: 1, exit: [{key: h}, {}]}]
play: [{wait: 1, exit: [[{key: h}]]}]
play: [{choose: [{key: a, score: many}]}]
schedule: [{days: mon}]
schedule: [{from: noon, play: [{wait: 1}]}]
schedule: [{dates: 1.3.2027, play: [{wait: 1}]}]
{play: [{wait: 1}], schedule: [{play: [{wait: 1}]}]}
{require: [{lasts: 1}], play: [{wait: 1}]}
{require: [{ends_within: 2, unattended: 2}], play: [{wait: 1}]}
{require: [{if: a}], play: [{id: a, wait: 1}]}
{require: [{step: a, presses: 1}], play: [{id: a, wait: 1}]}
{require: [{whenever: a, then: a}], play: [{id: a, wait: 1}]}
{require: [{whenever: {}, then: a, within: 1}], play: [{id: a, wait: 1}]}
{require: {ends_within: 2}, play: [{wait: 1}]}
{settings: {l: []}, play: [{wait: 1}]}
{settings: {l: {key: l}}, play: [{wait: 1}]}
{settings: {l: [en, fr]}, play: [{wait: {en: 1s, fr: soon}}]}
net: {places: {s: start}}";

#[test]
fn both_accept_and_refuse_the_same() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    folder.write("t.csv", "a\n1\n");
    folder.write("a.pdf", pdf(&[Page::filled("1 0 0")]));
    let validate = validator(&folder);
    for (cases, is_sound) in [(SOUND, true), (FAULTY, false)] {
        for case in cases.trim().lines() {
            folder.write("show.yaml", case);
            let verdicts = (folder.mpn(&["check", "show.yaml"]), validate(case));
            assert_eq!([verdicts.0.status == 0, verdicts.1.is_ok()], [is_sound; 2], "{case}: {verdicts:?}");
        }
    }
}
