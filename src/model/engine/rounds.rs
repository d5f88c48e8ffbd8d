//! A question's loop. It is asked, an option plays, and it is asked anew if that option says `again`. If the option
//! is left by an exit with `to`, the next round has no asking, and its option plays at once.

use super::bookmarks::{Bookmark, Series};
use super::{Ask, Audience, Ending, Moment, Program, Site};
use crate::base::time::Time;
use crate::model::net::{Choice, StepId};

pub(super) struct Rounds<'a> {
    step: StepId,
    choice: &'a Choice,
    /// The round that comes next. It never begins once an option has led on.
    pub coming: Bookmark,
}

pub(super) struct Round<'a> {
    /// A round that `to` has led to has no asking.
    pub asking: Option<(Ask<'a>, Ending)>,
    pub branch: usize,
    /// When the option starts.
    pub answered: Time,
    pub length: Moment,
}

/// How long all the rounds of a question take, from its first asking at `start`.
pub(super) fn whole_length(
    program: &Program,
    audience: &impl Audience,
    site: Site,
    choice: &Choice,
    start: Time,
) -> Moment {
    let series = Series { site, start, of_circuit: false };
    let mut last = Bookmark::latest(audience.bookmarks(), series, Time::NEVER);
    let mut rounds = Rounds::new(program.place(site).step, choice, last);
    let mut length = Moment::by_the_viewer(last.begin - start);
    while let bookmark = rounds.coming
        && let Some(round) = rounds.next(program, audience)
    {
        (last, length) = (bookmark, length.then(round.length));
    }
    last.keep(audience.bookmarks(), series);
    length
}

impl<'a> Rounds<'a> {
    pub fn new(step: StepId, choice: &'a Choice, coming: Bookmark) -> Rounds<'a> {
        Rounds { step, choice, coming }
    }

    pub fn next(&mut self, program: &Program, audience: &impl Audience) -> Option<Round<'a>> {
        let (step, choice, begin) = (self.step, self.choice, self.coming.begin.finite()?);
        let (asking, branch, after) = match self.coming.jumped_to {
            Some(branch) => (None, branch, Time::ZERO),
            None => {
                let waiting = &choice.waiting;
                let ask = Ask { step, waiting, choice: Some(choice), begin, plan: choice.plan() };
                let ending = audience.answer(&ask);
                (Some((ask, ending)), ending.branch, ending.after)
            }
        };
        let (option, answered) = (&choice.branches[branch], begin + after);
        let mut length =
            Moment::by_the_viewer(after).then(audience.pass_length(program, option.net, answered));
        let end = begin + length.at;
        let jump_from =
            |site: Site| program.place(site).exits[audience.exit_at_end(program, site, answered..end)?].to;
        let jumped_to = option.place_with_exits.and_then(|place| jump_from((option.net, place)));
        if jumped_to.is_some() {
            length = Moment::by_the_viewer(length.at);
        }
        let begin = if option.again { end } else { Time::NEVER };
        self.coming = Bookmark { index: self.coming.index + 1, begin, jumped_to };
        Some(Round { asking, branch, answered, length })
    }
}
