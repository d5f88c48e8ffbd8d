//! The places at which each id, setting, signal and file is named.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::PathBuf;

use super::Analysis;
use super::words::{Role, Tree, Word};
use crate::base::diagnostic::{SourceFile, SourceId, Span};
use crate::base::file_names::extension;
use crate::base::keyboard;
use crate::language::filling::FilledText;
use crate::language::keys::{Form, exit, option, requirement, step, top, transition, trigger};
use crate::language::scenario::value_under;
use crate::language::world::has_markdown_name;
use crate::language::yaml::{self, Node};

const TEXT_ENDINGS: [&str; 10] = ["yaml", "yml", "md", "markdown", "csv", "tsv", "txt", "srt", "vtt", "svg"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    /// An id belongs to one scenario file, and to the decks that this one plays.
    Id(SourceId, String),
    Setting(String),
    Signal(String),
    /// The path has its links resolved.
    File(PathBuf),
}

#[derive(Clone)]
pub(super) struct Mention {
    pub symbol: Symbol,
    pub span: Span,
    pub is_its_definition: bool,
}

/// Every mention in a scenario and in what it includes, by its place.
#[derive(Default)]
pub(super) struct Mentions {
    by_place: BTreeMap<Span, Mention>,
    /// The places of words and of files' names. Through an alias, one may be a mention too.
    plain_values: Vec<Span>,
}

#[derive(Debug, PartialEq)]
pub enum Definition {
    Text(Span),
    TextFile(PathBuf),
    Medium(PathBuf),
}

/// Which ids a value may name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IdUse {
    /// The value gives a step, an option or a place its id.
    Definition,
    AnyStep,
    Member,
    Option,
    Place,
    /// The value may name a step inside an include, as `outer/inner`.
    Requirement,
}

pub fn definitions(analysis: &Analysis, at: Span) -> Vec<Definition> {
    let mentions = Mentions::of(analysis);
    match mentions.at(at).map(|mention| &mention.symbol) {
        Some(Symbol::File(path)) if !path.is_dir() => {
            let is_text = TEXT_ENDINGS.contains(&&*extension(path));
            vec![if is_text { Definition::TextFile(path.clone()) } else { Definition::Medium(path.clone()) }]
        }
        Some(symbol) => {
            let defining = mentions.to(symbol).filter(|mention| mention.is_its_definition);
            defining.map(|mention| Definition::Text(mention.span)).collect()
        }
        None => Vec::new(),
    }
}

pub fn references(analysis: &Analysis, at: Span, with_the_definition: bool) -> Vec<Span> {
    let mentions = Mentions::of(analysis);
    let all = mentions.at(at).into_iter().flat_map(|mention| mentions.to(&mention.symbol));
    all.filter(|mention| with_the_definition || !mention.is_its_definition)
        .map(|mention| mention.span)
        .collect()
}

impl Mentions {
    pub fn of(analysis: &Analysis) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.add_files(analysis);
        let homes = homes_of_ids(analysis);
        for file in analysis.sources().written_files() {
            let scope = scope_of(analysis, file.id);
            for tree in Tree::all_in(file) {
                let settings = tree.settings(analysis.settings());
                let is_a_setting = |name: &str| settings.iter().any(|(setting, _)| **setting == *name);
                for word in tree.words(analysis.settings()) {
                    mentions.add_names(analysis, &word, scope, &homes);
                    if matches!(word.role, Role::Value(key) if matches!(key.form, Form::Text | Form::Lines | Form::File))
                        && id_use(&word).is_none()
                    {
                        mentions.plain_values.push(word.node.span);
                    }
                    mentions.add_holes(file, word.node.span.bytes(), &is_a_setting);
                }
            }
            if has_markdown_name(&file.real_path) {
                let is_a_setting = |name: &str| analysis.settings().index_of(name).is_some();
                mentions.add_holes(file, 0..file.text.len(), &is_a_setting);
            }
        }
        mentions
    }

    /// The innermost mention that touches `at`, so that a setting in a file's name is the setting.
    pub fn at(&self, at: Span) -> Option<&Mention> {
        self.by_place
            .values()
            .filter(|mention| mention.span.touches(at))
            .min_by_key(|mention| mention.span.bytes().len())
    }

    pub fn to<'m>(&'m self, symbol: &'m Symbol) -> impl Iterator<Item = &'m Mention> {
        self.by_place.values().filter(move |mention| mention.symbol == *symbol)
    }

    pub fn is_also_a_plain_value(&self, mention: &Mention) -> bool {
        matches!(mention.symbol, Symbol::Id(..))
            && self.plain_values.iter().any(|value| value.touches(mention.span))
    }

    fn add(&mut self, symbol: Symbol, span: Span, is_its_definition: bool) {
        let mention = self.by_place.entry(span).or_insert(Mention { symbol, span, is_its_definition });
        mention.is_its_definition |= is_its_definition;
    }

    fn add_files(&mut self, analysis: &Analysis) {
        let sources = analysis.sources();
        for script in &analysis.loaded.scripts {
            let files = script.files.iter().chain(&script.offered_files).filter(|file| file.spoken.is_none());
            let files = files.flat_map(|file| file.named_at.iter().map(|span| (&file.path, span)));
            let tables = script.tables.files.values();
            let tables = tables.flat_map(|table| table.named_at.iter().map(|span| (&table.path, span)));
            // A folder comes first, since each of its files is named at the same place.
            let folders = script.folders.iter().map(|folder| (&folder.path, &folder.named_at));
            for (path, &span) in folders.chain(files).chain(tables) {
                if !(sources.is_implied && span.file == SourceId::OUTERMOST) {
                    self.add(Symbol::File(path.clone()), span, false);
                }
            }
        }
    }

    fn add_names(
        &mut self,
        analysis: &Analysis,
        word: &Word,
        scope: SourceId,
        homes: &HashMap<String, SourceId>,
    ) {
        let mut add = |symbol: Symbol, bytes: Range<usize>, is_its_definition: bool| {
            let sources = analysis.sources();
            let span = yaml::find_in_source(sources, word.node.span, word.text, bytes);
            self.add(
                symbol,
                span.unwrap_or_else(|| yaml::bare_value(sources, word.node.span)),
                is_its_definition,
            );
        };
        let (name, whole) = (word.text.to_owned(), 0..word.text.len());
        match id_use(word).filter(|_| !is_no_id(word)) {
            _ if name.is_empty() => {}
            None if names_a_signal(word) => {
                add(Symbol::Signal(name), whole, word.role == Role::Value(top::SIGNALS))
            }
            Some(IdUse::Requirement) if homes.contains_key(&name) => {
                let mut start = 0;
                for end in name.match_indices('/').map(|(at, _)| at).chain([name.len()]) {
                    // An id may have a slash of its own.
                    let Some(&home) = homes.get(&name[..end]).filter(|_| start < end) else { continue };
                    add(Symbol::Id(home, name[start..end].to_owned()), start..end, false);
                    start = end + 1;
                }
            }
            Some(usage) => add(Symbol::Id(scope, name), whole, usage == IdUse::Definition),
            None if matches!(word.role, Role::Setting | Role::NewSetting) => {
                add(Symbol::Setting(name), whole, word.role == Role::NewSetting)
            }
            None => {}
        }
    }

    fn add_holes(&mut self, file: &SourceFile, bytes: Range<usize>, is_a_setting: &dyn Fn(&str) -> bool) {
        let written = &file.text[bytes.clone()];
        if !written.contains("${") {
            return;
        }
        for (hole, name) in
            FilledText::plain(written.into()).open_holes().filter(|(_, name)| is_a_setting(name))
        {
            let span = Span::new(file.id, bytes.clone()).part(hole.start + "${".len()..hole.end - "}".len());
            self.add(Symbol::Setting(name.to_owned()), span, false);
        }
    }
}

