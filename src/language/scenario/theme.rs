//! Reads a theme.

use super::fields::{Field, Fields};
use super::{Context, Reader};
use crate::base::theme::Theme;
use crate::language::keys::theme;
use crate::language::yaml::Value;

impl Reader<'_> {
    /// A theme without a `base` starts from the one whose text can be read on its background.
    pub(super) fn theme(&mut self, field: Field, context: &Context) -> Option<Theme> {
        let named =
            |is_light: bool| Theme { is_written: true, ..if is_light { Theme::LIGHT } else { Theme::DARK } };
        if !matches!(field.node.value, Value::Map(_)) {
            return self.keyword(field, [false, true]).map(named);
        }
        let mut fields = self.fields(field.node, theme::ALL, "theme: {base: light, accent: teal}")?;
        let [color, background, accent] = [theme::COLOR, theme::BACKGROUND, theme::ACCENT]
            .map(|key| fields.take(key).and_then(|color| self.color(color.node)));
        let [font, heading_font] = [theme::FONT, theme::HEADING_FONT]
            .map(|key| fields.take(key).and_then(|font| self.font(font.node, context)));
        let logo = fields
            .take(theme::LOGO)
            .and_then(|logo| self.picture(logo.node, &mut Fields::default(), context));
        let is_light = fields.take(theme::BASE).and_then(|base| self.keyword(base, [false, true]));
        let base = named(is_light.or(background.map(|color| color.is_light())).unwrap_or(false));
        Some(Theme {
            heading_font: heading_font.or(font.clone()).unwrap_or(base.heading_font),
            font: font.unwrap_or(base.font),
            color: color.unwrap_or(base.color),
            background: background.unwrap_or(base.background),
            accent: accent.unwrap_or(base.accent),
            footer: fields.take(theme::FOOTER).and_then(|footer| self.words(footer)),
            logo: logo.map(usize::from),
            numbers: fields
                .take(theme::NUMBERS)
                .and_then(|numbers| self.boolean(numbers.node))
                .unwrap_or(false),
            is_written: true,
        })
    }
}
