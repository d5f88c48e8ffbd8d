//! What a presentation holds beside its drawn pages. It is kept in the cache as JSON.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::archive::too_large;
use crate::base::stage::Rect;
use crate::media::MediaError;

pub const MOST_PAGES: usize = 3000;

#[derive(Default, Deserialize, Serialize)]
pub struct Deck {
    /// Hidden slides are not among these.
    pub slides: Vec<Slide>,
    /// How many pages its PDF has.
    pub pages: usize,
    pub loops: bool,
    /// The first page of each section, and its name.
    pub sections: Vec<(usize, String)>,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Slide {
    /// The number counts from 1, and counts hidden slides too.
    pub number: usize,
    pub title: String,
    /// The notes are plain text, with a line for each paragraph.
    pub notes: String,
    /// There is always at least one.
    pub builds: Vec<Build>,
    pub advance: Option<Advance>,
    pub losses: BTreeSet<Loss>,
    pub missing_fonts: BTreeSet<String>,
}

/// A slide as it first appears, or as it is after a click.
#[derive(Deserialize, Serialize)]
pub struct Build {
    /// The page of the PDF, from 1.
    pub page: usize,
    /// The videos and sounds that start with it.
    pub clips: Vec<Clip>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Advance {
    pub seconds: f64,
    /// Whether a click also goes on.
    pub takes_a_click: bool,
}

/// A video or a sound. Its times are in seconds.
#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Clip {
    /// The name of a part of the archive, or else the link as it is written.
    pub source: String,
    pub is_linked: bool,
    /// The name of its file beside the PDF, and that file's length. Both are set once the file is found to play.
    pub file: String,
    pub length: f64,
    /// The left, top, width and height of a video, as fractions of the slide. A sound has none.
    pub area: Option<[f64; 4]>,
    pub is_full_screen: bool,
    /// Some shape lies over it.
    pub is_covered: bool,
    /// The part of a video that shows, in the same terms.
    pub crop: Option<[f64; 4]>,
    /// How much is cut from its start, and from its end.
    pub trims: [f64; 2],
    pub fades: [f64; 2],
    pub delay: f64,
    pub volume: Option<f64>,
    pub loops: bool,
    /// How many slides after its own a sound plays on through.
    pub further_slides: usize,
}

/// What the file asks for and the show does not do.
#[derive(Clone, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    Transition,
    Animation,
    /// The builds of a file that is no `.pptx`.
    Builds,
    /// Paragraphs that are to appear in turn share their box with a formula, and LibreOffice draws that as one picture.
    BuildWithFormula,
    EffectSound,
    /// A sound that starts at a click was to play on through later slides.
    LastingSound,
    TurnedVideo,
    LinkedPicture,
    /// An `.odp` holds it within its XML, where we cannot take out its links.
    InlineDrawing,
    CoveredVideo,
    Emoji,
    /// A link to a video or a sound that is not in the presentation's folder.
    LinkedClip(String),
    /// The name of a video or a sound, and why it cannot be played.
    UnplayableClip(String, String),
}

impl Deck {
    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        self.slides.iter().flat_map(|slide| &slide.builds).flat_map(|build| &build.clips)
    }

    pub fn missing_fonts(&self) -> BTreeSet<&str> {
        self.slides.iter().flat_map(|slide| &slide.missing_fonts).map(String::as_str).collect()
    }

    /// To be called once the clips are settled, since only then is it known which are videos that play.
    pub(super) fn note_covered_videos(&mut self) {
        for Slide { builds, losses, .. } in &mut self.slides {
            let mut clips = builds.iter().flat_map(|build| &build.clips);
            let has_one = clips.any(|clip| clip.is_covered && clip.area.is_some() && !clip.is_full_screen);
            losses.extend(has_one.then_some(Loss::CoveredVideo));
        }
    }

    /// Counts another page, and gives its number.
    pub(super) fn add_page(&mut self) -> Result<usize, MediaError> {
        if self.pages == MOST_PAGES {
            return Err(too_large(format!("it has more than {MOST_PAGES} slides and builds")));
        }
        self.pages += 1;
        Ok(self.pages)
    }

    /// Lets `settle` complete each clip, and leaves out those for which it gives a loss.
    pub(super) fn settle_clips(&mut self, mut settle: impl FnMut(&mut Clip) -> Result<(), Loss>) {
        for Slide { builds, losses, .. } in &mut self.slides {
            for build in builds.iter_mut() {
                build.clips.retain_mut(|clip| settle(clip).map_err(|loss| losses.insert(loss)).is_ok());
            }
            // A click that was only to start a lost clip would do nothing.
            builds.dedup_by(|later, earlier| later.page == earlier.page && later.clips.is_empty());
        }
    }
}

impl Clip {
    /// How long one pass of it plays.
    pub fn trimmed_length(&self) -> f64 {
        self.length - self.trims[0] - self.trims[1]
    }
}

/// Whether two areas share a fair part of the smaller. The empty edge of a title's box often laps over a video.
pub(super) fn overlap(one: [f64; 4], other: [f64; 4]) -> bool {
    const FAIR_PART: f64 = 0.2;
    let [one, other] = [one, other].map(|[x, y, width, height]| Rect { x, y, width, height });
    let extent = |area: Rect| area.width * area.height;
    one.intersection(&other).is_some_and(|shared| extent(shared) > FAIR_PART * extent(one).min(extent(other)))
}
