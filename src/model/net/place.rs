//! A place: a medium, and the rules for how long it plays once its token arrives.

use super::{Choice, Exit, NetId, StepId, StepRange, TransitionId, Waiting};
use crate::base::time::Time;

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The step that this place plays, or on whose behalf it was added.
    pub step: StepId,
    pub medium: Medium,
    /// The model's FEx: the place is outside the synchronous net.
    pub asynchronous: bool,
    /// Whether the place's finishing has a say in when its token is taken.
    pub holds: bool,
    /// The time from the token's arrival to the start.
    pub delay: Time,
    pub repeat: Repeat,
    pub limit: Option<Limit>,
    /// The place is a video that shows its last picture until its token is taken.
    pub keeps_picture: bool,
    pub exits: Box<[Exit]>,
    /// The place is of the step that the [`Idle`](super::Idle) of the waits in it names.
    pub idles: bool,
    /// The author wrote `async`. A narration may be asynchronous without that, and still puts off `idle`.
    pub is_written_async: bool,
    /// The place plays just as long as a step that has `send`.
    pub sends: bool,
}

/// The type of a place, with the length of one pass where it has one.
#[derive(Clone, Debug, PartialEq)]
pub enum Medium {
    Start,
    End,
    Bitmap,
    Wave(Time),
    /// The model's Avi and Mpeg.
    Video(Time),
    Midi(Time),
    Time(Time),
    /// A group that is cut or repeated as a whole.
    Net(NetId),
    /// A group in which nothing holds: like a still, it lasts until it is cut.
    Backdrop(NetId),
    Choice(Box<Choice>),
    /// A Time place that the author did not write: it orders two transitions, or delays a group.
    Link(Time),
    Crossfade(Box<Crossfade>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Count(u64),
    Forever,
}

/// What sets a place's whole length, in place of its passes.
#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    For(Time),
    Until(Box<Waiting>),
}

/// Keeps the last picture of one member of a sequence under the next. The token arrives as the
/// outgoing member ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Crossfade {
    pub outgoing: StepRange,
    pub incoming: StepRange,
    /// The incoming member starts `delay` after this transition.
    pub gate: TransitionId,
    pub delay: Time,
    pub length: Time,
    /// The outgoing member belongs to the pass before, so the first pass has none.
    pub wraps: bool,
}

impl Repeat {
    pub const ONCE: Repeat = Repeat::Count(1);

    pub fn count(self) -> u64 {
        match self {
            Repeat::Count(count) => count,
            Repeat::Forever => u64::MAX,
        }
    }

    pub fn total(self, pass: Time) -> Time {
        match self {
            Repeat::Count(count) => pass.times(count),
            Repeat::Forever => Time::NEVER,
        }
    }
}

impl Place {
    /// A synchronous place that plays `medium` once, at once.
    pub fn new(step: StepId, medium: Medium) -> Place {
        Place {
            step,
            medium,
            asynchronous: false,
            holds: true,
            delay: Time::ZERO,
            repeat: Repeat::ONCE,
            limit: None,
            keeps_picture: false,
            exits: Box::default(),
            idles: false,
            is_written_async: false,
            sends: false,
        }
    }

    pub fn has_exits(&self) -> bool {
        !self.exits.is_empty()
    }

    /// Whether the viewer can cut the place short, by an exit or by walking away.
    pub fn can_be_left(&self) -> bool {
        self.has_exits() || self.idles
    }

    /// How the place waits for the viewer, if it does. A question with `until` is two places.
    pub fn waiting(&self) -> Option<&Waiting> {
        match (&self.limit, &self.medium) {
            (Some(Limit::Until(waiting)), _) => Some(waiting),
            (_, Medium::Choice(choice)) => Some(&choice.waiting),
            _ => None,
        }
    }

    /// Whether the place can finish without being cut.
    pub fn has_length(&self) -> bool {
        self.limit.is_some()
            || !matches!(self.medium, Medium::Bitmap | Medium::Backdrop(_) | Medium::Crossfade(_))
    }
}

impl Medium {
    /// The length of one pass, where it is a constant.
    pub fn pass(&self) -> Option<Time> {
        match *self {
            Medium::Start | Medium::End => Some(Time::ZERO),
            Medium::Wave(pass) | Medium::Video(pass) | Medium::Midi(pass) => Some(pass),
            Medium::Time(pass) | Medium::Link(pass) => Some(pass),
            Medium::Bitmap | Medium::Crossfade(_) => None,
            Medium::Net(_) | Medium::Backdrop(_) | Medium::Choice(_) => None,
        }
    }

    /// Whether the medium is a step of the author's other than a group.
    pub fn is_single_step(&self) -> bool {
        matches!(
            self,
            Medium::Bitmap | Medium::Wave(_) | Medium::Video(_) | Medium::Midi(_) | Medium::Time(_)
        )
    }

    /// The nets that the medium holds.
    pub fn nets(&self) -> Vec<NetId> {
        match self {
            Medium::Net(net) | Medium::Backdrop(net) => vec![*net],
            Medium::Choice(choice) => {
                choice.show.into_iter().chain(choice.branches.iter().map(|b| b.net)).collect()
            }
            _ => Vec::new(),
        }
    }
}
