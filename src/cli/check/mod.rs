//! `mpn check`

mod proof;
mod recount;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anstyle::AnsiColor;

use super::failure::{Failure, Outcome};
use super::{progress, scenario};
use crate::base::parallel::in_parallel;
use crate::base::terminal::{counted, printable};
use crate::language::scenario::File;
use crate::media;
use crate::review::{audience, lint};
use crate::show::{self, Loaded, Playthrough, Show, scenes};

/// Prove that scenarios play to their end, and report their mistakes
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
    /// Print the proof: the five properties, the matrices and a firing order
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
        if arguments.audience {
            review_for_the_audience(&mut loaded);
        }
        let ok = loaded.lineup.is_some() && (loaded.diagnostics.is_empty() || !arguments.strict);
        all_ok &= ok;
        // A reader that has gone must not turn a failed check into a pass.
        match print(&arguments, path, &loaded, ok) {
            Ok(()) | Err(Failure::ClosedPipe) => {}
            Err(failure) => return Err(failure),
        }
        if Some(path) == arguments.files.last() {
            // Freeing a huge scenario piece by piece would add a tenth to the time.
            std::mem::forget(loaded);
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

fn print(arguments: &Arguments, path: &Path, loaded: &Loaded, ok: bool) -> Outcome {
    let mut out = anstream::stdout().lock();
    let shows = loaded.shows();
    let proof = (arguments.explain && !shows.is_empty())
        .then(|| String::from_iter(shows.iter().map(|show| proof::of(show))));
    if arguments.json {
        let mut report = scenario::report(path, loaded, ok);
        if arguments.explain {
            report["proof"] = proof.into();
        }
        return Ok(writeln!(out, "{report}")?);
    }
    loaded.print_diagnostics();
    if arguments.explain {
        write!(out, "{}", proof.unwrap_or_else(|| proof::refuted(&loaded.broken)))?;
    }

    let errors = loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let counts = [(errors, "error"), (loaded.diagnostics.len() - errors, "warning")];
    let mut facts: Vec<String> = counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    if let (true, Some(show), Some([places, transitions])) = (ok, shows.first(), loaded.size) {
        if let Some(deck) = deck_in_words(show).filter(|_| loaded.sources.is_implied) {
            facts.insert(0, deck);
            return say(&mut out, path, ok, &facts);
        }
        let planned = if show.program.has_waits(show.program.root()) { " as planned" } else { "" };
        let length = match (&show.script.entry, shows.len()) {
            (None, _) => format!("reaches its end in {}{planned}", show.duration()),
            (_, 1) => "its one entry reaches its end".to_owned(),
            (_, count) => format!("each of its {count} entries reaches its end"),
        };
        facts.splice(0..0, [length, counted(places, "place"), counted(transitions, "transition")]);
    } else if let Some(first) = loaded.diagnostics.iter().max_by_key(|diagnostic| diagnostic.is_error()) {
        facts.push(format!("see `mpn explain {}`", first.code.name()));
    }
    say(&mut out, path, ok, &facts)
}

/// One who checks a PDF by itself has planned no times, and wants to know that its pages and notes were found.
fn deck_in_words(show: &Arc<Show>) -> Option<String> {
    let script = Some(&show.script).filter(|script| script.folders.is_empty())?;
    let all = Playthrough::planned(show, &[]).scenes();
    let with_notes = all.iter().filter(|scene| scenes::notes(script, scene.step).is_some()).count();
    Some(format!(
        "{} in {}, {with_notes} with notes",
        counted(script.files.len(), "page"),
        counted(all.len(), "scene")
    ))
}

fn say(out: &mut impl Write, path: &Path, ok: bool, facts: &[String]) -> Outcome {
    let (verdict, color) = if ok { ("ok", AnsiColor::Green) } else { ("failed", AnsiColor::Red) };
    let style = color.on_default().bold();
    Ok(writeln!(
        out,
        "{style}{verdict}{style:#}: {}: {}",
        printable(&path.to_string_lossy()),
        facts.join(", ")
    )?)
}
