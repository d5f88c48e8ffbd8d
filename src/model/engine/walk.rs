//! Descends through the nested nets to the places that are active in a span of time.

use std::ops::{ControlFlow, Range};

use super::firing::{Repeated, Run, ask_once, pass_at, stay, until};
use super::marking::Item;
use super::playback::Playback;
use super::{Audience, Crossfading, Ending, Moment, Playing, Program, Token, Wait};
use crate::base::time::Time;
use crate::model::check::{Circuit, Proved};
use crate::model::net::{Choice, Limit, Medium, NetId, PlaceId, Waiting};

/// Places to an entry of a run's index. They are in the order of the file, so neighbours are near in time.
const BLOCK: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The places that play, or are about to after a delay.
    Activity,
    /// Also those that have finished and keep their token.
    Tokens,
    /// Like `Activity`, but of each repeat only the first pass and the last.
    Outline,
}

pub(super) struct Walk<'a> {
    pub program: &'a Program,
    pub playback: &'a mut Playback,
    /// Both ends belong to the span.
    pub from: Time,
    pub to: Time,
    pub reach: Reach,
    pub visit: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
}

/// What ends a pass from outside.
#[derive(Clone, Copy)]
struct Cut {
    at: Time,
    /// The nearest end so far that no press can move.
    firm: Option<Moment>,
}

/// One visit of a token to a place.
#[derive(Clone, Copy)]
struct Visit {
    net: NetId,
    place: PlaceId,
    arrival: Time,
    finish: Moment,
    /// Its own end is not counted in this.
    cut: Cut,
    token_until: Time,
}

type Flow = ControlFlow<()>;

