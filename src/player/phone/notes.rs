//! The speaker's notes as paragraphs of plain text, with names for how each part looks. The page is never sent HTML.

use serde_json::{Value, json};

use crate::language::markdown::{Block, BlockKind, Dialect, Markdown};
use crate::media::Emphasis;

const MOST_BYTES: usize = 64 << 10;

pub fn as_json(written: &str) -> Value {
    let kept = &written[..written.floor_char_boundary(MOST_BYTES)];
    let mut blocks = Markdown::read(kept, Dialect::Notes).blocks;
    if kept.len() < written.len() {
        blocks.push(Block::plain("The rest is too long to show."));
    }
    blocks.iter().flat_map(paragraphs).collect()
}

fn paragraphs(block: &Block) -> Vec<Value> {
    let paragraph = |look: &str, runs: Vec<Value>| json!({"look": look, "depth": block.depth, "marker": block.marker, "runs": runs});
    let look = match &block.kind {
        BlockKind::Table(table) => {
            let cells = |row: &Vec<Block>| Vec::from_iter(row.iter().map(runs)).join(&run("  |  ", ""));
            return table.rows.iter().map(|row| paragraph("", cells(row))).collect();
        }
        BlockKind::Columns(columns) => {
            return columns.iter().flat_map(|column| &column.blocks).flat_map(paragraphs).collect();
        }
        BlockKind::Heading(_) => "bold",
        BlockKind::Code(_) => "code",
        BlockKind::Rule => "rule",
        _ if block.is_quoted => "quoted",
        BlockKind::Paragraph | BlockKind::Formula | BlockKind::Picture(_) => "",
    };
    vec![paragraph(look, runs(block))]
}

fn runs(block: &Block) -> Vec<Value> {
    let (mut runs, mut taken) = (Vec::new(), 0);
    for &Emphasis { ref bytes, bold, italic, monospaced, struck } in &block.emphasis {
        let looks = [(bold, "bold"), (italic, "italic"), (monospaced, "code"), (struck, "struck")];
        let looks = Vec::from_iter(looks.into_iter().filter_map(|(applies, look)| applies.then_some(look)));
        runs.push(run(&block.text[taken..bytes.start], ""));
        runs.push(run(&block.text[bytes.clone()], &looks.join(" ")));
        taken = bytes.end;
    }
    runs.push(run(&block.text[taken..], ""));
    runs.retain(|run| run["text"] != "");
    runs
}

fn run(text: &str, look: &str) -> Value {
    json!({"text": text, "look": look})
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(written: &str) -> Vec<String> {
        let text_of = |paragraph: &Value| {
            paragraph["runs"].as_array().unwrap().iter().map(|run| run["text"].as_str().unwrap()).collect()
        };
        as_json(written).as_array().unwrap().iter().map(text_of).collect()
    }

    #[test]
    fn no_words_are_lost_and_endless_notes_are_cut() {
        let written = "# A *b **c** d* e\n\n- <b>f</b> `g`\n\n| h | i |\n|---|---|\n| **j** | k |";
        assert_eq!(texts(written), ["A b c d e", "<b>f</b> g", "h  |  i", "j  |  k"]);
        let endless = texts(&"€".repeat(MOST_BYTES));
        assert_eq!(endless, ["€".repeat(MOST_BYTES / 3), "The rest is too long to show.".to_owned()]);
    }
}
