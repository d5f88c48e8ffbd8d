//! Where a looping show may rest once its viewer has gone. `unattended` and `stranded` both go by this.

use std::collections::HashSet;
use std::ops::Range;

use crate::base::time::Time;
use crate::model::engine::{Engine, Program, Site, Wait};
use crate::model::net::Waiting;
use crate::show::Show;

/// The default home is that of a show that does not loop, which is never home.
#[derive(Default)]
pub struct Home {
    pub waits: HashSet<Site>,
    /// The show is not home while one of these waits is open.
    pub obstacles: HashSet<Site>,
    /// How many of the home waits must be open.
    needed: usize,
    /// The author has named home, and a lap does not start there.
    pub comes_later: bool,
}

impl Home {
    pub fn of(show: &Show) -> Home {
        if show.script.looping.is_none() {
            return Home::default();
        }
        let program = &show.program;
        let at_the_start = Engine::new(program.clone()).snapshot(Time::ZERO).waits;
        let at_the_start = HashSet::from_iter(at_the_start.iter().map(|wait| wait.site));
        let named = waits_where(program, |waiting| waiting.is_home);
        if !named.is_empty() {
            let comes_later = named.is_disjoint(&at_the_start);
            return Home { waits: named, needed: 1, comes_later, ..Home::default() };
        }
        let waits = &waits_where(program, |waiting| waiting.timeout.is_none()) & &at_the_start;
        if waits.is_empty() {
            return Home { waits: at_the_start, needed: 1, ..Home::default() };
        }
        let endless = waits_where(program, |waiting| waiting.timeout.is_none() && waiting.idle.is_none());
        Home { obstacles: &endless - &waits, needed: waits.len(), waits, comes_later: false }
    }

    /// Whether the show is home while just these waits are open.
    pub fn is_reached(&self, open: impl Iterator<Item = Site>) -> bool {
        let mut count = 0;
        for site in open {
            if self.obstacles.contains(&site) {
                return false;
            }
            count += usize::from(self.waits.contains(&site));
        }
        count > 0 && count >= self.needed
    }

    /// The spans in which the show is home, in order, given the playings of all its waits.
    pub fn spans(&self, playings: &[Wait]) -> Vec<Range<Time>> {
        let matters = |wait: &&Wait| self.waits.contains(&wait.site) || self.obstacles.contains(&wait.site);
        let edges = |wait: &Wait| [(wait.begin, true, wait.site), (wait.end, false, wait.site)];
        let mut edges = Vec::from_iter(playings.iter().filter(matters).flat_map(edges));
        edges.sort_unstable();
        let (mut open, mut spans) = (HashSet::new(), Vec::new());
        for (&(at, begins, site), &(next, ..)) in edges.iter().zip(edges.iter().skip(1)) {
            if begins {
                open.insert(site);
            } else {
                open.remove(&site);
            }
            if at < next && self.is_reached(open.iter().copied()) {
                spans.push(at..next);
            }
        }
        spans
    }
}

fn waits_where(program: &Program, is_wanted: impl Fn(&Waiting) -> bool) -> HashSet<Site> {
    program.sites().filter(|&site| program.place(site).waiting().is_some_and(&is_wanted)).collect()
}
