//! Which pieces of a ticker's tape are in its box, and where.

use std::sync::Arc;

use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::language::scenario::Ticker;
use crate::paint::slide::{Mark, Placed};
use crate::paint::typeset::Paragraph;

/// The first word starts so far inside the box that it stays for this long, so that it can be read.
const HEAD_START: Time = Time::seconds(3);
/// A piece is made this long before it comes into the box.
const AHEAD: Time = Time::seconds(1);
/// More would be too small to see.
const MOST_PIECES: usize = 256;

/// How long a ticker has run in earlier laps. It is known by its text, since a lap may be a new reading of the scenario.
#[derive(Clone)]
pub struct TickerRun {
    pub text: Arc<str>,
    pub length: Time,
}

impl TickerRun {
    /// The length of this ticker's run, or zero if it is not among the `runs`.
    pub fn of(ticker: &Ticker, runs: &[TickerRun]) -> Time {
        runs.iter().find(|run| run.text == ticker.text.text).map_or(Time::ZERO, |run| run.length)
    }
}

/// The pieces that are in a box of this `width`, or will soon be, each with its place from the corner of the box. For a
/// picture that stands for the whole ticker there is no `run`, and the text begins at the edge.
pub(super) fn pieces<'a>(
    ticker: &Ticker,
    tape: &'a [Placed],
    width: f64,
    run: Option<Time>,
) -> Vec<(&'a Paragraph, Rect)> {
    let Some(period) = tape.last().map(|last| last.rect.right()) else { return Vec::new() };
    let gone = match run {
        Some(run) => ticker.speed * run.as_secs() - (ticker.speed * HEAD_START.as_secs()).min(width / 2.0),
        None => tape[0].rect.x,
    };
    let gone = if gone > 0.0 { gone % period } else { gone };
    let first = tape.partition_point(|piece| piece.rect.right() <= gone);
    let in_rounds = (first..first + MOST_PIECES).map(|index| {
        let Placed { mark, rect, .. } = &tape[index % tape.len()];
        (mark, rect.moved((index / tape.len()) as f64 * period - gone, 0.0))
    });
    let near = in_rounds.take_while(|(_, rect)| rect.x < width + ticker.speed * AHEAD.as_secs());
    let placed = near.filter_map(|(mark, rect)| {
        let Mark::Text(paragraph) = mark else { return None };
        Some((paragraph, if ticker.reads_leftward { Rect { x: width - rect.right(), ..rect } } else { rect }))
    });
    placed.collect()
}
