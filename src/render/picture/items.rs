//! One playing of one picture as items of the display list.

use jiff::Timestamp;

use super::FrameRequest;
use super::clock::{self, clock_face};
use super::display::{Drawable, Moving, Owner, Visual};
use super::layouts::layout;
use super::placement::{Placement, paragraph};
use super::pose::{Pose, Poses};
use super::reveal::reveal_times;
use super::ticker::{self, TickerRun};
use crate::base::stage::{Color, Fit, Rect};
use crate::base::time::Time;
use crate::language::markdown::BackdropFit;
use crate::language::scenario::{Body, FileId, Origin, Reveal, Slide, Ticker};
use crate::media::{Kind, PlayPosition};
use crate::model::engine::Playing;
use crate::model::net::Repeat;
use crate::paint::slide::{Mark, Placed};
use crate::show::Score;

/// A picture at one time.
pub(super) struct PictureStep<'a> {
    pub placement: Placement<'a>,
    /// Its snapshot is of the present, though the picture may be held from an earlier moment.
    pub request: FrameRequest<'a>,
    pub playing: &'a Playing,
    pub time: Time,
    /// The time of the snapshot, which a press can put a little ahead of that.
    pub asked_at: Time,
    /// There is none for a picture that is held from an earlier moment.
    pub rate: Option<f64>,
    /// What the open questions' buttons cover.
    pub buttons: Option<Rect>,
}

pub(super) struct StepItems {
    pub items: Vec<Drawable>,
    /// The items that will appear later.
    pub soon: Vec<Drawable>,
    /// The band of its caption or its footer.
    pub caption: Option<Rect>,
    pub changes_at: Time,
    pub clock_changes_at: Option<Timestamp>,
}

