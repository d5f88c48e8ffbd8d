//! The files whose names a setting or a cell builds. Such a name stays as it is, so its file must be found under it.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::Path;

use super::names::Names;
use crate::base::diagnostic::{Span, quoted};
use crate::language::quoting::yaml_text;
use crate::language::scenario::{BuiltName, MovedEntry};

/// Gives each file the path that its name spells, where that is possible and `can_stay` agrees.
pub fn keep_in_place(built: &[&BuiltName], names: &mut Names, can_stay: impl Fn(&BuiltName) -> bool) {
    let mut seen = HashSet::new();
    for built in built.iter().filter(|built| !matches!(built.entry, MovedEntry::Written(_))) {
        if seen.insert((&built.name, &built.path)) && built.path.is_file() && can_stay(built) {
            names.try_to_give(&built.path, &plainly(&built.name));
        }
    }
}

/// The entries for `moved` that the other files need, by their places. One that is there already gets a new name.
pub fn moves(
    built: &[&BuiltName],
    names: &mut Names,
    new_names: &mut BTreeMap<Span, String>,
) -> io::Result<BTreeMap<MovedEntry, Vec<String>>> {
    let (mut paths, mut moves) = (BTreeMap::<_, &Path>::new(), BTreeMap::<_, Vec<_>>::new());
    for BuiltName { name, path, entry, .. } in built {
        let packed = names.of(path, false);
        match (paths.insert((entry, name), path), entry) {
            (Some(other), _) if other != path => {
                let message =
                    format!("{} names one file in a deck and another elsewhere; rename one", quoted(name));
                return Err(io::Error::other(message));
            }
            (None, MovedEntry::Written(span)) => _ = new_names.insert(*span, packed),
            (None, _) if packed != plainly(name) => {
                moves.entry(*entry).or_default().push(format!("{}: {}", yaml_text(name), yaml_text(&packed)))
            }
            _ => {}
        }
    }
    Ok(moves)
}

fn plainly(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}
