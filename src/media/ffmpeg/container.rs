//! Reads the packets of one local file.

use std::path::{Path, PathBuf};

use ffmpeg_next::format::context::{Input, StreamIo};
use ffmpeg_next::format::stream::Disposition;
use ffmpeg_next::{Dictionary, Error, Packet, Rational, Stream, ffi};

use super::raw::TrackKind;
use crate::base::time::Time;
use crate::media::Kind;
use crate::media::error::{MediaError, Result};
use crate::media::file::MediaFile;
use crate::media::format::{Format, usage};

/// None of these demuxers opens other files, as playlists do.
const DEMUXERS: &str = "mov,matroska,avi,mpeg,mpegts,mpegvideo,asf,flv,ogg,dv,mxf,rm,ivf,nut,yuv4mpegpipe,\
    h264,hevc,m4v,wav,w64,aiff,caf,flac,mp3,aac,ac3,eac3,dts,amr,au,voc,ape,wv,tta";
/// Until it may decode a frame of an MP4's sound, FFmpeg goes on reading, and then keeps 5 MB of packets in memory.
const MP4_SOUND_DECODERS: &str =
    "aac,ac3,eac3,mp3float,opus,flac,alac,pcm_s16le,pcm_s16be,pcm_s24le,pcm_s24be";
/// After this many unreadable packets in a row, the rest of a file is given up.
const MOST_BAD_PACKETS: usize = 1000;

pub struct Container {
    pub input: Input,
    pub format: Format,
    path: PathBuf,
    /// The timestamp of position 0: where the earlier of picture and sound starts.
    pub origin: Time,
    /// Some data were passed over as unreadable.
    pub damaged: bool,
}

/// A stream, and how to read its timestamps.
#[derive(Clone, Copy)]
pub struct Track {
    pub index: usize,
    pub time_base: Rational,
    origin: Time,
}

impl Track {
    pub fn length(self, ticks: i64) -> Time {
        let Rational(numerator, denominator) = self.time_base;
        Time::ratio(ticks.saturating_mul(numerator.into()), denominator.into())
    }

    pub fn position(self, timestamp: i64) -> Time {
        self.length(timestamp) - self.origin
    }

    /// The last timestamp that is not after `position`.
    fn timestamp(self, position: Time) -> i64 {
        let nearest = ((position + self.origin).as_secs() / f64::from(self.time_base)).round() as i64;
        nearest.saturating_sub((self.position(nearest) > position).into())
    }
}

impl Container {
    pub fn open(path: &Path, format: Format) -> Result<Container> {
        Container::open_with(path, format, Dictionary::new())
    }

    pub fn open_with(path: &Path, format: Format, mut options: Dictionary) -> Result<Container> {
        super::library::prepare();
        // Reads an AVI by its index, without which a damaged chunk shifts all later times.
        options.set("fflags", "+sortdts");
        options.set("format_whitelist", DEMUXERS);
        options.set("protocol_whitelist", "none");
        if matches!(format, Format::Mp4 | Format::Heif(_)) {
            // The header says enough of the picture; FFmpeg would decode several frames to learn more.
            options.set("codec_whitelist", MP4_SOUND_DECODERS);
            options.set("fpsprobesize", "0");
        }
        let file = StreamIo::from_read_seek(MediaFile::open(path)?)?;
        let unreadable = |_| match format {
            Format::Unknown => MediaError::bad("this is not a sound or a video of any type that mpn reads"),
            _ => MediaError::bad(format!("this is {}, but it is damaged or cut short", format.name())),
        };
        let input = ffmpeg_next::format::input_from_stream(file, None, Some(options)).map_err(unreadable)?;
        let mut container =
            Container { input, format, path: path.to_owned(), origin: Time::ZERO, damaged: false };
        container.origin =
            container.played().filter_map(|track| container.start(track)).min().unwrap_or_default();
        if format == Format::Mp4 {
            // Nothing before zero is shown, so position 0 is never earlier.
            container.origin = container.origin.max(Time::ZERO);
        }
        Ok(container)
    }

    /// Goes to the very start, which not every demuxer can seek to.
    pub fn rewind(&mut self) -> Result<()> {
        *self = Container::open(&self.path, self.format)?;
        Ok(())
    }

    /// Spares an MP4's reader the data of every other stream.
    pub fn read_only(&mut self, track: Track) {
        let is_mp4 = self.format == Format::Mp4;
        for mut stream in self.input.streams_mut().filter(|stream| is_mp4 && stream.index() != track.index) {
            // SAFETY: the stream is alive, and this field is the caller's to set at any time.
            unsafe { (*stream.as_mut_ptr()).discard = ffi::AVDiscard::AVDISCARD_ALL };
        }
    }

    pub fn video(&self) -> Result<Track> {
        self.best(TrackKind::Video).ok_or_else(|| match self.best(TrackKind::Audio) {
            Some(_) => MediaError::bad("this is a sound, not a video").with_hint(usage(Kind::Audio)),
            None => MediaError::bad("there is no picture in the file"),
        })
    }

    pub fn audio(&self) -> Result<Track> {
        self.best(TrackKind::Audio).ok_or_else(|| MediaError::bad("there is no sound in the file"))
    }

