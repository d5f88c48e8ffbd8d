//! One streaming pass that finds each node's shape and position, and stops at a limit before
//! anything large is built.

use std::collections::HashMap;
use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::{MOST_NODES, mistakes};
use crate::base::diagnostic::{Code, Diagnostic, Span};

pub const USE_REPEAT: &str = "use `repeat` to play something many times, and split a long show into several";
/// serde_yaml holds about 130 bytes for each event as written.
const MOST_EVENTS: usize = 3_000_000;
const MOST_TEXT_BYTES: usize = 64 << 20;
/// Under serde_yaml's own limit of 128.
const DEEPEST: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Empty,
    Scalar,
    List,
    Map,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub shape: Shape,
    pub span: Span,
}

/// A mark for each node of the one document, in order, with aliases expanded.
pub fn survey(text: &str, file: u32) -> Result<Vec<Mark>, Diagnostic> {
    let mut survey = Survey::default();
    let mut last = Span::start_of(file);
    for (count, event) in Parser::new_from_str(text).enumerate() {
        let (event, range) = event.map_err(|error| {
            let at = error.marker();
            let span = Span { file, line: at.line().max(1) as u32, column: at.col() as u32 + 1, width: 1 };
            if error.info().contains("recursion limit") {
                return too_deep(span);
            }
            mistakes::odd_space(text, file, &survey.verbatim)
                .unwrap_or_else(|| mistakes::explain(text, span, error.info()))
        })?;
        let (start, end) = (range.start, range.end);
        let width =
            if start.line() == end.line() { end.col().saturating_sub(start.col()) as u32 } else { u32::MAX };
        let span = Span { file, line: start.line().max(1) as u32, column: start.col() as u32 + 1, width };
        match &event {
            // An empty value has no place of its own: it is shown just after its key.
            Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() => survey.take(event, last)?,
            _ => {
                if matches!(event, Event::Scalar(_, style, ..) if style != ScalarStyle::Plain) {
                    let block =
                        matches!(event, Event::Scalar(_, ScalarStyle::Literal | ScalarStyle::Folded, ..));
                    survey
                        .verbatim
                        .push(start.line() + usize::from(!block)..end.line() + usize::from(!block));
                }
                survey.take(event, span)?;
                last = span;
            }
        }
        if count > MOST_EVENTS || survey.text_bytes > MOST_TEXT_BYTES {
            return Err(too_large(span));
        }
    }
    mistakes::odd_space(text, file, &survey.verbatim).map_or(Ok(survey.marks), Err)
}

#[derive(Default)]
struct Survey {
    marks: Vec<Mark>,
    /// The collections that are open: their anchor, first mark, and the text before them.
    open: Vec<(usize, usize, usize)>,
    /// Each anchor's marks and bytes of text.
    anchors: HashMap<usize, (Range<usize>, usize)>,
    text_bytes: usize,
    /// The lines inside quoted and block text, where any character is the author's own business.
    verbatim: Vec<Range<usize>>,
    document_ended: bool,
}

impl Survey {
    fn take(&mut self, event: Event, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() && self.document_ended => {}
            Event::Scalar(..) | Event::SequenceStart(..) | Event::MappingStart(..) if self.document_ended => {
                let hint = "remove the `---` above this line, or move the rest to a file of its own and `include` it";
                return Err(Diagnostic::new(
                    Code::Syntax,
                    span,
                    "the file holds a second YAML document",
                    hint,
                ));
            }
            Event::Scalar(text, style, anchor, _) => {
                let empty = text.is_empty() && style == ScalarStyle::Plain;
                self.begin(if empty { Shape::Empty } else { Shape::Scalar }, span, anchor)?;
                self.text_bytes += text.len();
                self.end();
            }
            Event::SequenceStart(anchor, _) => self.begin(Shape::List, span, anchor)?,
            Event::MappingStart(anchor, _) => self.begin(Shape::Map, span, anchor)?,
            Event::SequenceEnd | Event::MappingEnd => self.end(),
            Event::Alias(anchor) => {
                let Some((marks, bytes)) = self.anchors.get(&anchor) else {
                    let message = "this alias stands inside what it names, so it would expand for ever";
                    return Err(Diagnostic::new(Code::Limit, span, message, USE_REPEAT));
                };
                if self.marks.len() + marks.len() > MOST_NODES {
                    return Err(too_large(span));
                }
                self.marks.extend_from_within(marks.clone());
                self.text_bytes += bytes;
            }
            Event::DocumentEnd => self.document_ended = true,
            Event::Nothing | Event::StreamStart | Event::StreamEnd | Event::DocumentStart(_) => {}
        }
        Ok(())
    }

    fn begin(&mut self, shape: Shape, span: Span, anchor: usize) -> Result<(), Diagnostic> {
        if self.open.len() == DEEPEST {
            return Err(too_deep(span));
        }
        self.open.push((anchor, self.marks.len(), self.text_bytes));
        self.marks.push(Mark { shape, span });
        Ok(())
    }

    fn end(&mut self) {
        // The parser numbers anchors from 1.
        if let Some((anchor @ 1.., first, bytes)) = self.open.pop() {
            self.anchors.insert(anchor, (first..self.marks.len(), self.text_bytes - bytes));
        }
    }
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Limit,
        span,
        "the scenario grows too large here, once aliases are expanded",
        USE_REPEAT,
    )
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Limit,
        span,
        "the nesting is too deep",
        "groups can be nested 24 deep; flatten some",
    )
}
