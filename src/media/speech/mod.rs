//! Words to a sound and its subtitles, by the installed `espeak-ng` or `piper`.
//!
//! Each sentence is spoken once for each voice and kept in the user's cache. A recording joins the sentences of one
//! script, and is kept there too. So lengths stay the same from run to run, and an edit speaks only what changed.

mod espeak;
mod piper;
mod program;
mod recording;
mod sentences;
mod sound;

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use xxhash_rust::xxh3::xxh3_128;

pub use recording::Recording;

use self::sentences::sentences;
use self::sound::Sound;
use super::error::{MediaError, Result};
use crate::system::cache;
use crate::system::output::{NO_INPUTS, write_whole};
use crate::system::progress::Progress;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SpeechMaker {
    /// espeak-ng speaks with its voice for this language tag.
    OfLanguage(String),
    /// espeak-ng speaks with the voice that it lists under this name.
    Named(String),
    /// Piper speaks with this model.
    Piper(PathBuf),
}

/// The part of the user's cache that holds what one speaker has said.
pub struct Studio<'a> {
    speaker: &'a SpeechMaker,
    folder: PathBuf,
}

impl SpeechMaker {
    /// Gives the recording of these parts in `folder`, if it is there and whole.
    pub fn recording_in(&self, folder: &Path, parts: &[String]) -> Option<Recording> {
        Recording::open(self.path_in(folder, parts), parts.len() - 1)
    }

    /// A packed show finds its speech by this name, without the voice, so the name can never change.
    fn path_in(&self, folder: &Path, parts: &[String]) -> PathBuf {
        folder.join(fingerprint(&format!("{}\0{}", self.name(), parts.join("\0")))).with_extension("wav")
    }

    fn name(&self) -> String {
        match self {
            SpeechMaker::OfLanguage(name) | SpeechMaker::Named(name) => name.to_lowercase(),
            SpeechMaker::Piper(model) => model.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }
}

impl Studio<'_> {
    pub fn of(speaker: &SpeechMaker) -> Result<Studio<'_>> {
        let identity = match speaker {
            SpeechMaker::Piper(model) => piper::identity(model)?,
            _ => speaker.name(),
        };
        let home = cache::folder_for("speech").map_err(|error| unwritable(Path::new("~"), error))?;
        Ok(Studio { speaker, folder: home.join(fingerprint(&identity)) })
    }

    /// Gives the recording of these parts if it has been made before.
    pub fn kept(&self, parts: &[String]) -> Option<Recording> {
        self.speaker.recording_in(&self.folder, parts)
    }

    /// Gives a recording for each script, which is a list of parts. The program runs only if a sentence is new.
    pub fn record(&self, scripts: &[&[String]]) -> Result<Vec<Recording>> {
        let kept = Vec::from_iter(scripts.iter().map(|parts| self.kept(parts)));
        let unrecorded = scripts.iter().zip(&kept).filter(|(_, kept)| kept.is_none());
        let wanted = IndexSet::<_>::from_iter(
            unrecorded.flat_map(|(parts, _)| *parts).flat_map(|part| sentences(part)),
        );
        let is_new = |sentence: &&str| !Sound::is_whole(&self.path_of(sentence));
        self.speak(&Vec::from_iter(wanted.into_iter().filter(is_new)))?;
        scripts.iter().zip(kept).map(|(parts, kept)| kept.map_or_else(|| self.join(parts), Ok)).collect()
    }

    fn speak(&self, sentences: &[&str]) -> Result<()> {
        if sentences.is_empty() {
            return Ok(());
        }
        let folder = self.folder.join("sentences");
        std::fs::create_dir_all(&folder).map_err(|error| unwritable(&folder, error))?;
        let progress = Progress::start(sentences.len(), "Speaking", "sentences");
        let keep = |index: usize, sound: Sound| {
            progress.advance();
            keep(&self.path_of(sentences[index]), &sound.as_wav())
        };
        let lines = Vec::from_iter(sentences.iter().map(|sentence| sentences::as_plain_text(sentence)));
        match self.speaker {
            SpeechMaker::OfLanguage(tag) => espeak::speak(&espeak::voice_for(tag)?, &lines, keep),
            SpeechMaker::Named(name) => espeak::speak(&espeak::voice_named(name)?, &lines, keep),
            SpeechMaker::Piper(model) => piper::speak(model, &lines, keep),
        }
    }

    fn join(&self, parts: &[String]) -> Result<Recording> {
        let path = self.speaker.path_in(&self.folder, parts);
        let joined = recording::join(parts, |sentence| Sound::read(&self.path_of(sentence)))?;
        std::fs::create_dir_all(&self.folder).map_err(|error| unwritable(&self.folder, error))?;
        keep(&path.with_extension("vtt"), joined.subtitles.as_bytes())?;
        keep(&path, &joined.sound.as_wav())?;
        Recording::open(path, parts.len() - 1)
            .ok_or_else(|| MediaError::bad("the cache was emptied meanwhile"))
    }

    fn path_of(&self, sentence: &str) -> PathBuf {
        self.folder.join("sentences").join(fingerprint(sentence)).with_extension("wav")
    }
}

fn fingerprint(text: &str) -> String {
    format!("{:032x}", xxh3_128(text.as_bytes()))
}

fn keep(path: &Path, bytes: &[u8]) -> Result<()> {
    write_whole(path, NO_INPUTS, bytes).map_err(|error| unwritable(path.parent().unwrap_or(path), error))
}

fn unwritable(folder: &Path, cause: impl std::fmt::Display) -> MediaError {
    MediaError::bad(format!("speech is kept in {}, which cannot be written: {cause}", folder.display()))
        .with_hint("set XDG_CACHE_HOME to a folder that can be written, or play a copy that `mpn pack` made elsewhere")
}
