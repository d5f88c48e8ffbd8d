//! Single values. Each reader reports what is wrong and then gives `None`.

use std::sync::Arc;

use super::fields::Field;
use super::{MOST_VOLUME, Name, Reader};
use crate::base::diagnostic::{Code, Diagnostic, listed, nearest, quoted};
use crate::base::stage::Color;
use crate::base::time::{ParseTimeError, Time};
use crate::language::yaml::{self, Node, Value};
use crate::model::net::Repeat;

impl Reader<'_> {
    /// Reports that `node` is not the `expected` kind of value.
    pub(super) fn wrong(&mut self, node: &Node, expected: &str, hint: impl Into<String>) {
        self.wrong_or_a_slip(node, expected, &hint.into(), None);
    }

    /// Like [`Reader::wrong`], but proposes the one of `words` that the value is a slip for, if there is one.
    pub(super) fn misspelt<'w>(
        &mut self,
        node: &Node,
        expected: &str,
        words: impl IntoIterator<Item = &'w str>,
        advice: &str,
    ) {
        let near = nearest(node.text().map_or("", |text| text.trim()), words);
        self.wrong_or_a_slip(node, expected, advice, near);
    }

    /// Proposes the word that is `near` in place of the `advice`, if there is one.
    pub(super) fn wrong_or_a_slip(&mut self, node: &Node, expected: &str, advice: &str, near: Option<&str>) {
        let found = match &node.value {
            Value::Scalar(_) | Value::Filled(_) => quoted(node.text().map_or("", |text| text)),
            Value::List(items) if items.is_empty() => "an empty list".to_owned(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Map(_) => "keys and values".to_owned(),
            Value::Empty => "nothing".to_owned(),
        };
        // With a space after its `#`, it is most likely meant as a comment.
        match self.comment_in_place_of(node).filter(|comment| !comment.starts_with("# ")) {
            Some(comment) => self.commented_out(node, &comment),
            None => {
                let message = format!("expected {expected}, found {found}");
                let fault = Diagnostic::new(Code::BadValue, node.span, message, advice);
                self.report(node.blamed(yaml::proposing(fault, &self.sources, near)))
            }
        }
    }

    /// The scalar, trimmed and in lower case, as `parse` reads it.
    pub(super) fn parsed<T>(
        &mut self,
        node: &Node,
        expected: &str,
        hint: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let value = node.text().and_then(|text| parse(&text.trim().to_lowercase()));
        if value.is_none() {
            self.wrong(node, expected, hint);
        }
        value
    }

    pub(super) fn text(&mut self, node: &Node) -> Option<Arc<str>> {
        if node.text().is_none() {
            self.wrong(node, "some text", "put text that holds `:`, `#`, `[` or `{` in quotes");
        }
        node.text().cloned()
    }

    /// Text that people are to read.
    pub(super) fn words(&mut self, field: Field) -> Option<Arc<str>> {
        self.report_words_cut_by_a_comment(field);
        self.text(field.node)
    }

    pub(super) fn name(&mut self, node: &Node) -> Option<Name> {
        let text = node.text().filter(|text| !text.trim().is_empty());
        if text.is_none() {
            self.wrong(node, "a name", "write a word such as `intro`");
        }
        Some(Name { text: text?.clone(), span: node.span })
    }

    /// One name, or a list of them.
    pub(super) fn names(&mut self, node: &Node) -> Vec<Name> {
        match &node.value {
            Value::List(items) => items.iter().filter_map(|item| self.name(item)).collect(),
            _ => self.name(node).into_iter().collect(),
        }
    }

    pub(super) fn duration(&mut self, node: &Node) -> Option<Time> {
        const HINT: &str = "write a duration like `2s`, `500ms`, `1min30s` or `1:30`";
        match node.text().map(|text| text.parse::<Time>()) {
            Some(Ok(time)) if time <= Time::YEAR => return Some(time),
            Some(Ok(_)) => {
                let hint = "for an endless show, give it an end and `loop: true`";
                self.complain(Code::Limit, node.span, "this is longer than a year", hint);
            }
            Some(Err(ParseTimeError::Malformed)) | None => self.wrong(node, "a duration", HINT),
            Some(Err(error)) => self.complain(Code::BadValue, node.span, error.to_string(), HINT),
        }
        None
    }

    pub(super) fn positive_duration(&mut self, node: &Node) -> Option<Time> {
        let time = self.duration(node)?;
        if time == Time::ZERO {
            self.wrong(node, "a duration above zero", "write one like `2s`, or remove the key");
        }
        (time > Time::ZERO).then_some(time)
    }

    pub(super) fn boolean(&mut self, node: &Node) -> Option<bool> {
        self.parsed(node, "`true` or `false`", "write `true` or `false`; `yes` and `no` work too", |text| {
            match text {
                "true" | "yes" | "on" | "y" => Some(true),
                "false" | "no" | "off" | "n" => Some(false),
                _ => None,
            }
        })
    }

    /// `meanings` are those of the key's words, in their order.
    pub(super) fn keyword<T: Copy, const N: usize>(&mut self, field: Field, meanings: [T; N]) -> Option<T> {
        self.word(field).map(|index| meanings[index])
    }

    /// Which of the key's words its value is.
    pub(super) fn word(&mut self, field: Field) -> Option<usize> {
        let words = field.key.form.words();
        let text = field.node.text().map_or("", |text| text.trim());
        let found = words.iter().position(|word| word.eq_ignore_ascii_case(text));
        if found.is_none() {
            let lead = if words.len() > 1 { "one of " } else { "" };
            let expected = format!("{lead}{}", listed(words.iter().copied()));
            self.misspelt(field.node, &expected, words.iter().copied(), &format!("write `{}`", words[0]));
        }
        found
    }

    pub(super) fn integer<T: std::str::FromStr>(&mut self, node: &Node, hint: &str) -> Option<T> {
        self.parsed(node, "a whole number", hint, whole_number)
    }

    pub(super) fn repeat(&mut self, node: &Node) -> Option<Repeat> {
        self.parsed(node, "a count from 1, or `forever`", "write `repeat: 3` or `repeat: forever`", |text| {
            match text {
                "forever" => Some(Repeat::Forever),
                _ => whole_number::<i64>(text).filter(|&n| n > 0).map(|n| Repeat::Count(n as u64)),
            }
        })
    }

    pub(super) fn points(&mut self, node: &Node) -> Option<f64> {
        self.parsed(node, "a number up to a billion", "write one like `1`, `0.5` or `-1`", |text| {
            // Adding zero turns `-0` into `0`.
            number(text).filter(|points| points.abs() <= 1e9).map(|points| points + 0.0)
        })
    }

    /// Reads a number from 0 to 1, or a percentage.
    pub(super) fn share(&mut self, node: &Node) -> Option<f64> {
        self.parsed(node, "a number from 0 to 1", "write `0.5` or `50%`", |text| {
            scaled_number(text, 1.0).filter(|share| (0.0..=1.0).contains(share))
        })
    }

    /// Reads widths of the stage a second.
    pub(super) fn speed(&mut self, node: &Node) -> Option<f64> {
        let hint = "it is in widths of the stage a second: with `0.1`, a word crosses the stage in 10 s";
        self.parsed(node, "a speed above 0, up to 10", hint, |text| {
            scaled_number(text, 1.0).filter(|&speed| speed > 0.0 && speed <= 10.0)
        })
    }

    /// Reads a percentage, with or without its sign, as a fraction.
    pub(super) fn percentage(&mut self, node: &Node, hint: &str) -> Option<f64> {
        self.parsed(node, "a percentage from 0 to 100", hint, |text| {
            Some(number(text.strip_suffix('%').unwrap_or(text))? / 100.0)
                .filter(|share| (0.0..=1.0).contains(share))
        })
    }

    pub(super) fn volume(&mut self, node: &Node) -> Option<f32> {
        let expected = "a volume from 0 to 100 times the file's own, which is 40dB";
        self.parsed(node, expected, "write `0.5`, `50%` or `-6dB`", |text| {
            let gain = match text.strip_suffix("db") {
                Some(decibels) => 10f64.powf(number(decibels)? / 20.0),
                None => scaled_number(text, 1.0)?,
            };
            (0.0..=MOST_VOLUME).contains(&gain).then_some(gain as f32)
        })
    }

    /// `12dB` is more likely a minus left out than a wish to drown the voice.
    pub(super) fn dip(&mut self, node: &Node) -> Option<f32> {
        let gain = self.volume(node)?;
        if gain > 1.0 {
            self.wrong(node, "a volume that turns the sound down", "write `-12dB`, with its minus, or `25%`");
        }
        Some(gain)
    }

    /// Pixels, or a percentage of `whole`.
    pub(super) fn distance(&mut self, node: &Node, whole: f64, positive: bool) -> Option<f64> {
        const FARTHEST: f64 = 1e7;
        let expected = if positive { "a size above zero" } else { "a position" };
        let hint = "write stage pixels like `320`, or a share of the stage like `25%`";
        self.parsed(node, expected, hint, |text| {
            let pixels = scaled_number(text.strip_suffix("px").unwrap_or(text), whole)?;
            (pixels.abs() <= FARTHEST && (pixels > 0.0 || !positive)).then_some(pixels)
        })
    }

    /// A list of exactly two.
    pub(super) fn pair<'n>(&mut self, node: &'n Node, example: &str) -> Option<[&'n Node; 2]> {
        match &node.value {
            Value::List(items) if items.len() == 2 => return Some([&items[0], &items[1]]),
            Value::List(items) if items.len() > 2 => {
                let hint = format!(
                    "write it like `{example}`; inside brackets a decimal comma splits a number, so use a point"
                );
                self.wrong(node, "two numbers", hint);
            }
            _ => self.wrong(node, "two numbers in brackets", format!("write it like `{example}`")),
        }
        None
    }

    pub(super) fn color(&mut self, node: &Node) -> Option<Color> {
        let text = node.text().map_or("", |text| text.trim());
        let color = csscolorparser::parse(text).ok();
        if color.is_none() {
            let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str());
            let advice = "write a name like `navy`, or in quotes \"#ff8800\" or \"rgb(255, 136, 0)\"";
            self.misspelt(node, "a CSS colour", names, advice);
        }
        color.map(|color| Color(color.to_rgba8()))
    }
}

fn whole_number<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

fn number(text: &str) -> Option<f64> {
    let plain = text.trim().replace(',', ".").replace('\u{2212}', "-");
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number, or a percentage of `whole`.
fn scaled_number(text: &str, whole: f64) -> Option<f64> {
    match text.strip_suffix('%') {
        Some(percent) => Some(number(percent)? * whole / 100.0),
        None => number(text),
    }
}
