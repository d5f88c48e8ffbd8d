//! What the launcher's window says, and how it is drawn.

use std::path::{Path, PathBuf};

use crate::base::stage::{Color, Rect, TextStyle};
use crate::base::terminal::printable;
use crate::paint::canvas::Canvas;
use crate::player::window::lettering::{Lettering, monospace};
use crate::player::window::panels::{ALARM, EDGE, PANEL};
use crate::render::picture::buttons::ACCENT;

const DIM: Color = Color([160, 168, 184, 255]);
const INSET: Color = Color([8, 10, 15, 255]);
/// These lengths are in logical pixels.
const MARGIN: f64 = 24.0;
const REPORT_SIZE: f64 = 14.0;
/// The width of a letter in the report, and the height of a line, as shares of its size.
const LETTER: [f64; 2] = [0.61, 1.45];

/// How a show went.
pub struct Played {
    pub has_failed: bool,
    /// The show's errors and warnings, as they would be printed.
    pub report: String,
}

#[derive(Default)]
pub enum LauncherState {
    #[default]
    Waiting,
    TooMany,
    Playing(PathBuf),
    Ended(PathBuf, Played),
}

#[derive(Default)]
pub struct LauncherScreen {
    state: LauncherState,
    takes_drops: bool,
    pub is_hovered: bool,
    /// Whether the next show is to have the presenter's screen.
    pub has_presenter: bool,
    /// What is being done before the show can start.
    pub progress: Option<String>,
    /// The lines of the report that have been scrolled out at the top.
    scrolled: f64,
    lettering: Lettering,
}

impl LauncherScreen {
    pub fn new(takes_drops: bool) -> LauncherScreen {
        LauncherScreen { takes_drops, ..LauncherScreen::default() }
    }

    pub fn state(&self) -> &LauncherState {
        &self.state
    }

    pub fn show(&mut self, state: LauncherState) {
        self.state = state;
        self.progress = None;
        self.scrolled = 0.0;
    }

    pub fn scroll(&mut self, lines: f64) {
        self.scrolled += lines;
    }

    pub fn title(&self) -> String {
        match self.state {
            LauncherState::Waiting => "mpn".to_owned(),
            _ => format!("{} - mpn", self.words().0),
        }
    }

    /// The headline, and the advice under it.
    fn words(&self) -> (String, &str) {
        let name = |path: &Path| printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy());
        match &self.state {
            LauncherState::Waiting if self.takes_drops => (
                "Drop a show here".to_owned(),
                "A scenario, a PDF, a PowerPoint file, a Markdown deck, or a folder of pictures",
            ),
            LauncherState::Waiting => (
                "Open a show from your file manager".to_owned(),
                "Choose Open With, and then mpn. A drop needs Xwayland, which is not running.",
            ),
            LauncherState::TooMany => (
                "Drop one thing at a time".to_owned(),
                "To show several files, drop the folder that holds them",
            ),
            LauncherState::Playing(path) => match &self.progress {
                Some(progress) => (format!("Opening {}", name(path)), progress),
                None => (
                    format!("Playing {}", name(path)),
                    "In its window, ? lists the keys. End it before you drop another.",
                ),
            },
            LauncherState::Ended(path, played) if played.has_failed => {
                (format!("{} cannot be played", name(path)), "Mend it and press R, or drop another show")
            }
            LauncherState::Ended(path, _) => {
                (format!("{} has ended", name(path)), "Press R to play it again, or drop another show")
            }
        }
    }

    fn draw_keys(&mut self, canvas: &mut Canvas, rect: Rect, unit: f64) {
        let (keys, color) = if self.has_presenter {
            ("The next show opens with the presenter's screen. P turns that off.", ACCENT)
        } else {
            ("For a talk, press P first: you get your notes and a timer. Ctrl+Q quits.", DIM)
        };
        let style = TextStyle { color, ..TextStyle::plain(14.0 * unit as f32) };
        self.lettering.write_line(canvas, keys, rect, style);
    }

    /// `unit` is the size of a logical pixel.
    pub fn draw(&mut self, canvas: &mut Canvas, unit: f64) {
        canvas.fill(canvas.area(), PANEL.premultiplied());
        let whole = inset(canvas.area().rect(), MARGIN * unit);
        let frame = Rect { height: (whole.height - MARGIN * unit).max(1.0), ..whole };
        self.draw_keys(canvas, Rect { y: frame.bottom(), height: 2.0 * MARGIN * unit, ..whole }, unit);
        let is_invited = self.is_hovered && !matches!(self.state, LauncherState::Playing(_));
        canvas.rounded(frame, 14.0 * unit, if is_invited { ACCENT } else { EDGE }, Some(2.0 * unit));

        let (has_failed, report) = match &self.state {
            LauncherState::Ended(_, played) => (played.has_failed, played.report.trim()),
            _ => (false, ""),
        };
        let inside = inset(frame, MARGIN * unit / 1.5);
        let top = if report.is_empty() { inside.y + inside.height / 2.0 - 44.0 * unit } else { inside.y };
        let headline = Rect { y: top, height: 44.0 * unit, ..inside };
        let advice = Rect { y: headline.bottom(), height: 30.0 * unit, ..inside };
        let (title, explanation) = self.words();
        let explanation = explanation.to_owned();
        let color = if has_failed { ALARM } else { Color::WHITE };
        let large = TextStyle { color, bold: true, ..TextStyle::plain(28.0 * unit as f32) };
        let small = TextStyle { color: DIM, ..TextStyle::plain(17.0 * unit as f32) };
        self.lettering.write_line(canvas, &title, headline, large);
        self.lettering.write_line(canvas, &explanation, advice, small);

        let y = advice.bottom() + 12.0 * unit;
        if !report.is_empty() && y < inside.bottom() {
            let rect = Rect { y, height: inside.bottom() - y, ..inside };
            draw_report(canvas, &mut self.lettering, report, &mut self.scrolled, rect, unit);
        }
    }
}

