//! What can be said of a show before it plays, and afterwards from its logs.

mod audience;
mod check;
pub mod forecast;
mod home;
pub mod lint;
pub mod rehearsal;
pub mod requirements;
pub mod usage;

pub use check::{Depth, Proven, check};
