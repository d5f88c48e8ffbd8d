//! Takes a scenario file through every phase: read, speak, probe, compile and prove.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::frames::SlideLayouts;
use super::probe::{self, Probed};
use super::{Cache, Disk, Lineup, NewSpeech, Show, faults, lengths, likeness, outputs, salvage, speech};
use crate::base::calendar::Now;
use crate::base::diagnostic::{Diagnostic, Severity, Sources, Subject, tidy};
use crate::base::settings::{Combination, SettingList};
use crate::language::compile::compile;
use crate::language::scenario::{
    self, AskedControls, Body, Controls, PerFile, Reading, Script, Selection, Shuffle,
};
use crate::language::yaml::Alias;
use crate::media::pdf;
use crate::model::check::{self, Fault, Property};
use crate::model::engine::Program;
use crate::model::net::{Net, StepId};

/// The scenario that a packed show's folder holds.
pub const SCENARIO_IN_FOLDER: &str = "show.yaml";

#[derive(Default)]
pub struct Loaded {
    /// The scenario as the user named it.
    pub path: PathBuf,
    /// There is no lineup if any diagnostic is an error.
    pub lineup: Option<Lineup>,
    /// The scripts are kept whatever the errors.
    pub scripts: Vec<Arc<Script>>,
    pub settings: Arc<SettingList>,
    pub sources: Arc<Sources>,
    pub diagnostics: Vec<Diagnostic>,
    pub aliases: Vec<Alias>,
    /// The paths that the scenario names which may lead through a link, or to a picture that a deck still lacks.
    pub detours: Vec<PathBuf>,
    pub cache: Arc<Cache>,
    /// Places and transitions of all its nets with the default settings, if it got as far as being compiled.
    pub size: Option<[usize; 2]>,
    /// The properties that its nets were found to lack.
    pub broken: BTreeSet<Property>,
    has_lost_media: bool,
    /// What is wrong with the tables as they are now, if the last good ones were read in their place.
    pub(super) faults_of_new_tables: Vec<MediaFault>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MediaFault {
    /// The file or the folder, as the scenario names it.
    pub file: String,
    pub message: String,
}

/// What a medium that cannot be played does to the load.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OnAFault {
    #[default]
    Refuse,
    LeaveOut,
    /// The medium is left out if the show is a kiosk.
    LeaveOutInAKiosk,
}

/// How to load a scenario. By default it is read from the disk as that is now, and any error refuses it.
#[derive(Default)]
pub struct Loader {
    pub disk: Disk,
    pub shuffle: Shuffle,
    pub now: Now,
    pub controls: AskedControls,
    pub on_a_fault: OnAFault,
    pub new_speech: NewSpeech,
}

pub fn load(path: &Path, shuffle: Shuffle) -> Loaded {
    Loader { shuffle, ..Loader::default() }.load(path)
}

impl Loader {
    /// `path` is a scenario, a PDF, a Markdown deck, a folder of media, or a folder that holds a scenario under the usual name.
    pub fn load(self, path: &Path) -> Loaded {
        self.load_rows(path, false)
    }

    /// Takes the rows of every date at once. They need not make a show, so only the scripts are of use.
    pub fn load_for_packing(self, path: &Path) -> Loaded {
        self.load_rows(path, true)
    }

    fn load_rows(self, path: &Path, is_for_packing: bool) -> Loaded {
        let packed = path.join(SCENARIO_IN_FOLDER);
        let selection = Selection {
            shuffle: self.shuffle.clone(),
            now: self.now,
            entry: None,
            is_for_packing,
            controls: self.controls,
        };
        let reading = scenario::read(&self.disk, if packed.is_file() { &packed } else { path }, &selection);
        self.finish(path, reading)
    }

    /// Loads a scenario that is in no file. Its paths start from `folder`.
    pub fn load_text(self, text: &str, folder: &Path) -> Loaded {
        let name = Path::new("<text>");
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let mut texts = Sources::default();
        let real_folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        texts.add(name.to_owned(), real_folder.join(name), text.into());
        Loader { disk: self.disk.with_texts(texts.into()), ..self }.load(name)
    }

