//! A moment as a flat list for a page: words and shapes as they are, and pixels only for the pictures.

use std::sync::Arc;

use super::arrange::arrange;
use super::display::{DrawNode, Drawable, Group, Owner, Visual};
use super::layer::{Layer, LayerContent};
use super::viewport::Viewport;
use super::{FrameRequest, Pictures};
use crate::base::stage::Rect;
use crate::language::scenario::FileId;
use crate::paint::blur::blurred;
use crate::paint::typeset::Patch;

/// A blur has no detail, so it is made at this share of a picture's size.
const SIZE_OF_A_BLUR: f64 = 0.25;

pub struct FlatItem {
    pub item: Drawable,
    /// For a picture, its pixels and where they go.
    pub pixels: Option<(Arc<Patch>, Rect)>,
}

impl Pictures {
    /// What can be seen, bottom first, with every transition and fade at its clearest.
    pub fn flattened(&mut self, request: &FrameRequest) -> Vec<FlatItem> {
        let stage = self.viewport().stage;
        let (mut items, mut covers) = (Vec::new(), Vec::<Rect>::new());
        for mut item in once_arrived(arrange(self.placement(), request).list).into_iter().rev() {
            item.clip = item.clip.clipped_to(&stage);
            item.opacity /= fade_level(request, &item);
            let Some(visible) = item.visible().filter(|_| item.opacity > 0.0) else { continue };
            // Words that are covered must not be found by a search, since they may be an answer.
            if covers.iter().any(|cover| cover.covers(&visible)) {
                continue;
            }
            let pixels = self.pixels_of(&item, visible);
            let is_solid = matches!(item.source, Visual::Fill(color) if color.is_opaque())
                || pixels.as_ref().is_some_and(|(patch, _)| patch.raster.opaque);
            covers.extend((is_solid && item.opacity >= 1.0).then_some(visible));
            items.push(FlatItem { item, pixels });
        }
        items.reverse();
        items
    }

    fn pixels_of(&mut self, item: &Drawable, visible: Rect) -> Option<(Arc<Patch>, Rect)> {
        let share = match &item.source {
            Visual::Image(file) => self.share_that_it_fills(*file, item.transform),
            Visual::Moving(moving) => self.share_that_it_fills(moving.file, item.transform),
            Visual::Blurred(_) => SIZE_OF_A_BLUR,
            Visual::Fill(_) | Visual::Rounded { .. } | Visual::Text(_) | Visual::Running(_) => return None,
        };
        let canvas = self.size.map(|side| (f64::from(side) * share).ceil().max(1.0) as u32);
        let viewport = Viewport::new(&self.show.script.stage, self.viewport().stage, canvas);
        let layer = Layer::of(Drawable { largest: None, ..item.clone() }, viewport)?;
        self.stills.want(&[&layer], std::iter::empty(), &[]);
        self.reels.want(&[&layer]);
        let patch = |raster| Arc::new(Patch { offset: [0; 2], raster });
        match &layer.content {
            LayerContent::Still(still) => Some((self.stills.get(still, true).ok()??, visible)),
            LayerContent::Moving(moving, view) => {
                Some((patch(self.reels.frame(moving, *view, true).ok()??.to_raster()), visible))
            }
            LayerContent::BlurredMoving(moving, view) => {
                let sharp = self.reels.frame(moving, *view, true).ok()??.to_raster();
                Some((patch(blurred(&sharp)?), item.transform))
            }
            LayerContent::Shape(_) => None,
        }
    }

    /// The share of the canvas's detail that a file has at this size. More pixels would only make the page heavier.
    fn share_that_it_fills(&self, file: FileId, rect: Rect) -> f64 {
        let own_size = self.show.file_info(file).filter(|info| !info.is_vector).and_then(|info| info.size);
        own_size.map_or(1.0, |[width, height]| {
            let density = (f64::from(width) / rect.width).max(f64::from(height) / rect.height);
            (density / self.viewport().scale()).min(1.0)
        })
    }
}

/// The leaves that stay when every transition is over.
fn once_arrived(group: Group<Drawable>) -> Vec<Drawable> {
    let leaves = |node| match node {
        DrawNode::Leaf(leaf) => vec![leaf],
        DrawNode::Transition(transition) => once_arrived(transition.incoming),
    };
    group.0.into_iter().flat_map(leaves).collect()
}

/// What `fade_in` and `fade_out` leave of the item's opacity.
fn fade_level(request: &FrameRequest, item: &Drawable) -> f32 {
    let Some(Owner::Step(id) | Owner::Caption(id)) = item.origin else { return 1.0 };
    let step = &request.lap.show().script.steps[id];
    let playing = request.snapshot.playing.iter().find(|playing| playing.step == id);
    let level = playing.map(|playing| playing.level(request.snapshot.at, step.fade_in, step.fade_out));
    level.filter(|&level| level > 0.0).unwrap_or(1.0)
}
