//! Decoded layers to a canvas.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use super::display::{Blend, DrawNode, Group};
use super::layer::{Placing, Primitive, Smooth};
use super::pieces::{Piece, Showing};
use super::viewport::Viewport;
use crate::base::stage::{Color, Rect};
use crate::base::transition::EffectKind;
use crate::media::{Raster, ReelFrame, View};
use crate::paint::blur::blurred;
use crate::paint::canvas::{Area, Canvas, over};
use crate::paint::typeset::Patch;

/// A picture that is ready to draw. Two that are equal draw the same pixels.
#[derive(Clone, PartialEq)]
pub struct Composition {
    pub(super) viewport: Viewport,
    pub(super) background: Color,
    pub(super) elements: Group<Element>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Element {
    pub pixels: Pixels,
    pub placing: Placing,
}

#[derive(Clone)]
pub(super) enum Pixels {
    Shape(Primitive),
    Patch(Arc<Patch>),
    Frame(ReelFrame),
    BlurredFrame(ReelFrame),
}

impl PartialEq for Pixels {
    fn eq(&self, other: &Pixels) -> bool {
        match (self, other) {
            (Pixels::Shape(one), Pixels::Shape(other)) => one == other,
            (Pixels::Patch(one), Pixels::Patch(other)) => Arc::ptr_eq(one, other),
            (Pixels::Frame(one), Pixels::Frame(other))
            | (Pixels::BlurredFrame(one), Pixels::BlurredFrame(other)) => one.shares_pixels_with(other),
            _ => false,
        }
    }
}

thread_local! {
    /// Fresh memory for each frame would cost more than the blending.
    static SPARE_RASTERS: RefCell<Vec<Raster>> = const { RefCell::new(Vec::new()) };
}

struct Compositor<'a, 'c> {
    canvas: &'a mut Canvas<'c>,
    viewport: Viewport,
    spare: &'a mut Vec<Raster>,
    /// How far a push has moved what is being drawn.
    shift: [i32; 2],
    /// The rows of a video frame that were last blended, as pixels. A crossfade draws them in several pieces.
    converted: Option<(ReelFrame, Range<u32>, Raster)>,
}

impl Composition {
    /// Sets every pixel of `canvas`.
    pub fn draw(&self, canvas: &mut Canvas) {
        self.draw_part(canvas, canvas.area());
    }

    /// Sets the pixels of one `part` of the canvas.
    pub fn draw_part(&self, canvas: &mut Canvas, part: Area) {
        let black = Color::BLACK.premultiplied();
        for bar in part.without(self.viewport.pixels) {
            canvas.fill(bar, black);
        }
        let Some(part) = part.intersection(self.viewport.pixels) else { return };
        SPARE_RASTERS.with_borrow_mut(|spare| {
            let mut painter =
                Compositor { canvas, viewport: self.viewport, spare, shift: [0; 2], converted: None };
            if painter.topmost_that_hides(&self.elements, part).is_none() {
                painter.canvas.fill(part, over(self.background.premultiplied(), black));
            }
            painter.group(&self.elements, part, 1.0);
            painter.spare.extend(painter.converted.map(|(.., raster)| raster));
        });
    }

    /// The stage alone, at another size. `scratch` keeps its memory from one call to the next.
    pub fn miniature(&self, size: [u32; 2], scratch: &mut Vec<u32>) -> Option<Raster> {
        let stage = self.viewport.pixels;
        let whole = [stage.right() as u32, stage.bottom() as u32];
        scratch.resize(whole[0] as usize * whole[1] as usize, 0);
        self.draw(&mut Canvas::new(scratch, whole));
        let crop = stage.rect().mapped(&Rect::sized(whole), &Rect::sized([1, 1]));
        let drawn = Raster { size: whole, pixels: std::mem::take(scratch), opaque: true };
        let scaled = drawn.scaled(View { size, crop: [crop.x, crop.y, crop.width, crop.height] });
        *scratch = drawn.pixels;
        scaled.ok()
    }

    pub fn to_raster(&self, size: [u32; 2]) -> Raster {
        let mut pixels = vec![0; size[0] as usize * size[1] as usize];
        self.draw(&mut Canvas::new(&mut pixels, size));
        Raster { size, pixels, opaque: true }
    }
}

impl Element {
    /// All the pixels that it may touch. The edge of a rounded shape reaches beyond its area.
    pub fn reach(&self) -> Area {
        let area = self.placing.area;
        let Pixels::Shape(Primitive::Rounded { outline, .. }) = self.pixels else { return area };
        let beyond = outline.unwrap_or(0.0).ceil() as i32 + 1;
        area.moved([-beyond; 2]).hull(area.moved([beyond; 2]))
    }

