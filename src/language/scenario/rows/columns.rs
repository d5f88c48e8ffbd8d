//! The columns that a scenario names, and those that stand for them under its settings.

use std::collections::HashMap;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::{Edit, Sources, Span};
use crate::language::keys::{self, Form, keyframe, option, step};
use crate::language::scenario::tables::CellForm;
use crate::language::yaml;
use crate::media::table::Cell;

/// A column, as a hole or a `where` names it.
pub(super) struct Named {
    pub name: String,
    pub span: Span,
    pub form: CellForm,
}

/// The columns of one row, by their folded names. A name that stands twice has two.
pub(super) struct ColumnNames(HashMap<String, Vec<usize>>);

impl CellForm {
    /// The form in which a key takes a cell.
    pub fn under(key: &str) -> CellForm {
        use Form::*;
        let known = [step::ALL, option::ALL, keyframe::ALL].into_iter().find_map(|all| keys::find(all, key));
        match known.map(|key| key.form) {
            Some(
                Integer | Number | Duration | Expectation | Count | Share | Volume | Point | Size | Crop
                | Moment | OneOfOrDurations(_),
            ) => CellForm::Exact,
            _ => CellForm::Shown,
        }
    }

    pub fn of(self, cell: &Cell) -> &Arc<str> {
        cell.exact.as_ref().filter(|_| self == CellForm::Exact).unwrap_or(&cell.text)
    }
}

impl ColumnNames {
    pub fn of(row: &[Cell]) -> ColumnNames {
        let mut columns: HashMap<_, Vec<_>> = HashMap::new();
        for (index, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            columns.entry(folded(&cell.text)).or_default().push(index);
        }
        ColumnNames(columns)
    }

    /// The columns of any of these folded names, in the order of the names.
    pub fn columns<'a>(&'a self, spellings: &'a [String]) -> impl Iterator<Item = &'a [usize]> {
        spellings.iter().filter_map(|spelling| Some(&self.0.get(spelling)?[..]))
    }
}

/// The column that a hole such as `row.title` names.
pub(super) fn named_by(hole: &str) -> Option<&str> {
    hole.trim().strip_prefix("row.")
}

/// The edit that puts `right` in place of a column's name, in a key of `where` or in the first hole that has it.
pub(super) fn respelling(sources: &Sources, scalar: Span, name: &str, right: &str) -> Option<Edit> {
    if sources.value(scalar) == name {
        return Some(yaml::replacement(sources, scalar, right));
    }
    let start = sources.text(scalar).find(&format!("row.{name}}}"))? + "row.".len();
    Some(Edit { span: scalar.part(start..start + name.len()), text: right.to_owned() })
}

/// The folded names of the columns for these values of settings, such as `title_fr`, and last the plain name.
pub(super) fn spellings(name: &str, values: &[Arc<str>]) -> Vec<String> {
    let with_values = values.iter().map(|value| format!("{}_{value}", name.trim()));
    with_values.chain([name.to_owned()]).map(|spelling| folded(&spelling)).collect()
}

/// A column such as `Title EN`, for which none has the right name, together with that name: `title_en`.
pub(super) fn misnamed<'a>(header: &'a [Cell], name: &str, values: &[Arc<str>]) -> Option<(&'a str, String)> {
    let letters = |text: &str| folded(text).replace(|character: char| !character.is_alphanumeric(), "");
    let mut for_values = spellings(name, values).into_iter().take(values.len());
    for_values.find_map(|right| {
        let near = header.iter().find(|cell| letters(&cell.text) == letters(&right))?;
        header.iter().all(|cell| folded(&cell.text) != right).then_some((&*near.text, right))
    })
}

/// Names and values are compared without regard to letter case, Unicode form and runs of spaces.
pub(super) fn folded(text: &str) -> String {
    let lower = Vec::from_iter(text.split_whitespace()).join(" ").to_lowercase();
    if lower.is_ascii() { lower } else { lower.nfc().collect() }
}
