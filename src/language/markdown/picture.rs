//! A picture on a slide, and the words in its brackets that say where it goes, as Marp reads them.

use std::ops::Range;

use super::Dialect;
use crate::base::stage::Align;

const FILTERS: [&str; 10] = [
    "blur",
    "brightness",
    "contrast",
    "drop-shadow",
    "grayscale",
    "hue-rotate",
    "invert",
    "opacity",
    "saturate",
    "sepia",
];
/// Each unit of length in pixels of a slide that is 1280 wide.
const UNITS: [(&str, f64); 7] =
    [("px", 1.0), ("em", 29.0), ("pt", 4.0 / 3.0), ("cm", 37.8), ("mm", 3.78), ("in", 96.0), ("", 1.0)];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PictureLink {
    pub file: String,
    /// Where the file is named in the text, unless escapes spell it otherwise there.
    pub bytes: Option<Range<usize>>,
    pub size: PictureSize,
    /// It stands behind the slide or beside it, and no block names it.
    pub backdrop: Option<Backdrop>,
}

/// What the author asked for, in pixels of a slide of 1280 by 720.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PictureSize {
    pub width: Option<f64>,
    pub height: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop {
    /// The side of the slide that it takes, and its share of the width. Without one it is behind the words.
    pub side: Option<(Align, f64)>,
    pub fit: BackdropFit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BackdropFit {
    Cover,
    Contain,
    /// It is this many times as wide as its room.
    Scaled(f64),
}

impl PictureSize {
    pub fn is_given(self) -> bool {
        self.width.or(self.height).is_some()
    }
}

impl PictureLink {
    /// Reads the words in the picture's brackets, and gives its caption if that is not all of them.
    pub(super) fn take_words(&mut self, words: &str, dialect: Dialect) -> Option<String> {
        let all = Vec::from_iter(words.split_whitespace());
        let mut rest = all.clone();
        rest.retain(|word| !self.take_a_size(word));
        if all.contains(&"bg") {
            self.backdrop = Some(backdrop(&all));
            return Some(String::new());
        }
        rest.retain(|word| !word.split_once(':').is_some_and(|(name, value)| is_a_filter(name, value)));
        // These are plain English too, so they count only where they cannot be a caption.
        let is_a_keyword = |word: &&str| FILTERS.contains(word) || ["center", "fit", "auto"].contains(word);
        if (rest.len() < all.len() || dialect == Dialect::Deck) && rest.iter().all(is_a_keyword) {
            rest.clear();
        }
        (rest.len() < all.len()).then(|| rest.join(" "))
    }

    fn take_a_size(&mut self, word: &str) -> bool {
        let (side, whole, value) = match word.split_once(':') {
            Some(("w" | "width", value)) => (&mut self.size.width, 1280.0, value),
            Some(("h" | "height", value)) => (&mut self.size.height, 720.0, value),
            _ => return false,
        };
        let in_units =
            UNITS.iter().find_map(|(unit, pixels)| Some(positive(value.strip_suffix(unit)?)? * pixels));
        *side = share(value).map(|share| share * whole).or(in_units);
        side.is_some() || value == "auto"
    }
}

fn is_a_filter(name: &str, value: &str) -> bool {
    FILTERS.contains(&name) && !value.is_empty()
}

fn backdrop(words: &[&str]) -> Backdrop {
    let mut backdrop = Backdrop { side: None, fit: BackdropFit::Cover };
    for word in words {
        let (name, value) = word.split_once(':').unwrap_or((word, ""));
        let width = share(value).unwrap_or(0.5).clamp(0.05, 0.9);
        match name {
            "left" => backdrop.side = Some((Align::Start, width)),
            "right" => backdrop.side = Some((Align::End, width)),
            "fit" | "contain" | "auto" => backdrop.fit = BackdropFit::Contain,
            _ => {
                backdrop.fit = share(name).map_or(backdrop.fit, |share| BackdropFit::Scaled(share.min(10.0)))
            }
        }
    }
    backdrop
}

fn share(percent: &str) -> Option<f64> {
    Some(positive(percent.strip_suffix('%')?)? / 100.0)
}

fn positive(number: &str) -> Option<f64> {
    number.parse().ok().filter(|number| (0.01..=1e5).contains(number))
}

/// The bytes that name `file` within a picture's `link`, or within the definition that it refers to.
pub(super) fn destination(text: &str, link: Range<usize>, file: &str) -> Option<Range<usize>> {
    let mut starts = text[link.clone()].rmatch_indices(file).map(|(at, _)| link.start + at);
    let start = starts.find(|&start| {
        let before = text[link.start..start].trim_end_matches([' ', '\n', '<']);
        before.ends_with("](") || before.ends_with("]:")
    })?;
    (!file.is_empty()).then_some(start..start + file.len())
}
