//! The token game: what one instant makes of a state.
//!
//! The engine times a whole run from its presses. A search must stop at each instant and try every press, so it moves
//! the tokens one by one. Timers and a press first mark what has finished. Then the tokens are moved until none can, and
//! only then does a wait that is still open go idle. What starts and is cut within the instant has never played.

mod scope;
mod state;
#[cfg(test)]
mod tests;

pub use scope::{Passes, Scope};
pub use state::{Effect, Phase, State, Taking, Timer, Token};

use self::scope::Detail;
use self::state::Position;
use crate::base::time::Time;
use crate::model::budget::{Budget, OutOfBudget};
use crate::model::engine::{Deferral, Moment, Site};
use crate::model::net::{Limit, Medium, NetId, PlaceId, Repeat, TransitionId};

/// Where a timer of the new state comes from.
#[derive(Clone, Copy)]
pub enum Origin {
    /// The timer is the old state's timer of this index.
    Kept(usize),
    Started(Time),
}

pub struct Outcome {
    pub state: State,
    /// There is one for each timer of the state.
    pub origins: Vec<Origin>,
    /// The places that have started to play in this instant.
    pub started: Vec<Site>,
}

pub struct Game<'a> {
    scope: &'a Scope<'a>,
    budget: &'a Budget,
    tokens: Vec<Token>,
    timers: Vec<(Timer, Origin)>,
    started: Vec<Site>,
    is_over: bool,
}

impl<'a> Game<'a> {
    pub fn begin(scope: &'a Scope, budget: &'a Budget) -> Result<Outcome, OutOfBudget> {
        let mut game = Game::at(scope, budget, &State::default());
        game.enter(scope.program.root());
        game.settle()?;
        Ok(game.outcome(false))
    }

    /// Plays the instant at which the `due` timers run out, and perhaps something is pressed.
    pub fn play(
        scope: &'a Scope,
        budget: &'a Budget,
        state: &State,
        due: &[Timer],
        press: Option<&Effect>,
    ) -> Result<Outcome, OutOfBudget> {
        let mut game = Game::at(scope, budget, state);
        if let Some(effect) = press {
            game.press(effect);
        }
        for &timer in due.iter().filter(|timer| !matches!(timer, Timer::Idle(_))) {
            game.run_out(timer);
        }
        game.settle()?;
        // An inner step that goes idle may end a wait just in time for an outer one.
        let mut lapses =
            Vec::from_iter(due.iter().filter_map(|&timer| Some((game.idle_place(timer)?, timer))));
        lapses.sort_by_key(|&(site, _)| std::cmp::Reverse(Position::of(scope, site)));
        for (site, timer) in lapses {
            if let Timer::Idle(wait) = timer
                && game.take_old(timer)
                && !game.is_deferred(wait)
            {
                game.finish(site);
                game.settle()?;
            }
        }
        Ok(game.outcome(state.has_played))
    }

