//! A marking to layers, bottom first.

use std::ops::Range;

use super::buttons::{self, Highlight};
use super::layer::{Content, Layer, Moving, Paint, Placing, Still, Viewport, is_opaque, paragraph, placed};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::time::Time;
use crate::language::scenario::{Body, Clip};
use crate::media::{Cursor, Kind, View};
use crate::model::engine::{Crossfading, Engine, Playing};
use crate::model::net::{Repeat, StepId};
use crate::paint::canvas::Area;
use crate::paint::typeset::Paragraph;
use crate::show::Show;

/// When and how the show is being looked at.
#[derive(Clone)]
pub struct Viewpoint {
    pub at: Time,
    /// The clock, which a press can leave a little behind `at`. What was already moving follows it.
    pub clock: Time,
    /// 0 when paused, negative backward.
    pub rate: f64,
    pub highlight: Highlight,
    /// The engine that will start at the end, if the show loops.
    pub next_lap: Option<Engine>,
}

impl Viewpoint {
    pub fn still(at: Time) -> Viewpoint {
        Viewpoint { at, clock: at, rate: 0.0, highlight: Highlight::default(), next_lap: None }
    }
}

pub(super) struct Scene {
    pub layers: Vec<Layer>,
    /// The next subtitles.
    pub soon: Vec<Layer>,
    pub next_step_change: Time,
    /// Counts fades and subtitles too, but not frames.
    pub changes_at: Time,
}

/// The author's layer, the step whose turn it is in the file, and then outgoing pictures in their own order.
type Depth = (i32, StepId, StepId);

struct Builder<'a> {
    show: &'a Show,
    viewport: Viewport,
    viewpoint: &'a Viewpoint,
    stack: Vec<(Depth, Layer)>,
    scene: Scene,
}

impl Scene {
    pub fn at(show: &Show, engine: &mut Engine, viewport: Viewport, viewpoint: &Viewpoint) -> Scene {
        let marking = engine.marking(viewpoint.at);
        let scene = Scene {
            layers: Vec::new(),
            soon: Vec::new(),
            next_step_change: marking.next_change,
            changes_at: marking.next_change,
        };
        let mut builder = Builder { show, viewport, viewpoint, stack: Vec::new(), scene };
        for playing in &marking.playing {
            let time = viewpoint.clock.max(playing.start).min(viewpoint.at);
            let incoming = builder.incoming(&marking.crossfades, playing.step);
            for layer in builder.layers(playing, time, true) {
                let depth = (show.script.steps[playing.step].look.layer, playing.step, StepId::MAX);
                builder
                    .stack
                    .push((depth, Layer { placing: Placing { incoming, ..layer.placing }, ..layer }));
            }
            builder.subtitles(playing, time);
        }
        for crossfade in &marking.crossfades {
            builder.outgoing(
                crossfade,
                &marking.playing,
                &engine.marking(crossfade.since - Time::TICK).playing,
            );
        }
        builder.stack.sort_by_key(|(depth, _)| *depth);
        let mut scene = builder.scene;
        scene.layers = builder.stack.into_iter().map(|(_, layer)| layer).collect();
        for wait in marking.waits.iter().filter(|wait| wait.is_question) {
            scene.layers.extend(buttons::layers(show, wait.step, viewport, viewpoint.highlight));
        }
        scene
    }
}

