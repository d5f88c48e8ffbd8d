//! The sheets of an OpenDocument spreadsheet.
//!
//! calamine's reader of these gives neither merged cells nor the text that a number shows, and it makes room for every
//! cell up to the farthest.

use jiff::SignedDuration;
use roxmltree::{Document, Node, ParsingOptions};

use super::sheet::{Cell, CellBudget, Flaw, Sheet};
use super::{no_table, numbers, times, too_large};
use crate::media::error::{MediaError, Result};

const MOST_NODES: u32 = 4_000_000;
const MOST_SPACES: usize = 100;

pub(super) fn read(content: &str) -> Result<Vec<Sheet>> {
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..Default::default() };
    let document = Document::parse_with_options(content, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => too_large("it has too many cells".to_owned()),
        _ => MediaError::undecodable(error),
    })?;
    let book = document.descendants().find(|node| is(*node, "spreadsheet")).ok_or_else(no_table)?;
    let hiding = document.descendants().take_while(|node| *node != book);
    let hiding = hiding.filter(|node| attribute(*node, "display") == Some("false"));
    let hiding = Vec::from_iter(hiding.filter_map(|node| attribute(node.parent()?, "name")));
    let mut budget = CellBudget::default();
    let sheets = book.children().filter(|node| is(*node, "table")).map(|table| {
        let mut sheet = Sheet {
            name: attribute(table, "name").unwrap_or_default().to_owned(),
            is_hidden: attribute(table, "style-name").is_some_and(|style| hiding.contains(&style)),
            ..Sheet::default()
        };
        sheet.fault = fill(&mut sheet, table, &mut budget).err();
        sheet
    });
    Ok(sheets.collect())
}

fn fill(sheet: &mut Sheet, table: Node, budget: &mut CellBudget) -> Result<()> {
    let (mut top, mut merges) = (0usize, Vec::new());
    for row_node in table.descendants().filter(|node| is(*node, "table-row")) {
        let (bottom, mut left) = (top.saturating_add(count(row_node, "number-rows-repeated")), 0usize);
        for node in row_node.children().filter(Node::is_element) {
            let right = left.saturating_add(count(node, "number-columns-repeated"));
            let cell = cell(node);
            if is(node, "table-cell") && !cell.is_empty() {
                for (row, column) in (top..bottom).flat_map(|row| (left..right).map(move |at| (row, at))) {
                    sheet.put(row, column, cell.clone(), budget)?;
                    let height = count(node, "number-rows-spanned");
                    merges.extend((height > 1).then_some((row, column, row.saturating_add(height - 1))));
                }
            }
            left = right;
        }
        top = bottom;
    }
    merges.into_iter().try_for_each(|(row, column, last_row)| sheet.merge(row, column, last_row, budget))
}

fn cell(node: Node) -> Cell {
    let paragraphs = Vec::from_iter(node.children().filter(|child| is(*child, "p")).map(words));
    let shown = paragraphs.join("\n");
    let has_type = |wanted| node.attributes().any(|own| own.name() == "value-type" && own.value() == wanted);
    if has_type("error") {
        Cell::flawed(&shown, Flaw::Error)
    } else if let Some(date) = attribute(node, "date-value") {
        times::iso_date(date)
    } else if let Some(time) = attribute(node, "time-value").and_then(|time| time.parse().ok()) {
        time_cell(time, &shown)
    } else if let Some(truth) = attribute(node, "boolean-value") {
        Cell::of(&truth.to_uppercase())
    } else if let Some(number) = attribute(node, "value").and_then(|number| number.parse().ok()) {
        let exact = numbers::exact(number, has_type("percentage"));
        // A column that is too narrow shows only hashes.
        Cell::adorned(if shown.chars().all(|sign| sign == '#') { &exact } else { &shown }, &exact)
    } else {
        Cell::of(attribute(node, "string-value").filter(|text| !text.is_empty()).unwrap_or(&shown))
    }
}

fn time_cell(time: SignedDuration, shown: &str) -> Cell {
    let first_number = shown.split(':').next().and_then(|digits| digits.parse::<i64>().ok());
    let begins_with_hours = first_number.is_some_and(|number| number % 12 == time.as_hours() % 12);
    match shown.matches(':').count() == 1 && begins_with_hours {
        true => Cell::of(shown),
        false => times::with_seconds(time),
    }
}

fn words(paragraph: Node) -> String {
    let pieces = paragraph.descendants().map(|node| match node.tag_name().name() {
        "s" => " ".repeat(count(node, "c").min(MOST_SPACES)),
        "tab" => "\t".to_owned(),
        "line-break" => "\n".to_owned(),
        _ => node.text().filter(|_| node.is_text()).unwrap_or_default().to_owned(),
    });
    pieces.collect()
}

fn is(node: Node, name: &str) -> bool {
    node.tag_name().name() == name
}

/// The attribute of this name, in any namespace.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn count(node: Node, name: &str) -> usize {
    attribute(node, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
