//! Lines, indentation and brackets, by their bytes in the deck.

use std::ops::Range;

/// The lines from this byte on, without their line breaks.
pub fn lines_from(text: &str, start: usize) -> impl Iterator<Item = Range<usize>> {
    text.get(start..).unwrap_or_default().split_inclusive('\n').scan(start, |at, line| {
        let start = std::mem::replace(at, *at + line.len());
        Some(start..start + line.strip_suffix('\n').unwrap_or(line).len())
    })
}

pub fn trimmed(text: &str, bytes: Range<usize>) -> Range<usize> {
    let end = bytes.start + text[bytes.clone()].trim_end().len();
    end - text[bytes.start..end].trim_start().len()..end
}

/// The length in bytes of the space with which a line begins, and its width. Space that is wider than `most` is left.
pub fn indentation(line: &str, most: usize) -> (usize, usize) {
    let (mut length, mut width) = (0, 0);
    for byte in line.bytes() {
        match byte {
            b' ' if width < most => width += 1,
            b'\t' if width < most => width += 4 - width % 4,
            _ => break,
        }
        length += 1;
    }
    (length, width)
}

/// The text without the indentation that its lines after the first have in common.
pub fn dedented(text: &str) -> String {
    let filled = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let common = filled.map(|line| indentation(line, usize::MAX).1).min().unwrap_or(0);
    let lines = Vec::from_iter(text.lines().map(|line| line[indentation(line, common).0..].trim_end()));
    lines.join("\n").trim().to_owned()
}

/// Where the bracket with which `text` begins is closed.
pub fn closing_bracket(text: &str, open: u8, close: u8) -> Option<usize> {
    let (mut depth, mut bytes) = (0_usize, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            _ if byte == open => depth += 1,
            _ if byte == close && depth == 1 => return Some(at),
            _ if depth == 0 => return None,
            _ if byte == close => depth -= 1,
            _ => {}
        }
    }
    None
}

pub fn looks_like_latex(text: &str) -> bool {
    text.contains(['\\', '^', '_', '='])
}
