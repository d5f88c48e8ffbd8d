//! Text that does not fit its box, or that no font can show.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::stage::{Font, Rect};
use crate::paint::typeset::{Paragraph, TextExtent, Typesetter};
use crate::render::picture::{clock_face, paragraph, placed};
use crate::show::{Score, Show};
use crate::system::panics;

/// Bytes of text that are shaped before the rest is left unjudged, which keeps a huge script quick.
const MOST_SHAPED: usize = 200_000;

pub(super) fn warnings(show: &Show, typesetter: &mut Typesetter) -> impl Iterator<Item = Diagnostic> {
    let (mut shaped, mut fine, mut families) = (0, HashMap::new(), HashSet::new());
    show.script.steps.iter_enumerated().flat_map(move |(id, step)| {
        let words =
            paragraph(&show.script, id, Score::default).or_else(|| clock_face(&show.script, id, None));
        let Some(paragraph) = words.filter(|_| shaped < MOST_SHAPED) else {
            return Vec::new();
        };
        let area = step.look.area;
        // Text that is wholly off the stage has a warning of its own.
        let visible = placed(show, id).unwrap_or(area);
        let is_all_visible = visible.covers(&area);
        let visible = Rect { x: visible.x - area.x, y: visible.y - area.y, ..visible };
        if (is_all_visible && paragraph.is_surely_fine()) || fine.get(&paragraph) == Some(&visible) {
            return Vec::new();
        }
        shaped += paragraph.text.len() + 20;
        // A damaged font can make the shaper panic; the player then leaves the text out.
        let Some(measure) = panics::contain(|| typesetter.measure(&paragraph)) else {
            let message = "this text cannot be set in its font";
            return vec![Diagnostic::new(Code::MissingGlyph, step.span, message, "choose another `font`")];
        };
        let mut warnings = Vec::new();
        let mut warn =
            |code, message: String, hint| warnings.push(Diagnostic::new(code, step.span, message, hint));
        if let Some((message, hint)) = uninstalled(&paragraph.style.font, &mut families, typesetter) {
            warn(Code::MissingGlyph, message, hint);
        }
        if let Some(character) = measure.missing {
            let hint = "install a font that has it, or name one: `style: {font: fonts/name.ttf}`";
            warn(Code::MissingGlyph, lacking(character), hint);
        }
        if let Some((problem, hint)) = overflow(&paragraph, &measure, visible) {
            warn(Code::TextOverflow, format!("{} {problem}", show.script.describe(id)), hint);
        }
        if warnings.is_empty() {
            fine.insert(paragraph, visible);
        }
        warnings
    })
}

/// What to say of a family that is not there, unless it is among those that have been `seen`.
pub(super) fn uninstalled(
    font: &Font,
    seen: &mut HashSet<Arc<str>>,
    typesetter: &mut Typesetter,
) -> Option<(String, &'static str)> {
    let Font::Family(family) = font else { return None };
    (seen.insert(family.clone()) && !typesetter.has_family(family)).then(|| {
        let message = format!("the font {} is not installed, so the bundled one is used", quoted(family));
        (message, "install it, or name its file: `font: fonts/name.ttf`")
    })
}

pub(super) fn lacking(character: char) -> String {
    format!("no font here has `{character}` (U+{:04X})", u32::from(character))
}

/// How letters are cut, and what to do about it. `visible` is the part of the box that is on the stage.
fn overflow(paragraph: &Paragraph, measure: &TextExtent, visible: Rect) -> Option<(String, &'static str)> {
    const SHRINK: &str = "shorten it, enlarge `size`, or set a smaller `style: {size: ...}`";
    let [width, height] = paragraph.size;
    if width <= 0.0 || height <= 0.0 {
        return None;
    }
    if measure.height > height + 0.5 {
        let (needed, height) = (measure.height.ceil(), height.round());
        return Some((format!("needs {needed} pixels of height, and its box has {height}"), SHRINK));
    }
    // The tip of a slanted letter may overhang a line that is full.
    let slack = 0.5 + 0.1 * f64::from(paragraph.style.size);
    let ink = measure.ink?;
    if ink.width > f64::from(width) + slack {
        let (needed, width) = (ink.width.ceil(), width.round());
        return Some((format!("needs {needed} pixels of width, and its box has {width}"), SHRINK));
    }
    let in_box = ink.intersection(&Rect { x: 0.0, y: 0.0, width: width.into(), height: height.into() })?;
    let on_stage = in_box.intersection(&visible);
    let is_whole =
        on_stage.is_some_and(|part| in_box.width - part.width < 1.0 && in_box.height - part.height < 1.0);
    let hint = "change `at` or `size`, so that its box is on the stage";
    (!is_whole).then(|| ("is cut by the edge of the stage".to_owned(), hint))
}
