//! `low-contrast`: how well words stand out from what is behind them.
//!
//! The words' box is drawn with no ink and again full of ink, and the two are compared where the letters are. So
//! bands, opacity and whatever lies over the words all count as they do on the screen.

use std::sync::Arc;

use super::findings::Findings;
use super::route::Route;
use super::{light, names};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::stage::{Color, Look, Rect};
use crate::base::time::Time;
use crate::paint::canvas::Canvas;
use crate::paint::typeset::Paragraph;
use crate::render::picture::{Inspection, Owner, ShownItem};

const LEAST_RATIO: f32 = 3.0;
/// Less of the ink than this can be lost in a photo's detail, and the words still be read.
const TOLERATED_SHARE: f32 = 0.2;
/// Where black ink and white differ by fewer levels than this, at full opacity, something covers the words.
const LEAST_SHOWING: f32 = 24.0;

/// The contrast that the worst part of some words has at most.
#[derive(Clone)]
pub(super) struct Faintness {
    words: Arc<str>,
    ratio: f32,
    /// The ink and what is behind it, where it has that ratio.
    pixels: [u32; 2],
}

pub(super) struct ContrastReading {
    /// Of the ink, the share that nothing covers.
    pub share_in_sight: f32,
    pub faintness: Option<Faintness>,
}

pub(super) struct Meter {
    size: [u32; 2],
    canvas: Vec<u32>,
}

impl Meter {
    pub fn new(size: [u32; 2]) -> Meter {
        Meter { size, canvas: vec![0; size[0] as usize * size[1] as usize] }
    }

    /// `points` are those of the ink of the exhibit at `index`, on the stage.
    pub fn measure(
        &mut self,
        inspection: &Inspection,
        index: usize,
        paragraph: &Paragraph,
        points: &[[f64; 2]],
    ) -> Option<ContrastReading> {
        let ShownItem { visible, opacity, .. } = inspection.shown_items[index];
        let least_showing = (LEAST_SHOWING * opacity).max(1.0) as u8;
        let (area, row) = (inspection.pixels_of(visible)?, self.size[0] as usize);
        let place = |&[x, y]: &[f64; 2]| {
            let across = ((x - visible.x) / visible.width * f64::from(area.width)) as u32;
            let down = ((y - visible.y) / visible.height * f64::from(area.height)) as u32;
            (area.y as usize + down.min(area.height - 1) as usize) * row
                + (area.x as usize + across.min(area.width - 1) as usize)
        };
        let places = Vec::from_iter(points.iter().map(place));
        let [bare, inked, black, white] = [Color::CLEAR, paragraph.style.color, Color::BLACK, Color::WHITE]
            .map(|ink| {
                inspection.draw_as_ink(index, ink, &mut Canvas::new(&mut self.canvas, self.size));
                Vec::from_iter(places.iter().map(|&place| self.canvas[place]))
            });
        let in_sight =
            (0..places.len()).filter(|&at| light::difference(black[at], white[at]) >= least_showing);
        let mut ratios = Vec::from_iter(in_sight.map(|at| (light::contrast(inked[at], bare[at]), at)));
        if ratios.is_empty() {
            return None;
        }
        let share_in_sight = ratios.len() as f32 / places.len() as f32;
        let tolerated = (ratios.len() as f32 * TOLERATED_SHARE) as usize;
        let (ratio, at) = *ratios.select_nth_unstable_by(tolerated, |one, other| one.0.total_cmp(&other.0)).1;
        let faintness = Faintness { words: paragraph.text.clone(), ratio, pixels: [inked[at], bare[at]] };
        Some(ContrastReading { share_in_sight, faintness: (ratio < LEAST_RATIO).then_some(faintness) })
    }
}

pub(super) fn report(route: &Route, origin: Owner, at: Time, faintness: &Faintness, findings: &mut Findings) {
    let script = route.script();
    let (is_themed, hint) = match origin {
        Owner::Step(step) if script.steps[step].body.style().is_some() => {
            (false, hint_for_a_text(&script.steps[step].look, script.stage.rect()))
        }
        Owner::Caption(_) => (false, "raise the picture's `opacity`, or take away what lies over its foot"),
        _ => (true, "give the `theme` a `color` and an `accent` that stand out from its `background`"),
    };
    let is_new_here = findings.is_new(Code::LowContrast, names::cause(script, origin));
    // One theme makes the same mistake on every slide.
    if is_new_here && (!is_themed || findings.is_new(Code::LowContrast, faintness.pixels)) {
        let [ink, behind] = faintness.pixels.map(|pixel| format!("#{:06x}", pixel & 0xff_ffff));
        let name = names::describe_words(script, origin, &faintness.words);
        let (ratio, when) = ((faintness.ratio * 10.0).floor() / 10.0, route.when(at));
        let message = format!("{name} has a contrast of only {ratio}:1, {ink} on {behind}, {when}");
        let hint = format!("it needs {LEAST_RATIO}:1; {hint}");
        findings.add(Diagnostic::new(Code::LowContrast, names::span_of(script, origin), message, hint));
    }
}

fn hint_for_a_text(look: &Look, stage: Rect) -> &'static str {
    if look.opacity < 1.0 {
        "raise its `opacity`, or change its `style: {color: ...}`"
    } else if look.takes_the_rest_of(stage) {
        "change its `style: {color: ...}`, or put it in a dark box that just holds it, like \
         `size: [30%, 10%], style: {color: white, background: \"#000000c0\"}`"
    } else {
        "change its `style: {color: ...}`, or darken its box: `style: {color: white, background: \"#000000c0\"}`"
    }
}
