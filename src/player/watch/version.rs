//! The last good version of a scenario that is watched, and whether a new reading may take its place.

use std::collections::HashSet;

use crate::base::diagnostic::{Diagnostic, Sources, Span};
use crate::language::scenario::Body;
use crate::show::Loaded;

pub struct Version {
    texts: Vec<String>,
    /// The values of its `folder` steps. A folder may be empty or unplugged at any time.
    folders: HashSet<String>,
    /// The other values at which a fault of its media would be reported.
    media: HashSet<String>,
    /// The messages of the faults that it plays in spite of.
    faults: HashSet<String>,
}

impl Version {
    pub fn of(loaded: &Loaded) -> Version {
        let value = |span: &Span| loaded.sources.value(*span);
        let (mut folders, mut media) = (HashSet::new(), HashSet::new());
        for show in loaded.shows() {
            folders.extend(show.script.folders_named_at.iter().map(value));
            media.extend(show.script.files.iter().flat_map(|file| &file.named_at).map(value));
            media.extend(show.script.steps.iter().filter_map(|step| match &step.body {
                Body::Clip(clip) => Some(value(&clip.trim_span)),
                _ => None,
            }));
        }
        let faults = loaded.media_faults().into_iter().map(|fault| fault.message).collect();
        Version { texts: texts_of(&loaded.sources).map(str::to_owned).collect(), folders, media, faults }
    }

    /// Why this version is kept, if it is. A medium that fails while nobody edits may only be half copied, and is waited
    /// for. An edit is not held back by that, but only by a fault that it brings itself.
    pub fn objection_to<'a>(&self, loaded: &'a Loaded) -> Option<&'a Diagnostic> {
        let is_edited = !texts_of(&loaded.sources).eq(&self.texts);
        let is_forgiven = |found: &Diagnostic| {
            let value = loaded.sources.value(found.span);
            self.faults.contains(&found.message)
                || self.folders.contains(&value)
                || (is_edited && self.media.contains(&value))
        };
        let all = || loaded.diagnostics.iter();
        all()
            .find(|found| found.is_error())
            .or_else(|| all().find(|found| found.code.is_error() && !is_forgiven(found)))
    }
}

fn texts_of(sources: &Sources) -> impl Iterator<Item = &str> {
    sources.paths().zip(0..).map(|(_, file)| sources.text(file))
}
