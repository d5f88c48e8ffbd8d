//! An author's tools: new scenarios, packed shows and drawings.

pub mod diagram;
mod litter;
pub mod pack;
pub mod starter;
