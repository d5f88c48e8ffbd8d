//! Works out what the phones show, on a thread of its own, and only while one is there.

use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::bulletin::{Bulletin, Issue};
use super::notes;
use crate::base::stage::{Fit, Rect};
use crate::base::terminal::shortened;
use crate::media::encode_jpeg;
use crate::model::net::StepId;
use crate::player::core::{Core, Outlook, Playback, TalkTimer};
use crate::player::figures::clock;
use crate::player::prompter::{self, ClipCountdown, Mood, Next, PlanPosition, Preview, Prompter};
use crate::review::forecast::Goal;
use crate::show::{Show, scenes};
use crate::system::panics;
use crate::system::parallel::Waker;

/// The next slide fits in this many pixels.
const PICTURE: [u32; 2] = [640, 640];
const TITLE_COLUMNS: usize = 200;
/// After each issue the thread rests this many times as long as that took, within these bounds.
const REST: u32 = 5;
const SHORTEST_REST: Duration = Duration::from_millis(30);
const LONGEST_REST: Duration = Duration::from_millis(250);

/// A copy of where the show stands.
pub struct Standing {
    outlook: Outlook,
    timer: TalkTimer,
    is_blank: bool,
    motion: Playback,
}

/// The show's thread leaves the latest standing here, and never waits.
pub struct Tray {
    standing: Mutex<Option<Standing>>,
    bulletin: Arc<Bulletin>,
}

/// Writes the issues of one show.
struct Briefing {
    show: Arc<Show>,
    prompter: Prompter,
    /// The notes, with the scene that they are of.
    notes: Option<(StepId, Arc<str>)>,
    /// The next slide, with its JPEG.
    picture: Option<(Preview, Arc<[u8]>)>,
}

impl Standing {
    pub fn of(core: &Core) -> Standing {
        let (is_blank, motion) = (core.view().is_blank, core.playhead().motion());
        Standing { outlook: core.outlook(), timer: core.timer(), is_blank, motion }
    }
}

impl Tray {
    pub fn leave(&self, standing: Standing) {
        self.swap(Some(standing));
        self.bulletin.wake_the_writer();
    }

    fn swap(&self, standing: Option<Standing>) -> Option<Standing> {
        std::mem::replace(&mut self.standing.lock().unwrap_or_else(PoisonError::into_inner), standing)
    }
}

pub fn start(bulletin: Arc<Bulletin>, rings: Receiver<()>, goal: Option<Goal>) -> Arc<Tray> {
    let tray = Arc::new(Tray { standing: Mutex::default(), bulletin: bulletin.clone() });
    let seen_from_the_thread = Arc::downgrade(&tray);
    std::thread::spawn(move || write(&seen_from_the_thread, &bulletin, &rings, goal.as_ref()));
    tray
}

fn write(
    tray: &Weak<Tray>,
    bulletin: &Arc<Bulletin>,
    rings: &Receiver<()>,
    goal: Option<&Goal>,
) -> Option<()> {
    let theirs = bulletin.clone();
    let waker: Waker = Arc::new(move || theirs.wake_the_writer());
    let (mut standing, mut briefing): (_, Option<Briefing>) = (None, None);
    loop {
        let (began, mut wake_at) = (Instant::now(), None);
        standing = tray.upgrade()?.swap(None).or(standing);
        if let Some(standing) = standing.as_ref().filter(|_| bulletin.is_read()) {
            let show = standing.outlook.lap.show();
            briefing.take_if(|briefing| !Arc::ptr_eq(&briefing.show, show));
            let briefing = briefing.get_or_insert_with(|| Briefing::new(show, goal, &waker));
            if let Some(issue) = panics::contain(|| briefing.issue(standing, began)) {
                bulletin.publish(issue);
            }
            wake_at = standing.timer.next_second(began);
        }
        std::thread::sleep((REST * began.elapsed()).clamp(SHORTEST_REST, LONGEST_REST));
        let patience = wake_at.map_or(Duration::MAX, |time| time.saturating_duration_since(Instant::now()));
        let _ = rings.recv_timeout(patience);
    }
}

impl Briefing {
    fn new(show: &Arc<Show>, goal: Option<&Goal>, waker: &Waker) -> Briefing {
        Briefing {
            show: show.clone(),
            prompter: Prompter::new(show, goal, waker),
            notes: None,
            picture: None,
        }
    }

    fn issue(&mut self, standing: &Standing, instant: Instant) -> Issue {
        let Standing { ref outlook, timer, is_blank, motion } = *standing;
        let place = PlanPosition::of(outlook);
        let timing = self.prompter.timing(outlook, place.playing, timer, instant);
        let (mood, caption) = timing.caption();
        let pace = timing
            .verdict
            .as_ref()
            .map(|pace| figure(&pace.standing, &format!("{} to end in time", pace.chance), Some(pace.mood)));
        let (picture, words) = self.next(outlook, &place);
        let title = place.scenes.get(place.playing).map(|scene| prompter::caption(&place.plan, scene));
        let clip = ClipCountdown::playing(&self.show, &outlook.snapshot()).filter(|clip| clip.left > 0);
        let status = json!({
            "scene": format!("{} / {}", place.playing + 1, place.scenes.len().max(1)),
            "title": shortened(&title.unwrap_or_default(), TITLE_COLUMNS),
            "timer": figure(&clock(timing.elapsed), &caption, mood),
            "pace": pace,
            "alert": prompter::alert(outlook, is_blank, motion),
            "clip": clip.map(countdown),
            "isBlank": is_blank,
            "next": words,
            "picture": picture.as_ref().map(|jpeg| format!("next.jpg?{:x}", xxh3_64(jpeg))),
        });
        let (notes, picture) = (self.notes(place.step()), picture.unwrap_or_default());
        Issue { status: status.to_string().into(), notes, picture }
    }

    /// The next slide, if there is one and it has been drawn, and some words on it.
    fn next(&mut self, outlook: &Outlook, place: &PlanPosition) -> (Option<Arc<[u8]>>, String) {
        let fitted = Rect::sized(PICTURE).fit(self.show.script.stage.size, Fit::Contain);
        let size = [fitted.width, fitted.height].map(|side| (side.round() as u32).max(1));
        self.prompter.previews.work();
        match self.prompter.next(outlook, place, size) {
            Next::Picture(preview, remark) => {
                if self.picture.as_ref().map(|(encoded, _)| encoded) != preview.as_ref() {
                    self.picture = preview
                        .and_then(|preview| Some((preview.clone(), encode_jpeg(&preview).ok()?.into())));
                }
                (self.picture.as_ref().map(|(_, jpeg)| jpeg.clone()), format!("Next: {remark}"))
            }
            Next::Words(words) => (None, words.to_owned()),
        }
    }

    fn notes(&mut self, scene: StepId) -> Arc<str> {
        self.notes.take_if(|(noted, _)| *noted != scene);
        let read = || notes::as_json(&scenes::notes(&self.show.script, scene).unwrap_or_default());
        self.notes.get_or_insert_with(|| (scene, read().to_string().into())).1.clone()
    }
}

fn countdown(ClipCountdown { is_video, left, length }: ClipCountdown) -> String {
    format!("{}: {} left of {}", if is_video { "Video" } else { "Sound" }, clock(left), clock(length))
}

fn figure(figure: &str, caption: &str, mood: Option<Mood>) -> Value {
    let mood = mood.map_or("plain", |mood| match mood {
        Mood::Fine => "fine",
        Mood::Tight => "tight",
        Mood::Late => "late",
    });
    json!({"figure": figure, "caption": caption, "mood": mood})
}
