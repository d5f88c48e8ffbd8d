//! The session with its windows: the audience's, and perhaps the presenter's.

use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::window::WindowId;

use super::options::WindowOptions;
use super::placement::WindowSpot;
use super::presenter_window::PresenterWindow;
use super::seating::{PRESENTERS_WINDOW, Seating, Seats};
use super::show_window::ShowWindow;
use super::{WindowMessage, input, monitors, screens};
use crate::base::terminal::warn;
use crate::player::core::Command;
use crate::player::session::Session;
use crate::player::{PlayResult, Unplayable};

/// winit does not tell when a monitor comes or goes, so it is asked this often.
const MONITOR_POLL: Duration = Duration::from_secs(1);
const LONGEST_PUTTING_OFF: Duration = Duration::from_millis(20);

pub(super) struct Desktop {
    session: Session,
    wanted: WindowOptions,
    /// There is at least one, and with a presenter only one.
    shows: Vec<ShowWindow>,
    presenter: Option<PresenterWindow>,
    /// There is one for as long as the talk has a presenter, even while that window is closed.
    room: Option<MonitorPlan>,
    modifiers: ModifiersState,
    ticked_at: Instant,
    wake_at: Option<Instant>,
    drawing_took: Duration,
    /// The next frame has been put off for a message that is due then.
    put_off_until: Option<Instant>,
}

struct MonitorPlan {
    seating: Seating,
    seats: Option<Seats>,
    looked_at: Instant,
    /// The core's own flag, as it was last seen.
    is_swapped: bool,
    has_closed_the_presenter: bool,
}

impl Desktop {
    pub fn open(
        events: &ActiveEventLoop,
        mut session: Session,
        wanted: WindowOptions,
        proxy: &EventLoopProxy<WindowMessage>,
    ) -> Result<Desktop, Unplayable> {
        let (monitors, instant) = (monitors::all(events), Instant::now());
        let stage = wanted.rotation.size(session.core().playhead().show().script.stage.size);
        let (script, is_fullscreen) =
            (&session.core().playhead().show().script, session.core().view().is_fullscreen);
        let mut spots = screens::spots(&monitors, script, &wanted, is_fullscreen)?;
        let room = wanted.has_presenter.then(|| {
            let mut seating = Seating::new(wanted.monitor.map(|index| &monitors[index]));
            let seats = seating.seats(&monitors);
            let looked_at = instant;
            MonitorPlan { seating, seats, looked_at, is_swapped: false, has_closed_the_presenter: false }
        });
        if let Some(seats) = room.as_ref().and_then(|room| room.seats.as_ref()) {
            spots = vec![seats.of_the_audience(stage)];
            if seats.are_full_screen() {
                session.core_now().handle_command(Command::Fullscreen(true));
            }
        }
        let open = |(index, spot)| ShowWindow::open(events, &mut session, index, spot, &wanted, proxy);
        let shows = spots.into_iter().enumerate().map(open).collect::<Result<_, _>>()?;
        let (modifiers, ticked_at, wake_at) = (ModifiersState::empty(), instant, Some(instant));
        let mut desktop = Desktop {
            session,
            wanted,
            shows,
            presenter: None,
            room,
            modifiers,
            ticked_at,
            wake_at,
            drawing_took: Duration::ZERO,
            put_off_until: None,
        };
        desktop.seat_the_presenter(events);
        Ok(desktop)
    }

    pub fn handle_event(&mut self, events: &ActiveEventLoop, window: WindowId, event: &WindowEvent) {
        let presenter = self.presenter.as_mut().filter(|presenter| presenter.id() == window);
        let mut soonest = Instant::now();
        match (event, presenter) {
            (WindowEvent::ModifiersChanged(modifiers), _) => self.modifiers = modifiers.state(),
            (WindowEvent::KeyboardInput { event, is_synthetic: false, .. }, _) => {
                if let Some(press) = input::key_press(event, self.modifiers) {
                    self.session.core_now().handle_key(&press);
                }
            }
            (WindowEvent::RedrawRequested, Some(presenter)) => return presenter.redraw(),
            (WindowEvent::CloseRequested | WindowEvent::Destroyed, Some(_)) => {
                self.room.iter_mut().for_each(|room| room.has_closed_the_presenter = true);
                self.close_the_presenter();
            }
            (_, Some(presenter)) => {
                presenter.handle_event(event, self.session.core_now());
                // A mouse may move a thousand times a second, and the audience's picture is drawn for each.
                if matches!(event, WindowEvent::CursorMoved { .. }) {
                    soonest = soonest.max(self.session.core().refresh().next_after(self.ticked_at));
                }
            }
            (_, None) => {
                // A presenter's window that has been closed may still have events on their way.
                let Some(index) = self.shows.iter().position(|show| show.id() == window) else { return };
                if *event != WindowEvent::RedrawRequested {
                    self.shows[index].handle_event(event, &mut self.session);
                } else if !self.redraw(events, index) {
                    return;
                }
            }
        }
        self.wake_at = Some(self.wake_at.map_or(soonest, |planned| planned.min(soonest)));
    }

    /// Tells whether that has ended a seek.
    fn redraw(&mut self, events: &ActiveEventLoop, index: usize) -> bool {
        if self.shows[index].take_the_compositors_cue() {
            self.tick(events);
        }
        let began = Instant::now();
        self.shows[index].redraw(&mut self.session);
        (self.drawing_took, self.put_off_until) = (began.elapsed(), None);
        self.shows.iter().all(ShowWindow::is_drawn) && self.ends_a_seek(Instant::now())
    }

