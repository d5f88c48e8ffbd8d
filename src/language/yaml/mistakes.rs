//! Names the everyday causes behind a YAML parser's complaints.

use std::ops::Range;

use crate::base::diagnostic::{Code, Diagnostic, Span};

/// The diagnostic for a parser that stopped at `span`, saying `complaint`.
pub fn explain(text: &str, span: Span, complaint: &str) -> Diagnostic {
    let syntax = |span, message: &str, hint: &str| Diagnostic::new(Code::Syntax, span, message, hint);
    let index = (span.line as usize - 1).min(text.lines().count().saturating_sub(1));
    let line = text.lines().nth(index).unwrap_or_default();
    let span = Span { line: index as u32 + 1, ..span };
    let before: String = line.chars().take(span.column as usize).collect();

    if let Some(fence) = text.lines().position(|line| line.starts_with("```")) {
        let span = Span { line: fence as u32 + 1, column: 1, width: u32::MAX, ..span };
        return syntax(
            span,
            "this is a Markdown code fence, copied along with the scenario",
            "delete the lines that begin with ```",
        );
    }
    // A parser may notice a tab one line early or late.
    let near = text.lines().enumerate().skip(index.saturating_sub(1)).take(3);
    let tabs = near.filter_map(|(index, line)| Some((index, indentation(line).find('\t')?)));
    if let Some((index, column)) = tabs.min_by_key(|(other, _)| other.abs_diff(index)) {
        let span = Span { line: index as u32 + 1, column: column as u32 + 1, width: 1, ..span };
        return syntax(
            span,
            "this line is indented with a tab",
            "YAML allows only spaces there: replace each tab with spaces",
        );
    }
    if complaint.contains("escape") || complaint.contains("hexadecimal") {
        let hint = "write the path with `/`, or in single quotes: 'photos\\1.jpg'; a formula needs single quotes too";
        return syntax(span, "a backslash inside double quotes starts an escape", hint);
    }
    if complaint.contains("anchor") {
        let hint = "define `&name` above its first `*name`; put text that begins with `*` or `&` in quotes";
        return syntax(span, "this alias names no anchor", hint);
    }
    if let Some(value) = unquoted_value_with_colon(line, &before) {
        let hint = if line.contains(['“', '”', '‘']) {
            "curly quotes do not quote: put the value in straight quotes, \"like this\"".to_owned()
        } else {
            format!("put the text in quotes: \"{}\"", value.chars().take(60).collect::<String>())
        };
        return syntax(
            span,
            "a colon followed by a space, in text without quotes, is read as a second key",
            &hint,
        );
    }
    let comment_in_braces = text.lines().enumerate().take(index + 1).find_map(|(index, line)| {
        let code = &line[..line.find(": #")? + 2];
        (code.matches('{').count() > code.matches('}').count()).then(|| (index, code.chars().count()))
    });
    if let Some((index, column)) = comment_in_braces {
        let span = Span { line: index as u32 + 1, column: column as u32 + 1, width: 1, ..span };
        let message = "`#` starts a comment, which hides the rest of this line";
        return syntax(span, message, "put a colour in quotes: \"#ff0000\"");
    }
    let follows_an_alias =
        index > 0 && text.lines().nth(index - 1).is_some_and(|above| above.trim().starts_with("- *"));
    let hint = if follows_an_alias && line.contains(':') && !line.trim().starts_with('-') {
        "to add keys to an alias, merge it: `- <<: *name`"
    } else if complaint.contains("quoted scalar") {
        "close the quote; inside single quotes, write an apostrophe twice"
    } else if complaint.contains("flow") && line.contains("${") {
        "inside braces, put text that has `${score}` in quotes"
    } else if complaint.contains("flow") {
        "close each `[` and `{`, put commas between the items, and put text with punctuation in quotes"
    } else {
        "line up the keys of one step under each other, and put a space after each `-` and `:`"
    };
    syntax(span, &format!("this is not valid YAML: {complaint}"), hint)
}

/// A character that YAML does not allow, which the parser would let pass.
pub fn control_character(text: &str, file: u32) -> Option<Diagnostic> {
    // Nearly every file is cleared by this, which is many times faster than decoding it.
    let may_be_control = |byte: u8| (byte < b' ' && byte != b'\n') | (byte == 0x7f) | (byte == 0xc2);
    if !text.bytes().fold(false, |found, byte| found | may_be_control(byte)) {
        return None;
    }
    let is_forbidden =
        |character: char| character.is_control() && !matches!(character, '\t' | '\n' | '\u{85}');
    let (at, control) = text.char_indices().find(|&(_, character)| is_forbidden(character))?;
    let message = format!("the file holds the control character U+{:04X}", u32::from(control));
    let hint = "delete it; a scenario is a plain text file";
    Some(Diagnostic::new(Code::Syntax, span_at(text, file, at), message, hint))
}

/// A no-break or other unusual space where YAML needs a plain one.
pub fn odd_space(text: &str, file: u32, verbatim: &[Range<usize>]) -> Option<Diagnostic> {
    if text.is_ascii() {
        return None;
    }
    let is_odd = |c: char| c.is_whitespace() && !c.is_ascii();
    text.lines().zip(1..).find_map(|(line, number)| {
        let rest = line.trim_start_matches(|c: char| c.is_whitespace() || c == '-');
        let after_key = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let structure = line.len() - after_key.strip_prefix(':').map_or(rest, str::trim_start).len();
        let (at, _) = line[..structure].match_indices(is_odd).next()?;
        // After a plain space, it is the first character of the value.
        let in_value = at > line.len() - rest.len() && line[..at].ends_with(' ');
        let inside = verbatim.get(verbatim.partition_point(|lines| lines.end <= number));
        if in_value || inside.is_some_and(|lines| lines.contains(&number)) {
            return None;
        }
        let span =
            Span { file, line: number as u32, column: line[..at].chars().count() as u32 + 1, width: 1 };
        let message =
            "this is a no-break space or the like, which YAML does not count as a space or as indentation";
        Some(Diagnostic::new(
            Code::Syntax,
            span,
            message,
            "retype it as a plain space; it often comes with text pasted from a web page",
        ))
    })
}

fn span_at(text: &str, file: u32, byte: usize) -> Span {
    let before = &text[..text.floor_char_boundary(byte)];
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count();
    Span { file, line: before.matches('\n').count() as u32 + 1, column: column as u32 + 1, width: 1 }
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t', '-']).len()]
}

/// The value round the parser's position, if it has no quotes and holds `: `.
fn unquoted_value_with_colon<'a>(line: &'a str, before: &str) -> Option<&'a str> {
    let in_braces = before.contains('{');
    let entry = if in_braces { before.rfind(['{', ',']).map_or(0, |at| at + 1) } else { 0 };
    let (_, value) = line[entry..].split_once(": ")?;
    let value = if in_braces { value.split([',', '}']).next()? } else { value }.trim();
    (!value.starts_with(['"', '\'', '[', '{']) && (value.contains(": ") || value.ends_with(':')))
        .then_some(value)
}
