//! SRT and WebVTT.

mod blocks;
mod markup;
mod timing;
mod write;

use std::ops::Range;
use std::path::Path;

pub use markup::{Emphasis, StyledText};
pub use write::cue_times;

use super::error::{MediaError, Result};
use super::file;
use crate::base::time::Time;

/// How long a cue is shown that has neither an end of its own nor a cue after it.
const LAST_BACKWARD_CUE: Time = Time::seconds(5);

#[derive(Clone, Debug)]
pub struct Subtitles {
    /// The cues are in order of start.
    cues: Vec<TimedText>,
    /// Every start and end, in order.
    changes: Vec<Time>,
    /// The name of the file's encoding, if that had to be guessed.
    pub guessed_encoding: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq)]
struct TimedText {
    span: Range<Time>,
    caption: StyledText,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SubtitleFormat {
    Srt,
    WebVtt,
}

impl Subtitles {
    pub fn load(path: &Path) -> Result<Subtitles> {
        let decoded = crate::base::encoding::decode(&file::read(path, 16)?);
        Ok(Subtitles { guessed_encoding: decoded.guessed, ..Subtitles::parse(&decoded.text)? })
    }

    pub fn parse(text: &str) -> Result<Subtitles> {
        let is_web = text.trim_start_matches('\u{feff}').trim_start().starts_with("WEBVTT");
        let dialect = if is_web { SubtitleFormat::WebVtt } else { SubtitleFormat::Srt };
        let cue = |(span, body): (_, String)| TimedText { span, caption: markup::read(&body, dialect) };
        let mut cues: Vec<TimedText> = blocks::split(text, dialect)?.into_iter().map(cue).collect();
        cues.sort_by_key(|cue| cue.span.start);
        cues.dedup();
        end_backward_cues(&mut cues);
        for cue in &mut cues {
            cue.span.start = cue.span.start.max(Time::ZERO);
        }
        let subtitles = Subtitles::of_cues(cues.into_iter().map(|cue| (cue.span, cue.caption)).collect());
        if subtitles.cues.is_empty() && !is_web {
            return Err(MediaError::bad("there are no SRT or WebVTT subtitles in this file")
                .with_hint("convert other formats with `ffmpeg -i FILE subtitles.srt`"));
        }
        Ok(subtitles)
    }

    /// Cues that take no time or have no words are left out.
    pub fn of_cues(cues: Vec<(Range<Time>, StyledText)>) -> Subtitles {
        let mut cues = Vec::from_iter(cues.into_iter().map(|(span, caption)| TimedText { span, caption }));
        cues.retain(|cue| !cue.span.is_empty() && !cue.caption.text.is_empty());
        cues.sort_by_key(|cue| cue.span.start);
        let mut changes: Vec<Time> = cues.iter().flat_map(|cue| [cue.span.start, cue.span.end]).collect();
        changes.sort();
        Subtitles { cues, changes, guessed_encoding: None }
    }

    /// Cues that overlap are stacked, the earliest on top.
    pub fn caption_at(&self, position: Time) -> Option<StyledText> {
        let begun = &self.cues[..self.cues.partition_point(|cue| cue.span.start <= position)];
        stack(begun.iter().filter(|cue| position < cue.span.end))
    }

    /// Each span in which the same words are shown, in order. No two overlap.
    #[cfg(feature = "video")]
    pub fn stacked(&self) -> Vec<(Range<Time>, StyledText)> {
        let (mut coming, mut shown, mut all) = (self.cues.iter().peekable(), Vec::new(), Vec::new());
        for pair in self.changes.windows(2).filter(|pair| pair[0] < pair[1]) {
            shown.extend(std::iter::from_fn(|| coming.next_if(|cue| cue.span.start <= pair[0])));
            shown.retain(|cue| cue.span.end > pair[0]);
            all.extend(stack(shown.iter().copied()).map(|words| (pair[0]..pair[1], words)));
        }
        all
    }

    /// Each cue's span and words, in order of start.
    pub fn cues(&self) -> impl Iterator<Item = (Range<Time>, &StyledText)> {
        self.cues.iter().map(|cue| (cue.span.clone(), &cue.caption))
    }

    /// The half-open span round `position` in which the text stays the same.
    pub fn changes_around(&self, position: Time) -> (Time, Time) {
        let passed = self.changes.partition_point(|&change| change <= position);
        let from = self.changes[..passed].last().copied().unwrap_or(position.min(Time::ZERO));
        (from, self.changes.get(passed).copied().unwrap_or(Time::NEVER))
    }
}

fn stack<'a>(mut cues: impl Iterator<Item = &'a TimedText>) -> Option<StyledText> {
    let mut stack = cues.next()?.caption.clone();
    cues.for_each(|cue| stack.add_below(&cue.caption));
    Some(stack)
}

/// As in FFmpeg, a cue that ends before it starts stays until the next one.
fn end_backward_cues(cues: &mut [TimedText]) {
    for index in 0..cues.len() {
        let Range { start, end } = cues[index].span;
        if end < start {
            let next = cues.partition_point(|cue| cue.span.start <= start);
            cues[index].span.end = cues.get(next).map_or(start + LAST_BACKWARD_CUE, |cue| cue.span.start);
        }
    }
}
