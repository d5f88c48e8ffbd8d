//! Sound decoded by Symphonia.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known as codecs;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::packet::Packet;
use symphonia::core::units::Timestamp;

use crate::media::error::{MediaError, Result};
use crate::media::file::MediaFile;
use crate::media::samples::{RateWatch, SoundBlock, SoundDecoder, SoundFacts};

/// Frames decoded before a seek's target. An MP3 frame may borrow bits from many before it.
const RUN_UP: i64 = 16 * 1152;

pub struct Native {
    path: PathBuf,
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: Track,
    codec: AudioCodecId,
    rate: u32,
    /// The number of channels in the last packet that was decoded.
    channels: usize,
    watch: RateWatch,
    /// Packets that end before this are not decoded.
    wanted_from: i64,
    /// Where the next packet starts, unless some are lost.
    expected: Option<i64>,
}

impl MediaSource for MediaFile {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length())
    }
}

impl From<Error> for MediaError {
    fn from(error: Error) -> MediaError {
        match error {
            Error::IoError(error) => error.into(),
            error => MediaError::undecodable(error),
        }
    }
}

impl Native {
    /// Fails unless some sound can be decoded.
    pub fn open(path: &Path) -> Result<Native> {
        let no_sound = || MediaError::bad("there is no sound in the file");
        let reader = read(path)?;
        let track = reader.default_track(TrackType::Audio).ok_or_else(no_sound)?.clone();
        let parameters = track.codec_params.as_ref().and_then(|all| all.audio()).ok_or_else(no_sound)?;
        let (codec, rate) = (parameters.codec, parameters.sample_rate.ok_or_else(no_sound)?);
        // Without its high band, which only FFmpeg decodes, HE-AAC looks like AAC at a low rate.
        let may_be_he_aac = cfg!(feature = "video") && codec == codecs::CODEC_ID_AAC;
        let counts_frames =
            track.time_base.is_some_and(|base| (base.numer.get(), base.denom.get()) == (1, rate));
        if may_be_he_aac || !counts_frames {
            return Err(no_sound());
        }
        let mut native = Native {
            path: path.to_owned(),
            reader,
            decoder: decoder_for(parameters)?,
            track,
            codec,
            rate,
            channels: 0,
            watch: RateWatch::default(),
            wanted_from: i64::MIN,
            expected: None,
        };
        while native.next()?.ok_or_else(no_sound)?.frames() == 0 {}
        native.seek(0)?;
        Ok(native)
    }

    /// The timestamp of position 0. An Ogg stream recorded from a broadcast starts late.
    fn origin(&self) -> i64 {
        self.track.start_ts.get().max(0)
    }

    fn packet(&mut self) -> Result<Option<Packet>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track.id => {}
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => return Ok(None),
                // Another Ogg stream is chained to this one.
                Err(Error::ResetRequired) => return Ok(None),
                result => return Ok(result?),
            }
        }
    }

    /// False if the packet gave nothing that can be played.
    fn decode(&mut self, packet: &Packet) -> Result<bool> {
        let mut rate = self.decoder.decode(packet).map(|decoded| decoded.spec().rate());
        // An MP3 decoder refuses any rate or number of channels but the first that it met.
        if rate.is_err() && self.is_mpeg() {
            let mut fresh = decoder_for(self.decoder.codec_params())?;
            rate = fresh.decode(packet).map(|decoded| decoded.spec().rate());
            if rate.is_ok() {
                self.decoder = fresh;
            }
        }
        rate.map_or(Ok(false), |rate| self.watch.admits(rate, self.rate))
    }

    fn is_mpeg(&self) -> bool {
        [codecs::CODEC_ID_MP1, codecs::CODEC_ID_MP2, codecs::CODEC_ID_MP3].contains(&self.codec)
    }

    /// How many frames at the end of a packet the encoder added.
    fn padding(&self, packet: &Packet) -> usize {
        // An MP3's length is trusted only where a tag gave it, and files joined end to end play on.
        let tagged_end =
            self.track.num_frames.zip(self.track.padding).map(|(frames, more)| frames + u64::from(more));
        let trusted = !self.is_mpeg() || tagged_end.is_some_and(|end| packet.pts.get() < end as i64);
        if trusted { packet.trim_end.get() as usize } else { 0 }
    }
}

