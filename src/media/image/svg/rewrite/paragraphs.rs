//! The words of a label in HTML or in Inkscape's flowed text, and their breaking into lines.

use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use super::Ruler;
use super::cascade::{Cascade, Declared, hides};

const BLOCKS: &str = "br div p li tr pre hr h1 h2 h3 h4 h5 h6 blockquote flowPara flowDiv";
const UNSPOKEN: [&str; 6] = ["style", "script", "title", "annotation", "svg", "flowRegion"];

#[derive(Clone, PartialEq)]
pub struct WordStyle {
    pub family: String,
    pub size: f64,
    pub bold: bool,
    pub italic: bool,
    pub colour: String,
    /// The values of SVG's `text-decoration` and `baseline-shift`.
    pub decoration: &'static str,
    pub shift: &'static str,
}

/// What an element hands down to its text.
#[derive(Clone)]
pub struct Style {
    pub lettering: WordStyle,
    /// From 0 for the left to 1 for the right.
    pub align: Option<f64>,
    pub background: Option<String>,
    /// The line's height is in multiples of the letters' size.
    pub line_height: f64,
    pub wraps: bool,
    keeps_breaks: bool,
}

pub struct Word {
    pub text: String,
    pub style: Style,
    pub joint: Joint,
    pub width: f64,
    pub space_width: f64,
}

/// What comes between a word and the one before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Joint {
    Glued,
    /// A line may break here, as between Chinese characters.
    Breakable,
    Space,
    NewLine,
}

pub fn pixels(length: &str, em: f64) -> Option<f64> {
    let Length { number, unit } = length.trim().replace("rem", "pc").parse().ok()?;
    let unit = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::Em => em,
        LengthUnit::Ex => em / 2.0,
        LengthUnit::Percent => em / 100.0,
        LengthUnit::Pt => 96.0 / 72.0,
        // A pica is as long as the default `rem`.
        LengthUnit::Pc => 16.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
    };
    Some(number * unit).filter(|pixels| pixels.abs() < 1e9)
}

impl Style {
    fn initial() -> Style {
        let lettering = WordStyle {
            family: "sans-serif".to_owned(),
            size: 16.0,
            bold: false,
            italic: false,
            colour: "black".to_owned(),
            decoration: "none",
            shift: "baseline",
        };
        Style { lettering, align: None, background: None, line_height: 1.2, wraps: true, keeps_breaks: false }
    }

    /// `paint` is the property that colours letters: `color` in HTML, and `fill` in SVG.
    fn inside(&self, node: Node, declared: &Declared, paint: &str) -> Style {
        let mut style = self.clone();
        let get = |property: &str| declared.get(property).copied().filter(|value| *value != "inherit");
        let shorthand = get("font").and_then(|font| svgtypes::FontShorthand::from_str(font).ok());
        let (name, lettering) = (node.tag_name().name(), &mut style.lettering);
        let scale = match name {
            "h1" => 2.0,
            "h2" => 1.5,
            "sub" | "sup" | "small" => 0.8,
            _ => 1.0,
        };
        let size = get("font-size").or(shorthand.as_ref().map(|font| font.font_size));
        lettering.size = size.and_then(|size| pixels(size, lettering.size)).unwrap_or(lettering.size * scale);
        let family = get("font-family").or(shorthand.as_ref().map(|font| font.font_family));
        if let Some(family) = family.or(get("face")) {
            lettering.family = family.to_owned();
        }
        lettering.bold = match get("font-weight").or(shorthand.as_ref().and_then(|font| font.font_weight)) {
            Some(weight) => {
                weight.starts_with("bold") || weight.parse::<u32>().is_ok_and(|weight| weight >= 600)
            }
            None => lettering.bold || ["b", "strong", "th", "h1", "h2", "h3", "h4"].contains(&name),
        };
        lettering.italic = match get("font-style").or(shorthand.as_ref().and_then(|font| font.font_style)) {
            Some(slant) => slant != "normal",
            None => lettering.italic || ["i", "em"].contains(&name),
        };
        let line = get("text-decoration").or(get("text-decoration-line")).unwrap_or_default();
        if line.contains("line-through") || ["s", "strike", "del"].contains(&name) {
            lettering.decoration = "line-through";
        } else if line.contains("underline") || ["u", "ins"].contains(&name) {
            lettering.decoration = "underline";
        }
        match (name, get("vertical-align")) {
            ("sup", _) | (_, Some("super")) => lettering.shift = "super",
            ("sub", _) | (_, Some("sub")) => lettering.shift = "sub",
            _ => {}
        }
        if let Some(colour) = get(paint).filter(|colour| colour.parse::<svgtypes::Color>().is_ok()) {
            lettering.colour = colour.to_owned();
        }
        if let Some(height) = get("line-height").filter(|_| lettering.size > 0.0) {
            let ratio =
                height.parse().ok().or_else(|| Some(pixels(height, lettering.size)? / lettering.size));
            style.line_height = ratio.filter(|ratio| (0.5..5.0).contains(ratio)).unwrap_or(style.line_height);
        }
        style.align = get("text-align").and_then(share_of_spare_room).or(style.align);
        if let Some(spaces) = get("white-space").or((name == "pre").then_some("pre")) {
            style.wraps = !["nowrap", "pre"].contains(&spaces);
            style.keeps_breaks = spaces.starts_with("pre");
        }
        let background = get("background-color").or(get("background"));
        let is_visible = |colour: &&str| colour.parse::<svgtypes::Color>().is_ok_and(|c| c.alpha > 0);
        if let Some(colour) = background.filter(is_visible) {
            style.background = Some(colour.to_owned());
        }
        style
    }
}

