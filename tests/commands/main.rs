//! The commands that need no window, through the real binary.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod drawings;
mod export;
mod help;
mod new;
mod outputs;
mod pack;
mod schema;
mod tutorial;
mod check;
mod forecast;
mod manual;
mod pictures;
#[cfg(unix)]
mod playing;
mod sound;
