//! A moment of a show to pixels, and a span of it to samples.

pub mod handout;
pub mod offline;
pub mod picture;
pub mod sound;
pub mod transcript;
