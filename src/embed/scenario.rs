//! A scenario that is ready to play or to render.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use jiff::Timestamp;

use super::{Error, Frames, PlayOptions, Player, Scene, Step};
use crate::base::diagnostic::render_all;
use crate::base::time::Time;
use crate::render::offline;
use crate::render::sound::{MixMode, Mixer};
use crate::show::{self, Lineup, Loaded, Loader, Playthrough, timeline};

/// A scenario that has been checked, and so is sure to reach its end.
///
/// Its timeline, scenes, frames and sound follow the plan, on which each wait for the viewer ends when it is
/// expected to. Of a schedule, they are those of the entry whose turn it was when the scenario was opened.
#[derive(Clone)]
pub struct Scenario {
    lineup: Lineup,
    opened_at: Timestamp,
}

impl Scenario {
    /// [`Scenario::sound`] gives this many samples a second.
    pub const SAMPLE_RATE: u32 = 48_000;

    /// Reads and checks a scenario file, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show.
    pub fn open(path: impl AsRef<Path>) -> Result<Scenario, Error> {
        Scenario::of(show::load(path.as_ref(), Default::default()))
    }

    /// Reads and checks the text of a scenario, whose paths start from `folder`. Its `title` names the window.
    pub fn from_yaml(text: &str, folder: impl AsRef<Path>) -> Result<Scenario, Error> {
        Scenario::of(Loader::default().load_text(text, folder.as_ref()))
    }

    fn of(loaded: Loaded) -> Result<Scenario, Error> {
        match loaded.lineup {
            Some(lineup) => Ok(Scenario { lineup, opened_at: Timestamp::now() }),
            None => Err(Error::Scenario(
                render_all(&loaded.diagnostics, &loaded.sources, false).trim_end().to_owned(),
            )),
        }
    }

    /// How long it lasts if every wait for the viewer ends as planned. Of a schedule, that is its longest entry.
    pub fn duration(&self) -> Duration {
        self.lineup.shows().iter().map(|show| show.duration()).max().unwrap_or_default().to_duration()
    }

    /// The width and the height of its stage, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.lineup.shows()[0].script.stage.size
    }

    /// Each playing of a step other than a group, by its start. More than a million are an error.
    pub fn timeline(&self) -> Result<Vec<Step>, Error> {
        let plan = self.plan();
        let entries =
            timeline::entries(&plan).ok_or_else(|| Error::Scenario(timeline::TOO_LONG.to_owned()))?;
        Ok(entries.iter().map(|playing| Step::of(plan.show(), playing)).collect())
    }

    /// The first playing of each scene, in order.
    pub fn scenes(&self) -> Vec<Scene> {
        let plan = self.plan();
        plan.scenes().into_iter().map(|scene| Scene::of(&plan, scene)).collect()
    }

    /// A source of pictures of this width and height, into which the stage is fitted.
    pub fn frames(&self, size: [u32; 2]) -> Result<Frames, Error> {
        Frames::new(self.plan(), size)
    }

    /// Mixes a span of the sound, as pairs of left and right between -1 and 1. It stops at the scenario's end.
    ///
    /// Of the outputs that `channels` names, the odd ones go left and the even ones right.
    ///
    /// The span may be up to an hour long. Spans that meet leave out no sample, and repeat none.
    pub fn sound(&self, span: Range<Duration>) -> Result<Vec<[f32; 2]>, Error> {
        let plan = self.plan();
        let [start, end] = [span.start, span.end].map(|time| Time::from(time).min(plan.end()));
        if end - start > Time::seconds(3600) {
            return Err(Error::OutOfRange("a span of sound is at most an hour long".to_owned()));
        }
        let count = (end.frames(Self::SAMPLE_RATE) - start.frames(Self::SAMPLE_RATE)).max(0);
        let mut samples = vec![[0.0; 2]; count as usize];
        let mut mixer = Mixer::new(plan, Self::SAMPLE_RATE, start, MixMode::Offline);
        for second in samples.chunks_mut(Self::SAMPLE_RATE as usize) {
            offline::mix(&mut mixer, second.as_flattened_mut()).map_err(Error::unrenderable)?;
        }
        Ok(samples)
    }

    /// Plays until the end, or until the viewer quits.
    ///
    /// With a window, call it from the main thread, and only once in a process.
    pub fn play(&self, options: &PlayOptions) -> Result<(), Error> {
        super::player::play_alone(self.lineup.clone(), options)
    }

    /// A player that other threads can command, and that prints nothing even when it is headless.
    pub fn player(&self, options: &PlayOptions) -> Player {
        Player::new(self.lineup.clone(), options)
    }

    fn plan(&self) -> Playthrough {
        Playthrough::planned(self.lineup.at(self.opened_at), &[])
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let title = self.lineup.shows()[0].title();
        formatter.debug_struct("Scenario").field("title", &title).finish_non_exhaustive()
    }
}
