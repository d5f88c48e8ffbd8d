//! Impress's own format.

use std::collections::{BTreeSet, HashMap, HashSet};

use percent_encoding::percent_decode_str;
use roxmltree::{Document, Node};

use super::archive::{Archive, NewArchive, locked, no_presentation};
use super::deck::{Advance, Build, Clip, Deck, Loss, Slide, overlap};
use super::xml::{self, Edits, Element};
use super::{drawings, fonts};
use crate::media::error::Result;

pub const CONTENT: &str = "content.xml";
const STYLES: &str = "styles.xml";
const MANIFEST: &str = "META-INF/manifest.xml";

/// The styles, the master pages and the page layouts, each by the name of its element and its own.
struct Definitions<'a>(HashMap<(&'a str, &'a str), Node<'a, 'a>>);

/// Also writes the copy that is to be drawn.
pub fn read(archive: &mut Archive, copy: &mut NewArchive) -> Result<Deck> {
    if archive.has(MANIFEST) && archive.text(MANIFEST)?.contains("encryption-data") {
        return Err(locked());
    }
    let content = archive.text(CONTENT)?;
    let styles = if archive.has(STYLES) { archive.text(STYLES)? } else { "<none/>".to_owned() };
    let (content, styles) = (xml::parse(&content)?, xml::parse(&styles)?);
    let body = content.root_element().at("body/presentation").ok_or_else(no_presentation)?;
    let definitions = Definitions::of([&styles, &content]);

    let (mut deck, mut edits) = (Deck::default(), without_links(&content));
    for page in body.children_named("page") {
        let number = deck.add_page()?;
        let properties = page.value("style-name").and_then(|name| definitions.get("style", name));
        let properties = properties.and_then(|style| style.at("drawing-page-properties"));
        if properties.and_then(|properties| properties.value("visibility")) == Some("hidden") {
            // LibreOffice would leave the page out, and its links would then lead to the wrong pages. So it is emptied.
            page.children().for_each(|child| edits.remove(child.range()));
            page.attribute_named("style-name").into_iter().for_each(|style| edits.remove(style.range()));
        } else {
            deck.slides.push(slide(page, number, properties, &definitions));
        }
    }

    name_the_pages(body, &mut edits);

    let mut edited = Some(edits.applied_to(&content));
    for name in archive.names() {
        if let Some(text) = edited.take_if(|_| name == CONTENT) {
            copy.add(&name, &text)?;
        } else if name.ends_with(CONTENT) || name.ends_with(STYLES) {
            let text = archive.text(&name)?;
            let part = xml::parse(&text)?;
            copy.add(&name, &without_links(&part).applied_to(&part))?;
        } else {
            drawings::copy_without_links(archive, copy, &name)?;
        }
    }
    Ok(deck)
}

/// A link to a page that has no name of its own says `Slide 4` in its author's language, which LibreOffice does not
/// find in another. So each such page gets a name, and the links get that too.
fn name_the_pages(body: Node, edits: &mut Edits) {
    let mut own_names = HashSet::new();
    for (page, number) in body.children_named("page").zip(1..) {
        match page.attribute_named("name") {
            Some(name) if name.value() != format!("page{number}") => _ = own_names.insert(name.value()),
            Some(name) => edits.replace(name.range_value(), format!("Page {number}")),
            None => {}
        }
    }
    for link in body.descendants().filter_map(|node| node.attribute_named("href")) {
        let Some(name) = link.value().strip_prefix('#') else { continue };
        let name = percent_decode_str(name).decode_utf8_lossy();
        let number = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        if !number.is_empty() && !own_names.contains(&*name) {
            edits.replace(link.range_value(), format!("#Page {number}"));
        }
    }
}

fn slide(page: Node, number: usize, properties: Option<Node>, definitions: &Definitions) -> Slide {
    let is_shown = |node: &Node| !node.is("notes") && !node.is("annotation");
    let shown = || page.children().filter(is_shown).flat_map(|child| child.descendants());
    let text_of = |holder: Option<Node>, class: &str| {
        let mut frames = holder.into_iter().flat_map(|holder| holder.children());
        frames.find(|frame| frame.value("class") == Some(class)).map(text).unwrap_or_default()
    };
    let setting = |name: &str| properties.and_then(|properties| properties.value(name));

    let worded =
        shown().filter(|node| node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty()));
    let mut losses = BTreeSet::from_iter(fonts::emoji_among(shown()));
    losses.extend(setting("type").or(setting("transition-style")).map(|_| Loss::Transition));
    for node in shown() {
        losses.extend(node.value("preset-class").map(|_| Loss::Builds));
        losses.extend((node.is("image") && leads_out(node)).then_some(Loss::LinkedPicture));
        losses.extend(is_an_inline_drawing(node).then_some(Loss::InlineDrawing));
    }
    let size = definitions.size_of(page);
    let clips = shown().filter(|node| node.is("plugin")).filter_map(|plugin| clip(plugin, size)).collect();
    let seconds = setting("duration").filter(|_| setting("transition-type") == Some("automatic"));
    let seconds =
        seconds.and_then(|text| text.parse::<jiff::SignedDuration>().ok()).map(|time| time.as_secs_f64());
    Slide {
        number,
        title: text_of(Some(page), "title"),
        notes: text_of(page.at("notes"), "notes"),
        builds: vec![Build { page: number, clips }],
        advance: seconds
            .filter(|&seconds| seconds > 0.0)
            .map(|seconds| Advance { seconds, takes_a_click: true }),
        losses,
        missing_fonts: fonts::missing(worded.filter_map(|words| definitions.font_of(words)).collect()),
    }
}

