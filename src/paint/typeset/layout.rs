//! Breaks a paragraph into lines.
//!
//! The shaper knows only letters. So a formula's piece or a picture is an *inset*: a letter that is never drawn, and is
//! spaced out to the inset's width. Being a letter, it keeps its punctuation. A line opens up for an inset that is tall.

use std::collections::HashMap;

use cosmic_text::{
    Attrs, Buffer, Family, FeatureTag, FontFeatures, FontSystem, LayoutGlyph, LayoutRun, Metrics, Shaping,
    Style, Weight, Wrap,
};

use super::direction::{has_a_leftward_letter, splits_a_leftward_word};
use super::fonts::{CODE_ADVANCE, FOR_CODE, FOR_SLIDES, Fonts};
use super::formula::{self, PieceForm, Pieces};
use super::han::HanForms;
use super::{Paragraph, pasted};
use crate::base::emoji::emoji_runs;
use crate::base::stage::Align;
use crate::language::markdown::Formula;

const INSET_LETTER: &str = "x";
const MAY_BREAK: char = '\u{200b}';
const FROM_THE_RIGHT: char = '\u{200f}';
/// A formula that takes less than this share of a line is never broken.
const KEPT_WHOLE: f32 = 0.45;
/// These lengths are in sizes of the font: the least space above and below an inset, and room for a full stop after it.
const CLEARANCE: f32 = 0.08;
const PUNCTUATION: f32 = 0.7;
/// A formula leaves this much of its box's height free.
const IN_A_BOX: f32 = 0.6;

/// A paragraph broken into lines, by the system's fonts or by the bundled ones alone.
pub(super) struct LineLayout {
    buffer: Buffer,
    pub by_system: bool,
    /// A glyph's metadata is its place in this list.
    spans: Vec<StyledRun>,
    /// How much each line has opened up, above and below.
    openings: Vec<[f32; 2]>,
    /// The glyphs of the characters in formulas that KaTeX's fonts lack.
    pub borrowed: HashMap<char, LayoutGlyph>,
    pub formula_scale: f32,
}

/// Text that is shaped and drawn in one way.
pub(super) struct StyledRun {
    text: String,
    typeface: RunKind,
    pub is_drawn: bool,
    pub is_struck: bool,
}

enum RunKind {
    Text { bold: bool, italic: bool },
    Code,
    Inset(Inset),
}

pub(super) struct Inset {
    pub content: InsetContent,
    width: f32,
    pub ascent: f32,
    pub descent: f32,
}

pub(super) enum InsetContent {
    /// One of a formula's pieces, for text of this size.
    Formula { pieces: Pieces, index: usize, size: f32 },
    /// The paragraph's gap of this number.
    Gap(usize),
}

impl LineLayout {
    pub fn new(paragraph: &Paragraph, fonts: &mut Fonts, by_system: bool) -> LineLayout {
        let style = &paragraph.style;
        let mut layout = LineLayout {
            buffer: Buffer::new_empty(Metrics::relative(style.size.max(0.01), paragraph.spacing)),
            by_system,
            spans: Vec::new(),
            openings: Vec::new(),
            borrowed: HashMap::new(),
            formula_scale: 1.0,
        };
        if by_system && paragraph.text.chars().any(|character| character >= '\u{1100}') {
            let forms = paragraph.han_forms.or_else(|| HanForms::of_text(&paragraph.text));
            fonts.set(true).prefer(forms.unwrap_or_else(HanForms::of_the_system));
        }
        layout.add_spans(paragraph, fonts);
        if paragraph.prefers_leftward {
            layout.lead_from_the_right();
        }
        layout.shape(paragraph, fonts);
        layout.borrow_glyphs(fonts.system(by_system));
        layout.openings = layout.buffer.layout_runs().map(|line| layout.opening(&line, style.size)).collect();
        layout
    }

