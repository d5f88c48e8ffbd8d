//! A picture taken apart, for a review of what it shows.

use super::arrange::arrange;
use super::compose::{Composition, Element, Pixels};
use super::display::{DrawNode, Drawable, Group, Owner, Visual};
use super::layer::{Layer, Primitive};
use super::pose::Poses;
use super::{FrameRequest, Patience, Picture, Pictures};
use crate::base::stage::{Color, Rect};
use crate::language::scenario::FileId;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::Paragraph;

pub struct Inspection {
    pub picture: Picture,
    /// All that is on the stage, bottom first.
    pub shown_items: Vec<ShownItem>,
    /// Each element has the index of its shown item.
    elements: Group<(usize, Element)>,
}

/// One thing on the stage.
pub struct ShownItem {
    pub origin: Owner,
    pub kind: ShownKind,
    /// Where the whole of it lands, and the part of that which is not clipped.
    pub whole: Rect,
    pub visible: Rect,
    pub opacity: f32,
    pub presence: Presence,
}

pub enum ShownKind {
    Words(Box<Paragraph>),
    /// An image or a video, but not the blur behind it.
    Picture(FileId),
    Backing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    /// The item is as opaque as it ever gets.
    Full,
    /// Keyframes hold the item fainter than that.
    Dimmed,
    /// The item is in a fade, or a transition is bringing it in.
    Changing,
    /// The item's step is over, and a transition is taking it away.
    Leaving,
}

impl Pictures {
    /// Waits for the picture of a moment, and tells what it is made of.
    pub fn inspect(&mut self, request: &FrameRequest) -> Option<Inspection> {
        let mut picture = self.picture(request, Patience::Block)?;
        let list = arrange(self.placement(), request).list;
        let mut by_transitions = Vec::new();
        note_transitions(&list, None, &mut by_transitions);
        let (mut by_transitions, mut shown_items) = (by_transitions.into_iter(), Vec::new());
        let elements = list.filter_map(&mut |item: Drawable| {
            let by_transition = by_transitions.next().flatten();
            let (origin, visible) = (item.origin?, item.visible()?.intersection(&self.viewport().stage)?);
            let layer = Layer::of(item.clone(), self.viewport())?;
            let element = self.element(layer, Patience::Block, &mut picture)?;
            let kind = match item.source {
                Visual::Text(paragraph) | Visual::Running(paragraph) => ShownKind::Words(paragraph),
                Visual::Image(file) => ShownKind::Picture(file),
                Visual::Moving(moving) => ShownKind::Picture(moving.file),
                Visual::Fill(_) | Visual::Rounded { .. } | Visual::Blurred(_) => ShownKind::Backing,
            };
            let presence = by_transition.unwrap_or_else(|| own_presence(request, origin));
            let (whole, opacity) = (item.transform, item.opacity);
            shown_items.push(ShownItem { origin, kind, whole, visible, opacity, presence });
            Some((shown_items.len() - 1, element))
        });
        Some(Inspection { picture, shown_items, elements })
    }
}

/// Adds what the transitions make of each leaf, bottom first.
fn note_transitions(group: &Group<Drawable>, outer: Option<Presence>, presences: &mut Vec<Option<Presence>>) {
    for node in &group.0 {
        match node {
            DrawNode::Leaf(_) => presences.push(outer),
            DrawNode::Transition(transition) => {
                note_transitions(&transition.outgoing, Some(Presence::Leaving), presences);
                note_transitions(&transition.incoming, outer.or(Some(Presence::Changing)), presences);
            }
        }
    }
}

fn own_presence(request: &FrameRequest, origin: Owner) -> Presence {
    let (Owner::Step(id) | Owner::Caption(id)) = origin else { return Presence::Full };
    let Some(playing) = request.snapshot.playing.iter().find(|playing| playing.step == id) else {
        return Presence::Full;
    };
    let (show, now) = (request.lap.show(), request.snapshot.at);
    let step = &show.script.steps[id];
    match Poses::of(show, id) {
        _ if playing.level(now, step.fade_in, step.fade_out) < 1.0 => Presence::Changing,
        Some(poses) if poses.is_fading(now - playing.start) => Presence::Changing,
        Some(poses) if poses.is_dimmed(now - playing.start) => Presence::Dimmed,
        _ => Presence::Full,
    }
}

impl Inspection {
    /// Draws the box of the words at `index` as if it were all ink of one colour, under and over all else that is
    /// there. Other words are left out, and so are the buttons and captions that lie over these.
    pub fn draw_as_ink(&self, index: usize, ink: Color, canvas: &mut Canvas) {
        let own = &self.shown_items[index];
        let ShownKind::Words(paragraph) = &own.kind else { return };
        let fill = Pixels::Shape(Primitive::Fill(laid_over(ink, paragraph.band.unwrap_or(Color::CLEAR))));
        let elements = self.elements.clone().filter_map(&mut |(other, element): (usize, Element)| {
            let ShownItem { origin, kind, .. } = &self.shown_items[other];
            match (kind, origin) {
                _ if other == index => Some(Element { pixels: fill.clone(), ..element }),
                (ShownKind::Words(_), _) => None,
                (_, Owner::Button(_) | Owner::Caption(_)) if other > index => None,
                _ => Some(element),
            }
        });
        let composition = Composition { elements, ..self.picture.composition };
        if let Some(part) = self.pixels_of(own.visible) {
            composition.draw_part(canvas, part);
        }
    }

    /// The pixels of the canvas that a rectangle of the stage takes.
    pub fn pixels_of(&self, rect: Rect) -> Option<Area> {
        self.picture.composition.viewport.visible(rect)
    }
}

fn laid_over(upper: Color, lower: Color) -> Color {
    let [above, below] = [upper, lower].map(|color| f64::from(color.0[3]) / 255.0);
    let alpha = above + below * (1.0 - above);
    if alpha == 0.0 {
        return Color::CLEAR;
    }
    lower.towards(upper, above / alpha).with_alpha((255.0 * alpha).round() as u8)
}