fn text(frame: Node) -> String {
    let paragraph = |paragraph: Node| {
        String::from_iter(paragraph.descendants().filter_map(|node| match node.tag_name().name() {
            "s" | "tab" => Some(" "),
            "line-break" => Some("\n"),
            _ => node.text().filter(|_| node.is_text()),
        }))
    };
    Vec::from_iter(frame.all("p").map(paragraph)).join("\n")
}

fn clip(plugin: Node, page_size: Option<[f64; 2]>) -> Option<Clip> {
    let (frame, [width, height]) = (plugin.parent()?, page_size?);
    let area_of = |shape: Node| {
        let sides = [("x", width), ("y", height), ("width", width), ("height", height)];
        sides.map(|(name, whole)| shape.value(name).and_then(inches).unwrap_or_default() / whole)
    };
    let is_drawn = |shape: &Node| shape.flag("placeholder") != Some(true) && shape.first("plugin").is_none();
    let mut later = frame.next_siblings().filter(is_drawn);
    let is_set = |name| {
        plugin.children().any(|param| param.value("name") == Some(name) && param.flag("value") == Some(true))
    };
    Some(Clip {
        source: plugin.value("href")?.trim_start_matches("./").to_owned(),
        is_linked: leads_out(plugin),
        area: Some(area_of(frame)),
        is_covered: later.any(|shape| overlap(area_of(frame), area_of(shape))),
        volume: is_set("Mute").then_some(0.0),
        loops: is_set("Loop"),
        ..Clip::default()
    })
}

fn inches(length: &str) -> Option<f64> {
    let units = [("in", 1.0), ("cm", 2.54), ("mm", 25.4), ("pt", 72.0)];
    units
        .iter()
        .find_map(|(unit, to_an_inch)| Some(length.strip_suffix(unit)?.parse::<f64>().ok()? / to_an_inch))
}

/// Whether the element names something outside the archive.
fn leads_out(node: Node) -> bool {
    let target = node.value("href").map(|target| percent_decode_str(target).decode_utf8_lossy());
    target.is_some_and(|target| {
        target.contains([':', '\\']) || target.starts_with('/') || target.contains("..")
    })
}

fn is_an_inline_drawing(node: Node) -> bool {
    node.is("binary-data") && !node.text().is_some_and(drawings::encodes_a_bitmap)
}

/// Takes out the media, which we play ourselves, and each link that is followed without a click.
fn without_links(document: &Document) -> Edits {
    let mut edits = Edits::default();
    for node in document.descendants() {
        let is_for_a_click = node.is("a") || node.is("event-listener");
        if let Some(frame) = node.parent().filter(|_| node.is("plugin")) {
            edits.remove(frame.range());
        } else if is_an_inline_drawing(node) {
            edits.remove(node.range());
        } else if leads_out(node) && !is_for_a_click {
            let targets = node.attributes().filter(|attribute| attribute.name() == "href");
            targets.for_each(|target| edits.remove(target.range()));
        }
    }
    edits
}

impl<'a> Definitions<'a> {
    fn of(documents: [&'a Document<'a>; 2]) -> Definitions<'a> {
        let all = documents.into_iter().flat_map(Document::descendants);
        Definitions(
            all.filter_map(|node| Some(((node.tag_name().name(), node.value("name")?), node))).collect(),
        )
    }

    fn get(&self, kind: &'a str, name: &'a str) -> Option<Node<'a, 'a>> {
        self.0.get(&(kind, name)).copied()
    }

    /// The width and the height of a page, in inches.
    fn size_of(&self, page: Node<'a, 'a>) -> Option<[f64; 2]> {
        let master = self.get("master-page", page.value("master-page-name")?)?;
        let layout =
            self.get("page-layout", master.value("page-layout-name")?)?.at("page-layout-properties")?;
        let side = |name| inches(layout.value(name)?).filter(|&side| side > 0.0);
        Some([side("page-width")?, side("page-height")?])
    }

    /// The font that the nearest style round these words names, or else inherits.
    fn font_of(&self, words: Node<'a, 'a>) -> Option<&'a str> {
        const LONGEST_DESCENT: usize = 16;
        let parent = |style: &Node<'a, 'a>| self.get("style", style.value("parent-style-name")?);
        let own = words.ancestors().filter_map(|node| self.get("style", node.value("style-name")?));
        let mut styles =
            own.flat_map(|style| std::iter::successors(Some(style), parent).take(LONGEST_DESCENT));
        let family = styles.find_map(|style| {
            let properties = style.at("text-properties")?;
            let face = properties.value("font-name").and_then(|name| self.get("font-face", name));
            face.unwrap_or(properties).value("font-family")
        })?;
        Some(family.split([',', ';']).next()?.trim_matches(['\'', '"', ' ']))
            .filter(|family| !family.is_empty())
    }
}
