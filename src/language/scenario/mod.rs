//! Text to a typed script. Reading goes on past each wrong key or value with a harmless stand-in, so that one run
//! reports all of them and none twice.

mod button;
mod clock;
mod comments;
mod complaints;
mod deck;
mod demand;
mod document;
mod each;
mod exits;
mod fields;
mod files;
mod films;
mod folder;
mod implied;
mod lines;
mod look;
mod menus;
mod motion;
mod moved;
mod naming;
mod net_form;
mod origin;
mod outputs;
mod pages;
mod pdf;
mod presentation;
mod presentation_losses;
mod question;
mod requirement;
mod resolve;
mod reveal;
mod rows;
mod schedule;
mod screens;
mod script;
mod sends;
mod settings;
mod shorthand;
mod shuffle;
mod signals;
mod slide;
mod sources;
mod speech;
mod step;
mod tables;
mod theme;
mod ticker;
mod treatment;
mod untaken;
mod utterance;
mod values;
mod zones;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use jiff::tz::TimeZone;

pub use demand::{Demand, Trigger};
pub use implied::{deck_settings, media_folder_of, talk_settings};
pub use moved::{BuiltName, MovedEntry};
pub use origin::{Origin, Parts};
pub use presentation::presentation_steps;
pub use presentation_losses::presentation_losses;
pub use reveal::Reveal;
pub use script::{
    Answer, AskedControls, Body, Button, Clip, Controls, File, FileId, Folder, FormPlace, MOST_OUTPUTS,
    MOST_VOLUME, Name, NetForm, Outputs, PageFilm, PerFile, Question, Requirement, Role, SOME_TIME, Script,
    Slide, Step, Ticker, WrittenExit,
};
pub use settings::value_under;
pub use shuffle::Shuffle;
pub use tables::{TableFile, UsedTables};
pub use ticker::reads_leftward;
pub use treatment::Motion;
pub use utterance::{Speech, Voice};
pub use zones::places_abbreviated;

use self::complaints::Complaints;
use crate::base::calendar::{Now, Schedule};
use crate::base::diagnostic::{Diagnostic, Sources, Span};
use crate::base::settings::{Combination, SettingList};
use crate::base::stage::Rect;
use crate::language::world::World;
use crate::language::yaml::{Alias, Parsed};
use crate::model::net::StepId;

pub struct Reading {
    /// For each combination of settings, the one script, or one for each entry of a schedule and a last for the empty
    /// stage. They are there whatever mistakes the text has.
    pub scripts: Vec<Script>,
    /// The schedule of each combination, if the scenario has one.
    pub schedules: Vec<Schedule>,
    pub settings: Arc<SettingList>,
    pub sources: Arc<Sources>,
    pub diagnostics: Vec<Diagnostic>,
    /// For each diagnostic, the combination in which it was found, unless it has nothing to do with settings.
    pub found_in: Vec<Option<Combination>>,
    pub aliases: Vec<Alias>,
    /// The paths that the scenario names which may lead through a link, or to a picture that a deck still lacks.
    pub detours: Vec<PathBuf>,
}

/// Which of a scenario's shows to read.
#[derive(Clone, Default)]
pub struct Selection {
    pub shuffle: Shuffle,
    pub now: Now,
    /// Of a schedule, only this entry is read.
    pub entry: Option<usize>,
    /// Tables give their rows of every date, and note which cells are used.
    pub is_for_packing: bool,
    pub controls: AskedControls,
}

/// Reads the scenario at `path`, and all that it includes.
pub fn read(world: &dyn World, path: &Path, selection: &Selection) -> Reading {
    let mut reader = Reader::new(world, selection);
    reader.outermost(path);
    reader.report_untaken_mistakes();
    reader.attribute_complaints_to(None);
    let Reader { mut scripts, schedules, settings, sources, complaints, aliases, finder, tables, .. } =
        reader;
    let (sources, tables) = (Arc::new(sources), Arc::new(tables.used));
    for script in &mut scripts {
        script.sources = sources.clone();
        script.tables = tables.clone();
        script.is_partial = complaints.gave_up || complaints.is_muted || script.steps.is_empty();
    }
    let Complaints { all: diagnostics, found_in, .. } = complaints;
    Reading {
        scripts,
        schedules,
        settings,
        sources,
        diagnostics,
        found_in,
        aliases,
        detours: finder.detours(),
    }
}

/// Each file of this folder adds the methods that read one part of the format.
struct Reader<'a> {
    world: &'a dyn World,
    selection: &'a Selection,
    complaints: Complaints,
    sizes: AmountRead,
    finder: files::FileFinder,
    moves: moved::Moves,
    tables: rows::TableReading,

    sources: Sources,
    aliases: Vec<Alias>,
    /// Each scenario file is parsed once. One that cannot be used has `None`.
    documents: HashMap<PathBuf, Option<Rc<Parsed>>>,
    /// So is each deck.
    decks: HashMap<PathBuf, Option<Rc<deck::OpenDeck>>>,
    /// The files being read, outermost first.
    including: Vec<PathBuf>,

    /// The script that is being read, and those before it.
    script: Script,
    scripts: Vec<Script>,
    schedules: Vec<Schedule>,
    /// The entries of the schedule that have their turn in no combination so far, each with its warning.
    idle_entries: BTreeMap<usize, Diagnostic>,

    settings: Arc<SettingList>,
    /// The combination that is being read, and the time zone that it names.
    combination: Combination,
    zone: Option<TimeZone>,

    /// The sounds in folders that have no picture, each with its name and the place of its folder.
    unplayed_sounds: Vec<(PathBuf, String, Span)>,
    /// The keys that are written under an `each`, by their places.
    offered: BTreeMap<Span, (each::Given, Context)>,
    /// How many steps have had a `motion`, since `auto` takes the moves in turn.
    motion_count: usize,
}

/// How much has been read, with aliases and includes expanded. Each count has a limit.
#[derive(Default)]
struct AmountRead {
    bytes: usize,
    nodes: usize,
    steps: usize,
    afters: usize,
    messages: usize,
    slide_bytes: usize,
    spoken_bytes: usize,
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
    voice: Arc<Voice>,
    scope: StepId,
    parent: Option<StepId>,
    depth: usize,
    each: Rc<each::Each>,
    /// A step round it has `idle`.
    can_idle: bool,
}

impl<'a> Reader<'a> {
    fn new(world: &'a dyn World, selection: &'a Selection) -> Reader<'a> {
        Reader {
            world,
            selection,
            complaints: Complaints::default(),
            sizes: AmountRead::default(),
            finder: files::FileFinder::default(),
            moves: moved::Moves::default(),
            tables: rows::TableReading::default(),
            sources: Sources::default(),
            aliases: Vec::new(),
            documents: HashMap::new(),
            decks: HashMap::new(),
            including: Vec::new(),
            script: Script::default(),
            scripts: Vec::new(),
            schedules: Vec::new(),
            idle_entries: BTreeMap::new(),
            settings: Arc::default(),
            combination: Combination::default(),
            zone: None,
            unplayed_sounds: Vec::new(),
            offered: BTreeMap::new(),
            motion_count: 0,
        }
    }

    fn finish_script(&mut self) {
        self.report_unplayed_sounds();
        self.finder.forget_ids();
        let mut script = std::mem::take(&mut self.script);
        (script.settings, script.combination) = (self.settings.clone(), self.combination);
        script.asked_controls = self.selection.controls;
        script.zone.clone_from(&self.zone);
        for file in &mut script.files {
            file.named_at.sort_unstable();
            file.named_at.dedup();
        }
        look::match_the_slides(&mut script);
        self.scripts.push(script);
    }
}
