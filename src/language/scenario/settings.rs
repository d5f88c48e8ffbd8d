//! Reads the declaration of settings, and the keys that name them.

use std::sync::Arc;

use super::fields::{Field, Fields};
use super::{Context, Reader};
use crate::base::diagnostic::{Code, Diagnostic, Span, nearest, quoted};
use crate::base::keyboard;
use crate::base::settings::{Assignment, MOST_COMBINATIONS, Setting, SettingList};
use crate::language::keys::{Key, entry, setting, top};
use crate::language::markdown::Block;
use crate::language::template::Variable;
use crate::language::yaml::{self, Node, Value};

const EXAMPLE: &str = "settings: {lang: [en, fr]}";
const LABELLED: &str = "lang: {values: {en: English, fr: Français}}";

/// The buttons of a setting whose values have labels.
#[derive(Debug)]
pub struct SettingRow {
    pub setting: usize,
    pub span: Span,
    /// The label of each value as it is written, and as it is drawn.
    pub labels: Vec<(Arc<str>, Block)>,
    pub at: Option<[f64; 2]>,
}

/// The value of `key` in a mapping that has not been read yet.
pub fn value_under<'n>(mapping: &'n Node, key: &Key) -> Option<&'n Node> {
    let is_it = |name: &Node| name.text().is_some_and(|name| key.is_named(name));
    mapping.entries().iter().find(|(name, _)| is_it(name)).map(|(_, value)| value)
}

