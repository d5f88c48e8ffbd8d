//! Finds the files that a scenario names.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::script::File;
use super::{BuiltName, Context, FileId, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, MOST_SUGGESTIONS, Span, nearest, quoted};
use crate::language::world::World;
use crate::language::yaml::{self, Node, Value};
use crate::media::pdf::{NotesAt, Page};

/// What tells one of a script's files from another: its path, its role, and which part of a PDF it is.
type Identity = (PathBuf, Role, Option<(usize, NotesAt)>);

/// What stands for the part of a file's name that is not Unicode.
const UNREADABLE: char = char::REPLACEMENT_CHARACTER;

/// What there is to say of a name, wherever it is written.
struct NameRemark {
    code: Code,
    message: String,
    hint: String,
    /// The name that the hint proposes.
    better_name: Option<PathBuf>,
}

fn remark(code: Code, message: impl Into<String>, hint: impl Into<String>) -> NameRemark {
    NameRemark { code, message: message.into(), hint: hint.into(), better_name: None }
}

#[derive(Default)]
pub(super) struct FileFinder {
    searches: HashMap<(Rc<Path>, Arc<str>), Rc<Lookup>>,
    /// Each folder's names, under their folded form.
    listings: HashMap<PathBuf, HashMap<String, String>>,
    ids: HashMap<Identity, FileId>,
    suggestions: usize,
    /// The show plays without these files, and would change if one came.
    pub awaited: BTreeSet<PathBuf>,
}

struct Lookup {
    found: Option<PathBuf>,
    remarks: Vec<NameRemark>,
}

impl Reader<'_> {
    pub(super) fn file(&mut self, node: &Node, role: Role, context: &Context) -> Option<FileId> {
        let path = self.find(node, role, context)?;
        Some(self.register(path, role, None, node.span))
    }

    /// The path that `node` names, with links resolved.
    pub(super) fn find(&mut self, node: &Node, role: Role, context: &Context) -> Option<PathBuf> {
        self.find_from(node, role, &context.folder)
    }

    pub(super) fn find_from(&mut self, node: &Node, role: Role, folder: &Rc<Path>) -> Option<PathBuf> {
        let Some((now, entry)) = self.moves.of(node).filter(|_| matches!(node.value, Value::Filled(_)))
        else {
            return self.find_as_named(node, role, folder);
        };
        let path = self.find_as_named(&now.clone(), role, folder)?;
        let name = node.text()?.clone();
        self.script.built_names.push(BuiltName { name, path: path.clone(), named_at: node.span, entry });
        Some(path)
    }

    fn find_as_named(&mut self, node: &Node, role: Role, folder: &Rc<Path>) -> Option<PathBuf> {
        let Some(name) = node.text().filter(|name| !name.trim().is_empty()) else {
            let hint = "write a path from this file's folder, such as `photos/barn.jpg`";
            self.wrong(node, "a file name", hint);
            return None;
        };
        let search = self.finder.search(self.world, folder, name);
        for NameRemark { code, message, hint, better_name } in &search.remarks {
            let edit = better_name
                .as_ref()
                .map(|name| yaml::replacement(&self.sources, node.span, &name.to_string_lossy()));
            let found = node.blamed(Diagnostic::new(*code, node.span, message, hint).with_edit(edit));
            let is_a_lost_medium =
                role != Role::Include && matches!(code, Code::MissingFile | Code::BadMedia);
            self.report(if is_a_lost_medium { found.about_medium(node.span) } else { found });
        }
        search.found.clone()
    }

    /// Gives the cause and a hint if `name` leads to no file, and reports nothing.
    pub(super) fn why_not_found(&mut self, name: &str, context: &Context) -> Option<(&'static str, String)> {
        const REMOTE: &str = "only local files are read";
        if name.trim().is_empty() {
            return Some(("it names no file", "write a path from this file's folder".to_owned()));
        }
        // On the web this names a host, and Windows would ask that host for the file.
        if name.replace('\\', "/").starts_with("//") {
            return Some((REMOTE, "download it, and name the file by its path from this one".to_owned()));
        }
        let search = self.finder.search(self.world, &context.folder, &name.into());
        let NameRemark { code, hint, .. } = search.remarks.last().filter(|_| search.found.is_none())?;
        let cause = match code {
            Code::BadValue => REMOTE,
            Code::MissingFile => "there is no such file",
            _ => "it cannot be opened",
        };
        self.finder.awaited.insert(context.folder.join(name));
        Some((cause, hint.clone()))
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
            files.push_and_get_key(File {
                path: path.clone(),
                role,
                page,
                spoken: None,
                named_at: Vec::new(),
            })
        });
        files[id].named_at.push(named_at);
        id
    }
}

impl FileFinder {
    /// The next script numbers its files afresh.
    pub fn forget_ids(&mut self) {
        self.ids.clear();
    }

