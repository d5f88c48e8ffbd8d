//! The part of the canvas in which two pictures differ, so that a ticker does not have the whole screen drawn again.

use super::compose::{Composition, Element};
use super::display::DrawNode;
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
        let reach = |node: &DrawNode<Element>| match node {
            DrawNode::Leaf(element) => element.reach(),
            DrawNode::Transition(_) => self.viewport.pixels,
        };
        let part = new.iter().chain(old).map(reach).reduce(Area::hull)?;
        // Resampling a part of a picture does not give quite the same pixels as the whole has there.
        let is_resampled = |element: &&Element| {
            element.placing.smooth.is_some() && element.reach().intersection(part).is_some()
        };
        Some(part).filter(|_| !self.elements.leaves().iter().any(is_resampled))
    }
}
