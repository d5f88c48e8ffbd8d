//! Labels that resvg would skip, as SVG text: the HTML of draw.io and Mermaid, and Inkscape's flowed text.

use std::collections::BTreeSet;

use roxmltree::{Attribute, Document, Node};

use super::cascade::Cascade;
use super::paragraphs::{self, HtmlReader, Joint, Word, WordStyle, pixels, share_of_spare_room};
use super::{Replacement, Ruler};
use crate::base::escape::xml_verbatim;
use crate::base::stage::Rect;

/// The feature that a drawing asks for to learn whether its HTML is shown.
const EXTENSIBILITY: &str = "http://www.w3.org/TR/SVG11/feature#Extensibility";
const HTML_PICTURES: [&str; 8] = ["img", "svg", "video", "canvas", "iframe", "object", "embed", "math"];
/// The middle of a line lies about this share of its letters' size above the baseline.
const MIDDLE_ABOVE_BASELINE: f64 = 0.35;

/// Where a label's lines go.
struct LabelBox {
    rect: Rect,
    /// The shares of the spare room that go to the left and above.
    placing: [f64; 2],
    /// The box was measured for the text in its own font, and a wider one must shrink to fit.
    is_tight: bool,
}

pub fn edits<'a>(
    document: &'a Document,
    cascade: &Cascade<'a>,
    ruler: Ruler,
    losses: &mut BTreeSet<String>,
) -> Vec<Replacement> {
    let mut edits = Vec::new();
    for node in document.descendants() {
        let (frame, words) = match node.tag_name().name() {
            "foreignObject" => {
                let words = HtmlReader::words(node, "color", cascade, ruler);
                let picture = picture_in(node, cascade);
                let is_in_a_switch = node.parent().is_some_and(|it| it.has_tag_name("switch"));
                let stand_in = node.next_sibling_element().filter(|_| is_in_a_switch);
                // draw.io's stand-in is either a true image of the label, or its first words.
                let is_better =
                    |it: Node| words.is_empty() || (picture.is_some() && !it.has_tag_name("text"));
                if stand_in.is_some_and(is_better) {
                    continue;
                }
                if let Some(picture) = picture.filter(|_| !cascade.is_unseen(node)) {
                    let loss =
                        format!("of the HTML in a `foreignObject` only text is drawn, and not its {picture}");
                    losses.insert(loss);
                }
                if let Some(layout) = layout_in(node, cascade).filter(|_| !cascade.is_unseen(node)) {
                    losses.insert(format!("{layout} in a `foreignObject` is drawn as plain lines"));
                }
                (html_frame(node, cascade), words)
            }
            "flowRoot" => (flow_frame(node), HtmlReader::words(node, "fill", cascade, ruler)),
            _ => {
                let question =
                    node.attribute_node("requiredFeatures").filter(|asked| asked.value() == EXTENSIBILITY);
                edits.extend(question.map(|asked| (asked.range(), String::new())));
                continue;
            }
        };
        match frame {
            _ if words.is_empty() => {}
            Some(frame) => edits.push((node.range(), group(node, &frame, &words))),
            None if node.has_tag_name("flowRoot") && !cascade.is_unseen(node) => {
                losses.insert("text that flows in a shape other than a rectangle is left out".to_owned());
            }
            None => {}
        }
    }
    edits
}

/// Names something other than text that a `foreignObject` shows.
fn picture_in<'a>(label: Node<'a, '_>, cascade: &Cascade<'a>) -> Option<String> {
    label.descendants().skip(1).filter(Node::is_element).find_map(|node| {
        let (name, declared) = (node.tag_name().name(), cascade.declared(node));
        let is_picture = |property| {
            declared.get(property).is_some_and(|value| value.contains("gradient(") || value.contains("url("))
        };
        if HTML_PICTURES.contains(&name) {
            Some(format!("`{name}`"))
        } else {
            (is_picture("background") || is_picture("background-image")).then(|| "background".to_owned())
        }
    })
}

/// Names an arrangement of words that carries meaning, and that lines cannot show.
fn layout_in<'a>(label: Node<'a, '_>, cascade: &Cascade<'a>) -> Option<&'static str> {
    let is_cell = |node: &Node| node.has_tag_name("td") || node.has_tag_name("th");
    label.descendants().filter(Node::is_element).find_map(|node| {
        if node.children().filter(is_cell).count() > 1 {
            return Some("a table of several columns");
        }
        let is_vertical = cascade.declared(node).get("writing-mode")?.starts_with("vertical");
        is_vertical.then_some("vertical text")
    })
}

/// None for a box that shows nothing.
fn html_frame<'a>(label: Node<'a, '_>, cascade: &Cascade<'a>) -> Option<LabelBox> {
    let own = cascade.declared(label);
    let whole = viewport(label.document());
    let length =
        |property, axis: usize| own.get(property).and_then(|value| pixels(value, whole[axis])).unwrap_or(0.0);
    let rect =
        Rect { x: length("x", 0), y: length("y", 1), width: length("width", 0), height: length("height", 1) };
    // draw.io spreads the element over the drawing, and hangs the label on a flat box inside it.
    let inner = label.first_element_child().map(|child| cascade.declared(child)).unwrap_or_default();
    let inner_length = |property| pixels(inner.get(property)?, 16.0);
    if inner.get("display") == Some(&"flex")
        && let (Some(left), Some(top)) = (inner_length("margin-left"), inner_length("padding-top"))
    {
        let [width, height] = ["width", "height"].map(|side| inner_length(side).unwrap_or(0.0));
        let placing = ["justify-content", "align-items"]
            .map(|property| inner.get(property).and_then(|value| share_of_spare_room(value)).unwrap_or(0.0));
        let rect = Rect { x: rect.x + left, y: rect.y + top, width, height };
        return Some(LabelBox { rect, placing, is_tight: false });
    }
    let is_tight = rect.width > 0.0 && rect.height > 0.0;
    let is_shown = is_tight || own.get("overflow") == Some(&"visible");
    is_shown.then_some(LabelBox { rect, placing: [0.5; 2], is_tight })
}

