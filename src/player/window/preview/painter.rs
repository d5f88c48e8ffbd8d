//! Draws the preview's window, and paints again only the parts that have changed.

use super::{status, timeline};
use crate::base::stage::{Color, Rect};
use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas};
use crate::player::preview::desk::keys::Hint;
use crate::player::preview::desk::layout::PreviewLayout;
use crate::player::preview::desk::outline::Outline;
use crate::player::preview::desk::screen::{PreviewScreen, Status};
use crate::player::preview::desk::timeline::Timeline;
use crate::player::window::lettering::Lettering;
use crate::player::window::panels;
use crate::player::window::presenter_screen::palette::{ALARM, EDGE, GROUND, words};
use crate::render::picture::Composition;
use crate::render::picture::buttons::ACCENT;

#[derive(Default)]
pub struct PreviewPainter {
    lettering: Lettering,
    stage: Part<Composition>,
    status: Part<Status>,
    timeline: Part<Timeline>,
    hints: Part<Vec<Hint>>,
}

/// The pixels of a part of the window, with what they show and where.
struct Part<Subject>(Option<(Subject, Area, Raster)>);

impl<Subject> Default for Part<Subject> {
    fn default() -> Part<Subject> {
        Part(None)
    }
}

impl<Subject: Clone + PartialEq> Part<Subject> {
    /// `paint` is called if the subject or the area has changed, and gets a canvas that is just the area.
    fn draw(&mut self, canvas: &mut Canvas, area: Area, subject: &Subject, paint: impl FnOnce(&mut Canvas)) {
        if canvas.visible(area, area).is_none() {
            return;
        }
        self.0.take_if(|(painted, place, _)| painted != subject || *place != area);
        let (.., raster) = self.0.get_or_insert_with(|| {
            let size = [area.width, area.height];
            let mut pixels = vec![GROUND.premultiplied(); size[0] as usize * size[1] as usize];
            paint(&mut Canvas::new(&mut pixels, size));
            (subject.clone(), area, Raster { size, pixels, opaque: true })
        });
        canvas.draw(raster, [area.x, area.y], area, 1.0);
    }
}

impl PreviewPainter {
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        screen: &PreviewScreen,
        picture: Option<&Composition>,
        net: Option<&Raster>,
    ) {
        let (layout, lettering) = (&screen.layout, &mut self.lettering);
        canvas.fill(canvas.area(), GROUND.premultiplied());
        let rim = layout.unit.ceil() as i32;
        canvas.fill(layout.stage.moved([-rim; 2]).hull(layout.stage.moved([rim; 2])), EDGE.premultiplied());
        if let Some(picture) = picture {
            self.stage.draw(canvas, layout.stage, picture, |canvas| picture.draw(canvas));
        }
        if let Some(outline) = &screen.outline {
            draw_outline(canvas, lettering, outline, layout);
        }
        if let Some((area, net)) = layout.net.zip(net) {
            canvas.draw(net, [area.x, area.y], area, 1.0);
        }
        self.status.draw(canvas, layout.status, &screen.status, |canvas| {
            status::draw(canvas, lettering, layout, &screen.status)
        });
        self.timeline.draw(canvas, layout.timeline, &screen.timeline, |canvas| {
            timeline::draw(canvas, lettering, layout, &screen.timeline)
        });
        screen.playhead.inspect(|&x| timeline::draw_playhead(canvas, layout, x));
        self.hints.draw(canvas, layout.keys, &screen.hints, |canvas| {
            status::draw_hints(canvas, lettering, layout.unit, &screen.hints)
        });
        if let Some(error) = &screen.error {
            panels::diagnostic(canvas, lettering, 0.9 * layout.unit, error);
        }
        if let Some(help) = &screen.help {
            panels::help(canvas, lettering, layout.unit, help);
        }
    }
}

fn draw_outline(canvas: &mut Canvas, lettering: &mut Lettering, outline: &Outline, layout: &PreviewLayout) {
    let (area, unit, color) = (outline.area, layout.unit, if outline.is_refused { ALARM } else { ACCENT });
    canvas.rounded(area, 0.0, Color::BLACK.with_alpha(110), Some(3.5 * unit));
    canvas.rounded(area, 0.0, color, Some(1.5 * unit));
    for &[is_right, is_low] in &outline.corners {
        let (x, y) =
            (if is_right { area.right() } else { area.x }, if is_low { area.bottom() } else { area.y });
        let knob = Rect { x, y, width: 8.0 * unit, height: 8.0 * unit }.moved(-4.0 * unit, -4.0 * unit);
        canvas.rounded(knob, 2.0 * unit, Color::WHITE, None);
        canvas.rounded(knob, 2.0 * unit, color, Some(1.5 * unit));
    }
    let style = words(12.0 * unit, GROUND);
    let size = [lettering.width(&outline.tag, style.clone()) + 16.0 * unit, 20.0 * unit];
    let tag = outline.place_of_the_tag(size, layout);
    canvas.rounded(tag, 4.0 * unit, color, None);
    lettering.write(canvas, &outline.tag, tag.moved(7.0 * unit, 0.0), style);
}
