//! A reel's thread. It works a frame at a time, so that a new cursor takes over at once.

use std::time::{Duration, Instant};

use super::head::Head;
use super::shelf::{DecodeTarget, ReelJob};
use super::{ReelFrame, ReelShared};
use crate::base::time::Time;
use crate::media::error::{Result, guard};
use crate::media::footage::Footage;

/// While the decoder is behind, it stops to show a late frame only this often.
const LATE_FRAME_INTERVAL: Duration = Duration::from_millis(30);

type Open<'a> = &'a dyn Fn() -> Result<Box<dyn Footage>>;

pub fn run(shared: &ReelShared, open: Open, wake: &dyn Fn()) {
    if let Err(failure) = guard(|| work(shared, open, wake)) {
        let mut state = shared.lock();
        state.failure = Some(failure);
        let closed = state.closed;
        drop(state);
        shared.changed.notify_all();
        if !closed {
            wake();
        }
    }
}

fn work(shared: &ReelShared, open: Open, wake: &dyn Fn()) -> Result<()> {
    let mut footage = open()?;
    make_poster(shared, &mut *footage, wake)?;
    let mut heads = Heads { main: Head::new(footage), spare: None };
    let mut fitted_at = Instant::now();
    while let Some(job) = next_job(shared, fitted_at) {
        match job {
            ReelJob::Decode(target) => {
                let head = heads.choose(&target, open)?;
                let entry = head.advance(&target)?;
                let mut state = shared.lock();
                state.shelf.insert(entry, head.interval());
                let plays_on = state.shelf.cursor().is_some_and(|at| at.rate > 0.0 && at.wraps.is_none());
                drop(state);
                if plays_on {
                    heads.spare = None;
                }
            }
            ReelJob::Fit(picture, view) => {
                let (raw, is_for_a_card) = (picture.clone(), shared.lock().is_for_a_card);
                let pixels = if is_for_a_card { raw.fit_lightly(view) } else { raw.fit(view) }?;
                fitted_at = Instant::now();
                let mut state = shared.lock();
                let awaited =
                    state.shelf.fitted(&picture, view, pixels) && std::mem::take(&mut state.waiting);
                drop(state);
                shared.changed.notify_all();
                if awaited {
                    wake();
                }
            }
        }
    }
    Ok(())
}

/// Only if a poll is already waiting for the very first frame.
fn make_poster(shared: &ReelShared, footage: &mut dyn Footage, wake: &dyn Fn()) -> Result<()> {
    let state = shared.lock();
    let is_awaited = state.waiting && state.shelf.cursor().is_some_and(|at| at.position == Time::ZERO);
    let view = state.shelf.view();
    drop(state);
    if is_awaited && let Some(picture) = footage.poster()? {
        let pixels = picture.fit(view)?;
        let (size, opaque) = (view.size, pixels.opaque());
        shared.lock().poster = Some(ReelFrame { start: Time::ZERO, end: Time::ZERO, size, opaque, pixels });
        wake();
    }
    Ok(())
}

/// Sleeps until there is something to do, or the reel is dropped.
fn next_job(shared: &ReelShared, fitted_at: Instant) -> Option<ReelJob> {
    let mut state = shared.lock();
    while !state.closed {
        let evicted = state.shelf.evict();
        if !evicted.is_empty() {
            // Freeing frames takes a while, and a poll must not wait for it.
            drop(state);
            drop(evicted);
            state = shared.lock();
        } else if let Some(job) = state.shelf.job(fitted_at.elapsed() >= LATE_FRAME_INTERVAL) {
            return Some(job);
        } else {
            state = shared.wait(state);
        }
    }
    None
}

/// The spare decoder prepares a wrap, or the frames behind a pause, while the main one stays where
/// play needs it.
struct Heads {
    main: Head,
    spare: Option<Head>,
}

impl Heads {
    fn choose(&mut self, target: &DecodeTarget, open: Open) -> Result<&mut Head> {
        if target.aside {
            let spare = self.spare.take().map_or_else(|| open().map(Head::new), Ok)?;
            return Ok(self.spare.insert(spare));
        }
        if let Some(spare) = &mut self.spare
            && spare.leads_to(target)
            && !self.main.leads_to(target)
        {
            std::mem::swap(&mut self.main, spare);
        }
        Ok(&mut self.main)
    }
}
