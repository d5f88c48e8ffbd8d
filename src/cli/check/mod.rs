//! `mpn check`

mod dates;
mod media_notes;
mod notes;
mod proof;
mod recount;
mod report;

use std::path::PathBuf;
use std::sync::Arc;

use self::report::CheckReport;
use super::failure::{Failure, Outcome};
use super::scenario;
use crate::review::{Depth, Proven, check};
use crate::show::{Disk, Loader};
use crate::system::progress;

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
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (mut all_ok, mut cache) = (true, Arc::default());
    for path in &arguments.files {
        // Scenarios that are checked together often share their media.
        let loader =
            Loader { disk: Disk::after(&cache), ..arguments.circumstances.loader(arguments.seed.shuffle()) };
        let mut loaded = loader.load(path);
        cache = loaded.cache.clone();
        if let Some(lineup) = &mut loaded.lineup {
            arguments.circumstances.apply_to(lineup)?;
        }
        let depth = Depth::Full {
            decodes_media: arguments.deep,
            watches_as_the_audience: arguments.audience,
            progress: progress::bar,
        };
        let Proven { shows, requirements, ways } = check(&mut loaded, depth);
        let ok = loaded.lineup.is_some() && (loaded.diagnostics.is_empty() || !arguments.strict);
        all_ok &= ok;
        if let Some(lineup) = loaded.lineup.as_ref().filter(|_| !arguments.json) {
            notes::print(lineup, arguments.circumstances.now.unwrap_or_default());
        }
        // A reader that has gone must not turn a failed check into a pass.
        let report = CheckReport { loaded: &loaded, shows: &shows, proofs: &requirements, ways: &ways, ok };
        let print = if arguments.json { CheckReport::print_json } else { CheckReport::print };
        match print(&report, arguments.explain) {
            Ok(()) | Err(Failure::ClosedPipe) => {}
            Err(failure) => return Err(failure),
        }
    }
    if all_ok { Ok(()) } else { Err(Failure::Reported) }
}
