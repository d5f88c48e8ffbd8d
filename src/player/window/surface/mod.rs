//! Puts pixels in the window: by the graphics card where there is one, else by plain copying.

mod card;

use std::error::Error;
use std::num::NonZero;
use std::sync::Arc;

use winit::window::Window;

use self::card::Card;
use crate::base::terminal::warn;
use crate::paint::canvas::{Area, Canvas};
use crate::player::Unplayable;
use crate::player::stats::CardWork;
use crate::render::picture::WindowPicture;
use crate::system::panics;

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

type SurfaceResult<T> = Result<T, Box<dyn Error>>;

pub struct Surface {
    /// There is no backend once every renderer has failed.
    backend: Option<Backend>,
    size: [u32; 2],
    /// What the last picture changed. Of two buffers that take turns, the other still lacks that.
    last_change: Area,
}

enum Backend {
    Pixels(Box<Card>),
    Softbuffer(softbuffer::Surface<Arc<Window>, Arc<Window>>),
}

impl Surface {
    pub fn new(window: &Arc<Window>, renderer: Renderer) -> Result<Surface, Unplayable> {
        Surface::open(window, renderer)
            .map_err(|error| Unplayable(format!("cannot draw in the window: {error}")))
    }

    /// Only the `change` differs from the last picture. `draw` sets the pixels of the area that it is given, which may be more.
    /// It is not called for a window that has none.
    pub fn present(
        &mut self,
        window: &Arc<Window>,
        size: [u32; 2],
        change: Option<Area>,
        mut draw: impl FnMut(&mut Canvas, Area),
    ) {
        if size.contains(&0) {
            return;
        }
        if let Err(error) = self.try_to_present(window, size, change, &mut draw) {
            self.recover(window, &error);
            // On Wayland no more drawing is asked for until a picture has arrived.
            if let Err(error) = self.try_to_present(window, size, None, draw) {
                self.recover(window, &error);
            }
        }
    }

    pub fn has_a_card(&self) -> bool {
        matches!(self.backend, Some(Backend::Pixels(_)))
    }

    /// Tells whether a graphics card has drawn the picture. If not, it is for the caller to [`Surface::present`].
    pub fn draw_on_the_card(&mut self, window: &Arc<Window>, picture: &WindowPicture) -> bool {
        let Some(Backend::Pixels(card)) = &mut self.backend else { return false };
        let size = picture.orientation.turn(picture.size);
        if size.contains(&0) || !card.can_draw(picture) {
            return false;
        }
        let resized =
            if std::mem::replace(&mut self.size, size) == size { Ok(()) } else { card.resize(size) };
        let drawn = resized.and_then(|()| card.draw(window, picture));
        drawn.map_err(|error| self.recover(window, &error)).is_ok()
    }

    pub fn card_work(&self) -> Option<CardWork> {
        let Some(Backend::Pixels(card)) = &self.backend else { return None };
        Some(card.work())
    }

    pub fn description(&self) -> String {
        match &self.backend {
            Some(Backend::Pixels(card)) => card.description(),
            Some(Backend::Softbuffer(_)) => "softbuffer".to_owned(),
            None => "none".to_owned(),
        }
    }

    fn open(window: &Arc<Window>, renderer: Renderer) -> SurfaceResult<Surface> {
        let card = match renderer {
            Renderer::Pixels => Some(Card::open(window, true)?),
            // An emulated card takes 200 ms to start and 30 ms a frame.
            Renderer::Auto if Card::may_be_there() => Card::open(window, false).ok(),
            _ => None,
        };
        let backend =
            card.map_or_else(|| open_softbuffer(window), |card| Ok(Backend::Pixels(Box::new(card))))?;
        Ok(Surface { backend: Some(backend), size: [0; 2], last_change: Area::default() })
    }

    fn try_to_present(
        &mut self,
        window: &Window,
        size: [u32; 2],
        change: Option<Area>,
        draw: impl FnOnce(&mut Canvas, Area),
    ) -> SurfaceResult<()> {
        let is_resized = std::mem::replace(&mut self.size, size) != size;
        let whole = Area { x: 0, y: 0, width: size[0], height: size[1] };
        let change =
            change.and_then(|change| change.intersection(whole)).filter(|_| !is_resized).unwrap_or(whole);
        let last_change = std::mem::replace(&mut self.last_change, change);
        match &mut self.backend {
            None => {}
            Some(Backend::Pixels(card)) => {
                if is_resized {
                    card.resize(size)?;
                }
                card.present(window, size, |canvas, is_kept| {
                    draw(canvas, if is_kept { change } else { whole })
                })?;
            }
            Some(Backend::Softbuffer(surface)) => {
                if is_resized {
                    surface.resize(NonZero::try_from(size[0])?, NonZero::try_from(size[1])?)?;
                }
                let mut buffer = surface.buffer_mut()?;
                let stale = match buffer.age() {
                    1 => change,
                    2 => change.hull(last_change),
                    _ => whole,
                };
                draw(&mut Canvas::new(&mut buffer, size), stale);
                window.pre_present_notify();
                let (width, height) = (change.width.try_into()?, change.height.try_into()?);
                buffer.present_with_damage(&[softbuffer::Rect {
                    x: change.x as u32,
                    y: change.y as u32,
                    width,
                    height,
                }])?;
            }
        }
        Ok(())
    }

    /// After a failure, goes on by copying, or at worst without a picture.
    fn recover(&mut self, window: &Arc<Window>, error: &dyn std::fmt::Display) {
        // The old surface must be gone before the window can have another. wgpu may panic over a broken one.
        let was_accelerated = self.has_a_card();
        panics::contain(|| drop(self.backend.take()));
        // The event that tells of the window's end is on its way.
        if is_gone(window) {
            return;
        }
        (self.backend, self.size) = (open_softbuffer(window).ok(), [0; 2]);
        if self.backend.is_none() {
            warn(&format!("drawing failed: {error}"));
        } else if was_accelerated {
            warn(&format!("the graphics card failed, and the show goes on without it: {error}"));
        }
    }
}

/// Whether another program has destroyed the window, which only X11 allows.
#[cfg(target_os = "linux")]
pub fn is_gone(window: &Window) -> bool {
    super::x11::Window::of(window).is_some_and(super::x11::Window::is_gone)
}

#[cfg(not(target_os = "linux"))]
pub fn is_gone(_: &Window) -> bool {
    false
}

fn open_softbuffer(window: &Arc<Window>) -> SurfaceResult<Backend> {
    let context = softbuffer::Context::new(window.clone())?;
    Ok(Backend::Softbuffer(softbuffer::Surface::new(&context, window.clone())?))
}
