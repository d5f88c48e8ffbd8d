//! Finds the routes through a show: the plan, a detour through each option that it does not take, and a longer stay
//! in each wait that has more to show than the plan leaves time for.

use std::collections::HashSet;
use std::sync::Arc;

use super::route::Route;
use super::{presses, windows};
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::model::engine::{Cause, Input, Playing, Target, Wait};
use crate::model::net::StepId;
use crate::show::{Playthrough, Show};

const MOST_ROUTES: usize = 2000;
const TIME_TO_ANSWER: Time = Time::seconds(2);
const LONG_STAY: Time = Time::seconds(600);
/// A stay is watched from so long before the plan ends it, so that no burst of flashes is cut in two.
const LEAD: Time = Time::seconds(1);

#[derive(Default)]
struct Explorer {
    taken: HashSet<Target>,
    /// The options that only `to` leads to, and that some route goes through.
    jumped_to: HashSet<StepId>,
    /// The steps that some route shows from start to end, or has tried to.
    seen: HashSet<StepId>,
}

/// The plan comes first.
pub(super) fn routes(show: &Arc<Show>) -> Vec<Route> {
    let plan = Playthrough::planned(show, &[]);
    let end = plan.end().min(Time::YEAR);
    let mut routes = vec![Route::new(plan, None, |_| Time::ZERO..end)];
    let (mut explorer, mut explored) = (Explorer::default(), 0);
    while let Some(route) = routes.get(explored) {
        let detours = explorer.detours_from(route, MOST_ROUTES - routes.len());
        routes.extend(detours);
        explored += 1;
    }
    routes
}

impl Explorer {
    fn detours_from(&mut self, route: &Route, most: usize) -> Vec<Route> {
        let is_whole = |playing: &&Playing| windows::unfolds_until(route.show(), playing) <= playing.end;
        self.seen.extend(route.playings.iter().filter(is_whole).map(|playing| playing.step));
        let mut detours = Vec::new();
        for wait in route.waits() {
            for option in route.script().options_on_offer(wait.id.step).filter(|_| wait.id.is_question()) {
                let question = wait.id.step;
                let taken = wait.ending.map(|ending| Target::Option { question, branch: ending.branch });
                if self.taken.insert(option) && taken != Some(option) && detours.len() < most {
                    detours.extend(through_an_option(route, &wait, option));
                }
            }
            if detours.len() < most {
                detours.extend(self.staying(route, &wait));
            }
        }
        for wait in route.exits_of_options() {
            for exit in route.script().exits_of(wait.id.step) {
                if let Some(option) =
                    route.script().option_played_by(exit).filter(|option| !option.is_offered)
                    && !self.jumped_to.contains(&option.play)
                    && detours.len() < most
                    && let Some(detour) = through_an_option(route, &wait, exit)
                {
                    self.jumped_to.insert(option.play);
                    detours.push(detour);
                }
            }
        }
        detours
    }

    fn staying(&mut self, route: &Route, wait: &Wait) -> Option<Route> {
        wait.ending.filter(|ending| ending.by == Cause::Plan)?;
        let (show, steps) = (route.show(), &route.script().steps);
        let mut leaves_at = wait.begin + LONG_STAY;
        let mut has_more = false;
        for playing in &route.lap.engine().snapshot(wait.end - Time::TICK).playing {
            if self.seen.insert(playing.step) {
                has_more = true;
                leaves_at = leaves_at.max(windows::unfolds_until(show, playing));
            }
        }
        let shown = match &steps[wait.id.step].body {
            Body::Choose(question) => question.show,
            _ => Some(wait.id.step),
        };
        for step in shown.into_iter().flat_map(|shown| steps[shown].extent.iter()) {
            let is_a_medium = steps[step].body.is_still() || matches!(steps[step].body, Body::Clip(_));
            has_more |= is_a_medium && self.seen.insert(step);
        }
        if !has_more {
            return None;
        }
        let lap = route.left_at(wait.begin).plan_from(leaves_at);
        let end = lap.engine().snapshot(wait.begin).waits.iter().find(|same| same.id == wait.id)?.end;
        let start = wait.begin.max(wait.end - LEAD);
        (end > wait.end).then(|| Route::new(lap, Some(end), |_| start..end))
    }
}

/// `button` is the option's own, or an exit that leads to it. Gives nothing for an option that plays nothing, or that
/// no press can reach in time.
fn through_an_option(route: &Route, wait: &Wait, button: Target) -> Option<Route> {
    let steps = route.script().steps[route.script().option_played_by(button)?.play].extent.clone();
    let thought = TIME_TO_ANSWER.min((wait.end - wait.begin).scaled(0.5));
    let at = presses::rounded_up(wait.open_from.max(wait.begin + thought)).min(wait.end);
    let mut lap = route.left_at(at);
    if !lap.press(at, &Input::Pick(button)) {
        return None;
    }
    let detour = Route::new(lap.plan_from(at), Some(at), |playings| {
        let own = playings.iter().filter(|playing| steps.contains(&playing.step));
        at..own.map(|playing| playing.shown_until).fold(at, Time::max).min(at + Time::YEAR)
    });
    (!detour.span.is_empty()).then_some(detour)
}
