//! What resvg's log says that it skipped. A message counts as a loss unless it is known to be harmless,
//! so a kind of loss that nobody foresaw is reported too.

use std::collections::BTreeSet;

use super::rewrite::is_no_number;
use crate::base::diagnostic::quoted;
use crate::base::terminal::shortened;
use crate::system::logs::Warning;

/// Parts of the messages about what is empty or malformed, which a browser skips as well.
const AS_IN_BROWSERS: [&str; 15] = [
    "has an invalid size",
    "has an invalid region",
    "has an invalid 'points' value",
    "has less than 2 points",
    "on zero-sized shapes",
    "of zero-sized shapes",
    "lacks the 'xlink:href' attribute",
    "cannot reference",
    "cannot be used to",
    "Invalid gradient child",
    "is not a valid filter primitive",
    "Recursive 'use'",
    "circular 'xlink:href' reference",
    "Circular reference",
    "a decoration span has a malformed bbox",
];

/// Parts of the messages about what our own checks judge better, since they know the element.
const JUDGED_ELSEWHERE: [&str; 7] = [
    "Rect '",
    "Circle '",
    "Ellipse '",
    "Error during path parsing",
    "Failed to parse fill value",
    "Failed to parse stroke value",
    "No fonts with a",
];

/// These change only how edges are smoothed, or which font stands in for another.
const HINTS: [&str; 5] =
    ["shape-rendering", "text-rendering", "image-rendering", "font-family", "font-stretch"];

/// These ask for what is drawn anyway, or are what a script writes for no value.
const NO_VALUES: [&str; 9] = ["", "auto", "normal", "none", "initial", "inherit", "unset", "null", "None"];

/// The losses that `warnings` tell of, beyond those that are `known`.
pub fn losses(warnings: &BTreeSet<Warning>, known: &BTreeSet<String>) -> Vec<String> {
    let is_resvgs = |warning: &&Warning| ["usvg", "resvg"].contains(&warning.library.as_str());
    warnings.iter().filter(is_resvgs).filter_map(|warning| loss(&warning.text, known)).collect()
}

fn loss(message: &str, known: &BTreeSet<String>) -> Option<String> {
    if AS_IN_BROWSERS.iter().chain(&JUDGED_ELSEWHERE).any(|part| message.contains(part)) {
        return None;
    }
    let is_known = |words: &str| known.iter().any(|loss| loss.contains(words));
    if let Some((input, _)) = message.split_once(" filter input isn't supported") {
        // Figma's older exports blur the background through such an input.
        let loss = format!("a filter is drawn without its input `{input}`");
        return (!is_known("background blur")).then_some(loss);
    }
    let Some((property, value)) = unread_value(message) else {
        return Some(format!("resvg, which draws it, says: {}", shortened(message, 120)));
    };
    // A link within the drawing is unread only when it leads nowhere, and then a browser ignores it too.
    let is_harmless = HINTS.contains(&property)
        || NO_VALUES.contains(&value)
        || is_no_number(value)
        || value.replace(['"', '\''], "").starts_with("url(#");
    if is_harmless || is_known(&format!("its `{property}`")) || is_known(&quoted(value)) {
        return None;
    }
    Some(format!("the `{property}` {} is not understood", quoted(value)))
}

/// The property and the value, if the message says that a value could not be read.
fn unread_value(message: &str) -> Option<(&str, &str)> {
    let (property, rest) = match message.strip_prefix("Invalid 'font-size' value: '") {
        Some(rest) => ("font-size", rest),
        None => message.strip_prefix("Failed to parse ")?.split_once(" value: '")?,
    };
    Some((property, rest.rsplit_once('\'')?.0.trim()))
}
