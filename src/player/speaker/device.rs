//! The output device, through rodio's cpal: rodio's own stream drops the timestamps that
//! tell when a sample is heard.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rodio::cpal::traits::{DeviceTrait, StreamTrait};
use rodio::cpal::{self, BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig};
use rtrb::{Consumer, Producer, RingBuffer};

use super::SpeakerShared;
use super::playout::{BLOCK, CallbackLog, Playout, RingBlock};
#[cfg(target_os = "linux")]
use super::{alsa_config, sound_server};
use crate::media::STEREO;

pub const USUAL_RATE: u32 = 48_000;
/// Periods a second. The device holds two.
const PERIODS: u32 = 32;
/// ALSA's PulseAudio plugin gives a few errors as a stream starts, and recovers.
const FATAL_ERRORS: u64 = 30;

pub struct Device {
    /// It plays until it is dropped.
    _stream: Box<dyn Any>,
    pub rate: u32,
    /// The number of outputs in the mix, which is no more than the device has.
    pub width: usize,
    pub blocks: Producer<RingBlock>,
    pub heard: Consumer<CallbackLog>,
    /// Since the device last asked for sound.
    errors: Arc<AtomicU64>,
}

impl Device {
    pub fn has_failed(&self) -> bool {
        self.errors.load(Ordering::Relaxed) >= FATAL_ERRORS
    }

    /// `outputs` is how many the show needs, if it names any.
    pub fn open(shared: &Arc<SpeakerShared>, outputs: Option<usize>) -> Result<Device, cpal::Error> {
        // ALSA would print its complaints; this thread's now go to a buffer that is thrown away.
        #[cfg(target_os = "linux")]
        let _complaints = alsa::Output::local_error_handler();
        let device = shared.output.find().ok_or(ErrorKind::DeviceNotAvailable)?;
        #[cfg(target_os = "linux")]
        if let Some(named) = outputs {
            let served = || Device::at_the_server(&device, named, shared);
            // A server that has started meanwhile would remix the plain stream, so it is asked once more.
            let plain = || Device::plain(&device, outputs, shared).map(|plain| served().unwrap_or(plain));
            return served().map_or_else(plain, Ok);
        }
        Device::plain(&device, outputs, shared)
    }

    fn plain(
        device: &cpal::Device,
        outputs: Option<usize>,
        shared: &Arc<SpeakerShared>,
    ) -> Result<Device, cpal::Error> {
        let fitting = outputs.and_then(|outputs| channels_for(device, outputs));
        let outputs = outputs.unwrap_or(STEREO);
        let buffer_size = BufferSize::Fixed(USUAL_RATE / PERIODS);
        let usual = StreamConfig { channels: fitting.unwrap_or(2), sample_rate: USUAL_RATE, buffer_size };
        // On a Mac, asking for a rate changes it for the whole system.
        let first_try = if cfg!(target_os = "macos") {
            None
        } else {
            Device::start::<f32>(device, usual, outputs, shared).ok()
        };
        first_try.map(Ok).unwrap_or_else(|| {
            let own = device.default_output_config()?;
            let start = match own.sample_format() {
                SampleFormat::I8 => Device::start::<i8>,
                SampleFormat::I16 => Device::start::<i16>,
                SampleFormat::I24 => Device::start::<cpal::I24>,
                SampleFormat::I32 => Device::start::<i32>,
                SampleFormat::U8 => Device::start::<u8>,
                SampleFormat::U16 => Device::start::<u16>,
                SampleFormat::U24 => Device::start::<cpal::U24>,
                SampleFormat::U32 => Device::start::<u32>,
                SampleFormat::F64 => Device::start::<f64>,
                _ => Device::start::<f32>,
            };
            let own = StreamConfig { channels: fitting.unwrap_or(own.channels()), ..own.config() };
            let short = StreamConfig { buffer_size: BufferSize::Fixed(own.sample_rate / PERIODS), ..own };
            start(device, short, outputs, shared).or_else(|_| start(device, own, outputs, shared))
        })
    }

    /// Gives the two ends of the rings, and leaves the stream to be started.
    fn unstarted(rate: u32, width: usize, shared: &Arc<SpeakerShared>) -> (Device, Playout) {
        let (blocks, their_blocks) = RingBuffer::new(rate as usize * width / BLOCK);
        let (their_heard, heard) = RingBuffer::new(64);
        let device = Device { _stream: Box::new(()), rate, width, blocks, heard, errors: Arc::default() };
        (device, Playout::new(their_blocks, their_heard, shared.clone(), rate, width))
    }

    /// Goes straight to the sound server, if that is where `device` leads.
    #[cfg(target_os = "linux")]
    fn at_the_server(device: &cpal::Device, outputs: usize, shared: &Arc<SpeakerShared>) -> Option<Device> {
        let sink = sound_server::Sink::find(alsa_config::server_behind(device.id().ok()?.id())?)?;
        let channels = sink.channels();
        let (device, mut playout) = Device::unstarted(USUAL_RATE, outputs.min(channels), shared);
        let errors = device.errors.clone();
        let stream = sink.play(
            USUAL_RATE,
            Duration::from_secs(2) / PERIODS,
            move |data, latency| playout.play(data, channels, latency),
            move || errors.store(FATAL_ERRORS, Ordering::Relaxed),
        )?;
        Some(Device { _stream: Box::new(stream), ..device })
    }

    fn start<T: SizedSample + FromSample<f32>>(
        device: &cpal::Device,
        config: StreamConfig,
        outputs: usize,
        shared: &Arc<SpeakerShared>,
    ) -> Result<Device, cpal::Error> {
        let channels = usize::from(config.channels);
        let (unstarted, mut playout) = Device::unstarted(config.sample_rate, outputs.min(channels), shared);
        let count = unstarted.errors.clone();
        let on_data = move |data: &mut [T], info: &cpal::OutputCallbackInfo| {
            count.store(0, Ordering::Relaxed);
            let times = info.timestamp();
            playout.play(data, channels, times.playback.saturating_duration_since(times.callback));
        };
        let (count, shared) = (unstarted.errors.clone(), shared.clone());
        let on_error = move |error: cpal::Error| match error.kind() {
            ErrorKind::Xrun => _ = shared.underruns.fetch_add(1, Ordering::Relaxed),
            ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {}
            ErrorKind::DeviceNotAvailable | ErrorKind::StreamInvalidated => {
                count.store(FATAL_ERRORS, Ordering::Relaxed)
            }
            // cpal tries again at once, and would spin.
            _ => std::thread::sleep(Duration::from_millis(
                count.fetch_add(1, Ordering::Relaxed).min(FATAL_ERRORS),
            )),
        };
        let stream = device.build_output_stream(config, on_data, on_error, None)?;
        stream.play()?;
        Ok(Device { _stream: Box::new(stream), ..unstarted })
    }
}

/// The fewest channels of the device that hold all the `outputs`, or else the most that it has.
fn channels_for(device: &cpal::Device, outputs: usize) -> Option<u16> {
    let offered = Vec::from_iter(device.supported_output_configs().ok()?.map(|config| config.channels()));
    #[cfg(target_os = "linux")]
    let outputs =
        alsa_config::real_channels(device.id().ok()?.id()).map_or(outputs, |real| outputs.min(real));
    let enough = offered.iter().filter(|&&channels| usize::from(channels) >= outputs).min();
    enough.or(offered.iter().max()).copied()
}
