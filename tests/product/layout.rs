//! Imports point one way: down the table in `docs/architecture.md`, and never in a circle.
//!
//! An import is followed through re-exports to the file that defines it. A folder's `mod.rs` may both
//! use its files and be used by them, and tests may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::project;

/// The names on the way from the crate's root.
type ItemPath = Vec<String>;

/// The paths that each module names.
struct Sources(BTreeMap<ItemPath, Vec<ItemPath>>);

impl Sources {
    fn of_the_project() -> Sources {
        let mut sources = Sources(BTreeMap::new());
        sources.read_folder(&project("src"), &[]);
        sources
    }

    fn read_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let inner = if name == "mod" { module.to_vec() } else { [module, &[name]].concat() };
            if inner.iter().any(|name| ["tests", "lib", "main"].contains(&name.as_str())) {
                continue;
            }
            if path.is_dir() {
                self.read_folder(&path, &inner);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.add(inner, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    fn add(&mut self, module: ItemPath, text: &str) {
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code: String = product.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let spaced = code.replace("::", " :: ").replace(['{'], " { ").replace('}', " } ").replace(',', " , ");
        let is_separator = |character: char| !character.is_alphanumeric() && !"_:{},".contains(character);
        let words: Vec<&str> = spaced.split(is_separator).filter(|word| !word.is_empty()).collect();
        let mut paths = Vec::new();
        for start in 1..words.len().saturating_sub(1) {
            if words[start + 1] == "::" && words[start - 1] != "::" {
                read_tree(&words[start..], module.clone(), &mut paths);
            }
        }
        self.0.insert(module, paths);
    }

    /// The module that defines the item.
    fn home(&self, path: &[String]) -> ItemPath {
        let length = (0..=path.len()).rfind(|&length| self.0.contains_key(&path[..length])).unwrap_or(0);
        let (module, rest) = path.split_at(length);
        let is_export = |named: &&ItemPath| {
            let is_inside = named.len() > length + 1 && named.starts_with(module);
            is_inside && self.0.contains_key(&named[..=length]) && named.last() == rest.first()
        };
        match self.0.get(module).and_then(|named| named.iter().find(is_export)) {
            Some(export) => self.home(export),
            None => module.to_vec(),
        }
    }

    /// Each pair of files or folders in one folder, of which the first uses the second.
    fn imports(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut imports = BTreeSet::new();
        for (module, paths) in &self.0 {
            for home in paths.iter().map(|path| self.home(path)) {
                let shared = module.iter().zip(&home).take_while(|(one, other)| one == other).count();
                if shared < module.len() && shared < home.len() {
                    imports.insert((module[..=shared].to_vec(), home[..=shared].to_vec()));
                }
            }
        }
        imports
    }

    /// The imports that lie on a circle, or lead from one to another.
    fn circles(&self) -> Vec<String> {
        let mut imports = self.imports();
        loop {
            let (users, used): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
            let count = imports.len();
            imports.retain(|(from, to)| used.contains(from) && users.contains(to));
            if imports.len() == count {
                return imports.iter().map(describe).collect();
            }
        }
    }

    /// The imports among the top folders that do not lead to an earlier row.
    fn against(&self, rows: &[Vec<&str>]) -> Vec<String> {
        let row = |folder: &ItemPath| {
            let found = rows.iter().position(|row| row.contains(&folder[0].as_str()));
            found.unwrap_or_else(|| panic!("{} is not in the table of folders", folder[0]))
        };
        let imports = self.imports();
        imports.iter().filter(|(from, to)| from.len() == 1 && row(to) >= row(from)).map(describe).collect()
    }
}

/// Adds the paths of a tree such as `super::{one, two::Three}`, and gives the words after it.
fn read_tree<'a>(mut words: &'a [&'a str], mut path: ItemPath, paths: &mut Vec<ItemPath>) -> &'a [&'a str] {
    while let [word, rest @ ..] = words {
        words = rest;
        match *word {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            "{" => loop {
                words = read_tree(words, path.clone(), paths);
                let end = words.iter().position(|word| [",", "}"].contains(word)).unwrap();
                match &words[end..] {
                    [",", "}", rest @ ..] | ["}", rest @ ..] => return rest,
                    more => words = &more[1..],
                }
            },
            name => path.push(name.to_owned()),
        }
        let ["::", rest @ ..] = words else { break };
        words = rest;
    }
    paths.push(path);
    words
}

fn describe((from, to): &(ItemPath, ItemPath)) -> String {
    format!("{} uses {}", from.join("/"), to.join("/"))
}

#[test]
fn a_folder_imports_only_from_the_rows_above_its_own() {
    let page = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let first_cells = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('|').next());
    let rows: Vec<Vec<&str>> = first_cells.map(|cell| cell.split('`').step_by(2).collect()).collect();
    assert_eq!(Sources::of_the_project().against(&rows), [""; 0]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(Sources::of_the_project().circles(), [""; 0]);
}

#[test]
fn a_wrong_import_is_seen_through_a_re_export() {
    let mut sources = Sources(BTreeMap::new());
    for (module, text) in [
        ("low", "pub use one::One;"),
        ("low/one", "use super::{two::Two, Shared};"),
        ("low/two", "use super::One; fn f() { crate::high::g() }"),
        ("high", "pub fn g() {}"),
    ] {
        sources.add(module.split('/').map(str::to_owned).collect(), text);
    }
    assert_eq!(sources.circles(), ["low/one uses low/two", "low/two uses low/one"]);
    assert_eq!(sources.against(&[vec!["low"], vec!["high"]]), ["low uses high"]);
}

#[test]
fn the_language_and_the_model_do_no_input_or_output() {
    const CALLS: [&str; 12] = [
        "fs::",
        "env::",
        "File::open",
        "tz::db",
        "TimeZone::get",
        "::open(",
        "Listing::of",
        ".canonicalize()",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        ".metadata()",
    ];
    let mut unseen = vec![project("src/language"), project("src/model")];
    while let Some(path) = unseen.pop() {
        if path.is_dir() {
            let inner = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
            unseen.extend(inner.filter(|path| path.file_stem().unwrap() != "tests"));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            assert_eq!(CALLS.iter().find(|&call| text.contains(call)), None, "{}", path.display());
        }
    }
}
