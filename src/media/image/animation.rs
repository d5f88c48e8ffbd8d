//! Animated GIF, PNG and WebP, as footage that never ends.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, Frames, ImageDecoder, ImageFormat, Rgba};

use super::bitmap::{self, ViewingHints};
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::file::MediaFile;
use crate::media::footage::{DecodedFrame, Footage, Paint, RawPicture, Skippable};
use crate::media::raster::pixel_count;
use crate::media::{Raster, View};

pub struct Animation {
    path: PathBuf,
    format: ImageFormat,
    look: ViewingHints,
    frames: Frames<'static>,
    /// When the next frame starts.
    clock: Time,
    /// The length of one loop, once its end has been seen.
    period: Option<Time>,
    delay: Time,
}

impl Animation {
    pub fn open(path: &Path, format: ImageFormat) -> Result<Animation> {
        let mut decoder = bitmap::open(path, format)?;
        pixel_count(decoder.dimensions().into())?;
        Ok(Animation {
            path: path.to_owned(),
            format,
            look: ViewingHints::of(&mut decoder),
            frames: frames(path, format)?,
            clock: Time::ZERO,
            period: None,
            delay: Time::millis(100),
        })
    }
}

impl Footage for Animation {
    fn seek(&mut self, to: Time) -> Result<()> {
        self.frames = frames(&self.path, self.format)?;
        self.clock = self.entry_before(to);
        Ok(())
    }

    fn entry_before(&self, position: Time) -> Time {
        self.period.map_or(Time::ZERO, |period| period.times(position.count_of(period)))
    }

    fn next(&mut self, _: Skippable) -> Result<Option<DecodedFrame>> {
        let frame = match self.frames.next() {
            Some(frame) => frame?,
            None => {
                self.period.get_or_insert(self.clock);
                self.frames = frames(&self.path, self.format)?;
                self.frames.next().ok_or_else(|| MediaError::bad("the animation has no frames"))??
            }
        };
        let start = self.clock;
        self.delay = delay(&frame);
        self.clock += self.delay;
        let stored = bitmap::to_raster(frame.into_buffer().into());
        Ok(Some(DecodedFrame { start, picture: Arc::new(Cel { stored, look: self.look.clone() }) }))
    }

    fn interval(&self) -> Time {
        self.delay
    }
}

struct Cel {
    stored: Raster,
    look: ViewingHints,
}

impl RawPicture for Cel {
    fn bytes(&self) -> usize {
        size_of_val(self.stored.pixels.as_slice())
    }

    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        Ok(Arc::new(self.look.show(&self.stored, view)?))
    }
}

pub fn has_several_frames(path: &Path, format: ImageFormat) -> Result<bool> {
    let file = BufReader::new(MediaFile::open(path)?);
    Ok(match format {
        ImageFormat::Png => PngDecoder::new(file)?.is_apng()?,
        ImageFormat::WebP => WebPDecoder::new(file)?.has_animation(),
        ImageFormat::Gif => {
            frames(path, format)?.take(2).try_fold(0, |count, frame| frame.map(|_| count + 1))? == 2
        }
        _ => false,
    })
}

pub fn verify(path: &Path, format: ImageFormat) -> Result<()> {
    let mut clock = Time::ZERO;
    for frame in frames(path, format)? {
        clock += delay(&frame.map_err(|_| MediaError::damaged("animation", clock))?);
    }
    Ok(())
}

fn frames(path: &Path, format: ImageFormat) -> Result<Frames<'static>> {
    let file = BufReader::new(MediaFile::open(path)?);
    Ok(match format {
        ImageFormat::Png => PngDecoder::new(file)?.apng()?.into_frames(),
        ImageFormat::Gif => GifDecoder::new(file)?.into_frames(),
        ImageFormat::WebP => {
            let mut decoder = WebPDecoder::new(file)?;
            // Without a background the decoder never clears a frame that asks to be disposed of.
            decoder.set_background_color(Rgba([0; 4]))?;
            decoder.into_frames()
        }
        _ => return Err(MediaError::bad("the image is not animated")),
    })
}

/// As in browsers, a delay of 10 ms or less means a tenth of a second.
fn delay(frame: &image::Frame) -> Time {
    let (numerator, denominator) = frame.delay().numer_denom_ms();
    let delay = Time::ratio(numerator.into(), 1000 * i64::from(denominator));
    if delay <= Time::millis(10) { Time::millis(100) } else { delay }
}
