//! Writes H.264 and AAC into an MP4.

use std::collections::VecDeque;
use std::path::Path;

use ffmpeg_next::format::context::Output;
use ffmpeg_next::format::{Sample, sample};
use ffmpeg_next::{ChannelLayout, Dictionary, Error, Packet, Rational, encoder, frame, picture};
use yuv::{BufferStoreMut, YuvConversionMode, YuvPlanarImageMut, YuvRange, YuvStandardMatrix};

use super::encoder::{CANDIDATES, EncoderChoice, H264, VideoFormat, context_for};
use super::planes::{PixelFormat, Planes};
use super::{repeat, text_track};
use crate::base::time::Time;
use crate::media::Subtitles;
use crate::media::error::{MediaError, Result};

const VIDEO_STREAM: usize = 0;
const AUDIO_STREAM: usize = 1;
const SUBTITLE_STREAM: usize = 2;
const FEWEST_TICKS_PER_SECOND: u32 = 90_000;
const SAMPLE_RATE: i32 = 48_000;
const KEY_FRAME_INTERVAL: Time = Time::seconds(5);

/// What a film has beside its picture and its sound.
#[derive(Default)]
pub struct Mp4Extras {
    pub length: Time,
    /// The chapters are in order, and each lasts until the next.
    pub chapters: Vec<Chapter>,
    pub subtitles: Option<Subtitles>,
}

pub struct Chapter {
    pub start: Time,
    pub title: String,
}

/// The frame rate is constant, and the last frame is cut to the length of the film.
pub struct Mp4Writer {
    output: Output,
    video: encoder::Video,
    audio: encoder::Audio,
    /// The length of a frame, and of the film so far, in the encoder's ticks.
    frame_ticks: i64,
    end: i64,
    frames_shown: i64,
    /// How many repeats follow each frame that the encoder has yet to give back.
    repeats_due: VecDeque<i64>,
    /// A repeat for each frame number, or none if the encoder has to code every frame.
    repeats: Vec<Vec<u8>>,
    /// The encoder's frames since its last key frame.
    frame_number: i64,
    next_key_frame: Time,
    /// Less than a packet of sound.
    pending: Vec<[f32; 2]>,
    samples_sent: i64,
}

impl Mp4Writer {
    /// Both sides of `size` must be even.
    pub fn create(path: &Path, size: [u32; 2], fps: f64, extras: &Mp4Extras) -> Result<Mp4Writer> {
        Mp4Writer::with_encoders(&CANDIDATES, path, size, fps, extras)
    }

    pub(in crate::media) fn with_encoders(
        encoders: &[EncoderChoice],
        path: &Path,
        size: [u32; 2],
        fps: f64,
        extras: &Mp4Extras,
    ) -> Result<Mp4Writer> {
        super::library::prepare();
        let name = path.to_str().filter(|name| !name.contains('\0'));
        let name = name.ok_or_else(|| MediaError::bad("the video's name is not valid Unicode"))?;
        let rate = Rational::from(fps).reduce_with_limit(100_000).unwrap_or_else(|nearest| nearest);
        // A frame must last a whole number of ticks.
        let scale = FEWEST_TICKS_PER_SECOND.div_ceil(rate.numerator() as u32) as i32;
        let format = VideoFormat { size, rate, ticks_per_second: rate.numerator() * scale };
        let H264 { encoder: video, admits_repeats } = super::encoder::open(encoders, &format)?;
        let audio = audio_encoder()?;
        // The prefix keeps a name with a colon from being taken for a URL.
        let mut output = ffmpeg_next::format::output_as(&format!("file:{name}"), "mp4").map_err(failed)?;
        let mut stream = output.add_stream_with(&video).map_err(failed)?;
        stream.set_time_base(video.time_base());
        stream.set_avg_frame_rate(rate);
        output.add_stream_with(&audio).map_err(failed)?.set_time_base(audio.time_base());
        if extras.subtitles.is_some() {
            let description = text_track::description()?;
            output.add_stream_with(&description).map_err(failed)?.set_time_base(text_track::TIME_BASE);
        }
        add_chapters(&mut output, extras)?;
        let options = [
            ("movflags", "+faststart"),
            // The default scale would round the length to a millisecond.
            ("movie_timescale", "48000"),
            // The encoder may be several slides behind, and the sound must wait for it.
            ("max_interleave_delta", "0"),
        ];
        output.write_header_with(options.iter().collect()).map_err(failed)?;
        let mut writer = Mp4Writer {
            output,
            video,
            audio,
            frame_ticks: i64::from(rate.denominator()) * i64::from(scale),
            end: 0,
            frames_shown: 0,
            repeats_due: VecDeque::new(),
            repeats: if admits_repeats { repeat::frames(size) } else { Vec::new() },
            frame_number: 0,
            next_key_frame: Time::ZERO,
            pending: Vec::new(),
            samples_sent: 0,
        };
        for sample in
            extras.subtitles.iter().flat_map(|subtitles| text_track::samples(subtitles, extras.length))
        {
            writer.write(sample, SUBTITLE_STREAM, text_track::TIME_BASE.into())?;
        }
        Ok(writer)
    }

