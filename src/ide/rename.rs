//! Gives an id, a setting, a signal or a file another name, at every place that names it, or says why it cannot.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use super::names::{Mention, Mentions, Symbol};
use super::{Analysis, OpenFile};
use crate::authoring::pack;
use crate::authoring::starter::route;
use crate::base::diagnostic::{Code, Diagnostic, Edit, SourceFile, Sources, Span, quoted, quoted_name};
use crate::base::keyboard;
use crate::language::keys::{exit, step};
use crate::language::scenario::{Role, Script};
use crate::language::template::Variable;
use crate::language::yaml;
use crate::media::pdf::{is_pdf, sidecar_of};

#[derive(Default)]
pub struct Renaming {
    pub edits: Vec<Edit>,
    /// Files to move, each from the first path to the second.
    pub moves: Vec<(PathBuf, PathBuf)>,
}

/// The name that a rename at `at` would replace.
pub fn nameable_at(analysis: &Analysis, at: Span) -> Option<Span> {
    let sources = analysis.sources();
    let span = yaml::bare_value(sources, Mentions::of(analysis).at(at)?.span);
    let (written, name) = (sources.text(span), sources.value(span));
    let start = written.find(name)?;
    Some(span.part(start..start + name.len()))
}

pub fn rename(analysis: &Analysis, at: Span, new_name: &str) -> Result<Renaming, String> {
    let loaded = &analysis.loaded;
    if loaded.scripts.iter().any(|script| script.is_partial)
        || loaded.diagnostics.iter().any(|found| found.code == Code::Syntax)
    {
        return Err("mend the syntax error first, since names after it cannot be found".to_owned());
    }
    let mentions = Mentions::of(analysis);
    let Mention { symbol, span, .. } =
        mentions.at(at).ok_or("there is no id, setting, signal or file here")?;
    let (all, new_name) = (Vec::from_iter(mentions.to(symbol)), new_name.trim());
    let (old_name, renamed, keywords) = match symbol {
        Symbol::File(path) => return move_a_file(analysis, path, *span, new_name),
        Symbol::Id(scope, name) => {
            let keywords = [step::SYNC_RULES, exit::TO.form.words()];
            (name, Symbol::Id(*scope, new_name.to_owned()), keywords.concat())
        }
        Symbol::Signal(_) if !keyboard::is_a_signal(new_name) => {
            let rule = "it needs a word that begins with a letter, and that names no key";
            return Err(format!("{} cannot name a signal; {rule}", quoted(new_name)));
        }
        Symbol::Signal(name) => (name, Symbol::Signal(new_name.to_owned()), Vec::new()),
        Symbol::Setting(name) => {
            let keywords = [&Variable::ALL.map(Variable::name)[..], &["row"]];
            (name, Symbol::Setting(new_name.to_owned()), keywords.concat())
        }
    };
    let is_a_word = new_name.starts_with(|first: char| first != '-')
        && new_name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    if old_name.contains("${") || !all.iter().any(|mention| mention.is_its_definition) {
        Err(format!("{} is not written out where it is given, so it cannot be renamed", quoted(old_name)))
    } else if !is_a_word {
        Err(format!("{} cannot be a name; use letters, digits, `_` and `-`", quoted(new_name)))
    } else if keywords.contains(&&*new_name.to_lowercase()) {
        Err(format!("{} already has a meaning; pick another name", quoted(new_name)))
    } else if renamed != *symbol && is_taken(analysis, &mentions, &renamed) {
        Err(format!("the name {} is taken", quoted(new_name)))
    } else if all.iter().any(|mention| mentions.is_also_a_plain_value(mention)) {
        Err(format!("an alias also uses {} as something else; write that one out first", quoted(old_name)))
    } else {
        let edits = all.iter().map(|mention| Edit { span: mention.span, text: new_name.to_owned() });
        unless_it_breaks(analysis, edits.collect())
    }
}

/// A table or a setting may give a name that no text has, and only a reading shows that.
fn unless_it_breaks(analysis: &Analysis, edits: Vec<Edit>) -> Result<Renaming, String> {
    let edited =
        |file: &SourceFile| OpenFile { path: file.real_path.clone(), text: file.edited(&edits).into() };
    let files = Vec::from_iter(analysis.sources().written_files().map(edited));
    let after = Analysis::quick(&analysis.loaded.path, &files, Some(analysis));
    let errors =
        |analysis: &Analysis| analysis.loaded.diagnostics.iter().filter(|found| found.is_error()).count();
    let is_new = |found: &&Diagnostic| analysis.diagnostics().all(|old| old.message != found.message);
    match after.diagnostics().filter(|_| errors(&after) > errors(analysis)).find(is_new) {
        Some(found) => Err(format!("it would break the show: {}", found.placed_message(after.sources()))),
        None => Ok(Renaming { edits, moves: Vec::new() }),
    }
}

