//! A `ticker`.

use unicode_bidi::{BidiClass, bidi_class};

use super::fields::{Field, Fields};
use super::script::Ticker;
use super::{Body, Context, Reader};
use crate::base::diagnostic::Code;
use crate::language::keys::step;
use crate::language::template::Template;

/// In stage widths a second.
const USUAL_SPEED: f64 = 0.1;
/// All of a ticker is measured before it starts. So many characters take some ten hours to run by.
const MOST_CHARACTERS: usize = 200_000;

impl Reader<'_> {
    pub(super) fn ticker(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let mut text = self.lines(kind).map(|lines| Template::parse(&lines.words)).unwrap_or_default();
        if text.text.chars().count() > MOST_CHARACTERS {
            let message = "this ticker has more than 200,000 characters";
            self.complain(Code::Limit, kind.key_span, message, "keep the texts that matter today");
            text = Template::default();
        }
        let speed = fields.take(step::SPEED).and_then(|speed| self.speed(speed.node)).unwrap_or(USUAL_SPEED);
        let follows_the_language =
            self.script.runs_leftward() && directions(&text.text).any(|is_leftward| is_leftward);
        Body::Ticker(Box::new(Ticker {
            reads_leftward: follows_the_language || reads_leftward(&text.text) == Some(true),
            text,
            style: self.style(fields.take(step::STYLE), context),
            speed: speed * context.placement.width,
        }))
    }
}

/// Whether the first letter, or most letters, are read from right to left. There is no answer for digits and signs alone.
pub fn reads_leftward(text: &str) -> Option<bool> {
    let first = directions(text).next()?;
    Some(first || 2 * directions(text).filter(|&is_leftward| is_leftward).count() > directions(text).count())
}

/// For each letter, whether it is read from right to left.
fn directions(text: &str) -> impl Iterator<Item = bool> {
    text.chars().filter_map(|character| match bidi_class(character) {
        BidiClass::R | BidiClass::AL => Some(true),
        BidiClass::L => Some(false),
        _ => None,
    })
}
