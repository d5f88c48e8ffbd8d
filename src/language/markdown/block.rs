//! The nodes of the tree. Most are one paragraph to set.

use std::ops::Range;
use std::sync::Arc;

use super::fence::Fence;
use crate::base::stage::Align;
use crate::language::filling::{FilledText, Replacement, moved, replaced};
use crate::language::template::{Hole, Values, values_for};
use crate::media::Emphasis;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub kind: BlockKind,
    /// Where its content stands in the Markdown.
    pub bytes: Range<usize>,
    /// A picture's text is its caption. A formula stands here as it was typed.
    pub text: String,
    pub emphasis: Vec<Emphasis>,
    pub formulas: Vec<Formula>,
    pub pictures: Vec<InlinePicture>,
    pub holes: Vec<Hole>,
    /// How many lists it is in.
    pub depth: usize,
    /// The part of the slide that it appears with, from 1; or 0 if it is always there.
    pub item: usize,
    /// At each of these bytes of the text, the next part of the slide begins.
    pub pauses: Vec<usize>,
    /// The bullet, the number or the check box, on the first block of a list's item.
    pub marker: Option<String>,
    pub is_quoted: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum BlockKind {
    #[default]
    Paragraph,
    /// A heading has a level, from 1.
    Heading(usize),
    /// A displayed formula, with any punctuation that follows it.
    Formula,
    Code(Fence),
    Rule,
    /// The slide's picture of this number.
    Picture(usize),
    Table(BlockTable),
    Columns(Vec<BodyColumn>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// Where it stands in its text, with its dollar signs.
    pub bytes: Range<usize>,
    pub latex: Arc<str>,
    pub is_displayed: bool,
}

/// A picture among words, or in a table's cell.
#[derive(Clone, Debug, PartialEq)]
pub struct InlinePicture {
    /// Where its stand-in is in the block's text.
    pub bytes: Range<usize>,
    pub picture: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BlockTable {
    pub columns: Vec<Option<Align>>,
    /// The first is the header.
    pub rows: Vec<Vec<Block>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BodyColumn {
    /// The shares of all the columns add up to 1, or to less if the last ones are missing.
    pub share: f64,
    pub blocks: Vec<Block>,
}

impl InlinePicture {
    pub const STAND_IN: &str = "\u{fffc}";
}

impl Block {
    pub const CHECK_BOXES: [&str; 2] = ["☐", "☑"];

    pub fn plain(text: impl Into<String>) -> Block {
        Block { text: text.into(), ..Block::default() }
    }

    /// The block itself, and then all that it holds.
    pub fn with_descendants(&self) -> Vec<&Block> {
        let children = match &self.kind {
            BlockKind::Table(table) => Vec::from_iter(table.rows.iter().flatten()),
            BlockKind::Columns(columns) => Vec::from_iter(columns.iter().flat_map(|column| &column.blocks)),
            _ => Vec::new(),
        };
        std::iter::once(self).chain(children.into_iter().flat_map(Block::with_descendants)).collect()
    }

    /// Its text, at about the length that it has once it is set.
    pub fn as_seen(&self) -> String {
        without_latex(&self.text, &self.formulas, 0..self.text.len())
    }

    pub(super) fn children_mut(&mut self) -> Vec<&mut Block> {
        match &mut self.kind {
            BlockKind::Table(table) => table.rows.iter_mut().flatten().collect(),
            BlockKind::Columns(columns) => columns.iter_mut().flat_map(|column| &mut column.blocks).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn fill(&mut self, values: &Values) {
        self.children_mut().into_iter().for_each(|child| child.fill(values));
        let holes = std::mem::take(&mut self.holes);
        self.replace(&values_for(&holes, self.text.len(), values));
    }

    /// Puts the fillings of `words` in place of their masks. An empty filling takes its line with it, if it has one
    /// to itself.
    pub(super) fn unmask(&mut self, words: &FilledText) {
        if let BlockKind::Columns(columns) = &mut self.kind {
            return columns.iter_mut().for_each(|column| unmask_all(&mut column.blocks, words));
        }
        self.children_mut().into_iter().for_each(|child| child.unmask(words));
        let mut fillings = words.fillings_in(&self.text);
        let mut kept_until = 0;
        for (bytes, filling) in &mut fillings {
            let (before, after) = (&self.text[kept_until..bytes.start], &self.text[bytes.end..]);
            if filling.is_empty() && before.ends_with('\n') && (after.is_empty() || after.starts_with('\n')) {
                bytes.start -= 1;
            } else if filling.is_empty() && before.is_empty() && after.starts_with('\n') {
                bytes.end += 1;
            }
            kept_until = bytes.end;
        }
        self.replace(&fillings);
    }

    fn replace(&mut self, replacements: &[Replacement]) {
        let emphasised = self.emphasis.iter_mut().map(|part| &mut part.bytes);
        let formulas = self.formulas.iter_mut().map(|formula| &mut formula.bytes);
        let pictures = self.pictures.iter_mut().map(|picture| &mut picture.bytes);
        for bytes in emphasised.chain(formulas).chain(pictures) {
            *bytes = moved(bytes.start, replacements)..moved(bytes.end, replacements);
        }
        self.emphasis.retain(|part| !part.bytes.is_empty());
        self.pauses.iter_mut().for_each(|pause| *pause = moved(*pause, replacements));
        self.holes.iter_mut().for_each(|hole| hole.move_past(replacements));
        self.text = replaced(&self.text, replacements);
    }
}

/// A heading or a paragraph that its fillings leave with no words is dropped.
pub(super) fn unmask_all(blocks: &mut Vec<Block>, words: &FilledText) {
    blocks.retain_mut(|block| {
        let had_words = !block.text.is_empty();
        block.unmask(words);
        let is_prose = matches!(block.kind, BlockKind::Paragraph | BlockKind::Heading(_));
        !(is_prose && had_words && block.text.trim().is_empty())
    });
}

/// Some `bytes` of a text, with one sign for each symbol of a formula. The signs have no direction of writing.
pub fn without_latex(text: &str, formulas: &[Formula], bytes: Range<usize>) -> String {
    let (mut seen, mut copied) = (String::new(), bytes.start);
    for formula in formulas.iter().filter(|formula| bytes.contains(&formula.bytes.start)) {
        seen += &text[copied..formula.bytes.start];
        seen += &"0".repeat(symbols_in(&text[formula.bytes.clone()]));
        copied = formula.bytes.end;
    }
    seen + &text[copied.min(bytes.end)..bytes.end]
}

/// A command counts as one symbol, and an operator as two, for the space round it.
fn symbols_in(latex: &str) -> usize {
    let (mut count, mut is_in_a_command) = (0, false);
    for character in latex.chars() {
        is_in_a_command = character == '\\' || (is_in_a_command && character.is_ascii_alphabetic());
        count += match character {
            '\\' => 1,
            '=' | '+' | '-' | '<' | '>' => 2,
            '$' | '{' | '}' | '^' | '_' | '&' => 0,
            _ => usize::from(!is_in_a_command && !character.is_whitespace()),
        };
    }
    count
}
