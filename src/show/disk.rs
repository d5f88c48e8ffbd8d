//! The machine's files, as one reading of a scenario sees them. It probes each file and lists each folder once.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use jiff::tz::{self, TimeZoneDatabase};

use super::cache::Cache;
use super::probe::Probed;
use super::tables::{LastTables, SETTLING};
use crate::base::diagnostic::Sources;
use crate::base::encoding::{Decoded, decode};
use crate::base::file_names::extension;
use crate::language::scenario::Role;
use crate::language::world::{LARGEST_TEXT, PathKind, World};
use crate::media::folder::{FolderFile, ListedMedium, Listing};
use crate::media::office::Presentation;
use crate::media::table::Table;
use crate::media::{self, Info, Kind, MediaError, pdf};
use crate::system::stamp::Stamp;

type Listings = HashMap<(PathBuf, bool), Result<Arc<Listing>, String>>;

#[derive(Default)]
pub struct Disk {
    /// These texts stand in for the scenario files at their paths, which may have changed or gone.
    texts: Arc<Sources>,
    earlier: Arc<Cache>,
    pub(super) cache: Arc<Cache>,
    /// A folder's file that is new or has changed is left out until it is whole.
    waits_for_copies: bool,
    last_tables: LastTables,
    listings: Mutex<Listings>,
}

impl Disk {
    /// The disk as it is now, with what an earlier reading learnt.
    pub fn after(earlier: &Arc<Cache>) -> Disk {
        let cache = Arc::new(Cache { typesetter: earlier.typesetter.clone(), ..Cache::default() });
        Disk { earlier: earlier.clone(), cache, ..Disk::default() }
    }

    pub fn with_texts(self, texts: Arc<Sources>) -> Disk {
        Disk { texts, ..self }
    }

    pub fn with_tables(self, last_tables: LastTables) -> Disk {
        Disk { last_tables, ..self }
    }

    pub(super) fn waiting_for_copies(self) -> Disk {
        Disk { waits_for_copies: true, ..self }
    }

    pub(super) fn probe(&self, path: &Path, role: Role) -> Result<Probed, MediaError> {
        let mut has_links = false;
        let probed = self.cache.media.recall(path, role, &self.earlier.media, || {
            let probed = Probed::of(path, role)?;
            has_links = probed.info().is_some_and(|info| info.is_vector) && may_link_to_pictures(path);
            Ok(probed)
        });
        if has_links {
            self.cache.media.expire(path, role);
        }
        probed
    }

    /// What is known of an image, a sound or a video that can be played.
    pub fn info(&self, path: &Path, role: Role) -> Option<Info> {
        self.probe(path, role).ok()?.info().cloned()
    }

    /// The typesetter keeps each font file that it has opened, and may take letters from any of them. So it serves the
    /// next reading only if that has the very same fonts.
    pub(super) fn renew_a_stale_typesetter(&self) {
        if self.cache.media.stamps(Role::Font) != self.earlier.media.stamps(Role::Font) {
            *self.cache.typesetter.lock().unwrap_or_else(PoisonError::into_inner) = Default::default();
        }
    }

    /// Gives nothing for a file that is being written, or has gone.
    fn look_at(&self, path: &Path) -> Option<Result<FolderFile, MediaError>> {
        let (known, earlier) = (&self.cache.in_folders, &self.earlier.in_folders);
        if !self.waits_for_copies || earlier.knows(path, ()) {
            return Some(known.recall(path, (), earlier, || self.examine(path)));
        }
        let stamp = Stamp::of(path).filter(|stamp| !stamp.is_within(SETTLING))?;
        let found = known.recall(path, (), earlier, || self.examine(path)?.if_whole());
        (Stamp::of(path) == Some(stamp)).then_some(found)
    }

    fn examine(&self, path: &Path) -> Result<FolderFile, MediaError> {
        let found_as = |role: Role| {
            Ok(match (self.probe(path, role)?, role.kind()) {
                (Probed::Medium(info, _), Some(kind)) => {
                    FolderFile::Medium(ListedMedium { path: path.to_owned(), kind, info })
                }
                _ => FolderFile::Subtitles(path.to_owned()),
            })
        };
        match &*extension(path) {
            "srt" | "vtt" => found_as(Role::Subtitles),
            "pdf" => self.pdf(path).map(|document| {
                let notes = Some(pdf::sidecar_of(path))
                    .filter(|notes| document.sidecar_fault.is_none() && notes.is_file());
                FolderFile::Pdf(path.to_owned(), notes)
            }),
            // Most files are pictures, and asking what they are would open each once more.
            _ => found_as(Role::Image).or_else(|error| match media::identify(path) {
                Some(Kind::Image) | None => Err(error),
                Some(kind) => found_as(kind.into()),
            }),
        }
    }
}

