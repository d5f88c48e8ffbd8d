//! The timeline as bars in the terminal.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::base::terminal::shortened;
use crate::base::time::Time;
use crate::model::engine::Playing;
use crate::show::Show;

const LONGEST_LABEL: usize = 26;

pub fn write(out: &mut impl Write, show: &Show, entries: &[Playing], duration: Time) -> io::Result<()> {
    let label = |playing: &Playing| shortened(&show.script.label(playing.step), LONGEST_LABEL);
    let label_width =
        entries.iter().map(|playing| label(playing).width()).max().unwrap_or(0).max("step".len());
    let times = entries.iter().flat_map(|playing| [playing.start, playing.end]);
    let time_width = times.map(|time| time.to_string().len()).max().unwrap_or(0).max("start".len());
    let columns = terminal_size::terminal_size().map_or(100, |(width, _)| usize::from(width.0)).min(160);
    let width = columns.saturating_sub(label_width + 2 * time_width + 16).max(16);
    let column = |time: Time| (time.share_of(duration) * width as f32).round() as usize;

    let (bold, dim) = (Style::new().bold(), Style::new().dimmed());
    let axis = format!("0{duration:>0$}", width - 1);
    writeln!(
        out,
        "{bold}{:label_width$}  kind   {:>time_width$}  {:>time_width$}  {axis}{bold:#}",
        "step", "start", "end"
    )?;
    for playing in entries {
        let kind = show.script.steps[playing.step].body.kind();
        let color = match kind {
            "audio" | "midi" => AnsiColor::Green,
            "video" => AnsiColor::Magenta,
            "text" => AnsiColor::Yellow,
            "wait" => AnsiColor::BrightBlack,
            _ => AnsiColor::Blue,
        }
        .on_default();
        let first = column(playing.start).min(width - 1);
        let length = column(playing.end).saturating_sub(first).max(1);
        let (before, bar, after) =
            ("·".repeat(first), "■".repeat(length), "·".repeat(width - first - length));
        let (label, Playing { start, end, .. }) = (label(playing), playing);
        let padding = " ".repeat(label_width - label.width());
        writeln!(
            out,
            "{label}{padding}  {kind:5}  {start:>time_width$}  {end:>time_width$}  {dim}{before}{dim:#}{color}{bar}{color:#}{dim}{after}{dim:#}"
        )?;
    }
    Ok(())
}
