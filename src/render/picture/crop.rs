//! What one screen needs of each item.
//!
//! A layer is laid out for the whole stage, and only then cut down by whole pixels, so that neighbouring screens join.

use super::display::{Drawable, Owner};
use super::layer::{Layer, LayerContent, Smooth, Still};
use super::placement::Placement;
use super::pose::Poses;
use super::viewport::Viewport;
use crate::base::stage::{Fit, Rect};
use crate::base::transition::EffectKind;
use crate::media::View;
use crate::model::net::StepId;
use crate::paint::canvas::Area;
use crate::show::Show;

/// Resampling reads this many pixels round those that it draws.
const FILTER_REACH: i32 = 4;

/// Gives nothing for an item that never comes into sight.
pub(super) fn layer(placement: Placement, item: Drawable, viewport: Viewport) -> Option<Layer> {
    if !viewport.is_cropped() {
        return Layer::of(item, viewport);
    }
    let step = match item.origin {
        Some(Owner::Step(step) | Owner::Caption(step)) => Some(step),
        _ => None,
    };
    let sight = in_sight(placement.show, step, viewport);
    let mut layer = Layer::of(item, viewport.uncropped())?;
    let Layer { content, placing } = &mut layer;
    let seen = placing.area.intersection(sight);
    // A film's blur is made from all of the frame that its sharp picture has.
    let feeds_a_blur = matches!(content, LayerContent::Moving(..))
        && step.is_some_and(|step| placement.show.script.steps[step].look.fit == Fit::Blur);
    match (content, &mut placing.smooth) {
        // A shape costs nothing, and the pieces of a ticker are small.
        (LayerContent::Shape(_), _) => {}
        _ if placing.fraction.is_some() => {}
        (content, Some(smooth)) => {
            let ever_seen = step.and_then(|step| part_ever_seen(placement, step, viewport, sight));
            let now_seen = seen.map(|seen| seen.rect().mapped(&smooth.whole, &Rect::UNIT));
            ever_seen.or(now_seen)?;
            let is_the_steps_own = step.is_some_and(|step| placement.info(step).is_some());
            if let LayerContent::Still(Still::Image(_, view)) | LayerContent::Moving(_, view) = content
                && is_the_steps_own
                && !feeds_a_blur
            {
                trim_what_moves(view, smooth, ever_seen.into_iter().chain(now_seen))?;
            }
        }
        (LayerContent::Still(Still::Text(_, _, part)), None) => {
            placing.area = seen?;
            *part = placing.area.moved(placing.corner.map(|edge| -edge));
        }
        _ if feeds_a_blur => _ = seen?,
        (
            LayerContent::Still(Still::Image(_, view) | Still::Blurred(_, _, view))
            | LayerContent::Moving(_, view)
            | LayerContent::BlurredMoving(_, view),
            None,
        ) => {
            *view = part_of(*view, placing.area, seen?);
            placing.area = seen?;
            placing.corner = [placing.area.x, placing.area.y];
        }
    }
    Some(layer)
}

/// The pixels from which a picture of `step` can be seen. A push carries pictures over from other screens.
fn in_sight(show: &Show, step: Option<StepId>, Viewport { whole, pixels, .. }: Viewport) -> Area {
    let groups = step.into_iter().flat_map(|step| show.script.ancestors(step));
    let effects = groups.filter_map(|group| show.script.steps[group].body.transition());
    let pushes = effects.chain(show.loop_transition()).filter(|effect| effect.kind == EffectKind::Push);
    pushes.fold(pixels, |sight, push| match push.towards.step() {
        [0.0, _] => Area { y: whole.y, height: whole.height, ..sight },
        _ => Area { x: whole.x, width: whole.width, ..sight },
    })
}

/// All of a moving picture that comes into `sight` at some time, in fractions of it.
fn part_ever_seen(placement: Placement, step: StepId, viewport: Viewport, sight: Area) -> Option<Rect> {
    let poses = Poses::of(placement.show, step)?;
    let seen_in = |pose| {
        let [whole, clip] = placement.posed(step, pose).map(|rect| viewport.to_canvas(rect));
        Some(whole.intersection(&clip)?.intersection(&sight.rect())?.mapped(&whole, &Rect::UNIT))
    };
    poses.along_its_way().filter_map(seen_in).reduce(|one, other| one.hull(&other))
}

/// Keeps only these `parts` of a picture that is made once and then moved.
fn trim_what_moves(view: &mut View, smooth: &mut Smooth, parts: impl Iterator<Item = Rect>) -> Option<()> {
    // The part is widened to a grid, so that it stays the same from one frame to the next.
    const GRID: f64 = 32.0;
    let part = parts.reduce(|one, other| one.hull(&other))?;
    let cells = Rect { width: GRID, height: GRID, ..Rect::UNIT };
    let made = Rect::sized(smooth.made);
    let part =
        Area::round_about(Area::round_about(part.mapped(&Rect::UNIT, &cells)).rect().mapped(&cells, &made));
    let kept = part
        .moved([-FILTER_REACH; 2])
        .hull(part.moved([FILTER_REACH; 2]))
        .intersection(Area::rounded(made))?;
    *view = part_of(*view, Area::rounded(made), kept);
    smooth.whole = kept.rect().mapped(&made, &smooth.whole);
    smooth.made = view.size;
    Some(())
}

/// The view of a `part` of the pixels, of which `view` has `all`.
fn part_of(view: View, all: Area, part: Area) -> View {
    if part == all {
        return view;
    }
    let [x, y, width, height] = view.crop;
    let crop = part.rect().mapped(&all.rect(), &Rect { x, y, width, height });
    View { size: [part.width, part.height], crop: [crop.x, crop.y, crop.width, crop.height] }
}

#[cfg(test)]
mod tests {
    use super::super::FrameRequest;
    use super::super::arrange::{Viewpoint, arrange};
    use super::*;
    use crate::base::time::Time;
    use crate::show::Playthrough;
    use crate::show::tests::show_of;

    #[test]
    fn a_picture_across_four_screens_is_made_in_quarters_that_stay_the_same_while_it_moves() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wide.png");
        image::RgbImage::new(40, 10).save(&path).unwrap();
        for (motion, widest) in [("none", 1000), ("in", 1500)] {
            let show = show_of(&format!(
                "{{stage: {{size: [4000, 1000]}}, play: [{{image: {path:?}, motion: {motion}, for: 4s}}]}}"
            ));
            let (lap, placement) = (Playthrough::new(&show, &[]), Placement::as_checked(&show));
            let viewport = Viewport::new(&show.script.stage, Rect::sized([1000; 2]), [1000; 2]);
            let view_at = |seconds| {
                let snapshot = lap.engine().snapshot(Time::seconds(seconds));
                let list =
                    arrange(placement, &FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(1.0))).list;
                match layer(placement, list.leaves()[0].clone(), viewport).unwrap().content {
                    LayerContent::Still(Still::Image(_, view)) => view,
                    _ => panic!("it is a still image"),
                }
            };
            assert!((1000..=widest).contains(&view_at(0).size[0]), "{motion}: {:?}", view_at(0));
            assert_eq!(view_at(0), view_at(3));
        }
    }
}
