//! Turns keys into answers and commands.

use std::time::{Duration, Instant};

use super::bounce::TurnPress;
use super::keymap::{self, Situation};
use super::{Command, Core, Direction};
use crate::base::keyboard;
use crate::base::settings::Assignment;
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::model::engine::{Input, Target};
use crate::render::picture::buttons::Buttons;

/// Digits that Enter has not followed for this long were a slip, and are forgotten.
const TYPING: Duration = Duration::from_secs(5);

#[derive(Clone, Debug)]
pub struct KeyPress {
    /// The canonical name of what the key types, if it has one.
    pub name: Option<String>,
    /// What the key in its position types on a US keyboard.
    pub position: Option<String>,
    /// The digit that is printed on a key of the number pad, which it does not type while NumLock is off.
    pub pad_digit: Option<String>,
    pub has_shift: bool,
    pub has_control: bool,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Pressed,
    /// The keyboard's own repeat of a held key.
    Held,
    /// A program's key, which does not bounce.
    Remote,
}

enum Meaning {
    Answer(Input),
    Set(Assignment),
    Command(Command),
    /// The key belongs to a question whose option is playing.
    Reserved,
}

#[derive(Default)]
pub(super) struct Keyboard {
    /// The last press that went on or back, for telling a bounce.
    last_turn: Option<(TurnPress, Instant)>,
    /// The number of a scene as far as it has been typed, and when its last digit came.
    typed: Option<(usize, Instant)>,
}

impl KeyPress {
    pub fn plain(name: &str, stroke: Stroke) -> KeyPress {
        let name = Some(name.to_owned());
        KeyPress { name, position: None, pad_digit: None, has_shift: false, has_control: false, stroke }
    }
}

impl Core {
    pub fn handle_key(&mut self, press: &KeyPress) {
        // A key that is stuck must not keep a kiosk from going idle.
        if press.stroke != Stroke::Held {
            self.note_somebody();
        }
        let Some((name, meaning)) = self.name_and_meaning(press) else { return };
        let typed = self.typed_number();
        if !matches!(meaning, Meaning::Command(Command::Digit(_))) {
            self.keyboard.typed = None;
        }
        match meaning {
            _ if name == "enter" && typed.is_some() => self.enter_number(typed, press.stroke),
            Meaning::Answer(input) => {
                self.answer(&input, TurnPress::by_key(name, keyboard::means_next(name)), press.stroke)
            }
            Meaning::Set(value) => self.press_a_setting(value, TurnPress::by_key(name, false), press.stroke),
            Meaning::Command(command) => self.obey_key(name, command, press.stroke),
            Meaning::Reserved => {}
        }
    }

    /// Whether an option, an exit or a setting has this key now.
    pub fn is_the_shows_key(&self, press: &KeyPress) -> bool {
        self.name_and_meaning(press).is_some_and(|(_, meaning)| !matches!(meaning, Meaning::Command(_)))
    }

