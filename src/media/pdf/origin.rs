//! What a PDF says of itself: which program made it, and where its notes are.

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Dict, Stream};

use super::{NotesAt, strings};

/// The programs that mark notes or overlays in a way of their own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Producer {
    Impress,
    Ipe,
    Marp,
    Other,
}

pub(super) fn maker(pdf: &Pdf) -> Producer {
    let names = [&pdf.metadata().creator, &pdf.metadata().producer].into_iter().flatten();
    let names = names.map(|name| strings::decode(name)).chain(in_xmp(pdf, "xmp:CreatorTool"));
    let names = Vec::from_iter(names).join(" ").to_lowercase();
    let known = names.split(|letter: char| !letter.is_alphabetic()).find_map(|word| match word {
        "impress" => Some(Producer::Impress),
        "ipe" | "ipelib" => Some(Producer::Ipe),
        "marp" => Some(Producer::Marp),
        _ => None,
    });
    known.unwrap_or(Producer::Other)
}

/// The side that LaTeX's `pdfpc` package writes into the XMP metadata.
pub(super) fn stated_side(pdf: &Pdf) -> Option<NotesAt> {
    NotesAt::named(&in_xmp(pdf, "pdfpc:NotesPosition")?)
}

fn in_xmp(pdf: &Pdf, property: &str) -> Option<String> {
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id())?;
    let packet = catalog.get::<Stream>("Metadata")?.decoded().ok()?;
    // TeX does not escape titles, so the packet may not be well-formed XML, and the side must be found anyway.
    let packet = String::from_utf8_lossy(&packet);
    let (_, rest) = packet.split_once(property)?;
    // The value is the text of an element, or of an attribute once a tool has rewritten the packet.
    let value = rest.trim_start().strip_prefix('=').or_else(|| Some(rest.split_once('>')?.1))?;
    value.trim_start().trim_start_matches(['"', '\'']).split(['<', '"', '\'']).next().map(str::to_owned)
}
