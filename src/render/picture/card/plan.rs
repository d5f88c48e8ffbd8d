//! A composition as rectangles for the shaders, and as the passes that must come before them.

use std::sync::Arc;

use super::shaders::{Pass, Quad, Shader, Texture};
use super::textures::Textures;
use crate::base::stage::{Color, Rect};
use crate::media::{Planar, ReelFrame};
use crate::paint::blur;
use crate::paint::canvas::Area;
use crate::paint::typeset::Patch;
use crate::render::picture::compose::{Composition, Element, Pixels};
use crate::render::picture::display::{DrawNode, Group};
use crate::render::picture::layer::{Primitive, Smooth};
use crate::render::picture::pieces::{Piece, Showing};
use crate::render::picture::viewport::Viewport;

/// A picture that is shrunk by more is first made smaller by the step, so that no pixel's loop is long.
const MOST_SHRINKING_AT_ONCE: f64 = 16.0;
const SHRINKING_STEP: u32 = 4;

pub struct Plan<'a> {
    pub textures: &'a mut Textures,
    /// The size of the upright picture.
    pub size: [u32; 2],
    /// These fill the textures that the quads read.
    pub passes: Vec<Pass>,
    pub quads: Vec<Quad>,
}

impl Plan<'_> {
    pub fn add_composition(&mut self, Composition { viewport, background, elements }: &Composition) {
        let Some(clip) = viewport.pixels.intersection(self.canvas()) else { return };
        // The target is black to begin with.
        if *background != Color::BLACK {
            self.quads.push(shape(Shader::Fill, clip.rect(), *background));
        }
        self.add_group(elements, *viewport, Showing { clip, shift: [0; 2], opacity: 1.0 });
    }

    pub fn add_overlay(&mut self, patch: &Arc<Patch>) {
        let quad = |place| Quad::new(Shader::Stretch, vec![self.textures.of_patch(patch)], place);
        self.quads.extend(rect_of(patch).map(quad));
    }

    fn add_group(&mut self, group: &Group<Element>, viewport: Viewport, showing: Showing) {
        let unshifted = showing.clip.moved(showing.shift.map(|by| -by));
        let hides_the_rest = |node: &DrawNode<Element>| {
            showing.opacity == 1.0 && matches!(node, DrawNode::Leaf(element) if element.hides(unshifted))
        };
        for node in &group.0[group.0.iter().rposition(hides_the_rest).unwrap_or(0)..] {
            match node {
                DrawNode::Leaf(element) => {
                    let quad = self.quad_of(element, showing);
                    self.quads.extend(quad);
                }
                DrawNode::Transition(transition) => {
                    for piece in transition.pieces(viewport, showing) {
                        self.add_piece(piece, viewport);
                    }
                }
            }
        }
    }

    fn add_piece(&mut self, Piece { group, showing, is_one_picture }: Piece<Element>, viewport: Viewport) {
        if !is_one_picture || matches!(group.0[..], [] | [DrawNode::Leaf(_)]) {
            return self.add_group(group, viewport, showing);
        }
        let under = std::mem::take(&mut self.quads);
        self.add_group(group, viewport, Showing { opacity: 1.0, ..showing });
        let own = std::mem::replace(&mut self.quads, under);
        let layer = self.drawn(self.size, own);
        let whole = Quad::new(Shader::Stretch, vec![layer], Rect::sized(self.size));
        self.quads.push(Quad { clip: showing.clip, color: [showing.opacity; 4], ..whole });
    }

    /// There is none for an element that is out of sight, and nothing is uploaded for it.
    fn quad_of(&mut self, element: &Element, Showing { clip, shift, opacity }: Showing) -> Option<Quad> {
        let opacity = opacity * element.placing.opacity;
        let clip = element.reach().moved(shift).intersection(clip).filter(|_| opacity > 0.0)?;
        let quad = match element.placing.smooth {
            Some(smooth) => self.moving(&element.pixels, smooth, shift)?,
            None => self.resting(element, shift)?,
        };
        let clip = quad.clip.intersection(clip)?;
        Some(Quad { clip, color: quad.color.map(|channel| channel * opacity), ..quad })
    }

    fn resting(&mut self, Element { pixels, placing }: &Element, shift: [i32; 2]) -> Option<Quad> {
        let area = placing.area.moved(shift).rect();
        Some(match pixels {
            Pixels::Shape(Primitive::Fill(color)) => shape(Shader::Fill, area, *color),
            &Pixels::Shape(Primitive::Rounded { rect, radius, color, outline }) => {
                let [outer, inner] = outline.map_or([0.0, -rect.width], |width| [width / 2.0, -width / 2.0]);
                let detail = [radius, outer, inner, 0.0].map(|length| length as f32);
                Quad { detail, clip: self.canvas(), ..shape(Shader::Rounded, moved(rect, shift), color) }
            }
            Pixels::Patch(patch) => {
                let place = moved(moved(rect_of(patch)?, placing.corner), shift);
                let quad = Quad::new(Shader::Stretch, vec![self.textures.of_patch(patch)], place);
                let Some(fraction) = placing.fraction else { return Some(quad) };
                // Running letters spill over by a pixel on each side.
                let clip = quad.clip.moved([-1, 0]).hull(quad.clip.moved([1, 0]));
                Quad { shader: Shader::Shift, clip, detail: [fraction, 0.0, 0.0, 0.0], ..quad }
            }
            Pixels::Frame(frame) | Pixels::BlurredFrame(frame) => self.frame_on(frame, area),
        })
    }

    fn moving(
        &mut self,
        pixels: &Pixels,
        Smooth { whole, clip, made }: Smooth,
        shift: [i32; 2],
    ) -> Option<Quad> {
        let whole = match pixels {
            Pixels::Patch(patch) => moved(rect_of(patch)?.mapped(&Rect::sized(made), &whole), shift),
            _ => moved(whole, shift),
        };
        let edges = whole.intersection(&moved(clip, shift))?.intersection(&self.canvas().rect())?;
        let quad = match pixels {
            Pixels::Shape(Primitive::Fill(color) | Primitive::Rounded { color, .. }) => {
                shape(Shader::Fill, whole, *color)
            }
            // The edge of a picture takes its colours from the pixels that are covered whole.
            _ if Area::inside(edges).intersection(self.canvas()).is_none() => return None,
            Pixels::Patch(patch) => {
                let texture = self.textures.of_patch(patch);
                self.scaled(texture, whole)
            }
            Pixels::Frame(frame) => self.frame_on(frame, whole),
            Pixels::BlurredFrame(frame) => Quad::new(Shader::Stretch, vec![self.blurred(frame)], whole),
        };
        Some(quad.cut_to(edges))
    }

    fn canvas(&self) -> Area {
        Area::rounded(Rect::sized(self.size))
    }

    /// A frame in planes is not cropped yet, so it may reach beyond `place`.
    fn frame_on(&mut self, frame: &ReelFrame, place: Rect) -> Quad {
        let texture = self.textures.of_frame(frame, &mut self.passes);
        let Some(Planar { crop: [x, y, width, height], .. }) = frame.planar() else {
            return self.scaled(texture, place);
        };
        let whole = Rect::UNIT.mapped(&Rect { x, y, width, height }, &place);
        let is_enlarged =
            whole.width * whole.height > f64::from(texture.size[0]) * f64::from(texture.size[1]) + 1.0;
        let quad = self.scaled(texture, whole).cut_to(place);
        if is_enlarged && quad.shader == Shader::Stretch {
            Quad { shader: Shader::Enlarge, ..quad }
        } else {
            quad
        }
    }

    fn blurred(&mut self, frame: &ReelFrame) -> Texture {
        let size = blur::small_size(frame.size);
        let shrunk = self.frame_on(frame, Rect::sized(size));
        let soft = Quad::new(Shader::Blur, vec![self.drawn(size, vec![shrunk])], Rect::sized(size));
        let color = [blur::BRIGHTNESS, blur::BRIGHTNESS, blur::BRIGHTNESS, 1.0];
        self.drawn(size, vec![Quad { color, detail: [blur::SOFTNESS, 0.0, 0.0, 0.0], ..soft }])
    }

    /// All of a texture, on `place`.
    fn scaled(&mut self, texture: Texture, place: Rect) -> Quad {
        let sides = [place.width, place.height];
        let shrinking = [0, 1].map(|axis| f64::from(texture.size[axis]) / sides[axis].max(1.0));
        let steps = shrinking.map(|factor| if factor > MOST_SHRINKING_AT_ONCE { SHRINKING_STEP } else { 1 });
        if steps != [1, 1] {
            let size = [0, 1].map(|axis| texture.size[axis].div_ceil(steps[axis]));
            let smaller = self.drawn(size, vec![Quad::new(Shader::Shrink, vec![texture], Rect::sized(size))]);
            return self.scaled(smaller, place);
        }
        let shrinks = shrinking.iter().any(|&factor| factor > 1.001);
        Quad::new(if shrinks { Shader::Shrink } else { Shader::Stretch }, vec![texture], place)
    }

    fn drawn(&mut self, size: [u32; 2], quads: Vec<Quad>) -> Texture {
        let texture = self.textures.scratch(size);
        self.passes.push(Pass::onto(&texture, quads));
        texture
    }
}

fn shape(shader: Shader, rect: Rect, color: Color) -> Quad {
    let [alpha, red, green, blue] = color.premultiplied().to_be_bytes().map(|level| f32::from(level) / 255.0);
    Quad { color: [red, green, blue, alpha], ..Quad::new(shader, Vec::new(), rect) }
}

/// A patch of blank text has none.
fn rect_of(patch: &Patch) -> Option<Rect> {
    (!patch.raster.size.contains(&0)).then(|| moved(Rect::sized(patch.raster.size), patch.offset))
}

fn moved(rect: Rect, [across, down]: [i32; 2]) -> Rect {
    rect.moved(across.into(), down.into())
}
