//! `overlap`: letters that lie under other letters, under a band or under a button, and buttons on each other.

use std::rc::Rc;
use std::sync::Arc;

use super::findings::Findings;
use super::ink::InkPoints;
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::render::picture::Owner;

/// Less ink than this, in squares of the type's size, is only a tail that brushes the next line.
const LEAST_INK: f64 = 0.03;
/// Faces may share so many pixels of an edge.
const SHARED_EDGE: f64 = 2.0;
/// The same words again, within so much of the type's size, are their shadow or their outline.
const FURTHEST_SHADOW: f64 = 0.25;

/// Words as they stand on the stage.
pub(super) struct StagedWords {
    pub origin: Owner,
    /// Items with a greater index are drawn later.
    pub index: usize,
    pub text: Arc<str>,
    pub type_size: f64,
    pub ink: Rc<InkPoints>,
    /// Where the ink's box lands, and the part of the ink's hull that is not clipped.
    pub whole: Rect,
    pub hull: Rect,
    pub points: Vec<[f64; 2]>,
}

/// A button, or the band of a caption.
pub(super) struct Panel {
    pub origin: Owner,
    pub index: usize,
    pub rect: Rect,
}

impl StagedWords {
    pub fn is_twin_of(&self, other: &StagedWords) -> bool {
        let is_near = |one: f64, other: f64| (one - other).abs() <= FURTHEST_SHADOW * self.type_size;
        self.text == other.text
            && is_near(self.hull.x, other.hull.x)
            && is_near(self.hull.y, other.hull.y)
            && is_near(self.hull.width, other.hull.width)
    }

    fn covers(&self, [x, y]: [f64; 2]) -> bool {
        let Rect { width, height, .. } = self.whole;
        self.hull.contains([x, y])
            && self.ink.covers([(x - self.whole.x) / width, (y - self.whole.y) / height])
    }

    /// Whether enough of its ink to notice, beside type of `size`, passes the test.
    fn has_ink(&self, size: f64, test: impl Fn([f64; 2]) -> bool) -> bool {
        let count = self.points.iter().filter(|&&point| test(point)).count();
        count as f64 * self.ink.share_of_a_point * self.whole.width * self.whole.height
            >= LEAST_INK * size * size
    }
}

/// Each pair once, with the lower first. Both lists are bottom first.
pub(super) fn pairs(letterings: &[StagedWords], faces: &[Panel]) -> Vec<[Owner; 2]> {
    let mut pairs = Vec::new();
    let mut add = |pair: [Owner; 2], overlaps: &dyn Fn() -> bool| {
        if pair[0] != pair[1] && !pairs.contains(&pair) && overlaps() {
            pairs.push(pair);
        }
    };
    for (index, lower) in faces.iter().enumerate().filter(|(_, face)| matches!(face.origin, Owner::Button(_)))
    {
        for upper in &faces[index + 1..] {
            let Some(shared) = lower.rect.intersection(&upper.rect) else { continue };
            add([lower.origin, upper.origin], &|| shared.width.min(shared.height) > SHARED_EDGE);
        }
    }
    for (index, lower) in letterings.iter().enumerate() {
        let meets = |rect: &Rect| lower.hull.intersection(rect).is_some();
        for upper in faces.iter().filter(|face| face.index > lower.index && meets(&face.rect)) {
            let is_under = || lower.has_ink(lower.type_size, |point| upper.rect.contains(point));
            add([lower.origin, upper.origin], &is_under);
        }
        for upper in letterings[index + 1..].iter().filter(|upper| meets(&upper.hull)) {
            let size = lower.type_size.min(upper.type_size);
            let is_under = || !lower.is_twin_of(upper) && lower.has_ink(size, |point| upper.covers(point));
            add([lower.origin, upper.origin], &is_under);
        }
    }
    pairs
}

pub(super) fn report(route: &Route, [lower, upper]: [Owner; 2], at: Time, findings: &mut Findings) {
    let script = route.script();
    // A heading that is in the way of every slide is one mistake.
    let causes = [names::cause(script, lower), names::cause(script, upper)];
    let [is_lower_new, is_upper_new] = causes.map(|cause| findings.is_new(Code::Overlap, cause));
    if !is_lower_new || !(is_upper_new || causes[0] == causes[1]) {
        return;
    }
    let [below, above] = [lower, upper].map(|origin| names::describe(script, origin));
    let message = format!("{above} lies over {below} {}", route.when(at));
    let hint = "move one of them with `at` and `size`, or show one after the other";
    let warning = Diagnostic::new(Code::Overlap, names::span_of(script, upper), message, hint);
    findings.add(warning.with_note(names::span_of(script, lower), "this is under it"));
}
