//! `mpn check`

mod media_notes;
mod notes;
mod proof;
mod recount;
mod report;

use std::path::PathBuf;

use self::report::Report;
use super::failure::{Failure, Outcome};
use super::{progress, scenario};
use crate::base::parallel::in_parallel;
use crate::language::scenario::File;
use crate::media;
use crate::review::requirements::Judgement;
use crate::review::{audience, lint, requirements};
use crate::show::{self, Loaded};

/// Prove that scenarios play to their end and meet their requirements, and report their mistakes
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn check show.yaml\n  mpn check --explain show.yaml\n  mpn check --audience show.yaml\n  mpn check --strict --deep --json shows/*.yaml"
)]
pub struct Arguments {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Print the proof: the five properties, the matrices, a firing order, and what is assumed
    #[arg(long)]
    explain: bool,
    /// Decode every medium whole, to find damage in the middle
    #[arg(long)]
    deep: bool,
    /// Watch and listen to the show, and warn of what people could not read, see or hear well
    #[arg(long)]
    audience: bool,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    seed: scenario::Seed,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut all_ok = true;
    for path in &arguments.files {
        let mut loaded = show::load(path, arguments.seed.shuffle());
        lint::lint(&mut loaded);
        examine_pages(&mut loaded);
        if arguments.deep {
            decode_whole(&mut loaded);
        }
        let shows = loaded.shows();
        let Judgement { proofs, diagnostics } =
            loaded.lineup.as_ref().map(|lineup| requirements::judge(lineup, path)).unwrap_or_default();
        if arguments.audience {
            review_for_the_audience(&mut loaded);
        }
        loaded.add(diagnostics);
        let ok = loaded.lineup.is_some() && (loaded.diagnostics.is_empty() || !arguments.strict);
        all_ok &= ok;
        if let Some(lineup) = loaded.lineup.as_ref().filter(|_| !arguments.json) {
            notes::print(lineup);
        }
        // A reader that has gone must not turn a failed check into a pass.
        let report = Report { path, loaded: &loaded, shows: &shows, proofs: &proofs, ok };
        match if arguments.json {
            report.print_json(arguments.explain)
        } else {
            report.print(arguments.explain)
        } {
            Ok(()) | Err(Failure::ClosedPipe) => {}
            Err(failure) => return Err(failure),
        }
        if Some(path) == arguments.files.last() {
            // Freeing a huge scenario piece by piece would add a tenth to the time.
            std::mem::forget((loaded, shows));
        }
    }
    if all_ok { Ok(()) } else { Err(Failure::Reported) }
}

fn examine_pages(loaded: &mut Loaded) {
    let shows = loaded.shows();
    let files = shows.iter().flat_map(|show| &show.script.files);
    let count = files.filter(|file| file.page.is_some()).count();
    if count > 0 {
        let bar = progress::bar(count as u64, "drawing pages");
        lint::examine_pages(loaded, || bar.inc(1));
    }
}

fn review_for_the_audience(loaded: &mut Loaded) {
    let review = audience::Review::of(loaded);
    let bar = progress::bar(review.work(), "watching and listening");
    review.add_warnings(loaded, &|done| bar.inc(done));
}

fn decode_whole(loaded: &mut Loaded) {
    let shows = loaded.shows();
    let files = Vec::from_iter(shows.iter().flat_map(|show| &show.script.files));
    let kind = |file: &File| file.role.kind().filter(|_| file.page.is_none());
    let size =
        |file: &File| kind(file).and_then(|_| file.path.metadata().ok()).map_or(0, |metadata| metadata.len());
    let bar = progress::bar(files.iter().copied().map(size).sum(), "decoding");
    let errors = in_parallel(&files, |file| {
        let error = media::verify(&file.path, kind(file)?).err();
        bar.inc(size(file));
        error
    });
    let failed =
        files.iter().zip(&errors).filter_map(|(file, error)| Some(file.diagnostics(error.as_ref()?)));
    loaded.add(failed.flatten());
}
