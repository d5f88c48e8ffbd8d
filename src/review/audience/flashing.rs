//! `flashing`, after WCAG 2.3.1.
//!
//! The stage is cut into small cells, and each follows its luminance and its redness. A flash is a pair of opposing
//! changes, so a cell flashes more than three times in a second when it changes seven times. The warning is for cells
//! that do so in step, over a quarter of some *window*: a third of the stage's width and height, which stands for the
//! middle of the field of view.
//!
//! The detail of a picture that pans changes as often, and in a part as small as a window some of it turns together by
//! chance. So there, cells are in step only if all seven of their changes agree. Over a quarter of the whole stage, the
//! latest change is enough.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use super::findings::Findings;
use super::light;
use super::look::StageSample;
use super::names;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::model::net::StepId;
use crate::render::picture::{Owner, ShownItem};

/// The side of a cell, in pixels of the canvas.
const CELL: usize = 4;
const CHANGES: usize = 7;
/// Three flashes a second pass, even where their times are rounded.
const SECOND: Time = Time::millis(985);
const AT_ONCE: Time = Time::millis(25);
const IN_STEP: Time = Time::millis(100);
/// Two cells keep the same rhythm if each change of one is this near to that of the other.
const SAME_RHYTHM: Time = Time::millis(50);
/// So many of the commonest rhythms in a picture are looked for in each window.
const MOST_RHYTHMS: usize = 8;
const LEAST_LUMINANCE_CHANGE: f32 = 0.1;
const BRIGHTEST_DARK: f32 = 0.8;
const LEAST_RED_CHANGE: f32 = 20.0 / 320.0;
const SATURATED_RED: f32 = 0.8;
/// So many steps that start within a second are what flashes, and no one of them is.
const QUICK_STEPS: usize = 3;

pub(super) struct Flashes {
    size: [usize; 2],
    /// For each cell, its luminance and then its redness.
    cells: Vec<[Swing; 2]>,
    /// The pictures that have come on the stage in the last second.
    arrivals: VecDeque<(Time, StepId)>,
    on_stage: Vec<StepId>,
    last_flashed: Option<Time>,
}

#[derive(Clone, Copy)]
struct Level {
    value: f32,
    /// A change counts only if one of its ends is dark enough, or red enough.
    counts: bool,
}

#[derive(Clone, Default)]
struct Swing {
    /// The lowest and the highest level since the last change.
    extremes: Option<[Level; 2]>,
    is_rising: Option<bool>,
    /// When it last turned, latest first.
    turns: [Option<Time>; CHANGES],
}

/// When a cell last turned, latest first, and whether the latest turn was upward.
type Rhythm = ([Option<Time>; CHANGES], bool);

impl Swing {
    fn follow(&mut self, level: Level, least_change: f32, now: Time) {
        let [low, high] = self.extremes.get_or_insert([level; 2]);
        let is_rising = level.value > high.value;
        if is_rising {
            *high = level;
        } else if level.value < low.value {
            *low = level;
        } else {
            return;
        }
        if high.value - low.value >= least_change && (low.counts || high.counts) {
            self.extremes = Some([level; 2]);
            if self.is_rising.replace(is_rising) != Some(is_rising) {
                self.turns.rotate_right(1);
                self.turns[0] = Some(now);
            }
        }
    }

    /// If it flashes too often, when it last turned and whether that was upward.
    fn flashes(&self) -> Option<(Time, bool)> {
        let (first, last) = (self.turns[CHANGES - 1]?, self.turns[0]?);
        (last - first < SECOND).then_some((last, self.is_rising?))
    }

    fn keeps(&self, (turns, is_rising): &Rhythm) -> bool {
        let is_near = |(one, other): (&Option<Time>, &Option<Time>)| {
            one.zip(*other).is_some_and(|(one, other)| one.max(other) - one.min(other) <= SAME_RHYTHM)
        };
        self.is_rising == Some(*is_rising) && self.turns.iter().zip(turns).all(is_near)
    }
}

/// The pixels that flash too often and have just turned, downward and upward.
#[derive(Clone, Copy, Default)]
struct Turned {
    at_once: [usize; 2],
    in_step: [usize; 2],
}

impl Turned {
    fn add(&mut self, area: usize, ago: Time, is_rising: bool) {
        if ago <= AT_ONCE {
            self.at_once[usize::from(is_rising)] += area;
        }
        if ago <= IN_STEP {
            self.in_step[usize::from(is_rising)] += area;
        }
    }

