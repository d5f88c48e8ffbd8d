//! The commands that need no window, through the real binary.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod check;
mod drawings;
mod export;
mod forecast;
mod help;
mod manual;
mod new;
mod outputs;
mod pack;
mod pictures;
#[cfg(unix)]
mod playing;
mod schema;
mod sound;
mod tutorial;
