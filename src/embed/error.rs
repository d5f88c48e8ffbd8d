//! What can go wrong for a caller of the library.

use crate::render::offline::Unrenderable;

/// Why a scenario could not be opened, rendered or played. Each holds the report that `mpn` would print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scenario or its media are at fault.
    #[error("{0}")]
    Scenario(String),
    /// The machine is at fault, for instance by having no display.
    #[error("{0}")]
    Machine(String),
    /// The caller has asked for something out of range, such as a time past the end.
    #[error("{0}")]
    OutOfRange(String),
}

impl Error {
    pub(super) fn unrenderable(fault: Unrenderable) -> Error {
        Error::Scenario(fault.0)
    }
}