    /// A smooth flash reaches its cells over some frames. So does a pan, but that turns as many the other way.
    fn area(self) -> usize {
        let ([falling, rising], [one_way, other_way]) = (self.at_once, self.in_step);
        falling.max(rising).max(one_way.abs_diff(other_way))
    }
}

impl Flashes {
    pub fn new(size: [u32; 2]) -> Flashes {
        let size = size.map(|side| side as usize);
        let cells = vec![Default::default(); size[0].div_ceil(CELL) * size[1].div_ceil(CELL)];
        Flashes { size, cells, arrivals: VecDeque::new(), on_stage: Vec::new(), last_flashed: None }
    }

    pub fn look(&mut self, look: &StageSample, pixels: &[u32], findings: &mut Findings) {
        let now = look.span.start;
        self.note_arrivals(look);
        let turned = self.follow(pixels, now);
        let flashing = |kind| Some((kind, self.flashing_part(kind, turned[kind], now)?));
        let Some((kind, (area, part))) = (0..2).find_map(flashing) else { return };
        let goes_on = self.last_flashed.replace(now).is_some_and(|last| now - last < SECOND);
        if goes_on {
            return;
        }
        let (script, steps) = (look.route.script(), &look.route.script().steps);
        let (cause, place, name, mend) = if self.arrivals.len() >= QUICK_STEPS {
            let first = self.arrivals[0].1;
            let group = steps[script.as_written(first)].parent.unwrap_or(first);
            let name = format!("quick steps, {} among them, flash", script.describe(first));
            (group, first, name, "let each last longer")
        } else {
            let step = likeliest_cause(look, part);
            (step, step, format!("{} flashes", script.describe(step)), "cut that part or slow it down")
        };
        if findings.is_new(Code::Flashing, names::step_and_file(script, cause)) {
            let message = format!(
                "{name}{} more than three times in a second, over {}% of the stage, {}",
                if kind == 1 { " red" } else { "" },
                (100 * area).div_ceil(pixels.len()),
                look.route.when(look.snapshot.at)
            );
            let hint = format!(
                "this can cause seizures: {mend}, dim it, or keep it under a sixth of the stage's width and height"
            );
            findings.add(Diagnostic::new(Code::Flashing, steps[place].span, message, hint));
        }
    }

    fn note_arrivals(&mut self, look: &StageSample) {
        let (now, steps) = (look.span.start, &look.route.script().steps);
        let playing = look.snapshot.playing.iter().map(|playing| playing.step);
        let on_stage = Vec::from_iter(playing.filter(|&step| steps[step].body.is_picture()));
        let arrived = on_stage.iter().rfind(|step| self.on_stage.binary_search(step).is_err());
        self.arrivals.extend(arrived.map(|&step| (now, step)));
        self.arrivals.retain(|&(time, _)| now - time <= SECOND);
        self.on_stage = on_stage;
    }

    /// Takes in a picture, and gives what has just turned, in luminance and in red.
    fn follow(&mut self, pixels: &[u32], now: Time) -> [Turned; 2] {
        let width = self.size[0];
        let mut turned = [Turned::default(); 2];
        for (rows, cells) in pixels.chunks(CELL * width).zip(self.cells.chunks_mut(width.div_ceil(CELL))) {
            for (left, [luminance, redness]) in (0..width).step_by(CELL).zip(cells) {
                let (pixel, area) = mean(rows, width, left);
                let light @ [red, green, blue] = light::linear(pixel);
                let value = light::luminance(light);
                let level = Level { value, counts: value < BRIGHTEST_DARK };
                luminance.follow(level, LEAST_LUMINANCE_CHANGE, now);
                let is_saturated = red > 0.0 && red >= SATURATED_RED * (red + green + blue);
                let level = Level { value: (red - green - blue).max(0.0), counts: is_saturated };
                redness.follow(level, LEAST_RED_CHANGE, now);
                for (turned, swing) in turned.iter_mut().zip([luminance, redness]) {
                    if let Some((time, is_rising)) = swing.flashes() {
                        turned.add(area, now - time, is_rising);
                    }
                }
            }
        }
        turned
    }

