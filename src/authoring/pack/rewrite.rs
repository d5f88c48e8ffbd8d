//! Changes the file names in a scenario's text, and leaves every other character as it is.

use std::collections::BTreeMap;

use crate::base::diagnostic::{Edit, Sources, Span};
use crate::language::keys::{self, Form, top};
use crate::language::quoting::yaml_text;
use crate::language::scenario::{Body, MovedEntry};
use crate::language::yaml;
use crate::show::Loaded;

/// The edits that put each new name in place of the one at its span.
pub fn renaming(loaded: &Loaded, mut new_names: BTreeMap<Span, String>) -> Vec<Edit> {
    let (sources, mut edits) = (&loaded.sources, Vec::new());
    for step in loaded.scripts.iter().flat_map(|script| &script.steps) {
        let Body::Slide(slide) = &step.body else { continue };
        let renamed =
            slide.pictures_named_at.iter().flatten().filter_map(|span| new_names.remove_entry(span));
        edits.extend(
            renamed.map(|(span, name)| Edit { span, text: name.chars().map(safe_in_markdown).collect() }),
        );
    }
    new_names.retain(|&span, name| sources.value(yaml::bare_value(sources, span)) != name);
    // One anchored value may both name a file and serve as a caption. The words must then stay as they are.
    let mut captions = Vec::new();
    for alias in &loaded.aliases {
        let Some(new_name) = new_names.get(&alias.anchor) else { continue };
        let names_a_file = matches!(form_of(alias.key.as_deref()), Some(Form::File | Form::Font));
        let is_anchored_as_words =
            matches!(form_of(alias.anchor_key.as_deref()), Some(Form::Text | Form::Lines));
        if names_a_file == is_anchored_as_words {
            let text = yaml_text(if names_a_file { new_name } else { &alias.text });
            edits.push(Edit { span: alias.span, text });
        }
        captions.extend(is_anchored_as_words.then_some(alias.anchor));
    }
    captions.iter().for_each(|anchor| _ = new_names.remove(anchor));
    edits.extend(new_names.iter().map(|(&span, name)| yaml::replacement(sources, span, name)));
    edits
}

/// The edits that add the `moves`, and a `soundfont` to the mapping that opens at its span.
pub fn adding(
    sources: &Sources,
    moves: BTreeMap<MovedEntry, Vec<String>>,
    soundfont: Option<(Span, String)>,
) -> Vec<Edit> {
    let mut additions = BTreeMap::<Span, Vec<String>>::new();
    if let Some((opening, name)) = soundfont {
        additions.insert(opening, vec![format!("{}: {}", top::SOUNDFONT.name, yaml_text(&name))]);
    }
    for (place, entries) in moves {
        let (opening, added) = match place {
            MovedEntry::First(opening) => (opening, vec![moved(&entries, is_in_braces(sources, opening))]),
            MovedEntry::AmongOthers(opening) | MovedEntry::Written(opening) => (opening, entries),
        };
        additions.entry(opening).or_default().extend(added);
    }
    additions.into_iter().map(|(opening, entries)| adding_first(sources, opening, &entries)).collect()
}

fn moved(entries: &[String], is_in_braces: bool) -> String {
    match is_in_braces {
        true => format!("{}: {{{}}}", top::MOVED.name, entries.join(", ")),
        false => format!("{}:\n  {}", top::MOVED.name, entries.join("\n  ")),
    }
}

fn adding_first(sources: &Sources, opening: Span, entries: &[String]) -> Edit {
    let span = yaml::bare_value(sources, opening);
    if is_in_braces(sources, opening) {
        return Edit { span, text: format!("{{{}, ", entries.join(", ")) };
    }
    let new_line = format!("\n{}", " ".repeat(sources.position(span).column as usize - 1));
    Edit { span: span.part(0..0), text: (entries.join("\n") + "\n").replace('\n', &new_line) }
}

fn is_in_braces(sources: &Sources, opening: Span) -> bool {
    sources.text(yaml::bare_value(sources, opening)) == "{"
}

/// What would end the name, in Markdown or in any kind of YAML text, is written as in a URL.
pub fn safe_in_markdown(character: char) -> String {
    match character {
        '-' | '_' | '.' | '/' => character.to_string(),
        _ if character.is_ascii_punctuation() || character == ' ' => format!("%{:02X}", u32::from(character)),
        _ => character.to_string(),
    }
}

/// The type of the value that `key` takes.
fn form_of(key: Option<&str>) -> Option<Form> {
    keys::find_anywhere(key?).map(|key| key.form)
}
