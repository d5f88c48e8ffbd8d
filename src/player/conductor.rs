//! Keeps the clock and the sound together: the clock waits for the first sample, then follows what is heard.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::speaker::{Performance, Speaker};
use super::transport::Transport;
use crate::base::time::Time;
use crate::render::picture::Waker;

/// The speeds at which sound keeps its pitch; at others it is silent.
const AUDIBLE: std::ops::RangeInclusive<f64> = 0.5..=2.0;
/// How long the clock waits for a device to give its first sample.
const PATIENCE: Duration = Duration::from_millis(600);
/// Sound that is further than this from the clock is started again where the clock is.
const OUT_OF_STEP: Time = Time::millis(250);
/// Enough for a device to open and a mixer to start.
const NOTICE: Duration = Duration::from_millis(200);
/// How long before a sound the device is woken.
const WAKE_AHEAD: Time = Time::seconds(2);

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

    /// Opens the device now, while the first picture is being made.
    pub fn prepare(&self, transport: &mut Transport) {
        if sounds_within(transport, WAKE_AHEAD) {
            self.speaker.prepare();
        }
    }

    /// Lets the held clock run, as soon as its sound is heard.
    pub fn start(&mut self, transport: &mut Transport, instant: Instant) {
        let is_audible = sounds_within(transport, WAKE_AHEAD);
        if is_audible {
            self.perform(transport, None);
        }
        if is_audible && self.speaker.status().has_device {
            self.holding = Some(instant + PATIENCE);
        } else {
            transport.release(instant);
        }
    }

    /// Tells the sound of a press. Fails if the clock must be held for sound to start.
    pub fn follow_press(&self, transport: &mut Transport) -> bool {
        self.speaker.update(transport.laps, transport.engine.clone());
        let status = self.speaker.status();
        status.origin.is_some() || !status.has_device || !sounds_within(transport, WAKE_AHEAD)
    }

    /// At once; or, if the clock is running at the given instant, so as to join it in step.
    fn perform(&mut self, transport: &Transport, running: Option<Instant>) {
        let notice = running.map_or(Duration::ZERO, |_| NOTICE + self.speaker.status().latency);
        let ahead = Time::from(notice).scaled(transport.speed());
        self.playing = Some((transport.elapsed() + ahead, transport.speed()));
        self.speaker.play(Performance {
            show: transport.show.clone(),
            engine: transport.engine.clone(),
            next_lap: transport.next_lap.clone(),
            lap: transport.laps,
            from: transport.clock() + ahead,
            speed: transport.speed(),
            not_before: running.map(|instant| instant + notice),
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
        let is_playing = self.playing.is_some();
        if !transport.is_running_at(instant) {
            return;
        }
        // An open device costs a little even in silence.
        if !sounds_within(transport, if is_playing { WAKE_AHEAD.times(2) } else { WAKE_AHEAD }) {
            self.stop();
        } else if !is_playing || status.needs_restart || (is_astray && may_restart) {
            self.last_restart = Some(instant);
            self.perform(transport, Some(instant));
        }
    }

    /// The earliest time, on the scale of [`Transport::elapsed`], at which a change still reaches the sound whole.
    pub fn unmixed(&self) -> Option<Time> {
        let ((from, speed), status) = (self.playing?, self.speaker.status());
        status.origin.map(|_| from + (status.mixed + crate::render::sound::READ_AHEAD).scaled(speed))
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.holding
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

/// Whether anything is to be heard from a moment ago until `ahead` from now. In doubt, yes.
fn sounds_within(transport: &mut Transport, ahead: Time) -> bool {
    const EFFORT: usize = 5000;
    let (show, from, to) = (
        transport.show.clone(),
        transport.clock() - Time::millis(500),
        transport.now() + ahead.scaled(transport.speed()),
    );
    if !AUDIBLE.contains(&transport.rate()) || !show.has_sound() {
        return false;
    }
    let found = transport.engine.playings(from.max(Time::ZERO)..=to, EFFORT, |playing| {
        let has_sound = show.info(playing.step).is_some_and(|info| info.sample_rate.is_some());
        if has_sound && playing.runs_out.min(playing.end) > from {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    found.is_break() || (transport.next_lap.is_some() && transport.engine.end() <= to)
}
