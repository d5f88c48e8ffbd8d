//! Opens the table of a `rows`, and reports what keeps it from being read.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::columns::{ColumnNames, Named, folded, misnamed, respelling, spellings};
use super::header::{self, Candidate};
use super::view::{Columns, SheetView, quotable};
use super::{Request, Surroundings};
use crate::base::diagnostic::{
    Code, Diagnostic, SourceId, Span, did_you_mean, listed, nearest, quoted, quoted_name,
};
use crate::language::scenario::resolve::Bindings;
use crate::language::scenario::{Reader, Role, TableFile};
use crate::language::yaml::{self, Node};
use crate::media::MediaError;
use crate::media::table::{Flaw, Table};

const MOST_ROWS: usize = 10_000;
const MOST_LISTED: usize = 20;

impl Reader<'_> {
    /// Under an outer `rows`, one is asked for again and again, so each is made only once.
    pub(super) fn view(&mut self, request: &Request, place: Surroundings) -> Option<Rc<SheetView>> {
        let sheet = request.sheet.as_ref().and_then(Node::text).cloned();
        let key = (request.span, request.file.text().cloned(), sheet);
        if !self.tables.views.contains_key(&key) {
            let view = self.new_view(request, place).map(Rc::new);
            self.tables.views.insert(key.clone(), view);
        }
        self.tables.views[&key].clone()
    }

    fn new_view(&mut self, request: &Request, place: Surroundings) -> Option<SheetView> {
        let (path, table) = self.open_table(request, place.folder)?;
        let sheets = self.sheets_to_search(&table, &path, request.sheet.as_ref())?;
        let declared = place.bindings.declared_values();
        let mut wanted = IndexMap::new();
        request.named().for_each(|named| _ = wanted.entry(&named.name).or_insert(named));
        let all_spellings = Vec::from_iter(wanted.keys().map(|name| spellings(name, &declared)));
        let candidate = header::find(&table, &sheets, &all_spellings);
        let is_whole = candidate.is_some_and(|candidate| candidate.found == wanted.len());
        let read = candidate.filter(|_| is_whole).map_or(sheets, |candidate| vec![candidate.sheet]);
        let fault = read.iter().find_map(|&sheet| table.sheets[sheet].fault.clone());
        let Some(Candidate { sheet, row: header, .. }) = candidate.filter(|_| fault.is_none()) else {
            let empty =
                || MediaError::bad("it has no cells").with_hint("put the names of its columns in a row");
            self.report(fault.unwrap_or_else(empty).diagnostic(&path, request.file.span));
            return None;
        };
        let source = self.source_of(&path, &table, sheet, header);
        let (named_at, columns, rows) = (request.file.span, HashMap::new(), Vec::new());
        let mut view = SheetView { path, named_at, table, sheet, header, source, columns, rows };
        for (&name, named) in &wanted {
            let columns = self.columns(&view, named, place.bindings);
            view.columns.extend(columns.map(|columns| (name.clone(), columns)));
        }
        if view.columns.len() < wanted.len() {
            return None;
        }
        view.rows = self.rows_below_the_header(&view)?;
        self.report_a_guessed_encoding(&view);
        Some(view)
    }

    fn open_table(&mut self, request: &Request, folder: &Rc<Path>) -> Option<(PathBuf, Arc<Table>)> {
        let named_at = request.file.span;
        self.tables.used.named_at.insert(named_at);
        let path = self.find_from(&request.file, Role::Table, folder)?;
        let table =
            self.world.table(&path).map_err(|error| self.report(error.diagnostic(&path, named_at))).ok()?;
        let written = folder.join(request.file.text()?.replace('\\', "/"));
        let file = self.tables.used.files.entry(written).or_insert_with(|| TableFile {
            path: path.clone(),
            table: table.clone(),
            named_at: BTreeSet::new(),
            makes_entries: false,
        });
        file.named_at.insert(named_at);
        file.makes_entries |= request.makes_entries;
        Some((path, table))
    }

    /// A hidden sheet is read only by its name.
    fn sheets_to_search(&mut self, table: &Table, path: &Path, sheet: Option<&Node>) -> Option<Vec<usize>> {
        let mut indices = 0..table.sheets.len();
        let Some(node) = sheet else {
            return Some(indices.filter(|&index| !table.sheets[index].is_hidden).collect());
        };
        let name = self.name(node)?.text;
        let found = indices.find(|&index| folded(&table.sheets[index].name) == folded(&name));
        if found.is_none() {
            let hint = match table.text {
                Some(_) => "it is plain text, so remove `sheet`".to_owned(),
                None => {
                    nearest_or_all(&name, "sheets", table.sheets.iter().map(|sheet| &*sheet.name).collect())
                }
            };
            let message = format!("{} has no sheet {}", quoted_name(path), quoted(&name));
            let sheets = table.sheets.iter().filter(|_| table.text.is_none()).map(|sheet| &*sheet.name);
            let fault = Diagnostic::new(Code::BadReference, node.span, message, hint);
            self.report(node.blamed(yaml::proposing(fault, &self.sources, nearest(&name, sheets))));
        }
        Some(vec![found?])
    }

    fn source_of(&mut self, path: &Path, table: &Table, sheet: usize, header: usize) -> SourceId {
        let key = (path.to_owned(), sheet, header);
        if !self.tables.sources.contains_key(&key) {
            let (shown, text) = (self.as_shown(path), quotable(&table.sheets[sheet], header));
            let name =
                (table.text.is_none() && table.sheets.len() > 1).then(|| table.sheets[sheet].name.clone());
            let source = self.sources.add(shown, path.to_owned(), text.into());
            self.sources.mark_as_a_table(source, name, header + 1);
            self.tables.sources.insert(key.clone(), source);
        }
        self.tables.sources[&key]
    }

    fn columns(
        &mut self,
        view: &SheetView,
        Named { name, span, .. }: &Named,
        bindings: &Bindings,
    ) -> Option<Columns> {
        let cells = &view.sheet().rows[view.header];
        let (header, declared) = (ColumnNames::of(cells), bindings.declared_values());
        let columns_for =
            |values: &[Arc<str>]| Vec::from_iter(header.columns(&spellings(name, values)).flatten().copied());
        let columns = Columns {
            own: columns_for(&bindings.chosen_values()),
            default: columns_for(&bindings.default_values())
                .first()
                .copied()
                .filter(|_| columns_for(&[]).is_empty()),
            all: columns_for(&declared),
        };
        let all_spellings = spellings(name, &declared);
        if let Some(&[_, second, ..]) = header.columns(&all_spellings).find(|namesakes| namesakes.len() > 1) {
            let message = format!("two columns are named {}", quoted(&cells[second].text));
            let cell = view.span(&self.sources, view.header, second);
            self.fault_in(view, Code::BadValue, cell, message, "rename one of them");
            return None;
        }
        let stands_twice =
            |spelling: &&String| all_spellings.iter().filter(|other| other == spelling).count() > 1;
        let shared = Vec::from_iter(all_spellings.iter().filter(stands_twice).cloned());
        if let Some(&[column, ..]) = header.columns(&shared).next() {
            let message = format!(
                "the column {} fits two settings, which share that value",
                quoted(&cells[column].text)
            );
            let hint = "give each setting values of its own, such as `[loud, quiet]` in place of `[off, on]`";
            self.complain(Code::BadValue, *span, message, hint);
            return None;
        }
        let renaming = misnamed(cells, name, &declared).map(|(near, right)| {
            (
                near,
                format!(
                    "rename {} to {}: the name, `_`, and a setting's value",
                    quoted(near),
                    quoted(&right)
                ),
            )
        });
        if columns.own.is_empty() && columns.default.is_none() {
            let names = cells.iter().map(|cell| &*cell.text).filter(|name| !name.is_empty());
            let message = format!("{} has no column {}", quoted_name(&view.path), quoted(name));
            let near = nearest(name, names.clone()).filter(|_| renaming.is_none());
            let edit = near.and_then(|near| respelling(&self.sources, *span, name, near));
            let hint =
                renaming.map_or_else(|| nearest_or_all(name, "columns", names.collect()), |(_, hint)| hint);
            self.report(Diagnostic::new(Code::BadReference, *span, message, hint).with_edit(edit));
            return None;
        }
        if let Some((near, hint)) = renaming {
            let message = format!(
                "the column {} of {} is not taken for {}",
                quoted(near),
                quoted_name(&view.path),
                quoted(name)
            );
            self.complain(Code::Doubtful, *span, message, hint);
        }
        Some(columns)
    }

    fn rows_below_the_header(&mut self, view: &SheetView) -> Option<Vec<usize>> {
        let mut rows = Vec::from_iter(view.header + 1..view.sheet().rows.len());
        if view.table.text.is_some() {
            rows.retain(|&row| self.is_split_well(view, row));
        }
        rows.retain(|&row| view.holds_something(row));
        if rows.len() > MOST_ROWS {
            let message = format!("{} has more than 10,000 rows", quoted_name(&view.path));
            let hint = "take out the rows that the show does not need";
            self.report(
                Diagnostic::new(Code::Limit, view.named_at, message, hint).about_medium(view.named_at),
            );
            return None;
        }
        Some(rows)
    }

    /// Reports a row of text whose cells may not stand in their columns.
    fn is_split_well(&mut self, view: &SheetView, row: usize) -> bool {
        let all = &view.sheet().rows;
        let (cells, width) = (&all[row], all[view.header].len());
        let is_the_open_end =
            row + 1 == all.len() && view.table.text.as_ref().is_some_and(|text| !text.ends_its_last_line);
        let others_are_full =
            || all[view.header..row].iter().all(|cells| cells.is_empty() || cells.len() >= width);
        let (column, message, hint) =
            if let Some(column) = cells.iter().position(|cell| cell.flaw == Some(Flaw::OpenQuote)) {
                let hint = "put the whole cell in quotes, and double each quote inside it";
                (column, "a quote opens this cell, and none closes it at its end", hint)
            } else if let Some(column) = header::misfit(cells, width) {
                let hint = "a cell that holds the separator, as `2,5` holds a comma, needs quotes round it";
                (column, "this row has more cells than the header", hint)
            } else if is_the_open_end
                && view.named_columns().any(|column| column >= cells.len())
                && others_are_full()
            {
                let hint = "save or copy it again; if the row is whole, end it with a line break";
                (cells.len() - 1, "the file ends in the middle of this row", hint)
            } else {
                return true;
            };
        self.fault_in(view, Code::BadValue, view.span(&self.sources, row, column), message.to_owned(), hint);
        false
    }

    fn report_a_guessed_encoding(&mut self, view: &SheetView) {
        let Some(encoding) = view.table.text.as_ref().and_then(|text| text.guessed_encoding) else { return };
        let columns = Vec::from_iter(BTreeSet::from_iter(view.named_columns()));
        if let Some(((row, column), _)) =
            view.cells(&view.rows, &columns).find(|(_, cell)| !cell.text.is_ascii())
        {
            let message = format!("the file is not valid UTF-8; it was guessed to be {encoding}");
            let hint =
                "check that this cell reads right, and save the table as \"CSV UTF-8\" or as a workbook";
            self.complain(Code::Encoding, view.span(&self.sources, row, column), message, hint);
        }
    }

    /// Blames the table, so that a kiosk starts without the row, and one that is playing keeps its last good table.
    pub(super) fn fault_in(&mut self, view: &SheetView, code: Code, cell: Span, message: String, hint: &str) {
        self.report(Diagnostic::new(code, cell, message, hint).about_medium(view.named_at));
    }
}

fn nearest_or_all(wanted: &str, plural: &str, names: Vec<&str>) -> String {
    did_you_mean(wanted, names.iter().copied())
        .unwrap_or_else(|| format!("its {plural} are {}", listed(names.into_iter().take(MOST_LISTED))))
}
