//! The report in words and tables.

use std::io::{self, Write};

use anstyle::Style;

use crate::base::terminal::{counted, printable, shortened};
use crate::base::time::Time;
use crate::review::usage::{StepName, Tally, Usage};

const BOLD: Style = Style::new().bold();
const NAME_COLUMNS: usize = 80;
const MOST_FILES_NAMED: usize = 3;

pub fn write(usage: &Usage, out: &mut impl Write) -> io::Result<()> {
    let (Some(first), Some(last)) = (usage.days.keys().next(), usage.days.keys().next_back()) else {
        return writeln!(out, "Nothing was logged on those days.");
    };
    let all = &usage.in_all;
    let days = if first == last { format!("On {first}") } else { format!("From {first} to {last}") };
    let visits = all.visits().map(|visits| counted(visits as usize, "visit") + ", ").unwrap_or_default();
    let [playings, answers, faults] = sums(usage, all).map(|sum| sum as usize);
    let (playings, answers, faults) =
        (counted(playings, "playing"), counted(answers, "answer"), counted(faults, "fault"));
    writeln!(out, "{BOLD}{days}: {visits}{playings}, {answers} and {faults}.{BOLD:#}")?;
    if usage.days.values().any(|day| day.visits().is_none()) {
        writeln!(
            out,
            "An older player's log tells neither visits nor what was left early; a dash stands for those."
        )?;
    }
    if first != last {
        write_days(usage, out)?;
    }
    write_steps(usage, out)?;
    write_answers(usage, out)?;
    write_faults(all, out)
}

/// The playings, the answers and the faults.
fn sums(usage: &Usage, tally: &Tally) -> [u64; 3] {
    [
        usage.steps(tally).iter().map(|(_, playings)| playings.count).sum(),
        usage.answers(tally).iter().map(|(.., count)| count).sum(),
        tally.faults().iter().map(|(_, fault)| fault.count).sum(),
    ]
}

fn write_days(usage: &Usage, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{BOLD}Day             Visits  Playings  Answers  Faults{BOLD:#}")?;
    usage.days.iter().try_for_each(|(date, day)| {
        let (visits, [playings, answers, faults]) = (or_a_dash(day.visits()), sums(usage, day));
        writeln!(out, "{}  {visits:>6}  {playings:8}  {answers:7}  {faults:6}", date.strftime("%a %F"))
    })
}

fn write_steps(usage: &Usage, out: &mut impl Write) -> io::Result<()> {
    let steps = usage.steps(&usage.in_all);
    if !steps.is_empty() {
        writeln!(out, "\n{BOLD}Playings  Mean time  Left early  Step{BOLD:#}")?;
    }
    steps.into_iter().try_for_each(|(name, playings)| {
        let mean = or_a_dash(playings.mean().map(|seconds| Time::from_secs((10.0 * seconds).round() / 10.0)));
        let left_early = or_a_dash(usage.in_all.left_early(playings));
        writeln!(out, "{:8}  {mean:>9}  {left_early:>10}  {}", playings.count, title(name))
    })
}

fn write_answers(usage: &Usage, out: &mut impl Write) -> io::Result<()> {
    for answers in usage.answers(&usage.in_all).chunk_by(|one, next| one.0 == next.0) {
        writeln!(out, "\n{BOLD}Answers to {}{BOLD:#}", title(answers[0].0))?;
        let all: u64 = answers.iter().map(|(.., count)| count).sum();
        for &(_, answer, count) in answers {
            let percent = 100.0 * count as f64 / all as f64;
            writeln!(out, "{count:8}  {percent:3.0}%  {}", shortened(answer, NAME_COLUMNS))?;
        }
    }
    Ok(())
}

fn write_faults(tally: &Tally, out: &mut impl Write) -> io::Result<()> {
    let faults = tally.faults();
    if !faults.is_empty() {
        writeln!(out, "\n{BOLD}Faults{BOLD:#}")?;
    }
    faults.into_iter().try_for_each(|(message, fault)| {
        let mut files =
            Vec::from_iter(fault.files.iter().map(String::as_str).filter(|file| !message.contains(file)));
        if files.len() > MOST_FILES_NAMED {
            files.splice(MOST_FILES_NAMED.., ["and others"]);
        }
        let files = if files.is_empty() { String::new() } else { format!(" ({})", files.join(", ")) };
        let message = message.lines().next().unwrap_or_default();
        writeln!(out, "{:8}  {}", fault.count, printable(&format!("{message}{files}")))
    })
}

fn or_a_dash(figure: Option<impl ToString>) -> String {
    figure.map_or("-".to_owned(), |figure| figure.to_string())
}

fn title(StepName { id, file, page, label }: &StepName) -> String {
    let texts = [id, file, label].into_iter().flatten().map(|text| shortened(&text.0, NAME_COLUMNS));
    Vec::from_iter(texts.chain(page.map(|page| format!("page {page}")))).join(", ")
}
