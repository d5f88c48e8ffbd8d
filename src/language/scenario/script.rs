//! A scenario as typed data that remembers where each value stood.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::tz::TimeZone;

use super::demand::Demand;
use super::moved::BuiltName;
use super::origin::{Origin, Parts};
use super::reveal::Reveal;
use super::settings::SettingRow;
use super::tables::UsedTables;
use super::treatment::Treatment;
use super::utterance::Speech;
use crate::base::clock_format::ClockFormat;
use crate::base::diagnostic::{Sources, Span};
use crate::base::ids::define_id;
use crate::base::settings::{Assignment, Combination, SettingList};
use crate::base::stage::{Color, Look, Rect, Stage, TextStyle};
use crate::base::theme::Theme;
use crate::base::time::Time;
use crate::base::transition;
use crate::language::keys::{step, top};
use crate::language::markdown::{Block, Formula, Markdown};
use crate::language::template::Template;
use crate::media::Kind;
use crate::media::folder::{Listing, Member};
use crate::media::pdf::Page;
use crate::model::net::{
    Limit, PerPlace, PerStep, PerTransition, PlaceId, Repeat, StepId, StepRange, Strategy, Transition,
    Waiting,
};

/// Stands in for a length that is missing or unreadable, once that has been reported.
pub const SOME_TIME: Time = Time::seconds(1);

/// The most that a `volume` may be, as a multiple of the file's own.
pub const MOST_VOLUME: f64 = 100.0;

define_id! { FileId, PerFile }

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
    /// Where `loop: true` stands.
    pub looping: Option<Span>,
    pub controls: Option<Controls>,
    /// The time zone that the scenario names. Without one, the machine's holds.
    pub zone: Option<TimeZone>,
    /// The scenario's settings, and the values that they have in this script.
    pub settings: Arc<SettingList>,
    pub combination: Combination,
    pub setting_rows: Vec<SettingRow>,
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
    /// The last file of each folder that is shuffled.
    pub shuffles_end_on: Vec<PathBuf>,
    /// The themes that are written or inherited, by the first step of their scenario.
    pub themes: HashMap<StepId, Theme>,
    /// The formulas of its slides and labels, each with its place.
    pub formulas: Vec<(Formula, Span)>,
    pub has_slides: bool,
    pub has_scores: bool,
    pub requirements: Vec<Requirement>,
    /// The values of the `folder` steps, including those that found no folder.
    pub folders_named_at: Vec<Span>,
    /// The values of its `pdf` steps.
    pub decks_named_at: Vec<Span>,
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

/// What one `folder` step found.
#[derive(Debug)]
pub struct Folder {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub named_at: Span,
    pub listing: Arc<Listing>,
}

impl Folder {
    /// Every file that playing the folder needs.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.listing.members.iter().flat_map(Member::paths)
    }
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

