//! The mistakes under `each` that no member has met.
//!
//! A value there is read by the members that take it, so a bad `volume` for a folder of pictures would come out only on
//! the day that a video is added. Each value is therefore read once more, by its form alone. What that finds is a
//! warning, since the show plays as it is.

use std::collections::HashSet;

use super::fields::{Field, Fields};
use super::{Context, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, Span};
use crate::language::keys::{Form, Keys, keyframe, step};

const ABOVE_ZERO: Keys = &[step::FOR, step::TIMEOUT, step::IDLE, step::TO];

impl Reader<'_> {
    pub(super) fn report_untaken_mistakes(&mut self) {
        if self.offered.is_empty() {
            return;
        }
        // A reader of its own keeps the files that are named here apart from those that play.
        let mut trial = Reader::new(self.world, self.selection);
        trial.sources = std::mem::take(&mut self.sources);
        trial.moves = std::mem::take(&mut self.moves);
        trial.complaints.guessed.clone_from(&self.complaints.guessed);
        trial.script.signals.extend(self.scripts.iter().flat_map(|script| script.signals.iter().cloned()));
        for (given, context) in self.offered.values() {
            trial.read_by_form(given.field(), context);
        }
        self.sources = trial.sources;
        if let Some(first) = self.scripts.first_mut() {
            first.offered_files = trial.script.files;
            first.built_names.append(&mut trial.script.built_names);
        }
        let reported: HashSet<Span> = self.complaints.all.iter().map(|found| found.span).collect();
        for found in trial.complaints.all {
            if found.is_error() && !reported.contains(&found.span) {
                let message =
                    format!("{}; a member that took this from `each` could not play", found.message);
                self.report(Diagnostic::new(Code::Doubtful, found.span, message, found.hint));
            }
        }
    }

    fn read_by_form(&mut self, field: Field, context: &Context) {
        let Field { key, node, .. } = field;
        let mut alone = Fields::inheriting(vec![field]);
        match key.form {
            _ if key == step::UNTIL => _ = self.until(field),
            Form::Text | Form::OneOfOrName(_) => _ = self.text(node),
            Form::Names => _ = self.names(node),
            Form::File if key == step::SUBTITLES => _ = self.subtitles(node, context),
            Form::File => _ = self.file(node, Role::Audio, context),
            Form::Font => _ = self.font(node, context),
            Form::Boolean => _ = self.boolean(node),
            Form::Integer => _ = self.integer::<i32>(node, "write one like `1`"),
            Form::Number if key == step::SPEED => _ = self.speed(node),
            Form::Duration if ABOVE_ZERO.contains(&key) => _ = self.positive_duration(node),
            Form::Duration => _ = self.duration(node),
            Form::Expectation => _ = self.waiting(&mut alone),
            Form::Count => _ = self.repeat(node),
            Form::Share => _ = self.share(node),
            Form::Volume if key == step::DUCK => _ = self.dip(node),
            Form::Volume => _ = self.volume(node),
            Form::Outputs => _ = self.outputs(node),
            Form::Color => _ = self.color(node),
            Form::Extent => _ = self.distance(node, context.stage.height, true),
            Form::Point | Form::Size => _ = self.area(&mut alone, context),
            Form::OneOf(_) => _ = self.word(field),
            Form::OneOfOrDurations(_) => _ = self.reveal(field),
            Form::Sends => _ = self.sends(node),
            Form::Crop => _ = self.crop(node),
            Form::Keyframes => _ = self.keyframes(node, keyframe::MOVABLE, true, context),
            Form::Pages => _ = self.page_ranges(node),
            // Any member takes an `exit`.
            _ => {}
        }
    }
}
