//! Descends through the nested nets to the places that are active in a span of time.
//!
//! A sweep tells when each place of one pass is filled and when it would finish. What it cannot tell is
//! whether the pass is cut from outside, so a walk carries the nearest cut down with it, and reports
//! each place as it really plays. It enters a repeat at the pass that holds the span's start.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};

use super::bookmarks::{Bookmark, Series};
use super::firing::{Repeated, stay, until, whole_length};
use super::items::Found;
use super::pass_times::PassTimes;
use super::rounds::{Round, Rounds};
use super::{
    Ask, Audience, Crossfading, Ending, Moment, Playing, Program, Site, Token, Wait, WaitId, WaitKind, index,
};
use crate::base::time::Time;
use crate::model::check::{Bounds, Circuit};
use crate::model::net::{Choice, Crossfade, Landmark, Limit, Medium, NetId, Place, PlaceId};

/// What a walk looks for. It passes by the places that cannot hold any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sought {
    /// The places that play, or are about to after a delay.
    Activity,
    /// The active places, and those that have finished and keep their token.
    Tokens,
    /// The places that may show something.
    Pictures,
    Sound,
    Senders,
    /// Waits and exits.
    Waits,
    /// The landmarks outside all questions.
    Scenes,
    /// Waits, options and all landmarks.
    Stops,
    /// The places that put off the count of `idle` for this wait.
    DeferralsOf(Site),
}

/// Which of a repeat's passes in the span a walk enters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passes {
    All,
    /// What does not come in the rest of one pass or in the whole of the next is taken not to come at all.
    FirstTwo,
    FirstAndLast,
    /// Of passes that nothing in the log sets apart, the first stands for all.
    Distinct,
}

pub(super) struct Walk<'a, A, V> {
    pub program: &'a Program,
    pub audience: &'a A,
    /// The span's first instant.
    pub from: Time,
    /// The span's last instant, which a search brings forward as it finds things.
    pub to: &'a Cell<Time>,
    pub sought: Sought,
    pub passes: Passes,
    pub visit: V,
}

/// What ends a pass or a place from outside.
#[derive(Clone, Copy)]
struct Cut {
    at: Time,
    /// The nearest end so far that no press can move.
    firm: Option<Moment>,
}

/// One pass of a net, with what the places round it impose on it.
#[derive(Clone, Copy)]
struct Pass {
    net: NetId,
    start: Time,
    cut: Cut,
    /// How many passes of the same repeat came before.
    index: u64,
    /// Every group round the pass holds.
    holds: bool,
}

/// One visit of a token to a place.
#[derive(Clone, Copy)]
struct Visit {
    net: NetId,
    place: PlaceId,
    arrival: Time,
    finish: Moment,
    /// The place's own end is not counted in this.
    cut: Cut,
    token_until: Time,
    /// The place holds, and so does every group round it.
    holds: bool,
    /// The place finishes before anything cuts it, so it plays even if it takes no time.
    completes: bool,
}

impl<'a, A: Audience, B, V: FnMut(Found) -> ControlFlow<B>> Walk<'a, A, V> {
    pub fn root(&mut self) -> ControlFlow<B> {
        let cut = Cut { at: Time::NEVER, firm: None };
        self.pass(Pass { net: self.program.root(), start: Time::ZERO, cut, index: 0, holds: true })
    }

    /// Walks what is inside a place that plays throughout `span`, and its own `until`.
    pub fn within(&mut self, (net, place): Site, span: &Range<Time>) -> ControlFlow<B> {
        let cut = Cut { at: span.end, firm: None };
        let (arrival, finish) = (span.start, Moment::fixed(span.end));
        let visit =
            Visit { net, place, arrival, finish, cut, token_until: span.end, holds: false, completes: false };
        let since = span.start - self.place_of(visit).delay;
        (self.visit)(Found::Token(Token { net, place, since, until: span.end }, span.clone()))?;
        self.inside(visit, span.start, cut)
    }

    /// Whether a half-open interval, or an empty one's instant, lies in the span.
    fn touches(&self, start: Time, end: Time) -> bool {
        let has_begun = start <= self.to.get() && start != Time::NEVER;
        has_begun && (end > self.from || (start == end && end == self.from))
    }

