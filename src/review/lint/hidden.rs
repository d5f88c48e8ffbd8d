//! Pictures that are covered for as long as they are shown.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::language::scenario::{Body, Origin};
use crate::model::engine::Playing;
use crate::model::net::{PerStep, Repeat, StepId};
use crate::render::picture::{is_opaque, placed};
use crate::show::Show;

/// Pairs of a picture and a cover that are compared before the search gives up.
const MOST_COMPARISONS: usize = 2_000_000;

pub(super) struct Cover {
    step: StepId,
    pub rect: Rect,
    /// When it is fully opaque.
    pub span: Range<Time>,
}

pub(super) fn warnings(
    show: &Show,
    playings: &[Playing],
    movable: &PerStep<bool>,
) -> impl Iterator<Item = Diagnostic> {
    let script = &show.script;
    let mut pictures: Vec<&Playing> =
        playings.iter().filter(|playing| script.steps[playing.step].body.is_picture()).collect();
    pictures.sort_by_key(|playing| playing.start);
    // A PDF's film may well fill its page.
    pictures.retain(|playing| script.steps[playing.step].origin != Origin::Film);
    let mut covers: Vec<Cover> = pictures.iter().filter_map(|playing| cover(show, playing)).collect();
    covers.sort_by_key(|cover| cover.span.start);

    // For each step, a cover; or nothing, once any playing of it is seen or left unjudged.
    let mut verdicts: BTreeMap<StepId, Option<StepId>> = BTreeMap::new();
    let (mut begun, mut present, mut effort) = (0, Vec::<&Cover>::new(), MOST_COMPARISONS);
    for playing in pictures {
        let rect = placed(show, playing.step).filter(|_| effort > 0);
        let hider = rect.and_then(|rect| {
            let now = covers.partition_point(|cover| cover.span.start <= playing.start);
            present.extend(&covers[std::mem::replace(&mut begun, now)..now]);
            present.retain(|cover| cover.span.end > playing.start);
            effort = effort.saturating_sub(present.len());
            let (mut reached, mut hider) = (playing.start, None);
            for cover in present.iter().copied().chain(&covers[now..]) {
                if cover.span.start > reached || reached >= playing.shown_until {
                    break;
                }
                effort = effort.saturating_sub(1);
                let hides_more = cover.span.end > reached && cover.rect.covers(&rect);
                if hides_more && is_always_over(show, cover.step, playing.step, movable) {
                    (reached, hider) = (cover.span.end, hider.or(Some(cover.step)));
                }
            }
            hider.filter(|_| reached >= playing.shown_until)
        });
        let verdict = verdicts.entry(playing.step).or_insert(hider);
        *verdict = verdict.filter(|_| hider.is_some());
    }
    verdicts.into_iter().filter_map(move |(step, hider)| {
        let message = format!("{} is never seen: it is covered all the time", script.describe(step));
        let hint =
            "later steps are drawn on top: move it below the other in the file, or give it a higher `layer`";
        let warning = Diagnostic::new(Code::Hidden, script.steps[step].span, message, hint);
        Some(warning.with_note(script.steps[hider?].span, "this covers it"))
    })
}

pub(super) fn cover(show: &Show, playing: &Playing) -> Option<Cover> {
    let step = &show.script.steps[playing.step];
    let fades_in = |group: StepId| show.script.steps[group].body.transition().is_some();
    let end = if step.fade_out > Time::ZERO { playing.end - step.fade_out } else { playing.shown_until };
    let rect = placed(show, playing.step)
        .filter(|_| is_opaque(show, playing.step) && !show.script.ancestors(playing.step).any(fades_in))?;
    Some(Cover { step: playing.step, rect, span: playing.start + step.fade_in..end })
}

/// Whether `upper` is drawn over `lower`, in the passes that were not looked at and whatever the viewer does.
fn is_always_over(show: &Show, upper: StepId, lower: StepId, movable: &PerStep<bool>) -> bool {
    let steps = &show.script.steps;
    if (steps[upper].look.layer, upper) <= (steps[lower].look.layer, lower) {
        return false;
    }
    if movable[upper] || movable[lower] {
        return lasts_with_its_group(show, upper, lower);
    }
    let recurs = |&step: &StepId| {
        let is_in_net = steps[step].parent.is_some_and(|group| matches!(steps[group].body, Body::Net(_)));
        (step != lower && steps[step].repeat != Repeat::ONCE) || (is_in_net && steps[step].asynchronous)
    };
    let mut outward = std::iter::once(lower).chain(show.script.ancestors(lower));
    outward.find(recurs).is_none_or(|group| steps[group].extent.contains(&upper))
}

/// Whether `step` is fully there for as long as a `together` that also holds `other`.
pub(super) fn lasts_with_its_group(show: &Show, step: StepId, other: StepId) -> bool {
    let steps = &show.script.steps;
    let step = &steps[step];
    let has_no_length = step.limit.is_none() && !matches!(step.body, Body::Clip(_)) && step.after.is_empty();
    has_no_length
        && step.delay + step.fade_in + step.fade_out == Time::ZERO
        && step.parent.is_some_and(|group| {
            matches!(steps[group].body, Body::Together { .. }) && steps[group].extent.contains(&other)
        })
}
