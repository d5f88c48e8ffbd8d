//! Where a picture goes, and how text is set.

use super::fields::{Field, Fields};
use super::yaml::Node;
use super::{Context, Reader, Role, keys};
use crate::base::stage::{Align, Fit, Font, Look, Rect, TextStyle};

impl Reader {
    pub(super) fn look(&mut self, fields: &mut Fields, context: &Context) -> Look {
        let mut look = Look::filling(self.area(fields, context));
        let fits = [("contain", Fit::Contain), ("cover", Fit::Cover), ("stretch", Fit::Stretch)];
        look.fit = fields.take("fit").and_then(|fit| self.keyword(fit.node, &fits)).unwrap_or(look.fit);
        look.opacity =
            fields.take("opacity").and_then(|opacity| self.share(opacity.node)).unwrap_or(1.0) as f32;
        let hint = "write one like `1` or `-1`; higher layers are on top";
        look.layer = fields.take("layer").and_then(|layer| self.integer(layer.node, hint)).unwrap_or(0);
        look
    }

    /// `at` and `size`, as a box on the outermost stage.
    pub(super) fn area(&mut self, fields: &mut Fields, context: &Context) -> Rect {
        let stage = context.stage;
        let mut read = |name, example, positive| {
            let [across, down] = self.pair(fields.take(name)?.node, example)?;
            self.distance(across, stage.width, positive).zip(self.distance(down, stage.height, positive))
        };
        let (x, y) = read("at", "at: [10%, 40]", false).unwrap_or_default();
        let rest = ((stage.width - x).max(0.0), (stage.height - y).max(0.0));
        let (width, height) = read("size", "size: [50%, 200]", true).unwrap_or(rest);
        Rect { x, y, width, height }.mapped(&stage, &context.placement)
    }

    pub(super) fn style(&mut self, field: Option<Field>, context: &Context) -> TextStyle {
        const LINES_ON_A_STAGE: f64 = 15.0;
        const ACROSS: &[(&str, Align)] = &[
            ("left", Align::Start),
            ("center", Align::Middle),
            ("centre", Align::Middle),
            ("right", Align::End),
        ];
        const DOWN: &[(&str, Align)] = &[
            ("top", Align::Start),
            ("middle", Align::Middle),
            ("center", Align::Middle),
            ("centre", Align::Middle),
            ("bottom", Align::End),
        ];
        let plain = TextStyle::plain((context.placement.height / LINES_ON_A_STAGE) as f32);
        let Some(mut fields) =
            field.and_then(|style| self.fields(style.node, keys::STYLE, "style: {size: 64, bold: true}"))
        else {
            return plain;
        };
        let mut node = |name| fields.take(name).map(|field| field.node);
        let scale = context.placement.height / context.stage.height;
        let size = node("size").and_then(|size| self.distance(size, context.stage.height, true));
        TextStyle {
            font: node("font").and_then(|font| self.font(font, context)).unwrap_or(plain.font),
            size: size.map_or(plain.size, |size| (size * scale) as f32),
            color: node("color").and_then(|color| self.color(color)).unwrap_or(plain.color),
            background: node("background").and_then(|color| self.color(color)).unwrap_or(plain.background),
            bold: node("bold").and_then(|bold| self.boolean(bold)).unwrap_or(plain.bold),
            italic: node("italic").and_then(|italic| self.boolean(italic)).unwrap_or(plain.italic),
            align: node("align").and_then(|align| self.keyword(align, ACROSS)).unwrap_or(plain.align),
            valign: node("valign").and_then(|align| self.keyword(align, DOWN)).unwrap_or(plain.valign),
        }
    }

    /// A file if it looks like a path or is there, else a family's name.
    fn font(&mut self, node: &Node, context: &Context) -> Option<Font> {
        let name = self.name(node)?.text;
        let lower = name.to_lowercase();
        let has_extension =
            [".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"].iter().any(|end| lower.ends_with(end));
        if has_extension || name.contains(['/', '\\']) || context.folder.join(&*name).is_file() {
            let file = self.file(node, Role::Font, context)?;
            Some(Font::File(self.script.files[file].path.clone()))
        } else {
            Some(Font::Family(name))
        }
    }
}