    /// Each path as it is written, where that is not the file's own. It may lead through a link, or to nothing yet.
    pub fn detours(&self) -> Vec<PathBuf> {
        let written = self.searches.iter().map(|((folder, name), search)| (folder.join(&**name), search));
        let detours =
            written.filter(|(path, search)| search.found.as_ref().is_some_and(|found| found != path));
        Vec::from_iter(BTreeSet::from_iter(detours.map(|(path, _)| path).chain(self.awaited.clone())))
    }

    /// Makes `name` stand for `path` in the scenarios of `folder`.
    pub fn know(&mut self, folder: &Path, name: &str, path: &Path) {
        let search = Lookup { found: Some(path.to_owned()), remarks: Vec::new() };
        self.searches.insert((folder.into(), name.into()), Rc::new(search));
    }

    fn search(&mut self, world: &dyn World, folder: &Rc<Path>, name: &Arc<str>) -> Rc<Lookup> {
        let key = (folder.clone(), name.clone());
        if let Some(search) = self.searches.get(&key) {
            return search.clone();
        }
        let mut remarks = Vec::new();
        let found =
            self.locate(world, folder, name, &mut remarks).map_err(|remark| remarks.push(remark)).ok();
        let search = Rc::new(Lookup { found, remarks });
        self.searches.insert(key, search.clone());
        search
    }

    fn locate(
        &mut self,
        world: &dyn World,
        folder: &Path,
        name: &str,
        warnings: &mut Vec<NameRemark>,
    ) -> Result<PathBuf, NameRemark> {
        if name.split_once("://").is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/')) {
            let hint = "download it, and name the file by its path from this scenario";
            let message = format!("{} is a URL, and only local files are read", quoted(name));
            return Err(remark(Code::BadValue, message, hint));
        }
        let relative = PathBuf::from(name.replace('\\', "/"));
        let found = match world.resolve(&folder.join(&relative)) {
            Ok(found) => found,
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                let hint = "let this user read the file and the folders above it";
                let message = format!("cannot open {}: permission denied", quoted(name));
                return Err(remark(Code::BadMedia, message, hint));
            }
            Err(_) => {
                let spelt =
                    self.respell(world, folder, &relative).map_err(|near| missing(folder, name, near))?;
                let found = world.resolve(&folder.join(&spelt)).map_err(|_| {
                    let message = format!("{} is a link that leads nowhere", quoted(name));
                    remark(Code::MissingFile, message, "mend the link, or name the file itself")
                })?;
                let message =
                    format!("{} is found only under another letter case or Unicode form", quoted(name));
                let hint = format!("write `{}`", spelt.display());
                warnings
                    .push(NameRemark { better_name: Some(spelt), ..remark(Code::FileCase, message, hint) });
                found
            }
        };
        if relative.has_root() {
            let message = "an absolute path will not be found on another machine";
            let hint =
                "keep the file near the scenario and name it from there, or gather the show with `mpn pack`";
            warnings.push(remark(Code::NotPortable, message, hint));
        }
        Ok(found)
    }

    /// The path as the disk spells it; or else, perhaps, a path that is near.
    fn respell(
        &mut self,
        world: &dyn World,
        folder: &Path,
        relative: &Path,
    ) -> Result<PathBuf, Option<PathBuf>> {
        let mut spelt = PathBuf::new();
        let mut components = relative.components();
        while let Some(component) = components.next() {
            let parent = folder.join(&spelt);
            match component {
                Component::Normal(name) if world.resolve(&parent.join(name)).is_err() => {
                    let name = name.to_string_lossy();
                    let listing = self
                        .listings
                        .entry(parent)
                        .or_insert_with_key(|parent| by_folded_name(world.names_in(parent)));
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
                    let namesake = names().filter(|other| stem(other) == stem(&name)).min();
                    let near = namesake.or_else(|| nearest(&name, names()));
                    return Err(near.map(|near| spelt.join(near).components().chain(components).collect()));
                }
                _ => spelt.push(component),
            }
        }
        Ok(spelt)
    }
}

fn by_folded_name(mut names: Vec<String>) -> HashMap<String, String> {
    names.sort();
    names.into_iter().map(|name| (folded(&name), name)).collect()
}

fn folded(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

fn missing(folder: &Path, name: &str, near: Option<PathBuf>) -> NameRemark {
    const CURLY: [char; 7] = ['“', '”', '‘', '’', '„', '«', '»'];
    let mut message = format!("there is no file {}", quoted(name));
    let hint = if name.starts_with(CURLY) {
        message += ": the curly quotes are read as part of its name";
        let bare = name.trim_matches(CURLY);
        let hint = format!("use straight quotes, or none: \"{bare}\"");
        return NameRemark { better_name: Some(bare.into()), ..remark(Code::MissingFile, message, hint) };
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
        let hint = format!("did you mean `{}`?", near.display());
        return NameRemark { better_name: Some(near), ..remark(Code::MissingFile, message, hint) };
    } else {
        format!("paths start from the folder of this file, {}", folder.display())
    };
    remark(Code::MissingFile, message, hint)
}
