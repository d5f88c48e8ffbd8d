//! Every command, through the real binary. They share one test program, since each takes long to link.

mod audience;
mod cases;
mod channels;
mod check;
mod clocks;
mod decks;
mod drawings;
mod ducking;
mod each;
mod editor;
mod export;
mod folders;
mod forecast;
#[path = "../../src/base/fuzzing.rs"]
mod fuzzing;
mod guide;
mod handout;
mod help;
mod hints;
mod installations;
mod jumps;
mod languages;
mod layout;
mod library;
mod losses;
mod manual;
mod menus;
mod motion;
mod new;
mod outputs;
mod pack;
#[cfg(target_os = "linux")]
mod packaging;
mod packed_tables;
mod pdf;
mod pdf_file;
mod pdf_films;
mod pdf_notes;
mod pdf_outline;
mod picture_menus;
mod pictures;
#[cfg(unix)]
mod playing;
#[cfg(target_os = "linux")]
mod powerpoint;
mod reach_and_response;
mod releases;
mod report;
mod requirements;
mod reveal;
mod scenes;
mod schema;
mod screens;
mod settings;
mod slide_markup;
mod slides;
mod sound;
#[cfg(unix)]
mod speech;
mod subtitled;
mod support;
mod tables;
mod tickers;
mod workbench;
