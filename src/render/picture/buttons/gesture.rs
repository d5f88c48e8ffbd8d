//! Presses that are given ahead of time, by a key, by a button's label, by a point of the stage or by a setting's value.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Buttons;
use crate::base::diagnostic::quoted;
use crate::base::keyboard;
use crate::base::settings::{Assignment, NamedValue};
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::model::engine::{Input, Target};
use crate::show::{Playthrough, Show};

#[derive(Clone, Debug, PartialEq)]
pub enum Gesture {
    /// A key or a signal.
    Key(Arc<str>),
    Label(Arc<str>),
    /// Each number is in pixels of the stage, or is a percentage of it if its flag is set.
    Touch([(f64, bool); 2]),
    Set(NamedValue),
}

/// Where a press goes.
#[derive(PartialEq)]
pub enum Pressed {
    Show(Input),
    Setting(Assignment),
}

/// Gestures as the engine takes them.
#[derive(Default)]
pub struct Replay {
    pub presses: Vec<(Time, Input)>,
    /// The labels that no button had at their time.
    pub missed: Vec<(Time, Arc<str>)>,
    /// The values that they give to settings, of which the engine knows nothing.
    pub changes: Vec<(Time, Assignment)>,
}

impl FromStr for Gesture {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Gesture, &'static str> {
        if let Some(key) = keyboard::canonical(text) {
            Ok(Gesture::Key(key.into()))
        } else if keyboard::is_a_signal(text) {
            Ok(Gesture::Key(text.into()))
        } else if let Some(label) = text.strip_prefix("label:") {
            Ok(Gesture::Label(label.into()))
        } else if let Some(value) = text.strip_prefix("set:") {
            value.parse().map(Gesture::Set).map_err(|_| "write a setting and its value, like set:lang=fr")
        } else if let Some(point) = text.strip_prefix('@') {
            let point = point.split_once(',').and_then(|(x, y)| Some([coordinate(x)?, coordinate(y)?]));
            let hint = "write a touch in stage pixels or percent, like @640,360 or @50%,50%";
            point.map(Gesture::Touch).ok_or(hint)
        } else {
            Err(Gesture::FORMS)
        }
    }
}

impl fmt::Display for Gesture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Gesture::Key(key) => write!(formatter, "{key}"),
            Gesture::Label(label) => write!(formatter, "label:{label}"),
            Gesture::Set(value) => write!(formatter, "set:{value}"),
            Gesture::Touch(point) => {
                let [x, y] = point
                    .map(|(number, is_percent)| format!("{number}{}", if is_percent { "%" } else { "" }));
                write!(formatter, "@{x},{y}")
            }
        }
    }
}

impl Gesture {
    pub const FORMS: &str = "the key is one character, `next`, or a name such as `left`; a button is label:TEXT, a touch @X,Y, and a setting set:NAME=VALUE";

    /// A label or a touch that takes `target` among these buttons, unless it is hidden, covered or off the stage.
    pub fn for_target(target: Target, buttons: &Buttons) -> Option<Gesture> {
        let point = buttons.point_on(target)?;
        let label = buttons.script.button(target)?.label.clone();
        Some(
            match label.filter(|label| labelled(buttons, label) == Some(Pressed::Show(Input::Pick(target)))) {
                Some(label) => Gesture::Label(label),
                None => Gesture::Touch(point.map(|pixels| (pixels, false))),
            },
        )
    }
}

/// Reads a value of `--input`.
pub fn timed_gesture(text: &str) -> Result<(Time, Gesture), String> {
    let (time, gesture) = text.split_once('=').ok_or("write it like 2.5=next")?;
    Ok((time.parse::<Time>().map_err(|error| error.to_string())?, gesture.parse()?))
}

fn coordinate(text: &str) -> Option<(f64, bool)> {
    let percent = text.trim().strip_suffix('%');
    let number: f64 = percent.unwrap_or(text).trim().parse().ok()?;
    number.is_finite().then_some((number, percent.is_some()))
}

