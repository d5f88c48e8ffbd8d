//! The token game: what one instant makes of a state.
//!
//! The engine times a whole run from its presses. A search must stop at each instant and try every press, so it moves
//! the tokens one by one. Countdowns and a press first mark what has finished. Then the tokens are moved until none can, and
//! only then does a wait that is still open go idle. What starts and is cut within the instant has never played.

mod board;
mod state;
#[cfg(test)]
mod tests;

pub use board::{Board, Counting};
pub use state::{Countdown, GameState, GameToken, PressEffect, Taking, TokenPhase};

use self::board::Detail;
use self::state::FileOrder;
use crate::base::effort::{Budget, OutOfBudget};
use crate::base::time::Time;
use crate::model::engine::{Deferral, Moment, Site};
use crate::model::net::{Limit, Medium, NetId, PlaceId, Repeat, TransitionId};

/// Where a countdown of the new state comes from.
#[derive(Clone, Copy)]
pub enum CountdownSource {
    /// The countdown is the old state's countdown of this index.
    Kept(usize),
    Started(Time),
}

pub struct NextState {
    pub state: GameState,
    /// There is one for each countdown of the state.
    pub origins: Vec<CountdownSource>,
    /// The places that have started to play in this instant.
    pub started: Vec<Site>,
}

pub struct TokenGame<'a> {
    board: &'a Board<'a>,
    budget: &'a Budget,
    tokens: Vec<GameToken>,
    countdowns: Vec<(Countdown, CountdownSource)>,
    started: Vec<Site>,
    is_over: bool,
}

impl<'a> TokenGame<'a> {
    pub fn begin(board: &'a Board, budget: &'a Budget) -> Result<NextState, OutOfBudget> {
        let mut game = TokenGame::at(board, budget, &GameState::default());
        game.enter(board.program.root());
        game.settle()?;
        Ok(game.outcome())
    }

    /// Plays the instant at which the `due` countdowns run out, and perhaps something is pressed.
    pub fn play(
        board: &'a Board,
        budget: &'a Budget,
        state: &GameState,
        due: &[Countdown],
        press: Option<&PressEffect>,
    ) -> Result<NextState, OutOfBudget> {
        let mut game = TokenGame::at(board, budget, state);
        if let Some(effect) = press {
            game.press(effect);
        }
        for &countdown in due.iter().filter(|countdown| !matches!(countdown, Countdown::Idle(_))) {
            game.run_out(countdown);
        }
        game.settle()?;
        // An inner step that goes idle may end a wait just in time for an outer one.
        let lapses = due.iter().filter_map(|&countdown| Some((game.idle_place(countdown)?, countdown)));
        let mut lapses = Vec::from_iter(lapses);
        lapses.sort_by_key(|&(site, _)| std::cmp::Reverse(FileOrder::of(board, site)));
        for (site, countdown) in lapses {
            if let Countdown::Idle(wait) = countdown
                && game.take_old(countdown)
                && !game.is_deferred(wait)
            {
                game.finish(site);
                game.settle()?;
            }
        }
        Ok(game.outcome())
    }

