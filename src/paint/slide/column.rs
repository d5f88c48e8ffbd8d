//! Blocks of Markdown, set one under another.
//!
//! Each block is placed as if it ran from left to right, and one that runs the other way is then mirrored.

use unicode_bidi::{Direction, get_base_direction};

use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, BlockKind, Table};
use crate::paint::typeset::{Lines, Paragraph, Typesetter};

/// These lengths are multiples of the text's size.
pub const SPACING: f64 = 1.34;
const BULLET_INDENT: f64 = 1.05;
const NUMBER_INDENT: f64 = 1.6;
const QUOTE_INDENT: f64 = 0.85;
const PADDING: f64 = 0.55;
/// No screen shows more, and setting the rest would only cost time.
const MOST_PARAGRAPHS: usize = 600;

#[derive(Clone, Debug)]
pub enum Mark {
    Fill(Color),
    Text(Paragraph),
    /// The slide's picture of this number.
    Picture(usize),
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub mark: Mark,
    pub rect: Rect,
    /// The list item that it appears with, from 1; or 0 if it is always there.
    pub item: usize,
}

impl Placed {
    pub fn moved(self, across: f64, down: f64) -> Placed {
        Placed { rect: self.rect.moved(across, down), ..self }
    }
}

/// A column of blocks, whose marks count from its own top left corner.
pub struct Column<'a> {
    typesetter: &'a mut Typesetter,
    theme: &'a Theme,
    width: f64,
    pub marks: Vec<Placed>,
    pub height: f64,
    /// Code or a word in a table had to be broken.
    pub is_cramped: bool,
    /// The first character that no font has.
    pub missing: Option<char>,
    /// For each open list, how far in its text stands.
    indents: Vec<f64>,
    runs_leftward: bool,
    item: usize,
    paragraphs_left: usize,
}

/// Whether the first letter that has a direction runs from right to left.
pub fn runs_leftward(block: &Block) -> Option<bool> {
    let header = match &block.kind {
        BlockKind::Table(table) => table.rows.first().map_or(&[][..], |row| row),
        _ => std::slice::from_ref(block),
    };
    header.iter().find_map(|block| match get_base_direction(block.text.as_str()) {
        Direction::Mixed => None,
        direction => Some(direction == Direction::Rtl),
    })
}

