//! LibreOffice reads the files that an embedded SVG links to, whatever its settings say. So those links are taken out.

use roxmltree::{Document, ParsingOptions};

use super::archive::{Archive, NewArchive};
use super::xml::{Edits, Element};
use crate::media::error::Result;

/// Copies any part, but leaves out an SVG that cannot be read.
pub fn copy_without_links(archive: &mut Archive, copy: &mut NewArchive, name: &str) -> Result<()> {
    // LibreOffice goes by what a part holds, whatever its name.
    let head = archive.head(name)?;
    let words = String::from_utf8_lossy(&head);
    let looks_like_one = words.contains("<svg") || (words.contains("DOCTYPE") && words.contains("svg"));
    let is_svg = name.to_lowercase().ends_with(".svg") || looks_like_one;
    if !is_svg || image::guess_format(&head).is_ok() {
        return copy.copy(archive, name);
    }
    let text = archive.text(name)?;
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    let Ok(drawing) = Document::parse_with_options(&text, options) else { return Ok(()) };
    let is_held = |target: &str| {
        let parts = target.strip_prefix("data:").and_then(|rest| rest.split_once(','));
        parts.is_some_and(|(_, data)| encodes_a_bitmap(data))
    };
    let mut edits = Edits::default();
    for image in drawing.descendants().filter(|node| node.is("image") || node.is("feImage")) {
        if image.attributes().any(|target| target.name() == "href" && !is_held(target.value())) {
            edits.remove(image.range());
        }
    }
    copy.add(name, &edits.applied_to(&drawing))
}

/// Whether this Base64 starts as a PNG, a JPEG or a GIF does. Those link to nothing.
pub fn encodes_a_bitmap(data: &str) -> bool {
    ["iVBORw0KGg", "/9j/", "R0lGOD"].iter().any(|start| data.trim_start().starts_with(start))
}
