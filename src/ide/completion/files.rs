//! The files that fit a key, and the columns of a table.

use std::path::Path;

use crate::base::file_names::{extension, is_litter};
use crate::ide::words::Declaration;
use crate::language::keys::{Key, rows, step, theme, top};
use crate::language::scenario::value_under;
use crate::language::world::{PathKind, World};
use crate::language::yaml::Node;
use crate::media::table::Sheet;

const PICTURES: &str = "png apng jpg jpeg gif webp bmp tif tiff svg svgz heic heif avif pdf";
const VIDEOS: &str = "mp4 m4v mov mkv webm avi mpg mpeg wmv ogv mts m2ts 3gp flv";
const SOUNDS: &str = "wav mp3 ogg oga opus flac m4a aac aif aiff caf wma";
/// A file's content says what it is, but opening each file of a folder would take too long.
const ENDINGS: &[(&[&Key], &str)] = &[
    (&[step::IMAGE, theme::LOGO], PICTURES),
    (&[step::VIDEO], VIDEOS),
    (&[step::AUDIO, step::NARRATION], SOUNDS),
    (&[step::MIDI], "mid midi kar rmi"),
    (&[step::SUBTITLES], "srt vtt"),
    (&[step::INCLUDE], "yaml yml"),
    (&[step::PDF], "pdf"),
    (&[step::DECK], "md markdown"),
    (&[step::VOICE], "onnx"),
    (&[top::SOUNDFONT], "sf2"),
    (&[theme::FONT, theme::HEADING_FONT], "ttf otf ttc"),
    (&[rows::ROWS], "csv tsv txt xlsx ods"),
    (&[step::FOLDER], ""),
];
/// A header stands among the first rows, and has at least as many cells as any of them.
const ROWS_SEARCHED: usize = 10;

/// The names in `folder` that begin like `typed` and fit the key, with a `/` after each folder. A key that takes no
/// file has none.
pub(super) fn names_for(world: &dyn World, key: &Key, folder: &Path, typed: &str) -> Vec<String> {
    let Some((_, endings)) = ENDINGS.iter().find(|(keys, _)| keys.contains(&key)) else { return Vec::new() };
    let mut names = world.names_in(folder);
    let initial = String::from_iter(typed.chars().take(1)).to_lowercase();
    names.retain(|name| {
        !name.starts_with('.') && !is_litter(name.as_ref()) && name.to_lowercase().starts_with(&initial)
    });
    alphanumeric_sort::sort_str_slice(&mut names);
    let offered = |name: String| match extension(Path::new(&name)) {
        ending if endings.split_whitespace().any(|fitting| fitting == ending) => Some(name),
        _ if folder.join(&name).is_dir() => Some(name + "/"),
        _ => None,
    };
    names.into_iter().filter_map(offered).collect()
}

/// The columns of the table that a mapping with `rows` names. For `title_fr`, `title` is offered first.
pub(super) fn columns(
    world: &dyn World,
    folder: &Path,
    mapping: &Node,
    settings: &[Declaration],
) -> Vec<String> {
    let written = |key| value_under(mapping, key).and_then(Node::text);
    let path = written(rows::ROWS).and_then(|name| world.resolve(&folder.join(&**name)).ok());
    let path = path.filter(|path| world.kind_of(path) == PathKind::OtherFile);
    let Some(table) = path.and_then(|path| world.table(&path).ok()) else { return Vec::new() };
    let is_meant = |sheet: &&Sheet| {
        written(rows::SHEET).map_or(!sheet.is_hidden, |name| sheet.name.eq_ignore_ascii_case(name))
    };
    let mut headers = Vec::from_iter(table.sheets.iter().filter(is_meant).map(header));
    // A text has a sheet for each separator that it might have, and the right one gives the most columns.
    if table.text.is_some() {
        headers = headers.into_iter().rev().max_by_key(Vec::len).into_iter().collect();
    }
    let mut names = indexmap::IndexSet::new();
    for name in headers.concat() {
        let values = settings.iter().flat_map(|(_, values)| values);
        names.extend(
            values.filter_map(|value| name.strip_suffix(&**value)?.strip_suffix('_')).map(str::to_owned),
        );
        names.insert(name.to_owned());
    }
    names.into_iter().collect()
}

fn header(sheet: &Sheet) -> Vec<&str> {
    let rows = sheet.rows.iter().take(ROWS_SEARCHED).rev();
    let names = rows.map(|cells| {
        Vec::from_iter(cells.iter().filter(|cell| !cell.is_empty()).map(|cell| cell.text.trim()))
    });
    names.max_by_key(Vec::len).unwrap_or_default()
}
