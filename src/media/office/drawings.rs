//! LibreOffice reads the files that an embedded SVG links to, whatever its settings say. So those links are taken out.

use roxmltree::{Document, ParsingOptions};

use super::archive::{Archive, NewArchive};
use super::xml::{Edits, Element};
use crate::media::error::Result;

/// Copies any part, but leaves out an SVG that cannot be read.
pub fn copy_without_links(archive: &mut Archive, copy: &mut NewArchive, name: &str) -> Result<()> {
    let is_svg = name.to_lowercase().ends_with(".svg") || archive.head(name)?.contains("<svg");
    if !is_svg {
        return copy.copy(archive, name);
    }
    let text = archive.text(name)?;
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    let Ok(drawing) = Document::parse_with_options(&text, options) else { return Ok(()) };
    let is_held = |target: &str| target.starts_with("data:") && !target.starts_with("data:image/svg");
    let mut edits = Edits::default();
    for image in drawing.root().all("image") {
        if image.attributes().any(|target| target.name() == "href" && !is_held(target.value())) {
            edits.remove(image.range());
        }
    }
    copy.add(name, &edits.applied_to(&drawing))
}