    fn sooner(&self, cut: Cut, end: Moment) -> Cut {
        let is_firm = end.known <= self.to.get() && end.known < end.at && end.at != Time::NEVER;
        let is_nearest = cut.firm.is_none_or(|firm| end.at < firm.at);
        Cut { at: cut.at.min(end.at), firm: if is_firm && is_nearest { Some(end) } else { cut.firm } }
    }

    fn may_hold_what_is_sought(&self, site: Site) -> bool {
        let place = self.program.place(site);
        let contents = || self.program.contents_of(place);
        match self.sought {
            Sought::Activity | Sought::Tokens => true,
            Sought::Pictures => !matches!(place.medium, Medium::Time(_) | Medium::Link(_)),
            Sought::Sound => contents().sound,
            Sought::Senders => contents().sends,
            Sought::Waits => contents().waits,
            Sought::Scenes => contents().scenes && !matches!(place.medium, Medium::Choice(_)),
            Sought::Stops => contents().waits || contents().scenes,
            Sought::DeferralsOf(wait) => {
                self.program.deferral(site, wait).is_some()
                    || self.program.outward(wait).any(|outer| outer == site)
            }
        }
    }

    fn place_of(&self, visit: Visit) -> &'a Place {
        &self.program.nets[visit.net].net.places[visit.place]
    }

    fn pass(&mut self, pass: Pass) -> ControlFlow<B> {
        let times = self.audience.pass_times(self.program, pass.net, pass.start);
        if matches!(self.sought, Sought::Scenes | Sought::Stops) {
            self.landmarks(pass, &times)?;
        }
        let ordered = &self.program.nets[pass.net];
        let groups = if self.sought == Sought::Senders { &ordered.net.sending_groups[..] } else { &[] };
        let mut groups = groups.iter().peekable();
        for (places, active) in index::blocks(ordered, &times, self.program.has_waits(pass.net)) {
            let is_in_span =
                pass.start + active.start <= self.to.get() && pass.start + active.end >= self.from;
            if is_in_span || self.sought == Sought::Tokens {
                for place in places {
                    while let Some(group) =
                        groups.next_if(|group| group.step <= ordered.net.places[place].step)
                    {
                        self.sending_group(group, pass, &times)?;
                    }
                    self.member(pass, &times, place)?;
                }
            }
        }
        groups.try_for_each(|group| self.sending_group(group, pass, &times))
    }

    /// Like a place, a group of no length plays unless it is cut.
    fn sending_group(&mut self, group: &Landmark, pass: Pass, times: &PassTimes) -> ControlFlow<B> {
        let start = pass.start + times.fired[group.from].at + group.delay;
        let end = pass.cut.at.min(pass.start + times.fired[group.to].at);
        if start < pass.cut.at && self.touches(start, end) {
            (self.visit)(Found::Sender(group.step, start..end))?;
        }
        ControlFlow::Continue(())
    }

    fn landmarks(&mut self, pass: Pass, times: &PassTimes) -> ControlFlow<B> {
        for landmark in &self.program.nets[pass.net].net.landmarks {
            let start = pass.start + times.fired[landmark.from].at + landmark.delay;
            let end = pass.cut.at.min(pass.start + times.fired[landmark.to].at);
            if start < end && self.touches(start, end) {
                (self.visit)(Found::Landmark(landmark.step, start..end))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Works out the token's visit to one place of a pass, and goes on by the place's kind.
    fn member(&mut self, pass: Pass, times: &PassTimes, id: PlaceId) -> ControlFlow<B> {
        let ordered = &self.program.nets[pass.net];
        let place = &ordered.net.places[id];
        let circuit = ordered.circuit(id);
        let Bounds { filler, taker } = ordered.bounds[id];
        let arrival = pass.start + times.fired[filler].at;
        let taken = Moment::fixed(pass.start).then(times.fired[taker]);
        let mut finish = Moment::fixed(pass.start).then(times.finished[id]);
        let plays_on = ordered.stays_in_padding(id, finish.at <= taken.at)
            && self.program.is_padded(pass.net, pass.index);
        let is_out_of_span =
            arrival > self.to.get() || arrival > pass.cut.at || (taken.at < self.from && !plays_on);
        if is_out_of_span || (circuit.is_none() && !self.may_hold_what_is_sought((pass.net, id))) {
            return ControlFlow::Continue(());
        }
        if plays_on && !place.holds && circuit.is_none() && self.program.has_waits(pass.net) {
            // The times may be shared ones, which know nothing of presses during the padding.
            finish = Moment::fixed(arrival).then(stay(self.program, self.audience, (pass.net, id), arrival));
        }
        let finishes = finish.at <= taken.at && finish.at < pass.cut.at;
        // A step of no length sends even as the last of its group or option, or as an `async` one, where nobody sees it.
        let runs_its_course = finishes && circuit.is_none() && self.sought == Sought::Senders;
        let cut = if plays_on || runs_its_course { pass.cut } else { self.sooner(pass.cut, taken) };
        let (net, token_until, holds) = (pass.net, cut.at, pass.holds && place.holds);
        let completes = (place.holds && finishes) || runs_its_course;
        let visit = Visit { net, place: id, arrival, finish, cut, token_until, holds, completes };
        match (&place.medium, circuit) {
            (Medium::Start | Medium::End, _) => ControlFlow::Continue(()),
            (_, Some(circuit)) if circuit.places[0] == id => self.circuit(circuit, visit),
            (_, Some(_)) => ControlFlow::Continue(()),
            (Medium::Crossfade(crossfade), _) => self.crossfade(crossfade, pass, times, visit),
            _ => self.place(visit),
        }
    }

    fn crossfade(
        &mut self,
        crossfade: &Crossfade,
        pass: Pass,
        times: &PassTimes,
        visit: Visit,
    ) -> ControlFlow<B> {
        let begin = pass.start + times.fired[crossfade.gate].at + crossfade.delay;
        let fade = begin..begin + crossfade.length;
        let has_outgoing = pass.index > 0 || !crossfade.wraps;
        if !has_outgoing || !self.touches(visit.arrival, fade.end.min(visit.cut.at)) {
            return ControlFlow::Continue(());
        }
        let (outgoing, incoming) = (crossfade.outgoing.clone(), crossfade.incoming.clone());
        (self.visit)(Found::Crossfading(Crossfading { outgoing, incoming, since: visit.arrival, fade }))
    }

    fn place(&mut self, mut visit: Visit) -> ControlFlow<B> {
        let place = self.place_of(visit);
        let start = visit.arrival + place.delay;
        let mut is_left = false;
        if place.can_be_left() {
            // Until it is left, it fades towards its own end.
            let site = (visit.net, visit.place);
            let own_end = Moment::fixed(start).then(whole_length(self.program, self.audience, site, start));
            is_left = visit.finish.at < own_end.at;
            if is_left {
                visit.cut = self.sooner(self.sooner(visit.cut, own_end), visit.finish);
            }
        }
        let cut = self.sooner(visit.cut, visit.finish);
        let shown_until = if place.keeps_picture && !is_left { visit.token_until } else { cut.at };
        let reaches = if self.sought == Sought::Tokens { visit.token_until } else { shown_until };
        if self.touches(visit.arrival, reaches) {
            let token =
                Token { net: visit.net, place: visit.place, since: visit.arrival, until: visit.token_until };
            (self.visit)(Found::Token(token, start.min(cut.at)..cut.at))?;
        }
        let plays = start < cut.at || visit.completes;
        if !plays || !self.touches(start, shown_until) || matches!(place.medium, Medium::Link(_)) {
            return ControlFlow::Continue(());
        }
        if self.sought == Sought::Senders && place.sends && self.touches(start, cut.at) {
            (self.visit)(Found::Sender(place.step, start..cut.at))?;
        }
        let pass = place.medium.pass();
        (self.visit)(Found::Playing(Playing {
            step: place.step,
            is_single: place.medium.is_single_step(),
            is_pause: matches!(place.medium, Medium::Time(_)),
            holds: visit.holds,
            start,
            end: cut.at,
            shown_until,
            pass,
            runs_out: start + pass.map_or(Time::NEVER, |pass| place.repeat.total(pass)),
            firm_end: cut.firm,
        }))?;
        if place.has_exits() && start < cut.at && self.touches(start, cut.at) {
            (self.visit)(Found::Exit(Wait {
                id: WaitId { step: place.step, kind: WaitKind::Exit },
                site: (visit.net, visit.place),
                idle: None,
                is_asked_again: false,
                holds: false,
                begin: start,
                open_from: start + Time::TICK,
                end: cut.at,
                ending: None,
            }))?;
        }
        self.inside(visit, start, cut)
    }

    /// Enters the `until` and the nets of a place that plays from `start` until `cut`.
    fn inside(&mut self, visit: Visit, start: Time, cut: Cut) -> ControlFlow<B> {
        let place = self.place_of(visit);
        if let Some(Limit::Until(waiting)) = &place.limit {
            let ask = until(self.program, place, waiting, start);
            let ending = self.audience.answer(&ask);
            self.wait(visit, &ask, ending, 0, cut)?;
        }
        // A pass that ends with the place is not cut: its steps of no length still play.
        let inner_cut = if visit.completes && place.limit.is_none() { visit.cut } else { cut };
        let needs_waits = matches!(self.sought, Sought::Waits | Sought::DeferralsOf(_));
        match &place.medium {
            Medium::Net(net) if needs_waits && !self.program.has_waits(*net) => ControlFlow::Continue(()),
            Medium::Net(net) => {
                let series = Series { site: (visit.net, visit.place), start, of_circuit: false };
                let count = place.repeat.count();
                self.each_pass(series, Repeated::Net(*net), count, cut, |walk, index, begin| {
                    walk.pass(Pass { net: *net, start: begin, cut: inner_cut, index, holds: visit.holds })
                })
            }
            Medium::Backdrop(net) => self.backdrop(*net, start, cut),
            Medium::Choice(choice) => self.question(visit, choice, start, inner_cut),
            _ => ControlFlow::Continue(()),
        }
    }

    /// Enters a net that holds nothing up, and plays until it is cut.
    fn backdrop(&mut self, net: NetId, start: Time, cut: Cut) -> ControlFlow<B> {
        self.pass(Pass { net, start, cut, index: 0, holds: false })
    }

    /// Calls `enter` with the index and start of each pass that the walk is to enter.
    fn each_pass(
        &mut self,
        series: Series,
        repeated: Repeated,
        count: u64,
        cut: Cut,
        mut enter: impl FnMut(&mut Self, u64, Time) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let resume = Bookmark::latest(self.audience.bookmarks(), series, self.from);
        let first =
            repeated.pass_at(self.program, self.audience, resume.begin, count - resume.index, self.from);
        let first_index = resume.index + first.index;
        let mut index = first_index;
        let mut begin = resume.begin + first.begin.at;
        let mut end = resume.begin + first.end.at;
        Bookmark { index, begin, jumped_to: None }.keep(self.audience.bookmarks(), series);
        loop {
            enter(self, index, begin)?;
            if index + 1 == count || end > self.to.get() || end >= cut.at || end == begin {
                return ControlFlow::Continue(());
            }
            match self.passes {
                Passes::FirstTwo if index > first_index => return ControlFlow::Continue(()),
                Passes::FirstAndLast => {
                    let last_instant = cut.at - Time::TICK;
                    let last =
                        repeated.pass_at(self.program, self.audience, series.start, count, last_instant);
                    return enter(self, last.index, series.start + last.begin.at);
                }
                Passes::Distinct => {
                    if count == u64::MAX && self.audience.next_entry(begin).min(cut.at) == Time::NEVER {
                        return ControlFlow::Continue(());
                    }
                    let steady_until = self.audience.steady_until(begin);
                    let target = steady_until.min(cut.at) - Time::TICK;
                    let other = repeated.pass_at(self.program, self.audience, begin, count - index, target);
                    // In the padding after a last pass, a wait may last longer than in the others.
                    let is_padded = matches!(repeated, Repeated::Net(net) if self.program.is_padded(net, index + other.index));
                    if begin + other.end.at < steady_until && !(is_padded && self.sought == Sought::Waits) {
                        return ControlFlow::Continue(());
                    }
                    if other.index > 0 {
                        (index, begin, end) =
                            (index + other.index, begin + other.begin.at, begin + other.end.at);
                        continue;
                    }
                }
                Passes::All | Passes::FirstTwo => {}
            }
            (self.visit)(Found::NextPass)?;
            index += 1;
            begin = end;
            end += repeated.length(self.program, self.audience, begin).at;
        }
    }

    fn wait(&mut self, visit: Visit, ask: &Ask, ending: Ending, index: u64, cut: Cut) -> ControlFlow<B> {
        let own_end = ask.begin + ending.after;
        let end = cut.at.min(own_end);
        if ask.begin >= end || !self.touches(ask.begin, end) {
            return ControlFlow::Continue(());
        }
        (self.visit)(Found::Wait(Wait {
            id: ask.id(),
            site: (visit.net, visit.place),
            idle: ask.waiting.idle,
            is_asked_again: index > 0,
            holds: visit.holds,
            begin: ask.begin,
            open_from: ask.open_from(),
            end,
            ending: (end == own_end).then_some(ending),
        }))
    }

    fn question(&mut self, visit: Visit, choice: &Choice, start: Time, cut: Cut) -> ControlFlow<B> {
        let place = self.place_of(visit);
        let series = Series { site: (visit.net, visit.place), start, of_circuit: false };
        let mut rounds =
            Rounds::new(place.step, choice, Bookmark::latest(self.audience.bookmarks(), series, self.from));
        while let bookmark @ Bookmark { index, begin, .. } = rounds.coming
            && begin <= self.to.get()
            && begin < cut.at
            && let Some(Round { asking, branch, answered, length }) = rounds.next(self.program, self.audience)
        {
            if begin <= self.from {
                bookmark.keep(self.audience.bookmarks(), series);
            }
            if let Some((ask, ending)) = asking {
                self.wait(visit, &ask, ending, index, cut)?;
                if let Some(show) = choice.show.filter(|_| answered > self.from) {
                    self.backdrop(show, begin, Cut { at: cut.at.min(answered), ..cut })?;
                }
            }
            let option_end = begin + length.at;
            if answered < cut.at && self.touches(answered, option_end) {
                (self.visit)(Found::Option(place.step, answered..option_end.min(cut.at)))?;
                let net = choice.branches[branch].net;
                self.pass(Pass { net, start: answered, cut, index: 0, holds: visit.holds })?;
            }
        }
        ControlFlow::Continue(())
    }

    /// `head` is the token's first visit, cut where the circuit is stopped.
    fn circuit(&mut self, circuit: &Circuit, head: Visit) -> ControlFlow<B> {
        if !circuit.places.iter().any(|&place| self.may_hold_what_is_sought((head.net, place))) {
            return ControlFlow::Continue(());
        }
        let series = Series { site: (head.net, head.place), start: head.arrival, of_circuit: true };
        let count = if circuit.is_ring { u64::MAX } else { 1 };
        self.each_pass(series, Repeated::Circuit(head.net, circuit), count, head.cut, |walk, _, begin| {
            walk.round_of(circuit, head, begin)
        })
    }

    fn round_of(&mut self, circuit: &Circuit, head: Visit, mut arrival: Time) -> ControlFlow<B> {
        for &id in &circuit.places {
            if arrival > self.to.get() || arrival >= head.cut.at {
                break;
            }
            let finish =
                Moment::fixed(arrival).then(stay(self.program, self.audience, (head.net, id), arrival));
            let passes_on = circuit.is_ring || circuit.places.last() != Some(&id);
            let token_until = if passes_on { finish.at.min(head.cut.at) } else { head.cut.at };
            self.place(Visit { place: id, arrival, finish, token_until, ..head })?;
            arrival = finish.at;
        }
        ControlFlow::Continue(())
    }
}
