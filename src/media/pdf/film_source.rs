//! The file of a PDF's film. One that is embedded is unpacked into the user's cache, and one that is linked must lie in
//! the PDF's own folder or below, since a PDF from a stranger must not show the audience any other file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use etcetera::BaseStrategy;
use hayro::hayro_syntax::object::{Object, ObjectIdentifier, Stream};
use hayro::hayro_syntax::{Filter, Pdf};
use percent_encoding::percent_decode_str;
use xxhash_rust::xxh3::xxh3_128;

use super::strings;
use crate::base::file_names::extension;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::system::output::{Draft, NO_INPUTS};

const EXTENSIONS: &str =
    "mp4 m4v mov avi mkv webm ogv mpg mpeg wmv flv mp3 wav ogg oga opus flac m4a aac aif aiff";
/// Films are packed already, so one that unpacks to more than this many times its size, and a little, is none.
const MOST_GROWTH: u64 = 20;
const A_LITTLE: u64 = 16 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum FilmSource {
    /// The path or the address, as the PDF gives it.
    Linked(String),
    Embedded(ObjectIdentifier),
    #[default]
    Unknown,
}

impl FilmSource {
    /// `file` is a file's specification, or its contents.
    pub(super) fn of(file: Option<Object>) -> FilmSource {
        let contents = match &file {
            Some(Object::Stream(stream)) => Some(stream.clone()),
            Some(Object::Dict(file)) => {
                file.get("EF").and_then(Object::into_dict).and_then(|all| all.get("F").or(all.get("UF")))
            }
            _ => None,
        };
        let linked = || Some(FilmSource::Linked(FilmSource::name_in(file.as_ref()?)?));
        contents.map(|stream| FilmSource::Embedded(stream.obj_id())).or_else(linked).unwrap_or_default()
    }

    pub(super) fn name_in(file: &Object) -> Option<String> {
        match file {
            Object::String(name) => Some(strings::decode(name)),
            Object::Dict(file) => strings::text_of(file, "UF").or_else(|| strings::text_of(file, "F")),
            _ => None,
        }
    }

    pub(super) fn names_a_film(name: &str) -> bool {
        let extension = extension(Path::new(name));
        EXTENSIONS.split(' ').any(|known| known == extension)
    }
}

/// The path from `folder` at which a linked film is or should be, unless the link leads out of there. LibreOffice writes
/// whole paths, which go stale when a talk is moved, so the longest end of such a path that is in the folder counts.
pub(super) fn path_from(folder: &Path, link: &str) -> Option<PathBuf> {
    let link = link.replace('\\', "/");
    let is_an_address = link.contains("://") || link.starts_with("file:");
    let path = if is_an_address { link.strip_prefix("file:")? } else { &link };
    let decoded = percent_decode_str(path).decode_utf8_lossy();
    let is_whole = path.starts_with('/') || path.get(1..3) == Some(":/");
    let [written, decoded] = [path, &decoded].map(|path| {
        let starts = path.match_indices('/').map(|(slash, _)| slash + 1);
        let ends = if is_whole { Vec::from_iter(starts.map(|start| &path[start..])) } else { vec![path] };
        Vec::from_iter(ends.into_iter().filter_map(inward))
    });
    let found = written.iter().chain(&decoded).find(|path| folder.join(path).exists());
    found.or(decoded.first().filter(|_| !is_whole)).cloned()
}

/// The path without `.` and `..`, if it stays within the folder that it starts from.
fn inward(path: &str) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in Path::new(path).components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain).filter(|plain| plain.file_name().is_some())
}

/// The film's real path. The `folder` has its links resolved.
pub(super) fn linked(folder: &Path, link: &str) -> Result<PathBuf> {
    let real = path_from(folder, link).map(|path| folder.join(path).canonicalize()).transpose()?;
    let outside = || MediaError::bad("it is not in the PDF's own folder or below");
    real.filter(|real| real.starts_with(folder)).ok_or_else(outside)
}

/// A film is unpacked once, and then known by its contents.
pub(super) fn unpacked(pdf: &Pdf, id: ObjectIdentifier) -> Result<PathBuf> {
    let stream = pdf.xref().get::<Stream>(id).ok_or_else(|| MediaError::bad("the PDF no longer holds it"))?;
    let packed = stream.raw_data();
    let user = etcetera::choose_base_strategy().map_err(|error| unwritable(io::Error::other(error)))?;
    let folder = user.cache_dir().join("mpn").join("films").join(format!("{:032x}", xxh3_128(&packed)));
    let path = folder.join("embedded");
    if path.is_file() {
        return Ok(path);
    }
    let contents: Box<dyn Read> = match stream.filters()[..] {
        [] => Box::new(&*packed),
        [Filter::FlateDecode] => Box::new(flate2::read::ZlibDecoder::new(&*packed)),
        _ => return Err(MediaError::bad("it is packed in a way that mpn cannot read")),
    };
    let draft =
        std::fs::create_dir_all(&folder).and_then(|()| Draft::new(&path, NO_INPUTS)).map_err(unwritable)?;
    let limit = MOST_GROWTH * packed.len() as u64 + A_LITTLE;
    if io::copy(&mut contents.take(limit), &mut File::create(draft.path()).map_err(unwritable)?)? == limit {
        return Err(MediaError::new(MediaProblem::Limit, "it unpacks to far more than its size"));
    }
    draft.finish().map_err(unwritable)?;
    Ok(path)
}

fn unwritable(cause: io::Error) -> MediaError {
    MediaError::bad(format!("it cannot be unpacked into the cache folder: {cause}"))
        .with_hint("set XDG_CACHE_HOME to a folder that can be written")
}
