//! Writes H.264 and AAC into an MP4.

use std::collections::VecDeque;
use std::path::Path;

use ffmpeg_next::codec::{self, Context};
use ffmpeg_next::format::context::Output;
use ffmpeg_next::format::{Pixel, Sample, sample};
use ffmpeg_next::{ChannelLayout, Dictionary, Error, Packet, Rational, encoder, frame, picture};
use yuv::{BufferStoreMut, YuvConversionMode, YuvPlanarImageMut, YuvRange, YuvStandardMatrix};

use crate::media::error::{MediaError, Result};
use crate::time::Time;

const VIDEO_STREAM: usize = 0;
const AUDIO_STREAM: usize = 1;
const TICKS_PER_SECOND: u32 = 90_000;
const SAMPLE_RATE: i32 = 48_000;
/// A picture that stays is encoded again this often: players stall and seek badly in longer gaps.
const REPEAT_INTERVAL: Time = Time::millis(250);
const KEY_FRAME_INTERVAL: Time = Time::seconds(5);

/// The frame rate varies: a picture that stays costs four frames a second.
pub struct Mp4Writer {
    output: Output,
    video: encoder::Video,
    audio: encoder::Audio,
    fps: f64,
    /// In ticks, for the frames that the encoder has yet to give back.
    frame_lengths: VecDeque<i64>,
    next_key_frame: Time,
    /// Less than a packet of sound.
    pending: Vec<[f32; 2]>,
    samples_sent: i64,
}

impl Mp4Writer {
    /// Both sides of `size` must be even.
    pub fn create(path: &Path, size: [u32; 2], fps: f64) -> Result<Mp4Writer> {
        super::library::prepare();
        let name = path.to_str().filter(|name| !name.contains('\0'));
        let name = name.ok_or_else(|| MediaError::bad("the video's name is not valid Unicode"))?;
        let (video, audio) = (video_encoder(size, fps)?, audio_encoder()?);
        // The prefix keeps a name with a colon from being taken for a URL.
        let mut output = ffmpeg_next::format::output_as(&format!("file:{name}"), "mp4").map_err(failed)?;
        let mut stream = output.add_stream_with(&video).map_err(failed)?;
        stream.set_time_base(video.time_base());
        output.add_stream_with(&audio).map_err(failed)?.set_time_base(audio.time_base());
        // The default scale would round the length to a millisecond.
        let options = [("movflags", "+faststart"), ("movie_timescale", "48000")];
        output.write_header_with(options.iter().collect()).map_err(failed)?;
        let (frame_lengths, pending) = (VecDeque::new(), Vec::new());
        Ok(Mp4Writer {
            output,
            video,
            audio,
            fps,
            frame_lengths,
            next_key_frame: Time::ZERO,
            pending,
            samples_sent: 0,
        })
    }

