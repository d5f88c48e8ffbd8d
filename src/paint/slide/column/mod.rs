//! Blocks of Markdown, set one under another.
//!
//! Each block is placed as if it ran from left to right, and one that runs the other way is then mirrored.

mod code;
mod direction;
mod figures;
mod table;
mod words;

pub use direction::{direction_of, runs_leftward};
pub use figures::GIVEN_SIZES_HOLD_TO;

use self::direction::direction_of_a_run;
use super::mark::{Mark, PictureShape, Placed};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, BlockKind, BodyColumn};
use crate::paint::typeset::{HanForms, Typesetter};

/// These lengths are multiples of the text's size.
pub const SPACING: f64 = 1.34;
const BULLET_INDENT: f64 = 1.05;
const CHECK_BOX_INDENT: f64 = 1.3;
const NUMBER_INDENT: f64 = 1.6;
const QUOTE_INDENT: f64 = 0.85;
const PADDING: f64 = 0.55;
const BETWEEN_COLUMNS: f64 = 1.3;
/// No screen shows more, and setting the rest would only cost time.
const MOST_PARAGRAPHS: usize = 600;

/// What all the columns of one slide share.
#[derive(Clone, Copy)]
pub struct Typography<'a> {
    pub theme: &'a Theme,
    pub han_forms: Option<HanForms>,
    /// The show's `language` runs from the right.
    pub prefers_leftward: bool,
    /// A picture that is left out has no shape.
    pub pictures: &'a [Option<PictureShape>],
    /// The length of a pixel of a slide that is 1280 by 720.
    pub unit: f64,
    /// Code that is too wide shrinks a little by itself, before the words round it do.
    pub code_gives_way: bool,
}

/// What went wrong as a column was set.
#[derive(Clone, Copy, Default)]
pub struct Flaws {
    /// Code or a word in a table had to be broken, or a formula had to shrink a good deal.
    pub is_cramped: bool,
    /// A formula or a column has become too small to read.
    pub is_illegible: bool,
    /// The first character that no font has.
    pub missing: Option<char>,
}

/// A column of blocks, whose marks count from its own top left corner.
pub struct Column<'a> {
    typesetter: &'a mut Typesetter,
    typography: Typography<'a>,
    width: f64,
    pub marks: Vec<Placed>,
    pub height: f64,
    /// The height that it should keep within, which its pictures go by.
    pub room: f64,
    /// The share of their full size that its pictures get, and code that gives way.
    pub figure_scale: f64,
    /// Something in it would shrink with `figure_scale`.
    pub has_figures: bool,
    /// It saves height wherever it can.
    pub is_tight: bool,
    pub flaws: Flaws,
    /// For each open list, how far in its text stands.
    indents: Vec<f64>,
    runs_leftward: bool,
    item: usize,
    paragraphs_left: usize,
}

impl<'a> Typography<'a> {
    /// For words that have no pictures among them.
    pub fn of(theme: &'a Theme) -> Typography<'a> {
        Typography {
            theme,
            han_forms: None,
            prefers_leftward: false,
            pictures: &[],
            unit: 1.0,
            code_gives_way: false,
        }
    }

    pub(super) fn picture(&self, index: usize) -> Option<PictureShape> {
        self.pictures.get(index).copied().flatten()
    }
}

impl<'a> Column<'a> {
    pub fn new(typesetter: &'a mut Typesetter, typography: Typography<'a>, width: f64) -> Column<'a> {
        Column {
            typesetter,
            typography,
            width,
            marks: Vec::new(),
            height: 0.0,
            room: width,
            figure_scale: 1.0,
            has_figures: false,
            is_tight: false,
            flaws: Flaws::default(),
            indents: Vec::new(),
            runs_leftward: false,
            item: 0,
            paragraphs_left: MOST_PARAGRAPHS,
        }
    }

    /// The theme's plain text at this size, from the start of its line.
    pub fn style(&self, size: f64) -> TextStyle {
        let Theme { font, color, .. } = self.typography.theme;
        TextStyle { font: font.clone(), color: *color, align: Align::Start, ..TextStyle::plain(size as f32) }
    }

