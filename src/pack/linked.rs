//! The pictures that an SVG file links to.

use std::io::Read;
use std::path::Path;

use super::names::{MEDIA, Names};
use crate::encoding;
use crate::media::{self, Kind};

/// The text of the SVG at `path` with each linked picture named as its neighbour; `None` if it is no
/// SVG or has no such link.
pub fn with_pictures_gathered(path: &Path, names: &mut Names) -> Option<String> {
    let mut head = Vec::new();
    std::fs::File::open(path).ok()?.take(64).read_to_end(&mut head).ok()?;
    if !encoding::decode(&head).text.trim_start().starts_with('<') {
        return None;
    }
    let text = encoding::decode(&std::fs::read(path).ok()?).text;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&text, options).ok()?;
    let images = document.descendants().filter(|node| matches!(node.tag_name().name(), "image" | "feImage"));
    let (mut rewritten, mut copied) = (String::new(), 0);
    for link in images.flat_map(|node| node.attributes()).filter(|attribute| attribute.name() == "href") {
        let target = path.with_file_name(link.value()).canonicalize().ok();
        let Some(target) = target.filter(|target| media::identify(target) == Some(Kind::Image)) else {
            continue;
        };
        let name = names.of(&target, false);
        rewritten += text.get(copied..link.range_value().start)?;
        rewritten += &name.get(MEDIA.len() + 1..)?.replace('&', "&amp;").replace('\'', "&apos;");
        copied = link.range_value().end;
    }
    (copied > 0).then(|| rewritten + &text[copied..])
}
