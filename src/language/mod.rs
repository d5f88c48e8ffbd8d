//! The scenario language: text to a script, and a script to nets.

pub mod compile;
pub mod keys;
pub mod markdown;
pub mod quoting;
pub mod scenario;
pub mod schema;
mod yaml;
