//! An author's tools: new scenarios, packed shows and drawings.

pub mod diagram;
pub mod pack;
pub mod starter;
