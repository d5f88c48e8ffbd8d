//! A `clock`.

use super::fields::{Field, Fields};
use super::{Body, Context, Reader};
use crate::base::clock_format::{Calendar, ClockFormat, ClockFormatError};
use crate::base::diagnostic::{Code, quoted};
use crate::language::keys::step;

const LONGEST_FORMAT: usize = 1000;
const EXAMPLES: &str =
    "write \"%H:%M\" for 14:05, \"%-I:%M %p\" for 2:05 PM, or \"%A %-d %B\" for Monday 1 March";

impl Reader<'_> {
    pub(super) fn clock(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let style = Box::new(self.style(fields.take(step::STYLE), context));
        match self.clock_format(kind) {
            Some(format) => Body::Clock(Box::new(format), style),
            None => Body::Text(Default::default(), style),
        }
    }

    fn clock_format(&mut self, kind: Field) -> Option<ClockFormat> {
        let span = kind.node.span;
        if kind.node.text().is_none_or(|written| written.len() > LONGEST_FORMAT) {
            self.wrong(kind.node, "a short format for the time", EXAMPLES);
            return None;
        }
        let language = self.script.language.clone();
        let calendar = language.as_deref().and_then(Calendar::of_language);
        let (message, hint) = match ClockFormat::parse(&self.words(kind)?, calendar.unwrap_or_default()) {
            Ok(format) => {
                if let Some(tag) = language.filter(|_| calendar.is_none() && format.has_names()) {
                    let message =
                        format!("days and months have no names for {}, so they are in English", quoted(&tag));
                    self.complain(
                        Code::Doubtful,
                        span,
                        message,
                        "show the date in numbers, like \"%d.%m.%Y\"",
                    );
                }
                return Some(format);
            }
            Err(ClockFormatError::NoCode) => {
                ("this format shows no part of the time".to_owned(), EXAMPLES.to_owned())
            }
            Err(ClockFormatError::UnknownCode(code)) => (
                format!("{} is no part of a date or a time", quoted(&code)),
                format!("{EXAMPLES}; `%%` is a percent sign"),
            ),
            Err(ClockFormatError::FinerThanASecond(code)) => (
                format!("{} is finer than a clock shows", quoted(&code)),
                "end at the seconds: \"%H:%M:%S\"".to_owned(),
            ),
        };
        self.complain(Code::BadValue, span, message, hint);
        None
    }
}
