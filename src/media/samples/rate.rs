//! Holds a stream to the sample rate that it began with.

use crate::media::error::{MediaError, Result};

/// Damage gives a packet or two at another rate. This many in a row are a real change.
const MOST_STRAYS: u32 = 8;

#[derive(Default)]
pub struct RateWatch {
    strays: u32,
}

impl RateWatch {
    /// Whether a packet at the rate `found` may be played.
    pub fn admits(&mut self, found: u32, rate: u32) -> Result<bool> {
        self.strays = if found == rate { 0 } else { self.strays + 1 };
        if self.strays >= MOST_STRAYS {
            let message = format!("the sound changes from {rate} to {found} samples a second");
            let hint = "convert it to one rate, for example with `ffmpeg -i FILE -ar 48000 NEW`";
            return Err(MediaError::bad(message).with_hint(hint));
        }
        Ok(found == rate)
    }
}
