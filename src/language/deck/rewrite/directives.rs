//! Does what a slide's comments, front matter and slots ask for.

use std::ops::Range;

use super::Rewriter;
use super::columns::{self, END_OF_COLUMNS, MOST_COLUMNS, NEXT_COLUMN};
use super::writer::Opening;
use crate::language::deck::comment::{self, Comment};
use crate::language::deck::front_matter::{FrontMatter, Tool};
use crate::language::deck::tag::Tag;

#[derive(Default)]
pub struct State {
    /// The words of each `say`, its comment, and how many pauses come before it.
    speeches: Vec<(String, Range<usize>, usize)>,
    /// What presenterm's `incremental_lists` last said.
    is_incremental: Option<bool>,
    /// The shares of presenterm's columns, and the column that is open.
    layout: Option<(Vec<f64>, usize)>,
    /// The index of reveal's last fragment. Fragments of one index appear together.
    fragment_index: Option<String>,
    /// The pictures behind the slide or beside it, each with Marp's words for its place.
    backgrounds: Vec<(&'static str, Range<usize>)>,
}

impl State {
    /// All the words that the slide says. If several of its parts have a `say`, each is spoken as it appears.
    pub fn speech(&self, pauses: usize) -> Option<(String, Range<usize>)> {
        let (_, first_comment, _) = self.speeches.first()?;
        let mut parts = vec![Vec::new(); pauses + 1];
        for (words, _, pauses_before) in &self.speeches {
            parts[pauses.min(*pauses_before)].push(words.as_str());
        }
        let parts = Vec::from_iter(parts.iter().map(|part| part.join("\n\n")));
        let follows_the_pauses = parts.iter().filter(|part| !part.is_empty()).count() > 1
            && !parts.iter().any(|part| part.to_ascii_lowercase().contains("[next]"));
        let words = parts.join(if follows_the_pauses { " [next] " } else { "\n\n" });
        Some((words.trim().to_owned(), first_comment.clone()))
    }
}

impl Rewriter<'_> {
    pub(super) fn comment(&mut self, bytes: Range<usize>, inside: Range<usize>) {
        match comment::read(self.text, inside) {
            Comment::Note(note) => self.notes.push(note),
            Comment::Say(words) if words.is_empty() => {}
            Comment::Say(words) => {
                let pauses = self.writer.pauses + usize::from(self.writer.wants_a_pause);
                self.directives.speeches.push((words, bytes, pauses));
            }
            Comment::Keys(yaml) => self.slide.keys.push(yaml),
            Comment::Hide => self.is_hidden = true,
            Comment::Slide(tag) => self.slide_attributes(&tag, bytes),
            Comment::Refused(name) => self.refuse(bytes, name),
            Comment::Marp(keys) => self.background("bg", keys.file(self.text, "_backgroundImage")),
            Comment::EndOfSlide | Comment::Nothing => {}
            _ if self.open_note.is_some() => {}
            Comment::Pause => self.writer.wants_a_pause = true,
            Comment::Incremental(is_on) => self.directives.is_incremental = Some(is_on),
            Comment::Element(tag) => {
                if self.begins_a_fragment(&tag) {
                    self.writer.pause_before_the_last_block();
                }
            }
            Comment::Columns(shares) => self.begin_columns(shares),
            Comment::Column(index) => self.go_to_column(index),
            Comment::EndOfColumns => {
                self.directives.layout = None;
                self.writer.between_blocks(END_OF_COLUMNS);
            }
        }
    }

    pub(super) fn begins_a_fragment(&mut self, tag: &Tag) -> bool {
        if !tag.has_class("fragment") {
            return false;
        }
        let index = tag.get("data-fragment-index").map(str::to_owned);
        let last = std::mem::replace(&mut self.directives.fragment_index, index.clone());
        index.is_none() || index != last
    }