impl Walk<'_> {
    pub fn root(&mut self) -> Flow {
        self.pass(self.program.root(), Time::ZERO, Cut { at: Time::NEVER, firm: None }, false, 0)
    }

    /// Whether a half-open interval, or an empty one's instant, lies in the span.
    fn touches(&self, start: Time, end: Time) -> bool {
        start <= self.to && start != Time::NEVER && (end > self.from || (start == end && end == self.from))
    }

    fn sooner(&self, cut: Cut, end: Moment) -> Cut {
        let is_firm = end.known <= self.to && end.known < end.at && end.at != Time::NEVER;
        let firm = if is_firm && cut.firm.is_none_or(|firm| end.at < firm.at) { Some(end) } else { cut.firm };
        Cut { at: cut.at.min(end.at), firm }
    }

    /// In a `padded` pass, what does not hold plays on to the cut.
    fn pass(&mut self, net: NetId, start: Time, cut: Cut, padded: bool, pass_index: u64) -> Flow {
        let proved = &self.program.nets[net];
        let run = self.playback.run(self.program, net, start);
        let absolute = |moment| Moment::fixed(start).then(moment);
        for (block, active) in
            run.index.get_or_init(|| index(proved, &run, self.program.has_waits(net))).iter().enumerate()
        {
            if self.reach != Reach::Tokens
                && (start + active.start > self.to || start + active.end < self.from)
            {
                continue;
            }
            for (id, place) in proved.net.places.iter().enumerate().skip(block * BLOCK).take(BLOCK) {
                let [filler, taker] = proved.bounds[id];
                let (arrival, taken) = (start + run.fired[filler].at, absolute(run.fired[taker]));
                let finish = absolute(run.finished[id]);
                let plays_on = padded && taker == proved.last() && (!place.holds || finish.at <= taken.at);
                if arrival > self.to || arrival > cut.at || (taken.at < self.from && !plays_on) {
                    continue;
                }
                // The run may be a shared one, which knows nothing of presses during the padding.
                let is_stale = plays_on
                    && !place.holds
                    && self.program.has_waits(net)
                    && proved.circuit_of[id].is_none();
                let finish = if is_stale {
                    Moment::fixed(arrival).then(stay(self.program, self.playback, place, arrival))
                } else {
                    finish
                };
                let own_cut = if plays_on { cut } else { self.sooner(cut, taken) };
                let visit = Visit { net, place: id, arrival, finish, cut: own_cut, token_until: own_cut.at };
                match (&place.medium, proved.circuit_of[id].map(|circuit| &proved.circuits[circuit])) {
                    (Medium::Start | Medium::End, _) => {}
                    (_, Some(circuit)) if circuit.places[0] == id => self.circuit(circuit, visit)?,
                    (_, Some(_)) => {}
                    (Medium::Crossfade(crossfade), _) => {
                        let begin = start + run.fired[crossfade.gate].at + crossfade.delay;
                        let fade = begin..begin + crossfade.length;
                        if self.touches(arrival, fade.end.min(own_cut.at))
                            && (pass_index > 0 || !crossfade.wraps)
                        {
                            let (outgoing, incoming) =
                                (crossfade.outgoing.clone(), crossfade.incoming.clone());
                            (self.visit)(Item::Crossfading(Crossfading {
                                outgoing,
                                incoming,
                                since: arrival,
                                fade,
                            }))?;
                        }
                    }
                    // A step of no length plays although its token is taken at once, unless the whole pass is cut.
                    _ => self.place(visit, place.holds && finish.at <= taken.at && finish.at < cut.at)?,
                }
            }
        }
        Flow::Continue(())
    }

    fn place(&mut self, visit: Visit, completes: bool) -> Flow {
        let place = &self.program.nets[visit.net].net.places[visit.place];
        let start = visit.arrival + place.delay;
        let cut = self.sooner(visit.cut, visit.finish);
        let shown_until = if place.keeps_picture { visit.token_until } else { cut.at };
        let reaches = if self.reach == Reach::Tokens { visit.token_until } else { shown_until };
        if self.touches(visit.arrival, reaches) {
            let token =
                Token { net: visit.net, place: visit.place, since: visit.arrival, until: visit.token_until };
            (self.visit)(Item::Token(token, start.min(cut.at)..cut.at))?;
        }
        if !(start < cut.at || completes)
            || !self.touches(start, shown_until)
            || matches!(place.medium, Medium::Link(_))
        {
            return Flow::Continue(());
        }
        let pass = place.medium.pass();
        (self.visit)(Item::Playing(Playing {
            step: place.step,
            is_single: place.medium.is_single_step(),
            start,
            end: cut.at,
            shown_until,
            pass,
            runs_out: start + pass.map_or(Time::NEVER, |pass| place.repeat.total(pass)),
            firm_end: cut.firm,
        }))?;
        if let Some(Limit::Until(waiting)) = &place.limit {
            let ending = self.playback.answer(&until(self.program, place, waiting, start));
            self.wait(visit, waiting, start, ending, cut)?;
        }
        // A pass that ends with the place is not cut: its steps of no length still play.
        let inner = if completes && place.limit.is_none() { visit.cut } else { cut };
        match &place.medium {
            Medium::Net(net) => {
                let count = place.repeat.count();
                self.passes(visit, Repeated::Net(*net), start, count, cut, |walk, index, begin| {
                    walk.pass(*net, begin, inner, place.limit.is_some() && index + 1 == count, index)
                })
            }
            Medium::Backdrop(net) => self.pass(*net, start, cut, true, 0),
            Medium::Choice(choice) => self.question(visit, choice, start, inner),
            _ => Flow::Continue(()),
        }
    }

    /// Calls `each` with the index and start of every pass in the span.
    fn passes(
        &mut self,
        visit: Visit,
        repeated: Repeated,
        start: Time,
        count: u64,
        cut: Cut,
        mut each: impl FnMut(&mut Self, u64, Time) -> Flow,
    ) -> Flow {
        let key = (visit.net, visit.place, start, matches!(repeated, Repeated::Circuit(..)));
        let (passed, resume) = self.playback.bookmark(key, self.from).unwrap_or((0, start));
        let first = pass_at(self.program, self.playback, repeated, resume, count - passed, self.from);
        let (mut index, mut begin, mut end) =
            (passed + first.index, resume + first.begin.at, resume + first.end.at);
        self.playback.set_bookmark(key, index, begin);
        loop {
            each(self, index, begin)?;
            if index + 1 == count || end > self.to || end >= cut.at || end == begin {
                return Flow::Continue(());
            }
            (index, begin) = (index + 1, end);
            if self.reach == Reach::Outline {
                let last = pass_at(self.program, self.playback, repeated, start, count, cut.at - Time::TICK);
                return each(self, last.index, start + last.begin.at);
            }
            end += repeated.length(self.program, self.playback, begin).at;
        }
    }

    fn wait(&mut self, visit: Visit, waiting: &Waiting, begin: Time, ending: Ending, cut: Cut) -> Flow {
        let place = &self.program.nets[visit.net].net.places[visit.place];
        let end = cut.at.min(begin + ending.after);
        if begin >= end || !self.touches(begin, end) {
            return Flow::Continue(());
        }
        (self.visit)(Item::Wait(Wait {
            step: place.step,
            place: (visit.net, visit.place),
            is_question: matches!(place.medium, Medium::Choice(_)),
            begin,
            open_from: begin + waiting.bounded(Time::ZERO),
            end,
            ending: (end == begin + ending.after).then_some(ending),
        }))
    }

    fn question(&mut self, visit: Visit, choice: &Choice, mut begin: Time, cut: Cut) -> Flow {
        let step = self.program.nets[visit.net].net.places[visit.place].step;
        let key = (visit.net, visit.place, begin, false);
        let mut askings;
        (askings, begin) = self.playback.bookmark(key, self.from).unwrap_or((0, begin));
        while begin <= self.to && begin < cut.at {
            if begin <= self.from {
                self.playback.set_bookmark(key, askings, begin);
            }
            askings += 1;
            let Some(round) = ask_once(self.program, self.playback, step, choice, begin) else { break };
            let (answered, branch) = (begin + round.ending.after, &choice.branches[round.ending.branch]);
            self.wait(visit, &choice.waiting, begin, round.ending, cut)?;
            if let Some(show) = choice.show.filter(|_| answered > self.from) {
                self.pass(show, begin, Cut { at: cut.at.min(answered), ..cut }, true, 0)?;
            }
            begin += round.length.at;
            if answered < cut.at && self.touches(answered, begin) {
                self.pass(branch.net, answered, cut, false, 0)?;
            }
            if !branch.again {
                break;
            }
        }
        Flow::Continue(())
    }

    /// `head` is the token's first visit, cut where the circuit is stopped.
    fn circuit(&mut self, circuit: &Circuit, head: Visit) -> Flow {
        let places = &self.program.nets[head.net].net.places;
        let rounds = if circuit.is_ring { u64::MAX } else { 1 };
        self.passes(
            head,
            Repeated::Circuit(head.net, circuit),
            head.arrival,
            rounds,
            head.cut,
            |walk, _, mut arrival| {
                for &place in &circuit.places {
                    if arrival > walk.to || arrival >= head.cut.at {
                        break;
                    }
                    let finish = Moment::fixed(arrival).then(stay(
                        walk.program,
                        walk.playback,
                        &places[place],
                        arrival,
                    ));
                    let passes_on = circuit.is_ring || circuit.places.last() != Some(&place);
                    let token_until = if passes_on { finish.at.min(head.cut.at) } else { head.cut.at };
                    walk.place(Visit { place, arrival, finish, token_until, ..head }, false)?;
                    arrival = finish.at;
                }
                Flow::Continue(())
            },
        )
    }
}

fn index(proved: &Proved, run: &Run, has_waits: bool) -> Vec<Range<Time>> {
    let active = |id: PlaceId| {
        let (place, [filler, taker]) = (&proved.net.places[id], proved.bounds[id]);
        // Padding can move the last transition's cut.
        let taken = if taker == proved.last() && (!place.holds || place.keeps_picture) {
            Time::NEVER
        } else {
            run.fired[taker].at
        };
        let outlasts_itself =
            place.keeps_picture || proved.circuit_of[id].is_some() || (has_waits && taken == Time::NEVER);
        run.fired[filler].at..if outlasts_itself { taken } else { taken.min(run.finished[id].at) }
    };
    // Links of no length are never active, and stand far in time from their neighbours.
    let counts = |&id: &PlaceId| !matches!(proved.net.places[id].medium, Medium::Link(Time::ZERO));
    let count = proved.net.places.len();
    let hull = |one: Range<Time>, other: Range<Time>| one.start.min(other.start)..one.end.max(other.end);
    let block = |first: PlaceId| (first..count.min(first + BLOCK)).filter(counts).map(active).reduce(hull);
    (0..count).step_by(BLOCK).map(|first| block(first).unwrap_or(Time::NEVER..Time::NEVER)).collect()
}
