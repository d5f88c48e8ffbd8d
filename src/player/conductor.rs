//! Keeps the clock and the sound together: the clock waits for the first sample, then follows what is heard.

use std::time::{Duration, Instant};

use super::speaker::{Performance, Speaker};
use super::transport::Transport;
use crate::picture::Waker;
use crate::time::Time;

/// The speeds at which sound keeps its pitch; at others it is silent.
const AUDIBLE: std::ops::RangeInclusive<f64> = 0.5..=2.0;
/// How long the clock waits for a device to give its first sample.
const PATIENCE: Duration = Duration::from_millis(600);
/// Sound that is further than this from the clock is started again where the clock is.
const OUT_OF_STEP: Time = Time::millis(250);
/// About how long a restart takes to be heard.
const RESTART: Time = Time::millis(60);

pub struct Conductor {
    pub speaker: Speaker,
    /// Where the sound now playing began, on the scale of [`Transport::elapsed`], and its speed.
    playing: Option<(Time, f64)>,
    /// Until when the clock is held for it.
    holding: Option<Instant>,
    last_restart: Option<Instant>,
}

impl Conductor {
    pub fn new(waker: Waker) -> Conductor {
        Conductor { speaker: Speaker::new(waker), playing: None, holding: None, last_restart: None }
    }

    pub fn stop(&mut self) {
        self.holding = None;
        if self.playing.take().is_some() {
            self.speaker.stop();
        }
    }

    /// Lets the held clock run, as soon as its sound is heard.
    pub fn start(&mut self, transport: &mut Transport, instant: Instant) {
        let is_audible = transport.show.has_sound() && AUDIBLE.contains(&transport.rate());
        if is_audible {
            self.perform(transport, Time::ZERO);
        }
        if is_audible && self.speaker.status().has_device {
            self.holding = Some(instant + PATIENCE);
        } else {
            transport.release(instant);
        }
    }

    fn perform(&mut self, transport: &Transport, ahead: Time) {
        self.playing = Some((transport.elapsed() + ahead, transport.speed()));
        self.speaker.play(Performance {
            show: transport.show.clone(),
            engine: transport.engine.clone(),
            next_lap: transport.next_lap.clone(),
            lap: transport.laps,
            from: transport.clock() + ahead,
            speed: transport.speed(),
        });
    }

    /// Runs the clock to `instant`.
    pub fn advance(&mut self, transport: &mut Transport, instant: Instant) {
        let status = self.speaker.status();
        if let Some(limit) =
            self.holding.filter(|&limit| status.origin.is_some() || !status.has_device || instant >= limit)
        {
            self.holding = None;
            transport.release(status.origin.unwrap_or(instant.min(limit)));
        }
        let heard = self.playing.zip(status.origin).map(|((from, speed), origin)| {
            let since = Time::from(instant.saturating_duration_since(origin))
                - Time::from(origin.saturating_duration_since(instant));
            from + since.scaled(speed)
        });
        transport.advance(instant, heard);
        let is_astray = heard.is_some_and(|heard| {
            (heard - transport.elapsed()).max(transport.elapsed() - heard) > OUT_OF_STEP
        });
        let may_restart = self.last_restart.is_none_or(|last| instant - last > Duration::from_secs(1));
        if self.playing.is_some() && (status.needs_restart || (is_astray && may_restart)) {
            self.last_restart = Some(instant);
            self.perform(transport, (RESTART.max(status.latency.into())).scaled(transport.speed()));
        }
    }

    /// The earliest time, on the scale of [`Transport::elapsed`], at which a change still reaches the sound whole.
    pub fn unmixed(&self) -> Option<Time> {
        let ((from, speed), status) = (self.playing?, self.speaker.status());
        status.origin.map(|_| from + (status.mixed + crate::sound::READ_AHEAD).scaled(speed))
    }

    pub fn wake_at(&self, instant: Instant) -> Option<Instant> {
        // The device's clock drifts from ours, so they are compared now and then.
        self.holding.or(self.playing.map(|_| instant + Duration::from_millis(500)))
    }

    /// Lets the last samples out of the device, or a cut fade away.
    pub fn finish(&mut self) {
        let was_heard = self.playing.is_some() && self.speaker.status().origin.is_some();
        self.stop();
        if was_heard {
            std::thread::sleep(
                Duration::from_millis(30) + self.speaker.status().latency.min(Duration::from_millis(200)),
            );
        }
    }
}