    /// Shows an opaque picture over a span. Spans come back to back and start on the frame grid.
    pub fn picture(&mut self, pixels: &[u32], from: Time, until: Time) -> Result<()> {
        let mut frame = to_yuv(pixels, self.video.width(), self.video.height())?;
        let ticks = until.as_secs() * f64::from(self.video.time_base().denominator());
        self.end = (ticks + 1e-3) as i64;
        let count = (ticks / self.frame_ticks as f64 - 1e-3).ceil().max(1.0) as i64 - self.frames_shown;
        let repeats = if self.repeats.is_empty() { 0 } else { (count - 1) / repeat::CYCLE * repeat::CYCLE };
        for left in (0..count - repeats).rev() {
            let is_key = until > self.next_key_frame;
            if is_key {
                self.next_key_frame = until.max(from + KEY_FRAME_INTERVAL);
            }
            frame.set_kind(if is_key { picture::Type::I } else { picture::Type::None });
            frame.set_pts(Some(self.frames_shown * self.frame_ticks));
            let repeats = if left == 0 { repeats } else { 0 };
            self.repeats_due.push_back(repeats);
            self.frames_shown += 1 + repeats;
            self.video.send_frame(&frame).map_err(failed)?;
            self.write_pictures()?;
        }
        Ok(())
    }

    /// Takes any amount of sound at 48 kHz.
    pub fn sound(&mut self, frames: &[[f32; 2]]) -> Result<()> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(frames);
        let mut packets = pending.chunks_exact(self.audio.frame_size() as usize);
        packets.try_for_each(|packet| self.encode_sound(packet))?;
        self.pending = packets.remainder().to_vec();
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        let rest = std::mem::take(&mut self.pending);
        if !rest.is_empty() {
            self.encode_sound(&rest)?;
        }
        self.video.send_eof().and(self.audio.send_eof()).map_err(failed)?;
        self.write_pictures()?;
        self.write_sound()?;
        self.output.write_trailer().map_err(failed)
    }

    fn encode_sound(&mut self, frames: &[[f32; 2]]) -> Result<()> {
        let mut frame = frame::Audio::new(self.audio.format(), frames.len(), ChannelLayout::STEREO);
        for channel in 0..2 {
            frame.plane_mut::<f32>(channel).iter_mut().zip(frames).for_each(|(to, from)| *to = from[channel]);
        }
        frame.set_rate(SAMPLE_RATE as u32);
        frame.set_pts(Some(self.samples_sent));
        self.samples_sent += frames.len() as i64;
        self.audio.send_frame(&frame).map_err(failed)?;
        self.write_sound()
    }

    fn write_sound(&mut self) -> Result<()> {
        while let Some(packet) = receive(&mut self.audio)? {
            self.write(packet, AUDIO_STREAM, self.audio.time_base())?;
        }
        Ok(())
    }

    fn write_pictures(&mut self) -> Result<()> {
        while let Some(packet) = receive(&mut self.video)? {
            self.frame_number = if packet.is_key() { 0 } else { self.frame_number + 1 };
            let start = packet.pts().unwrap_or_default();
            self.write_frame(packet, start)?;
            for index in 1..=self.repeats_due.pop_front().unwrap_or_default() {
                let repeat = &self.repeats[((self.frame_number + index) % repeat::CYCLE) as usize];
                self.write_frame(Packet::copy(repeat), start + index * self.frame_ticks)?;
            }
        }
        Ok(())
    }

    fn write_frame(&mut self, mut packet: Packet, start: i64) -> Result<()> {
        packet.set_pts(Some(start));
        packet.set_dts(Some(start));
        packet.set_duration((self.end - start).clamp(1, self.frame_ticks));
        self.write(packet, VIDEO_STREAM, self.video.time_base())
    }

    fn write(&mut self, mut packet: Packet, stream: usize, time_base: Rational) -> Result<()> {
        packet.set_stream(stream);
        packet
            .rescale_ts(time_base, self.output.stream(stream).map_or(time_base, |stream| stream.time_base()));
        packet.write_interleaved(&mut self.output).map_err(failed)
    }
}