    pub(super) fn finish(self, path: &Path, reading: Reading) -> Loaded {
        let Reading { scripts, schedules, settings, sources, diagnostics, mut found_in, aliases, detours } =
            reading;
        let (path, cache) = (path.to_owned(), self.disk.cache.clone());
        let mut loaded =
            Loaded { path, settings, sources, diagnostics, aliases, detours, cache, ..Loaded::default() };
        let mut shows = Vec::new();
        for script in scripts {
            let combination = script.combination;
            shows.push(self.show(script, &mut loaded).map(Arc::new));
            found_in.resize(loaded.diagnostics.len(), Some(combination));
        }
        let found = found_in.into_iter().zip(std::mem::take(&mut loaded.diagnostics));
        loaded.diagnostics = loaded.settings.told_once(found);
        let shows = shows.into_iter().collect::<Option<Vec<_>>>();
        loaded.lineup = shows.map(|shows| Lineup::new(&shows, schedules));
        self.disk.renew_a_stale_typesetter();
        loaded.add([]);
        loaded.compare_combinations();
        loaded
    }

    /// Speaks, probes, compiles and proves one script.
    fn show(&self, mut script: Script, loaded: &mut Loaded) -> Option<Show> {
        if script.is_partial {
            loaded.scripts.push(script.into());
            return None;
        }
        speech::record(&mut script, self.new_speech, &mut loaded.diagnostics);
        let media = probe::media(&script, |path, role| self.disk.probe(path, role), &mut loaded.diagnostics);
        probe::drop_clips_that_are_too_short(&mut script, &media, &mut loaded.diagnostics);
        outputs::drop_clips_that_do_not_fit(&mut script, &media, &mut loaded.diagnostics);
        let leaves_out = match self.on_a_fault {
            OnAFault::LeaveOutInAKiosk => self.controls.over(script.controls) == Some(Controls::Kiosk),
            policy => policy == OnAFault::LeaveOut,
        };
        let is_salvaged = leaves_out && loaded.tolerate_lost_media();
        if is_salvaged {
            salvage::leave_out_unplayable(&mut script, &media);
        }
        let script = Arc::new(script);
        loaded.scripts.push(script.clone());
        let show = loaded.prove(script, media, self.shuffle.clone())?;
        if !is_salvaged {
            loaded.diagnostics.extend(lengths::empty_loop(&show.script, &show.program));
        }
        Some(show)
    }
}

impl Loaded {
    /// The shows that the author wrote, for each combination of settings, or none if there is an error.
    pub fn shows(&self) -> Vec<Arc<Show>> {
        let each = self.lineup.iter().flat_map(Lineup::with_each_combination);
        each.flat_map(|lineup| lineup.shows().to_vec()).collect()
    }

    /// The first error, as it is printed.
    pub fn first_error(&self) -> Option<String> {
        Some(self.diagnostics.iter().find(|found| found.is_error())?.render(&self.sources, false))
    }

    /// Has each combination of settings reviewed, and takes each fault once, with the values that have it.
    pub fn review_each(&mut self, mut review: impl FnMut(&Lineup) -> Vec<Diagnostic>) {
        let mut found = Vec::new();
        for lineup in self.lineup.iter().flat_map(Lineup::with_each_combination) {
            found.extend(review(&lineup).into_iter().map(|diagnostic| (Some(lineup.chosen()), diagnostic)));
        }
        self.add(self.settings.told_once(found));
    }

