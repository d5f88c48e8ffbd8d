//! `mpn new`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::failure::{Failure, Outcome};
use crate::authoring::starter::{self, Slides};
use crate::base::output::{self, Draft};
use crate::base::terminal::{counted, printable, shell_word};
use crate::language::scenario::is_deck;
use crate::language::schema;

/// Start a scenario that plays at once
///
/// Beside it goes mpn.schema.json, from which editors complete and explain its keys. No file is ever
/// overwritten.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn new show.yaml\n  mpn new holiday.yaml --from photos\n  mpn new talk.yaml --from deck.pdf"
)]
pub struct Arguments {
    /// The scenario to write, such as show.yaml
    file: PathBuf,
    /// Make a talk of this PDF, or a slide show of this folder, in which a picture goes with the sound of its name
    #[arg(long, value_name = "PDF|FOLDER")]
    from: Option<PathBuf>,
}

pub fn run(Arguments { file, from }: Arguments) -> Outcome {
    let cannot_write = |error| Failure::writing(&file, error);
    if file.is_dir() || file.as_os_str().as_encoded_bytes().ends_with(b"/") {
        let example = file.join(crate::show::SCENARIO_IN_FOLDER);
        return Err(Failure::writing(
            &file,
            format!("it is a folder; name a file, such as {}", example.display()),
        ));
    }
    if file.symlink_metadata().is_ok() {
        return Err(Failure::writing(&file, "it already exists, and `mpn new` never overwrites"));
    }
    let home =
        std::path::absolute(&file).map(|file| resolved(&file.with_file_name(""))).map_err(cannot_write)?;
    let (text, contents) = match from {
        None => (starter::scenario(&title(&file), "", starter::WELCOME), String::new()),
        Some(deck) if is_deck(&deck) => from_deck(&deck, &home)?,
        Some(folder) => from_folder(&folder, &home)?,
    };
    std::fs::create_dir_all(&home).and_then(|()| write_new(&file, &text)).map_err(cannot_write)?;
    let schema_file = home.join(schema::FILE_NAME);
    if schema_file.symlink_metadata().is_err()
        && let Err(error) = write_new(&schema_file, &schema::text())
    {
        let _ =
            writeln!(anstream::stderr(), "note: cannot write {}, for editors: {error}", schema::FILE_NAME);
    }
    let name = shell_word(&file);
    Ok(writeln!(anstream::stdout(), "Wrote {name}{contents}. To see it:\n  mpn play {name}")?)
}

/// Gives the scenario, and some words on what it holds.
fn from_deck(deck: &Path, home: &Path) -> Result<(String, String), Failure> {
    let talk = starter::talk(&resolved(deck), home)
        .map_err(|problem| Failure::Input(format!("cannot use {}: {problem}", deck.display())))?;
    let text = starter::scenario(&title(deck), &talk.settings, &talk.steps);
    Ok((text, format!(", with {}", counted(talk.pages, "page"))))
}

fn from_folder(folder: &Path, home: &Path) -> Result<(String, String), Failure> {
    let real = folder.canonicalize().map_err(|error| cannot_read(folder, error))?;
    let slides = starter::slides(&real, home).map_err(|error| cannot_read(folder, error))?;
    report_left_out(&slides);
    if slides.count == 0 {
        let problem = format!("there is no picture, sound or video directly in {}", folder.display());
        return Err(Failure::Input(problem));
    }
    let text = starter::scenario(&title(&real), "", &slides.steps);
    Ok((text, format!(", with {}", counted(slides.count, "slide"))))
}

/// With the links resolved in as much of it as exists.
fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
        Some((parent, name)) => resolved(parent).join(name),
        None => path.to_owned(),
    })
}

fn cannot_read(folder: &Path, error: io::Error) -> Failure {
    let what = if output::extension(folder) == "pdf" { "" } else { "the folder " };
    Failure::Usage(format!("cannot read {what}{}: {error}", folder.display()))
}

fn title(path: &Path) -> String {
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
    name.unwrap_or_default().to_string_lossy().into_owned()
}

fn report_left_out(slides: &Slides) {
    for (name, reason) in &slides.left_out {
        let _ = writeln!(anstream::stderr(), "{}", printable(&format!("note: left out {name}: {reason}")));
    }
}

fn write_new(path: &Path, text: &str) -> io::Result<()> {
    let draft = Draft::new(path, output::NO_INPUTS)?;
    std::fs::write(draft.path(), text)?;
    draft.finish_as_new()
}
