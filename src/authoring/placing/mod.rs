//! The edit of a scenario's text that gives a step another box. It touches nothing but `at` and `size`.

#[cfg(test)]
mod tests;

use crate::base::diagnostic::{Edit, SourceFile, Span};
use crate::base::stage::Rect;
use crate::language::keys::{Key, rows, step};
use crate::language::scenario::{Origin, Script, value_under};
use crate::language::yaml::{self, Node, Value};
use crate::model::net::StepId;

/// Why a box cannot be written into the text. The words follow the step's name.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fixed {
    #[error("is a slide of a deck, which has no box of its own")]
    InADeck,
    #[error("comes from a PDF, and has no keys of its own")]
    InAPdf,
    #[error("is not written in any scenario; `mpn new --from` writes one")]
    Implied,
    #[error("comes from a `folder` or a `feedback`, and has no keys of its own")]
    Unwritten,
    #[error("is made from a row of a table; edit its `as`")]
    ByARow,
    #[error("gets its `{0}` from `each`; edit that, or give it its own")]
    ByEach(&'static str),
    #[error("shares its `{0}` with others by an anchor; edit that, or give it its own")]
    ByAnAnchor(&'static str),
    #[error("gets its `{0}` from a setting")]
    ByASetting(&'static str),
    #[error("is moved by `animate`; edit its keyframes")]
    ByKeyframes,
    #[error("is written in a way that no key can be added to; give it an `at` and a `size`")]
    NoRoom,
}

/// A step's mapping, in the tree of its file.
struct WrittenStep<'a> {
    script: &'a Script,
    file: &'a SourceFile,
    root: &'a Node,
    map: &'a Node,
    /// The width and the height of the file's own stage.
    stage: [f64; 2],
}

/// The edits, in order, that put a picture in the `wanted` box of the outermost stage. Each number keeps its unit.
pub fn edits(script: &Script, picture: StepId, wanted: Rect) -> Result<Vec<Edit>, Fixed> {
    let step = &script.steps[picture];
    let opening = opening_of(script, picture)?;
    let file = &script.sources[opening.file];
    let root = &yaml::parse(file).root;
    let map = mapping_at(root, opening).ok_or(Fixed::NoRoom)??;
    let stage = script.stages[&step.scope];
    let written = WrittenStep { script, file, root, map, stage: [stage.width, stage.height] };

    let [old, new] = [step.look.area, wanted].map(|area| area.mapped(&step.look.clip, &Rect::UNIT));
    let [old_at, new_at] = [old, new].map(|area| [area.x, area.y]);
    let [old_size, new_size] = [old, new].map(|area| [area.width, area.height]);
    // A box with no `size` reaches to the stage's far corner, so it needs one to keep its shape in a move.
    let [old_rest, new_rest] = [old_at, new_at].map(|at| at.map(|share| (1.0 - share).max(0.0)));
    let (mut edits, mut added) = (Vec::new(), Vec::new());
    for (key, [old, new], [usual_before, usual_now]) in [
        (step::AT, [old_at, new_at], [[0.0; 2]; 2]),
        (step::SIZE, [old_size, new_size], [old_rest, new_rest]),
    ] {
        let is_inherited = !are_alike(old, usual_before);
        match value_under(map, key) {
            Some(pair) => edits.extend(written.changed_numbers(key, pair, old, new)?),
            None if are_alike(new, if is_inherited { old } else { usual_now }) => {}
            None if is_inherited => return Err(Fixed::ByEach(key.name)),
            None => added.push(format!("{}: [{}, {}]", key.name, percent(new[0]), percent(new[1]))),
        }
    }
    if !added.is_empty() {
        edits.push(written.addition(&added)?);
    }
    edits.sort_by_key(|edit| edit.span);
    Ok(edits)
}

/// A share of the stage as it is written, to a tenth of a percent.
pub fn percent(share: f64) -> String {
    // Adding zero turns -0 into 0.
    format!("{}%", (1000.0 * share).round() / 10.0 + 0.0)
}

fn opening_of(script: &Script, picture: StepId) -> Result<Span, Fixed> {
    match script.steps[script.as_written(picture)].opening {
        None if script.deck_pages.contains_key(&picture) => Err(Fixed::InADeck),
        _ if !script.sources.can_be_quoted(script.steps[picture].span.file) => Err(Fixed::Implied),
        None if script.page(picture).is_some() || script.steps[picture].origin == Origin::Film => {
            Err(Fixed::InAPdf)
        }
        None => Err(Fixed::Unwritten),
        Some(opening) if script.sources[opening.file].is_a_table() => Err(Fixed::ByARow),
        _ if script.steps[picture].treatment.as_ref().is_some_and(|treatment| treatment.travels()) => {
            Err(Fixed::ByKeyframes)
        }
        Some(opening) => Ok(opening),
    }
}

fn mapping_at(node: &Node, opening: Span) -> Option<Result<&Node, Fixed>> {
    if node.span == opening && matches!(node.value, Value::Map(_)) {
        return Some(Ok(node));
    }
    let found = node.children().into_iter().find_map(|(_, child)| mapping_at(child, opening))?;
    Some(if value_under(node, rows::ROWS).is_some() { Err(Fixed::ByARow) } else { found })
}

fn are_alike(one: [f64; 2], other: [f64; 2]) -> bool {
    one.map(percent) == other.map(percent)
}

/// How often the text at `span` stands in a tree, whose aliases are expanded.
fn uses_of(span: Span, node: &Node) -> usize {
    let inside = |(key, child): (Option<&Node>, &Node)| {
        usize::from(key.is_some_and(|key| key.span == span)) + uses_of(span, child)
    };
    usize::from(node.span == span) + node.children().into_iter().map(inside).sum::<usize>()
}

impl WrittenStep<'_> {
    /// The numbers are shares of the stage.
    fn changed_numbers(
        &self,
        key: &Key,
        pair: &Node,
        old: [f64; 2],
        new: [f64; 2],
    ) -> Result<Vec<Edit>, Fixed> {
        let changed = (0..2).filter(|&axis| percent(old[axis]) != percent(new[axis]));
        let edit = |axis: usize| {
            let Value::List(numbers) = &pair.value else { return Err(Fixed::ByASetting(key.name)) };
            let number = numbers.get(axis).filter(|_| numbers.len() == 2).ok_or(Fixed::ByARow)?;
            let text =
                number.text().filter(|text| !text.contains("${")).ok_or(Fixed::ByASetting(key.name))?;
            if uses_of(number.span, self.root) > 1 {
                return Err(Fixed::ByAnAnchor(key.name));
            }
            let pixels = (new[axis] * self.stage[axis]).round() + 0.0;
            let value = match text.trim_end() {
                text if text.ends_with('%') => percent(new[axis]),
                text if text.ends_with("px") => format!("{pixels}px"),
                _ => pixels.to_string(),
            };
            let quoted = yaml::bare_value(&self.script.sources, number.span);
            let quote = usize::from(self.script.sources.text(quoted).starts_with(['"', '\'']));
            Ok(Edit { span: quoted.part(quote..quoted.bytes().len() - quote), text: value })
        };
        changed.map(edit).collect()
    }

    fn addition(&self, entries: &[String]) -> Result<Edit, Fixed> {
        let (opening, sources) = (self.map.span, &self.script.sources);
        let is_own = |key: &&Node| key.span.bytes().start >= opening.bytes().start;
        let mut own_keys = self.map.children().into_iter().filter_map(|(key, _)| key).filter(is_own);
        if own_keys.any(|key| uses_of(key.span, self.root) > 1) {
            return Err(Fixed::ByAnAnchor(step::AT.name));
        }
        let edit = yaml::addition(sources, opening, entries).ok_or(Fixed::NoRoom)?;
        match yaml::is_valid(&self.file.edited([&edit])) {
            true => Ok(edit),
            false => Err(Fixed::NoRoom),
        }
    }
}
