//! LaTeX to glyphs and shapes. A formula is set once, in sizes of the text round it, and only scaled after that.

use std::collections::HashMap;
use std::sync::Arc;

use cosmic_text::skrifa::instance::{LocationRef, Size};
use cosmic_text::skrifa::{FontRef, MetadataProvider};
use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_layout::{FallbackGlyphMetrics, LayoutOptions};
use ratex_parser::ParseNode;
use ratex_parser::parse_node::{AtomFamily, Measurement};
use ratex_types::{DisplayItem, DisplayList, MathStyle, PathCommand};
use resvg::tiny_skia::{self, Path, PathBuilder, Stroke, StrokeDash, Transform};

use super::fonts::{INTER, formula_font};
use super::memo::RecentResults;
use crate::base::effort;
use crate::base::stage::Color;
use crate::language::markdown::Formula;
use crate::system::panics;

/// At this many times the text's size, the small letters of a formula are as tall as Inter's.
const ENLARGED: f32 = 1.2;
/// No formula that is meant to be read is so many letters wide or tall.
const LARGEST: f64 = 2000.0;
/// No LaTeX can name this colour, so what has it takes the colour of the text.
const TEXT_COLOR: ratex_types::Color = ratex_types::Color::new(0.123, 0.456, 0.789, 0.999);

/// The pieces of a formula, between which a line may break.
pub(super) type Pieces = Arc<[FormulaPiece]>;

/// Its marks count from the left end of its baseline.
#[derive(Debug)]
pub(super) struct FormulaPiece {
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
    pub marks: Vec<FormulaMark>,
}

#[derive(Debug)]
pub(super) struct FormulaMark {
    pub form: PieceForm,
    /// It has none unless the LaTeX names one.
    pub color: Option<Color>,
}

#[derive(Debug)]
pub(super) enum PieceForm {
    /// It has no `glyph` if KaTeX's fonts lack the character, which the text's fonts must then supply.
    Character {
        character: char,
        glyph: Option<(FontId, u16)>,
        at: [f32; 2],
        size: f32,
    },
    Shape(Path),
    /// The background of a `\colorbox`.
    Panel(tiny_skia::Rect),
}

/// Why a formula cannot be set, if it cannot.
pub fn formula_fault(formula: &Formula) -> Option<Arc<str>> {
    set(formula).err()
}

pub(super) fn set(formula: &Formula) -> Result<Pieces, Arc<str>> {
    type Outcome = Result<Pieces, Arc<str>>;
    static KNOWN: RecentResults<(Arc<str>, bool), Outcome> = RecentResults::new();
    if formula.latex.len() > effort::FORMULA {
        return Err(format!("it is longer than {} KB", effort::FORMULA / 1000).into());
    }
    KNOWN.get((formula.latex.clone(), formula.is_displayed), || {
        let outcome = panics::contain(|| lay_out(formula)).unwrap_or(Err("it cannot be laid out".to_owned()));
        outcome.map_err(Arc::from)
    })
}

fn lay_out(formula: &Formula) -> Result<Pieces, String> {
    check_environments(&formula.latex)?;
    let mut nodes = ratex_parser::Parser::new(&formula.latex).parse().map_err(|error| error.message)?;
    // The layout leaves no space before an equation's number.
    if let Some(tag) = nodes.iter().position(|node| matches!(node, ParseNode::Tag { .. })) {
        let dimension = Measurement { number: 1.5, unit: "em".to_owned() };
        nodes.insert(tag, ParseNode::Kern { mode: ratex_parser::Mode::Math, dimension, loc: None });
    }
    let style = if formula.is_displayed { MathStyle::Display } else { MathStyle::Text };
    let options = LayoutOptions { style, color: TEXT_COLOR, ..LayoutOptions::default() };
    let metrics = Arc::new(metrics_in_the_text_font(&formula.latex));
    let (mut pieces, mut marks) = (Vec::new(), 0);
    for nodes in if formula.is_displayed { vec![nodes] } else { split_after_operators(nodes) } {
        let laid_out = ratex_layout::layout_with_fallback_metrics(&nodes, &options, metrics.clone());
        let is_in_bounds =
            [laid_out.width, laid_out.height, laid_out.depth].iter().all(|side| side.abs() < LARGEST);
        let list = (is_in_bounds && ratex_layout::validate_layout(&laid_out).is_ok())
            .then(|| ratex_layout::to_display_list(&laid_out));
        marks += list.as_ref().map_or(0, |list| list.items.len());
        pieces
            .push(piece(&list.filter(|_| marks <= effort::FORMULA_MARKS).ok_or("it is too large to draw")?));
    }
    Ok(pieces.into())
}

