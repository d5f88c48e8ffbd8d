//! Draws the preview's two bars: the time, the scene and the pointer's place; and the hints at its keys.

use crate::base::stage::{Rect, TextStyle};
use crate::base::terminal::shortened;
use crate::base::time::Time;
use crate::paint::canvas::Canvas;
use crate::player::figures::clock;
use crate::player::preview::desk::Notice;
use crate::player::preview::desk::keys::Hint;
use crate::player::preview::desk::layout::PreviewLayout;
use crate::player::preview::desk::screen::Status;
use crate::player::window::lettering::Lettering;
use crate::player::window::panels::{CAP, pause_sign, play_sign};
use crate::player::window::presenter_screen::palette::{
    CARD, CAUTION, EDGE, INK, QUIET, words, words_at_the_right,
};
use crate::render::picture::buttons::ACCENT;

/// "4:07.5".
pub fn tenths(time: Time) -> String {
    let tenths = time.count_of(Time::millis(100));
    format!("{}.{}", clock(tenths / 10), tenths % 10)
}

/// The canvas is just the bar.
pub fn draw(canvas: &mut Canvas, lettering: &mut Lettering, layout: &PreviewLayout, status: &Status) {
    let (bar, unit) = (canvas.area().rect(), layout.unit);
    canvas.fill(canvas.area(), CARD.premultiplied());
    draw_play_button(
        canvas,
        layout.play_button().moved(0.0, -f64::from(layout.status.y)),
        status.is_paused,
        unit,
    );

    let (left, right) = (f64::from(layout.track.x), f64::from(layout.track.right()));
    let middle = Rect { x: left, width: right - left - 170.0 * unit, ..bar };
    // Each figure stands over its caption.
    let mut figure = |column: Rect, figure: &str, style: TextStyle, caption: &str| {
        let line = Rect { y: 6.0 * unit, height: 26.0 * unit, ..column };
        let small = TextStyle { size: 12.0 * unit as f32, color: QUIET, bold: false, ..style.clone() };
        lettering.write_line(canvas, figure, line, style);
        lettering.write_line(canvas, caption, Rect { y: line.bottom(), height: 16.0 * unit, ..line }, small);
    };
    let time = Rect { x: 60.0 * unit, width: left - 60.0 * unit, ..bar };
    let bold = TextStyle { bold: true, ..words(20.0 * unit, INK) };
    figure(time, &tenths(status.now), bold, &format!("of {}", tenths(status.length)));
    if let Some(place) = &status.pointer {
        let column = Rect { x: middle.right(), width: right - middle.right(), ..bar };
        figure(column, place, words_at_the_right(18.0 * unit, INK), "pointer");
    }
    let (notice, color) = match &status.notice {
        None => return figure(middle, &status.title, words(18.0 * unit, INK), &status.scene),
        Some(Notice::Plain(notice)) => (notice, INK),
        Some(Notice::Trouble(notice)) => (notice, CAUTION),
    };
    let size = 13.0 * unit;
    let letters_in_three_lines = (3.0 * middle.width / (0.6 * size)) as usize;
    lettering.write(canvas, &shortened(notice, letters_in_three_lines), middle, words(size, color));
}

fn draw_play_button(canvas: &mut Canvas, button: Rect, is_paused: bool, unit: f64) {
    canvas.rounded(button, button.width / 2.0, EDGE, None);
    let sign = Rect { width: 12.0 * unit, height: 14.0 * unit, ..button }.moved(11.0 * unit, 10.0 * unit);
    if is_paused { play_sign(canvas, sign) } else { pause_sign(canvas, sign) }
}

/// The canvas is just the bar.
pub fn draw_hints(canvas: &mut Canvas, lettering: &mut Lettering, unit: f64, hints: &[Hint]) {
    canvas.fill(canvas.area(), CARD.premultiplied());
    let mut place = Rect { x: 14.0 * unit, y: 8.0 * unit, width: 0.0, height: 20.0 * unit };
    let key_style = TextStyle { color: ACCENT, bold: true, ..TextStyle::plain(12.0 * unit as f32) };
    let style = words(12.0 * unit, QUIET);
    for (key, does) in hints {
        place.width = lettering.width(key, key_style.clone()) + 14.0 * unit;
        canvas.rounded(place, 4.0 * unit, CAP, None);
        lettering.write(canvas, key, place, key_style.clone());
        place = Rect {
            x: place.right() + 6.0 * unit,
            width: lettering.width(does, style.clone()) + 18.0 * unit,
            ..place
        };
        lettering.write(canvas, does, place, style.clone());
        place.x = place.right();
    }
}