impl World for Disk {
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        match self.texts.files().first() {
            Some(outermost) if outermost.path == path => Ok(outermost.real_path.clone()),
            _ => self.last_tables.kept_path(path).map_or_else(|| path.canonicalize(), Ok),
        }
    }

    fn kind_of(&self, path: &Path) -> PathKind {
        match path.metadata() {
            Ok(found) if found.is_dir() => PathKind::Folder,
            Ok(_) if pdf::is_pdf(path) => PathKind::Pdf,
            Ok(_) if media::is_slide_show(path) => PathKind::SlideShow,
            Ok(found) if found.is_file() => PathKind::OtherFile,
            _ if self.texts.files().iter().any(|file| file.real_path == path) => PathKind::OtherFile,
            _ => PathKind::NoFile,
        }
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into()).collect()
    }

    fn text(&self, path: &Path) -> io::Result<Decoded> {
        let bytes = match self.texts.written_files().find(|file| file.real_path == path) {
            Some(file) => file.text.as_bytes(),
            None => &read_bounded(path)?,
        };
        if bytes.len() > LARGEST_TEXT { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(decode(bytes)) }
    }

    fn listing(&self, folder: &Path, by_date: bool) -> Result<Arc<Listing>, String> {
        let list = || {
            let mut listing =
                Listing::of(folder, |path| self.look_at(path)).map_err(|error| error.to_string())?;
            if by_date {
                listing.sort_by_date();
            }
            Ok(Arc::new(listing))
        };
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        listings.entry((folder.to_owned(), by_date)).or_insert_with(list).clone()
    }

    fn pdf(&self, path: &Path) -> Result<Arc<pdf::Document>, MediaError> {
        self.cache.pdfs.recall(path, (), &self.earlier.pdfs, || pdf::Document::open(path).map(Arc::new))
    }

    fn film(&self, document: &pdf::Document, film: &pdf::Film) -> Result<ListedMedium, MediaError> {
        let path = document.file_of(film)?;
        let found_as = |kind: Kind| {
            let info = self.probe(&path, kind.into())?.info().cloned().unwrap_or_default();
            Ok(ListedMedium { path: path.clone(), kind, info })
        };
        if film.area.is_none() {
            return found_as(Kind::Audio);
        }
        found_as(Kind::Video).or_else(|error| match media::identify(&path) {
            Some(Kind::Audio) => found_as(Kind::Audio),
            _ => Err(error),
        })
    }

    fn presentation(&self, path: &Path) -> Result<Presentation, MediaError> {
        Presentation::open(path)
    }

    fn table(&self, path: &Path) -> Result<Arc<Table>, MediaError> {
        if let Some(kept) = self.last_tables.kept(path) {
            return Ok(kept);
        }
        let mut stand_in = None;
        let table = self.cache.tables.recall(path, (), &self.earlier.tables, || {
            let (stamp, read) = (Stamp::of(path), Table::read(path));
            stand_in = self.last_tables.while_saving(path, stamp, &read);
            stand_in.clone().map_or_else(|| read.map(Arc::new), Ok)
        });
        if stand_in.is_some() {
            self.cache.tables.expire(path, ());
        }
        table
    }

    fn time_zones(&self) -> &TimeZoneDatabase {
        tz::db()
    }
}

/// The path with its links resolved. A file that has never been saved has only its folder's resolved.
pub fn real_path(path: &Path) -> PathBuf {
    let in_its_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.to_owned())
}

fn may_link_to_pictures(drawing: &Path) -> bool {
    let text = media::svg_source(drawing).unwrap_or_default();
    ["<image", ":image", "feImage"].iter().any(|element| text.contains(element))
}

/// Reads at most one byte over the limit. A pipe is never opened, since that could block.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        let reason = if metadata.is_dir() { "it is a folder" } else { "it is a pipe or a device" };
        return Err(io::Error::other(reason));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(LARGEST_TEXT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