/// The parser makes as many columns as an `alignat` asks for, however many that is. So each environment's name, and that
/// number, must be written out, where no macro can make them up.
fn check_environments(latex: &str) -> Result<(), &'static str> {
    fn braced(text: &str) -> Option<(&str, &str)> {
        text.trim_start().strip_prefix('{')?.split_once('}').map(|(inside, rest)| (inside.trim(), rest))
    }
    for after in latex.split("\\begin").skip(1).filter(|after| !after.starts_with(char::is_alphabetic)) {
        let is_a_name =
            |(name, _): &(&str, &str)| name.trim_end_matches('*').chars().all(char::is_alphabetic);
        let (name, rest) = braced(after).filter(is_a_name).ok_or("\\begin needs a name in braces")?;
        let counts_its_columns = name.starts_with("alignat") || name.starts_with("alignedat");
        if counts_its_columns && braced(rest).is_none_or(|(count, _)| count.parse::<u8>().is_err()) {
            return Err("alignat needs its number of columns in braces, and takes at most 255");
        }
    }
    Ok(())
}

/// As in TeX, a line may break after a relation or a binary operator at the outermost level; here also after a comma.
fn split_after_operators(nodes: Vec<ParseNode>) -> Vec<Vec<ParseNode>> {
    if nodes.iter().any(|node| matches!(node, ParseNode::Cr { .. })) {
        return vec![nodes];
    }
    let family = |node: &ParseNode| match node {
        ParseNode::Atom { family, .. } => Some(*family),
        _ => None,
    };
    let is_an_operator = |node: &ParseNode| {
        matches!(family(node), Some(AtomFamily::Rel | AtomFamily::Bin | AtomFamily::Punct))
    };
    let mut pieces = vec![Vec::new()];
    for node in nodes {
        let Some(last) = pieces.last_mut() else { break };
        let may_break = matches!(&last[..], [.., operand, operator]
            if is_an_operator(operator) && !is_an_operator(operand) && family(operand) != Some(AtomFamily::Open));
        if may_break
            && !matches!(family(&node), Some(AtomFamily::Rel | AtomFamily::Punct | AtomFamily::Close))
        {
            // An empty operand keeps the space after the operator.
            last.push(ParseNode::OrdGroup {
                mode: ratex_parser::Mode::Math,
                body: Vec::new(),
                semisimple: None,
                loc: None,
            });
            pieces.push(vec![node]);
        } else {
            last.push(node);
        }
    }
    pieces
}

/// The room for each character that KaTeX's fonts may lack. One that Inter lacks too gets a square.
fn metrics_in_the_text_font(latex: &str) -> HashMap<char, FallbackGlyphMetrics> {
    let measured = |character: char| {
        let advance = FontRef::new(INTER).ok().and_then(|font| {
            let glyph = font.charmap().map(character)?;
            font.glyph_metrics(Size::new(1000.0), LocationRef::default()).advance_width(glyph)
        });
        let width = f64::from(advance.map_or(1.0, |advance| advance / 1000.0) / ENLARGED);
        (character, FallbackGlyphMetrics { width, height: 0.68, depth: 0.15 })
    };
    latex.chars().filter(|character| !character.is_ascii()).map(measured).collect()
}

