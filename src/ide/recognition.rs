//! Tells scenarios and decks from the other YAML and Markdown files that an editor opens.

use std::path::Path;

use crate::base::diagnostic::{Span, nearest};
use crate::language::keys::{self, Key, Keys, net, step, top};
use crate::language::world::has_markdown_name;
use crate::language::yaml::{self, Value};
use crate::language::{deck, schema};

pub fn is_a_show(path: &Path, text: &str) -> bool {
    if !has_markdown_name(path) {
        return is_a_scenario(text);
    }
    // A README or a CHANGELOG often has rules, and is no deck.
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    !["README", "CHANGELOG", "CONTRIBUTING"].contains(&&*name.to_uppercase()) && deck::is_plainly_one(text)
}

/// Other programs have a `schedule`, a `net` and even a `play`, so one of those keys alone is not enough.
fn is_a_scenario(text: &str) -> bool {
    let names = top_keys(text);
    let has = |key: &Key| names.iter().any(|name| key.is_named(name));
    let mentions = |key: &Key| text.contains(&format!("{}:", key.name));
    let spells = |name: &str, keys: Keys| nearest(name, keys.iter().map(|key| key.name)).is_some();
    let is_mostly_ours =
        2 * names.iter().filter(|name| is_ours(name) || spells(name, top::ALL)).count() > names.len();
    let has_a_step = || text.lines().any(begins_a_step);
    text.starts_with(schema::POINTER)
        || text
            .lines()
            .any(|line| line.strip_prefix("mpn:").is_some_and(|version| version.trim().parse::<u8>().is_ok()))
        || (has(top::PLAY) && (is_mostly_ours || has_a_step()))
        || (has(top::SCHEDULE) && mentions(top::PLAY))
        || (has(top::NET) && mentions(net::PLACES))
        || (is_mostly_ours && names.iter().any(|name| spells(name, &[top::PLAY])) && has_a_step())
}

/// Whether the text is a scenario, or a new file that has no key to say otherwise.
pub(super) fn may_become_a_scenario(text: &str) -> bool {
    top_keys(text).iter().all(|name| is_ours(name)) || is_a_scenario(text)
}

fn is_ours(name: &str) -> bool {
    keys::is_free(name) || keys::find(top::ALL, name).is_some()
}

/// The lines are searched, since a mistake would hide from the parser all that follows it.
fn top_keys(text: &str) -> Vec<String> {
    let lines =
        || text.lines().filter(|line| !line.trim_start().starts_with('#') && !line.starts_with("---"));
    let Some(first) = lines().find(|line| !line.trim().is_empty()) else { return Vec::new() };
    if first.trim_start().starts_with('{')
        && let Ok(Value::Map(entries)) = yaml::parse_part(text, Span::default()).map(|root| root.value)
    {
        return entries.iter().filter_map(|(key, _)| Some(key.text()?.to_string())).collect();
    }
    let margin = &first[..first.len() - first.trim_start().len()];
    let is_a_list = first.trim_start().starts_with('-');
    let is_inner = |line: &&str| line.starts_with([' ', '\t']) || (line.starts_with('-') && !is_a_list);
    let outer = lines().filter_map(|line| line.strip_prefix(margin)).filter(|line| !is_inner(line));
    outer.filter_map(|line| Some(key_of(line)?.to_owned())).collect()
}

fn key_of(line: &str) -> Option<&str> {
    Some(line.split_once(':')?.0.trim_matches([' ', '"', '\'', '{']))
}

fn begins_a_step(line: &str) -> bool {
    let item = line.trim_start().strip_prefix('-').or_else(|| Some(line.split_once("[{")?.1));
    item.and_then(key_of)
        .is_some_and(|name| step::ID.is_named(name) || keys::find(step::KINDS, name).is_some())
}
