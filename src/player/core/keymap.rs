//! What each key does under each set of controls. The help panel and the manual show these same tables.

use super::command::Command::{self, *};
use super::command::Direction::{Backward, Forward};
use super::command::Stride;
use crate::base::keyboard::NEXT;
use crate::base::time::Time;
use crate::language::scenario::Controls;

/// One line of the help: some keys, each with its command.
pub struct KeyRow {
    /// Keys go by their canonical names, after `ctrl+` and `shift+` where those count.
    bindings: &'static [(&'static str, Command)],
    when: Applies,
    pub does: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Applies {
    Always,
    /// The show only waits for *next*.
    Waiting,
    WaitingOrBlank,
    /// A holding sound or video plays.
    InAClip,
}

/// What the meaning of a key can depend on.
#[derive(Clone, Copy)]
pub struct Situation {
    pub only_waits: bool,
    pub is_blank: bool,
    pub is_in_a_clip: bool,
}

impl KeyRow {
    const fn only(self, when: Applies) -> KeyRow {
        KeyRow { when, ..self }
    }
}

const fn row(bindings: &'static [(&'static str, Command)], does: &'static str) -> KeyRow {
    KeyRow { bindings, when: Applies::Always, does }
}

const SHORT: Time = Time::seconds(5);
const SHORT_BACK: Time = Time::seconds(-5);
const LONG: Time = Time::seconds(60);
const LONG_BACK: Time = Time::seconds(-60);

/// A keyboard's own key for that. Where it means nothing, it stands for Space.
pub const PLAY_PAUSE: &str = "play/pause";

/// No other key counts with Alt, since those belong to the desktop.
pub const ALT_LEFT: &str = "alt+left";

const HOME: KeyRow = row(&[("home", SeekTo(Time::ZERO))], "The start");
const SPEED: KeyRow = row(
    &[
        ("[", SpeedBy(1.0 / 1.1)),
        ("]", SpeedBy(1.1)),
        ("{", SpeedBy(0.5)),
        ("}", SpeedBy(2.0)),
        ("backspace", Speed(1.0)),
    ],
    "Slower, faster, half, double, normal speed",
);
const FOCUS: KeyRow =
    row(&[("tab", Focus(Forward)), ("shift+tab", Focus(Backward))], "Pick an option, for Enter to take");
const FULL_SCREEN: KeyRow =
    row(&[("f", ToggleFullscreen), ("f5", Fullscreen(true))], "Full screen on or off, on");
const SUBTITLES: KeyRow = row(&[("c", ToggleSubtitles)], "Subtitles off, on");
const SCENES: KeyRow = row(&[("o", ToggleOverview)], "A grid of the scenes to pick from");
const PHONE: KeyRow = row(&[("w", TogglePhoneCode)], "The phone's code, on the presenter's screen");

const PLAYER: &[KeyRow] = &[
    row(&[("enter", Next), ("pagedown", Next), (NEXT, Next)], "Next"),
    row(&[("pageup", Previous)], "Previous"),
    row(&[("right", Next), ("down", Next)], "On a slide that waits: next").only(Applies::Waiting),
    row(&[("left", Previous), ("up", Previous)], "On a slide that waits: previous").only(Applies::Waiting),
    row(&[(".", ToggleBlank)], "On a slide that waits: blank the screen").only(Applies::WaitingOrBlank),
    row(&[("left", Skim(SHORT_BACK)), ("right", Skim(SHORT))], "Otherwise: 5 s back, forward"),
    row(&[("down", Skim(LONG_BACK)), ("up", Skim(LONG))], "Otherwise: a minute back, forward"),
    row(&[(",", Step(-1)), (".", Step(1))], "Otherwise: one frame back, forward"),
    row(&[("space", TogglePause), ("p", TogglePause)], "Pause, resume"),
    HOME,
    SPEED,
    row(&[("j", Shuttle(Backward)), ("k", Stop), ("l", Shuttle(Forward))], "Rewind, stop, run forward"),
    row(&[("9", VolumeBy(-2.0)), ("0", VolumeBy(2.0)), ("m", ToggleMute)], "Quieter, louder, mute"),
    SUBTITLES,
    FOCUS,
    FULL_SCREEN,
    row(&[("b", ToggleBlank)], "Blank the screen"),
    SCENES,
    row(&[("n", ToggleNet), ("?", ToggleHelp)], "The net with its tokens, the help"),
    PHONE,
    row(&[("escape", Dismiss)], "Leave a panel, a blank or full screen"),
    row(&[("q", Quit), ("ctrl+c", Quit), ("ctrl+w", Quit)], "Quit"),
];

