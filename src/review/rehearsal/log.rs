//! The log of rehearsals: a line of JSON for each run, with how long each wait took and how it was answered.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::names::{answer_name, wait_names};
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::language::scenario::{Answer, Script};
use crate::model::net::StepId;
use crate::system::output::fail_at_size_limit;

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub waits: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub step: String,
    pub seconds: f64,
    pub answer: Option<String>,
}

/// For each wait, the length and the branch of each time it was played.
pub type Observed = HashMap<StepId, Vec<(Time, usize)>>;

#[derive(Default)]
pub struct Rehearsals {
    pub runs: usize,
    pub observed: Observed,
    /// The same, apart for each run that got about as far as any did.
    pub by_run: Vec<Observed>,
    /// How many others have some of the waits.
    pub broken_off: usize,
    /// Entries whose step or answer the scenario no longer has.
    pub unmatched: usize,
}

pub struct Recorder {
    file: File,
    path: PathBuf,
}

impl Recorder {
    /// Refuses a file that holds anything but rehearsals. A half-written last line is removed, so that none follows it.
    pub fn open(path: &Path) -> Result<Recorder, String> {
        let cannot_write = |error| format!("cannot write {}: {error}", path.display());
        let log = if path.exists() { Log::read(path)? } else { Log::default() };
        if let Some(length) = log.half_line_at {
            // On Windows, a file that is open for appending cannot be shortened.
            let file = File::options().write(true).open(path).map_err(cannot_write)?;
            file.set_len(length as u64).map_err(cannot_write)?;
        }
        let mut file = File::options().append(true).create(true).open(path).map_err(cannot_write)?;
        if log.lacks_a_line_end {
            file.write_all(b"\n").map_err(cannot_write)?;
        }
        Ok(Recorder { file, path: path.to_owned() })
    }

    /// A run in which no wait ended says nothing, and is not recorded.
    pub fn record(&mut self, run: &Run) {
        if !run.waits.is_empty()
            && let Err(error) = self.append(run)
        {
            warn(&format!("cannot write {}: {error}", self.path.display()));
        }
    }

    /// Half a line would spoil the log, so a failed write is taken back.
    fn append(&mut self, run: &Run) -> std::io::Result<()> {
        fail_at_size_limit();
        let length = self.file.metadata()?.len();
        let line = serde_json::to_string(run)? + "\n";
        self.file.write_all(line.as_bytes()).inspect_err(|_| drop(self.file.set_len(length)))
    }
}

pub fn read(path: &Path, script: &Script) -> Result<Rehearsals, String> {
    let runs = Log::read(path)?.runs;
    let steps: HashMap<String, StepId> =
        wait_names(script).into_iter().map(|(step, name)| (name, step)).collect();
    let mut rehearsals = Rehearsals { runs: runs.len(), ..Rehearsals::default() };
    for run in &runs {
        let mut own = Observed::new();
        for entry in &run.waits {
            let with_branch = |&step: &StepId| Some((step, branch_of(entry, script.answers(step))?));
            let Some((step, branch)) = steps.get(&entry.step).and_then(with_branch) else {
                rehearsals.unmatched += 1;
                continue;
            };
            for observed in [&mut own, &mut rehearsals.observed] {
                observed.entry(step).or_default().push((Time::from_secs(entry.seconds), branch));
            }
        }
        if !own.is_empty() {
            rehearsals.by_run.push(own);
        }
    }
    // A whole run may leave out the last slide, or take a shorter way through a question.
    let most = rehearsals.by_run.iter().map(Observed::len).max().unwrap_or(0);
    rehearsals.broken_off = rehearsals.by_run.extract_if(.., |own| 3 * own.len() < 2 * most).count();
    Ok(rehearsals)
}

fn branch_of(entry: &Entry, answers: &[Answer]) -> Option<usize> {
    match &entry.answer {
        Some(answer) => (0..answers.len()).find(|&branch| answer_name(&answers[branch], branch) == *answer),
        None => answers.is_empty().then_some(0),
    }
}

#[derive(Default)]
struct Log {
    runs: Vec<Run>,
    /// The last whole line has no line break after it.
    lacks_a_line_end: bool,
    /// The byte at which a half-written last line starts.
    half_line_at: Option<usize>,
}

impl Log {
    fn read(path: &Path) -> Result<Log, String> {
        let cannot_read = |error| format!("cannot read {}: {error}", path.display());
        if !path.metadata().map_err(cannot_read)?.is_file() {
            return Err(format!("{} is not an ordinary file", path.display()));
        }
        let bytes = std::fs::read(path).map_err(cannot_read)?;
        // Half a character would make the whole log seem to be in another encoding, so the half line goes first.
        let half_line_at = half_written_line(&bytes);
        let text = crate::base::encoding::decode(&bytes[..half_line_at.unwrap_or(bytes.len())]).text;
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let runs = lines.map(|(line, number)| {
            let is_sound = |run: &Run| {
                run.waits.iter().all(|entry| (0.0..=Time::YEAR.as_secs()).contains(&entry.seconds))
            };
            let message = "this line is not a rehearsal that `mpn play --rehearse` wrote";
            let run = serde_json::from_str(line).ok().filter(is_sound);
            run.ok_or_else(|| format!("{}:{number}: {message}", path.display()))
        });
        let runs = runs.collect::<Result<_, _>>()?;
        if half_line_at.is_some() {
            let number = text.lines().count() + 1;
            warn(&format!("{}:{number}: this line is only half written, and is left out", path.display()));
        }
        Ok(Log { runs, lacks_a_line_end: !text.is_empty() && !text.ends_with('\n'), half_line_at })
    }
}

/// Where the last line starts, if it is a rehearsal that breaks off. A power cut may leave zeros in place of the rest.
fn half_written_line(bytes: &[u8]) -> Option<usize> {
    const OPENING: &[u8] = b"{\"waits\"";
    let start = bytes.trim_ascii_end().iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let line = bytes[start..].trim_ascii_end();
    let written = &line[..line.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    // A file that has no whole rehearsal may be someone else's, unless it stops just as a failed write leaves it.
    let is_a_log = if start > 0 { !bytes[..start].contains(&0) } else { !bytes.ends_with(b"\n") };
    let opens_a_run = written.starts_with(OPENING) || OPENING.starts_with(written);
    let breaks_off = serde_json::from_slice::<Run>(written).is_err_and(|error| error.is_eof());
    (is_a_log && !line.is_empty() && opens_a_run && breaks_off).then_some(start)
}
