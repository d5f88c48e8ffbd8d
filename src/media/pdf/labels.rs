//! Page labels, by which Beamer and others mark the overlays of one slide.

use std::collections::BTreeMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Dict, Name};

use super::origin::Producer;
use super::{strings, trees};

/// For each page, a text that is equal where the labels are. It is empty for a page that has none.
pub(super) fn of(pdf: &Pdf, has_notes_halves: bool) -> Vec<String> {
    let (ranges, count) = (ranges(pdf), pdf.pages().len());
    // Beamer labels a slide and its notes as two pages, also where a second screen puts them on one.
    let is_doubled = ranges.last_key_value().is_some_and(|(&last, _)| {
        (count..2 * count).contains(&last) && (has_notes_halves || last == 2 * count - 1)
    });
    let stride = if is_doubled { 2 } else { 1 };
    let label = |index: usize| {
        let (first, range) = ranges.range(..=index).next_back()?;
        let prefix = strings::text_of(range, "P").unwrap_or_default();
        let number = range.get::<usize>("St").unwrap_or(1).saturating_add(index - first);
        Some(match range.get::<Name>("S") {
            None => prefix,
            Some(style) if &*style == b"D" => format!("{prefix}{number}"),
            Some(style) => format!("{prefix}{number} in the style {}", style.as_str()),
        })
    };
    (0..count).map(|index| label(stride * index).unwrap_or_default()).collect()
}

/// Whether two pages in a row with these labels are overlays of one slide.
pub(super) fn mark_one_slide(labels: [&str; 2], maker: Producer) -> bool {
    // Ipe labels the views of its page 2 as 2-1 and 2-2. Elsewhere those are pages of chapter 2.
    let [one, next] = labels.map(|label| match label.rsplit_once('-') {
        Some((page, _)) if maker == Producer::Ipe => page,
        _ => label,
    });
    !one.is_empty() && one == next
}

/// How each range of pages is labelled, by its first page.
fn ranges(pdf: &Pdf) -> BTreeMap<usize, Dict<'_>> {
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id());
    let mut ranges = BTreeMap::new();
    for list in trees::lists(catalog.and_then(|catalog| catalog.get("PageLabels")), "Nums") {
        let mut pairs = list.flex_iter();
        ranges.extend(std::iter::from_fn(|| Some((pairs.next::<usize>()?, pairs.next::<Dict>()?))));
    }
    ranges
}
