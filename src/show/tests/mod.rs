//! Tests that take scenarios through every phase, and what other modules' tests share with them.

mod cache;
mod edits;
mod fuzz;
mod tables;

use std::sync::Arc;

use super::{Loaded, Show, Variants, load};
use crate::base::diagnostic::render_all;

/// Loads a scenario from its text. Any file that it names has an absolute path.
pub fn load_text(text: &str) -> Loaded {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), text).unwrap();
    load(file.path(), Default::default())
}

pub fn variants_of(text: &str) -> Variants {
    let loaded = load_text(text);
    let refuse = || panic!("{text}\n{}", render_all(&loaded.diagnostics, &loaded.sources, false));
    loaded.lineup.as_ref().unwrap_or_else(refuse).variants_at(jiff::Timestamp::now())
}

pub fn show_of(text: &str) -> Arc<Show> {
    variants_of(text).all()[0].clone()
}
