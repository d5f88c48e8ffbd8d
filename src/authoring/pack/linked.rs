//! The pictures that an SVG file links to, which the scenario does not name.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::names::Names;
use crate::base::escape;
use crate::language::filling::replaced;
use crate::language::scenario::{Role, Script};
use crate::media::{self, Kind};
use crate::show::Show;

pub(super) struct Linking {
    pub path: PathBuf,
    text: String,
    /// Where each link stands in the text, and the picture that it leads to.
    links: Vec<(Range<usize>, PathBuf)>,
}

/// Reads the show's SVG files only as it is asked for more.
pub fn linked_pictures(show: &Show) -> impl Iterator<Item = PathBuf> {
    Linking::all(&show.script).flat_map(|svg| svg.links).map(|(_, picture)| picture)
}

impl Linking {
    pub fn all(script: &Script) -> impl Iterator<Item = Linking> {
        let files = script.files.iter();
        let pictures = files.filter(|file| file.role == Role::Image && file.page.is_none());
        pictures.filter_map(|file| Linking::read(&file.path))
    }

    fn read(path: &Path) -> Option<Linking> {
        let text = media::svg_source(path)?;
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(&text, options).ok()?;
        let images =
            document.descendants().filter(|node| matches!(node.tag_name().name(), "image" | "feImage"));
        let links = images.flat_map(|node| node.attributes()).filter(|attribute| attribute.name() == "href");
        let mut links: Vec<_> = links
            .filter_map(|link| {
                Some((link.range_value(), media::linked_file(path, link.value())?.canonicalize().ok()?))
            })
            .filter(|(_, target)| media::identify(target) == Some(Kind::Image))
            .collect();
        // An entity can bring one element in twice, and from earlier in the text.
        links.sort_by_key(|(range, _)| range.start);
        links.dedup();
        (!links.is_empty()).then(|| Linking { path: path.to_owned(), text, links })
    }

    /// The text with each linked picture named in the packed show, for a copy that lies in this `folder` of it.
    pub fn gathered(&self, names: &mut Names, folder: &str) -> String {
        let new_links = self.links.iter().map(|(range, picture)| {
            // A link is a URL, in which these two signs have a meaning.
            let url = path_from(folder, &names.of(picture, false)).replace('%', "%25").replace('#', "%23");
            (range.clone(), escape::xml(&url).into())
        });
        replaced(&self.text, &Vec::from_iter(new_links))
    }
}

fn path_from(folder: &str, name: &str) -> String {
    let (from, to) = (Vec::from_iter(folder.split_terminator('/')), Vec::from_iter(name.split('/')));
    let shared = from.iter().zip(&to).take_while(|(from, to)| from == to).count();
    "../".repeat(from.len() - shared) + &to[shared..].join("/")
}
