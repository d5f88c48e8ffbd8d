//! What a deck is made of, once its blocks and their pieces are found.

use std::ops::Range;

use super::Remark;
use super::front_matter::{FrontMatter, Tool};
use super::macros::only_defines;
use super::tag::Tag;

pub struct ScannedDeck {
    pub tool: Tool,
    /// The keys of the whole deck.
    pub head: FrontMatter,
    pub lines: Vec<Line>,
    pub doubts: Vec<Remark>,
    /// The deck has presenterm's `<!-- end_slide -->`.
    pub has_slide_ends: bool,
    /// The deck has a rule, or some other line, that would part two slides.
    pub has_rules: bool,
    /// The front matter asks for a pause before each item.
    pub has_incremental_lists: bool,
}

/// A line of the deck, or several if a fence, a table, a comment, a tag or a formula joins them.
#[derive(Default)]
pub struct Line {
    pub bytes: Range<usize>,
    /// The width of the space before it.
    pub indent: usize,
    /// The signs of quotations and of a list's item with which it begins.
    pub marker: Range<usize>,
    pub is_an_item: bool,
    pub is_in_a_list: bool,
    pub heading: Option<usize>,
    pub kind: LineKind,
}

#[derive(Default)]
pub enum LineKind {
    #[default]
    Blank,
    Text(Vec<Piece>),
    /// A rule that may part two slides.
    Rule,
    /// A line that parts two slides in any case, with the keys of the second.
    Separator(FrontMatter),
    Fence(ScannedFence),
    IndentedCode,
    /// One of pandoc's tables, as rows of cells. The first row is the header.
    Table(Vec<Vec<Vec<Piece>>>),
    /// Slidev's `::right::`, by its name.
    Slot(Range<usize>),
    /// Pandoc's `. . .`.
    Pause,
    /// Slidev's `<<< file`.
    Import,
    /// What a link's label stands for.
    Link {
        label: Range<usize>,
    },
    Footnote {
        label: Range<usize>,
        words: Vec<Piece>,
    },
}

pub struct ScannedFence {
    /// The backticks or the tildes that open it.
    pub signs: Range<usize>,
    pub info: Range<usize>,
    pub body: Range<usize>,
}

pub struct Piece {
    pub bytes: Range<usize>,
    pub kind: PieceKind,
}

pub enum PieceKind {
    /// Markdown that is also ours.
    Words,
    /// Words between backticks, with the backticks.
    Code,
    /// A `<` that begins no tag.
    LessThan,
    Formula {
        latex: Range<usize>,
        is_displayed: bool,
    },
    /// Definitions of LaTeX macros, outside a formula.
    Macros,
    Comment {
        inside: Range<usize>,
    },
    Picture {
        words: Range<usize>,
        file: Range<usize>,
        /// The words for the size that pandoc's attributes give it.
        size: Vec<String>,
    },
    /// An HTML tag, one of pandoc's fenced divs, or a LaTeX command.
    Open(Box<Tag>),
    /// The end of the element of this name.
    Close(String),
    /// An element whose inside is not Markdown, such as `<style>` or `<pre>`.
    Raw {
        tag: Box<Tag>,
        inside: Range<usize>,
    },
    /// Pandoc's `{.class key=value}`.
    Attributes(Box<Tag>),
}

impl Piece {
    pub fn is_words_with(&self, text: &str, sign: char) -> bool {
        matches!(self.kind, PieceKind::Words) && text[self.bytes.clone()].contains(sign)
    }
}

impl Line {
    pub fn pieces(&self) -> &[Piece] {
        match &self.kind {
            LineKind::Text(pieces) => pieces,
            _ => &[],
        }
    }

    /// Whether the line puts something on its slide. Comments, styles and definitions do not.
    pub fn has_content(&self, text: &str) -> bool {
        match &self.kind {
            LineKind::Blank
            | LineKind::Rule
            | LineKind::Separator(_)
            | LineKind::Link { .. }
            | LineKind::Footnote { .. } => false,
            LineKind::Text(pieces) => pieces.iter().any(|piece| match &piece.kind {
                PieceKind::Words => !text[piece.bytes.clone()].trim().is_empty(),
                PieceKind::Raw { tag, .. } => tag.name != "style" && tag.name != "script",
                PieceKind::Formula { latex, .. } => !only_defines(&text[latex.clone()]),
                PieceKind::Comment { .. } | PieceKind::Macros | PieceKind::Close(_) => false,
                _ => true,
            }),
            _ => true,
        }
    }
}
