//! Finds the files that a scenario names.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::script::File;
use super::{Context, FileId, Reader, Role};
use crate::base::diagnostic::{Code, MOST_SUGGESTIONS, Span, nearest, quoted};
use crate::language::yaml::Node;
use crate::media::pdf::{NotesAt, Page};

/// What tells one of a script's files from another: its path, its role, and which part of a PDF it is.
type Identity = (PathBuf, Role, Option<(usize, NotesAt)>);

/// What stands for the part of a file's name that is not Unicode.
const UNREADABLE: char = char::REPLACEMENT_CHARACTER;

/// A diagnostic that lacks only its place.
type Remark = (Code, String, String);

#[derive(Default)]
pub(super) struct Finder {
    searches: HashMap<(Rc<Path>, Arc<str>), Rc<Search>>,
    /// Each folder's names, under their folded form.
    listings: HashMap<PathBuf, HashMap<String, String>>,
    ids: HashMap<Identity, FileId>,
    suggestions: usize,
}

struct Search {
    found: Option<PathBuf>,
    remarks: Vec<Remark>,
}

impl Reader {
    pub(super) fn file(&mut self, node: &Node, role: Role, context: &Context) -> Option<FileId> {
        let path = self.find(node, role, context)?;
        Some(self.register(path, role, None, node.span))
    }

    /// The path that `node` names, with links resolved.
    pub(super) fn find(&mut self, node: &Node, role: Role, context: &Context) -> Option<PathBuf> {
        let Some(name) = node.text().filter(|name| !name.trim().is_empty()) else {
            self.wrong(
                node,
                "a file name",
                "write a path from this file's folder, such as `photos/barn.jpg`",
            );
            return None;
        };
        let search = self.finder.search(&context.folder, name);
        for (code, message, hint) in &search.remarks {
            self.complain(*code, node.span, message, hint);
        }
        if search.found.is_none() && role != Role::Include {
            self.unfound_media.insert(node.span);
        }
        search.found.clone()
    }

    pub(super) fn register(
        &mut self,
        path: PathBuf,
        role: Role,
        page: Option<Page>,
        named_at: Span,
    ) -> FileId {
        let files = &mut self.script.files;
        let key = (path, role, page.as_ref().map(|page| (page.index, page.notes_at)));
        let id = *self.finder.ids.entry(key).or_insert_with_key(|(path, ..)| {
            files.push(File { path: path.clone(), role, page, probed: None, named_at: Vec::new() });
            files.len() - 1
        });
        files[id].named_at.push(named_at);
        id
    }
}

impl Finder {
    /// The next script numbers its files afresh.
    pub fn forget_ids(&mut self) {
        self.ids.clear();
    }

    /// Each path as it is written, where that is not the file's own. It may lead through a link.
    pub fn detours(&self) -> Vec<PathBuf> {
        let written = self.searches.iter().map(|((folder, name), search)| (folder.join(&**name), search));
        let detours =
            written.filter(|(path, search)| search.found.as_ref().is_some_and(|found| found != path));
        Vec::from_iter(BTreeSet::from_iter(detours.map(|(path, _)| path)))
    }

    /// Makes `name` stand for `path` in the scenarios of `folder`.
    pub fn know(&mut self, folder: &Path, name: &str, path: &Path) {
        let search = Search { found: Some(path.to_owned()), remarks: Vec::new() };
        self.searches.insert((folder.into(), name.into()), Rc::new(search));
    }

    fn search(&mut self, folder: &Rc<Path>, name: &Arc<str>) -> Rc<Search> {
        let key = (folder.clone(), name.clone());
        if let Some(search) = self.searches.get(&key) {
            return search.clone();
        }
        let mut remarks = Vec::new();
        let found = self.locate(folder, name, &mut remarks).map_err(|remark| remarks.push(remark)).ok();
        let search = Rc::new(Search { found, remarks });
        self.searches.insert(key, search.clone());
        search
    }

