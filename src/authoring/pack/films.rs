//! The films that a PDF links to, which must keep their paths from it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Content;
use super::names::{Names, folder_in};
use crate::base::file_names::spelling;
use crate::language::scenario::Script;

/// Each such PDF gets a folder of its own, since two may link to different films by one name.
pub(super) fn gather(scripts: &[Arc<Script>], names: &mut Names) -> BTreeMap<String, Content> {
    let mut films = BTreeMap::new();
    for script in scripts {
        for (film, link) in script.films.iter().filter_map(|film| Some((film, film.link.as_ref()?))) {
            let deck = names.in_a_folder_of_its_own(&script.files[film.page].path);
            let folder = folder_in(&deck).split_terminator('/').map(str::to_owned);
            let name = Vec::from_iter(folder.chain(link.iter().map(spelling))).join("/");
            films.insert(name, Content::CopyOf(script.files[film.file].path.clone()));
        }
    }
    films
}
