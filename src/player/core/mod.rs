//! All that the player decides, with no clock, thread, window or device of its own.
//!
//! The time and the viewer's input go in through `handle_*`. What to sound and whom to tell come out of
//! [`Core::poll_event`], what to show from [`Core::with_request`] and [`Core::overlay`], and when to come back
//! from [`Core::poll_timeout`]. Input is dated by the last call of [`Core::handle_time`].

mod answer_sheet;
mod authoring;
pub mod bar_layout;
mod bounce;
mod command;
mod course;
mod execute;
mod films;
mod frame_steps;
pub mod grid;
mod happenings;
mod in_step;
pub mod keymap;
mod keys;
mod links;
mod mode;
mod navigation;
mod outlook;
mod overlay;
mod overview;
mod pane;
mod pen;
mod play_log;
mod playhead;
mod pointer;
mod presenter;
pub mod presenter_layout;
mod refresh;
mod send_log;
mod sender;
mod sound;
mod switching;
#[cfg(test)]
mod tests;
mod tickers;
mod timer;
mod timetable;
mod transport;

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use answer_sheet::{LapResult, name_of_option};
pub use authoring::AuthorsPlace;
pub use command::{Command, Direction};
pub use course::{Course, LapRecord, Notice, Part, Progress, Request};
pub use happenings::{Happening, What};
pub use keys::{KeyPress, Stroke};
pub use mode::PlayMode;
pub use outlook::{Coming, Outlook, Shot};
pub use overlay::{Bar, NetOverlay, Overlay};
pub use pane::Pane;
pub use pen::{Dot, Drawing};
pub use play_log::{Answered, Cue};
pub use playhead::Playhead;
pub use pointer::{CursorShape, PointerEvent};
pub use presenter::PresenterView;
pub use refresh::Refresh;
pub use sender::Sent;
pub use sound::{SoundOrder, SoundStatus, StreamRequest};
pub use timer::TalkTimer;
pub use timetable::Timetable;
pub use transport::{Playback, SPEEDS};

use self::frame_steps::FrameSteps;
use self::in_step::{Following, Leading};
use self::keys::Keyboard;
use self::links::Returns;
use self::navigation::Landing;
use self::overview::Overview;
use self::pen::Pen;
use self::play_log::PlayLog;
use self::pointer::Pointer;
use self::presenter::Presenter;
use self::sender::Sender;
use self::sound::SoundSync;
use self::switching::Alternatives;
use self::tickers::Tickers;
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::model::engine::Target;
use crate::render::picture::buttons::Highlight;
use crate::render::picture::{FrameRequest, Viewpoint};
use crate::review::rehearsal::{Run, Stopwatch};
use crate::show::{Variants, scenes};

/// A running show wakes this often, to wake the sound in time, follow its drift, and notice a suspension.
const HEARTBEAT: Duration = Duration::from_millis(500);
/// Waking this much later than planned means that the process was suspended.
const OVERSLEPT: Duration = Duration::from_millis(400);

