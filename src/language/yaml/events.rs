//! Runs the parser on a thread of its own, so that a long file's tree is built while it is still parsed.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};

use saphyr_parser::{Event, Parser, ScanError, Span};

use super::input::{MOST_TOKENS_AHEAD, Text};

const BATCH: usize = 2048;
const BATCHES_AHEAD: usize = 4;

/// Why no more events come.
pub enum Stop {
    Invalid(ScanError),
    TooManyTokens,
}

pub type Parsed<'a> = Result<(Event<'a>, Span), Stop>;

/// Gives each event of `text` to `take`, until that fails.
pub fn for_each<E>(text: &str, mut take: impl FnMut(&Parsed) -> Result<(), E>) -> Result<(), E> {
    std::thread::scope(|scope| {
        let (full, batches) = sync_channel(BATCHES_AHEAD);
        let (taken, to_refill) = channel();
        scope.spawn(move || parse(text, &full, &to_refill));
        for batch in batches {
            batch.iter().try_for_each(&mut take)?;
            // The parser's thread frees its own text faster, but it may have ended.
            let _ = taken.send(batch);
        }
        Ok(())
    })
}

fn parse<'a>(text: &'a str, full: &SyncSender<Vec<Parsed<'a>>>, to_refill: &Receiver<Vec<Parsed<'a>>>) {
    let tokens_ahead = Cell::new(0);
    let mut parser = Parser::new(Text { rest: text, tokens_ahead: &tokens_ahead });
    let mut has_ended = false;
    while !has_ended {
        let mut batch = to_refill.try_recv().unwrap_or_default();
        batch.clear();
        while !has_ended && batch.len() < BATCH {
            match parser.next() {
                None => has_ended = true,
                Some(_) if tokens_ahead.take() > MOST_TOKENS_AHEAD => {
                    batch.push(Err(Stop::TooManyTokens));
                    has_ended = true;
                }
                Some(event) => {
                    has_ended = event.is_err();
                    batch.push(event.map_err(Stop::Invalid));
                }
            }
        }
        has_ended |= full.send(batch).is_err();
    }
}
