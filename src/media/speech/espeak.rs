//! espeak-ng, which starts at once and so runs anew for each sentence.

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};

use super::program::SpeechProgram;
use super::sound::Sound;
use crate::base::diagnostic::{did_you_mean, quoted};
use crate::media::error::{MediaError, Result};
use crate::media::scratch::Scratch;
use crate::system::parallel::in_parallel;

const ESPEAK: SpeechProgram = SpeechProgram {
    name: "espeak-ng",
    how_to_get_it: "install it with `sudo apt install espeak-ng`, `brew install espeak-ng` or `winget install eSpeak-NG.eSpeak-NG`",
};

/// One line of espeak-ng's list of voices.
struct ListedVoice {
    /// The voice's own language, its name and its file.
    names: [String; 3],
    /// The languages that it also serves, each with its rank. The lowest rank is the usual voice.
    others: Vec<(String, u32)>,
}

impl ListedVoice {
    fn read(line: &str) -> Option<ListedVoice> {
        let mut columns = line.split_whitespace();
        let (language, name, file) = (columns.nth(1)?, columns.nth(1)?, columns.next()?);
        let other = |entry: &str| {
            let (language, rank) = entry.trim_start_matches('(').split_once(' ')?;
            Some((language.to_owned(), rank.parse().ok()?))
        };
        let others = Vec::from_iter(columns).join(" ").split(')').filter_map(other).collect();
        Some(ListedVoice { names: [language, name, file].map(str::to_owned), others })
    }

    fn file(&self) -> &str {
        &self.names[2]
    }

    /// Gives nothing if the voice does not answer to `name`.
    fn rank_for(&self, name: &str) -> Option<u32> {
        let is_named = |own: &str| own.replace('_', " ").eq_ignore_ascii_case(&name.replace('_', " "));
        if self.names.iter().any(|own| is_named(own)) {
            return Some(0);
        }
        self.others.iter().find(|(language, _)| is_named(language)).map(|&(_, rank)| rank)
    }
}

fn list(flag: &str) -> Result<Vec<ListedVoice>> {
    let scratch = Scratch::new()?;
    let printed = scratch.path().join("voices");
    ESPEAK.start(Command::new(ESPEAK.name).arg(flag), "", &printed)?.finish()?;
    Ok(String::from_utf8_lossy(&std::fs::read(printed)?)
        .lines()
        .skip(1)
        .filter_map(ListedVoice::read)
        .collect())
}

fn best<'a>(voices: &'a [ListedVoice], name: &str) -> Option<&'a str> {
    voices.iter().filter_map(|voice| Some((voice.rank_for(name)?, voice.file()))).min().map(|(_, file)| file)
}

/// The file of the voice for a language tag, or else for the longest beginning of the tag that has one.
pub fn voice_for(tag: &str) -> Result<String> {
    let voices = list("--voices")?;
    let mut beginnings = std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0));
    beginnings.find_map(|tag| best(&voices, tag)).map(str::to_owned).ok_or_else(|| {
        MediaError::bad(format!("espeak-ng has no voice for the language {}", quoted(tag)))
            .with_hint("add a `voice`: one that `espeak-ng --voices` lists, or a Piper `.onnx` file")
    })
}

/// Only what espeak-ng itself lists is handed to it, since it takes any other name for a path. `en+f3` is `en` in
/// the variant `f3`.
pub fn voice_named(name: &str) -> Result<String> {
    let unknown = |name: &str, known: Vec<&str>, advice: &str| {
        MediaError::bad(format!("espeak-ng has no voice {}", quoted(name)))
            .with_hint(did_you_mean(name, known).unwrap_or(advice.to_owned()))
    };
    let (name, variant) = name.split_once('+').map_or((name, None), |(name, variant)| (name, Some(variant)));
    let voices = list("--voices")?;
    let Some(file) = best(&voices, name) else {
        let advice =
            "write one that `espeak-ng --voices` lists, such as `en-us`, or the path of a Piper `.onnx` file";
        return Err(unknown(name, voices.iter().map(|voice| &*voice.names[0]).collect(), advice));
    };
    let Some(variant) = variant else { return Ok(file.to_owned()) };
    let variants = list("--voices=variant")?;
    let known =
        Vec::from_iter(variants.iter().filter_map(|variant| variant.file().rsplit(['/', '\\']).next()));
    match known.iter().find(|known| known.eq_ignore_ascii_case(variant)) {
        Some(variant) => Ok(format!("{file}+{variant}")),
        None => Err(unknown(
            variant,
            known,
            "after the `+`, write a file that `espeak-ng --voices=variant` lists, such as `f3`",
        )),
    }
}

pub fn speak(
    voice: &str,
    sentences: &[String],
    keep: impl Fn(usize, Sound) -> Result<()> + Sync,
) -> Result<()> {
    let scratch = Scratch::new()?;
    let speak_one = |index: usize, sentence: &str| {
        let printed = scratch.path().join(index.to_string());
        let sound = printed.with_extension("wav");
        let mut command = Command::new(ESPEAK.name);
        // With `-z` it adds no pause of its own, as Piper adds none.
        command.args(["--stdin", "-z", "-b", "1", "-v", voice, "-w"]).arg(&sound);
        ESPEAK.start(&mut command, &format!("{sentence}\n"), &printed)?.finish()?;
        keep(index, Sound::read(&sound)?)?;
        Ok(std::fs::remove_file(sound)?)
    };
    let has_failed = AtomicBool::new(false);
    let outcomes = in_parallel(&Vec::from_iter(sentences.iter().enumerate()), |&(index, sentence)| {
        if has_failed.load(Ordering::Relaxed) {
            return Ok(());
        }
        speak_one(index, sentence).inspect_err(|_| has_failed.store(true, Ordering::Relaxed))
    });
    outcomes.into_iter().collect()
}