    pub fn heading_style(&self, size: f64) -> TextStyle {
        TextStyle { font: self.typography.theme.heading_font.clone(), bold: true, ..self.style(size) }
    }

    /// Whether some blocks were too many to be set at all.
    pub fn is_cut_short(&self) -> bool {
        self.paragraphs_left == 0
    }

    /// Adds one block across the whole width in a style of the caller's, and tells how many lines it took.
    pub fn add_line(&mut self, block: &Block, style: TextStyle, spacing: f64) -> usize {
        self.runs_leftward =
            direction_of(block, self.typography.prefers_leftward).unwrap_or(self.runs_leftward);
        self.item = block.item;
        let words = self.set(block, style, spacing, self.width);
        let lines = words.lines;
        self.write(words, 0.0, self.height);
        self.height += f64::from(lines.height);
        lines.count
    }

    /// Adds a short stroke in the accent's colour.
    pub fn add_stroke(&mut self, [width, height]: [f64; 2], align: Align) {
        let x = if align == Align::Middle { (self.width - width) / 2.0 } else { 0.0 };
        self.fill(self.typography.theme.accent, Rect { x, y: self.height, width, height });
        self.height += height;
    }

    /// `size` is that of plain text.
    pub fn add_all(&mut self, blocks: &[&Block], size: f64) {
        let is_left_out = |block: &Block| matches!(block.kind, BlockKind::Picture(index) if self.typography.picture(index).is_none());
        let blocks = Vec::from_iter(blocks.iter().copied().filter(|block| !is_left_out(block)));
        let mut index = 0;
        while let Some(&block) = blocks.get(index).filter(|_| !self.is_cut_short()) {
            let before = index.checked_sub(1).map(|before| blocks[before]);
            // A list runs one way, even where an item starts with a foreign word.
            if block.depth == 0 || before.is_none_or(|before| before.depth == 0) {
                self.runs_leftward = direction_of_a_run(&blocks[index..], self.typography.prefers_leftward)
                    .unwrap_or(self.runs_leftward);
            }
            self.item = block.item;
            let top = self.height;
            self.height += before.map_or(0.0, |before| size * self.closeness() * gap(before, block));
            let bar_top = if before.is_some_and(|before| before.is_quoted) { top } else { self.height };
            if matches!(block.kind, BlockKind::Picture(_)) {
                index += self.add_figures(&blocks[index..], size, self.left_of(block, size));
            } else {
                self.add(block, size);
                index += 1;
            }
            if block.is_quoted {
                self.item = block.item;
                let bar = Rect { x: 0.0, y: bar_top, width: 0.16 * size, height: self.height - bar_top };
                self.fill(self.typography.theme.accent, bar);
            }
        }
    }

    fn add(&mut self, block: &Block, plain_size: f64) {
        let theme = self.typography.theme;
        let size = if block.depth > 1 { 0.86 * plain_size } else { plain_size };
        let marker = self.marks.len();
        self.add_marker(block, size, plain_size);
        let left = self.left_of(block, plain_size);
        let style = match &block.kind {
            BlockKind::Code(fence) => return self.add_code(&block.text, fence, 0.78 * size, left),
            BlockKind::Table(table) => return self.add_table(table, 0.84 * size, left),
            BlockKind::Rule => return self.add_rule(theme.hairline(), size / 16.0, left),
            BlockKind::Columns(columns) => return self.add_columns(columns, size),
            BlockKind::Heading(..=2) => self.heading_style(1.12 * size),
            BlockKind::Heading(_) => TextStyle { color: theme.accent, ..self.heading_style(size) },
            BlockKind::Formula => TextStyle { align: Align::Middle, ..self.style(size) },
            // Scripts that run leftward have no italic, and a slanted one looks wrong.
            _ => TextStyle { italic: block.is_quoted && !self.runs_leftward, ..self.style(size) },
        };
        let words = self.set(block, style, SPACING, self.width - left);
        self.marks[marker..]
            .iter_mut()
            .for_each(|marker| marker.rect.y += f64::from(words.lines.first_lowered_by));
        let height = f64::from(words.lines.height).max(SPACING * size);
        self.write_in(words, left, self.height, height);
        self.height += height;
    }

