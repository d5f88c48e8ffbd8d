//! Says which lines make each slide.

use std::ops::Range;

use super::comment::{self, Comment};
use super::document::{Line, LineKind, PieceKind, ScannedDeck};
use super::front_matter::{FrontMatter, Tool};
use super::tag::DIV;

/// The lines of one slide, by their indices.
pub struct Part<'d> {
    pub lines: Range<usize>,
    pub front_matter: Option<&'d FrontMatter>,
}

pub fn slides<'d>(text: &str, document: &'d ScannedDeck) -> Vec<Part<'d>> {
    let ScannedDeck { lines, head, tool, .. } = document;
    let splits_at_rules = !document.has_slide_ends || head.is_on(text, "end_slide_shorthand");
    let dividing = dividing_headings(text, document);
    // In Slidev, the keys of the deck are also those of its first slide.
    let mut parts = vec![Part { lines: 0..0, front_matter: (*tool == Tool::Slidev).then_some(head) }];
    let mut has_content = false;
    for (index, line) in lines.iter().enumerate() {
        let begins_after = |front_matter| Part { lines: index + 1..index + 1, front_matter };
        if dividing[index] && has_content {
            parts.push(Part { lines: index..index, front_matter: None });
        }
        has_content |= line.has_content(text);
        let next = match &line.kind {
            LineKind::Separator(keys) => Some(begins_after(Some(keys))),
            LineKind::Rule if splits_at_rules => Some(begins_after(None)),
            _ => {
                parts.last_mut().into_iter().for_each(|part| part.lines.end = index + 1);
                ends_a_slide(text, line).then(|| begins_after(None))
            }
        };
        has_content &= next.is_none();
        parts.extend(next);
    }
    // Marp and Slidev show an empty slide before the first rule or after the last. The others do not.
    if !matches!(tool, Tool::Marp | Tool::Slidev) || parts.len() == 1 {
        let is_empty = |part: &Part| {
            let has_a_picture = part.front_matter.is_some_and(|keys| keys.get("image").is_some());
            !has_a_picture
                && lines[part.lines.clone()].iter().all(|line| !line.has_content(text) && !speaks(text, line))
        };
        parts.pop_if(|last| is_empty(last));
        if let [first, second, ..] = &mut parts[..]
            && is_empty(first)
        {
            // Its definitions go to the next slide.
            second.lines.start = first.lines.start;
            parts.remove(0);
        }
    }
    parts
}

pub fn comments<'a>(text: &'a str, line: &'a Line) -> impl Iterator<Item = Comment> {
    line.pieces().iter().filter_map(|piece| match &piece.kind {
        PieceKind::Comment { inside } => Some(comment::read(text, inside.clone())),
        _ => None,
    })
}

fn ends_a_slide(text: &str, line: &Line) -> bool {
    comments(text, line).any(|comment| matches!(comment, Comment::EndOfSlide))
}

fn speaks(text: &str, line: &Line) -> bool {
    comments(text, line)
        .any(|comment| matches!(comment, Comment::Say(_) | Comment::Keys(_) | Comment::Slide(_)))
}

/// For each line, whether it is a heading that begins a slide.
fn dividing_headings(text: &str, document: &ScannedDeck) -> Vec<bool> {
    let ScannedDeck { lines, head, tool, .. } = document;
    if head.is_on(text, "implicit_slide_ends") {
        let is_underlined =
            |line: &Line| line.heading.is_some() && !text[line.bytes.clone()].starts_with('#');
        return lines.iter().map(is_underlined).collect();
    }
    let headings = outer_headings(lines);
    let is_for_pandoc = match tool {
        _ if document.has_slide_ends => false,
        Tool::Marp | Tool::Slidev | Tool::Reveal => false,
        Tool::Pandoc => true,
        Tool::Unknown => !document.has_rules || rules_are_the_exception(lines, &headings),
    };
    let stated =
        ["slide-level", "slide_level"].into_iter().find_map(|key| head.option(text, key)?.parse().ok());
    let levels: Vec<usize> = match head.option(text, "headingDivider") {
        Some(list) if list.starts_with('[') => {
            (1..=6).filter(|level| list.contains(&level.to_string())).collect()
        }
        Some(level) => (1..=level.parse().unwrap_or(0).min(6)).collect(),
        None if is_for_pandoc => {
            (1..=stated.unwrap_or_else(|| slide_level(text, lines, &headings)).min(6)).collect()
        }
        None => Vec::new(),
    };
    headings.iter().map(|heading| heading.is_some_and(|level| levels.contains(&level))).collect()
}

/// Whether the deck has pandoc's markup, and far more headings than its rules would give slides.
fn rules_are_the_exception(lines: &[Line], headings: &[Option<usize>]) -> bool {
    let has_pandoc_marks =
        lines.iter().any(|line| matches!(line.kind, LineKind::Pause) || div_depth(line) > 0);
    let rules = lines.iter().filter(|line| matches!(line.kind, LineKind::Rule)).count();
    has_pandoc_marks && headings.iter().flatten().count() > 2 * (rules + 1)
}

/// The level of each line that is a heading outside lists, quotations and fenced divs.
fn outer_headings(lines: &[Line]) -> Vec<Option<usize>> {
    let mut depth = 0_usize;
    let level = |line: &Line| {
        depth = depth.saturating_add_signed(div_depth(line));
        line.heading.filter(|_| depth == 0 && line.marker.is_empty() && !line.is_in_a_list)
    };
    lines.iter().map(level).collect()
}

/// 1 for a line that opens a fenced div, and -1 for one that closes it.
fn div_depth(line: &Line) -> isize {
    match line.pieces().first().map(|piece| &piece.kind) {
        Some(PieceKind::Open(tag)) if tag.name == DIV => 1,
        Some(PieceKind::Close(name)) if name == DIV => -1,
        _ => 0,
    }
}

/// Pandoc's slide level is that of the highest heading that has something other than a heading right under it.
fn slide_level(text: &str, lines: &[Line], headings: &[Option<usize>]) -> usize {
    let (mut level, mut above) = (6, None);
    for (line, &heading) in lines.iter().zip(headings) {
        if heading.is_some() || matches!(line.kind, LineKind::Rule) {
            above = heading;
        } else if line.has_content(text) {
            level = above.take().map_or(level, |above| level.min(above));
        }
    }
    level
}