    fn at(board: &'a Board, budget: &'a Budget, state: &GameState) -> TokenGame<'a> {
        let sources = (0..).map(CountdownSource::Kept);
        let countdowns = state.countdowns.iter().copied().zip(sources).collect();
        let tokens = state.tokens.clone();
        TokenGame { board, budget, tokens, countdowns, started: Vec::new(), is_over: false }
    }

    fn outcome(mut self) -> NextState {
        self.start_or_stop_the_counts();
        let mut countdowns = self.countdowns;
        countdowns.sort_by_key(|&(countdown, _)| countdown);
        let (countdowns, origins) = countdowns.into_iter().unzip();
        let state = GameState { is_over: self.is_over, tokens: self.tokens, countdowns };
        NextState { state, origins, started: self.started }
    }

    fn press(&mut self, effect: &PressEffect) {
        for (countdown, origin) in &mut self.countdowns {
            if let Countdown::Idle(site) = *countdown
                && let Some(idle) = self.board.program.place(site).waiting().and_then(|waiting| waiting.idle)
            {
                *origin = CountdownSource::Started(idle.after);
            }
        }
        for &(site, taking) in effect {
            match taking {
                Taking::Branch(branch) => self.end_wait(site, branch),
                Taking::Exit(exit) => self.take_exit(site, exit),
            }
        }
    }

    fn run_out(&mut self, countdown: Countdown) {
        if !self.take_old(countdown) {
            return;
        }
        match countdown {
            Countdown::Delay(site) => self.set_phase(site, TokenPhase::Due),
            Countdown::Length(site) => self.finish(site),
            Countdown::Timeout(site) => match &self.board.program.place(site).medium {
                Medium::Choice(choice) => self.end_wait(site, choice.on_timeout),
                _ => self.finish(site),
            },
            Countdown::AtLeast(_) | Countdown::Grace(..) | Countdown::Idle(_) | Countdown::Deferral(_) => {}
        }
    }

    /// An open wait has a countdown for `idle` just while nothing defers it.
    fn start_or_stop_the_counts(&mut self) {
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            let (countdown, waiting) =
                (Countdown::Idle(token.site()), self.board.program.place(token.site()).waiting());
            let Some(waiting) = waiting.filter(|_| token.phase == TokenPhase::Playing) else { continue };
            let Some(idle) = waiting.idle.filter(|idle| idle.after < waiting.timeout.unwrap_or(Time::NEVER))
            else {
                continue;
            };
            if self.is_deferred(token.site()) {
                self.countdowns.retain(|&(other, _)| other != countdown);
            } else if !self.is_running(countdown) {
                self.start_countdown(countdown, idle.after);
            }
        }
    }

    fn is_deferred(&self, wait: Site) -> bool {
        let program = self.board.program;
        let holds_a_pass_of = |owner: Site, token: &GameToken| {
            program.owners[token.site().0] == Some(owner)
                && program.place(token.site()).holds
                && token.phase != TokenPhase::Held
        };
        self.tokens.iter().any(|token| match program.deferral(token.site(), wait) {
            None => false,
            Some(Deferral::For(_)) => self.is_running(Countdown::Deferral(token.site())),
            Some(_) if !token.is_playing() => token.phase == TokenPhase::Delayed,
            Some(Deferral::Throughout) => true,
            Some(Deferral::Passes) => self.tokens.iter().any(|inner| holds_a_pass_of(token.site(), inner)),
        })
    }

    fn is_running(&self, countdown: Countdown) -> bool {
        self.countdowns.iter().any(|&(other, _)| other == countdown)
    }

    /// Removes a countdown that has been running since before this instant, and tells whether there was one.
    fn take_old(&mut self, countdown: Countdown) -> bool {
        let is_old = |source| matches!(source, CountdownSource::Kept(_));
        let found = self.countdowns.iter().position(|&(other, source)| other == countdown && is_old(source));
        found.map(|index| self.countdowns.swap_remove(index)).is_some()
    }

    fn idle_place(&self, countdown: Countdown) -> Option<Site> {
        let (Countdown::Idle(wait), program) = (countdown, self.board.program) else { return None };
        let step = program.place(wait).waiting()?.idle?.step;
        program.outward(wait).find(|&site| program.place(site).idles && program.place(site).step == step)
    }

    fn start_countdown(&mut self, countdown: Countdown, length: Time) {
        // What lasts for half a century is as good as endless, and sums of such lengths would overflow.
        if length < Time::YEAR.times(50) {
            self.countdowns.push((countdown, CountdownSource::Started(length)));
        }
    }

    fn index_of(&self, site: Site) -> Result<usize, usize> {
        self.tokens.binary_search_by_key(&FileOrder::of(self.board, site), |token| token.position)
    }

    fn phase(&self, site: Site) -> Option<TokenPhase> {
        self.index_of(site).ok().map(|index| self.tokens[index].phase)
    }

    fn set_phase(&mut self, site: Site, phase: TokenPhase) {
        match self.index_of(site) {
            Ok(index) => self.tokens[index].phase = phase,
            Err(index) => {
                let position = FileOrder::of(self.board, site);
                self.tokens.insert(index, GameToken { position, pass: 0, phase });
            }
        }
    }

    fn settle(&mut self) -> Result<(), OutOfBudget> {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            let mut index = 0;
            while let Some(&token) = self.tokens.get(index) {
                self.budget.spend(8 + self.tokens.len() + self.countdowns.len())?;
                has_moved |= self.move_on(token);
                index += 1;
            }
        }
        Ok(())
    }

    /// Moves a token on if it can be, and tells whether it was. Whatever lets a transition fire has a finished input.
    fn move_on(&mut self, token: GameToken) -> bool {
        let (site @ (net, place), program) = (token.site(), self.board.program);
        let ordered = &program.nets[net];
        if token.phase == TokenPhase::Due {
            self.start(site);
        } else if program.place(site).medium == Medium::End {
            self.remove(site);
            self.end_pass(net);
        } else if let Some(circuit) = ordered.circuit(place) {
            let following = circuit.places.iter().skip_while(|&&other| other != place).nth(1);
            let next = following.or(circuit.places.first().filter(|_| circuit.is_ring));
            let Some(&next) = next.filter(|_| token.phase == TokenPhase::Finished) else { return false };
            self.remove(site);
            self.arrive((net, next));
        } else if token.phase == TokenPhase::Finished && self.can_fire(net, ordered.bounds[place].taker) {
            self.fire(net, ordered.bounds[place].taker);
        } else {
            return false;
        }
        true
    }

    fn enter(&mut self, net: NetId) {
        let ordered = &self.board.program.nets[net];
        self.set_phase((net, ordered.net.transitions[ordered.order[0]].inputs[0]), TokenPhase::Finished);
    }

    fn arrive(&mut self, site: Site) {
        let place = self.board.program.place(site);
        let length = self.board.program.deferrals(site).iter().find_map(|&(_, deferral)| match deferral {
            Deferral::For(length) if length > Time::ZERO => Some(length),
            _ => None,
        });
        length.into_iter().for_each(|length| self.start_countdown(Countdown::Deferral(site), length));
        if self.board.detail(site) == Detail::Ignored {
            if !place.asynchronous {
                self.set_phase(site, TokenPhase::Finished);
            }
        } else if place.delay > Time::ZERO {
            self.set_phase(site, TokenPhase::Delayed);
            self.start_countdown(Countdown::Delay(site), place.delay);
        } else {
            self.set_phase(site, TokenPhase::Due);
        }
    }

    fn start(&mut self, site: Site) {
        let (place, is_entered) = (self.board.program.place(site), self.board.detail(site) == Detail::Inside);
        self.set_phase(site, TokenPhase::Playing);
        self.started.push(site);
        self.open_wait(site);
        match place.medium {
            Medium::Net(net) | Medium::Backdrop(net) if is_entered => self.enter(net),
            _ => {}
        }
        match place.limit {
            Some(Limit::For(length)) => self.start_countdown(Countdown::Length(site), length),
            None if !is_entered => match self.board.plain_length(place) {
                Time::ZERO => self.finish(site),
                length => self.start_countdown(Countdown::Length(site), length),
            },
            _ => {}
        }
    }

    fn open_wait(&mut self, site: Site) {
        let place = self.board.program.place(site);
        let Some(waiting) = place.waiting() else { return };
        self.start_countdown(Countdown::Timeout(site), waiting.timeout.unwrap_or(Time::NEVER));
        if waiting.at_least > Time::ZERO {
            self.start_countdown(Countdown::AtLeast(site), waiting.at_least);
        }
        if let Medium::Choice(choice) = &place.medium {
            choice.show.into_iter().for_each(|show| self.enter(show));
        }
    }

    fn end_wait(&mut self, site: Site, branch: usize) {
        match &self.board.program.place(site).medium {
            _ if self.phase(site) != Some(TokenPhase::Playing) => {}
            Medium::Choice(_) => self.play_option(site, branch),
            _ => self.finish(site),
        }
    }

    /// An exit with `to` is on an option, so the place round it is that option's question.
    fn take_exit(&mut self, site @ (net, _): Site, exit: usize) {
        let program = self.board.program;
        match program.place(site).exits[exit].to.zip(program.owners[net]) {
            Some((branch, question)) => self.play_option(question, branch),
            None => self.finish(site),
        }
    }

    /// Cuts whatever plays in a question, for one of its options.
    fn play_option(&mut self, question: Site, branch: usize) {
        if let Medium::Choice(choice) = &self.board.program.place(question).medium {
            self.clear(question);
            self.set_phase(question, TokenPhase::Answered(branch));
            self.enter(choice.branches[branch].net);
        }
    }

    /// Stops the countdowns of a place, and cuts all that is in it.
    fn clear(&mut self, site: Site) {
        let board = self.board;
        self.tokens.retain(|token| !board.program.is_inside(token.site(), site));
        self.countdowns.retain(|&(countdown, _)| match countdown {
            Countdown::Grace(net, _) => board.program.owners[net]
                .is_none_or(|owner| owner != site && !board.program.is_inside(owner, site)),
            Countdown::Deferral(of)
            | Countdown::Delay(of)
            | Countdown::Length(of)
            | Countdown::AtLeast(of)
            | Countdown::Timeout(of)
            | Countdown::Idle(of) => of != site && !board.program.is_inside(of, site),
        });
    }

    fn remove(&mut self, site: Site) {
        if self.phase(site).is_some_and(|phase| phase != TokenPhase::Finished) {
            self.clear(site);
        }
        if let Ok(index) = self.index_of(site) {
            self.tokens.remove(index);
        }
    }

    fn finish(&mut self, site @ (net, place): Site) {
        if self.phase(site).is_none_or(|phase| phase == TokenPhase::Finished) {
            return;
        }
        let ordered = &self.board.program.nets[net];
        let taker = ordered.bounds[place].taker;
        let may_start_a_grace =
            ordered.net.transitions[taker].grace > Time::ZERO && self.wait_of(net, taker) == Time::NEVER;
        self.remove(site);
        self.set_phase(site, TokenPhase::Finished);
        if may_start_a_grace {
            self.start_countdown(Countdown::Grace(net, taker), self.wait_of(net, taker));
        }
    }

    /// How long a transition waits, if no more of its inputs finish: not at all, for its grace, or for ever.
    fn wait_of(&self, net: NetId, transition: TransitionId) -> Time {
        let has_finished = |input| self.phase((net, input)) == Some(TokenPhase::Finished);
        let finish = |input| Moment::fixed(if has_finished(input) { Time::ZERO } else { Time::NEVER });
        self.board.program.nets[net].net.firing(transition, finish).at
    }

    fn can_fire(&self, net: NetId, transition: TransitionId) -> bool {
        let of = &self.board.program.nets[net].net;
        let has_a_token =
            |&input: &PlaceId| of.places[input].asynchronous || self.phase((net, input)).is_some();
        of.transitions[transition].inputs.iter().all(has_a_token)
            && match self.wait_of(net, transition) {
                Time::ZERO => true,
                Time::NEVER => false,
                _ => !self.is_running(Countdown::Grace(net, transition)),
            }
    }

    fn fire(&mut self, net: NetId, id: TransitionId) {
        let ordered = &self.board.program.nets[net];
        let transition = &ordered.net.transitions[id];
        let is_padded = id == ordered.last() && self.board.program.is_padded(net, self.pass_of(net));
        self.countdowns.retain(|&(countdown, _)| countdown != Countdown::Grace(net, id));
        for &input in transition.inputs.iter().chain(&transition.stops) {
            let has_finished = || self.phase((net, input)) == Some(TokenPhase::Finished);
            if !is_padded || !ordered.stays_in_padding(input, has_finished()) {
                self.remove((net, input));
            } else if ordered.net.places[input].holds {
                self.set_phase((net, input), TokenPhase::Held);
            }
        }
        transition.outputs.iter().for_each(|&output| self.arrive((net, output)));
    }

    /// The index of the pass of a net that is playing.
    fn pass_of(&self, net: NetId) -> u64 {
        let owner = self.board.program.owners[net].and_then(|owner| self.index_of(owner).ok());
        owner.map_or(0, |index| self.tokens[index].pass)
    }

    fn end_pass(&mut self, net: NetId) {
        let Some(owner) = self.board.program.owners[net] else { return self.is_over = true };
        let place = self.board.program.place(owner);
        match (&place.medium, self.phase(owner)) {
            _ if self.board.program.is_padded(net, self.pass_of(net)) => {}
            (Medium::Choice(choice), Some(TokenPhase::Answered(branch))) if choice.branches[branch].again => {
                self.set_phase(owner, TokenPhase::Playing);
                self.open_wait(owner);
            }
            _ if self.pass_of(net) + 1 == place.repeat.count() => self.finish(owner),
            _ => {
                let is_counted = !self.board.is_uncounted(owner) && place.repeat != Repeat::Forever;
                if is_counted && let Ok(index) = self.index_of(owner) {
                    self.tokens[index].pass += 1;
                }
                self.enter(net);
            }
        }
    }
}
