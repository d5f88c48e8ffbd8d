//! What there is to set: some text, its look and its box.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::han::HanForms;
use super::listing::CodeListing;
use crate::base::stage::{Color, Font, TextStyle};
use crate::language::markdown::{Formula, without_latex};
use crate::media::Emphasis;

const LINE_SPACING: f32 = 1.25;
/// No box shows more; shaping the rest would only cost time.
const MOST_BYTES: usize = 20_000;

/// Some text in a box.
#[derive(Clone, Debug, PartialEq)]
pub struct Paragraph {
    pub text: Arc<str>,
    pub style: TextStyle,
    /// The parts of the text that are bold, italic, monospaced or struck out besides.
    pub emphasis: Vec<Emphasis>,
    /// The parts of the text that are set as formulas, in order.
    pub formulas: Vec<Formula>,
    /// The parts of the text in whose place room is left for a picture, in order.
    pub gaps: Vec<Gap>,
    /// The code that the text shows, if it is to be coloured.
    pub listing: Option<Arc<CodeListing>>,
    /// Only these bytes are drawn, each where it stands in the whole.
    pub part: Option<Range<usize>>,
    /// Kana or Hangul in the text, or else the system's languages, decide this if it is not given.
    pub han_forms: Option<HanForms>,
    /// A line that has any letter from the right runs from the right, whatever its first letter is.
    pub prefers_leftward: bool,
    /// The box's width and height, in the units of the style's size.
    pub size: [f32; 2],
    /// The colour of a band behind each line, which makes it readable over any picture.
    pub band: Option<Color>,
    /// What it will stand on. A colour that a formula names is made readable against this.
    pub behind: Color,
    /// From one line to the next, in sizes of the font.
    pub spacing: f32,
    /// All digits are equally wide, so that a number which counts does not wobble.
    pub has_even_digits: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gap {
    pub bytes: Range<usize>,
    pub size: [f32; 2],
}

impl Eq for Paragraph {}

impl Hash for Paragraph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, self.style.size.to_bits(), self.size.map(f32::to_bits)).hash(state);
    }
}

impl Paragraph {
    /// A paragraph of plain words, with no band.
    pub fn new(text: Arc<str>, style: TextStyle, size: [f32; 2]) -> Paragraph {
        Paragraph {
            text,
            style,
            emphasis: Vec::new(),
            formulas: Vec::new(),
            gaps: Vec::new(),
            listing: None,
            part: None,
            han_forms: None,
            prefers_leftward: false,
            size,
            band: None,
            behind: Color::BLACK,
            spacing: LINE_SPACING,
            has_even_digits: false,
        }
    }

    /// The text that is drawn, at about the length that it takes to read.
    pub fn as_seen(&self) -> String {
        without_latex(&self.text, &self.formulas, self.part.clone().unwrap_or(0..self.text.len()))
    }

    /// Does the slow work of drawing that needs no typesetter, so that the caller need not hold one meanwhile.
    pub fn prepare(&self) {
        self.listing.iter().for_each(|listing| _ = listing.tokens());
    }

    /// As much of the text as is set, in stretches that each have one look. A formula or a gap is a stretch by itself.
    pub(super) fn stretches(&self) -> Vec<Emphasis> {
        let end = self.text[..self.text.floor_char_boundary(MOST_BYTES)].trim_end_matches('\n').len();
        let emphasised = self.emphasis.iter().map(|part| &part.bytes);
        let formulas = self.formulas.iter().map(|formula| &formula.bytes);
        let parts =
            emphasised.chain(formulas).chain(self.gaps.iter().map(|gap| &gap.bytes)).chain(&self.part);
        let mut cuts =
            Vec::from_iter(parts.flat_map(|bytes| [bytes.start, bytes.end]).filter(|&cut| cut < end));
        cuts.extend([0, end]);
        cuts.sort_unstable();
        cuts.dedup();
        let stretch = |bytes: Range<usize>| {
            let next = self.emphasis.get(self.emphasis.partition_point(|part| part.bytes.end <= bytes.start));
            let own =
                next.filter(|part| part.bytes.start <= bytes.start).cloned().unwrap_or(Emphasis::plain(0..0));
            Emphasis {
                bytes,
                bold: own.bold || self.style.bold,
                italic: own.italic || self.style.italic,
                ..own
            }
        };
        cuts.windows(2).map(|pair| stretch(pair[0]..pair[1])).collect()
    }

    /// Text on a background keeps clear of its edge.
    pub(super) fn margin(&self) -> f32 {
        let has_backing = self.band.is_some() || self.style.background != Color::CLEAR;
        if has_backing { (self.style.size * 0.4).min(self.size[0] / 8.0) } else { 0.0 }
    }

    /// Whether it has all its glyphs and fits, by a bound that needs no font to be opened.
    pub fn is_surely_fine(&self) -> bool {
        const WIDEST_LETTER: f32 = 1.11;
        let letters_on_a_line =
            ((self.size[0] - 2.0 * self.margin()) / (WIDEST_LETTER * self.style.size)).floor();
        // Of two wrapped lines in a row, neither is less than half full on average.
        let lines = |line: &str| {
            let letters = line.len() as f32;
            if letters <= letters_on_a_line { 1.0 } else { 1.0 + 2.0 * letters / letters_on_a_line }
        };
        self.style.font == Font::Bundled
            && self.text.bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte))
            && self.text.lines().map(lines).sum::<f32>() * self.spacing * self.style.size <= self.size[1]
    }
}
