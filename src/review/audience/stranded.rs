//! `stranded`: a wait at which a looping show stays for ever once the viewer has gone, without being home.
//!
//! The engine is asked when each wait would end if nobody pressed anything from its start on. That takes in all that
//! can cut it: a timeout, `idle`, `for`, and the steps that it races. The routes answer waits that are open together
//! each in its planned time, so those are also answered one at a time, with the others left open.

use std::collections::HashSet;

use super::findings::Findings;
use super::presses::rounded_up;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Origin;
use crate::model::engine::{Engine, Input, Wait, WaitId};
use crate::review::home::Home;
use crate::show::Playthrough;

const MOST_ANSWERED_ALONE: usize = 500;
const TIME_TO_ANSWER: Time = Time::seconds(1);

pub(super) fn report(routes: &[Route], findings: &mut Findings) {
    let Some(plan) = routes.first().filter(|plan| plan.script().looping.is_some()) else { return };
    let (home, mut answered) = (Home::of(plan.show()), HashSet::new());
    for route in routes {
        for wait in route.waits() {
            let left = route.left_at(wait.begin);
            let open = left.engine().snapshot(wait.begin).waits;
            let Some(&wait) = open.iter().find(|same| same.id == wait.id) else { continue };
            if holds_for_ever(&wait)
                && !home.waits.contains(&wait.site)
                && !settles_at_home(left.engine(), &home, wait.begin)
            {
                warn(route, &wait, wait.begin, findings);
            }
            if open.len() > 1 {
                let unanswered = open.into_iter().map(|wait| (left.clone(), wait));
                answer_one_at_a_time(unanswered.collect(), &home, &mut answered, findings);
            }
        }
    }
}

/// Answers each wait in each way, and then those that this opens. Each comes with a lap in which nobody answers it.
fn answer_one_at_a_time(
    mut pending: Vec<(Playthrough, Wait)>,
    home: &Home,
    answered: &mut HashSet<WaitId>,
    findings: &mut Findings,
) {
    pending.retain(|(_, wait)| answered.len() < MOST_ANSWERED_ALONE && answered.insert(wait.id));
    while let Some((before, wait)) = pending.pop() {
        let last_press = before.engine().responses().last().map_or(Time::ZERO, |response| response.at);
        let at = rounded_up(wait.open_from.max(wait.begin.max(last_press) + TIME_TO_ANSWER)).min(wait.end);
        for input in answers_to(&before, &wait) {
            let mut lap = before.clone();
            if !lap.press(at, &input) {
                continue;
            }
            let later = waits_of_a_year(lap.engine(), at);
            let endless = later.iter().filter(|wait| holds_for_ever(wait));
            let stuck = endless.max_by_key(|wait| (!home.waits.contains(&wait.site), wait.begin));
            if let Some(stuck) = stuck.filter(|_| !settles_at_home(lap.engine(), home, at)) {
                warn(&Route::new(lap.clone(), Some(at), |_| at..at), stuck, stuck.begin.max(at), findings);
            }
            let is_new = |wait: &Wait| answered.len() < MOST_ANSWERED_ALONE && answered.insert(wait.id);
            pending.extend(later.into_iter().filter(is_new).map(|wait| (lap.clone(), wait)));
        }
    }
}

fn answers_to(lap: &Playthrough, wait: &Wait) -> Vec<Input> {
    if !wait.id.is_question() {
        return Vec::from_iter(lap.show().script.steps[wait.id.step].until().map(Input::ending));
    }
    lap.show().script.options_on_offer(wait.id.step).take(MOST_ANSWERED_ALONE).map(Input::Pick).collect()
}

/// A wait that does not hold keeps nothing from going on.
fn holds_for_ever(wait: &Wait) -> bool {
    wait.holds && wait.end == Time::NEVER
}

/// Whether a show that was left at `left` is still home now and then a year later, when all else has run out.
fn settles_at_home(engine: &Engine, home: &Home, left: Time) -> bool {
    let from = left + Time::YEAR;
    home.spans(&waits_of_a_year(engine, from)).iter().any(|span| span.end > from)
}

fn waits_of_a_year(engine: &Engine, from: Time) -> Vec<Wait> {
    let waits = engine.waits(from..=from + Time::YEAR, effort::SPOT_CHECK);
    waits.or_part("waits that go on for a year come round again and again")
}

/// The show is stuck at `wait` from the time `since` of the route.
fn warn(route: &Route, wait: &Wait, since: Time, findings: &mut Findings) {
    let script = route.script();
    let step = match script.steps[wait.id.step].origin {
        Origin::Press { slide, .. } => slide,
        _ => wait.id.step,
    };
    let span = script.steps[step].span;
    if findings.is_new(Code::Stranded, span) {
        let (name, when) = (script.describe(step), route.when(since));
        let waits = if since == wait.begin { "starts to wait" } else { "is left waiting" };
        let message =
            format!("if the viewer walks away, the show stays for ever at {name}, which {waits} {when}");
        let hint = "give it a `timeout`, or put `idle: 60s` on its question or on a group round it; \
                    if the show is meant to rest here, add `home: true`";
        findings.add(Diagnostic::new(Code::Stranded, span, message, hint));
    }
}