const DIGITS: &[(&str, Command)] = &[
    ("0", Digit(0)),
    ("1", Digit(1)),
    ("2", Digit(2)),
    ("3", Digit(3)),
    ("4", Digit(4)),
    ("5", Digit(5)),
    ("6", Digit(6)),
    ("7", Digit(7)),
    ("8", Digit(8)),
    ("9", Digit(9)),
];

const TALK: &[KeyRow] = &[
    row(&[("right", Next), ("down", Next), ("enter", Next), ("pagedown", Next), (NEXT, Next)], "Next"),
    row(&[("left", Previous), ("up", Previous), ("pageup", Previous)], "Previous"),
    row(&[("space", TogglePause)], "In a sound or video: pause, resume").only(Applies::InAClip),
    row(
        &[("j", ShuttleInTheClip(Backward)), ("k", Stop), ("l", ShuttleInTheClip(Forward))],
        "In a sound or video: rewind, stop, run forward",
    )
    .only(Applies::InAClip),
    row(&[("n", Next), ("space", Next)], "Next; Space only outside a sound or video"),
    row(&[(".", ToggleBlank), ("b", ToggleBlank)], "Blank the screen"),
    row(DIGITS, "A scene's number, for Enter to go to"),
    HOME,
    row(&[("end", LastScene)], "The last scene"),
    SCENES,
    row(&[(ALT_LEFT, Return)], "Return from a link, the grid or a number"),
    row(&[("d", TogglePen), ("e", Erase)], "The pen on or off, erase its drawing"),
    row(&[("shift+left", Skim(SHORT_BACK)), ("shift+right", Skim(SHORT))], "5 s back, forward"),
    row(&[("shift+down", Skim(LONG_BACK)), ("shift+up", Skim(LONG))], "A minute back, forward"),
    row(&[(",", Step(-1))], "One frame back"),
    row(&[("p", TogglePause), (PLAY_PAUSE, TogglePause)], "Pause, resume"),
    SPEED,
    row(&[("m", ToggleMute)], "Mute"),
    SUBTITLES,
    FOCUS,
    FULL_SCREEN,
    row(&[("shift+n", ToggleNet), ("?", ToggleHelp)], "The net with its tokens, the help"),
    PHONE,
    row(&[("escape", Uncover)], "Leave a panel or a blank"),
    row(&[("q", Quit)], "Quit"),
];

const KIOSK: &[KeyRow] = &[
    row(&[("enter", EndWait), ("pagedown", EndWait), (NEXT, EndWait)], "Next, if a wait takes it"),
    FOCUS,
    row(&[("ctrl+shift+q", Quit)], "Quit"),
];

/// With a presenter's screen, these are added to the keys of any controls. A phone adds them too, outside a kiosk.
pub const PRESENTER: &[KeyRow] = &[
    row(&[("t", ToggleTimer), ("r", ResetTimer)], "The talk's timer: pause or resume, reset"),
    row(&[("ctrl+up", ScrollNotes(-3.0)), ("ctrl+down", ScrollNotes(3.0))], "Scroll the notes"),
    row(&[("s", SwapScreens)], "Swap the screens"),
];

/// While the grid of scenes is open, these come before all other keys.
pub const OVERVIEW: &[KeyRow] = &[
    row(
        &[
            ("left", Select(Stride::Scene, -1)),
            ("right", Select(Stride::Scene, 1)),
            ("up", Select(Stride::Row, -1)),
            ("down", Select(Stride::Row, 1)),
        ],
        "Select a scene",
    ),
    row(
        &[("pageup", Select(Stride::Page, -1)), ("pagedown", Select(Stride::Page, 1))],
        "The page of scenes before, after",
    ),
    row(
        &[("home", Select(Stride::AllTheWay, -1)), ("end", Select(Stride::AllTheWay, 1))],
        "The first scene, the last",
    ),
    row(&[("enter", GoToSelection), ("space", GoToSelection)], "Go to the selected scene"),
    row(&[("escape", ToggleOverview), ("o", ToggleOverview)], "Close the grid"),
];

