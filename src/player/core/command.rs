//! What the keys, the mouse and the remote control can ask for.

use crate::base::time::Time;
use crate::model::net::StepId;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Command {
    /// Goes to the open waits that take it, or else to the next stop.
    Next,
    /// Goes to the open waits that take it, and does nothing else.
    EndWait,
    /// Goes to the stop before the one in force.
    Previous,
    Scene(usize),
    LastScene,
    /// Goes to the step that shows a page of a PDF.
    Page(StepId),
    /// Goes back to the place that the last jump left.
    Return,
    /// Goes to a holding step at the top of `play`, or past the last to the end.
    Chapter(usize),
    /// Adds a digit to the number of a scene, to which Enter then goes.
    Digit(u8),
    Pause(bool),
    TogglePause,
    SeekTo(Time),
    SeekBy(Time),
    /// Seeks by this much, but no further than to where a wait begins.
    Skim(Time),
    /// Steps this many frames forward, or backward if negative.
    Step(i32),
    Speed(f64),
    SpeedBy(f64),
    Direction(Direction),
    /// Runs one way, twice as fast if it already does.
    Shuttle(Direction),
    /// Shuttles, but only as far as either end of the holding sound or video that plays.
    ShuttleInTheClip(Direction),
    Stop,
    Volume(f64),
    VolumeBy(f64),
    Mute(bool),
    ToggleMute,
    Fullscreen(bool),
    ToggleFullscreen,
    Blank(bool),
    ToggleBlank,
    ToggleSubtitles,
    TogglePen,
    /// Erases what the pen has drawn on this scene.
    Erase,
    ToggleNet,
    ToggleHelp,
    TogglePhoneCode,
    /// Closes the help, the net or the phone's code, or else ends a blank.
    Uncover,
    /// Uncovers the picture, or else leaves full screen.
    Dismiss,
    ToggleOverview,
    /// Moves the overview's selection, backward if negative.
    Select(Stride, isize),
    GoToSelection,
    ToggleTimer,
    ResetTimer,
    /// Scrolls the notes down by this many lines.
    ScrollNotes(f64),
    SwapScreens,
    /// Moves the focus among a question's options.
    Focus(Direction),
    Quit,
    /// Quits, and asks for this exit status.
    QuitWith(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Direction {
    Forward,
    Backward,
}

/// How far the overview's selection moves.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Stride {
    Scene,
    Row,
    Page,
    AllTheWay,
}

impl Command {
    /// Whether holding its key down should do it again and again.
    pub fn repeats(self) -> bool {
        use Command::*;
        matches!(self, SeekBy(_) | Skim(_) | Step(_) | SpeedBy(_) | VolumeBy(_) | Select(..) | ScrollNotes(_))
    }

    /// Whether it changes what plays, so that among players in step only the leader may carry it out.
    pub fn is_the_leaders(self) -> bool {
        use Command::*;
        let turns =
            matches!(self, Next | EndWait | Previous | Scene(_) | LastScene | Page(_) | Return | Chapter(_));
        let seeks = matches!(self, SeekTo(_) | SeekBy(_) | Skim(_) | Step(_));
        let pauses = matches!(self, Pause(_) | TogglePause | Stop | Blank(_) | ToggleBlank);
        let shuttles =
            matches!(self, Speed(_) | SpeedBy(_) | Direction(_) | Shuttle(_) | ShuttleInTheClip(_));
        turns || seeks || pauses || shuttles
    }

    /// Whether its key should bring up the bar. A presenter's keys do not, since the audience is watching.
    pub fn shows_the_bar(self) -> bool {
        use Command::*;
        let moves = matches!(self, TogglePause | SeekBy(_) | Skim(_) | SeekTo(_) | Shuttle(_) | Stop);
        moves || matches!(self, Speed(_) | SpeedBy(_) | VolumeBy(_) | ToggleMute)
    }
}
