//! The timeline as a page: a row for each step, with a bar each time it plays.

use std::collections::HashMap;
use std::ops::Range;

use super::caption::short_name;
use super::markup::{self, Anchor, Pen, text, text_width};
use super::palette::{self, ON_PAPER};
use crate::base::escape;
use crate::base::terminal::{counted, shortened};
use crate::base::time::Time;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::show::Show;

const MARGIN: f64 = 28.0;
const PLOT_WIDTH: f64 = 880.0;
const TOP: f64 = 104.0;
const ROW: f64 = 24.0;
const LABEL: Pen = Pen { size: 12.5, color: ON_PAPER.ink, anchor: Anchor::Start };
const FAINT: Pen = Pen { size: 11.0, color: ON_PAPER.faint, anchor: Anchor::Start };

struct ChartRow {
    step: StepId,
    playings: usize,
    /// Playings too close to tell apart are joined.
    bars: Vec<Range<Time>>,
}

/// `entries` are in order of start.
pub fn timeline_svg(show: &Show, title: &str, entries: &[Playing], duration: Time) -> String {
    let rows = rows(entries, duration.scaled(3.0 / PLOT_WIDTH));
    let label = |row: &ChartRow| short_name(&show.script.label(row.step), 32);
    let labels = rows.iter().map(|row| text_width(&label(row), LABEL.size)).fold(60.0, f64::max);
    let left = MARGIN + 26.0 + labels + 64.0;
    let x = |time: Time| left + f64::from(time.share_of(duration)) * PLOT_WIDTH;
    let (width, bottom) = (left + PLOT_WIDTH + 180.0, TOP + rows.len() as f64 * ROW);

    let summary = format!("{}, {duration}", counted(rows.len(), "step"));
    let mut body = vec![
        text([MARGIN, 42.0], &shortened(title, 80), Pen { size: 20.0, ..LABEL }),
        text([MARGIN, 62.0], &summary, Pen { size: 12.0, ..FAINT }),
    ];
    body.extend((0..rows.len()).step_by(2).map(|index| {
        let (y, width) = (TOP + index as f64 * ROW, width - 2.0 * MARGIN + 12.0);
        format!(r##"<rect x="{}" y="{y}" width="{width:.1}" height="{ROW}" fill="#f5f6f8"/>"##, MARGIN - 6.0)
    }));
    let interval = tick_interval(duration);
    for tick in (0..=duration.count_of(interval)).map(|count| interval.times(count)) {
        let (from, to) = (TOP - 4.0, bottom + 4.0);
        body.push(format!(r##"<path d="M{:.1} {from}V{to}" stroke="#dde1e7"/>"##, x(tick)));
        let levels = if rows.len() > 15 { &[TOP - 10.0, bottom + 18.0][..] } else { &[TOP - 10.0] };
        let pen = Pen { anchor: Anchor::Middle, ..FAINT };
        body.extend(levels.iter().map(|&y| text([x(tick), y], &tick.to_string(), pen)));
    }
    for (index, row) in rows.iter().enumerate() {
        let (step, y) = (&show.script.steps[row.step], TOP + (index as f64 + 0.5) * ROW);
        let kind = step.body.kind();
        let (color, icon) = (palette::color(kind), palette::icon(kind));
        body.push(format!(
            r#"<g class="step"><title>{}</title><path transform="translate({} {y}) scale(.8)" d="{icon}" fill="none" stroke="{color}" stroke-width="1.9" stroke-linecap="round" stroke-linejoin="round"/>"#,
            escape::xml(&show.script.label(row.step)),
            MARGIN + 8.0
        ));
        body.push(text([MARGIN + 26.0, y + 4.5], &label(row), LABEL));
        body.push(text([left - 14.0, y + 4.0], kind, Pen { anchor: Anchor::End, ..FAINT }));
        let around = || std::iter::once(row.step).chain(show.script.ancestors(row.step));
        let is_async = around().any(|step| show.script.steps[step].asynchronous);
        let dashed = format!(r#" fill-opacity=".25" stroke="{color}" stroke-dasharray="4 3""#);
        let look = if is_async { &dashed } else { "" };
        body.extend(row.bars.iter().map(|bar| {
            let (left, width) = (x(bar.start), (x(bar.end) - x(bar.start) - 1.0).max(1.5));
            format!(
                r#"<rect x="{left:.1}" y="{}" width="{width:.1}" height="14" rx="3" fill="{color}"{look}/>"#,
                y - 7.0
            )
        }));
        let (start, end, times) = (row.bars[0].start, row.bars[row.bars.len() - 1].end, row.playings);
        let notes = [
            Some(if times > 1 { format!("{times} times") } else { format!("{start} – {end}") }),
            is_async.then(|| "async".to_owned()),
            step.until().map(|waiting| format!("until {}", waiting.until.name())),
        ];
        let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        body.push(text([x(end) + 7.0, y + 4.0], &notes, FAINT) + "</g>");
    }
    markup::document([width, bottom + 40.0], title, ON_PAPER.paper, &(body.join("\n") + "\n"))
}

fn rows(entries: &[Playing], resolution: Time) -> Vec<ChartRow> {
    let (mut rows, mut row_of) = (Vec::new(), HashMap::new());
    for &Playing { step, start, end, .. } in entries {
        let index = *row_of.entry(step).or_insert_with(|| {
            rows.push(ChartRow { step, playings: 0, bars: Vec::new() });
            rows.len() - 1
        });
        let row = &mut rows[index];
        row.playings += 1;
        match row.bars.last_mut() {
            Some(last) if end - last.end < resolution => last.end = end,
            _ => row.bars.push(start..end),
        }
    }
    rows
}

/// The shortest round interval that gives at most a dozen ticks.
fn tick_interval(duration: Time) -> Time {
    let millis = [1, 2, 5, 10, 20, 50, 100, 200, 500].map(Time::millis);
    let seconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800].map(Time::seconds);
    let hours = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].map(|hours| Time::seconds(hours * 3600));
    let mut intervals = millis.into_iter().chain(seconds).chain(hours);
    intervals.find(|&interval| duration.count_of(interval) <= 12).unwrap_or(duration)
}
