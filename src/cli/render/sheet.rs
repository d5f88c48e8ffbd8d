//! A contact sheet: the middle of each scene, with its number, name and times.

use super::{Job, png, scenes_in_span};
use crate::base::stage::{Align, Color, Fit, Rect, TextStyle};
use crate::base::terminal::{counted, shortened};
use crate::base::time::Time;
use crate::cli::failure::{Failure, Outcome};
use crate::media::Raster;
use crate::model::engine::Stops;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::{Paragraph, Typesetter};
use crate::render::picture::{Viewpoint, first_asking};
use crate::show::Playthrough;
use crate::show::scenes::Scene;
use crate::system::progress;

const MOST_PIXELS: u64 = 128_000_000;
const MARGIN: u32 = 24;
const HEADING: u32 = 84;
const CAPTION: u32 = 62;
const NARROWEST_CELL: u32 = 200;
const PAPER: Color = Color([245, 246, 248, 255]);
const EDGE: Color = Color([200, 205, 214, 255]);
const INK: Color = Color([31, 41, 55, 255]);
const FAINT: Color = Color([102, 112, 133, 255]);

pub(super) fn write(job: Job, title: &str, tile: Option<[u32; 2]>) -> Outcome {
    let scenes = scenes_in_span(&job);
    let script = &job.plan.show().script;
    let tile = tile.unwrap_or_else(|| {
        let fitted =
            Area::rounded(Rect::sized([320, 320]).fit(script.size_on(job.screen.as_deref()), Fit::Contain));
        [fitted.width.max(1), fitted.height.max(1)]
    });
    let count = scenes.len() as u32;
    let columns = if count <= 4 { count } else { (f64::from(count).sqrt().ceil() as u32).min(6) };
    let cell = [tile[0].max(NARROWEST_CELL) + MARGIN, tile[1] + CAPTION];
    let size = [MARGIN + columns * cell[0], HEADING + count.div_ceil(columns) * cell[1]];
    if u64::from(size[0]) * u64::from(size[1]) > MOST_PIXELS {
        let advice = "pick some with --from and --to, or make them smaller with --size";
        let scenes = counted(scenes.len(), "scene");
        return Err(Failure::Usage(format!("{scenes} would make too large a sheet; {advice}")));
    }

    let mut pixels = vec![PAPER.premultiplied(); size[0] as usize * size[1] as usize];
    let (mut canvas, mut typesetter) = (Canvas::new(&mut pixels, size), Typesetter::default());
    let mut print = |canvas: &mut Canvas, text: &str, [x, y]: [u32; 2], width: u32, size: f32, color| {
        let text = shortened(text, (width as f32 / (0.56 * size)) as usize).into();
        let style = TextStyle { color, align: Align::Start, valign: Align::Start, ..TextStyle::plain(size) };
        let line = Area { x: x as i32, y: y as i32, width, height: (1.3 * size) as u32 };
        // The box is wider than the line, so that a long name is cropped instead of wrapped.
        let paragraph = Paragraph::new(text, style, [3.0 * width as f32, line.height as f32]);
        let patch = typesetter.draw(&paragraph, 1.0, [0, 0, width as i32, line.height as i32]);
        canvas.draw(&patch.raster, [line.x + patch.offset[0], line.y + patch.offset[1]], line, 1.0);
    };
    let summary = format!("{}, {}", counted(scenes.len(), "scene"), job.span.end - job.span.start);
    print(&mut canvas, title, [MARGIN, 20], size[0] - 2 * MARGIN, 22.0, INK);
    print(&mut canvas, &summary, [MARGIN, 50], size[0] - 2 * MARGIN, 13.0, FAINT);

    let (mut maker, bar) = (job.frame_maker(tile), progress::bar(count.into(), "drawing"));
    for ((number, scene), index) in scenes.iter().zip(0..) {
        let picture = maker.picture(middle_of(&job.plan, scene), Viewpoint::for_a_thumbnail())?;
        let picture = picture.composition.to_raster(tile);
        let [x, y] = [MARGIN + index % columns * cell[0], HEADING + index / columns * cell[1]];
        let edge = Area { x: x as i32 - 1, y: y as i32 - 1, width: tile[0] + 2, height: tile[1] + 2 };
        canvas.fill(edge, EDGE.premultiplied());
        canvas.draw(&picture, [x as i32, y as i32], edge, 1.0);
        let (name, width) = (format!("{number}. {}", job.plan.title_of(scene)), cell[0] - MARGIN);
        print(&mut canvas, &name, [x, y + tile[1] + 7], width, 14.0, INK);
        let times = format!("{} – {}", scene.start, scene.end);
        print(&mut canvas, &times, [x, y + tile[1] + 26], width, 12.0, FAINT);
        bar.inc(1);
    }
    png::save(&job, &Raster { size, pixels, opaque: true })
}

/// A question is pictured before its answer. A slide that builds up is pictured whole, after its last press.
fn middle_of(plan: &Playthrough, scene: &Scene) -> Time {
    if let Some(asking) = first_asking(plan, scene) {
        return asking.start + (asking.end - asking.start).scaled(0.5);
    }
    let builds = plan.show().script.steps[scene.step].origin.is_one_scene();
    let last_stop = plan.engine().last_stop(Stops::Starts, scene.end - Time::TICK).filter(|_| builds);
    let start = last_stop.map_or(scene.start, |stop| stop.at.max(scene.start));
    start + (scene.end - start).scaled(0.5)
}