impl Reader<'_> {
    /// The settings of the scenario file whose top is `root`. One with a mistake keeps the values that could be read.
    pub(super) fn declared_settings(&mut self, root: &Node) -> SettingList {
        let mut list = SettingList::default();
        let Some(node) = value_under(root, top::SETTINGS) else { return list };
        self.foresee_signals(root);
        for (name, declaration) in self.entries(node, EXAMPLE).unwrap_or_default() {
            let name = self.name_of_a_setting(name, &list);
            list.0.extend(name.and_then(|name| self.setting(name, declaration, &list)));
            if list.count() > MOST_COMBINATIONS {
                let message =
                    format!("the settings have more than {MOST_COMBINATIONS} combinations of values");
                let hint = "each combination is a show of its own: take out a setting, or some values";
                self.give_up(declaration.span, &message, hint);
                return SettingList::default();
            }
        }
        // An alarm must outlast the lap in which it is raised.
        if let Some(schedule) = value_under(root, top::SCHEDULE) {
            list.0
                .iter_mut()
                .for_each(|setting| setting.is_kept |= is_a_condition(schedule, &setting.name, false));
        }
        list
    }

    fn name_of_a_setting(&mut self, node: &Node, earlier: &SettingList) -> Option<Arc<str>> {
        let name = self.name(node)?.text;
        let (message, hint) = if earlier.index_of(&name).is_some() {
            (format!("the setting {} is declared twice", quoted(&name)), "remove one of them")
        } else if Variable::ALL.iter().any(|variable| variable.name() == &*name) || &*name == "row" {
            (format!("`${{{name}}}` already has a meaning"), "give the setting another name")
        } else if !name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter)) {
            (format!("{} cannot name a setting", quoted(&name)), "use letters, digits, `_` and `-`")
        } else {
            return Some(name);
        };
        self.complain(Code::BadValue, node.span, message, hint);
        None
    }

    fn setting(&mut self, name: Arc<str>, node: &Node, earlier: &SettingList) -> Option<Setting> {
        let mut fields = Fields::default();
        let values = match &node.value {
            Value::Map(_) if value_under(node, setting::VALUES).is_none() => {
                let message = format!("the setting {} has no `values`", quoted(&name));
                self.complain(Code::BadValue, node.span, message, format!("write it like `{LABELLED}`"));
                return None;
            }
            Value::Map(_) => {
                fields = self.fields(node, setting::ALL, LABELLED)?;
                fields.take(setting::VALUES)?.node
            }
            _ => node,
        };
        if let Some(at) = fields.take(setting::AT).filter(|_| !matches!(values.value, Value::Map(_))) {
            let hint = format!("give its values labels, like `{LABELLED}`");
            self.complain(Code::BadValue, at.key_span, "this setting has no buttons for `at` to place", hint);
        }
        Some(Setting {
            key: fields.take(setting::KEY).and_then(|key| self.key_of_a_setting(key, earlier)),
            is_kept: fields.take(setting::KEEP).and_then(|keep| self.boolean(keep.node)).unwrap_or(false),
            values: self.values_of_a_setting(values)?,
            name,
        })
    }

    fn key_of_a_setting(&mut self, field: Field, earlier: &SettingList) -> Option<Arc<str>> {
        let key: Arc<str> = self.key(field.node)?.into();
        if keyboard::means_next(&key) {
            let message = format!("{} is *next*, which the show's waits need", quoted(&key));
            self.complain(
                Code::Conflict,
                field.span(),
                message,
                "give the setting another key, such as a letter",
            );
        }
        self.refuse_the_key_of_a_setting(&key, field.span(), earlier);
        Some(key)
    }

    /// A setting listens all the time, so nothing else can have its key.
    pub(super) fn refuse_the_key_of_a_setting(&mut self, key: &Arc<str>, span: Span, settings: &SettingList) {
        if let Some(owner) = settings.0.iter().find(|setting| setting.key.as_ref() == Some(key)) {
            let message = format!("the setting {} is on the key {} too", quoted(&owner.name), quoted(key));
            self.complain(Code::Conflict, span, message, "give each a key of its own");
        }
    }

    fn values_of_a_setting(&mut self, node: &Node) -> Option<Vec<Arc<str>>> {
        let names = match &node.value {
            Value::List(items) => Vec::from_iter(items.iter()),
            Value::Map(entries) => Vec::from_iter(entries.iter().map(|(name, _)| name)),
            _ => Vec::new(),
        };
        if names.is_empty() {
            self.wrong(node, "a list of values", format!("write it like `{EXAMPLE}`"));
        }
        let mut values = Vec::new();
        for name in names.into_iter().take(MOST_COMBINATIONS + 1) {
            match self.name(name) {
                Some(value) if values.contains(&value.text) => {
                    let message = format!("the value {} stands twice", quoted(&value.text));
                    self.complain(Code::BadValue, value.span, message, "remove one of them");
                }
                value => values.extend(value.map(|value| value.text)),
            }
        }
        Some(values).filter(|values| !values.is_empty())
    }

    /// Labels and places are read for each combination, so that they can be translated.
    pub(super) fn setting_rows(&mut self, settings: &Node, context: &Context) -> Vec<SettingRow> {
        let Value::Map(declarations) = &settings.value else { return Vec::new() };
        declarations.iter().filter_map(|(name, node)| self.setting_row(name, node, context)).collect()
    }

    fn setting_row(&mut self, name: &Node, node: &Node, context: &Context) -> Option<SettingRow> {
        let setting = self.settings.index_of(name.text()?)?;
        let Value::Map(entries) = &value_under(node, setting::VALUES)?.value else { return None };
        let mut labels = Vec::new();
        for (_, label) in entries.iter() {
            labels.extend(self.name(label).map(|name| name.text).zip(self.label(label)));
        }
        let at = value_under(node, setting::AT).map(|node| {
            let at = Field { key: setting::AT, key_span: node.span, node };
            let corner = self.area(&mut Fields::inheriting(vec![at]), context);
            [corner.x, corner.y]
        });
        let is_whole = labels.len() == self.settings.0[setting].values.len();
        is_whole.then_some(SettingRow { setting, span: name.span, labels, at })
    }

    /// Reads `{NAME: VALUE}`.
    pub(super) fn assignments(&mut self, field: Field) -> Vec<Assignment> {
        let example = format!("{}: {{lang: fr}}", field.key.name);
        let mut assignments = Vec::new();
        for (name, value) in self.entries(field.node, &example).unwrap_or_default() {
            let Some((name, value)) = self.name(name).zip(self.name(value)) else { continue };
            match self.settings.find(&name.text, &value.text) {
                Ok(assignment) => assignments.push(assignment),
                Err((message, hint)) => {
                    let fault = match self.settings.index_of(&name.text) {
                        Some(setting) => {
                            let values = self.settings.0[setting].values.iter().map(|value| &**value);
                            let fault = Diagnostic::new(Code::BadReference, value.span, message, hint);
                            yaml::proposing(fault, &self.sources, nearest(&value.text, values))
                        }
                        None if self.including.len() > 1 => {
                            let hint = "only the settings of the outermost scenario can be changed, so declare it there";
                            Diagnostic::new(Code::BadReference, name.span, message, hint)
                        }
                        None => {
                            let names = self.settings.0.iter().map(|setting| &*setting.name);
                            let fault = Diagnostic::new(Code::BadReference, name.span, message, hint);
                            yaml::proposing(fault, &self.sources, nearest(&name.text, names))
                        }
                    };
                    self.report(fault);
                }
            }
        }
        assignments
    }
}

/// Whether a `when` names the setting, however deep in choices by other settings and in rows it stands.
fn is_a_condition(node: &Node, name: &str, is_under_when: bool) -> bool {
    match &node.value {
        Value::List(items) => items.iter().any(|item| is_a_condition(item, name, is_under_when)),
        Value::Map(entries) => entries.iter().any(|(key, value)| {
            let key = key.text().map_or("", |key| key);
            (is_under_when && key == name)
                || is_a_condition(value, name, is_under_when || entry::WHEN.is_named(key))
        }),
        _ => false,
    }
}
