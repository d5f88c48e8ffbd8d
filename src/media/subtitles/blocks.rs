//! Splits a file into cues. All that stands between two lines of times is text, unless it is the
//! next cue's name or one of WebVTT's other blocks.

use std::ops::Range;

use super::{SubtitleFormat, timing};
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};

/// Each cue's times, and its text with the markup still in it.
pub fn split(text: &str, dialect: SubtitleFormat) -> Result<Vec<(Range<Time>, String)>> {
    // Files that were joined have a byte-order mark in the middle.
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let lines: Vec<&str> = lines.map(|line| line.trim_start_matches('\u{feff}')).collect();
    let mut timings = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let follows_number = match lines[..index] {
            [number] => is_number(number),
            [.., blank, number] => is_blank(blank) && is_number(number),
            [] => false,
        };
        match timing::read(line) {
            Some(span) => timings.push((index, span)),
            None if timing::is_attempt(line, follows_number) => {
                return Err(MediaError::bad(format!("the times on line {} cannot be read", index + 1))
                    .with_hint("write them as in `00:01:02,500 --> 00:01:04,000`"));
            }
            None => {}
        }
    }
    let cues = timings.iter().enumerate().map(|(number, (index, span))| {
        let body = match timings.get(number + 1) {
            Some(&(next, _)) => without_next_name(&lines[index + 1..next]),
            None => &lines[index + 1..],
        };
        (span.clone(), spoken(body, dialect))
    });
    Ok(cues.collect())
}

fn without_next_name<'a>(body: &'a [&'a str]) -> &'a [&'a str] {
    let has_text = |lines: &[&str]| !lines.iter().all(|line| is_blank(line));
    let Some(last) = body.iter().rposition(|line| !is_blank(line)) else { return body };
    let (before, touches_times) = (&body[..last], last + 1 == body.len());
    let follows_text_and_gap = before.last().is_some_and(|line| is_blank(line)) && has_text(before);
    let is_name = if is_number(body[last]) {
        touches_times || follows_text_and_gap
    } else {
        touches_times && (follows_text_and_gap || before.last() == Some(&""))
    };
    if is_name { before } else { body }
}

fn spoken(body: &[&str], dialect: SubtitleFormat) -> String {
    let is_aside = |block: &[&str]| {
        let first_word = block.first().and_then(|line| line.split_whitespace().next());
        dialect == SubtitleFormat::WebVtt
            && matches!(first_word, Some("NOTE" | "STYLE" | "REGION" | "WEBVTT"))
    };
    let blocks = body.split(|line| is_blank(line)).enumerate();
    let kept = blocks.filter(|&(index, block)| index == 0 || !is_aside(block));
    kept.flat_map(|(_, block)| block).copied().collect::<Vec<_>>().join("\n")
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

fn is_number(line: &str) -> bool {
    line.trim().parse::<u64>().is_ok()
}
