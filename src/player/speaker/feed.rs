//! The sound thread: opens the device, keeps its ring filled, and finds it again when it is lost.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::device::{Device, USUAL_RATE};
use super::playout::{BLOCK, RingBlock};
use super::stream_mixer::StreamMixer;
use super::{NumberedOrder, SpeakerReport, SpeakerShared};
use crate::base::diagnostic::quoted;
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::media::STEREO;
use crate::player::core::SoundOrder;
use crate::show::Playthrough;
use crate::system::parallel::Waker;

/// How far the mixer keeps ahead of the device. A press waits this long to be heard, and then for the device.
const AHEAD: Time = Time::millis(90);
const TOP_UP: Duration = Duration::from_millis(20);
/// A silent device is closed after this long, so that a paused player costs nothing.
const IDLE: Duration = Duration::from_secs(1);
const RETRY: Duration = Duration::from_secs(1);
/// A device that asks for nothing for this long is taken to be gone.
const STALLED: Duration = Duration::from_secs(3);

struct Feed {
    shared: Arc<SpeakerShared>,
    waker: Waker,
    device: Option<Device>,
    /// When the device last asked for sound, or was last looked for.
    last_contact: Option<Instant>,
    last_order: Instant,
    stream: Option<FedStream>,
    has_reported_overrun: bool,
    /// The most outputs that any show has needed, if one has named them.
    outputs: Option<usize>,
    has_reported_a_mix_down: bool,
}

struct FedStream {
    number: u64,
    source: StreamMixer,
    began: Instant,
    /// The last sample that the device is known to have taken.
    taken: u64,
}