pub(super) fn id_use(word: &Word) -> Option<IdUse> {
    let keys = word.place.keys;
    let key = match word.role {
        Role::NewPlace => return Some(IdUse::Definition),
        Role::Value(key) => key,
        _ => return None,
    };
    if keys == requirement::ALL {
        matches!(key.form, Form::Text | Form::Names | Form::NameOrMapping(_)).then_some(IdUse::Requirement)
    } else if keys == transition::ALL {
        (key != transition::GRACE).then_some(IdUse::Place)
    } else if key == step::ID {
        (keys == step::ALL || keys == option::ALL).then_some(IdUse::Definition)
    } else if key == step::AFTER {
        Some(IdUse::AnyStep)
    } else if key == step::SYNC {
        Some(IdUse::Member)
    } else {
        (key == step::DEFAULT || (key == exit::TO && keys == exit::ALL)).then_some(IdUse::Option)
    }
}

/// Whether a signal may stand where the word does.
pub(super) fn takes_a_signal(word: &Word) -> bool {
    matches!(word.role, Role::Value(key) if [step::UNTIL, exit::KEY, trigger::PRESS].contains(&key))
}

fn names_a_signal(word: &Word) -> bool {
    let options = value_under(word.place.mapping, step::CHOOSE).map_or(&[][..], Node::items);
    let mut keys = options.iter().filter_map(|it| value_under(it, option::KEY)?.text());
    let is_a_default = word.role == Role::Value(step::DEFAULT) && keys.any(|key| **key == *word.text);
    (takes_a_signal(word) || is_a_default || word.role == Role::Value(top::SIGNALS))
        && keyboard::is_a_signal(word.text)
}

/// A keyword, or an option's key or label, comes before an id that is spelt the same.
fn is_no_id(word: &Word) -> bool {
    let Role::Value(key) = word.role else { return false };
    let options = value_under(word.place.mapping, step::CHOOSE).map_or(&[][..], Node::items);
    let mut buttons =
        options.iter().flat_map(|it| [option::KEY, option::LABEL].map(|key| value_under(it, key)));
    key.form.words().iter().any(|keyword| keyword.eq_ignore_ascii_case(word.text))
        || (key == requirement::REACHABLE && word.text.eq_ignore_ascii_case("all"))
        || (key == step::DEFAULT
            && buttons.any(|name| name.and_then(|it| it.text()).is_some_and(|it| **it == *word.text)))
}

/// The scenario file whose ids `file` shares.
fn scope_of(analysis: &Analysis, file: SourceId) -> SourceId {
    let scopes = analysis.loaded.scripts.iter().find_map(|script| {
        let step = script.steps.iter().find(|step| step.span.file == file)?;
        Some(script.steps[step.scope].span.file)
    });
    scopes.unwrap_or(file)
}

/// For each id as a requirement writes it, the file that it belongs to. The scenario's own hide those that it includes.
fn homes_of_ids(analysis: &Analysis) -> HashMap<String, SourceId> {
    let mut homes = HashMap::new();
    for script in &analysis.loaded.scripts {
        for (id, step) in script.steps.iter_enumerated().filter(|(_, step)| step.id.is_some()) {
            let home = script.steps[step.scope].span.file;
            let known = homes.entry(script.full_id(id).unwrap_or_default()).or_insert(home);
            *known = home.min(*known);
        }
    }
    homes
}
