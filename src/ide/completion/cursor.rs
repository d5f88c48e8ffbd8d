//! Finds the cursor's place in the format, in text that need not be valid YAML.
//!
//! A mark is put at the cursor, and the real parser reads the result. If that fails, what the line lacks is added: a
//! colon, or closing quotes and brackets. If the mistake is elsewhere, only the lines that lead to the cursor are read.

use std::path::PathBuf;

use crate::base::diagnostic::Sources;
use crate::base::settings::SettingList;
use crate::ide::words::{Role, Tree, Word};
use crate::language::yaml;

/// No scenario has this character, which is kept for private use.
const MARK: char = '\u{10fffd}';
/// Of a larger text, only the lines that lead to the cursor are read, so that an answer is always quick.
const LARGEST_WHOLE: usize = 256 << 10;

/// The tree of `text`, with a mark in the word at the byte `at`. A cursor in a comment has none.
pub(super) fn marked_tree(text: &str, at: usize, is_a_comment: bool, outer: &SettingList) -> Option<Tree> {
    let line_start = text[..at].rfind('\n').map_or(0, |before| before + 1);
    let line_end = text[at..].find('\n').map_or(text.len(), |length| at + length);
    let (above, before, after) = (&text[..line_start], &text[line_start..at], &text[at..line_end]);
    let word_end = after.find(|letter| !super::is_in_a_word(letter)).unwrap_or(after.len());
    let (rest_of_the_word, rest) = after.split_at(word_end);
    let leading = leading_lines(above, before);
    let closing = closing_signs(&format!("{leading}{before}{after}"));
    let lines = [
        format!("{before}{MARK}{after}"),
        format!("{before}{MARK}{rest_of_the_word}: {rest}"),
        format!("{before}{MARK}{after}{closing}"),
        format!("{before}{MARK}{}", closing_signs(&format!("{leading}{before}"))),
        format!("{before}{MARK}: {}", closing_signs(&format!("{leading}{before}"))),
    ];
    let whole = (text.len() <= LARGEST_WHOLE).then_some((above, &text[line_end..]));
    let texts = whole
        .into_iter()
        .chain([(&*leading, "")])
        .flat_map(|(above, below)| lines.iter().map(move |line| format!("{above}{line}{below}")));
    let mut cut_short = None;
    for text in texts {
        let mut sources = Sources::default();
        let file = sources.add(PathBuf::new(), PathBuf::new(), text.into());
        let parsed = yaml::parse(&sources[file]);
        let tree = Tree { root: parsed.root, is_a_comment };
        match tree.words(outer).iter().find(|word| typed(word).is_some()).map(|word| word.role) {
            None if parsed.error.is_none() => return None,
            None | Some(Role::Unfinished) => {}
            Some(_) if parsed.error.is_none() => return Some(tree),
            Some(_) => cut_short = cut_short.or(Some(tree)),
        }
    }
    cut_short
}

/// What stands before the cursor, if the word has the mark.
pub(super) fn typed<'t>(word: &Word<'t>) -> Option<&'t str> {
    Some(word.text.split_once(MARK)?.0)
}

/// The lines `above` that open the lists and mappings round `line`, and the earlier keys of the innermost.
fn leading_lines(above: &str, line: &str) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let is_an_item = |line: &str| line.trim_start().starts_with('-');
    let (mut leading, mut inner) = (Vec::new(), line);
    for line in
        above.lines().rev().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
    {
        // A list's dashes may stand right under its key.
        let opens_the_list =
            indentation(line) == indentation(inner) && is_an_item(inner) && !is_an_item(line);
        if indentation(line) < indentation(inner) || opens_the_list {
            leading.push(line);
            inner = line;
        }
    }
    leading.iter().rev().flat_map(|line| [line, "\n"]).collect()
}

/// The quote and the brackets that `text` leaves open, innermost first.
fn closing_signs(text: &str) -> String {
    let (mut open, mut last) = (Vec::new(), ' ');
    for character in text.chars() {
        let begins_a_value = " \n[{,".contains(last);
        match (open.last(), character) {
            (Some(&closing), _) if closing == character => _ = open.pop(),
            (Some('"' | '\''), _) => {}
            (_, '"' | '\'') if begins_a_value => open.push(character),
            (_, '[') if begins_a_value => open.push(']'),
            (_, '{') if begins_a_value => open.push('}'),
            _ => {}
        }
        last = character;
    }
    open.iter().rev().collect()
}
