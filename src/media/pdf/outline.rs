//! The outline, which names the sections of a talk.

use std::collections::{BTreeMap, HashSet};

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::Dict;

use super::destinations::Destinations;
use super::strings;

/// A longer outline is read only in part.
const MOST_ENTRIES: usize = 20_000;
const LONGEST_TITLE: usize = 200;

/// Each title, by the index of the page on which its section begins. Of several there, the last or innermost counts.
pub(super) fn sections<'a>(pdf: &'a Pdf, destinations: &Destinations<'a>) -> BTreeMap<usize, String> {
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id());
    let mut unseen = Vec::from_iter(catalog.and_then(|catalog| catalog.get::<Dict>("Outlines")));
    let (mut seen, mut sections) = (HashSet::new(), BTreeMap::new());
    while let Some(entry) = unseen.pop().filter(|_| seen.len() < MOST_ENTRIES) {
        if seen.insert(entry.data().as_ptr()) {
            sections.extend(destinations.page_of(&entry).and_then(|page| Some((page, title(&entry)?))));
            unseen.extend(["Next", "First"].into_iter().filter_map(|key| entry.get::<Dict>(key)));
        }
    }
    sections
}

/// One line, unless the entry has no words.
fn title(entry: &Dict) -> Option<String> {
    let text = strings::text_of(entry, "Title")?;
    let words =
        text.split(|letter: char| letter.is_control() || letter == ' ').filter(|word| !word.is_empty());
    let line = String::from_iter(Vec::from_iter(words).join(" ").chars().take(LONGEST_TITLE));
    Some(line).filter(|line| !line.trim().is_empty())
}
