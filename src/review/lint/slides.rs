//! Slides and captions that do not fit, or of which something is not drawn.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use super::text::{lacking, uninstalled};
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::terminal::{counted, shortened};
use crate::language::markdown::BlockKind;
use crate::language::scenario::{Body, Reveal, Slide};
use crate::model::net::{Limit, StepId};
use crate::paint::typeset::Typesetter;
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
        for font in [&theme.font, &theme.heading_font] {
            if let Some((message, hint)) = uninstalled(font, &mut families, &mut typesetter) {
                warn(Code::MissingGlyph, message, hint);
            }
        }
        if let Some(character) = frame.missing {
            let hint = "install a font that has it, or name one in `theme`";
            warn(Code::MissingGlyph, lacking(character), hint);
        }
        let Body::Slide(slide) = &step.body else {
            if frame.overflows {
                let message = format!("the caption would cover most of {name}");
                warn(Code::TextOverflow, message, "shorten it, or make a `slide`");
            }
            continue;
        };
        if frame.overflows {
            let message = format!("{name} does not fit, even in smaller letters");
            warn(Code::TextOverflow, message, "shorten it, or split it in two");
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

fn losses(show: &Show, id: StepId, slide: &Slide) -> Vec<(Code, String, &'static str)> {
    let mut losses = Vec::new();
    let mut partly =
        |what: String, hint| losses.push((Code::PartlyDrawn, format!("is only partly drawn: {what}"), hint));
    if let Some(html) = &slide.markdown.html {
        let hint = "write it in Markdown; to show it as it is, put it in backticks";
        partly(format!("HTML such as {} is left out", quoted(&shortened(html, 30))), hint);
    }
    let blocks = slide.markdown.blocks.iter().filter(|block| block.kind != BlockKind::Code);
    let mut prose = blocks.filter(|block| !block.emphasis.iter().any(|part| part.monospaced));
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
