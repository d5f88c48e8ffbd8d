//! Draws a composition on a graphics card, as `compose.rs` does with the processor.
//!
//! `plan` turns it into rectangles, `textures` keeps their pictures on the card, and `shaders` draws them.

mod plan;
mod shaders;
#[cfg(test)]
mod tests;
mod textures;

use std::sync::{Arc, OnceLock};

use pixels::wgpu;

pub use shaders::FORMAT as CARD_FORMAT;

use self::plan::Plan;
use self::shaders::{Pass, Shaders};
use self::textures::Textures;
use super::compose::{Composition, Element, Pixels};
use crate::media::{Orientation, ReelFrame};
use crate::paint::typeset::Patch;
use crate::system::panics;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// All that a window shows.
pub struct WindowPicture<'a> {
    /// Without one, the window is black.
    pub composition: Option<&'a Composition>,
    /// These lie over it, each at its own offset.
    pub overlays: Vec<Arc<Patch>>,
    /// The size of the picture, and how that is turned to fill the window.
    pub size: [u32; 2],
    pub orientation: Orientation,
}

pub struct CardCompositor {
    textures: Textures,
    longest_side: u32,
    /// Why the device was lost, once it has been.
    loss: Arc<OnceLock<String>>,
}

impl CardCompositor {
    /// From now on each error of the device unwinds, and is to be caught by [`CardCompositor::guarded`].
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> CardCompositor {
        // Only unwinding leaves the loop in which `pixels` tries a lost surface again and again.
        device.on_uncaptured_error(Arc::new(|error| {
            let words = Vec::from_iter(error.to_string().split_whitespace().map(str::to_owned));
            std::panic::resume_unwind(Box::new(words.join(" ")))
        }));
        let loss = Arc::new(OnceLock::new());
        let told = loss.clone();
        device.set_device_lost_callback(move |_, cause| _ = told.set(cause));
        let textures = Textures::new(Shaders::new(device), queue.clone());
        CardCompositor { textures, longest_side: device.limits().max_texture_dimension_2d, loss }
    }

    /// Runs `work`, which uses the device, and gives its failure in words. A lost device would otherwise fail silently.
    pub fn guarded(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let outcome = panics::catch(|| work(self));
        match self.loss.get().map(String::as_str) {
            None => outcome?,
            Some("") => Err("it was lost".into()),
            Some(cause) => Err(cause.to_lowercase().into()),
        }
    }

    /// The size of a picture in it that no texture of this card can hold. If there is one, it cannot be drawn here.
    pub fn too_large(&self, picture: &WindowPicture) -> Option<[u32; 2]> {
        let mut sizes = picture.elements().into_iter().filter_map(|element| match &element.pixels {
            Pixels::Patch(patch) => Some(patch.raster.size),
            _ => frame_of(element)
                .map(|frame| frame.planar().map_or(frame.size, |planar| planar.planes[0].size)),
        });
        sizes.find(|size| size.iter().any(|&side| side > self.longest_side))
    }

    /// The target has the [`CARD_FORMAT`].
    pub fn draw(
        &mut self,
        picture: &WindowPicture,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
    ) {
        let WindowPicture { composition, ref overlays, size, orientation } = *picture;
        let shown = Vec::from_iter(picture.elements().into_iter().filter_map(frame_of));
        self.textures.set_aside_unneeded(|frame| shown.iter().any(|shown| shown.shares_pixels_with(frame)));
        let mut plan = Plan { textures: &mut self.textures, size, passes: Vec::new(), quads: Vec::new() };
        composition.into_iter().for_each(|composition| plan.add_composition(composition));
        overlays.iter().for_each(|patch| plan.add_overlay(patch));
        let Plan { mut passes, quads, .. } = plan;
        passes.push(Pass { target: target.clone(), size, orientation, ground: wgpu::Color::BLACK, quads });
        self.textures.shaders.encode(encoder, &passes);
        self.textures.free_unneeded();
    }

    pub fn bytes_uploaded(&self) -> u64 {
        self.textures.bytes_uploaded
    }
}

impl WindowPicture<'_> {
    fn elements(&self) -> Vec<&Element> {
        self.composition.map(|composition| composition.elements.leaves()).unwrap_or_default()
    }
}

fn frame_of(element: &Element) -> Option<&ReelFrame> {
    match &element.pixels {
        Pixels::Frame(frame) | Pixels::BlurredFrame(frame) => Some(frame),
        _ => None,
    }
}
