//! What a folder holds that can be shown, with the sounds and subtitles that go with it.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use unicode_normalization::UnicodeNormalization;

use super::error::Result;
use super::{DatedBy, Info, Kind, MediaError, camera_raw, layout, taken, verify};
use crate::base::file_names::{extension, is_kept_by_a_file_server, is_litter, spelling};
use crate::base::time::Time;
use crate::system::parallel::in_parallel;

/// A folder that holds this file is a packed show, whose pictures are copies.
pub const PACKING_LIST: &str = ".mpn-pack";
const MOST_FILES: usize = 100_000;
/// Scenarios, logs, what programs keep beside a picture or a PDF, and a camera's small copies of a film.
const NOT_MEANT_TO_PLAY: [&str; 13] =
    ["yaml", "yml", "jsonl", "log", "pdfpc", "aae", "xmp", "pp3", "dop", "mp", "thm", "lrv", "lrf"];
/// What a camera saves beside a raw file or the film of a live photo.
const PHOTOS: [&str; 5] = ["jpg", "jpeg", "heic", "heif", "hif"];
/// What else a raw file is developed into.
const DEVELOPED: [&str; 5] = ["png", "tif", "tiff", "webp", "avif"];
const LONGEST_LIVE_PHOTO: Time = Time::seconds(4);

#[derive(Debug, Default)]
pub struct Listing {
    /// The members are in the natural order of their paths, so that 2 comes before 10.
    pub members: Vec<Member>,
    /// The sounds that have no picture of their name, in that order too.
    pub songs: Vec<ListedMedium>,
    /// What cannot be played, and why.
    pub skipped: Vec<(PathBuf, String)>,
    /// Once the members are sorted by date, the date of each.
    pub dates: Vec<(Timestamp, DatedBy)>,
    /// Google Takeout keeps the dates of photos in such files.
    json_files: HashSet<PathBuf>,
}

#[derive(Debug)]
pub struct Member {
    pub path: PathBuf,
    /// A PDF has none.
    pub medium: Option<ListedMedium>,
    pub narration: Option<ListedMedium>,
    pub subtitles: Option<PathBuf>,
    /// The files beside it that its notes or its date were read from.
    pub sidecars: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct ListedMedium {
    pub path: PathBuf,
    pub kind: Kind,
    pub info: Info,
}

/// One file of a folder, before it is paired with others.
#[derive(Clone)]
pub enum FolderFile {
    Medium(ListedMedium),
    /// A PDF comes with its `.pdfpc` file, if it has one that can be read.
    Pdf(PathBuf, Option<PathBuf>),
    Subtitles(PathBuf),
}

impl Listing {
    /// Has `examine` look at each file in `folder` and its subfolders, on all cores. A file for which it gives nothing
    /// is passed over in silence.
    pub fn of(
        folder: &Path,
        examine: impl Fn(&Path) -> Option<Result<FolderFile>> + Sync,
    ) -> io::Result<Listing> {
        let mut listing = Listing::default();
        let name_of = |path: &Path| -> Vec<String> {
            let name = path.strip_prefix(folder).unwrap_or(path).with_extension("");
            name.iter().map(|part| spelling(part).to_lowercase().nfc().collect()).collect()
        };
        let mut paths = listing.walk(folder)?;
        let is_developed = |path: &&PathBuf| is_a_photo(path) || DEVELOPED.contains(&&*extension(path));
        let developed: HashSet<_> = paths.iter().filter(is_developed).map(|path| name_of(path)).collect();
        paths.retain(|path| !(camera_raw::is_named_as_raw(path) && developed.contains(&name_of(path))));
        let mut by_name: BTreeMap<Vec<String>, Vec<FolderFile>> = BTreeMap::new();
        for (path, found) in paths.iter().zip(in_parallel(&paths, |path| examine(path))) {
            match found {
                Some(Ok(found)) => by_name.entry(name_of(path)).or_default().push(found),
                Some(Err(reason)) => listing.skipped.push((path.clone(), reason.to_string())),
                None => {}
            }
        }
        let mut groups = Vec::from_iter(by_name);
        groups.sort_by(|(one, _), (other, _)| {
            let parts = one.iter().zip(other).map(|(one, other)| alphanumeric_sort::compare_str(one, other));
            parts.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then).then(one.len().cmp(&other.len()))
        });
        groups.into_iter().for_each(|(_, group)| listing.add(group));
        listing.skipped.sort();
        Ok(listing)
    }

    pub fn sort_by_date(&mut self) {
        let kind = |member: &Member| member.medium.as_ref().map(|medium| medium.kind);
        let found =
            in_parallel(&self.members, |member| taken::when(&member.path, kind(member), &self.json_files));
        let (dates, sources): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        let mut dated =
            Vec::from_iter(taken::instants(&dates).into_iter().zip(sources).zip(self.members.drain(..)));
        for ((_, source), member) in &mut dated {
            if let DatedBy::Takeout(json) = source {
                member.sidecars.push(json.clone());
            }
        }
        dated.sort_by_key(|&((date, _), _)| date);
        (self.dates, self.members) = dated.into_iter().unzip();
    }

