//! What a sweep asks of the viewer, real or imagined.

use std::ops::Range;
use std::sync::Arc;

use super::bookmarks::Bookmarks;
use super::{Ask, Ending, Moment, PassTimes, Program, Site};
use crate::base::time::Time;
use crate::model::net::NetId;

/// Whoever decides how waits end: the log of a real viewer, or a forecast's draws. Asked twice, it answers alike.
pub trait Audience {
    fn answer(&self, ask: &Ask) -> Ending;

    /// The pass of a net that begins at `start`.
    fn pass_times(&self, program: &Program, net: NetId, start: Time) -> Arc<PassTimes>;

    /// The length of that pass.
    fn pass_length(&self, program: &Program, net: NetId, start: Time) -> Moment {
        match start {
            Time::NEVER => Moment::fixed(Time::NEVER),
            _ if program.has_waits(net) => self.pass_times(program, net, start).length,
            _ => Moment::fixed(program.planned_length(net)),
        }
    }

    /// When a place that would play throughout `span` is cut by an exit or goes idle, which may be never.
    fn leaves_at(&self, program: &Program, site: Site, span: Range<Time>) -> Time;

    /// The index of the exit that is pressed at the end of `span`, given that the place plays for just that long.
    fn exit_at_end(&self, _program: &Program, _site: Site, _span: Range<Time>) -> Option<usize> {
        None
    }

    /// The time of the first entry after `start` in the audience's log, if it has one.
    fn next_entry(&self, _start: Time) -> Time {
        Time::NEVER
    }

    /// Until when, after `start`, equal waits go on ending alike.
    fn steady_until(&self, start: Time) -> Time {
        self.next_entry(start)
    }

    /// The first instant at which there has been no input for `length`, counting from `from`.
    fn quiet_for(&self, length: Time, from: Time) -> Time {
        from + length
    }

    fn bookmarks(&self) -> Option<&Bookmarks> {
        None
    }
}
