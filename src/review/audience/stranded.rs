//! `stranded`: a wait at which a looping show stays for ever once the viewer has gone.
//!
//! The engine is asked when each wait would end if nobody pressed anything from its start on. That takes in all that
//! can cut it: a timeout, `idle`, `for`, and the steps that it races.

use super::findings::Findings;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::model::engine::Wait;

pub(super) fn report(route: &Route, plan: &Route, findings: &mut Findings) {
    let script = route.script();
    if script.looping.is_none() {
        return;
    }
    let homes = plan.lap.engine().snapshot(Time::ZERO).waits;
    // A wait that does not hold keeps nothing from going on.
    for wait in route.waits().into_iter().filter(|wait| wait.holds) {
        let open = route.left_at(wait.begin).engine().snapshot(wait.begin).waits;
        let is_endless = open.iter().any(|same| same.id == wait.id && same.end == Time::NEVER);
        let is_home_round_it = |other: &Wait| {
            homes.iter().any(|home| home.id == other.id)
                && script.steps[other.id.step].extent.contains(&wait.id.step)
        };
        if !is_endless || open.iter().any(is_home_round_it) {
            continue;
        }
        let step = script.revealing(wait.id.step).map_or(wait.id.step, |(slide, _)| slide);
        let span = script.steps[step].span;
        if findings.is_new(Code::Stranded, span) {
            let message = format!(
                "if the viewer walks away, the show stays for ever at {}, which starts to wait {}",
                script.describe(step),
                route.when(wait.begin)
            );
            let hint = "give it a `timeout`, or put `idle: 60s` on its question or on a group round it";
            findings.add(Diagnostic::new(Code::Stranded, span, message, hint));
        }
    }
}
