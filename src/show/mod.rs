//! A scenario that has been taken through every phase, and is sure to reach its end.

mod cache;
mod disk;
mod edit;
mod edited_buttons;
mod faults;
mod frames;
mod lengths;
mod likeness;
mod lineup;
mod load;
mod outputs;
mod playthrough;
mod probe;
mod relist;
mod salvage;
pub mod scenes;
mod score;
pub mod sends;
mod speech;
mod switch;
mod tables;
#[cfg(test)]
pub mod tests;
pub mod timeline;
mod way;
pub mod written;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use cache::Cache;
pub use disk::{Disk, real_path};
pub use edit::Renumbering;
pub use lineup::{Lineup, Variants};
pub use load::{Loaded, Loader, MediaFault, OnAFault, SCENARIO_IN_FOLDER, load};
pub use playthrough::Playthrough;
pub use score::{Score, Scores};
pub use speech::{NewSpeech, name_of_speech};
pub use tables::LastTables;
pub use way::SceneName;

use self::frames::SlideLayouts;
use self::probe::Probed;
use crate::base::diagnostic::SourceId;
use crate::base::time::Time;
use crate::base::transition::Effect;
use crate::language::compile::compile;
use crate::language::scenario::{Body, File, FileId, NetForm, Parts, PerFile, Script, Shuffle};
use crate::media::{Info, MediaError, Omission, Subtitles};
use crate::model::check::prove;
use crate::model::engine::Program;
use crate::model::net::{Medium, NetId, PerStep, PerTransition, PlaceId, StepId, TransitionId};
use crate::system::stamp::Stamp;

pub struct Show {
    pub script: Arc<Script>,
    pub program: Arc<Program>,
    /// The transitions of the outermost net at which the holding steps of `play` are reached.
    chapters: Vec<TransitionId>,
    /// What is known of each file.
    media: PerFile<Probed>,
    has_sound: bool,
    pub frames: SlideLayouts,
    planned_stays: OnceLock<PerStep<Time>>,
    scene_numbers: OnceLock<BTreeMap<StepId, usize>>,
    shuffle: Shuffle,
    /// What was learnt of its files, for when its folders are read again.
    cache: Arc<Cache>,
}

/// The files of these shows. One that several name at the same places comes once.
pub fn distinct_files(shows: &[Arc<Show>]) -> impl Iterator<Item = &File> {
    let mut seen = HashSet::new();
    let files = shows.iter().flat_map(|show| &show.script.files);
    files.filter(move |file| {
        seen.insert((&file.path, file.page.as_ref().map(|page| page.index), &file.named_at))
    })
}

impl Show {
    /// The show's own title, or else its file's name.
    pub fn title(&self) -> String {
        let path = &self.script.sources[SourceId::OUTERMOST].path;
        let file_name = || path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.script.title.as_deref().map_or_else(file_name, str::to_owned)
    }

    /// Which entry of its schedule it is. A show without one is the first.
    pub fn entry(&self) -> usize {
        self.script.entry.as_ref().map_or(0, |&(index, _)| index)
    }

    /// Which order its shuffled folders have.
    pub fn shuffle(&self) -> Shuffle {
        self.shuffle.clone()
    }

    /// The planned length.
    pub fn duration(&self) -> Time {
        self.program.planned_length(self.program.root())
    }

    /// How long a picture or a sound lasts on the plan. A narration goes by its picture, unless that stays on
    /// for a question: then both go by the narration.
    pub fn planned_stay(&self, step: StepId) -> Time {
        let stays = self.planned_stays.get_or_init(|| self.program.planned_stays(self.script.steps.len()));
        match self.script.parts(step).filter(|_| self.script.as_written(step) != step) {
            Some(Parts { narration: Some(sound), presses: None, .. })
                if self.script.steps[sound].asynchronous =>
            {
                stays[sound]
            }
            Some(parts) => stays[parts.picture],
            None => stays[step],
        }
    }

    /// The same show as nets in which each of these steps has a place of its own, plain groups too.
    pub fn program_marking(&self, steps: &[StepId]) -> Arc<Program> {
        let has_a_place = |&step: &StepId| {
            self.script.steps[step].body.members().is_empty() && self.script.option_of(step).is_none()
        };
        if steps.iter().all(has_a_place) {
            return self.program.clone();
        }
        let nets = compile(&self.script, &probe::lengths(&self.media), steps, &mut Vec::new()).nets;
        Arc::new(Program::new(prove(nets).expect("a marker keeps the five properties")))
    }

    /// The transition from the last picture of one lap to the first of the next.
    pub fn loop_transition(&self) -> Option<Effect> {
        let script = &self.script;
        let only_holder = |&group: &StepId| {
            let mut holders =
                script.steps[group].body.members().iter().filter(|&&member| script.holds(member));
            holders.next().copied().filter(|_| holders.next().is_none())
        };
        let mut transitions = std::iter::successors(Some(StepId::SCENARIO), only_holder)
            .filter_map(|step| script.steps[step].body.transition());
        transitions.find(|transition| transition.runs_round_a_loop)
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.script.files[file].path
    }