    fn begin_columns(&mut self, shares: Vec<f64>) {
        if self.directives.layout.is_some() {
            self.writer.between_blocks(END_OF_COLUMNS);
        }
        self.writer.between_blocks(&columns::opening(&shares));
        self.directives.layout = Some((shares, 0));
    }

    /// Our columns are filled from left to right, so going back to one begins a new row.
    fn go_to_column(&mut self, index: Option<usize>) {
        let (shares, mut current) = self.directives.layout.clone().unwrap_or_default();
        let index = index.unwrap_or(current + 1).min(MOST_COLUMNS);
        if index < current {
            self.begin_columns(shares.clone());
            current = 0;
        }
        (current..index).for_each(|_| self.writer.between_blocks(NEXT_COLUMN));
        self.directives.layout = Some((shares, index));
    }

    pub(super) fn has_columns_by_comments(&self) -> bool {
        self.directives.layout.is_some()
    }

    pub(super) fn slot(&mut self, name: &str) {
        self.close_down_to(1);
        match name {
            "left" => self.begin_columns(Vec::new()),
            "right" | "middle" | "center" => self.go_to_column(None),
            _ if self.directives.layout.take().is_some() => self.writer.between_blocks(END_OF_COLUMNS),
            _ => {}
        }
    }

    /// Whether an item with this marker has a pause before it. Pandoc's sign for that is taken out of the marker.
    pub(super) fn reveals_item(&self, marker: &mut String) -> bool {
        let document = self.document;
        let is_for_pandoc = document.tool == Tool::Pandoc
            || (document.tool == Tool::Unknown && !document.has_rules && !document.has_slide_ends);
        let by_default = self.directives.is_incremental.unwrap_or(document.has_incremental_lists);
        if is_for_pandoc && let Some(item) = marker.strip_prefix('>') {
            *marker = item.strip_prefix(' ').unwrap_or(item).to_owned();
            return !by_default;
        }
        let is_a_marp_fragment = document.tool == Tool::Marp && marker.trim_end().ends_with(['*', ')']);
        is_a_marp_fragment
            || self.elements.iter().rev().find_map(|open| open.is_incremental).unwrap_or(by_default)
    }

    /// Takes the keys of one of Slidev's slides.
    pub(super) fn front_matter(&mut self, keys: &FrontMatter) {
        let text = self.text;
        self.is_hidden =
            ["hide", "disabled"].into_iter().any(|key| keys.words(text, key).is_some_and(|on| on == "true"));
        let place = match keys.words(text, "layout").as_deref() {
            Some("image-left") => "bg left",
            Some("image-right") => "bg right",
            _ => "bg",
        };
        self.background(place, keys.file(text, "image").or(keys.file(text, "background")));
        for key in ["src", "url"] {
            if let Some(file) = keys.file(text, key) {
                self.refuse(file, key);
            }
        }
    }

    /// Takes the attributes that reveal and pandoc give to a slide.
    pub(super) fn slide_attributes(&mut self, tag: &Tag, bytes: Range<usize>) {
        self.is_hidden |= tag.get("data-visibility").or(tag.get("visibility")) == Some("hidden");
        let keys = ["data-background-image", "background-image", "data-background"];
        let file = keys.into_iter().find_map(|key| tag.place_of(key, self.text, bytes.clone()));
        self.background("bg", file.filter(|file| self.text[file.clone()].contains('.')));
    }

    fn background(&mut self, place: &'static str, file: Option<Range<usize>>) {
        let is_a_colour = |file: &Range<usize>| self.text[file.clone()].starts_with("rgb");
        self.directives.backgrounds.extend(file.filter(|file| !is_a_colour(file)).map(|file| (place, file)));
    }

    pub(super) fn backgrounds(&mut self) {
        for (place, file) in std::mem::take(&mut self.directives.backgrounds) {
            self.writer.end_block();
            self.writer.opening = Opening::default();
            self.picture(place, file);
        }
    }
}
