//! A scenario as typed data that remembers where each value stood.

mod body;
mod file;
mod film;
mod question;
mod step;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use jiff::tz::TimeZone;

pub use self::body::{Body, Clip, FormPlace, MOST_OUTPUTS, MOST_VOLUME, NetForm, Outputs, Slide, Ticker};
pub use self::file::{File, FileId, Folder, PerFile, Role};
pub use self::film::PageFilm;
pub use self::question::{Answer, Button, Question, WrittenExit};
pub use self::step::Step;
use super::demand::Demand;
use super::moved::BuiltName;
use super::origin::{Origin, Parts};
use super::settings::SettingRow;
use super::tables::UsedTables;
use super::utterance::Speech;
use crate::base::diagnostic::{Sources, Span};
use crate::base::settings::{Combination, SettingList};
use crate::base::stage::{Rect, Screen, Stage};
use crate::base::theme::Theme;
use crate::base::time::Time;
use crate::language::markdown::Formula;
use crate::media::pdf::Page;
use crate::model::net::{PerStep, StepId};

/// Stands in for a length that is missing or unreadable, once that has been reported.
pub const SOME_TIME: Time = Time::seconds(1);

#[derive(Debug, Default)]
pub struct Script {
    pub sources: Arc<Sources>,
    /// The reading stopped before the end of the text, or found no scenario in it, so the script cannot be compiled.
    pub is_partial: bool,
    /// Where the keys of the outermost file begin.
    pub opening: Span,
    pub title: Option<Arc<str>>,
    /// The `language` tag of the outermost file, as it is written.
    pub language: Option<Arc<str>>,
    /// The folder of the outermost file, with links resolved.
    pub folder: PathBuf,
    pub stage: Stage,
    pub screens: Vec<Screen>,
    /// Where `loop: true` stands.
    pub looping: Option<Span>,
    pub controls: Option<Controls>,
    pub asked_controls: AskedControls,
    /// The time zone that the scenario names. Without one, the machine's holds.
    pub zone: Option<TimeZone>,
    /// The scenario's settings, and the values that they have in this script.
    pub settings: Arc<SettingList>,
    pub combination: Combination,
    pub setting_rows: Vec<SettingRow>,
    /// The signals that the scenario declares, and those of the files that it includes.
    pub signals: IndexSet<Arc<str>>,
    /// The texts such as `fr: Eau` that were chosen by those values. A schedule's first entry has those of its file.
    pub branches: Vec<Span>,
    /// Every step in the order of the file, includes expanded. The first is the scenario itself.
    pub steps: PerStep<Step>,
    /// Each file once for each role, and a PDF once for each page, however often it is named.
    pub files: PerFile<File>,
    /// The files that an `each` names, including files that no member uses yet. A schedule's first entry has them all.
    pub offered_files: PerFile<File>,
    pub folders: Vec<Folder>,
    /// The tables of the whole scenario, which all its scripts share.
    pub tables: Arc<UsedTables>,
    pub built_names: Vec<BuiltName>,
    /// What is to be spoken. Each has a clip among the steps, which gets its files once the speech is made.
    pub speeches: Vec<Speech>,
    /// Some of that is not made yet, and a silence of about its length stands in.
    pub has_estimated_speech: bool,
    /// The last file of each folder that is shuffled.
    pub shuffles_end_on: Vec<PathBuf>,
    /// The themes that are written or inherited, by the first step of their scenario.
    pub themes: HashMap<StepId, Theme>,
    /// The stage in whose pixels a file gives its places, by the first step of that file.
    pub stages: HashMap<StepId, Rect>,
    /// The formulas of its slides and labels, each with its place.
    pub formulas: Vec<(Formula, Span)>,
    pub has_slides: bool,
    pub has_scores: bool,
    pub requirements: Vec<Requirement>,
    /// The values of the `folder` steps, including those that found no folder.
    pub folders_named_at: Vec<Span>,
    /// The values of its `pdf` steps.
    pub decks_named_at: Vec<Span>,
    /// The films that play on their pages. No value in the scenario is the name of such a file.
    pub films: Vec<PageFilm>,
    /// For each slide of a Markdown deck, that file and the slide's index in it.
    pub deck_pages: HashMap<StepId, (FileId, usize)>,
    /// Which entry of a schedule this is, counting from 0, and its id.
    pub entry: Option<(usize, Option<Name>)>,
}

#[derive(Debug)]
pub struct Requirement {
    pub span: Span,
    pub demand: Demand<Name>,
}

/// What the keys and the pointer do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Controls {
    /// A media player's keys, with the arrows turning slides that wait
    #[default]
    Player,
    /// For a speaker: no key of a remote can quit, and the audience sees nothing of the player
    Talk,
    /// For visitors: full screen, and nothing works but what the show offers
    Kiosk,
}

impl Controls {
    pub const ALL: [Controls; 3] = [Controls::Player, Controls::Talk, Controls::Kiosk];
}

