//! The file of a PDF's film. One that is embedded is unpacked into the user's cache.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hayro::hayro_syntax::object::{Object, ObjectIdentifier, Stream};
use hayro::hayro_syntax::{Filter, Pdf};
use xxhash_rust::xxh3::xxh3_128;

use super::strings;
use crate::base::file_names::extension;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::system::cache;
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

/// A film is unpacked once, and then known by its contents.
pub(super) fn unpacked(pdf: &Pdf, id: ObjectIdentifier) -> Result<PathBuf> {
    let stream = pdf.xref().get::<Stream>(id).ok_or_else(|| MediaError::bad("the PDF no longer holds it"))?;
    let packed = stream.raw_data();
    let folder = cache::folder_for("films").map_err(unwritable)?.join(format!("{:032x}", xxh3_128(&packed)));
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