    fn at(scope: &'a Scope, budget: &'a Budget, state: &State) -> Game<'a> {
        let timers =
            state.timers.iter().enumerate().map(|(index, &timer)| (timer, Origin::Kept(index))).collect();
        Game { scope, budget, tokens: state.tokens.clone(), timers, started: Vec::new(), is_over: false }
    }

    fn outcome(mut self, has_played: bool) -> Outcome {
        self.start_or_stop_the_counts();
        let mut timers = self.timers;
        timers.sort_by_key(|&(timer, _)| timer);
        let (timers, origins) = timers.into_iter().unzip();
        let state = State { is_over: self.is_over, tokens: self.tokens, timers, has_played };
        Outcome { state, origins, started: self.started }
    }

    fn press(&mut self, effect: &Effect) {
        for (timer, origin) in &mut self.timers {
            if let Timer::Idle(site) = *timer
                && let Some(idle) = self.scope.program.place(site).waiting().and_then(|waiting| waiting.idle)
            {
                *origin = Origin::Started(idle.after);
            }
        }
        for &(site, taking) in effect {
            match taking {
                Taking::Branch(branch) => self.end_wait(site, branch),
                Taking::Exit => self.finish(site),
            }
        }
    }

    fn run_out(&mut self, timer: Timer) {
        if !self.take_old(timer) {
            return;
        }
        match timer {
            Timer::Delay(site) => self.set_phase(site, Phase::Due),
            Timer::Length(site) => self.finish(site),
            Timer::Timeout(site) => match &self.scope.program.place(site).medium {
                Medium::Choice(choice) => self.end_wait(site, choice.on_timeout),
                _ => self.finish(site),
            },
            Timer::AtLeast(_) | Timer::Grace(..) | Timer::Idle(_) | Timer::Deferral(_) => {}
        }
    }

    /// An open wait has a timer for `idle` just while nothing defers it.
    fn start_or_stop_the_counts(&mut self) {
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            let (timer, waiting) =
                (Timer::Idle(token.site()), self.scope.program.place(token.site()).waiting());
            let Some(waiting) = waiting.filter(|_| token.phase == Phase::Playing) else { continue };
            let Some(idle) = waiting.idle.filter(|idle| idle.after < waiting.timeout.unwrap_or(Time::NEVER))
            else {
                continue;
            };
            if self.is_deferred(token.site()) {
                self.timers.retain(|&(other, _)| other != timer);
            } else if !self.is_running(timer) {
                self.start_timer(timer, idle.after);
            }
        }
    }

    fn is_deferred(&self, wait: Site) -> bool {
        let program = self.scope.program;
        let holds_a_pass_of = |owner: Site, token: &Token| {
            program.owners[token.site().0] == Some(owner)
                && program.place(token.site()).holds
                && token.phase != Phase::Held
        };
        self.tokens.iter().any(|token| match program.deferral(token.site(), wait) {
            None => false,
            Some(Deferral::For(_)) => self.is_running(Timer::Deferral(token.site())),
            Some(_) if !token.is_playing() => token.phase == Phase::Delayed,
            Some(Deferral::Throughout) => true,
            Some(Deferral::Passes) => self.tokens.iter().any(|inner| holds_a_pass_of(token.site(), inner)),
        })
    }

    fn is_running(&self, timer: Timer) -> bool {
        self.timers.iter().any(|&(other, _)| other == timer)
    }

    /// Removes a timer that has been running since before this instant, and tells whether there was one.
    fn take_old(&mut self, timer: Timer) -> bool {
        let found = self
            .timers
            .iter()
            .position(|&(other, origin)| other == timer && matches!(origin, Origin::Kept(_)));
        found.map(|index| self.timers.swap_remove(index)).is_some()
    }

    fn idle_place(&self, timer: Timer) -> Option<Site> {
        let (Timer::Idle(wait), program) = (timer, self.scope.program) else { return None };
        let step = program.place(wait).waiting()?.idle?.step;
        self.scope
            .program
            .outward(wait)
            .find(|&site| program.place(site).idles && program.place(site).step == step)
    }

    fn start_timer(&mut self, timer: Timer, length: Time) {
        // What lasts for half a century is as good as endless, and sums of such lengths would overflow.
        if length < Time::YEAR.times(50) {
            self.timers.push((timer, Origin::Started(length)));
        }
    }

    fn index_of(&self, site: Site) -> Result<usize, usize> {
        self.tokens.binary_search_by_key(&Position::of(self.scope, site), |token| token.position)
    }

    fn phase(&self, site: Site) -> Option<Phase> {
        self.index_of(site).ok().map(|index| self.tokens[index].phase)
    }

    fn set_phase(&mut self, site: Site, phase: Phase) {
        match self.index_of(site) {
            Ok(index) => self.tokens[index].phase = phase,
            Err(index) => {
                self.tokens.insert(index, Token { position: Position::of(self.scope, site), pass: 0, phase })
            }
        }
    }

    fn settle(&mut self) -> Result<(), OutOfBudget> {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            let mut index = 0;
            while let Some(&token) = self.tokens.get(index) {
                self.budget.spend(8 + self.tokens.len() + self.timers.len())?;
                has_moved |= self.move_on(token);
                index += 1;
            }
        }
        Ok(())
    }

    /// Moves a token on if it can be, and tells whether it was. Whatever lets a transition fire has a finished input.
    fn move_on(&mut self, token: Token) -> bool {
        let (site @ (net, place), program) = (token.site(), self.scope.program);
        let ordered = &program.nets[net];
        if token.phase == Phase::Due {
            self.start(site);
        } else if program.place(site).medium == Medium::End {
            self.remove(site);
            self.end_pass(net);
        } else if let Some(circuit) = ordered.circuit(place) {
            let following = circuit.places.iter().skip_while(|&&other| other != place).nth(1);
            let next = following.or(circuit.places.first().filter(|_| circuit.is_ring));
            let Some(&next) = next.filter(|_| token.phase == Phase::Finished) else { return false };
            self.remove(site);
            self.arrive((net, next));
        } else if token.phase == Phase::Finished && self.can_fire(net, ordered.bounds[place].taker) {
            self.fire(net, ordered.bounds[place].taker);
        } else {
            return false;
        }
        true
    }

    fn enter(&mut self, net: NetId) {
        let ordered = &self.scope.program.nets[net];
        self.set_phase((net, ordered.net.transitions[ordered.order[0]].inputs[0]), Phase::Finished);
    }

    fn arrive(&mut self, site: Site) {
        let place = self.scope.program.place(site);
        let length = self.scope.program.deferrals(site).iter().find_map(|&(_, deferral)| match deferral {
            Deferral::For(length) if length > Time::ZERO => Some(length),
            _ => None,
        });
        length.into_iter().for_each(|length| self.start_timer(Timer::Deferral(site), length));
        if self.scope.detail(site) == Detail::Ignored {
            if !place.asynchronous {
                self.set_phase(site, Phase::Finished);
            }
        } else if place.delay > Time::ZERO {
            self.set_phase(site, Phase::Delayed);
            self.start_timer(Timer::Delay(site), place.delay);
        } else {
            self.set_phase(site, Phase::Due);
        }
    }

    fn start(&mut self, site: Site) {
        let (place, is_entered) = (self.scope.program.place(site), self.scope.detail(site) == Detail::Inside);
        self.set_phase(site, Phase::Playing);
        self.started.push(site);
        self.open_wait(site);
        match place.medium {
            Medium::Net(net) | Medium::Backdrop(net) if is_entered => self.enter(net),
            _ => {}
        }
        match place.limit {
            Some(Limit::For(length)) => self.start_timer(Timer::Length(site), length),
            None if !is_entered => match self.scope.plain_length(place) {
                Time::ZERO => self.finish(site),
                length => self.start_timer(Timer::Length(site), length),
            },
            _ => {}
        }
    }

    fn open_wait(&mut self, site: Site) {
        let place = self.scope.program.place(site);
        let Some(waiting) = place.waiting() else { return };
        self.start_timer(Timer::Timeout(site), waiting.timeout.unwrap_or(Time::NEVER));
        if waiting.at_least > Time::ZERO {
            self.start_timer(Timer::AtLeast(site), waiting.at_least);
        }
        if let Medium::Choice(choice) = &place.medium {
            choice.show.into_iter().for_each(|show| self.enter(show));
        }
    }

    fn end_wait(&mut self, site: Site, branch: usize) {
        match &self.scope.program.place(site).medium {
            _ if self.phase(site) != Some(Phase::Playing) => {}
            Medium::Choice(choice) => {
                self.clear(site);
                self.set_phase(site, Phase::Answered(branch));
                self.enter(choice.branches[branch].net);
            }
            _ => self.finish(site),
        }
    }

    /// Stops the timers of a place, and cuts all that is in it.
    fn clear(&mut self, site: Site) {
        let scope = self.scope;
        self.tokens.retain(|token| !scope.program.is_inside(token.site(), site));
        self.timers.retain(|&(timer, _)| match timer {
            Timer::Grace(net, _) => scope.program.owners[net]
                .is_none_or(|owner| owner != site && !scope.program.is_inside(owner, site)),
            Timer::Deferral(of)
            | Timer::Delay(of)
            | Timer::Length(of)
            | Timer::AtLeast(of)
            | Timer::Timeout(of)
            | Timer::Idle(of) => of != site && !scope.program.is_inside(of, site),
        });
    }

    fn remove(&mut self, site: Site) {
        if self.phase(site).is_some_and(|phase| phase != Phase::Finished) {
            self.clear(site);
        }
        if let Ok(index) = self.index_of(site) {
            self.tokens.remove(index);
        }
    }

    fn finish(&mut self, site @ (net, place): Site) {
        if self.phase(site).is_none_or(|phase| phase == Phase::Finished) {
            return;
        }
        let ordered = &self.scope.program.nets[net];
        let taker = ordered.bounds[place].taker;
        let may_start_a_grace =
            ordered.net.transitions[taker].grace > Time::ZERO && self.wait_of(net, taker) == Time::NEVER;
        self.remove(site);
        self.set_phase(site, Phase::Finished);
        if may_start_a_grace {
            self.start_timer(Timer::Grace(net, taker), self.wait_of(net, taker));
        }
    }

    /// How long a transition waits, if no more of its inputs finish: not at all, for its grace, or for ever.
    fn wait_of(&self, net: NetId, transition: TransitionId) -> Time {
        let finish = |input| {
            Moment::fixed(if self.phase((net, input)) == Some(Phase::Finished) {
                Time::ZERO
            } else {
                Time::NEVER
            })
        };
        self.scope.program.nets[net].net.firing(transition, finish).at
    }

    fn can_fire(&self, net: NetId, transition: TransitionId) -> bool {
        let of = &self.scope.program.nets[net].net;
        let has_a_token =
            |&input: &PlaceId| of.places[input].asynchronous || self.phase((net, input)).is_some();
        of.transitions[transition].inputs.iter().all(has_a_token)
            && match self.wait_of(net, transition) {
                Time::ZERO => true,
                Time::NEVER => false,
                _ => !self.is_running(Timer::Grace(net, transition)),
            }
    }

    fn fire(&mut self, net: NetId, id: TransitionId) {
        let ordered = &self.scope.program.nets[net];
        let transition = &ordered.net.transitions[id];
        let is_padded = id == ordered.last() && self.scope.program.is_padded(net, self.pass_of(net));
        self.timers.retain(|&(timer, _)| timer != Timer::Grace(net, id));
        for &input in transition.inputs.iter().chain(&transition.stops) {
            if !is_padded
                || !ordered.stays_in_padding(input, self.phase((net, input)) == Some(Phase::Finished))
            {
                self.remove((net, input));
            } else if ordered.net.places[input].holds {
                self.set_phase((net, input), Phase::Held);
            }
        }
        transition.outputs.iter().for_each(|&output| self.arrive((net, output)));
    }

    /// The index of the pass of a net that is playing.
    fn pass_of(&self, net: NetId) -> u64 {
        let owner = self.scope.program.owners[net].and_then(|owner| self.index_of(owner).ok());
        owner.map_or(0, |index| self.tokens[index].pass)
    }

    fn end_pass(&mut self, net: NetId) {
        let Some(owner) = self.scope.program.owners[net] else { return self.is_over = true };
        let place = self.scope.program.place(owner);
        match (&place.medium, self.phase(owner)) {
            _ if self.scope.program.is_padded(net, self.pass_of(net)) => {}
            (Medium::Choice(choice), Some(Phase::Answered(branch))) if choice.branches[branch].again => {
                self.set_phase(owner, Phase::Playing);
                self.open_wait(owner);
            }
            _ if self.pass_of(net) + 1 == place.repeat.count() => self.finish(owner),
            _ => {
                let is_counted = !self.scope.is_uncounted(owner);
                if let Ok(index) = self.index_of(owner)
                    && is_counted
                    && place.repeat != Repeat::Forever
                {
                    self.tokens[index].pass += 1;
                }
                self.enter(net);
            }
        }
    }
}
