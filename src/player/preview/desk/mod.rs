//! All that the preview decides, with no clock, thread, window or file of its own.
//!
//! Input and reports go in through `handle_*`, which steer the player's core. What to draw comes out of [`Desk::screen`],
//! and what to do with the files from [`Desk::take_errands`].

mod boxes;
mod following;
pub mod keys;
pub mod layout;
pub mod outline;
mod pointer;
mod replays;
pub mod screen;
mod settings;
pub mod timeline;

use std::sync::Arc;

use jiff::Timestamp;

pub use super::messages::Notice;

use self::boxes::BoxDrag;
use self::layout::PreviewLayout;
use self::outline::Freedom;
use self::timeline::TimeView;
use super::messages::{Errand, Reading, Refutation, Report};
use crate::base::diagnostic::Sources;
use crate::player::core::{AuthorsPlace, Command, Core};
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
    /// The entry and the place that Escape goes back to.
    before_the_replay: Option<(usize, AuthorsPlace)>,
    /// What the last input or write has to say.
    notice: Option<Notice>,
    layout: PreviewLayout,
    view: TimeView,
    pointer: Option<[f64; 2]>,
    grip: Option<Grip>,
    /// That of the last box under the pointer, since it takes several readings of the text to find.
    freedom: Option<Freedom>,
    has_an_editor: bool,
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
    pub fn new(Reading { sources, outcome }: Reading, wall: Timestamp, has_an_editor: bool) -> Desk {
        Desk {
            entry: outcome.as_ref().map_or(0, |lineup| lineup.at_or_first(wall).entry()),
            error: outcome.as_ref().err().cloned(),
            lineup: outcome.ok(),
            sources,
            refutations: Vec::new(),
            replayed: None,
            before_the_replay: None,
            notice: None,
            layout: PreviewLayout::default(),
            view: TimeView::default(),
            pointer: None,
            grip: None,
            freedom: None,
            has_an_editor,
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
}
