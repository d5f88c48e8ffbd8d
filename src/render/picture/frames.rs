//! The room that a slide or a caption has.

use std::sync::{Arc, Mutex};

use super::buttons::Buttons;
use super::placement::{Placement, han_forms, typography};
use super::pose::Pose;
use super::subtitles;
use crate::base::stage::Rect;
use crate::language::markdown::Markdown;
use crate::language::scenario::{Body, FileId, Slide};
use crate::model::net::StepId;
use crate::paint::slide::{self, Crowding, SlideBody, SlideLayout};
use crate::paint::typeset::Typesetter;
use crate::show::{Score, Show};

/// The layout of a slide, a ticker or a picture's caption. Only one that shows the score asks for it.
pub fn frame(show: &Show, id: StepId, score: impl FnOnce() -> Score) -> Option<Arc<SlideLayout>> {
    frame_set_by(&show.frames.typesetter, show, id, score)
}

/// A thread that brings its own typesetter never keeps the window's thread waiting.
pub fn frame_set_by(
    typesetter: &Mutex<Typesetter>,
    show: &Show,
    id: StepId,
    score: impl FnOnce() -> Score,
) -> Option<Arc<SlideLayout>> {
    let (step, score) = (&show.script.steps[id], show.script.has_holes(id).then(score));
    let values = score.map(Score::values);
    show.frames.of(id, score, typesetter, |typesetter| match (&step.body, &values) {
        (Body::Slide(slide), None) => lay_out_slide(show, id, slide, &slide.markdown, typesetter),
        (Body::Slide(slide), Some(values)) => {
            lay_out_slide(show, id, slide, &slide.markdown.filled(values), typesetter)
        }
        (Body::Ticker(ticker), values) => {
            let (text, height) = (ticker.text.filled(values.as_ref()), step.look.area.height);
            slide::tape(&text, ticker, height, han_forms(&show.script), typesetter)
        }
        _ => {
            let caption = step.caption().map(|caption| caption.filled(values.as_ref()));
            lay_out_caption(show, id, &caption.unwrap_or_default(), typesetter)
        }
    })
}

fn lay_out_caption(show: &Show, id: StepId, text: &str, typesetter: &mut Typesetter) -> SlideLayout {
    let (script, step) = (&show.script, &show.script.steps[id]);
    let pose = Pose::of(step);
    let picture = Placement::as_checked(show).covered(id, pose).unwrap_or(pose.area);
    let typography = typography(script, script.theme(id));
    slide::caption(text, picture, script.stage.rect(), typography, typesetter)
}

fn lay_out_slide(
    show: &Show,
    id: StepId,
    slide: &Slide,
    markdown: &Markdown,
    typesetter: &mut Typesetter,
) -> SlideLayout {
    let size_of = |file: FileId| show.file_info(file).and_then(|info| info.size).unwrap_or([4, 3]);
    let (area, theme) = (show.script.steps[id].look.area, show.script.theme(id));
    let subtitled = subtitled_beside(show, id);
    let usual = subtitles::usual_height(area, show.script.stage.rect());
    let body = SlideBody {
        markdown,
        pictures: &Vec::from_iter(slide.pictures.iter().map(|file| file.map(size_of))),
        theme,
        han_forms: han_forms(&show.script),
        prefers_leftward: show.script.runs_leftward(),
        logo: theme.logo.map(|logo| size_of(logo.into())),
        number: theme.numbers.then(|| show.scene_number(id)).flatten(),
        size: [area.width, area.height],
        for_buttons: foot_of(show, id),
        for_subtitles: if subtitled.is_empty() { 0.0 } else { usual },
        corner: corner_of(show, id),
        for_settings: head_of(show, id),
    };
    let layout = slide::lay_out(&body, typesetter);
    if layout.overflows {
        let without_buttons = SlideBody { for_buttons: 0.0, for_settings: 0.0, corner: None, ..body };
        let has_buttons = body.for_buttons + body.for_settings > 0.0 || body.corner.is_some();
        let is_crowded = has_buttons && !slide::lay_out(&without_buttons, typesetter).overflows;
        return SlideLayout { crowded_by: is_crowded.then_some(Crowding::Buttons), ..layout };
    }
    let cues = subtitled.iter().filter_map(|&clip| subtitles::tallest(show, clip, area, typesetter));
    match cues.reduce(f64::max) {
        Some(height) if height > layout.free_below.max(usual + 0.5) => {
            let higher = slide::lay_out(&SlideBody { for_subtitles: height, ..body }, typesetter);
            if higher.overflows || height > area.height / 2.0 {
                SlideLayout { overflows: true, crowded_by: Some(Crowding::Subtitles), ..layout }
            } else {
                higher
            }
        }
        _ => layout,
    }
}

/// How much of a slide's height its question's buttons take.
fn foot_of(show: &Show, slide: StepId) -> f64 {
    let (script, area) = (&show.script, show.script.steps[slide].look.area);
    let shows_it = |&question: &StepId| match &script.steps[question].body {
        Body::Choose(asked) => asked.show.is_some_and(|shown| script.steps[shown].extent.contains(&slide)),
        _ => false,
    };
    let question = script.ancestors(slide).find(shows_it);
    let buttons = Buttons::of_steps(script, question.as_slice(), &[]).hull();
    buttons.and_then(|hull| hull.intersection(&area)).map_or(0.0, |hull| area.bottom() - hull.y)
}

/// The clips with subtitles that play together with a slide, such as its narration.
fn subtitled_beside(show: &Show, slide: StepId) -> Vec<StepId> {
    let script = &show.script;
    let group = script.steps[slide].parent.map(|group| &script.steps[group].body);
    let beside = group.filter(|group| matches!(group, Body::Together { .. })).map_or(&[][..], Body::members);
    let is_subtitled = |body: &Body| matches!(body, Body::Clip(clip) if clip.subtitles.is_some());
    beside.iter().copied().filter(|&other| is_subtitled(&script.steps[other].body)).collect()
}

/// How much of a slide's height the buttons of settings take at its top.
fn head_of(show: &Show, slide: StepId) -> f64 {
    let area = show.script.steps[slide].look.area;
    let buttons = Buttons::of_steps(&show.script, &[], &[]).hull_of_high_settings();
    buttons.and_then(|hull| hull.intersection(&area)).map_or(0.0, |hull| hull.bottom() - area.y)
}

/// The exits that stand in the stage's corner while a slide plays, from the slide's own top left.
fn corner_of(show: &Show, slide: StepId) -> Option<Rect> {
    let (script, area) = (&show.script, show.script.steps[slide].look.area);
    let exits = script.exits_round(slide);
    let corner = Buttons::of_steps(script, &[], &exits).hull_of(|placed| placed.button.at.is_none())?;
    Some(corner.moved(-area.x, -area.y))
}
