//! The room that a slide or a caption has.

use std::sync::{Arc, Mutex};

use super::buttons::Buttons;
use super::placement::{Placement, han_forms};
use super::pose::Pose;
use super::subtitles;
use crate::base::stage::Rect;
use crate::language::markdown::Markdown;
use crate::language::scenario::{Body, FileId, Slide};
use crate::model::net::StepId;
use crate::paint::slide::{self, SlideBody, SlideLayout, Typography};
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
    let typography = Typography { han_forms: han_forms(script), ..Typography::of(script.theme(id)) };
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
    let [for_buttons, for_subtitles] = foot_of(show, id);
    let body = SlideBody {
        markdown,
        pictures: &Vec::from_iter(slide.pictures.iter().map(|file| file.map(size_of))),
        theme,
        han_forms: han_forms(&show.script),
        logo: theme.logo.map(|logo| size_of(logo.into())),
        number: theme.numbers.then(|| show.scene_number(id)).flatten(),
        size: [area.width, area.height],
        for_buttons,
        for_subtitles,
        corner: corner_of(show, id),
        for_settings: head_of(show, id),
    };
    slide::lay_out(&body, typesetter)
}

/// How much of a slide's height its question's buttons and its sound's subtitles may take.
fn foot_of(show: &Show, slide: StepId) -> [f64; 2] {
    let (script, area) = (&show.script, show.script.steps[slide].look.area);
    let shows_it = |&question: &StepId| match &script.steps[question].body {
        Body::Choose(asked) => asked.show.is_some_and(|shown| script.steps[shown].extent.contains(&slide)),
        _ => false,
    };
    let question = script.ancestors(slide).find(shows_it);
    let buttons = Buttons::of_steps(script, question.as_slice(), &[]).hull();
    let for_buttons =
        buttons.and_then(|hull| hull.intersection(&area)).map_or(0.0, |hull| area.bottom() - hull.y);
    let group = script.steps[slide].parent.map(|group| &script.steps[group].body);
    let beside = group.filter(|group| matches!(group, Body::Together { .. })).map_or(&[][..], Body::members);
    let is_subtitled = |body: &Body| matches!(body, Body::Clip(clip) if clip.subtitles.is_some());
    let has_subtitles = beside.iter().any(|&other| is_subtitled(&script.steps[other].body));
    [for_buttons, if has_subtitles { subtitles::usual_height(area, script.stage.rect()) } else { 0.0 }]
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
