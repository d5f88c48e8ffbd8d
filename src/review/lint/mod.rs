//! The warnings. They are judged on the plan, and stay silent wherever a viewer could prove them wrong.

pub(super) mod buttons;
mod camouflage;
mod fades;
mod hidden;
mod labels;
mod line_art;
mod pages;
mod partly_drawn;
mod scores;
mod slides;
mod subtitles;
mod text;
mod timing;

use std::sync::{Arc, Mutex, PoisonError};

pub use fades::first_lost_fade;
pub(super) use pages::examine_pages;

use crate::base::diagnostic::{Code, Diagnostic, Span};
use crate::base::effort;
use crate::language::scenario::{Script, Step};
use crate::model::net::{PerStep, StepId};
use crate::paint::typeset::Typesetter;
use crate::render::picture::buttons::Buttons;
use crate::render::picture::placed;
use crate::show::{Loaded, Playthrough, Show};

/// More warnings of one kind would be the same mistake, made by a generator.
pub(super) const MOST_WARNINGS: usize = 200;

/// Adds the warnings to the diagnostics of a scenario that has no errors.
pub(super) fn lint(loaded: &mut Loaded) {
    let typesetter = loaded.cache.typesetter.clone();
    loaded.review_each(|lineup| lineup.shows().iter().flat_map(|show| warnings(show, &typesetter)).collect());
}

fn warnings(show: &Arc<Show>, typesetter: &Mutex<Typesetter>) -> Vec<Diagnostic> {
    let locked = || typesetter.lock().unwrap_or_else(PoisonError::into_inner);
    let mut warnings = Vec::new();
    warnings.extend(buttons_off_stage(&show.script).into_iter().take(MOST_WARNINGS));
    warnings.extend(buttons::out_of_reach(&show.script).take(MOST_WARNINGS));
    warnings.extend(off_stage(show).take(MOST_WARNINGS));
    warnings.extend(text::warnings(show, &mut locked()).take(MOST_WARNINGS));
    warnings.extend(slides::warnings(show, typesetter).into_iter().take(MOST_WARNINGS));
    warnings.extend(slides::unreadable_formulas(&show.script).take(MOST_WARNINGS));
    warnings.extend(scores::warnings(&show.script).take(MOST_WARNINGS));
    warnings.extend(subtitles::warnings(show, &mut locked()).into_iter().take(MOST_WARNINGS));
    warnings.extend(partly_drawn::warnings(show).take(MOST_WARNINGS));
    warnings.extend(timing::never_dips(show).take(MOST_WARNINGS));
    // On part of the outline, a step that plays later would seem never to play.
    let outline = Playthrough::planned(show, &[]).engine().outline(effort::OUTLINE);
    if let Some(playings) = outline.whole() {
        let movable = movable_by_a_press(&show.script);
        warnings.extend(timing::never_plays(show, &playings, &movable).take(MOST_WARNINGS));
        let mut first = show.script.per_step(None);
        playings.iter().rev().for_each(|playing| first[playing.step] = Some(playing));
        warnings.extend(timing::cut_short(show, &first, &movable).take(MOST_WARNINGS));
        warnings.extend(labels::warnings(&show.script, &first).take(MOST_WARNINGS));
        warnings.extend(hidden::warnings(show, &playings, &movable).take(MOST_WARNINGS));
        warnings.extend(camouflage::warnings(show, &playings, &movable).into_iter().take(MOST_WARNINGS));
    } else {
        effort::ran_out("it is not checked whether steps are cut short, hidden or never played");
    }
    warnings
}

fn off_stage(show: &Show) -> impl Iterator<Item = Diagnostic> {
    let stays = |step: &Step| !step.treatment.as_ref().is_some_and(|treatment| treatment.moves());
    let pictures =
        show.script.steps.iter_enumerated().filter(move |(_, step)| step.body.is_picture() && stays(step));
    pictures.filter(|&(id, _)| placed(show, id).is_none()).map(move |(id, step)| {
        let message = format!("{} lies wholly off the stage", show.script.describe(id));
        off_stage_warning(&show.script, step.span, &message)
    })
}

fn buttons_off_stage(script: &Script) -> Vec<Diagnostic> {
    let listening = script.steps.keys().filter(|&step| script.steps[step].listens());
    let all = listening.flat_map(|step| Buttons::of_steps(script, &[step], &[step]).drawn);
    let of_settings =
        Buttons::of_steps(script, &[], &[]).settings.into_iter().map(|button| (button.span, button.rect));
    let all = all.map(|placed| (placed.button.span, placed.rect)).chain(of_settings);
    let outside = all.filter(|(_, rect)| rect.intersection(&script.stage.rect()).is_none());
    let message = "this button lies wholly off the stage";
    outside.map(|(span, _)| off_stage_warning(script, span, message)).collect()
}

fn off_stage_warning(script: &Script, span: Span, message: &str) -> Diagnostic {
    let [width, height] = script.stage.size;
    let hint = format!("the stage is {width} by {height}: change `at`, or write it in percent");
    Diagnostic::new(Code::OffStage, span, message, hint)
}

/// For each step, whether the viewer could change its timing against the steps that play with it.
fn movable_by_a_press(script: &Script) -> PerStep<bool> {
    let waits = |step: StepId| script.steps[step].listens();
    let scenario = &script.steps[StepId::SCENARIO];
    let has_waits = scenario.extent.iter().any(waits);
    let mut movable = script.per_step(has_waits);
    for scene in scenario.body.members().iter().map(|&scene| &script.steps[scene]) {
        if !scene.asynchronous && !scene.extent.iter().any(waits) {
            movable[scene.extent.start..scene.extent.end].fill(false);
        }
    }
    movable
}
