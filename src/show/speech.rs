//! Gives each `say` of a script its sound, its subtitles and the times of its slide's parts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::time::Time;
use crate::language::scenario::{Body, File, FileId, Reveal, Role, Script, Speech, Voice};
use crate::media::MediaError;
use crate::media::speech::{Recording, SpeechMaker, Studio};

/// A packed show holds its speech in a folder of this name.
const SPEECH_FOLDER: &str = "speech";

const USUAL_TIME_FOR_A_CHARACTER: Time = Time::millis(60);

/// What becomes of words that have not been spoken before.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum NewSpeech {
    #[default]
    Speak,
    /// A silence of about their length stands in. Text that is being typed then neither waits nor fills the cache.
    Estimate,
}

/// Speech lies in the user's cache, but goes by the name that it has in a packed show.
pub fn name_of_speech(path: &Path) -> String {
    format!("{SPEECH_FOLDER}/{}", path.file_name().unwrap_or_default().display())
}

/// A voice that fails is reported once, and its clips stay without a file.
pub(super) fn record(script: &mut Script, new_speech: NewSpeech, diagnostics: &mut Vec<Diagnostic>) {
    let speeches = std::mem::take(&mut script.speeches);
    let packed = script.folder.join(SPEECH_FOLDER);
    let mut recorded = Vec::new();
    let mut to_speak = IndexMap::<SpeechMaker, Vec<&Speech>>::new();
    for speech in &speeches {
        let speaker = speaker_of(&speech.words.voice);
        match speaker.recording_in(&packed, &speech.words.parts) {
            Some(recording) => recorded.push((speech, recording)),
            None => to_speak.entry(speaker).or_default().push(speech),
        }
    }
    for (speaker, speeches) in to_speak {
        if new_speech == NewSpeech::Estimate {
            let studio = Studio::of(&speaker).ok();
            for speech in speeches {
                match studio.as_ref().and_then(|studio| studio.kept(&speech.words.parts)) {
                    Some(recording) => recorded.push((speech, recording)),
                    None => estimate(script, speech),
                }
            }
            continue;
        }
        let scripts = Vec::from_iter(speeches.iter().map(|speech| &speech.words.parts[..]));
        match Studio::of(&speaker).and_then(|studio| studio.record(&scripts)) {
            Ok(recordings) => recorded.extend(speeches.into_iter().zip(recordings)),
            Err(error) => diagnostics.push(failure(&error, speeches[0])),
        }
    }
    let mut ids = HashMap::new();
    for (speech, recording) in recorded {
        attach(script, &mut ids, speech, recording);
    }
    script.speeches = speeches;
}

fn estimate(script: &mut Script, speech: &Speech) {
    let characters = speech.words.text().chars().count().max(1);
    script.steps[speech.sound].body = Body::Wait(USUAL_TIME_FOR_A_CHARACTER.times(characters as u64));
    script.has_estimated_speech = true;
}

fn speaker_of(voice: &Voice) -> SpeechMaker {
    match voice {
        Voice::OfLanguage(tag, _) => SpeechMaker::OfLanguage(tag.to_string()),
        Voice::Named(name, _) => SpeechMaker::Named(name.to_string()),
        Voice::Piper(model, _) => SpeechMaker::Piper(model.clone()),
    }
}

/// The fault stands where the voice is chosen, or else at the first words that it was to say.
fn failure(error: &MediaError, first: &Speech) -> Diagnostic {
    let span = match *first.words.voice {
        Voice::OfLanguage(_, span) => span.unwrap_or(first.words.span),
        Voice::Named(_, span) | Voice::Piper(_, span) => span,
    };
    error.diagnostic_saying(format!("the words cannot be spoken: {error}"), span)
}

fn attach(script: &mut Script, ids: &mut HashMap<PathBuf, FileId>, speech: &Speech, recording: Recording) {
    let Recording { sound, subtitles, marks } = recording;
    let mut register = |path: PathBuf, role: Role, named_at: Span| {
        let spoken = Some(speech.words.opening().into());
        let file = File { path: path.clone(), role, page: None, spoken, named_at: vec![named_at] };
        *ids.entry(path).or_insert_with(|| script.files.push_and_get_key(file))
    };
    let sound = register(sound, Role::Audio, speech.words.span);
    // Subtitles that are not shown are still a part of the recording, which `pack` must take whole.
    let subtitles = register(subtitles, Role::Subtitles, speech.words.span);
    let Body::Clip(clip) = &mut script.steps[speech.sound].body else { return };
    clip.file = Some(sound);
    if speech.words.is_subtitled {
        clip.subtitles = Some(subtitles);
    }
    let from = clip.from;
    if let Body::Slide(slide) = &mut script.steps[speech.picture].body
        && slide.reveal == Some(Reveal::Spread)
        && !marks.is_empty()
    {
        slide.reveal = Some(Reveal::At(marks.iter().map(|&mark| (mark - from).max(Time::ZERO)).collect()));
    }
}
