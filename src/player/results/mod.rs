//! The table of `--results`: a row for each lap in which a question was answered.
//!
//! The row is written at the first answer, and written over at each later one, so a crash loses none.

mod table;

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use indexmap::IndexSet;

use self::table::{ResultCell, ResultsTable, Row};
use super::core::{Core, Event, LapResult};
use super::party::{News, Party};
use super::wall_clock::WallClock;
use crate::base::terminal::warn;
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::show::{Lineup, Show};
use crate::system::output::fail_at_size_limit;

const FIRST_COLUMNS: [&str; 4] = ["time", "name", "score", "best"];

/// A file that has been found fit to take a show's results.
pub struct ResultsFile {
    table: ResultsTable,
    viewer: String,
}

pub struct Results {
    viewer: String,
    clock: WallClock,
    last_answered_at: String,
    /// The show with its default settings. It names the columns, so that a class has one table in any language.
    usual: Option<Arc<Show>>,
    /// Each row comes with whether it is the final one of its lap.
    rows: Sender<(Row, bool)>,
    writer: JoinHandle<()>,
}

impl ResultsFile {
    /// Fails with the reason if rows cannot be added to the file. A new file is made only for its first row.
    pub fn check(path: &Path, lineup: &Lineup, viewer: String) -> Result<ResultsFile, String> {
        let mut columns = IndexSet::<_>::from_iter(FIRST_COLUMNS.map(str::to_owned));
        for show in lineup.with_each_combination().next().iter().flat_map(Lineup::shows) {
            columns.extend(questions(&show.script).into_iter().map(|(_, name)| name));
        }
        if columns.len() == FIRST_COLUMNS.len() {
            warn(&format!("the show asks no question, so nothing will be written to {}", path.display()));
        }
        let table = ResultsTable { path: path.to_owned(), columns: Vec::from_iter(columns) };
        table.check().map_err(|error| error.to_string())?;
        Ok(ResultsFile { table, viewer })
    }
}

/// Each question with the name of its column: its id, or else the first words that it shows.
fn questions(script: &Script) -> Vec<(StepId, String)> {
    let mut taken = IndexSet::<_>::from_iter(FIRST_COLUMNS.map(str::to_owned));
    let mut all = Vec::new();
    for (id, step) in script.steps.iter_enumerated() {
        let Body::Choose(question) = &step.body else { continue };
        let mut shown = question.show.into_iter().flat_map(|shown| script.steps[shown].extent.iter());
        let words = shown.find(|&shown| matches!(script.steps[shown].body, Body::Slide(_) | Body::Text(..)));
        let name = script.full_id(id).or(words.map(|words| script.content(words, None)));
        let name = name.map(|name| table::as_text(&name)).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("question {}", all.len() + 1));
        let mut unique = name.clone();
        for number in 2.. {
            if taken.insert(unique.clone()) {
                break;
            }
            unique = format!("{name} ({number})");
        }
        all.push((id, unique));
    }
    all
}

impl Results {
    /// The file is written on a thread of its own, so that no disk can hold the show up.
    pub fn start(ResultsFile { table, viewer }: ResultsFile, clock: WallClock) -> Results {
        let (rows, coming) = channel();
        let writer = std::thread::spawn(move || {
            fail_at_size_limit();
            write_rows(&table, coming.into_iter());
        });
        Results { viewer, clock, last_answered_at: String::new(), usual: None, rows, writer }
    }

    fn row(&self, LapResult { show, score, answers, .. }: &LapResult) -> Row {
        let first_cells = [
            ResultCell::Text(self.last_answered_at.clone()),
            ResultCell::Text(self.viewer.clone()),
            ResultCell::Number(score.points),
            ResultCell::Number(score.best),
        ];
        let mut row = Row::from_iter(FIRST_COLUMNS.map(str::to_owned).into_iter().zip(first_cells));
        let is_its_variant = |usual: &&Arc<Show>| {
            Arc::ptr_eq(&usual.script.sources, &show.script.sources) && usual.entry() == show.entry()
        };
        let usual = self.usual.as_ref().filter(is_its_variant).unwrap_or(show);
        for ((question, _), (_, column)) in questions(&show.script).into_iter().zip(questions(&usual.script))
        {
            row.extend(answers.get(&question).map(|answer| (column, ResultCell::Text(answer.clone()))));
        }
        row
    }
}

/// A final row that cannot be written is printed, and tried again with the next row and at the end.
fn write_rows(table: &ResultsTable, rows: impl Iterator<Item = (Row, bool)>) {
    let (path, mut waiting) = (table.path.display(), Vec::new());
    let (mut outdated_line, mut is_within_a_lap) = (None, false);
    for (row, is_final) in rows {
        let words = table::in_words(&row);
        if is_final && row.keys().any(|column| !table.columns.contains(column)) {
            warn(&format!("{path} has no column for a question that was edited; the whole row is {words}"));
        }
        if std::mem::replace(&mut is_within_a_lap, !is_final) {
            waiting.pop();
        }
        waiting.push(row);
        match table.add(&waiting, outdated_line.as_deref()) {
            Ok(last_line) => {
                waiting.clear();
                outdated_line = is_within_a_lap.then_some(last_line);
            }
            Err(error) if is_final => warn(&format!("cannot write {path}: {error}; the row is {words}")),
            Err(_) => {}
        }
    }
    if !waiting.is_empty() && table.add(&waiting, outdated_line.as_deref()).is_ok() {
        warn(&format!("{path} could be written after all, and has every row"));
    }
}

impl Party for Results {
    fn hear(&mut self, news: &News) {
        match news {
            News::Event(Event::Answered(_)) => self.last_answered_at = self.clock.local_reading(),
            News::Event(Event::LapMarked(result)) => _ = self.rows.send((self.row(result), result.is_final)),
            News::ClockSet(clock) => self.clock.clone_from(clock),
            News::Event(_) | News::Fault { .. } | News::FramesDropped(_) | News::Edited(_) => {}
        }
    }

    fn observe(&mut self, core: &Core) {
        self.usual = core.variants().all().first().cloned();
    }

    fn close(self: Box<Self>, _: &Core) {
        drop(self.rows);
        let _ = self.writer.join();
    }
}
