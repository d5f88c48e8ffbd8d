//! What a step plays.

use super::{FileId, Name, Question, Role};
use crate::base::clock_format::ClockFormat;
use crate::base::diagnostic::Span;
use crate::base::stage::{Color, TextStyle};
use crate::base::time::Time;
use crate::base::transition;
use crate::language::keys::{step, top};
use crate::language::markdown::Markdown;
use crate::language::scenario::reveal::Reveal;
use crate::language::template::Template;
use crate::model::net::{PerPlace, PerTransition, PlaceId, StepId, Strategy, Transition};

/// The most that a `volume` may be, as a multiple of the file's own.
pub const MOST_VOLUME: f64 = 100.0;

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
    pub outputs: Option<Outputs>,
    pub subtitles: Option<FileId>,
    pub soundfont: Option<FileId>,
    pub hold: bool,
}

/// A sound server carries no more channels than this.
pub const MOST_OUTPUTS: usize = 32;

/// What `channels` names.
#[derive(Clone, Debug)]
pub struct Outputs {
    /// They count from 0, and none comes twice.
    pub indices: Vec<usize>,
    pub span: Span,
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

impl Body {
    pub fn outputs(&self) -> Option<&Outputs> {
        match self {
            Body::Clip(clip) => clip.outputs.as_ref(),
            _ => None,
        }
    }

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
