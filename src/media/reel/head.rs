//! One decoder and its place in the footage.

use super::shelf::{DecodeTarget, ShelvedFrame};
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::footage::{DecodedFrame, Footage, Skippable};

/// A seek empties the decoder's pipeline, so it has to save at least this much decoding.
const WORTH_A_SEEK: Time = Time::millis(250);

pub struct Head {
    footage: Box<dyn Footage>,
    /// The next frame to give. It is held until the one after it tells when it ends.
    held: Option<DecodedFrame>,
    /// What the last seek aimed at: seeking there again would gain nothing.
    aim: Time,
    ended: bool,
}

impl Head {
    pub fn new(footage: Box<dyn Footage>) -> Head {
        Head { footage, held: None, aim: Time::ZERO, ended: false }
    }

    /// Whether decoding on is the quickest way to the target.
    pub fn leads_to(&self, target: &DecodeTarget) -> bool {
        let place = self.held.as_ref().map_or(self.aim, |held| held.start);
        !self.ended
            && place <= target.position
            && (target.skip == Skippable::Any || self.footage.skipped_until() <= target.position)
            && self.footage.entry_before(target.position) <= place.max(self.aim) + WORTH_A_SEEK
    }

    /// Gives the next frame on the way to the target.
    pub fn advance(&mut self, target: &DecodeTarget) -> Result<ShelvedFrame> {
        if !self.leads_to(target) {
            (self.held, self.aim, self.ended) = (None, target.position, false);
            self.footage.seek(target.position)?;
        }
        let DecodedFrame { start, picture } = match self.held.take() {
            Some(held) => held,
            None => {
                self.footage.next(target.skip)?.ok_or_else(|| MediaError::bad("no picture can be decoded"))?
            }
        };
        let mut exact = true;
        self.held = self.footage.next(target.skip)?;
        while self.held.as_ref().is_some_and(|next| next.start < start + target.stride) {
            exact = false;
            self.held = self.footage.next(target.skip)?;
        }
        self.ended = self.held.is_none();
        let end = self.held.as_ref().map_or(Time::NEVER, |next| next.start);
        exact &= end > self.footage.skipped_until() && target.skip != Skippable::Any;
        Ok(ShelvedFrame { span: start..end, exact, picture, fitted: None })
    }

    pub fn interval(&self) -> Time {
        self.footage.interval()
    }
}
