//! The line that gives a cue's times.

use std::ops::Range;

use crate::base::time::Time;

pub fn read(line: &str) -> Option<Range<Time>> {
    let (start, rest) = CueTime::read(line)?;
    let after_arrow = rest.trim_start_matches(|c: char| c.is_whitespace() || "-–—=>→".contains(c));
    let arrow = rest[..rest.len() - after_arrow.len()].trim_start();
    let (arrow, rest) = match arrow.strip_suffix('-') {
        Some(before_sign) if before_sign.contains('>') => {
            (before_sign, &rest[rest.len() - after_arrow.len() - 1..])
        }
        _ => (arrow, after_arrow),
    };
    let (end, settings) = CueTime::read(rest)?;
    // Words such as "10:30 -> 11:00" may well be spoken, but hardly to the millisecond.
    let is_timing = arrow.contains("-->") || (start.has_fraction && end.has_fraction && !arrow.is_empty());
    let is_whole = !settings.starts_with(|c: char| !c.is_whitespace() && c != 'X');
    (is_timing && is_whole).then_some(start.time..end.time)
}

/// Whether a line that cannot be read was meant to give times. Other arrows are text.
pub fn is_attempt(line: &str, follows_number: bool) -> bool {
    let is_clock = |side: &str| {
        side.contains(':') && side.trim().trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
    };
    let has_arrow = line.split_once("-->").is_some_and(|(start, end)| is_clock(start) && is_clock(end));
    let starts_with_stamp = CueTime::read(line).is_some_and(|(stamp, _)| stamp.has_fraction);
    has_arrow || (follows_number && (starts_with_stamp || line.contains("-->")))
}

struct CueTime {
    time: Time,
    has_fraction: bool,
}

impl CueTime {
    /// The time that `text` begins with, and the rest. Translators' tools put spaces after the signs.
    fn read(text: &str) -> Option<(CueTime, &str)> {
        let text = text.trim_start();
        let (first, mut rest) = digits(text.strip_prefix('-').unwrap_or(text))?;
        let mut fields = vec![first];
        while fields.len() < 3
            && let Some((field, after)) = rest.strip_prefix([':', '：']).and_then(digits)
        {
            fields.push(field);
            rest = after;
        }
        if fields.len() == 1 {
            return None;
        }
        let mut seconds =
            fields.iter().try_fold(0.0, |total, field| Some(total * 60.0 + field.parse::<f64>().ok()?))?;
        let fraction = rest.strip_prefix([',', '.', ':', '，']).and_then(digits);
        if let Some((fraction, after)) = fraction {
            seconds += format!("0.{fraction}").parse::<f64>().ok()?;
            rest = after;
        }
        let time = Time::from_secs(seconds).finite()?;
        let time = if text.starts_with('-') { Time::ZERO - time } else { time };
        Some((CueTime { time, has_fraction: fraction.is_some() }, rest))
    }
}

fn digits(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let length = text.bytes().take_while(u8::is_ascii_digit).count();
    (length > 0).then(|| text.split_at(length))
}
