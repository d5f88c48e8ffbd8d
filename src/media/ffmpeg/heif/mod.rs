//! HEIC and AVIF photos: a grid of tiles that are coded as video frames, and how to show it.

mod plan;

use std::path::Path;

use self::plan::{Plan, TileCodec, TileGrid};
use super::geometry::Geometry;
use super::picture::{VideoPicture, refuse_rare_colours};
use super::raw::{CodecId, Signal};
use super::{still, tone};
use crate::base::stage::Color;
use crate::media::error::{MediaError, Result, guard};
use crate::media::profile::Profile;
use crate::media::raster::pixel_count;
use crate::media::{Info, Raster, View, file};

const MOST_MEGABYTES: u64 = 512;

/// None for a sequence of pictures that has no still one.
fn read(path: &Path) -> Result<Option<Plan>> {
    Plan::read(&file::read(path, MOST_MEGABYTES)?)
}

pub fn probe(path: &Path) -> Result<Option<Info>> {
    let Some(plan) = read(path)? else { return Ok(None) };
    // One tile shows that this machine has the decoder.
    decode_tile(&plan.colour, 0)?;
    Ok(Some(Info::still(plan.orientation.turn(plan.size), plan.alpha.is_none())))
}

pub fn load(path: &Path, view: View) -> Result<Option<Raster>> {
    let Some(plan) = read(path)? else { return Ok(None) };
    let (mut stored, signal) = assemble(&plan, &plan.colour)?;
    if let Some(alpha) = &plan.alpha {
        for (pixel, level) in stored.pixels.iter_mut().zip(assemble(&plan, alpha)?.0.pixels) {
            let ([_, red, green, blue], alpha) = (pixel.to_be_bytes(), (level >> 8) as u8);
            *pixel = match plan.is_premultiplied {
                true => u32::from_be_bytes([alpha, red, green, blue].map(|channel| channel.min(alpha))),
                false => Color([red, green, blue, alpha]).premultiplied(),
            };
        }
        stored.opaque = false;
    }
    let mut shown = stored.scaled(plan.orientation.stored(view))?.turned(plan.orientation);
    // Tone mapping gives sRGB already.
    if tone::Map::of(signal.transfer).is_none() {
        let embedded = plan.profile.as_deref().and_then(Profile::parse);
        if let Some(profile) = embedded.or_else(|| Profile::of_primaries(signal.primaries)) {
            profile.to_srgb(&mut shown);
        }
    }
    Ok(Some(shown))
}

/// The part of a layer that the plan shows. Rows of tiles are shared among the cores.
fn assemble(plan: &Plan, layer: &TileGrid) -> Result<(Raster, Signal)> {
    let ([width, height], [left, top]) =
        (plan.size.map(|side| side as usize), plan.corner.map(|at| at as usize));
    let [tile_width, tile_height] = layer.tile_size.map(|side| side as usize);
    let mut pixels = vec![0; pixel_count(plan.size)?];
    let fill = |row: usize, band: &mut [u32]| -> Result<Signal> {
        let mut found = None;
        for column in left / tile_width..(left + width).div_ceil(tile_width) {
            let (tile, signal) = decode_tile(layer, row * layer.columns + column)?;
            let across = left.max(column * tile_width)..(left + width).min((column + 1) * tile_width);
            let tile_rows =
                tile.pixels.chunks_exact(tile.size[0] as usize).skip(top.saturating_sub(row * tile_height));
            for (to, from) in band.chunks_exact_mut(width).zip(tile_rows) {
                to[across.start - left..across.end - left]
                    .copy_from_slice(&from[across.start % tile_width..][..across.len()]);
            }
            found = Some(signal);
        }
        Ok(found.expect("a picture has a column"))
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut shares: Vec<Vec<(usize, &mut [u32])>> = (0..cores).map(|_| Vec::new()).collect();
    let mut rest = pixels.as_mut_slice();
    for row in top / tile_height..(top + height).div_ceil(tile_height) {
        let rows = (top + height).min((row + 1) * tile_height) - top.max(row * tile_height);
        shares[row % cores].extend(rest.split_off_mut(..rows * width).map(|band| (row, band)));
    }
    let signals = std::thread::scope(|scope| {
        let work = |share: Vec<_>| guard(|| share.into_iter().map(|(row, band)| fill(row, band)).collect());
        let busy = shares.into_iter().filter(|share| !share.is_empty());
        let threads: Vec<_> = busy.map(|share| scope.spawn(move || work(share))).collect();
        let outcomes = threads.into_iter().map(|thread| thread.join().expect("the work is guarded"));
        outcomes.collect::<Result<Vec<Vec<Signal>>>>()
    })?;
    Ok((Raster { size: plan.size, pixels, opaque: true }, signals[0][0]))
}

fn decode_tile(layer: &TileGrid, index: usize) -> Result<(Raster, Signal)> {
    let codec = match layer.coding {
        TileCodec::Hevc => CodecId::HEVC,
        TileCodec::Av1 => CodecId::AV1,
    };
    let frame = still::decode(codec, &layer.tiles[index], &[("threads", "1"), ("err_detect", "explode")])?;
    // What the container says comes before what the tile says.
    let mut signal = Signal::of(&frame);
    if let Some(colours) = layer.colours {
        let or_coded =
            |said: u16, coded| Some(said.into()).filter(|&said| said != Signal::UNSPECIFIED).unwrap_or(coded);
        signal = Signal {
            primaries: or_coded(colours.primaries, signal.primaries),
            transfer: or_coded(colours.transfer, signal.transfer),
            matrix: or_coded(colours.matrix, signal.matrix),
            is_full_range: colours.is_full_range,
        };
    }
    if signal.matrix == Signal::UNSPECIFIED {
        signal.matrix = Signal::BT601;
    }
    refuse_rare_colours(signal)?;
    let tile = VideoPicture::with_signal(signal, frame, Geometry::default()).to_raster()?;
    if tile.size[0] < layer.tile_size[0] || tile.size[1] < layer.tile_size[1] {
        return Err(MediaError::undecodable("a tile is smaller than the file says"));
    }
    Ok((tile, signal))
}
