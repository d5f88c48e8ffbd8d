//! A window that the audience sees. It is drawn again only when its picture or its overlay has changed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::awake::Awake;
use super::ink::Ink;
use super::options::WindowOptions;
use super::overlay::OverlayPainter;
use super::placement::WindowSpot;
use super::presenter_screen::{PaintOrder, PaintSubject, PaintThread, Painting};
use super::rotation::Rotation;
use super::surface::{self, Surface};
#[cfg(target_os = "linux")]
use super::x11;
use super::{WindowMessage, input, monitors};
use crate::base::stage::Color;
use crate::base::terminal::printable;
use crate::language::scenario::Controls;
use crate::paint::canvas::{Area, Canvas};
use crate::player::Unplayable;
use crate::player::core::{Command, Core, CursorShape, Overlay, PointerEvent};
use crate::player::session::Session;
use crate::player::stats::CardWork;
use crate::render::picture::{Composition, WindowPicture};
use crate::system::parallel::Waker;

/// A hidden window may never be asked to draw, and the show does not wait longer for it.
const REDRAW_PATIENCE: Duration = Duration::from_millis(250);
/// The desktop's own request to draw, for a part that it has uncovered, may be merged with ours. So the whole window is
/// drawn at least this often while its picture changes.
const PATCHES_LAST: Duration = Duration::from_secs(1);

pub(super) struct Progress {
    /// When the window next needs a tick, if its picture does not change before.
    pub wake_at: Option<Instant>,
    /// It has the session's picture on the screen, or is not waited for any longer.
    pub has_caught_up: bool,
}

pub(super) struct ShowWindow {
    /// Which of the session's windows it is.
    index: usize,
    window: Arc<Window>,
    surface: Surface,
    placement: WindowSpot,
    size: [u32; 2],
    rotation: Rotation,
    /// The picture before it is turned.
    upright: Vec<u32>,
    painter: OverlayPainter,
    ink: Ink,
    /// What is on the screen, or has been asked for.
    drawn: Option<(Option<Composition>, Overlay)>,
    /// The part of the upright picture in which that differs from the screen, unless all is to be drawn.
    change: Option<Area>,
    drawn_whole_at: Instant,
    /// While the overview is open in this window: who paints it, and its last picture.
    overview: Option<(PaintThread, Option<Painting>)>,
    waker: Waker,
    redraw_asked: Option<Instant>,
    /// While the picture moves, it is not drawn again before this, so that each refresh gets one frame.
    next_frame: Option<Instant>,
    /// A Wayland compositor holds each request to draw back until it wants the next frame.
    is_cued_by_the_compositor: bool,
    cursor: CursorShape,
    /// This is held for as long as the window is full screen.
    awake: Option<Awake>,
    /// On X11 winit knows nothing of full screen, and a message tells of it.
    is_watched: bool,
    /// What winit last said of that.
    was_fullscreen: bool,
}

impl ShowWindow {
    pub fn open(
        events: &ActiveEventLoop,
        session: &mut Session,
        index: usize,
        placement: WindowSpot,
        wanted: &WindowOptions,
        proxy: &EventLoopProxy<WindowMessage>,
    ) -> Result<ShowWindow, Unplayable> {
        let is_fullscreen = session.core().view().is_fullscreen;
        let screen = session.pane(index).screen.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
        let title = printable(&format!("{}{screen} - mpn", session.core().playhead().show().title()));
        let window = placement.open(events, title, is_fullscreen)?;
        let mut opened = ShowWindow {
            surface: Surface::new(&window, wanted.renderer)?,
            size: window.inner_size().into(),
            is_watched: watch_fullscreen(&window, proxy.clone()),
            awake: is_fullscreen.then(|| Awake::keep(&window)),
            was_fullscreen: false,
            index,
            window,
            placement,
            rotation: wanted.rotation,
            upright: Vec::new(),
            painter: OverlayPainter::default(),
            ink: Ink::default(),
            drawn: None,
            change: None,
            drawn_whole_at: Instant::now(),
            overview: None,
            waker: wanted.waker.clone(),
            redraw_asked: None,
            next_frame: None,
            is_cued_by_the_compositor: monitors::are_waylands(events),
            cursor: CursorShape::Arrow,
        };
        opened.resize(opened.size, session);
        Ok(opened)
    }

    pub fn id(&self) -> WindowId {
        self.window.id()
    }

    pub fn is_gone(&self) -> bool {
        surface::is_gone(&self.window)
    }

    pub fn renderer(&self) -> String {
        self.surface.description()
    }

    pub fn card_work(&self) -> Option<CardWork> {
        self.surface.card_work()
    }

