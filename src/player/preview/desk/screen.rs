//! What the preview's window shows. Two screens that are equal draw the same pixels.

use super::boxes::Handle;
use super::keys::Hint;
use super::layout::PreviewLayout;
use super::outline::Outline;
use super::pointer::stage_of;
use super::timeline::{Timeline, place_along};
use super::{Desk, Grip, Notice};
use crate::base::diagnostic::SourceId;
use crate::base::time::Time;
use crate::player::core::keymap::HelpLine;
use crate::player::core::{Core, NetOverlay};
use crate::show::Playthrough;

#[derive(PartialEq)]
pub struct PreviewScreen {
    pub layout: PreviewLayout,
    pub title: String,
    pub error: Option<String>,
    pub outline: Option<Outline>,
    pub net: Option<NetOverlay>,
    pub status: Status,
    pub timeline: Timeline,
    pub playhead: Option<i32>,
    pub hints: Vec<Hint>,
    pub help: Option<Vec<HelpLine>>,
    pub cursor: Cursor,
}

#[derive(Clone, PartialEq)]
pub struct Status {
    pub is_paused: bool,
    /// The time is cut to the tenth of a second.
    pub now: Time,
    pub length: Time,
    pub scene: String,
    pub title: String,
    /// The notice takes the title's place.
    pub notice: Option<Notice>,
    pub pointer: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cursor {
    Arrow,
    Hand,
    Move,
    /// At a box's top left or bottom right, and at its other two corners.
    FallingDiagonal,
    RisingDiagonal,
}

impl Desk {
    /// The timeline first turns to where the playhead has got.
    pub fn screen(&mut self, core: &Core) -> PreviewScreen {
        let plan = match &self.grip {
            Some(Grip::Playhead { plan, .. }) => Playthrough::clone(plan),
            _ => core.playhead().plan(),
        };
        let now = core.playhead().now();
        self.view.follow(now, &plan);
        let span = self.view.span(&plan);
        let is_in_view = self.lineup.is_some() && (span.start..=span.end).contains(&now);
        let outline = self.outline(core);
        let file_name = || self.sources.short_path(SourceId::OUTERMOST).display().to_string();
        let last_good = if self.lineup.is_some() { "\n\nThis is the last good picture." } else { "" };
        PreviewScreen {
            layout: self.layout,
            title: self.lineup.as_ref().map_or_else(file_name, |_| plan.show().title()),
            error: self.error.as_ref().map(|error| format!("{error}{last_good}")),
            outline,
            net: (self.shows_net && self.lineup.is_some()).then(|| core.net()),
            status: self.status(core, &plan),
            timeline: self.timeline(core, &plan),
            playhead: is_in_view.then(|| place_along(&self.layout, &span, now)),
            hints: self.hints(core),
            help: self.shows_help.then(|| self.help()),
            cursor: self.cursor(core),
        }
    }

    pub(super) fn timeline(&self, core: &Core, plan: &Playthrough) -> Timeline {
        let focus = self.coming_fault(core).unwrap_or(core.playhead().now());
        self.lineup
            .as_ref()
            .map_or_else(Timeline::default, |_| self.view.timeline(core, plan, &self.layout, focus))
    }

    fn status(&self, core: &Core, plan: &Playthrough) -> Status {
        let (playhead, scenes, tenth) = (core.playhead(), plan.scenes(), Time::millis(100));
        let scene = playhead.lap().scene_at(&scenes, playhead.now());
        let entry = plan.show().script.entry_name().map_or(String::new(), |name| format!(" in {name}"));
        let on_the_stage = self.pointer.filter(|&point| self.layout.stage.rect().contains(point));
        let shares = |point| {
            let ([x, y], stage) = (self.on_the_stage(core, point), stage_of(core));
            format!("{:.1}%, {:.1}%", 100.0 * x / stage.width, 100.0 * y / stage.height)
        };
        let in_tenths =
            |time: Time| self.lineup.as_ref().map_or(Time::ZERO, |_| tenth.times(time.count_of(tenth)));
        let unplayable = || Notice::Trouble("There is nothing to show until the error is mended.".to_owned());
        Status {
            is_paused: playhead.motion().is_paused,
            now: in_tenths(playhead.now()),
            length: in_tenths(plan.end()),
            scene: format!("scene {} of {}{entry}", scene + 1, scenes.len().max(1)),
            title: scenes.get(scene).map_or(String::new(), |scene| plan.title_of(scene)),
            notice: self
                .notice
                .clone()
                .or_else(|| self.refutation())
                .or_else(|| self.lineup.is_none().then(unplayable)),
            pointer: on_the_stage.map(shares),
        }
    }

    fn refutation(&self) -> Option<Notice> {
        let (index, count) = (self.replayed.unwrap_or(0), self.refutations.len());
        let message = &self.refutations.get(index)?.message;
        let which = if count > 1 { format!(" ({} of {count})", index + 1) } else { String::new() };
        Some(Notice::Trouble(match self.replayed {
            None => format!("Press r to play a refuted requirement{which}: {message}"),
            Some(_) => format!("Replaying a refuted requirement{which}, until Escape: {message}"),
        }))
    }

    fn cursor(&self, core: &Core) -> Cursor {
        let is_free = |handle: &Handle| self.freedom.as_ref().is_some_and(|free| free.allows(handle.corner));
        let handle = self.handle(core).filter(is_free);
        let is_on_a_button = |point| {
            self.layout.play_button().contains(point) || core.has_a_button_at(self.on_the_stage(core, point))
        };
        match handle.map(|handle| handle.corner) {
            Some(None) => Cursor::Move,
            Some(Some([is_right, is_low])) if is_right == is_low => Cursor::FallingDiagonal,
            Some(Some(_)) => Cursor::RisingDiagonal,
            None if self.pointer.is_some_and(is_on_a_button) => Cursor::Hand,
            None => Cursor::Arrow,
        }
    }
}
