//! What a walk through the nets finds. All times are the scenario's.

use std::ops::Range;

use super::{Ending, Input, Moment, Program, Site, WaitId, WaitKind};
use crate::base::time::Time;
use crate::model::net::{Idle, Medium, NetId, PlaceId, StepId, StepRange};

pub(super) enum Found {
    /// A token, and the span in which its place is active.
    Token(Token, Range<Time>),
    Playing(Playing),
    Wait(Wait),
    Exit(Wait),
    /// A question, and the span in which one of its options plays.
    Option(StepId, Range<Time>),
    Crossfading(Crossfading),
    /// A landmark's step, and the span in which it plays.
    Landmark(StepId, Range<Time>),
    /// A step that has `send`, and the span in which it plays. That may be empty.
    Sender(StepId, Range<Time>),
    /// A repeat goes round once more. A search counts that as effort, since its passes may hold nothing else.
    NextPass,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub net: NetId,
    pub place: PlaceId,
    pub since: Time,
    pub until: Time,
}

/// One playing of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playing {
    pub step: StepId,
    /// The step is not a group.
    pub is_single: bool,
    /// The step is a `wait`, with nothing to see or hear.
    pub is_pause: bool,
    /// The step holds its group, and so does every group round it.
    pub holds: bool,
    pub start: Time,
    /// The end counts padding, but not a held picture.
    pub end: Time,
    pub shown_until: Time,
    /// The length of one pass of a clip or a `wait`.
    pub pass: Option<Time>,
    /// When the step's passes run out, if nothing cuts them.
    pub runs_out: Time,
    /// The nearest of the step's ends that no press can move.
    pub firm_end: Option<Moment>,
}

/// One playing of an `until` or of a step with exits, or one asking of a question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wait {
    pub id: WaitId,
    pub site: Site,
    pub(super) idle: Option<Idle>,
    /// The question is being asked anew, after an option with `again`.
    pub is_asked_again: bool,
    /// The step holds its group, and so does every group round it.
    pub holds: bool,
    pub begin: Time,
    /// The first instant at which a press reaches the wait.
    pub open_from: Time,
    pub end: Time,
    /// A wait that is cut has no ending of its own.
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Crossfading {
    pub outgoing: StepRange,
    pub incoming: StepRange,
    /// When the outgoing member ended.
    pub since: Time,
    /// When the incoming member fades in.
    pub fade: Range<Time>,
}

impl Token {
    pub fn site(&self) -> Site {
        (self.net, self.place)
    }
}

impl Playing {
    /// When a clip stops moving and sounding, because its passes are over or cut.
    pub fn stops_at(&self) -> Time {
        self.end.min(self.runs_out)
    }

    /// How far into its pass a clip is at `time`. Once it has stopped, that is its last instant.
    pub fn offset(&self, time: Time) -> Time {
        let elapsed = (time.min(self.stops_at() - Time::TICK) - self.start).max(Time::ZERO);
        self.pass.map_or(elapsed, |pass| elapsed - pass.times(elapsed.count_of(pass)))
    }

    /// The span of a fade-out of `length`, shortened if a press fixed the end only within it.
    pub fn fade_out(&self, length: Time) -> Option<Range<Time>> {
        let end = self.firm_end.filter(|_| length > Time::ZERO)?;
        let mut begin = end.at - length;
        if end.known > self.start {
            begin = begin.max(end.known);
        }
        Some(begin..end.at)
    }

    /// What is left of the step's opacity or volume at `time`, under these fades.
    pub fn level(&self, time: Time, fade_in: Time, fade_out: Time) -> f32 {
        let rising = if fade_in > Time::ZERO { (time - self.start).share_of(fade_in) } else { 1.0 };
        let falling =
            self.fade_out(fade_out).map_or(1.0, |fade| (fade.end - time).share_of(fade.end - fade.start));
        rising * falling
    }
}

impl Wait {
    /// The branch or the exit that `input` takes, if it is of a kind that ends this wait.
    pub(super) fn branch(&self, program: &Program, input: &Input) -> Option<usize> {
        let place = program.place(self.site);
        match (self.id.kind, &place.medium) {
            (WaitKind::Exit, _) => input.exit(place.step, &place.exits),
            (WaitKind::Question, Medium::Choice(choice)) => {
                input.branch(place.step, &choice.waiting, Some(choice))
            }
            _ => input.branch(place.step, place.waiting()?, None),
        }
    }
}
