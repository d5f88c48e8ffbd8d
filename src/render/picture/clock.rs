//! The words of a `clock`.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::placement::in_its_box;
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;

/// Wednesday 22 September 2027, 22:48:48 in UTC, which has long names and wide digits.
const EXAMPLE: Timestamp = Timestamp::constant(1_821_653_328, 0);

/// What the step reads at the `wall` time, if it is a clock. With no time it shows an example, so that a review always
/// finds the same.
pub fn clock_face(script: &Script, id: StepId, wall: Option<Timestamp>) -> Option<Paragraph> {
    let Body::Clock(format, style) = &script.steps[id].body else { return None };
    let reading = match wall {
        Some(wall) => format.reading(wall, &zone_of(script)),
        None => format.reading(EXAMPLE, &TimeZone::UTC),
    };
    Some(Paragraph { has_even_digits: true, ..in_its_box(script, id, reading.into(), style) })
}

/// When the step may next read otherwise, if it is a clock.
pub(super) fn next_change(script: &Script, id: StepId, wall: Timestamp) -> Option<Timestamp> {
    let Body::Clock(format, _) = &script.steps[id].body else { return None };
    Some(format.next_change(wall, &zone_of(script)))
}

fn zone_of(script: &Script) -> TimeZone {
    script.zone.clone().unwrap_or_else(TimeZone::system)
}