/// Where no controls are given, these keys keep one meaning for the programs that send them to the socket.
const FOR_PROGRAMS: KeyRow = row(
    &[
        ("left", SeekBy(SHORT_BACK)),
        ("right", SeekBy(SHORT)),
        ("down", SeekBy(LONG_BACK)),
        ("up", SeekBy(LONG)),
        (".", Step(1)),
    ],
    "",
);

/// In a talk, these keys do for a program what they do under `player`.
const FOR_PROGRAMS_IN_A_TALK: KeyRow = row(
    &[
        ("space", TogglePause),
        ("n", ToggleNet),
        ("j", Shuttle(Backward)),
        ("k", Stop),
        ("l", Shuttle(Forward)),
    ],
    "",
);

/// The first row that has a key and applies gives its meaning.
pub fn rows(controls: Controls) -> &'static [KeyRow] {
    match controls {
        Controls::Player => PLAYER,
        Controls::Talk => TALK,
        Controls::Kiosk => KIOSK,
    }
}

pub fn command(rows: &[KeyRow], chord: &str, situation: Situation) -> Option<Command> {
    let applies = |row: &&KeyRow| match row.when {
        Applies::Always => true,
        Applies::Waiting => situation.only_waits,
        Applies::WaitingOrBlank => situation.only_waits || situation.is_blank,
        Applies::InAClip => situation.is_in_a_clip,
    };
    rows.iter().filter(applies).find_map(|row| row.command(chord))
}

/// What a program's key means where that differs from a person's. `given` are the controls that were asked for.
pub fn command_for_programs(given: Option<Controls>, chord: &str) -> Option<Command> {
    match given {
        None => FOR_PROGRAMS.command(chord),
        Some(Controls::Talk) => FOR_PROGRAMS_IN_A_TALK.command(chord),
        Some(Controls::Player | Controls::Kiosk) => None,
    }
}

impl KeyRow {
    fn command(&self, chord: &str) -> Option<Command> {
        self.bindings.iter().find(|(bound, _)| *bound == chord).map(|&(_, command)| command)
    }

    /// The keys as a person knows them.
    pub fn labels(&self) -> Vec<String> {
        if self.bindings == DIGITS {
            return vec!["0 to 9".to_owned()];
        }
        self.bindings.iter().map(|(chord, _)| label_of_chord(chord)).collect()
    }

    pub fn help_line(&self) -> HelpLine {
        (self.labels(), self.does)
    }
}

/// Some keys as a person knows them, and what they do.
pub type HelpLine = (Vec<String>, &'static str);

pub fn label_of_chord(chord: &str) -> String {
    if chord == "+" { chord.to_owned() } else { chord.split('+').map(label).collect::<Vec<_>>().join("+") }
}

fn label(name: &str) -> String {
    let label = match name {
        "left" => "←",
        "right" => "→",
        "up" => "↑",
        "down" => "↓",
        "pageup" => "PageUp",
        "pagedown" => "PageDown",
        NEXT => "click",
        _ if name.len() == 1 => name,
        _ => return name[..1].to_uppercase() + &name[1..],
    };
    label.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_each_table_as_it_is() {
        for rows in Controls::ALL.map(rows).into_iter().chain([PRESENTER, OVERVIEW]) {
            let lines = rows.iter().map(|row| format!("| `{}` | {} |\n", row.labels().join("` `"), row.does));
            let table = format!("| Keys | Do |\n|---|---|\n{}\n", lines.collect::<String>());
            let pages = [include_str!("../../../docs/player.md"), include_str!("../../../docs/talks.md")];
            assert!(pages.iter().any(|page| page.contains(&table)), "{table}");
        }
    }
}
