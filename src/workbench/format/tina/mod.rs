//! Tina's `.net`. Decimals, fuzzy times and `@CHANCE` are our own additions.

mod read;
mod words;
mod write;

pub use read::read;
pub use write::write;

/// Whether a name may have it without braces.
fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}
