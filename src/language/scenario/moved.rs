//! File names that a setting or a cell builds. `pack` cannot rewrite those, so it says under `moved` where their files went.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Reader;
use super::settings::value_under;
use crate::base::diagnostic::{SourceId, Span};
use crate::language::keys::top;
use crate::language::yaml::Node;

#[derive(Debug)]
pub struct BuiltName {
    pub name: Arc<str>,
    /// The path has its links resolved.
    pub path: PathBuf,
    /// The place that the file has among those that name it.
    pub named_at: Span,
    pub entry: MovedEntry,
}

/// Where a name's entry under `moved` stands, or would stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MovedEntry {
    /// This is its value.
    Written(Span),
    /// This is the opening of a `moved` that lacks it.
    AmongOthers(Span),
    /// This is the opening of a scenario file that has no `moved`.
    First(Span),
}

/// For each scenario file, the place for a new entry, and the entries that it has.
#[derive(Clone, Default)]
pub(super) struct Moves(HashMap<SourceId, (MovedEntry, HashMap<Arc<str>, Node>)>);

impl Moves {
    /// The value that names the file now, and its entry. A name in a deck goes by the outermost scenario.
    pub fn of<'n>(&'n self, built: &'n Node) -> Option<(&'n Node, MovedEntry)> {
        let (vacancy, entries) = self.0.get(&built.written_at().file).or(self.0.get(&SourceId::OUTERMOST))?;
        Some(entries.get(built.text()?).map_or((built, *vacancy), |now| (now, MovedEntry::Written(now.span))))
    }
}

impl Reader<'_> {
    pub(super) fn read_moves(&mut self, root: &Node) {
        let moved = value_under(root, top::MOVED);
        let entries = moved.and_then(|moved| self.entries(moved, "moved: {../art/a.png: media/a.png}"));
        let entries = entries.unwrap_or_default().iter();
        let entries = entries.filter_map(|(name, now)| Some((name.text()?.clone(), now.clone())));
        let vacancy = moved.map_or(MovedEntry::First(root.span), |moved| MovedEntry::AmongOthers(moved.span));
        self.moves.0.insert(root.span.file, (vacancy, entries.collect()));
    }
}
