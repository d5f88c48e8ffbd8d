//! The presenter's screen: its timer, its notes, and what the pointer does there.

use std::time::{Duration, Instant};

use super::grid::Grid;
use super::pointer::SETTLING;
use super::presenter_layout::PresenterLayout;
use super::timer::TalkTimer;
use super::{Command, Core, CursorShape, Event, Playback, PointerEvent};
use super::{KeyPress, Stroke};
use crate::base::keyboard;
use crate::base::stage::Rect;
use crate::language::scenario::Controls;
use crate::show::{Show, scenes};

/// A pointer that has rested this long has been put down, and the audience no longer sees it.
const POINTING: Duration = Duration::from_secs(4);
/// The width of the pointer, as a share of the stage's height.
const SPOT: f64 = 0.05;
const LINES_TO_A_NOTCH: f64 = 2.0;

pub(super) struct Presenter {
    pub timer: TalkTimer,
    /// The lines that the notes have been scrolled by, in all. Only drawing them tells where they end.
    pub scrolled: f64,
    pub has_notes: bool,
    /// The window's size, while it is open.
    size: Option<[u32; 2]>,
    reshaped: Instant,
    position: Option<[f64; 2]>,
    moved: Option<Instant>,
}

/// What the core knows of the presenter's screen. The rest follows from the show and its time.
#[derive(Clone, Debug, PartialEq)]
pub struct PresenterView {
    pub layout: PresenterLayout,
    pub timer: TalkTimer,
    pub scrolled: f64,
    pub is_blank: bool,
    pub is_pen_on: bool,
    pub motion: Playback,
    /// The show has sound, and nothing to play it on.
    pub lacks_sound: bool,
    /// The number of a scene, as far as it has been typed.
    pub typed: Option<usize>,
    pub grid: Option<Grid>,
    pub shows_net: bool,
    pub shows_phone_code: bool,
    pub phone_url: Option<String>,
    /// The controls whose keys the help lists.
    pub help: Option<Controls>,
    /// Why the last save could not be played.
    pub error: Option<String>,
}

impl Presenter {
    pub fn new(show: &Show, instant: Instant) -> Presenter {
        Presenter {
            timer: TalkTimer::started(instant),
            scrolled: 0.0,
            has_notes: scenes::has_any_notes(&show.script),
            size: None,
            reshaped: instant,
            position: None,
            moved: None,
        }
    }

    pub fn pointer_hides_at(&self, instant: Instant) -> Option<Instant> {
        self.moved.map(|moved| moved + POINTING).filter(|&time| time > instant)
    }
}

impl Core {
    /// Takes the size of the presenter's window, or none once that has closed. The overview and the panels close
    /// with it, since the audience was never meant to see those.
    pub fn handle_presenter_window(&mut self, size: Option<[u32; 2]>) {
        if size.is_none() {
            self.overview = None;
            self.view.shows_help = false;
            self.view.shows_net = false;
            self.view.shows_phone_code = false;
        }
        self.presenter.size = size;
        self.presenter.reshaped = self.instant;
        self.presenter.moved = None;
    }

    pub fn handle_presenter_pointer(&mut self, event: PointerEvent) {
        if let Some(layout) = self.presenter_layout() {
            let stage = self.playhead.show().script.stage.rect();
            self.guide_the_pen(event, |point| layout.to_stage(point, stage));
        }
        match event {
            PointerEvent::Moved(point) => {
                if self.presenter.position != Some(point) && self.instant > self.presenter.reshaped + SETTLING
                {
                    self.presenter.moved = Some(self.instant);
                    self.point_in_overview(point);
                }
                self.presenter.position = Some(point);
            }
            PointerEvent::Left => self.presenter.moved = None,
            PointerEvent::Pressed => {
                self.presenter.position.into_iter().for_each(|point| self.click_as_presenter(point))
            }
            PointerEvent::Touched(point) => self.click_as_presenter(point),
            PointerEvent::Scrolled(notches) if self.overview.is_some() => self.scroll_overview(notches),
            PointerEvent::Scrolled(notches) => {
                self.handle_command(Command::ScrollNotes(notches * LINES_TO_A_NOTCH))
            }
            PointerEvent::Released | PointerEvent::TouchMoved(_) | PointerEvent::Lifted => {}
        }
    }

