//! All that the future of a show depends on, but for when its timers run out.

use std::cmp::Reverse;

use super::scope::Scope;
use crate::model::engine::{Input, Site};
use crate::model::net::{Medium, NetId, PlaceId, Repeat, StepId, TransitionId};

/// Those that come later in a show are mostly the greater, which a search makes use of.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State {
    pub is_over: bool,
    /// Both lists are sorted.
    pub tokens: Vec<Token>,
    pub timers: Vec<Timer>,
    /// The step that must play has done so.
    pub has_played: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token {
    pub position: Position,
    pub pass: u64,
    pub phase: Phase,
}

/// A place, in the order of the file. A group comes before what is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(StepId, Reverse<NetId>, PlaceId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    Delayed,
    /// It starts in this very instant.
    Due,
    Playing,
    /// A question, of which this option plays.
    Answered(usize),
    Finished,
    /// A video keeps its last picture in the padding after a pass.
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Timer {
    Delay(Site),
    Length(Site),
    AtLeast(Site),
    Timeout(Site),
    /// It is of a wait, and cuts the step round it.
    Idle(Site),
    /// The place puts off the count of `idle` until this runs out.
    Deferral(Site),
    Grace(NetId, TransitionId),
}

/// What a press does: each place that takes it, and how.
pub type Effect = Vec<(Site, Taking)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Taking {
    /// A wait ends, with this branch if it is a question.
    Branch(usize),
    Exit,
}

impl Position {
    pub fn of(scope: &Scope, site: Site) -> Position {
        Position(scope.program.place(site).step, Reverse(site.0), site.1)
    }
}

impl Token {
    pub fn site(&self) -> Site {
        let Position(_, Reverse(net), place) = self.position;
        (net, place)
    }

    pub fn is_playing(&self) -> bool {
        matches!(self.phase, Phase::Playing | Phase::Answered(_))
    }

    pub fn is_waiting(&self, scope: &Scope) -> bool {
        self.phase == Phase::Playing && scope.program.place(self.site()).waiting().is_some()
    }
}

impl State {
    /// Whether a place plays, or may start again. In doubt, it says yes.
    pub fn may_yet_play(&self, scope: &Scope, site: Site) -> bool {
        let nets = &scope.program.nets;
        let mut inward = Vec::from_iter(scope.program.outward(site));
        while let Some((net, place)) = inward.pop() {
            let token = self.tokens.iter().find(|token| token.site() == (net, place));
            let content = &nets[net].net.places[place];
            let comes_round = content.repeat != Repeat::ONCE || matches!(content.medium, Medium::Choice(_));
            match token.map(|token| token.phase) {
                _ if nets[net].circuit_of[place].is_some() => return true,
                Some(Phase::Finished | Phase::Held) => return false,
                Some(Phase::Playing) if !comes_round => {}
                Some(_) => return true,
                None => {
                    // Whatever its filler waits for comes earlier in the order of firing.
                    let rank = |place: PlaceId, end: usize| scope.ranks[net][nets[net].bounds[place][end]];
                    return self
                        .tokens
                        .iter()
                        .map(Token::site)
                        .any(|other| other.0 == net && rank(other.1, 1) <= rank(place, 0));
                }
            }
        }
        true
    }

    /// What `input` does at the instant at which the `due` timers run out.
    pub fn effect_of(&self, scope: &Scope, input: &Input, due: &[Timer]) -> Effect {
        let mut effect = Effect::new();
        // Inner places come first, since an exit takes only what they leave.
        for token in self.tokens.iter().rev().filter(|token| token.is_playing()) {
            let (site, place) = (token.site(), scope.program.place(token.site()));
            let at_least = Timer::AtLeast(site);
            let is_open = token.is_waiting(scope)
                && (due.contains(&at_least) || self.timers.binary_search(&at_least).is_err());
            let choice = if let Medium::Choice(choice) = &place.medium { Some(&**choice) } else { None };
            if let Some(branch) = input.branch(place.step, choice).filter(|_| is_open) {
                effect.push((site, Taking::Branch(branch)));
            } else if place.exit.as_ref().is_some_and(|exit| input.fits(place.step, exit))
                && !effect.iter().any(|&(inner, _)| scope.program.is_inside(inner, site))
            {
                effect.push((site, Taking::Exit));
            }
        }
        effect
    }
}
