//! Presses that are given ahead of time, by a key, by a button's label or by a point of the stage.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Buttons;
use crate::base::keyboard;
use crate::base::time::Time;
use crate::model::engine::{Input, Target};
use crate::show::{Playthrough, Show};

#[derive(Clone, Debug, PartialEq)]
pub enum Gesture {
    Key(Arc<str>),
    Label(Arc<str>),
    /// Each number is in pixels of the stage, or is a percentage of it if its flag is set.
    Touch([(f64, bool); 2]),
}

/// Gestures as the engine takes them.
pub struct Replay {
    pub presses: Vec<(Time, Input)>,
    /// The labels that no button had at their time.
    pub missed: Vec<(Time, Arc<str>)>,
}

impl FromStr for Gesture {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Gesture, &'static str> {
        if let Some(key) = keyboard::canonical(text) {
            Ok(Gesture::Key(key.into()))
        } else if let Some(label) = text.strip_prefix("label:") {
            Ok(Gesture::Label(label.into()))
        } else if let Some(point) = text.strip_prefix('@') {
            let point = point.split_once(',').and_then(|(x, y)| Some([coordinate(x)?, coordinate(y)?]));
            let hint = "write a touch in stage pixels or percent, like @640,360 or @50%,50%";
            point.map(Gesture::Touch).ok_or(hint)
        } else {
            Err(
                "the key is one character, `next`, or a name such as `left`; a button is label:TEXT, and a touch @X,Y",
            )
        }
    }
}

impl fmt::Display for Gesture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Gesture::Key(key) => write!(formatter, "{key}"),
            Gesture::Label(label) => write!(formatter, "label:{label}"),
            Gesture::Touch(point) => {
                let [x, y] = point
                    .map(|(number, is_percent)| format!("{number}{}", if is_percent { "%" } else { "" }));
                write!(formatter, "@{x},{y}")
            }
        }
    }
}

impl Gesture {
    /// A label or a touch that takes `target` among these buttons, unless it is hidden, covered or off the stage.
    pub fn for_target(target: Target, buttons: &Buttons) -> Option<Gesture> {
        let point = buttons.point_on(target)?;
        let label = buttons.script.button(target)?.label.clone();
        Some(match label.filter(|label| labelled(buttons, label) == Some(Input::Pick(target))) {
            Some(label) => Gesture::Label(label),
            None => Gesture::Touch(point.map(|pixels| (pixels, false))),
        })
    }
}

fn coordinate(text: &str) -> Option<(f64, bool)> {
    let percent = text.trim().strip_suffix('%');
    let number: f64 = percent.unwrap_or(text).trim().parse().ok()?;
    number.is_finite().then_some((number, percent.is_some()))
}

impl Replay {
    /// What a label or a point means follows from the presses before it.
    pub fn of(show: &Arc<Show>, gestures: &[(Time, Gesture)]) -> Replay {
        let mut gestures = gestures.to_vec();
        gestures.sort_by_key(|&(at, _)| at);
        let mut replay = Replay { presses: Vec::new(), missed: Vec::new() };
        let mut lap = Playthrough::new(show, &[]);
        for (at, gesture) in gestures {
            let buttons = || Buttons::of(&show.script, &lap.engine().snapshot(at - Time::TICK));
            let input = match gesture {
                Gesture::Key(key) => Input::Key(key),
                Gesture::Label(label) => labelled(&buttons(), &label).unwrap_or_else(|| {
                    replay.missed.push((at, label));
                    Input::Stray
                }),
                Gesture::Touch(point) => {
                    let sides = show.script.stage.size.map(f64::from);
                    let point = [0, 1].map(|axis| match point[axis] {
                        (percent, true) => percent * sides[axis] / 100.0,
                        (pixels, false) => pixels,
                    });
                    buttons().hit(point).map_or(Input::next(), Input::Pick)
                }
            };
            lap.replay(at, input.clone());
            replay.presses.push((at, input));
        }
        replay
    }
}

/// Letter case counts only where it tells two buttons apart.
pub fn labelled(buttons: &Buttons, wanted: &str) -> Option<Input> {
    let find = |fold: fn(&str) -> String| {
        let is_wanted = |label: &str| fold(label.trim()) == fold(wanted.trim());
        buttons.drawn.iter().rfind(|placed| placed.button.label.as_deref().is_some_and(is_wanted))
    };
    find(str::to_owned).or_else(|| find(str::to_lowercase)).map(|placed| Input::Pick(placed.target))
}
