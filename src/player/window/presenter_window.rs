//! The window that only the speaker sees. An easel paints it, so that the audience's picture never waits for that.

use std::sync::Arc;

use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowId};

use super::ink::Ink;
use super::input;
use super::options::WindowOptions;
use super::placement::WindowSpot;
use super::presenter_screen::{PaintOrder, PaintSubject, PaintThread, Painting, pixels_of};
use super::surface::{Renderer, Surface};
use crate::base::stage::{Color, Rect};
use crate::base::terminal::printable;
use crate::paint::canvas::Area;
use crate::player::Unplayable;
use crate::player::core::{Core, CursorShape};
use crate::player::session::Session;

pub(super) struct PresenterWindow {
    window: Arc<Window>,
    surface: Surface,
    size: [u32; 2],
    paint_thread: PaintThread,
    painting: Option<Painting>,
    /// The ink is laid over the painting here, since a new painting would lag behind the pointer.
    ink: Ink,
    /// The part that is to be drawn, from when that is asked for.
    change: Option<Area>,
    cursor: CursorShape,
}

impl PresenterWindow {
    pub fn open(
        events: &ActiveEventLoop,
        core: &mut Core,
        placement: &WindowSpot,
        is_fullscreen: bool,
        wanted: &WindowOptions,
    ) -> Result<PresenterWindow, Unplayable> {
        let title = format!("Presenter: {} - mpn", printable(&core.playhead().show().title()));
        let window = placement.open(events, title, is_fullscreen)?;
        // A graphics card would have this thread wait for a second monitor's refresh.
        let surface = Surface::new(&window, Renderer::Softbuffer)?;
        let size = window.inner_size().into();
        core.handle_presenter_window(Some(size));
        let (paint_thread, cursor) =
            (PaintThread::new(wanted.goal.clone(), wanted.waker.clone()), CursorShape::Arrow);
        Ok(PresenterWindow {
            window,
            surface,
            size,
            paint_thread,
            painting: None,
            ink: Ink::default(),
            change: None,
            cursor,
        })
    }

    pub fn id(&self) -> WindowId {
        self.window.id()
    }

    pub fn move_to(&self, placement: &WindowSpot, is_fullscreen: bool) {
        placement.apply(&self.window, is_fullscreen);
    }

    pub fn handle_event(&mut self, event: &WindowEvent, core: &mut Core) {
        if let WindowEvent::Resized(size) = event {
            self.size = (*size).into();
            core.handle_presenter_window(Some(self.size));
        } else if let Some(event) = input::pointer_event(event) {
            core.handle_presenter_pointer(event);
        }
    }

    pub fn tick(&mut self, session: &Session) {
        let core = session.core();
        input::show_cursor(&self.window, &mut self.cursor, core.presenter_cursor());
        if let Some(view) = core.presenter_view() {
            let picture = session.composition_behind_a_blank().cloned();
            let subject = PaintSubject::Presenter { view: Box::new(view), picture, spot: core.spot() };
            self.paint_thread.order(PaintOrder { outlook: core.outlook(), subject });
        }
        if let Some(painting) = self.paint_thread.take() {
            self.painting = Some(painting);
            self.ask_to_draw(Area::rounded(Rect::sized(self.size)));
        }
        let (mirror, stage) = (core.mirror(), core.playhead().show().script.stage.rect());
        let area = mirror.map(pixels_of).unwrap_or_default();
        if let Some(inked) = self.ink.follow(mirror.and_then(|_| core.drawing()), stage, area) {
            self.ask_to_draw(inked);
        }
    }

    fn ask_to_draw(&mut self, part: Area) {
        self.change = Some(self.change.map_or(part, |change| change.hull(part)));
        self.window.request_redraw();
    }

    pub fn redraw(&mut self) {
        self.surface.present(&self.window, self.size, self.change.take(), |canvas, part| {
            match &self.painting {
                Some(painting) => painting.draw(canvas, part),
                None => canvas.fill(part, Color::BLACK.premultiplied()),
            }
            self.ink.draw(canvas, part);
        });
    }
}
