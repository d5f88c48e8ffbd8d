//! PowerPoint and Impress files.
//!
//! LibreOffice draws the pages, as a PDF. It is never given the file itself, but a copy in which each build is a slide
//! of its own, and from which all media and links to other files are taken out. We read the rest from the file's XML.
//! A `.ppt` has none, so LibreOffice first makes an `.odp` of it.

mod archive;
mod cache;
mod clips;
mod deck;
mod drawings;
mod fonts;
mod libreoffice;
mod odp;
mod pptx;
mod xml;

use std::fs;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

pub use clips::Files;
pub use deck::{Advance, Build, Clip, Deck, Loss, Slide};
pub use fonts::package_with_a_twin_of;

use self::archive::{Archive, NewArchive, damaged, locked, no_presentation, unwritten};
use self::cache::Entry;
use self::libreoffice::LibreOffice;
use super::error::{MediaError, Result, guard};
use super::file::MediaFile;
use super::pdf;
use super::scratch::Scratch;
use crate::system::progress::Activity;
use crate::system::stamp::Stamp;

/// The name of the drawn pages among a presentation's files.
pub const PAGES: &str = "slides.pdf";

pub struct Presentation {
    pub deck: Deck,
    /// The pages come first, and then the videos and sounds.
    pub files: Files,
}

impl Presentation {
    /// `path` has its links resolved. LibreOffice runs only if the cache does not hold this very presentation.
    pub fn open(path: &Path) -> Result<Presentation> {
        guard(|| {
            let mut file = MediaFile::open(path)?;
            let mut archive = match file.bytes_at(0, 4)?[..] {
                [b'P', b'K', ..] => Some(Archive::open(file)?),
                [0xd0, 0xcf, 0x11, 0xe0] => check_old_format(file).map(|()| None)?,
                _ => return Err(no_presentation()),
            };
            let entry = Entry::of(&match &mut archive {
                Some(archive) => archive.fingerprint()?.to_string(),
                None => format!("{path:?} {:?}", Stamp::of(path)),
            })?;
            let mut deck = entry.deck().map_or_else(|| fill(&entry, path, archive), Ok)?;

            let folder = entry.folder.canonicalize()?;
            let embedded = deck.clips().filter(|clip| !clip.is_linked).map(|clip| &*clip.file);
            let names = [PAGES].into_iter().chain(embedded);
            let mut files = Files::from_iter(names.map(|name| (name.to_owned(), folder.join(name))));
            clips::find_linked(&mut deck, path.parent().unwrap_or(path), &mut files);
            deck.note_covered_videos();
            Ok(Presentation { deck, files })
        })
    }
}

fn fill(entry: &Entry, path: &Path, mut archive: Option<Archive>) -> Result<Deck> {
    if let Some(archive) = &mut archive {
        archive.verify()?;
    }
    let activity = Activity::start("Drawing the slides with LibreOffice, this once");
    entry.fill(path, &activity, |folder| draw(path, archive, folder, &activity))
}

/// Puts the pages and the embedded clips into `folder`. A `.ppt` has no archive.
fn draw(path: &Path, archive: Option<Archive>, folder: &Path, activity: &Activity) -> Result<Deck> {
    // LibreOffice fails in a folder with unusual letters in its path, as the user's cache may have.
    let scratch = Scratch::new()?;
    let (office, length) = (LibreOffice::prepare(scratch.path(), activity)?, path.metadata()?.len());
    let mut archive = match archive {
        Some(archive) => archive,
        None => {
            let old = scratch.path().join("old.ppt");
            fs::copy(path, &old).map_err(unwritten)?;
            Archive::open(MediaFile::open(&office.convert(&old, "odp", time_limit(0, length))?)?)?
        }
    };
    let is_impress = archive.has(odp::CONTENT);
    let copy_path = scratch.path().join(if is_impress { "copy.odp" } else { "copy.pptx" });
    let mut copy = NewArchive::create(&copy_path)?;
    let read = if is_impress { odp::read } else { pptx::read };
    let mut deck = read(&mut archive, &mut copy)?;
    copy.finish()?;
    if deck.slides.is_empty() {
        return Err(MediaError::bad("it has no slide to show").with_hint("add a slide, or unhide one"));
    }
    let drawn = office.convert(&copy_path, "pdf", time_limit(deck.pages, length))?;
    let count = pdf::Document::open(&drawn)?.pages.len();
    if count != deck.pages {
        return Err(damaged(format!("LibreOffice drew {count} of its {} pages", deck.pages)));
    }
    let (pages, drawn) = (folder.join(PAGES), fs::read(drawn)?);
    if fonts::has_drawn_emoji(&drawn) {
        deck.slides.iter_mut().for_each(|slide| _ = slide.losses.remove(&Loss::Emoji));
    }
    fs::write(&pages, pdf::with_outline(drawn, &deck.sections)).map_err(unwritten)?;
    clips::extract(&mut deck, &mut archive, folder, Files::from([(PAGES.to_owned(), pages)]))?;
    Ok(deck)
}

/// LibreOffice has a minute, and a second more for each page and each megabyte.
fn time_limit(pages: usize, bytes: u64) -> Duration {
    Duration::from_secs(60 + pages as u64 + (bytes >> 20))
}

/// A `.ppt` is a compound file, and so is a `.pptx` that has a password.
fn check_old_format(file: MediaFile) -> Result<()> {
    const MARK_OF_A_PASSWORD: [u8; 4] = 0xf3d1_c4df_u32.to_le_bytes();
    let mut compound = cfb::CompoundFile::open(file).map_err(damaged)?;
    let mut user = [0; 16];
    let has_user =
        compound.open_stream("Current User").and_then(|mut stream| stream.read_exact(&mut user)).is_ok();
    if compound.exists("EncryptedPackage") || (has_user && user.ends_with(&MARK_OF_A_PASSWORD)) {
        return Err(locked());
    }
    if compound.exists("PowerPoint Document") { Ok(()) } else { Err(no_presentation()) }
}
