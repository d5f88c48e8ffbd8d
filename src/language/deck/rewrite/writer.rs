//! Writes the lines of our Markdown.
//!
//! Markers, spaces, emphasis and pauses are held back until something visible follows them. So a tag or a comment that
//! is taken out leaves no empty bullet, no stray stars and no press that shows nothing.

use super::output::{ReservedPart, RewriteBuffer};

const PAUSE: &str = "<!-- pause -->";
/// Stars that touch a letter on one side and punctuation on the other make no emphasis. This parts them.
const NOTHING: &str = "<!-- -->";

/// How a line begins.
#[derive(Clone, Default)]
pub struct Opening {
    pub indent: usize,
    /// The signs of quotations and of an item.
    pub marker: String,
    pub is_an_item: bool,
    pub heading: Option<usize>,
}

#[derive(Default)]
pub struct SlideWriter {
    pub output: RewriteBuffer,
    pub opening: Opening,
    /// The line that is being written has something on it.
    pub is_in_a_line: bool,
    /// The last line has something on it, so the next would join its paragraph.
    pub is_in_a_block: bool,
    /// A pause would end a table, so the pauses in one wait for its end.
    pub is_in_a_table: bool,
    is_at_a_cell_start: bool,
    pub wants_a_pause: bool,
    pub pauses: usize,
    space: &'static str,
    /// The signs of the emphasis that is wanted, of which the first `written_styles` are open in the output.
    styles: Vec<&'static str>,
    written_styles: usize,
    /// The indentation of what is in the last item. A pause that stands there keeps its list in one piece.
    pub item_indent: usize,
    /// Where a pause before the last block or item would go, and its indentation, unless it has one.
    before_block: Option<(ReservedPart, usize)>,
}

impl SlideWriter {
    /// Whether what is written next begins a paragraph, a heading or an item.
    pub fn begins_a_block(&self) -> bool {
        !self.is_in_a_line
            && (!self.is_in_a_block || self.opening.is_an_item || self.opening.heading.is_some())
    }

    /// Writes all that was held back, before something visible.
    pub fn prepare(&mut self) {
        let has_a_pause = self.wants_a_pause && !self.is_in_a_table;
        self.wants_a_pause &= !has_a_pause;
        self.pauses += usize::from(has_a_pause);
        if self.is_in_a_line {
            self.output.add(if self.is_at_a_cell_start { "" } else { self.space });
            self.output.add(if has_a_pause { PAUSE } else { "" });
        } else {
            self.begin_line(has_a_pause);
        }
        (self.space, self.is_at_a_cell_start) = ("", false);
        if self.written_styles < self.styles.len() {
            self.output.add(if self.follows_a_letter() { NOTHING } else { "" });
            self.output.add(&self.styles[self.written_styles..].concat());
            self.written_styles = self.styles.len();
        }
    }

    fn begin_line(&mut self, has_a_pause: bool) {
        let begins_a_block = self.begins_a_block();
        let Opening { indent, marker, is_an_item, heading } = std::mem::take(&mut self.opening);
        if !is_an_item && (begins_a_block || has_a_pause) {
            self.item_indent = self.item_indent.min(indent);
        }
        if begins_a_block || has_a_pause {
            self.before_block = Some((self.output.gap(), self.item_indent));
        }
        if has_a_pause {
            self.fill_in_a_pause();
        }
        if is_an_item {
            self.item_indent = if marker.starts_with('>') { 0 } else { indent + marker.len() };
        }
        let signs = heading.map_or(String::new(), |level| "#".repeat(level) + " ");
        self.output.add(&format!("{:indent$}{marker}{signs}", "", indent = indent.min(200)));
        self.is_in_a_line = true;
    }

    fn fill_in_a_pause(&mut self) -> bool {
        let Some((gap, indent)) = self.before_block.take() else { return false };
        self.output.fill(gap, &format!("{}{PAUSE}\n", " ".repeat(indent.min(200))));
        true
    }

    pub fn pause_before_the_last_block(&mut self) {
        self.pauses += usize::from(self.fill_in_a_pause());
    }

    fn follows_a_letter(&self) -> bool {
        self.output.last_character().is_some_and(char::is_alphanumeric)
    }

    pub fn space(&mut self) {
        if self.space.is_empty() {
            self.space = " ";
        }
    }

    pub fn line_break(&mut self) {
        self.space = "<br>";
    }

    pub fn is_in_a_list(&self) -> bool {
        self.item_indent > 0
    }

    pub fn begin_cell(&mut self) {
        self.output.add(" ");
        (self.space, self.is_at_a_cell_start) = ("", true);
    }

    pub fn end_cell(&mut self) {
        self.close_styles_down_to(0);
        self.output.add(" |");
        self.is_at_a_cell_start = true;
    }

    /// Tells whether the style is new, and so has to be ended.
    pub fn begin_style(&mut self, signs: &'static str) -> bool {
        let is_new = !self.styles.contains(&signs);
        self.styles.extend(is_new.then_some(signs));
        is_new
    }

    pub fn end_style(&mut self) {
        self.close_styles_down_to(self.styles.len().saturating_sub(1));
        self.styles.pop();
    }

    /// Emphasis that ran on past its paragraph would put stars round fences and the rows of tables.
    pub fn end_all_styles(&mut self) {
        self.close_styles_down_to(0);
        self.styles.clear();
    }

    fn close_styles_down_to(&mut self, count: usize) {
        if self.written_styles > count {
            let needs_parting = !self.follows_a_letter();
            self.output
                .add(&String::from_iter(self.styles[count..self.written_styles].iter().rev().copied()));
            self.output.add(if needs_parting { NOTHING } else { "" });
            self.written_styles = count;
        }
    }

    /// Ends the line, if it has something on it.
    pub fn end_line(&mut self) {
        if self.is_in_a_line {
            self.close_styles_down_to(0);
            self.output.add(if self.space == "<br>" { "  \n" } else { "\n" });
            (self.is_in_a_line, self.is_in_a_block) = (false, true);
        }
        self.space = "";
    }

    pub fn end_block(&mut self) {
        self.end_line();
        if std::mem::take(&mut self.is_in_a_block) {
            self.output.add("\n");
        }
    }

    /// Leaves room for markup that stands between blocks, outside any list.
    pub fn gap_between_blocks(&mut self) -> ReservedPart {
        self.end_block();
        self.item_indent = 0;
        self.output.gap()
    }

    pub fn between_blocks(&mut self, markup: &str) {
        let gap = self.gap_between_blocks();
        self.output.fill(gap, &format!("{markup}\n\n"));
    }
}