/// A chapter of less than a millisecond is left out.
fn add_chapters(output: &mut Output, Mp4Extras { length, chapters, .. }: &Mp4Extras) -> Result<()> {
    let ends = chapters.iter().skip(1).map(|next| next.start).chain([*length]);
    for (id, (chapter, end)) in (0..).zip(chapters.iter().zip(ends)) {
        let [start, end] = [chapter.start, end].map(|time| time.frames(1000));
        if start < end {
            let title = chapter.title.replace(char::is_control, " ");
            output.add_chapter(id, (1, 1000), start, end, title).map_err(failed)?;
        }
    }
    Ok(())
}

fn receive(encoder: &mut encoder::Encoder) -> Result<Option<Packet>> {
    let mut packet = Packet::empty();
    match encoder.receive_packet(&mut packet) {
        Ok(()) => Ok(Some(packet)),
        Err(Error::Eof | Error::Other { errno: ffmpeg_next::error::EAGAIN }) => Ok(None),
        Err(error) => Err(failed(error)),
    }
}

fn failed(error: Error) -> MediaError {
    MediaError::bad(format!("the video cannot be written: {error}"))
}

fn audio_encoder() -> Result<encoder::Audio> {
    let missing =
        || MediaError::bad("this machine's FFmpeg has no AAC encoder").with_hint("install a full FFmpeg");
    let mut audio = context_for("aac").ok_or_else(missing)?.audio().map_err(failed)?;
    audio.set_rate(SAMPLE_RATE);
    audio.set_format(Sample::F32(sample::Type::Planar));
    audio.set_channel_layout(ChannelLayout::STEREO);
    audio.set_bit_rate(192_000);
    audio.set_time_base((1, SAMPLE_RATE));
    // At this bit rate the fast coder sounds the same as the default one.
    audio.open_with([("aac_coder", "fast")].iter().collect::<Dictionary>()).map_err(failed)
}

fn to_yuv(pixels: &[u32], width: u32, height: u32) -> Result<frame::Video> {
    let mut frame = Planes::new(PixelFormat::YUV420, [width, height])?;
    let [y_stride, u_stride, v_stride] = [0, 1, 2].map(|plane| frame.stride(plane) as u32);
    let [y_plane, u_plane, v_plane] = frame.planes_mut().map(BufferStoreMut::Borrowed);
    let mut planes =
        YuvPlanarImageMut { y_plane, y_stride, u_plane, u_stride, v_plane, v_stride, width, height };
    let (range, matrix) = (YuvRange::Limited, YuvStandardMatrix::Bt709);
    let bytes = bytemuck::cast_slice(pixels);
    yuv::bgra_to_yuv420(&mut planes, bytes, 4 * width, range, matrix, YuvConversionMode::Balanced)
        .map_err(|error| MediaError::bad(format!("the picture does not fit the video: {error}")))?;
    Ok(frame.0)
}
