//! Turns a tree that depends on settings into the plain tree for one combination of their values.

use std::sync::Arc;

use super::Reader;
use crate::base::diagnostic::{Code, Diagnostic, Edit, Span, listed, nearest, quoted};
use crate::base::settings::{Combination, Setting, SettingList};
use crate::language::filling::Filling;
use crate::language::keys::{self, Form};
use crate::language::yaml::{self, Node, Value};

/// The settings that a file sees, and their values.
#[derive(Clone)]
pub(super) struct Bindings {
    list: Arc<SettingList>,
    combination: Combination,
}

/// What a mapping that stands as a value may be, besides a choice by a setting's values.
#[derive(Clone, Copy)]
enum Expected {
    /// It may be a mapping of the format's own: for a key of this form, or else of any kind.
    Keys(Option<Form>),
    /// Its keys are names that the author has made up, and so are never taken for a setting's values.
    Names,
}

impl Bindings {
    pub fn filling_of(&self, name: &str) -> Option<Filling> {
        let setting = self.list.index_of(name)?;
        Some(Filling { text: self.value_of(setting).clone(), span: None })
    }

    /// The present value of each setting.
    pub fn chosen_values(&self) -> Vec<Arc<str>> {
        (0..self.list.0.len()).map(|setting| self.value_of(setting).clone()).collect()
    }

    pub fn default_values(&self) -> Vec<Arc<str>> {
        self.list.0.iter().map(|setting| setting.values[0].clone()).collect()
    }

    pub fn declared_values(&self) -> Vec<Arc<str>> {
        self.list.0.iter().flat_map(|setting| setting.values.iter().cloned()).collect()
    }

    fn value_of(&self, setting: usize) -> &Arc<str> {
        &self.list.0[setting].values[self.list.value_in(self.combination, setting)]
    }
}

