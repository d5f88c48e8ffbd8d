//! PNML, as the standard has it and as real tools write it.

mod labels;
mod read;
mod write;
mod xml;

pub use read::read;
pub use write::write;
pub use xml::declared_encoding;