    /// Links are followed, but no folder is entered twice.
    fn walk(&mut self, top: &Path) -> io::Result<Vec<PathBuf>> {
        let (mut files, mut unseen, mut entered) = (Vec::new(), vec![top.to_owned()], HashSet::new());
        while let Some(folder) = unseen.pop() {
            let entries = match folder.read_dir() {
                Ok(entries) => entries,
                Err(error) if folder == top => return Err(error),
                Err(error) => {
                    self.skipped.push((folder, error.to_string()));
                    continue;
                }
            };
            let is_new = entered.insert(folder.canonicalize()?);
            if !is_new || (folder != top && folder.join(PACKING_LIST).exists()) {
                continue;
            }
            for entry in entries {
                let entry = entry?;
                let (path, kind, name) = (entry.path(), entry.file_type()?, entry.file_name());
                if let Some(hidden) = name.to_string_lossy().strip_prefix('.') {
                    let absent = hidden.strip_suffix(".icloud").map(|name| folder.join(name));
                    let reason = "it has not been downloaded from iCloud";
                    self.skipped.extend(absent.map(|path| (path, reason.to_owned())));
                } else if is_litter(&name) || is_kept_by_a_file_server(&name) {
                } else if kind.is_dir() || (kind.is_symlink() && path.is_dir()) {
                    // A link to a folder that is there too must not take its place in the order.
                    unseen.insert(if kind.is_dir() { unseen.len() } else { 0 }, path);
                } else if extension(&path) == "json" {
                    self.json_files.insert(path);
                } else if !NOT_MEANT_TO_PLAY.contains(&&*extension(&path)) {
                    files.push(path);
                }
            }
            if files.len() + entered.len() > MOST_FILES {
                return Err(io::Error::other("it holds more than 100,000 files"));
            }
        }
        files.sort();
        Ok(files)
    }

    /// Of files that share a name, the first picture goes with the first sound.
    fn add(&mut self, group: Vec<FolderFile>) {
        let has_a_photo =
            group.iter().any(|found| matches!(found, FolderFile::Medium(medium) if is_a_photo(&medium.path)));
        let (mut members, mut sounds, mut subtitles) = (Vec::new(), Vec::new(), Vec::new());
        let member =
            |path, medium| Member { path, medium, narration: None, subtitles: None, sidecars: Vec::new() };
        for found in group {
            match found {
                FolderFile::Medium(film) if has_a_photo && film.could_be_a_live_photo() => {}
                FolderFile::Medium(sound) if matches!(sound.kind, Kind::Audio | Kind::Midi) => {
                    sounds.push(sound)
                }
                FolderFile::Medium(medium) => members.push(member(medium.path.clone(), Some(medium))),
                FolderFile::Pdf(path, notes) => {
                    members.push(Member { sidecars: Vec::from_iter(notes), ..member(path, None) })
                }
                FolderFile::Subtitles(path) => subtitles.push(path),
            }
        }
        let picture = members.iter_mut().find(|member| member.is(Kind::Image));
        if let Some(picture) = picture.filter(|_| !sounds.is_empty()) {
            picture.narration = Some(sounds.remove(0));
        }
        let speaker = members.iter_mut().find(|member| member.narration.is_some() || member.is(Kind::Video));
        if let Some(speaker) = speaker.filter(|_| !subtitles.is_empty()) {
            speaker.subtitles = Some(subtitles.remove(0));
        }
        let reason =
            || "subtitles need the very name of one video, or of one picture and its sound".to_owned();
        self.skipped.extend(subtitles.into_iter().map(|path| (path, reason())));
        self.members.append(&mut members);
        self.songs.append(&mut sounds);
    }
}

impl Member {
    pub fn is(&self, kind: Kind) -> bool {
        self.medium.as_ref().is_some_and(|medium| medium.kind == kind)
    }

    /// Every file that playing it needs.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let narration = self.narration.as_ref().map(|sound| sound.path.clone());
        let played = [Some(self.path.clone()), narration, self.subtitles.clone()];
        played.into_iter().flatten().chain(self.sidecars.clone())
    }
}

impl ListedMedium {
    fn could_be_a_live_photo(&self) -> bool {
        matches!(&*extension(&self.path), "mov" | "mp4")
            && self.info.duration.is_some_and(|length| length <= LONGEST_LIVE_PHOTO)
    }
}

fn is_a_photo(path: &Path) -> bool {
    PHOTOS.contains(&&*extension(path))
}

impl FolderFile {
    /// A copy may stall. Most clips state their size, and fail their probe if they are short of it. A picture states none.
    pub fn if_whole(self) -> Result<FolderFile> {
        let FolderFile::Medium(medium) = &self else { return Ok(self) };
        match medium.kind {
            Kind::Image => verify(&medium.path, Kind::Image).map(|()| self),
            _ if layout::is_unfinished_matroska(&medium.path) => Err(MediaError::cut_short()),
            _ => Ok(self),
        }
    }
}