    /// If too much flashes: how many pixels of the stage do, and the part that they fill, in fractions of the stage.
    fn flashing_part(&self, kind: usize, turned: Turned, now: Time) -> Option<(usize, Rect)> {
        let stage = self.size[0] * self.size[1];
        if 4 * turned.area() > stage {
            return Some((turned.area(), Rect::UNIT));
        }
        let is_over_a_quarter_of_a_window = |area: usize| 4 * 9 * area > stage;
        if !turned.in_step.into_iter().any(is_over_a_quarter_of_a_window) {
            return None;
        }
        self.commonest_rhythms(kind, now).into_iter().find_map(|rhythm| {
            let in_step = Vec::from_iter(self.cells.iter().map(|cell| cell[kind].keeps(&rhythm)));
            let (count, window) = fullest_window(&in_step, self.size.map(|side| side.div_ceil(CELL)));
            let area = |cells: usize| cells * stage / in_step.len();
            let all = in_step.iter().filter(|&&keeps| keeps).count();
            is_over_a_quarter_of_a_window(area(count)).then(|| (area(all), window))
        })
    }

    /// Of the cells that flash too often and have just turned.
    fn commonest_rhythms(&self, kind: usize, now: Time) -> Vec<Rhythm> {
        let mut counts: BTreeMap<Rhythm, usize> = BTreeMap::new();
        for swing in self.cells.iter().map(|cell| &cell[kind]) {
            if let Some((_, is_rising)) = swing.flashes().filter(|&(time, _)| now - time <= IN_STEP) {
                *counts.entry((swing.turns, is_rising)).or_default() += 1;
            }
        }
        let mut rhythms = Vec::from_iter(counts);
        rhythms.sort_by_key(|&(_, count)| Reverse(count));
        rhythms.into_iter().take(MOST_RHYTHMS).map(|(rhythm, _)| rhythm).collect()
    }
}

/// The window with the most marked cells: their number, and its place in fractions of the stage.
fn fullest_window(marks: &[bool], [columns, rows]: [usize; 2]) -> (usize, Rect) {
    // Each sum counts the cells above and to the left of a corner, so four sums give any window.
    let mut sums = vec![vec![0; columns + 1]; rows + 1];
    for (y, row) in marks.chunks(columns).enumerate() {
        for (x, &is_marked) in row.iter().enumerate() {
            sums[y + 1][x + 1] = usize::from(is_marked) + sums[y][x + 1] + sums[y + 1][x] - sums[y][x];
        }
    }
    let [width, height] = [columns, rows].map(|side| side.div_ceil(3));
    let corners = (0..=rows - height).flat_map(|y| (0..=columns - width).map(move |x| (x, y)));
    let counted = |(x, y): (usize, usize)| {
        (sums[y + height][x + width] + sums[y][x] - sums[y][x + width] - sums[y + height][x], x, y)
    };
    let (count, x, y) = corners.map(counted).max().unwrap_or_default();
    let (x, y) = (x as f64 / columns as f64, y as f64 / rows as f64);
    (count, Rect { x, y, width: 1.0 / 3.0, height: 1.0 / 3.0 })
}

/// The mean colour of the cell that begins at `left` in these rows, and how many pixels it has.
fn mean(rows: &[u32], width: usize, left: usize) -> (u32, usize) {
    // Red and blue lie far enough apart in a pixel to be added up together.
    let (mut red_and_blue, mut green, mut count) = (0, 0, 0);
    for row in rows.chunks_exact(width) {
        for pixel in &row[left..width.min(left + CELL)] {
            red_and_blue += pixel & 0xff_00ff;
            green += pixel >> 8 & 0xff;
            count += 1;
        }
    }
    let [red, green, blue] = [red_and_blue >> 16, green, red_and_blue & 0xffff].map(|sum| sum / count);
    (red << 16 | green << 8 | blue, count as usize)
}

/// The topmost picture that changes by itself and fills much of the flashing part, or else the topmost of any kind.
fn likeliest_cause(look: &StageSample, part: Rect) -> StepId {
    let (show, part) = (look.route.show(), part.mapped(&Rect::UNIT, &look.route.script().stage.rect()));
    let rank = |(index, shown): (usize, &ShownItem)| {
        let Owner::Step(id) = shown.origin else { return None };
        let step = &show.script.steps[id];
        let has_frames = !step.body.is_still() || show.info(id).is_some_and(|info| info.animated);
        let treatment = step.treatment.as_ref();
        let is_animated =
            treatment.is_some_and(|treatment| treatment.travels() || !treatment.keyframes.opacity.is_empty());
        let seen = shown.visible.clipped_to(&part);
        let is_large = 5.0 * seen.width * seen.height > part.width * part.height;
        Some(((is_large && (has_frames || is_animated), has_frames, is_large, index), id))
    };
    look.shown_items().filter_map(rank).max().map_or(StepId::SCENARIO, |(_, step)| step)
}
