//! The keys of the format. The reader, its hints, the schema and `pack` all take them from here.

mod hints;
mod table;

pub use hints::{HOW_TO_CAPTION, HOW_TO_TIME, guess, unknown_key_hint};
pub use table::{
    area, effect, entry, exit, keyframe, net, option, requirement, rows, send, setting, stage, step, style,
    theme, top, transition, trigger,
};

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub form: Form,
    /// A whole sentence or two, for editors.
    pub description: &'static str,
    /// The key has a meaning only beside one of these. Most stand anywhere, and list none.
    pub company: &'static [&'static Key],
    /// The Petri-net model's own names, which are accepted for ours.
    pub aliases: &'static [&'static str],
    /// Words that people try when they are after this key.
    pub guesses: &'static [&'static str],
}

/// The keys that one kind of mapping may have.
pub type Keys = &'static [&'static Key];

/// The type of a key's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Text,
    /// A text, or a list of its lines.
    Lines,
    /// One name, or a list of them.
    Names,
    File,
    /// A file, or the name of a family.
    Font,
    Boolean,
    Integer,
    Number,
    Duration,
    /// One duration, or four.
    Expectation,
    /// A count, or `forever`.
    Count,
    Share,
    Volume,
    /// One number of an output for sound, or a list of them.
    Outputs,
    Color,
    Extent,
    /// Two positions.
    Point,
    /// Two extents.
    Size,
    StageSize,
    Version,
    OneOf(&'static [&'static str]),
    /// One of these words, or a name.
    OneOfOrName(&'static [&'static str]),
    /// One of these words, a duration, or a list of durations.
    OneOfOrDurations(&'static [&'static str]),
    /// One of these words, or a mapping.
    OneOfOrMapping(&'static [&'static str], Keys),
    Mapping(Keys),
    /// A name, or a mapping with all of these keys.
    NameOrMapping(Keys),
    /// A message, a list of them, or those for a step's start and end.
    Sends,
    /// Four percentages.
    Crop,
    /// A duration, or a percentage of a step's length.
    Moment,
    Keyframes,
    /// The keys of a step, without a kind.
    Each,
    /// Numbers and ranges.
    Pages,
    /// A list of at least one step.
    Steps,
    StepsOrNone,
    Options,
    Entries,
    Requirements,
    /// Names of days, and ranges of them.
    Days,
    /// One date, or the first and the last.
    Dates,
    TimeOfDay,
    /// Each setting by its name.
    Settings,
    /// A list of values, or each with its label.
    SettingValues,
    /// Settings by name, each with a value.
    Assignments,
    /// Parts of the stage by name.
    Screens,
    Places,
    Transitions,
    /// Whatever the list round it takes.
    Item,
    /// Columns, each with a value or a list of them.
    Conditions,
    /// Names of files, each with a path.
    Moves,
}

impl Form {
    /// The keywords that it allows.
    pub fn words(self) -> &'static [&'static str] {
        match self {
            Form::OneOf(words)
            | Form::OneOfOrName(words)
            | Form::OneOfOrDurations(words)
            | Form::OneOfOrMapping(words, _) => words,
            _ => &[],
        }
    }

    /// The keys of the mapping that it allows.
    pub fn keys(self) -> Keys {
        match self {
            Form::Mapping(keys) | Form::OneOfOrMapping(_, keys) => keys,
            Form::Each => step::ALL,
            Form::Sends => send::ALL,
            _ => &[],
        }
    }

    /// The keys of the mapping that it allows, or of each mapping in its list.
    pub fn keys_of_a_mapping(self) -> Keys {
        match self {
            Form::Steps | Form::StepsOrNone => step::ALL,
            Form::Options => option::ALL,
            Form::Entries => entry::ALL,
            Form::Requirements => requirement::ALL,
            Form::Keyframes => keyframe::ALL,
            Form::NameOrMapping(keys) => keys,
            _ => self.keys(),
        }
    }

    /// Whether it is always a list of mappings.
    pub fn is_a_list(self) -> bool {
        use Form::*;
        matches!(self, Steps | StepsOrNone | Options | Entries | Requirements | Keyframes)
    }

    /// Whether it is a mapping whose keys are names that the author has made up.
    pub fn has_names(self) -> bool {
        use Form::*;
        matches!(
            self,
            Settings | SettingValues | Assignments | Screens | Places | Transitions | Conditions | Moves
        )
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.name == other.name
    }
}

impl Key {
    const fn new(name: &'static str, form: Form, description: &'static str) -> Key {
        Key { name, form, description, company: &[], aliases: &[], guesses: &[] }
    }

    const fn beside(self, company: Keys) -> Key {
        Key { company, ..self }
    }

    const fn also(self, aliases: &'static [&'static str]) -> Key {
        Key { aliases, ..self }
    }

    const fn guessed(self, guesses: &'static [&'static str]) -> Key {
        Key { guesses, ..self }
    }

    pub fn is_named(&self, text: &str) -> bool {
        self.name.eq_ignore_ascii_case(text)
    }

    /// Its name, and then its aliases.
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Whether a step of this `kind` can have the key, if need be beside another.
    pub fn suits(&self, kind: &Key) -> bool {
        if step::KINDS.contains(&self) {
            return self == kind;
        }
        if self == step::VOICE {
            return step::SAY.suits(kind);
        }
        // To list a sound's keys for each picture, since it might have a narration, would mislead.
        let mut company =
            self.company.iter().filter(|&&other| other != step::NARRATION && other != step::SAY);
        self.company.is_empty() || company.any(|other| other.suits(kind))
    }
}

/// The key that `text` spells, in any letter case.
pub fn find(keys: Keys, text: &str) -> Option<&'static Key> {
    let as_usual = keys.iter().find(|key| key.name == text);
    let is_spelt = |key: &&&Key| key.spellings().any(|spelling| spelling.eq_ignore_ascii_case(text));
    as_usual.or_else(|| keys.iter().find(is_spelt)).copied()
}

/// The key that `text` spells in any mapping. Where two share a name, the one of a step comes first.
pub fn find_anywhere(text: &str) -> Option<&'static Key> {
    let tables = [
        step::ALL,
        top::ALL,
        style::ALL,
        option::ALL,
        theme::ALL,
        setting::ALL,
        entry::ALL,
        requirement::ALL,
        keyframe::ALL,
        net::ALL,
        transition::ALL,
        rows::ALL,
    ];
    tables.into_iter().find_map(|table| find(table, text))
}

/// A key that begins with `x-` is the author's own, and only holds anchors.
pub fn is_free(text: &str) -> bool {
    text.get(..2).is_some_and(|prefix| prefix.eq_ignore_ascii_case("x-"))
}
