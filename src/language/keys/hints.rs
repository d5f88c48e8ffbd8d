//! What to say of a key that is not known.

use super::{Key, Keys, exit, find, option, step, style, top};
use crate::base::diagnostic::{listed, nearest};

/// Words that people try for which there is no one key, and what to write instead.
const ADVICE: &[(&[&str], &str)] = &[
    (
        &["src", "source", "file", "path", "url", "type"],
        "the key that says what a step is takes its file too, as in `image: barn.jpg`",
    ),
    (
        &["zoom", "scale"],
        "to enlarge a picture, write `fit: cover` or a `crop`; for a slow zoom, `motion: in`",
    ),
    (
        &["goto", "go_to", "jump", "next"],
        "a show has no jumps: put the steps under an option's `play`, and go back with `again: true`, `repeat` or `loop: true`; an option's `exit` leads to another option with `to`",
    ),
    (
        &["screen", "monitor"],
        "a picture goes on a screen by its place: give it that screen's `at` and `size`",
    ),
    (&["play"], "steps that follow one another go under `sequence`"),
    (
        &["correct", "answer"],
        "give each wrong option `again: true`, and it is asked again; to count right answers, give them `score: 1`",
    ),
];

/// For one who tries to time a picture with the keys that trim a clip.
pub const HOW_TO_TIME: &str =
    "to have it come later, write `delay: 2s`, and to say how long it stays, `for: 3s`";
/// For one who tries to name each picture of a folder.
pub const HOW_TO_CAPTION: &str = "to give each photo its own caption, list them as steps, like `{image: photos/barn.jpg, caption: The barn}`";

fn advice(kind: Option<&Key>, text: &str) -> Option<&'static str> {
    let is_about_time = ["start", "begin", "end", "stop"].iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_about_time && kind.is_some_and(|kind| !step::FROM.suits(kind)) {
        return Some(HOW_TO_TIME);
    }
    if kind == Some(step::FOLDER) && text.eq_ignore_ascii_case("captions") {
        return Some(HOW_TO_CAPTION);
    }
    if kind.is_some_and(|kind| step::CAPTION.suits(kind)) && text.eq_ignore_ascii_case("captions") {
        return Some("write `caption` for a line of words, or `subtitles` for an SRT or WebVTT file");
    }
    let found = ADVICE.iter().find(|(words, _)| words.iter().any(|word| word.eq_ignore_ascii_case(text)));
    found.map(|&(_, advice)| advice)
}

/// The key that `text` was most likely meant for. On a step of a known `kind`, the keys that suit it come first.
pub fn guess(keys: Keys, kind: Option<&Key>, text: &str) -> Option<&'static Key> {
    if advice(kind, text).is_some() {
        return None;
    }
    let among = |candidates: &[&'static Key]| {
        let guessed =
            candidates.iter().find(|key| key.guesses.iter().any(|word| word.eq_ignore_ascii_case(text)));
        guessed.copied().or_else(|| find(keys, nearest(text, candidates.iter().map(|key| key.name))?))
    };
    among(&suited(keys, kind)).or_else(|| among(keys))
}

/// Says what may have been meant, and lists the keys that can stand there.
pub fn unknown_key_hint(keys: Keys, kind: Option<&Key>, text: &str) -> String {
    if text == "<<" {
        return "`<<` takes an alias of keys and values: `<<: *name`".to_owned();
    }
    if text.contains(':') {
        return "put a space after the colon".to_owned();
    }
    let names = |keys: &[&'static Key]| listed(keys.iter().map(|key| key.name));
    let known = match kind {
        Some(kind) => format!("the keys of this `{}` are {}", kind.name, names(&suited(keys, Some(kind)))),
        None if keys == step::ALL => format!("a step is one of {}", names(step::KINDS)),
        None => format!("the keys here are {}", names(keys)),
    };
    if let Some(advice) = advice(kind, text) {
        format!("{advice}; {known}")
    } else if kind.is_none_or(|kind| step::STYLE.suits(kind))
        && keys == step::ALL
        && find(style::ALL, text).is_some()
    {
        format!("it belongs in the text's style: `style: {{{text}: ...}}`; {known}")
    } else if keys == option::ALL && find(step::KINDS, text).is_some() && text != step::TEXT.name {
        format!("put the steps of an option under `play`: `play: [{{{text}: ...}}]`; {known}")
    } else if keys == option::ALL && text == exit::TO.name {
        format!("it goes on the option's exit: `exit: {{label: Next, to: next}}`; {known}")
    } else if let Some(key) = guess(keys, kind, text) {
        let home = match key.company {
            _ if kind.is_none_or(|kind| key.suits(kind)) => String::new(),
            [home] => format!(" It goes on a `{}`;", home.name),
            [home, ..] if key.company == step::EACH.company => format!(" It goes on a `{}`;", home.name),
            _ => String::new(),
        };
        // The keys of an `each` or of a deck's slide have no kind, and a list of kinds would mislead.
        let lists_kinds_in_vain = keys == step::ALL && kind.is_none() && !step::KINDS.contains(&key);
        let known = if lists_kinds_in_vain { String::new() } else { format!(" {known}") };
        format!("did you mean `{}`?{home}{known}", key.name)
    } else if keys == option::ALL && find(step::ALL, text).is_some() {
        format!("it belongs to a step, which goes under the option's `play`; {known}")
    } else if keys == top::ALL && ["music", "soundtrack"].contains(&text) {
        format!(
            "make it the first step under `play`: `- {{audio: FILE, async: true, repeat: forever}}`; {known}"
        )
    } else if keys == top::ALL && find(step::ALL, text).is_some() {
        format!(
            "it belongs to a step: indent it under `play:`, or under `each:` for all steps, \
             or call it `x-{text}` to hold an anchor; {known}"
        )
    } else {
        known
    }
}

/// The keys that can stand beside a step's `kind`.
fn suited(keys: Keys, kind: Option<&Key>) -> Vec<&'static Key> {
    keys.iter().copied().filter(|key| kind.is_none_or(|kind| *key != kind && key.suits(kind))).collect()
}
