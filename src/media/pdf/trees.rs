//! The trees in which a PDF keeps long lists of names or numbers.

use std::collections::HashSet;

use hayro::hayro_syntax::object::{Array, Dict};

/// A larger tree is read only in part.
const MOST_NODES: usize = 10_000;

/// The list under `key` of each node. A node that a loop leads back to comes once.
pub(super) fn lists<'a>(root: Option<Dict<'a>>, key: &str) -> Vec<Array<'a>> {
    let (mut unseen, mut seen, mut lists) = (Vec::from_iter(root), HashSet::new(), Vec::new());
    while let Some(node) = unseen.pop().filter(|_| seen.len() < MOST_NODES) {
        if !seen.insert(node.data().as_ptr()) {
            continue;
        }
        if let Some(kids) = node.get::<Array>("Kids").filter(|_| unseen.len() < MOST_NODES) {
            unseen.extend(kids.iter::<Dict>().take(MOST_NODES));
        }
        lists.extend(node.get::<Array>(key));
    }
    lists
}
