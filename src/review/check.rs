//! The one check, which every command and the library run on a scenario that has been loaded.

use std::sync::Arc;

use indicatif::ProgressBar;

use super::{audience, lint, requirements};
use crate::base::diagnostic::{Diagnostic, Severity, Span};
use crate::language::scenario::File;
use crate::media;
use crate::show::{Loaded, Show, distinct_files};
use crate::system::parallel::in_parallel;

/// Gives a bar for so much work of the kind that it names.
type NewBar = fn(u64, &'static str) -> ProgressBar;

pub enum Depth {
    /// Only the warnings that take no time to find, for the commands that go on to use the show.
    Quick,
    /// What `mpn check` does: it also draws each page of a PDF, and proves the requirements.
    Full { decodes_media: bool, watches_as_the_audience: bool, progress: NewBar },
}

#[derive(Default)]
pub struct Proven {
    /// The shows that are sure to reach their end, even if they break a requirement.
    pub shows: Vec<Arc<Show>>,
    /// Where each requirement that holds stands, and how much room it has.
    pub requirements: Vec<(Span, String)>,
    /// For each step that is proved reachable, the command that shows it.
    pub ways: Vec<String>,
}

/// Adds what it finds to the diagnostics of `loaded`. After an error, the stages that are left have no show to look at.
pub fn check(loaded: &mut Loaded, depth: Depth) -> Proven {
    lint::lint(loaded);
    let Depth::Full { decodes_media, watches_as_the_audience, progress } = depth else {
        return Proven { shows: loaded.shows(), ..Proven::default() };
    };
    examine_pages(loaded, progress);
    if decodes_media {
        decode_whole(loaded, progress);
    }
    let Some(lineup) = &loaded.lineup else { return Proven::default() };
    let (shows, judgement) = (lineup.shows().to_vec(), requirements::judge(lineup, &loaded.path));
    if watches_as_the_audience {
        let review = audience::Review::of(loaded);
        let bar = progress(review.work(), "watching and listening");
        review.add_warnings(loaded, &|done| bar.inc(done));
    }
    loaded.add(judgement.diagnostics);
    Proven { shows, requirements: judgement.proofs, ways: judgement.ways }
}

fn examine_pages(loaded: &mut Loaded, progress: NewBar) {
    let count = distinct_files(&loaded.shows()).filter(|file| file.page.is_some()).count();
    if count > 0 {
        let bar = progress(count as u64, "drawing pages");
        lint::examine_pages(loaded, || bar.inc(1));
    }
}

fn decode_whole(loaded: &mut Loaded, progress: NewBar) {
    let shows = loaded.shows();
    let files = Vec::from_iter(distinct_files(&shows));
    let kind = |file: &File| file.role.kind().filter(|_| file.page.is_none());
    let size =
        |file: &File| kind(file).and_then(|_| file.path.metadata().ok()).map_or(0, |metadata| metadata.len());
    let bar = progress(files.iter().copied().map(size).sum(), "decoding");
    let errors = in_parallel(&files, |file| {
        let error = media::verify(&file.path, kind(file)?).err();
        bar.inc(size(file));
        error
    });
    let failed =
        files.iter().zip(&errors).filter_map(|(file, error)| Some(file.diagnostics(error.as_ref()?)));
    // A talk can be given without a film of its PDF.
    let decks = Vec::from_iter(shows.iter().flat_map(|show| &show.script.decks_named_at));
    loaded.add(failed.flatten().map(|fault| match decks.contains(&&fault.span) {
        true => Diagnostic { severity: Severity::Warning, ..fault },
        false => fault,
    }));
}
