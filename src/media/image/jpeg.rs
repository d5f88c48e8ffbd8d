//! JPEG: photos are many and large, so probing reads only headers and decoding skips unseen detail.

use std::io::Cursor;
use std::path::Path;

use image::codecs::jpeg::JpegDecoder;
use image::{DynamicImage, ImageDecoder};
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::bitmap::{ViewingHints, to_raster};
use super::density;
use super::jpeg_markers::{END_OF_IMAGE, Header};
use crate::media::error::{MediaError, Result};
use crate::media::file::{self, MediaFile};
use crate::media::format::contains;
use crate::media::profile::Profile;
use crate::media::raster::pixel_count;
use crate::media::{Info, Raster, View, ffmpeg};

const MOST_MEGABYTES: u64 = 512;
/// In pixels.
const LARGE: usize = 4_000_000;

pub fn probe(path: &Path) -> Result<Info> {
    let mut file = MediaFile::open(path)?;
    let mut bytes = file.bytes_at(0, 64 << 10)?;
    let header = Header::of(&bytes).filter(|header| !header.leaves_height_open(&bytes));
    let tail_start = header.map(|header| file.length().saturating_sub(4096).max(header.length as u64));
    let tail = tail_start.map_or(Ok(Vec::new()), |start| file.bytes_at(start, 4096))?;
    if !contains(&tail, END_OF_IMAGE) {
        bytes = read(path)?;
    }
    let (size, look) = describe(&bytes)?;
    let size = density::true_size(look.orientation.turn(size), density::of_jpeg(&bytes), look.orientation);
    Ok(Info::still(size, true))
}

pub fn load(path: &Path, view: View) -> Result<Raster> {
    let bytes = read(path)?;
    let (size, look) = describe(&bytes)?;
    let stored = look.orientation.stored(view);
    let surplus = |axis: usize| f64::from(size[axis]) * stored.crop[2 + axis] / f64::from(stored.size[axis]);
    // Colour is stored at half resolution, and at a small size one can afford to keep all of it.
    let spared = if pixel_count(view.size)? < 1 << 20 { 1.0 } else { 0.0 };
    let halvings = ((surplus(0).min(surplus(1)).log2() - spared) as u8).min(3);
    // In planes, a large photo takes under half the memory, and is scaled with no copy in between.
    let stays_in_planes = pixel_count(size)? >= LARGE && surplus(0).max(surplus(1)) <= 2.0;
    match (halvings > 0 || stays_in_planes).then(|| ffmpeg::draw_jpeg(&bytes, halvings, stored)).flatten() {
        Some(scaled) => Ok(look.finish(scaled)),
        None => look.show(&decode(&bytes, size, look.profile.as_ref())?, view),
    }
}

pub fn verify(path: &Path) -> Result<()> {
    let bytes = read(path)?;
    let mut decoder =
        zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(&bytes), options().set_strict_mode(true));
    decoder.decode().map(drop).map_err(MediaError::undecodable)
}

/// For a JPEG inside another file. None unless all of it is there.
pub fn decode_whole(bytes: &[u8]) -> Option<Raster> {
    let size = describe(bytes).ok()?.0;
    (contains(bytes, END_OF_IMAGE) || has_every_row(bytes)).then(|| decode(bytes, size, None).ok())?
}

/// JPEG's luma and two chromas as red, green and blue.
pub fn to_rgb(samples: [u8; 3]) -> [u8; 3] {
    let [luma, blue, red] = samples.map(f32::from);
    let (blue, red) = (blue - 128.0, red - 128.0);
    [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
        .map(|level| (level + 0.5) as u8)
}

/// The whole file, with the height and the end marker that some scanners and cameras leave out.
fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = file::read(path, MOST_MEGABYTES)?;
    let header = Header::of(&bytes).ok_or_else(MediaError::cut_short)?;
    header.settle_height(&mut bytes);
    // Phones append videos and other data, so the end may be anywhere after the header.
    if !bytes[header.length..].windows(2).rev().any(|marker| marker == END_OF_IMAGE) {
        describe(&bytes)?;
        if !has_every_row(&bytes) {
            return Err(MediaError::cut_short());
        }
        bytes.extend(END_OF_IMAGE);
    }
    Ok(bytes)
}

/// A decoder makes up what is missing from whatever follows. So the picture is whole if it comes
/// out the same with several continuations.
fn has_every_row(bytes: &[u8]) -> bool {
    // A download that broke off may leave zeros, far more than coded data end in.
    let zeros = bytes.iter().rev().take_while(|&&byte| byte == 0).count();
    let written = if zeros > 16 { bytes.len() - zeros } else { bytes.len() };
    let decoded = |filler: u8| {
        let continued = [&bytes[..written], &[filler; 1024], END_OF_IMAGE].concat();
        zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(continued), options().set_strict_mode(true))
            .decode()
            .ok()
    };
    Header::of(bytes).is_some_and(|header| header.has_every_scan(bytes))
        && decoded(0).is_some_and(|picture| {
            [0xa7, 0x5a, 0xe3, 0x91].into_iter().all(|filler| decoded(filler).as_ref() == Some(&picture))
        })
}

/// `bytes` need hold no more than the header.
fn describe(bytes: &[u8]) -> Result<([u32; 2], ViewingHints)> {
    let header = Header::of(bytes).ok_or_else(MediaError::cut_short)?;
    if let Some(coding) = header.rare_coding(bytes) {
        return Err(MediaError::bad(format!("this is a JPEG image with {coding}, which mpn cannot read"))
            .with_hint("convert it, for example with `magick FILE picture.png`"));
    }
    let mut decoder = JpegDecoder::new(Cursor::new(&bytes[..header.length]))?;
    let size = decoder.dimensions().into();
    pixel_count(size)?;
    Ok((size, ViewingHints::of(&mut decoder)))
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
            let [cyan, magenta, yellow] = to_rgb([pixel[0], pixel[1], pixel[2]]);
            *pixel = [cyan, magenta, yellow, !pixel[3]];
        } else {
            *pixel = pixel.map(|ink| !ink);
        }
    }
    Some(samples)
}
