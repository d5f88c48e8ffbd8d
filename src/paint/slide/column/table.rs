//! A table, with a rule under each row.

use super::{Column, MOST_PARAGRAPHS, PADDING};
use crate::base::stage::{Align, TextStyle};
use crate::language::markdown::{Block, BlockTable};

impl Column<'_> {
    pub(super) fn add_table(&mut self, table: &BlockTable, size: f64, left: f64) {
        let (theme, padding) = (self.typography.theme, PADDING * size);
        let above = 0.75 * self.closeness() * padding;
        let widths = self.widths_of(table, size, self.width - left);
        for (number, row) in table.rows.iter().enumerate() {
            let mut cells = Vec::new();
            for ((cell, width), align) in row.iter().zip(&widths).zip(&table.columns) {
                let style =
                    TextStyle { bold: number == 0, align: align.unwrap_or(Align::Start), ..self.style(size) };
                cells.push(self.set_in(cell, style, 1.25, width - 2.0 * padding, true));
            }
            // The first lines of a row share their baseline, however tall a formula or a picture makes one of them.
            let lowest = cells.iter().map(|cell| cell.lines.first_lowered_by).fold(0.0, f32::max);
            let (mut x, mut height) = (left, 0.0_f64);
            for (cell, width) in cells.into_iter().zip(&widths) {
                let lowered = f64::from(lowest - cell.lines.first_lowered_by);
                height = height.max(lowered + f64::from(cell.lines.height));
                self.write(cell, x + padding, self.height + above + lowered);
                x += width;
            }
            self.height += height + 2.0 * above;
            self.item = row.first().map_or(self.item, |cell| cell.item);
            match number {
                _ if self.is_cut_short() => return,
                0 => self.add_rule(theme.accent, size / 10.0, left),
                _ => self.add_rule(theme.hairline(), size / 20.0, left),
            }
        }
    }

    /// Each column gets room for its longest word, and of the rest a share by how much more it could use.
    fn widths_of(&mut self, table: &BlockTable, size: f64, whole: f64) -> Vec<f64> {
        let padding = 2.0 * PADDING * size + 0.1 * size;
        let (mut least, mut most) = (vec![padding; table.columns.len()], vec![padding; table.columns.len()]);
        let rows = table.rows.iter().enumerate();
        let cells = rows.flat_map(|(number, row)| row.iter().enumerate().map(move |cell| (number, cell)));
        for (number, (column, cell)) in cells.take(MOST_PARAGRAPHS) {
            let style = TextStyle { bold: number == 0, ..self.style(size) };
            let mut width_of = |cell: &Block| {
                let (paragraph, _) = self.paragraph(cell, style.clone(), 1e5, true);
                padding + f64::from(self.typesetter.lines(&paragraph).width)
            };
            // One byte for another keeps the emphasis and the formulas where they were.
            let word_by_word = Block { text: cell.text.replace(' ', "\n"), ..cell.clone() };
            least[column] = least[column].max(width_of(&word_by_word).min(whole / 2.0));
            most[column] = most[column].max(width_of(cell));
        }
        let (needed, wanted) = (least.iter().sum::<f64>(), most.iter().sum::<f64>());
        self.flaws.is_cramped |= needed > whole;
        let width = |(least, most): (&f64, &f64)| match whole {
            _ if wanted <= whole => most * whole / wanted,
            _ if needed >= whole => least * whole / needed,
            _ => least + (most - least) * (whole - needed) / (wanted - needed),
        };
        least.iter().zip(&most).map(width).collect()
    }
}
