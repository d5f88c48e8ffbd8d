//! Draws the preview's window, and paints again only the parts that have changed.

use std::sync::Arc;

use super::{status, timeline};
use crate::authoring::diagram::NetView;
use crate::base::stage::{Color, Rect};
use crate::base::time::Time;
use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas};
use crate::player::core::NetOverlay;
use crate::player::preview::desk::keys;
use crate::player::preview::desk::screen::{Outline, PreviewScreen, Status};
use crate::player::preview::desk::timeline::Timeline;
use crate::player::window::lettering::Lettering;
use crate::player::window::panels;
use crate::player::window::presenter_screen::palette::{ALARM, EDGE, GROUND, words};
use crate::render::picture::Composition;
use crate::render::picture::buttons::ACCENT;
use crate::show::Show;

#[derive(Default)]
pub struct PreviewPainter {
    lettering: Lettering,
    stage: Part<Composition>,
    net: Part<NetOverlay>,
    net_view: Option<(Arc<Show>, NetView)>,
    status: Part<Status>,
    timeline: Part<Timeline>,
    hints: Part<()>,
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
        show: &Arc<Show>,
    ) {
        let (layout, lettering) = (&screen.layout, &mut self.lettering);
        canvas.fill(canvas.area(), GROUND.premultiplied());
        let rim = layout.unit.ceil() as i32;
        canvas.fill(layout.stage.moved([-rim; 2]).hull(layout.stage.moved([rim; 2])), EDGE.premultiplied());
        if let Some(picture) = picture {
            self.stage.draw(canvas, layout.stage, picture, |canvas| picture.draw(canvas));
        }
        if let Some(outline) = &screen.outline {
            draw_outline(canvas, lettering, outline, layout.top.rect(), layout.unit);
        }
        if let Some((area, net)) = layout.net.zip(screen.net.as_ref()) {
            if self.net_view.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, show)).is_some() {
                self.net = Part::default();
            }
            let (_, view) = self.net_view.get_or_insert_with(|| (show.clone(), NetView::new(show.clone())));
            self.net.draw(canvas, area, net, |canvas| {
                view.draw(canvas, &net.marking, net.travelling_at.unwrap_or(Time::NEVER))
            });
        }
        self.status.draw(canvas, layout.status, &screen.status, |canvas| {
            status::draw(canvas, lettering, layout, &screen.status)
        });
        self.timeline.draw(canvas, layout.timeline, &screen.timeline, |canvas| {
            timeline::draw(canvas, lettering, layout, &screen.timeline)
        });
        screen.playhead.inspect(|&x| timeline::draw_playhead(canvas, layout, x));
        self.hints
            .draw(canvas, layout.keys, &(), |canvas| status::draw_hints(canvas, lettering, layout.unit));
        if let Some(error) = &screen.error {
            panels::diagnostic(canvas, lettering, 0.9 * layout.unit, error);
        }
        if screen.shows_help {
            panels::help(canvas, lettering, layout.unit, &keys::help());
        }
    }
}

/// The tag stands over the box if the `room` allows, and else inside it.
fn draw_outline(canvas: &mut Canvas, lettering: &mut Lettering, outline: &Outline, room: Rect, unit: f64) {
    let (area, color) = (outline.area, if outline.is_refused { ALARM } else { ACCENT });
    canvas.rounded(area, 0.0, Color::BLACK.with_alpha(110), Some(3.5 * unit));
    canvas.rounded(area, 0.0, color, Some(1.5 * unit));
    for [x, y] in
        [[area.x, area.y], [area.right(), area.y], [area.x, area.bottom()], [area.right(), area.bottom()]]
    {
        let knob = Rect { x, y, width: 8.0 * unit, height: 8.0 * unit }.moved(-4.0 * unit, -4.0 * unit);
        canvas.rounded(knob, 2.0 * unit, Color::WHITE, None);
        canvas.rounded(knob, 2.0 * unit, color, Some(1.5 * unit));
    }
    let style = words(12.0 * unit, GROUND);
    let (width, height) = (lettering.width(&outline.tag, style.clone()) + 16.0 * unit, 20.0 * unit);
    let above = area.y - height - 7.0 * unit;
    let (x, y) = if above >= room.y {
        (area.x, above)
    } else {
        (area.x + 8.0 * unit, area.y.max(room.y) + 8.0 * unit)
    };
    let tag = Rect { x: x.min(room.right() - width).max(room.x), y, width, height };
    canvas.rounded(tag, 4.0 * unit, color, None);
    lettering.write(canvas, &outline.tag, tag.moved(7.0 * unit, 0.0), style);
}
