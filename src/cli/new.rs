//! `mpn new`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::failure::{Failure, Outcome};
use crate::authoring::starter;
use crate::base::file_names::extension;
use crate::base::terminal::{counted, printable, shell_word, warn};
use crate::language::scenario::{media_folder_of, presentation_losses};
use crate::language::schema;
use crate::language::world::{has_markdown_name, is_deck};
use crate::media::has_presentation_name;
use crate::media::office::Presentation;
use crate::show::Disk;
use crate::system::output::{self, Draft};

/// An album's folder of sample pictures holds this file until its scenario is written.
const UNFINISHED: &str = ".mpn-unfinished";
const NEVER_OVERWRITES: &str = "it already exists, and `mpn new` never overwrites";

/// Start a scenario that plays at once
///
/// Beside it goes mpn.schema.json, from which editors complete and explain its keys. No file is ever
/// overwritten.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn new show.yaml\n  mpn new water.yaml --kind lesson\n  mpn new holiday.yaml --from photos\n  mpn new talk.yaml --from deck.pdf"
)]
pub struct Arguments {
    /// The scenario to write, such as show.yaml
    file: PathBuf,
    /// Make a talk of this PDF, PowerPoint file or Markdown deck, or an album of this folder, with a song in it under the photos
    #[arg(long, value_name = "PDF|DECK|FOLDER")]
    from: Option<PathBuf>,
    /// Start from a show of this kind
    #[arg(long, value_enum)]
    kind: Option<StarterKind>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum StarterKind {
    Lesson,
    Talk,
    Album,
    Kiosk,
}

pub fn run(Arguments { file, from, kind }: Arguments) -> Outcome {
    let cannot_write = |error| Failure::writing(&file, error);
    if file.is_dir() || file.as_os_str().as_encoded_bytes().ends_with(b"/") {
        let example = file.join(crate::show::SCENARIO_IN_FOLDER);
        let problem = format!("it is a folder; name a file, such as {}", example.display());
        return Err(Failure::writing(&file, problem));
    }
    if names_slides(&file) {
        let advice = "name the scenario, such as talk.yaml, and give the PDF or the deck to --from";
        return Err(Failure::writing(&file, advice));
    }
    if file.symlink_metadata().is_ok() {
        return Err(Failure::writing(&file, NEVER_OVERWRITES));
    }
    let home =
        std::path::absolute(&file).map(|file| resolved(&file.with_file_name(""))).map_err(cannot_write)?;
    let from_a_pattern = |rest| (starter::scenario(&title(&file), rest), String::new());
    let mut samples = None;
    let (text, contents) = match (kind, from) {
        (None, None) => from_a_pattern(starter::WELCOME),
        (Some(StarterKind::Lesson), None) => from_a_pattern(starter::LESSON),
        (Some(StarterKind::Talk), None) => from_a_pattern(starter::TALK),
        (Some(StarterKind::Kiosk), None) => from_a_pattern(starter::KIOSK),
        (Some(StarterKind::Album), None) => {
            from_folder(samples.insert(sample_pictures(&file, &home)?), &home)?
        }
        (None | Some(StarterKind::Talk), Some(deck)) if has_presentation_name(&deck) && !deck.is_dir() => {
            from_presentation(&deck, &file, &home)?
        }
        (None | Some(StarterKind::Talk), Some(deck)) if is_deck(&Disk::default(), &deck) => {
            from_deck(&deck, &home)?
        }
        (None | Some(StarterKind::Talk), Some(deck)) if has_markdown_name(&deck) && !deck.is_dir() => {
            from_markdown(&deck, &home)?
        }
        (None | Some(StarterKind::Album), Some(folder)) => from_folder(&folder, &home)?,
        _ => {
            let message = "--from makes a talk of a PDF, a PowerPoint file or a Markdown deck, or an album of a folder; leave out --kind";
            return Err(Failure::Usage(message.to_owned()));
        }
    };
    std::fs::create_dir_all(&home).and_then(|()| write_new(&file, &text)).map_err(cannot_write)?;
    if let Some(folder) = samples {
        // The album plays whether or not the mark is there.
        let _ = std::fs::remove_file(folder.join(UNFINISHED));
    }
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
    let talk = starter::talk(&resolved(deck), home).map_err(|problem| unusable(deck, problem))?;
    let text = starter::scenario(&title(deck), &talk.text);
    Ok((text, format!(", with {}", counted(talk.pages, "page"))))
}

/// Also makes the folder of its pages and media, beside `scenario`.
fn from_presentation(deck: &Path, scenario: &Path, home: &Path) -> Result<(String, String), Failure> {
    let real = deck.canonicalize().map_err(|error| cannot_read(deck, error))?;
    let name = media_folder_of(scenario);
    let folder = scenario.with_file_name(&name);
    if folder.symlink_metadata().is_ok() {
        return Err(Failure::writing(&folder, NEVER_OVERWRITES));
    }
    let (text, Presentation { deck: contents, files }) =
        starter::presentation_talk(&real, &name).map_err(|problem| unusable(deck, problem))?;
    let copy = || {
        std::fs::create_dir_all(home)?;
        let draft = Draft::of_folder(&folder, output::NO_INPUTS)?;
        std::fs::create_dir(draft.path())?;
        files.iter().try_for_each(|(name, path)| std::fs::copy(path, draft.path().join(name)).map(drop))?;
        draft.finish()
    };
    copy().map_err(|error| Failure::writing(&folder, error))?;
    presentation_losses(&contents, deck).iter().for_each(|loss| warn(&loss.message));
    let slides = counted(contents.slides.len(), "slide");
    Ok((starter::scenario(&title(deck), &text), format!(", with {slides} in {}", shell_word(&folder))))
}

fn from_markdown(deck: &Path, home: &Path) -> Result<(String, String), Failure> {
    let real = deck.canonicalize().map_err(|error| cannot_read(deck, error))?;
    let talk = starter::markdown_talk(&real, home).map_err(|problem| unusable(deck, problem))?;
    let text = starter::scenario(&talk.title.unwrap_or_else(|| title(deck)), &talk.text);
    Ok((text, format!(", with {}", counted(talk.pages, "slide"))))
}

fn from_folder(folder: &Path, home: &Path) -> Result<(String, String), Failure> {
    let real = folder.canonicalize().map_err(|error| cannot_read(folder, error))?;
    let album = starter::album(&real, home).map_err(|error| cannot_read(folder, error))?;
    for note in &album.notes {
        let _ = writeln!(anstream::stderr(), "{}", printable(&format!("note: {note}")));
    }
    if album.count == 0 {
        return Err(Failure::Input(format!("there is no picture, sound or video in {}", folder.display())));
    }
    let contents = format!(", with {} from {}", counted(album.count, "file"), shell_word(folder));
    Ok((starter::scenario(&title(&real), &album.text), contents))
}

/// Makes a folder of pictures beside the scenario, for the author to put their own in, and gives its path.
/// The copying goes on in a folder that an earlier run left unfinished.
fn sample_pictures(scenario: &Path, home: &Path) -> Result<PathBuf, Failure> {
    let folder = scenario.with_file_name(format!("{}-photos", title(scenario)));
    let write = || {
        std::fs::create_dir_all(home)?;
        let mark = folder.join(UNFINISHED);
        if !mark.is_file() {
            if !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
                std::fs::create_dir(&folder)?;
            }
            std::fs::File::create_new(mark)?;
        }
        let mut missing = starter::PICTURES.iter().filter(|(name, _)| !folder.join(name).exists());
        missing.try_for_each(|(name, drawing)| write_new(&folder.join(name), drawing))
    };
    write().map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            Failure::writing(&folder, "it already exists; to make an album of it, name it with --from")
        }
        _ => Failure::writing(&folder, error),
    })?;
    Ok(folder)
}

/// The path with the links resolved in as much of it as exists.
fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
        Some((parent, name)) => resolved(parent).join(name),
        None => path.to_owned(),
    })
}

fn unusable(deck: &Path, problem: String) -> Failure {
    Failure::Input(format!("cannot use {}: {problem}", deck.display()))
}

/// Whether its name is that of a PDF, a presentation or a Markdown deck.
fn names_slides(path: &Path) -> bool {
    extension(path) == "pdf" || has_markdown_name(path) || has_presentation_name(path)
}

fn cannot_read(folder: &Path, error: impl std::fmt::Display) -> Failure {
    let what = if names_slides(folder) { "" } else { "the folder " };
    Failure::Usage(format!("cannot read {what}{}: {error}", folder.display()))
}

fn title(path: &Path) -> String {
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
    name.unwrap_or_default().to_string_lossy().into_owned()
}

fn write_new(path: &Path, text: &str) -> io::Result<()> {
    let draft = Draft::new(path, output::NO_INPUTS)?;
    std::fs::write(draft.path(), text)?;
    draft.finish_as_new()
}
