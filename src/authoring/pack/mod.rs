//! A show gathered into one folder: its scenarios at the top, its speech under `speech`, and all else under `media`.

mod linked;
mod names;
mod rewrite;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

pub use linked::linked_pictures;

use self::linked::Linking;
use self::names::Names;
use crate::base::diagnostic::Span;
use crate::base::file_names::{is_litter, spelling};
use crate::language::scenario::{Body, Folder, Role, Step};
use crate::language::schema;
use crate::media;
use crate::media::pdf::sidecar_of;
use crate::show::{self, Loaded, Show};

/// Lists what was packed, so that packing again can tell our files from the user's.
const MANIFEST: &str = media::folder::PACKING_LIST;

pub enum Content {
    Text(String),
    CopyOf(PathBuf),
    /// A file of a folder, with its new text.
    Rewritten(PathBuf, String),
}

impl Content {
    pub fn original(&self) -> Option<&PathBuf> {
        match self {
            Content::CopyOf(path) | Content::Rewritten(path, _) => Some(path),
            Content::Text(_) => None,
        }
    }
}

/// Each file of the packed show, by its path in the folder.
pub fn contents(loaded: &Loaded) -> io::Result<Vec<(String, Content)>> {
    let (shows, sources) = (loaded.shows(), &loaded.sources);
    let mut scenarios = Vec::from_iter(sources.files().iter().map(|file| file.real_path.clone()));
    if sources.is_implied {
        // The PDF, the deck or the folder is itself packed, so its scenario needs a path of its own.
        scenarios[0].push(show::SCENARIO_IN_FOLDER);
    }
    let mut names = Names::new(&scenarios[0], &[schema::FILE_NAME, MANIFEST]);
    let mut new_names = BTreeMap::new();
    let scripts = || shows.iter().map(|show| &show.script);
    let escapes = |step: &&Step| {
        let Body::Slide(slide) = &step.body else { return false };
        slide.pictures.iter().zip(&slide.pictures_named_at).any(|named| matches!(named, (Some(_), None)))
    };
    if let Some(Step { span, .. }) = scripts().flat_map(|script| &script.steps).find(escapes) {
        let place = format!("{}:{}", sources[span.file].path.display(), sources.line_number(*span));
        let message = format!("in the slide at {place}, write each picture's name without escapes");
        return Err(io::Error::other(message));
    }
    let folders: HashSet<Span> =
        scripts().flat_map(|script| script.folders_named_at.iter().copied()).collect();
    for file in scripts().flat_map(|script| script.files.iter().chain(&script.offered_files)) {
        if file.spoken.is_some() {
            names.give(file.path.clone(), &show::name_of_speech(&file.path));
            continue;
        }
        if file.named_at.iter().all(|span| folders.contains(span)) {
            continue;
        }
        let name = names.of(&file.path, file.role == Role::Include);
        let is_readable = file.page.as_ref().is_some_and(|page| page.document.sidecar_fault.is_none());
        if is_readable && sidecar_of(&file.path).is_file() {
            names.give(sidecar_of(&file.path), &sidecar_of(Path::new(&name)).to_string_lossy());
        }
        new_names.extend(file.named_at.iter().map(|&span| (span, name.clone())));
    }
    // A folder keeps its own names, since its order and its pairs follow from them.
    let mut in_folders = BTreeMap::new();
    let linking: BTreeMap<PathBuf, Linking> =
        shows.iter().flat_map(|show| Linking::all(show)).map(|svg| (svg.path.clone(), svg)).collect();
    for folder @ Folder { path, named_at, .. } in scripts().flat_map(|script| &script.folders) {
        let name = names.of(path, false);
        for file in folder.files() {
            let inner = file.strip_prefix(path).unwrap_or(&file).iter().map(spelling);
            let packed = format!("{name}/{}", Vec::from_iter(inner).join("/"));
            let depth = packed.matches('/').count() - 1;
            let content = match linking.get(&file.canonicalize()?).or(linking.get(&file)) {
                Some(svg) => Content::Rewritten(file.clone(), svg.gathered(&mut names, depth)),
                None => Content::CopyOf(file.clone()),
            };
            in_folders.insert(packed, content);
        }
        new_names.insert(*named_at, name);
    }

    let mut edits = rewrite::renaming(loaded, new_names);
    if scripts().flat_map(|script| &script.steps).any(|step| step.body.lacks_a_soundfont()) {
        let path = media::system_soundfont().map_err(|error| io::Error::other(error.to_string()))?;
        edits.push(rewrite::adding_soundfont(&shows[0].script, &names.of(&path.canonicalize()?, false)));
    }

    let mut texts: HashMap<_, _> =
        scenarios.into_iter().zip(sources.files().iter().map(|file| file.edited(&edits))).collect();
    let points_to_schema = texts.values().any(|text| text.contains(schema::POINTER));
    texts.extend(linking.values().map(|svg| (svg.path.clone(), svg.gathered(&mut names, 0))));
    let content = |(path, name)| (name, texts.remove(&path).map_or(Content::CopyOf(path), Content::Text));
    let mut contents: Vec<_> =
        names.into_all().filter(|(path, _)| !path.is_dir()).map(content).chain(in_folders).collect();
    contents.extend(points_to_schema.then(|| (schema::FILE_NAME.to_owned(), Content::Text(schema::text()))));
    Ok(contents)
}

