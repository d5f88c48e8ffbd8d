//! The library's public face.

mod error;
mod frames;
mod player;
mod report;
mod scenario;
mod timeline;

pub use error::Error;
pub use frames::{Frame, Frames};
pub use player::{Command, PlayOptions, Player, Remote, Status};
pub use report::{Diagnostic, Report};
pub use scenario::Scenario;
pub use timeline::{Scene, Step};
