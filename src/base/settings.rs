//! What a visitor or a technician can switch, such as the language. Each combination of values is a show of its own.

use std::sync::Arc;

use indexmap::IndexMap;

use super::diagnostic::{Diagnostic, did_you_mean, listed, quoted};

pub const MOST_COMBINATIONS: usize = 64;

#[derive(Clone, Debug)]
pub struct Setting {
    pub name: Arc<str>,
    /// The first is the default.
    pub values: Vec<Arc<str>>,
    /// The key that goes to its next value.
    pub key: Option<Arc<str>>,
    /// Its value lasts from one lap to the next.
    pub is_kept: bool,
}

/// The settings that a scenario declares. With none, there is one combination.
#[derive(Clone, Debug, Default)]
pub struct SettingList(pub Vec<Setting>);

/// One value for each setting, as a number whose digits they are. The default has every setting at its first value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Combination(usize);

/// One setting with one of its values, each by its place in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Assignment {
    pub setting: usize,
    pub value: usize,
}

/// An assignment by its names, which outlast an edit of the scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedValue {
    pub name: Arc<str>,
    pub value: Arc<str>,
}

impl Combination {
    pub fn index(self) -> usize {
        self.0
    }
}

impl std::str::FromStr for NamedValue {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<NamedValue, &'static str> {
        let (name, value) = text.split_once('=').ok_or("write a setting and its value, like lang=fr")?;
        Ok(NamedValue { name: name.trim().into(), value: value.trim().into() })
    }
}

impl std::fmt::Display for NamedValue {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}={}", self.name, self.value)
    }
}

impl Setting {
    pub fn index_of(&self, value: &str) -> Option<usize> {
        self.values.iter().position(|declared| **declared == *value)
    }

    /// What to say of a value that it does not have, and what to write instead.
    pub fn refusal_of(&self, value: &str) -> (String, String) {
        let values = || self.values.iter().map(|value| &**value);
        let hint = did_you_mean(value, values()).unwrap_or_else(|| format!("it has {}", listed(values())));
        (format!("{} is no value of the setting {}", quoted(value), quoted(&self.name)), hint)
    }
}

impl SettingList {
    pub fn count(&self) -> usize {
        self.weight_of(self.0.len())
    }

