//! Every command, through the real binary. They share one test program, since each takes long to link.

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
mod support;
mod tutorial;
mod workbench;
