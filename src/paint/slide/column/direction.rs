//! Which way a block's words run.

use unicode_bidi::{Direction, get_base_direction};

use crate::language::markdown::{Block, BlockKind};

/// Whether the first letter that has a direction runs from right to left. The letters of a formula have none.
pub fn runs_leftward(block: &Block) -> Option<bool> {
    match &block.kind {
        BlockKind::Table(table) => table.rows.first()?.iter().find_map(runs_leftward),
        BlockKind::Columns(columns) => {
            let blocks = columns.iter().flat_map(|column| &column.blocks);
            blocks.filter(|block| is_prose(block)).find_map(runs_leftward)
        }
        _ => match get_base_direction(block.as_seen().as_str()) {
            Direction::Mixed => None,
            direction => Some(direction == Direction::Rtl),
        },
    }
}

/// The direction of the first block, or of most blocks of the list that it starts.
pub(super) fn direction_of_a_run(blocks: &[&Block]) -> Option<bool> {
    let count =
        if blocks[0].depth == 0 { 1 } else { blocks.iter().take_while(|block| block.depth > 0).count() };
    let prose = blocks[..count].iter().filter(|block| is_prose(block));
    let directions = Vec::from_iter(prose.filter_map(|block| runs_leftward(block)));
    let leftward = directions.iter().filter(|&&is_leftward| is_leftward).count();
    (!directions.is_empty()).then_some(leftward > 0 && 2 * leftward >= directions.len())
}

fn is_prose(block: &Block) -> bool {
    !matches!(block.kind, BlockKind::Code(_))
}
