//! Writes cues as SRT or WebVTT, so that a player shows their words as they are.

use std::ops::Range;

use super::{StyledText, SubtitleFormat, Subtitles, timing};
use crate::base::time::Time;

/// SRT has no escapes. This invisible character keeps a player from taking words for markup.
const WORD_JOINER: char = '\u{2060}';

impl Subtitles {
    pub fn to_text(&self, format: SubtitleFormat) -> String {
        let mut file = String::from(if format == SubtitleFormat::WebVtt { "WEBVTT\n\n" } else { "" });
        for (number, (span, words)) in (1..).zip(self.cues()) {
            if format == SubtitleFormat::Srt {
                file += &format!("{number}\n");
            }
            file += &format!("{}\n{}\n\n", cue_times(span, format), marked_up(words, format));
        }
        file
    }
}

pub fn cue_times(span: Range<Time>, format: SubtitleFormat) -> String {
    let point = if format == SubtitleFormat::Srt { ',' } else { '.' };
    let [start, end] = [span.start, span.end].map(|time| {
        let millis = time.frames(1000);
        let (hours, minutes, seconds) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
        format!("{hours:02}:{minutes:02}:{seconds:02}{point}{:03}", millis % 1000)
    });
    format!("{start} --> {end}")
}

fn marked_up(words: &StyledText, format: SubtitleFormat) -> String {
    let mut marked = String::new();
    for (at, character) in words.text.char_indices() {
        if let Some(stretch) = words.emphasis.iter().find(|stretch| stretch.bytes.start == at) {
            marked.extend(stretch.bold.then_some("<b>").into_iter().chain(stretch.italic.then_some("<i>")));
        }
        let end = at + character.len_utf8();
        match (format, character) {
            (SubtitleFormat::WebVtt, '&') => marked += "&amp;",
            (SubtitleFormat::WebVtt, '<') => marked += "&lt;",
            (SubtitleFormat::WebVtt, '>') => marked += "&gt;",
            _ => {
                marked.push(character);
                let is_markup = match format {
                    SubtitleFormat::Srt => starts_markup(&words.text[at..]),
                    SubtitleFormat::WebVtt => starts_overrides(&words.text[at..]),
                };
                marked.extend(is_markup.then_some(WORD_JOINER));
            }
        }
        if let Some(stretch) = words.emphasis.iter().find(|stretch| stretch.bytes.end == end) {
            marked.extend(stretch.italic.then_some("</i>").into_iter().chain(stretch.bold.then_some("</b>")));
        }
    }
    Vec::from_iter(marked.lines().map(unlike_times)).join("\n")
}

/// A line of words that reads as a cue's times would start another cue.
fn unlike_times(line: &str) -> String {
    if timing::read(line).is_some() || timing::is_attempt(line, false) {
        format!("{WORD_JOINER}{line}")
    } else {
        line.to_owned()
    }
}

/// Whether a player of SRT would take the start of `text` for a tag, an entity or an escape.
fn starts_markup(text: &str) -> bool {
    match text.as_bytes() {
        [b'<', ..] => text[1..].split_once('>').is_some_and(|(inside, _)| is_a_tag(inside)),
        [b'&', ..] => text[1..].split_once(';').is_some_and(|(name, _)| {
            !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
        }),
        [b'\\', b'N' | b'n' | b'h', ..] => true,
        _ => starts_overrides(text),
    }
}

/// FFmpeg drops any word in angle brackets. After a space, it takes only the names that it knows.
fn is_a_tag(inside: &str) -> bool {
    let name = inside.split_whitespace().next().unwrap_or_default().to_lowercase();
    let is_known = ["b", "i", "u", "s", "br", "font"].contains(&&*name);
    is_known || !inside.starts_with(' ')
}

/// Such as `{\an8}` and `{y:i}`.
fn starts_overrides(text: &str) -> bool {
    matches!(text.as_bytes(), [b'{', b'\\', ..] | [b'{', b'A'..=b'Z' | b'a'..=b'z', b':', ..])
        && text.contains('}')
}