    pub fn handle_event(&mut self, event: &WindowEvent, session: &mut Session) {
        match event {
            // A visitor may know Alt+F4.
            WindowEvent::CloseRequested if session.core().controls() == Controls::Kiosk => {}
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                session.core_now().handle_command(Command::Quit)
            }
            WindowEvent::Resized(size) => self.resize((*size).into(), session),
            WindowEvent::ScaleFactorChanged { .. } => self.resize(self.size, session),
            WindowEvent::Moved(_) => self.note_the_monitor(session),
            // What was drawn while the window was covered may never have been shown.
            WindowEvent::Occluded(false) => self.drawn = None,
            other => {
                if let Some(event) = input::pointer_event(other) {
                    session.handle_pointer(self.index, self.turned_back(event));
                }
            }
        }
    }

    /// No event tells of a change that leaves the size alone. cage never says that its one window is full screen, so
    /// only a change counts.
    pub fn look_at_the_desktop(&mut self, session: &mut Session) {
        if self.is_watched {
            return;
        }
        let is_fullscreen = self.window.fullscreen().is_some();
        if std::mem::replace(&mut self.was_fullscreen, is_fullscreen) != is_fullscreen {
            self.window.set_decorations(!is_fullscreen);
            self.follow_the_desktop(is_fullscreen, session);
        }
    }

    /// Takes note that the desktop has changed full screen, and not we.
    pub fn follow_the_desktop(&mut self, is_fullscreen: bool, session: &mut Session) {
        if is_fullscreen != self.awake.is_some() {
            self.awake = is_fullscreen.then(|| Awake::keep(&self.window));
            session.core_now().handle_command(Command::Fullscreen(is_fullscreen));
        }
    }

    pub fn move_to(&mut self, placement: WindowSpot, is_fullscreen: bool, session: &mut Session) {
        placement.apply(&self.window, is_fullscreen);
        self.placement = placement;
        self.follow_the_desktop(is_fullscreen, session);
    }

    /// A window manager passes the focus on by itself.
    pub fn take_the_focus(&self) {
        #[cfg(target_os = "linux")]
        if let Some(window) = x11::Window::of(&self.window) {
            window.focus_unless_managed();
        }
    }

    /// To be called after the session's own tick.
    pub fn tick(&mut self, session: &Session, instant: Instant) -> Progress {
        let overlay = session.overlay(self.index);
        self.follow_the_core(session.core(), &overlay);
        self.next_frame.take_if(|due| *due <= instant);
        if self.next_frame.is_some() {
            return Progress { wake_at: self.next_frame, has_caught_up: false };
        }
        let refresh = session.core().refresh();
        let overlay_changes = overlay.changes_at(refresh, instant);
        let inked = self.follow_the_pen(session);
        let composition = session.composition(self.index);
        let is_drawn = |(drawn, shown): &(Option<Composition>, Overlay)| {
            drawn.as_ref() == composition && *shown == overlay
        };
        if inked.is_some() || !self.drawn.as_ref().is_some_and(is_drawn) {
            self.change = self.change_to(composition, &overlay, inked);
            self.drawn = Some((composition.cloned(), overlay));
            self.redraw_asked.get_or_insert(instant);
            self.next_frame = session.is_picture_moving().then(|| refresh.next_after(instant));
            self.window.request_redraw();
        }
        let give_up_at =
            self.redraw_asked.map(|asked| asked + REDRAW_PATIENCE).filter(|&limit| limit > instant);
        Progress {
            wake_at: overlay_changes.into_iter().chain(give_up_at).min(),
            has_caught_up: give_up_at.is_none(),
        }
    }

    /// Whether the last picture that it took is on the screen.
    pub fn is_drawn(&self) -> bool {
        self.drawn.is_some() && self.redraw_asked.is_none()
    }

    /// To be called on a request to draw. Tells whether it is the compositor's cue for the next frame of a motion,
    /// which a tick is then to make first.
    pub fn take_the_compositors_cue(&mut self) -> bool {
        self.is_cued_by_the_compositor && self.next_frame.take().is_some()
    }

    pub fn redraw(&mut self, session: &mut Session) {
        // After a resize, the next tick makes a picture of the new size.
        if self.drawn.is_none() {
            return;
        }
        if !self.draw_on_the_card(session) {
            self.draw_with_the_processor(session);
        }
        session.leave_scaling_to_a_card(self.index, self.surface.has_a_card());
        self.redraw_asked = None;
    }

    /// Tells whether it could. The overview is one whole bitmap, so a card would gain nothing.
    fn draw_on_the_card(&mut self, session: &Session) -> bool {
        let is_for_the_card = self.surface.has_a_card() && self.overview.is_none();
        let Some((composition, overlay)) = self.drawn.as_ref().filter(|_| is_for_the_card) else {
            return false;
        };
        let picture = WindowPicture {
            composition: composition.as_ref(),
            overlays: [self.ink.patches(), self.painter.patches(overlay, session.core().playhead().show())]
                .concat(),
            size: self.rotation.size(self.size),
            orientation: self.rotation.orientation(),
        };
        self.surface.draw_on_the_card(&self.window, &picture)
    }

    fn draw_with_the_processor(&mut self, session: &Session) {
        let Some((composition, overlay)) = &self.drawn else { return };
        let overview = self.overview.as_ref().and_then(|(_, painting)| painting.as_ref());
        let mut draw = |canvas: &mut Canvas, part: Area| {
            match (overview, composition) {
                (Some(overview), _) => overview.draw(canvas, canvas.area()),
                (None, Some(composition)) => composition.draw_part(canvas, part),
                (None, None) => canvas.fill(part, Color::BLACK.premultiplied()),
            }
            self.ink.draw(canvas, part);
            self.painter.draw(canvas, overlay, session.core().playhead().show());
        };
        let change = self.change.take().filter(|_| self.drawn_whole_at.elapsed() < PATCHES_LAST);
        if change.is_none() {
            self.drawn_whole_at = Instant::now();
        }
        let change = change.map(|part| self.rotation.in_the_window(part, self.size));
        self.surface.present(&self.window, self.size, change, |canvas, part| {
            self.rotation.draw(canvas, part, &mut self.upright, &mut draw)
        });
    }

    /// The part in which a new picture differs from the screen. With anything over the picture, all is drawn.
    fn change_to(
        &self,
        composition: Option<&Composition>,
        overlay: &Overlay,
        inked: Option<Area>,
    ) -> Option<Area> {
        let (drawn, _) = self.drawn.as_ref().filter(|(_, shown)| shown.is_empty() && overlay.is_empty())?;
        let change = match inked {
            Some(inked) if composition == drawn.as_ref() => inked,
            _ => inked.into_iter().fold(composition?.changes_since(drawn.as_ref()?)?, Area::hull),
        };
        if self.redraw_asked.is_some() { Some(self.change?.hull(change)) } else { Some(change) }
    }

    fn follow_the_pen(&mut self, session: &Session) -> Option<Area> {
        let (script, pane) = (&session.core().playhead().show().script, session.pane(self.index));
        let shown = script.shown_on(pane.screen.as_deref());
        self.ink.follow(
            session.core().drawing(),
            shown,
            Area::rounded(pane.viewport(script).to_canvas(shown)),
        )
    }

    fn turned_back(&self, event: PointerEvent) -> PointerEvent {
        match event {
            PointerEvent::Moved(point) => PointerEvent::Moved(self.rotation.upright(point, self.size)),
            PointerEvent::Touched(point) => PointerEvent::Touched(self.rotation.upright(point, self.size)),
            PointerEvent::TouchMoved(point) => {
                PointerEvent::TouchMoved(self.rotation.upright(point, self.size))
            }
            other => other,
        }
    }

    fn resize(&mut self, size: [u32; 2], session: &mut Session) {
        self.size = size;
        session.resize(self.index, self.rotation.size(size), self.window.scale_factor());
        self.drawn = None;
        self.note_the_monitor(session);
    }

    fn note_the_monitor(&self, session: &mut Session) {
        let millihertz = self.window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
        session.core_now().handle_refresh_rate(millihertz);
    }

    fn follow_the_core(&mut self, core: &Core, overlay: &Overlay) {
        let is_fullscreen = core.view().is_fullscreen;
        if is_fullscreen != self.awake.is_some() {
            self.placement.toggle(&self.window, is_fullscreen);
            self.awake = is_fullscreen.then(|| Awake::keep(&self.window));
        }
        input::show_cursor(&self.window, &mut self.cursor, core.cursor());
        let Some(grid) = overlay.grid else { return self.overview = None };
        let (paint_thread, painting) =
            self.overview.get_or_insert_with(|| (PaintThread::new(None, self.waker.clone()), None));
        let subject = PaintSubject::Overview(grid, self.rotation.size(self.size));
        paint_thread.order(PaintOrder { outlook: core.outlook(), subject });
        if let Some(fresh) = paint_thread.take() {
            *painting = Some(fresh);
            self.drawn = None;
        }
    }
}

/// Tells whether messages will come.
#[cfg(target_os = "linux")]
fn watch_fullscreen(window: &Window, proxy: EventLoopProxy<WindowMessage>) -> bool {
    let id = window.id();
    let tell = move |is_fullscreen| _ = proxy.send_event(WindowMessage::Fullscreen(id, is_fullscreen));
    x11::Window::of(window).map(|window| window.watch_fullscreen(tell)).is_some()
}

#[cfg(not(target_os = "linux"))]
fn watch_fullscreen(_: &Window, _: EventLoopProxy<WindowMessage>) -> bool {
    false
}