#[derive(Debug)]
pub struct File {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub role: Role,
    pub page: Option<Page>,
    /// A file that speech made has its first words here. No value in the scenario is its name.
    pub spoken: Option<Arc<str>>,
    /// The values that name it. Of a path repeated by aliases or includes, each place stands once.
    pub named_at: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Image,
    Audio,
    Video,
    Midi,
    Subtitles,
    SoundFont,
    Font,
    /// A text that is read as a part of the scenario: another scenario, or a Markdown deck.
    Include,
    /// A table is no file of a script, since its rows are made before any script is read.
    Table,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Step {
    /// The key that gives its kind, with the value if that is on the same line.
    pub span: Span,
    pub id: Option<Name>,
    pub notes: Option<Arc<str>>,
    pub parent: Option<StepId>,
    /// The scenario, outer or included, whose ids this step can name.
    pub scope: StepId,
    /// The step and all that it contains.
    pub extent: StepRange,
    pub body: Body,
    pub delay: Time,
    pub after: Vec<Name>,
    pub repeat: Repeat,
    pub repeat_span: Span,
    pub limit: Option<Limit>,
    /// Where the limit is written, or the empty cell that has left it out.
    pub limit_span: Span,
    pub asynchronous: bool,
    pub exits: Box<[WrittenExit]>,
    pub idle: Option<Time>,
    pub origin: Origin,
    pub fade_in: Time,
    pub fade_out: Time,
    /// The look of a sound says where its subtitles go.
    pub look: Look,
    pub treatment: Option<Box<Treatment>>,
}

/// A file is `None` where it was not found, which has been reported.
#[derive(Debug)]
pub enum Body {
    Image(Option<FileId>),
    Text(Template, Box<TextStyle>),
    Clock(Box<ClockFormat>, Box<TextStyle>),
    Ticker(Box<Ticker>),
    Slide(Box<Slide>),
    Color(Color),
    Clip(Box<Clip>),
    Wait(Time),
    Sequence {
        members: Vec<StepId>,
        transition: Option<transition::Effect>,
    },
    Together {
        members: Vec<StepId>,
        strategy: Strategy<Name>,
        grace: Time,
    },
    Choose(Box<Question>),
    /// `scenario` is the included file's own first step.
    Include {
        scenario: StepId,
        file: FileId,
    },
    Net(Box<NetForm>),
}

#[derive(Debug)]
pub struct Clip {
    /// Audio, video or MIDI.
    pub role: Role,
    pub file: Option<FileId>,
    pub from: Time,
    pub to: Option<Time>,
    pub trim_span: Span,
    pub volume: f32,
    /// What the volume is multiplied by while another sound plays.
    pub duck: Option<f32>,
    pub subtitles: Option<FileId>,
    pub soundfont: Option<FileId>,
    pub hold: bool,
}

#[derive(Debug)]
pub struct Ticker {
    /// Each of its texts starts a line.
    pub text: Template,
    pub style: TextStyle,
    /// In pixels of the outermost stage a second.
    pub speed: f64,
    /// Its script is read from right to left, so it runs to the right.
    pub reads_leftward: bool,
}

#[derive(Debug)]
pub struct Slide {
    pub markdown: Markdown,
    /// Its title as the log of a rehearsal has it.
    pub logged_name: String,
    /// The file of each of its pictures.
    pub pictures: Vec<Option<FileId>>,
    /// Where each picture is named, unless the name is spelt with escapes.
    pub pictures_named_at: Vec<Option<Span>>,
    pub reveal: Option<Reveal>,
}

#[derive(Debug)]
pub struct Question {
    pub waiting: Waiting,
    pub show: Option<StepId>,
    pub answers: Vec<Answer>,
    /// The options that the plan and a timeout take. They are `again` only if all are.
    pub planned: usize,
    pub on_timeout: usize,
}

/// One option of a question.
#[derive(Debug)]
pub struct Answer {
    pub button: Button,
    /// The viewer can pick the option. If not, only `to` leads to it.
    pub is_offered: bool,
    pub score: f64,
    pub again: bool,
    pub chance: f64,
    /// The sequence of its steps, which has the option's id and exits.
    pub play: StepId,
}

#[derive(Debug)]
pub struct WrittenExit {
    pub button: Button,
    /// On an option, the branch of the same question that then plays at once.
    pub to: Option<usize>,
}

/// How the viewer takes an option or an exit.
#[derive(Debug)]
pub struct Button {
    pub span: Span,
    /// The key is in lower case.
    pub key: Option<Arc<str>>,
    /// The label as it is written, which names the button, and as it is drawn.
    pub label: Option<Arc<str>>,
    pub words: Option<Box<Block>>,
    /// Those words at about the length that they take, with formulas in plain characters.
    pub as_seen: String,
    pub area: Option<Rect>,
    pub at: Option<[f64; 2]>,
    pub size: Option<[f64; 2]>,
    pub image: Option<FileId>,
    /// The values that a press of it gives to settings.
    pub set: Box<[Assignment]>,
}

#[derive(Debug)]
pub struct NetForm {
    pub places: PerPlace<(Name, FormPlace)>,
    pub transitions: PerTransition<(Name, Transition)>,
    /// Where each master is named.
    pub masters: Vec<(PlaceId, Span)>,
    /// Some arc could not be read, so the net's shape proves nothing.
    pub incomplete: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum FormPlace {
    Start,
    End,
    Step(StepId),
}

impl Answer {
    /// Whether the viewer can pick the option, and the show then goes on.
    pub fn is_a_way_out(&self) -> bool {
        self.is_offered && !self.again
    }
}

impl Button {
    pub fn can_be_touched(&self) -> bool {
        self.is_drawn() || self.area.is_some()
    }

    pub fn looks_like(&self, other: &Button) -> bool {
        (&self.label, self.image, self.at) == (&other.label, other.image, other.at)
    }

