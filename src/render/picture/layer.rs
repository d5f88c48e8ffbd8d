//! An item of the display list as pixels: what must be made, and where that lands on the canvas.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::display::{Item, Moving, Source};
use super::placement::Placement;
use super::viewport::Viewport;
use crate::base::stage::{Color, Rect};
use crate::language::scenario::{Body, FileId};
use crate::media::View;
use crate::paint::canvas::Area;
use crate::paint::typeset::Paragraph;

#[derive(Clone)]
pub(super) struct Layer {
    pub content: Content,
    pub placing: Placing,
}

#[derive(Clone)]
pub(super) enum Content {
    Shape(Shape),
    Still(Still),
    Moving(Moving, View),
}

/// What needs no decoding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Fill(Color),
    Rounded { rect: Rect, radius: f64, color: Color, outline: Option<f64> },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Still {
    Image(FileId, View),
    /// Text, its scale, and the visible part of its box.
    Text(Box<Paragraph>, f32, Area),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placing {
    pub area: Area,
    /// Where its pixels are counted from.
    pub corner: [i32; 2],
    pub opacity: f32,
}

impl Eq for Still {}

impl Hash for Still {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Still::Image(file, view) => (file, view.size).hash(state),
            Still::Text(paragraph, _, area) => (paragraph, area).hash(state),
        }
    }
}

impl Still {
    pub fn file(&self) -> Option<FileId> {
        match self {
            Still::Image(file, _) => Some(*file),
            Still::Text(..) => None,
        }
    }
}

impl Layer {
    /// Gives nothing for an item that covers no pixel.
    pub fn of(item: Item, viewport: Viewport) -> Option<Layer> {
        let visible = item.visible()?;
        let area = viewport.visible(visible)?;
        let whole = viewport.to_canvas(item.transform);
        let scale = viewport.scale();
        let mut corner = [area.x, area.y];
        let content = match item.source {
            Source::Fill(color) => Content::Shape(Shape::Fill(color)),
            Source::Rounded { radius, color, outline } => {
                let outline = outline.map(|width| width * scale);
                Content::Shape(Shape::Rounded { rect: whole, radius: radius * scale, color, outline })
            }
            Source::Text(paragraph) => {
                let whole = Area::rounded(whole);
                corner = [whole.x, whole.y];
                Content::Still(Still::Text(paragraph, scale as f32, area.moved([-whole.x, -whole.y])))
            }
            Source::Image(file) => Content::Still(Still::Image(file, view(item.transform, visible, area))),
            Source::Moving(moving) => Content::Moving(moving, view(item.transform, visible, area)),
        };
        Some(Layer { content, placing: Placing { area, corner, opacity: item.opacity } })
    }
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
    for (id, step) in placement.show.script.steps.iter().enumerate() {
        if let Body::Image(Some(file)) = step.body
            && let Some(own_size) =
                placement.info(id).filter(|info| !info.is_vector).and_then(|info| info.size)
            && let Some(visible) = placement.visible(id)
            && let Some(area) = viewport.visible(visible)
        {
            views.entry(file).or_insert((own_size, Vec::new())).1.push(view(
                placement.whole(id),
                visible,
                area,
            ));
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
