//! Draws in a window with the graphics card.

use std::sync::Arc;

use pixels::wgpu::{self, DeviceType, PowerPreference, PresentMode};
use pixels::{Pixels, PixelsBuilder, SurfaceTexture};
use winit::window::Window;

use super::SurfaceResult;
use crate::base::terminal::warn;
use crate::paint::canvas::Canvas;
use crate::player::stats::CardWork;
#[cfg(target_os = "linux")]
use crate::player::window::x11;
use crate::render::picture::{CARD_FORMAT, CardCompositor, WindowPicture};
use crate::system::panics;

pub struct Card {
    compositor: CardCompositor,
    /// Its own buffer has one pixel, except while the processor makes the picture.
    pixels: Pixels<'static>,
    frames: u64,
    /// What has gone up through that buffer.
    bytes_copied: u64,
    has_met_a_large_picture: bool,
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
    pub fn open(window: &Arc<Window>, may_be_emulated: bool) -> SurfaceResult<Card> {
        #[cfg(target_os = "linux")]
        if x11::Window::of(window).is_some() {
            let child = Arc::new(x11::Child::of(window).ok_or("the window is gone")?);
            return Ok(Card { child: Some(child.clone()), ..Card::on(child, [1, 1], may_be_emulated)? });
        }
        let size = <[u32; 2]>::from(window.inner_size()).map(|side| side.max(1));
        Card::on(window.clone(), size, may_be_emulated)
    }

    pub fn description(&self) -> String {
        format!("pixels, on {}, {:?}", self.pixels.adapter().get_info().name, self.pixels.present_mode())
    }

    pub fn resize(&mut self, [width, height]: [u32; 2]) -> SurfaceResult<()> {
        #[cfg(target_os = "linux")]
        if let Some(child) = &self.child {
            child.resize([width, height])?;
        }
        self.compositor.guarded(|_| Ok(self.pixels.resize_surface(width, height)?))
    }

    /// The first picture that is too large gets a warning.
    pub fn can_draw(&mut self, picture: &WindowPicture) -> bool {
        let Some([width, height]) = self.compositor.too_large(picture) else { return true };
        if !std::mem::replace(&mut self.has_met_a_large_picture, true) {
            warn(&format!(
                "a picture of {width} x {height} is too large for the graphics card; such pictures are drawn without it"
            ));
        }
        false
    }

    pub fn draw(&mut self, window: &Window, picture: &WindowPicture) -> SurfaceResult<()> {
        self.fit_the_buffer([1, 1])?;
        self.frames += 1;
        window.pre_present_notify();
        self.compositor.guarded(|compositor| {
            Ok(self.pixels.render_with(|encoder, target, _| {
                compositor.draw(picture, encoder, target);
                Ok(())
            })?)
        })
    }

    /// Shows what the processor draws. `draw` is told whether the canvas still holds what it drew last.
    pub fn present(
        &mut self,
        window: &Window,
        size: [u32; 2],
        draw: impl FnOnce(&mut Canvas, bool),
    ) -> SurfaceResult<()> {
        let is_kept = self.fit_the_buffer(size)?;
        let frame =
            bytemuck::try_cast_slice_mut(self.pixels.frame_mut()).map_err(|error| error.to_string())?;
        draw(&mut Canvas::new(frame, size), is_kept);
        self.frames += 1;
        self.bytes_copied += self.pixels.frame().len() as u64;
        window.pre_present_notify();
        self.compositor.guarded(|_| Ok(self.pixels.render()?))
    }

    pub fn work(&self) -> CardWork {
        CardWork { frames: self.frames, bytes_uploaded: self.bytes_copied + self.compositor.bytes_uploaded() }
    }

    fn on(
        window: impl wgpu::WindowHandle + winit::raw_window_handle::HasDisplayHandle + 'static,
        [width, height]: [u32; 2],
        may_be_emulated: bool,
    ) -> SurfaceResult<Card> {
        // With no preference, the first driver is taken even if it is emulated. A laptop's own card spares its battery.
        let power_preference = PowerPreference::from_env().unwrap_or(PowerPreference::LowPower);
        let builder = PixelsBuilder::new(1, 1, SurfaceTexture::new(width, height, window))
            .request_adapter_options(wgpu::RequestAdapterOptions { power_preference, ..Default::default() })
            .texture_format(CARD_FORMAT)
            .surface_texture_format(CARD_FORMAT)
            // The default would tear whenever a frame is late.
            .present_mode(PresentMode::Fifo);
        let pixels = panics::catch(|| builder.build())??;
        if !may_be_emulated && pixels.adapter().get_info().device_type == DeviceType::Cpu {
            return Err("the graphics card is emulated".into());
        }
        Ok(Card {
            compositor: panics::catch(|| CardCompositor::new(pixels.device(), pixels.queue()))?,
            pixels,
            frames: 0,
            bytes_copied: 0,
            has_met_a_large_picture: false,
            #[cfg(target_os = "linux")]
            child: None,
        })
    }

    /// Tells whether it had that size already.
    fn fit_the_buffer(&mut self, [width, height]: [u32; 2]) -> SurfaceResult<bool> {
        let buffer = self.pixels.context().texture_extent;
        let fits = [buffer.width, buffer.height] == [width, height];
        if !fits {
            self.compositor.guarded(|_| Ok(self.pixels.resize_buffer(width, height)?))?;
        }
        Ok(fits)
    }
}