/// What the world round the core is to do or to know.
pub enum Event {
    Cue(Cue),
    Answered(Answered),
    /// A signal has come, whether or not anything took it.
    Signal(Arc<str>),
    Send(Sent),
    Happened(Happening),
    /// This follows the answers of a lap as they come, and comes once more at its end.
    LapMarked(LapResult),
    /// Some steps came too thick and fast to be cued or timed.
    MissedSteps,
    /// A press, a seek or a change of speed has altered what comes next.
    CourseChanged,
    /// A leader's followers are to be told of this.
    Course(Box<Course>),
    /// A follower's leader is to be asked for this.
    Request(Request),
    LapBegun,
    /// The code was asked for, and only the audience would have seen it.
    NoScreenForThePhonesCode,
    SeekBegun,
    /// The picture of a seek is on the screen, and the clock runs again.
    SeekShown,
    Sound(SoundOrder),
    Rehearsed(Run),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ViewState {
    pub is_fullscreen: bool,
    pub is_blank: bool,
    /// This changes each time that the screens are to change places.
    pub is_swapped: bool,
    hides_subtitles: bool,
    shows_net: bool,
    shows_help: bool,
    shows_phone_code: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volume {
    /// The percentage is on mpv's cubic scale.
    pub percent: f64,
    pub is_muted: bool,
}

pub struct Core {
    mode: PlayMode,
    playhead: Playhead,
    alternatives: Alternatives,
    sound: SoundSync,
    sender: Sender,
    view: ViewState,
    volume: Volume,
    keyboard: Keyboard,
    pointer: Pointer,
    presenter: Presenter,
    overview: Option<Overview>,
    /// The option that Tab has picked, and when its question was asked.
    focus: Option<(Target, Time)>,
    landing: Option<Landing>,
    returns: Returns,
    pen: Pen,
    tickers: Tickers,
    frame_steps: FrameSteps,
    refresh: Refresh,
    reload_error: Option<String>,
    /// After a seek, the clock is held until the picture is on the screen.
    is_seeking: bool,
    is_paused_by_a_blank: bool,
    has_quit: bool,
    exit_status: u8,
    instant: Instant,
    /// When the caller was last told to come back.
    expected_at: Option<Instant>,
    events: VecDeque<Event>,
    leading: Option<Leading>,
    following: Option<Following>,
    held_back_until: Option<Instant>,
    /// These events go to other players, and so are never held back.
    urgent: VecDeque<Event>,
}

impl Volume {
    pub fn gain(self) -> f32 {
        if self.is_muted { 0.0 } else { (self.percent / 100.0).powi(3) as f32 }
    }
}

impl Core {
    /// `size` is that of the window in pixels. With a `stopwatch`, each lap is timed as a rehearsal.
    pub fn new(
        variants: &Variants,
        mode: PlayMode,
        stopwatch: Option<Stopwatch>,
        size: [u32; 2],
        instant: Instant,
    ) -> Core {
        let show = variants.with(variants.settings().with_named(&mode.set));
        let (lap, next_lap) = (mode.lap_of(show), mode.next_lap_of(show));
        let mut playhead = Playhead::new(lap, next_lap, PlayLog::new(stopwatch, mode.tells_answers));
        let speed = mode.speed.unwrap_or(1.0);
        playhead.set_motion(Playback { is_paused: mode.paused, speed, ..Playback::NORMAL });
        let mut core = Core {
            playhead,
            alternatives: Alternatives::of(variants),
            sender: Sender::default(),
            sound: SoundSync::new(mode.part != Part::Solo),
            view: ViewState { is_fullscreen: mode.opens_full_screen(show), ..ViewState::default() },
            volume: Volume { percent: 100.0, is_muted: mode.mute },
            keyboard: Keyboard::default(),
            pointer: Pointer::new(size, instant),
            presenter: Presenter::new(show, instant),
            overview: None,
            focus: None,
            landing: None,
            returns: Returns::default(),
            pen: Pen::default(),
            tickers: Tickers::default(),
            frame_steps: FrameSteps::default(),
            refresh: Refresh::new(instant),
            reload_error: None,
            is_seeking: true,
            is_paused_by_a_blank: false,
            has_quit: false,
            exit_status: 0,
            instant,
            expected_at: None,
            events: VecDeque::new(),
            leading: (mode.part == Part::Leader).then(Leading::default),
            following: None,
            held_back_until: None,
            urgent: VecDeque::new(),
            mode,
        };
        core.start_at(core.mode.start);
        if core.mode.part == Part::Follower {
            core.await_a_leader();
        }
        core.sound.prepare(&core.playhead);
        // A speaker should learn of a missing device before the talk, and not at its first video.
        if core.mode.has_presenter && show.has_sound() {
            core.sound.orders.push_back(SoundOrder::OpenDevice);
        }
        core
    }

    /// Brings the clock to `instant`, given what the speaker says of the orders that it has had.
    pub fn handle_time(&mut self, instant: Instant, sound: SoundStatus) {
        self.instant = instant;
        if let Some(expected) = self.expected_at.take().filter(|&expected| instant > expected + OVERSLEPT) {
            // The show goes on from where it was left, and old cues do not come in a burst.
            self.playhead.advance(expected - Duration::from_millis(1), None);
            self.playhead.interrupt();
        }
        if !self.playhead.changes().is_disturbed {
            let due = self.following.as_ref().and_then(|following| following.due_at(instant));
            self.sound.advance(&mut self.playhead, instant, sound, due);
        }
        self.follow_due_changes();
        self.follow_drag();
    }

    /// Takes the rate of the monitor that the show is on, if that is known.
    pub fn handle_refresh_rate(&mut self, millihertz: Option<u32>) {
        self.refresh.set_rate(millihertz);
    }

    /// Takes an edited show, or the error that keeps the last one playing.
    pub fn handle_reload(&mut self, reload: Result<Variants, String>) {
        match reload {
            Err(error) => self.reload_error = Some(error),
            // A follower changes shows only when its leader does.
            Ok(_) if self.has_a_leader() => self.reload_error = None,
            Ok(variants) => {
                let show = variants.with(variants.settings().with_named(&self.values()));
                let next_lap = self.mode.next_lap_of(variants.with(self.combination_for_a_lap(&variants)));
                self.pen.follow_an_edit(self.playhead.show(), show);
                self.playhead.replace(self.mode.lap_of(show), next_lap);
                self.alternatives = Alternatives::of(&variants);
                self.reload_error = None;
                self.forget_the_last_show();
            }
        }
    }

    /// Gives way to another entry of the schedule, which plays from its beginning.
    pub fn handle_entry(&mut self, variants: &Variants) {
        if self.has_a_leader() {
            return;
        }
        let show = variants.with(self.combination_for_a_lap(variants));
        self.playhead.start_over(self.mode.lap_of(show), self.mode.next_lap_of(show));
        self.alternatives = Alternatives::of(variants);
        self.pen.erase_all();
        self.forget_the_last_show();
    }

    /// Takes the show that the next lap is to be. The show is ignored once the sound may have gone on into that lap, unless
    /// laps are so short that it would always be.
    pub fn handle_next_lap(&mut self, variants: &Variants) {
        const MIXED_AHEAD: Time = Time::millis(250);
        let (end, ahead) = (self.playhead.lap().end(), MIXED_AHEAD.scaled(self.playhead.motion().speed));
        let is_mixed = end <= self.playhead.now() + ahead && self.playhead.show().has_sound();
        let show = variants.with(self.combination_for_a_lap(variants));
        let Some(lap) = self.mode.next_lap_of(show).filter(|_| !self.has_a_leader()) else { return };
        if is_mixed && (end > ahead.times(4) || show.has_the_media_of(self.playhead.show())) {
            return;
        }
        self.sound.follow_the_next_lap(&lap);
        self.note_a_new_course();
        self.playhead.set_next_lap(Some(lap));
        self.alternatives.set_next(self.playhead.show(), variants);
        if is_mixed {
            self.playhead.interrupt();
        }
    }

    /// To be called when the picture of the present request is made, with the span of its video frame. Tells
    /// whether a frame step has moved the time, so that another is needed.
    pub fn handle_picture_made(&mut self, frame: Option<Range<Time>>) -> bool {
        if !self.playhead.motion().is_paused {
            self.frame_steps.cancel();
        }
        let Some(target) = self.frame_steps.next_target(self.playhead.now(), frame) else { return false };
        self.playhead.step_to(target);
        self.note_a_new_course();
        true
    }

    /// To be called when that picture is on the screen. Tells whether this has ended a seek.
    pub fn handle_picture_shown(&mut self, instant: Instant) -> bool {
        // A seek that came after the picture was made is still to be shown.
        let ends_a_seek = self.is_seeking && !self.playhead.changes().has_sought && !self.is_holding_back();
        if ends_a_seek {
            self.is_seeking = false;
            self.resume(instant);
            self.events.push_back(Event::SeekShown);
        }
        ends_a_seek
    }

    /// Stops the sound, and ends the rehearsal and the answers. The last events are then to be polled.
    pub fn handle_exit(&mut self) {
        self.playhead.finish_the_run();
        self.follow_changes();
        self.held_back_until = None;
        self.sound.stop();
    }

    /// A burst of commands should all be handled first, so that its seeks merge.
    pub fn poll_event(&mut self) -> Option<Event> {
        self.follow_changes();
        let event = self.urgent.pop_front();
        let event = event.or_else(|| if self.is_holding_back() { None } else { self.events.pop_front() });
        event.or_else(|| self.sound.orders.pop_front().map(Event::Sound))
    }

    /// When [`Core::handle_time`] is next to be called, at the latest by the caller's own `limit`.
    pub fn poll_timeout(&mut self, limit: Option<Instant>) -> Option<Instant> {
        const SOONEST: Duration = Duration::from_micros(200);
        let (playhead, now) = (&self.playhead, self.instant);
        let rate = playhead.motion().rate();
        let mut times = vec![limit, self.sound.wake_at(now), self.pointer.hides_at(now)];
        times.push(self.presenter.pointer_hides_at(now));
        times.push(self.held_back_until.filter(|&until| until > now));
        if playhead.changes().is_disturbed {
            times.push(Some(now));
        }
        if rate > 0.0 {
            times.push(playhead.instant_of(playhead.next_change()).map(|change| change.max(now + SOONEST)));
            times.push(Some(now + HEARTBEAT));
        }
        if rate < 0.0 || self.pointer.drag.is_some() {
            times.push(Some(self.refresh.next_after(now)));
        }
        self.expected_at = times.into_iter().flatten().min();
        self.expected_at
    }

    /// Lends what is to be shown now. At the end nothing plays any more, and a viewer expects the last picture.
    pub fn with_request<T>(&self, look: impl FnOnce(&FrameRequest) -> T) -> T {
        let playhead = &self.playhead;
        let last_instant = (playhead.lap().end() - Time::TICK).max(Time::ZERO);
        let at_the_end = (playhead.now() > last_instant).then(|| playhead.engine().snapshot(last_instant));
        let hovered = self.pointer.hovered_point().and_then(|point| self.option_at(point));
        look(&FrameRequest {
            lap: playhead.lap(),
            next_lap: playhead.next_lap(),
            snapshot: at_the_end.as_ref().unwrap_or_else(|| playhead.snapshot()),
            viewpoint: Viewpoint {
                clock: playhead.clock(),
                rate: if playhead.has_run_out() { 0.0 } else { playhead.motion().rate() },
                highlight: Highlight { hovered, focused: self.focused() },
                reveals_at_once: false,
                shows_subtitles: !self.view.hides_subtitles,
                shows_answers: false,
            },
            wall: None,
            ticker_runs: &self.tickers.before_this_lap,
        })
    }

    pub fn playhead(&self) -> &Playhead {
        &self.playhead
    }

    pub fn tickers(&self) -> &Tickers {
        &self.tickers
    }

    pub fn view(&self) -> ViewState {
        self.view
    }

    pub fn refresh(&self) -> Refresh {
        self.refresh
    }

    pub fn volume(&self) -> Volume {
        self.volume
    }

    pub fn controls(&self) -> Controls {
        self.mode.controls_for(self.playhead.show())
    }

    pub fn is_seeking(&self) -> bool {
        self.is_seeking
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    /// Whether the player is to exit. A talk stays on its last picture, and so do a schedule and a kiosk's loop that
    /// has lost all its media.
    pub fn is_over(&self) -> bool {
        let stays = match self.controls() {
            _ if self.is_on_an_empty_stage() || self.has_a_leader() => true,
            Controls::Player => false,
            Controls::Talk => !self.mode.is_unattended,
            Controls::Kiosk => self.mode.loops(self.playhead.show()),
        };
        self.has_quit || (self.playhead.has_run_out() && !stays && !self.mode.keep_open)
    }

    fn is_on_an_empty_stage(&self) -> bool {
        self.playhead.show().script.is_an_empty_stage()
    }

    fn forget_the_last_show(&mut self) {
        self.presenter.has_notes = scenes::has_any_notes(&self.playhead.show().script);
        self.overview = None;
        self.focus = None;
        self.landing = None;
        self.renew_drag();
    }

    fn given_controls(&self) -> Option<Controls> {
        self.mode.given_controls(self.playhead.show())
    }

    fn follow_changes(&mut self) {
        self.follow_due_changes();
        // A talk is not paused at its end, so that one press goes back from there.
        let pauses = self.mode.keep_open && self.controls() != Controls::Talk && !self.is_on_an_empty_stage();
        if pauses && self.playhead.has_run_out() && !self.has_a_leader() {
            self.handle_command(Command::Pause(true));
        }
        let changes = self.playhead.take_changes();
        if changes.is_disturbed || changes.has_pressed || changes.has_begun_a_lap {
            self.events.push_back(Event::CourseChanged);
        }
        if changes.has_begun_a_lap {
            self.events.push_back(Event::LapBegun);
            // With its folders read again, it may have other scenes.
            if self.playhead.show().script.is_read_for_each_lap() {
                self.overview = None;
                self.focus = None;
            }
        }
        if changes.has_sought {
            self.is_seeking = true;
            self.frame_steps.note_a_seek();
            self.events.push_back(Event::SeekBegun);
        }
        if changes.is_disturbed || (changes.has_pressed && !self.sound.can_follow_a_press(&self.playhead)) {
            self.sound.stop();
            self.playhead.hold();
            if !self.is_seeking {
                self.resume(self.instant);
            }
        } else if changes.has_pressed {
            self.sound.follow_a_press(&self.playhead);
        }
        self.send_what_is_due();
        self.tickers.follow(&self.playhead);
        self.lead(&changes);
        self.events.extend(self.playhead.take_events());
    }
}
