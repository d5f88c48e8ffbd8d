//! Piper, which takes seconds to load its model and so runs once for all the sentences.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;

use xxhash_rust::xxh3::Xxh3;

use super::program::SpeechProgram;
use super::sound::Sound;
use crate::base::diagnostic::quoted_name;
use crate::base::file_names::extension;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::media::file::MediaFile;
use crate::media::scratch::Scratch;

const PIPER: SpeechProgram = SpeechProgram {
    name: "piper",
    how_to_get_it: "install it with `pipx install piper-tts`; the `piper` of Debian and Ubuntu is another program, for mice",
};

/// A model is known by its content, so that another of the same name speaks anew and a copy does not.
pub fn identity(model: &Path) -> Result<String> {
    let mut hash = Xxh3::new();
    for path in [model, &model.with_added_extension("json")] {
        let file = MediaFile::open(path).map_err(|error| {
            let hint = match error.problem {
                MediaProblem::Missing if path != model => {
                    "download it too: Piper needs it beside the `.onnx` file"
                }
                _ => "name a Piper voice by its path from this scenario",
            };
            MediaError::new(error.problem, format!("the voice's file {}: {error}", quoted_name(path)))
                .with_hint(hint)
        })?;
        let mut reader = BufReader::with_capacity(1 << 16, file);
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hash.update(chunk);
            let length = chunk.len();
            reader.consume(length);
        }
    }
    Ok(hash.digest128().to_string())
}

pub fn speak(model: &Path, sentences: &[String], keep: impl Fn(usize, Sound) -> Result<()>) -> Result<()> {
    let scratch = Scratch::new()?;
    let mut command = Command::new(PIPER.name);
    // With any noise in the widths of its sounds, a sentence would have another length on each machine.
    command.arg("--model").arg(model).args(["--noise_w", "0", "--output_dir"]).arg(scratch.path());
    command.env("PYTHONUTF8", "1").env("PYTHONIOENCODING", "utf-8");
    let mut running =
        PIPER.start(&mut command, &(sentences.join("\n") + "\n"), &scratch.path().join("printed"))?;
    let (mut kept, mut has_ended) = (0, false);
    let mut spoken = Vec::new();
    while !has_ended {
        has_ended = running.has_ended()?;
        spoken = sounds_in(scratch.path())?;
        // Piper writes a file for each line in turn, so one is whole once the next is there.
        let whole = if has_ended { spoken.len() } else { spoken.len().saturating_sub(1) };
        for sound in spoken.drain(..whole.min(sentences.len() - kept)) {
            keep(kept, Sound::read(&sound)?)?;
            fs::remove_file(sound)?;
            kept += 1;
            running.note_progress();
        }
    }
    if kept + spoken.len() != sentences.len() {
        return Err(PIPER.failure(&format!(
            "gave {} sounds for {} sentences",
            kept + spoken.len(),
            sentences.len()
        )));
    }
    Ok(())
}

/// Piper names each file by the time at which it began it.
fn sounds_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = folder.read_dir()?.flatten().map(|entry| entry.path());
    let mut sounds = Vec::from_iter(paths.filter(|path| extension(path) == "wav"));
    alphanumeric_sort::sort_path_slice(&mut sounds);
    Ok(sounds)
}
