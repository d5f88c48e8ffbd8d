//! The output device, through rodio's cpal: rodio's own stream drops the timestamps that
//! tell when a sample is heard.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rodio::cpal::traits::{DeviceTrait, StreamTrait};
use rodio::cpal::{self, BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig};
use rtrb::{Consumer, Producer, RingBuffer};

use super::SpeakerShared;
use super::playout::{BLOCK, CallbackLog, Playout, RingBlock};

/// Periods a second. The device holds two.
const PERIODS: u32 = 32;
/// ALSA's PulseAudio plugin gives a few errors as a stream starts, and recovers.
const FATAL_ERRORS: u64 = 30;

pub struct Device {
    _stream: cpal::Stream,
    pub rate: u32,
    pub blocks: Producer<RingBlock>,
    pub heard: Consumer<CallbackLog>,
    /// Since the device last asked for sound.
    errors: Arc<AtomicU64>,
}

impl Device {
    pub fn has_failed(&self) -> bool {
        self.errors.load(Ordering::Relaxed) >= FATAL_ERRORS
    }

    pub fn open(shared: &Arc<SpeakerShared>) -> Result<Device, cpal::Error> {
        // ALSA would print its complaints; this thread's now go to a buffer that is thrown away.
        #[cfg(target_os = "linux")]
        let _complaints = alsa::Output::local_error_handler();
        let device = shared.output.find().ok_or(ErrorKind::DeviceNotAvailable)?;
        let buffer_size = BufferSize::Fixed(48_000 / PERIODS);
        let usual = StreamConfig { channels: 2, sample_rate: 48_000, buffer_size };
        // On a Mac, asking for a rate changes it for the whole system.
        let first_try =
            if cfg!(target_os = "macos") { None } else { Device::start::<f32>(&device, usual, shared).ok() };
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
            let short =
                StreamConfig { buffer_size: BufferSize::Fixed(own.sample_rate() / PERIODS), ..own.config() };
            start(&device, short, shared).or_else(|_| start(&device, own.config(), shared))
        })
    }

    fn start<T: SizedSample + FromSample<f32>>(
        device: &cpal::Device,
        config: StreamConfig,
        shared: &Arc<SpeakerShared>,
    ) -> Result<Device, cpal::Error> {
        let (rate, channels) = (config.sample_rate, usize::from(config.channels));
        let (blocks, their_blocks) = RingBuffer::new(rate as usize / BLOCK);
        let (their_heard, heard) = RingBuffer::new(64);
        let mut playout = Playout::new(their_blocks, their_heard, shared.clone(), rate);
        let errors = Arc::new(AtomicU64::new(0));
        let count = errors.clone();
        let on_data = move |data: &mut [T], info: &cpal::OutputCallbackInfo| {
            count.store(0, Ordering::Relaxed);
            let (times, count) = (info.timestamp(), data.len() / channels);
            let mut frames = data.chunks_exact_mut(channels);
            playout.play(count, times.playback.saturating_duration_since(times.callback), |[left, right]| {
                match frames.next() {
                    Some([mono]) => *mono = T::from_sample((left + right) / 2.0),
                    Some([first, second, others @ ..]) => {
                        (*first, *second) = (T::from_sample(left), T::from_sample(right));
                        others.fill(T::EQUILIBRIUM);
                    }
                    _ => {}
                }
            });
        };
        let (count, shared) = (errors.clone(), shared.clone());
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
        Ok(Device { _stream: stream, rate, blocks, heard, errors })
    }
}
