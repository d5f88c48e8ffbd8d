//! The ids and the signals that a value may name.

use std::ptr;

use indexmap::IndexSet;

use crate::ide::Analysis;
use crate::ide::names::{IdUse, id_use, takes_a_signal};
use crate::ide::words::{Role, Word};
use crate::language::keys::{Key, option, step, top};
use crate::language::scenario::{Script, value_under};
use crate::language::yaml::Node;
use crate::model::net::StepId;

/// `asking` is one of the `words`. The last whole reading adds the ids of rows and includes, and those that a mistake
/// hides.
pub(super) fn fitting(asking: &Word, words: &[Word], analysis: Option<&Analysis>) -> IndexSet<String> {
    let Some(usage) = id_use(asking) else { return IndexSet::new() };
    let written = Vec::from_iter(words.iter().filter(|word| id_use(word) == Some(IdUse::Definition)));
    let fitting = written.iter().filter(|word| fits_as_written(usage, asking, word));
    let mut ids = IndexSet::from_iter(fitting.map(|word| word.text.to_owned()));
    let written = IndexSet::<_>::from_iter(written.iter().map(|word| word.text));
    if let Some(script) = analysis.and_then(|analysis| analysis.whole_scripts.first()) {
        let read = script.steps.keys().filter(|&step| fits_as_read(usage, script, step));
        ids.extend(read.filter_map(|step| script.full_id(step)).filter(|id| !written.contains(&**id)));
    }
    ids.retain(|id| !id.contains("${"));
    ids
}

/// The last whole reading adds the signals of other files.
pub(super) fn signals(asking: &Word, words: &[Word], analysis: Option<&Analysis>) -> IndexSet<String> {
    let written = words.iter().filter(|word| word.role == Role::Value(top::SIGNALS)).map(|word| word.text);
    let script = analysis.and_then(|analysis| analysis.whole_scripts.first());
    let read = script.into_iter().flat_map(|script| &script.signals).map(|name| &**name);
    written.chain(read).filter(|_| takes_a_signal(asking)).map(str::to_owned).collect()
}

fn fits_as_written(usage: IdUse, asking: &Word, id: &Word) -> bool {
    let is_under = |list: &Key| {
        let items = value_under(asking.place.mapping, list).map_or(&[][..], Node::items);
        items.iter().any(|item| ptr::eq(item, id.place.mapping))
    };
    match usage {
        IdUse::Definition => false,
        IdUse::AnyStep => id.place.keys == step::ALL && !ptr::eq(id.place.mapping, asking.place.mapping),
        IdUse::Member => is_under(step::TOGETHER),
        IdUse::Option if asking.place.keys == step::ALL => is_under(step::CHOOSE),
        IdUse::Option => id.place.keys == option::ALL,
        IdUse::Place => id.role == Role::NewPlace,
        IdUse::Requirement => true,
    }
}

fn fits_as_read(usage: IdUse, script: &Script, step: StepId) -> bool {
    let (is_included, is_an_option) =
        (script.steps[step].scope != StepId::SCENARIO, script.option_of(step).is_some());
    match usage {
        IdUse::Definition | IdUse::Member => false,
        IdUse::AnyStep | IdUse::Place => !is_included && !is_an_option,
        IdUse::Option => !is_included && is_an_option,
        IdUse::Requirement => true,
    }
}