/// A `default` takes an option's key or label before an id, and a setting would fill a `${name}` that is now shown.
fn is_taken(analysis: &Analysis, mentions: &Mentions, symbol: &Symbol) -> bool {
    let names_a_button = |script: &Script, name: &str| {
        let buttons = script.steps.keys().flat_map(|step| script.answers(step)).map(|answer| &answer.button);
        buttons.flat_map(|button| [&button.key, &button.label]).flatten().any(|word| **word == *name)
    };
    mentions.to(symbol).any(|mention| mention.is_its_definition)
        || match symbol {
            Symbol::Id(_, name) => analysis.loaded.scripts.iter().any(|script| names_a_button(script, name)),
            Symbol::Setting(name) => {
                analysis.sources().written_files().any(|file| file.text.contains(&format!("${{{name}}}")))
            }
            Symbol::Signal(_) | Symbol::File(_) => false,
        }
}

/// The new name is a path from the folder of the file in which it was asked for.
fn move_a_file(analysis: &Analysis, old: &Path, asked_at: Span, new_name: &str) -> Result<Renaming, String> {
    let (sources, name) = (analysis.sources(), quoted_name(old));
    let new = without_dots(&folder_of(sources, asked_at).join(new_name.replace('\\', "/")));
    let (places, names_others) = places_naming(analysis, old);
    let is_built = |span: &Span| sources[span.file].is_a_table() || sources.text(*span).contains("${");
    let is_a_link = |span: &Span| folder_of(sources, *span).join(sources.value(*span)).is_symlink();
    let mut folders = analysis.loaded.scripts.iter().flat_map(|script| &script.folders);
    let is_in_a_folder_that_plays = folders.any(|folder| old.starts_with(&folder.path));
    if new == old {
        return Ok(Renaming::default());
    } else if old.is_dir() {
        return Err(format!("{name} is a folder, and only files can be renamed"));
    } else if places.iter().any(is_built) {
        return Err(format!("a setting or a table builds the name of {name}, so it cannot be changed here"));
    } else if places.iter().any(is_a_link) {
        return Err(format!("{name} is named through a link; rename the link yourself"));
    } else if new.extension().is_none() && old.extension().is_some() {
        return Err(format!("keep the ending of {name}, by which other programs know it"));
    } else if new.symlink_metadata().is_ok() {
        return Err(format!("{} is there already", quoted(new_name)));
    } else if !new.parent().is_some_and(Path::is_dir) {
        return Err(format!("the folder of {} does not exist", quoted(new_name)));
    } else if is_in_a_folder_that_plays && new.parent() != old.parent() {
        return Err(format!("{name} must stay in its folder, since a `folder` step plays it too"));
    } else if names_others && new.parent() != old.parent() {
        return Err(format!("{name} must stay in its folder, since the paths in it start there"));
    }
    let new_names = places
        .into_iter()
        .map(|span| (span, route(folder_of(sources, span), &new).to_string_lossy().replace('\\', "/")));
    let notes = Some((sidecar_of(old), sidecar_of(&new)));
    let notes = notes.filter(|(notes, renamed)| is_pdf(old) && notes.is_file() && !renamed.exists());
    Ok(Renaming {
        edits: pack::renaming(&analysis.loaded, BTreeMap::from_iter(new_names)),
        moves: std::iter::once((old.to_owned(), new)).chain(notes).collect(),
    })
}

/// The values that name a file with any settings, and whether the file may name others.
fn places_naming(analysis: &Analysis, path: &Path) -> (Vec<Span>, bool) {
    let (mut places, mut names_others) = (Vec::new(), false);
    for script in &analysis.loaded.scripts {
        for file in script.files.iter().chain(&script.offered_files).filter(|file| file.path == path) {
            places.extend(file.named_at.iter().filter(|span| !script.folders_named_at.contains(span)));
            names_others |= file.role == Role::Include;
        }
        let tables = script.tables.files.values().filter(|table| table.path == path);
        places.extend(tables.flat_map(|table| &table.named_at));
    }
    (places, names_others)
}

fn folder_of(sources: &Sources, span: Span) -> &Path {
    sources[span.file].real_path.parent().unwrap_or(Path::new(""))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(component),
        }
    }
    plain
}
