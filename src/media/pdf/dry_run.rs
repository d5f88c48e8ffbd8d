//! Goes through a page's instructions and draws nothing.

use std::panic::resume_unwind;
use std::time::Instant;

use hayro::hayro_interpret::font::{GlyphRun, PositionedGlyph};
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    SoftMask, TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, Rect};

use super::fonts;

pub(super) struct DrawLimit {
    pub shapes: u64,
    pub deadline: Instant,
}

struct ShapeCounter<F> {
    left: DrawLimit,
    on_glyph: F,
}

/// What the interpreter is unwound with, since it has no other way to stop.
struct Stopped;

/// Tells whether it got through within the limit. Each visible glyph comes with its place, in points from the
/// page's top left corner.
pub(super) fn run(page: &Page, limit: DrawLimit, on_glyph: impl FnMut(&PositionedGlyph, Affine)) -> bool {
    let (width, height) = page.render_dimensions();
    let (transform, cache) = (page.initial_transform(true).to_kurbo(), InterpreterCache::new());
    let whole = Rect::new(0.0, 0.0, width.into(), height.into());
    let mut context = Context::new(transform, whole, &cache, page.xref(), fonts::settings());
    let mut counter = ShapeCounter { left: limit, on_glyph };
    let run = std::panic::AssertUnwindSafe(|| interpret_page(page, &mut context, &mut counter));
    match std::panic::catch_unwind(run) {
        Ok(()) => true,
        Err(cause) if cause.is::<Stopped>() => false,
        Err(cause) => resume_unwind(cause),
    }
}

impl<F> ShapeCounter<F> {
    fn count(&mut self, shapes: usize) {
        self.left.shapes = self.left.shapes.saturating_sub(shapes as u64);
        if self.left.shapes == 0 || Instant::now() > self.left.deadline {
            resume_unwind(Box::new(Stopped));
        }
    }
}

impl<'a, F: FnMut(&PositionedGlyph, Affine)> Device<'a> for ShapeCounter<F> {
    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {
        self.count(1);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.count(run.glyphs().len());
        if !matches!(mode, DrawMode::Invisible) {
            for glyph in run.glyphs() {
                (self.on_glyph)(glyph, props.transform * glyph.transform());
            }
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.count(1);
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.count(1);
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.count(1);
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
