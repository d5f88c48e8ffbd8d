//! The transition from one whole picture to another, as a new lap begins.

use super::compose::{Composition, Element, Pixels};
use super::display::{Blend, Blending, DrawNode, Group};
use super::layer::{Placing, Primitive};
use crate::base::stage::Color;
use crate::base::transition;

impl Composition {
    /// This picture as it takes the place of an `earlier` one, whole, `progress` of the way through a transition.
    pub fn after(&self, earlier: &Composition, transition: transition::Effect, progress: f32) -> Composition {
        if earlier.viewport != self.viewport {
            return self.clone();
        }
        let placing = Placing { area: self.viewport.whole, opacity: 1.0, ..Placing::default() };
        let background =
            Color::BLACK.towards(self.background.with_alpha(255), f64::from(self.background.0[3]) / 255.0);
        let mut incoming = self.elements.clone();
        let backdrop = Element { pixels: Pixels::Shape(Primitive::Fill(background)), placing };
        incoming.0.insert(0, DrawNode::Leaf(backdrop));
        let transition::Effect { kind, towards, .. } = transition;
        let effect = Blending { kind, towards, progress, covered: Some(self.viewport.stage) };
        let between = Blend { outgoing: earlier.with_the_tickers_of(self), incoming, effect };
        Composition { elements: Group(vec![DrawNode::Transition(between)]), ..*self }
    }

    /// A ticker that goes on in a `later` picture must not leave a frozen copy of itself in the transition to that.
    fn with_the_tickers_of(&self, later: &Composition) -> Group<Element> {
        let line_of = |node: &DrawNode<Element>| match node {
            DrawNode::Leaf(Element { placing, .. }) => placing.fraction.map(|_| placing.corner[1]),
            DrawNode::Transition(_) => None,
        };
        let mut nodes = Vec::new();
        for alike in self.elements.0.chunk_by(|one, next| line_of(one) == line_of(next)) {
            let line = line_of(&alike[0]);
            let live = Vec::from_iter(
                later.elements.0.iter().filter(|node| line.is_some() && line_of(node) == line).cloned(),
            );
            nodes.extend_from_slice(if live.is_empty() { alike } else { &live });
        }
        Group(nodes)
    }
}
