//! The slides of a Markdown deck as plain steps.

use super::fields::{Field, Fields};
use super::slide::SlideText;
use super::{Body, Context, Reader};
use crate::language::keys::step;
use crate::language::markdown::Dialect;

impl Reader<'_> {
    pub(super) fn markdown_deck(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let (transition, inside) = self.for_members(fields, context);
        let context =
            &Context { each: inside.each.or_length(step::UNTIL, "next", kind.span()).into(), ..inside };
        let text = SlideText { text: "", dialect: Dialect::Deck, span: kind.span(), locate: &|_, _| None };
        let fields = Fields::new(Vec::new(), context.each.keys());
        let read = |reader: &mut Reader, fields: &mut Fields, inside: &Context| {
            reader.read_slide(text, fields, inside)
        };
        let members = vec![self.picture_step(step::SLIDE, kind.span(), fields, context, read)];
        Body::Sequence { members, transition }
    }
}
