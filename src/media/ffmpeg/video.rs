//! Decodes a video stream, and seeks in it exactly.

use std::mem::take;
use std::sync::Arc;

use ffmpeg_next::{Discard, Error, Packet, decoder, frame};

use super::cadence::Cadence;
use super::container::{Container, Track};
use super::geometry::Geometry;
use super::picture::VideoPicture;
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::footage::{DecodedFrame, Footage, RawPicture, Skippable};

/// Each thread holds frames of its own.
const MOST_THREADS: usize = 4;
/// Without an index, a key frame is assumed to lie at most this far back.
const USUAL_KEY_INTERVAL: Time = Time::seconds(3);

pub struct Video {
    container: Container,
    track: Track,
    decoder: decoder::Opened,
    geometry: Geometry,
    /// The displayed size of the first picture, once that has been seen.
    shape: Option<[u32; 2]>,
    interval: Time,
    cadence: Cadence,
    run: DecodeState,
}

/// The state of decoding since the last seek.
#[derive(Default)]
struct DecodeState {
    /// Decoding began with a seek, not at the start of the file.
    midway: bool,
    /// Where its first key frame starts. Earlier frames lack their references.
    key_frame: Option<Time>,
    /// The starts of the last few packets, which come in decoding order.
    sent: Vec<Time>,
    skipped_until: Time,
    previous: Option<Time>,
    /// This run replaces one that lost a frame.
    is_retry: bool,
    /// The frame that a seek decoded to learn where it had landed.
    landed: Option<DecodedFrame>,
    drained: bool,
    damaged: bool,
    /// Frames were dropped because their timestamps were long past.
    jumped_back: bool,
}

impl Video {
    pub fn new(container: Container) -> Result<Video> {
        let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS));
        Video::with_options(container, &[("threads", &threads.to_string())])
    }

    fn with_options(container: Container, more: &[(&str, &str)]) -> Result<Video> {
        let track = container.video()?;
        let stream = container.stream(track)?;
        let options = super::decoder::options(more);
        let (decoder, geometry) = (super::decoder::open(&stream, options)?, Geometry::of(&stream));
        let (interval, cadence) = (container.interval(track), Cadence::of(&container, track));
        let run = DecodeState::default();
        Ok(Video { container, track, decoder, geometry, shape: None, interval, cadence, run })
    }

    /// The next frame of any kind that the decoder gives.
    fn decode(&mut self, skip: Skippable) -> Result<Option<frame::Video>> {
        let mut frame = frame::Video::empty();
        loop {
            if super::decoder::receive(&mut self.decoder, &mut frame, &mut self.run.damaged) {
                self.run.damaged |= frame.is_corrupt() || frame.has_decode_errors();
                return Ok(Some(frame));
            }
            if self.run.drained {
                return Ok(None);
            }
            let sent = match self.container.packet(self.track)? {
                Some(packet) => self.send(&packet, skip),
                None => {
                    self.run.drained = true;
                    self.decoder.send_eof()
                }
            };
            self.run.damaged |= sent.is_err();
        }
    }

    fn send(&mut self, packet: &Packet, skip: Skippable) -> std::result::Result<(), Error> {
        let run = &mut self.run;
        let start = packet.pts().map(|timestamp| self.cadence.start(timestamp));
        if run.midway && run.key_frame.is_none() {
            if !packet.is_key() {
                return Ok(());
            }
            run.key_frame = Some(start.unwrap_or_default());
        }
        // A frame has surely ended by some time only if a later one is known to start by then.
        let superseded_at = start.filter(|_| run.previous.is_some()).and_then(|start| match skip {
            Skippable::Any => Some(start + Time::TICK),
            Skippable::EndingBy(time) => {
                run.sent.iter().copied().filter(|&later| start < later && later <= time).min()
            }
        });
        run.skipped_until = run.skipped_until.max(superseded_at.unwrap_or_default());
        run.sent.drain(..run.sent.len().saturating_sub(16));
        run.sent.extend(start);
        run.damaged |= packet.is_corrupt();
        let discard = if superseded_at.is_some() { Discard::NonReference } else { Discard::Default };
        self.decoder.skip_frame(discard);
        self.decoder.send_packet(packet)
    }

    /// Some open groups of pictures decode short of a frame when entered at their own key frame.
    fn lost_frame_between(&self, previous: Time, next: Time) -> bool {
        // The second field of an interlaced frame may have a packet of its own.
        let margin = self.interval.scaled(0.75);
        let between = (previous + margin).max(self.run.skipped_until)..next - margin;
        !self.run.is_retry && self.run.sent.iter().any(|start| between.contains(start))
    }

    /// Decodes the frame after `previous` again, coming from before `key_frame`.
    fn retry(&mut self, key_frame: Time, previous: Time) -> Result<Option<DecodedFrame>> {
        let skipped_until = self.run.skipped_until;
        self.seek(key_frame - Time::TICK)?;
        (self.run.is_retry, self.run.skipped_until) = (true, skipped_until);
        loop {
            match self.next(Skippable::EndingBy(previous))? {
                Some(frame) if frame.start <= previous => {}
                frame => return Ok(frame),
            }
        }
    }
}

