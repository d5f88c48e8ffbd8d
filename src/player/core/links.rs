//! The links on a PDF's pages, and the way back from a jump.

use std::collections::VecDeque;
use std::sync::Arc;

use super::playhead::SavedPlace;
use super::{Command, Core};
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::media::pdf::Link;
use crate::model::net::StepId;
use crate::render::picture::point_in_the_picture;

const MOST_RETURNS: usize = 100;

/// The places that jumps have left, oldest first.
#[derive(Default)]
pub(super) struct Returns(VecDeque<SavedPlace>);

impl Returns {
    pub fn add(&mut self, place: SavedPlace) {
        if self.0.len() == MOST_RETURNS {
            self.0.pop_front();
        }
        self.0.push_back(place);
    }
}

impl Core {
    /// What a click at this point of the stage does, if a running film is there, or a link that nothing covers.
    pub(super) fn link_at(&self, point: [f64; 2]) -> Option<Command> {
        if self.controls() != Controls::Talk || self.view.is_blank {
            return None;
        }
        if self.is_on_a_running_film(point) {
            return Some(Command::TogglePause);
        }
        let show = self.playhead.show();
        let (step, on_the_page) = self.with_request(|request| {
            let playing = request.snapshot.playing.iter();
            let under = playing.filter_map(|playing| {
                Some((playing.step, point_in_the_picture(show, playing, request.snapshot.at, point)?))
            });
            under.max_by_key(|&(step, _)| (show.script.steps[step].look.layer, step))
        })?;
        Some(match show.script.page(step)?.link_at(on_the_page)? {
            Link::Page(index) => self.step_showing(index, step).map_or(Command::Next, Command::Page),
            Link::Next => Command::Next,
            Link::Previous => Command::Previous,
            Link::Back => Command::Return,
            Link::Ask => Command::ToggleOverview,
        })
    }

    /// Of the steps that show this page of the PDF that `from` shows, the nearest.
    fn step_showing(&self, index: usize, from: StepId) -> Option<StepId> {
        let script = &self.playhead.show().script;
        let document = &script.page(from)?.document;
        let shows_it = |&step: &StepId| {
            script.page(step).is_some_and(|page| page.index == index && Arc::ptr_eq(&page.document, document))
        };
        let mut outward = std::iter::once(from).chain(script.ancestors(from));
        outward.find_map(|outer| script.steps[outer].extent.iter().find(shows_it))
    }

    /// A page in an option that is not taken cannot be reached, and is as good as left out.
    pub(super) fn go_to_page(&mut self, step: StepId) {
        let is_showing = self.playhead.snapshot().playing.iter().any(|playing| playing.step == step);
        match self.playhead.plan().engine().first_start_of(step, Time::ZERO) {
            _ if is_showing => {}
            Some(start) => self.playhead.cut_to(self.way_to(start, false)),
            None => self.next(),
        }
    }

    /// A place in a show that has since been edited or replaced is forgotten.
    pub(super) fn return_from_a_jump(&mut self) {
        let show = self.playhead.show();
        self.returns.0.retain(|place| Arc::ptr_eq(place.lap.show(), show));
        if let Some(place) = self.returns.0.pop_back() {
            self.overview = None;
            self.playhead.seek_from(&place, place.time);
            self.end_a_talks_pause();
        }
    }
}