    pub fn played(&self) -> impl Iterator<Item = Track> + use<> {
        self.best(TrackKind::Video).into_iter().chain(self.best(TrackKind::Audio))
    }

    /// Whether it has subtitles that players show unasked, as for lines in a foreign language.
    pub fn has_forced_subtitles(&self) -> bool {
        self.input.streams().any(|stream| {
            TrackKind::of(&stream).is_none() && stream.disposition().contains(Disposition::FORCED)
        })
    }

    /// The stream marked as the default, or else the first. Cover art is not a video.
    fn best(&self, medium: TrackKind) -> Option<Track> {
        let streams = self.input.streams().filter(|stream| {
            TrackKind::of(stream) == Some(medium) && !stream.disposition().contains(Disposition::ATTACHED_PIC)
        });
        let best = streams.min_by_key(|stream| !stream.disposition().contains(Disposition::DEFAULT))?;
        self.track(best.index())
    }

    pub fn track(&self, index: usize) -> Option<Track> {
        Some(Track { index, time_base: self.input.stream(index)?.time_base(), origin: self.origin })
    }

    pub fn stream(&self, track: Track) -> Result<Stream<'_>> {
        let stream = self.input.stream(track.index);
        stream.ok_or_else(|| MediaError::bad("the file was replaced while it was open"))
    }

    pub fn start(&self, track: Track) -> Option<Time> {
        let timestamp = self.input.stream(track.index)?.start_time();
        (timestamp != ffi::AV_NOPTS_VALUE).then(|| track.position(timestamp))
    }

    /// How long a frame of `track` usually lasts.
    pub fn interval(&self, track: Track) -> Time {
        let stream = self.input.stream(track.index);
        let rates = stream.into_iter().flat_map(|stream| [stream.avg_frame_rate(), stream.rate()]);
        let mut intervals =
            rates.filter(|rate| rate.0 > 0).map(|rate| Time::ratio(rate.1.into(), rate.0.into()));
        intervals.find(|&interval| interval > Time::millis(1)).unwrap_or(Time::millis(40))
    }

    /// The next packet of any stream.
    pub fn any_packet(&mut self) -> Result<Option<Packet>> {
        for _ in 0..MOST_BAD_PACKETS {
            let mut packet = Packet::empty();
            // Demuxers skip over damage, and tell only the log.
            let (result, complained) = super::library::listen(|| packet.read(&mut self.input));
            self.damaged |= complained;
            match result {
                Ok(()) => return Ok(Some(packet)),
                Err(Error::Eof) => return Ok(None),
                Err(Error::InvalidData | Error::Other { errno: ffmpeg_next::error::EAGAIN }) => {
                    self.damaged = true
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(None)
    }

    pub fn packet(&mut self, track: Track) -> Result<Option<Packet>> {
        while let Some(packet) = self.any_packet()? {
            // A decoder takes an empty packet for the end.
            if packet.stream() == track.index && packet.size() > 0 {
                return Ok(Some(packet));
            }
        }
        Ok(None)
    }

    /// Aims at the key frame before `position`, but may land later. False if it could not seek.
    pub fn seek(&mut self, track: Track, position: Time) -> bool {
        let (index, timestamp) = (track.index as i32, track.timestamp(position));
        // SAFETY: the context is open, and FFmpeg checks the stream's index.
        unsafe {
            ffi::avformat_seek_file(self.input.as_mut_ptr(), index, i64::MIN, timestamp, timestamp, 0) >= 0
        }
    }

    /// The key frame before `position`, if the file's index reaches that far.
    pub fn key_frame_before(&self, track: Track, position: Time) -> Option<Time> {
        let stream = self.input.stream(track.index)?;
        let find = |flags| {
            // SAFETY: the stream is alive and only read, and the entry is copied before it can move.
            unsafe {
                let stream = stream.as_ptr().cast_mut();
                let entry =
                    ffi::avformat_index_get_entry_from_timestamp(stream, track.timestamp(position), flags);
                entry.as_ref().map(|entry| track.position(entry.timestamp))
            }
        };
        // MPEG streams index only the places that they have visited.
        let has_index = matches!(self.demuxer(), "mov" | "matroska" | "avi");
        let indexed = self.format == Format::Mp4 || (has_index && find(0).is_some());
        indexed.then(|| find(ffi::AVSEEK_FLAG_BACKWARD).unwrap_or_default())
    }

    /// FFmpeg's name for the type of the file.
    pub fn demuxer(&self) -> &'static str {
        let format = self.input.format();
        let name = format.name().split(',').next();
        DEMUXERS.split(',').find(|&known| Some(known) == name).unwrap_or_default()
    }

    /// Whether the index names data beyond the end of the file.
    pub fn lacks_indexed_data(&self, track: Track) -> bool {
        let Some(stream) = self.input.stream(track.index) else { return false };
        // SAFETY: the stream is alive and only read. An index out of range gives a null pointer.
        let end = unsafe {
            let last = ffi::avformat_index_get_entries_count(stream.as_ptr()) - 1;
            let entry = ffi::avformat_index_get_entry(stream.as_ptr().cast_mut(), last);
            entry.as_ref().map(|entry| entry.pos.saturating_add(entry.size().into()))
        };
        end.zip(self.input.io_size()).is_some_and(|(end, size)| end > size)
    }
}
