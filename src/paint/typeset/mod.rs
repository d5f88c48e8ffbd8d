//! Sets text in any script. Lines break at the stage's size, so they are the same in every window.

mod fonts;
mod ink;
mod paint;
mod pasted;

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use cosmic_text::{Attrs, Buffer, Family, Metrics, Shaping, Style, SwashCache, Weight, Wrap};
use unicode_bidi::{BidiClass, bidi_class};

pub use fonts::probe_font;

use self::fonts::Fonts;
use self::ink::Ink;
use crate::base::stage::{Align, Color, Font, Rect, TextStyle};
use crate::media::{Emphasis, Raster};

const LINE_SPACING: f32 = 1.25;
/// No box shows more; shaping the rest would only cost time.
const MOST_BYTES: usize = 20_000;

/// Some text in a box.
#[derive(Clone, Debug, PartialEq)]
pub struct Paragraph {
    pub text: Arc<str>,
    pub style: TextStyle,
    /// The parts of the text that are bold, italic or monospaced besides.
    pub emphasis: Vec<Emphasis>,
    /// The box's width and height, in the units of the style's size.
    pub size: [f32; 2],
    /// The colour of a band behind each line, which makes it readable over any picture.
    pub band: Option<Color>,
    /// From one line to the next, in sizes of the font.
    pub spacing: f32,
}

impl Eq for Paragraph {}

impl Hash for Paragraph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, self.style.size.to_bits(), self.size.map(f32::to_bits)).hash(state);
    }
}

/// Pixels that cover only part of their box.
#[derive(Debug)]
pub struct Patch {
    pub offset: [i32; 2],
    pub raster: Raster,
}

#[derive(Clone, Copy)]
pub struct TextExtent {
    /// The height of box that it needs.
    pub height: f32,
    /// What its letters cover, from the box's corner.
    pub ink: Option<Rect>,
    /// The first character that no font has.
    pub missing: Option<char>,
}

#[derive(Clone, Copy)]
pub struct Lines {
    pub count: usize,
    /// The width of the longest line.
    pub width: f32,
    /// The height counts the space above the first line and below the last.
    pub height: f32,
    pub missing: Option<char>,
}

#[derive(Default)]
pub struct Typesetter {
    fonts: Fonts,
    glyphs: Option<SwashCache>,
    /// A scenario that is checked again after an edit asks nearly the same questions.
    known_measures: HashMap<Paragraph, TextExtent>,
    known_lines: HashMap<Paragraph, Lines>,
}

/// A paragraph broken into lines, by the system's fonts or by the bundled ones alone.
struct LineLayout {
    buffer: Buffer,
    by_system: bool,
}

impl Paragraph {
    /// A paragraph with no emphasis and no band.
    pub fn new(text: Arc<str>, style: TextStyle, size: [f32; 2]) -> Paragraph {
        Paragraph { text, style, emphasis: Vec::new(), size, band: None, spacing: LINE_SPACING }
    }

    /// As much of the text as is set, in parts that each have one look.
    fn stretches(&self) -> Vec<Emphasis> {
        let TextStyle { bold, italic, .. } = self.style;
        let end = self.text[..self.text.floor_char_boundary(MOST_BYTES)].trim_end_matches('\n').len();
        let plain = |bytes| Emphasis { bytes, bold, italic, monospaced: false };
        let (mut stretches, mut reached) = (Vec::new(), 0);
        for part in self.emphasis.iter().take_while(|part| part.bytes.end <= end) {
            stretches.push(plain(reached..part.bytes.start));
            let (bold, italic) = (bold || part.bold, italic || part.italic);
            stretches.push(Emphasis { bold, italic, ..part.clone() });
            reached = part.bytes.end;
        }
        stretches.push(plain(reached..end));
        stretches
    }

    /// Text on a background keeps clear of its edge.
    fn margin(&self) -> f32 {
        let has_backing = self.band.is_some() || self.style.background != Color::CLEAR;
        if has_backing { (self.style.size * 0.4).min(self.size[0] / 8.0) } else { 0.0 }
    }

