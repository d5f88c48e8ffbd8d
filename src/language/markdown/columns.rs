//! Gathers a slide's blocks into columns, as its directives ask.

use super::block::{Block, BlockKind, BodyColumn};

/// Counts in the slide's outermost blocks.
#[derive(Default)]
pub(super) struct ColumnGatherer {
    /// Where each of the open columns starts.
    starts: Vec<usize>,
    shares: Vec<f64>,
    /// Where the last columns ended.
    full_width_from: usize,
}

impl ColumnGatherer {
    pub fn open(&mut self, shares: Vec<f64>, blocks: &mut Vec<Block>) {
        self.close(blocks);
        (self.starts, self.shares) = (vec![blocks.len()], shares);
    }

    /// If no columns are open, the first is all that has come since the title.
    pub fn next(&mut self, blocks: &[Block]) {
        if self.starts.is_empty() {
            let has_a_title = blocks.first().is_some_and(|first| matches!(first.kind, BlockKind::Heading(_)));
            self.starts.push(self.full_width_from.max(usize::from(has_a_title)));
        }
        self.starts.push(blocks.len());
    }

    pub fn close(&mut self, blocks: &mut Vec<Block>) {
        let mut shares = std::mem::take(&mut self.shares);
        let mut contents = Vec::from_iter(self.starts.drain(..).rev().map(|start| blocks.split_off(start)));
        contents.reverse();
        // An empty column is a margin only where the author has given it a share.
        if shares.is_empty() {
            contents.retain(|content| !content.is_empty());
        }
        let usual = if shares.is_empty() { 1.0 } else { shares.iter().sum::<f64>() / shares.len() as f64 };
        shares.resize(shares.len().max(contents.len()), usual);
        let all = || contents.iter().flatten();
        let Some((first, last)) = all().next().zip(all().next_back()) else { return };
        let (bytes, item) = (first.bytes.start..last.bytes.end, first.item);
        let whole: f64 = shares.iter().sum();
        let column = |(blocks, share): (Vec<Block>, f64)| BodyColumn { share: share / whole, blocks };
        let kind = BlockKind::Columns(contents.into_iter().zip(shares).map(column).collect());
        blocks.push(Block { kind, bytes, item, ..Block::default() });
        self.full_width_from = blocks.len();
    }
}
