//! The text of a new scenario.

mod route;
mod slides;
mod talk;

pub use slides::{Slides, slides};
pub use talk::talk;

use crate::language::quoting::yaml_text;
use crate::language::schema;

/// Steps that need no file.
pub const WELCOME: &str = include_str!("welcome.yaml");

/// `settings` are lines above `play`, and `steps` the lines under it.
pub fn scenario(title: &str, settings: &str, steps: &str) -> String {
    let pointer = schema::POINTER;
    format!(
        "{pointer}\ntitle: {}\n{settings}\n# The steps under `play` follow one another.\nplay:\n{steps}",
        yaml_text(title)
    )
}
