//! A report that is gathered as text and as JSON together, so that the two say the same.

use std::io::{BufWriter, Write};

use serde_json::{Map, Value};
use unicode_width::UnicodeWidthStr;

use crate::base::terminal::{printable, visible};
use crate::cli::failure::Outcome;
use crate::workbench::net::{Net, OMEGA, Tokens, quoted};

/// A longer list is cut short in the text. The JSON has all of it.
const MAX_LISTED: usize = 24;

#[derive(Default)]
pub struct AnalysisReport {
    text: String,
    json: Map<String, Value>,
}

impl AnalysisReport {
    pub fn set(&mut self, field: &str, value: impl Into<Value>) {
        self.json.insert(field.to_owned(), value.into());
    }

    pub fn heading(&mut self, title: impl AsRef<str>) {
        let (bold, gap) = (anstyle::Style::new().bold(), if self.text.is_empty() { "" } else { "\n" });
        self.text += &format!("{gap}{bold}{}{bold:#}\n", printable(title.as_ref()));
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text += format!("  {}", printable(line.as_ref())).trim_end();
        self.text += "\n";
    }

    pub fn fact(&mut self, label: &str, value: impl AsRef<str>) {
        self.line(format!("{label:13} {}", value.as_ref()));
    }

    /// Columns are aligned left, or if `numeric`, all but the first right.
    pub fn table(&mut self, rows: &[Vec<String>], numeric: bool) {
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(cell.width());
        }
        for row in rows {
            let cells = row.iter().enumerate().map(|(column, cell)| {
                let padding = " ".repeat(widths[column] - cell.width());
                if numeric && column > 0 { padding + cell } else { cell.clone() + &padding }
            });
            self.line(cells.collect::<Vec<_>>().join("  "));
        }
    }

    pub fn print(self, as_json: bool) -> Outcome {
        let mut out = BufWriter::new(anstream::stdout());
        if as_json {
            // JSON allows some characters raw that a terminal would obey.
            for character in Value::Object(self.json).to_string().chars() {
                if visible(character) == character {
                    write!(out, "{character}")?;
                } else {
                    write!(out, "\\u{:04x}", u32::from(character))?;
                }
            }
            writeln!(out)?;
        } else {
            write!(out, "{}", self.text)?;
        }
        Ok(out.flush()?)
    }
}

/// As in 2,546,432.
pub fn grouped(number: usize) -> String {
    indicatif::HumanCount(number as u64).to_string()
}

pub fn yes_or_no(answer: Option<bool>) -> &'static str {
    answer.map_or("unknown", |answer| if answer { "yes" } else { "no" })
}

pub fn listed(names: &[&str]) -> String {
    let shown = names.iter().take(MAX_LISTED).map(|name| quoted(name)).collect::<Vec<_>>().join(" ");
    match names.len() {
        0 => "none".to_owned(),
        1..=MAX_LISTED => shown,
        all => format!("{shown} … and {} more", grouped(all - MAX_LISTED)),
    }
}

pub fn place_names(net: &Net, places: impl IntoIterator<Item = usize>) -> Vec<&str> {
    places.into_iter().map(|place| net.places[place].name.as_str()).collect()
}

pub fn transition_names(net: &Net, transitions: impl IntoIterator<Item = usize>) -> Vec<&str> {
    transitions.into_iter().map(|transition| net.transitions[transition].name.as_str()).collect()
}

/// The marked places by name.
pub fn marking_json(net: &Net, marking: &[Tokens]) -> Value {
    let marked = net.places.iter().zip(marking).filter(|&(_, &tokens)| tokens > 0);
    let count = |tokens: Tokens| if tokens == OMEGA { Value::from("omega") } else { Value::from(tokens) };
    marked.map(|(place, &tokens)| (place.name.clone(), count(tokens))).collect()
}
