//! Takes the cells that are named from the rows that are kept.

use std::rc::Rc;
use std::sync::Arc;

use super::columns::Named;
use super::dates::Typed;
use super::view::SheetView;
use super::{Request, Row, Surroundings};
use crate::base::diagnostic::{Code, Span, quoted, quoted_name};
use crate::language::filling::Filling;
use crate::language::scenario::Reader;
use crate::language::scenario::tables::{CellForm, Excerpt};
use crate::media::table::Flaw;

/// A `rows` inside another goes through its table once for each outer row.
const MOST_ROWS_SEARCHED: usize = 4_000_000;

impl Reader<'_> {
    /// Gives the table, and the rows of it that `where` keeps.
    pub(super) fn kept_rows(
        &mut self,
        request: &Request,
        place: Surroundings,
    ) -> Option<(Rc<SheetView>, Vec<usize>)> {
        if let Some(today) =
            request.conditions.iter().find_map(|condition| condition.today).filter(|_| request.makes_entries)
        {
            let message = "the entries of a schedule cannot be picked by `today`";
            self.complain(
                Code::BadValue,
                today,
                message,
                "give each entry its day: `dates: \"${row.date}\"`",
            );
            return None;
        }
        let view = self.view(request, place)?;
        self.tables.rows_searched += view.rows.len();
        if self.tables.rows_searched > MOST_ROWS_SEARCHED {
            let message = "more than 4 million rows would be searched, since `rows` stands inside `rows`";
            self.give_up(request.span, message, "make one of the tables shorter, or join them into one");
            return None;
        }
        let mut rows = view.rows.clone();
        for condition in &request.conditions {
            self.keep_rows(&mut rows, condition, &view);
        }
        if rows.is_empty() {
            self.tables.used.emptied.insert(request.span, quoted_name(&view.path));
        }
        if self.selection.is_for_packing {
            let excerpt = self.tables.used.excerpts.entry((view.path.clone(), view.sheet)).or_default();
            add_to(excerpt, &view, &rows, request);
        }
        Some((view, rows))
    }

    /// A row with a faulty cell gives nothing.
    pub(super) fn row(&mut self, view: &SheetView, row: usize, named: &[Named]) -> Option<Row> {
        let cells = Vec::from_iter(named.iter().map(|named| {
            let (text, span) = self.sound_cell(view, row, named)?;
            Some(((named.name.clone(), named.form), Filling { text, span: Some(span) }))
        }));
        cells.into_iter().collect()
    }

    /// The text and the place of the first of the name's cells that is not empty. It reports one that has a flaw.
    pub(super) fn sound_cell(
        &mut self,
        view: &SheetView,
        row: usize,
        named: &Named,
    ) -> Option<(Arc<str>, Span)> {
        let columns = &view.columns[&named.name];
        let mut candidates = columns.own.iter().chain(&columns.default).copied();
        let first = candidates.clone().next()?;
        let Some((column, cell)) = candidates.find_map(|column| Some((column, view.cell(row, column)?)))
        else {
            return Some((Arc::default(), view.span(&self.sources, row, first)));
        };
        if !columns.own.contains(&column) {
            self.report_untranslated(view, named, columns.own.first().map(|&empty| (row, empty)), column);
        }
        let span = view.span(&self.sources, row, column);
        let (message, hint) = match cell.flaw {
            Some(Flaw::Error) => (
                format!("the cell holds the error {}", quoted(&cell.text)),
                "mend its formula, or type a value",
            ),
            Some(Flaw::NoResult) => (
                format!("the formula {} was saved without its result", quoted(&cell.text)),
                "open the file in a spreadsheet program, and save it",
            ),
            Some(Flaw::OpenQuote) | None => return Some((named.form.of(cell).clone(), span)),
        };
        self.fault_in(view, Code::BadValue, span, message, hint);
        None
    }

    /// Without an `empty` cell, the whole column is missing.
    fn report_untranslated(
        &mut self,
        view: &SheetView,
        named: &Named,
        empty: Option<(usize, usize)>,
        default: usize,
    ) {
        let used = quoted(&view.sheet().rows[view.header][default].text);
        let (span, lack, hint) = match empty {
            Some((row, column)) => {
                (view.span(&self.sources, row, column), "the cell is empty".to_owned(), "fill it in")
            }
            None => (
                named.span,
                format!("{} lacks a column", quoted_name(&view.path)),
                "add one for each value of the setting",
            ),
        };
        self.complain(Code::Untranslated, span, format!("{lack}, so {used} is used"), hint);
    }
}

fn add_to(excerpt: &mut Excerpt, view: &SheetView, rows: &[usize], request: &Request) {
    excerpt.rows.extend(rows.iter().chain([&view.header]));
    excerpt.columns.extend(view.named_columns());
    for Named { name, form, .. } in request.named() {
        let order = (*form == CellForm::Date).then(|| view.order_of_dates(name));
        for (place, cell) in view.cells(rows, &view.columns[name].all) {
            let date = order.and_then(|order| Typed::read(&cell.text)?.date(order));
            let taken = (*form, date.map_or_else(|| form.of(cell).clone(), |date| date.to_string().into()));
            if excerpt.texts.get(&place).is_none_or(|(known, _)| known < form) {
                excerpt.texts.insert(place, taken);
            }
        }
    }
}
