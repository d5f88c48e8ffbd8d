//! A show gathered into one folder: its scenarios and tables at the top, its speech under `speech`, the files whose
//! names are built from holes where those names lead, and all else under `media`.

mod built;
mod films;
mod folder;
mod linked;
mod names;
mod rewrite;
mod tables;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use folder::{foreign_file, write};
pub use linked::linked_pictures;
pub use rewrite::{renaming, safe_in_markdown};

use self::linked::Linking;
use self::names::{Names, folder_in};
use crate::base::calendar::Now;
use crate::base::diagnostic::Span;
use crate::base::file_names::{extension, spelling};
use crate::language::quoting::yaml_text;
use crate::language::scenario::{Body, Folder, Role, Script, Step};
use crate::language::schema;
use crate::media;
use crate::media::pdf::sidecar_of;
use crate::show::{self, Loaded, Loader, Show};

/// Lists what was packed, so that packing again can tell our files from the user's.
const MANIFEST: &str = media::folder::PACKING_LIST;

pub enum Content {
    Text(String),
    Table(Vec<u8>),
    CopyOf(PathBuf),
    /// A file of a folder, with its new text.
    Rewritten(PathBuf, String),
}

impl Content {
    pub fn original(&self) -> Option<&PathBuf> {
        match self {
            Content::CopyOf(path) | Content::Rewritten(path, _) => Some(path),
            Content::Text(_) | Content::Table(_) => None,
        }
    }
}

/// Each file of the packed show, by its path in the folder. A scenario with tables must have been loaded for packing.
pub fn contents(loaded: &Loaded) -> io::Result<Vec<(String, Content)>> {
    let (scripts, sources) = (&loaded.scripts, &loaded.sources);
    refuse_escaped_pictures(loaded)?;
    let written = Vec::from_iter(sources.files().iter().filter(|file| !file.is_a_table()));
    let mut scenarios = Vec::from_iter(written.iter().map(|file| file.real_path.clone()));
    if sources.is_implied {
        // The PDF, the deck or the folder is itself packed, so its scenario needs a path of its own.
        scenarios[0].push(show::SCENARIO_IN_FOLDER);
    }
    let mut names = Names::new(&scenarios[0], &[schema::FILE_NAME, MANIFEST]);
    let (used, tables) = (&scripts[0].tables, tables::each(&scripts[0].tables));
    let built = Vec::from_iter(scripts.iter().flat_map(|script| &script.built_names));
    built::keep_in_place(&built, &mut names, |built| match tables.get(&*built.path) {
        Some(table) => extension(Path::new(&*built.name)) == tables::extension(table),
        None => !scenarios.contains(&built.path),
    });
    let films = films::gather(scripts, &mut names);
    let mut new_names = name_files(scripts, &mut names);
    let linking = scripts.iter().flat_map(|script| Linking::all(script));
    let linking = BTreeMap::from_iter(linking.map(|svg| (svg.path.clone(), svg)));
    let in_folders = gather_folders(scripts, &linking, &mut names, &mut new_names)?;
    for table in used.files.values() {
        let name = names.of_a_table(&table.path, tables::extension(table));
        new_names.extend(table.named_at.iter().map(|&span| (span, name.clone())));
    }
    built.iter().for_each(|built| _ = new_names.remove(&built.named_at));
    let moves = built::moves(&built, &mut names, &mut new_names)?;

    let mut soundfont = None;
    if scripts.iter().flat_map(|script| &script.steps).any(|step| step.body.lacks_a_soundfont()) {
        let path = media::system_soundfont().map_err(|error| io::Error::other(error.to_string()))?;
        soundfont = Some((scripts[0].opening, names.of(&path.canonicalize()?, false)));
    }
    let edits = [rewrite::renaming(loaded, new_names), rewrite::adding(sources, moves, soundfont)].concat();
    let mut texts = Vec::from_iter(written.iter().map(|file| file.edited(&edits)));
    if sources.is_implied && scripts[0].title.is_none() {
        // The show was called by its file's name, which the packed scenario no longer has.
        let name = written[0].path.file_name().unwrap_or_default().to_string_lossy();
        texts[0] += &format!("title: {}\n", yaml_text(&name));
    }
    let points_to_schema = texts.iter().any(|text| text.contains(schema::POINTER));
    let mut made =
        HashMap::<_, _>::from_iter(scenarios.into_iter().zip(texts.into_iter().map(Content::Text)));
    for svg in linking.values() {
        let folder = names.folder_of(&svg.path);
        made.insert(svg.path.clone(), Content::Text(svg.gathered(&mut names, &folder)));
    }
    for table in tables.into_values() {
        made.insert(table.path.clone(), Content::Table(tables::bytes(table, used)?));
    }
    let content = |(path, name)| (name, made.remove(&path).unwrap_or(Content::CopyOf(path)));
    let mut contents: Vec<_> = names
        .into_all()
        .filter(|(path, _)| !path.is_dir())
        .map(content)
        .chain(in_folders)
        .chain(films)
        .collect();
    contents.extend(points_to_schema.then(|| (schema::FILE_NAME.to_owned(), Content::Text(schema::text()))));
    Ok(contents)
}

