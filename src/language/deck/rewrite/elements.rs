//! Keeps track of the elements that are open, and of the columns and pauses that they give their children.

use std::ops::Range;

use super::Rewriter;
use super::columns::{self, ColumnGrid};
use super::output::ReservedPart;
use super::writer::Opening;
use crate::language::deck::tag::Tag;

/// Elements inside more than so many others are passed over. Their text is still shown.
const DEEPEST: usize = 64;

#[derive(Default)]
pub struct HtmlElement {
    pub name: String,
    pub role: ElementRole,
    pub grid: Option<ColumnGrid>,
    /// Whether each item of the lists in it has a pause before it, if the element says.
    pub is_incremental: Option<bool>,
}

#[derive(Default)]
pub enum ElementRole {
    /// Its children count as those of the element round it.
    Inline,
    #[default]
    Block,
    Style,
    Notes,
    /// A heading, an item or a cell, which our Markdown has on one line.
    OneLine,
    /// The rows so far, each with the gap at its end and the count of its cells.
    Table(Vec<(ReservedPart, usize)>),
    Row(usize),
}

impl Rewriter<'_> {
    pub(super) fn open_named(&mut self, name: &str) {
        self.open(&Tag::named(name), 0..0);
    }

    pub(super) fn open(&mut self, tag: &Tag, bytes: Range<usize>) {
        let name = tag.name.as_str();
        self.close_implied_by(name);
        if self.elements.len() > DEEPEST {
            return;
        }
        let role = if self.open_note.is_some() {
            self.open_note.iter_mut().for_each(|note| note.push(if name == "br" { '\n' } else { ' ' }));
            ElementRole::Inline
        } else if tag.has_class("notes") || name == "\\note" {
            self.open_note = Some(String::new());
            ElementRole::Notes
        } else {
            self.begin(tag, bytes)
        };
        let may_have_columns =
            matches!(role, ElementRole::Block) && !self.has_columns() && !self.is_on_one_line();
        let is_incremental = ["incremental", "nonincremental"].iter().position(|class| tag.has_class(class));
        self.elements.push(HtmlElement {
            name: tag.name.clone(),
            grid: ColumnGrid::of(tag).filter(|_| may_have_columns),
            is_incremental: is_incremental.map(|index| index == 0),
            role,
        });
        if tag.is_empty {
            self.close_down_to(self.elements.len() - 1);
        }
    }

    /// HTML lets an item, a cell or a row end where the next begins.
    fn close_implied_by(&mut self, name: &str) {
        let parents: &[&str] = match name {
            "li" => &["ul", "ol"],
            "td" | "th" => &["tr"],
            "tr" => &["table"],
            _ => return,
        };
        if let Some(parent) = self.elements.iter().rposition(|open| parents.contains(&&*open.name)) {
            self.close_down_to(parent + 1);
        }
    }

    pub(super) fn close(&mut self, name: &str) {
        if let Some(index) = self.elements.iter().rposition(|open| open.name == name && !name.is_empty()) {
            self.close_down_to(index);
        }
    }

    /// Ends the innermost elements, until so many are left.
    pub(super) fn close_down_to(&mut self, count: usize) {
        while self.elements.len() > count
            && let Some(HtmlElement { name, role, grid, .. }) = self.elements.pop()
        {
            match role {
                ElementRole::Inline => {}
                ElementRole::Style => self.writer.end_style(),
                ElementRole::Notes => self.end_note(),
                ElementRole::OneLine if self.writer.is_in_a_table => self.writer.end_cell(),
                ElementRole::OneLine if name == "li" => {
                    self.writer.end_line();
                    self.writer.opening = Opening::default();
                }
                ElementRole::Row(cells) => self.end_row(cells),
                ElementRole::Table(rows) => self.end_table(&rows),
                ElementRole::Block | ElementRole::OneLine => {
                    self.writer.end_block();
                    self.writer.opening = Opening::default();
                    self.html_indent = if self.elements.len() > 1 { None } else { Some(0) };
                }
            }
            grid.into_iter().for_each(|mut grid| grid.end_row(&mut self.writer));
        }
    }

    fn end_row(&mut self, cells: usize) {
        let gap = self.writer.output.gap();
        self.writer.end_line();
        if let Some(HtmlElement { role: ElementRole::Table(rows), .. }) = self.elements.last_mut() {
            rows.push((gap, cells));
        }
    }

    /// The first row is the header, and needs as many cells as any other.
    fn end_table(&mut self, rows: &[(ReservedPart, usize)]) {
        let most = rows.iter().map(|&(_, cells)| cells).max().unwrap_or(0).max(1);
        if let Some(&(gap, cells)) = rows.first() {
            self.writer.output.fill(gap, &format!("{}\n|{}", " |".repeat(most - cells), "-|".repeat(most)));
        }
        self.writer.is_in_a_table = false;
        self.writer.end_block();
    }

    pub(super) fn is_on_one_line(&self) -> bool {
        self.writer.is_in_a_table
            || self.elements.iter().any(|open| matches!(open.role, ElementRole::OneLine))
    }

    fn has_columns(&self) -> bool {
        self.has_columns_by_comments() || self.elements.iter().any(|open| open.grid.is_some())
    }

    /// The index of the innermost element that lays out its children.
    fn parent_index(&self) -> usize {
        self.elements
            .iter()
            .rposition(|open| !matches!(open.role, ElementRole::Inline | ElementRole::Style))
            .unwrap_or(0)
    }

    pub(super) fn parent(&self) -> &HtmlElement {
        &self.elements[self.parent_index()]
    }

    /// Begins a block, which may be a cell of the element round it, or appear at a click.
    pub(super) fn begin_child(&mut self, tag: Option<&Tag>) {
        let (index, has_columns) = (self.parent_index(), self.has_columns());
        self.writer.wants_a_pause |= self.elements[index..].iter().any(HtmlElement::clicks_each_child);
        let parent = &mut self.elements[index];
        if !has_columns && tag.is_some_and(columns::is_a_column) {
            parent.grid = Some(ColumnGrid::default());
        }
        match &mut parent.grid {
            // Only columns belong to the row that columns began by themselves on the slide.
            Some(grid) if index == 0 && !tag.is_some_and(columns::is_a_column) => {
                grid.end_row(&mut self.writer)
            }
            Some(grid) => grid.begin_cell(&mut self.writer, tag),
            None => {}
        }
    }

    /// Makes ready for something visible.
    pub(super) fn prepare(&mut self) {
        let opening = &self.writer.opening;
        if self.writer.begins_a_block() && opening.indent == 0 && !self.is_on_one_line() {
            if opening.is_an_item && self.writer.is_in_a_list() {
                self.writer.wants_a_pause |=
                    self.elements[self.parent_index()..].iter().any(HtmlElement::clicks_each_child);
            } else {
                self.begin_child(None);
            }
        }
        if !self.writer.is_in_a_line && self.elements.iter().any(|open| open.name == "blockquote") {
            self.writer.opening.marker.insert_str(0, "> ");
        }
        self.writer.prepare();
    }
}

impl HtmlElement {
    pub fn clicks_each_child(&self) -> bool {
        self.name == "v-clicks" || self.name == "vclicks"
    }
}