/// Creates `folder`, and gives the number of bytes in it.
pub fn write(folder: &Path, contents: &[(String, Content)], mut on_file: impl FnMut()) -> io::Result<u64> {
    fs::create_dir(folder)?;
    let mut bytes = 0;
    for (name, content) in contents {
        fs::create_dir_all(folder.join(name).with_file_name(""))?;
        // Not `fs::copy`, which would carry over a private file's permissions.
        let mut file = fs::File::create_new(folder.join(name))?;
        bytes += match content {
            Content::Text(text) | Content::Rewritten(_, text) => io::copy(&mut text.as_bytes(), &mut file)?,
            Content::CopyOf(path) => io::copy(&mut fs::File::open(path)?, &mut file)?,
        };
        if let Some(path) = content.original() {
            // `order: date` may go by it. Some file systems refuse, and the copy is no worse for that.
            let _ = path.metadata().and_then(|original| file.set_modified(original.modified()?));
        }
        file.sync_all()?;
        on_file();
    }
    let list: String = contents.iter().map(|(name, _)| format!("{name}\n")).collect();
    fs::write(folder.join(MANIFEST), list)?;
    Ok(bytes)
}

/// Says how the shows packed in `folder` differ from the `originals`, if they do.
pub fn difference(folder: &Path, originals: &[Arc<Show>]) -> Option<String> {
    let loaded = show::load(folder, originals[0].shuffle());
    if let Some(error) = loaded.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Some(error.message.clone());
    }
    let shows = loaded.shows();
    shows.iter().zip(originals).find_map(|(packed, original)| difference_of(packed, original, folder))
}

fn difference_of(packed: &Show, original: &Show, folder: &Path) -> Option<String> {
    if let Some(stray) = packed.script.files.iter().find(|file| !file.path.starts_with(folder)) {
        return Some(format!("it still needs {}", stray.path.display()));
    }
    let words = |show: &Show| -> Vec<Vec<String>> {
        let of_a_step = |body: &Body| match body {
            Body::Text(text, _) => vec![text.text.to_string()],
            Body::Slide(slide) => {
                slide.markdown.all_blocks().iter().map(|block| block.text.clone()).collect()
            }
            _ => Vec::new(),
        };
        show.script.steps.iter().map(|step| of_a_step(&step.body)).collect()
    };
    (packed.duration() != original.duration() || words(packed) != words(original))
        .then(|| "its steps are not the same".to_owned())
}

/// Something in `folder` that no earlier packing put there, and that somebody would miss.
pub fn foreign_file(folder: &Path) -> io::Result<Option<PathBuf>> {
    let manifest =
        Some(folder.join(MANIFEST)).filter(|path| path.is_file()).map(fs::read_to_string).transpose()?;
    let ours: BTreeSet<PathBuf> =
        manifest.iter().flat_map(|list| list.lines().chain([MANIFEST])).map(PathBuf::from).collect();
    let mut unseen = vec![PathBuf::new()];
    while let Some(inner) = unseen.pop() {
        for entry in folder.join(&inner).read_dir()? {
            let entry = entry?;
            let name = inner.join(entry.file_name());
            match entry.file_type()?.is_dir() {
                _ if is_litter(&entry.file_name()) => {}
                true if ours.range(name.clone()..).next().is_some_and(|file| file.starts_with(&name)) => {
                    unseen.push(name)
                }
                false if ours.contains(&name) => {}
                _ => return Ok(Some(name)),
            }
        }
    }
    Ok(None)
}
