//! How the viewer takes an option or an exit: by a key, a button or an area.

use std::collections::HashMap;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::{Button, Context, Reader};
use crate::base::diagnostic::{Code, Diagnostic, Sources, Span, quoted};
use crate::language::keys::{area, exit};
use crate::language::markdown::Block;
use crate::language::yaml::{self, Node};

/// Whether an option or an exit has a key, a button or an area, or was plainly meant to.
pub(super) fn has_a_way_to_be_taken(fields: &Fields) -> bool {
    let mut keys = exit::WAYS_TO_TAKE_IT.iter().chain(&[exit::AT, exit::SIZE]);
    fields.doubtful || keys.any(|key| fields.peek(key).is_some())
}

impl Reader<'_> {
    /// `owner` is the word for what stands at `whole`.
    pub(super) fn button(
        &mut self,
        owner: &str,
        whole: Span,
        fields: &mut Fields,
        context: &Context,
    ) -> Button {
        let [key, label, area, image] =
            [exit::KEY, exit::LABEL, exit::AREA, exit::IMAGE].map(|key| fields.take(key));
        let [at, size] = [exit::AT, exit::SIZE].map(|key| fields.peek(key));
        if let Some(placed) = at.or(size).filter(|_| label.or(image).is_none() && !fields.doubtful) {
            let message = format!("this {owner} has no button for `{}` to place", placed.key.name);
            let hint = "give it a `label` or an `image`; for a part of the stage that is not drawn, write `area: {at: ..., size: ...}`";
            self.complain(Code::BadValue, placed.key_span, message, hint);
        }
        let rect = self.area(fields, context);
        let area =
            area.and_then(|area| self.fields(area.node, area::ALL, "area: {at: [0, 0], size: [50%, 100%]}"));
        let written = label.and_then(|label| self.words(label));
        let words = label.and_then(|label| self.label(label.node)).map(Box::new);
        Button {
            span: key.or(label).map_or(whole, |field| field.span()),
            key: key.and_then(|key| self.key_of_a_button(key)),
            as_seen: words.as_ref().map(|words| words.as_seen()).unwrap_or_default(),
            words,
            label: written,
            area: area.map(|mut area| self.area(&mut area, context).clipped_to(&context.placement)),
            at: at.map(|_| [rect.x, rect.y]),
            size: size.map(|_| [rect.width, rect.height]),
            image: image.and_then(|image| self.picture(image.node, &mut Fields::default(), context)),
            set: fields.take(exit::SET).map(|set| self.assignments(set).into()).unwrap_or_default(),
        }
    }

    /// `owner` is the word for what each of the buttons takes.
    pub(super) fn distinct_keys<'b>(&mut self, owner: &str, buttons: impl Iterator<Item = &'b Button>) {
        let mut seen = HashMap::new();
        for Button { key, span, .. } in buttons {
            if let Some((key, first)) = key.as_ref().and_then(|key| Some((key, seen.insert(key, *span)?))) {
                let message = format!("two {owner}s are on the key {}", quoted(key));
                let hint = format!("give each {owner} a key of its own");
                let clash = Diagnostic::new(Code::Conflict, *span, message, hint);
                self.report(clash.with_note(first, "this one has it too"));
            }
        }
    }

    pub(super) fn label(&mut self, node: &Node) -> Option<Block> {
        let (label, span) = (node.words()?, node.written_at());
        let (words, formulas) = Block::label(&label);
        let locate = |sources: &Sources, bytes| yaml::find_in_source(sources, span, &label.written, bytes);
        self.place_formulas(&formulas, &label.written, span, &locate);
        Some(words)
    }

    fn key_of_a_button(&mut self, field: Field) -> Option<Arc<str>> {
        let key: Arc<str> = self.key(field.node)?.into();
        self.refuse_the_key_of_a_setting(&key, field.span(), &self.settings.clone());
        Some(key)
    }
}
