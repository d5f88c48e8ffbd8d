//! Draws the grid of scenes.

use super::palette::{CARD, EDGE, INK, QUIET, words, words_at_the_right};
use crate::base::stage::{Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::player::core::grid::{CAPTION, Grid, HEADING};
use crate::player::prompter::Preview;
use crate::player::window::lettering::Lettering;
use crate::render::picture::buttons::ACCENT;

#[derive(PartialEq)]
pub struct OverviewPage {
    pub grid: Grid,
    /// The scene that is playing.
    pub playing: usize,
    /// The title and the picture of each scene that is shown.
    pub scenes: Vec<(String, Option<Preview>)>,
}

impl OverviewPage {
    pub fn draw(&self, canvas: &mut Canvas, lettering: &mut Lettering) {
        let OverviewPage { grid, playing, scenes } = self;
        let (unit, shown) = (grid.unit, grid.shown());
        let heading = Rect { height: (HEADING - 10.0) * unit, ..grid.area };
        let title = match shown.len() == grid.count {
            true => "Scenes".to_owned(),
            false => format!("Scenes {}–{} of {}", shown.start + 1, shown.end, grid.count),
        };
        lettering.write(canvas, &title, heading, TextStyle { bold: true, ..words(17.0 * unit, INK) });
        let hint = "Arrows and Enter, or a click, pick one  ·  Esc closes";
        lettering.write(canvas, hint, heading, words_at_the_right(14.0 * unit, QUIET));
        for (scene, (title, picture)) in shown.zip(scenes) {
            let rect = grid.picture(scene);
            if scene == grid.selected {
                canvas.rounded(grown(rect, 4.0 * unit), 5.0 * unit, ACCENT, Some(3.0 * unit));
            }
            framed(canvas, rect, picture.as_ref(), unit);
            let caption = Rect { y: rect.bottom() + 5.0 * unit, height: (CAPTION - 11.0) * unit, ..rect };
            let style = match scene {
                _ if scene == *playing => TextStyle { bold: true, ..words(13.0 * unit, ACCENT) },
                _ if scene == grid.selected => words(13.0 * unit, INK),
                _ => words(13.0 * unit, QUIET),
            };
            lettering.write_line(canvas, &format!("{} · {title}", scene + 1), caption, style);
        }
    }
}

/// A picture with a thin edge, without which a black slide would have no shape. Until it is made, its frame is empty.
pub fn framed(canvas: &mut Canvas, rect: Rect, picture: Option<&Preview>, unit: f64) {
    let area = pixels_of(rect);
    canvas.fill(Area::rounded(grown(area.rect(), unit.floor().max(1.0))), EDGE.premultiplied());
    canvas.fill(area, CARD.premultiplied());
    if let Some(picture) = picture {
        canvas.draw(picture, [area.x, area.y], area, 1.0);
    }
}

/// Rectangles of one size get the same number of pixels, wherever they stand.
pub fn pixels_of(rect: Rect) -> Area {
    let [width, height] = [rect.width, rect.height].map(|side| (side.round() as u32).max(1));
    Area { x: rect.x.round() as i32, y: rect.y.round() as i32, width, height }
}

fn grown(rect: Rect, by: f64) -> Rect {
    Rect { x: rect.x - by, y: rect.y - by, width: rect.width + 2.0 * by, height: rect.height + 2.0 * by }
}
