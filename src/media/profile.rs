//! Embedded colour profiles. One that cannot be used is ignored.

use std::sync::Arc;

use moxcms::{ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};

use crate::base::stage::Color;
use crate::media::Raster;
use crate::media::raster::straighten;

#[derive(Clone)]
pub struct Profile(Arc<ColorProfile>);

impl Profile {
    pub fn parse(bytes: &[u8]) -> Option<Profile> {
        ColorProfile::new_from_slice(bytes).ok().map(|profile| Profile(Arc::new(profile)))
    }

    /// For a picture that names its primaries by their number in ITU-T H.273. None for those near sRGB's.
    #[cfg(feature = "video")]
    pub fn of_primaries(number: i32) -> Option<Profile> {
        match number {
            9 => Some(Profile(Arc::new(ColorProfile::new_bt2020()))),
            11 | 12 => Some(Profile(Arc::new(ColorProfile::new_display_p3()))),
            _ => None,
        }
    }

    /// Converts pixels that were decoded as colour or as grey.
    pub fn to_srgb(&self, raster: &mut Raster) {
        let (layout, channels) = match self.0.color_space {
            DataColorSpace::Rgb => (Layout::Rgba, &[0, 1, 2, 3][..]),
            DataColorSpace::Gray => (Layout::GrayAlpha, &[0, 3][..]),
            _ => return,
        };
        let Some(transform) = self.transform(layout, Layout::Rgba) else { return };
        let width = raster.size[0] as usize;
        let (mut before, mut after) = (vec![0; width * channels.len()], vec![[0; 4]; width]);
        for row in raster.pixels.chunks_exact_mut(width) {
            for (samples, &pixel) in before.chunks_exact_mut(channels.len()).zip(&*row) {
                let straight = straighten(pixel);
                samples.iter_mut().zip(channels).for_each(|(sample, &channel)| *sample = straight[channel]);
            }
            if transform.transform(&before, after.as_flattened_mut()).is_ok() {
                row.iter_mut()
                    .zip(&after)
                    .for_each(|(pixel, &straight)| *pixel = Color(straight).premultiplied());
            }
        }
    }

    /// How `inks` look on paper, if this is the profile of a press.
    pub fn print(&self, size: [u32; 2], inks: impl FnOnce() -> Option<Vec<u8>>) -> Option<Raster> {
        if self.0.color_space != DataColorSpace::Cmyk {
            return None;
        }
        let inks = inks()?;
        let mut colours = vec![[0; 3]; inks.len() / 4];
        self.transform(Layout::Rgba, Layout::Rgb)?.transform(&inks, colours.as_flattened_mut()).ok()?;
        let pixels =
            colours.iter().map(|&[red, green, blue]| u32::from_be_bytes([255, red, green, blue])).collect();
        Some(Raster { size, pixels, opaque: true })
    }

    fn transform(&self, from: Layout, to: Layout) -> Option<Arc<Transform8BitExecutor>> {
        self.0.create_transform_8bit(from, &ColorProfile::new_srgb(), to, TransformOptions::default()).ok()
    }
}
