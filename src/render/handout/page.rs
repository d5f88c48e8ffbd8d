//! Draws shapes and pictures on a page of a PDF. As on the stage, y runs downward.

use std::collections::BTreeSet;

use pdf_writer::{Content, Name, Ref};
use resvg::tiny_skia::{Path, PathSegment, Point};

use super::fonts::EmbeddedFonts;
use super::images::Images;
use super::objects::{Objects, resource_name};
use crate::base::stage::{Color, Rect};
use crate::media::Raster;
use crate::paint::typeset::Typesetter;

/// What all pages draw with.
#[derive(Default)]
pub(super) struct Shared {
    pub objects: Objects,
    pub fonts: EmbeddedFonts,
    pub images: Images,
    pub typesetter: Typesetter,
}

#[derive(Default)]
pub(super) struct Uses {
    pub fonts: BTreeSet<Ref>,
    pub images: BTreeSet<Ref>,
    pub opacities: BTreeSet<u8>,
}

pub(super) struct DrawnPage {
    /// The size is in points.
    pub paper: Rect,
    pub content: Ref,
    pub uses: Uses,
}

pub(super) struct HandoutPage<'a> {
    pub shared: &'a mut Shared,
    pub content: Content,
    pub uses: Uses,
    paper: Rect,
    /// The opacity of the item that is being drawn.
    opacity: f32,
    /// The colour that is set, with that opacity in it.
    ink: Option<Color>,
}

pub(super) fn opacity_name(level: u8) -> String {
    format!("A{level}")
}

impl<'a> HandoutPage<'a> {
    pub fn new(paper: Rect, shared: &'a mut Shared) -> HandoutPage<'a> {
        let mut content = Content::new();
        content.save_state().transform([1.0, 0.0, 0.0, -1.0, 0.0, paper.height as f32]);
        HandoutPage { shared, content, uses: Uses::default(), paper, opacity: 1.0, ink: None }
    }

    pub fn finish(mut self) -> DrawnPage {
        self.content.restore_state();
        let content = self.shared.objects.add_stream(&self.content.finish());
        DrawnPage { paper: self.paper, content, uses: self.uses }
    }

    /// From now on, what is drawn at `from` lands on `to`.
    pub fn move_onto(&mut self, from: Rect, to: Rect) {
        let Rect { x, y, width, height } = Rect::UNIT.mapped(&from, &to);
        self.content.transform([width, 0.0, 0.0, height, x, y].map(|value| value as f32));
    }

    /// Clips and fades what `draw` draws. Any move that it makes ends with it.
    pub fn within(&mut self, clip: Rect, opacity: f32, draw: impl FnOnce(&mut Self)) {
        let before = (std::mem::replace(&mut self.opacity, opacity), self.ink);
        self.content.save_state();
        self.trace_rect(clip).clip_nonzero().end_path();
        draw(self);
        self.content.restore_state();
        (self.opacity, self.ink) = before;
    }

    pub fn set_color(&mut self, color: Color) {
        let ink = color.with_alpha((f32::from(color.0[3]) * self.opacity).round() as u8);
        let before = self.ink.replace(ink);
        if before != Some(ink) {
            let [red, green, blue, _] = ink.0.map(|level| f32::from(level) / 255.0);
            self.content.set_fill_rgb(red, green, blue);
        }
        if before.map_or(255, |before| before.0[3]) != ink.0[3] {
            self.uses.opacities.insert(ink.0[3]);
            self.content.set_parameters(Name(opacity_name(ink.0[3]).as_bytes()));
        }
    }

    pub fn fill(&mut self, rect: Rect, color: Color) {
        self.set_color(color);
        self.trace_rect(rect).fill_nonzero();
    }

    pub fn fill_path(&mut self, path: &Path, color: Color) {
        self.set_color(color);
        let mut pen = Point::zero();
        for segment in path.segments() {
            let (pulls, to) = match segment {
                PathSegment::MoveTo(to) => {
                    self.content.move_to(to.x, to.y);
                    pen = to;
                    continue;
                }
                PathSegment::Close => {
                    self.content.close_path();
                    continue;
                }
                PathSegment::LineTo(to) => (None, to),
                // A PDF has only cubic curves.
                PathSegment::QuadTo(pull, to) => {
                    let nearer = |end: Point| {
                        Point::from_xy((end.x + 2.0 * pull.x) / 3.0, (end.y + 2.0 * pull.y) / 3.0)
                    };
                    (Some([pen, to].map(nearer)), to)
                }
                PathSegment::CubicTo(one, other, to) => (Some([one, other]), to),
            };
            match pulls {
                Some([one, other]) => self.content.cubic_to(one.x, one.y, other.x, other.y, to.x, to.y),
                None => self.content.line_to(to.x, to.y),
            };
            pen = to;
        }
        self.content.fill_nonzero();
    }

    pub fn draw_pixels(&mut self, raster: &Raster, rect: Rect) {
        let id = self.shared.images.add(raster, &mut self.shared.objects);
        self.uses.images.insert(id);
        self.set_color(Color::BLACK);
        let onto_the_rect =
            [rect.width, 0.0, 0.0, -rect.height, rect.x, rect.bottom()].map(|value| value as f32);
        self.content.save_state().transform(onto_the_rect);
        self.content.x_object(Name(resource_name(id).as_bytes())).restore_state();
    }

    fn trace_rect(&mut self, Rect { x, y, width, height }: Rect) -> &mut Content {
        self.content.rect(x as f32, y as f32, width as f32, height as f32)
    }
}
