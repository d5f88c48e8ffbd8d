//! Draws the foot of the presenter's screen: the timer, the pace and the time of day.

use super::palette::{ALARM, CARD, CAUTION, EDGE, GOOD, INK, QUIET, words, words_at_the_right};
use crate::base::stage::{Color, Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::player::core::presenter_layout::PresenterLayout;
use crate::player::figures::clock;
use crate::player::prompter::{Mood, PaceWords, Timing};
use crate::player::window::lettering::Lettering;
use crate::player::window::panels::{pause_sign, play_sign};
use crate::render::picture::buttons::ACCENT;

#[derive(PartialEq)]
pub struct Footer {
    pub timing: Timing,
    /// The scene counts from 1.
    pub scene: usize,
    pub scenes: usize,
    pub time_of_day: String,
}

impl Footer {
    pub fn draw(&self, canvas: &mut Canvas, lettering: &mut Lettering, layout: &PresenterLayout) {
        let PresenterLayout { footer, body, unit, .. } = *layout;
        canvas.fill(Area::rounded(footer), CARD.premultiplied());
        let track = Rect { height: 3.0 * unit, ..footer };
        let done = Rect { width: track.width * self.scene as f64 / self.scenes as f64, ..track };
        canvas.fill(Area::rounded(track), EDGE.premultiplied());
        canvas.fill(Area::rounded(done), ACCENT.premultiplied());
        self.buttons(canvas, lettering, layout);

        // Each figure stands over its caption, in a column that starts this many units from the left.
        let mut figure = |left: f64, figure: &str, style: TextStyle, caption: &str| {
            let x = body.x + left * unit;
            let line = Rect { x, y: footer.y + 11.0 * unit, width: body.right() - x, height: 50.0 * unit };
            let small = TextStyle { size: 14.0 * unit as f32, color: QUIET, bold: false, ..style.clone() };
            lettering.write(canvas, figure, line, style);
            lettering.write(canvas, caption, Rect { y: line.bottom(), height: 20.0 * unit, ..line }, small);
        };
        let (mood, caption) = self.timing.caption();
        let style = TextStyle { bold: true, ..words(40.0 * unit, mood.map_or(INK, color_of)) };
        figure(102.0, &clock(self.timing.elapsed), style, &caption);
        if let Some(PaceWords { standing, chance, mood }) = &self.timing.verdict {
            let color = color_of(*mood);
            let basis = match self.timing.rehearsed {
                Some([some, all]) if some < all => format!("pace, with {some} of {all} rehearsed"),
                Some(_) => "pace, as rehearsed".to_owned(),
                None => "pace".to_owned(),
            };
            figure(350.0, standing, words(34.0 * unit, color), &basis);
            figure(640.0, chance, words(34.0 * unit, color), "chance of ending in time");
        }
        let scene = format!("{} / {}", self.scene, self.scenes);
        figure(body.width / unit - 350.0, &scene, words(34.0 * unit, INK), "scene");
        figure(0.0, &self.time_of_day, words_at_the_right(34.0 * unit, INK), "time of day");
    }

    fn buttons(&self, canvas: &mut Canvas, lettering: &mut Lettering, layout: &PresenterLayout) {
        let (unit, pause, reset) = (layout.unit, layout.pause_button(), layout.reset_button());
        for button in [pause, reset] {
            canvas.rounded(button, button.width / 2.0, EDGE, None);
        }
        let sign = Rect { width: 12.0 * unit, height: 14.0 * unit, ..pause }.moved(13.0 * unit, 12.0 * unit);
        if self.timing.is_paused {
            play_sign(canvas, sign);
        } else {
            pause_sign(canvas, sign);
        }
        let style = TextStyle { bold: true, color: INK, ..TextStyle::plain(24.0 * unit as f32) };
        lettering.write(canvas, "↺", reset, style);
    }
}

fn color_of(mood: Mood) -> Color {
    match mood {
        Mood::Fine => GOOD,
        Mood::Tight => CAUTION,
        Mood::Late => ALARM,
    }
}
