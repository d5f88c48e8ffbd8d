//! The pictures of a PDF. Each is stored once: a photo as a JPEG, and a drawing without loss.

use std::collections::HashMap;

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use pdf_writer::{Filter, Name, Ref};
use xxhash_rust::xxh3::xxh3_128;

use super::objects::{Objects, deflated};
use crate::media::{Raster, straighten};
use crate::system::parallel::in_parallel;

const JPEG_QUALITY: u8 = 85;
/// A drawing that takes more bytes than this has shading or a photo in it, and is stored as a photo is.
const HEAVIEST_DRAWING: usize = 500_000;
/// Pictures wait until they have so many pixels, and are then compressed side by side.
const MOST_WAITING_PIXELS: usize = 16 << 20;

#[derive(Default)]
pub(super) struct Images {
    /// A picture is known by its width and the hash of its pixels.
    known: HashMap<(u32, u128), Ref>,
    waiting: Vec<(Ref, Raster)>,
}

struct Compressed {
    colors: Vec<u8>,
    filter: Filter,
    alpha: Option<Vec<u8>>,
}

impl Images {
    pub fn add(&mut self, raster: &Raster, objects: &mut Objects) -> Ref {
        let key = (raster.size[0], xxh3_128(bytemuck::cast_slice(&raster.pixels)));
        let id = *self.known.entry(key).or_insert_with(|| {
            let id = objects.reserve();
            self.waiting.push((id, raster.clone()));
            id
        });
        if self.waiting.iter().map(|(_, raster)| raster.pixels.len()).sum::<usize>() > MOST_WAITING_PIXELS {
            self.write_those_waiting(objects);
        }
        id
    }

    pub fn write_those_waiting(&mut self, objects: &mut Objects) {
        let waiting = std::mem::take(&mut self.waiting);
        let compressed = in_parallel(&waiting, |(_, raster)| compress(raster));
        for ((id, raster), Compressed { colors, filter, alpha }) in waiting.iter().zip(compressed) {
            let [width, height] = raster.size.map(|side| side as i32);
            let mask = alpha.map(|alpha| {
                let id = objects.reserve();
                let mut mask = objects.pdf.image_xobject(id, &alpha);
                mask.width(width).height(height).bits_per_component(8).color_space_name(Name(b"DeviceGray"));
                mask.interpolate(true).filter(Filter::FlateDecode);
                id
            });
            let mut image = objects.pdf.image_xobject(*id, &colors);
            image.width(width).height(height).bits_per_component(8).color_space_name(Name(b"DeviceRGB"));
            image.interpolate(true).filter(filter);
            if let Some(mask) = mask {
                image.s_mask(mask);
            }
        }
    }
}

fn compress(Raster { size: [width, height], pixels, opaque }: &Raster) -> Compressed {
    let (mut colors, mut alpha) = (Vec::with_capacity(3 * pixels.len()), Vec::with_capacity(pixels.len()));
    for &pixel in pixels {
        let [red, green, blue, level] = straighten(if *opaque { pixel | 0xff00_0000 } else { pixel });
        colors.extend([red, green, blue]);
        alpha.push(level);
    }
    let alpha = alpha.iter().any(|&level| level < 255).then(|| deflated(&alpha));
    // A drawing or a page of text is mostly plain, and a JPEG would fray its edges.
    let is_a_photo = 4 * pixels.windows(2).filter(|pair| pair[0] != pair[1]).count() > pixels.len();
    let lossless = (!is_a_photo).then(|| deflated(&colors)).filter(|bytes| bytes.len() < HEAVIEST_DRAWING);
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY);
    if lossless.is_none() && encoder.encode(&colors, *width, *height, ExtendedColorType::Rgb8).is_ok() {
        return Compressed { colors: jpeg, filter: Filter::DctDecode, alpha };
    }
    Compressed { colors: lossless.unwrap_or_else(|| deflated(&colors)), filter: Filter::FlateDecode, alpha }
}