impl Footage for Video {
    fn seek(&mut self, to: Time) -> Result<()> {
        if self.shape.is_none() {
            self.shape =
                super::first::picture(&mut self.container, true).ok().map(|first| first.displayed_size());
        }
        let first = self.container.start(self.track).unwrap_or_default().max(Time::ZERO);
        // Demuxers land late where frames are reordered or there is no index: back off and retry.
        let mut margin = Time::ZERO;
        while to - margin > first && self.container.seek(self.track, to - margin) {
            self.decoder.flush();
            self.run = DecodeState { midway: true, ..DecodeState::default() };
            self.run.landed = self.next(Skippable::EndingBy(Time::ZERO))?.filter(|frame| frame.start <= to);
            if self.run.landed.is_some() {
                return Ok(());
            }
            margin = margin.times(2) + Time::millis(500);
        }
        self.decoder.flush();
        self.run = DecodeState::default();
        self.container.rewind()
    }

    fn entry_before(&self, position: Time) -> Time {
        self.container.key_frame_before(self.track, position).unwrap_or(position - USUAL_KEY_INTERVAL)
    }

    fn next(&mut self, skip: Skippable) -> Result<Option<DecodedFrame>> {
        if let Some(landed) = self.run.landed.take() {
            return Ok(Some(landed));
        }
        while let Some(frame) = self.decode(skip)? {
            let stamped = frame.timestamp().map(|timestamp| self.cadence.start(timestamp));
            let start = match (stamped, self.run.previous) {
                (Some(start), _) => start,
                (None, Some(previous)) => previous + self.interval,
                (None, None) if self.run.midway => return Ok(None),
                (None, None) => Time::ZERO,
            };
            let is_first = match self.run.previous {
                Some(previous) if start <= previous.max(Time::ZERO) => {
                    self.run.jumped_back |= start + Time::seconds(1) < previous;
                    continue;
                }
                Some(_) => false,
                None if self.run.key_frame.is_some_and(|key_frame| start < key_frame) => continue,
                None => !self.run.midway || start <= self.container.start(self.track).unwrap_or_default(),
            };
            if let Some((previous, key_frame)) = self.run.previous.zip(self.run.key_frame)
                && self.lost_frame_between(previous, start)
            {
                return self.retry(key_frame, previous);
            }
            self.run.previous = Some(start);
            let picture = VideoPicture::new(frame, self.geometry);
            let picture =
                super::letterbox::within(*self.shape.get_or_insert(picture.displayed_size()), picture);
            return Ok(Some(DecodedFrame { start: if is_first { Time::ZERO } else { start }, picture }));
        }
        Ok(None)
    }

    /// Reordering and threads hold the first frame back until about five have been decoded.
    fn poster(&mut self) -> Result<Option<Arc<dyn RawPicture>>> {
        let picture = super::first::picture(&mut self.container, false).ok();
        self.container.rewind()?;
        Ok(picture.map(|picture| Arc::new(picture) as _))
    }

    fn skipped_until(&self) -> Time {
        self.run.skipped_until
    }

    fn interval(&self) -> Time {
        self.interval
    }
}

pub fn verify(container: Container) -> Result<()> {
    // Frame threads lose the marks of concealed damage.
    let mut video = Video::with_options(container, &[("threads", "1"), ("err_detect", "crccheck+explode")])?;
    let mut reached = None;
    loop {
        let frame = video.next(Skippable::EndingBy(Time::ZERO));
        if video.run.jumped_back {
            let message = format!("the video's timestamps jump back after {}", reached.unwrap_or_default());
            let hint = "give it new ones with `ffmpeg -i FILE video.mp4`";
            return Err(MediaError::bad(message).with_hint(hint));
        }
        // A recording may begin in the middle of a group of pictures.
        let damaged = take(&mut video.run.damaged) | take(&mut video.container.damaged);
        let intact = !damaged || reached.is_none();
        match frame {
            Ok(None) if intact => return Ok(()),
            Ok(Some(frame)) if intact => reached = Some(frame.start),
            _ => return Err(MediaError::damaged("picture", reached.unwrap_or_default())),
        }
    }
}
