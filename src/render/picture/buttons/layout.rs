//! Where the buttons go that the author has not placed.

use unicode_width::UnicodeWidthStr;

use super::{PlacedButton, theme_of};
use crate::base::stage::Rect;
use crate::language::scenario::{Answer, Button, Script};
use crate::model::engine::Target;
use crate::model::net::StepId;

/// With more pictures, the rows would be too low for any label.
const MOST_IN_THE_USUAL_GRID: usize = 12;

/// Questions that share a stage stand side by side on it.
pub(super) fn of_questions<'a>(script: &'a Script, questions: &[StepId]) -> Vec<PlacedButton<'a>> {
    let has_a_grid = |&question: &StepId| script.answers(question).iter().any(is_in_the_grid);
    let with_grids: Vec<StepId> = questions.iter().copied().filter(has_a_grid).collect();
    let mut all = Vec::new();
    // Every stage is centred on the outermost, so any two overlap.
    for (index, &question) in with_grids.iter().enumerate() {
        let stage = script.within_one_screen(script.steps[question].look.area);
        let width = stage.width / with_grids.len() as f64;
        let share = Rect { x: stage.x + width * index as f64, width, ..stage };
        let mut cells = grid(question, script.answers(question), share, theme_of(script, question).is_some());
        if script.runs_leftward() {
            cells.iter_mut().for_each(|cell| cell.rect.x = share.x + share.right() - cell.rect.right());
        }
        all.extend(cells);
    }
    for &question in questions {
        for (branch, Answer { button, .. }) in script.answers(question).iter().enumerate() {
            if let Some([x, y]) = button.at {
                let [width, height] = size_of(button, script.steps[question].look.area);
                let rect = Rect { x, y, width, height };
                all.push(PlacedButton { target: Target::Option { question, branch }, button, rect });
            }
        }
    }
    all
}

/// A button that stands by itself is as wide as its words.
pub(super) fn size_of(button: &Button, stage: Rect) -> [f64; 2] {
    let line = 0.1 * stage.width.min(stage.height);
    let badge = button.key_to_type().map_or(0.0, |key| 0.7 + 0.24 * key.chars().count() as f64);
    let words = line * (0.7 + badge + 0.24 * width_of_label(button) as f64);
    button.size.unwrap_or(match (&button.label, button.image) {
        (None, _) => [1.6 * line; 2],
        (Some(_), None) => [words.min(0.6 * stage.width), line],
        (Some(_), Some(_)) => [words.min(0.4 * stage.width).max(3.2 * line), 3.2 * line],
    })
}

pub(super) fn is_in_the_grid(answer: &Answer) -> bool {
    answer.button.is_drawn() && answer.button.at.is_none()
}

pub(super) fn width_of_label(button: &Button) -> usize {
    button.as_seen.width()
}

/// Of the options in the grid, which all have one size of type.
pub(super) fn longest_label(answers: &[Answer]) -> usize {
    let in_the_grid = answers.iter().filter(|answer| is_in_the_grid(answer));
    in_the_grid.map(|answer| width_of_label(&answer.button)).max().unwrap_or(0)
}

