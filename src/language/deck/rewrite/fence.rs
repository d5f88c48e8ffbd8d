//! Writes fenced code, with its language and the lines that it picks out spelt our way.

use std::ops::Range;

use super::Rewriter;
use crate::language::deck::document::{Line, ScannedFence};
use crate::language::deck::text::{indentation, lines_from, trimmed};
use crate::language::markdown::{self, FOR_STEPPED_PICKS, STEPPED_PICKS};

/// The words after a fence's language that would run its code or read a file.
const RUNNING: &[&str] = &[
    "+exec",
    "+exec_replace",
    "+auto_exec",
    "+acquire_terminal",
    "+image",
    "+render",
    "monaco-run",
    "include",
];

impl Rewriter<'_> {
    pub(super) fn fence(&mut self, line: &Line, fence: &ScannedFence) {
        let (text, place) = (self.text, trimmed(self.text, fence.info.clone()));
        let info = &text[place.clone()];
        let words =
            || info.split([' ', '\t', '{', '}', '[', ']', ',', ':', '=']).filter(|word| !word.is_empty());
        let first = words().next().unwrap_or_default().trim_start_matches('.');
        let language = if first.starts_with(|first: char| first.is_ascii_alphabetic()) { first } else { "" };
        let running = words().find(|word| RUNNING.contains(word));
        if language == "math" || (language == "latex" && running == Some("+render")) {
            self.writer.end_block();
            return self.formula(line.bytes.clone(), fence.body.clone(), true);
        }
        if info.starts_with("{=") {
            let message = "a fence of raw LaTeX or HTML is not drawn".to_owned();
            return self.lose(place, message, "write it in Markdown, or show it as a picture");
        }
        // Quarto and R Markdown run a fence whose language stands in braces with no dot.
        let is_a_cell = ["{r", "{python", "{julia"].iter().any(|start| info.starts_with(start));
        if let Some(name) =
            running.or((language == "file").then_some("file")).or(is_a_cell.then_some(language))
        {
            self.refuse(place.clone(), name);
        }
        if info.contains("magic-move")
            && let Some(last) = last_inner_fence(text, fence.body.clone())
        {
            return self.fence(line, &last);
        }
        let is_quoted = text[line.marker.clone()].contains('>');
        let bare = |bytes: Range<usize>| {
            let written = &text[bytes.clone()];
            let unquoted =
                written.trim_start().strip_prefix('>').map(|rest| rest.strip_prefix(' ').unwrap_or(rest));
            let unindented = &written[indentation(written, line.indent + line.marker.len()).0..];
            bytes.end - unquoted.filter(|_| is_quoted).unwrap_or(unindented).len()..bytes.end
        };
        // Presenterm hides the lines that only make a snippet run.
        let hiding = if language == "rust" { "# " } else { "/// " };
        let hides_lines = self.document.has_slide_ends && (language == "rust" || running.is_some());
        let lines = lines_from(&text[..fence.body.end], fence.body.start).map(bare);
        let shown =
            Vec::from_iter(lines.filter(|line| !(hides_lines && text[line.clone()].starts_with(hiding))));
        if self.writer.is_in_a_table {
            return shown.into_iter().for_each(|line| self.line_of_code_in_a_cell(line));
        }
        self.writer.end_line();
        self.writer.is_in_a_block = false;
        let opening = &self.writer.opening;
        let under_the_marker = opening.marker.chars().map(|sign| if sign == '>' { sign } else { ' ' });
        let margin = format!(
            "\n{}{}",
            " ".repeat(opening.indent.min(200)),
            String::from_iter(under_the_marker.take(200))
        );
        self.copy(fence.signs.clone());
        let picks = markdown::Fence::read(info);
        if picks.steps {
            self.lose(place.clone(), STEPPED_PICKS.to_owned(), FOR_STEPPED_PICKS);
        }
        let name = match language {
            _ if picks.picked.is_empty() => language.to_owned(),
            "" => format!("text {}", picks.written_picks()),
            _ => format!("{language} {}", picks.written_picks()),
        };
        self.writer.output.replace(place, &name);
        for line in shown {
            self.writer.output.add(&margin);
            self.writer.output.copy(text, line);
        }
        self.writer.output.add(&format!("{margin}{}", &text[fence.signs.clone()]));
    }

    fn line_of_code_in_a_cell(&mut self, line: Range<usize>) {
        self.code_span(line.clone(), &self.text[line]);
        self.writer.line_break();
    }

    /// Writes `code` between as many backticks as it needs.
    pub(super) fn code_span(&mut self, bytes: Range<usize>, code: &str) {
        let ticks = "`".repeat(longest_run_of_backticks(code) + 1);
        let code = code.replace('\n', " ").replace('|', if self.writer.is_in_a_table { "\\|" } else { "|" });
        if !code.trim().is_empty() {
            self.write(bytes, &format!("{ticks} {code} {ticks}"));
        }
    }

    /// Writes the text of a `<pre>` as a fence.
    pub(super) fn code_block(&mut self, bytes: Range<usize>, language: &str, code: &str) {
        let signs = "`".repeat(3.max(longest_run_of_backticks(code) + 1));
        self.writer.end_block();
        self.writer.opening = Default::default();
        self.write(bytes, &format!("{signs}{language}\n{code}\n{signs}"));
        self.writer.end_block();
    }
}

fn longest_run_of_backticks(code: &str) -> usize {
    code.split(|sign| sign != '`').map(str::len).max().unwrap_or(0)
}

/// Slidev's `magic-move` holds several versions of some code, of which we show the last.
fn last_inner_fence(text: &str, body: Range<usize>) -> Option<ScannedFence> {
    let lines = lines_from(&text[..body.end], body.start);
    let edges = Vec::from_iter(lines.filter(|line| text[line.clone()].starts_with("```")));
    let [.., opening, closing] = &edges[..] else { return None };
    let signs = opening.start..opening.start + 3;
    Some(ScannedFence { info: signs.end..opening.end, signs, body: opening.end + 1..closing.start })
}
