//! Takes a scenario file through every phase: read, probe, compile and prove.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::frames::Frames;
use super::probe::{self, Probed};
use super::{Lineup, Recipe, Show, faults, lengths, salvage};
use crate::base::console;
use crate::base::diagnostic::{Code, Diagnostic, Sources, tidy};
use crate::language::compile::compile;
use crate::language::scenario::{self, Body, Controls, Reading, Request, Script, Shuffle};
use crate::media::pdf;
use crate::model::check::{self, Fault, Property};
use crate::model::engine::Program;
use crate::model::net::{Net, StepId};

/// The scenario that a packed show's folder holds.
pub const SCENARIO_IN_FOLDER: &str = "show.yaml";

pub struct Loaded {
    /// There is none if any diagnostic is an error.
    pub lineup: Option<Lineup>,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Itself, each file and folder that it names, and where a PDF's notes would be. No output may replace one.
    pub inputs: Vec<PathBuf>,
    /// The paths that it names which may lead through a link.
    pub detours: Vec<PathBuf>,
    /// Places and transitions of all its nets, if it got as far as being compiled.
    pub size: Option<[usize; 2]>,
    /// The properties that its nets were found to lack.
    pub broken: BTreeSet<Property>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MediaFault {
    /// The file or the folder, as the scenario names it.
    pub file: String,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq)]
enum OnAFault {
    Refuse,
    LeaveOut,
}

/// `path` is a scenario, a PDF, a folder of media, or a folder that holds a scenario under the usual name.
pub fn load(path: &Path, shuffle: Shuffle) -> Loaded {
    finish(path, read(path, Request { shuffle, ..Request::default() }), OnAFault::Refuse)
}

/// Like [`load`], for a scenario that is in no file. Its paths start from `folder`.
pub fn load_text(text: &str, folder: &Path) -> Loaded {
    let name = Path::new("<text>");
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let real = folder.canonicalize().unwrap_or_else(|_| folder.to_owned()).join(name);
    let texts = Arc::new(HashMap::from([(real.clone(), text.to_owned())]));
    finish(name, read(name, Request { texts, outermost: Some(real), ..Request::default() }), OnAFault::Refuse)
}

/// Like [`load`], but a kiosk starts without the media that it cannot play. `controls` overrides the scenario's.
pub fn load_to_play(path: &Path, shuffle: Shuffle, controls: Option<Controls>) -> Loaded {
    let reading = read(path, Request { shuffle, ..Request::default() });
    let is_kiosk = controls.or_else(|| reading.scripts.first()?.controls) == Some(Controls::Kiosk);
    finish(path, reading, if is_kiosk { OnAFault::LeaveOut } else { OnAFault::Refuse })
}

/// The faults that the scenario would meet now, if its files still had these texts. Their paths have links resolved.
pub fn media_faults_with(path: &Path, texts: Arc<HashMap<PathBuf, String>>) -> Vec<MediaFault> {
    finish(path, read(path, Request { texts, ..Request::default() }), OnAFault::LeaveOut).media_faults()
}

impl Show {
    /// The same scenario for the lap after this one: with its folders as they are now, and shuffled anew.
    /// A show that is playing goes on without the media that it cannot play.
    pub fn relisted(&self) -> Loaded {
        let Recipe { path, mut request } = self.recipe.clone();
        request.shuffle.lap += 1;
        request.shuffle.ended_on.clone_from(&self.script.shuffles_end_on);
        request.entry = Some(self.entry());
        // It is only one of the schedule's shows.
        finish(&path, Reading { schedule: None, ..read(&path, request) }, OnAFault::LeaveOut)
    }

    pub fn shuffle(&self) -> Shuffle {
        self.recipe.request.shuffle.clone()
    }
}

fn read(path: &Path, request: Request) -> Reading {
    let packed = path.join(SCENARIO_IN_FOLDER);
    scenario::read(if packed.is_file() { &packed } else { path }, request)
}

