//! Finds the clips that play only silence, for which nothing ducks.
//!
//! Only decoding tells, and an hour of silence takes seconds. So each part of a file is decoded once in a process, up
//! to its first sound, and a live mixer leaves that to other threads.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::MixMode;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::{Kind, SoundFile};
use crate::model::engine::Playing;
use crate::model::net::{Limit, StepId};
use crate::show::Show;
use crate::system::stamp::Stamp;

/// A live mixer waits this long for answers, before its first sample only. Later the device would run dry.
const PATIENCE: Duration = Duration::from_millis(150);

/// How far into an excerpt its first sound comes, if it has any. It is set once the excerpt has been decoded.
type Onset = Arc<OnceLock<Option<Time>>>;

/// The part of a file that a step plays.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ClipExcerpt {
    path: PathBuf,
    kind: Kind,
    soundfont: Option<PathBuf>,
    channels: usize,
    span: Range<Time>,
}

pub(super) struct SilenceFinder {
    pace: MixMode,
    /// A live mixer waits for an answer until this instant.
    patient_until: Option<Instant>,
    has_looked_ahead: bool,
}

impl SilenceFinder {
    pub fn new(pace: MixMode) -> SilenceFinder {
        SilenceFinder { pace, patient_until: Some(Instant::now() + PATIENCE), has_looked_ahead: false }
    }

    pub fn stop_waiting(&mut self) {
        self.patient_until = None;
    }

    /// Has all the clips of a live show decoded in their order, since a press may bring any of them at once.
    pub fn look_ahead(&mut self, show: &Arc<Show>) {
        if self.pace == MixMode::Live && !std::mem::replace(&mut self.has_looked_ahead, true) {
            let show = show.clone();
            let _ = std::thread::Builder::new().spawn(move || {
                for step in show.script.steps.keys() {
                    if let Some((onset, Some(excerpt))) = look_up(&show, step) {
                        excerpt.decode_into(&onset);
                    }
                }
            });
        }
    }

    /// A clip that is still being decoded has been silent so far, and counts as silent.
    pub fn is_silent(&self, show: &Show, playing: &Playing) -> bool {
        let Some((onset, new)) = look_up(show, playing.step) else { return true };
        let onset = match (self.pace, new) {
            (MixMode::Offline, Some(excerpt)) => excerpt.decode_into(&onset),
            (MixMode::Offline, None) => *onset.wait(),
            (MixMode::Live, new) => self.ask_a_thread(onset, new),
        };
        // A cut that is not known as the clip starts does not count, since a player could not foresee it.
        let cut = playing.firm_end.filter(|end| end.known <= playing.start).map_or(Time::NEVER, |end| end.at);
        onset.is_none_or(|onset| playing.start + onset >= cut)
    }

    fn ask_a_thread(&self, onset: Onset, new: Option<ClipExcerpt>) -> Option<Time> {
        if let Some(excerpt) = new {
            let theirs = onset.clone();
            if std::thread::Builder::new().spawn(move || excerpt.decode_into(&theirs)).is_err() {
                onset.get_or_init(|| Some(Time::ZERO));
            }
        }
        while onset.get().is_none() && self.patient_until.is_some_and(|limit| Instant::now() < limit) {
            std::thread::sleep(Duration::from_millis(1));
        }
        *onset.get()?
    }
}

/// Gives the onset of a step that has a sound track and does not duck. The first to ask also gets the excerpt,
/// and must decode it.
fn look_up(show: &Show, step: StepId) -> Option<(Onset, Option<ClipExcerpt>)> {
    type Onsets = HashMap<ClipExcerpt, (Option<Stamp>, Onset)>;
    static ONSETS: LazyLock<Mutex<Onsets>> = LazyLock::new(Mutex::default);
    let Body::Clip(clip) = &show.script.steps[step].body else { return None };
    let file = clip.file.filter(|_| clip.duck.is_none() && show.sample_rate(step).is_some())?;
    let mut end = show.file_info(file)?.duration?.min(clip.to.unwrap_or(Time::NEVER));
    if let Some(Limit::For(length)) = show.script.steps[step].limit {
        end = end.min(clip.from + length);
    }
    let excerpt = ClipExcerpt {
        path: show.path(file).to_owned(),
        kind: clip.role.kind()?,
        soundfont: clip.soundfont.map(|file| show.path(file).to_owned()),
        channels: show.channels_read(step),
        span: clip.from..end,
    };
    let mut onsets = ONSETS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, onset)) = onsets.get(&excerpt).filter(|(stamp, _)| *stamp == show.stamp(file)) {
        return Some((onset.clone(), None));
    }
    let onset = Onset::default();
    onsets.insert(excerpt.clone(), (show.stamp(file), onset.clone()));
    Some((onset, Some(excerpt)))
}

impl ClipExcerpt {
    /// A file that fails here may yet play, so it counts as sound.
    fn decode_into(self, onset: &Onset) -> Option<Time> {
        let clip = SoundFile::open(&self.path, self.kind, self.soundfont.as_deref());
        let first_sound = |clip: SoundFile| clip.first_sound(self.channels, self.span);
        *onset.get_or_init(|| clip.and_then(first_sound).unwrap_or(Some(Time::ZERO)))
    }
}
