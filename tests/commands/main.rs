//! The commands that need no window, through the real binary.

#[path = "../support/mod.rs"]
mod support;

mod cases;