    /// There is none unless the presenter's window is open.
    pub fn presenter_view(&self) -> Option<PresenterView> {
        Some(PresenterView {
            layout: self.presenter_layout()?,
            timer: self.presenter.timer,
            scrolled: self.presenter.scrolled,
            is_blank: self.view.is_blank,
            is_pen_on: self.is_pen_on(),
            motion: self.playhead.motion(),
            lacks_sound: self.sound.has_no_device() && self.playhead.show().has_sound(),
            typed: self.typed_number(),
            grid: self.grid(),
            shows_net: self.view.shows_net,
            shows_phone_code: self.view.shows_phone_code,
            phone_url: self.mode.phone_url.clone(),
            help: self.view.shows_help.then(|| self.controls()),
            error: self.reload_error.clone(),
        })
    }

    pub fn timer(&self) -> TalkTimer {
        self.presenter.timer
    }

    /// Takes a tap on the phone, whose code has then done its work.
    pub fn handle_phone(&mut self, command: Command) {
        self.view.shows_phone_code = false;
        self.note_somebody();
        self.handle_command(command);
    }

    pub(super) fn toggle_phone_code(&mut self) {
        if self.presenter.size.is_none() {
            return self.events.push_back(Event::NoScreenForThePhonesCode);
        }
        self.view.shows_phone_code = self.overview.take().is_some() || !self.view.shows_phone_code;
    }

    pub fn presenter_cursor(&self) -> CursorShape {
        let is_clickable = |(layout, point): (PresenterLayout, [f64; 2])| match self.grid() {
            _ if layout.pause_button().contains(point) || layout.reset_button().contains(point) => true,
            Some(grid) => grid.scene_at(point).is_some(),
            None => layout.next.contains(point) && !self.view.shows_net && !self.view.shows_phone_code,
        };
        let pointed_at = self.presenter_layout().zip(self.presenter.position);
        match self.pointed_at_on_the_stage() {
            Some(_) if self.is_pen_on() => CursorShape::Pen,
            Some(point) if self.buttons().pressed_at(point).is_some() || self.link_at(point).is_some() => {
                CursorShape::Hand
            }
            _ if pointed_at.is_some_and(is_clickable) => CursorShape::Hand,
            _ => CursorShape::Arrow,
        }
    }

    /// Where the presenter's screen shows the audience's picture, unless that is blank or something covers it.
    pub fn mirror(&self) -> Option<Rect> {
        let has_a_panel = self.view.shows_help || self.view.shows_net || self.view.shows_phone_code;
        let is_covered = self.view.is_blank || has_a_panel || self.overview.is_some();
        Some(self.presenter_layout()?.now).filter(|_| !is_covered)
    }

    fn pointed_at_on_the_stage(&self) -> Option<[f64; 2]> {
        self.mirror().and(self.on_the_stage(self.presenter.position?))
    }

    /// The spot that the presenter points at, in the stage's own pixels.
    pub fn spot(&self) -> Option<Rect> {
        self.presenter.pointer_hides_at(self.instant)?;
        let [x, y] = self.pointed_at_on_the_stage().filter(|_| !self.is_pen_on())?;
        let side = SPOT * self.playhead.show().script.stage.rect().height;
        Some(Rect { x: x - side / 2.0, y: y - side / 2.0, width: side, height: side })
    }

    pub(super) fn presenter_layout(&self) -> Option<PresenterLayout> {
        let stage = self.playhead.show().script.stage.size;
        Some(PresenterLayout::new(self.presenter.size?, stage, self.presenter.has_notes))
    }

    /// The point of the stage that a point of the presenter's screen shows, if it shows one.
    fn on_the_stage(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let layout = self.presenter_layout().filter(|layout| layout.now.contains(point))?;
        Some(layout.to_stage(point, self.playhead.show().script.stage.rect()))
    }

    /// A click that is only meant to give the window the focus must not turn the slide.
    fn click_as_presenter(&mut self, point: [f64; 2]) {
        let Some(layout) = self.presenter_layout() else { return };
        if layout.pause_button().contains(point) {
            self.handle_command(Command::ToggleTimer);
        } else if layout.reset_button().contains(point) {
            self.handle_command(Command::ResetTimer);
        } else if self.view.shows_help {
            self.view.shows_help = false;
        } else if self.overview.is_some() {
            self.click_in_overview(point);
        } else if self.view.shows_phone_code {
            self.view.shows_phone_code = false;
        } else if self.view.shows_net {
            self.view.shows_net = false;
        } else if let Some(point) = self.on_the_stage(point) {
            self.click_on(point);
        } else if layout.next.contains(point) {
            self.handle_key(&KeyPress::plain(keyboard::NEXT, Stroke::Pressed));
        }
    }
}
