//! SRT and WebVTT.

use std::ops::Range;
use std::path::Path;

use super::error::{MediaError, Result};
use super::file;
use crate::base::time::Time;

#[derive(Clone, Debug)]
pub struct Subtitles {
    /// In order of start.
    cues: Vec<Cue>,
    /// Every start and end, in order.
    changes: Vec<Time>,
}

#[derive(Clone, Debug)]
struct Cue {
    span: Range<Time>,
    text: String,
}

impl Subtitles {
    pub fn load(path: &Path) -> Result<Subtitles> {
        Subtitles::parse(&crate::base::encoding::decode(&file::read(path, 16)?).text)
    }

    /// Tags are removed.
    pub fn parse(text: &str) -> Result<Subtitles> {
        let text = text.trim_start_matches('\u{feff}');
        let lines: Vec<&str> = text.lines().flat_map(|line| line.trim().split('\r')).map(str::trim).collect();
        let mut cues = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let Some(span) = timing(line) else {
                if resembles_timing(line) {
                    return Err(MediaError::bad(format!("the times on line {} cannot be read", index + 1))
                        .with_hint("write them as in `00:01:02,500 --> 00:01:04,000`"));
                }
                continue;
            };
            let rest = &lines[index + 1..];
            let length = rest.iter().position(|line| line.is_empty() || timing(line).is_some());
            let mut body = &rest[..length.unwrap_or(rest.len())];
            // Where the blank line is missing, the next cue's number comes straight after the text.
            if let [text @ .., number] = body
                && rest.get(body.len()).is_some_and(|line| !line.is_empty())
                && number.parse::<u32>().is_ok()
            {
                body = text;
            }
            let text = plain(&body.join("\n"));
            if !span.is_empty() && !text.is_empty() {
                cues.push(Cue { span, text });
            }
        }
        if cues.is_empty() && !text.starts_with("WEBVTT") {
            return Err(MediaError::bad("there are no SRT or WebVTT subtitles in this file")
                .with_hint("convert other formats with `ffmpeg -i FILE subtitles.srt`"));
        }
        cues.sort_by_key(|cue| cue.span.start);
        let mut changes: Vec<Time> = cues.iter().flat_map(|cue| [cue.span.start, cue.span.end]).collect();
        changes.sort();
        Ok(Subtitles { cues, changes })
    }

    /// Cues that overlap are stacked, the earliest on top.
    pub fn text_at(&self, position: Time) -> Option<String> {
        let begun = &self.cues[..self.cues.partition_point(|cue| cue.span.start <= position)];
        let shown: Vec<&str> =
            begun.iter().filter(|cue| position < cue.span.end).map(|cue| &*cue.text).collect();
        (!shown.is_empty()).then(|| shown.join("\n"))
    }

    /// The half-open span round `position` in which the text stays the same.
    pub fn changes_around(&self, position: Time) -> (Time, Time) {
        let (before, after) =
            self.changes.split_at(self.changes.partition_point(|&change| change <= position));
        (
            before.last().map_or(position.min(Time::ZERO), |&at| at),
            after.first().map_or(Time::NEVER, |&at| at),
        )
    }
}

fn timing(line: &str) -> Option<Range<Time>> {
    let (start, rest) = line.split_once("-->")?;
    Some(timestamp(start)?..timestamp(rest.split_whitespace().next()?)?)
}

/// An arrow between two things like clock times. Other arrows are text.
fn resembles_timing(line: &str) -> bool {
    let is_clock = |side: &str| side.contains(':') && side.trim().starts_with(|c: char| c.is_ascii_digit());
    line.split_once("-->").is_some_and(|(start, end)| is_clock(start) && is_clock(end))
}

fn timestamp(text: &str) -> Option<Time> {
    // Some tools put a colon before the milliseconds.
    match text.rsplit_once(':')? {
        (clock, millis) if clock.matches(':').count() == 2 => format!("{clock}.{millis}").parse().ok(),
        _ => text.parse().ok(),
    }
}

/// Without tags such as `<i>` and `{\an8}`. A bracket that opens no tag is text.
fn plain(marked: &str) -> String {
    let mut text = String::new();
    let mut rest = marked;
    while let Some(first) = rest.chars().next() {
        let (replacement, length) = tag(rest)
            .map(|length| (None, length))
            .or_else(|| escape(rest).map(|(character, length)| (Some(character), length)))
            .unwrap_or((Some(first), first.len_utf8()));
        text.extend(
            replacement.map(|c| if c == '\t' { ' ' } else { c }).filter(|&c| c == '\n' || !c.is_control()),
        );
        rest = &rest[length..];
    }
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The length of the tag that `text` begins with.
fn tag(text: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let close = match text.as_bytes() {
        [b'<', b'/' | b'a'..=b'z' | b'A'..=b'Z', ..] | [b'<', b'0'..=b'9', b'0'..=b'9', b':', ..] => b'>',
        [b'{', b'\\', ..] => b'}',
        _ => return None,
    };
    text.bytes()
        .take(LONGEST)
        .take_while(|&byte| byte != b'\n')
        .position(|byte| byte == close)
        .map(|at| at + 1)
}

/// The character for the escape that `text` begins with, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    const NAMED: [(&str, char); 13] = [
        ("&amp;", '&'),
        ("&lt;", '<'),
        ("&gt;", '>'),
        ("&quot;", '"'),
        ("&apos;", '\''),
        ("&nbsp;", '\u{a0}'),
        ("&lrm;", '\u{200e}'),
        ("&rlm;", '\u{200f}'),
        ("\\N", '\n'),
        ("\\h", '\u{a0}'),
        ("&mdash;", '\u{2014}'),
        ("&ndash;", '\u{2013}'),
        ("&hellip;", '\u{2026}'),
    ];
    let Some(number) = text.strip_prefix("&#") else {
        return NAMED.iter().find(|(name, _)| text.starts_with(name)).map(|&(name, c)| (c, name.len()));
    };
    let digits = &number[..number.bytes().take(8).position(|byte| byte == b';')?];
    let code = digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16));
    Some((char::from_u32(code.ok()?)?, digits.len() + 3))
}
