//! All that the preview decides, with no clock, thread, window or file of its own.
//!
//! Input and reports go in through `handle_*`, which steer the player's core. What to draw comes out of [`Desk::screen`],
//! and what to do with the files from [`Desk::take_errands`].

mod boxes;
mod following;
pub mod keys;
pub mod layout;
mod pointer;
pub mod screen;
pub mod timeline;

use std::sync::Arc;

use jiff::Timestamp;

pub use super::messages::Notice;

use self::boxes::BoxDrag;
use self::layout::PreviewLayout;
use self::timeline::TimeView;
use super::messages::{Errand, Reading, Refutation, Report};
use crate::base::diagnostic::Sources;
use crate::player::core::{Command, Core};
use crate::show::{Lineup, Playthrough};

pub struct Desk {
    /// The last good reading. There is none while the scenario has been broken from the start.
    lineup: Option<Lineup>,
    /// The texts of that reading, or else of the last.
    sources: Arc<Sources>,
    error: Option<String>,
    /// The entry of a schedule that is shown, whatever the time of day.
    entry: usize,
    refutations: Vec<Refutation>,
    /// Which of them was last played, since they were found.
    replayed: Option<usize>,
    /// What the last input or write has to say.
    notice: Option<Notice>,
    layout: PreviewLayout,
    view: TimeView,
    pointer: Option<[f64; 2]>,
    grip: Option<Grip>,
    shows_net: bool,
    shows_help: bool,
    errands: Vec<Errand>,
}

/// What the mouse holds.
enum Grip {
    Box(BoxDrag),
    /// A seek changes the plan, so the hand moves along the one on which it began.
    Playhead {
        plan: Box<Playthrough>,
        was_paused: bool,
    },
}

impl Desk {
    /// A schedule starts with the entry whose turn it is at `wall`, or else with its first.
    pub fn new(Reading { sources, outcome }: Reading, wall: Timestamp) -> Desk {
        Desk {
            entry: outcome.as_ref().map_or(0, |lineup| lineup.at_or_first(wall).entry()),
            error: outcome.as_ref().err().cloned(),
            lineup: outcome.ok(),
            sources,
            refutations: Vec::new(),
            replayed: None,
            notice: None,
            layout: PreviewLayout::default(),
            view: TimeView::default(),
            pointer: None,
            grip: None,
            shows_net: false,
            shows_help: false,
            errands: Vec::new(),
        }
    }

    /// What the core is to start with.
    pub fn entry_alone(&self) -> Option<Lineup> {
        Some(self.lineup.as_ref()?.only(self.entry))
    }

    pub fn handle_report(&mut self, core: &mut Core, report: Report) {
        match report {
            Report::Read(reading) => self.follow_a_reading(core, reading),
            Report::Go(place) => self.go_near(core, &place),
            Report::Refuted(sources, refutations) if Arc::ptr_eq(&sources, &self.sources) => {
                (self.refutations, self.replayed) = (refutations, None);
            }
            Report::Refuted(..) => {}
            Report::Notice(notice) => self.notice = Some(notice),
            Report::EditorLeft => core.handle_command(Command::Quit),
        }
    }

    /// Shares out a window of this size, and gives the size of the stage's picture.
    pub fn lay_out(&mut self, core: &Core, size: [u32; 2], scale: f64) -> [u32; 2] {
        self.layout =
            PreviewLayout::new(size, scale, core.playhead().show().script.stage.size, self.shows_net);
        [self.layout.stage.width, self.layout.stage.height]
    }

    pub fn take_errands(&mut self) -> Vec<Errand> {
        std::mem::take(&mut self.errands)
    }

    fn show_entry(&mut self, core: &mut Core, entry: usize) {
        if let Some(lineup) = &self.lineup {
            self.entry = entry;
            core.handle_entry(&lineup.variants_of(entry));
        }
    }

    fn show_the_next_entry(&mut self, core: &mut Core) {
        match self.lineup.as_ref().filter(|lineup| lineup.schedule().is_some()) {
            Some(lineup) => self.show_entry(core, (self.entry + 1) % lineup.shows().len()),
            None => self.notice = Some(Notice::Plain("This scenario has no schedule.".to_owned())),
        }
    }

    fn play_the_next_refutation(&mut self, core: &mut Core) {
        let index = self.replayed.map_or(0, |last| (last + 1) % self.refutations.len());
        let Some((lineup, refutation)) = self.lineup.as_ref().zip(self.refutations.get(index)) else {
            return self.notice = Some(Notice::Plain("No requirement has been refuted.".to_owned()));
        };
        let Refutation { entry, presses, set, .. } = refutation.clone();
        core.handle_replay(&lineup.variants_of(entry), presses, set);
        core.handle_command(Command::Pause(false));
        (self.entry, self.replayed) = (entry, Some(index));
    }

    fn forget_the_presses(&mut self, core: &mut Core) {
        let has_any = self.replayed.take().is_some() || !core.replayed_presses().is_empty();
        if let Some(lineup) = self.lineup.as_ref().filter(|_| has_any) {
            core.handle_replay(&lineup.variants_of(self.entry), Vec::new(), core.values());
            core.handle_command(Command::Pause(true));
        }
    }
}
