//! Decoded layers to a canvas.

use std::sync::Arc;

use super::layer::{Paint, Placing};
use crate::base::stage::Color;
use crate::media::{Frame, Raster};
use crate::paint::canvas::{Area, Canvas, over};
use crate::paint::typeset::Patch;

/// A picture that is ready to draw. Two that are equal draw the same pixels.
#[derive(Clone, PartialEq)]
pub struct Composition {
    pub(super) stage: Area,
    pub(super) background: Color,
    pub(super) elements: Vec<Element>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Element {
    pub pixels: Pixels,
    pub placing: Placing,
}

#[derive(Clone)]
pub(super) enum Pixels {
    Paint(Paint),
    Patch(Arc<Patch>),
    Frame(Frame),
}

impl PartialEq for Pixels {
    fn eq(&self, other: &Pixels) -> bool {
        match (self, other) {
            (Pixels::Paint(one), Pixels::Paint(other)) => one == other,
            (Pixels::Patch(one), Pixels::Patch(other)) => Arc::ptr_eq(one, other),
            (Pixels::Frame(one), Pixels::Frame(other)) => one.shares_pixels_with(other),
            _ => false,
        }
    }
}

thread_local! {
    /// For a video frame that is blended, and for what lies under an incoming group. Fresh memory for
    /// each frame would cost more than the blending.
    static SCRATCH: std::cell::RefCell<[Raster; 2]> =
        std::cell::RefCell::new([(); 2].map(|()| Raster { size: [0; 2], pixels: Vec::new(), opaque: true }));
}

impl Composition {
    /// Sets every pixel of `canvas`.
    pub fn draw(&self, canvas: &mut Canvas) {
        let black = Color::BLACK.premultiplied();
        canvas.area().without(self.stage).for_each(|bar| canvas.fill(bar, black));
        let lowest_seen = self.elements.iter().rposition(|element| element.hides(self.stage));
        if lowest_seen.is_none() {
            canvas.fill(self.stage, over(self.background.premultiplied(), black));
        }
        SCRATCH.with_borrow_mut(|[frame, under]| {
            for group in self.elements[lowest_seen.unwrap_or(0)..]
                .chunk_by(|a, b| a.placing.incoming == b.placing.incoming)
            {
                match (group, group[0].placing.incoming) {
                    ([_, _, ..], Some((_, share))) => {
                        let area = group
                            .iter()
                            .map(|element| element.placing.area)
                            .fold(group[0].placing.area, Area::hull);
                        let Some(area) = area.intersection(canvas.area()) else { continue };
                        canvas.save(area, under);
                        group.iter().for_each(|element| element.draw(canvas, 1.0, frame));
                        canvas.draw(under, [area.x, area.y], area, 1.0 - share);
                    }
                    (_, incoming) => group.iter().for_each(|element| {
                        element.draw(canvas, incoming.map_or(1.0, |(_, share)| share), frame)
                    }),
                }
            }
        });
    }

    pub fn to_raster(&self, size: [u32; 2]) -> Raster {
        let mut pixels = vec![0; size[0] as usize * size[1] as usize];
        self.draw(&mut Canvas::new(&mut pixels, size));
        Raster { size, pixels, opaque: true }
    }
}

impl Element {
    fn hides(&self, stage: Area) -> bool {
        let Placing { area, opacity, incoming, outgoing, .. } = self.placing;
        let fills = |size: [u32; 2]| size == [area.width, area.height];
        let is_solid = match &self.pixels {
            Pixels::Paint(paint) => matches!(paint, Paint::Fill(color) if color.is_opaque()),
            Pixels::Patch(patch) => patch.raster.opaque && fills(patch.raster.size),
            Pixels::Frame(frame) => frame.opaque && fills(frame.size),
        };
        is_solid
            && area.covers(stage)
            && opacity == 1.0
            && incoming.is_none()
            && outgoing.is_none_or(|(kept, _)| kept.covers(stage))
    }

    fn draw(&self, canvas: &mut Canvas, share: f32, scratch: &mut Raster) {
        let Placing { area, corner, opacity, outgoing, .. } = self.placing;
        let opacity = opacity * share;
        let (kept, left) = outgoing.unwrap_or((area, 1.0));
        let pieces = area.intersection(kept).map(|kept| (kept, opacity)).into_iter();
        let pieces = pieces
            .chain(area.without(kept).map(|piece| (piece, opacity * left)))
            .filter(|&(_, opacity)| opacity > 0.0);
        match &self.pixels {
            Pixels::Paint(Paint::Fill(color)) => {
                pieces.for_each(|(piece, opacity)| canvas.fill_faded(piece, color.premultiplied(), opacity))
            }
            &Pixels::Paint(Paint::Rounded { rect, radius, color, outline }) => {
                canvas.rounded(rect, radius, color, outline)
            }
            Pixels::Patch(patch) => {
                let corner = [corner[0] + patch.offset[0], corner[1] + patch.offset[1]];
                pieces.for_each(|(piece, opacity)| canvas.draw(&patch.raster, corner, piece, opacity));
            }
            Pixels::Frame(frame) => {
                let replaces = frame.opaque
                    && opacity == 1.0
                    && kept.covers(area)
                    && frame.size == [area.width, area.height];
                if let Some((pixels, stride)) = canvas.window(area).filter(|_| replaces) {
                    return frame.paint(pixels, stride);
                }
                scratch.pixels.resize(frame.size[0] as usize * frame.size[1] as usize, 0);
                (scratch.size, scratch.opaque) = (frame.size, frame.opaque);
                frame.paint(&mut scratch.pixels, frame.size[0] as usize);
                pieces.for_each(|(piece, opacity)| canvas.draw(scratch, corner, piece, opacity));
            }
        }
    }
}
