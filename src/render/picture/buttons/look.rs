//! How buttons are drawn.

use unicode_width::UnicodeWidthStr;

use super::exits::{is_a_sign_in_a_row, turned_round};
use super::layout::longest_label;
use super::{Buttons, Highlight, PlacedButton, theme_of};
use crate::base::stage::{Align, Color, Fit, Font, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::Block;
use crate::language::scenario::Script;
use crate::model::engine::Target;
use crate::model::net::StepId;
use crate::paint::slide::runs_leftward;
use crate::paint::typeset::{HanForms, Paragraph};
use crate::render::picture::display::{Drawable, Owner, Visual};
use crate::render::picture::placement::han_forms;
use crate::show::Show;

pub const ACCENT: Color = Theme::DARK.accent;

pub(super) struct Paints {
    is_themed: bool,
    pub font: Font,
    pub ink: Color,
    pub accent: Color,
    pub face: Color,
    hovered_face: Color,
    pub edge: Color,
    pub on_the_accent: Color,
    badge: Color,
    key: Color,
}

impl Paints {
    const PLAIN: Paints = Paints {
        is_themed: false,
        font: Font::Bundled,
        ink: Color::WHITE,
        accent: ACCENT,
        face: Color([24, 28, 38, 235]),
        hovered_face: Color([58, 68, 92, 245]),
        edge: Color([255, 255, 255, 110]),
        badge: Color([255, 255, 255, 46]),
        key: ACCENT,
        on_the_accent: Color::BLACK,
    };

    pub fn of(script: &Script, step: StepId) -> Paints {
        let Some(theme) = theme_of(script, step) else { return Paints::PLAIN };
        Paints {
            is_themed: true,
            font: theme.font.clone(),
            ink: theme.color,
            accent: theme.accent,
            face: theme.card().with_alpha(248),
            hovered_face: theme.card().towards(theme.accent, 0.16).with_alpha(255),
            edge: theme.hairline(),
            on_the_accent: theme.background.with_alpha(255),
            badge: theme.accent,
            key: theme.background.with_alpha(255),
        }
    }
}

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
        for placed in &self.drawn {
            let PlacedButton { target, rect: button, .. } = *placed;
            let (is_hovered, paints) =
                (highlight.hovered == Some(target), Paints::of(self.script, target.wait().step));
            let (edge, width) = match (highlight.focused == Some(target), is_hovered) {
                (true, _) => (paints.accent, 2.0 * line),
                (false, true) => (paints.ink, line),
                (false, false) => (paints.edge, line),
            };
            let (first_item, radius) = (items.len(), self.line_height(button) * 0.22);
            let face = if is_hovered { paints.hovered_face } else { paints.face };
            items.push(self.rounded(button, radius, face, None));
            items.push(self.rounded(button, radius, edge, Some(width)));
            let mut strip = button;
            if let Some(file) = placed.button.image {
                let has_a_label = placed.button.label.is_some();
                strip.height =
                    if has_a_label { self.line_height(button).min(0.3 * button.height) } else { 0.0 };
                strip.y = button.bottom() - strip.height;
                let inset = (radius / 2.0).min(0.1 * button.width);
                let height = strip.y - button.y - inset - if has_a_label { 0.0 } else { inset };
                let room = Rect { width: button.width - 2.0 * inset, height, ..button.moved(inset, inset) };
                if let Some(size) = show.file_info(file).and_then(|info| info.size) {
                    items.push(Drawable::new(Visual::Image(file), room.fit(size, Fit::Contain), stage));
                }
            }
            if let Some(label) = &placed.button.words {
                items.extend(self.words(placed, label, strip, &paints));
            }
            items[first_item..].iter_mut().for_each(|item| item.origin = Some(Owner::Button(target)));
        }
        items.extend(self.items_of_settings());
        items
    }

    /// The height that its words and its corners go by, which in a tall button is less than its own.
    fn line_height(&self, button: Rect) -> f64 {
        let stage = self.script.stage.rect();
        button.height.min(0.15 * stage.width.min(stage.height))
    }

    /// A button's key on a badge, and its label beside that.
    fn words(&self, placed: &PlacedButton, label: &Block, button: Rect, paints: &Paints) -> Vec<Drawable> {
        let (mut items, line) = (Vec::new(), self.line_height(button));
        let inset = line * 0.2;
        let plain = |size: f64| TextStyle {
            font: paints.font.clone(),
            color: paints.ink,
            ..TextStyle::plain(size as f32)
        };
        let runs_leftward = paints.is_themed && runs_leftward(label).unwrap_or(self.script.runs_leftward());
        let mirrored = |rect: Rect| {
            if runs_leftward { Rect { x: button.x + button.right() - rect.right(), ..rect } } else { rect }
        };
        let mut room = Rect { x: button.x + inset, width: button.width - 2.0 * inset, ..button };
        if let Some(key) = &placed.button.key {
            let height = line - 2.0 * inset;
            let width = height * (0.6 + 0.4 * key.chars().count() as f64);
            let badge = Rect { y: button.y + inset + (button.height - line) / 2.0, width, height, ..room };
            let style = TextStyle { bold: true, color: paints.key, ..plain(height * 0.52) };
            items.push(self.rounded(mirrored(badge), line * 0.132, paints.badge, None));
            items.push(self.text(fitted(&Block::plain(key.to_uppercase()), badge, style), mirrored(badge)));
            room = Rect { x: badge.right() + inset / 2.0, width: room.width - width - inset / 2.0, ..room };
        }
        let mut style = plain(line * if paints.is_themed { 0.4 } else { 0.38 });
        if paints.is_themed && placed.button.key.is_some() {
            style.align = if runs_leftward { Align::End } else { Align::Start };
            room = Rect { x: room.x + inset, width: room.width - inset, ..room };
        }
        if paints.is_themed
            && let (Target::Option { question, .. }, None) = (placed.target, placed.button.at)
        {
            style.size = style.size.min(size_for(longest_label(self.script.answers(question)), room));
        }
        let is_a_sign = is_a_sign_in_a_row(self.script, placed.target);
        if is_a_sign {
            style.size = (line * 0.6) as f32;
        }
        let han_forms = han_forms(self.script).or_else(|| self.han_forms_beside(placed.target));
        let mut paragraph = Paragraph { han_forms, behind: paints.face, ..fitted(label, room, style) };
        if is_a_sign && self.script.runs_leftward() {
            paragraph.text = turned_round(&paragraph.text).into();
        }
        items.push(self.text(paragraph, mirrored(room)));
        items
    }

    /// A label that is all in Han letters takes the forms that kana or Hangul in its question's other labels call for.
    fn han_forms_beside(&self, target: Target) -> Option<HanForms> {
        let own = self.script.button(target)?.label.as_deref().filter(|label| !label.is_ascii())?;
        let others = self
            .script
            .answers(target.wait().step)
            .iter()
            .filter_map(|answer| answer.button.label.as_deref());
        std::iter::once(own).chain(others).find_map(HanForms::of_text)
    }

    pub(super) fn rounded(&self, rect: Rect, radius: f64, color: Color, outline: Option<f64>) -> Drawable {
        Drawable::new(Visual::Rounded { radius, color, outline }, rect, self.script.stage.rect())
    }

    pub(super) fn text(&self, paragraph: Paragraph, rect: Rect) -> Drawable {
        Drawable::new(Visual::Text(Box::new(paragraph)), rect, self.script.stage.rect())
    }
}

/// Long text is set smaller than the style says.
pub(super) fn fitted(words: &Block, rect: Rect, mut style: TextStyle) -> Paragraph {
    style.size = style.size.min(size_for(words.as_seen().width(), rect));
    let plain = Paragraph::new(words.text.as_str().into(), style, [rect.width as f32, rect.height as f32]);
    Paragraph { emphasis: words.emphasis.clone(), formulas: words.formulas.clone(), ..plain }
}

/// The largest size of type at which so many characters fit.
fn size_for(characters: usize, rect: Rect) -> f32 {
    // The room that a character takes in wrapped text, in square ems.
    const CHARACTER: f64 = 1.15;
    (rect.width.max(0.0) * rect.height / (characters.max(1) as f64 * CHARACTER)).sqrt() as f32
}