impl Builder<'_> {
    /// Notes that the picture changes throughout `span`.
    fn changing(&mut self, span: Range<Time>, now: Time) {
        if span.end > now {
            self.scene.changes_at = self.scene.changes_at.min(span.start.max(now));
        }
    }

    fn progress(&self, crossfade: &Crossfading) -> f32 {
        (self.viewpoint.at - crossfade.fade.start).share_of(crossfade.fade.end - crossfade.fade.start)
    }

    fn incoming(&self, crossfades: &[Crossfading], step: StepId) -> Option<(StepId, f32)> {
        let round_it = crossfades.iter().filter(|crossfade| crossfade.incoming.contains(&step));
        round_it.fold(None, |outer, crossfade| {
            Some((crossfade.incoming.start, outer.map_or(1.0, |(_, share)| share) * self.progress(crossfade)))
        })
    }

    /// Holds the last picture of the member that has ended. Where the next will not cover it, it
    /// fades out in the second half, so that it does not vanish at a stroke.
    fn outgoing(&mut self, crossfade: &Crossfading, playing: &[Playing], before: &[Playing]) {
        self.changing(crossfade.fade.clone(), self.viewpoint.at);
        let steps = &self.show.script.steps;
        let left = (2.0 - 2.0 * self.progress(crossfade)).min(1.0);
        for old in before.iter().filter(|old| crossfade.outgoing.contains(&old.step)) {
            let level = steps[old.step].look.layer;
            let above = playing
                .iter()
                .map(|new| new.step)
                .filter(|new| crossfade.incoming.contains(new) && steps[*new].look.layer >= level);
            let covers = above
                .filter(|&new| is_opaque(self.show, new))
                .filter_map(|new| self.viewport.visible(placed(self.show, new)?));
            let covered =
                covers.max_by_key(|area| u64::from(area.width) * u64::from(area.height)).unwrap_or_default();
            for layer in self.layers(old, crossfade.since - Time::TICK, false) {
                let placing = Placing { outgoing: (left < 1.0).then_some((covered, left)), ..layer.placing };
                self.stack.push(((level, crossfade.incoming.start, old.step), Layer { placing, ..layer }));
            }
        }
    }

    fn layers(&mut self, playing: &Playing, time: Time, runs: bool) -> Vec<Layer> {
        let step = &self.show.script.steps[playing.step];
        let rect = placed(self.show, playing.step).filter(|_| step.body.is_picture());
        let Some((rect, area)) = rect.and_then(|rect| Some((rect, self.viewport.visible(rect)?))) else {
            return Vec::new();
        };
        if runs {
            self.changing(playing.start..playing.start + step.fade_in, time);
            playing.fade_out(step.fade_out).into_iter().for_each(|fade| self.changing(fade, time));
        }
        let layer = |content| Layer { content, placing: Placing::at(area) };
        let fill = |color| layer(Content::Paint(Paint::Fill(color)));
        let mut layers = match &step.body {
            Body::Color(color) => vec![fill(*color)],
            Body::Text(_, style) => {
                let text =
                    paragraph(step).and_then(|paragraph| self.viewport.text(paragraph, step.look.area));
                (style.background != Color::CLEAR)
                    .then(|| fill(style.background))
                    .into_iter()
                    .chain(text)
                    .collect()
            }
            _ => self.medium(playing, time, runs, rect, area).map(layer).into_iter().collect(),
        };
        let opacity = step.look.opacity * playing.level(time, step.fade_in, step.fade_out);
        layers.iter_mut().for_each(|layer| layer.placing.opacity = opacity);
        layers
    }

    fn medium(
        &self,
        playing: &Playing,
        time: Time,
        runs: bool,
        visible: Rect,
        area: Area,
    ) -> Option<Content> {
        let (step, info) = (&self.show.script.steps[playing.step], self.show.info(playing.step)?);
        let crop = visible.mapped(&step.look.area.fit(info.size?, step.look.fit), &Rect::sized([1, 1]));
        // Rounding must not make a whole picture look cropped.
        let crop = [crop.x, crop.y, crop.width, crop.height]
            .map(|share| ((share * 1e9).round() / 1e9).clamp(0.0, 1.0));
        let (file, view) = (step.body.file()?, View { size: [area.width, area.height], crop });
        let (kind, from) = match &step.body {
            Body::Clip(clip) => (Kind::Video, clip.from),
            _ if info.animated => (Kind::Image, Time::ZERO),
            _ => return Some(Content::Still(Still::Image(file, view))),
        };
        let offset = playing.offset(time);
        let pass = time - offset..(time - offset + playing.pass.unwrap_or(Time::NEVER)).min(playing.end);
        let running = (runs && time < playing.end.min(playing.runs_out)).then_some((time, pass));
        let cursor = Cursor {
            position: from + offset,
            rate: if running.is_some() { self.viewpoint.rate } else { 0.0 },
            wraps: playing.pass.filter(|_| step.repeat != Repeat::ONCE).map(|pass| from..from + pass),
        };
        Some(Content::Moving(Moving {
            key: (playing.step, playing.start),
            file,
            kind,
            view,
            cursor,
            running,
        }))
    }

    fn subtitles(&mut self, playing: &Playing, time: Time) {
        let step = &self.show.script.steps[playing.step];
        let (Body::Clip(clip), Some(pass)) = (&step.body, playing.pass) else { return };
        let Clip { subtitles: Some(file), from, .. } = **clip else { return };
        let stop = playing.end.min(playing.runs_out);
        let Some((subtitles, rect)) =
            self.show.subtitles(file).zip(placed(self.show, playing.step)).filter(|_| time < stop)
        else {
            return;
        };
        let position = from + playing.offset(time);
        let (_, next) = subtitles.changes_around(position);
        self.scene.changes_at =
            self.scene.changes_at.min(stop).min(time + (next.min(from + pass) - position));
        let size = (self.viewport.stage.height / 21.0).min(rect.height / 7.0) as f32;
        let rect = Rect {
            x: rect.x + rect.width * 0.04,
            width: rect.width * 0.92,
            height: rect.height * 0.97,
            ..rect
        };
        let layer = |position| {
            let style = TextStyle { valign: Align::End, ..TextStyle::plain(size) };
            let text = subtitles.text_at(position)?.into();
            self.viewport.text(
                Paragraph { text, style, size: [rect.width as f32, rect.height as f32], banded: true },
                rect,
            )
        };
        self.stack.extend(layer(position).map(|layer| ((i32::MAX, StepId::MAX, playing.step), layer)));
        self.scene.soon.extend(next.finite().and_then(layer));
    }
}
