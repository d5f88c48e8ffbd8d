//! An author's tools: new scenarios, packed shows, drawings, and the edit that moves a box.

pub mod diagram;
pub mod pack;
pub mod placing;
pub mod starter;
