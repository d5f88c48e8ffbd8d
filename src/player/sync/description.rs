//! What two players must have alike to play in step, and the words for what they do not.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::base::calendar::Now;
use crate::base::diagnostic::{SourceId, quoted};
use crate::base::time::Time;
use crate::language::scenario::Shuffle;
use crate::show::{Show, Variants};

/// One entry's shows, as they were read for one lap. The pictures themselves may differ from player to player.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Description {
    pub entry: usize,
    seed: u64,
    lap: u64,
    /// The files that the lap before ended on, from the scenario's folder.
    ended_on: Vec<String>,
    /// The date by which rows were picked, if any were.
    today: Option<String>,
    /// A hash of the scenario's text, unless it is a PDF, a deck or a folder that is played as it is.
    scenario: Option<u64>,
    /// The name and the hash of each include, deck and table.
    texts: Vec<(String, u64)>,
    /// For each combination of settings, the name and the length of each medium, in order.
    media: Vec<Vec<(String, Option<Time>)>>,
    steps: Vec<usize>,
}

impl Description {
    pub fn of(variants: &Variants) -> Description {
        let (show, shuffle) = (&variants.all()[0], variants.all()[0].shuffle());
        let (sources, folder) = (&show.script.sources, &show.script.folder);
        let others = sources.files().iter().filter(|file| file.id != SourceId::OUTERMOST);
        Description {
            entry: show.entry(),
            seed: shuffle.seed,
            lap: shuffle.lap,
            ended_on: shuffle.ended_on.iter().map(|path| name_from(folder, path)).collect(),
            today: variants
                .all()
                .iter()
                .find_map(|show| show.script.tables.today)
                .as_ref()
                .map(Date::to_string),
            scenario: (!sources.is_implied).then(|| hash(&sources[SourceId::OUTERMOST].text)),
            texts: others.map(|file| (name_from(folder, &file.real_path), hash(&file.text))).collect(),
            media: variants.all().iter().map(|show| media_of(show)).collect(),
            steps: variants.all().iter().map(|show| show.script.steps.len()).collect(),
        }
    }

    /// The order that the leader's folders have, for a scenario that lies in `folder`.
    pub fn shuffle(&self, folder: &Path) -> Shuffle {
        let ended_on = self.ended_on.iter().map(|name| folder.join(name)).collect::<Vec<PathBuf>>();
        Shuffle { seed: self.seed, lap: self.lap, ended_on }
    }

    /// The time for which the leader has read its tables. Its lap may have begun before midnight.
    pub fn now(&self) -> Now {
        let today = self.today.as_ref().and_then(|today| today.parse::<Date>().ok());
        today.map_or_else(Now::default, |today| Now::OnTheWall(today.into()))
    }

    /// Why a follower with this description cannot play in step with a leader that has the other.
    pub fn difference_from(&self, leaders: &Description) -> Option<String> {
        if self.scenario != leaders.scenario {
            return Some("the follower has another scenario than the leader".to_owned());
        }
        // The sheets of a workbook share one name.
        let differs = |text: &&(String, u64)| {
            !leaders.texts.contains(text) && leaders.texts.iter().any(|(name, _)| *name == text.0)
        };
        if let Some((name, _)) = self.texts.iter().find(differs) {
            return Some(format!(
                "the follower has another scenario than the leader: {} differs",
                quoted(name)
            ));
        }
        let mut combinations = self.media.iter().zip(&leaders.media);
        combinations.find_map(|(own, theirs)| difference_of_media(own, theirs)).or_else(|| {
            let advice = "give both the same files, the same --controls and the same version of mpn";
            (self.entry != leaders.entry || self.today != leaders.today || self.steps != leaders.steps)
                .then(|| format!("the follower makes other steps of the scenario than the leader; {advice}"))
        })
    }
}

fn difference_of_media(own: &[(String, Option<Time>)], leaders: &[(String, Option<Time>)]) -> Option<String> {
    let lengths_in = |media: &[(String, Option<Time>)]| HashMap::<_, _>::from_iter(media.iter().cloned());
    let (own_lengths, their_lengths) = (lengths_in(own), lengths_in(leaders));
    if let Some((name, _)) = leaders.iter().find(|(name, _)| !own_lengths.contains_key(name)) {
        return Some(format!("the leader plays {}, which the follower lacks", quoted(name)));
    }
    if let Some((name, _)) = own.iter().find(|(name, _)| !their_lengths.contains_key(name)) {
        return Some(format!("the follower plays {}, which the leader lacks", quoted(name)));
    }
    let ((name, length), (their_name, their_length)) =
        own.iter().zip(leaders).find(|(own, theirs)| own != theirs)?;
    if name != their_name {
        return Some(format!(
            "the follower plays {} where the leader plays {}",
            quoted(name),
            quoted(their_name)
        ));
    }
    let told = |length: &Option<Time>| match length {
        Some(length) => format!("a length of {} s", (length.as_secs() * 1e6).round() / 1e6),
        None => "no length".to_owned(),
    };
    Some(format!(
        "{} has {} at the follower, and {} at the leader",
        quoted(name),
        told(length),
        told(their_length)
    ))
}

fn media_of(show: &Show) -> Vec<(String, Option<Time>)> {
    let played = show.script.steps.iter().filter_map(|step| step.body.file());
    played
        .map(|file| {
            (
                name_from(&show.script.folder, show.path(file)),
                show.file_info(file).and_then(|info| info.duration),
            )
        })
        .collect()
}

/// A file outside the folder lies elsewhere on each machine, and so is known by its name alone.
fn name_from(folder: &Path, path: &Path) -> String {
    let inside = path.strip_prefix(folder).ok().filter(|inside| !inside.as_os_str().is_empty());
    let name = inside.or(path.file_name().map(Path::new)).unwrap_or(path);
    Vec::from_iter(name.iter().map(|part| part.to_string_lossy())).join("/")
}

/// A copy may have gained other line ends on its way, or lost the last.
fn hash(text: &str) -> u64 {
    xxh3_64(Vec::from_iter(text.trim_end().lines()).join("\n").as_bytes())
}
