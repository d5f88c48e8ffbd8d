//! The part of the canvas in which two pictures differ, so that a ticker does not have the whole screen drawn again.

use super::compose::{Composition, Element};
use super::display::DrawNode;
use crate::base::transition::EffectKind;
use crate::paint::canvas::Area;

impl Composition {
    /// Drawing this part of the picture over an `earlier` one gives all of it. There is none if the whole must be drawn.
    pub fn changes_since(&self, earlier: &Composition) -> Option<Area> {
        if (self.viewport, self.background) != (earlier.viewport, earlier.background) {
            return None;
        }
        let (new, old) = (&self.elements.0[..], &earlier.elements.0[..]);
        let under = new.iter().zip(old).take_while(|(new, old)| new == old).count();
        let (new, old) = (&new[under..], &old[under..]);
        let over = new.iter().rev().zip(old.iter().rev()).take_while(|(new, old)| new == old).count();
        let (new, old) = (&new[..new.len() - over], &old[..old.len() - over]);
        new.iter().chain(old).filter_map(|node| self.reach_of(node)).reduce(Area::hull)
    }

    fn reach_of(&self, node: &DrawNode<Element>) -> Option<Area> {
        match node {
            DrawNode::Leaf(element) => Some(element.reach()),
            DrawNode::Transition(blend) if blend.effect.kind == EffectKind::Push => {
                Some(self.viewport.pixels)
            }
            DrawNode::Transition(blend) => {
                let nodes = blend.outgoing.0.iter().chain(&blend.incoming.0);
                nodes.filter_map(|node| self.reach_of(node)).reduce(Area::hull)
            }
        }
    }
}