    pub fn hides(&self, clip: Area) -> bool {
        let Placing { mut area, opacity, smooth, .. } = self.placing;
        if let Some(Smooth { whole, clip, .. }) = smooth {
            area = Area::inside(whole.clipped_to(&clip));
        }
        let fills = |size: [u32; 2]| smooth.is_some() || size == [area.width, area.height];
        let is_solid = match &self.pixels {
            Pixels::Shape(shape) => matches!(shape, Primitive::Fill(color) if color.is_opaque()),
            Pixels::Patch(patch) => patch.raster.opaque && fills(patch.raster.size),
            Pixels::Frame(frame) | Pixels::BlurredFrame(frame) => frame.opaque && fills(frame.size),
        };
        is_solid && opacity == 1.0 && area.covers(clip)
    }
}

impl Compositor<'_, '_> {
    /// The last node through which nothing shows within `clip`.
    fn topmost_that_hides(&self, group: &Group<Element>, clip: Area) -> Option<usize> {
        group.0.iter().rposition(|node| match node {
            DrawNode::Leaf(element) => element.hides(clip.moved(self.shift.map(|by| -by))),
            DrawNode::Transition(transition) => {
                transition.effect.kind == EffectKind::Fade
                    && transition.kept(self.viewport).moved(self.shift).covers(clip)
                    && self.topmost_that_hides(&transition.outgoing, clip).is_some()
            }
        })
    }

    fn group(&mut self, group: &Group<Element>, clip: Area, opacity: f32) {
        let lowest_seen = if opacity == 1.0 { self.topmost_that_hides(group, clip) } else { None };
        for node in &group.0[lowest_seen.unwrap_or(0)..] {
            match node {
                DrawNode::Leaf(element) => self.element(element, clip, opacity),
                DrawNode::Transition(transition) => self.transition(transition, clip, opacity),
            }
        }
    }

    fn transition(&mut self, transition: &Blend<Element>, clip: Area, opacity: f32) {
        let shift = self.shift;
        for piece in transition.pieces(self.viewport, Showing { clip, shift, opacity }) {
            let Piece { group, showing: Showing { clip, shift, opacity }, is_one_picture } = piece;
            self.shift = shift;
            if is_one_picture {
                self.as_one_picture(group, clip, opacity)
            } else {
                self.group(group, clip, opacity)
            }
        }
        self.shift = shift;
    }

    /// Draws the group whole, and then blends back what lay under it.
    fn as_one_picture(&mut self, group: &Group<Element>, clip: Area, opacity: f32) {
        if let [DrawNode::Leaf(only)] = &group.0[..] {
            return self.element(only, clip, opacity);
        }
        let is_flat = group.0.iter().all(|node| matches!(node, DrawNode::Leaf(_)));
        let areas = group.leaves().into_iter().map(|element| element.placing.area.moved(self.shift));
        let hull = if is_flat { areas.reduce(Area::hull) } else { Some(clip) };
        let Some(area) = hull.and_then(|hull| self.canvas.visible(hull, clip)) else { return };
        let mut under = self.spare_raster();
        self.canvas.save(area, &mut under);
        self.group(group, area, 1.0);
        self.canvas.draw(&under, [area.x, area.y], area, 1.0 - opacity);
        self.spare.push(under);
    }

