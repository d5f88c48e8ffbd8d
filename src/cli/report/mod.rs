//! `mpn report`

mod text;

use std::collections::HashSet;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use jiff::civil::Date;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::failure::{Failure, Outcome};
use crate::base::terminal::{counted, shell_word, warn};
use crate::review::usage::{Damage, StepName, Tally, Unreadable, Usage, UsageReader};

/// Count visits, playings, answers and faults in the logs of `mpn play --log`
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn report played.jsonl\n  mpn report logs/*/played.jsonl* --from 2027-03-01 --to 2027-03-31 --json"
)]
pub struct Arguments {
    /// Logs of one sign or of many, in any order; they may be packed with gzip
    #[arg(required = true, value_name = "LOG")]
    logs: Vec<PathBuf>,
    /// The first day to count, such as 2027-03-01
    #[arg(long, value_name = "DATE", value_parser = date)]
    from: Option<Date>,
    /// The last day to count
    #[arg(long, value_name = "DATE", value_parser = date)]
    to: Option<Date>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The days are made one at a time as they are written, since there may be years of them.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    in_all: Value,
    #[serde(serialize_with = "each_day")]
    days: &'a Usage,
}

fn date(text: &str) -> Result<Date, String> {
    Date::strptime("%Y-%m-%d", text.trim())
        .ok()
        .filter(|date| date.year() >= 1000)
        .ok_or_else(|| "it is no date; write the year, the month and the day, as in 2027-03-01".to_owned())
}

pub fn run(arguments: Arguments) -> Outcome {
    let (from, to) = (arguments.from.unwrap_or(Date::MIN), arguments.to.unwrap_or(Date::MAX));
    if from > to {
        return Err(Failure::Usage(format!("--from {from} is later than --to {to}")));
    }
    let (mut reader, mut seen) = (UsageReader::default(), HashSet::new());
    for path in arguments.logs.iter().filter(|path| seen.insert(path.canonicalize().unwrap_or(path.into()))) {
        let name = path.display();
        if path.is_dir() {
            let all = shell_word(path).trim_end_matches('/').to_owned();
            return Err(Failure::Input(format!("{name} is a folder; name the logs in it, as in {all}/*")));
        }
        match read(&mut reader, path) {
            Ok(None) => {}
            Ok(Some(Damage { count: 1, first_line })) => {
                warn(&format!("line {first_line} of {name} is damaged, and is left out"))
            }
            Ok(Some(Damage { count, first_line })) => {
                let lines = counted(count, "damaged line");
                warn(&format!("{lines} of {name} are left out; the first is line {first_line}"))
            }
            Err(error) => return Err(Failure::Input(format!("cannot read {name}: {error}"))),
        }
    }
    let (usage, mut out) = (reader.finish(from..=to), BufWriter::new(anstream::stdout().lock()));
    if arguments.json {
        let json = Json { in_all: with_counts(json!({}), &usage, &usage.in_all), days: &usage };
        serde_json::to_writer(&mut out, &json).map_err(std::io::Error::from)?;
        writeln!(out)?;
    } else {
        text::write(&usage, &mut out)?;
    }
    Ok(out.flush()?)
}

fn read(reader: &mut UsageReader, path: &Path) -> Result<Option<Damage>, Unreadable> {
    const GZIP: [u8; 2] = [0x1f, 0x8b];
    let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
    if file.fill_buf()?.starts_with(&GZIP) {
        reader.read(BufReader::new(MultiGzDecoder::new(file)))
    } else {
        reader.read(file)
    }
}

fn each_day<S: Serializer>(usage: &&Usage, serializer: S) -> Result<S::Ok, S::Error> {
    let days = usage.days.iter();
    serializer.collect_seq(days.map(|(date, day)| with_counts(json!({"date": date.to_string()}), usage, day)))
}

fn with_counts(mut object: Value, usage: &Usage, tally: &Tally) -> Value {
    let steps = usage.steps(tally).into_iter().map(|(name, playings)| {
        let (plays, mean, left_early) = (playings.count, playings.mean(), tally.left_early(playings));
        let step =
            json!({"id": name.id, "file": name.file, "plays": plays, "mean": mean, "left_early": left_early});
        told_apart(step, name)
    });
    let answers = usage.answers(tally).into_iter().map(|(question, answer, count)| {
        told_apart(json!({"id": question.id, "answer": answer, "count": count}), question)
    });
    let faults =
        tally.faults().into_iter().map(|(message, fault)| json!({"message": message, "count": fault.count}));
    object["visits"] = tally.visits().into();
    object["steps"] = steps.collect();
    object["answers"] = answers.collect();
    object["faults"] = faults.collect();
    object
}

/// Adds the page and the label, where the log has them.
fn told_apart(mut object: Value, name: &StepName) -> Value {
    if let Some(page) = name.page {
        object["page"] = page.into();
    }
    if let Some(label) = &name.label {
        object["label"] = json!(label);
    }
    object
}
