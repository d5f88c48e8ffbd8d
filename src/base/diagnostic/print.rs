//! Diagnostics in the style of rustc.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Sources, Span};
use crate::base::terminal::{printable, visible};

impl Diagnostic {
    /// The message, the source line with a mark under the value, and the hint, with colour codes if `styled`.
    pub fn render(&self, sources: &Sources, styled: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let snippet = |span: Span, kind: AnnotationKind, label: Option<String>| {
            let (line, marked) = excerpt(sources.line(span), span);
            Snippet::source(line)
                .line_start(span.line as usize)
                .path(printable(&sources.path(span.file).to_string_lossy()))
                .fold(false)
                .annotation(kind.span(marked).label(label))
        };
        let notes = self
            .notes
            .iter()
            .map(|(span, note)| snippet(*span, AnnotationKind::Context, Some(printable(note))));
        let place =
            sources.can_be_quoted(self.span.file).then(|| snippet(self.span, AnnotationKind::Primary, None));
        let group = Group::with_title(level.primary_title(printable(&self.message)).id(self.code.name()))
            .elements(place)
            .elements(notes)
            .element(Level::HELP.with_name("hint").message(printable(&self.hint)));
        if styled { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The line made safe to print, and the bytes of it that `span` covers.
fn excerpt(line: &str, span: Span) -> (String, Range<usize>) {
    const AFTER_THE_MARK: usize = 200;
    let first = span.column as usize - 1;
    let shown: String =
        line.chars().take(first + AFTER_THE_MARK).map(|c| if c == '\t' { c } else { visible(c) }).collect();
    let offset = |column| shown.char_indices().nth(column).map_or(shown.len(), |(at, _)| at);
    let marked = offset(first)..offset(first.saturating_add(span.width as usize));
    (shown, marked)
}