impl PictureStep<'_> {
    pub fn drawn(&self) -> StepItems {
        let PictureStep { placement, playing, time, .. } = *self;
        let (id, elapsed) = (playing.step, time - playing.start);
        let step = &placement.show.script.steps[id];
        let poses = Poses::of(placement.show, id);
        let pose = poses.as_ref().map_or(Pose::of(step), |poses| poses.at(elapsed));
        let changes_at =
            poses.as_ref().map_or(Time::NEVER, |poses| playing.start + poses.changes_at(elapsed));
        let mut drawn = StepItems {
            items: Vec::new(),
            soon: Vec::new(),
            caption: None,
            changes_at,
            clock_changes_at: None,
        };
        let moving = poses.filter(|_| step.treatment.as_ref().is_some_and(|treatment| treatment.moves()));
        let [transform, clip] = placement.posed(id, pose);
        if moving.is_none() && transform.intersection(&clip).is_none() {
            return drawn;
        }
        let opacity = pose.opacity * playing.level(time, step.fade_in, step.fade_out);
        let largest =
            moving.as_ref().map(|poses| greatest(poses.extremes().map(|pose| placement.posed(id, pose)[0])));
        let origin = Some(Owner::Step(id));
        let whole = |source| Drawable { source, transform, clip, opacity, largest, origin };
        let text = |paragraph| whole(Visual::Text(Box::new(paragraph)));
        let background =
            step.body.style().map(|style| style.background).filter(|&color| color != Color::CLEAR);
        drawn.items.extend(background.map(|color| whole(Visual::Fill(color))));
        let script = &placement.show.script;
        match &step.body {
            Body::Color(color) => drawn.items.push(whole(Visual::Fill(*color))),
            Body::Text(..) => drawn.items.extend(paragraph(script, id, || self.score()).map(text)),
            Body::Clock(..) => {
                let change = self.request.wall.and_then(|wall| clock::next_change(script, id, wall));
                drawn.items.extend(clock_face(script, id, self.request.wall).map(text));
                drawn.soon.extend(change.and_then(|change| clock_face(script, id, Some(change))).map(text));
                drawn.clock_changes_at = change;
            }
            Body::Ticker(ticker) => self.ticker(ticker, &whole(Visual::Fill(Color::CLEAR)), &mut drawn),
            Body::Slide(slide) => {
                self.slide(slide, whole(Visual::Fill(script.theme(id).background)), &mut drawn)
            }
            _ => {
                let Some(sharp) = self.medium().map(whole) else { return drawn };
                let travelling =
                    moving.filter(|_| step.treatment.as_ref().is_some_and(|treatment| treatment.travels()));
                let largest_box = travelling.map(|poses| greatest(poses.extremes().map(|pose| pose.area)));
                drawn.items.extend(self.blur_behind(&sharp, pose, largest_box));
                drawn.items.push(sharp);
                self.caption(pose, opacity, largest_box, &mut drawn);
            }
        }
        drawn
    }

    fn score(&self) -> Score {
        Score::at(self.request.lap, self.asked_at)
    }

    fn medium(&self) -> Option<Visual> {
        let PictureStep { placement, playing, time, .. } = *self;
        let step = &placement.show.script.steps[playing.step];
        let info = placement.info(playing.step)?;
        let file = step.body.file()?;
        let (kind, from) = match &step.body {
            Body::Clip(clip) => (Kind::Video, clip.from),
            _ if info.animated => (Kind::Image, Time::ZERO),
            _ => return Some(Visual::Image(file)),
        };
        let offset = playing.offset(time);
        let pass_start = time - offset;
        let pass_end = playing.end.min(pass_start + playing.pass.unwrap_or(Time::NEVER));
        let rate = self.rate.filter(|_| time < playing.stops_at());
        let cursor = PlayPosition {
            position: from + offset,
            rate: rate.unwrap_or(0.0),
            wraps: playing.pass.filter(|_| step.repeat != Repeat::ONCE).map(|pass| from..from + pass),
        };
        let running = rate.map(|_| (time, pass_start..pass_end));
        Some(Visual::Moving(Moving { step: playing.step, start: playing.start, file, kind, cursor, running }))
    }

    /// There is none where the picture leaves no bars.
    fn blur_behind(&self, sharp: &Drawable, pose: Pose, largest_box: Option<[f64; 2]>) -> Option<Drawable> {
        let look = &self.placement.show.script.steps[self.playing.step].look;
        let clip = pose.area.clipped_to(&look.clip);
        if look.fit != Fit::Blur || sharp.visible().is_some_and(|seen| seen.covers(&clip)) {
            return None;
        }
        let made = if sharp.largest.is_some() { sharp.transform } else { sharp.visible()? };
        let cover = |area: Rect| area.fit_shape([made.width, made.height], Fit::Cover);
        let largest = largest_box
            .map(|[width, height]| greatest([cover(Rect { width, height, ..pose.area })].into_iter()));
        let source = Visual::Blurred(Box::new(sharp.clone()));
        Some(Drawable { source, transform: cover(pose.area), clip, largest, ..*sharp })
    }

    /// A caption stands on the picture's foot, or on the buttons if they are there.
    fn caption(
        &self,
        pose: Pose,
        opacity: f32,
        largest_box: Option<[f64; 2]>,
        drawn: &mut StepItems,
    ) -> Option<()> {
        let (show, id) = (self.placement.show, self.playing.step);
        let look = &show.script.steps[id].look;
        let marks = &layout(self.placement, id, || self.score())?.marks;
        let (own_band, picture) = (marks.first()?.rect, self.placement.covered(id, pose)?);
        let height = own_band.height * picture.width / own_band.width;
        let mut band = Rect { y: picture.bottom() - height, height, ..picture };
        if let Some(buttons) = self.buttons.filter(|buttons| buttons.intersection(&band).is_some()) {
            band.y = buttons.y - 1.25 * height;
        }
        let moves = self.placement.settled(id).is_none();
        let growth = moves.then(|| largest_box.map_or(look.area.width, |[width, _]| width) / own_band.width);
        let item = |placed| self.item_of(placed, &[], [own_band, band], look.clip, opacity, growth);
        let origin = Some(Owner::Caption(id));
        drawn.items.extend(marks.iter().filter_map(item).map(|item| Drawable { origin, ..item }));
        drawn.caption = Some(band);
        Some(())
    }

    fn slide(&self, slide: &Slide, background: Drawable, drawn: &mut StepItems) {
        let (show, Playing { step: id, start, .. }) = (self.placement.show, *self.playing);
        let own_box = Rect { x: 0.0, y: 0.0, ..show.script.steps[id].look.area };
        let shown = match slide.reveal {
            None => usize::MAX,
            Some(Reveal::ByPresses) => {
                let waits = self.request.lap.engine().snapshot(self.asked_at).waits.into_iter();
                let mut shown = waits.filter_map(|wait| match show.script.steps[wait.id.step].origin {
                    Origin::Press { slide, shown } if slide == id => Some(shown),
                    _ => None,
                });
                shown.next().unwrap_or(usize::MAX)
            }
            Some(_) if self.request.viewpoint.reveals_at_once => usize::MAX,
            Some(_) => {
                let times = reveal_times(show, id, slide);
                let shown = times.partition_point(|&time| start + time <= self.time);
                drawn.changes_at =
                    drawn.changes_at.min(times.get(shown).map_or(Time::NEVER, |&time| start + time));
                shown
            }
        };
        let Drawable { transform, clip, opacity, largest, .. } = background;
        let growth = largest.map(|[width, _]| width / own_box.width);
        drawn.items.push(background);
        let Some(frame) = layout(self.placement, id, || self.score()) else { return };
        drawn.caption = frame.footer.map(|footer| footer.mapped(&own_box, &transform));
        for placed in &frame.marks {
            let item = self.item_of(placed, &slide.pictures, [own_box, transform], clip, opacity, growth);
            if placed.item <= shown { drawn.items.extend(item) } else { drawn.soon.extend(item) }
        }
    }

    /// The pieces take their place, their opacity and their growth from the `band` that they run on.
    fn ticker(&self, ticker: &Ticker, band: &Drawable, drawn: &mut StepItems) {
        let (show, Playing { step: id, start, .. }) = (self.placement.show, *self.playing);
        let tape = layout(self.placement, id, || self.score());
        let Some(tape) = tape.filter(|tape| !tape.marks.is_empty()) else { return };
        let own_box = Rect { x: 0.0, y: 0.0, ..show.script.steps[id].look.area };
        let run = TickerRun::of(ticker, self.request.ticker_runs) + (self.time - start);
        let run = Some(run).filter(|_| !self.request.viewpoint.reveals_at_once);
        let (clip, growth) =
            (band.clip.clipped_to(&band.transform), band.largest.map(|[width, _]| width / own_box.width));
        for (paragraph, rect) in ticker::pieces(ticker, &tape.marks, own_box.width, run) {
            let piece = Drawable {
                source: Visual::Running(Box::new(paragraph.clone())),
                transform: rect.mapped(&own_box, &band.transform),
                clip,
                largest: growth.map(|growth| [growth * rect.width, growth * rect.height]),
                ..*band
            };
            if piece.visible().is_some() { drawn.items.push(piece) } else { drawn.soon.push(piece) }
        }
        drawn.changes_at = self.time;
    }

    /// The mark goes along as `from` is carried onto `to`. If that moves, `growth` is the most that it enlarges.
    fn item_of(
        &self,
        placed: &Placed,
        files: &[Option<FileId>],
        [from, to]: [Rect; 2],
        mut clip: Rect,
        opacity: f32,
        growth: Option<f64>,
    ) -> Option<Drawable> {
        let mut rect = placed.rect;
        let source = match &placed.mark {
            Mark::Fill(color) => Visual::Fill(*color),
            Mark::Text(paragraph) => Visual::Text(Box::new(paragraph.clone())),
            Mark::Picture(index) => self.picture_in(&mut rect, files[*index]?)?,
            Mark::Logo => {
                let logo = self.placement.show.script.theme(self.playing.step).logo?;
                self.picture_in(&mut rect, logo.into())?
            }
            &Mark::Backdrop(index, fit) => {
                let file = files[index]?;
                let info = self.placement.replaced.get(&file).or(self.placement.show.file_info(file))?;
                clip = clip.intersection(&rect.mapped(&from, &to))?;
                rect = backdrop_in(rect, info.size?, fit);
                Visual::Image(file)
            }
        };
        let largest = growth.map(|growth| [growth * rect.width, growth * rect.height]);
        let origin = Some(Owner::Step(self.playing.step));
        Some(Drawable { source, transform: rect.mapped(&from, &to), clip, opacity, largest, origin })
    }

    /// The slide was laid out for the picture that the file held then, so one that has replaced it is fitted to `rect`.
    fn picture_in(&self, rect: &mut Rect, file: FileId) -> Option<Visual> {
        if let Some(size) = self.placement.replaced.get(&file).and_then(|info| info.size) {
            *rect = rect.fit(size, Fit::Contain);
        }
        self.placement.show.file_info(file).map(|_| Visual::Image(file))
    }
}

/// Where the whole of a picture lands, which may be past the edges of its room.
fn backdrop_in(room: Rect, size: [u32; 2], fit: BackdropFit) -> Rect {
    match fit {
        BackdropFit::Cover => room.fit(size, Fit::Cover),
        BackdropFit::Contain => room.fit(size, Fit::Contain),
        BackdropFit::Scaled(share) => {
            let width = share * room.width;
            let height = width * f64::from(size[1]) / f64::from(size[0]);
            Rect { width, height, ..room.moved((room.width - width) / 2.0, (room.height - height) / 2.0) }
        }
    }
}

fn greatest(rects: impl Iterator<Item = Rect>) -> [f64; 2] {
    rects.fold([0.0; 2], |[width, height], rect| [width.max(rect.width), height.max(rect.height)])
}
