//! When a scene or a step plays, and the answers that lead to it.

use std::convert::Infallible;
use std::ops::Range;
use std::str::FromStr;

use super::Playthrough;
use crate::base::diagnostic::{did_you_mean, quoted};
use crate::base::effort;
use crate::base::terminal::counted;
use crate::base::time::Time;
use crate::model::engine::{Input, Target};
use crate::model::net::StepId;

/// A scene's number from 1, or a step's id.
#[derive(Clone)]
pub struct SceneName(String);

impl FromStr for SceneName {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<SceneName, Infallible> {
        Ok(SceneName(text.trim().to_owned()))
    }
}

impl Playthrough {
    /// The first playing of a scene on this plan. A number names a step only if the show has no such scene.
    pub fn span_of(&self, SceneName(name): &SceneName) -> Result<Range<Time>, String> {
        let (script, scenes, number) = (&self.show.script, self.scenes(), name.parse::<usize>().ok());
        if let Some(scene) = number.and_then(|number| scenes.get(number.checked_sub(1)?)) {
            return Ok(scene.start..scene.end);
        }
        let ids = Vec::from_iter(script.steps.keys().filter_map(|step| Some((script.full_id(step)?, step))));
        let count = format!("the show has {}, counted from 1", counted(scenes.len(), "scene"));
        match ids.iter().find(|(id, _)| id == name) {
            Some(&(_, step)) => self.first_playing(step).ok_or_else(|| {
                format!(
                    "{} does not play on the plan; --input gives the presses that lead to it",
                    quoted(name)
                )
            }),
            None if number.is_some() => Err(format!("there is no scene {name}; {count}")),
            None => {
                let hint = did_you_mean(name, ids.iter().map(|(id, _)| &**id)).unwrap_or(count);
                Err(format!("no step has the id {}; {hint}", quoted(name)))
            }
        }
    }

    /// When a step first plays. A plain group plays while anything in it does.
    pub fn first_playing(&self, step: StepId) -> Option<Range<Time>> {
        let inside = &self.show.script.steps[step].extent;
        let outline = self.engine.outline(effort::OUTLINE).or_part("first passes are listed first");
        let playings = outline.iter().filter(|playing| inside.contains(&playing.step));
        let first = playings.min_by_key(|playing| (playing.start, playing.step))?;
        Some(first.start..first.shown_until.max(first.end))
    }

    /// The first instant of `span` at which the transition and the fades that it starts with are over.
    pub fn once_faded_in(&self, span: Range<Time>) -> Time {
        let (snapshot, steps) = (self.engine.snapshot(span.start), &self.show.script.steps);
        let starting = snapshot.playing.iter().filter(|playing| playing.start == span.start);
        let pictures = starting.map(|playing| &steps[playing.step]).filter(|step| step.body.is_picture());
        let fades = pictures.map(|step| span.start + step.fade_in);
        let faded_in = fades.chain(snapshot.crossfades.iter().map(|crossfade| crossfade.fade.end)).max();
        faded_in.unwrap_or(span.start).min(span.end - Time::TICK).max(span.start)
    }

    /// A plan on which the options that hold `step` are picked, each halfway through its question.
    pub fn plan_through(&self, step: StepId) -> Playthrough {
        let script = &self.show.script;
        let outward = std::iter::once(step).chain(script.ancestors(step));
        let options = Vec::from_iter(outward.filter_map(|outer| script.option_of(outer)));
        let mut plan = self.plan_from(Time::ZERO);
        for (question, branch) in options.into_iter().rev() {
            let target = Target::Option { question, branch };
            let Some(asked) = plan.engine.first_playing_of(target.wait(), Time::ZERO) else { break };
            let at = (asked.begin + (asked.end - asked.begin).scaled(0.5)).max(asked.open_from);
            plan.seek(Time::NEVER, at - Time::TICK);
            plan.press(at, &Input::Pick(target));
            plan = plan.plan_from(at);
        }
        plan
    }
}
