//! Rewrites a slide as one of its builds, which LibreOffice then draws like any other slide.

use std::collections::BTreeSet;

use roxmltree::Node;

use super::media::is_a_mark;
use super::shapes::{self, Lineage};
use super::timing::{Piece, State, Target};
use crate::media::office::xml::{Edits, Element};

/// What we add declares its namespace itself, since the file may use any prefix.
const DRAWING: &str = r#"xmlns="http://schemas.openxmlformats.org/drawingml/2006/main""#;
const FILLS: [&str; 6] = ["noFill", "solidFill", "gradFill", "blipFill", "pattFill", "grpFill"];
const OUTLINES: [&str; 3] = ["ln", "effectLst", "effectDag"];
/// These would show round words that are themselves transparent.
const TRACES: [&str; 5] = ["highlight", "uLn", "uFill", "hlinkClick", "hlinkMouseOver"];
const BULLETS: [&str; 8] =
    ["buChar", "buAutoNum", "buBlip", "buFont", "buFontTx", "buSzPct", "buSzPts", "buSzTx"];

/// The slide without what is `unseen`. It prints `number` as its number, whichever `page` it becomes.
pub fn without(lineage: Lineage, unseen: &BTreeSet<Target>, number: i64, page: usize) -> String {
    let (slide, mut edits) = (lineage.slide, Edits::default());
    for node in slide.descendants() {
        let is_played = is_a_mark(node) || (node.is("ext") && node.at("media").is_some());
        if is_played || node.is("timing") || node.is("transition") {
            edits.remove(node.range());
        }
    }
    for (id, shape) in shapes::with_ids(slide) {
        let paragraphs =
            Vec::from_iter(shape.at("txBody").into_iter().flat_map(|body| body.children_named("p")));
        for &(_, piece) in unseen.range((id, Piece::Whole)..=(id, Piece::Paragraph(usize::MAX))) {
            match piece {
                Piece::Whole => edits.remove(shape.range()),
                Piece::Background => {
                    shape.at("spPr").into_iter().for_each(|look| hide_background(look, &mut edits))
                }
                Piece::Paragraph(index) => {
                    paragraphs.get(index).into_iter().for_each(|&p| hide_paragraph(p, &mut edits))
                }
            }
        }
    }
    // LibreOffice loses a shape's link to a slide that has neither a title nor a name.
    if let Some(content) = slide.at("cSld") {
        edits.set(content, "name", &format!("Page {page}"));
    }
    fix_numbers(slide, number, &mut edits);
    if let Some(properties) = slide.at("cSld/spTree/grpSpPr") {
        let boxes = lineage.numbering_boxes().into_iter().map(|shape| numbered(shape, number));
        edits.insert(properties.range().end, String::from_iter(boxes));
    }
    edits.applied_to(slide.document())
}

pub fn builds_beside_a_formula(slide: Node, states: &[State]) -> bool {
    let mut unseen = states.iter().flat_map(|state| &state.unseen);
    let with_formulas = shapes::with_ids(slide).filter(|(_, shape)| shape.first("oMath").is_some());
    let with_formulas = BTreeSet::from_iter(with_formulas.map(|(id, _)| id));
    unseen.any(|(id, piece)| matches!(piece, Piece::Paragraph(_)) && with_formulas.contains(id))
}

fn hide_background(look: Node, edits: &mut Edits) {
    remove_children(look, &[&FILLS[..], &OUTLINES].concat(), edits);
    edits.append(look, &format!("<noFill {DRAWING}/><ln {DRAWING}><noFill/></ln><effectLst {DRAWING}/>"));
}

/// The words stay, as transparent ones, so that the other paragraphs keep their places and their size.
fn hide_paragraph(paragraph: Node, edits: &mut Edits) {
    let transparent = format!(
        r#"<solidFill {DRAWING}><srgbClr val="FFFFFF"><alpha val="0"/></srgbClr></solidFill><effectLst {DRAWING}/>"#
    );
    for run in paragraph.children().filter(|child| child.is("r") || child.is("fld")) {
        match run.at("rPr") {
            Some(look) => {
                remove_children(look, &[&FILLS[..], &OUTLINES, &TRACES].concat(), edits);
                edits.append(look, &transparent);
            }
            None => edits.prepend(run, &format!("<rPr {DRAWING}>{transparent}</rPr>")),
        }
    }
    // A narrow space for a bullet keeps the indent, which no bullet at all would not.
    let bullet = format!(
        r#"<buSzPct {DRAWING} val="25000"/><buFont {DRAWING} typeface="Arial"/><buChar {DRAWING} char=" "/>"#
    );
    match paragraph.at("pPr") {
        Some(layout) if layout.at("buNone").is_some() => {}
        Some(layout) => {
            remove_children(layout, &BULLETS, edits);
            edits.append(layout, &bullet);
        }
        None => edits.prepend(paragraph, &format!("<pPr {DRAWING}>{bullet}</pPr>")),
    }
}

fn remove_children(element: Node, names: &[&str], edits: &mut Edits) {
    let named = element.children().filter(|child| names.contains(&child.tag_name().name()));
    named.for_each(|child| edits.remove(child.range()));
}

/// Makes plain words of each field that would print the page's number.
fn fix_numbers(within: Node, number: i64, edits: &mut Edits) {
    for field in shapes::number_fields(within) {
        let look = field.at("rPr").map_or("", |look| &within.document().input_text()[look.range()]);
        edits.replace(field.range(), format!("<r {DRAWING}>{look}<t>{number}</t></r>"));
    }
}

/// A shape of a layout or a master, as a slide can hold it.
fn numbered(shape: Node, number: i64) -> String {
    let (document, mut edits) = (shape.document(), Edits::default());
    fix_numbers(shape, number, &mut edits);
    let start_tag = document.input_text()[shape.range()].split('>').next().unwrap_or_default();
    for namespace in shape.namespaces() {
        let key = namespace.name().map_or("xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
        if !start_tag.contains(&format!("{key}=")) {
            edits.set(shape, &key, namespace.uri());
        }
    }
    edits.remove(0..shape.range().start);
    edits.remove(shape.range().end..document.input_text().len());
    edits.applied_to(document)
}
