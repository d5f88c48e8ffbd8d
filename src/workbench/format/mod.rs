//! Nets as files: PNML and Tina's `.net`.

pub mod pnml;
#[cfg(test)]
mod tests;
pub mod tina;

use super::net::{MAX_TOKENS, Tokens};

/// What is wrong with a file, and where.
#[derive(Debug)]
pub struct FormatError {
    pub line: usize,
    pub message: String,
}

/// A number of tokens, in decimal.
pub fn parse_count(text: &str) -> Result<Tokens, String> {
    let digits = text.strip_prefix('+').unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("`{}` is not a number of tokens", excerpt(text)));
    }
    let count = digits.parse().ok().filter(|&count| count <= MAX_TOKENS);
    count.ok_or_else(|| format!("{} is too many tokens: the most is {MAX_TOKENS}", excerpt(text)))
}

pub fn parse_chance(text: &str) -> Result<f64, String> {
    let chance = text.parse().ok().filter(|chance| (f64::MIN_POSITIVE..=1e100).contains(chance));
    chance.ok_or_else(|| format!("`{}` is not a chance: write a number above 0, such as 0.7", excerpt(text)))
}

/// Enough of a piece of the file to find it by, on one line.
fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c == '\n' { ' ' } else { c });
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
