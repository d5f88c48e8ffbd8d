//! What `channels` makes of the channels that the files turn out to have.

use super::Show;
use super::probe::Probed;
use crate::base::diagnostic::{Code, Diagnostic, quoted_name};
use crate::language::scenario::{Body, PerFile, Script};
use crate::media::STEREO;
use crate::model::net::StepId;

impl Show {
    /// How many outputs the sound needs, if any step names its own.
    pub fn outputs(&self) -> Option<usize> {
        let named = self.script.steps.iter().filter_map(|step| step.body.outputs());
        let highest = named.flat_map(|outputs| &outputs.indices).max()? + 1;
        let names_none =
            |step| self.sample_rate(step).is_some() && self.script.steps[step].body.outputs().is_none();
        Some(if self.script.steps.keys().any(names_none) { highest.max(STEREO) } else { highest })
    }

    /// In how many channels the sound of `step` is read: its file's own if each has an output, and else two.
    pub fn channels_read(&self, step: StepId) -> usize {
        let own = self.info(step).map_or(0, |info| info.sound.channels);
        let named = self.script.steps[step].body.outputs().map(|outputs| outputs.indices.len());
        if named == Some(own) { own.max(STEREO) } else { STEREO }
    }
}

/// A file whose channels do not fit its outputs is as good as missing, so a kiosk can go on without it.
pub(super) fn drop_clips_that_do_not_fit(
    script: &mut Script,
    media: &PerFile<Probed>,
    faults: &mut Vec<Diagnostic>,
) {
    for step in &mut script.steps {
        if let Body::Clip(clip) = &mut step.body
            && let Some((file, outputs)) = clip.file.zip(clip.outputs.as_ref())
            && let Some(own) = media[file].info().map(|info| info.sound.channels)
            && let named = outputs.indices.len()
            && own.min(named) > 1
            && ![STEREO, own].contains(&named)
        {
            let name = quoted_name(&script.files[file].path);
            let message = format!("{name} has {own} channels, which do not fit {named} outputs");
            let hint = if own == STEREO {
                "name two outputs, or one for a mono mix; for more speakers, play it again in a `together`"
                    .to_owned()
            } else {
                format!("name {own} outputs, one for each channel; or two for a stereo mix, or one for mono")
            };
            let fault = Diagnostic::new(Code::BadMedia, outputs.span, message, hint);
            faults.push(fault.about_medium(script.files[file].named_at[0]));
            clip.file = None;
        }
    }
}
