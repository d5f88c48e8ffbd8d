//! Markdown as a tree of blocks, each of which knows the bytes that it came from.
//!
//! The tree is never deeper than columns, a table and its cells. Lists and quotations nest without limit, so a block
//! only says how deep in them it stands, and no text can overflow the stack.

mod block;
mod columns;
mod directive;
mod dollars;
mod fence;
mod label;
mod logged_name;
mod picture;
mod plain_formula;
mod reader;
mod source;
#[cfg(test)]
mod tests;

pub use block::{Block, BlockKind, BlockTable, BodyColumn, Formula, InlinePicture, without_latex};
pub use dollars::is_escaped;
pub use fence::{FOR_STEPPED_PICKS, Fence, STEPPED_PICKS};
pub use logged_name::logged_name;
pub use picture::{BackdropFit, PictureLink, PictureSize};

use super::filling::FilledText;
use super::template::{Values, fill};

/// A name is cut short before it has more formulas than this.
const MOST_IN_A_TITLE: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dialect {
    /// A slide of a scenario, in which a `$` that may be a price or a shell's variable stays as it is.
    #[default]
    Slide,
    /// Such a slide as a list of lines. A picture that has a line to itself ends the paragraph above it.
    Lines,
    /// A slide of a Markdown deck, in which a `$` is read as the programs for decks read it.
    Deck,
    /// Lines break where they were written, HTML stands as it was typed, and a picture gives its words.
    Notes,
}

#[derive(Clone, Debug, Default)]
pub struct Markdown {
    pub dialect: Dialect,
    pub blocks: Vec<Block>,
    /// Each footnote that is referred to, with its number in front.
    pub footnotes: Vec<Block>,
    /// All its pictures, in order. A block names one by its place here.
    pub pictures: Vec<PictureLink>,
    /// All its formulas, in order, with their bytes in the Markdown.
    pub formulas: Vec<Formula>,
    /// How many parts `reveal` lets appear: its pauses if it has any, and else the items of its outermost lists.
    pub items: usize,
    /// The first piece of HTML, none of which is drawn.
    pub html: Option<String>,
    pub has_holes: bool,
    /// Its parts are marked by `<!-- pause -->`, and are not its list items.
    pub has_pauses: bool,
    /// It begins as a deck does, with keys between two rules.
    pub has_front_matter: bool,
}

impl Markdown {
    pub fn read(text: &str, dialect: Dialect) -> Markdown {
        let markdown = reader::read(&source::Source::new(text, dialect));
        Markdown { has_front_matter: starts_with_front_matter(text), ..markdown }
    }

    /// Reads only what the author wrote as Markdown. Its bytes count in that text too.
    pub fn read_filled(words: &FilledText, dialect: Dialect) -> Markdown {
        let mut markdown = Markdown::read(&words.masked(), dialect);
        if !words.holes.is_empty() {
            block::unmask_all(&mut markdown.blocks, words);
            block::unmask_all(&mut markdown.footnotes, words);
            markdown.pictures.iter_mut().for_each(|link| link.file = words.unmasked(&link.file));
            markdown.html = markdown.html.map(|html| words.unmasked(&html));
        }
        markdown
    }

    /// Every block in the order of reading, also those in columns, in tables and along the foot.
    pub fn all_blocks(&self) -> Vec<&Block> {
        self.blocks.iter().chain(&self.footnotes).flat_map(Block::with_descendants).collect()
    }

    /// The first heading, or else the first words.
    pub fn title(&self, values: Option<&Values>) -> String {
        let first_line = |block: &Block| {
            let line = block.text.lines().next().unwrap_or_default();
            let mut line = values.map_or_else(|| line.to_owned(), |values| fill(line, &block.holes, values));
            for formula in block.formulas.iter().take(MOST_IN_A_TITLE) {
                let plain = plain_formula::in_plain_characters(&formula.latex);
                let typed = &block.text[formula.bytes.clone()];
                line = line.replacen(typed, plain.as_deref().unwrap_or(typed), 1);
            }
            line.replace(InlinePicture::STAND_IN, "").trim().to_owned()
        };
        let blocks = self.all_blocks();
        let headings = blocks.iter().filter(|block| matches!(block.kind, BlockKind::Heading(_)));
        let mut lines = headings.chain(&blocks).map(|block| first_line(block));
        lines.find(|line| !line.is_empty()).unwrap_or_default()
    }

    /// The slide with a value in each hole. A value is only ever text, and never Markdown.
    pub fn filled(&self, values: &Values) -> Markdown {
        let mut filled = self.clone();
        filled.blocks.iter_mut().chain(&mut filled.footnotes).for_each(|block| block.fill(values));
        filled
    }
}

fn starts_with_front_matter(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim_end);
    let has_a_key = |line: &str| line.split_once(':').is_some_and(|(key, _)| !key.contains(' '));
    lines.next() == Some("---") && lines.next().is_some_and(has_a_key) && lines.any(|line| line == "---")
}