/// How much of the spare room goes before something that is aligned by this CSS value.
pub fn share_of_spare_room(alignment: &str) -> Option<f64> {
    match alignment.rsplit([' ', '-']).next()? {
        "left" | "start" | "justify" => Some(0.0),
        "center" => Some(0.5),
        "right" | "end" => Some(1.0),
        _ => None,
    }
}

pub struct HtmlReader<'a, 'b> {
    cascade: &'b Cascade<'a>,
    ruler: Ruler<'b>,
    paint: &'static str,
    words: Vec<Word>,
    joint: Joint,
}

impl<'a, 'b> HtmlReader<'a, 'b> {
    pub fn words(
        label: Node<'a, '_>,
        paint: &'static str,
        cascade: &'b Cascade<'a>,
        ruler: Ruler<'b>,
    ) -> Vec<Word> {
        let outer: Vec<Node> = label.ancestors().skip(1).filter(Node::is_element).collect();
        let inherit = |style: Style, &node| style.inside(node, &cascade.declared(node), paint);
        let inherited = outer.iter().rfold(Style::initial(), inherit);
        let mut reader = HtmlReader { cascade, ruler, paint, words: Vec::new(), joint: Joint::NewLine };
        reader.element(label, &Style { background: None, ..inherited });
        reader.words
    }

    fn element(&mut self, node: Node<'a, '_>, outer: &Style) {
        let (name, declared) = (node.tag_name().name(), self.cascade.declared(node));
        if UNSPOKEN.contains(&name) || hides(&declared) {
            return;
        }
        let style = outer.inside(node, &declared, self.paint);
        let is_inline = declared.get("display").is_some_and(|display| display.starts_with("inline"));
        let edge = match name {
            _ if BLOCKS.split(' ').any(|block| block == name) && !is_inline => Joint::NewLine,
            "td" | "th" => Joint::Space,
            _ => Joint::Glued,
        };
        let is_empty_line =
            (name == "br" && self.joint == Joint::NewLine) || (name == "flowPara" && !node.has_children());
        self.part(edge);
        if is_empty_line {
            self.word("\u{a0}", &style);
        } else if name == "li" {
            self.text(&marker(node), &style);
        }
        for child in node.children() {
            if child.is_element() {
                self.element(child, &style);
            } else if child.is_text() {
                self.text(child.text().unwrap_or_default(), &style);
            }
        }
        self.part(edge);
    }

    fn text(&mut self, mut text: &str, style: &Style) {
        let stands_alone = |c: char| matches!(c, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}');
        while let Some(first) = text.chars().next() {
            let length =
                text.find(|c: char| c.is_ascii_whitespace() || stands_alone(c)).unwrap_or(text.len());
            let (piece, rest) = text.split_at(length.max(first.len_utf8()));
            match first {
                '\n' if style.keeps_breaks => self.part(Joint::NewLine),
                _ if first.is_ascii_whitespace() => self.part(Joint::Space),
                _ => {
                    self.part(if stands_alone(first) { Joint::Breakable } else { Joint::Glued });
                    self.word(piece, style);
                }
            }
            text = rest;
        }
    }

    fn part(&mut self, joint: Joint) {
        if joint > self.joint {
            self.joint = joint;
        }
    }

    fn word(&mut self, text: &str, style: &Style) {
        if style.lettering.size > 0.0 {
            let [width, space_width] = [text, " "].map(|text| (self.ruler)(text, &style.lettering));
            let joint = std::mem::replace(&mut self.joint, Joint::Glued);
            self.words.push(Word { text: text.to_owned(), style: style.clone(), joint, width, space_width });
        }
    }
}

/// What stands before an item of a list.
fn marker(item: Node) -> String {
    let Some(list) = item.parent().filter(|list| list.has_tag_name("ol")) else { return "• ".to_owned() };
    let first: i32 = list.attribute("start").and_then(|start| start.parse().ok()).unwrap_or(1);
    let earlier = item.prev_siblings().skip(1).filter(|other| other.has_tag_name("li")).count();
    format!("{}. ", i64::from(first) + earlier as i64)
}

/// Breaks `words` into lines of at most `room`, as far as they allow.
pub fn lines(words: &[Word], room: f64) -> Vec<&[Word]> {
    let (mut lines, mut start, mut end, mut filled) = (Vec::new(), 0, 0, 0.0);
    for unbroken in words.chunk_by(|_, next| next.joint == Joint::Glued) {
        let first = &unbroken[0];
        filled += gap_before(first) + width(unbroken);
        if end > start && (first.joint == Joint::NewLine || (first.style.wraps && filled > room)) {
            lines.push(&words[start..end]);
            start = end;
        }
        if start == end {
            filled = width(unbroken);
        }
        end += unbroken.len();
    }
    lines.push(&words[start..]);
    lines
}

pub fn width(line: &[Word]) -> f64 {
    line.iter().map(|word| word.width).sum::<f64>() + line.iter().skip(1).map(gap_before).sum::<f64>()
}

pub fn height(line: &[Word]) -> f64 {
    line.iter().map(|word| word.style.lettering.size * word.style.line_height).fold(0.0, f64::max)
}

fn gap_before(word: &Word) -> f64 {
    if word.joint == Joint::Space { word.space_width } else { 0.0 }
}
