//! How buttons are drawn.

use std::collections::HashMap;

use super::paints::Paints;
use super::{Buttons, Highlight, PlacedButton};
use crate::base::stage::{Color, Fit, Rect};
use crate::paint::typeset::Paragraph;
use crate::render::picture::display::{Drawable, Owner, Visual};
use crate::show::Show;

impl Buttons<'_> {
    pub(in crate::render::picture) fn items(&self, show: &Show, highlight: Highlight) -> Vec<Drawable> {
        let mut items = Vec::new();
        let stage = self.script.stage.rect();
        let line = stage.height / 360.0;
        for &PlacedButton { target, rect: area, .. } in &self.areas {
            if [highlight.hovered, highlight.focused].contains(&Some(target)) {
                let accent = Paints::of(self.script, target.wait().step).accent;
                items.push(self.rounded(area, 4.0 * line, accent, Some(2.0 * line)));
            }
        }
        let mut menus = HashMap::new();
        for placed in &self.drawn {
            let PlacedButton { target, rect: button, .. } = *placed;
            let (is_hovered, paints) =
                (highlight.hovered == Some(target), Paints::of(self.script, target.wait().step));
            let (edge, width) = match (highlight.focused == Some(target), is_hovered) {
                (true, _) => (paints.accent, 2.0 * line),
                (false, true) => (paints.ink, line),
                (false, false) => (paints.edge, line),
            };
            let menu = menus.entry(target.wait().step).or_insert_with_key(|&step| self.menu(step));
            let (first_item, card) = (items.len(), menu.card_of(placed));
            // The picture on a card comes nearer to the corners.
            let radius = self.line_height(button) * if card.is_some() { 0.13 } else { 0.22 };
            let face = if is_hovered { paints.hovered_face } else { paints.face };
            items.push(self.rounded(button, radius, face, None));
            items.push(self.rounded(button, radius, edge, Some(width)));
            let (picture, words) = match card {
                Some(card) => self.on_a_card(placed, card, menu, &paints),
                None => self.over_a_strip(placed, radius, menu, &paints),
            };
            if let Some(file) = placed.button.image
                && let Some(size) = show.file_info(file).and_then(|info| info.size)
            {
                items.push(Drawable::new(Visual::Image(file), picture.fit(size, Fit::Contain), stage));
            }
            items.extend(words);
            items[first_item..].iter_mut().for_each(|item| item.origin = Some(Owner::Button(target)));
        }
        items.extend(self.items_of_settings());
        items
    }

    /// The height that its words and its corners go by, which in a tall button is less than its own.
    pub(super) fn line_height(&self, button: Rect) -> f64 {
        let stage = self.script.stage.rect();
        button.height.min(0.15 * stage.width.min(stage.height))
    }

    pub(super) fn rounded(&self, rect: Rect, radius: f64, color: Color, outline: Option<f64>) -> Drawable {
        Drawable::new(Visual::Rounded { radius, color, outline }, rect, self.script.stage.rect())
    }

    pub(super) fn text(&self, paragraph: Paragraph, rect: Rect) -> Drawable {
        Drawable::new(Visual::Text(Box::new(paragraph)), rect, self.script.stage.rect())
    }
}
