//! The words on a part of a page, in the order in which they are drawn.

use std::time::{Duration, Instant};

use hayro::hayro_interpret::font::Glyph;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_syntax::Pdf;
use hayro::kurbo::{Point, Rect};
use unicode_normalization::UnicodeNormalization;

use super::PageRegion;
use super::dry_run::{self, DrawLimit};
use crate::system::panics;

const UNITS_IN_AN_EM: f64 = 1000.0;
/// These distances are in ems.
const LEAST_SPACE: f64 = 0.15;
const LEAST_LINE: f64 = 0.6;

/// The characters of one glyph, and the stretch of the baseline that it takes.
pub struct Letter {
    pub text: String,
    pub origin: [f64; 2],
    pub end: [f64; 2],
    pub size: f64,
}

/// Letters under the share `smallest` of the part's height are left out.
pub(super) fn within(pdf: &Pdf, index: usize, region: PageRegion, smallest: f64) -> Option<String> {
    let (mut words, mut pen) = (String::new(), None::<[f64; 2]>);
    for Letter { text, origin, end, size } in letters(pdf, index, region, smallest)? {
        match pen.replace(end) {
            Some([_, y]) if (origin[1] - y).abs() > LEAST_LINE * size => words.push('\n'),
            Some([x, _]) if (origin[0] - x).abs() > LEAST_SPACE * size && !words.ends_with(' ') => {
                words.push(' ')
            }
            _ => {}
        }
        words += &text;
    }
    Some(words.trim().nfkc().collect())
}

/// Places count in points from the part's corner. A heavy page gives only its first letters, since the player may be waiting.
pub(super) fn letters(pdf: &Pdf, index: usize, region: PageRegion, smallest: f64) -> Option<Vec<Letter>> {
    let [left, top, across, down] = region;
    let page = pdf.pages().get(index)?;
    let [width, height] = <[f32; 2]>::from(page.render_dimensions()).map(f64::from);
    let part = Rect::from_origin_size((left * width, top * height), (across * width, down * height));
    let limit = DrawLimit { shapes: 100_000, deadline: Instant::now() + Duration::from_secs(1) };
    let mut letters = Vec::new();
    panics::contain(|| {
        dry_run::run(page, limit, |glyph, place| {
            let origin = place * Point::ZERO;
            let size = origin.distance(place * Point::new(0.0, UNITS_IN_AN_EM));
            if !part.contains(origin) || size < smallest * part.height() {
                return;
            }
            let text = match glyph.as_unicode() {
                Some(BfString::Char(character)) => character.to_string(),
                Some(BfString::String(letters)) => letters,
                None => String::new(),
            };
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            let end = place * Point::new(advance.map_or(UNITS_IN_AN_EM / 2.0, f64::from), 0.0);
            let [origin, end] = [origin, end].map(|point| [point.x - part.x0, point.y - part.y0]);
            // This form takes ligatures apart.
            letters.push(Letter { text: text.nfkc().collect(), origin, end, size });
        })
    })?;
    Some(letters)
}