    /// Shows an opaque picture over a span. Spans come back to back and start on the frame grid.
    pub fn picture(&mut self, pixels: &[u32], from: Time, until: Time) -> Result<()> {
        let mut frame = to_yuv(pixels, self.video.width(), self.video.height())?;
        let count = ((until - from).as_secs() * self.fps - 1e-3).ceil().max(1.0) as u64;
        let step = (REPEAT_INTERVAL.as_secs() * self.fps).max(1.0) as u64;
        let start_of = |index: u64| from + Time::from_secs(index as f64 / self.fps);
        let mut spans = Vec::new();
        let mut index = 0;
        while index < count {
            // The span's last frame is always written: some tools seek to the frame after a time.
            let next = (index + step).min(count - 1).max(index + 1);
            spans.push(start_of(index)..if next == count { until } else { start_of(next) });
            index = next;
        }
        for span in spans {
            let (start, end) = (span.start.frames(TICKS_PER_SECOND), span.end.frames(TICKS_PER_SECOND));
            if end <= start {
                continue;
            }
            let is_key = span.start >= self.next_key_frame;
            if is_key {
                self.next_key_frame = span.start + KEY_FRAME_INTERVAL;
            }
            frame.set_kind(if is_key { picture::Type::I } else { picture::Type::None });
            frame.set_pts(Some(start));
            self.frame_lengths.push_back(end - start);
            self.video.send_frame(&frame).map_err(failed)?;
            self.write_packets(VIDEO_STREAM)?;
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
        self.write_packets(VIDEO_STREAM)?;
        self.write_packets(AUDIO_STREAM)?;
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
        self.write_packets(AUDIO_STREAM)
    }

    fn write_packets(&mut self, stream: usize) -> Result<()> {
        let encoder: &mut encoder::Encoder =
            if stream == VIDEO_STREAM { &mut self.video } else { &mut self.audio };
        let stream_base = self.output.stream(stream).map_or(encoder.time_base(), |stream| stream.time_base());
        loop {
            let mut packet = Packet::empty();
            match encoder.receive_packet(&mut packet) {
                Err(Error::Eof | Error::Other { errno: ffmpeg_next::error::EAGAIN }) => return Ok(()),
                result => result.map_err(failed)?,
            }
            if stream == VIDEO_STREAM {
                packet.set_duration(self.frame_lengths.pop_front().unwrap_or_default());
            }
            packet.set_stream(stream);
            packet.rescale_ts(encoder.time_base(), stream_base);
            packet.write_interleaved(&mut self.output).map_err(failed)?;
        }
    }
}

fn failed(error: Error) -> MediaError {
    MediaError::bad(format!("the video cannot be written: {error}"))
}

fn context_for(name: &str) -> Result<encoder::Encoder> {
    let codec = encoder::find_by_name(name).ok_or_else(|| {
        MediaError::bad(format!("this machine's FFmpeg has no {name} encoder"))
            .with_hint("install a full FFmpeg")
    })?;
    let mut context = Context::new_with_codec(codec);
    context.set_flags(codec::Flags::GLOBAL_HEADER);
    Ok(context.encoder())
}

fn video_encoder([width, height]: [u32; 2], fps: f64) -> Result<encoder::Video> {
    let mut video = context_for("libx264")?.video().map_err(failed)?;
    video.set_width(width);
    video.set_height(height);
    video.set_format(Pixel::YUV420P);
    video.set_aspect_ratio((1, 1));
    video.set_time_base((1, TICKS_PER_SECOND as i32));
    video.set_frame_rate(Some(Rational::from(fps)));
    // With reordered frames of uneven length, players disagree about the length of the file.
    video.set_max_b_frames(0);
    let options = [
        ("preset", "veryfast"),
        ("crf", "20"),
        ("threads", "auto"),
        ("forced-idr", "1"),
        ("colorspace", "bt709"),
        ("color_primaries", "bt709"),
        ("color_trc", "bt709"),
        ("color_range", "tv"),
    ];
    video.open_with(options.iter().collect::<Dictionary>()).map_err(failed)
}

fn audio_encoder() -> Result<encoder::Audio> {
    let mut audio = context_for("aac")?.audio().map_err(failed)?;
    audio.set_rate(SAMPLE_RATE);
    audio.set_format(Sample::F32(sample::Type::Planar));
    audio.set_channel_layout(ChannelLayout::STEREO);
    audio.set_bit_rate(192_000);
    audio.set_time_base((1, SAMPLE_RATE));
    // At this bit rate the fast coder sounds the same as the default one.
    audio.open_with([("aac_coder", "fast")].iter().collect::<Dictionary>()).map_err(failed)
}

fn to_yuv(pixels: &[u32], width: u32, height: u32) -> Result<frame::Video> {
    let mut planes = YuvPlanarImageMut::alloc(width, height, yuv::YuvChromaSubsampling::Yuv420);
    let (range, matrix) = (YuvRange::Limited, YuvStandardMatrix::Bt709);
    yuv::bgra_to_yuv420(
        &mut planes,
        bytemuck::cast_slice(pixels),
        4 * width,
        range,
        matrix,
        YuvConversionMode::Balanced,
    )
    .map_err(|error| MediaError::bad(format!("the picture does not fit the video: {error}")))?;
    let mut frame = frame::Video::new(Pixel::YUV420P, width, height);
    let sources: [(&BufferStoreMut<u8>, u32); 3] = [
        (&planes.y_plane, planes.y_stride),
        (&planes.u_plane, planes.u_stride),
        (&planes.v_plane, planes.v_stride),
    ];
    for (plane, (source, source_stride)) in sources.into_iter().enumerate() {
        let stride = frame.stride(plane);
        for (to, from) in
            frame.data_mut(plane).chunks_mut(stride).zip(source.borrow().chunks(source_stride as usize))
        {
            to[..from.len()].copy_from_slice(from);
        }
    }
    Ok(frame)
}
