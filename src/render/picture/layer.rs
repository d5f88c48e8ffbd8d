//! An item of the display list as pixels: what must be made, and where that lands on the canvas.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::display::{Drawable, Moving, Visual};
use super::placement::Placement;
use super::pose::Pose;
use super::viewport::Viewport;
use crate::base::stage::{Color, Rect};
use crate::language::scenario::{Body, FileId};
use crate::media::View;
use crate::paint::canvas::Area;
use crate::paint::typeset::Paragraph;

#[derive(Clone)]
pub(super) struct Layer {
    pub content: LayerContent,
    pub placing: Placing,
}

#[derive(Clone)]
pub(super) enum LayerContent {
    Shape(Primitive),
    Still(Still),
    Moving(Moving, View),
    /// A blurred film shares its decoder with the sharp picture, whose view this is.
    BlurredMoving(Moving, View),
}

/// What needs no decoding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Primitive {
    Fill(Color),
    Rounded { rect: Rect, radius: f64, color: Color, outline: Option<f64> },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Still {
    Image(FileId, View),
    /// The view of the sharp picture that it is made from, and then its own.
    Blurred(FileId, View, View),
    /// Text, its scale, and the visible part of its box.
    Text(Box<Paragraph>, f32, Area),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Placing {
    pub area: Area,
    /// Where its pixels are counted from.
    pub corner: [i32; 2],
    pub opacity: f32,
    pub smooth: Option<Smooth>,
    /// For a piece of a ticker, the fraction of a pixel by which it lies to the right of its corner.
    pub fraction: Option<f32>,
}

/// Where something that moves is on the canvas, in fractions of a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Smooth {
    pub whole: Rect,
    pub clip: Rect,
    /// The size in pixels at which the whole was made.
    pub made: [u32; 2],
}

impl Eq for Still {}

impl Hash for Still {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Still::Image(file, view) | Still::Blurred(file, _, view) => (file, view.size).hash(state),
            Still::Text(paragraph, _, area) => (paragraph, area).hash(state),
        }
    }
}

impl Still {
    pub fn file(&self) -> Option<FileId> {
        match self {
            Still::Image(file, _) | Still::Blurred(file, ..) => Some(*file),
            Still::Text(..) => None,
        }
    }
}

impl Layer {
    /// Gives nothing for an item that stands still and covers no pixel. One that moves is made while out of sight.
    pub fn of(mut item: Drawable, viewport: Viewport) -> Option<Layer> {
        // A table's rule would otherwise vanish from a small window.
        if matches!(item.source, Visual::Fill(_)) && item.transform.height > 0.0 {
            item.transform.height = item.transform.height.max(1.0 / viewport.scale());
        }
        let whole = viewport.to_canvas(item.transform);
        let own_size = [whole.width, whole.height].map(|side| (side.round() as u32).max(1));
        // Giant letters are made smaller than they are drawn, as what zooms is.
        if matches!(item.source, Visual::Running(_))
            && within_reason([whole.width, whole.height], viewport) != own_size
        {
            item.largest.get_or_insert([item.transform.width, item.transform.height]);
        }
        let mut placing = Placing { opacity: item.opacity, ..Placing::default() };
        let clip = viewport.to_canvas(item.clip).clipped_to(&viewport.pixels.rect());
        let wanted = match item.largest {
            None if matches!(item.source, Visual::Running(_)) => {
                placing.area = Area::rounded(whole.clipped_to(&clip));
                placing.corner = [whole.x, whole.y].map(|edge| edge.round() as i32);
                placing.fraction = Some((whole.x - whole.x.round()) as f32);
                View::whole(own_size)
            }
            None => {
                let visible = item.visible()?;
                placing.area = viewport.visible(visible)?;
                placing.corner = [placing.area.x, placing.area.y];
                view(item.transform, visible, placing.area)
            }
            Some(largest) => {
                let size = within_reason(largest.map(|side| side * viewport.scale()), viewport);
                placing.area = Area::round_about(whole.clipped_to(&clip));
                placing.smooth = Some(Smooth { whole, clip, made: size });
                View::whole(size)
            }
        };
        let scale = viewport.scale();
        let content = match item.source {
            Visual::Fill(color) => LayerContent::Shape(Primitive::Fill(color)),
            Visual::Rounded { radius, color, outline } => {
                let outline = outline.map(|width| width * scale);
                LayerContent::Shape(Primitive::Rounded {
                    rect: whole,
                    radius: radius * scale,
                    color,
                    outline,
                })
            }
            Visual::Text(paragraph) | Visual::Running(paragraph) if item.largest.is_some() => {
                let scale = wanted.size[0] as f32 / paragraph.size[0];
                LayerContent::Still(Still::Text(paragraph, scale, Area::rounded(Rect::sized(wanted.size))))
            }
            Visual::Running(paragraph) => LayerContent::Still(Still::Text(
                paragraph,
                scale as f32,
                Area::rounded(Rect::sized(wanted.size)),
            )),
            Visual::Text(paragraph) => {
                let whole = Area::rounded(whole);
                placing.corner = [whole.x, whole.y];
                LayerContent::Still(Still::Text(
                    paragraph,
                    scale as f32,
                    placing.area.moved([-whole.x, -whole.y]),
                ))
            }
            Visual::Image(file) => LayerContent::Still(Still::Image(file, wanted)),
            Visual::Moving(moving) => LayerContent::Moving(moving, wanted),
            Visual::Blurred(sharp) => match Layer::of(*sharp, viewport)?.content {
                LayerContent::Still(Still::Image(file, sharp)) => {
                    LayerContent::Still(Still::Blurred(file, sharp, wanted))
                }
                LayerContent::Moving(moving, sharp) => {
                    placing.smooth = Some(Smooth { whole, clip, made: wanted.size });
                    LayerContent::BlurredMoving(moving, sharp)
                }
                _ => return None,
            },
        };
        Some(Layer { content, placing })
    }
}