impl Reader<'_> {
    pub(super) fn bindings(&self) -> Bindings {
        Bindings { list: self.settings.clone(), combination: self.combination }
    }

    /// An included file sees the outer settings. Any other that it declares, for playing by itself, keeps its default.
    pub(super) fn bindings_of_an_include(&mut self, root: &Node) -> Bindings {
        let mut own = self.declared_settings(root).0;
        own.retain(|setting| self.settings.index_of(&setting.name).is_none());
        let list = SettingList([self.settings.0.clone(), own].concat());
        Bindings { list: list.into(), combination: self.combination }
    }

    pub(super) fn resolved(&mut self, node: &Node, bindings: &Bindings) -> Node {
        if bindings.list.0.is_empty() { node.clone() } else { self.resolve_inside(node, false, bindings) }
    }

    fn resolve_inside(&mut self, node: &Node, has_names: bool, bindings: &Bindings) -> Node {
        let value = match &node.value {
            Value::Empty => Value::Empty,
            Value::Scalar(_) | Value::Filled(_) => {
                let filled = node.filled(|name| bindings.filling_of(name));
                self.report_misspelt_settings(&filled, &bindings.list);
                return filled;
            }
            Value::List(items) => {
                let resolve = |item| self.resolve_value(item, Expected::Keys(None), bindings);
                Value::List(items.iter().filter_map(resolve).collect())
            }
            Value::Map(entries) => {
                let resolve = |(key, value): &(Node, Node)| {
                    let name = key.text().map_or("", |name| name);
                    let expected = if has_names { Expected::Keys(None) } else { expected_under(name) };
                    let is_free = !has_names && keys::is_free(name);
                    let value =
                        if is_free { value.clone() } else { self.resolve_value(value, expected, bindings)? };
                    Some((key.clone(), value))
                };
                Value::Map(entries.iter().filter_map(resolve).collect())
            }
        };
        Node { value, ..node.clone() }
    }

    /// Gives nothing where a choice leaves the key out.
    fn resolve_value(&mut self, node: &Node, expected: Expected, bindings: &Bindings) -> Option<Node> {
        let (Value::Map(entries), Expected::Keys(form)) = (&node.value, expected) else {
            return Some(self.resolve_inside(node, matches!(expected, Expected::Names), bindings));
        };
        let Some(setting) = self.setting_that_chooses(node.span, entries, form, &bindings.list) else {
            return Some(self.resolve_inside(node, false, bindings));
        };
        let chosen =
            self.chosen_entry(node.span, entries, &bindings.list.0[setting], bindings.value_of(setting));
        let own = entries.iter().find(|(key, _)| key.text() == Some(bindings.value_of(setting)));
        self.script.branches.extend(own.map(|(key, value)| through_the_end_of(value, key.span)));
        let is_null = matches!(chosen.value, Value::Empty)
            || ["null", "Null", "NULL", "~"].contains(&self.sources.text(chosen.span));
        if is_null { None } else { self.resolve_value(chosen, expected, bindings) }
    }

    /// The setting of whose values the mapping is a choice, if it is one.
    fn setting_that_chooses(
        &mut self,
        span: Span,
        entries: &[(Node, Node)],
        form: Option<Form>,
        list: &SettingList,
    ) -> Option<usize> {
        let names = || entries.iter().filter_map(|(key, _)| key.text());
        let fit = |setting: &Setting| names().filter(|name| setting.index_of(name).is_some()).count();
        let best = list.0.iter().map(fit).max().filter(|&count| count > 0)?;
        let is_ours = |name: &&Arc<str>| match form {
            Some(form) => keys::find(form.keys(), name).is_some(),
            None => keys::find_anywhere(name).is_some(),
        };
        // A value may be spelt like a key, as the language `id` is.
        let ours = names().filter(is_ours).count();
        if ours == entries.len() || (ours > 0 && best < entries.len()) {
            return None;
        }
        let fitting = Vec::from_iter((0..list.0.len()).filter(|&index| fit(&list.0[index]) == best));
        if let [first, second, ..] = fitting[..] {
            let [first, second] = [first, second].map(|index| quoted(&list.0[index].name));
            let message = format!("these values fit both the setting {first} and the setting {second}");
            let hint = "give each setting values of its own, such as `[loud, quiet]` in place of `[off, on]`";
            self.complain(Code::BadValue, span, message, hint);
        }
        Some(fitting[0])
    }

    fn chosen_entry<'n>(
        &mut self,
        span: Span,
        entries: &'n [(Node, Node)],
        setting: &Setting,
        wanted: &str,
    ) -> &'n Node {
        let mut given = vec![None; setting.values.len()];
        let mut has_a_mistake = false;
        for (key, value) in entries {
            let name = key.text().map_or("", |name| name);
            let (message, hint) = match setting.index_of(name) {
                Some(index) if given[index].replace(value).is_none() => continue,
                Some(_) => {
                    (format!("the value {} stands twice", quoted(name)), "remove one of them".to_owned())
                }
                None if matches!(value.value, Value::Empty) && self.sources.text(span) == "{" => (
                    "inside braces a comma ends the value, so the rest is read as a key".to_owned(),
                    "put the whole value in quotes".to_owned(),
                ),
                None => setting.refusal_of(name),
            };
            let unused = setting.values.iter().zip(&given).filter(|(_, given)| given.is_none());
            let near =
                nearest(name, unused.map(|(value, _)| &**value)).filter(|_| setting.index_of(name).is_none());
            let fault = Diagnostic::new(Code::BadValue, key.span, message, hint);
            self.report(yaml::proposing(fault, &self.sources, near));
            has_a_mistake = true;
        }
        let lacking = Vec::from_iter(setting.values.iter().zip(&given).filter(|(_, node)| node.is_none()));
        if let Some((first, _)) = lacking.first().filter(|_| !has_a_mistake) {
            let hint = format!("add `{first}: ...`; or `{first}: null`, to leave this key out");
            let (names, default) =
                (listed(lacking.iter().map(|(value, _)| &***value)), quoted(&setting.values[0]));
            if given[0].is_some() {
                let message = format!("nothing is given for {names}, so that for {default} is used");
                self.complain(Code::Untranslated, span, message, hint);
            } else {
                let message =
                    format!("nothing is given for {default}, the default of {}", quoted(&setting.name));
                self.complain(Code::BadValue, span, message, hint);
            }
        }
        setting.index_of(wanted).and_then(|index| given[index]).or(given[0]).unwrap_or(&entries[0].1)
    }

    fn report_misspelt_settings(&mut self, node: &Node, list: &SettingList) {
        let words = node.words().unwrap_or_default();
        for (bytes, name) in words.open_holes() {
            if let Some(near) = nearest(name.trim(), list.0.iter().map(|setting| &*setting.name)) {
                let message =
                    format!("there is no setting {}, so `${{{name}}}` stays as it is written", quoted(name));
                let (hole, span) = (format!("${{{near}}}"), node.span);
                let fault = Diagnostic::new(Code::Doubtful, span, message, format!("did you mean `{hole}`?"));
                let place = yaml::find_in_source(&self.sources, node.written_at(), &words.written, bytes);
                self.report(fault.with_edit(place.map(|span| Edit { span, text: hole })));
            }
        }
    }
}

fn through_the_end_of(node: &Node, start: Span) -> Span {
    let ends = node
        .children()
        .into_iter()
        .map(|(key, child)| through_the_end_of(child, key.map_or(start, |key| start.through(key.span))));
    ends.max().unwrap_or(start.through(node.span))
}

fn expected_under(name: &str) -> Expected {
    let form = keys::find_anywhere(name).map(|key| key.form);
    if form.is_some_and(Form::has_names) { Expected::Names } else { Expected::Keys(form) }
}