    /// Adds the bullet, number or check box that the block may have, and opens its list.
    fn add_marker(&mut self, block: &Block, size: f64, plain_size: f64) {
        let Some(marker) = &block.marker else { return };
        let outer = self.indent_at(block.depth.saturating_sub(1));
        let is_a_check_box = Block::CHECK_BOXES.contains(&marker.as_str());
        let hang = match marker.strip_suffix('.') {
            Some(digits) => NUMBER_INDENT.max(0.4 + 0.62 * digits.len() as f64),
            None if is_a_check_box => CHECK_BOX_INDENT,
            None => BULLET_INDENT,
        };
        self.indents.resize(block.depth.saturating_sub(1), outer);
        self.indents.push((outer + hang * size).min(self.width / 2.0));
        let style = TextStyle { color: self.typography.theme.accent, bold: true, ..self.style(size) };
        let sign = Block { item: block.item, ..Block::plain(marker) };
        let words = self.set(&sign, style, SPACING, 2.0 * hang * size);
        self.write(words, quote_indent(block, plain_size) + outer, self.height);
    }

    /// The share of its usual size that the space round a block has.
    fn closeness(&self) -> f64 {
        if self.is_tight { 0.55 } else { 1.0 }
    }

    fn indent_at(&self, depth: usize) -> f64 {
        self.indents.iter().take(depth).next_back().copied().unwrap_or(0.0)
    }

    fn left_of(&self, block: &Block, plain_size: f64) -> f64 {
        quote_indent(block, plain_size) + self.indent_at(block.depth)
    }

    fn add_columns(&mut self, columns: &[BodyColumn], size: f64) {
        let gutter = BETWEEN_COLUMNS * size;
        let shared_width = (self.width - gutter * (columns.len() - 1) as f64).max(0.0);
        let (mut left, mut height) = (0.0, 0.0_f64);
        for BodyColumn { share, blocks } in columns {
            let width = (share * shared_width).max(1.0);
            let mut column = Column {
                room: self.room - self.height,
                figure_scale: self.figure_scale,
                has_figures: self.has_figures,
                is_tight: self.is_tight,
                flaws: self.flaws,
                runs_leftward: self.runs_leftward,
                paragraphs_left: self.paragraphs_left,
                ..Column::new(self.typesetter, self.typography, width)
            };
            column.flaws.is_illegible |= width < 2.0 * size && !blocks.is_empty();
            column.add_all(&Vec::from_iter(blocks), size);
            let x = if self.runs_leftward { self.width - left - width } else { left };
            self.marks.extend(column.marks.into_iter().map(|placed| placed.moved(x, self.height)));
            (self.has_figures, self.flaws) = (column.has_figures, column.flaws);
            self.paragraphs_left = column.paragraphs_left;
            (left, height) = (left + width + gutter, height.max(column.height));
        }
        self.height += height;
    }

    fn add_rule(&mut self, color: Color, height: f64, left: f64) {
        self.fill(color, Rect { x: left, y: self.height, width: self.width - left, height });
        self.height += height;
    }

    fn fill(&mut self, color: Color, rect: Rect) {
        self.marks.push(Placed { mark: Mark::Fill(color), rect: self.mirrored(rect), item: self.item });
    }

    fn mirrored(&self, rect: Rect) -> Rect {
        Rect { x: if self.runs_leftward { self.width - rect.right() } else { rect.x }, ..rect }
    }
}

fn quote_indent(block: &Block, plain_size: f64) -> f64 {
    if block.is_quoted { QUOTE_INDENT * plain_size } else { 0.0 }
}

/// The space between two blocks, in sizes of the text.
fn gap(before: &Block, block: &Block) -> f64 {
    match (&before.kind, &block.kind) {
        (_, BlockKind::Heading(_)) => 0.9,
        (BlockKind::Heading(_), _) => 0.3,
        (BlockKind::Formula, BlockKind::Formula) => 0.6,
        (_, BlockKind::Formula) if block.marker.is_none() => 0.42,
        (BlockKind::Formula, BlockKind::Paragraph) if block.depth > 1 || block.marker.is_none() => 0.42,
        _ if before.depth > 0 && block.depth > 1 => 0.22,
        _ if before.depth > 0 && block.depth > 0 => 0.48,
        _ => 0.68,
    }
}
