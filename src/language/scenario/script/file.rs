//! The files and folders that a script names.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::diagnostic::Span;
use crate::base::ids::define_id;
use crate::media::Kind;
use crate::media::folder::{Listing, Member};
use crate::media::pdf::Page;

define_id! { FileId, PerFile }

/// What one `folder` step found.
#[derive(Debug)]
pub struct Folder {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub named_at: Span,
    pub listing: Arc<Listing>,
}

impl Folder {
    /// Every file that playing the folder needs.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.listing.members.iter().flat_map(Member::paths)
    }
}

#[derive(Debug)]
pub struct File {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub role: Role,
    pub page: Option<Page>,
    /// A file that speech made has its first words here. No value in the scenario is its name.
    pub spoken: Option<Arc<str>>,
    /// The values that name it. Of a path repeated by aliases or includes, each place stands once.
    pub named_at: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Image,
    Audio,
    Video,
    Midi,
    Subtitles,
    SoundFont,
    Font,
    /// A text that is read as a part of the scenario: another scenario, or a Markdown deck.
    Include,
    /// A table is no file of a script, since its rows are made before any script is read.
    Table,
}

impl File {
    pub fn name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        match (&self.page, &self.spoken) {
            (Some(page), _) => format!("{name}, page {}", page.index + 1),
            (_, Some(words)) => format!("“{words}”"),
            (None, None) => name.into(),
        }
    }
}

impl Role {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Role::Image => Some(Kind::Image),
            Role::Audio => Some(Kind::Audio),
            Role::Video => Some(Kind::Video),
            Role::Midi => Some(Kind::Midi),
            Role::Subtitles | Role::SoundFont | Role::Font | Role::Include | Role::Table => None,
        }
    }
}

impl From<Kind> for Role {
    fn from(kind: Kind) -> Role {
        match kind {
            Kind::Image => Role::Image,
            Kind::Video => Role::Video,
            Kind::Audio => Role::Audio,
            Kind::Midi => Role::Midi,
        }
    }
}
