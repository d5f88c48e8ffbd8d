//! Draws all of the presenter's screen but the audience's picture, which changes far more often.

use super::footer::Footer;
use super::overview::{OverviewPage, framed, pixels_of};
use super::palette::{CAUTION, EDGE, INK, QUIET, words, words_at_the_right};
use super::phone_code;
use crate::base::stage::{Rect, TextStyle};
use crate::language::scenario::Controls;
use crate::paint::canvas::Canvas;
use crate::player::core::keymap;
use crate::player::core::presenter_layout::{LABEL, PresenterLayout};
use crate::player::figures::clock;
use crate::player::prompter::{ClipCountdown, Next, Preview};
use crate::player::window::lettering::Lettering;
use crate::player::window::panels;
use crate::render::picture::buttons::ACCENT;

/// Two screens that are equal draw the same pixels.
#[derive(PartialEq)]
pub struct PresenterScreen {
    pub layout: PresenterLayout,
    pub body: MainArea,
    pub footer: Footer,
    pub help: Option<Controls>,
    pub error: Option<String>,
}

#[derive(PartialEq)]
pub enum MainArea {
    Panes(Panes),
    Overview(OverviewPage),
    Net(Preview),
    /// With the address of the phone's page, if that is served.
    PhoneCode(Option<String>),
}

#[derive(PartialEq)]
pub struct Panes {
    /// What is unusual about the audience's screen just now.
    pub alert: Option<String>,
    pub section: Option<String>,
    pub next: Next,
    pub clip: Option<ClipCountdown>,
    pub notes: Option<Preview>,
}

impl PresenterScreen {
    pub fn draw(&self, canvas: &mut Canvas, lettering: &mut Lettering) {
        match &self.body {
            MainArea::Panes(panes) => panes.draw(canvas, lettering, &self.layout),
            MainArea::Overview(overview) => overview.draw(canvas, lettering),
            MainArea::Net(picture) => framed(canvas, self.layout.body, Some(picture), self.layout.unit),
            MainArea::PhoneCode(url) => {
                phone_code::draw(canvas, lettering, self.layout.body, self.layout.unit, url.as_deref())
            }
        }
        self.footer.draw(canvas, lettering, &self.layout);
    }

    /// The panels lie over the audience's picture too.
    pub fn has_panels(&self) -> bool {
        self.help.is_some() || self.error.is_some()
    }

    pub fn draw_panels(&self, canvas: &mut Canvas, lettering: &mut Lettering) {
        if let Some(error) = &self.error {
            panels::error(canvas, lettering, self.layout.unit, error);
        }
        if let Some(controls) = self.help {
            let rows = keymap::PRESENTER.iter().chain(keymap::rows(controls));
            panels::help(
                canvas,
                lettering,
                self.layout.unit,
                &Vec::from_iter(rows.map(keymap::KeyRow::help_line)),
            );
        }
    }
}

impl Panes {
    fn draw(&self, canvas: &mut Canvas, lettering: &mut Lettering, layout: &PresenterLayout) {
        let unit = layout.unit;
        let above = |pane: Rect| Rect { y: pane.y - LABEL * unit, height: (LABEL - 4.0) * unit, ..pane };
        let (label, remark) = (words(15.0 * unit, QUIET), words_at_the_right(15.0 * unit, QUIET));

        let mut heading = above(layout.now);
        if let Some(alert) = &self.alert {
            let style = TextStyle { color: CAUTION, bold: true, ..remark.clone() };
            lettering.write(canvas, alert, heading, style.clone());
            heading.width -= lettering.width(alert, style) + 12.0 * unit;
        }
        let now = self.section.as_ref().map_or("Now".to_owned(), |section| format!("Now · {section}"));
        lettering.write_line(canvas, &now, heading, label.clone());
        framed(canvas, layout.now, None, unit);

        lettering.write(canvas, "Next", above(layout.next), label.clone());
        match &self.next {
            Next::Picture(picture, place) => {
                framed(canvas, layout.next, picture.as_ref(), unit);
                lettering.write(canvas, place, above(layout.next), remark.clone());
            }
            Next::Words(text) => {
                framed(canvas, layout.next, None, unit);
                let style = TextStyle { color: QUIET, ..TextStyle::plain(20.0 * unit as f32) };
                lettering.write(canvas, text, layout.next, style);
            }
        }

        if let Some(clip) = self.clip {
            let kind = if clip.is_video { "Video" } else { "Sound" };
            lettering.write(canvas, kind, above(layout.clip), label.clone());
            time_left(canvas, lettering, clip, layout.clip, unit);
        }
        if let Some((pane, notes)) = layout.notes.zip(self.notes.as_ref()) {
            lettering.write(canvas, "Notes", above(pane), label);
            let area = pixels_of(pane);
            canvas.draw(notes, [area.x, area.y], area, 1.0);
        }
        let below_all = Rect { y: layout.body.bottom() + 10.0 * unit, ..layout.body };
        let corner = above(layout.notes.unwrap_or(below_all));
        lettering.write(canvas, "? keys", corner, remark);
    }
}

fn time_left(canvas: &mut Canvas, lettering: &mut Lettering, clip: ClipCountdown, pane: Rect, unit: f64) {
    let line = Rect { height: 48.0 * unit, ..pane };
    lettering.write(canvas, &clock(clip.left), line, TextStyle { bold: true, ..words(40.0 * unit, INK) });
    let caption = Rect { y: line.bottom(), height: 20.0 * unit, ..pane };
    lettering.write(canvas, &format!("left of {}", clock(clip.length)), caption, words(14.0 * unit, QUIET));
    let track = Rect { y: caption.bottom() + 10.0 * unit, height: 6.0 * unit, ..pane };
    let played = 1.0 - clip.left as f64 / clip.length.max(1) as f64;
    canvas.rounded(track, 3.0 * unit, EDGE, None);
    canvas.rounded(Rect { width: played * track.width, ..track }, 3.0 * unit, ACCENT, None);
}
