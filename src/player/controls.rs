//! Carries out commands, whoever gave them.

use super::command::Command;
use super::session::Session;
use crate::base::time::Time;
use crate::model::engine::Input;

pub const LOUDEST: f64 = 130.0;

impl Session {
    pub fn execute(&mut self, command: Command) {
        let transport = &mut self.transport;
        let (paused, speed, backward) = (transport.is_paused(), transport.speed(), transport.is_backward());
        match command {
            Command::Pause(paused) => transport.set_motion(paused, speed, backward),
            Command::TogglePause => transport.set_motion(!paused, speed, backward),
            Command::SeekTo(time) => {
                self.steps = 0;
                transport.seek(time);
            }
            Command::SeekBy(length) => self.execute(Command::SeekTo(self.transport.now() + length)),
            Command::Next if transport.engine.marking(transport.now()).waits.is_empty() => {
                self.execute(Command::SceneBy(1))
            }
            Command::Next => _ = self.press(Input::next()),
            Command::SceneBy(count) => {
                let (_, current) = transport.scenes(&mut transport.plan());
                self.execute(Command::Scene(current.saturating_add_signed(count as isize)));
            }
            Command::Scene(index) => {
                let (starts, current) = transport.scenes(&mut transport.plan());
                // On the plan, the scene after an overdue wait starts now; only a seek forward ends that wait.
                let earliest = if index > current { transport.now() + Time::TICK } else { Time::ZERO };
                self.execute(Command::SeekTo(
                    starts.get(index).map_or(Time::NEVER, |&start| start.max(earliest)),
                ));
            }
            Command::Step(frames) => {
                transport.set_motion(true, speed, backward);
                self.steps = self.steps.saturating_add(frames);
            }
            Command::Speed(speed) => transport.set_motion(paused, speed, backward),
            Command::SpeedBy(factor) => {
                let is_normal = (speed * factor - 1.0).abs() < 1e-6;
                transport.set_motion(paused, if is_normal { 1.0 } else { speed * factor }, backward);
            }
            Command::Backward(backward) => transport.set_motion(paused, speed, backward),
            Command::Shuttle { backward: way } => {
                transport.set_motion(false, if !paused && way == backward { speed * 2.0 } else { 1.0 }, way)
            }
            Command::Stop => transport.set_motion(true, 1.0, false),
            Command::Volume(volume) => self.volume = volume.clamp(0.0, LOUDEST),
            Command::VolumeBy(change) => self.execute(Command::Volume(self.volume + change)),
            Command::Mute(muted) => self.muted = muted,
            Command::ToggleMute => self.muted ^= true,
            Command::ToggleFullscreen => self.view.fullscreen ^= true,
            Command::ToggleBlank => self.view.blank ^= true,
            Command::ToggleNet => self.view.net ^= true,
            Command::ToggleHelp => self.view.help ^= true,
            Command::Dismiss if self.view.help || self.view.net => {
                (self.view.help, self.view.net) = (false, false)
            }
            Command::Dismiss => self.view.fullscreen = false,
            Command::Focus { backward } => self.move_focus(backward),
            Command::Quit => self.has_quit = true,
        }
    }

    /// Tells whether the press ended a wait.
    pub fn press(&mut self, input: Input) -> bool {
        self.transport.press(input, self.conductor.unmixed())
    }
}
