//! Names the everyday causes behind a YAML parser's complaints.

use crate::base::diagnostic::{Code, Diagnostic, Edit, SourceFile, Span};
use crate::language::quoting::yaml_text;

/// The diagnostic for a parser that stopped at `span`, saying `complaint`.
pub fn explain(file: &SourceFile, span: Span, complaint: &str) -> Diagnostic {
    let syntax = |span, message: &str, hint: &str| Diagnostic::new(Code::Syntax, span, message, hint);
    let text = &*file.text;
    let index = text[..span.bytes().start].matches('\n').count();
    let bytes = file.line(index + 1);
    let (line, before) = (&text[bytes.clone()], &text[bytes.start..span.bytes().end.min(bytes.end)]);
    let character_at = |index: usize, byte: usize| file.character_at(file.line(index + 1).start + byte);

    if let Some(fence) = text.lines().position(|line| line.starts_with("```")) {
        let span = Span::new(file.id, file.line(fence + 1));
        let hint = "delete the lines that begin with ```";
        let message = "this is a Markdown code fence, copied along with the scenario";
        return syntax(span, message, hint).replacing(span, "");
    }
    // A parser may notice a tab one line early or late.
    let near = text.lines().enumerate().skip(index.saturating_sub(1)).take(3);
    let tabs = near.filter_map(|(index, line)| Some((index, indentation(line).find('\t')?)));
    if let Some((index, column)) = tabs.min_by_key(|(other, _)| other.abs_diff(index)) {
        let hint = "YAML allows only spaces there: replace each tab with spaces";
        let tab = character_at(index, column);
        return syntax(tab, "this line is indented with a tab", hint).replacing(tab, "  ");
    }
    if complaint.contains("escape") || complaint.contains("hexadecimal") {
        let hint = "write the path with `/`, or in single quotes: 'photos\\1.jpg'; a formula needs single quotes too";
        return syntax(span, "a backslash inside double quotes starts an escape", hint);
    }
    if complaint.contains("anchor") {
        let hint = "define `&name` above its first `*name`; put text that begins with `*` or `&` in quotes";
        return syntax(span, "this alias names no anchor", hint);
    }
    if let Some(span) = line_without_a_colon(file, index + 1).filter(|_| complaint.starts_with("simple key"))
    {
        let hint = "write a key and its value, like `for: 3s`; text that goes on from the line above is indented further";
        return syntax(span, "a key is expected here, and this line has no colon", hint);
    }
    if let Some(value) = unquoted_value_with_colon(line, before) {
        let hint = if line.contains(['“', '”', '‘']) {
            "curly quotes do not quote: put the value in straight quotes, \"like this\"".to_owned()
        } else {
            format!("put the text in quotes: \"{}\"", value.chars().take(60).collect::<String>())
        };
        let message = "a colon followed by a space, in text without quotes, is read as a second key";
        let start = line.rfind(value).filter(|_| !line.contains(['“', '”', '‘', '#']));
        let place = start.map(|start| Span::new(file.id, bytes).part(start..start + value.len()));
        return syntax(span, message, &hint)
            .with_edit(place.map(|span| Edit { span, text: yaml_text(value) }));
    }
    let comment_in_braces = text.lines().enumerate().take(index + 1).find_map(|(index, line)| {
        let code = &line[..line.find(": #")? + 2];
        (code.matches('{').count() > code.matches('}').count()).then(|| character_at(index, code.len()))
    });
    if let Some(span) = comment_in_braces {
        let message = "`#` starts a comment, which hides the rest of this line";
        return syntax(span, message, "put a colour in quotes: \"#ff0000\"");
    }
    let follows_an_alias =
        index > 0 && text.lines().nth(index - 1).is_some_and(|above| above.trim().starts_with("- *"));
    let hint = if follows_an_alias && line.contains(':') && !line.trim().starts_with('-') {
        "to add keys to an alias, merge it: `- <<: *name`"
    } else if complaint.contains("quoted scalar") {
        "close the quote; inside single quotes, write an apostrophe twice"
    } else if complaint.contains("`%") {
        "put text that begins with `%` in quotes, like \"%H:%M\""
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
pub fn control_character(file: &SourceFile) -> Option<Diagnostic> {
    let text = &file.text;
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
    let span = file.character_at(at);
    Some(Diagnostic::new(Code::Syntax, span, message, hint).replacing(span, ""))
}

/// A no-break or other unusual space where YAML needs a plain one.
pub fn odd_space(file: &SourceFile, verbatim: &[Span]) -> Option<Diagnostic> {
    if file.text.is_ascii() {
        return None;
    }
    let is_odd = |c: char| c.is_whitespace() && !c.is_ascii();
    file.text.lines().zip(1..).find_map(|(line, number)| {
        let rest = line.trim_start_matches(|c: char| c.is_whitespace() || c == '-');
        let after_key = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let structure = line.len() - after_key.strip_prefix(':').map_or(rest, str::trim_start).len();
        let (at, _) = line[..structure].match_indices(is_odd).next()?;
        // After a plain space, it is the first character of the value.
        let in_value = at > line.len() - rest.len() && line[..at].ends_with(' ');
        let span = file.character_at(file.line(number).start + at);
        let scalar =
            verbatim.get(verbatim.partition_point(|scalar| scalar.bytes().end <= span.bytes().start));
        if in_value || scalar.is_some_and(|scalar| scalar.bytes().contains(&span.bytes().start)) {
            return None;
        }
        let message =
            "this is a no-break space or the like, which YAML does not count as a space or as indentation";
        let hint = "retype it as a plain space; it often comes with text pasted from a web page";
        Some(Diagnostic::new(Code::Syntax, span, message, hint).replacing(span, " "))
    })
}

/// The last of the lines up to `number` that has no colon. The parser notices that only on the next line that has words.
fn line_without_a_colon(file: &SourceFile, number: usize) -> Option<Span> {
    let lines = (1..=number).rev().map(|number| (file.line(number), file.text[file.line(number)].trim()));
    let mut written = lines.filter(|(_, words)| !words.is_empty() && !words.starts_with('#')).take(2);
    let (bytes, words) = written.find(|(_, words)| !words.contains(':') && !words.starts_with('-'))?;
    let start = bytes.start + file.text[bytes].find(words)?;
    Some(Span::new(file.id, start..start + words.len()))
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
