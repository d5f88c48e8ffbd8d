//! The colours and the font of buttons.

use super::theme_of;
use crate::base::stage::{Color, Font, TextStyle};
use crate::base::theme::Theme;
use crate::language::scenario::Script;
use crate::model::net::StepId;

pub const ACCENT: Color = Theme::DARK.accent;

pub(super) struct Paints {
    pub is_themed: bool,
    pub font: Font,
    pub ink: Color,
    pub accent: Color,
    pub face: Color,
    pub hovered_face: Color,
    pub edge: Color,
    pub on_the_accent: Color,
    pub badge: Color,
    pub key: Color,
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
        theme_of(script, step).map_or(Paints::PLAIN, Paints::themed)
    }

    pub fn themed(theme: &Theme) -> Paints {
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

    pub fn style(&self, size: f64) -> TextStyle {
        TextStyle { font: self.font.clone(), color: self.ink, ..TextStyle::plain(size as f32) }
    }
}