/// A deep zoom is made smaller than it is drawn, and is then soft, as it mostly would be anyway.
fn within_reason([width, height]: [f64; 2], viewport: Viewport) -> [u32; 2] {
    const MOST_SCREENS: f64 = 6.0;
    const LONGEST_SIDE: f64 = 16_000.0;
    let most_pixels = MOST_SCREENS * f64::from(viewport.pixels.width) * f64::from(viewport.pixels.height);
    let scale = (most_pixels / (width * height)).sqrt().min(LONGEST_SIDE / width.max(height)).min(1.0);
    [width, height].map(|side| ((side * scale).round() as u32).max(1))
}

fn view(whole: Rect, visible: Rect, area: Area) -> View {
    let crop = visible.mapped(&whole, &Rect::sized([1, 1]));
    // Rounding must not make a whole picture look cropped.
    let crop =
        [crop.x, crop.y, crop.width, crop.height].map(|share| ((share * 1e9).round() / 1e9).clamp(0.0, 1.0));
    View { size: [area.width, area.height], crop }
}

/// For each image that the show has in several views, the one that is decoded: all of it, at the largest
/// size needed. The others are scaled from that.
pub(super) fn originals(placement: Placement, viewport: Viewport) -> HashMap<FileId, View> {
    // A deep zoom is cheaper to decode by itself.
    let most_pixels = 4 * u64::from(viewport.pixels.width) * u64::from(viewport.pixels.height);
    let mut views: HashMap<FileId, ([u32; 2], Vec<View>)> = HashMap::new();
    for (id, step) in placement.show.script.steps.iter_enumerated() {
        if let Body::Image(Some(file)) = step.body
            && !step.treatment.as_ref().is_some_and(|treatment| treatment.moves())
            && let Some(own_size) =
                placement.info(id).filter(|info| !info.is_vector).and_then(|info| info.size)
            && let [whole, clip] = placement.posed(id, Pose::of(step))
            && let Some(visible) = whole.intersection(&clip)
            && let Some(area) = viewport.visible(visible)
        {
            views.entry(file).or_insert((own_size, Vec::new())).1.push(view(whole, visible, area));
        }
    }
    views.retain(|_, (_, views)| views.iter().any(|view| *view != views[0]));
    let originals = views.into_iter().map(|(file, (own_size, views))| {
        let side = |axis: usize| {
            let needed =
                views.iter().map(|view| (f64::from(view.size[axis]) / view.crop[2 + axis]).round() as u32);
            needed.max().unwrap_or(1).min(own_size[axis])
        };
        (file, View::whole([side(0), side(1)]))
    });
    originals.filter(|(_, view)| u64::from(view.size[0]) * u64::from(view.size[1]) <= most_pixels).collect()
}
