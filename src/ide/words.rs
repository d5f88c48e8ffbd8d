//! Each scalar of a scenario's tree, with the part that it plays in the format.
//!
//! The reader sees a tree only after settings and rows have been expanded, and keeps little of it. An editor needs the
//! tree as it is written, so this walk follows the table of keys alone.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::base::diagnostic::{SourceFile, Span};
use crate::base::settings::SettingList;
use crate::language::deck;
use crate::language::keys::{self, Form, Key, Keys, area, rows, setting, step, top, transition};
use crate::language::scenario::value_under;
use crate::language::world::has_markdown_name;
use crate::language::yaml::{self, Node, Value};

/// The value of a key that stands for a whole file.
const SCENARIO: &Key = &Key { form: Form::Mapping(top::ALL), ..*top::PLAY };
/// The keys of a deck's `mpn` comment are those of a step that has its kind.
const COMMENT: &Key = step::EACH;
const ONE_STEP: &Key = &Key { form: Form::Mapping(step::ALL), ..*step::SEQUENCE };
const ONE_TRANSITION: &Key = &Key { form: Form::Mapping(transition::ALL), ..*transition::IN };
const ONE_SCREEN: &Key = &Key { form: Form::Mapping(area::ALL), ..*top::SCREENS };
const ONE_SETTING: &Key = &Key { form: Form::Mapping(setting::ALL), ..*top::SETTINGS };

/// YAML that an author has written: a scenario, or the keys of one comment in a deck.
pub(super) struct Tree {
    pub root: Node,
    pub is_a_comment: bool,
}

pub(super) struct Word<'t> {
    pub node: &'t Node,
    pub text: &'t str,
    pub role: Role<'t>,
    pub place: Place<'t>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role<'t> {
    /// The word stands where one of the keys of its place belongs.
    Key,
    Value(&'static Key),
    /// The word stands where keys and values are wanted, so it is a key that lacks its colon.
    Unfinished,
    NewSetting,
    Setting,
    /// The word is a value of the setting of this name.
    ValueOf(&'t str),
    /// The word is a value of any setting, and picks what follows it.
    Choice,
    NewPlace,
    Column,
    Other,
}

/// The innermost mapping round a word that has keys of the format.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub mapping: &'t Node,
    pub keys: Keys,
    /// The key under which the mapping stands.
    pub under: &'static Key,
    pub is_an_item: bool,
    /// The mapping with `rows` whose columns can be named here.
    pub table: Option<&'t Node>,
}

/// A setting's name and its values.
pub(super) type Declaration = (Arc<str>, Vec<Arc<str>>);

struct Walk<'t> {
    words: Vec<Word<'t>>,
    values_of_settings: Vec<Arc<str>>,
    /// What the `x-` keys hold. It is walked last, since an alias of it says better what it is.
    held: VecDeque<(&'t Node, Place<'t>)>,
}

impl Tree {
    /// A scenario with a syntax error has the tree of what comes before that.
    pub fn all_in(file: &SourceFile) -> Vec<Tree> {
        if !has_markdown_name(&file.real_path) {
            return vec![Tree { root: yaml::parse(file).root, is_a_comment: false }];
        }
        let slides = deck::read(&file.text).map(|deck| deck.slides).unwrap_or_default();
        let comments = slides.into_iter().flat_map(|slide| slide.keys);
        let parse = |bytes: std::ops::Range<usize>| {
            yaml::parse_part(&file.text[bytes.clone()], Span::new(file.id, bytes))
        };
        comments.flat_map(parse).map(|root| Tree { root, is_a_comment: true }).collect()
    }

