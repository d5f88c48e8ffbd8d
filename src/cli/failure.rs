//! How a command fails, and the exit status that says whose fault it is.

use std::io;
use std::path::Path;

use crate::render::offline::Unrenderable;

pub type Outcome = Result<(), Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The input is at fault, and its diagnostics have been printed.
    Reported,
    /// The scenario, net or media are at fault.
    Input(String),
    /// Wrong usage, or the machine is at fault.
    Usage(String),
    /// Whoever read our output has stopped, which is no error.
    ClosedPipe,
    /// The remote control has asked for this exit status.
    AskedFor(u8),
}

impl Failure {
    pub fn writing(path: &Path, error: impl std::fmt::Display) -> Failure {
        Failure::Usage(format!("cannot write {}: {error}", path.display()))
    }

    pub fn status(&self) -> u8 {
        match self {
            Failure::ClosedPipe => 0,
            Failure::Reported | Failure::Input(_) => 1,
            Failure::Usage(_) => 2,
            Failure::AskedFor(status) => *status,
        }
    }
}

impl From<Unrenderable> for Failure {
    fn from(fault: Unrenderable) -> Failure {
        Failure::Input(fault.0)
    }
}

/// For writes to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Usage(format!("cannot write the output: {error}")),
        }
    }
}
