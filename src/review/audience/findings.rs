//! The warnings so far, of which each cause gets only one.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash, RandomState};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::review::lint::MOST_WARNINGS;
use crate::show::Show;

#[derive(Default)]
pub(super) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// The hashes of the causes that have been met, since each code has causes of its own type.
    causes: HashMap<Code, HashSet<u64>>,
    hasher: RandomState,
}

impl Findings {
    /// Notes a cause, and tells whether it is still to be warned of.
    pub fn is_new(&mut self, code: Code, cause: impl Hash) -> bool {
        let causes = self.causes.entry(code).or_default();
        causes.len() < MOST_WARNINGS && causes.insert(self.hasher.hash_one(cause))
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn add_failures(&mut self, show: &Show, failures: impl IntoIterator<Item = (FileId, MediaError)>) {
        for (file, error) in failures {
            if self.is_new(Code::BadMedia, show.path(file)) {
                self.diagnostics.extend(show.script.files[file].diagnostics(&error));
            }
        }
    }
}
