//! Puts one item for each row of a table in place of `{rows: FILE, as: ITEM}`, in any list, before the steps are read.

mod cells;
mod columns;
mod dates;
mod empty;
mod filter;
mod header;
mod open;
mod view;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use self::columns::Named;
use self::filter::RowCondition;
use self::view::SheetView;
use super::Reader;
use super::resolve::Bindings;
use super::settings::value_under;
use super::tables::{CellForm, UsedTables};
use crate::base::diagnostic::{Code, SourceId, Span};
use crate::language::filling::Filling;
use crate::language::keys::{self, Keys, exit, rows, step, top};
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "- {rows: objects.csv, as: {text: \"${row.title}\", for: 5s}}";
/// What the rows of one scenario file may make.
const MOST_NODES: usize = 1_000_000;
const MOST_BYTES: usize = 64 << 20;

/// Something must say what a step plays or how an option is taken, and something how long a picture lasts.
const NEEDED: [&[Keys]; 2] =
    [&[step::KINDS, exit::WAYS_TO_TAKE_IT], &[&[step::FOR, step::UNTIL, step::NARRATION, step::SAY]]];

/// What one reading has learnt of its tables.
#[derive(Default)]
pub(super) struct TableReading {
    pub used: UsedTables,
    /// The source in which faults are shown, for a file, the index of its sheet and that of its header.
    sources: HashMap<(PathBuf, usize, usize), SourceId>,
    /// The lists in which some `rows` made nothing.
    lists_without_rows: HashSet<Span>,
    /// The rest is of the scenario file that is being expanded.
    views: HashMap<ViewKey, Option<Rc<SheetView>>>,
    nodes_made: usize,
    bytes_made: usize,
    rows_searched: usize,
}

/// The place of a `rows`, and the names of its file and its sheet.
type ViewKey = (Span, Option<Arc<str>>, Option<Arc<str>>);

/// What one `rows` asks of its table.
struct Request {
    span: Span,
    file: Node,
    sheet: Option<Node>,
    conditions: Vec<RowCondition>,
    in_holes: Vec<Named>,
    makes_entries: bool,
}

/// One row's cell for each column that is named, in each form in which it is wanted.
type Row = HashMap<(String, CellForm), Filling>;

/// Where a node stands.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    folder: &'a Rc<Path>,
    bindings: &'a Bindings,
    /// The key of the innermost mapping.
    key: &'a str,
    /// The row whose item is being made.
    row: Option<&'a Row>,
}

impl Request {
    fn named(&self) -> impl Iterator<Item = &Named> {
        self.in_holes.iter().chain(self.conditions.iter().map(|condition| &condition.column))
    }
}

