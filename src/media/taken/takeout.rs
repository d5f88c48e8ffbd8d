//! The JSON file in which Google Takeout keeps a photo's date.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde_json::Value;

use crate::media::file;

/// Takeout cuts a JSON file's name to this many characters, before it adds a copy's number and `.json`.
const LONGEST_NAME: usize = 46;
/// An edited photo has one of these endings, by the account's language, and shares the original's JSON file.
const EDITED: &str = "-edited/-bearbeitet/-modifié/-editado/-ha editado/-modificato/-bewerkt/\
    -edytowane/-編集済み";

/// The time that one of `json_files` gives for the photo or film at `path`, and that file.
pub(super) fn find(path: &Path, json_files: &HashSet<PathBuf>) -> Option<(Timestamp, PathBuf)> {
    if json_files.is_empty() {
        return None;
    }
    let candidates = names(path.file_stem()?.to_str()?, path.extension()?.to_str()?);
    let present = candidates.into_iter().map(|name| path.with_file_name(name));
    present.filter(|json| json_files.contains(json)).find_map(|json| Some((time_in(&json)?, json)))
}

/// The names that the JSON file may have, the surest first.
fn names(stem: &str, extension: &str) -> Vec<String> {
    // The second `a.jpg` is `a(1).jpg`, and its JSON file is `a.jpg(1).json`.
    let (original, copy) =
        stem.split_at(stem.rfind('(').filter(|_| stem.ends_with(')')).unwrap_or(stem.len()));
    let unedited = EDITED.split('/').find_map(|ending| original.strip_suffix(ending)).unwrap_or(original);
    let mut names = Vec::new();
    for (stem, copy) in [(stem, ""), (original, copy), (unedited, copy)] {
        let name = format!("{stem}.{extension}");
        let whole = Vec::from_iter(name.chars().chain(".supplemental-metadata".chars()));
        let lengths = name.chars().count().min(LONGEST_NAME)..=whole.len();
        names.extend(lengths.map(|length| format!("{}{copy}.json", String::from_iter(&whole[..length]))));
        names.push(format!("{stem}{copy}.json"));
    }
    names
}

fn time_in(json: &Path) -> Option<Timestamp> {
    let facts: Value = serde_json::from_slice(&file::read(json, 1).ok()?).ok()?;
    let seconds = &facts["photoTakenTime"]["timestamp"];
    let seconds = seconds.as_i64().or_else(|| seconds.as_str()?.parse().ok())?;
    Timestamp::from_second(seconds).ok().filter(|_| seconds != 0)
}