    /// The words in the order of the file. One that aliases repeat comes once for each.
    pub fn words(&self, outer: &SettingList) -> Vec<Word<'_>> {
        let values_of_settings = self.settings(outer).into_iter().flat_map(|(_, values)| values).collect();
        let mut walk = Walk { words: Vec::new(), values_of_settings, held: VecDeque::new() };
        let under = if self.is_a_comment { COMMENT } else { SCENARIO };
        let place = Place { mapping: &self.root, keys: &[], under, is_an_item: false, table: None };
        match self.root.text() {
            Some(_) => walk.add(&self.root, Role::Unfinished, place),
            None => walk.value(&self.root, under, false, place),
        }
        while let Some((node, place)) = walk.held.pop_front() {
            walk.value(node, ONE_STEP, false, place);
        }
        walk.words
    }

    /// The settings that the tree declares, and then the others of those that the `outer` scenario has.
    pub fn settings(&self, outer: &SettingList) -> Vec<Declaration> {
        let mut settings = Vec::new();
        for (name, declaration) in value_under(&self.root, top::SETTINGS).map_or(&[][..], Node::entries) {
            let values = value_under(declaration, setting::VALUES).unwrap_or(declaration);
            let values = values.items().iter().chain(values.entries().iter().map(|(value, _)| value));
            let values = values.filter_map(|value| value.text().cloned()).collect();
            settings.extend(name.text().map(|name| (name.clone(), values)));
        }
        for setting in &outer.0 {
            if settings.iter().all(|(name, _)| *name != setting.name) {
                settings.push((setting.name.clone(), setting.values.clone()));
            }
        }
        settings
    }
}

impl Word<'_> {
    /// The key that the word spells, if it stands where a key belongs.
    pub fn key(&self) -> Option<&'static Key> {
        keys::find(self.place.keys, self.text).filter(|_| self.role == Role::Key)
    }
}

impl<'t> Walk<'t> {
    fn add(&mut self, node: &'t Node, role: Role<'t>, place: Place<'t>) {
        self.words.extend(node.text().map(|text| Word { node, text, role, place }));
    }

    fn value(&mut self, node: &'t Node, key: &'static Key, is_an_item: bool, place: Place<'t>) {
        let keys = key.form.keys_of_a_mapping();
        match &node.value {
            Value::List(items) => items.iter().for_each(|item| self.value(item, key, true, place)),
            Value::Map(_) if is_an_item && value_under(node, rows::ROWS).is_some() => {
                let table = Some(node);
                self.mapping(Place { mapping: node, keys: rows::ALL, under: key, is_an_item, table });
            }
            Value::Map(entries) if key.form.has_names() => self.named(entries, key, place),
            Value::Map(entries) if self.is_a_choice(entries, keys) => {
                for (name, value) in entries.iter() {
                    self.add(name, Role::Choice, place);
                    self.value(value, key, is_an_item, place);
                }
            }
            Value::Map(_) => self.mapping(Place { mapping: node, keys, under: key, is_an_item, ..place }),
            _ if key.form == ONE_SETTING.form && is_an_item => self.add(node, Role::Other, place),
            _ if (is_an_item || node.starts_a_line) && (!keys.is_empty() || key.form.has_names()) => {
                self.add(node, Role::Unfinished, place)
            }
            _ => self.add(node, Role::Value(key), place),
        }
    }

    fn is_a_choice(&self, entries: &[(Node, Node)], keys: Keys) -> bool {
        let mut names = entries.iter().filter_map(|(name, _)| name.text());
        keys.is_empty()
            || names.any(|name| self.values_of_settings.contains(name) && keys::find(keys, name).is_none())
    }

    fn mapping(&mut self, place: Place<'t>) {
        for (name, value) in place.mapping.entries() {
            self.add(name, Role::Key, place);
            match name.text().and_then(|name| keys::find(place.keys, name)) {
                Some(key) if key == rows::AS => self.value(value, place.under, true, place),
                Some(key) => self.value(value, key, false, place),
                None => self.held.push_back((value, place)),
            }
        }
    }

    /// Walks a mapping whose keys are names that the author has made up.
    fn named(&mut self, entries: &'t [(Node, Node)], key: &'static Key, place: Place<'t>) {
        for (name, value) in entries {
            let (role, inner) = match key.form {
                Form::Assignments => {
                    self.add(value, Role::ValueOf(name.text().map_or("", |name| name)), place);
                    (Role::Setting, None)
                }
                Form::Settings => (Role::NewSetting, Some(ONE_SETTING)),
                Form::Screens => (Role::Other, Some(ONE_SCREEN)),
                Form::Places => (Role::NewPlace, Some(ONE_STEP)),
                Form::Transitions => (Role::Other, Some(ONE_TRANSITION)),
                Form::Conditions => (Role::Column, Some(step::TEXT)),
                _ => (Role::Other, Some(step::TEXT)),
            };
            self.add(name, role, place);
            inner.into_iter().for_each(|inner| self.value(value, inner, false, place));
        }
    }
}