/// What the player is told of controls, apart from the scenario. Only a talk plays the films of a PDF.
#[derive(Clone, Copy, Debug, Default)]
pub struct AskedControls {
    pub named: Option<Controls>,
    pub has_presenter: bool,
}

impl AskedControls {
    /// Those that hold, given the scenario's own. Whoever asks for a presenter's screen is giving a talk.
    pub fn over(self, own: Option<Controls>) -> Option<Controls> {
        self.named.or(own).or(self.has_presenter.then_some(Controls::Talk))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

impl Script {
    /// A list with this value for each step.
    pub fn per_step<T: Clone>(&self, value: T) -> PerStep<T> {
        vec![value; self.steps.len()].into()
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> u32 {
        self.sources.line_number(span)
    }

    pub fn has_pass(&self, step: StepId) -> bool {
        self.steps[step].body.has_pass(|member| self.holds(member))
    }

    pub fn holds(&self, step: StepId) -> bool {
        self.steps[step].holds(self.has_pass(step))
    }

    /// Whether its `language` is written from right to left.
    pub fn runs_leftward(&self) -> bool {
        const LANGUAGES: [&str; 12] =
            ["ar", "arc", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "ug", "ur", "yi"];
        let tag = self.language.as_deref().unwrap_or_default().to_ascii_lowercase();
        let mut parts = tag.split(['-', '_']);
        let language = parts.next().unwrap_or_default();
        match parts.next().filter(|part| part.len() == 4) {
            Some(script) => ["arab", "hebr", "syrc", "thaa"].contains(&script),
            None => LANGUAGES.contains(&language),
        }
    }

    pub fn theme(&self, step: StepId) -> &Theme {
        static UNWRITTEN: Theme = Theme::DARK;
        self.themes.get(&self.steps[step].scope).unwrap_or(&UNWRITTEN)
    }

    /// Whether the step's words, or its caption, have holes to fill. A show without scores has none.
    pub fn has_holes(&self, step: StepId) -> bool {
        let step = &self.steps[step];
        self.has_scores
            && match &step.body {
                Body::Slide(slide) => slide.markdown.has_holes,
                body => body.text().or(step.caption()).is_some_and(|words| !words.holes.is_empty()),
            }
    }

    /// The step whose times a picture or its narration goes by: their shorthand, or else the step itself.
    pub fn as_written(&self, step: StepId) -> StepId {
        match self.steps[step].origin {
            Origin::PartOf(shorthand) => shorthand,
            _ => step,
        }
    }

    /// For a shorthand or one of its parts, all of the parts.
    pub fn parts(&self, step: StepId) -> Option<Parts> {
        match self.steps[self.as_written(step)].origin {
            Origin::Shorthand(parts) => Some(parts),
            _ => None,
        }
    }

    /// The page of a PDF that `step` shows, if it shows one.
    pub fn page(&self, step: StepId) -> Option<&Page> {
        self.files[self.steps[step].body.file()?].page.as_ref()
    }

    /// The sequence round `step` that is one scene and shows pages of a PDF, as a presentation's slide with builds is.
    pub fn slide_of_pages_round(&self, step: StepId) -> Option<StepId> {
        let slide = self.ancestors(step).find(|&group| self.steps[group].origin == Origin::Overlays)?;
        self.steps[slide].extent.iter().any(|inner| self.page(inner).is_some()).then_some(slide)
    }

    /// Whether `step` only waits for the click that starts a PDF's film, and so is of no interest to the author.
    pub fn awaits_a_film(&self, step: StepId) -> bool {
        self.steps[step].origin == Origin::Film && matches!(self.steps[step].body, Body::Wait(_))
    }

    /// The file that `step` plays, or the deck of which it is a slide.
    pub fn file_of(&self, step: StepId) -> Option<FileId> {
        self.steps[step].body.file().or_else(|| Some(self.deck_pages.get(&step)?.0))
    }

    /// The number from 1 of the PDF's page, or of the deck's slide, that `step` shows.
    pub fn page_number(&self, step: StepId) -> Option<usize> {
        let index = self.page(step).map(|page| page.index).or_else(|| Some(self.deck_pages.get(&step)?.1));
        index.map(|index| index + 1)
    }

    /// Whether the script is what a schedule plays when no entry fits.
    pub fn is_an_empty_stage(&self) -> bool {
        self.entry.is_some() && self.looping.is_none()
    }

    /// Whether it names a folder or a table, which may hold something else by the next lap.
    pub fn is_read_for_each_lap(&self) -> bool {
        !self.folders_named_at.is_empty() || !self.tables.named_at.is_empty()
    }

    pub fn entry_id(&self) -> Option<&str> {
        Some(&self.entry.as_ref()?.1.as_ref()?.text)
    }

    /// The groups round `step`, innermost first.
    pub fn ancestors(&self, step: StepId) -> impl Iterator<Item = StepId> {
        std::iter::successors(self.steps[step].parent, |&group| self.steps[group].parent)
    }
}
