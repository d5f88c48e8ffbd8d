//! From a byte of a scenario's text to the steps that are written there.

use std::ops::Range;

use crate::base::diagnostic::{SourceFile, Span};
use crate::language::scenario::Script;
use crate::language::yaml::{self, Node};
use crate::model::net::StepId;

/// The innermost step whose lines hold this byte, or the slide of a deck. There are several where `rows`, an anchor or
/// a second `include` makes more of one, and none among the keys at the top of a file.
pub fn steps_at(script: &Script, file: &SourceFile, offset: usize) -> Vec<StepId> {
    let is_a_deck = script.deck_pages.keys().any(|&slide| script.steps[slide].span.file == file.id);
    if is_a_deck {
        let before = starts_in(script, file).filter(|span| span.bytes().start <= offset);
        return before.max().map_or(Vec::new(), |span| steps_of(script, span));
    }
    let root = yaml::parse(file).root;
    let inward =
        std::iter::successors(child_at(&root, file, offset), |(_, node)| child_at(node, file, offset));
    let places = Vec::from_iter(inward.flat_map(|(start, node)| [start, node.span]));
    let mut steps = places.into_iter().rev().map(|place| steps_of(script, place));
    steps.find(|steps| !steps.is_empty()).unwrap_or_default()
}

/// Like [`steps_at`], but outside all steps it gives those that start nearest.
pub fn nearest_steps(script: &Script, file: &SourceFile, offset: usize) -> Vec<StepId> {
    let steps = steps_at(script, file, offset);
    let nearest = starts_in(script, file).min_by_key(|span| span.bytes().start.abs_diff(offset));
    nearest.filter(|_| steps.is_empty()).map_or(steps, |span| steps_of(script, span))
}

/// The bytes of the `new` text that are not in the `old`, from the first change to the last.
pub fn changed_bytes(old: &str, new: &str) -> Range<usize> {
    let same = |(old, new): &(u8, u8)| old == new;
    let head = old.bytes().zip(new.bytes()).take_while(same).count();
    let tail = old.bytes().skip(head).rev().zip(new.bytes().skip(head).rev()).take_while(same).count();
    new.floor_char_boundary(head)..new.ceil_char_boundary(new.len() - tail)
}

/// Where a byte of the `old` text has got to in the `new`.
pub fn offset_after_an_edit(old: &str, new: &str, offset: usize) -> usize {
    let changed = changed_bytes(old, new);
    let from_the_end = old.len().saturating_sub(offset);
    if from_the_end <= new.len() - changed.end { new.len() - from_the_end } else { offset.min(changed.start) }
}

/// Where the steps of a file are written, without the file's own first step.
fn starts_in(script: &Script, file: &SourceFile) -> impl Iterator<Item = Span> {
    let steps = script.steps.iter_enumerated().filter(|(id, step)| *id != step.scope);
    steps.map(|(_, step)| step.span).filter(|span| span.file == file.id)
}

/// The outermost steps whose mapping, or whose first words, start where `place` does.
fn steps_of(script: &Script, place: Span) -> Vec<StepId> {
    let starts_there = |span: Span| (span.file, span.bytes().start) == (place.file, place.bytes().start);
    let is_there = |&id: &StepId| {
        let step = &script.steps[id];
        // An option's own keys tell how it looks, which is seen while its question is asked.
        id != step.scope
            && script.option_of(id).is_none()
            && step.opening.into_iter().chain([step.span]).any(starts_there)
    };
    let is_outermost = |&id: &StepId| !script.ancestors(id).any(|group| is_there(&group));
    script.steps.keys().filter(is_there).filter(is_outermost).map(|id| script.as_written(id)).collect()
}

/// The last item or entry that begins by `offset`, and where it does. The indentation and the dash count as its own.
/// An anchor's value, which stands earlier than the key that names it, is passed over.
fn child_at<'a>(node: &'a Node, file: &SourceFile, offset: usize) -> Option<(Span, &'a Node)> {
    let has_begun =
        |start: usize| start <= offset || file.text.get(offset..start).is_some_and(is_indentation);
    let children = node.children().into_iter().map(|(key, child)| (key.unwrap_or(child).span, child));
    let last = children.filter(|(start, _)| has_begun(start.bytes().start)).max_by_key(|&(start, _)| start);
    last.filter(|(start, child)| child.span.bytes().start >= start.bytes().start)
}

fn is_indentation(text: &str) -> bool {
    text.bytes().all(|byte| byte == b' ' || byte == b'-')
}
