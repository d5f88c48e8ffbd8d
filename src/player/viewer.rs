//! Turns keys and clicks into answers and commands.

use std::time::{Duration, Instant};

use super::command::Command;
use super::session::Session;
use crate::base::keyboard;
use crate::model::engine::{Input, Wait};
use crate::render::picture::buttons::{self, Highlight, Target};

/// A second press this soon is a bouncing contact.
const BOUNCE: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Pressed(Instant),
    /// The keyboard's own repeat of a held key.
    Held,
    /// From a program, which does not bounce.
    Remote,
}

#[derive(Default)]
pub struct Viewer {
    pub pointer: Option<[f64; 2]>,
    focused: Option<Target>,
    last_advance: Option<Instant>,
}

impl Session {
    /// Gives the command that the key stood for, unless it answered a question or was ignored.
    pub fn key(&mut self, key: &str, stroke: Stroke) -> Option<Command> {
        let command = Command::of_key(key);
        let is_next = command == Some(Command::Next);
        let focused = self
            .viewer
            .focused
            .filter(|_| is_next)
            .map(|(question, branch)| Input::Pick { question, branch });
        let meanings = [focused, Some(Input::Key(key.into()))];
        let (questions, program) = (self.questions(), &self.transport.show.program);
        // An option's key wins over the player's own, also before the question can be answered.
        if let Some(answer) = meanings
            .into_iter()
            .flatten()
            .find(|input| questions.iter().any(|wait| wait.accepts(program, input)))
        {
            self.answer(answer, stroke);
            return None;
        }
        let command = command.filter(|command| command.repeats() || stroke != Stroke::Held)?;
        if matches!(command, Command::Next | Command::SceneBy(_)) && self.bounces(stroke) {
            return None;
        }
        self.execute(command);
        Some(command)
    }

    /// A click or a touch on the canvas takes the option under it, or else is *next*.
    pub fn click(&mut self, point: [f64; 2], instant: Instant) {
        match self.option_at(point) {
            Some((question, branch)) => {
                self.answer(Input::Pick { question, branch }, Stroke::Pressed(instant))
            }
            None => _ = self.key(keyboard::NEXT, Stroke::Pressed(instant)),
        }
    }

    pub fn option_at(&mut self, point: [f64; 2]) -> Option<Target> {
        let viewport = self.projection.viewport();
        self.questions()
            .iter()
            .rev()
            .find_map(|wait| buttons::hit(&self.transport.show, wait.step, viewport, point))
    }

    pub fn move_focus(&mut self, backward: bool) {
        let Some(question) = self.questions().last().map(|wait| wait.step) else { return };
        let count = self.transport.show.script.answers(question).len();
        let next = match self.viewer.focused.filter(|&(focused, _)| focused == question) {
            Some((_, index)) => (index + if backward { count - 1 } else { 1 }) % count,
            None if backward => count - 1,
            None => 0,
        };
        self.viewer.focused = Some((question, next));
    }

    pub fn highlight(&mut self) -> Highlight {
        if self
            .viewer
            .focused
            .is_some_and(|(question, _)| self.questions().iter().all(|wait| wait.step != question))
        {
            self.viewer.focused = None;
        }
        Highlight {
            hovered: self.viewer.pointer.and_then(|point| self.option_at(point)),
            focused: self.viewer.focused,
        }
    }

    fn answer(&mut self, input: Input, stroke: Stroke) {
        if stroke != Stroke::Held && !self.bounces(stroke) && self.press(input) {
            self.viewer.focused = None;
        }
    }

    fn bounces(&mut self, stroke: Stroke) -> bool {
        let Stroke::Pressed(instant) = stroke else { return false };
        let bounces = self.viewer.last_advance.is_some_and(|last| instant - last < BOUNCE);
        if !bounces {
            self.viewer.last_advance = Some(instant);
        }
        bounces
    }

    fn questions(&mut self) -> Vec<Wait> {
        let mut waits = self.transport.engine.marking(self.transport.now()).waits;
        waits.retain(|wait| wait.is_question);
        waits
    }
}
