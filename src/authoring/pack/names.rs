//! Names in a packed show, which stay apart and are legal on any common file system.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::show::SCENARIO_IN_FOLDER;

pub const MEDIA: &str = "media";

pub struct Names {
    given: BTreeMap<PathBuf, String>,
    /// In lower case.
    taken: HashSet<String>,
    /// How many files have wanted each name.
    claims: HashMap<String, usize>,
}

impl Names {
    pub fn new(scenario: &Path, reserved: &[&str]) -> Names {
        Names {
            given: BTreeMap::from([(scenario.to_owned(), SCENARIO_IN_FOLDER.to_owned())]),
            taken: reserved.iter().chain(&[SCENARIO_IN_FOLDER, MEDIA]).map(|&name| name.to_owned()).collect(),
            claims: HashMap::new(),
        }
    }

    /// The path from the top of the folder for the file at `path`, whose links are resolved.
    pub fn of(&mut self, path: &Path, is_scenario: bool) -> String {
        self.of_a_copy(path, path, is_scenario)
    }

    /// A table lies beside the scenario, where a curator finds it.
    pub fn of_a_table(&mut self, path: &Path, extension: &str) -> String {
        self.of_a_copy(path, &path.with_extension(extension), true)
    }

    /// Like [`Names::of`], in a folder in which any other name is free.
    pub fn in_a_folder_of_its_own(&mut self, path: &Path) -> String {
        if !self.given.contains_key(path) {
            let folder = self.free_name(&path.with_extension(""), false);
            let file = self.free_name(path, false).replacen(MEDIA, &folder, 1);
            self.give(path.to_owned(), &file);
        }
        self.given[path].clone()
    }

    fn of_a_copy(&mut self, path: &Path, wanted: &Path, is_at_the_top: bool) -> String {
        if !self.given.contains_key(path) {
            let name = self.free_name(wanted, is_at_the_top);
            self.given.insert(path.to_owned(), name);
        }
        self.given[path].clone()
    }

    fn free_name(&mut self, wanted: &Path, is_at_the_top: bool) -> String {
        let folder = if is_at_the_top { String::new() } else { format!("{MEDIA}/") };
        let mut stem = portable(&wanted.file_stem().unwrap_or_default().to_string_lossy());
        if is_device(&stem) {
            stem.insert(0, '_');
        }
        let extension = wanted
            .extension()
            .map(|end| format!(".{}", portable(&end.to_string_lossy())))
            .unwrap_or_default();
        let claims = self.claims.entry(format!("{folder}{stem}{extension}").to_lowercase()).or_default();
        loop {
            *claims += 1;
            let number = if *claims == 1 { String::new() } else { format!("-{claims}") };
            let name = format!("{folder}{stem}{number}{extension}");
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
        }
    }

    /// For a file that is found by its name, which must follow another's.
    pub fn give(&mut self, path: PathBuf, name: &str) {
        self.taken.insert(name.to_lowercase());
        self.given.insert(path, name.to_owned());
    }

    /// Gives the file this very path, unless it has another, or this one is taken, leads out or is not legal everywhere.
    pub fn try_to_give(&mut self, path: &Path, name: &str) {
        let is_legal = name.split('/').all(|part| portable(part) == part && !is_device(part));
        let lower = name.to_lowercase();
        if is_legal && !self.given.contains_key(path) && !self.taken.contains(&lower) {
            self.taken.extend(lower.match_indices('/').map(|(end, _)| lower[..end].to_owned()));
            self.give(path.to_owned(), name);
        }
    }

    /// The folder in which the file lies, or will if it is named later.
    pub fn folder_of(&self, path: &Path) -> String {
        self.given.get(path).map_or(MEDIA, |name| folder_in(name)).to_owned()
    }

    pub fn into_all(self) -> impl Iterator<Item = (PathBuf, String)> {
        self.given.into_iter()
    }
}

/// All of a name but its last part.
pub fn folder_in(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(folder, _)| folder)
}

fn portable(part: &str) -> String {
    const MOST_BYTES: usize = 120;
    let is_risky = |character: char| {
        character.is_control()
            || (character.is_whitespace() && character != ' ')
            || r#"\/:*?"<>|"#.contains(character)
    };
    let safe: String =
        part.nfc().map(|character| if is_risky(character) { '_' } else { character }).collect();
    let safe = safe[..safe.floor_char_boundary(MOST_BYTES)].trim_matches([' ', '.']);
    if safe.is_empty() { "_".to_owned() } else { safe.to_owned() }
}

/// Windows takes these names for devices, whatever extension follows.
fn is_device(stem: &str) -> bool {
    let name = stem.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    matches!(
        name.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'1'..=b'9'] | [b'l', b'p', b't', b'1'..=b'9']
    )
}