    /// Takes what a review has found. An error leaves nothing to play.
    pub fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
        tidy(&mut self.diagnostics);
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            self.lineup = None;
        }
    }

    /// The scenario's own files, each file and folder that it names, and where a PDF's notes would be. No output
    /// may replace one.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = IndexSet::<_>::from_iter(self.sources.files().iter().map(|file| file.path.clone()));
        for script in &self.scripts {
            inputs.extend(script.files.iter().map(|file| file.path.clone()));
            let decks = script.files.iter().filter(|file| file.page.is_some());
            inputs.extend(decks.map(|file| pdf::sidecar_of(&file.path)));
            inputs.extend(script.tables.files.values().map(|file| file.path.clone()));
            inputs.extend(script.folders.iter().map(|folder| folder.path.clone()));
        }
        inputs.into_iter().collect()
    }

    /// What the log should say: the faults of media, and any error that keeps the scenario from playing.
    pub fn media_faults(&self) -> Vec<MediaFault> {
        let fault = |found: &Diagnostic| {
            let named_at = match found.subject {
                Subject::Medium(named_at) => named_at,
                Subject::Scenario => found.is_error().then_some(found.span)?,
            };
            let file = self.sources.value(named_at).to_owned();
            Some(MediaFault { file, message: found.placed_message(&self.sources) })
        };
        let faults = self.diagnostics.iter().filter_map(fault).chain(self.faults_of_new_tables.clone());
        IndexSet::<_>::from_iter(faults).into_iter().collect()
    }

    /// Whether a table was being saved, so that the last one stood in for it.
    pub fn awaits_a_table(&self) -> bool {
        let mut files = self.scripts.iter().take(1).flat_map(|script| script.tables.files.values());
        files.any(|file| !self.cache.tables.knows(&file.path, ()))
    }

    fn compare_combinations(&mut self) {
        let Some(usual) = self.lineup.as_ref().map(|lineup| lineup.shows().to_vec()) else { return };
        // A kiosk has put other steps in place of the media that it lacks.
        let compares_steps = !self.has_lost_media;
        self.review_each(|lineup| {
            let others = if lineup.chosen() == Combination::default() { &[] } else { lineup.shows() };
            if !others.is_empty() && others.len() != usual.len() {
                return vec![likeness::other_entries(&others[0].script)];
            }
            let pairs = usual.iter().zip(others).filter(|_| compares_steps);
            pairs.filter_map(|(usual, other)| likeness::difference(&usual.script, &other.script)).collect()
        });
    }

    /// Makes warnings of the errors about media, and says whether there have been any.
    fn tolerate_lost_media(&mut self) -> bool {
        for found in &mut self.diagnostics {
            if found.subject != Subject::Scenario && found.is_error() {
                found.severity = Severity::Warning;
                self.has_lost_media = true;
            }
        }
        self.has_lost_media
    }

    fn prove(&mut self, script: Arc<Script>, media: PerFile<Probed>, shuffle: Shuffle) -> Option<Show> {
        let compiled = compile(&script, &probe::lengths(&media), &[], &mut self.diagnostics);
        let count = |of: fn(&Net) -> usize| compiled.nets.iter().map(of).sum::<usize>();
        if !script.is_an_empty_stage() && script.combination == Combination::default() {
            let [places, transitions] = self.size.unwrap_or_default();
            let places = places + count(|net| net.places.len());
            self.size = Some([places, transitions + count(|net| net.transitions.len())]);
        }
        // A net with an arc that could not be read has a shape that proves nothing.
        let is_incomplete =
            |step: StepId| matches!(&script.steps[step].body, Body::Net(form) if form.incomplete);
        let any_is_incomplete = compiled.nets.iter().any(|net| is_incomplete(net.step));
        let program = match check::prove(compiled.nets) {
            Ok(_) if any_is_incomplete => return None,
            Ok(proved) => Program::new(proved),
            Err(refutations) => {
                for refutation in refutations.iter().filter(|refutation| !is_incomplete(refutation.net.step))
                {
                    self.broken.extend(refutation.faults.iter().map(Fault::breaks));
                    self.diagnostics.extend(faults::explain(&script, refutation));
                }
                return None;
            }
        };
        self.diagnostics.extend(lengths::too_long(&script, &program));
        Some(Show {
            has_sound: media.iter().filter_map(Probed::info).any(|info| info.sample_rate.is_some()),
            frames: SlideLayouts::for_steps_of(&script),
            planned_stays: OnceLock::new(),
            scene_numbers: OnceLock::new(),
            shuffle,
            cache: self.cache.clone(),
            script,
            program: Arc::new(program),
            chapters: compiled.chapters,
            media,
        })
    }
}
