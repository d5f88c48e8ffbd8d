//! Rendering that waits for each medium, and refuses to go on without one, since that would be a silent misread.

use std::sync::Arc;

use jiff::Timestamp;

use super::picture::{FlatItem, FrameRequest, Patience, Picture, Pictures, Viewpoint};
use super::sound::Mixer;
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::show::{Playthrough, Show};

/// The scenario or its media are at fault.
pub struct Unrenderable(pub String);

pub struct FrameMaker {
    plan: Playthrough,
    /// The date and the time of day at which the show starts.
    started: Timestamp,
    pictures: Pictures,
}

impl FrameMaker {
    pub fn new(plan: Playthrough, size: [u32; 2], started: Timestamp) -> FrameMaker {
        FrameMaker { pictures: Pictures::new(plan.show().clone(), size, Arc::new(|| {})), plan, started }
    }

    /// The screen of this name takes the stage's place.
    pub fn of_screen(self, screen: Option<Arc<str>>) -> FrameMaker {
        FrameMaker { pictures: self.pictures.of_screen(screen), ..self }
    }

    pub fn picture(&mut self, at: Time, viewpoint: Viewpoint) -> Result<Picture, Unrenderable> {
        let snapshot = self.plan.engine().snapshot(at);
        let request =
            FrameRequest { wall: self.wall_at(at), ..FrameRequest::new(&self.plan, &snapshot, viewpoint) };
        let picture = self.pictures.picture(&request, Patience::Block);
        self.report_on_the_media()?;
        let mut picture = picture.expect("blocking always gives a picture");
        if let Some(change) = picture.clock_changes_at {
            picture.changes_at =
                picture.changes_at.min(change.duration_since(self.started).unsigned_abs().into());
        }
        Ok(picture)
    }

    /// The moment for a page, which has no subtitles, and all that time would reveal.
    pub fn flattened(&mut self, at: Time) -> Result<Vec<FlatItem>, Unrenderable> {
        let snapshot = self.plan.engine().snapshot(at);
        let viewpoint = Viewpoint { shows_subtitles: false, ..Viewpoint::for_a_thumbnail() };
        let request =
            FrameRequest { wall: self.wall_at(at), ..FrameRequest::new(&self.plan, &snapshot, viewpoint) };
        let items = self.pictures.flattened(&request);
        self.report_on_the_media()?;
        Ok(items)
    }

    fn wall_at(&self, at: Time) -> Option<Timestamp> {
        self.started.checked_add(at.to_duration()).ok()
    }

    fn report_on_the_media(&mut self) -> Result<(), Unrenderable> {
        if let Err(fault) = refuse(self.plan.show(), self.pictures.take_failures()) {
            // A failure is told only once, and the next picture would lack the medium in silence.
            self.pictures = self.pictures.for_another(self.plan.show());
            return Err(fault);
        }
        for (file, omission) in self.pictures.take_omissions() {
            warn(&self.plan.show().omission(file, &omission));
        }
        Ok(())
    }
}

pub fn mix(mixer: &mut Mixer, samples: &mut [f32]) -> Result<(), Unrenderable> {
    mixer.fill(samples);
    if mixer.is_overrun() {
        let cause =
            "the sound is past a limit: thousands of clips or passes fall within a quarter of a second";
        return Err(Unrenderable(format!("{cause}; make the repeated ones longer")));
    }
    let failures = mixer.take_failures();
    refuse(mixer.show(), failures)
}

fn refuse(show: &Show, failures: Vec<(FileId, MediaError)>) -> Result<(), Unrenderable> {
    match failures.first() {
        None => Ok(()),
        Some((file, error)) => Err(Unrenderable(show.failure(*file, error))),
    }
}
