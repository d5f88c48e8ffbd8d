//! What every part needs of the process: its console, its log and its progress, threads and panics, stamps and output files.

pub mod console;
pub mod logs;
pub mod output;
pub mod panics;
pub mod parallel;
pub mod progress;
pub mod stamp;