impl Reader<'_> {
    /// Paths start from `folder`.
    pub(super) fn with_rows(&mut self, root: &Node, folder: &Path, bindings: &Bindings) -> Node {
        (self.tables.nodes_made, self.tables.bytes_made, self.tables.rows_searched) = (0, 0, 0);
        self.tables.views.clear();
        let expanded =
            self.expand(root, Surroundings { folder: &folder.into(), bindings, key: "", row: None });
        self.sizes.nodes += self.tables.nodes_made;
        expanded
    }

    fn expand(&mut self, node: &Node, place: Surroundings) -> Node {
        if self.complaints.gave_up || (place.row.is_none() && !has_rows(node)) {
            return node.clone();
        }
        self.tables.nodes_made += 1;
        match (&node.value, place.row) {
            (Value::List(items), _) => {
                let mut made = Vec::new();
                for item in items.iter() {
                    let items = self.items(item, place);
                    self.tables.lists_without_rows.extend(items.is_empty().then_some(node.span));
                    made.extend(items);
                }
                Node { value: Value::List(made.into()), ..node.clone() }
            }
            (Value::Map(entries), _) => self.expand_entries(node, entries, place),
            (_, Some(row)) => self.fill(node, row, CellForm::under(place.key)),
            (_, None) => node.clone(),
        }
    }

    fn fill(&mut self, scalar: &Node, row: &Row, form: CellForm) -> Node {
        let written = scalar.words().unwrap_or_default().written;
        self.tables.bytes_made += written.len();
        let mut unfilled = written.matches("${row.").count();
        let filled = scalar.filled(|hole| {
            let cell = row.get(&(columns::named_by(hole)?.to_owned(), form))?;
            unfilled = unfilled.saturating_sub(1);
            self.tables.bytes_made += cell.text.len();
            (self.tables.bytes_made <= MOST_BYTES).then(|| cell.clone())
        });
        if unfilled > 0 {
            let hint =
                "write it like `${row.title}`, which by itself takes `title_fr` while a setting is `fr`";
            self.complain(
                Code::BadValue,
                scalar.span,
                "a column's name must end with `}`, and hold no `{`",
                hint,
            );
        }
        filled
    }

    fn expand_entries(&mut self, map: &Node, entries: &[(Node, Node)], place: Surroundings) -> Node {
        let (mut made, mut left_out) = (Vec::new(), Vec::new());
        for (key, written) in entries {
            let name = name_of(key);
            let value = if keys::is_free(name) {
                written.clone()
            } else {
                self.expand(written, Surroundings { key: name, ..place })
            };
            if is_an_empty_cell(&value) && !is_an_empty_cell(written) {
                left_out.push((name, value.span));
            } else if !is_an_empty_list(&value) || is_an_empty_list(written) {
                made.push((key.clone(), value));
            } else if step::CHOOSE.is_named(name) {
                let id = entries.iter().find(|(key, _)| step::ID.is_named(name_of(key)));
                let id = id.map(|(key, id)| (key.clone(), self.expand(id, place)));
                return empty::in_place_of_a_question(id, key.span);
            } else {
                made.extend(empty::in_place_of_no_items(name, value.span).map(|value| (key.clone(), value)));
            }
        }
        // The mapping takes the place of an empty cell that has left it without something that it needs.
        let span = NEEDED.iter().find_map(|keys| {
            let is_one = |name: &str| keys.iter().any(|keys| keys::find(keys, name).is_some());
            let (_, cell) = left_out.iter().find(|(name, _)| is_one(name))?;
            (!made.iter().any(|(key, _)| is_one(name_of(key)))).then_some(*cell)
        });
        Node { value: Value::Map(made.into()), span: span.unwrap_or(map.span), ..map.clone() }
    }

    /// The items that one item of a list stands for. There are none if it has `rows` whose table cannot be used.
    fn items(&mut self, node: &Node, place: Surroundings) -> Vec<Node> {
        if !is_rows(node) {
            return vec![self.expand(node, place)];
        }
        let Some(mut fields) = self.fields(node, rows::ALL, EXAMPLE) else { return Vec::new() };
        let Some((file, item)) = fields.take(rows::ROWS).zip(fields.take(rows::AS)) else {
            let message = "`rows` does not say what to make of each row";
            self.complain(Code::BadValue, node.span, message, format!("add `as`, like `{EXAMPLE}`"));
            return Vec::new();
        };
        // These belong to the item round them, so an outer row fills them.
        let mut of_the_outer_row = |node: &Node| self.expand(node, Surroundings { key: "", ..place });
        let file = of_the_outer_row(file.node);
        let sheet = fields.take(rows::SHEET).map(|sheet| of_the_outer_row(sheet.node));
        let conditions = fields.take(rows::WHERE).map(|filter| self.conditions(filter.node, place));
        let mut in_holes = Vec::new();
        gather_columns(item.node, place.key, &mut in_holes);
        let request = Request {
            span: node.span,
            file,
            sheet,
            conditions: conditions.unwrap_or_default(),
            in_holes,
            makes_entries: top::SCHEDULE.is_named(place.key),
        };
        let Some((view, kept)) = self.kept_rows(&request, place) else { return Vec::new() };
        let mut made = Vec::new();
        for index in kept {
            let Some(row) = self.row(&view, index, &request.in_holes) else { continue };
            made.extend(self.items(item.node, Surroundings { row: Some(&row), ..place }));
            if self.tables.nodes_made > MOST_NODES || self.tables.bytes_made > MOST_BYTES {
                let message = "these rows make more than a million values, or 64 MB of text";
                self.give_up(node.span, message, "keep fewer of them, with `where`");
            }
            if self.complaints.gave_up {
                return Vec::new();
            }
        }
        made
    }
}

/// Adds the columns that the holes of `node` name. Those in an inner `as` are of the inner table.
fn gather_columns(node: &Node, key: &str, named: &mut Vec<Named>) {
    match &node.value {
        Value::List(items) => items.iter().for_each(|item| gather_columns(item, key, named)),
        Value::Map(entries) if is_rows(node) => {
            for (_, value) in entries.iter().filter(|(key, _)| !rows::AS.is_named(name_of(key))) {
                match &value.value {
                    Value::Map(conditions) => {
                        conditions.iter().for_each(|(_, wanted)| gather_columns(wanted, "", named))
                    }
                    _ => gather_columns(value, "", named),
                }
            }
        }
        Value::Map(entries) => {
            for (key, value) in entries.iter().filter(|(key, _)| !keys::is_free(name_of(key))) {
                gather_columns(value, name_of(key), named);
            }
        }
        _ => {
            let words = node.words().unwrap_or_default();
            let names = words.open_holes().filter_map(|(_, hole)| columns::named_by(hole));
            let (span, form) = (node.written_at(), CellForm::under(key));
            named.extend(names.map(|name| Named { name: name.to_owned(), span, form }));
        }
    }
}

fn has_rows(node: &Node) -> bool {
    match &node.value {
        Value::List(items) => items.iter().any(|item| is_rows(item) || has_rows(item)),
        Value::Map(entries) => entries.iter().any(|(_, value)| has_rows(value)),
        _ => false,
    }
}

fn is_rows(node: &Node) -> bool {
    value_under(node, rows::ROWS).is_some()
}

fn is_an_empty_cell(node: &Node) -> bool {
    node.text().is_some_and(|text| text.is_empty())
        && node.words().is_some_and(|words| words.only_filling().is_some())
}

fn is_an_empty_list(node: &Node) -> bool {
    matches!(&node.value, Value::List(items) if items.is_empty())
}

fn name_of(key: &Node) -> &str {
    key.text().map_or("", |name| name)
}
