//! TIFF, with the habits of scanners and fax machines: JPEG inside, pixels that are not square, and pages.

use std::io::{BufReader, Seek};
use std::path::Path;

use image::ImageFormat;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::bitmap::{self, ViewingHints};
use super::density::{self, Density};
use super::{jpeg, survey};
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::media::file::{self, MediaFile};
use crate::media::profile::Profile;
use crate::media::raster::{Orientation, pixel_count};
use crate::media::{Info, Omission, Raster, camera_raw, ffmpeg};

const MOST_MEGABYTES: u64 = 1024;
const MOST_PAGES: usize = 10_000;
const OLD_JPEG: u32 = 6;
const JPEG: u32 = 7;
const YCBCR: u32 = 6;
const LOW_BIT_FIRST: u32 = 2;
const PREMULTIPLIED_ALPHA: u32 = 1;
const OLD_JPEG_START: Tag = Tag::Unknown(513);
const DNG_VERSION: Tag = Tag::Unknown(50706);
const REFERENCE_BLACK_AND_WHITE: Tag = Tag::Unknown(532);

struct Tiff(Decoder<BufReader<MediaFile>>);

/// Who can decode the pixels rightly.
#[derive(PartialEq)]
enum TiffCoding {
    Usual,
    JpegOfLumaAndChroma,
    OldJpeg,
    ReversedBits,
    Premultiplied,
}

/// Most raw files of cameras are TIFF, with a preview as their first picture.
pub fn probe(path: &Path) -> Result<Info> {
    let mut tiff = Tiff::open(path);
    if !camera_raw::is_named_as_raw(path) && !tiff.as_mut().is_some_and(Tiff::is_raw) {
        return describe(path, tiff);
    }
    let preview = describe(path, tiff).map_err(|_| {
        MediaError::bad("this is a camera's raw image, which mpn cannot read").with_hint(camera_raw::DEVELOP)
    })?;
    let [width, height] = preview.size.unwrap_or_default();
    let message =
        format!("it is a camera's raw image, and only its preview of {width}x{height} pixels is shown");
    Ok(Info { omissions: vec![Omission { message, hint: camera_raw::DEVELOP }], ..preview })
}

fn describe(path: &Path, mut tiff: Option<Tiff>) -> Result<Info> {
    let usual =
        tiff.as_mut().is_none_or(|tiff| tiff.coding() == TiffCoding::Usual && tiff.rarity().is_none());
    let mut info = match usual.then(|| survey::probe(path, ImageFormat::Tiff)) {
        Some(Ok(info)) => info,
        Some(Err(error)) if error.problem != MediaProblem::Bad => return Err(error),
        _ => {
            let (stored, look) = decode(path)?;
            Info::still(look.orientation.turn(stored.size), stored.opaque)
        }
    };
    if let Some(mut tiff) = tiff {
        info.size = info.size.map(|size| density::true_size(size, tiff.density(), tiff.look().orientation));
        if let pages @ 2.. = tiff.pages() {
            let hint = "make an image of each page, for example with `magick FILE page.png`";
            let message = format!("it has {pages} pages, and the first is shown");
            info.omissions.push(Omission { message, hint });
        }
    }
    Ok(info)
}

pub fn decode(path: &Path) -> Result<(Raster, ViewingHints)> {
    let mut tiff = Tiff::open(path);
    let is_full_range = tiff.as_mut().is_none_or(Tiff::has_black_at_zero);
    let by_ffmpeg = || ffmpeg::decode_tiff(&file::read(path, MOST_MEGABYTES)?, is_full_range);
    // FFmpeg knows kinds that `image` refuses, such as those with a palette.
    let by_either = || match bitmap::decode(path, ImageFormat::Tiff) {
        Ok((stored, _)) => Ok(stored),
        Err(refusal) if refusal.problem == MediaProblem::Bad => by_ffmpeg().map_err(|_| refusal),
        Err(refusal) => Err(refusal),
    };
    let Some(mut tiff) = tiff else { return Ok((by_either()?, ViewingHints::default())) };
    let stored = match tiff.coding() {
        TiffCoding::Usual => by_either(),
        TiffCoding::JpegOfLumaAndChroma => tiff.luma_and_chroma(),
        TiffCoding::OldJpeg => tiff.old_jpeg(path),
        TiffCoding::ReversedBits => by_ffmpeg(),
        TiffCoding::Premultiplied => {
            bitmap::decode_premultiplied(path, ImageFormat::Tiff).or_else(|_| by_either())
        }
    };
    let stored = stored.map_err(|refusal| match tiff.rarity() {
        Some(rarity) if refusal.problem == MediaProblem::Bad => {
            MediaError::bad(format!("this is a TIFF image with {rarity}, which mpn cannot read"))
                .with_hint("convert it, for example with `magick FILE -colorspace sRGB picture.png`")
        }
        _ => refusal,
    })?;
    Ok((stored, tiff.look()))
}

impl Tiff {
    fn open(path: &Path) -> Option<Tiff> {
        Decoder::new(BufReader::new(MediaFile::open(path).ok()?)).ok().map(Tiff)
    }

    /// A tag's first value.
    fn number(&mut self, tag: Tag) -> Option<u32> {
        self.0.find_tag_unsigned_vec(tag).ok()??.first().copied()
    }

    /// Whether it says that it is a DNG, or that its first picture is a small copy of one further in.
    fn is_raw(&mut self) -> bool {
        const REDUCED: u32 = 1;
        let is_reduced = self.number(Tag::NewSubfileType) == Some(REDUCED);
        let mut has = |tag| !matches!(self.0.find_tag(tag), Ok(None));
        has(DNG_VERSION) || (is_reduced && has(Tag::SubIfd))
    }

