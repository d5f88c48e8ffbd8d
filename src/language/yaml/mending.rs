//! Edits that mend a mistake, and keep the layout of the text round it.

use super::spans::replacement;
use crate::base::diagnostic::{Diagnostic, Edit, Sources, Span, quoted};

/// Has the fault propose the word that its value is `near` to, if there is one, in place of its own hint.
pub fn proposing(fault: Diagnostic, sources: &Sources, near: Option<&str>) -> Diagnostic {
    let Some(near) = near else { return fault };
    let edit = Some(replacement(sources, fault.span, near));
    Diagnostic { hint: format!("did you mean {}?", quoted(near)), edit, ..fault }
}

/// The edit that adds an `entry` such as `for: 3s` to a mapping. `field` is one of the mapping's keys, together with
/// its value if that begins on the same line.
pub fn addition(sources: &Sources, field: Span, entry: &str) -> Edit {
    let (text, line) = (&*sources[field.file].text, sources.line_of(field).bytes());
    let insertion = |at: usize, text: String| Edit { span: Span::new(field.file, at..at), text };
    let (start, end) = (field.bytes().start, field.bytes().end);
    if text[end..].trim_start().starts_with([',', '}']) {
        return insertion(end, format!(", {entry}"));
    }
    if text[line.start..start].trim_end().ends_with(['{', ',']) {
        return insertion(start, format!("{entry}, "));
    }
    let column = text[line.start..start].chars().count();
    let last_line = sources.line_of(Span::new(field.file, end..end)).bytes();
    insertion(end_of_a_value(text, last_line.end, column), format!("\n{}{entry}", " ".repeat(column)))
}

/// Goes on from the end of a key's line through the lines of its value. A list's dashes may stand right under the key.
fn end_of_a_value(text: &str, line_end: usize, column: usize) -> usize {
    let (mut end, mut reached) = (line_end, line_end);
    for line in text[line_end..].split('\n').skip(1) {
        reached += 1 + line.len();
        let words = line.trim_start_matches(' ');
        let indentation = line.len() - words.len();
        if words.is_empty() {
            continue;
        }
        if indentation > column || (indentation == column && words.starts_with(['-', ']', '}'])) {
            end = reached;
        } else if !words.starts_with('#') {
            break;
        }
    }
    end
}
