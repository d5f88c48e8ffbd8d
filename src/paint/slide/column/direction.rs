//! Which way a block's words run.

use unicode_bidi::{Direction, get_base_direction};

use crate::language::markdown::{Block, BlockKind};
use crate::paint::typeset::has_a_leftward_letter;

/// Whether the first letter that has a direction runs from right to left. The letters of a formula have none.
pub fn runs_leftward(block: &Block) -> Option<bool> {
    direction_of(block, false)
}

/// In a language from the right, one letter that runs that way is enough, wherever it stands.
pub fn direction_of(block: &Block, prefers_leftward: bool) -> Option<bool> {
    let of_the_first = |blocks: Vec<&Block>| {
        let mut directions = blocks.into_iter().filter_map(|block| direction_of(block, prefers_leftward));
        directions
            .next()
            .map(|first| first || (prefers_leftward && directions.any(|is_leftward| is_leftward)))
    };
    match &block.kind {
        BlockKind::Table(table) => of_the_first(table.rows.first()?.iter().collect()),
        BlockKind::Columns(columns) => {
            let blocks = columns.iter().flat_map(|column| &column.blocks);
            of_the_first(blocks.filter(|block| is_prose(block)).collect())
        }
        _ if prefers_leftward && has_a_leftward_letter(&block.as_seen()) => Some(true),
        _ => match get_base_direction(block.as_seen().as_str()) {
            Direction::Mixed => None,
            direction => Some(direction == Direction::Rtl),
        },
    }
}

/// The direction of the first block, or of most blocks of the list that it starts.
pub(super) fn direction_of_a_run(blocks: &[&Block], prefers_leftward: bool) -> Option<bool> {
    let count =
        if blocks[0].depth == 0 { 1 } else { blocks.iter().take_while(|block| block.depth > 0).count() };
    let prose = blocks[..count].iter().filter(|block| is_prose(block));
    let directions = Vec::from_iter(prose.filter_map(|block| direction_of(block, prefers_leftward)));
    let leftward = directions.iter().filter(|&&is_leftward| is_leftward).count();
    (!directions.is_empty()).then_some(leftward > 0 && 2 * leftward >= directions.len())
}

fn is_prose(block: &Block) -> bool {
    !matches!(block.kind, BlockKind::Code(_))
}
