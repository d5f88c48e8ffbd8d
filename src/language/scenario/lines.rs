//! Words that are one text, or a list of lines.

use std::ops::Range;

use super::Reader;
use super::fields::Field;
use crate::base::diagnostic::{Sources, Span};
use crate::language::filling::FilledText;
use crate::language::yaml::{self, Node, Value};

#[derive(Default)]
pub(super) struct WrittenLines {
    pub words: FilledText,
    /// Each line's bytes in the written words, and its place in the scenario.
    places: Vec<(Range<usize>, Span)>,
}

impl WrittenLines {
    /// The place of some bytes of the written words, unless they are spelt otherwise in the file.
    pub fn locate(&self, sources: &Sources, bytes: Range<usize>) -> Option<Span> {
        let (line, span) =
            self.places.iter().find(|(line, _)| line.start <= bytes.start && bytes.end <= line.end)?;
        let in_the_line = bytes.start - line.start..bytes.end - line.start;
        yaml::find_in_source(sources, *span, &self.words.written[line.clone()], in_the_line)
    }
}

impl Reader<'_> {
    /// An item of the list with nothing in it is an empty line.
    pub(super) fn lines(&mut self, field: Field) -> Option<WrittenLines> {
        let nodes = match &field.node.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(field.node),
        };
        let (mut lines, mut places, mut start) = (Vec::new(), Vec::new(), 0);
        for node in nodes {
            let line = self.line(Field { node, ..field }, !std::ptr::eq(node, field.node))?;
            places.push((start..start + line.written.len(), node.written_at()));
            start += line.written.len() + 1;
            lines.push(line);
        }
        Some(WrittenLines { words: FilledText::joined(&lines), places })
    }

    fn line(&mut self, field: Field, is_in_a_list: bool) -> Option<FilledText> {
        match field.node {
            Node { value: Value::Empty, span, .. } if is_in_a_list => {
                let comment = self.sources.rest_of_line(*span).trim_start_matches(['-', ' ']).trim_end();
                if comment.starts_with('#') {
                    let comment = comment.to_owned();
                    self.commented_out(field.node, &comment);
                }
                Some(FilledText::default())
            }
            Node { value: Value::List(_) | Value::Map(_), .. } if is_in_a_list => {
                let hint =
                    "put a line in quotes if it begins with `-` or holds `:`, as in `\"- Open: 9 to 5\"`";
                self.wrong(field.node, "a line of text", hint);
                None
            }
            node => self.words(field).and_then(|_| node.words()),
        }
    }
}