    /// Whether it has all its glyphs and fits, by a bound that needs no font to be opened.
    pub fn is_surely_fine(&self) -> bool {
        const WIDEST_LETTER: f32 = 1.11;
        let letters_on_a_line =
            ((self.size[0] - 2.0 * self.margin()) / (WIDEST_LETTER * self.style.size)).floor();
        // Of two wrapped lines in a row, neither is less than half full on average.
        let lines = |line: &str| {
            let letters = line.len() as f32;
            if letters <= letters_on_a_line { 1.0 } else { 1.0 + 2.0 * letters / letters_on_a_line }
        };
        self.style.font == Font::Bundled
            && self.text.bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte))
            && self.text.lines().map(lines).sum::<f32>() * self.spacing * self.style.size <= self.size[1]
    }
}

/// The two limits keep what is known to some megabytes.
fn remember<T: Copy>(known: &mut HashMap<Paragraph, T>, paragraph: &Paragraph, answer: T) -> T {
    const MOST_PARAGRAPHS: usize = 20_000;
    const LONGEST: usize = 1000;
    if known.len() == MOST_PARAGRAPHS {
        known.clear();
    }
    if paragraph.text.len() <= LONGEST {
        known.insert(paragraph.clone(), answer);
    }
    answer
}

impl Typesetter {
    pub fn measure(&mut self, paragraph: &Paragraph) -> TextExtent {
        if let Some(&known) = self.known_measures.get(paragraph) {
            return known;
        }
        let layout = self.layout(paragraph);
        let mut ink = self.ink(paragraph, &layout);
        let down = ink.down().covers;
        let across =
            layout.buffer.layout_runs().filter_map(|line| ink.across(&line).covers).fold(None, ink::hull);
        let ink = across.zip(down).map(|(across, down)| Rect {
            x: across.start.into(),
            y: down.start.into(),
            width: (across.end - across.start).into(),
            height: (down.end - down.start).into(),
        });
        // The space above the first line and below the last need not fit.
        let lines = layout.height() - (paragraph.spacing - 1.0) * paragraph.style.size;
        let height = lines.max(ink.map_or(0.0, |ink| ink.height as f32));
        remember(&mut self.known_measures, paragraph, TextExtent { height, ink, missing: layout.missing() })
    }

    /// How it breaks at the width of its box, whatever the height of that.
    pub fn lines(&mut self, paragraph: &Paragraph) -> Lines {
        if let Some(&known) = self.known_lines.get(paragraph) {
            return known;
        }
        let layout = self.layout(paragraph);
        let runs = || layout.buffer.layout_runs();
        let width = runs().map(|line| line.line_w).fold(0.0, f32::max);
        let lines =
            Lines { count: runs().count(), width, height: layout.height(), missing: layout.missing() };
        remember(&mut self.known_lines, paragraph, lines)
    }

    pub fn has_family(&mut self, family: &str) -> bool {
        self.fonts.installed(family).is_some()
    }

    /// The part of the paragraph that falls in its box, magnified by `scale` and cut to `clip`: left,
    /// top, right and bottom in pixels from the box's corner.
    pub fn draw(&mut self, paragraph: &Paragraph, scale: f32, clip: [i32; 4]) -> Patch {
        let layout = self.layout(paragraph);
        paint::paint(self.ink(paragraph, &layout), scale, clip)
    }