/// Keeps `scrolled` within the report.
fn draw_report(
    canvas: &mut Canvas,
    lettering: &mut Lettering,
    report: &str,
    scrolled: &mut f64,
    rect: Rect,
    unit: f64,
) {
    canvas.rounded(rect, 8.0 * unit, INSET, None);
    let inside = inset(rect, 12.0 * unit);
    let [letter, height] = LETTER.map(|share| share * REPORT_SIZE * unit);
    let (lines, room) =
        (wrapped(report, (inside.width / letter) as usize), (inside.height / height) as usize);
    *scrolled = scrolled.clamp(0.0, lines.len().saturating_sub(room) as f64);
    for (row, (line, color)) in lines.iter().skip(*scrolled as usize).take(room).enumerate() {
        let place = Rect { y: inside.y + row as f64 * height, height, ..inside };
        lettering.write(canvas, line, place, TextStyle { color: *color, ..monospace(REPORT_SIZE * unit) });
    }
    if lines.len() > room {
        let line = inside.height / lines.len() as f64;
        let (x, y) = (rect.right() - 8.0 * unit, inside.y + scrolled.floor() * line);
        let thumb = Rect { x, y, width: 4.0 * unit, height: (room as f64 * line).max(4.0 * unit) };
        canvas.rounded(thumb, 2.0 * unit, DIM, None);
    }
}

/// Breaks each long line, at a space if it can, and gives each part the colour of its line.
fn wrapped(report: &str, columns: usize) -> Vec<(String, Color)> {
    let mut parts = Vec::new();
    for line in report.lines() {
        let color = match line {
            _ if line.starts_with("error") => ALARM,
            _ if line.starts_with("warning") => ACCENT,
            _ => Color::WHITE,
        };
        let mut rest = line;
        while let Some((limit, _)) = rest.char_indices().nth(columns.max(1)) {
            let end =
                rest[..limit].rfind(' ').filter(|&space| space > limit / 2).map_or(limit, |space| space + 1);
            parts.push((rest[..end].to_owned(), color));
            rest = &rest[end..];
        }
        parts.push((rest.to_owned(), color));
    }
    parts
}

fn inset(rect: Rect, by: f64) -> Rect {
    let [width, height] = [rect.width, rect.height].map(|side| (side - 2.0 * by).max(1.0));
    Rect { x: rect.x + by, y: rect.y + by, width, height }
}
