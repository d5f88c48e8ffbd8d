//! What every command that reads a scenario shares: checking it first, `--input`, `--seed` and `--from`.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::failure::Failure;
use crate::base::keyboard;
use crate::base::terminal::{counted, warn};
use crate::base::time::Time;
use crate::language::scenario::Shuffle;
use crate::model::engine::Input;
use crate::review::lint;
use crate::review::rehearsal::{self, Rehearsals};
use crate::show::{self, Loaded, Show};

/// A scenario that has passed its check.
pub struct Checked {
    pub show: Arc<Show>,
    pub loaded: Loaded,
}

#[derive(clap::Args)]
pub struct Presses {
    /// Replay a press at a time of the scenario, such as 2.5=next or 1:10=b; can be repeated
    #[arg(long = "input", value_name = "TIME=KEY", value_parser = press)]
    pub all: Vec<(Time, Input)>,
}

#[derive(clap::Args, Clone, Copy)]
pub struct Seed {
    /// The same seed gives the same order to a folder that is shuffled
    #[arg(long, default_value_t = Shuffle::default().seed, value_name = "N")]
    pub seed: u64,
}

impl Seed {
    pub fn shuffle(self) -> Shuffle {
        Shuffle { seed: self.seed, lap: 0 }
    }
}

fn press(text: &str) -> Result<(Time, Input), String> {
    let (time, key) = text.split_once('=').ok_or("write it like 2.5=next")?;
    let key = keyboard::canonical(key).ok_or("the key is one character, `next`, or a name such as `left`")?;
    Ok((time.parse::<Time>().map_err(|error| error.to_string())?, Input::Key(key.into())))
}

/// Prints the diagnostics. With `json`, a failure also gives the report of `mpn check --json`.
pub fn checked(path: &Path, shuffle: Shuffle, json: bool) -> Result<Checked, Failure> {
    let mut loaded = show::load(path, shuffle);
    lint::lint(&mut loaded);
    let show = loaded.show.clone().ok_or_else(|| refuse(path, &loaded, json))?;
    loaded.print_diagnostics();
    Ok(Checked { show, loaded })
}

/// Reads a log for `--from`, and warns of the part that no longer fits.
pub fn rehearsals(log: &Path, show: &Show) -> Result<Rehearsals, Failure> {
    let rehearsals = rehearsal::read(log, &show.script).map_err(Failure::Input)?;
    if rehearsals.unmatched > 0 && !rehearsals.observed.is_empty() {
        let left_out = counted(rehearsals.unmatched, "recorded wait");
        warn(&format!(
            "{}: {left_out} left out, for a step or an answer that the scenario no longer has",
            log.display()
        ));
    }
    Ok(rehearsals)
}

pub fn refuse(path: &Path, loaded: &Loaded, json: bool) -> Failure {
    loaded.print_diagnostics();
    if json {
        let _ = writeln!(anstream::stdout(), "{}", report(path, loaded, false));
    }
    Failure::Reported
}

pub fn report(path: &Path, loaded: &Loaded, ok: bool) -> Value {
    let diagnostics = loaded.diagnostics.iter().map(|diagnostic| {
        json!({
            "severity": diagnostic.severity(),
            "code": diagnostic.code.name(),
            "message": diagnostic.message,
            "hint": diagnostic.hint,
            "file": loaded.sources.path(diagnostic.span.file).to_string_lossy(),
            "line": diagnostic.span.line,
            "column": diagnostic.span.column,
        })
    });
    let mut report = json!({
        "file": path.to_string_lossy(),
        "ok": ok,
        "duration": loaded.show.as_ref().map(|show| show.duration().as_json_secs()),
        "net": loaded.size.map(|[places, transitions]| json!({"places": places, "transitions": transitions})),
    });
    report["diagnostics"] = diagnostics.collect();
    report
}
