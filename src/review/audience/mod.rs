//! Warnings about what people will see and hear.
//!
//! `explore` finds the routes through a show: the plan, and a detour for all that the plan passes by. `windows` picks
//! the spans of a route in which something new happens. `watch` and `listen` take those from the player's own picture
//! and mixer, and hand them to one judge for each warning.

mod blank;
mod blurry;
mod clipping;
mod contrast;
mod explore;
mod findings;
mod flashing;
mod ink;
mod legibility;
mod light;
mod listen;
mod look;
mod loudness;
mod names;
mod overlap;
mod presses;
mod reading;
mod route;
mod small;
mod stranded;
mod watch;
mod windows;

use std::ops::Range;

use self::clipping::Overloads;
use self::findings::Findings;
use self::route::Route;
use self::watch::PictureReviewer;
use self::windows::Sense;
use crate::base::diagnostic::Code;
use crate::base::time::Time;
use crate::show::Loaded;

/// Takes the work that has been done since it was last called.
type Progress<'a> = &'a dyn Fn(u64);

pub struct Review {
    /// The routes through each show, with its plan first.
    shows: Vec<Vec<Route>>,
}

impl Review {
    pub fn of(loaded: &Loaded) -> Review {
        Review { shows: loaded.shows().iter().map(explore::routes).collect() }
    }

    /// What the progress adds up to.
    pub fn work(&self) -> u64 {
        let of_a_route = |route: &Route| {
            let of_a_sense =
                |sense| windows::of(route, sense).into_iter().map(move |span| work_of(span, sense));
            of_a_sense(Sense::Sight).chain(of_a_sense(Sense::Hearing)).sum::<u64>()
        };
        self.shows.iter().flatten().map(of_a_route).sum()
    }

    /// A medium that fails on the way is an error, as it is under `--deep`.
    pub fn add_warnings(&self, loaded: &mut Loaded, progress: Progress) {
        let hidden = loaded.diagnostics.iter().filter(|said| said.code == Code::Hidden);
        let hidden = Vec::from_iter(hidden.map(|said| said.span));
        let mut shows = self.shows.iter();
        loaded.review_each(|lineup| {
            let mut findings = Findings::default();
            for routes in shows.by_ref().take(lineup.shows().len()) {
                review(routes, &mut findings, progress);
            }
            findings
                .diagnostics
                .retain(|found| found.code != Code::LowContrast || !hidden.contains(&found.span));
            findings.diagnostics
        });
    }
}

fn review(routes: &[Route], findings: &mut Findings, progress: Progress) {
    let Some(plan) = routes.first() else { return };
    let (mut watcher, mut overloads) = (PictureReviewer::new(plan.show()), Overloads::default());
    for route in routes {
        let empty = watcher.watch(route, findings, progress);
        let silent = listen::listen(route, &mut overloads, findings, progress);
        blank::report(route, &empty, &silent, findings);
    }
    watcher.report(findings);
    overloads.report(findings);
    loudness::report(routes, findings);
    stranded::report(routes, findings);
}

/// Sound takes far less time to go through than pictures do.
fn work_of(span: Range<Time>, sense: Sense) -> u64 {
    let rate = if sense == Sense::Sight { 1000 } else { 100 };
    (span.end.frames(rate) - span.start.frames(rate)).max(0) as u64
}
