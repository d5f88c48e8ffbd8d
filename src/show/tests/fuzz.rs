//! Mangled scenarios are refused with a printable diagnostic, or play to an end.

use fastrand::Rng;

use super::load_text;
use crate::base::diagnostic::render_all;
use crate::base::fuzzing::rounds;
use crate::base::time::Time;
use crate::language::keys;
use crate::review::{Depth, check};
use crate::show::Playthrough;

const VALUES: &str =
    "0~1~-1~0s~1e-9~366000h~8784h~9223372036854775807~forever~next~first~true~start~end~a~b~x";
const SYNTAX: &str = "[]~{}~[a, b]~[0, 0]~&a~*a~<<~!!binary~|~?~- ~\n~\n  ~\t~\"~#~é\u{a0}~\u{2028}~\u{85}";
const STEPS: &str = "{wait: 0}~[{wait: 0}]~[{text: A}]";
const KEYS: &str = ", async: true~, repeat: forever~, repeat: 2~, until: next~, for: 1~, after: a~, delay: 1~\
    , sync: first~, id: a~, stop: [x]";

/// Each list has a tilde between its pieces.
fn one_of(lists: &[&'static str], random: &mut Rng) -> &'static str {
    random.choice(Vec::from_iter(lists.iter().flat_map(|list| list.split('~')))).unwrap()
}

fn mangle(text: &str, random: &mut Rng) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let characters: Vec<char> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(|line| line.chars().chain(['\n']))
        .collect();
    let mut pieces: Vec<String> =
        characters.chunk_by(|&a, &b| is_word(a) && is_word(b)).map(String::from_iter).collect();
    for _ in 0..random.usize(1..4) {
        let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        let closing = pieces[at..].iter().position(|piece| piece == "}").map_or(at, |offset| at + offset);
        match random.u8(..8) {
            0 => pieces[at].clear(),
            1 => pieces.swap(at, other),
            2 => pieces[at] = random.choice(keys::step::ALL).unwrap().name.to_owned(),
            3 => pieces[at] = one_of(&[VALUES, SYNTAX, STEPS, KEYS], random).to_owned(),
            _ => pieces[closing].insert_str(0, one_of(&[KEYS], random)),
        }
    }
    pieces.concat()
}

#[test]
fn mangled_scenarios_are_refused_or_reach_their_end() {
    let cases = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut paths: Vec<_> = ["timing", "faults"]
        .iter()
        .flat_map(|kind| cases.join(kind).read_dir().unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let seeds: Vec<String> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let (mut random, mut sound) = (Rng::with_seed(3), 0);
    for _ in 0..rounds(6000) {
        let text = mangle(random.choice(&seeds).unwrap(), &mut random);
        let outcome = std::panic::catch_unwind(|| {
            let mut loaded = load_text(&text);
            check(&mut loaded, Depth::Quick);
            assert_eq!(
                loaded.lineup.is_none(),
                render_all(&loaded.diagnostics, &loaded.sources, false).starts_with("error[")
            );
            let plan = Playthrough::planned(&loaded.shows().pop()?, &[]);
            assert!(plan.end() <= Time::YEAR);
            for playing in
                plan.engine().playings(Time::ZERO..=Time::NEVER, 2000, |_| true).or_part("a sample is enough")
            {
                assert!(playing.start <= playing.end && playing.end <= Time::YEAR);
            }
            assert!(plan.scenes().iter().all(|scene| scene.start < scene.end && scene.end <= plan.end()));
            Some(())
        });
        sound += outcome.unwrap_or_else(|_| panic!("{text}")).iter().count();
    }
    assert!(sound > 200, "{sound}");
}

#[test]
fn mangled_durations_are_refused_or_print_as_they_read() {
    let mut random = Rng::with_seed(4);
    let parts = "1~59~60~0~.~,~:~ ~s~ms~min~h~e~-~+~é~٣~inf~9999999999";
    for _ in 0..rounds(6000) * 10 {
        let text: String = (0..random.usize(..7)).map(|_| one_of(&[parts], &mut random)).collect();
        if let Ok(time) = text.parse::<Time>() {
            let again: Time = time.to_string().parse().unwrap_or_else(|_| panic!("{text}"));
            assert!(time >= Time::ZERO && (again - time).as_secs().abs() < 0.001, "{text}");
        }
    }
}
