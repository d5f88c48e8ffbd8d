//! Decides which messages go out. It knows whose `start` has been sent, so each gets one `end`, whatever the playhead does.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use super::send_log::Passage;
use super::{Core, Event};
use crate::base::message::{Edge, Message};
use crate::model::net::StepId;
use crate::show::Show;

/// A message of a step's `send`.
pub struct Sent {
    pub show: Arc<Show>,
    pub step: StepId,
    pub edge: Edge,
    pub message: Message,
    pub due: Instant,
}

#[derive(Default)]
pub(super) struct Sender {
    /// The steps that have started and not ended, and the show that they are of.
    open: BTreeSet<StepId>,
    show: Option<Arc<Show>>,
}

impl Core {
    /// When a step next starts or ends, in a show that has messages to send then.
    pub fn may_send_at(&self) -> Option<Instant> {
        let sends = self.following.is_none() && self.playhead.show().program.has_sends();
        sends.then(|| self.playhead.instant_of(self.playhead.next_change()))?
    }

    /// After a seek, what starts there waits for its picture. It never waits for a sound device to open.
    pub(super) fn send_what_is_due(&mut self) {
        let speed = self.playhead.motion().speed;
        for passage in self.playhead.take_passages(!self.is_seeking) {
            match passage {
                Passage::Landed(show, steps) => {
                    for (show, step) in self.sender.land(show, steps) {
                        self.send(&show, step, Edge::End, self.instant);
                    }
                }
                Passage::Crossed(show, sending, late) => {
                    let is_news = match sending.edge {
                        Edge::Start => self.sender.open.insert(sending.step),
                        Edge::End => self.sender.open.remove(&sending.step),
                    };
                    if is_news {
                        let due = self.instant.checked_sub(late.scaled(1.0 / speed).to_duration());
                        self.send(&show, sending.step, sending.edge, due.unwrap_or(self.instant));
                    }
                }
            }
        }
    }

    fn send(&mut self, show: &Arc<Show>, step: StepId, edge: Edge, due: Instant) {
        // The lights must hear of each cue once, also while a follower plays on alone.
        if self.following.is_some() {
            return;
        }
        for message in show.script.steps[step].messages_at(edge) {
            self.events.push_back(Event::Send(Sent {
                show: show.clone(),
                step,
                edge,
                message: message.clone(),
                due,
            }));
        }
    }
}

impl Sender {
    /// Keeps open the steps that are among those `landed` in, and gives the others, inner ones first. After an edit or a
    /// change of settings, a step is known by its messages: one that now says something else ends, and starts anew.
    fn land(&mut self, show: Arc<Show>, mut landed: Vec<StepId>) -> Vec<(Arc<Show>, StepId)> {
        let Some(old) = self.show.replace(show.clone()) else { return Vec::new() };
        let is_the_same = |was: StepId, is: StepId| match Arc::ptr_eq(&old, &show) {
            true => was == is,
            false => old.script.steps[was].sends == show.script.steps[is].sends,
        };
        let mut left = Vec::new();
        for step in std::mem::take(&mut self.open).into_iter().rev() {
            match landed.iter().rposition(|&other| is_the_same(step, other)) {
                Some(index) => _ = self.open.insert(landed.remove(index)),
                None => left.push((old.clone(), step)),
            }
        }
        left
    }
}