fn piece(list: &DisplayList) -> FormulaPiece {
    let onto_the_baseline =
        Transform::from_translate(0.0, -list.height as f32).post_scale(ENLARGED, ENLARGED);
    let [width, ascent, descent] =
        [list.width, list.height, list.depth].map(|side| (side as f32 * ENLARGED).max(0.0));
    let marks = list.items.iter().filter_map(|item| mark(item, onto_the_baseline)).collect();
    FormulaPiece { width, ascent, descent, marks }
}

fn mark(item: &DisplayItem, transform: Transform) -> Option<FormulaMark> {
    let (form, color) = match *item {
        DisplayItem::GlyphPath { x, y, scale, ref font, char_code, color } => {
            let mut at = tiny_skia::Point::from_xy(x as f32, y as f32);
            transform.map_point(&mut at);
            let character = char::from_u32(char_code).filter(|character| !character.is_whitespace())?;
            let glyph = FontId::parse(font).and_then(|font| glyph_of(font, char_code));
            let size = scale as f32 * if glyph.is_some() { ENLARGED } else { 1.0 };
            (PieceForm::Character { character, glyph, at: [at.x, at.y], size }, color)
        }
        DisplayItem::Line { x, y, width, thickness, dashed, color } => {
            let ends = [PathCommand::MoveTo { x: 0.0, y: 0.0 }, PathCommand::LineTo { x: width, y: 0.0 }];
            let line = path_of(&ends, [x, y]).filter(|_| width < LARGEST && thickness > 0.0)?;
            let dashes = StrokeDash::new(vec![(4.0 * thickness as f32).max(0.1); 2], 0.0).filter(|_| dashed);
            let line = dashes.and_then(|dashes| line.dash(&dashes, 1.0)).unwrap_or(line);
            (PieceForm::Shape(outline(line, thickness)?.transform(transform)?), color)
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            let rect = tiny_skia::Rect::from_xywh(x as f32, y as f32, width as f32, height as f32)?;
            (PieceForm::Panel(rect.transform(transform)?), color)
        }
        DisplayItem::Path { x, y, ref commands, fill, color } => {
            let path = path_of(commands, [x, y])?;
            (PieceForm::Shape(if fill { path } else { outline(path, 0.046)? }.transform(transform)?), color)
        }
    };
    let levels = [color.r, color.g, color.b, color.a].map(|level| (level * 255.0).round() as u8);
    Some(FormulaMark { form, color: (color != TEXT_COLOR).then_some(Color(levels)) })
}

/// A character that its own font lacks is looked for in the upright one and among the symbols.
fn glyph_of(font: FontId, code: u32) -> Option<(FontId, u16)> {
    [font, FontId::MainRegular, FontId::AmsRegular, FontId::Size1Regular].into_iter().find_map(|font| {
        let glyph =
            FontRef::new(&formula_font(font)?).ok()?.charmap().map(katex_ttf_glyph_char(font, code))?;
        Some((font, u16::try_from(glyph.to_u32()).ok()?))
    })
}

/// The stroker's tolerance suits pixels, so it works on an enlarged copy.
fn outline(path: Path, width: f64) -> Option<Path> {
    const PIXELS: f32 = 100.0;
    let stroke = Stroke { width: width as f32 * PIXELS, ..Stroke::default() };
    let large = path.transform(Transform::from_scale(PIXELS, PIXELS))?.stroke(&stroke, 1.0)?;
    large.transform(Transform::from_scale(1.0 / PIXELS, 1.0 / PIXELS))
}

fn path_of(commands: &[PathCommand], [left, top]: [f64; 2]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for &command in commands {
        match command {
            PathCommand::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            PathCommand::LineTo { x, y } => path.line_to(x as f32, y as f32),
            PathCommand::QuadTo { x1, y1, x, y } => path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32)
            }
            PathCommand::Close => path.close(),
        }
    }
    path.finish()?.transform(Transform::from_translate(left as f32, top as f32))
}
