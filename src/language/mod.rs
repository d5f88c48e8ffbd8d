//! The scenario language: text to a script, and a script to nets. It does no I/O, and asks a `World` instead.

pub mod compile;
pub mod deck;
pub mod filling;
pub mod keys;
pub mod markdown;
mod message;
pub mod quoting;
pub mod scenario;
pub mod schema;
pub mod template;
pub mod world;
pub mod yaml;
