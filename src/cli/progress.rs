//! A progress bar, shown only on a terminal.

pub use crate::system::progress::bar;
