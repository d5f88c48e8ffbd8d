//! What a HEIF file's boxes say of its main picture (ISO/IEC 23008-12).

use heifer_isobmff::boxes::{ColorInfo, Property};
use heifer_isobmff::{BoxIter, Error, HeifFile, ItemId};

use crate::media::View;
use crate::media::error::{MediaError, Result};
use crate::media::raster::{Orientation, pixel_count};

const ALPHA: [&str; 2] = ["urn:mpeg:hevc:2015:auxid:1", "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha"];
/// Tiles may share their data, but a real file's do not add up to this many times its size.
const MOST_REUSE: usize = 1000;

pub struct Plan {
    pub colour: TileGrid,
    pub alpha: Option<TileGrid>,
    pub is_premultiplied: bool,
    pub profile: Option<Vec<u8>>,
    /// The part that is shown, in stored pixels. Each layer's tiles cover it.
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub orientation: Orientation,
}

pub struct TileGrid {
    pub coding: TileCodec,
    /// Row by row, each as its decoder takes it.
    pub tiles: Vec<Vec<u8>>,
    pub columns: usize,
    pub tile_size: [u32; 2],
    pub size: [u32; 2],
    pub colours: Option<Colours>,
}

#[derive(Clone, Copy)]
pub enum TileCodec {
    Hevc,
    Av1,
}

/// A picture's colours, by the numbers of ITU-T H.273.
#[derive(Clone, Copy)]
pub struct Colours {
    pub primaries: u16,
    pub transfer: u16,
    pub matrix: u16,
    pub is_full_range: bool,
}

impl From<Error> for MediaError {
    fn from(error: Error) -> MediaError {
        match error {
            Error::UnexpectedEof => MediaError::cut_short(),
            error => MediaError::undecodable(error),
        }
    }
}

impl Plan {
    /// None for a sequence of pictures that has no still one.
    pub fn read(bytes: &[u8]) -> Result<Option<Plan>> {
        // Phones append data that are no boxes.
        let boxes: Vec<_> = BoxIter::new(bytes).map_while(|found| found.ok()).collect();
        let last = boxes.last();
        let end = last.map_or(0, |last| last.offset + last.header.header_size as usize + last.content.len());
        let has = |name: &[u8; 4]| boxes.iter().any(|found| found.header.box_type.0 == *name);
        if !has(b"meta") {
            return if has(b"moov") { Ok(None) } else { Err(MediaError::cut_short()) };
        }
        let file = HeifFile::parse(&bytes[..end])?;
        let primary = file.primary_id;
        // An identity item only turns or crops another.
        let source = match (&file.item(primary)?.item_type.0, file.referenced_items(primary, b"dimg")) {
            (b"iden", &[source]) => source,
            _ => primary,
        };
        let is_alpha = |id: &ItemId| {
            let names_alpha = |property: &Property| matches!(property, Property::AuxiliaryType(kind) if ALPHA.contains(&&**kind));
            file.item_properties(*id).is_ok_and(|mut properties| properties.any(names_alpha))
        };
        let room = bytes.len().saturating_mul(MOST_REUSE).min(1 << 30);
        let colour = TileGrid::read(&file, source, room)?;
        let alpha = file.referencing_items(source, b"auxl").into_iter().find(is_alpha);
        let alpha = alpha.map(|id| TileGrid::read(&file, id, room)).transpose()?;
        if alpha.as_ref().is_some_and(|alpha| alpha.size != colour.size) {
            return Err(unread("has its transparency at another size"));
        }
        let mut plan = Plan {
            corner: [0, 0],
            size: colour.size,
            orientation: Orientation::default(),
            is_premultiplied: !file.referenced_items(source, b"prem").is_empty(),
            profile: colour_properties(&file, source).find_map(|colour| match colour {
                ColorInfo::Icc(profile) => Some(profile.clone()),
                ColorInfo::Nclx { .. } => None,
            }),
            colour,
            alpha,
        };
        file.item_properties(source)?.for_each(|property| plan.transform(property));
        if source != primary {
            file.item_properties(primary)?.for_each(|property| plan.transform(property));
        }
        Ok(Some(plan))
    }

