//! Keeps the clock and the sound together: the clock waits for the first sample, then follows what is heard.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use super::playhead::Playhead;
use crate::base::effort;
use crate::base::time::Time;
use crate::render::sound::READ_AHEAD;
use crate::show::Playthrough;

/// The speeds at which sound keeps its pitch. At others it is silent.
const AUDIBLE: RangeInclusive<f64> = 0.5..=2.0;
/// How long the clock waits for a device to give its first sample.
const PATIENCE: Duration = Duration::from_millis(600);
/// Sound that is further than this from the clock is started again where the clock is.
const OUT_OF_STEP: Time = Time::millis(250);
/// The same for sound that is trimmed to the clock, which would take too long to make up more.
const BEYOND_TRIMMING: Time = Time::millis(45);
/// Trimming aims to make up the distance to the clock in this time, but changes the sound's rate by no more than this share.
const TRIMMED_WITHIN: Time = Time::seconds(1);
const GREATEST_TRIM: f64 = 0.01;
const BETWEEN_TRIMS: Duration = Duration::from_millis(125);
/// Sound is started again no more often than this.
const BETWEEN_RESTARTS: Duration = Duration::from_secs(1);
/// This is enough for a device to open and a mixer to start.
const NOTICE: Duration = Duration::from_millis(200);
/// How long before a sound the device is woken.
const WAKE_AHEAD: Time = Time::seconds(2);

/// What the speaker is to do.
pub enum SoundOrder {
    OpenDevice,
    /// Drop whatever sounds, and start a new stream.
    Play(Box<StreamRequest>),
    Stop,
    /// A press has changed the lap of this number.
    Update(u64, Box<Playthrough>),
    /// The laps after this one are to be another.
    NextLap(Box<Playthrough>),
    /// Play the stream at this many times its own rate.
    Trim(f64),
}

pub struct StreamRequest {
    pub lap: Playthrough,
    pub lap_number: u64,
    pub next_lap: Option<Playthrough>,
    pub from: Time,
    pub speed: f64,
    /// When its first sample is to be heard, if not as soon as can be.
    pub not_before: Option<Instant>,
    /// Orders to trim it will follow.
    pub is_trimmed: bool,
}

/// What the speaker knows of the latest stream.
#[derive(Clone, Copy, Default)]
pub struct SoundStatus {
    /// When its first sample was, or will be, heard.
    pub origin: Option<Instant>,
    /// How much of it has been mixed.
    pub mixed: Time,
    pub latency: Duration,
    /// How much later than its picture the sound is sent.
    pub delay: Duration,
    pub has_no_device: bool,
    /// A device has come back, and waits to be told where the clock is.
    pub needs_restart: bool,
}

#[derive(Default)]
pub struct SoundSync {
    pub orders: VecDeque<SoundOrder>,
    status: SoundStatus,
    stream: Option<StreamStart>,
    /// The clock is held for the stream until this instant at the latest.
    holding_until: Option<Instant>,
    last_restart: Option<Instant>,
    /// Among players in step the sound follows the clock, and not the clock the sound, since no two sound cards agree.
    is_trimmed: bool,
    next_trim: Option<Instant>,
}

#[derive(Clone, Copy)]
struct StreamStart {
    /// Where it began, on the scale of [`Playhead::elapsed`].
    from: Time,
    speed: f64,
}

impl SoundSync {
    pub fn new(is_trimmed: bool) -> SoundSync {
        SoundSync { is_trimmed, ..SoundSync::default() }
    }

    /// Opens the device now, while the first picture is being made.
    pub fn prepare(&mut self, playhead: &Playhead) {
        if self.sounds_within(playhead, WAKE_AHEAD) {
            self.orders.push_back(SoundOrder::OpenDevice);
        }
    }

    /// Lets the held clock run, as soon as its sound is heard.
    pub fn start(&mut self, playhead: &mut Playhead, instant: Instant) {
        if !self.sounds_within(playhead, WAKE_AHEAD) {
            return playhead.release(instant);
        }
        // The picture does not wait for a sound that is meant to come after it.
        let start =
            (!self.status.delay.is_zero()).then(|| instant + NOTICE.saturating_sub(self.status.delay));
        self.play(playhead, Duration::ZERO, start);
        match start {
            _ if self.status.has_no_device => playhead.release(instant),
            Some(start) => playhead.release(start),
            None => self.holding_until = Some(instant + PATIENCE),
        }
    }

    /// Lets the held clock run from `earliest` on, or as much later as any sound needs to start.
    pub fn start_after(&mut self, playhead: &mut Playhead, earliest: Instant) {
        let has_sound = self.sounds_within(playhead, WAKE_AHEAD);
        self.start_at(playhead, if has_sound { earliest + NOTICE + self.status.latency } else { earliest });
    }

    /// Lets the held clock run from `start` on, whether or not its sound is ready by then.
    pub fn start_at(&mut self, playhead: &mut Playhead, start: Instant) {
        if self.sounds_within(playhead, WAKE_AHEAD) {
            self.play(playhead, Duration::ZERO, Some(start));
        }
        playhead.release(start);
    }

    pub fn stop(&mut self) {
        self.holding_until = None;
        if self.stream.take().is_some() {
            self.status.origin = None;
            self.orders.push_back(SoundOrder::Stop);
        }
    }

    /// Whether a press can be heard in time without holding the clock.
    pub fn can_follow_a_press(&self, playhead: &Playhead) -> bool {
        let is_ready = self.is_trimmed || self.status.origin.is_some() || self.status.has_no_device;
        is_ready || !self.sounds_within(playhead, WAKE_AHEAD)
    }

    pub fn follow_a_press(&mut self, playhead: &Playhead) {
        self.orders.push_back(SoundOrder::Update(playhead.laps(), Box::new(playhead.lap().clone())));
    }

