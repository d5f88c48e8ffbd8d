//! Changes the file names in a scenario's text, and leaves every other character as it is.

use std::collections::BTreeMap;

use crate::base::diagnostic::{Edit, Span};
use crate::language::keys::{self, Form};
use crate::language::quoting::yaml_text;
use crate::language::scenario::{Body, Script};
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

/// The edit that adds `soundfont` as the scenario's first key.
pub fn adding_soundfont(script: &Script, name: &str) -> Edit {
    let (opening, entry) =
        (yaml::bare_value(&script.sources, script.opening), format!("soundfont: {}", yaml_text(name)));
    if script.sources.text(opening) == "{" {
        return Edit { span: opening, text: format!("{{{entry}, ") };
    }
    let indent = " ".repeat(script.sources.position(opening).column as usize - 1);
    Edit { span: opening.part(0..0), text: format!("{entry}\n{indent}") }
}

/// What would end the name, in Markdown or in any kind of YAML text, is written as in a URL.
fn safe_in_markdown(character: char) -> String {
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
