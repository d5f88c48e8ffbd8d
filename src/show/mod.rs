//! A scenario file taken through every phase: read, probed, compiled and proved.

mod faults;
mod lengths;
mod probe;
#[cfg(test)]
mod tests;
pub mod timeline;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use probe::in_parallel;

use self::probe::Probed;
use crate::base::diagnostic::{Diagnostic, Sources, tidy};
use crate::base::time::Time;
use crate::language::compile::compile;
use crate::language::scenario::{self, Body, FileId, NetForm, Script};
use crate::media::{Info, MediaError, Subtitles};
use crate::model::check::check;
use crate::model::engine::{Engine, Input, Program};
use crate::model::net::{Medium, NetId, PlaceId, StepId, TransitionId};

/// A scenario that is sure to reach its end.
pub struct Show {
    pub script: Script,
    pub program: Arc<Program>,
    /// The transitions of the outermost net at which scenes are reached.
    pub scenes: Vec<TransitionId>,
    /// For each file.
    media: Vec<Probed>,
    scenario_paths: Vec<PathBuf>,
}

pub struct Loaded {
    /// `None` if any diagnostic is an error.
    pub show: Option<Arc<Show>>,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that it names and that was found, and itself. No output may replace one.
    pub inputs: Vec<PathBuf>,
    /// Places and transitions of all its nets, if it got as far as being compiled.
    pub size: Option<[usize; 2]>,
}

/// The scenario that a packed show's folder holds.
pub const SCENARIO_IN_FOLDER: &str = "show.yaml";

/// `path` is a scenario, or a folder that holds one under the usual name.
pub fn load(path: &Path) -> Loaded {
    let packed = path.join(SCENARIO_IN_FOLDER);
    let scenario::Reading { script, sources, mut diagnostics } =
        scenario::read(if packed.is_file() { &packed } else { path });
    let media = probe::media(&script, &mut diagnostics);
    let inputs = sources
        .paths()
        .map(Path::to_owned)
        .chain(script.files.iter().map(|file| file.path.clone()))
        .collect();
    let mut loaded = Loaded { show: None, sources, diagnostics, inputs, size: None };
    if !script.steps.is_empty() {
        loaded.show = prove(script, media, &mut loaded).map(Arc::new);
    }
    tidy(&mut loaded.diagnostics);
    loaded
}

fn prove(script: Script, media: Vec<Probed>, loaded: &mut Loaded) -> Option<Show> {
    let diagnostics = &mut loaded.diagnostics;
    let file_lengths: Vec<_> = media.iter().map(|probed| probed.info()?.duration).collect();
    let compiled = compile(&script, &file_lengths, diagnostics);
    let count = compiled.nets.len();
    loaded.size = Some(
        compiled.nets.iter().fold([0, 0], |[p, t], net| [p + net.places.len(), t + net.transitions.len()]),
    );
    let mut proved = Vec::new();
    for net in compiled.nets {
        if matches!(&script.steps[net.step].body, Body::Net(form) if form.incomplete) {
            continue;
        }
        match check(net) {
            Ok(net) => proved.push(net),
            Err((net, faults)) => diagnostics.extend(faults::explain(&script, &net, &faults)),
        }
    }
    if proved.len() < count {
        return None;
    }
    let program = Program::new(proved);
    lengths::check(&script, &program, diagnostics);
    let scenario_paths = loaded.sources.paths().map(Path::to_owned).collect();
    let sound = !diagnostics.iter().any(Diagnostic::is_error);
    sound.then(|| Show { script, program: Arc::new(program), scenes: compiled.scenes, media, scenario_paths })
}

impl Loaded {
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

    /// To standard error, which may be closed without changing the verdict.
    pub fn print_diagnostics(&self) {
        let _ = anstream::stderr().write_all(self.report(true).as_bytes());
    }
}

impl Show {
    /// Its own, or else its file's name.
    pub fn title(&self) -> String {
        let file_name =
            || self.scenario_paths[0].file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.script.title.as_deref().map_or_else(file_name, str::to_owned)
    }

    /// An engine that replays these presses, and otherwise waits for the viewer.
    pub fn engine(&self, presses: &[(Time, Input)]) -> Engine {
        let mut engine = Engine::new(self.program.clone());
        presses.iter().for_each(|(at, input)| engine.replay(*at, input.clone()));
        engine
    }

    /// An engine that replays these presses, and then follows the plan.
    pub fn plan(&self, presses: &[(Time, Input)]) -> Engine {
        self.engine(presses).plan(Time::ZERO)
    }

    /// The planned length.
    pub fn duration(&self) -> Time {
        self.program.planned_length(self.program.root())
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.script.files[file].path
    }

    /// Of the image, sound or video that `step` plays.
    pub fn info(&self, step: StepId) -> Option<&Info> {
        self.media[self.script.steps[step].body.file()?].info()
    }

    pub fn subtitles(&self, file: FileId) -> Option<&Subtitles> {
        match &self.media[file] {
            Probed::Subtitles(subtitles) => Some(subtitles),
            _ => None,
        }
    }

    /// Says where a file that failed after its check is named, and what went wrong.
    pub fn failure(&self, file: FileId, error: &MediaError) -> String {
        let file = &self.script.files[file];
        let named_at = file
            .named_at
            .first()
            .map(|span| format!("{}:{}: ", self.scenario_paths[span.file as usize].display(), span.line));
        format!("{}cannot play {}: {error}", named_at.unwrap_or_default(), file.path.display())
    }

    pub fn has_sound(&self) -> bool {
        self.media.iter().filter_map(Probed::info).any(|info| info.sample_rate.is_some())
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
    pub fn transition_names(&self, net: NetId) -> Vec<String> {
        if let Some(form) = self.form(net) {
            return form.transitions.iter().map(|(name, _)| name.text.to_string()).collect();
        }
        let order = &self.program.nets[net].order;
        let mut names = vec![String::new(); order.len()];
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

/// For tests: a scenario that names no files, from its text.
#[cfg(test)]
pub fn load_text(text: &str) -> Loaded {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), text).unwrap();
    load(file.path())
}
