//! Plain values, and their printing.

pub mod diagnostic;
pub mod encoding;
pub mod keyboard;
pub mod output;
pub mod stage;
pub mod terminal;
pub mod time;
