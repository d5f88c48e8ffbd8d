//! Where a picture goes, and how text is set.

use super::fields::{Field, Fields};
use super::{Body, Context, Reader, Role, Script};
use crate::base::stage::{Align, Fit, Font, Look, Rect, TextStyle};
use crate::base::time::Time;
use crate::language::keys::{step, style};
use crate::language::world::PathKind;
use crate::language::yaml::Node;

impl Reader<'_> {
    pub(super) fn look(&mut self, fields: &mut Fields, context: &Context) -> Look {
        let fits = [Fit::Contain, Fit::Cover, Fit::Stretch, Fit::Blur];
        let hint = "write one like `1` or `-1`; higher layers are on top";
        let plain = Look::filling(context.placement);
        let layer = fields.take(step::LAYER).and_then(|layer| self.integer(layer.node, hint));
        Look {
            area: self.area(fields, context),
            fit: fields.take(step::FIT).and_then(|fit| self.keyword(fit, fits)).unwrap_or(plain.fit),
            opacity: fields.take(step::OPACITY).and_then(|opacity| self.share(opacity.node)).unwrap_or(1.0)
                as f32,
            layer: layer.unwrap_or(plain.layer),
            ..plain
        }
    }

    /// `at` and `size`, as a box on the outermost stage.
    pub(super) fn area(&mut self, fields: &mut Fields, context: &Context) -> Rect {
        let stage = context.stage;
        let mut read = |key, example, positive| {
            let node = fields.take(key)?.node;
            if let Some(time) = node.text().filter(|text| key == step::AT && is_a_time(text)) {
                let hint = format!(
                    "`at` is a place, like `{example}`; to have a step come later, write `delay: {time}`"
                );
                self.wrong(node, "two numbers in brackets", hint);
                return None;
            }
            let [across, down] = self.pair(node, example)?;
            self.distance(across, stage.width, positive).zip(self.distance(down, stage.height, positive))
        };
        let (x, y) = read(step::AT, "at: [10%, 40]", false).unwrap_or_default();
        let rest = ((stage.width - x).max(0.0), (stage.height - y).max(0.0));
        let (width, height) = read(step::SIZE, "size: [50%, 200]", true).unwrap_or(rest);
        Rect { x, y, width, height }.mapped(&stage, &context.placement)
    }

    pub(super) fn style(&mut self, field: Option<Field>, context: &Context) -> TextStyle {
        const LINES_ON_A_STAGE: f64 = 15.0;
        const ACROSS: [Align; 4] = [Align::Start, Align::Middle, Align::Middle, Align::End];
        const DOWN: [Align; 5] = [Align::Start, Align::Middle, Align::Middle, Align::Middle, Align::End];
        let mut plain = TextStyle::plain((context.placement.height / LINES_ON_A_STAGE) as f32);
        if let Some(theme) = self.script.themes.get(&context.scope) {
            (plain.font, plain.color) = (theme.font.clone(), theme.color);
        }
        let own = field.and_then(|field| self.fields(field.node, style::ALL, style::EXAMPLE));
        let mut fields = own.unwrap_or_default();
        fields.inherited = context.each.style();
        let align = fields.take(style::ALIGN).and_then(|align| self.keyword(align, ACROSS));
        let valign = fields.take(style::VALIGN).and_then(|align| self.keyword(align, DOWN));
        let mut node = |key| fields.take(key).map(|field| field.node);
        let scale = context.placement.height / context.stage.height;
        let size = node(style::SIZE).and_then(|size| self.distance(size, context.stage.height, true));
        TextStyle {
            font: node(style::FONT).and_then(|font| self.font(font, context)).unwrap_or(plain.font),
            size: size.map_or(plain.size, |size| (size * scale) as f32),
            color: node(style::COLOR).and_then(|color| self.color(color)).unwrap_or(plain.color),
            background: node(style::BACKGROUND)
                .and_then(|color| self.color(color))
                .unwrap_or(plain.background),
            bold: node(style::BOLD).and_then(|bold| self.boolean(bold)).unwrap_or(plain.bold),
            italic: node(style::ITALIC).and_then(|italic| self.boolean(italic)).unwrap_or(plain.italic),
            align: align.unwrap_or(plain.align),
            valign: valign.unwrap_or(plain.valign),
        }
    }

    /// A file if it looks like a path or is there, else a family's name.
    pub(super) fn font(&mut self, node: &Node, context: &Context) -> Option<Font> {
        let name = self.name(node)?.text;
        let lower = name.to_lowercase();
        let has_extension =
            [".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"].iter().any(|end| lower.ends_with(end));
        let is_a_file = || self.world.kind_of(&context.folder.join(&*name)) == PathKind::OtherFile;
        if has_extension || name.contains(['/', '\\']) || is_a_file() {
            let file = self.file(node, Role::Font, context)?;
            Some(Font::File(self.script.files[file].path.clone()))
        } else {
            Some(Font::Family(name))
        }
    }
}

/// A bare number reads as seconds too, but may as well be half of a place.
fn is_a_time(text: &str) -> bool {
    text.parse::<Time>().is_ok() && text.parse::<f64>().is_err()
}

/// In a show that has slides, clocks and tickers that name no font take the slides' own, even if no theme is written.
pub(super) fn match_the_slides(script: &mut Script) {
    for step in &mut script.steps {
        let style = match &mut step.body {
            Body::Clock(_, style) => style,
            Body::Ticker(ticker) => &mut ticker.style,
            _ => continue,
        };
        if script.has_slides && style.font == Font::Bundled {
            style.font = Font::Slides;
        }
    }
}
