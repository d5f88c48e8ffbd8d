//! Backslashes in double quotes that were meant as typed, in a formula or a Windows path, and that YAML takes for escapes.

use crate::base::diagnostic::{Code, Diagnostic, Span, listed};

/// More would be the same mistake, made by a generator.
const MOST_WARNINGS: usize = 200;
const MOST_NAMED: usize = 4;
/// Commands of LaTeX and usual names of folders. No line begins with what an `\n` leaves of one.
const WORDS_WITH_N: &str = "nabla name names natural nearrow neg neq network new newcommand newline \
    news nexists ngeq nleq nmid noindent nolimits nonumber norm not note notes notin nparallel \
    nsubseteq nwarrow";
/// Commands and names of folders that begin so, whatever comes before them.
const STARTS_WITH_F_OR_V: &[&str] = &["files", "folder", "forall", "frac", "var", "vdots", "vec", "video"];
const STARTS_WITH_T: &[&str] =
    &["tan", "tau", "temp", "text", "tfrac", "theta", "tilde", "times", "tmp", "top"];
/// What an escape leaves of these is a word in some language, so they count only where a line break or a tab is unlikely.
const SHORT_COMMANDS: &[&str] = &["ne", "ni", "nu", "to"];

/// A warning for each of these scalars in double quotes that loses a letter.
pub fn warnings(text: &str, scalars: &[Span]) -> Vec<Diagnostic> {
    let warning = |&span: &Span| {
        let eaten = eaten_words(text[span.bytes()].strip_prefix('"')?);
        let named = Some(listed(eaten.into_iter().take(MOST_NAMED))).filter(|named| !named.is_empty())?;
        let message =
            format!("inside double quotes a backslash starts an escape, which takes a letter from {named}");
        let hint = "put the text in single quotes or after a `|`, or write each backslash twice";
        Some(Diagnostic::new(Code::Doubtful, span, message, hint))
    };
    scalars.iter().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// The words that lose their first letter, each with its backslash, up to the closing quote of `source`.
fn eaten_words(source: &str) -> Vec<&str> {
    let (mut eaten, mut is_in_a_formula, mut characters) = (Vec::new(), false, source.char_indices());
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => break,
            '$' => is_in_a_formula = !is_in_a_formula,
            '\\' => {
                let rest = &source[at + 1..];
                let (word, after) =
                    rest.split_at(rest.find(|next: char| !next.is_alphanumeric()).unwrap_or(rest.len()));
                if is_eaten(&source[..at], word, after, is_in_a_formula) {
                    eaten.push(&source[at..=at + word.len()]);
                }
                characters.next();
            }
            _ => {}
        }
    }
    eaten
}

/// Whether the backslash between `before` and `word` was meant as typed. Only line breaks, tabs and characters given by
/// their number are of any use in a show.
fn is_eaten(before: &str, word: &str, after: &str, is_in_a_formula: bool) -> bool {
    let letters = word.trim_end_matches(|last: char| last.is_ascii_digit());
    let follows_words = before.ends_with(|last: char| last.is_alphanumeric() || ".,:;!?)*".contains(last));
    let is_a_short_command = SHORT_COMMANDS.contains(&letters) && (is_in_a_formula || !follows_words);
    let has_an_extension =
        after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    let has_a_folder = after.starts_with("\\t") || after.starts_with("\\\\");
    let is_a_path = ends_in_a_root(before) && word.len() > 1 && (has_an_extension || has_a_folder);
    match word.chars().next() {
        Some('a' | 'b' | 'e' | '0' | 'L' | 'N' | 'P') => {
            word.len() > 1 || has_an_extension || is_in_a_formula || ends_in_a_root(before)
        }
        Some('r') => word.len() > 1 || has_an_extension,
        // Office programs break lines with these two.
        Some('f' | 'v') => {
            let is_known = STARTS_WITH_F_OR_V.iter().any(|start| word.starts_with(start));
            let starts_a_word = word.len() > 1 && !follows_words;
            is_known || starts_a_word || has_an_extension || is_in_a_formula || ends_in_a_root(before)
        }
        Some('n') => WORDS_WITH_N.split(' ').any(|word| word == letters) || is_a_short_command || is_a_path,
        Some('t') => {
            let is_a_word = word.chars().take_while(char::is_ascii_lowercase).count() > 2;
            // A tab straight after a word parts two columns, unless a known word or a file's name follows.
            let is_known = STARTS_WITH_T.iter().any(|start| word.starts_with(start));
            let is_meant = ends_in_a_margin(before)
                || (follows_words && !is_known && !has_an_extension && !ends_in_a_root(before));
            (is_a_word && (is_in_a_formula || !is_meant)) || is_a_short_command || is_a_path
        }
        _ => false,
    }
}

/// Whether the last word of the text is a drive such as `C:`, or one or two dots.
fn ends_in_a_root(text: &str) -> bool {
    let drive =
        text.strip_suffix(':').and_then(|rest| rest.strip_suffix(|last: char| last.is_ascii_alphabetic()));
    let before_it = drive.or(text.strip_suffix("..")).or(text.strip_suffix('.'));
    before_it.is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '(', '`']))
}

/// Whether a tab belongs after the text: at the start of a line, after another tab, or after a list's bullet.
fn ends_in_a_margin(text: &str) -> bool {
    let ends_in_a_code = text.get(text.len().saturating_sub(6)..).is_some_and(|last| last.starts_with("\\u"));
    let ends_in_a_sign = text.ends_with(|last: char| !last.is_ascii() && !last.is_alphanumeric());
    ends_in_a_code || ends_in_a_sign || text.ends_with("\\n") || text.ends_with("\\t")
}
