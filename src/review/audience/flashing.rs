//! `flashing`, after WCAG 2.3.1.
//!
//! The stage is cut into small cells, and each follows its luminance and its redness. A flash is a pair of opposing
//! changes, so a cell flashes more than three times in a second when it changes seven times. The warning is for a
//! quarter of the stage that does so in step, which the detail of a picture that pans does not.

use std::collections::VecDeque;

use super::findings::Findings;
use super::light;
use super::look::Look;
use super::names;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::model::net::StepId;
use crate::render::picture::{Exhibit, Origin};

/// In pixels of the canvas.
const CELL: usize = 4;
const CHANGES: usize = 7;
/// Three flashes a second pass, even where their times are rounded.
const SECOND: Time = Time::millis(985);
const AT_ONCE: Time = Time::millis(25);
const IN_STEP: Time = Time::millis(100);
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

    pub fn look(&mut self, look: &Look, pixels: &[u32], findings: &mut Findings) {
        let now = look.span.start;
        self.note_arrivals(look);
        let areas = self.flashing_areas(pixels, now);
        let Some(kind) = areas.iter().position(|&area| 4 * area > pixels.len()) else { return };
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
            let step = likeliest_cause(look);
            (step, step, format!("{} flashes", script.describe(step)), "cut that part or slow it down")
        };
        if findings.is_new(Code::Flashing, names::step_and_file(script, cause)) {
            let message = format!(
                "{name}{} more than three times in a second, over {}% of the stage, {}",
                if kind == 1 { " red" } else { "" },
                (100 * areas[kind]).div_ceil(pixels.len()),
                look.route.when(look.snapshot.at)
            );
            let hint =
                format!("this can cause seizures: {mend}, dim it, or keep it under a quarter of the stage");
            findings.add(Diagnostic::new(Code::Flashing, steps[place].span, message, hint));
        }
    }

    fn note_arrivals(&mut self, look: &Look) {
        let (now, steps) = (look.span.start, &look.route.script().steps);
        let playing = look.snapshot.playing.iter().map(|playing| playing.step);
        let on_stage = Vec::from_iter(playing.filter(|&step| steps[step].body.is_picture()));
        let arrived = on_stage.iter().rfind(|step| self.on_stage.binary_search(step).is_err());
        self.arrivals.extend(arrived.map(|&step| (now, step)));
        self.arrivals.retain(|&(time, _)| now - time <= SECOND);
        self.on_stage = on_stage;
    }

    /// How many pixels flash in step, in luminance and in red.
    fn flashing_areas(&mut self, pixels: &[u32], now: Time) -> [usize; 2] {
        let width = self.size[0];
        let mut turned = [Turned::default(); 2];
        for (rows, cells) in pixels.chunks(CELL * width).zip(self.cells.chunks_mut(width.div_ceil(CELL))) {
            for (left, [luminance, redness]) in (0..width).step_by(CELL).zip(cells) {
                let (pixel, area) = mean(rows, width, left);
                let light @ [red, green, blue] = light::linear(pixel);
                let value = light::luminance(light);
                luminance.follow(
                    Level { value, counts: value < BRIGHTEST_DARK },
                    LEAST_LUMINANCE_CHANGE,
                    now,
                );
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
        turned.map(Turned::area)
    }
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

/// The topmost large picture that changes by itself, or else the topmost of any kind.
fn likeliest_cause(look: &Look) -> StepId {
    let (show, stage) = (look.route.show(), look.route.script().stage.rect());
    let rank = |(index, exhibit): (usize, &Exhibit)| {
        let Origin::Step(id) = exhibit.origin else { return None };
        let step = &show.script.steps[id];
        let has_frames = !step.body.is_still() || show.info(id).is_some_and(|info| info.animated);
        let is_animated = step
            .treatment
            .as_ref()
            .is_some_and(|treatment| treatment.travels() || !treatment.keyframes.opacity.is_empty());
        let is_large = 4.0 * exhibit.visible.width * exhibit.visible.height > stage.width * stage.height;
        Some(((is_large && (has_frames || is_animated), has_frames, is_large, index), id))
    };
    look.exhibits().filter_map(rank).max().map_or(0, |(_, step)| step)
}
