//! What can be said of a show before it plays.

pub mod audience;
pub mod forecast;
mod home;
pub mod lint;
pub mod rehearsal;
pub mod requirements;
