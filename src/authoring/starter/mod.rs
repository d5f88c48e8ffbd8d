//! The text of a new scenario.

mod album;
mod route;
mod talk;

pub use album::album;
pub use route::route;
pub use talk::{markdown_talk, presentation_talk, talk};

use crate::language::quoting::yaml_text;
use crate::language::schema;

pub const WELCOME: &str = include_str!("welcome.yaml");
pub const LESSON: &str = include_str!("lesson.yaml");
pub const TALK: &str = include_str!("talk.yaml");
pub const KIOSK: &str = include_str!("kiosk.yaml");

/// The pictures that an album starts with, by their names.
pub const PICTURES: [(&str, &str); 4] = [
    ("1 field.svg", include_str!("../../../media/field.svg")),
    ("2 plough.svg", include_str!("../../../media/plough.svg")),
    ("3 harrow.svg", include_str!("../../../media/harrow.svg")),
    ("4 sickle.svg", include_str!("../../../media/sickle.svg")),
];

/// `rest` is all that follows the title.
pub fn scenario(title: &str, rest: &str) -> String {
    format!("{}\ntitle: {}\n{rest}", schema::POINTER, yaml_text(title))
}
