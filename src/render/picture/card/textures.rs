//! What is kept on the card from one picture to the next, so that nothing goes up twice.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use pixels::wgpu::{self, TextureFormat};

use super::shaders::{FORMAT, Pass, Quad, Shader, Shaders, Texture};
use crate::base::stage::Rect;
use crate::media::{Planar, Plane, ReelFrame, Tone};
use crate::paint::typeset::Patch;

pub struct Textures {
    pub shaders: Shaders,
    queue: wgpu::Queue,
    /// A patch is known by its address, and its texture lives as long as it does.
    patches: HashMap<*const Patch, (Weak<Patch>, Texture)>,
    frames: Vec<HeldFrame>,
    /// These are drawn on and read within one picture.
    scratch: Vec<Texture>,
    /// The last picture no longer needs these. Those that the next one does not take are freed.
    spare: Vec<Texture>,
    pub bytes_uploaded: u64,
}

struct HeldFrame {
    frame: ReelFrame,
    /// The frame upright and in sRGB.
    picture: Texture,
    planes: Vec<Texture>,
}

impl Textures {
    pub fn new(shaders: Shaders, queue: wgpu::Queue) -> Textures {
        let (patches, frames, scratch, spare) = Default::default();
        Textures { shaders, queue, patches, frames, scratch, spare, bytes_uploaded: 0 }
    }

    /// To be called before each picture.
    pub fn set_aside_unneeded(&mut self, is_shown: impl Fn(&ReelFrame) -> bool) {
        let dropped = self.patches.extract_if(|_, (patch, _)| patch.strong_count() == 0);
        self.spare.extend(dropped.map(|(_, (_, texture))| texture));
        for HeldFrame { picture, planes, .. } in self.frames.extract_if(.., |held| !is_shown(&held.frame)) {
            self.spare.extend(planes.into_iter().chain([picture]));
        }
        self.spare.append(&mut self.scratch);
    }

    /// To be called after each picture.
    pub fn free_unneeded(&mut self) {
        self.spare.clear();
    }

    pub fn scratch(&mut self, size: [u32; 2]) -> Texture {
        let texture = self.take(size, FORMAT);
        self.scratch.push(texture.clone());
        texture
    }

    pub fn of_patch(&mut self, patch: &Arc<Patch>) -> Texture {
        if let Some((_, texture)) = self.patches.get(&Arc::as_ptr(patch)) {
            return texture.clone();
        }
        let texture = self.upload_pixels(&patch.raster.pixels, patch.raster.size);
        self.patches.insert(Arc::as_ptr(patch), (Arc::downgrade(patch), texture.clone()));
        texture
    }

    /// A new frame in planes adds the pass that converts them.
    pub fn of_frame(&mut self, frame: &ReelFrame, passes: &mut Vec<Pass>) -> Texture {
        if let Some(held) = self.frames.iter().find(|held| held.frame.shares_pixels_with(frame)) {
            return held.picture.clone();
        }
        let (picture, planes) = match frame.planar() {
            Some(planar) => {
                let format = if planar.bits > 8 { TextureFormat::Rg8Unorm } else { TextureFormat::R8Unorm };
                let planes = Vec::from_iter(planar.planes.iter().map(|plane| self.upload(plane, format)));
                let (size, orientation) = (planes[0].size, planar.orientation);
                let picture = self.take(orientation.turn(size), FORMAT);
                let quads = vec![conversion(&planar, planes.clone())];
                passes.push(Pass { size, orientation, ..Pass::onto(&picture, quads) });
                (picture, planes)
            }
            None => (self.upload_pixels(&frame.to_raster().pixels, frame.size), Vec::new()),
        };
        self.frames.push(HeldFrame { frame: frame.clone(), picture: picture.clone(), planes });
        picture
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        let of_frames: usize = self.frames.iter().map(|held| 1 + held.planes.len()).sum();
        self.patches.len() + of_frames + self.scratch.len() + self.spare.len()
    }

    fn upload_pixels(&mut self, pixels: &[u32], size: [u32; 2]) -> Texture {
        self.upload(
            &Plane { bytes: bytemuck::cast_slice(pixels), stride: 4 * size[0] as usize, size },
            FORMAT,
        )
    }

    fn upload(&mut self, plane: &Plane, format: TextureFormat) -> Texture {
        let texture = self.take(plane.size, format);
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(plane.stride as u32), ..Default::default() };
        let whole = texture.view.texture();
        self.queue.write_texture(whole.as_image_copy(), plane.bytes, layout, whole.size());
        self.bytes_uploaded += plane.bytes.len() as u64;
        texture
    }

    /// Making a texture for each frame of a film would cost more than filling it.
    fn take(&mut self, size: [u32; 2], format: TextureFormat) -> Texture {
        let suits = |spare: &Texture| spare.size == size && spare.view.texture().format() == format;
        match self.spare.iter().position(suits) {
            Some(index) => self.spare.swap_remove(index),
            None => self.shaders.new_texture(size, format),
        }
    }
}

fn conversion(planar: &Planar, planes: Vec<Texture>) -> Quad {
    let shader = match planar.tone {
        None => Shader::Video,
        Some(Tone::Pq) => Shader::PqVideo,
        Some(Tone::Hlg) => Shader::HlgVideo,
        Some(Tone::Wide) => Shader::WideVideo,
    };
    let step = f32::from(1_u16 << (planar.bits - 8));
    let levels = if planar.is_full_range {
        [0.0, 256.0 * step - 1.0, 128.0 * step, 256.0 * step - 1.0]
    } else {
        [16.0, 219.0, 128.0, 224.0].map(|level| level * step)
    };
    let ([red, blue], whole) = (planar.weights, Rect::sized(planes[0].size));
    Quad { color: levels, detail: [red, blue, 0.0, 0.0], ..Quad::new(shader, planes, whole) }
}
