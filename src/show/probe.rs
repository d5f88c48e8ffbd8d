//! What a script needs to know of its media: lengths, sizes, subtitles, and whether they can be played.

use std::path::Path;
use std::sync::Arc;

use crate::base::diagnostic::{Code, Diagnostic, quoted_name};
use crate::base::time::Time;
use crate::language::scenario::{Body, File, PerFile, Role, Script};
use crate::media::{self, Info, MediaError, Subtitles};
use crate::system::parallel::in_parallel;
use crate::system::stamp::Stamp;

#[derive(Clone)]
pub(super) enum Probed {
    Medium(Info, Option<Stamp>),
    Subtitles(Arc<Subtitles>),
    /// Nothing of it is kept, or it could not be read.
    Other,
}

impl Probed {
    pub fn of(path: &Path, role: Role) -> Result<Probed, MediaError> {
        match (role, role.kind()) {
            (_, Some(kind)) => {
                let stamp = Stamp::of(path);
                media::probe(path, kind).map(|info| Probed::Medium(info, stamp))
            }
            (Role::Subtitles, _) => {
                Subtitles::load(path).map(|subtitles| Probed::Subtitles(subtitles.into()))
            }
            (Role::SoundFont, _) => media::probe_soundfont(path).map(|()| Probed::Other),
            (Role::Font, _) => crate::paint::typeset::probe_font(path).map(|()| Probed::Other),
            _ => Ok(Probed::Other),
        }
    }

    pub fn info(&self) -> Option<&Info> {
        match self {
            Probed::Medium(info, _) => Some(info),
            _ => None,
        }
    }
}

impl File {
    /// `error`, at each place that names this file.
    pub fn diagnostics(&self, error: &MediaError) -> impl Iterator<Item = Diagnostic> {
        self.named_at.iter().map(move |&span| error.diagnostic(&self.path, span))
    }
}

/// Asks `probe` about each file, on all cores.
pub(super) fn media(
    script: &Script,
    probe: impl Fn(&Path, Role) -> Result<Probed, MediaError> + Sync,
    diagnostics: &mut Vec<Diagnostic>,
) -> PerFile<Probed> {
    let probes = in_parallel(&script.files.raw, |file| match &file.page {
        Some(page) => Ok(Probed::Medium(page.info(), Stamp::of(&file.path))),
        None => probe(&file.path, file.role),
    });
    let unvoiced = script.steps.iter().find(|step| step.body.lacks_a_soundfont());
    let named_one = script.files.iter().any(|file| file.role == Role::SoundFont);
    if let Some((step, Err(error))) =
        unvoiced.filter(|_| !named_one).map(|step| (step, media::system_soundfont()))
    {
        diagnostics.push(error.diagnostic_saying(error.to_string(), step.span));
    }
    let reported = |(file, probe): (&File, Result<_, MediaError>)| {
        probe.unwrap_or_else(|error| {
            diagnostics.extend(file.diagnostics(&error));
            Probed::Other
        })
    };
    script.files.iter().zip(probes).map(reported).collect()
}

/// A file that ends before its step's `from` is as good as missing, so a kiosk can go on without it.
pub(super) fn drop_clips_that_are_too_short(
    script: &mut Script,
    media: &PerFile<Probed>,
    faults: &mut Vec<Diagnostic>,
) {
    for step in &mut script.steps {
        if let Body::Clip(clip) = &mut step.body
            && let Some(file) = clip.file
            && let Some(whole) = media[file].info().and_then(|info| info.duration)
            && whole <= clip.from
        {
            let name = quoted_name(&script.files[file].path);
            let message =
                format!("nothing is left to play: {name} is {whole} long, and `from` is {}", clip.from);
            let fault = Diagnostic::new(Code::BadMedia, clip.trim_span, message, "make `from` earlier");
            faults.push(fault.about_medium(script.files[file].named_at[0]));
            clip.file = None;
        }
    }
}

/// The length of each file that has one.
pub(super) fn lengths(media: &PerFile<Probed>) -> PerFile<Option<Time>> {
    media.iter().map(|probed| probed.info()?.duration).collect()
}
