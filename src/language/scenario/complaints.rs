//! The diagnostics of one reading, and when it stops.

use std::collections::HashSet;

use super::Reader;
use crate::base::diagnostic::{Code, Diagnostic, Span};
use crate::base::settings::Combination;

/// More would be one mistake, repeated by a generator, aliases or includes.
const MOST_ERRORS: usize = 10_000;
const MOST_IN_ALL: usize = 200_000;

#[derive(Default)]
pub(super) struct Complaints {
    pub all: Vec<Diagnostic>,
    /// The combination of settings in which each was found, as far as that has been noted.
    pub found_in: Vec<Option<Combination>>,
    pub error_count: usize,
    /// Values under a misspelt key were read only on a guess, so nothing is said of them.
    pub guessed: HashSet<Span>,
    /// A syntax error has cut the text short. Whatever else is found may only follow from that, and is not reported.
    pub is_muted: bool,
    /// Past a limit or too many errors, nothing more is read.
    pub gave_up: bool,
}

impl Reader<'_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let complaints = &mut self.complaints;
        if complaints.gave_up || complaints.guessed.contains(&diagnostic.span) {
            return;
        }
        complaints.error_count += usize::from(diagnostic.is_error());
        complaints.gave_up = complaints.error_count == MOST_ERRORS;
        if !complaints.is_muted && (diagnostic.is_error() || complaints.all.len() < MOST_IN_ALL) {
            complaints.all.push(diagnostic);
        }
    }

    pub(super) fn complain(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.report(Diagnostic::new(code, span, message, hint));
    }

    /// Notes the combination for all that has been found since the last call. A reading that stops early has not seen
    /// the other combinations, and so names none.
    pub(super) fn attribute_complaints_to(&mut self, combination: Option<Combination>) {
        let complaints = &mut self.complaints;
        complaints.found_in.resize(complaints.all.len(), combination);
        if complaints.gave_up {
            complaints.found_in.fill(None);
        }
    }

    /// Does work whose result is kept for all combinations, so that its faults belong to none.
    pub(super) fn once_for_all<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.attribute_complaints_to(Some(self.combination));
        let result = work(self);
        self.attribute_complaints_to(None);
        result
    }

    pub(super) fn give_up(&mut self, span: Span, message: &str, hint: &str) {
        if !std::mem::replace(&mut self.complaints.gave_up, true) && !self.complaints.is_muted {
            self.complaints.all.push(Diagnostic::new(Code::Limit, span, message, hint));
        }
    }
}
