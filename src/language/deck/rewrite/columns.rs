//! Columns, from a row of HTML elements, from pandoc's divs or from presenterm's commands.

use super::output::ReservedPart;
use super::writer::SlideWriter;
use crate::language::deck::tag::Tag;

pub const NEXT_COLUMN: &str = "<!-- column -->";
pub const END_OF_COLUMNS: &str = "<!-- end columns -->";
pub const MOST_COLUMNS: usize = 12;
/// An element that does not say how many columns it has begins a new row after so many.
const USUAL_MOST: usize = 4;
/// About the width of a column in a pair, by which one in pixels gets its share.
const PIXELS_IN_A_SHARE: f64 = 400.0;

/// An element whose children stand side by side.
#[derive(Default)]
pub struct ColumnGrid {
    /// The shares of its columns, if it states them.
    shares: Vec<f64>,
    /// Where the open row begins, and the width that each of its cells asks for.
    row: Option<(ReservedPart, Vec<Option<f64>>)>,
}

impl ColumnGrid {
    pub fn of(tag: &Tag) -> Option<ColumnGrid> {
        let by_class = tag.classes().find_map(|class| class.strip_prefix("grid-cols-"));
        if let Some(tracks) = by_class.or(tag.property("grid-template-columns")) {
            return Some(ColumnGrid { shares: shares(tracks), row: None });
        }
        let is_stacked = tag.has_class("flex-col") || tag.property("flex-direction") == Some("column");
        let is_a_row = |name: &str| {
            let bare = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
            bare.ends_with("columns")
                || bare.ends_with("cols")
                || ["row", "flex", "multicolumn"].contains(&name)
        };
        let is_one =
            tag.classes().chain([&*tag.name]).any(is_a_row) || tag.property("display") == Some("flex");
        (is_one && !is_stacked).then(ColumnGrid::default)
    }

    pub fn states_its_columns(&self) -> bool {
        !self.shares.is_empty()
    }

    pub fn begin_cell(&mut self, writer: &mut SlideWriter, tag: Option<&Tag>) {
        let most = if self.states_its_columns() { self.shares.len() } else { USUAL_MOST };
        if self.row.as_ref().is_some_and(|(_, cells)| cells.len() == most) {
            self.end_row(writer);
        }
        let width = tag.and_then(|tag| tag.property("width")?.strip_suffix('%')?.trim().parse().ok());
        match &mut self.row {
            Some((_, cells)) => {
                writer.between_blocks(NEXT_COLUMN);
                cells.push(width);
            }
            None => self.row = Some((writer.gap_between_blocks(), vec![width])),
        }
    }

    /// A row of one cell needs no columns.
    pub fn end_row(&mut self, writer: &mut SlideWriter) {
        let Some((gap, cells)) = self.row.take().filter(|(_, cells)| cells.len() > 1) else { return };
        let asked: Option<Vec<f64>> = cells.iter().copied().collect();
        let stated = self.shares.get(..cells.len()).map(<[f64]>::to_vec);
        writer.output.fill(gap, &(opening(&stated.or(asked).unwrap_or_default()) + "\n\n"));
        writer.between_blocks(END_OF_COLUMNS);
    }
}

/// Whether the element calls itself a column, whatever is round it.
pub fn is_a_column(tag: &Tag) -> bool {
    let names_one = |name: &str| name == "col" || name == "column" || name.ends_with("-col");
    !tag.is_empty && tag.classes().chain([&*tag.name]).any(|name| names_one(name) && name != "flex-col")
}

/// Our comment that begins columns with these shares.
pub fn opening(shares: &[f64]) -> String {
    let total: f64 = shares.iter().take(MOST_COLUMNS).sum();
    if shares.is_empty() || !total.is_normal() || shares.iter().any(|&share| share <= 0.0) {
        return "<!-- columns -->".to_owned();
    }
    let percent = |share: &f64| format!(" {}", (100.0 * share / total).round().max(1.0));
    format!("<!-- columns:{} -->", String::from_iter(shares.iter().take(MOST_COLUMNS).map(percent)))
}

/// The shares of `2`, `[3fr_2fr]`, `1fr 120px` or `repeat(3, 1fr)`.
fn shares(tracks: &str) -> Vec<f64> {
    let count = tracks.strip_prefix("repeat(").and_then(|rest| rest.split(',').next()).unwrap_or(tracks);
    if let Ok(count) = count.trim().parse::<usize>() {
        return vec![1.0; count.min(MOST_COLUMNS)];
    }
    let share = |track: &str| {
        let number = |unit| track.strip_suffix(unit)?.parse::<f64>().ok();
        let by_width =
            || number("px").map(|pixels| pixels / PIXELS_IN_A_SHARE).or(number("%").map(|part| part / 50.0));
        number("fr").or_else(by_width).unwrap_or(1.0)
    };
    tracks
        .split(['[', ']', '_', ',', ' '])
        .filter(|track| !track.is_empty())
        .take(MOST_COLUMNS)
        .map(share)
        .collect()
}