    fn add_spans(&mut self, paragraph: &Paragraph, fonts: &mut Fonts) {
        let face = fonts.face(&paragraph.style.font, self.by_system);
        let (mut formulas, mut gaps) =
            (paragraph.formulas.iter().peekable(), paragraph.gaps.iter().enumerate().peekable());
        for stretch in paragraph.stretches() {
            let bytes = stretch.bytes;
            let is_drawn = paragraph.part.as_ref().is_none_or(|part| part.contains(&bytes.start));
            let span = |(text, typeface)| StyledRun { text, typeface, is_drawn, is_struck: stretch.struck };
            let formula = formulas.next_if(|formula| formula.bytes.start == bytes.start);
            if let Some(pieces) = formula.and_then(|formula| self.insets_of(formula, paragraph)) {
                self.spans.extend(pieces.into_iter().map(span));
            } else if let Some((index, gap)) = gaps.next_if(|(_, gap)| gap.bytes.start == bytes.start) {
                // A picture's middle is level with that of a capital letter.
                let scale = (0.99 * paragraph.size[0] / gap.size[0]).min(1.0);
                let ([width, height], middle) =
                    (gap.size.map(|side| side * scale), 0.36 * paragraph.style.size);
                let (ascent, descent) = (height / 2.0 + middle, height / 2.0 - middle);
                let inset = Inset { content: InsetContent::Gap(index), width, ascent, descent };
                self.spans.push(span((INSET_LETTER.to_owned(), RunKind::Inset(inset))));
            } else {
                let is_in_a_word = splits_a_leftward_word(&paragraph.text, bytes.end);
                let has = |character| fonts.has(&face, character, self.by_system);
                let mut text = pasted::as_shown(&paragraph.text[bytes], has);
                // cosmic-text puts the differently set parts of one word from left to right, so each is made a word.
                if is_in_a_word && !text.is_empty() {
                    text.push(MAY_BREAK);
                }
                let in_words = RunKind::Text { bold: stretch.bold, italic: stretch.italic };
                self.spans.push(span((text, if stretch.monospaced { RunKind::Code } else { in_words })));
            }
        }
    }

    /// The shaper goes by the first letter after each line break, so an invisible one is put there.
    fn lead_from_the_right(&mut self) {
        let whole = String::from_iter(self.spans.iter().map(|span| span.text.as_str()));
        let mut marks = whole.split('\n').map(|line| has_a_leftward_letter(line).then_some(FROM_THE_RIGHT));
        let first = marks.next().flatten();
        for span in &mut self.spans {
            for line in std::mem::take(&mut span.text).split_inclusive('\n') {
                span.text += line;
                if line.ends_with('\n') {
                    span.text.extend(marks.next().flatten());
                }
            }
        }
        if let Some(mark) = first {
            let typeface = RunKind::Text { bold: false, italic: false };
            self.spans
                .insert(0, StyledRun { text: mark.into(), typeface, is_drawn: false, is_struck: false });
        }
    }