/// What percentages are taken of.
fn viewport(document: &Document) -> [f64; 2] {
    let root = document.root_element();
    match root.attribute("viewBox").and_then(|view| view.parse::<svgtypes::ViewBox>().ok()) {
        Some(view) => [view.w, view.h],
        None => ["width", "height"]
            .map(|side| root.attribute(side).and_then(|side| pixels(side, 100.0)).unwrap_or(100.0)),
    }
}

fn flow_frame(label: Node) -> Option<LabelBox> {
    let region = label.children().find(|child| child.has_tag_name("flowRegion"))?;
    let shape = region.first_element_child().filter(|shape| shape.has_tag_name("rect"))?;
    let [x, y, width, height] = ["x", "y", "width", "height"]
        .map(|name| shape.attribute(name).and_then(|value| pixels(value, 16.0)).unwrap_or(0.0));
    Some(LabelBox { rect: Rect { x, y, width, height }, placing: [0.0; 2], is_tight: false })
}

/// The element that takes the label's place.
fn group(label: Node, frame: &LabelBox, words: &[Word]) -> String {
    let (rect, [across, down]) = (frame.rect, frame.placing);
    let (scale, lines) = fitted(frame, words);
    let height: f64 = lines.iter().map(|line| scale * paragraphs::height(line)).sum();
    let widest = lines.iter().map(|line| scale * paragraphs::width(line)).fold(0.0, f64::max);
    let room = if rect.width > 1.0 { rect.width } else { widest };
    let (left, mut top) = (rect.x + (rect.width - room) * across, rect.y + (rect.height - height) * down);

    let is_kept = |it: &Attribute| ["id", "transform", "opacity", "clip-path"].contains(&it.name());
    let written = |it: Attribute| format!(r#" {}="{}""#, it.name(), xml_verbatim(it.value()));
    let attributes: String = label.attributes().filter(is_kept).map(written).collect();
    let (mut backgrounds, mut texts) = (String::new(), String::new());
    for line in lines {
        let (width, height) = (scale * paragraphs::width(line), scale * paragraphs::height(line));
        let align = line[0].style.align.unwrap_or(across);
        let x = left + room * align;
        // The drawing's own rules for shapes and text are not meant for these.
        if let Some(colour) = line[0].style.background.as_deref().map(xml_verbatim) {
            let (x, style) = (x - width * align, format!("fill:{colour};stroke:none;opacity:1"));
            backgrounds +=
                &format!(r#"<rect x="{x}" y="{top}" width="{width}" height="{height}" style="{style}"/>"#);
        }
        let size = scale * line.iter().map(|word| word.style.lettering.size).fold(0.0, f64::max);
        let y = top + height / 2.0 + size * MIDDLE_ABOVE_BASELINE;
        let anchor = ["start", "middle", "end"][(2.0 * align) as usize];
        let spans = spans(line, scale, anchor);
        texts += &format!(
            r#"<text x="{x}" y="{y}" style="text-anchor:{anchor};dominant-baseline:auto">{spans}</text>"#
        );
        top += height;
    }
    format!(r#"<g xmlns="http://www.w3.org/2000/svg"{attributes}>{backgrounds}{texts}</g>"#)
}

/// The lines, and the scale at which they fit.
fn fitted<'a>(frame: &LabelBox, words: &'a [Word]) -> (f64, Vec<&'a [Word]>) {
    let Rect { width, height, .. } = frame.rect;
    // Widths leave out kerning, and a box may be just as wide as its text.
    let room = if width > 1.0 { width * 1.02 } else { f64::INFINITY };
    let mut scale = 1.0;
    loop {
        let lines = paragraphs::lines(words, room / scale);
        let fits = lines.iter().all(|line| scale * paragraphs::width(line) <= room)
            && lines.iter().map(|line| scale * paragraphs::height(line)).sum::<f64>() <= height * 1.25;
        if fits || !frame.is_tight || scale < 0.6 {
            return (scale, lines);
        }
        scale *= 0.96;
    }
}

fn spans(line: &[Word], scale: f64, anchor: &str) -> String {
    let mut spans = String::new();
    for run in line.chunk_by(|one, next| one.style.lettering == next.style.lettering) {
        let WordStyle { family, size, bold, italic, colour, decoration, shift } = &run[0].style.lettering;
        let (weight, slant) =
            (if *bold { "bold" } else { "normal" }, if *italic { "italic" } else { "normal" });
        let style = format!(
            "fill:{colour};stroke:none;text-anchor:{anchor};font-size:{}px;font-weight:{weight};font-style:{slant};text-decoration:{decoration};baseline-shift:{shift};font-family:{family}",
            size * scale
        );
        let words =
            run.iter().flat_map(|word| [if word.joint == Joint::Space { " " } else { "" }, &word.text]);
        let text: String = words.collect();
        let text = if spans.is_empty() { text.trim_start_matches(' ') } else { &text };
        spans += &format!(r#"<tspan style="{}">{}</tspan>"#, xml_verbatim(&style), xml_verbatim(text));
    }
    spans
}
