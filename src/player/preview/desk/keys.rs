//! What each key does in the preview. The help panel and the line of hints show these same tables.

use super::Desk;
use crate::base::time::Time;
use crate::player::core::keymap::{HelpLine, label_of_chord};
use crate::player::core::{Command, Core, Direction, KeyPress, Stroke};
use crate::player::preview::messages::Errand;

#[derive(Clone, Copy)]
enum Action {
    Player(Command),
    PlayOrPause,
    /// Goes on by so many scenes.
    Scenes(isize),
    /// Multiplies the time that the timeline spans.
    Zoom(f64),
    ToggleNet,
    NextRefutation,
    NextEntry,
    NextCombination,
    Undo,
    ToggleHelp,
    Dismiss,
}

use Action::*;

const KEYS: &[(&[(&str, Action)], &str)] = &[
    (&[("space", PlayOrPause)], "Play, pause"),
    (&[("right", NEXT), ("enter", NEXT), ("pagedown", NEXT)], "Next"),
    (&[("left", Player(Command::Previous)), ("pageup", Player(Command::Previous))], "Previous"),
    (&[("up", Scenes(-1)), ("down", Scenes(1))], "The scene before, after"),
    (
        &[("home", Player(Command::SeekTo(Time::ZERO))), ("end", Player(Command::LastScene))],
        "The start, the last scene",
    ),
    (&[("shift+left", seek_by(-1)), ("shift+right", seek_by(1))], "A second back, forward"),
    (&[(",", Player(Command::Step(-1))), (".", Player(Command::Step(1)))], "One frame back, forward"),
    (&[("tab", Player(Command::Focus(Direction::Forward)))], "Pick an option, for Enter to take"),
    (
        &[("+", Zoom(0.5)), ("=", Zoom(0.5)), ("-", Zoom(2.0)), ("0", Zoom(f64::INFINITY))],
        "Zoom the timeline in, out, or to fit",
    ),
    (&[("n", ToggleNet)], "The net with its tokens"),
    (&[("r", NextRefutation)], "Play a refuted requirement"),
    (&[("e", NextEntry)], "The next entry of a schedule"),
    (&[("v", NextCombination)], "The next values of the settings"),
    (&[("m", Player(Command::ToggleMute)), ("c", Player(Command::ToggleSubtitles))], "Mute, subtitles"),
    (&[("ctrl+z", Undo)], "Undo a drag"),
    (&[("escape", Dismiss)], "Leave the help, a drag or a replay"),
    (&[("?", ToggleHelp)], "The help"),
    (&[("q", Player(Command::Quit)), ("ctrl+w", Player(Command::Quit))], "Quit"),
];
const NEXT: Action = Player(Command::Next);

const MOUSE: &[(&str, &str)] = &[
    ("Drag", "Move a box, or size it by a corner"),
    ("Ctrl+click", "Show where a box or a row is written"),
    ("Wheel", "Scroll the timeline, or its names"),
    ("Ctrl+wheel", "Zoom the timeline"),
];

/// A key, and what it does.
pub type Hint = (&'static str, String);

/// The few that are always in sight.
const HINTS: &[(&str, &str)] = &[
    ("Space", "play"),
    ("← →", "step"),
    ("↑ ↓", "scene"),
    ("+ -", "zoom"),
    ("Drag", "move a box"),
    UNDO_HINT,
    ("n", "net"),
    ("?", "all keys"),
];

const UNDO_HINT: (&str, &str) = ("Ctrl+z", "undo");

const fn seek_by(seconds: i64) -> Action {
    Player(Command::SeekBy(Time::seconds(seconds)))
}

/// A letter of another script is taken by its position, as in a show.
fn action_of(press: &KeyPress) -> Option<Action> {
    let name = press.name.as_ref().filter(|name| name.is_ascii()).or(press.position.as_ref())?;
    let bound_to = |chord: String| {
        KEYS.iter()
            .flat_map(|(chords, _)| *chords)
            .find(|(bound, _)| *bound == chord)
            .map(|&(_, action)| action)
    };
    let control = if press.has_control { "ctrl+" } else { "" };
    let shifted = bound_to(format!("{control}shift+{name}")).filter(|_| press.has_shift);
    // Ctrl+Shift+z must not undo, since it is redo elsewhere.
    shifted
        .or_else(|| bound_to(format!("{control}{name}")).filter(|_| !(press.has_control && press.has_shift)))
}

impl Desk {
    pub(super) fn help(&self) -> Vec<HelpLine> {
        let keys = KEYS
            .iter()
            .filter(|(chords, _)| !(self.has_an_editor && matches!(chords, [(_, Undo)])))
            .map(|&(chords, does)| (chords.iter().map(|(chord, _)| label_of_chord(chord)).collect(), does));
        keys.chain(MOUSE.iter().map(|&(deed, does)| (vec![deed.to_owned()], does))).collect()
    }

    /// The key for the settings tells their values.
    pub(super) fn hints(&self, core: &Core) -> Vec<Hint> {
        let usual = HINTS.iter().filter(|&&hint| !(self.has_an_editor && hint == UNDO_HINT));
        let values = Vec::from_iter(core.values().iter().map(ToString::to_string));
        let of_settings = (!values.is_empty()).then(|| ("v", values.join("  ")));
        usual.map(|&(key, does)| (key, does.to_owned())).chain(of_settings).collect()
    }

    /// The key of an option, an exit or a setting wins over the preview's own, as it does over the player's.
    pub fn handle_key(&mut self, core: &mut Core, press: &KeyPress) {
        self.notice = None;
        // Any key drops what the mouse holds, since it may lead to a show that does not have that.
        if self.grip.is_some() {
            return self.let_go(core);
        }
        if core.is_the_shows_key(press) && !self.shows_help {
            return core.handle_key(press);
        }
        let repeats = |action: &Action| match action {
            Player(command) => command.repeats(),
            other => matches!(other, Scenes(_) | Zoom(_)),
        };
        match action_of(press).filter(|action| press.stroke != Stroke::Held || repeats(action)) {
            None => {}
            Some(Player(command)) => core.handle_command(command),
            Some(PlayOrPause) => play_or_pause(core),
            Some(Scenes(count)) => {
                core.handle_command(Command::Scene(core.scene().saturating_add_signed(count)))
            }
            Some(Zoom(factor)) => self.view.zoom(factor, core.playhead().now(), &core.playhead().plan()),
            Some(ToggleNet) => self.shows_net = !self.shows_net,
            Some(NextRefutation) => self.play_the_next_refutation(core),
            Some(NextEntry) => self.show_the_next_entry(core),
            Some(NextCombination) => self.show_the_next_combination(core),
            Some(Undo) => self.errands.push(Errand::Undo),
            Some(ToggleHelp) => self.shows_help = !self.shows_help,
            Some(Dismiss) if self.shows_help => self.shows_help = false,
            Some(Dismiss) => self.leave_the_replay(core),
        }
    }
}

/// At the end, the show plays again from its start.
pub(super) fn play_or_pause(core: &mut Core) {
    if core.playhead().is_at_end() {
        core.handle_command(Command::SeekTo(Time::ZERO));
    }
    core.handle_command(Command::TogglePause);
}