    fn coding(&mut self) -> TiffCoding {
        match self.number(Tag::Compression) {
            Some(OLD_JPEG) => TiffCoding::OldJpeg,
            Some(JPEG) if self.number(Tag::PhotometricInterpretation) == Some(YCBCR) => {
                TiffCoding::JpegOfLumaAndChroma
            }
            Some(JPEG) => TiffCoding::Usual,
            _ if self.number(Tag::FillOrder) == Some(LOW_BIT_FIRST) => TiffCoding::ReversedBits,
            _ if self.number(Tag::ExtraSamples) == Some(PREMULTIPLIED_ALPHA) => TiffCoding::Premultiplied,
            _ => TiffCoding::Usual,
        }
    }

    fn has_black_at_zero(&mut self) -> bool {
        match self.0.find_tag(REFERENCE_BLACK_AND_WHITE) {
            Ok(Some(Value::List(levels))) => !matches!(levels.first(), Some(Value::Rational(1.., _))),
            _ => true,
        }
    }

    fn look(&mut self) -> ViewingHints {
        ViewingHints {
            orientation: Orientation::from_exif(self.number(Tag::Orientation).map_or(1, |code| code as u8)),
            profile: self.0.get_tag_u8_vec(Tag::IccProfile).ok().and_then(|bytes| Profile::parse(&bytes)),
        }
    }

    fn density(&mut self) -> Option<Density> {
        let mut along = |tag| match self.0.find_tag(tag) {
            Ok(Some(Value::Rational(dots, length))) => Some(f64::from(dots) / f64::from(length)),
            _ => None,
        };
        Some([along(Tag::XResolution)?, along(Tag::YResolution)?])
    }

    /// Names what is unusual about it, to say why it could not be decoded.
    fn rarity(&mut self) -> Option<String> {
        let bits = self.number(Tag::BitsPerSample).unwrap_or(1);
        let name = match (self.number(Tag::PhotometricInterpretation), self.number(Tag::Compression)) {
            (Some(8 | 9), _) => "Lab colours",
            (_, Some(9 | 10 | 34661)) => "JBIG compression",
            (_, Some(33003 | 33005 | 34712)) => "JPEG 2000 compression",
            (_, Some(34887)) => "LERC compression",
            (_, Some(50000)) => "Zstandard compression",
            (_, Some(50001)) => "WebP compression",
            _ if ![1, 2, 4, 8, 16, 32].contains(&bits) => return Some(format!("{bits} bits a sample")),
            _ => return None,
        };
        Some(name.to_owned())
    }

    /// Thumbnails and masks are no pages.
    fn pages(mut self) -> usize {
        const REDUCED_OR_MASK: u32 = 0b101;
        let mut pages = 1;
        for _ in 1..MOST_PAGES {
            if !self.0.more_images() || self.0.next_image().is_err() {
                break;
            }
            pages += usize::from(self.number(Tag::NewSubfileType).unwrap_or(0) & REDUCED_OR_MASK == 0);
        }
        pages
    }

    fn luma_and_chroma(&mut self) -> Result<Raster> {
        let size = self.0.dimensions().map_err(MediaError::undecodable)?.into();
        let count = pixel_count(size)?;
        // A JPEG decoder makes up what is missing.
        let extents = [(Tag::StripOffsets, Tag::StripByteCounts), (Tag::TileOffsets, Tag::TileByteCounts)];
        for (starts, lengths) in extents {
            let [starts, lengths] =
                [starts, lengths].map(|tag| self.0.get_tag_u64_vec(tag).unwrap_or_default());
            let file_length = self.0.inner().get_ref().length();
            let mut parts = starts.into_iter().zip(lengths);
            if parts.any(|(start, length)| start.saturating_add(length) > file_length) {
                return Err(MediaError::cut_short());
            }
        }
        let mut limits = Limits::default();
        limits.decoding_buffer_size = 3 * count;
        self.0.inner().rewind()?;
        let mut decoder = Decoder::new(self.0.inner()).map_err(MediaError::undecodable)?.with_limits(limits);
        match decoder.read_image().map_err(MediaError::undecodable)? {
            DecodingResult::U8(samples) if samples.len() == 3 * count => {
                let pixel = |&samples: &[u8; 3]| {
                    let [red, green, blue] = jpeg::to_rgb(samples);
                    u32::from_be_bytes([255, red, green, blue])
                };
                Ok(Raster { size, pixels: samples.as_chunks().0.iter().map(pixel).collect(), opaque: true })
            }
            _ => Err(MediaError::undecodable("its JPEG data are in separate planes, or not of 8 bits")),
        }
    }

    /// Of the many forms of this, scanners write the one that holds a whole JPEG file.
    fn old_jpeg(&mut self, path: &Path) -> Result<Raster> {
        let size: [u32; 2] = self.0.dimensions().map_err(MediaError::undecodable)?.into();
        let start = self.number(OLD_JPEG_START).or_else(|| self.number(Tag::StripOffsets)).unwrap_or(0);
        let bytes = MediaFile::open(path)?.bytes_at(start.into(), MOST_MEGABYTES << 20)?;
        jpeg::decode_whole(&bytes).filter(|stored| stored.size == size).ok_or_else(|| {
            MediaError::bad("this TIFF holds JPEG in an old form that mpn cannot read, or is damaged")
                .with_hint("convert it, for example with `magick FILE picture.png`")
        })
    }
}
