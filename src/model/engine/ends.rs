//! What ended each step. A place finishes by itself, or is ended by the place round it or by the transition that takes
//! its token, and then it has their reason.

use std::collections::HashMap;
use std::ops::Range;

use super::firing::{until, whole_length};
use super::items::Found;
use super::walk::{Passes, Sought};
use super::{Cause, Engine, Site, WaitKind};
use crate::base::time::Time;
use crate::model::net::{Limit, Medium, NetId, StepId, TransitionId};

/// Where several reasons meet in one instant, the later in this list is told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum EndedBy {
    /// The step ran its length, or it is a still whose group did.
    #[default]
    End,
    /// The step had more to play when something else ran out.
    Cut,
    Timeout,
    Seek,
    Idle,
    Press,
    Exit,
}

/// The end of one playing of a single step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepEnd {
    pub step: StepId,
    pub start: Time,
    pub by: EndedBy,
}

/// The reasons that are known so far for what happens at one instant.
struct Inquiry<'a> {
    engine: &'a Engine,
    answered: HashMap<Site, EndedBy>,
    fired: HashMap<(NetId, TransitionId), EndedBy>,
    /// The places that finish by themselves.
    finished: HashMap<Site, EndedBy>,
    /// The places that end whatever still plays in them.
    imposed: HashMap<Site, EndedBy>,
}

impl From<Cause> for EndedBy {
    fn from(cause: Cause) -> EndedBy {
        match cause {
            Cause::Press => EndedBy::Press,
            Cause::Timeout => EndedBy::Timeout,
            Cause::Plan => EndedBy::Seek,
        }
    }
}

impl Engine {
    /// The single steps that take time and end at `at`.
    pub fn ends_at(&self, at: Time) -> Vec<StepEnd> {
        let (mut ending, mut answered) = (Vec::new(), HashMap::new());
        let just_before = at - Time::TICK;
        self.visit_all(Sought::Activity, Passes::All, just_before..=just_before, |item| match item {
            Found::Token(token, active) if active.end == at && !active.is_empty() => {
                ending.push((token.site(), active))
            }
            Found::Wait(wait) if wait.end == at && wait.id.kind == WaitKind::Question => {
                answered.extend(wait.ending.map(|ending| (wait.site, ending.by.into())))
            }
            _ => {}
        });
        let (fired, finished, imposed) = Default::default();
        let mut inquiry = Inquiry { engine: self, answered, fired, finished, imposed };
        // A net comes after those that it holds, so this goes outward, and the second loop inward.
        ending.sort_by_key(|(site, _)| *site);
        ending.iter().for_each(|(site, active)| inquiry.note_if_it_finishes(*site, active));
        let mut ends = Vec::new();
        for (site, active) in ending.into_iter().rev() {
            let (by, place) = (inquiry.settle(site), self.program.place(site));
            if place.medium.is_single_step() {
                ends.push(StepEnd { step: place.step, start: active.start, by });
            }
        }
        ends
    }
}

impl Inquiry<'_> {
    fn note_if_it_finishes(&mut self, site: Site, active: &Range<Time>) {
        let Engine { program, history } = self.engine;
        let place = program.place(site);
        let own_end = active.start + whole_length(program, history, site, active.start).at;
        let is_left =
            || place.can_be_left() && self.engine.leaves_at(site, active.start..own_end) == active.end;
        let by = match &place.limit {
            _ if own_end != active.end && !is_left() => return,
            _ if self.engine.exit_at_end(site, active.clone()).is_some() => EndedBy::Exit,
            _ if own_end != active.end => EndedBy::Idle,
            Some(Limit::For(_)) => EndedBy::End,
            Some(Limit::Until(waiting)) => {
                self.engine.ending(&until(program, place, waiting, active.start)).by.into()
            }
            None => return self.finish(site, self.reason_inside(site)),
        };
        self.imposed.insert(site, by);
        self.finish(site, by);
    }

    fn reason_inside(&self, site: Site) -> EndedBy {
        let program = &self.engine.program;
        let nets = program.place(site).medium.nets().into_iter();
        let of_nets = nets.filter_map(|net| self.fired.get(&(net, program.nets[net].last())));
        self.answered.get(&site).or(of_nets.max()).copied().unwrap_or_default()
    }

    /// Hands the reason to the transition that waits for the place, and on through places that take no time.
    fn finish(&mut self, (net, place): Site, by: EndedBy) {
        self.finished.insert((net, place), by);
        let ordered = &self.engine.program.nets[net];
        let mut done = vec![place];
        while let Some(place) = done.pop() {
            let taker = ordered.bounds[place].taker;
            if ordered.net.places[place].holds && self.fired.get(&(net, taker)) < Some(&by) {
                self.fired.insert((net, taker), by);
                done.extend(ordered.net.transitions[taker].outputs.iter().filter(|&&output| {
                    let output = &ordered.net.places[output];
                    matches!(output.medium, Medium::Link(Time::ZERO)) && output.delay == Time::ZERO
                }));
            }
        }
    }

    /// The places round this one must have been settled.
    fn settle(&mut self, site @ (net, id): Site) -> EndedBy {
        if let Some(&by) = self.finished.get(&site) {
            return by;
        }
        let program = &self.engine.program;
        let (ordered, taker) = (&program.nets[net], program.nets[net].bounds[id].taker);
        let from_outside = program.owners[net].and_then(|owner| {
            let is_shown =
                matches!(&program.place(owner).medium, Medium::Choice(choice) if choice.show == Some(net));
            self.answered.get(&owner).filter(|_| is_shown).or(self.imposed.get(&owner))
        });
        let had_more =
            program.place(site).has_length() || (from_outside.is_some() && taker != ordered.last());
        let by = match from_outside.or(self.fired.get(&(net, taker))).copied().unwrap_or_default() {
            EndedBy::End if had_more => EndedBy::Cut,
            by => by,
        };
        self.imposed.insert(site, by);
        by
    }
}
