//! Random display lists.

use fastrand::Rng;

use super::{Bench, SIZE, element, noise, picture_on, still};
use crate::base::fuzzing;
use crate::base::stage::{Color, Rect, Stage};
use crate::base::transition::{EffectKind, Side};
use crate::media::{Orientation, View};
use crate::render::picture::compose::{Composition, Element, Pixels};
use crate::render::picture::display::{Blend, Blending, DrawNode, Drawable, Group};
use crate::render::picture::layer::{Primitive, Smooth};
use crate::render::picture::viewport::Viewport;

/// Gives a frame of some film for a view, or else a still.
type Films<'a> = &'a mut dyn FnMut(&mut Rng, View) -> Pixels;

struct Dice<'a> {
    random: Rng,
    viewport: Viewport,
    films: Films<'a>,
}

pub fn color(random: &mut Rng, opaque: bool) -> Color {
    Color(random.u32(..).to_le_bytes()).with_alpha(if opaque { 255 } else { random.u8(..) })
}

/// The processor does not filter what it shrinks only slightly, so the two would differ on the finest detail.
fn blotches(random: &mut Rng, view: View, opaque: bool) -> Pixels {
    let coarse = noise(random, view.size.map(|side| side.div_ceil(9)), opaque);
    still(coarse.scaled(View::whole(view.size)).unwrap())
}

pub fn assert_random_lists_agree(tolerance: u8, films: Films) {
    let mut bench = Bench::new();
    for seed in 0..fuzzing::rounds(120) {
        let mut random = Rng::with_seed(seed);
        let opaque = random.bool();
        let stage =
            Stage { size: [random.u32(70..200), random.u32(50..90)], background: color(&mut random, opaque) };
        let screen = Rect { x: 20.0, y: 10.0, width: 45.0, height: 30.0 };
        let viewport = Viewport::new(&stage, if random.u8(..4) == 0 { screen } else { stage.rect() }, SIZE);
        let orientation = Orientation::from_exif(random.u8(1..=8));
        let elements = Dice { random, viewport, films }.group(2);
        let worst = bench
            .disagreement(&Composition { viewport, background: stage.background, elements }, orientation);
        assert!(worst <= tolerance, "seed {seed}: they differ by {worst} levels");
    }
}

impl Dice<'_> {
    fn group(&mut self, depth: u8) -> Group<Element> {
        let nodes = (0..self.random.u8(1..4)).filter_map(|_| {
            if depth == 0 || self.random.bool() {
                return self.leaf().map(DrawNode::Leaf);
            }
            let (outgoing, incoming) = (self.group(depth - 1), self.group(depth - 1));
            Some(DrawNode::Transition(Blend { outgoing, incoming, effect: self.effect() }))
        });
        Group(nodes.collect())
    }

    fn effect(&mut self) -> Blending {
        use EffectKind::*;
        Blending {
            kind: self.random.choice([Fade, Dip, Wipe, Push]).unwrap(),
            towards: self.random.choice([Side::Left, Side::Right, Side::Up, Side::Down]).unwrap(),
            progress: self.random.f32(),
            covered: self.random.bool().then(|| self.rect()),
        }
    }

    fn rect(&mut self) -> Rect {
        let [x, y, width, height] = [-0.3, -0.3, 0.3, 0.3].map(|least| least + self.random.f64());
        let shares = if self.random.u8(..4) == 0 { Rect::UNIT } else { Rect { x, y, width, height } };
        shares.mapped(&Rect::UNIT, &self.viewport.stage)
    }

    fn leaf(&mut self) -> Option<Element> {
        let (rect, clip, zoom) = (self.rect(), self.rect(), 1.0 + 3.0 * self.random.f64().powi(3));
        let Dice { random, viewport, films } = self;
        let opacity = if random.bool() { 1.0 } else { random.f32() };
        let largest = random.bool().then_some([zoom * rect.width, zoom * rect.height]);
        let (kind, opaque) = (random.u8(..6), random.bool());
        let make = |view: View| match kind {
            0 => Pixels::Shape(Primitive::Fill(color(random, opaque))),
            1 | 2 => films(random, view),
            // A ticker's letters are never opaque.
            _ => blotches(random, view, opaque && kind != 3),
        };
        let Element { mut pixels, mut placing } =
            element(Drawable { clip, opacity, largest, ..picture_on(rect) }, *viewport, make)?;
        match (kind, &pixels, placing.smooth) {
            (2, Pixels::Frame(frame), None) => {
                let whole = placing.area.rect();
                placing.smooth = Some(Smooth { whole, clip: whole, made: frame.size });
                pixels = Pixels::BlurredFrame(frame.clone());
            }
            (3, _, None) => placing.fraction = Some(random.f32() - 0.5),
            _ => {}
        }
        Some(Element { pixels, placing })
    }
}

#[test]
fn the_card_and_the_processor_agree_on_stills_and_transitions() {
    assert_random_lists_agree(5, &mut |random, view| blotches(random, view, true));
}
