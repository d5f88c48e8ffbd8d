//! What every command that reads a scenario shares: checking it first, `--input`, `--scene`, `--seed`, `--now`, `--set` and `--from`.

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::failure::Failure;
use crate::authoring::pack::linked_pictures;
use crate::base::calendar::Now;
use crate::base::diagnostic::{Position, quoted};
use crate::base::keyboard;
use crate::base::settings::{NamedValue, SettingList};
use crate::base::terminal::{counted, printable, warn};
use crate::base::time::Time;
use crate::language::scenario::{Script, Shuffle};
use crate::render::picture::buttons::{Gesture, Replay, timed_gesture};
use crate::review::rehearsal::{self, Rehearsals};
use crate::review::{Depth, check};
use crate::show::{Lineup, Loaded, Loader, Playthrough, SceneName, Show};
use crate::system::console;

/// A scenario that has passed its check.
pub struct Checked {
    /// The one show, or the entry of a schedule whose turn it is.
    pub show: Arc<Show>,
    pub loaded: Loaded,
    /// The time of `--now`, or else the machine's.
    pub now: Timestamp,
}

#[derive(clap::Args)]
pub struct Presses {
    /// Replay a key, a signal, a button or a touch at a time of the scenario: 2.5=next, 4=label:Home, 9=@640,360, 12=set:lang=fr; can be repeated
    #[arg(long = "input", value_name = "TIME=KEY", value_parser = timed_gesture)]
    pub all: Vec<(Time, Gesture)>,
}

/// What picks one of a scenario's shows.
#[derive(clap::Args, Clone, Default)]
pub struct Circumstances {
    /// Take this for the date and time, in the show's time zone, such as 2027-03-01T13:59:58
    #[arg(long, value_name = "DATETIME", value_parser = date_and_time)]
    pub now: Option<Now>,
    /// Give a setting a value in place of its default, such as lang=fr; can be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<NamedValue>,
}

#[derive(clap::Args, Clone, Copy)]
pub struct Seed {
    /// The same seed gives the same order to a folder that is shuffled
    #[arg(long, default_value_t = Shuffle::default().seed, value_name = "N")]
    pub seed: u64,
}

impl Presses {
    /// A lap that replays them, and then follows the plan. It keeps to the settings of `show`.
    pub fn plan(&self, show: &Arc<Show>) -> Result<Playthrough, Failure> {
        let replay = self.replay(show)?;
        replay.warn_of_missed_labels();
        for &(at, change) in &replay.changes {
            let (script, named) = (&show.script, show.script.settings.named(change));
            if !script.settings.holds(change, script.combination) {
                warn(&format!(
                    "--input: the press at {at} would set {named}, which only `mpn play` does; use --set {named}"
                ));
            }
        }
        Ok(Playthrough::planned(show, &replay.presses))
    }

    /// When a scene starts, if they are replayed.
    pub fn start_of(&self, scene: &SceneName, show: &Arc<Show>) -> Result<Time, Failure> {
        Ok(span_of(scene, &Playthrough::planned(show, &self.replay(show)?.presses))?.start)
    }

    /// Refuses a value that the show's settings do not have, and a signal that it does not declare.
    pub fn replay(&self, show: &Arc<Show>) -> Result<Replay, Failure> {
        for (_, gesture) in &self.all {
            match gesture {
                Gesture::Set(named) => check_value(&show.script.settings, named, "--input")?,
                Gesture::Key(name) if keyboard::is_a_signal(name) => check_signal(&show.script, name)?,
                _ => {}
            }
        }
        Ok(Replay::of(show, &self.all))
    }
}

pub fn span_of(scene: &SceneName, plan: &Playthrough) -> Result<Range<Time>, Failure> {
    plan.span_of(scene).map_err(|error| Failure::Usage(format!("--scene: {error}")))
}

fn check_signal(script: &Script, name: &str) -> Result<(), Failure> {
    let message = match script.signal(name) {
        Ok(_) => return Ok(()),
        Err(_) if script.signals.is_empty() => {
            format!("{} is no key and no signal; {}", quoted(name), Gesture::FORMS)
        }
        Err(message) => message,
    };
    Err(Failure::Usage(format!("--input: {message}")))
}

fn check_value(
    settings: &SettingList,
    NamedValue { name, value }: &NamedValue,
    flag: &str,
) -> Result<(), Failure> {
    match settings.find(name, value) {
        Ok(_) => Ok(()),
        Err((message, hint)) => Err(Failure::Usage(format!("{flag}: {message}; {hint}"))),
    }
}

impl Circumstances {
    pub fn loader(&self, shuffle: Shuffle) -> Loader {
        Loader { shuffle, now: self.now.unwrap_or_default(), ..Loader::default() }
    }

