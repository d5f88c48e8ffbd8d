//! The values on the topics `set`, which count as `--set`.

use super::membership::Scope;
use crate::base::settings::NamedValue;

/// Values for settings that the show lacks are kept for a later version of it, so their number needs a limit.
const MOST_KEPT: usize = 256;

pub struct TopicValues {
    of_the_command_line: Vec<NamedValue>,
    /// The value of each topic. Of two for one setting, the later wins.
    of_topics: Vec<(Scope, NamedValue)>,
}

impl TopicValues {
    pub fn over(of_the_command_line: Vec<NamedValue>) -> TopicValues {
        TopicValues { of_the_command_line, of_topics: Vec::new() }
    }

    /// All the values, as if each were given by `--set` in this order.
    pub fn in_order(&self) -> Vec<NamedValue> {
        let of_topics = self.of_topics.iter().map(|(_, value)| value);
        self.of_the_command_line.iter().chain(of_topics).cloned().collect()
    }

    /// Takes a topic's value, which may be empty. One that the broker had stored may be of any age, so then the sign's
    /// own topic wins; otherwise the newest does. Tells whether the setting is to take its value now.
    pub fn take(&mut self, scope: Scope, value: NamedValue, was_stored: bool) -> bool {
        let (given, before) = ((scope, value), self.of_topics.clone());
        let name = given.1.name.clone();
        if was_stored && before.contains(&given) {
            return false;
        }
        let is_an_order = !was_stored && !given.1.value.is_empty();
        self.of_topics.retain(|(other, value)| (*other, &value.name) != (scope, &name));
        if !given.1.value.is_empty() {
            if self.of_topics.len() == MOST_KEPT {
                self.of_topics.remove(0);
            }
            let yields = was_stored && scope == Scope::All;
            self.of_topics.insert(if yields { 0 } else { self.of_topics.len() }, given);
        }
        let in_force = |values: &[(Scope, NamedValue)]| {
            values.iter().rfind(|(_, value)| value.name == name).map(|(_, value)| value.clone())
        };
        is_an_order || in_force(&before) != in_force(&self.of_topics)
    }
}

#[cfg(test)]
mod tests {
    use super::Scope::{All, Own};
    use super::*;

    /// Each message is for a scope, with a value, and stored or new. Gives the value in force, if it is to be taken now.
    fn outcomes(messages: &[(Scope, &str, bool)]) -> String {
        let mut values = TopicValues::over(vec!["lang=typed".parse().unwrap()]);
        let outcome = |&(scope, value, was_stored): &(Scope, &str, bool)| {
            let is_due =
                values.take(scope, NamedValue { name: "lang".into(), value: value.into() }, was_stored);
            if is_due { values.in_order().pop().unwrap().value.to_string() } else { "-".to_owned() }
        };
        Vec::from_iter(messages.iter().map(outcome)).join(" ")
    }

    #[test]
    fn of_stored_values_the_signs_own_wins_and_of_new_ones_the_last() {
        assert_eq!(outcomes(&[(Own, "fr", true), (All, "de", true)]), "fr -");
        assert_eq!(outcomes(&[(All, "de", true), (Own, "fr", true)]), "de fr");
        assert_eq!(outcomes(&[(Own, "fr", true), (All, "de", false), (All, "de", false)]), "fr de de");
    }

    #[test]
    fn rejoining_changes_only_what_has_changed() {
        let earlier = [(Own, "fr", false), (All, "de", false)];
        assert_eq!(outcomes(&[&earlier[..], &[(Own, "fr", true), (All, "de", true)]].concat()), "fr de - -");
        assert_eq!(outcomes(&[&earlier[..], &[(Own, "es", true), (All, "de", true)]].concat()), "fr de es -");
    }

    #[test]
    fn an_emptied_topic_gives_way_to_the_other_and_then_to_the_command_line() {
        let both = [(Own, "fr", true), (All, "de", true)];
        assert_eq!(outcomes(&[&both[..], &[(Own, "", false), (All, "", false)]].concat()), "fr - de typed");
        assert_eq!(outcomes(&[&both[..], &[(All, "", false), (All, "", false)]].concat()), "fr - - -");
    }
}