    fn ink<'a>(&'a mut self, paragraph: &'a Paragraph, layout: &'a LineLayout) -> Ink<'a> {
        const MOST_CACHED_GLYPHS: usize = 2000;
        self.glyphs.take_if(|glyphs| glyphs.image_cache.len() > MOST_CACHED_GLYPHS);
        let glyphs = self.glyphs.get_or_insert_with(SwashCache::new);
        Ink { paragraph, layout, fonts: self.fonts.system(layout.by_system), glyphs }
    }

    /// Scanning the system's fonts is slow, so the bundled ones are tried first.
    fn layout(&mut self, paragraph: &Paragraph) -> LineLayout {
        let needs_system =
            self.fonts.is_foreign(&paragraph.style.font) || paragraph.text.chars().any(is_emoji);
        let layout = self.layout_by(paragraph, needs_system);
        if layout.missing().is_some() && !needs_system { self.layout_by(paragraph, true) } else { layout }
    }

    fn layout_by(&mut self, paragraph: &Paragraph, by_system: bool) -> LineLayout {
        let style = &paragraph.style;
        let face = self.fonts.face(&style.font, by_system);
        let emoji = by_system.then(|| self.fonts.emoji_family()).flatten();
        let attributes = |bold: bool, italic: bool| {
            Attrs::new()
                .family(Family::Name(&face.family))
                .stretch(face.stretch)
                .weight(if bold { Weight::BOLD } else { face.weight })
                .style(if italic { Style::Italic } else { face.style })
        };
        let mut stretches = Vec::new();
        for Emphasis { bytes, bold, italic, monospaced } in paragraph.stretches() {
            let has = |character| self.fonts.has(&face, character, by_system);
            let is_in_a_word = splits_a_leftward_word(&paragraph.text, bytes.end);
            let mut text = pasted::as_shown(&paragraph.text[bytes], has);
            // cosmic-text puts the differently set parts of one word from left to right, so each is made a word.
            if is_in_a_word && !text.is_empty() {
                text.push('\u{200b}');
            }
            let code = Attrs::new().family(Family::Name(fonts::FOR_CODE));
            stretches.push((text, if monospaced { code } else { attributes(bold, italic) }));
        }
        let spans = stretches.iter().flat_map(|(text, attributes)| {
            emoji_runs(text).into_iter().map(|(run, is_emoji)| match &emoji {
                Some(family) if is_emoji => (run, Attrs::new().family(Family::Name(family))),
                _ => (run, attributes.clone()),
            })
        });
        let align = match style.align {
            Align::Start => cosmic_text::Align::Left,
            Align::Middle => cosmic_text::Align::Center,
            Align::End => cosmic_text::Align::Right,
        };
        let mut buffer = Buffer::new_empty(Metrics::relative(style.size.max(0.01), paragraph.spacing));
        buffer.set_wrap(Wrap::WordOrGlyph);
        buffer.set_size(Some(paragraph.size[0] - 2.0 * paragraph.margin()), None);
        buffer.set_rich_text(spans, &attributes(style.bold, style.italic), Shaping::Advanced, Some(align));
        buffer.shape_until_scroll(self.fonts.system(by_system), false);
        LineLayout { buffer, by_system }
    }
}

impl LineLayout {
    fn height(&self) -> f32 {
        self.buffer.layout_runs().map(|line| line.line_height).sum()
    }

    fn missing(&self) -> Option<char> {
        self.buffer.layout_runs().find_map(|line| {
            let lacking = line.glyphs.iter().filter(|glyph| glyph.glyph_id == 0);
            let mut characters = lacking.filter_map(|glyph| line.text.get(glyph.start..)?.chars().next());
            characters.find(|c| !c.is_whitespace())
        })
    }
}

/// Whether byte `at` lies inside a word that has a letter of a script that runs from right to left.
fn splits_a_leftward_word(text: &str, at: usize) -> bool {
    let before = text[..at].rsplit(char::is_whitespace).next().unwrap_or_default();
    let after = text[at..].split(char::is_whitespace).next().unwrap_or_default();
    let runs_leftward = |letter| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL);
    !before.is_empty() && !after.is_empty() && before.chars().chain(after.chars()).any(runs_leftward)
}

/// Of the characters that are pictures by default, or that ask for the one before to be.
pub fn is_emoji(character: char) -> bool {
    matches!(character, '\u{1f1e6}'..='\u{1faff}' | '\u{fe0f}')
}

/// Sets emoji apart, since a text font's plain outlines of them would otherwise win over colour.
fn emoji_runs(text: &str) -> Vec<(&str, bool)> {
    let mut runs = Vec::new();
    let (mut start, mut in_emoji) = (0, false);
    let mut characters = text.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        let joins = matches!(character, '\u{200d}' | '\u{20e3}' | '\u{e0020}'..='\u{e007f}');
        let emoji =
            is_emoji(character) || (in_emoji && joins) || matches!(characters.peek(), Some((_, '\u{fe0f}')));
        if emoji != in_emoji && at > start {
            runs.push((&text[std::mem::replace(&mut start, at)..at], in_emoji));
        }
        in_emoji = emoji;
    }
    runs.push((&text[start..], in_emoji));
    runs
}
