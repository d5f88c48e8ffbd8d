//! What an editor can ask of a scenario, as plain functions that count in bytes and know no protocol.
//!
//! An [`Analysis`] is the check of the texts as they are typed. Most questions are put to one. Completion reads the
//! text itself, since it is wanted before that is whole.

mod analysis;
mod completion;
mod findings;
mod hover;
mod names;
mod recognition;
mod rename;
mod times;
mod words;

pub use analysis::{Analysis, OpenFile};
pub use completion::{Proposal, ProposalKind, proposals};
pub use findings::{Finding, cell_in_its_file, findings, fixes};
pub use hover::hover;
pub use names::{Definition, definitions, references};
pub use recognition::is_a_show;
pub use rename::{nameable_at, rename};
pub use times::{Scene, hints, scenes};
