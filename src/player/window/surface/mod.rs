//! Puts pixels in the window: by the graphics card where there is one, else by plain copying.

use std::error::Error;
use std::num::NonZero;
use std::sync::Arc;

use pixels::wgpu::{DeviceType, PresentMode, TextureFormat};
use pixels::{Pixels, PixelsBuilder, SurfaceTexture};
use winit::window::Window;

use crate::base::terminal::warn;
use crate::paint::canvas::Canvas;
use crate::player::Unplayable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Renderer {
    /// `pixels` on a graphics card, else `softbuffer`
    #[default]
    Auto,
    /// Through Vulkan, Metal or Direct3D, even if that is emulated
    #[value(alias = "gpu")]
    Pixels,
    /// Without a graphics card
    #[value(alias = "software")]
    Softbuffer,
}

type Outcome<T> = Result<T, Box<dyn Error>>;

pub struct Surface {
    /// `None` once nothing works any more.
    backend: Option<Backend>,
    size: [u32; 2],
}

enum Backend {
    Pixels(Box<Pixels<'static>>),
    Softbuffer(softbuffer::Surface<Arc<Window>, Arc<Window>>),
}

impl Surface {
    pub fn new(window: &Arc<Window>, renderer: Renderer) -> Result<Surface, Unplayable> {
        Surface::open(window, renderer)
            .map_err(|error| Unplayable(format!("cannot draw in the window: {error}")))
    }

    /// `draw` sets every pixel. It is not called for a window that has none.
    pub fn present(&mut self, window: &Arc<Window>, size: [u32; 2], mut draw: impl FnMut(&mut Canvas)) {
        if size.contains(&0) {
            return;
        }
        if let Err(error) = self.try_to_present(window, size, &mut draw) {
            self.recover(window, &error);
            // On Wayland no more drawing is asked for until a picture has arrived.
            if let Err(error) = self.try_to_present(window, size, draw) {
                self.recover(window, &error);
            }
        }
    }

    fn open(window: &Arc<Window>, renderer: Renderer) -> Outcome<Surface> {
        let accelerated = match renderer {
            Renderer::Pixels => Some(open_pixels(window)?),
            // An emulated card takes 200 ms to start and 30 ms a frame.
            Renderer::Auto if may_have_gpu() => open_pixels(window)
                .ok()
                .filter(|pixels| pixels.adapter().get_info().device_type != DeviceType::Cpu),
            _ => None,
        };
        let backend = accelerated
            .map_or_else(|| open_softbuffer(window), |pixels| Ok(Backend::Pixels(Box::new(pixels))))?;
        Ok(Surface { backend: Some(backend), size: [0; 2] })
    }

    fn try_to_present(
        &mut self,
        window: &Window,
        size: [u32; 2],
        draw: impl FnOnce(&mut Canvas),
    ) -> Outcome<()> {
        let is_resized = std::mem::replace(&mut self.size, size) != size;
        let [width, height] = size;
        match &mut self.backend {
            None => {}
            Some(Backend::Pixels(pixels)) => {
                if is_resized {
                    pixels.resize_surface(width, height)?;
                    pixels.resize_buffer(width, height)?;
                }
                let frame =
                    bytemuck::try_cast_slice_mut(pixels.frame_mut()).map_err(|error| error.to_string())?;
                draw(&mut Canvas::new(frame, size));
                window.pre_present_notify();
                pixels.render()?;
            }
            Some(Backend::Softbuffer(surface)) => {
                if is_resized {
                    surface.resize(NonZero::try_from(width)?, NonZero::try_from(height)?)?;
                }
                let mut buffer = surface.buffer_mut()?;
                draw(&mut Canvas::new(&mut buffer, size));
                window.pre_present_notify();
                buffer.present()?;
            }
        }
        Ok(())
    }

    /// After a failure, goes on by copying, or at worst without a picture.
    fn recover(&mut self, window: &Arc<Window>, error: &dyn std::fmt::Display) {
        // The old surface must be gone before the window can have another.
        let was_accelerated = matches!(self.backend.take(), Some(Backend::Pixels(_)));
        (self.backend, self.size) = (open_softbuffer(window).ok(), [0; 2]);
        if was_accelerated || self.backend.is_none() {
            warn(&format!("drawing failed: {error}"));
        }
    }
}

/// On Linux the device files tell, without the cost of loading a driver.
fn may_have_gpu() -> bool {
    let is_renderer = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
    !cfg!(target_os = "linux")
        || std::fs::read_dir("/dev/dri").is_ok_and(|entries| entries.flatten().any(is_renderer))
        || ["/dev/nvidia0", "/dev/dxg"].iter().any(|path| std::path::Path::new(path).exists())
}

fn open_pixels(window: &Arc<Window>) -> Outcome<Pixels<'static>> {
    let [width, height] = <[u32; 2]>::from(window.inner_size()).map(|side| side.max(1));
    let mut pixels = PixelsBuilder::new(width, height, SurfaceTexture::new(width, height, window.clone()))
        .texture_format(TextureFormat::Bgra8UnormSrgb)
        .build()?;
    pixels.set_present_mode(PresentMode::AutoVsync);
    Ok(pixels)
}

fn open_softbuffer(window: &Arc<Window>) -> Outcome<Backend> {
    Ok(Backend::Softbuffer(softbuffer::Surface::new(
        &softbuffer::Context::new(window.clone())?,
        window.clone(),
    )?))
}
