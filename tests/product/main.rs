//! Every command, through the real binary. They share one test program, since each takes long to link.

mod cases;
mod check;
mod drawings;
mod each;
mod export;
mod forecast;
#[path = "../../src/base/fuzzing.rs"]
mod fuzzing;
mod help;
mod layout;
mod losses;
mod manual;
mod new;
mod outputs;
mod pack;
mod pdf;
mod pdf_file;
mod pictures;
#[cfg(unix)]
mod playing;
mod releases;
mod scenes;
mod schema;
mod sound;
mod support;
mod tutorial;
mod workbench;
