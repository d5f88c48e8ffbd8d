//! Slides and captions that do not fit, or of which something is not drawn.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use super::text::{lacking, uninstalled};
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::effort;
use crate::base::terminal::{counted, shortened};
use crate::language::markdown::{BlockKind, Dialect, FOR_STEPPED_PICKS, STEPPED_PICKS};
use crate::language::scenario::{Body, Reveal, Script, Slide};
use crate::model::net::{Limit, StepId};
use crate::paint::slide::Crowding;
use crate::paint::typeset::{Typesetter, formula_fault, is_too_large_to_colour};
use crate::render::picture::{frame_set_by, reveal_times};
use crate::show::{Score, Show};

/// A slide takes some milliseconds to lay out, so the rest of a huge script is left unjudged.
const MOST_LAID_OUT: usize = 2000;

pub(super) fn warnings(show: &Show, typesetter: &Mutex<Typesetter>) -> Vec<Diagnostic> {
    let (script, mut warnings) = (&show.script, Vec::new());
    let mut families = HashSet::new();
    let frame_of = |id| Some((id, frame_set_by(typesetter, show, id, Score::default)?));
    for (id, frame) in script.steps.keys().filter_map(frame_of).take(MOST_LAID_OUT) {
        let (step, theme, name) = (&script.steps[id], script.theme(id), script.describe(id));
        let mut warn =
            |code, message, hint: &str| warnings.push(Diagnostic::new(code, step.span, message, hint));
        let mut typesetter = typesetter.lock().unwrap_or_else(PoisonError::into_inner);
        let (fonts, naming) = match &step.body {
            Body::Ticker(ticker) => (vec![&ticker.style.font], "style"),
            _ => (vec![&theme.font, &theme.heading_font], "theme"),
        };
        for font in fonts {
            if let Some((message, hint)) = uninstalled(font, &mut families, &mut typesetter) {
                warn(Code::MissingGlyph, message, hint);
            }
        }
        if let Some(character) = frame.missing {
            let hint = format!("install a font that has it, or name one in `{naming}`");
            warn(Code::MissingGlyph, lacking(character), &hint);
        }
        let Body::Slide(slide) = &step.body else {
            if frame.overflows && matches!(step.body, Body::Ticker(_)) {
                let message = format!("the letters of {name} are taller than its box");
                warn(Code::TextOverflow, message, "enlarge `size`, or set a smaller `style: {size: ...}`");
            } else if frame.overflows {
                let message = format!("the caption would cover most of {name}");
                warn(Code::TextOverflow, message, "shorten it, or make a `slide`");
            }
            continue;
        };
        if frame.overflows {
            let message = format!("{name} does not fit, even in smaller letters");
            let hint = match frame.crowded_by {
                Some(Crowding::Buttons) => {
                    "buttons take its room: have fewer, move some with `at`, or shorten it"
                }
                Some(Crowding::Subtitles) => "subtitles take its room: split the longest into shorter cues",
                None => "shorten it, or split it in two",
            };
            warn(Code::TextOverflow, message, hint);
        }
        if theme.color == theme.background {
            let message = format!("{name} is never seen: it has its background's colour");
            warn(Code::Hidden, message, "change the theme's `color`");
        }
        for (code, problem, hint) in losses(show, id, slide) {
            warn(code, format!("{name} {problem}"), hint);
        }
    }
    warnings
}

/// The formulas that are shown as they were typed.
pub(super) fn unreadable_formulas(script: &Script) -> impl Iterator<Item = Diagnostic> {
    script.formulas.iter().take(effort::JUDGED_FORMULAS).filter_map(|(formula, span)| {
        let message =
            format!("this formula is shown as it is typed: {}", shortened(&formula_fault(formula)?, 120));
        let hint = "write it in the LaTeX that KaTeX reads; for a plain dollar sign on a slide, write `\\$`";
        Some(Diagnostic::new(Code::PartlyDrawn, *span, message, hint))
    })
}

fn losses(show: &Show, id: StepId, slide: &Slide) -> Vec<(Code, String, &'static str)> {
    let mut losses = Vec::new();
    let mut partly =
        |what: String, hint| losses.push((Code::PartlyDrawn, format!("is only partly drawn: {what}"), hint));
    if let Some(html) = &slide.markdown.html {
        let hint = "write it in Markdown; to show it as it is, put it in backticks";
        partly(format!("HTML such as {} is left out", quoted(&shortened(html, 30))), hint);
    }
    let blocks = slide.markdown.all_blocks();
    for block in &blocks {
        let BlockKind::Code(fence) = &block.kind else { continue };
        if fence.steps {
            partly(STEPPED_PICKS.to_owned(), FOR_STEPPED_PICKS);
        }
        if fence.is_a_diagram() && slide.markdown.dialect == Dialect::Deck {
            let hint = "export the diagram as an SVG file, and show that as a picture";
            partly("a Mermaid diagram is shown as its source".to_owned(), hint);
        } else if !fence.language.is_empty() && is_too_large_to_colour(&block.text) {
            let (lines, bytes) = (effort::COLOURED_LINES, effort::COLOURED_LINE);
            let what = format!(
                "code of more than {lines} lines, or with a line of more than {bytes} bytes, is not coloured"
            );
            partly(what, "shorten it");
        }
    }
    let mut prose = blocks.iter().filter(|block| !block.emphasis.iter().any(|part| part.monospaced));
    if prose.any(|block| block.text.split_once("![").is_some_and(|(_, rest)| rest.contains("]("))) {
        let hint = "put a name that has spaces in angle brackets: `![](<my photo.jpg>)`";
        partly("a picture is shown as its Markdown".to_owned(), hint);
    }
    for &file in slide.pictures.iter().flatten() {
        let Some(info) = show.file_info(file) else { continue };
        let name = quoted(&show.script.files[file].name());
        if info.animated {
            let hint = "play an animation as an `image`, `together` with the slide";
            partly(format!("{name} does not move"), hint);
        }
        info.omissions
            .iter()
            .for_each(|omission| partly(format!("in {name}, {}", omission.message), omission.hint));
    }
    let whole = show.script.as_written(id);
    let is_timed = matches!(show.script.steps[whole].limit, Some(Limit::For(_)) | None);
    if matches!(slide.reveal, Some(Reveal::Every(_) | Reveal::At(_))) && is_timed && show.script.holds(whole)
    {
        let late =
            reveal_times(show, id, slide).into_iter().filter(|&time| time >= show.planned_stay(id)).count();
        if late > 0 {
            let problem = format!("ends before it has revealed {}", counted(late, "item"));
            losses.push((Code::NeverPlays, problem, "shorten `reveal`, or write `reveal: auto`"));
        }
    }
    losses
}
