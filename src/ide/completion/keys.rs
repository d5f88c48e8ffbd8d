//! The keys that fit a mapping, given those that it has.

use crate::ide::words::Place;
use crate::language::keys::{self, Key, requirement, rows, step, top};

/// A step's kinds come first. In a deck's comment, the step is a slide.
pub(super) fn fitting(place: Place, is_on_a_slide: bool) -> Vec<&'static Key> {
    let written = place.mapping.entries().iter().filter_map(|(name, _)| keys::find(place.keys, name.text()?));
    let present = Vec::from_iter(written.chain(is_on_a_slide.then_some(step::SLIDE)));
    let has_company = |key: &Key| key.company.iter().any(|other| present.contains(other));
    let kind = present.iter().find(|key| step::KINDS.contains(key));
    let fits = |key: &&Key| match kind {
        _ if place.keys == requirement::ALL => {
            match present.iter().any(|key| requirement::KINDS.contains(key)) {
                true => has_company(key),
                false => requirement::KINDS.contains(key),
            }
        }
        _ if place.keys == top::ALL => *key != top::MOVED,
        _ if place.keys != step::ALL => true,
        Some(_) if is_on_a_slide && *key == step::VOICE => false,
        Some(kind) => !step::KINDS.contains(key) && (key.suits(kind) || has_company(key)),
        None if place.under == step::EACH => !step::KINDS.contains(key) && !step::NOT_FOR_EACH.contains(key),
        None => true,
    };
    let table = (place.is_an_item && present.is_empty()).then_some(rows::ROWS);
    place.keys.iter().copied().filter(|key| !present.contains(key)).filter(fits).chain(table).collect()
}