    pub fn combinations(&self) -> impl Iterator<Item = Combination> + use<> {
        (0..self.count()).map(Combination)
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|setting| *setting.name == *name)
    }

    /// Gives what is wrong, and a hint, if the scenario declares no such setting or value.
    pub fn find(&self, name: &str, value: &str) -> Result<Assignment, (String, String)> {
        let Some(setting) = self.index_of(name) else {
            let names = || self.0.iter().map(|setting| &*setting.name);
            let hint = did_you_mean(name, names()).unwrap_or_else(|| match self.0.is_empty() {
                true => "the scenario declares no `settings`".to_owned(),
                false => format!("the scenario declares {}", listed(names())),
            });
            return Err((format!("there is no setting {}", quoted(name)), hint));
        };
        let value = self.0[setting].index_of(value).ok_or_else(|| self.0[setting].refusal_of(value))?;
        Ok(Assignment { setting, value })
    }

    pub fn value_in(&self, combination: Combination, setting: usize) -> usize {
        combination.0 / self.weight_of(setting) % self.0[setting].values.len()
    }

    pub fn has(&self, Assignment { setting, value }: Assignment) -> bool {
        self.0.get(setting).is_some_and(|setting| value < setting.values.len())
    }

    pub fn holds(&self, assignment: Assignment, combination: Combination) -> bool {
        self.value_in(combination, assignment.setting) == assignment.value
    }

    /// What a key does, if it is a setting's: it goes to the next value, and from the last to the first.
    pub fn turned_by(&self, key: &str, combination: Combination) -> Option<Assignment> {
        let setting = self.0.iter().position(|setting| setting.key.as_deref() == Some(key))?;
        let value = (self.value_in(combination, setting) + 1) % self.0[setting].values.len();
        Some(Assignment { setting, value })
    }

    pub fn assignments(&self, combination: Combination) -> impl Iterator<Item = Assignment> {
        (0..self.0.len())
            .map(move |setting| Assignment { setting, value: self.value_in(combination, setting) })
    }

    pub fn with(
        &self,
        combination: Combination,
        changes: impl IntoIterator<Item = Assignment>,
    ) -> Combination {
        changes.into_iter().fold(combination, |combination, Assignment { setting, value }| {
            let weight = self.weight_of(setting);
            Combination(combination.0 - self.value_in(combination, setting) * weight + value * weight)
        })
    }

    /// The defaults, but for those of these values that are declared.
    pub fn with_named<'a>(&self, values: impl IntoIterator<Item = &'a NamedValue>) -> Combination {
        let declared = values.into_iter().filter_map(|named| self.find(&named.name, &named.value).ok());
        self.with(Combination::default(), declared)
    }

    pub fn named(&self, Assignment { setting, value }: Assignment) -> NamedValue {
        NamedValue { name: self.0[setting].name.clone(), value: self.0[setting].values[value].clone() }
    }

    /// The values that `--set` must give, to pick the combination.
    pub fn unusual(&self, combination: Combination) -> impl Iterator<Item = NamedValue> {
        self.assignments(combination).filter(|one| one.value > 0).map(|one| self.named(one))
    }

    /// Tells each fault once, with the values that have it unless all do. One with no combination is in them all.
    pub fn told_once(
        &self,
        found: impl IntoIterator<Item = (Option<Combination>, Diagnostic)>,
    ) -> Vec<Diagnostic> {
        let mut faults = IndexMap::new();
        for (combination, diagnostic) in found {
            let (_, seen) = faults
                .entry((diagnostic.span, diagnostic.message.clone()))
                .or_insert((diagnostic, Vec::new()));
            match combination {
                Some(combination) => seen.push(combination),
                None => seen.extend(self.combinations()),
            }
        }
        let told = faults.into_values().map(|(diagnostic, seen)| Diagnostic {
            message: diagnostic.message + &self.condition(&seen),
            set: self.unusual(seen[0]).map(|named| named.to_string()).collect(),
            ..diagnostic
        });
        told.collect()
    }

    /// The words that confine a statement to these combinations, such as ` (with lang=fr or ar)`. For all, there are none.
    pub fn condition(&self, some: &[Combination]) -> String {
        const MOST_LISTED: usize = 3;
        let some = Vec::from_iter(self.combinations().filter(|combination| some.contains(combination)));
        if some.len() == self.count() {
            return String::new();
        }
        if let Some(values) = self.as_one_phrase(&some) {
            return format!(" (with {values})");
        }
        let listed = some.iter().take(MOST_LISTED).filter_map(|&one| self.as_one_phrase(&[one]));
        let more = if some.len() > MOST_LISTED { "; and others" } else { "" };
        format!(" (with {}{more})", Vec::from_iter(listed).join("; "))
    }

    /// Gives nothing unless these are all the combinations of the values that occur in them.
    fn as_one_phrase(&self, some: &[Combination]) -> Option<String> {
        let (mut phrases, mut count) = (Vec::new(), 1);
        for (index, Setting { name, values, .. }) in self.0.iter().enumerate() {
            let occurs = |&value: &usize| some.iter().any(|&one| self.value_in(one, index) == value);
            let occurring = Vec::from_iter((0..values.len()).filter(occurs).map(|value| &*values[value]));
            count *= occurring.len();
            if occurring.len() < values.len() {
                phrases.push(format!("{name}={}", occurring.join(" or ")));
            }
        }
        (count == some.len()).then(|| phrases.join(", "))
    }

    fn weight_of(&self, setting: usize) -> usize {
        self.0[..setting].iter().fold(1, |weight, earlier| weight.saturating_mul(earlier.values.len()))
    }
}