    pub fn is_drawn(&self) -> bool {
        self.label.is_some() || self.image.is_some()
    }
}

impl File {
    pub fn name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        match (&self.page, &self.spoken) {
            (Some(page), _) => format!("{name}, page {}", page.index + 1),
            (_, Some(words)) => format!("“{words}”"),
            (None, None) => name.into(),
        }
    }
}

impl Body {
    /// The main name of the key that gives it.
    pub fn kind(&self) -> &'static str {
        let key = match self {
            Body::Image(_) => step::IMAGE,
            Body::Text(..) => step::TEXT,
            Body::Clock(..) => step::CLOCK,
            Body::Ticker(_) => step::TICKER,
            Body::Slide(_) => step::SLIDE,
            Body::Color(_) => step::COLOR,
            Body::Clip(clip) if clip.role == Role::Video => step::VIDEO,
            Body::Clip(clip) if clip.role == Role::Midi => step::MIDI,
            Body::Clip(_) => step::AUDIO,
            Body::Wait(_) => step::WAIT,
            Body::Sequence { .. } => step::SEQUENCE,
            Body::Together { .. } => step::TOGETHER,
            Body::Choose(_) => step::CHOOSE,
            Body::Include { .. } => step::INCLUDE,
            Body::Net(_) => top::NET,
        };
        key.name
    }

    pub fn is_picture(&self) -> bool {
        match self {
            Body::Clip(clip) => clip.role == Role::Video,
            _ => self.is_still(),
        }
    }

    pub fn lacks_a_soundfont(&self) -> bool {
        matches!(self, Body::Clip(clip) if clip.role == Role::Midi && clip.soundfont.is_none())
    }

    pub fn is_still(&self) -> bool {
        matches!(
            self,
            Body::Image(_)
                | Body::Text(..)
                | Body::Clock(..)
                | Body::Ticker(_)
                | Body::Slide(_)
                | Body::Color(_)
        )
    }

    /// The `style` of a text, a clock or a ticker. An empty ticker draws nothing, not even its background, and has none.
    pub fn style(&self) -> Option<&TextStyle> {
        match self {
            Body::Text(_, style) | Body::Clock(_, style) => Some(style),
            Body::Ticker(ticker) if !ticker.text.text.trim().is_empty() => Some(&ticker.style),
            _ => None,
        }
    }

    /// The words of a text or a ticker.
    pub fn text(&self) -> Option<&Template> {
        match self {
            Body::Text(text, _) => Some(text),
            Body::Ticker(ticker) => Some(&ticker.text),
            _ => None,
        }
    }

    pub fn transition(&self) -> Option<transition::Effect> {
        match self {
            Body::Sequence { transition, .. } => *transition,
            _ => None,
        }
    }

    /// The image, sound or video that it plays.
    pub fn file(&self) -> Option<FileId> {
        match self {
            Body::Image(file) => *file,
            Body::Clip(clip) => clip.file,
            _ => None,
        }
    }

    /// Whether one pass has a length, apart from any `for` or `until`, given which steps hold their group.
    pub fn has_pass(&self, holds: impl Fn(StepId) -> bool) -> bool {
        match self {
            Body::Image(_) | Body::Text(..) | Body::Slide(_) | Body::Color(_) => false,
            Body::Clock(..) | Body::Ticker(_) => false,
            Body::Sequence { .. } | Body::Together { .. } => self.members().iter().copied().any(holds),
            Body::Include { scenario, .. } => holds(*scenario),
            Body::Clip(_) | Body::Wait(_) | Body::Choose(_) | Body::Net(_) => true,
        }
    }

    pub fn members(&self) -> &[StepId] {
        match self {
            Body::Sequence { members, .. } | Body::Together { members, .. } => members,
            _ => &[],
        }
    }
}

impl Step {
    /// Whether the step has a length that its group waits for, given whether one pass of it has a length.
    pub fn holds(&self, has_pass: bool) -> bool {
        !self.asynchronous && (self.limit.is_some() || has_pass)
    }

    pub fn caption(&self) -> Option<&Template> {
        self.treatment.as_ref()?.caption.as_ref()
    }

    pub fn has_exits(&self) -> bool {
        !self.exits.is_empty()
    }

    /// Whether a press can end the step.
    pub fn listens(&self) -> bool {
        self.waiting().is_some() || self.has_exits()
    }

    /// How the step waits for the viewer, if it does: as a question, or else by `until`.
    pub fn waiting(&self) -> Option<&Waiting> {
        match (&self.body, &self.limit) {
            (Body::Choose(question), _) => Some(&question.waiting),
            (_, Some(Limit::Until(waiting))) => Some(waiting),
            _ => None,
        }
    }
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

impl Role {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Role::Image => Some(Kind::Image),
            Role::Audio => Some(Kind::Audio),
            Role::Video => Some(Kind::Video),
            Role::Midi => Some(Kind::Midi),
            Role::Subtitles | Role::SoundFont | Role::Font | Role::Include | Role::Table => None,
        }
    }
}

impl From<Kind> for Role {
    fn from(kind: Kind) -> Role {
        match kind {
            Kind::Image => Role::Image,
            Kind::Video => Role::Video,
            Kind::Audio => Role::Audio,
            Kind::Midi => Role::Midi,
        }
    }
}
