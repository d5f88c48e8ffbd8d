//! The text of a new scenario.

mod slides;

pub use slides::{Slides, slides};

use crate::language::quoting::yaml_text;
use crate::language::schema;

/// Steps that need no file.
pub const WELCOME: &str = include_str!("welcome.yaml");

/// `steps` are the lines under `play`.
pub fn scenario(title: &str, steps: &str) -> String {
    let pointer = schema::POINTER;
    format!(
        "{pointer}\ntitle: {}\n\n# The steps under `play` follow one another.\nplay:\n{steps}",
        yaml_text(title)
    )
}
