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

/// Letters under the share `smallest` of the part's height are left out.
/// A heavy page gives only its first words, since the player may be waiting.
pub(super) fn within(pdf: &Pdf, index: usize, region: PageRegion, smallest: f64) -> Option<String> {
    let [left, top, across, down] = region;
    let page = pdf.pages().get(index)?;
    let [width, height] = <[f32; 2]>::from(page.render_dimensions()).map(f64::from);
    let part = Rect::from_origin_size((left * width, top * height), (across * width, down * height));
    let limit = DrawLimit { shapes: 100_000, deadline: Instant::now() + Duration::from_secs(1) };
    let (mut words, mut pen) = (String::new(), None::<Point>);
    panics::contain(|| {
        dry_run::run(page, limit, |glyph, place| {
            let origin = place * Point::ZERO;
            let em = origin.distance(place * Point::new(0.0, UNITS_IN_AN_EM));
            if !part.contains(origin) || em < smallest * part.height() {
                return;
            }
            match pen {
                Some(pen) if (origin.y - pen.y).abs() > LEAST_LINE * em => words.push('\n'),
                Some(pen) if (origin.x - pen.x).abs() > LEAST_SPACE * em && !words.ends_with(' ') => {
                    words.push(' ')
                }
                _ => {}
            }
            match glyph.as_unicode() {
                Some(BfString::Char(character)) => words.push(character),
                Some(BfString::String(letters)) => words += &letters,
                None => {}
            }
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            pen = Some(place * Point::new(advance.map_or(UNITS_IN_AN_EM / 2.0, f64::from), 0.0));
        })
    })?;
    // This form takes ligatures apart.
    Some(words.trim().nfkc().collect())
}