/// The options in centred rows along the bottom of `room`. With a theme, long ones go in a column.
fn grid(question: StepId, answers: &[Answer], room: Rect, is_themed: bool) -> Vec<PlacedButton<'_>> {
    // About this many characters fit across a row.
    const ROW: usize = 56;
    let labelled: Vec<usize> =
        (0..answers.len()).filter(|&branch| is_in_the_grid(&answers[branch])).collect();
    let has_pictures = labelled.iter().any(|&branch| answers[branch].button.image.is_some());
    if labelled.len() > MOST_IN_THE_USUAL_GRID && takes_cards(answers) {
        return full_grid(question, answers, &labelled, room);
    }
    let longest = longest_label(answers);
    let is_long = is_themed && !has_pictures && longest * labelled.len().clamp(2, 3) > ROW;
    let widest_row = match labelled.len() {
        _ if room.width < room.height => 1 + usize::from(has_pictures && labelled.len() > 2),
        _ if has_pictures => 4,
        ..=6 if is_long => 1,
        _ if is_long => 2,
        4 if is_themed && longest * 4 <= ROW => 4,
        4 if is_themed => 2,
        _ => 3,
    };
    let rows = labelled.len().div_ceil(widest_row);
    let columns = labelled.len().div_ceil(rows);
    let [pitch, widest, below] = if is_themed { [0.125, 0.877, 0.08] } else { [0.14, 0.94, 0.11] };
    let pitch = if has_pictures { 0.46 } else { pitch };
    let row_pitch = (room.height.min(room.width) * pitch).min(room.height * 0.55 / rows as f64);
    let column_pitch = room.width
        * match widest_row {
            _ if is_long => widest / columns as f64,
            1 => 0.86,
            _ if room.width < room.height => widest / columns as f64,
            _ => (widest / columns as f64).min(if has_pictures { 0.32 } else { 0.38 }),
        };
    let gap = row_pitch * if has_pictures { 0.07 } else { 0.2 };
    let top = room.bottom() - room.height * below - row_pitch * rows as f64 + gap;
    let pitch = [column_pitch, row_pitch];
    cells(question, answers, &labelled, OptionGrid { room, top, columns, pitch, gap })
}

/// Whether the grid has a button with a picture and a label, and none with a size of its own.
pub(super) fn takes_cards(answers: &[Answer]) -> bool {
    let buttons = || answers.iter().filter(|answer| is_in_the_grid(answer)).map(|answer| &answer.button);
    buttons().any(|button| button.image.is_some() && button.label.is_some())
        && buttons().all(|button| button.size.is_none())
}

/// Many pictures take two thirds of the stage, in the grid that gives the largest buttons of a good shape.
fn full_grid<'a>(
    question: StepId,
    answers: &'a [Answer],
    branches: &[usize],
    room: Rect,
) -> Vec<PlacedButton<'a>> {
    // A button of these proportions holds a picture with two short lines beside it.
    const SHAPE: f64 = 2.4;
    let (width, height) = (0.94 * room.width, 0.66 * room.height);
    let pitch_with =
        |columns: usize| [width / columns as f64, height / branches.len().div_ceil(columns) as f64];
    let usable = |columns: usize| {
        let [across, down] = pitch_with(columns);
        across.min(SHAPE * down)
    };
    let columns =
        (1..=branches.len()).max_by(|&one, &other| usable(one).total_cmp(&usable(other))).unwrap_or(1);
    let pitch = pitch_with(columns);
    let gap = 0.08 * pitch[0].min(pitch[1]);
    let top = room.bottom() - 0.045 * room.height - height + gap;
    cells(question, answers, branches, OptionGrid { room, top, columns, pitch, gap })
}

struct OptionGrid {
    room: Rect,
    top: f64,
    columns: usize,
    /// From one button to the next, across and down.
    pitch: [f64; 2],
    gap: f64,
}

fn cells<'a>(
    question: StepId,
    answers: &'a [Answer],
    branches: &[usize],
    grid: OptionGrid,
) -> Vec<PlacedButton<'a>> {
    let OptionGrid { room, top, columns, pitch: [column_pitch, row_pitch], gap } = grid;
    let mut cells = Vec::new();
    for (row, branches) in branches.chunks(columns).enumerate() {
        let left = room.x + (room.width - column_pitch * branches.len() as f64 + gap) / 2.0;
        for (column, &branch) in branches.iter().enumerate() {
            let (x, y) = (left + column_pitch * column as f64, top + row_pitch * row as f64);
            let (button, cell) = (&answers[branch].button, [column_pitch - gap, row_pitch - gap]);
            // A button with a size of its own stands in the middle of its cell's foot.
            let [width, height] = button.size.unwrap_or(cell);
            let rect = Rect { x: x + (cell[0] - width) / 2.0, y: y + (cell[1] - height), width, height };
            cells.push(PlacedButton { target: Target::Option { question, branch }, button, rect });
        }
    }
    cells
}