    /// A formula shrinks until each piece fits its box. One that cannot be read gives nothing, and shows as typed.
    fn insets_of(&mut self, formula: &Formula, paragraph: &Paragraph) -> Option<Vec<(String, RunKind)>> {
        let (pieces, em) = (formula::set(formula).ok()?, paragraph.style.size);
        let is_last = formula.bytes.end == paragraph.text.len();
        let width = 0.999 * paragraph.size[0] / em - if is_last { 0.0 } else { PUNCTUATION };
        let height = if paragraph.size[1] > 0.0 { paragraph.size[1] / em - IN_A_BOX } else { f32::INFINITY };
        let fitting =
            pieces.iter().flat_map(|piece| [width / piece.width, height / (piece.ascent + piece.descent)]);
        let scale = fitting.fold(1.0, f32::min).max(0.01);
        self.formula_scale = self.formula_scale.min(scale);
        let may_break = scale * pieces.iter().map(|piece| piece.width).sum::<f32>() > KEPT_WHOLE * width;
        let (mut insets, size) = (Vec::new(), scale * em);
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 && may_break {
                insets.push((MAY_BREAK.to_string(), RunKind::Code));
            }
            let [width, ascent, descent] = [piece.width, piece.ascent, piece.descent].map(|side| side * size);
            let content = InsetContent::Formula { pieces: pieces.clone(), index, size };
            insets.push((INSET_LETTER.to_owned(), RunKind::Inset(Inset { content, width, ascent, descent })));
        }
        Some(insets)
    }

    fn shape(&mut self, paragraph: &Paragraph, fonts: &mut Fonts) {
        let style = &paragraph.style;
        let face = fonts.face(&style.font, self.by_system);
        let emoji = self.by_system.then(|| fonts.emoji_family()).flatten();
        let mut features = FontFeatures::new();
        if paragraph.has_even_digits {
            features.enable(FeatureTag::new(b"tnum"));
        }
        let in_words = |bold: bool, italic: bool| {
            Attrs::new()
                .font_features(features.clone())
                .family(Family::Name(&face.family))
                .stretch(face.stretch)
                .weight(if bold { Weight::BOLD } else { face.weight })
                .style(if italic { Style::Italic } else { face.style })
        };
        let mut no_ligatures = FontFeatures::new();
        no_ligatures.disable(FeatureTag::CONTEXTUAL_ALTERNATES).disable(FeatureTag::STANDARD_LIGATURES);
        let in_code = Attrs::new().family(Family::Name(FOR_CODE)).font_features(no_ligatures);
        let mut runs = Vec::new();
        for (index, span) in self.spans.iter().enumerate() {
            let own = match &span.typeface {
                &RunKind::Text { bold, italic } => in_words(bold, italic),
                RunKind::Code => in_code.clone(),
                RunKind::Inset(inset) => {
                    in_code.clone().letter_spacing(inset.width / style.size - CODE_ADVANCE)
                }
            };
            for (run, is_emoji) in emoji_runs(&span.text) {
                let of_emoji = emoji
                    .as_ref()
                    .filter(|_| is_emoji)
                    .map(|family| Attrs::new().family(Family::Name(family)));
                runs.push((run, of_emoji.unwrap_or_else(|| own.clone()).metadata(index)));
            }
        }
        let align = match style.align {
            Align::Start => cosmic_text::Align::Left,
            Align::Middle => cosmic_text::Align::Center,
            Align::End => cosmic_text::Align::Right,
        };
        self.buffer.set_wrap(if paragraph.listing.is_some() { Wrap::None } else { Wrap::WordOrGlyph });
        self.buffer.set_size(Some(paragraph.size[0] - 2.0 * paragraph.margin()), None);
        self.buffer.set_rich_text(runs, &in_words(style.bold, style.italic), Shaping::Advanced, Some(align));
        self.buffer.shape_until_scroll(fonts.system(self.by_system), false);
    }

    fn borrow_glyphs(&mut self, system: &mut FontSystem) {
        for span in &self.spans {
            let RunKind::Inset(Inset { content: InsetContent::Formula { pieces, index, .. }, .. }) =
                &span.typeface
            else {
                continue;
            };
            for mark in &pieces[*index].marks {
                if let PieceForm::Character { character, glyph: None, .. } = mark.form
                    && !self.borrowed.contains_key(&character)
                {
                    let mut alone = Buffer::new_empty(Metrics::new(1.0, 1.0));
                    let in_inter = Attrs::new().family(Family::Name(FOR_SLIDES));
                    alone.set_text(&character.to_string(), &in_inter, Shaping::Advanced, None);
                    alone.shape_until_scroll(system, false);
                    let glyph = alone.layout_runs().find_map(|line| line.glyphs.first().cloned());
                    self.borrowed.extend(glyph.map(|glyph| (character, glyph)));
                }
            }
        }
    }

    fn opening(&self, line: &LayoutRun, size: f32) -> [f32; 2] {
        let room_above = line.line_y - line.line_top - CLEARANCE * size;
        let room_below = line.line_top + line.line_height - line.line_y - CLEARANCE * size;
        line.glyphs.iter().filter_map(|glyph| self.inset(glyph)).fold([0.0; 2], |[above, below], inset| {
            [above.max(inset.ascent - room_above), below.max(inset.descent - room_below)]
        })
    }

    /// The lines, each where it stands once those above it have opened up.
    pub fn lines(&self) -> impl Iterator<Item = LayoutRun<'_>> {
        let mut lowered = 0.0;
        self.buffer.layout_runs().zip(&self.openings).map(move |(line, [above, below])| {
            let (line_top, line_y) = (line.line_top + lowered, line.line_y + lowered + above);
            lowered += above + below;
            LayoutRun { line_top, line_y, line_height: line.line_height + above + below, ..line }
        })
    }

    pub fn span(&self, glyph: &LayoutGlyph) -> Option<&StyledRun> {
        self.spans.get(glyph.metadata)
    }

    pub fn inset(&self, glyph: &LayoutGlyph) -> Option<&Inset> {
        match &self.span(glyph)?.typeface {
            RunKind::Inset(inset) => Some(inset),
            _ => None,
        }
    }

    pub fn height(&self) -> f32 {
        self.lines().map(|line| line.line_height).sum()
    }

    pub fn first_lowered_by(&self) -> f32 {
        self.openings.first().map_or(0.0, |[above, _]| *above)
    }

    pub fn missing(&self) -> Option<char> {
        let in_words = self.lines().find_map(|line| {
            let lacking = line.glyphs.iter().filter(|glyph| glyph.glyph_id == 0);
            let mut characters = lacking.filter_map(|glyph| line.text.get(glyph.start..)?.chars().next());
            characters.find(|c| !c.is_whitespace())
        });
        let in_formulas = self.borrowed.iter().filter(|(_, glyph)| glyph.glyph_id == 0);
        in_words.or(in_formulas.map(|(&character, _)| character).min())
    }
}
