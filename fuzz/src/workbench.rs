//! The file formats of `src/workbench`.

#[path = "../../src/workbench/delay.rs"]
pub mod delay;
#[path = "../../src/workbench/format/mod.rs"]
pub mod format;
#[path = "../../src/workbench/net.rs"]
pub mod net;