    /// Has the lineup seen with the values of `--set`, and gives the instant of `--now`.
    pub fn apply_to(&self, lineup: &mut Lineup) -> Result<Option<Timestamp>, Failure> {
        let settings = lineup.settings();
        for (index, named @ NamedValue { name, value }) in self.set.iter().enumerate() {
            check_value(settings, named, "--set")?;
            if self.set[..index].iter().any(|earlier| earlier.name == *name && earlier.value != *value) {
                return Err(Failure::Usage(format!("--set: {} is given two values", quoted(name))));
            }
        }
        lineup.choose(settings.with_named(&self.set));
        let instant = self.now.map(|now| now.instant(&lineup.zone())).transpose();
        instant.map_err(|error| Failure::Usage(format!("--now: {error}")))
    }
}

impl Seed {
    pub fn shuffle(self) -> Shuffle {
        Shuffle { seed: self.seed, ..Shuffle::default() }
    }
}

fn date_and_time(text: &str) -> Result<Now, &'static str> {
    let now = text.parse().map(Now::Exact).or_else(|_| text.parse().map(Now::OnTheWall));
    now.map_err(|_| "write a date and a time like 2027-03-01T09:30 or 2027-03-01T13:59:58")
}

/// Prints the diagnostics. With `json`, a failure also gives the report of `mpn check --json`.
pub fn checked(
    path: &Path,
    shuffle: Shuffle,
    circumstances: &Circumstances,
    json: bool,
) -> Result<Checked, Failure> {
    let mut loaded = circumstances.loader(shuffle).load(path);
    check(&mut loaded, Depth::Quick);
    let Some(lineup) = &mut loaded.lineup else { return Err(refuse(&loaded, json)) };
    console::print_diagnostics(&loaded.diagnostics, &loaded.sources);
    let instant = circumstances.apply_to(lineup)?.unwrap_or_else(Timestamp::now);
    Ok(Checked { show: lineup.at(instant).clone(), loaded, now: instant })
}

impl Checked {
    /// The files that no output may replace, in any entry of a schedule.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let linked = self.loaded.shows().into_iter().flat_map(|show| Vec::from_iter(linked_pictures(&show)));
        self.loaded.inputs().into_iter().chain(linked)
    }

    /// Says which entry of a schedule was taken, since that depends on the clock.
    pub fn tell_the_entry(self) -> Checked {
        let script = &self.show.script;
        let taken = match script.entry_name() {
            None => return self,
            Some(_) if script.is_an_empty_stage() => {
                "no entry of the schedule fits, so the stage is empty".to_owned()
            }
            Some(name) => format!("this is {name} of the schedule"),
        };
        console::ERR.print(&format!("note: {}; --now picks the time\n", printable(&taken)));
        self
    }
}

/// Reads a log for `--from`, and warns of the part that no longer fits.
pub fn rehearsals(log: &Path, show: &Show) -> Result<Rehearsals, Failure> {
    let rehearsals = rehearsal::read(log, &show.script).map_err(Failure::Input)?;
    if rehearsals.unmatched > 0 && !rehearsals.observed.is_empty() {
        let left_out = counted(rehearsals.unmatched, "recorded wait");
        let reason = "for a step or an answer that the scenario no longer has";
        warn(&format!("{}: {left_out} left out, {reason}", log.display()));
    }
    Ok(rehearsals)
}

pub fn refuse(loaded: &Loaded, json: bool) -> Failure {
    console::print_diagnostics(&loaded.diagnostics, &loaded.sources);
    if json {
        let _ = writeln!(anstream::stdout(), "{}", report(loaded, false));
    }
    Failure::Reported
}

pub fn report(loaded: &Loaded, ok: bool) -> Value {
    let diagnostics = loaded.diagnostics.iter().map(|diagnostic| {
        let Position { line, column } = loaded.sources.position(diagnostic.span);
        let mut found = json!({
            "severity": diagnostic.severity.name(),
            "code": diagnostic.code.name(),
            "message": diagnostic.placed_message(&loaded.sources),
            "hint": diagnostic.hint,
            "file": loaded.sources[diagnostic.span.file].path.to_string_lossy(),
            "line": line,
            "column": column,
        });
        if let Some(presses) = &diagnostic.counterexample {
            found["counterexample"] = json!(presses);
        }
        if !diagnostic.set.is_empty() {
            found["set"] = json!(diagnostic.set);
        }
        found
    });
    let mut report = json!({
        "file": loaded.path.to_string_lossy(),
        "ok": ok,
        "duration": loaded.lineup.iter().flat_map(Lineup::shows).map(|show| show.duration()).max().map(Time::as_json_secs),
        "net": loaded.size.map(|[places, transitions]| json!({"places": places, "transitions": transitions})),
    });
    report["diagnostics"] = diagnostics.collect();
    report
}
