//! `mpn pack`

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use indicatif::DecimalBytes;

use super::failure::{Failure, Outcome};
use super::scenario::{self, Checked};
use crate::authoring::pack;
use crate::base::diagnostic::{Code, Severity};
use crate::base::stage::Font;
use crate::base::terminal::{counted, printable, shell_word, warn};
use crate::language::scenario::{AskedControls, Controls, Script};
use crate::review::requirements;
use crate::show::{Disk, Loaded, Loader, Show};
use crate::system::output::Draft;
use crate::system::{console, progress};

/// Gather a scenario and all that it needs into a folder that plays anywhere
///
/// Includes, media, subtitles, font files and the SoundFont are copied, and the paths to them rewritten.
/// Comments and layout are kept. Of a table, only the sheets, rows and columns that the show uses are taken.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn pack show.yaml -o packed\n  mpn play packed")]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// A new or empty folder, or one that holds only an earlier packing, which is replaced
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

pub fn run(Arguments { file, output, circumstances }: Arguments) -> Outcome {
    let Checked { loaded, .. } = scenario::checked(&file, Default::default(), &circumstances, false)?;
    let shows = loaded.shows();
    let cannot_write = |error| Failure::writing(&output, error);
    let fuller = with_all_it_may_need(&loaded)?;
    let contents = pack::contents(fuller.as_ref().unwrap_or(&loaded)).map_err(cannot_write)?;
    let copied = contents.iter().filter_map(|(_, content)| content.original());
    let draft = Draft::of_folder(&output, loaded.inputs().iter().chain(copied)).map_err(cannot_write)?;
    if output.is_dir()
        && let Some(name) = pack::foreign_file(&output).map_err(cannot_write)?
    {
        let problem =
            format!("it holds {}, which `mpn pack` did not put there; name a new folder", name.display());
        return Err(Failure::writing(&output, problem));
    }
    let bar = progress::bar(contents.len() as u64, "packing");
    let bytes = pack::write(draft.path(), &contents, || bar.inc(1)).map_err(cannot_write)?;
    drop(bar);
    if let Some(difference) = pack::difference(draft.path(), &shows) {
        return Err(Failure::Input(format!("the show would not play alike once packed: {difference}")));
    }
    draft.finish().map_err(cannot_write)?;
    note_installed_fonts(&shows);
    if loaded.lineup.as_ref().is_some_and(|lineup| !requirements::judge(lineup, &file).diagnostics.is_empty())
    {
        warn(&format!("not all of its requirements are proved; see `mpn check {}`", shell_word(&file)));
    }
    let (files, size, name) = (counted(contents.len(), "file"), DecimalBytes(bytes), shell_word(&output));
    Ok(writeln!(anstream::stdout(), "Packed {files}, {size}, into {name}. To see it:\n  mpn play {name}")?)
}

/// Loads a scenario once more if it has tables, or films that only a talk would play. A file that only another date lacks
/// is no reason to refuse it.
fn with_all_it_may_need(today: &Loaded) -> Result<Option<Loaded>, Failure> {
    let may_need_more = |script: &Arc<Script>| {
        let mut pages = script.files.iter().filter_map(|file| file.page.as_ref());
        !script.tables.files.is_empty()
            || pages.any(|page| !page.has_steps_for_its_films && page.films().next().is_some())
    };
    if !today.scripts.iter().any(may_need_more) {
        return Ok(None);
    }
    let controls = AskedControls { named: Some(Controls::Talk), has_presenter: false };
    let loader = Loader { disk: Disk::after(&today.cache), controls, ..Loader::default() };
    let mut loaded = loader.load_for_packing(&today.path);
    let is_partial = loaded.scripts.iter().any(|script| script.is_partial);
    // Other errors may come only of the rows of several dates standing together.
    loaded.diagnostics.retain_mut(|found| match found.code {
        _ if !found.is_error() => false,
        Code::MissingFile | Code::BadMedia => {
            found.severity = Severity::Warning;
            true
        }
        Code::BadValue => loaded.sources[found.span.file].is_a_table(),
        code => code == Code::Limit && is_partial,
    });
    if is_partial || loaded.diagnostics.iter().any(|found| found.is_error()) {
        return Err(scenario::refuse(&loaded, false));
    }
    console::print_diagnostics(&loaded.diagnostics, &loaded.sources);
    Ok(Some(loaded))
}

fn note_installed_fonts(shows: &[Arc<Show>]) {
    let of_texts =
        shows.iter().flat_map(|show| &show.script.steps).filter_map(|step| Some(&step.body.style()?.font));
    let themes = shows.iter().flat_map(|show| show.script.themes.values());
    let of_themes = themes.flat_map(|theme| [&theme.font, &theme.heading_font]);
    let families = of_texts.chain(of_themes).filter_map(|font| match font {
        Font::Family(family) => Some(printable(family)),
        _ => None,
    });
    for family in families.collect::<BTreeSet<_>>() {
        let advice = "to take it along, name its file in `font`";
        let _ = writeln!(anstream::stderr(), "note: the font `{family}` is not packed; {advice}");
    }
}