impl SoundDecoder for Native {
    fn facts(&self) -> SoundFacts {
        let sounds = self.reader.tracks().iter().filter_map(|track| track.codec_params.as_ref()?.audio());
        SoundFacts { tracks: sounds.count(), channels: self.channels }
    }

    fn rate(&self) -> u32 {
        self.rate
    }

    fn promised(&self) -> Option<i64> {
        let is_tagged = self.is_mpeg() && self.track.padding.is_some();
        self.track.num_frames.filter(|_| is_tagged).map(|frames| frames as i64)
    }

    fn seek(&mut self, frame: i64) -> Result<()> {
        self.wanted_from = frame - RUN_UP;
        self.expected = None;
        self.decoder.reset();
        // A reader that has been used may keep part of an old packet across a seek.
        self.reader = read(&self.path)?;
        let last = self.track.num_frames.map_or(i64::MAX, |frames| frames as i64 - RUN_UP);
        let target = self.wanted_from.min(last);
        let to = SeekTo::Timestamp { ts: Timestamp::new(target + self.origin()), track_id: self.track.id };
        // Symphonia seeks in ADPCM as if each block held one frame.
        let adpcm =
            [codecs::CODEC_ID_ADPCM_MS, codecs::CODEC_ID_ADPCM_IMA_WAV, codecs::CODEC_ID_ADPCM_IMA_QT];
        if target > 0 && !adpcm.contains(&self.codec) && self.reader.seek(SeekMode::Accurate, to).is_err() {
            self.reader = read(&self.path)?;
        }
        Ok(())
    }

    fn seek_to_end(&mut self) -> Result<()> {
        let claimed = self.track.num_frames.unwrap_or(0) as i64;
        self.seek(claimed)?;
        let mut packet = self.packet()?;
        if packet.is_none() {
            self.seek(0)?;
            packet = self.packet()?;
        }
        let mut last = 0..0;
        while let Some(found) = packet {
            let start = found.pts.get() - self.origin();
            last = start..start + found.block_dur().get() as i64;
            packet = self.packet()?;
        }
        // FLAC's header is exact, whereas others may be estimates, or never filled in.
        if self.codec == codecs::CODEC_ID_FLAC && last.end < claimed {
            return Err(MediaError::cut_short());
        }
        self.seek(last.start)
    }

    fn next(&mut self) -> Result<Option<SoundBlock>> {
        while let Some(packet) = self.packet()? {
            let start = packet.pts.get() - self.origin();
            let end = start + packet.block_dur().get() as i64;
            let lost = self.expected.replace(end).is_some_and(|expected| start > expected);
            if end < self.wanted_from {
                continue;
            }
            let padding = self.padding(&packet);
            if !self.decode(&packet)? {
                // An MP3 cut from a longer one begins with frames whose borrowed bits are gone.
                let damaged = start > RUN_UP || !self.is_mpeg();
                return Ok(Some(SoundBlock { start, damaged, ..SoundBlock::default() }));
            }
            let decoded = self.decoder.last_decoded();
            let speakers = match decoded.spec().channels() {
                Channels::Positioned(speakers) => speakers.bits(),
                _ => 0,
            };
            let mut planes: Vec<Vec<f32>> = Vec::new();
            decoded.copy_to_vecs_planar(&mut planes);
            self.channels = planes.len();
            let mut block = SoundBlock { start, planes, speakers, damaged: lost };
            block.truncate(decoded.frames().saturating_sub(padding));
            return Ok(Some(block));
        }
        Ok(None)
    }
}

fn decoder_for(parameters: &AudioCodecParameters) -> Result<Box<dyn AudioDecoder>> {
    // Trimming is done here: Symphonia's would cut an MP3 at a length that it only estimated.
    let options = AudioDecoderOptions::default().gapless(false);
    Ok(symphonia::default::get_codecs().make_audio_decoder(parameters, &options)?)
}

fn read(path: &Path) -> Result<Box<dyn FormatReader>> {
    let stream = MediaSourceStream::new(Box::new(MediaFile::open(path)?), Default::default());
    Ok(symphonia::default::get_probe().probe(&Hint::new(), stream, Default::default(), Default::default())?)
}
