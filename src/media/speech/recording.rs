//! The sentences of one script as one sound, with a WebVTT file beside it. Packed shows hold these files.

use std::path::PathBuf;

use super::sentences::sentences;
use super::sound::Sound;
use crate::base::time::Time;
use crate::media::error::Result;
use crate::media::subtitles::{SubtitleFormat, cue_times};

const AFTER_A_SENTENCE: Time = Time::millis(450);
/// A part of a slide that is revealed with no words still gets this long to be seen.
const WITHOUT_WORDS: Time = Time::seconds(1);
/// The rate of a recording that has no sentence to take one from.
const USUAL_RATE: u32 = 22_050;
/// In the subtitles, a comment that begins so gives the seconds at which the next part begins.
const MARK: &str = "NOTE next ";

#[derive(Clone)]
pub struct Recording {
    pub sound: PathBuf,
    pub subtitles: PathBuf,
    /// When each part after the first begins.
    pub marks: Vec<Time>,
}

pub(super) struct Joined {
    pub sound: Sound,
    pub subtitles: String,
}

impl Recording {
    /// Gives nothing unless both files are there and whole.
    pub(super) fn open(sound: PathBuf, mark_count: usize) -> Option<Recording> {
        let subtitles = sound.with_extension("vtt");
        if !(sound.is_file() && subtitles.is_file() && Sound::is_whole(&sound)) {
            return None;
        }
        let text = std::fs::read_to_string(&subtitles).ok()?;
        let marks = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix(MARK)?.parse().ok()));
        (text.starts_with("WEBVTT") && marks.len() == mark_count).then_some(Recording {
            sound,
            subtitles,
            marks,
        })
    }
}

pub(super) fn join(parts: &[String], sound_of: impl Fn(&str) -> Result<Sound>) -> Result<Joined> {
    let first = parts.iter().flat_map(|part| sentences(part)).next().map(&sound_of).transpose()?;
    let mut sound = Sound::empty(first.map_or(USUAL_RATE, |first| first.rate));
    let mut subtitles = String::from("WEBVTT\n");
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            subtitles += &format!("\n{MARK}{:.3}\n", sound.length().as_secs());
        }
        let sentences = sentences(part);
        if sentences.is_empty() && (index > 0 || parts.len() == 1) {
            sound.pause(WITHOUT_WORDS);
        }
        for sentence in sentences {
            let start = sound.length();
            sound.add(&sound_of(sentence)?);
            sound.pause(AFTER_A_SENTENCE);
            let times = cue_times(start..sound.length(), SubtitleFormat::WebVtt);
            subtitles += &format!("\n{times}\n{}\n", escaped(sentence));
        }
    }
    Ok(Joined { sound, subtitles })
}

/// No word of a sentence may be taken for a tag, an override or a mark.
fn escaped(sentence: &str) -> String {
    html_escape::encode_text(sentence).replace('{', "&#123;").replace(MARK, "NOTE&#32;next ")
}