    fn locate(&mut self, folder: &Path, name: &str, warnings: &mut Vec<Remark>) -> Result<PathBuf, Remark> {
        if name.split_once("://").is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/')) {
            let hint = "download it, and name the file by its path from this scenario";
            return Err((
                Code::BadValue,
                format!("{} is a URL, and only local files are read", quoted(name)),
                hint.into(),
            ));
        }
        let relative = PathBuf::from(name.replace('\\', "/"));
        let found = match folder.join(&relative).canonicalize() {
            Ok(found) => found,
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                let hint = "let this user read the file and the folders above it";
                return Err((
                    Code::BadMedia,
                    format!("cannot open {}: permission denied", quoted(name)),
                    hint.into(),
                ));
            }
            Err(_) => {
                let spelt = self.respell(folder, &relative).map_err(|near| missing(folder, name, near))?;
                let found = folder.join(&spelt).canonicalize().map_err(|_| {
                    let message = format!("{} is a link that leads nowhere", quoted(name));
                    (Code::MissingFile, message, "mend the link, or name the file itself".to_owned())
                })?;
                let message =
                    format!("{} is found only under another letter case or Unicode form", quoted(name));
                warnings.push((Code::FileCase, message, format!("write `{}`", spelt.display())));
                found
            }
        };
        if relative.has_root() {
            let message = "an absolute path will not be found on another machine".to_owned();
            let hint =
                "keep the file near the scenario and name it from there, or gather the show with `mpn pack`";
            warnings.push((Code::NotPortable, message, hint.into()));
        }
        Ok(found)
    }

    /// The path as the disk spells it; or else, perhaps, a path that is near.
    fn respell(&mut self, folder: &Path, relative: &Path) -> Result<PathBuf, Option<PathBuf>> {
        let mut spelt = PathBuf::new();
        let mut components = relative.components();
        while let Some(component) = components.next() {
            let parent = folder.join(&spelt);
            match component {
                Component::Normal(name) if parent.join(name).symlink_metadata().is_err() => {
                    let name = name.to_string_lossy();
                    let listing = self.listings.entry(parent).or_insert_with_key(|parent| list(parent));
                    if let Some(real) = listing.get(&folded(&name)).filter(|real| !real.contains(UNREADABLE))
                    {
                        spelt.push(real);
                        continue;
                    }
                    self.suggestions += 1;
                    if self.suggestions > MOST_SUGGESTIONS {
                        return Err(None);
                    }
                    let stem = |name: &str| Path::new(name).file_stem().map(ToOwned::to_owned);
                    let names = || listing.values().map(String::as_str);
                    let near = names()
                        .filter(|other| stem(other) == stem(&name))
                        .min()
                        .or_else(|| nearest(&name, names()));
                    return Err(near.map(|near| spelt.join(near).components().chain(components).collect()));
                }
                _ => spelt.push(component),
            }
        }
        Ok(spelt)
    }
}

fn list(folder: &Path) -> HashMap<String, String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into()).collect();
    names.sort();
    names.into_iter().map(|name| (folded(&name), name)).collect()
}

fn folded(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

fn missing(folder: &Path, name: &str, near: Option<PathBuf>) -> Remark {
    const CURLY: [char; 7] = ['“', '”', '‘', '’', '„', '«', '»'];
    let mut message = format!("there is no file {}", quoted(name));
    let hint = if name.starts_with(CURLY) {
        message += ": the curly quotes are read as part of its name";
        format!("use straight quotes, or none: \"{}\"", name.trim_matches(CURLY))
    } else if name.contains(char::is_control) {
        "inside double quotes a backslash starts an escape: write the path with `/`".to_owned()
    } else if name.starts_with("~/") {
        "`~` is not expanded: name the file by its path from this scenario".to_owned()
    } else if let Some(near) = near.as_ref().filter(|near| near.to_string_lossy().contains(UNREADABLE)) {
        format!(
            "if you mean `{}`, rename it: its name is not Unicode, so no scenario can spell it",
            near.display()
        )
    } else if let Some(near) = near {
        format!("did you mean `{}`?", near.display())
    } else {
        format!("paths start from the folder of this file, {}", folder.display())
    };
    (Code::MissingFile, message, hint)
}
