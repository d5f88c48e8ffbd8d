//! Diagnostics in the style of rustc.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, SourceId, Sources, Span};
use crate::base::terminal::{printable, visible};

/// The diagnostics as they are printed, errors first.
pub fn render_all(diagnostics: &[Diagnostic], sources: &Sources, styled: bool) -> String {
    const MOST_PRINTED: usize = 100;
    let (errors, warnings): (Vec<&Diagnostic>, Vec<_>) =
        diagnostics.iter().partition(|found| found.is_error());
    let printed = errors.iter().chain(&warnings).take(MOST_PRINTED);
    let mut text: String = printed.map(|diagnostic| diagnostic.render(sources, styled) + "\n\n").collect();
    if let Some(rest @ 1..) = diagnostics.len().checked_sub(MOST_PRINTED) {
        text += &format!("... and {rest} more; `mpn check --json` lists them all\n\n");
    }
    text
}

impl Diagnostic {
    /// The message, the source line with a mark under the value, and the hint, with colour codes if `styled`.
    pub fn render(&self, sources: &Sources, styled: bool) -> String {
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        self.render_with(sources, renderer, |file| &sources[file].path)
    }

    /// A window has no working directory, so files are named from the scenario's folder.
    pub fn render_for_a_panel(&self, sources: &Sources) -> String {
        self.render_with(sources, Renderer::plain(), |file| sources.short_path(file))
    }

    fn render_with<'a>(
        &self,
        sources: &Sources,
        renderer: Renderer,
        path_of: impl Fn(SourceId) -> &'a Path,
    ) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let snippet = |span: Span, kind: AnnotationKind, label: Option<String>| {
            let (line, marked) = excerpt(sources, span);
            Snippet::source(line)
                .line_start(sources.line_number(span) as usize)
                .path(printable(&path_of(span.file).to_string_lossy()))
                .fold(false)
                .annotation(kind.span(marked).label(label))
        };
        let notes = self
            .notes
            .iter()
            .map(|(span, note)| snippet(*span, AnnotationKind::Context, Some(printable(note))));
        let place =
            sources.can_be_quoted(self.span.file).then(|| snippet(self.span, AnnotationKind::Primary, None));
        let group = Group::with_title(
            level.primary_title(printable(&self.placed_message(sources))).id(self.code.name()),
        )
        .elements(place)
        .elements(notes)
        .element(Level::HELP.with_name("hint").message(printable(&self.hint)));
        renderer.render(&[group])
    }
}

/// The first line of `span` made safe to print, and the bytes of it to mark.
fn excerpt(sources: &Sources, span: Span) -> (String, Range<usize>) {
    const AFTER_THE_MARK: usize = 200;
    let first = sources.characters_into_its_line(span);
    let line = sources.text(sources.line_of(span)).chars().take(first + AFTER_THE_MARK);
    let shown: String = line.map(|c| if c == '\t' { c } else { visible(c) }).collect();
    let offset = |column| shown.char_indices().nth(column).map_or(shown.len(), |(at, _)| at);
    let marked = offset(first)..offset(first + sources.text(span).chars().count());
    (shown, marked)
}