fn finish(path: &Path, reading: Reading, policy: OnAFault) -> Loaded {
    let Reading { scripts, schedule, sources, diagnostics, mut media_faults, detours, request } = reading;
    let inputs = sources.paths().map(Path::to_owned).collect();
    let mut loaded =
        Loaded { lineup: None, sources, diagnostics, inputs, detours, size: None, broken: BTreeSet::new() };
    let mut shows = Vec::new();
    for mut script in scripts {
        let media = probe::media(&script, &mut media_faults);
        probe::drop_clips_that_are_too_short(&mut script, &media, &mut media_faults);
        let is_salvaged =
            policy == OnAFault::LeaveOut && !media_faults.is_empty() && !script.steps.is_empty();
        if is_salvaged {
            salvage::leave_out_unplayable(&mut script, &media);
            media_faults.iter_mut().for_each(Diagnostic::tolerate);
        }
        loaded.add_inputs_of(&script);
        let recipe = Recipe { path: path.to_owned(), request: request.clone() };
        shows.push(loaded.prove(script, media, recipe, is_salvaged).map(Arc::new));
    }
    loaded.diagnostics.append(&mut media_faults);
    tidy(&mut loaded.diagnostics);
    let shows = shows.into_iter().collect::<Option<Vec<_>>>();
    loaded.lineup = shows
        .filter(|_| !loaded.diagnostics.iter().any(Diagnostic::is_error))
        .map(|shows| Lineup { shows, schedule: schedule.map(Arc::new) });
    loaded
}

impl Loaded {
    /// The shows that the author wrote, or none if there is an error.
    pub fn shows(&self) -> Vec<Arc<Show>> {
        self.lineup.as_ref().map_or(Vec::new(), |lineup| lineup.shows().to_vec())
    }

    /// Takes what a review has found. An error leaves nothing to play.
    pub fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
        tidy(&mut self.diagnostics);
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            self.lineup = None;
        }
    }

    /// The errors about media that the show goes on in spite of, and the files of folders that are left out.
    pub fn media_faults(&self) -> Vec<MediaFault> {
        let is_one =
            |diagnostic: &&Diagnostic| diagnostic.code.is_error() || diagnostic.code == Code::SkippedFile;
        let fault = |diagnostic: &Diagnostic| MediaFault {
            file: self.sources.value(diagnostic.medium()),
            message: diagnostic.message.clone(),
        };
        self.diagnostics.iter().filter(is_one).map(fault).collect()
    }

    fn add_inputs_of(&mut self, script: &Script) {
        self.inputs.extend(script.files.iter().map(|file| file.path.clone()));
        let decks = script.files.iter().filter(|file| file.page.is_some());
        self.inputs.extend(decks.map(|file| pdf::sidecar_of(&file.path)));
        self.inputs.extend(script.folders.iter().map(|folder| folder.path.clone()));
        self.inputs.dedup();
    }

    fn prove(
        &mut self,
        script: Script,
        media: Vec<Probed>,
        recipe: Recipe,
        is_salvaged: bool,
    ) -> Option<Show> {
        if script.steps.is_empty() {
            return None;
        }
        let compiled = compile(&script, &probe::lengths(&media), &[], &mut self.diagnostics);
        let count = |of: fn(&Net) -> usize| compiled.nets.iter().map(of).sum::<usize>();
        if !script.is_an_empty_stage() {
            let [places, transitions] = self.size.unwrap_or_default();
            self.size = Some([
                places + count(|net| net.places.len()),
                transitions + count(|net| net.transitions.len()),
            ]);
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
        if !is_salvaged {
            self.diagnostics.extend(lengths::empty_loop(&script, &program));
        }
        Some(Show {
            has_sound: media.iter().filter_map(Probed::info).any(|info| info.sample_rate.is_some()),
            frames: Frames::for_steps_of(&script),
            planned_stays: OnceLock::new(),
            recipe,
            script,
            program: Arc::new(program),
            chapters: compiled.chapters,
            media,
            scenario_paths: self.sources.paths().map(Path::to_owned).collect(),
        })
    }

    /// The diagnostics as they are printed, errors first.
    pub fn report(&self, styled: bool) -> String {
        const MOST_PRINTED: usize = 100;
        let (errors, warnings): (Vec<&Diagnostic>, Vec<_>) =
            self.diagnostics.iter().partition(|d| d.is_error());
        let printed = errors.iter().chain(&warnings).take(MOST_PRINTED);
        let mut text: String =
            printed.map(|diagnostic| diagnostic.render(&self.sources, styled) + "\n\n").collect();
        if let Some(rest @ 1..) = self.diagnostics.len().checked_sub(MOST_PRINTED) {
            text += &format!("... and {rest} more; `mpn check --json` lists them all\n\n");
        }
        text
    }

    /// Prints to standard error, which may be closed without changing the verdict.
    pub fn print_diagnostics(&self) {
        console::ERR.print(&self.report(true));
    }
}
