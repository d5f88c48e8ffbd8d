//! The items of a display list, on a page.

use resvg::tiny_skia::Stroke;

use super::page::HandoutPage;
use crate::base::stage::Rect;
use crate::language::scenario::Script;
use crate::media::pdf;
use crate::paint::canvas::rounded_path;
use crate::render::picture::{Drawable, FlatItem, Visual};

impl HandoutPage<'_> {
    pub fn draw_flat(&mut self, FlatItem { item, pixels }: &FlatItem, script: &Script) {
        let Some((patch, rect)) = pixels else { return self.draw(item) };
        self.within(item.clip, item.opacity, |page| {
            page.draw_pixels(&patch.raster, *rect);
            if let Visual::Image(file) = item.source
                && let Some(source) = &script.files[file].page
            {
                page.lay_the_words_of(source, item);
            }
        });
    }

    /// Draws words or a shape. A picture needs its pixels, and is left out.
    pub fn draw(&mut self, item: &Drawable) {
        let Some(visible) = item.visible() else { return };
        self.within(item.clip, item.opacity, |page| match &item.source {
            Visual::Fill(color) => page.fill(item.transform, *color),
            &Visual::Rounded { radius, color, outline } => {
                let path = rounded_path(item.transform, radius).and_then(|path| match outline {
                    Some(width) => path.stroke(&Stroke { width: width as f32, ..Stroke::default() }, 4.0),
                    None => Some(path),
                });
                path.inspect(|path| page.fill_path(path, color));
            }
            Visual::Text(paragraph) | Visual::Running(paragraph) => {
                // Words keep their size, unless they move with their box.
                let growth =
                    item.largest.map_or(1.0, |_| item.transform.width / f64::from(paragraph.size[0]));
                let (width, height) = (item.transform.width / growth, item.transform.height / growth);
                let own_box = Rect { x: 0.0, y: 0.0, width, height };
                page.within(visible, item.opacity, |page| {
                    page.move_onto(own_box, item.transform);
                    page.write(paragraph, visible.mapped(&item.transform, &own_box));
                });
            }
            Visual::Image(_) | Visual::Moving(_) | Visual::Blurred(_) => {}
        });
    }

    /// A page of another PDF is drawn as a picture, and this lets its words be found all the same.
    fn lay_the_words_of(&mut self, source: &pdf::Page, item: &Drawable) {
        let [width, height] = source.shape().map(|side| f64::from(side) / 1000.0);
        let own_box = Rect { x: 0.0, y: 0.0, width, height };
        let visible = item.clip.mapped(&item.transform, &own_box);
        let can_be_found = |letter: &pdf::Letter| {
            !letter.text.is_empty() && letter.size > 0.0 && visible.contains(letter.origin)
        };
        self.move_onto(own_box, item.transform);
        self.write_unseen(source.letters().into_iter().filter(can_be_found));
    }
}
