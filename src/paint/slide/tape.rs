//! A ticker's texts in one long line. The line is cut into short pieces, so that only those in sight need pixels.

use unicode_segmentation::UnicodeSegmentation;

use super::SlideLayout;
use super::mark::{Mark, Placed};
use crate::base::stage::{Align, Rect, TextStyle};
use crate::language::scenario::{Ticker, reads_leftward};
use crate::paint::typeset::{HanForms, Paragraph, Typesetter};

const SEPARATOR: &str = "•";
/// These are in sizes of the font: the room on each side of the separator, and that for a letter which overhangs its piece.
const BESIDE_THE_SEPARATOR: f64 = 0.9;
const OVERHANG: f64 = 0.5;
/// In bytes. A piece ends at the first good place after the usual length, and anywhere after the greatest.
const USUAL_PIECE: usize = 30;
const LONGEST_PIECE: usize = 160;
const LINE_BREAKS: [char; 7] = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

struct Tape<'a> {
    typesetter: &'a mut Typesetter,
    /// A piece with no words yet.
    blank: Paragraph,
    length: f64,
    layout: SlideLayout,
}

/// Each line of `text` is followed by a separator. The marks are in the order in which they are read, and `x` counts in that
/// direction too. The tape starts again where the last mark ends.
pub fn tape(
    text: &str,
    ticker: &Ticker,
    height: f64,
    han_forms: Option<HanForms>,
    typesetter: &mut Typesetter,
) -> SlideLayout {
    let style = TextStyle { align: Align::Middle, ..ticker.style.clone() };
    let han_forms = han_forms.or_else(|| HanForms::of_text(text));
    let blank = Paragraph { han_forms, ..Paragraph::new("".into(), style, [0.0, height as f32]) };
    let mut tape = Tape { typesetter, blank, length: 0.0, layout: SlideLayout::default() };
    let (em, space) = (f64::from(ticker.style.size), tape.width_of("x x") - tape.width_of("xx"));
    for line in text.split(LINE_BREAKS).filter(|line| !line.trim().is_empty()) {
        let line = Vec::from_iter(line.split_ascii_whitespace()).join(" ");
        let is_leftward = reads_leftward(&line).unwrap_or(ticker.reads_leftward);
        let mut pieces = pieces_of(&line, is_leftward);
        if is_leftward != ticker.reads_leftward {
            pieces.reverse();
        }
        for piece in pieces {
            tape.length +=
                if piece == " " { space } else { tape.add(&directed(piece, is_leftward), OVERHANG * em) };
        }
        tape.length += BESIDE_THE_SEPARATOR * em;
        tape.length += tape.add(SEPARATOR, BESIDE_THE_SEPARATOR * em) + BESIDE_THE_SEPARATOR * em;
    }
    if let Some(Placed { mark: Mark::Text(first), .. }) = tape.layout.marks.first() {
        tape.layout.overflows = f64::from(tape.typesetter.measure(first).height) > height + 0.5;
    }
    tape.layout
}

impl Tape<'_> {
    fn width_of(&mut self, text: &str) -> f64 {
        // No letter is wider than a few sizes of the font, so this box breaks no line.
        let size = [8.0 * self.blank.style.size * (text.len() + 1) as f32, self.blank.size[1]];
        let lines = self.typesetter.lines(&Paragraph { text: text.into(), size, ..self.blank.clone() });
        self.layout.missing = self.layout.missing.or(lines.missing);
        lines.width.into()
    }

    /// Sets `text` at the tape's end, in a box that has this `margin` on both sides, and gives the width of the text.
    fn add(&mut self, text: &str, margin: f64) -> f64 {
        let (width, height) = (self.width_of(text), self.blank.size[1]);
        let rect =
            Rect { x: self.length - margin, y: 0.0, width: width + 2.0 * margin, height: height.into() };
        let paragraph =
            Paragraph { text: text.into(), size: [rect.width as f32, height], ..self.blank.clone() };
        self.layout.marks.push(Placed { mark: Mark::Text(paragraph), rect, item: 0 });
        width
    }
}

/// A space at which the line is cut is a piece by itself. No cut falls inside a run of words in the other direction,
/// unless that is very long, since its parts would then change places.
fn pieces_of(line: &str, is_leftward: bool) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, grapheme) in line.grapheme_indices(true) {
        let length = at - start;
        let starts_a_run = || {
            let word = line[at + 1..].split(' ').next();
            length >= LONGEST_PIECE / 2 || word.and_then(reads_leftward) == Some(is_leftward)
        };
        if grapheme == " " && length >= USUAL_PIECE && starts_a_run() {
            pieces.extend([&line[start..at], " "]);
            start = at + 1;
        } else if length >= LONGEST_PIECE {
            pieces.push(&line[start..at]);
            start = at;
        }
    }
    pieces.push(&line[start..]);
    pieces
}

/// The shaper takes a piece's direction from its first letter, so a mark goes first where that would be wrong.
fn directed(piece: &str, is_leftward: bool) -> String {
    let first = piece.chars().find_map(|letter| reads_leftward(letter.encode_utf8(&mut [0; 4])));
    match (first.unwrap_or(false), is_leftward) {
        (false, true) => format!("\u{200f}{piece}"),
        (true, false) => format!("\u{200e}{piece}"),
        _ => piece.to_owned(),
    }
}
