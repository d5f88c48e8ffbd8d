//! Finds and loads the instruments for MIDI.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;
use std::{env, fs};

use rustysynth::SoundFont;

use crate::media::error::{MediaError, MediaProblem, Result, guard};
use crate::media::file::MediaFile;

const SYSTEM_FOLDERS: [&str; 6] = [
    "/usr/share/sounds/sf2",
    "/usr/share/soundfonts",
    "/usr/local/share/sounds/sf2",
    "/usr/local/share/soundfonts",
    "/opt/homebrew/share/soundfonts",
    "/Library/Audio/Sounds/Banks",
];
const HOME_FOLDERS: [&str; 3] =
    [".local/share/soundfonts", ".local/share/sounds/sf2", "Library/Audio/Sounds/Banks"];

/// The user's SoundFont, or else the system's. Within a folder, one named `default…` comes first.
pub fn system_soundfont() -> Result<PathBuf> {
    let home = env::home_dir().into_iter().flat_map(|home| HOME_FOLDERS.map(|folder| home.join(folder)));
    home.chain(SYSTEM_FOLDERS.map(PathBuf::from)).find_map(|folder| best_in(&folder)).ok_or_else(|| {
        MediaError::new(MediaProblem::Missing, "MIDI needs a SoundFont, and this machine has none").with_hint(
            "install one (`sudo apt install timgm6mb-soundfont`), or name an .sf2 file with `soundfont:`",
        )
    })
}

fn best_in(folder: &Path) -> Option<PathBuf> {
    let files = fs::read_dir(folder).ok()?.flatten().map(|entry| (entry.file_name(), entry.path()));
    let fonts = files.filter(|(_, path)| {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("sf2")) && path.is_file()
    });
    fonts
        .min_by_key(|(name, _)| (!name.as_encoded_bytes().starts_with(b"default"), name.clone()))
        .map(|(_, path)| path)
}

/// Loads the SoundFont, which is then ready for its first cue.
pub fn probe_soundfont(path: &Path) -> Result<()> {
    guard(|| load(Some(path)).map(drop))
}

/// Keeps the last one loaded: a SoundFont is large, and every MIDI clip of a show uses the same.
pub fn load(path: Option<&Path>) -> Result<Arc<SoundFont>> {
    type Version = (PathBuf, Option<SystemTime>);
    static LAST: Mutex<Option<(Version, Arc<SoundFont>)>> = Mutex::new(None);

    let path = path.map_or_else(system_soundfont, |path| Ok(path.to_owned()))?;
    let version = (path.clone(), fs::metadata(&path)?.modified().ok());
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, font)) = last.as_ref().filter(|(loaded, _)| *loaded == version) {
        return Ok(Arc::clone(font));
    }
    let mut file = MediaFile::open(&path)?;
    let head = file.bytes_at(0, 12)?;
    let [b'R', b'I', b'F', b'F', a, b, c, d, b's', b'f', b'b', b'k'] = head[..] else {
        return Err(MediaError::bad("this is not a SoundFont").with_hint("name an .sf2 file"));
    };
    if u64::from(u32::from_le_bytes([a, b, c, d])) > file.length() {
        return Err(MediaError::cut_short());
    }
    let font = SoundFont::new(&mut BufReader::new(MediaFile::open(&path)?))
        .map_err(|error| MediaError::undecodable(error).with_hint("name an .sf2 file; .sf3 is not read"))?;
    Ok(Arc::clone(&last.insert((version, Arc::new(font))).1))
}