impl<'a> Column<'a> {
    pub fn new(typesetter: &'a mut Typesetter, theme: &'a Theme, width: f64) -> Column<'a> {
        Column {
            typesetter,
            theme,
            width,
            marks: Vec::new(),
            height: 0.0,
            is_cramped: false,
            missing: None,
            indents: Vec::new(),
            runs_leftward: false,
            item: 0,
            paragraphs_left: MOST_PARAGRAPHS,
        }
    }

    /// The theme's plain text at this size, from the start of its line.
    pub fn style(&self, size: f64) -> TextStyle {
        let Theme { font, color, .. } = self.theme;
        TextStyle { font: font.clone(), color: *color, align: Align::Start, ..TextStyle::plain(size as f32) }
    }

    pub fn heading_style(&self, size: f64) -> TextStyle {
        TextStyle { font: self.theme.heading_font.clone(), bold: true, ..self.style(size) }
    }

    /// Whether some blocks were too many to be set at all.
    pub fn is_cut_short(&self) -> bool {
        self.paragraphs_left == 0
    }

    /// Adds one block across the whole width in a style of the caller's, and tells how many lines it took.
    pub fn add_line(&mut self, block: &Block, style: TextStyle, spacing: f64) -> usize {
        self.runs_leftward = runs_leftward(block).unwrap_or(self.runs_leftward);
        self.item = block.item;
        let (paragraph, lines) = self.set(block, style, spacing, self.width);
        self.write(paragraph, 0.0, self.height, lines.height.into());
        self.height += f64::from(lines.height);
        lines.count
    }

    /// Adds a short stroke in the accent's colour.
    pub fn add_stroke(&mut self, [width, height]: [f64; 2], align: Align) {
        let x = if align == Align::Middle { (self.width - width) / 2.0 } else { 0.0 };
        self.fill(self.theme.accent, Rect { x, y: self.height, width, height });
        self.height += height;
    }

    /// `size` is that of plain text.
    pub fn add_all(&mut self, blocks: &[&Block], size: f64) {
        for (index, &block) in blocks.iter().enumerate() {
            if self.is_cut_short() {
                return;
            }
            let before = index.checked_sub(1).map(|before| blocks[before]);
            // A list runs one way, even where an item starts with a foreign word.
            if block.depth == 0 || before.is_none_or(|before| before.depth == 0) {
                self.runs_leftward = direction_of_a_run(&blocks[index..]).unwrap_or(self.runs_leftward);
            }
            self.item = block.item;
            let top = self.height;
            self.height += before.map_or(0.0, |before| size * gap(before, block));
            let bar_top = if before.is_some_and(|before| before.is_quoted) { top } else { self.height };
            self.add(block, size);
            if block.is_quoted {
                let bar = Rect { x: 0.0, y: bar_top, width: 0.16 * size, height: self.height - bar_top };
                self.fill(self.theme.accent, bar);
            }
        }
    }

    fn add(&mut self, block: &Block, plain_size: f64) {
        let size = if block.depth > 1 { 0.86 * plain_size } else { plain_size };
        let quoted = if block.is_quoted { QUOTE_INDENT * plain_size } else { 0.0 };
        let outer =
            self.indents.iter().take(block.depth.saturating_sub(1)).next_back().copied().unwrap_or(0.0);
        if let Some(marker) = &block.marker {
            let digits = marker.trim_end_matches('.').len() as f64;
            let hang =
                if marker.ends_with('.') { NUMBER_INDENT.max(0.4 + 0.62 * digits) } else { BULLET_INDENT };
            self.indents.resize(block.depth.saturating_sub(1), outer);
            self.indents.push((outer + hang * size).min(self.width / 2.0));
            let style = TextStyle { color: self.theme.accent, bold: true, ..self.style(size) };
            let sign = Block { text: marker.clone(), ..Block::default() };
            let (paragraph, lines) = self.set(&sign, style, SPACING, 2.0 * hang * size);
            self.write(paragraph, quoted + outer, self.height, lines.height.into());
        }
        let left = quoted + self.indents.iter().take(block.depth).next_back().copied().unwrap_or(0.0);
        let style = match &block.kind {
            BlockKind::Code => return self.add_code(block, 0.78 * size, left),
            BlockKind::Table(table) => return self.add_table(table, 0.84 * size, left),
            BlockKind::Rule => return self.add_rule(self.theme.hairline(), size / 16.0, left),
            BlockKind::Heading(..=2) => self.heading_style(1.12 * size),
            BlockKind::Heading(_) => TextStyle { color: self.theme.accent, ..self.heading_style(size) },
            // Scripts that run leftward have no italic, and a slanted one looks wrong.
            _ => TextStyle { italic: block.is_quoted && !self.runs_leftward, ..self.style(size) },
        };
        let (paragraph, lines) = self.set(block, style, SPACING, self.width - left);
        let height = f64::from(lines.height).max(SPACING * size);
        self.write(paragraph, left, self.height, height);
        self.height += height;
    }

    fn add_rule(&mut self, color: Color, height: f64, left: f64) {
        self.fill(color, Rect { x: left, y: self.height, width: self.width - left, height });
        self.height += height;
    }

    fn add_code(&mut self, block: &Block, size: f64, left: f64) {
        let padding = 1.4 * PADDING * size;
        let ran_leftward = std::mem::take(&mut self.runs_leftward);
        let (paragraph, lines) = self.set(block, self.style(size), 1.42, self.width - left - 2.0 * padding);
        self.is_cramped |= lines.count > block.text.lines().count();
        let x = if ran_leftward { 0.0 } else { left };
        let height = f64::from(lines.height) + 2.0 * padding;
        let card = Rect { x, y: self.height, width: self.width - left, height };
        self.fill(self.theme.card(), card);
        self.write(paragraph, x + padding, card.y + padding, lines.height.into());
        self.height = card.bottom();
        self.runs_leftward = ran_leftward;
    }

    fn add_table(&mut self, table: &Table, size: f64, left: f64) {
        let padding = PADDING * size;
        let widths = self.widths_of(table, size, self.width - left);
        for (number, row) in table.rows.iter().enumerate() {
            let (mut x, mut height) = (left, 0.0_f64);
            for ((cell, width), align) in row.iter().zip(&widths).zip(&table.columns) {
                let style =
                    TextStyle { bold: number == 0, align: align.unwrap_or(Align::Start), ..self.style(size) };
                let (paragraph, lines) = self.set(cell, style, 1.25, width - 2.0 * padding);
                self.write(paragraph, x + padding, self.height + 0.75 * padding, lines.height.into());
                (x, height) = (x + width, height.max(lines.height.into()));
            }
            self.height += height + 1.5 * padding;
            match number {
                _ if self.is_cut_short() => return,
                0 => self.add_rule(self.theme.accent, size / 10.0, left),
                _ => self.add_rule(self.theme.hairline(), size / 20.0, left),
            }
        }
    }

    /// Each column gets room for its longest word, and of the rest a share by how much more it could use.
    fn widths_of(&mut self, table: &Table, size: f64, whole: f64) -> Vec<f64> {
        let padding = 2.0 * PADDING * size + 0.1 * size;
        let (mut least, mut most) = (vec![padding; table.columns.len()], vec![padding; table.columns.len()]);
        let rows = table.rows.iter().enumerate();
        let cells = rows.flat_map(|(number, row)| row.iter().enumerate().map(move |cell| (number, cell)));
        for (number, (column, cell)) in cells.take(MOST_PARAGRAPHS) {
            let style = TextStyle { bold: number == 0, ..self.style(size) };
            let mut width_of = |text: &str| {
                let mut paragraph = Paragraph::new(text.into(), style.clone(), [1e5, 0.0]);
                paragraph.emphasis.clone_from(&cell.emphasis);
                padding + f64::from(self.typesetter.lines(&paragraph).width)
            };
            // One byte for another keeps the emphasis where it was.
            least[column] = least[column].max(width_of(&cell.text.replace(' ', "\n")).min(whole / 2.0));
            most[column] = most[column].max(width_of(&cell.text));
        }
        let (needed, wanted) = (least.iter().sum::<f64>(), most.iter().sum::<f64>());
        self.is_cramped |= needed > whole;
        let width = |(least, most): (&f64, &f64)| match whole {
            _ if wanted <= whole => most * whole / wanted,
            _ if needed >= whole => least * whole / needed,
            _ => least + (most - least) * (whole - needed) / (wanted - needed),
        };
        least.iter().zip(&most).map(width).collect()
    }

    fn set(&mut self, block: &Block, mut style: TextStyle, spacing: f64, width: f64) -> (Paragraph, Lines) {
        self.paragraphs_left = self.paragraphs_left.saturating_sub(1);
        style.align = match style.align {
            Align::Start if self.runs_leftward => Align::End,
            Align::End if self.runs_leftward => Align::Start,
            align => align,
        };
        // An invisible mark in front gives a paragraph the direction that its own first letter would not.
        let lead = match (self.runs_leftward, runs_leftward(block).unwrap_or(false)) {
            (true, false) => "\u{200f}",
            (false, true) => "\u{200e}",
            _ => "",
        };
        let mut paragraph =
            Paragraph::new(format!("{lead}{}", block.text).into(), style, [width.max(1.0) as f32, 0.0]);
        // Arabic reaches further up and down than Latin does.
        paragraph.spacing = (spacing * if self.runs_leftward { 1.14 } else { 1.0 }) as f32;
        paragraph.emphasis.clone_from(&block.emphasis);
        for part in &mut paragraph.emphasis {
            part.bytes = part.bytes.start + lead.len()..part.bytes.end + lead.len();
        }
        let lines = self.typesetter.lines(&paragraph);
        self.missing = self.missing.or(lines.missing);
        (paragraph, lines)
    }

    /// A paragraph's box is taller than its lines, so that accents and tails are neither cut nor pushed off the baseline.
    fn write(&mut self, mut paragraph: Paragraph, x: f64, y: f64, height: f64) {
        let spare = 0.5 * f64::from(paragraph.style.size);
        let rect = Rect { x, y: y - spare, width: paragraph.size[0].into(), height: height + 2.0 * spare };
        paragraph.size[1] = rect.height as f32;
        self.place(Mark::Text(paragraph), rect);
    }

    fn fill(&mut self, color: Color, rect: Rect) {
        self.place(Mark::Fill(color), rect);
    }

    fn place(&mut self, mark: Mark, rect: Rect) {
        let x = if self.runs_leftward { self.width - rect.right() } else { rect.x };
        self.marks.push(Placed { mark, rect: Rect { x, ..rect }, item: self.item });
    }
}

/// The direction of the first block, or of most blocks of the list that it starts.
fn direction_of_a_run(blocks: &[&Block]) -> Option<bool> {
    let count =
        if blocks[0].depth == 0 { 1 } else { blocks.iter().take_while(|block| block.depth > 0).count() };
    let prose = blocks[..count].iter().filter(|block| block.kind != BlockKind::Code);
    let directions = Vec::from_iter(prose.filter_map(|block| runs_leftward(block)));
    let leftward = directions.iter().filter(|&&is_leftward| is_leftward).count();
    (!directions.is_empty()).then_some(leftward > 0 && 2 * leftward >= directions.len())
}

/// The space between two blocks, in sizes of the text.
fn gap(before: &Block, block: &Block) -> f64 {
    match (&before.kind, &block.kind) {
        (_, BlockKind::Heading(_)) => 0.9,
        (BlockKind::Heading(_), _) => 0.3,
        _ if before.depth > 0 && block.depth > 1 => 0.22,
        _ if before.depth > 0 && block.depth > 0 => 0.48,
        _ => 0.68,
    }
}
