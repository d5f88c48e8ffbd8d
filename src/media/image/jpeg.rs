//! JPEG: photos are many and large, so probing reads only headers and decoding skips unseen detail.

use std::io::Cursor;
use std::path::Path;

use image::codecs::jpeg::JpegDecoder;
use image::{DynamicImage, ImageDecoder};
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::bitmap::{Look, to_raster};
use super::profile::Profile;
use super::still;
use crate::media::error::{MediaError, Result};
use crate::media::file::{self, MediaFile};
use crate::media::format::contains;
use crate::media::raster::pixel_count;
use crate::media::{Info, Raster, View, ffmpeg};

const MOST_MEGABYTES: u64 = 512;
const END_OF_IMAGE: &[u8] = b"\xff\xd9";

pub fn probe(path: &Path) -> Result<Info> {
    let mut file = MediaFile::open(path)?;
    let mut head = file.bytes_at(0, 64 << 10)?;
    if header_length(&head).is_none() {
        head = file::read(path, MOST_MEGABYTES)?;
    }
    let header = header_length(&head).ok_or_else(MediaError::cut_short)?;
    let (size, look) = describe(&head[..header])?;
    // Phones append videos and other data, so the end may be anywhere after the header.
    let tail = file.bytes_at(file.length().saturating_sub(4096).max(header as u64), 4096)?;
    if !contains(&tail, END_OF_IMAGE)
        && !contains(&file.bytes_at(header as u64, MOST_MEGABYTES << 20)?, END_OF_IMAGE)
    {
        return Err(MediaError::cut_short());
    }
    Ok(still(look.orientation.turn(size), true))
}

pub fn load(path: &Path, view: View) -> Result<Raster> {
    let bytes = file::read(path, MOST_MEGABYTES)?;
    let (size, look) = describe(&bytes[..header_length(&bytes).ok_or_else(MediaError::cut_short)?])?;
    let stored = look.orientation.stored(view);
    let surplus = |axis: usize| f64::from(size[axis]) * stored.crop[2 + axis] / f64::from(stored.size[axis]);
    // Colour is stored at half resolution, and at a small size one can afford to keep all of it.
    let spared = if pixel_count(view.size)? < 1 << 20 { 1.0 } else { 0.0 };
    let halvings = ((surplus(0).min(surplus(1)).log2() - spared) as u8).min(3);
    match (halvings > 0).then(|| ffmpeg::draw_jpeg(&bytes, halvings, stored)).flatten() {
        Some(scaled) => Ok(look.finish(scaled)),
        None => look.show(&decode(&bytes, size, look.profile.as_ref())?, view),
    }
}

pub fn verify(path: &Path) -> Result<()> {
    let bytes = file::read(path, MOST_MEGABYTES)?;
    let mut decoder =
        zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(&bytes), options().set_strict_mode(true));
    decoder.decode().map(drop).map_err(MediaError::undecodable)
}

/// Where the coded picture begins, if `bytes` reach that far.
fn header_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 2;
    loop {
        match *bytes.get(at..at + 4)? {
            [0xff, marker @ 0xc0..=0xfe, high, low] => {
                at += 2 + usize::from(u16::from_be_bytes([high, low]));
                if marker == 0xda {
                    return (at <= bytes.len()).then_some(at);
                }
            }
            _ => at += 1,
        }
    }
}

fn describe(header: &[u8]) -> Result<([u32; 2], Look)> {
    let mut decoder = JpegDecoder::new(Cursor::new(header))?;
    let size = decoder.dimensions().into();
    pixel_count(size)?;
    Ok((size, Look::of(&mut decoder)))
}

fn options() -> DecoderOptions {
    DecoderOptions::default().set_strict_mode(false).set_max_width(usize::MAX).set_max_height(usize::MAX)
}

fn decode(bytes: &[u8], size: [u32; 2], profile: Option<&Profile>) -> Result<Raster> {
    match profile.and_then(|profile| profile.print(size, || inks(bytes))) {
        Some(printed) => Ok(printed),
        None => Ok(to_raster(DynamicImage::from_decoder(JpegDecoder::new(Cursor::new(bytes))?)?)),
    }
}

/// Cyan, magenta, yellow and black, if that is what the picture holds.
fn inks(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(bytes), options());
    decoder.decode_headers().ok()?;
    let space =
        decoder.input_colorspace().filter(|space| matches!(space, ColorSpace::CMYK | ColorSpace::YCCK))?;
    let options = options().jpeg_set_out_colorspace(space);
    let mut samples = zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(bytes), options).decode().ok()?;
    // Adobe stores inks inverted, and YCCK codes the first three as if they were red, green and blue.
    for pixel in samples.as_chunks_mut::<4>().0 {
        if space == ColorSpace::YCCK {
            let [luma, blue, red, _] = pixel.map(f32::from);
            let (blue, red) = (blue - 128.0, red - 128.0);
            let inks = [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue];
            let [cyan, magenta, yellow] = inks.map(|ink| (ink + 0.5) as u8);
            *pixel = [cyan, magenta, yellow, !pixel[3]];
        } else {
            *pixel = pixel.map(|ink| !ink);
        }
    }
    Some(samples)
}