/// Ends when the speaker is dropped.
pub(super) fn run(orders: &Receiver<NumberedOrder>, shared: Arc<SpeakerShared>, waker: Waker) {
    let mut feed = Feed {
        shared,
        waker,
        device: None,
        last_contact: None,
        last_order: Instant::now(),
        stream: None,
        has_reported_overrun: false,
        outputs: None,
        has_reported_a_mix_down: false,
    };
    loop {
        let patience = match (&feed.device, &feed.stream) {
            (Some(_), Some(stream)) if stream.taken == 0 => TOP_UP / 8,
            (Some(_), Some(_)) => TOP_UP,
            (None, Some(_)) => 10 * TOP_UP,
            (Some(_), None) => IDLE / 4,
            (None, None) => Duration::MAX,
        };
        let slept = Instant::now();
        match orders.recv_timeout(patience) {
            Ok(order) => std::iter::once(order).chain(orders.try_iter()).for_each(|order| feed.obey(order)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        // After a suspension the device has had no chance to ask.
        if feed.device.is_some() && slept.elapsed() > STALLED / 2 {
            feed.last_contact = Some(Instant::now());
        }
        feed.listen();
        feed.tend_device();
        feed.top_up();
    }
}

impl Feed {
    fn obey(&mut self, (order, number): NumberedOrder) {
        self.last_order = Instant::now();
        match order {
            SoundOrder::OpenDevice => self.open(),
            SoundOrder::Play(request) => {
                std::iter::once(&request.lap)
                    .chain(&request.next_lap)
                    .for_each(|lap| self.make_room_for(lap));
                self.open();
                let (rate, width) =
                    self.device.as_ref().map_or((USUAL_RATE, STEREO), |device| (device.rate, device.width));
                let source = StreamMixer::new(*request, rate, width);
                self.stream = Some(FedStream { number, source, began: Instant::now(), taken: 0 });
                let mut report = self.shared.report();
                report.stream = number;
                report.origin = None;
                report.mixed = Time::ZERO;
                report.needs_restart = false;
            }
            SoundOrder::Trim(trim) => self.stream.iter_mut().for_each(|stream| stream.source.trim(trim)),
            SoundOrder::Stop => self.stream = None,
            SoundOrder::NextLap(lap) => {
                self.make_room_for(&lap);
                if let Some(stream) = &mut self.stream {
                    stream.source.set_next_lap(*lap);
                }
            }
            SoundOrder::Update(lap_number, lap) => {
                if let Some(stream) = &mut self.stream {
                    stream.source.update(lap_number, *lap);
                }
            }
        }
    }

    /// Closes a device that was opened for fewer outputs than `lap` needs. One output alone would be copied to
    /// every speaker.
    fn make_room_for(&mut self, lap: &Playthrough) {
        let needed = lap.show().outputs().map(|outputs| outputs.max(STEREO));
        if needed > self.outputs {
            (self.outputs, self.device) = (needed, None);
        }
    }

    fn open(&mut self) {
        let was_lost = self.shared.report().is_lost;
        if self.device.is_some() || (was_lost && self.last_contact.is_some_and(|last| last.elapsed() < RETRY))
        {
            return;
        }
        match Device::open(&self.shared, self.outputs) {
            Ok(device) => {
                self.report_a_mix_down(device.width);
                (self.device, self.shared.report().is_lost) = (Some(device), false);
            }
            Err(_) => {
                let output = &self.shared.output;
                let cause = match output.device.as_deref().map(quoted) {
                    Some(name) if output.is_connected() => {
                        format!("the sound device {name} cannot be opened")
                    }
                    Some(name) => format!("there is no sound device {name}"),
                    None => "there is no sound device".to_owned(),
                };
                self.lose(&format!("{cause}; playing on without sound"));
            }
        }
        self.last_contact = Some(Instant::now());
    }

    fn report_a_mix_down(&mut self, has: usize) {
        if let Some(needed) = self.outputs.filter(|&needed| needed > has)
            && !std::mem::replace(&mut self.has_reported_a_mix_down, true)
        {
            warn(&format!(
                "the show needs {needed} outputs, and the sound device has {has}; the sound is mixed down"
            ));
        }
    }

    fn lose(&mut self, message: &str) {
        let mut report = self.shared.report();
        let is_news = !std::mem::replace(&mut report.is_lost, true);
        report.origin = None;
        drop(report);
        if is_news {
            warn(message);
            (self.waker)();
        }
        self.device = None;
    }

    fn tend_device(&mut self) {
        let is_stalled = self.last_contact.is_some_and(|last| last.elapsed() > STALLED);
        match (&self.device, &self.stream) {
            (Some(_), None) if self.last_order.elapsed() > IDLE => self.device = None,
            (Some(device), _) if is_stalled || device.has_failed() => {
                self.lose("the sound device has gone; playing on without sound until it is back");
            }
            (None, Some(_)) => {
                self.open();
                if self.device.is_some() {
                    (self.stream, self.last_order) = (None, Instant::now());
                    self.shared.report().needs_restart = true;
                    (self.waker)();
                }
            }
            _ => {}
        }
    }

    /// Works out, from what the device says it is playing, when the stream's first sample was heard.
    fn listen(&mut self) {
        let Some(device) = &mut self.device else { return };
        while let Ok(heard) = device.heard.pop() {
            self.last_contact = Some(Instant::now());
            let mut report = self.shared.report();
            report.latency = heard.latency;
            let Some(((number, sample, at), stream)) = heard.sample.zip(self.stream.as_mut()) else {
                continue;
            };
            if number != stream.number {
                continue;
            }
            stream.taken = sample.max(1);
            let is_first = report.origin.is_none();
            let elapsed = Time::ratio(sample as i64, device.rate.into()).to_duration();
            report.revise_origin(at.checked_sub(elapsed).unwrap_or(at));
            drop(report);
            if is_first {
                (self.waker)();
            }
        }
    }

    /// With no device the sound is mixed all the same, so that a damaged file is still reported.
    fn top_up(&mut self) {
        let Some(stream) = &mut self.stream else { return };
        let called = Instant::now();
        let mut block = RingBlock {
            stream: stream.number,
            first: 0,
            not_before: stream.source.not_before().map(|instant| self.shared.output.sample_at(instant)),
            values: [0.0; BLOCK],
        };
        let samples_in_a_block = BLOCK / stream.source.width;
        while self.shared.stream.load(Ordering::Relaxed) == stream.number {
            let is_hungry = match &self.device {
                Some(device) => {
                    let queued =
                        (device.blocks.buffer().capacity() - device.blocks.slots()) * samples_in_a_block;
                    let ahead = AHEAD.frames(device.rate) as u64;
                    !device.blocks.is_full() && (stream.source.given < ahead || (queued as u64) < ahead)
                }
                // A machine that mixes slower than the sound plays must still look for the device.
                None if called.elapsed() > RETRY => false,
                None => stream.source.given_time().to_duration() < stream.began.elapsed(),
            };
            if !is_hungry {
                break;
            }
            block.first = stream.source.next_sample();
            stream.source.fill(&mut block.values[..samples_in_a_block * stream.source.width]);
            if let Some(device) = &mut self.device {
                let _ = device.blocks.push(block);
            }
        }
        if stream.source.is_overrun() && !self.has_reported_overrun {
            self.has_reported_overrun = true;
            warn("some sounds are repeated too fast to be mixed; the show goes on without them");
        }
        let mut report = self.shared.report();
        report.mixed = stream.source.given_time() + Time::from(TOP_UP);
        let known = report.failures.len();
        report.failures.extend(stream.source.take_failures());
        if report.failures.len() > known {
            (self.waker)();
        }
    }
}

impl SpeakerReport {
    /// Sound servers report their delay with jitter, so readings are averaged; a large change is an underrun.
    fn revise_origin(&mut self, reading: Instant) {
        const JITTER: Duration = Duration::from_millis(40);
        const SMOOTHING: u32 = 12;
        self.origin = Some(match self.origin {
            Some(origin) if reading >= origin && reading - origin < JITTER => {
                origin + (reading - origin) / SMOOTHING
            }
            Some(origin) if reading < origin && origin - reading < JITTER => {
                origin - (origin - reading) / SMOOTHING
            }
            _ => reading,
        });
    }
}
