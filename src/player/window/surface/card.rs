//! Puts pixels in a window by the graphics card.

use std::sync::Arc;

use pixels::wgpu::{self, DeviceType, PresentMode, TextureFormat};
use pixels::{Pixels, PixelsBuilder, SurfaceTexture};
use winit::window::Window;

use super::SurfaceResult;
use crate::paint::canvas::Canvas;
#[cfg(target_os = "linux")]
use crate::player::window::x11;
use crate::system::panics;

pub struct Card {
    pixels: Pixels<'static>,
    #[cfg(target_os = "linux")]
    child: Option<Arc<x11::Child>>,
}

impl Card {
    /// On Linux the device files tell, without the cost of loading a driver.
    pub fn may_be_there() -> bool {
        let is_renderer =
            |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
        !cfg!(target_os = "linux")
            || std::fs::read_dir("/dev/dri").is_ok_and(|entries| entries.flatten().any(is_renderer))
            || ["/dev/nvidia0", "/dev/dxg"].iter().any(|path| std::path::Path::new(path).exists())
    }

    /// The surface must be resized before it presents.
    pub fn open(window: &Arc<Window>) -> SurfaceResult<Card> {
        #[cfg(target_os = "linux")]
        if x11::Window::of(window).is_some() {
            let child = Arc::new(x11::Child::of(window).ok_or("the window is gone")?);
            return Ok(Card { pixels: open_pixels(child.clone(), [1, 1])?, child: Some(child) });
        }
        let size = <[u32; 2]>::from(window.inner_size()).map(|side| side.max(1));
        Ok(Card {
            pixels: open_pixels(window.clone(), size)?,
            #[cfg(target_os = "linux")]
            child: None,
        })
    }

    pub fn is_emulated(&self) -> bool {
        self.pixels.adapter().get_info().device_type == DeviceType::Cpu
    }

    pub fn description(&self) -> String {
        format!("pixels, on {}, {:?}", self.pixels.adapter().get_info().name, self.pixels.present_mode())
    }

    pub fn resize(&mut self, [width, height]: [u32; 2]) -> SurfaceResult<()> {
        #[cfg(target_os = "linux")]
        if let Some(child) = &self.child {
            child.resize([width, height])?;
        }
        guarded(|| {
            self.pixels.resize_surface(width, height)?;
            Ok(self.pixels.resize_buffer(width, height)?)
        })
    }

    pub fn present(
        &mut self,
        window: &Window,
        size: [u32; 2],
        draw: impl FnOnce(&mut Canvas),
    ) -> SurfaceResult<()> {
        let frame =
            bytemuck::try_cast_slice_mut(self.pixels.frame_mut()).map_err(|error| error.to_string())?;
        draw(&mut Canvas::new(frame, size));
        window.pre_present_notify();
        guarded(|| Ok(self.pixels.render()?))
    }
}

fn open_pixels(
    window: impl wgpu::WindowHandle + winit::raw_window_handle::HasDisplayHandle + 'static,
    [width, height]: [u32; 2],
) -> SurfaceResult<Pixels<'static>> {
    let pixels = guarded(|| {
        let builder = PixelsBuilder::new(width, height, SurfaceTexture::new(width, height, window));
        // The default would tear whenever a frame is late.
        Ok(builder.texture_format(TextureFormat::Bgra8UnormSrgb).present_mode(PresentMode::Fifo).build()?)
    })?;
    // Only unwinding leaves the loop in which `pixels` tries a lost surface again and again.
    pixels.device().on_uncaptured_error(Arc::new(|error| {
        let words = Vec::from_iter(error.to_string().split_whitespace().map(str::to_owned));
        std::panic::resume_unwind(Box::new(words.join(" ")))
    }));
    Ok(pixels)
}

/// wgpu tells of a device's errors by unwinding.
fn guarded<T>(work: impl FnOnce() -> SurfaceResult<T>) -> SurfaceResult<T> {
    panics::catch(work)?
}