    fn element(&mut self, element: &Element, clip: Area, opacity: f32) {
        let Placing { area, corner, smooth, .. } = element.placing;
        let (area, corner) = (area.moved(self.shift), [corner[0] + self.shift[0], corner[1] + self.shift[1]]);
        let opacity = opacity * element.placing.opacity;
        let reach = element.reach().moved(self.shift);
        let Some(piece) = reach.intersection(clip).filter(|_| opacity > 0.0) else { return };
        if let Some(Smooth { whole, clip, made }) = smooth {
            let [across, down] = self.shift.map(f64::from);
            let shifted = Smooth { whole: whole.moved(across, down), clip: clip.moved(across, down), made };
            return self.smoothly(&element.pixels, shifted, piece, opacity);
        }
        match &element.pixels {
            Pixels::Shape(Primitive::Fill(color)) => {
                self.canvas.fill_faded(piece, color.premultiplied(), opacity)
            }
            &Pixels::Shape(Primitive::Rounded { rect, radius, color, outline }) => {
                // The shape is drawn on a copy, so that it can be clipped and faded. A clipped copy would shade its edge otherwise.
                let Some(part) = self.canvas.visible(reach, self.viewport.pixels) else { return };
                let mut copy = self.spare_raster();
                self.canvas.save(part, &mut copy);
                let rect = rect.moved(f64::from(self.shift[0] - part.x), f64::from(self.shift[1] - part.y));
                Canvas::new(&mut copy.pixels, copy.size).rounded(rect, radius, color, outline);
                self.canvas.draw(&copy, [part.x, part.y], piece, opacity);
                self.spare.push(copy);
            }
            Pixels::Patch(patch) => {
                let corner = [corner[0] + patch.offset[0], corner[1] + patch.offset[1]];
                match element.placing.fraction {
                    Some(fraction) => {
                        self.canvas.draw_shifted(&patch.raster, corner, fraction, piece, opacity)
                    }
                    None => self.canvas.draw(&patch.raster, corner, piece, opacity),
                }
            }
            Pixels::Frame(frame) | Pixels::BlurredFrame(frame) => {
                let replaces =
                    opacity == 1.0 && piece.width == area.width && element.hides(element.placing.area);
                let [top, bottom] =
                    [piece.y, piece.bottom()].map(|y| ((y - area.y) as u32).min(frame.size[1]));
                let is_converted = self.has_converted(frame, &(top..bottom));
                match self.canvas.window(piece).filter(|_| replaces && !is_converted) {
                    Some((pixels, stride)) => frame.paint_rows(top..bottom, pixels, stride),
                    None => self.with_rows_of(frame, top..bottom, |canvas, raster, top| {
                        canvas.draw(raster, [corner[0], corner[1] + top as i32], piece, opacity)
                    }),
                }
            }
        }
    }

    fn smoothly(&mut self, pixels: &Pixels, Smooth { whole, clip, made }: Smooth, piece: Area, opacity: f32) {
        match pixels {
            Pixels::Shape(Primitive::Fill(color) | Primitive::Rounded { color, .. }) => {
                self.canvas.fill_smoothly(whole.clipped_to(&clip), piece, color.premultiplied(), opacity)
            }
            Pixels::Patch(patch) => {
                let ([x, y], [width, height]) = (patch.offset, patch.raster.size);
                let part = Area { x, y, width, height }.rect().mapped(&Rect::sized(made), &whole);
                self.canvas.draw_smoothly(&patch.raster, part, clip, piece, opacity);
            }
            Pixels::Frame(frame) => self.with_rows_of(frame, 0..frame.size[1], |canvas, raster, _| {
                canvas.draw_smoothly(raster, whole, clip, piece, opacity)
            }),
            Pixels::BlurredFrame(frame) => self.with_rows_of(frame, 0..frame.size[1], |canvas, raster, _| {
                if let Some(soft) = blurred(raster) {
                    canvas.draw_smoothly(&soft, whole, clip, piece, opacity)
                }
            }),
        }
    }

    fn has_converted(&self, frame: &ReelFrame, rows: &Range<u32>) -> bool {
        self.converted.as_ref().is_some_and(|(converted, held, _)| {
            converted.shares_pixels_with(frame) && held.start <= rows.start && rows.end <= held.end
        })
    }

    /// `draw` is given these rows or more, and the number of the first.
    fn with_rows_of(
        &mut self,
        frame: &ReelFrame,
        rows: Range<u32>,
        draw: impl FnOnce(&mut Canvas, &Raster, u32),
    ) {
        if !self.has_converted(frame, &rows) {
            let mut raster = self.converted.take().map_or_else(|| self.spare_raster(), |(.., raster)| raster);
            raster.pixels.resize(frame.size[0] as usize * rows.len(), 0);
            (raster.size, raster.opaque) = ([frame.size[0], rows.len() as u32], frame.opaque);
            frame.paint_rows(rows.clone(), &mut raster.pixels, frame.size[0] as usize);
            self.converted = Some((frame.clone(), rows, raster));
        }
        if let Some((_, held, raster)) = &self.converted {
            draw(self.canvas, raster, held.start);
        }
    }

    fn spare_raster(&mut self) -> Raster {
        self.spare.pop().unwrap_or(Raster { size: [0; 2], pixels: Vec::new(), opaque: true })
    }
}