    pub fn follow_the_next_lap(&mut self, lap: &Playthrough) {
        self.orders.push_back(SoundOrder::NextLap(Box::new(lap.clone())));
    }

    /// Runs the clock to `instant`, and starts or stops the sound as it is needed. `due` is where a leader's clock stands.
    pub fn advance(
        &mut self,
        playhead: &mut Playhead,
        instant: Instant,
        status: SoundStatus,
        due: Option<Time>,
    ) {
        self.status = status;
        if let Some(limit) = self.holding_until
            && (status.origin.is_some() || status.has_no_device || instant >= limit)
        {
            self.holding_until = None;
            playhead.release(status.origin.unwrap_or(instant.min(limit)));
        }
        let heard = self.heard_at(instant);
        playhead.advance(instant, if self.is_trimmed { due } else { heard });
        // A sound that is delayed plays on past the end.
        if !playhead.is_running_at(instant) || (playhead.has_run_out() && !status.delay.is_zero()) {
            return;
        }
        let tolerance = if self.is_trimmed { BEYOND_TRIMMING } else { OUT_OF_STEP };
        let is_astray = heard.is_some_and(|heard| heard.distance_to(playhead.elapsed()) > tolerance);
        let may_restart = self.last_restart.is_none_or(|last| instant - last > BETWEEN_RESTARTS);
        let is_playing = self.stream.is_some();
        // An open device costs a little even in silence.
        if !self.sounds_within(playhead, if is_playing { WAKE_AHEAD.times(2) } else { WAKE_AHEAD }) {
            self.stop();
        } else if !is_playing || status.needs_restart || (is_astray && may_restart) {
            self.last_restart = Some(instant);
            let notice = NOTICE + status.latency;
            self.play(playhead, notice, Some(instant + notice));
        } else if let Some(heard) = heard.filter(|_| self.is_trimmed && self.next_trim <= Some(instant)) {
            let behind = (playhead.elapsed() - heard).as_secs() / playhead.motion().speed;
            let trim = (behind / TRIMMED_WITHIN.as_secs()).clamp(-GREATEST_TRIM, GREATEST_TRIM);
            self.orders.push_back(SoundOrder::Trim(1.0 + trim));
            self.next_trim = Some(instant + BETWEEN_TRIMS);
        }
    }

    /// The earliest time, on the scale of [`Playhead::elapsed`], at which a change still reaches the sound whole.
    pub fn unmixed(&self) -> Option<Time> {
        let stream = self.stream.filter(|_| self.status.origin.is_some())?;
        Some(stream.from + (self.status.mixed + READ_AHEAD).scaled(stream.speed))
    }

    pub fn has_no_device(&self) -> bool {
        self.status.has_no_device
    }

    pub fn wake_at(&self, instant: Instant) -> Option<Instant> {
        let next_trim = self.next_trim.filter(|&next| next > instant && self.stream.is_some());
        self.holding_until.or(next_trim)
    }

    fn heard_at(&self, instant: Instant) -> Option<Time> {
        let (stream, origin) = (self.stream?, self.status.origin?);
        Some(stream.from + Time::between(origin, instant).scaled(stream.speed))
    }

    /// Starts a stream from where the clock will be after `notice`, which may be in a later lap.
    fn play(&mut self, playhead: &Playhead, notice: Duration, not_before: Option<Instant>) {
        let speed = playhead.motion().speed;
        let ahead = Time::from(notice).scaled(speed);
        let mut request = StreamRequest {
            lap: playhead.lap().clone(),
            lap_number: playhead.laps(),
            next_lap: playhead.next_lap().cloned(),
            from: playhead.clock() + ahead,
            speed,
            not_before,
            is_trimmed: self.is_trimmed,
        };
        if let Some(next_lap) = playhead.next_lap().filter(|_| request.from >= request.lap.end()) {
            let left_over = request.from - request.lap.end();
            let missed = left_over.count_of(next_lap.end());
            request.lap = next_lap.clone();
            request.lap_number += 1 + missed;
            request.from = left_over - next_lap.end().times(missed);
        }
        self.stream = Some(StreamStart { from: playhead.elapsed() + ahead, speed });
        self.status = SoundStatus { origin: None, needs_restart: false, ..self.status };
        self.orders.push_back(SoundOrder::Play(Box::new(request)));
    }

    /// Whether anything is to be heard from a moment ago until `ahead` from now. In doubt, it says yes.
    fn sounds_within(&self, playhead: &Playhead, ahead: Time) -> bool {
        const A_MOMENT: Time = Time::millis(500);
        let (show, motion) = (playhead.show(), playhead.motion());
        let has_sound = show.has_sound() || playhead.next_lap().is_some_and(|lap| lap.show().has_sound());
        if !AUDIBLE.contains(&motion.rate()) || !has_sound || playhead.has_run_out() {
            return false;
        }
        // A press may start a sound at any time, and the shared clock cannot wait for a device to open.
        if self.is_trimmed {
            return true;
        }
        let delay = Time::from(self.status.delay).scaled(motion.speed);
        let from = playhead.clock() - A_MOMENT - delay;
        let to = playhead.now() + ahead.scaled(motion.speed);
        let clips = playhead.engine().clips(from.max(Time::ZERO)..=to, effort::NEARBY_SOUND);
        let sounds = clips.whole().is_none_or(|clips| {
            clips.iter().any(|playing| show.sample_rate(playing.step).is_some() && playing.stops_at() > from)
        });
        let ends_the_last_lap = self.stream.is_some() && playhead.laps() > 0 && playhead.clock() < delay;
        sounds || ends_the_last_lap || (playhead.next_lap().is_some() && playhead.lap().end() <= to)
    }
}
