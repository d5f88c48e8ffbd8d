//! Tests that take scenarios through every phase, and what other modules' tests share with them.

mod cache;
mod edits;
mod fuzz;

use std::sync::Arc;

use super::{Loaded, Show, load};
use crate::base::diagnostic::render_all;

/// Loads a scenario from its text. Any file that it names has an absolute path.
pub fn load_text(text: &str) -> Loaded {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), text).unwrap();
    load(file.path(), Default::default())
}

pub fn show_of(text: &str) -> Arc<Show> {
    let loaded = load_text(text);
    loaded
        .shows()
        .pop()
        .unwrap_or_else(|| panic!("{text}\n{}", render_all(&loaded.diagnostics, &loaded.sources, false)))
}
