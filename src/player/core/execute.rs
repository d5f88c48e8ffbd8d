//! Carries out commands, whoever gave them.

use super::{Command, Core, Event, Playback, Request};
use crate::model::engine::Input;

const LOUDEST: f64 = 130.0;

impl Core {
    pub fn handle_command(&mut self, command: Command) {
        if command.is_the_leaders() && self.has_a_leader() {
            return self.pass_on(command);
        }
        let motion = self.playhead.motion();
        let landing = self.landing.take();
        match command {
            Command::Next => self.next(),
            Command::EndWait => _ = self.end_wait(),
            Command::Previous => self.previous(landing),
            Command::Scene(index) => self.go_to_scene(index),
            Command::LastScene => self.go_to_scene(self.playhead.plan().scenes().len().saturating_sub(1)),
            Command::Page(step) => self.go_to_page(step),
            Command::Return => self.return_from_a_jump(),
            Command::Chapter(index) => self.go_to_chapter(index),
            Command::Digit(digit) => self.type_digit(digit),

            Command::SeekTo(time) => {
                self.frame_steps.cancel();
                self.playhead.seek(time);
            }
            Command::SeekBy(length) => self.handle_command(Command::SeekTo(self.playhead.now() + length)),
            Command::Skim(length) => self.skim(length, landing),
            Command::Step(frames) => {
                self.playhead.set_motion(Playback { is_paused: true, ..motion });
                self.frame_steps.add(frames);
            }

            Command::Pause(is_paused) => self.playhead.set_motion(Playback { is_paused, ..motion }),
            Command::TogglePause => {
                self.playhead.set_motion(Playback { is_paused: !motion.is_paused, ..motion })
            }
            Command::Speed(speed) => self.playhead.set_motion(Playback { speed, ..motion }),
            Command::SpeedBy(factor) => {
                let speed = motion.speed * factor;
                let is_normal = (speed - 1.0).abs() < 1e-6;
                self.playhead.set_motion(Playback { speed: if is_normal { 1.0 } else { speed }, ..motion });
            }
            Command::Direction(direction) => self.playhead.set_motion(Playback { direction, ..motion }),
            Command::Shuttle(direction) => {
                let already_does = !motion.is_paused && direction == motion.direction;
                let speed = if already_does { motion.speed * 2.0 } else { 1.0 };
                self.playhead.set_motion(Playback { is_paused: false, speed, direction });
            }
            Command::ShuttleInTheClip(direction) => {
                if let Some(clip) = self.holding_clip() {
                    self.handle_command(Command::Shuttle(direction));
                    self.playhead.confine_the_shuttle(clip);
                }
            }
            Command::Stop => self.playhead.set_motion(Playback { is_paused: true, ..Playback::NORMAL }),

            Command::Volume(percent) => self.volume.percent = percent.clamp(0.0, LOUDEST),
            Command::VolumeBy(change) => self.handle_command(Command::Volume(self.volume.percent + change)),
            Command::Mute(is_muted) => self.volume.is_muted = is_muted,
            Command::ToggleMute => self.volume.is_muted = !self.volume.is_muted,

            Command::Fullscreen(is_fullscreen) => self.view.is_fullscreen = is_fullscreen,
            Command::ToggleFullscreen => self.view.is_fullscreen = !self.view.is_fullscreen,
            Command::Blank(is_blank) => self.set_blank(is_blank),
            Command::ToggleBlank => self.set_blank(!self.view.is_blank),
            Command::ToggleSubtitles => self.view.hides_subtitles = !self.view.hides_subtitles,
            Command::TogglePen => self.pen.toggle(),
            Command::Erase => self.erase(),
            Command::ToggleNet => self.view.shows_net = !self.view.shows_net,
            Command::ToggleHelp => self.view.shows_help = !self.view.shows_help,
            Command::TogglePhoneCode => self.toggle_phone_code(),
            Command::Uncover | Command::Dismiss if self.view.shows_phone_code => {
                self.view.shows_phone_code = false
            }
            Command::Uncover | Command::Dismiss if self.view.shows_help || self.view.shows_net => {
                self.view.shows_help = false;
                self.view.shows_net = false;
            }
            Command::Dismiss if !self.view.is_blank => self.view.is_fullscreen = false,
            Command::Uncover | Command::Dismiss => self.set_blank(false),

            Command::ToggleOverview => self.toggle_overview(),
            Command::Select(stride, times) => self.move_selection(stride, times),
            Command::GoToSelection => self.go_to_selection(),
            Command::ToggleTimer => self.presenter.timer.toggle(self.instant),
            Command::ResetTimer => {
                self.presenter.timer.reset(self.instant);
                self.playhead.restart_the_open_waits();
            }
            Command::ScrollNotes(lines) => self.presenter.scrolled += lines,
            // The presenter's window would carry the code to the projector.
            Command::SwapScreens if self.view.shows_phone_code => self.view.shows_phone_code = false,
            Command::SwapScreens => self.view.is_swapped = !self.view.is_swapped,

            Command::Focus(direction) => self.move_focus(direction),
            Command::Quit => self.has_quit = true,
            Command::QuitWith(status) => (self.has_quit, self.exit_status) = (true, status),
        }
    }

    /// A signal does what a key of its name would, but never bounces. Fails if the scenario has no such signal.
    pub fn handle_signal(&mut self, name: &str) -> Result<(), String> {
        let script = &self.playhead.show().script;
        let (signal, value) =
            (script.signal(name)?.clone(), script.settings.turned_by(name, script.combination));
        self.events.push_back(Event::Signal(signal.clone()));
        if self.asks_the_leader(Request::Signal(name.to_owned())) {
            return Ok(());
        }
        if let Some(value) = value {
            self.handle_values(&[value]);
        } else {
            self.note_somebody();
            self.press(&Input::Key(signal));
        }
        Ok(())
    }

    /// Every key and touch counts against `idle`, whatever else it does.
    pub(super) fn note_somebody(&mut self) {
        if !self.asks_the_leader(Request::Somebody) {
            self.playhead.note_somebody(self.sound.unmixed());
        }
    }

    /// Tells whether the press ended a wait.
    pub(super) fn press(&mut self, input: &Input) -> bool {
        if self.asks_the_leader_to_press(input) {
            return false;
        }
        let pressed = self.focused().filter(|&target| *input == Input::Pick(target));
        let has_ended_one = self.playhead.press(input, self.unmixed());
        if has_ended_one {
            self.focus = pressed.and_then(|target| self.focus_after_a_jump(target));
            self.landing = None;
            self.await_the_followers();
            self.follow_due_changes();
        }
        has_ended_one
    }
}
