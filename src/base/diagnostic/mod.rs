//! Errors and warnings as data, and their printing.

mod code;
mod print;
mod source;

pub use code::Code;
pub use print::render_all;
pub use source::{Edit, Position, SourceFile, SourceId, Sources, Span};

use super::time::Time;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: Code,
    /// The severity starts as the code's own. An error that the show goes on in spite of becomes a warning.
    pub severity: Severity,
    pub subject: Subject,
    pub span: Span,
    pub message: String,
    /// What to type instead.
    pub hint: String,
    /// The change that the hint proposes, if it proposes just one.
    pub edit: Option<Edit>,
    /// Or else the entry that it proposes to add to the mapping which opens here. Only an editor works out that edit.
    pub lacks: Option<(Span, &'static str)>,
    /// Other places that take part, each with its role.
    pub notes: Vec<(Span, String)>,
    /// For a requirement that is refuted, the values for `--input` that show it.
    pub counterexample: Option<Vec<String>>,
    /// When, with those, the show begins to go wrong.
    pub onset: Time,
    /// The values for `--set` with which it was first found, unless the defaults have it.
    pub set: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

/// What is at fault. A kiosk goes on without a medium, but never with a mistake in its scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Scenario,
    /// The file or the folder that the value at this span names.
    Medium(Span),
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: code.severity(),
            subject: Subject::Scenario,
            span,
            message: message.into(),
            hint: hint.into(),
            edit: None,
            lacks: None,
            notes: Vec::new(),
            counterexample: None,
            onset: Time::ZERO,
            set: Vec::new(),
        }
    }

    pub fn with_note(mut self, span: Span, note: impl Into<String>) -> Diagnostic {
        self.notes.push((span, note.into()));
        self
    }

    pub fn with_edit(self, edit: Option<Edit>) -> Diagnostic {
        Diagnostic { edit, ..self }
    }

    /// Proposes `text` in place of what is written at `span`.
    pub fn replacing(self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.with_edit(Some(Edit { span, text: text.into() }))
    }

    /// Blames the medium that is named at `named_at`. The mark may be on another key of its step, such as `pages`.
    pub fn about_medium(mut self, named_at: Span) -> Diagnostic {
        self.subject = Subject::Medium(named_at);
        if named_at == self.span { self } else { self.with_note(named_at, "it comes from here") }
    }

    /// The message, after the name of the table's cell that is marked or noted, if there is one.
    pub fn placed_message(&self, sources: &Sources) -> String {
        let mut spans = std::iter::once(&self.span).chain(self.notes.iter().map(|(span, _)| span));
        match spans.find_map(|&span| sources.cell_name(span)) {
            Some(cell) => format!("{cell}: {}", self.message),
            None => self.message.clone(),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Each search for a near word goes through all candidates, so only this many mistakes get one.
pub const MOST_SUGGESTIONS: usize = 50;

/// Puts diagnostics in the order of the files. A value that aliases or includes repeat is reported once.
pub fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let allowed = (length / 3).clamp(usize::from(length > 1), 3);
    candidates
        .into_iter()
        .filter(|candidate| length <= 200 && candidate.len().abs_diff(word.len()) <= 4 * allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint that names the candidate nearest to `word`, if any is near.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(word, candidates).map(|near| format!("did you mean {}?", quoted(near)))
}

/// Each name in backquotes, with commas between.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(quoted).collect::<Vec<_>>().join(", ")
}

/// `text` in backquotes, shortened to fit in a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let line = text.lines().next().unwrap_or_default();
    let shown: String = line.chars().take(LONGEST).collect();
    format!("`{shown}{}`", if shown.len() < text.trim_end_matches('\n').len() { "…" } else { "" })
}

/// The last part of `path`, in backquotes.
pub fn quoted_name(path: &std::path::Path) -> String {
    quoted(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