    /// Each transformation applies to the picture as those before it have left it.
    fn transform(&mut self, property: &Property) {
        match *property {
            Property::Rotation(quarters_anticlockwise) => {
                for _ in 0..quarters_anticlockwise {
                    self.orientation.transpose ^= true;
                    self.mirror(true);
                }
            }
            Property::Mirror(swaps_top_and_bottom) => self.mirror(swaps_top_and_bottom),
            Property::CleanAperture { width, height, horiz_offset, vert_offset } => {
                let [whole_width, whole_height] = self.orientation.turn(self.size).map(f64::from);
                let ratio = |numerator: f64, denominator: u32| numerator / f64::from(denominator);
                let width = ratio(width.0.into(), width.1) / whole_width;
                let height = ratio(height.0.into(), height.1) / whole_height;
                let left = (1.0 - width) / 2.0 + ratio(horiz_offset.0.into(), horiz_offset.1) / whole_width;
                let top = (1.0 - height) / 2.0 + ratio(vert_offset.0.into(), vert_offset.1) / whole_height;
                self.crop([left, top, width, height]);
            }
            _ => {}
        }
    }

    fn mirror(&mut self, swaps_top_and_bottom: bool) {
        if swaps_top_and_bottom == self.orientation.transpose {
            self.orientation.mirror_x ^= true;
        } else {
            self.orientation.mirror_y ^= true;
        }
    }

    fn crop(&mut self, crop: [f64; 4]) {
        let crop = self.orientation.stored(View { size: self.size, crop }).crop;
        for axis in 0..2 {
            let whole = self.size[axis];
            let length = (crop[2 + axis] * f64::from(whole)).round() as u32;
            // An aperture that makes no sense is ignored.
            if (1..=whole).contains(&length) {
                self.corner[axis] += ((crop[axis] * f64::from(whole) + 0.25) as u32).min(whole - length);
                self.size[axis] = length;
            }
        }
    }
}

impl TileGrid {
    /// `room` is the most bytes that its tiles may take.
    fn read(file: &HeifFile, id: ItemId, mut room: usize) -> Result<TileGrid> {
        let grid = (file.item(id)?.item_type.0 == *b"grid").then(|| file.grid(id)).transpose()?;
        let ids = if grid.is_some() { file.referenced_items(id, b"dimg") } else { &[id] };
        let [columns, rows] = grid.map_or([1, 1], |grid| [grid.columns, grid.rows].map(usize::from));
        if ids.len() != columns * rows {
            return Err(MediaError::undecodable("its grid lacks tiles"));
        }
        let coding = match &file.item(ids[0])?.item_type.0 {
            b"hvc1" => TileCodec::Hevc,
            b"av01" => TileCodec::Av1,
            other => return Err(unread(&format!("is coded as `{}`", other.escape_ascii()))),
        };
        let tile_size: [u32; 2] =
            file.image_size(ids[0])?.ok_or_else(|| MediaError::undecodable("it gives no size"))?.into();
        let size = grid.map_or(tile_size, |grid| [grid.output_width, grid.output_height]);
        pixel_count(size)?;
        pixel_count(tile_size)?;
        if size[0].div_ceil(tile_size[0]) as usize > columns || size[1].div_ceil(tile_size[1]) as usize > rows
        {
            return Err(MediaError::undecodable("its tiles do not cover it"));
        }
        let tile = |&id: &ItemId| {
            let data = match coding {
                TileCodec::Hevc => file.hevc_bitstream(id)?,
                TileCodec::Av1 => file.item_data(id)?.into_owned(),
            };
            room =
                room.checked_sub(data.len()).ok_or_else(|| MediaError::undecodable("its tiles overlap"))?;
            Ok(data)
        };
        let colours = colour_properties(file, id).find_map(|colour| match *colour {
            ColorInfo::Nclx { primaries, transfer, matrix, full_range } => {
                Some(Colours { primaries, transfer, matrix, is_full_range: full_range })
            }
            ColorInfo::Icc(_) => None,
        });
        let tiles = ids.iter().map(tile).collect::<Result<_>>()?;
        Ok(TileGrid { coding, tiles, columns, tile_size, size, colours })
    }
}

/// An item's own, and then its first tile's.
fn colour_properties<'a>(file: &'a HeifFile, id: ItemId) -> impl Iterator<Item = &'a ColorInfo> {
    let items = std::iter::once(id).chain(file.referenced_items(id, b"dimg").first().copied());
    let properties = items.filter_map(|id| file.item_properties(id).ok()).flatten();
    properties.filter_map(|property| if let Property::Color(colour) = property { Some(colour) } else { None })
}

fn unread(peculiarity: &str) -> MediaError {
    MediaError::bad(format!("the picture {peculiarity}, which mpn cannot read"))
        .with_hint("convert it to JPEG, for example with `heif-convert FILE picture.jpg`")
}
