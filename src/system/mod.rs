//! What every part needs of the process: its console, its log and its progress, threads and panics, stamps, output files, the cache and addresses.

pub mod address;
pub mod cache;
pub mod console;
pub mod logs;
pub mod output;
pub mod panics;
pub mod parallel;
pub mod progress;
pub mod stamp;
pub mod tether;
