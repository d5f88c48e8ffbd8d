//! Restates the parts of a PDF that hayro would draw otherwise than a viewer does, or adds an outline to one.
//!
//! hayro knows only a layer's plain on or off, draws annotations whatever their layer, and stops at the first gap
//! in a list of them. It has no setting for these, so an incremental update is added to the bytes in memory. In a
//! dictionary hayro takes the last of two equal keys, so an entry is replaced by adding another.

use std::collections::BTreeMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Array, Dict, FromBytes, Name, ObjRef, Object, ObjectIdentifier};
use hayro::hayro_syntax::page::Page;

use super::annotations;
use super::layers::Layers;

/// The new text of some objects.
type Update = BTreeMap<ObjectIdentifier, Vec<u8>>;

/// Gives nothing for a file that needs no change.
pub(super) fn amended(pdf: &Pdf) -> Option<Pdf> {
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id())?;
    let layers = Layers::of(pdf, &catalog);
    let mut update = plain_layers(pdf, &catalog, &layers);
    update.extend(pdf.pages().iter().filter_map(|page| with_plain_annotations(page, &layers)));
    if update.is_empty() {
        return None;
    }
    let amended = Pdf::new(updated(pdf.data().as_ref(), &update)).ok()?;
    (amended.pages().len() == pdf.pages().len()).then_some(amended)
}

/// Gives a file that has no outline one of these titles, each of which starts on its page, counted from 1.
pub fn with_outline(file: Vec<u8>, sections: &[(usize, String)]) -> Vec<u8> {
    let outlined = || {
        let pdf = Pdf::new(file.clone()).ok()?;
        let (root, size) = (pdf.xref().root_id(), last_table(&file)?.1.get::<u32>("Size")?);
        let (first, last) = (size + 1, size + sections.len() as u32);
        let catalog = extended(&pdf.xref().get::<Dict>(root)?, format!("/Outlines {size} 0 R").as_bytes());
        let top = format!("<</First {first} 0 R/Last {last} 0 R/Count {}>>", sections.len());
        let mut update = Update::from([(root, catalog), (ObjectIdentifier::new(size, 0), top.into())]);
        for ((page, title), number) in sections.iter().zip(first..) {
            let page = ObjRef::from(pdf.pages().get(page - 1)?.raw().obj_id()?);
            let title = String::from_iter(title.encode_utf16().map(|unit| format!("{unit:04X}")));
            let neighbours = [("Prev", number - 1), ("Next", number + 1)].into_iter();
            let neighbours = neighbours.filter(|(_, other)| (first..=last).contains(other));
            let neighbours = String::from_iter(neighbours.map(|(key, other)| format!("/{key} {other} 0 R")));
            let entry = format!("<</Title<FEFF{title}>/Parent {size} 0 R{neighbours}/Dest[{page}/Fit]>>");
            update.insert(ObjectIdentifier::new(number, 0), entry.into());
        }
        let (mut outlined, stale) = (updated(&file, &update), format!("/Size {size}"));
        let at = outlined.windows(stale.len()).rposition(|window| window == stale.as_bytes())?;
        outlined.splice(at..at + stale.len(), format!("/Size {}", last + 1).into_bytes());
        Some(outlined)
    };
    if sections.is_empty() { file } else { outlined().unwrap_or(file) }
}

/// Each expression over layers becomes a layer, and the catalogue lists all that are off.
fn plain_layers(pdf: &Pdf, catalog: &Dict, layers: &Layers) -> Update {
    let (mut update, mut hidden) = (Update::new(), layers.hidden.clone());
    if !catalog.contains_key("OCProperties") {
        return update;
    }
    let dictionaries = pdf.objects().into_iter().filter_map(Object::into_dict);
    for membership in dictionaries.filter(is_an_expression) {
        let Some(id) = membership.obj_id() else { continue };
        update.insert(id, b"<</Type/OCG>>".to_vec());
        if !layers.satisfy(&membership) {
            hidden.insert(id);
        }
    }
    if layers.follow_their_use || !update.is_empty() {
        let off = Vec::from_iter(hidden.into_iter().map(|id| ObjRef::from(id).to_string())).join(" ");
        let entry = format!("/OCProperties<</D<</OFF[{off}]>>>>");
        update.insert(pdf.xref().root_id(), extended(catalog, entry.as_bytes()));
    }
    update
}

fn is_an_expression(dictionary: &Dict) -> bool {
    dictionary.contains_key("VE")
        && dictionary.get::<Name>("Type").is_some_and(|kind| kind.as_str() == "OCMD")
}

/// The page without the gaps in its annotations, and without those on hidden layers, if it has either.
fn with_plain_annotations(page: &Page, layers: &Layers) -> Option<(ObjectIdentifier, Vec<u8>)> {
    let count = page.raw().get::<Array>("Annots")?.raw_iter().count();
    let shown = annotations::listed(page).filter(|(_, annotation)| layers.show(annotation));
    let texts = Vec::from_iter(shown.map(|(reference, annotation)| {
        reference.map_or_else(|| annotation.data().to_vec(), |reference| reference.to_string().into_bytes())
    }));
    let id = page.raw().obj_id().filter(|_| texts.len() < count)?;
    // A page that is written inside its parent has the parent's number.
    let own = page.xref().get::<Dict>(id).filter(|object| object.data() == page.raw().data())?;
    Some((id, extended(&own, &[b"/Annots[", &texts.join(&b' ')[..], b"]"].concat())))
}

fn extended(dictionary: &Dict, entries: &[u8]) -> Vec<u8> {
    [dictionary.data().strip_suffix(b">>").unwrap_or(b"<<"), b"\n", entries, b">>"].concat()
}

fn updated(original: &[u8], update: &Update) -> Vec<u8> {
    let (mut file, mut table) = ([original, b"\n"].concat(), "xref\n".to_owned());
    for (ObjectIdentifier { obj_number, gen_number }, text) in update {
        table += &format!("{obj_number} 1\n{:010} {gen_number:05} n \n", file.len());
        file.extend([format!("{obj_number} {gen_number} obj\n").as_bytes(), text, b"\nendobj\n"].concat());
    }
    // With no table to go on from, hayro searches the whole file, and takes the last of each object.
    if let Some((previous, trailer)) = last_table(original) {
        let trailer = extended(&trailer, format!("/Prev {previous}/XRefStm null").as_bytes());
        let end = format!("\nstartxref\n{}\n%%EOF\n", file.len());
        file.extend([table.as_bytes(), b"trailer\n", &trailer, end.as_bytes()].concat());
    }
    file
}

/// Where the file's last table of objects starts, and the dictionary that goes with it.
fn last_table(file: &[u8]) -> Option<(usize, Dict<'_>)> {
    const KEYWORD: &[u8] = b"startxref";
    let after = file.windows(KEYWORD.len()).rposition(|window| window == KEYWORD)? + KEYWORD.len();
    let digits = file[after..].trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next()?;
    let start = str::from_utf8(digits).ok()?.parse().ok()?;
    let table = file.get(start..)?;
    let trailer = Dict::from_bytes(&table[table.windows(2).position(|window| window == b"<<")?..])?;
    trailer.contains_key("Root").then_some((start, trailer))
}