fn refuse_escaped_pictures(Loaded { scripts, sources, .. }: &Loaded) -> io::Result<()> {
    let escapes = |step: &&Step| {
        let Body::Slide(slide) = &step.body else { return false };
        slide.pictures.iter().zip(&slide.pictures_named_at).any(|named| matches!(named, (Some(_), None)))
    };
    let Some(Step { span, .. }) = scripts.iter().flat_map(|script| &script.steps).find(escapes) else {
        return Ok(());
    };
    let place = format!("{}:{}", sources[span.file].path.display(), sources.line_number(*span));
    Err(io::Error::other(format!("in the slide at {place}, write each picture's name without escapes")))
}

/// Gives the new name for each value that names a file. Those that only a folder or a PDF holds are left for later.
fn name_files(scripts: &[Arc<Script>], names: &mut Names) -> BTreeMap<Span, String> {
    let mut new_names = BTreeMap::new();
    let folders: HashSet<Span> =
        scripts.iter().flat_map(|script| script.folders_named_at.iter().copied()).collect();
    let decks = HashSet::<_>::from_iter(scripts.iter().flat_map(|script| &script.decks_named_at));
    for file in scripts.iter().flat_map(|script| script.files.iter().chain(&script.offered_files)) {
        if file.spoken.is_some() {
            names.give(file.path.clone(), &show::name_of_speech(&file.path));
            continue;
        }
        let is_a_film = matches!(file.role, Role::Video | Role::Audio);
        let named_at = file.named_at.iter().filter(|span| !(is_a_film && decks.contains(span)));
        if named_at.clone().all(|span| folders.contains(span)) {
            continue;
        }
        let name = names.of(&file.path, file.role == Role::Include);
        let is_readable = file.page.as_ref().is_some_and(|page| page.document.sidecar_fault.is_none());
        if is_readable && sidecar_of(&file.path).is_file() {
            names.give(sidecar_of(&file.path), &sidecar_of(Path::new(&name)).to_string_lossy());
        }
        new_names.extend(named_at.map(|&span| (span, name.clone())));
    }
    new_names
}

/// A folder keeps its own names, since its order and its pairs follow from them.
fn gather_folders(
    scripts: &[Arc<Script>],
    linking: &BTreeMap<PathBuf, Linking>,
    names: &mut Names,
    new_names: &mut BTreeMap<Span, String>,
) -> io::Result<BTreeMap<String, Content>> {
    let mut in_folders = BTreeMap::new();
    for folder @ Folder { path, named_at, .. } in scripts.iter().flat_map(|script| &script.folders) {
        let name = names.of(path, false);
        for file in folder.files() {
            let inner = file.strip_prefix(path).unwrap_or(&file).iter().map(spelling);
            let packed = format!("{name}/{}", Vec::from_iter(inner).join("/"));
            let content = match linking.get(&file.canonicalize()?).or(linking.get(&file)) {
                Some(svg) => Content::Rewritten(file.clone(), svg.gathered(names, folder_in(&packed))),
                None => Content::CopyOf(file.clone()),
            };
            in_folders.insert(packed, content);
        }
        new_names.insert(*named_at, name);
    }
    Ok(in_folders)
}

/// Says how the shows packed in `folder` differ from the `originals` on the same day, if they do.
pub fn difference(folder: &Path, originals: &[Arc<Show>]) -> Option<String> {
    let now = originals[0].script.tables.today.map(|today| Now::OnTheWall(today.into())).unwrap_or_default();
    let loaded = Loader { shuffle: originals[0].shuffle(), now, ..Loader::default() }.load(folder);
    if let Some(error) = loaded.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Some(error.message.clone());
    }
    let shows = loaded.shows();
    shows.iter().zip(originals).find_map(|(packed, original)| difference_of(packed, original, folder))
}

fn difference_of(packed: &Show, original: &Show, folder: &Path) -> Option<String> {
    // A film that is embedded in a PDF plays from the cache.
    let is_embedded = |id| packed.script.films.iter().any(|film| film.file == id && film.link.is_none());
    let mut files = packed.script.files.iter_enumerated();
    if let Some((_, stray)) = files.find(|&(id, file)| !file.path.starts_with(folder) && !is_embedded(id)) {
        return Some(format!("it still needs {}", stray.path.display()));
    }
    let words = |show: &Show| -> Vec<Vec<String>> {
        let of_a_step = |body: &Body| match body {
            Body::Slide(slide) => {
                slide.markdown.all_blocks().iter().map(|block| block.text.clone()).collect()
            }
            _ => Vec::from_iter(body.text().map(|words| words.text.to_string())),
        };
        show.script.steps.iter().map(|step| of_a_step(&step.body)).collect()
    };
    (packed.duration() != original.duration() || words(packed) != words(original))
        .then(|| "its steps are not the same".to_owned())
}
