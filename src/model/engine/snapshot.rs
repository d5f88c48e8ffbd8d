//! What the engine tells of one instant.

use super::items::Found;
use super::{Crossfading, Playing, Token, Wait};
use crate::base::time::Time;
use crate::model::net::StepId;

/// Where the tokens are, with those that wait in a place that has finished.
#[derive(Clone, Debug, PartialEq)]
pub struct Marking {
    pub tokens: Vec<Token>,
}

/// All that a picture or a viewer needs of one instant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub at: Time,
    /// The pictures and sounds that play or whose last picture is held, in the order of the file.
    pub playing: Vec<Playing>,
    pub waits: Vec<Wait>,
    /// Outer exits come first.
    pub exits: Vec<Wait>,
    /// The questions of which an option is playing.
    pub answered: Vec<StepId>,
    /// Outer crossfades come first.
    pub crossfades: Vec<Crossfading>,
    /// When a step next starts or ends, unless a press comes first.
    pub next_change: Time,
}

impl Snapshot {
    pub fn questions(&self) -> impl Iterator<Item = &Wait> {
        self.waits.iter().filter(|wait| wait.id.is_question())
    }

    pub(super) fn add(&mut self, item: Found) {
        match item {
            Found::Token(_, active) => {
                self.changes_at(active.start);
                self.changes_at(active.end);
            }
            Found::Playing(playing) => {
                self.changes_at(playing.end);
                self.changes_at(playing.shown_until);
                if playing.is_single && !playing.is_pause && playing.shown_until > self.at {
                    self.playing.push(playing);
                }
            }
            Found::Wait(wait) => {
                self.changes_at(wait.end);
                self.waits.push(wait);
            }
            Found::Exit(exit) => self.exits.push(exit),
            Found::Option(question, span) if span.contains(&self.at) => self.answered.push(question),
            Found::Crossfading(crossfade) => {
                self.changes_at(crossfade.fade.start);
                self.changes_at(crossfade.fade.end);
                self.crossfades.push(crossfade);
            }
            Found::Option(..) | Found::Landmark(..) | Found::Sender(..) | Found::NextPass => {}
        }
    }

    fn changes_at(&mut self, time: Time) {
        if time > self.at {
            self.next_change = self.next_change.min(time);
        }
    }
}
