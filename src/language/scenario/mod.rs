//! Bytes to a typed script. Reading goes on past each mistake with a harmless stand-in for the value,
//! so that one run reports all of them and none twice.

mod button;
mod comments;
mod document;
mod each;
mod fields;
mod files;
mod folder;
mod implied;
mod look;
mod motion;
mod naming;
mod net_form;
mod pdf;
mod question;
mod requirement;
mod schedule;
mod script;
mod shorthand;
mod slide;
mod step;
mod treatment;
mod untaken;
mod values;
mod zones;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub use folder::Shuffle;
pub use implied::{is_deck, talk_settings};
pub use script::{
    Answer, Body, Button, Clip, Controls, Demand, File, FileId, Folder, FormPlace, MOST_VOLUME, Name,
    NetForm, Question, Requirement, Reveal, Role, SOME_TIME, Script, Slide, Step,
};
pub use treatment::Motion;
pub use zones::places_abbreviated;

use crate::base::calendar::Schedule;
use crate::base::diagnostic::{Code, Diagnostic, Sources, Span};
use crate::base::stage::Rect;
use crate::language::yaml;
use crate::media::MediaError;
use crate::media::folder::Seen;
use crate::media::pdf::Document;
use crate::model::net::StepId;

pub struct Reading {
    /// The one script, or one for each entry of a schedule and a last for the empty stage. A script has no steps if
    /// nothing could be made of the file.
    pub scripts: Vec<Script>,
    pub schedule: Option<Schedule>,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The errors about media that could not be found, which are not among the other diagnostics.
    pub media_faults: Vec<Diagnostic>,
    /// The paths that it names which may lead through a link.
    pub detours: Vec<PathBuf>,
    /// What gives this same scenario again. It holds the texts only if there are folders to read afresh.
    pub request: Request,
}

#[derive(Clone, Default)]
pub struct Request {
    pub shuffle: Shuffle,
    /// These stand in for the scenario files at their paths, which have their links resolved.
    pub texts: Arc<HashMap<PathBuf, String>>,
    /// Where the outermost file was first found, since its disk may be gone by now.
    pub outermost: Option<PathBuf>,
    /// Of a schedule, only this entry is read.
    pub entry: Option<usize>,
    /// What the folders held when they were last read. With this, a file that is new must be whole to be listed.
    pub seen: Option<Arc<Seen>>,
}

/// Reads the scenario at `path`, and all that it includes.
pub fn read(path: &Path, request: Request) -> Reading {
    let mut reader = Reader { request, ..Reader::default() };
    reader.outermost(path);
    reader.report_untaken_mistakes();
    let Reader {
        mut scripts,
        schedule,
        sources,
        diagnostics,
        unfound_media,
        gave_up,
        mut request,
        real_paths,
        seen,
        finder,
        ..
    } = reader;
    if scripts.iter().any(|script| script.names_a_folder()) {
        let texts = real_paths.into_iter().zip(0..).map(|(path, file)| (path, sources.text(file).to_owned()));
        request.texts = Arc::new(texts.collect());
        request.seen = Some(Arc::new(seen));
    }
    let is_media_fault = |diagnostic: &Diagnostic| {
        matches!(diagnostic.code, Code::MissingFile | Code::BadMedia)
            && unfound_media.contains(&diagnostic.span)
    };
    let (media_faults, diagnostics) = diagnostics.into_iter().partition(is_media_fault);
    if gave_up {
        scripts.iter_mut().for_each(|script| script.steps.clear());
    }
    Reading { scripts, schedule, sources, diagnostics, media_faults, detours: finder.detours(), request }
}

#[derive(Default)]
struct Reader {
    request: Request,
    /// The script that is being read, and those before it.
    script: Script,
    scripts: Vec<Script>,
    schedule: Option<Schedule>,
    seen: Seen,
    sources: Sources,
    /// Those of the sources, with links resolved.
    real_paths: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
    finder: files::Finder,
    /// Each scenario file is parsed once; `None` where that failed.
    documents: HashMap<PathBuf, Option<Rc<yaml::Document>>>,
    pdfs: HashMap<PathBuf, Result<Arc<Document>, MediaError>>,
    /// The files being read, outermost first.
    including: Vec<PathBuf>,
    /// Values under a misspelt key, which were read only on a guess.
    guessed: HashSet<Span>,
    /// The values that name a medium or a page which is not there, or a PDF that cannot be opened.
    unfound_media: HashSet<Span>,
    /// The sounds in folders that have no picture, each with its name and the place of its folder.
    unplayed_sounds: Vec<(PathBuf, String, Span)>,
    /// The keys that are written under an `each`, by their places.
    offered: BTreeMap<Span, (each::Given, Context)>,
    motion_count: usize,
    slide_bytes: usize,
    error_count: usize,
    step_count: usize,
    after_count: usize,
    node_count: usize,
    byte_count: usize,
    /// Past a limit or too many errors, nothing more is read.
    gave_up: bool,
}

/// What a step inherits from where it stands.
#[derive(Clone)]
struct Context {
    folder: Rc<Path>,
    /// The size that this file's pixels refer to.
    stage: Rect,
    /// Where that stage lies on the outermost one.
    placement: Rect,
    soundfont: Option<FileId>,
    scope: StepId,
    parent: Option<StepId>,
    depth: usize,
    each: Rc<each::Each>,
    /// A step round it has `idle`.
    can_idle: bool,
}

impl Reader {
    fn finish_script(&mut self) {
        self.report_unplayed_sounds();
        self.finder.forget_ids();
        let mut script = std::mem::take(&mut self.script);
        for file in &mut script.files {
            file.named_at.sort_unstable();
            file.named_at.dedup();
        }
        self.scripts.push(script);
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        // More would be one mistake, repeated by a generator, aliases or includes.
        const MOST_ERRORS: usize = 10_000;
        const MOST_IN_ALL: usize = 200_000;
        if self.gave_up || self.guessed.contains(&diagnostic.span) {
            return;
        }
        self.error_count += usize::from(diagnostic.is_error());
        self.gave_up = self.error_count == MOST_ERRORS;
        if diagnostic.is_error() || self.diagnostics.len() < MOST_IN_ALL {
            self.diagnostics.push(diagnostic);
        }
    }

    fn complain(&mut self, code: Code, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.report(Diagnostic::new(code, span, message, hint));
    }

    fn give_up(&mut self, span: Span, message: &str, hint: &str) {
        if !std::mem::replace(&mut self.gave_up, true) {
            self.diagnostics.push(Diagnostic::new(Code::Limit, span, message, hint));
        }
    }
}
