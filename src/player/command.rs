//! What the keys, the mouse and the remote control can ask for.

use crate::base::keyboard;
use crate::base::time::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Pause(bool),
    TogglePause,
    SeekTo(Time),
    SeekBy(Time),
    /// Ends an open wait, or else goes to the next scene.
    Next,
    SceneBy(i64),
    Scene(usize),
    /// Frames forward, or backward if negative.
    Step(i32),
    Speed(f64),
    SpeedBy(f64),
    Backward(bool),
    /// Runs one way, twice as fast if it already does.
    Shuttle {
        backward: bool,
    },
    Stop,
    Volume(f64),
    VolumeBy(f64),
    Mute(bool),
    ToggleMute,
    ToggleFullscreen,
    ToggleBlank,
    ToggleNet,
    ToggleHelp,
    /// Closes the help or the net, or else leaves full screen.
    Dismiss,
    /// Moves the focus among a question's options.
    Focus {
        backward: bool,
    },
    Quit,
}

/// The keys, as the help shows them.
pub const HELP: &[(&str, &str)] = &[
    ("Space", "pause and resume"),
    ("Enter, PageDown, click", "next"),
    ("PageUp", "previous scene"),
    ("Home", "restart"),
    ("←  →", "seek 5 seconds"),
    ("↓  ↑", "seek a minute"),
    (",  .", "one frame back, forward"),
    ("[  ]  Backspace", "slower, faster, normal speed"),
    ("j  k  l", "rewind, stop, run forward"),
    ("9  0  m", "quieter, louder, mute"),
    ("Tab", "move among a question's options"),
    ("f", "full screen"),
    ("b", "blank the screen"),
    ("n", "show the net"),
    ("?", "this help"),
    ("q", "quit"),
];

impl Command {
    /// By the key's canonical name.
    pub fn of_key(key: &str) -> Option<Command> {
        Some(match key {
            "space" | "p" => Command::TogglePause,
            _ if keyboard::means_next(key) => Command::Next,
            "pageup" => Command::SceneBy(-1),
            "home" => Command::SeekTo(Time::ZERO),
            "left" => Command::SeekBy(Time::seconds(-5)),
            "right" => Command::SeekBy(Time::seconds(5)),
            "down" => Command::SeekBy(Time::seconds(-60)),
            "up" => Command::SeekBy(Time::seconds(60)),
            "," => Command::Step(-1),
            "." => Command::Step(1),
            "[" => Command::SpeedBy(1.0 / 1.1),
            "]" => Command::SpeedBy(1.1),
            "{" => Command::SpeedBy(0.5),
            "}" => Command::SpeedBy(2.0),
            "backspace" => Command::Speed(1.0),
            "j" => Command::Shuttle { backward: true },
            "k" => Command::Stop,
            "l" => Command::Shuttle { backward: false },
            "9" => Command::VolumeBy(-2.0),
            "0" => Command::VolumeBy(2.0),
            "m" => Command::ToggleMute,
            "tab" => Command::Focus { backward: false },
            "f" => Command::ToggleFullscreen,
            "b" => Command::ToggleBlank,
            "n" => Command::ToggleNet,
            "?" => Command::ToggleHelp,
            "escape" => Command::Dismiss,
            "q" => Command::Quit,
            _ => return None,
        })
    }

    /// Whether holding its key down should do it again and again.
    pub fn repeats(self) -> bool {
        matches!(self, Command::SeekBy(_) | Command::Step(_) | Command::SpeedBy(_) | Command::VolumeBy(_))
    }

    /// Whether its key should bring up the controls. A presenter's keys do not: the audience is watching.
    pub fn shows_controls(self) -> bool {
        use Command::*;
        matches!(
            self,
            TogglePause
                | SeekBy(_)
                | SeekTo(_)
                | Speed(_)
                | SpeedBy(_)
                | Shuttle { .. }
                | Stop
                | VolumeBy(_)
                | ToggleMute
        )
    }
}
