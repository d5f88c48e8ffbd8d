//! How a show was used, by the logs of `mpn play --log`. Memory grows with the days and the steps, and not with the lines.

mod line;
mod pairing;
mod tally;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};
use std::ops::RangeInclusive;

use indexmap::IndexSet;
use jiff::civil::Date;

pub use self::line::StepName;
use self::line::{Line, TimeReader, When};
use self::pairing::{End, LooseEnds};
pub use self::tally::{Playings, Tally};

/// A longer line is taken in pieces, each of which is damaged.
const LONGEST_LINE: u64 = 1 << 20;
/// A file is no log if it starts with so many lines that are none of ours.
const MOST_FOREIGN_LINES: u64 = 100;

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it is not a log of `mpn play --log`, whose lines are JSON with a `time` and an `event`")]
    NoLog,
    #[error("it has been saved as UTF-16; copy the log itself, or save it as UTF-8")]
    Utf16,
}

/// The lines of a file that could not be read.
pub struct Damage {
    pub count: usize,
    pub first_line: u64,
}

#[derive(Default)]
pub struct UsageReader {
    names: IndexSet<StepName<'static>, foldhash::fast::RandomState>,
    days: BTreeMap<Date, Tally>,
    files: Vec<LooseEnds>,
}

pub struct Usage {
    names: Vec<StepName<'static>>,
    pub days: BTreeMap<Date, Tally>,
    pub in_all: Tally,
}

impl UsageReader {
    pub fn read(&mut self, mut log: impl BufRead) -> Result<Option<Damage>, Unreadable> {
        if matches!(
            log.fill_buf()?,
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [b'{', 0, b'"', 0, ..] | [0, b'{', 0, ..]
        ) {
            return Err(Unreadable::Utf16);
        }
        let (mut times, mut loose, mut bytes) = (TimeReader::default(), LooseEnds::default(), Vec::new());
        let (mut damage, mut is_a_log) = (None, false);
        for number in 1.. {
            bytes.clear();
            if log.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes)? == 0 {
                break;
            }
            let line = Line::parse(&bytes);
            if let Ok(line) = &line
                && let Some(when) = times.read(line.time)
            {
                is_a_log = true;
                self.count(line, when, &mut loose);
            } else if !is_blank(&bytes) {
                // A log's only line may be one that is cut off.
                is_a_log |= bytes.starts_with(br#"{"time"#) && line.is_err_and(|error| error.is_eof());
                damage.get_or_insert(Damage { count: 0, first_line: number }).count += 1;
            }
            if !is_a_log && number == MOST_FOREIGN_LINES {
                return Err(Unreadable::NoLog);
            }
        }
        self.files.push(loose);
        if is_a_log || damage.is_none() { Ok(damage) } else { Err(Unreadable::NoLog) }
    }

    pub fn finish(mut self, dates: RangeInclusive<Date>) -> Usage {
        for (start, end) in pairing::across(std::mem::take(&mut self.files)) {
            self.count_an_end(start, end);
        }
        self.days.retain(|date, _| dates.contains(date));
        let mut in_all = Tally::default();
        self.days.values().for_each(|day| in_all.add(day));
        Usage { names: Vec::from_iter(self.names), days: self.days, in_all }
    }

    fn count(&mut self, line: &Line, when: When, loose: &mut LooseEnds) {
        loose.note_a_line(when.millis);
        let day = self.days.entry(when.date).or_default();
        day.has_reasons |= line.by.is_some() || matches!(line.event, "exit" | "set" | "signal");
        let mut step = || number_of(&mut self.names, &line.step());
        match (line.event, &line.answer, &line.message) {
            // A narration is no playing beside that of its picture.
            ("start" | "end", ..) if line.part.is_some() => {}
            ("start", ..) => {
                let step = step();
                day.playings_of(step).note_a_start(when.millis);
                loose.start(step, when);
            }
            ("end", ..) => {
                let is_early = line.by.map(|by| matches!(by, "exit" | "idle" | "seek"));
                let end = End { step: step(), millis: when.millis, is_early };
                if let Some(start) = loose.end(end) {
                    self.count_an_end(start, end);
                }
            }
            ("lap", ..) => day.visits += u64::from(line.pressed == Some(true)),
            ("answer", Some(answer), _) => {
                *day.answers.entry((step(), answer.0.to_string())).or_default() += 1
            }
            ("fault", _, Some(message)) => {
                let fault = day.faults.entry(message.0.to_string()).or_default();
                fault.count += 1;
                fault.files.extend(line.file.iter().map(|file| file.0.to_string()));
            }
            _ => {}
        }
    }

    /// A playing belongs to the day on which it started.
    fn count_an_end(&mut self, start: When, end: End) {
        let playings = self.days.entry(start.date).or_default().playings_of(end.step);
        playings.note_an_end(end.millis - start.millis, end.is_early);
    }
}

impl Usage {
    /// In the order in which they first played.
    pub fn steps<'a>(&'a self, tally: &'a Tally) -> Vec<(&'a StepName<'a>, &'a Playings)> {
        let mut steps =
            Vec::from_iter(tally.steps.iter().map(|(&step, playings)| (&self.names[step], playings)));
        steps.sort_by_key(|&(name, playings)| (playings.first, name));
        steps
    }

    /// Each question's answers stand together, with the commonest first.
    pub fn answers<'a>(&'a self, tally: &'a Tally) -> Vec<(&'a StepName<'a>, &'a str, u64)> {
        let answers = tally.answers.iter();
        let mut answers = Vec::from_iter(
            answers.map(|((question, answer), &count)| (&self.names[*question], &**answer, count)),
        );
        answers.sort_by_key(|&(question, _, count)| (question, Reverse(count)));
        answers
    }
}

fn number_of(names: &mut IndexSet<StepName<'static>, foldhash::fast::RandomState>, name: &StepName) -> usize {
    let known: &IndexSet<StepName, _> = names;
    known.get_index_of(name).unwrap_or_else(|| names.insert_full(name.owned()).0)
}

fn is_blank(line: &[u8]) -> bool {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).iter().all(|&byte| byte <= b' ')
}
