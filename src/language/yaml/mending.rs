//! Edits that mend a mistake, and keep the layout of the text round it.

use super::spans::{end_of_entries, replacement};
use crate::base::diagnostic::{Diagnostic, Edit, Sources, Span, quoted};

/// Has the fault propose the word that its value is `near` to, if there is one, in place of its own hint.
pub fn proposing(fault: Diagnostic, sources: &Sources, near: Option<&str>) -> Diagnostic {
    let Some(near) = near else { return fault };
    let edit = Some(replacement(sources, fault.span, near));
    Diagnostic { hint: format!("did you mean {}?", quoted(near)), edit, ..fault }
}

/// The edit that gives a `value` the key `new` in place of `old`, if that stands right before it on its line.
pub fn rekeying(sources: &Sources, value: Span, old: &str, new: &str) -> Option<Edit> {
    let line = sources.line_of(value);
    let before = &sources.text(line)[..value.bytes().start - line.bytes().start];
    let start = before.trim_end().strip_suffix(':')?.strip_suffix(old)?.len();
    Some(Edit { span: line.part(start..start + old.len()), text: new.to_owned() })
}

/// The edit that adds `entries` such as `for: 3s` to the mapping that opens at `opening`. They come last: inside the
/// braces, or else each on a line of its own. It reads the whole file.
pub fn addition(sources: &Sources, opening: Span, entries: &[String]) -> Option<Edit> {
    let end = end_of_entries(&sources[opening.file], opening)?;
    let (at, separator) = if sources.rest_of_line(opening).starts_with('{') {
        (end, ", ".to_owned())
    } else {
        let indentation = " ".repeat(sources.position(opening).column as usize - 1);
        (sources.line_of(Span::new(opening.file, end..end)).bytes().end, format!("\n{indentation}"))
    };
    let text = entries.iter().flat_map(|entry| [&*separator, entry]).collect();
    Some(Edit { span: Span::new(opening.file, at..at), text })
}