    pub fn handle_message(&mut self, message: WindowMessage) {
        if let WindowMessage::Fullscreen(window, is_fullscreen) = message
            && let Some(show) = self.shows.iter_mut().find(|show| show.id() == window)
        {
            show.follow_the_desktop(is_fullscreen, &mut self.session);
        }
        self.wake_at = Some(Instant::now());
    }

    /// Gives the time at which it is next needed. A tick after every redraw would draw a fade as fast as the
    /// machine can.
    pub fn tick_if_due(&mut self, events: &ActiveEventLoop) -> Option<Instant> {
        if self.wake_at.is_some_and(|time| time <= Instant::now()) {
            self.tick(events);
        }
        self.wake_at
    }

    pub fn is_over(&self) -> bool {
        self.session.core().is_over()
    }

    pub fn is_window_gone(&self) -> bool {
        self.shows.iter().any(ShowWindow::is_gone)
    }

    pub fn finish(self) -> PlayResult {
        let mut ending = self.session.finish();
        ending.stats.renderer = Some(self.shows[0].renderer());
        ending.stats.card_work = self.shows[0].card_work();
        // A graphics driver may use Xlib as it closes.
        #[cfg(target_os = "linux")]
        if super::x11::loss::is_lost() {
            std::mem::forget(self.shows);
        }
        ending
    }

    fn tick(&mut self, events: &ActiveEventLoop) {
        self.follow_the_room(events);
        self.shows.iter_mut().for_each(|show| show.look_at_the_desktop(&mut self.session));
        self.ticked_at = Instant::now();
        self.session.tick(self.ticked_at);
        if let Some(send) = self.send_before_the_frame() {
            self.wake_at = self.session.sleep_until(self.ticked_at, Some(send));
            return;
        }
        let next_look = self.room.as_ref().map(|room| room.looked_at + MONITOR_POLL);
        let progress =
            Vec::from_iter(self.shows.iter_mut().map(|show| show.tick(&self.session, self.ticked_at)));
        let limit = progress.iter().filter_map(|window| window.wake_at).chain(next_look).min();
        self.wake_at =
            if progress.iter().all(|window| window.has_caught_up) && self.ends_a_seek(self.ticked_at) {
                Some(self.ticked_at)
            } else {
                self.session.sleep_until(self.ticked_at, limit)
            };
        if let Some(presenter) = &mut self.presenter {
            presenter.tick(&self.session);
        }
    }

    /// When a message is due, if a frame that began now would make it late. A frame is put off only once.
    fn send_before_the_frame(&mut self) -> Option<Instant> {
        if self.put_off_until.is_none() {
            let drawn_at =
                Instant::now() + LONGEST_PUTTING_OFF.min(self.drawing_took * self.shows.len() as u32);
            self.put_off_until = self.session.core().may_send_at().filter(|&send| send < drawn_at);
        }
        self.put_off_until.filter(|&send| send > self.ticked_at)
    }

    /// To be called when every window shows the session's picture. After a seek, a tick is due at once.
    fn ends_a_seek(&mut self, instant: Instant) -> bool {
        self.session.is_picture_current() && self.session.shown(instant)
    }

    /// Moves the windows when the monitors change or are swapped. After the presenter's window has been closed,
    /// a swap brings it back instead.
    fn follow_the_room(&mut self, events: &ActiveEventLoop) {
        let Some(room) = &mut self.room else { return };
        let is_swapped = self.session.core().view().is_swapped;
        let swaps = std::mem::replace(&mut room.is_swapped, is_swapped) != is_swapped;
        if !swaps && room.looked_at.elapsed() < MONITOR_POLL {
            return;
        }
        room.looked_at = Instant::now();
        let reopens = swaps && std::mem::take(&mut room.has_closed_the_presenter);
        if swaps && !reopens {
            room.seating.swap();
        }
        let seats = room.seating.seats(&monitors::all(events));
        if let Some(seats) = seats.filter(|seats| Some(seats) != room.seats.as_ref()) {
            let stage = self.session.core().playhead().show().script.stage.size;
            let placement = seats.of_the_audience(self.wanted.rotation.size(stage));
            self.shows[0].move_to(placement, seats.are_full_screen(), &mut self.session);
            room.seats = Some(seats);
        } else if !reopens {
            return;
        }
        self.seat_the_presenter(events);
    }

    fn seat_the_presenter(&mut self, events: &ActiveEventLoop) {
        let Some(room) = self.room.as_ref().filter(|room| !room.has_closed_the_presenter) else { return };
        let seats = room.seats.as_ref();
        let placement = seats.map_or(Some(WindowSpot::anywhere(PRESENTERS_WINDOW)), Seats::of_the_presenter);
        let Some(placement) = placement else { return self.close_the_presenter() };
        let is_fullscreen = seats.is_some_and(Seats::are_full_screen);
        if let Some(presenter) = &self.presenter {
            return presenter.move_to(&placement, is_fullscreen);
        }
        match PresenterWindow::open(events, self.session.core_now(), &placement, is_fullscreen, &self.wanted)
        {
            Ok(presenter) => self.presenter = Some(presenter),
            Err(error) => warn(&format!("the talk goes on without the presenter's screen: {error}")),
        }
    }

    fn close_the_presenter(&mut self) {
        self.presenter = None;
        self.session.core_now().handle_presenter_window(None);
        self.shows[0].take_the_focus();
    }
}
