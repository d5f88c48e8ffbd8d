//! A leader and its followers in virtual time, each with a clock of its own, on a network that delays and loses.

mod courses;
mod frames;
mod room;
mod shows;
mod sound;