    /// A file's path from the scenario's folder, if it lies under that, and else its whole path.
    pub fn name_from_scenario(&self, file: FileId) -> String {
        let path = self.path(file);
        if self.script.files[file].spoken.is_some() {
            return name_of_speech(path);
        }
        path.strip_prefix(&self.script.folder).unwrap_or(path).to_string_lossy().into_owned()
    }

    /// What is known of the image, sound or video that `step` plays.
    pub fn info(&self, step: StepId) -> Option<&Info> {
        self.file_info(self.script.steps[step].body.file()?)
    }

    pub fn file_info(&self, file: FileId) -> Option<&Info> {
        self.media[file].info()
    }

    /// The rate of the sound that `step` plays, if it has any.
    pub fn sample_rate(&self, step: StepId) -> Option<u32> {
        self.info(step)?.sample_rate
    }

    /// The stamp that a medium had when it was checked.
    pub fn stamp(&self, file: FileId) -> Option<Stamp> {
        match self.media[file] {
            Probed::Medium(_, stamp) => stamp,
            _ => None,
        }
    }

    /// Whether both play the same files, unchanged and in the same order, and have the same rows.
    pub fn has_the_media_of(&self, other: &Show) -> bool {
        let count = self.script.files.len();
        let is_same = |file| self.path(file) == other.path(file) && self.stamp(file) == other.stamp(file);
        count == other.script.files.len()
            && self.script.files.keys().all(is_same)
            && self.script.tables.are_those_of(&other.script.tables)
    }

    /// The picture or the video of this show that is `file` of the `other`, and has not changed since.
    pub fn file_like(&self, other: &Show, file: FileId) -> Option<FileId> {
        let (theirs, stamp) = (&other.script.files[file], other.stamp(file)?);
        let is_it = |own: &File| own.path == theirs.path && own.role == theirs.role && own.page.is_none();
        self.script
            .files
            .position(is_it)
            .filter(|&own| theirs.page.is_none() && self.stamp(own) == Some(stamp))
    }

    pub fn subtitles(&self, file: FileId) -> Option<&Subtitles> {
        match &self.media[file] {
            Probed::Subtitles(subtitles) => Some(subtitles),
            _ => None,
        }
    }

    /// Says where a file that failed after its check is named, and what went wrong.
    pub fn failure(&self, file: FileId, error: &MediaError) -> String {
        format!("{}cannot play {}: {error}", self.named_at(file), self.path(file).display())
    }

    /// Says where a page is named, and what was missing when it was drawn.
    pub fn omission(&self, file: FileId, omission: &Omission) -> String {
        let name = self.script.files[file].name();
        format!("{}{name} is only partly drawn: {} [partly-drawn]", self.named_at(file), omission.message)
    }

    fn named_at(&self, file: FileId) -> String {
        let Some(&span) = self.script.files[file].named_at.first() else { return String::new() };
        format!("{}:{}: ", self.script.sources[span.file].path.display(), self.script.line(span))
    }

    pub fn has_sound(&self) -> bool {
        self.has_sound
    }

    /// The author's name for a place, or else a short one for what it plays.
    pub fn place_name(&self, net: NetId, place: PlaceId) -> String {
        let content = &self.program.nets[net].net.places[place];
        match (&content.medium, self.form(net)) {
            (Medium::Start | Medium::End, Some(form)) => form.places[place].0.text.to_string(),
            (Medium::Start, None) => "start".to_owned(),
            (Medium::End, None) => "end".to_owned(),
            (Medium::Link(length), _) if *length > Time::ZERO => format!("delay {length}"),
            (Medium::Link(_), _) => "link".to_owned(),
            (Medium::Crossfade(_), _) => "crossfade".to_owned(),
            _ => self.script.label(content.step),
        }
    }

    /// The author's names for the transitions of a net, or else `t1`, `t2` and so on in firing order.
    pub fn transition_names(&self, net: NetId) -> PerTransition<String> {
        if let Some(form) = self.form(net) {
            return form.transitions.iter().map(|(name, _)| name.text.to_string()).collect();
        }
        let order = &self.program.nets[net].order;
        let mut names = PerTransition::from(vec![String::new(); order.len()]);
        order.iter().zip(1..).for_each(|(&transition, number)| names[transition] = format!("t{number}"));
        names
    }

    fn form(&self, net: NetId) -> Option<&NetForm> {
        match &self.script.steps[self.program.nets[net].net.step].body {
            Body::Net(form) => Some(form),
            _ => None,
        }
    }
}
