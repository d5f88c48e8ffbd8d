//! Text that does not fit its box, or that no font can show.

use std::collections::HashSet;

use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::panics;
use crate::base::stage::Font;
use crate::paint::typeset::Typesetter;
use crate::render::picture::paragraph;
use crate::show::Show;

/// Bytes of text that are shaped before the rest is left unjudged, which keeps a huge script quick.
const MOST_SHAPED: usize = 200_000;

pub(super) fn warnings(show: &Show) -> impl Iterator<Item = Diagnostic> {
    let (mut typesetter, mut shaped, mut fine, mut families) =
        (Typesetter::default(), 0, HashSet::new(), HashSet::new());
    show.script.steps.iter().enumerate().flat_map(move |(id, step)| {
        let is_open = |paragraph: &_| shaped < MOST_SHAPED && !fine.contains(paragraph);
        let Some(paragraph) =
            paragraph(step).filter(|paragraph| !paragraph.is_surely_fine() && is_open(paragraph))
        else {
            return Vec::new();
        };
        shaped += paragraph.text.len() + 20;
        // A damaged font can make the shaper panic; the player then leaves the text out.
        let Some(measure) = panics::contain(|| typesetter.measure(&paragraph)) else {
            return vec![Diagnostic::new(
                Code::MissingGlyph,
                step.span,
                "this text cannot be set in its font",
                "choose another `font`",
            )];
        };
        let mut warnings = Vec::new();
        let mut warn =
            |code, message: String, hint| warnings.push(Diagnostic::new(code, step.span, message, hint));
        if let Font::Family(family) = &paragraph.style.font
            && families.insert(family.clone())
            && !typesetter.has_family(family)
        {
            let message = format!("the font {} is not installed, so the bundled one is used", quoted(family));
            warn(Code::MissingGlyph, message, "install it, or name its file: `font: fonts/name.ttf`");
        }
        if let Some(character) = measure.missing {
            let message = format!("no font here has `{character}` (U+{:04X})", u32::from(character));
            warn(
                Code::MissingGlyph,
                message,
                "install a font that has it, or name one: `style: {font: fonts/name.ttf}`",
            );
        }
        if measure.height > paragraph.size[1] + 0.5 && paragraph.size[0] > 0.0 && paragraph.size[1] > 0.0 {
            let (needed, height) = (measure.height.ceil(), paragraph.size[1].round());
            let message = format!(
                "{} needs {needed} pixels of height, and its box has {height}",
                show.script.describe(id)
            );
            warn(
                Code::TextOverflow,
                message,
                "shorten it, enlarge `size`, or set a smaller `style: {size: ...}`",
            );
        }
        if warnings.is_empty() {
            fine.insert(paragraph);
        }
        warnings
    })
}
