//! Page labels, by which Beamer and others mark the overlays of one slide.

use std::collections::BTreeMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Array, Dict, Name};

use super::strings;

/// A tree with more nodes than this runs in a circle.
const MOST_NODES: usize = 10_000;

/// For each page, a text that is equal where the labels are. It is empty for a page that has none.
pub(super) fn of(pdf: &Pdf) -> Vec<String> {
    let ranges = ranges(pdf);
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
    (0..pdf.pages().len()).map(|index| label(index).unwrap_or_default()).collect()
}

/// How each range of pages is labelled, by its first page.
fn ranges(pdf: &Pdf) -> BTreeMap<usize, Dict<'_>> {
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id());
    let mut unseen = Vec::from_iter(catalog.and_then(|catalog| catalog.get::<Dict>("PageLabels")));
    let mut ranges = BTreeMap::new();
    for _ in 0..MOST_NODES {
        let Some(node) = unseen.pop() else { break };
        if let Some(kids) = node.get::<Array>("Kids").filter(|_| unseen.len() < MOST_NODES) {
            unseen.extend(kids.iter::<Dict>());
        }
        if let Some(mut pairs) = node.get::<Array>("Nums").map(|pairs| pairs.flex_iter()) {
            ranges.extend(std::iter::from_fn(|| Some((pairs.next::<usize>()?, pairs.next::<Dict>()?))));
        }
    }
    ranges
}
