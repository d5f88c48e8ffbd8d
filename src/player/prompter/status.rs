//! What the speaker is told of the talk, in words and numbers.

use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::Kind;
use crate::model::engine::Snapshot;
use crate::player::core::{Outlook, Playback};
use crate::player::figures::{clock, speed};
use crate::review::forecast::Pace;
use crate::show::Show;

/// Within this, the talk is on time.
const SLACK: Time = Time::seconds(10);
const POOR_CHANCE: f64 = 0.2;

/// The video or the sound that the show is waiting for, in whole seconds.
#[derive(Clone, Copy, PartialEq)]
pub struct ClipCountdown {
    pub is_video: bool,
    pub left: u64,
    pub length: u64,
}

#[derive(PartialEq)]
pub struct Timing {
    /// The timer, in seconds.
    pub elapsed: u64,
    pub is_paused: bool,
    /// The seconds that the talk may last.
    pub by: Option<u64>,
    pub verdict: Option<PaceWords>,
    /// How many of the waits the pace has a rehearsal for, and how many there are.
    pub rehearsed: Option<[usize; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PaceWords {
    pub standing: String,
    pub chance: String,
    pub mood: Mood,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mood {
    Fine,
    Tight,
    Late,
}

/// What is unusual about the audience's screen just now.
pub fn alert(outlook: &Outlook, is_blank: bool, motion: Playback) -> Option<String> {
    Some(match motion {
        _ if is_blank => "Blank".to_owned(),
        _ if motion.is_paused => "Paused".to_owned(),
        _ if motion.rate() < 0.0 => format!("Rewinding at {}", speed(motion)),
        _ if outlook.now >= outlook.lap.end() => "The talk has ended".to_owned(),
        _ if motion.speed != 1.0 => format!("Playing at {}", speed(motion)),
        _ => return None,
    })
}

impl Timing {
    /// The words under the timer, and its mood if it calls for attention.
    pub fn caption(&self) -> (Option<Mood>, String) {
        match self.by {
            _ if self.is_paused => (Some(Mood::Tight), "timer paused".to_owned()),
            Some(by) if self.elapsed > by => (Some(Mood::Late), format!("{} over", clock(self.elapsed - by))),
            Some(by) => (None, format!("{} left of {}", clock(by - self.elapsed), clock(by))),
            None => (None, "elapsed".to_owned()),
        }
    }
}

impl ClipCountdown {
    /// A video wins over a sound, and one that holds the show over one that does not. Of an endless repeat, this is one pass.
    pub fn playing(show: &Show, snapshot: &Snapshot) -> Option<ClipCountdown> {
        let clips = snapshot.playing.iter().filter_map(|playing| {
            let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
            let is_video = clip.role.kind() == Some(Kind::Video);
            let (played, left) = match playing.stops_at().finite() {
                Some(end) => (snapshot.at.min(end) - playing.start, (end - snapshot.at).max(Time::ZERO)),
                None => (playing.offset(snapshot.at), playing.pass? - playing.offset(snapshot.at)),
            };
            let seconds = |time: Time| (time - Time::TICK).as_secs().ceil() as u64;
            let clip = ClipCountdown { is_video, left: seconds(left), length: seconds(played + left) };
            (is_video || playing.holds).then_some(((is_video, playing.holds), clip))
        });
        clips.max_by_key(|&(rank, _)| rank).map(|(_, clip)| clip)
    }
}

impl PaceWords {
    pub fn of(Pace { ahead, chance }: Pace, is_overtime: bool) -> PaceWords {
        let seconds = clock(ahead.as_secs().abs().round() as u64);
        let (standing, is_behind) = match ahead {
            _ if ahead > SLACK => (format!("{seconds} ahead"), false),
            _ if ahead >= Time::ZERO - SLACK && chance >= POOR_CHANCE => ("On time".to_owned(), false),
            _ => (format!("{seconds} behind"), true),
        };
        // A forecast is never certain while there is time left.
        let percent = match (100.0 * chance).round() as u32 {
            _ if is_overtime => "0%".to_owned(),
            0 => "<1%".to_owned(),
            100 => ">99%".to_owned(),
            percent => format!("{percent}%"),
        };
        let mood = match is_behind {
            false => Mood::Fine,
            true if chance >= POOR_CHANCE => Mood::Tight,
            true => Mood::Late,
        };
        PaceWords { standing, chance: percent, mood }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::show::Playthrough;
    use crate::show::tests::show_of;

    #[test]
    fn a_clips_time_left_counts_its_repeats_and_its_cut() {
        let sound = format!("audio: '{}/media/plough.wav', to: 2s", env!("CARGO_MANIFEST_DIR"));
        for (keys, at, wanted) in [
            ("repeat: 3", 2500, Some([4, 6])),
            ("repeat: 3, for: 5s", 2500, Some([3, 5])),
            ("repeat: forever, until: next", 2500, Some([2, 2])),
            ("until: next", 2500, Some([0, 2])),
            ("async: true", 500, None),
        ] {
            let show = show_of(&format!("play: [{{{sound}, {keys}}}, {{wait: 9s}}]"));
            let snapshot = Playthrough::new(&show, &[]).engine().snapshot(Time::millis(at));
            let countdown = ClipCountdown::playing(&show, &snapshot);
            assert_eq!(countdown.map(|clip| [clip.left, clip.length]), wanted, "{keys}");
        }
    }

    #[test]
    fn a_pace_is_put_in_words_that_never_promise() {
        for (ahead, chance, is_overtime, wanted) in [
            (80, 1.0, false, ("1:20 ahead", ">99%", Mood::Fine)),
            (-4, 0.48, false, ("On time", "48%", Mood::Fine)),
            (-45, 0.3, false, ("0:45 behind", "30%", Mood::Tight)),
            (-300, 0.0, false, ("5:00 behind", "<1%", Mood::Late)),
            (-4, 0.1, false, ("0:04 behind", "10%", Mood::Late)),
            (-4, 0.0, true, ("0:04 behind", "0%", Mood::Late)),
        ] {
            let verdict = PaceWords::of(Pace { ahead: Time::seconds(ahead), chance }, is_overtime);
            assert_eq!((&*verdict.standing, &*verdict.chance, verdict.mood), wanted);
        }
    }
}
