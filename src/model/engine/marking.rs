//! What the engine tells of a moment. All times are the scenario's.

use std::ops::Range;

use super::{Ending, Input, Moment, Program};
use crate::base::time::Time;
use crate::model::net::{Medium, NetId, PlaceId, StepId};

/// All that a picture or a viewer needs of one instant.
#[derive(Clone, Debug, PartialEq)]
pub struct Marking {
    /// The single steps that play or whose last picture is held, in the order of the file.
    pub playing: Vec<Playing>,
    pub waits: Vec<Wait>,
    /// Outer ones first.
    pub crossfades: Vec<Crossfading>,
    /// When a step next starts or ends, unless a press comes first.
    pub next_change: Time,
}

/// One playing of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playing {
    pub step: StepId,
    /// It is not a group.
    pub is_single: bool,
    pub start: Time,
    /// Counts padding, but not a held picture.
    pub end: Time,
    pub shown_until: Time,
    /// The length of one pass of a clip or a `wait`.
    pub pass: Option<Time>,
    /// When its passes run out, if nothing cuts them.
    pub runs_out: Time,
    /// The nearest of its ends that no press can move.
    pub firm_end: Option<Moment>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub net: NetId,
    pub place: PlaceId,
    pub since: Time,
    pub until: Time,
}

/// One playing of an `until`, or one asking of a question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wait {
    pub step: StepId,
    pub(super) place: (NetId, PlaceId),
    pub is_question: bool,
    pub begin: Time,
    /// The first instant at which a press reaches it.
    pub open_from: Time,
    pub end: Time,
    /// `None` if it is cut first.
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Crossfading {
    pub outgoing: Range<StepId>,
    pub incoming: Range<StepId>,
    /// When the outgoing member ended.
    pub since: Time,
    /// When the incoming member fades in.
    pub fade: Range<Time>,
}

pub(super) enum Item {
    /// With the span in which its place is active.
    Token(Token, Range<Time>),
    Playing(Playing),
    Wait(Wait),
    Crossfading(Crossfading),
}

impl Playing {
    /// How far into its pass a clip is at `time`; once its passes are over or cut, its last instant.
    pub fn offset(&self, time: Time) -> Time {
        let elapsed = (time.min(self.end.min(self.runs_out) - Time::TICK) - self.start).max(Time::ZERO);
        self.pass.map_or(elapsed, |pass| elapsed - pass.times(elapsed.count_of(pass)))
    }

    /// The span of a fade-out of `length`, shortened if a press fixed the end only within it.
    pub fn fade_out(&self, length: Time) -> Option<Range<Time>> {
        let end = self.firm_end.filter(|_| length > Time::ZERO)?;
        let begin = end.at - length;
        Some(if end.known > self.start { begin.max(end.known) } else { begin }..end.at)
    }

    /// What is left of its opacity or volume at `time`, under these fades.
    pub fn level(&self, time: Time, fade_in: Time, fade_out: Time) -> f32 {
        let rising = if fade_in > Time::ZERO { (time - self.start).share_of(fade_in) } else { 1.0 };
        rising * self.fade_out(fade_out).map_or(1.0, |fade| (fade.end - time).share_of(fade.end - fade.start))
    }
}

impl Wait {
    pub fn accepts(&self, program: &Program, input: &Input) -> bool {
        let choice = match &program.nets[self.place.0].net.places[self.place.1].medium {
            Medium::Choice(choice) => Some(&**choice),
            _ => None,
        };
        input.branch(self.step, choice).is_some()
    }
}

impl Marking {
    pub(super) fn empty() -> Marking {
        Marking { playing: Vec::new(), waits: Vec::new(), crossfades: Vec::new(), next_change: Time::NEVER }
    }

    pub(super) fn add(&mut self, item: Item, now: Time) {
        let changes = match item {
            Item::Token(_, active) => [active.start, active.end],
            Item::Playing(playing) => {
                self.playing.extend((playing.is_single && playing.shown_until > now).then_some(playing));
                [playing.end, playing.shown_until]
            }
            Item::Wait(wait) => {
                self.waits.push(wait);
                [wait.end; 2]
            }
            Item::Crossfading(crossfade) => {
                let changes = [crossfade.fade.start, crossfade.fade.end];
                self.crossfades.push(crossfade);
                changes
            }
        };
        self.next_change = changes.into_iter().filter(|&time| time > now).fold(self.next_change, Time::min);
    }
}
