//! Pictures of which something will be missing.

use std::collections::HashSet;

use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::show::Show;

/// Each file is reported once, at the first step that shows it.
pub(super) fn warnings(show: &Show) -> impl Iterator<Item = Diagnostic> {
    let mut reported = HashSet::new();
    let steps = show.script.steps.iter_enumerated();
    let first_uses = steps.filter_map(move |(id, step)| {
        let (file, info) = (step.body.file()?, show.info(id)?);
        (!info.omissions.is_empty() && reported.insert(file)).then_some((step, file, info))
    });
    first_uses.flat_map(|(step, file, info)| {
        let name = quoted(&show.script.files[file].name());
        info.omissions.iter().map(move |omission| {
            let message = format!("{name} is only partly drawn: {}", omission.message);
            Diagnostic::new(Code::PartlyDrawn, step.span, message, omission.hint)
        })
    })
}
