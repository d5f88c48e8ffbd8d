//! `pages`: which pages of a PDF, or slides of a deck, are to play.

use std::path::Path;

use super::Reader;
use super::fields::Field;
use crate::base::diagnostic::{Code, Diagnostic, Span, quoted_name};
use crate::base::terminal::counted;
use crate::language::yaml::{Node, Value};

/// A file whose parts are picked by their numbers.
pub(super) struct Paged<'a> {
    pub path: &'a Path,
    pub count: usize,
    /// What a message calls one of its parts.
    pub noun: &'static str,
    pub named_at: Span,
    /// Nobody knew its length when they wrote `pages`, so a range may run past its end.
    pub may_be_shorter: bool,
}

/// `3`, `1-4`, `9-` or `-3`.
pub(super) struct PageRange {
    pub first: usize,
    last: Option<usize>,
    pub is_by_itself: bool,
    span: Span,
}

impl Reader<'_> {
    /// The indices that `pages` picks, or else all, without those that `plays` turns down.
    pub(super) fn picked_pages(
        &mut self,
        pages: Option<Field>,
        file: &Paged,
        plays: impl Fn(&PageRange, usize) -> bool,
    ) -> Option<Vec<usize>> {
        let whole = Node::implied("1-", file.named_at);
        let mut indices = Vec::new();
        for range in self.page_ranges(pages.map_or(&whole, |pages| pages.node))? {
            let first = self.page_index(range.first, range.span, file)?;
            let last = range.last.filter(|&last| last <= file.count || !file.may_be_shorter);
            let last = self.page_index(last.unwrap_or(file.count), range.span, file)?;
            // A list of any length ends in the limit on steps.
            let room = super::step::MOST_STEPS + 1 - indices.len();
            indices.extend((first..=last).filter(|&index| plays(&range, index)).take(room));
        }
        Some(indices)
    }

    pub(super) fn page_ranges(&mut self, node: &Node) -> Option<Vec<PageRange>> {
        const HINT: &str = "write it like `3`, `1-4`, `9-` or `\"1-4, 7, 9-\"`, counting from 1";
        let lists = match &node.value {
            Value::List(items) if !items.is_empty() => items,
            _ => std::slice::from_ref(node),
        };
        let mut ranges = Vec::new();
        for list in lists {
            for text in list.text().map_or("", |text| text).split(',') {
                let Some(range) = PageRange::read(text.trim(), list.span) else {
                    self.wrong(list, "page numbers", HINT);
                    return None;
                };
                if range.last.is_some_and(|last| last < range.first) {
                    self.wrong(list, "pages in rising order", "to go back, name each page: `\"5, 4, 3\"`");
                    return None;
                }
                ranges.push(range);
            }
        }
        Some(ranges)
    }

    pub(super) fn page_index(&mut self, number: usize, span: Span, file: &Paged) -> Option<usize> {
        let Paged { path, count, noun, named_at, .. } = *file;
        if (1..=count).contains(&number) {
            return Some(number - 1);
        }
        let name = quoted_name(path);
        let message = format!("there is no {noun} {number}: {name} has {}", counted(count, noun));
        let hint = format!("count the file's {noun}s from 1, whatever numbers are printed on them");
        self.report(match number {
            // No other file could have that page, so the mistake is the scenario's.
            0 => {
                Diagnostic::new(Code::BadValue, span, message, hint).with_note(named_at, "it comes from here")
            }
            _ => Diagnostic::new(Code::BadMedia, span, message, hint).about_medium(named_at),
        });
        None
    }
}

impl PageRange {
    fn read(text: &str, span: Span) -> Option<PageRange> {
        let Some((first, last)) = text.split_once(['-', '–']) else {
            let page = text.parse().ok()?;
            return Some(PageRange { first: page, last: Some(page), is_by_itself: true, span });
        };
        let (first, last) = (first.trim(), last.trim());
        Some(PageRange {
            first: if first.is_empty() { 1 } else { first.parse().ok()? },
            last: if last.is_empty() { None } else { Some(last.parse().ok()?) },
            is_by_itself: false,
            span,
        })
    }
}
