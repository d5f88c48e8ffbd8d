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
    for (id, frame) in script
        .steps
        .keys()
        .filter_map(|id| Some((id, frame_set_by(typesetter, show, id, Score::default)?)))
        .take(MOST_LAID_OUT)
    {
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
            warn(
                Code::MissingGlyph,
                lacking(character),
                "install a font that has it, or name one in `theme`",
            );
        }
        let Body::Slide(slide) = &step.body else {
            if frame.overflows {
                warn(
                    Code::TextOverflow,
                    format!("the caption would cover most of {name}"),
                    "shorten it, or make a `slide`",
                );
            }
            continue;
        };
        if frame.overflows {
            warn(
                Code::TextOverflow,
                format!("{name} does not fit, even in smaller letters"),
                "shorten it, or split it in two",
            );
        }
        if theme.color == theme.background {
            warn(
                Code::Hidden,
                format!("{name} is never seen: it has its background's colour"),
                "change the theme's `color`",
            );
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
    let mut prose =
        slide.markdown.blocks.iter().filter(|block| {
            block.kind != BlockKind::Code && !block.emphasis.iter().any(|part| part.monospaced)
        });
    if prose.any(|block| block.text.split_once("![").is_some_and(|(_, rest)| rest.contains("]("))) {
        partly(
            "a picture is shown as its Markdown".to_owned(),
            "put a name that has spaces in angle brackets: `![](<my photo.jpg>)`",
        );
    }
    let pictures = slide
        .pictures
        .iter()
        .flatten()
        .filter_map(|&file| Some((&show.script.files[file], show.file_info(file)?)));
    for (file, info) in pictures {
        let name = quoted(&file.name());
        if info.animated {
            partly(
                format!("{name} does not move"),
                "play an animation as an `image`, `together` with the slide",
            );
        }
        info.omissions
            .iter()
            .for_each(|omission| partly(format!("in {name}, {}", omission.message), omission.hint));
    }
    let whole = &show.script.steps[show.script.as_written(id)];
    if matches!(slide.reveal, Some(Reveal::Every(_)))
        && matches!(whole.limit, Some(Limit::For(_)) | None)
        && show.script.holds(show.script.as_written(id))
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
