//! The timeline as bars in the terminal, scene by scene.

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::base::effort;
use crate::base::terminal::shortened;
use crate::base::time::Time;
use crate::language::scenario::{Body, Script, Step};
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::show::{Playthrough, Scores};

const LONGEST_LABEL: usize = 32;

struct Row {
    label: String,
    /// A scene's heading has no kind and no bar.
    kind: Option<&'static str>,
    span: Range<Time>,
    /// The viewer decides when it ends.
    waits: bool,
}

pub fn write(out: &mut impl Write, plan: &Playthrough, entries: &[Playing]) -> io::Result<()> {
    let (rows, duration) = (rows(plan, entries), plan.end());
    let widest =
        |of: &dyn Fn(&Row) -> usize, heading: &str| rows.iter().map(of).max().unwrap_or(0).max(heading.len());
    let label_width = widest(&|row| row.label.width(), "step");
    let kind_width = widest(&|row| row.kind_in_words().len(), "kind ");
    let time_width =
        widest(&|row| row.span.start.to_string().len().max(row.span.end.to_string().len()), "start");
    let columns = terminal_size::terminal_size().map_or(100, |(width, _)| usize::from(width.0)).min(160);
    let width = columns.saturating_sub(label_width + kind_width + 2 * time_width + 11).max(16);
    let column = |time: Time| (time.share_of(duration) * width as f32).round() as usize;

    let (bold, dim) = (Style::new().bold(), Style::new().dimmed());
    let axis = format!("0{duration:>0$}", width - 1);
    writeln!(
        out,
        "{bold}{:label_width$}  {:kind_width$}  {:>time_width$}  {:>time_width$}  {axis}{bold:#}",
        "step", "kind", "start", "end"
    )?;
    for row in &rows {
        let Row { label, span: Range { start, end }, .. } = row;
        let Some(kind) = row.kind else {
            writeln!(out, "{bold}{label}{bold:#}")?;
            continue;
        };
        let color = match kind {
            "audio" | "midi" => AnsiColor::Green,
            "video" => AnsiColor::Magenta,
            "text" | "slide" => AnsiColor::Yellow,
            "wait" => AnsiColor::BrightBlack,
            _ => AnsiColor::Blue,
        }
        .on_default();
        let first = column(*start).min(width - 1);
        let length = column(*end).saturating_sub(first).max(1);
        let bar = if row.waits { "░" } else { "■" }.repeat(length);
        let (before, after) = ("·".repeat(first), "·".repeat(width - first - length));
        let (padding, kind) = (" ".repeat(label_width - label.width()), row.kind_in_words());
        writeln!(
            out,
            "{label}{padding}  {kind:kind_width$}  {start:>time_width$}  {end:>time_width$}  {dim}{before}{dim:#}{color}{bar}{color:#}{dim}{after}{dim:#}"
        )?;
    }
    if rows.iter().any(|row| row.waits) {
        writeln!(out, "\n░ waits for the viewer, so its length here is only planned.")?;
    }
    Ok(())
}

impl Row {
    fn kind_in_words(&self) -> String {
        match self.kind.unwrap_or_default() {
            kind if self.waits && kind != "wait" => format!("{kind}, wait"),
            kind => kind.to_owned(),
        }
    }
}

/// A scene of one step is one row. Any other has a heading, and its steps stand under that.
fn rows(plan: &Playthrough, entries: &[Playing]) -> Vec<Row> {
    let script = &plan.show().script;
    let scenes = plan.scenes();
    let numbers: HashMap<StepId, usize> =
        scenes.iter().zip(1..).map(|(scene, number)| (scene.step, number)).collect();
    let scores = Scores::until(plan, plan.end());
    let mut timed =
        Vec::from_iter(entries.iter().map(|playing| (playing.step, row_of(script, &scores, playing))));
    let waits = plan.engine().waits(Time::ZERO..=Time::NEVER, effort::ALL_WAITS);
    for wait in waits.or_warn("the chart leaves out some waits") {
        let step = &script.steps[wait.id.step];
        if step.extent.iter().len() > 1 {
            let label =
                if wait.id.is_question() { "until an answer".to_owned() } else { until_in_words(step) };
            let row = Row { label, kind: Some("wait"), span: wait.begin..wait.end, waits: true };
            timed.push((wait.id.step, row));
        }
    }
    timed.sort_by_key(|(step, row)| (row.span.start, *step));
    let (mut rows, mut open_scene) = (Vec::new(), None);
    for (step, mut row) in timed {
        let scene =
            std::iter::once(step).chain(script.ancestors(step)).find(|step| numbers.contains_key(step));
        match scene.map(|scene| (scene, numbers[&scene])) {
            None => {}
            Some((scene, number)) if script.steps[scene].extent.iter().len() == 1 => {
                row.label = format!("{number}. {}", row.label)
            }
            Some((scene, number)) => {
                if open_scene != Some(scene) {
                    let title = plan.title_of(&scenes[number - 1]);
                    let label = shortened(&format!("{number}. {title}"), LONGEST_LABEL);
                    rows.push(Row { label, kind: None, span: row.span.clone(), waits: false });
                }
                row.label = format!("   {}", row.label);
            }
        }
        open_scene = scene;
        rows.push(Row { label: shortened(&row.label, LONGEST_LABEL), ..row });
    }
    rows
}

fn row_of(script: &Script, scores: &Scores, playing: &Playing) -> Row {
    let step = &script.steps[playing.step];
    let waits = step.waiting().is_some();
    let is_only_a_wait = waits && matches!(step.body, Body::Wait(_)) && step.id.is_none();
    let label = if is_only_a_wait {
        until_in_words(step)
    } else {
        scores.at(playing.start).label(script, playing.step)
    };
    Row { label, kind: Some(step.body.kind()), span: playing.start..playing.end, waits }
}

fn until_in_words(step: &Step) -> String {
    step.until().map(|waiting| format!("until {}", waiting.until.name())).unwrap_or_default()
}
