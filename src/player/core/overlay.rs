//! What the player itself shows over the picture.

use std::time::{Duration, Instant};

use super::bar_layout::{BarLayout, BarPart};
use super::grid::Grid;
use super::pointer::time_along;
use super::{Core, Playback, Refresh, Volume};
use crate::authoring::diagram::TRAVEL;
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::model::engine::Marking;

/// Two overlays that are equal draw the same pixels.
#[derive(Debug, PartialEq)]
pub struct Overlay {
    pub layout: BarLayout,
    pub bar: Option<Bar>,
    pub says_paused: bool,
    /// The controls whose keys the help lists.
    pub help: Option<Controls>,
    /// Why the last save could not be played.
    pub error: Option<String>,
    pub net: Option<NetOverlay>,
    /// The overview, which takes the picture's place.
    pub grid: Option<Grid>,
    /// The spot that the presenter points at.
    pub spot: Option<Rect>,
}

/// Positions are whole pixels along the track.
#[derive(Clone, Debug, PartialEq)]
pub struct Bar {
    pub progress: u32,
    /// Where each scene after the first starts, unless they would crowd together.
    pub ticks: Vec<u32>,
    pub seconds: u64,
    pub total_seconds: u64,
    /// The scene that plays, counted from 1.
    pub scene: usize,
    pub scenes: usize,
    /// The pointer's position, and the number and title of the scene there.
    pub pointed_at: Option<(u32, String)>,
    pub motion: Playback,
    pub volume: Volume,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NetOverlay {
    pub marking: Marking,
    /// The time, while any token is on its way.
    pub travelling_at: Option<Time>,
}

impl Overlay {
    pub fn empty(layout: BarLayout) -> Overlay {
        Overlay {
            layout,
            bar: None,
            says_paused: false,
            help: None,
            error: None,
            net: None,
            grid: None,
            spot: None,
        }
    }

    /// Whether it draws nothing.
    pub fn is_empty(&self) -> bool {
        *self == Overlay::empty(self.layout)
    }

    /// When it next needs drawing while the show runs, if it changes by itself.
    pub fn changes_at(&self, refresh: Refresh, instant: Instant) -> Option<Instant> {
        const BAR_INTERVAL: Duration = Duration::from_millis(50);
        if self.net.as_ref().is_some_and(|net| net.travelling_at.is_some()) {
            return Some(refresh.next_after(instant));
        }
        self.bar.as_ref().filter(|bar| !bar.motion.is_paused).map(|_| instant + BAR_INTERVAL)
    }
}

impl Core {
    pub fn overlay(&self) -> Overlay {
        let controls = self.controls();
        let shows_errors = match controls {
            Controls::Player => true,
            Controls::Talk => self.shows_the_bar(),
            Controls::Kiosk => false,
        };
        let is_paused =
            self.pointer.drag.as_ref().map_or(self.playhead.motion().is_paused, |drag| drag.was_paused);
        let has_panels = controls != Controls::Kiosk;
        let is_the_only_screen = self.presenter_layout().is_none();
        Overlay {
            layout: self.pointer.layout(),
            bar: self.shows_the_bar().then(|| self.bar()),
            says_paused: is_paused && controls != Controls::Talk,
            help: (self.view.shows_help && has_panels && is_the_only_screen).then_some(controls),
            error: self.reload_error.clone().filter(|_| shows_errors && is_the_only_screen),
            net: (self.view.shows_net && has_panels && is_the_only_screen).then(|| self.net()),
            grid: self.grid_over_the_show(),
            spot: self.spot().map(|spot| self.viewport().to_canvas(spot)),
        }
    }

    pub fn net(&self) -> NetOverlay {
        let now = self.playhead.now();
        let marking = self.playhead.engine().marking(now);
        let is_moving = self.playhead.motion().rate() != 0.0;
        let is_travelling = is_moving && marking.tokens.iter().any(|token| now < token.since + TRAVEL);
        NetOverlay { marking, travelling_at: is_travelling.then_some(now) }
    }

    /// While it is dragged, it shows where the hand is.
    fn bar(&self) -> Bar {
        const LEAST_ROOM_FOR_A_TICK: f64 = 6.0;
        let (layout, drag) = (self.pointer.layout(), self.pointer.drag.as_ref());
        let plan = drag.map_or_else(|| self.playhead.plan(), |drag| drag.plan.clone());
        let now = drag.map_or(self.playhead.now(), |drag| drag.target());
        let along = |time: Time| (f64::from(time.share_of(plan.end())) * layout.track().width).round() as u32;
        let scenes = plan.scenes();
        let has_room = (scenes.len() as f64) < layout.track().width / (LEAST_ROOM_FOR_A_TICK * layout.unit);
        let ticks = scenes.iter().skip(1).filter(|_| has_room).map(|scene| along(scene.start)).collect();

        let hovered =
            self.pointer.hovered_point().filter(|&point| self.part_at(point) == Some(BarPart::Track));
        let pointed_time =
            drag.map(|_| now).or(hovered.map(|point| time_along(&plan, layout.share_at(point))));
        let pointed_at = pointed_time.and_then(|time| {
            let index = plan.scene_at(&scenes, time);
            let title = plan.title_of(scenes.get(index)?);
            Some((along(time), format!("{}. {title}", index + 1)))
        });
        let second = Time::seconds(1);
        Bar {
            progress: along(now),
            ticks,
            seconds: now.count_of(second),
            total_seconds: (plan.end() + second.scaled(0.5)).count_of(second),
            scene: self.playhead.lap().scene_at(&scenes, self.playhead.now()) + 1,
            scenes: scenes.len().max(1),
            pointed_at,
            motion: self.playhead.motion(),
            volume: self.volume,
        }
    }
}