impl Replay {
    pub fn of(show: &Arc<Show>, gestures: &[(Time, Gesture)]) -> Replay {
        Replay::after(Playthrough::new(show, &[]), gestures)
    }

    /// What a label or a point means follows from the presses before it, of which the first are in `lap`.
    pub fn after(mut lap: Playthrough, gestures: &[(Time, Gesture)]) -> Replay {
        let (mut gestures, mut replay, show) = (gestures.to_vec(), Replay::default(), lap.show().clone());
        gestures.sort_by_key(|&(at, _)| at);
        for (at, gesture) in gestures {
            let buttons = || Buttons::of(&show.script, &lap.engine().snapshot(at - Time::TICK));
            let meaning = match &gesture {
                Gesture::Key(key) => match show.script.settings.turned_by(key, show.script.combination) {
                    Some(assignment) => Some(Pressed::Setting(assignment)),
                    None => Some(Pressed::Show(Input::Key(key.clone()))),
                },
                Gesture::Label(label) => labelled(&buttons(), label),
                Gesture::Touch(point) => Some(touched(&buttons(), *point)),
                Gesture::Set(named) => {
                    show.script.settings.find(&named.name, &named.value).ok().map(Pressed::Setting)
                }
            };
            let input = match (meaning, gesture) {
                (Some(Pressed::Show(input)), _) => input,
                (Some(Pressed::Setting(assignment)), _) => {
                    replay.changes.push((at, assignment));
                    Input::Stray
                }
                (None, Gesture::Label(label)) => {
                    replay.missed.push((at, label));
                    Input::Stray
                }
                (None, _) => Input::Stray,
            };
            replay
                .changes
                .extend(lap.values_set_by(at, &input).into_iter().map(|assignment| (at, assignment)));
            lap.replay(at, input.clone());
            replay.presses.push((at, input));
        }
        replay
    }

    /// Leaves out all that comes after the first change of settings, since that may mean something else by then.
    pub fn up_to_its_first_change(mut self) -> Replay {
        if let Some(&(first, _)) = self.changes.first() {
            self.presses.retain(|&(at, _)| at <= first);
            self.missed.retain(|&(at, _)| at <= first);
            self.changes.retain(|&(at, _)| at <= first);
        }
        self
    }

    pub fn warn_of_missed_labels(&self) {
        for (at, label) in &self.missed {
            warn(&format!("--input: at {at} no button has the label {}", quoted(label)));
        }
    }
}

impl Buttons<'_> {
    pub fn pressed_at(&self, point: [f64; 2]) -> Option<Pressed> {
        let in_the_show = || self.hit(point).map(|target| Pressed::Show(Input::Pick(target)));
        self.setting_at(point).map(Pressed::Setting).or_else(in_the_show)
    }
}

fn touched(buttons: &Buttons, point: [(f64, bool); 2]) -> Pressed {
    let sides = buttons.script.stage.size.map(f64::from);
    let point = [0, 1].map(|axis| match point[axis] {
        (percent, true) => percent * sides[axis] / 100.0,
        (pixels, false) => pixels,
    });
    buttons.pressed_at(point).unwrap_or(Pressed::Show(Input::next()))
}

/// Letter case counts only where it tells two buttons apart.
pub fn labelled(buttons: &Buttons, wanted: &str) -> Option<Pressed> {
    let find = |fold: fn(&str) -> String| {
        let is_wanted = |label: &str| fold(label.trim()) == fold(wanted.trim());
        let own = buttons.drawn.iter().rfind(|placed| placed.button.label.as_deref().is_some_and(is_wanted));
        let of_a_setting = || buttons.settings.iter().find(|button| is_wanted(button.label));
        own.map(|placed| Pressed::Show(Input::Pick(placed.target)))
            .or_else(|| of_a_setting().map(|button| Pressed::Setting(button.assignment)))
    };
    find(str::to_owned).or_else(|| find(str::to_lowercase))
}