    /// A key that means nothing by its letter is taken by its position. A Latin letter never is, since its
    /// keyboard has the others somewhere else: on a French one, `a` must not quit. A key of the number pad is its
    /// digit wherever the show has a use for that.
    fn name_and_meaning<'a>(&self, press: &'a KeyPress) -> Option<(&'a str, Meaning)> {
        let with_meaning = |name: &'a str| Some((name, self.meaning(name, press)?));
        let is_latin =
            press.name.as_ref().is_some_and(|name| name.chars().all(|letter| letter.is_ascii_alphabetic()));
        let names = [press.name.as_deref(), press.position.as_deref().filter(|_| !is_latin)];
        let usual = names.into_iter().flatten().find_map(with_meaning);
        let is_the_shows = |(_, meaning): &(&str, Meaning)| !matches!(meaning, Meaning::Command(_));
        if self.overview.is_some() || usual.as_ref().is_some_and(is_the_shows) {
            return usual;
        }
        press.pad_digit.as_deref().and_then(with_meaning).filter(is_the_shows).or(usual)
    }

    /// The key of an option or an exit wins over the player's own, also before the question can be answered.
    fn meaning(&self, name: &str, press: &KeyPress) -> Option<Meaning> {
        if self.overview.is_some()
            && !press.has_control
            && let Some(command) = keymap::command(keymap::OVERVIEW, name, self.situation())
        {
            return Some(Meaning::Command(command));
        }
        let shift = if press.has_shift { "shift+" } else { "" };
        if press.has_control {
            return self.binding(&format!("ctrl+{shift}{name}"), press.stroke).map(Meaning::Command);
        }
        if press.has_shift
            && let Some(command) = self.binding(&format!("shift+{name}"), press.stroke)
        {
            return Some(Meaning::Command(command));
        }
        let script = &self.playhead.show().script;
        if let Some(value) = script.settings.turned_by(name, script.combination) {
            return Some(Meaning::Set(value));
        }
        let command = self.binding(name, press.stroke);
        // The grid is the way to type a scene's number while a question takes digits.
        if self.overview.is_some() && matches!(command, Some(Command::Digit(_))) {
            return command.map(Meaning::Command);
        }
        // An author who picks `n` or Space for an option means that key, and not *next*.
        let is_next =
            matches!(command, Some(Command::Next | Command::EndWait)) && !["n", "space"].contains(&name);
        let resumes = (is_next || command == Some(Command::Previous)) && self.is_talk_suspended();
        let takes_the_focused = is_next && self.focused().is_some();
        let (snapshot, input) = (self.playhead.snapshot(), Input::Key(name.into()));
        let mut listeners = snapshot.questions().chain(&snapshot.exits);
        if !resumes && !takes_the_focused && listeners.any(|wait| self.playhead.engine().takes(wait, &input))
        {
            return Some(Meaning::Answer(input));
        }
        let mut options = snapshot.answered.iter().flat_map(|&question| script.answers(question));
        if !is_next && !resumes && options.any(|option| option.button.key.as_deref() == Some(name)) {
            return Some(Meaning::Reserved);
        }
        command.map(Meaning::Command)
    }

    fn binding(&self, chord: &str, stroke: Stroke) -> Option<Command> {
        if stroke == Stroke::Remote
            && let Some(command) = keymap::command_for_programs(self.given_controls(), chord)
        {
            return Some(command);
        }
        let has_a_timer = self.mode.phone_url.is_some() && self.controls() != Controls::Kiosk;
        let added = if self.mode.has_presenter || has_a_timer { keymap::PRESENTER } else { &[] };
        let (tables, situation) = ([keymap::rows(self.controls()), added], self.situation());
        tables.into_iter().find_map(|rows| keymap::command(rows, chord, situation))
    }

    fn situation(&self) -> Situation {
        Situation {
            only_waits: self.only_waits(),
            is_blank: self.view.is_blank,
            is_in_a_clip: self.holding_clip().is_some(),
        }
    }

    pub(super) fn obey_key(&mut self, name: &str, command: Command, stroke: Stroke) {
        let counts = match command {
            Command::Next | Command::EndWait | Command::GoToSelection | Command::Page(_) => {
                self.counts_as_a_turn(TurnPress::by_key(name, true), stroke)
            }
            Command::Previous => self.counts_as_a_turn(TurnPress::by_key(name, false), stroke),
            // The Space that has just started a talk's film must not pause it by bouncing.
            Command::TogglePause if stroke == Stroke::Pressed => {
                !self.is_a_bounce(&TurnPress::by_key(name, false))
            }
            _ => stroke != Stroke::Held || command.repeats(),
        };
        if !counts {
            return;
        }
        match command {
            Command::SeekTo(_) | Command::LastScene | Command::GoToSelection | Command::Page(_) => {
                self.jump(command)
            }
            _ => self.handle_command(command),
        }
        if command.shows_the_bar() && stroke != Stroke::Remote && self.controls() == Controls::Player {
            self.pointer.summon_the_bar(self.instant);
        }
    }

    pub(super) fn answer(&mut self, input: &Input, turn: TurnPress, stroke: Stroke) {
        if self.counts_as_a_turn(turn, stroke) && self.press(input) && stroke != Stroke::Remote {
            self.end_a_talks_pause();
        }
    }

    pub(super) fn press_a_setting(&mut self, value: Assignment, turn: TurnPress, stroke: Stroke) {
        if self.counts_as_a_turn(turn, stroke) {
            self.handle_values(&[value]);
        }
    }

    /// A key that is held down counts once, and so does one that bounces.
    fn counts_as_a_turn(&mut self, turn: TurnPress, stroke: Stroke) -> bool {
        match stroke {
            // A visitor cannot see what a blank kiosk offers.
            _ if self.view.is_blank && self.controls() == Controls::Kiosk => false,
            Stroke::Remote => true,
            Stroke::Held => false,
            Stroke::Pressed if self.is_a_bounce(&turn) => false,
            Stroke::Pressed => {
                self.keyboard.last_turn = Some((turn, self.instant));
                true
            }
        }
    }

    fn is_a_bounce(&self, turn: &TurnPress) -> bool {
        let last_turn = self.keyboard.last_turn.as_ref();
        last_turn.is_some_and(|(last, at)| turn.is_a_bounce_of(last, self.instant - *at))
    }

    pub(super) fn typed_number(&self) -> Option<usize> {
        self.keyboard.typed.filter(|&(_, last)| self.instant - last < TYPING).map(|(number, _)| number)
    }

    pub(super) fn type_digit(&mut self, digit: u8) {
        let number = self.typed_number().unwrap_or(0).saturating_mul(10).saturating_add(digit.into());
        self.keyboard.typed = Some((number, self.instant));
    }

    fn enter_number(&mut self, number: Option<usize>, stroke: Stroke) {
        // The Enter that follows digits is never a bounce, but its own bounce must not go on.
        self.keyboard.last_turn = None;
        if self.counts_as_a_turn(TurnPress::by_key("enter", true), stroke)
            && let Some(index) = number.and_then(|number| number.checked_sub(1))
        {
            self.jump(Command::Scene(index));
        }
    }

    /// The option or exit that has the focus, while it can be taken.
    pub(super) fn focused(&self) -> Option<Target> {
        self.focused_input().and(self.focus).map(|(target, _)| target)
    }

    /// The input that takes the focused option or exit.
    pub(super) fn focused_input(&self) -> Option<Input> {
        let (target, asked_at) = self.focus?;
        let snapshot = self.playhead.snapshot();
        let mut open = snapshot.waits.iter().chain(&snapshot.exits);
        let is_open = open.any(|wait| (wait.id, wait.begin) == (target.wait(), asked_at));
        is_open.then(|| self.input_for(target, &self.buttons()))?
    }

    /// What Enter does on a button that has the focus. A button that no touch reaches is taken by its key or not at all,
    /// so that the keyboard can do nothing that a proof has not tried.
    pub(super) fn input_for(&self, target: Target, buttons: &Buttons) -> Option<Input> {
        if buttons.point_on(target).is_some() {
            return Some(Input::Pick(target));
        }
        let button = self.playhead.show().script.button(target)?;
        let key = if self.controls() == Controls::Kiosk { button.key_to_type() } else { button.key.as_ref() };
        key.filter(|_| target.wait().is_question()).cloned().map(Input::Key)
    }

    pub(super) fn buttons(&self) -> Buttons<'_> {
        Buttons::of(&self.playhead.show().script, self.playhead.snapshot())
    }

    /// After an exit with `to`, the focus stays on the like exit of the option that then plays, so Enter turns page after page.
    pub(super) fn focus_after_a_jump(&self, pressed: Target) -> Option<(Target, Time)> {
        let (Target::Exit { .. }, script) = (pressed, &self.playhead.show().script) else { return None };
        let (button, step) = (script.button(pressed)?, script.option_played_by(pressed)?.play);
        let index = script.steps[step].exits.iter().position(|exit| exit.button.looks_like(button))?;
        let open = self.playhead.snapshot().exits.iter().find(|wait| wait.id.step == step)?;
        Some((Target::Exit { step, index }, open.begin))
    }

    /// The focus goes round the options of all open questions, and then the exits that can be seen.
    pub(super) fn move_focus(&mut self, direction: Direction) {
        let (snapshot, script) = (self.playhead.snapshot(), &self.playhead.show().script);
        let mut targets = Vec::new();
        for wait in snapshot.questions() {
            targets.extend(script.options_on_offer(wait.id.step).map(|option| (option, wait.begin)));
        }
        for wait in &snapshot.exits {
            targets.extend(script.exits_of(wait.id.step).map(|exit| (exit, wait.begin)));
        }
        let buttons = self.buttons();
        targets.retain(|&(target, _)| self.input_for(target, &buttons).is_some());
        if direction == Direction::Backward {
            targets.reverse();
        }
        let following = targets.iter().skip_while(|&&target| Some(target) != self.focus).nth(1);
        self.focus = following.or(targets.first()).copied();
    }
}
