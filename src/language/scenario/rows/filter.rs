//! `where`, which keeps some of a table's rows.

use jiff::civil::Date;

use super::columns::{Named, folded};
use super::dates::{DateOrder, Typed};
use super::view::SheetView;
use super::{Surroundings, name_of};
use crate::base::diagnostic::{Code, Span, quoted};
use crate::language::scenario::Reader;
use crate::language::scenario::tables::CellForm;
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "where: {date: today}";

/// A row meets it if its cell in the column is any of the values.
pub(super) struct RowCondition {
    pub column: Named,
    /// The texts are folded.
    texts: Vec<String>,
    dates: Vec<Date>,
    /// Where `today` stands, if it is among the values.
    pub today: Option<Span>,
}

impl Reader<'_> {
    pub(super) fn conditions(&mut self, node: &Node, place: Surroundings) -> Vec<RowCondition> {
        let mut conditions = Vec::new();
        for (column, written) in self.entries(node, EXAMPLE).unwrap_or_default() {
            let wanted = self.expand(written, Surroundings { key: "", ..place });
            let values = match &wanted.value {
                Value::List(values) => values,
                _ => std::slice::from_ref(&wanted),
            };
            let (mut texts, mut dates, mut today) = (Vec::new(), Vec::new(), None);
            for value in values {
                let text = match value.value {
                    Value::Empty => String::new(),
                    _ => folded(&self.text(value).unwrap_or_default()),
                };
                // A cell of an outer row is only ever text.
                if text == "today" && !self.sources[value.span.file].is_a_table() {
                    today = Some(value.span);
                    dates.push(self.today());
                    self.tables.used.today = dates.last().copied();
                } else if let Some(date) = text.parse().ok().filter(|_| text.len() == "2027-03-01".len()) {
                    dates.push(date);
                } else {
                    texts.push(text);
                }
            }
            let form = if dates.is_empty() || !texts.iter().all(String::is_empty) {
                CellForm::Shown
            } else {
                CellForm::Date
            };
            let column = Named { name: name_of(column).to_owned(), span: column.span, form };
            conditions.push(RowCondition { column, texts, dates, today });
        }
        // A row that another condition drops need not have a date.
        conditions.sort_by_key(|condition| !condition.dates.is_empty());
        conditions
    }

    /// Keeps those of the `rows` that meet the condition. For `pack`, any date will do as `today`.
    pub(super) fn keep_rows(&mut self, rows: &mut Vec<usize>, condition: &RowCondition, view: &SheetView) {
        let name = &condition.column.name;
        let order = if condition.dates.is_empty() { None } else { view.order_of_dates(name) };
        let takes_any_date = condition.today.is_some() && self.selection.is_for_packing;
        rows.retain(|&row| {
            let Some((text, span)) = self.sound_cell(view, row, &condition.column) else { return false };
            let is_listed = !condition.texts.is_empty() && condition.texts.contains(&folded(&text));
            if is_listed || condition.dates.is_empty() || text.is_empty() {
                return is_listed;
            }
            self.date(&text, order, span, view)
                .is_some_and(|date| takes_any_date || condition.dates.contains(&date))
        });
    }

    fn date(&mut self, text: &str, order: Option<DateOrder>, cell: Span, view: &SheetView) -> Option<Date> {
        const HINT: &str = "write it as year, month and day, like `2027-03-01`";
        let Some(typed) = Typed::read(text) else {
            self.fault_in(
                view,
                Code::BadValue,
                cell,
                format!("expected a date, found {}", quoted(text)),
                HINT,
            );
            return None;
        };
        let date = typed.date(order);
        if date.is_none() {
            let message = format!(
                "{} may have its day or its month first, and the other dates of the column do not settle it",
                quoted(text)
            );
            self.fault_in(view, Code::BadValue, cell, message, HINT);
        }
        date
    }
}
