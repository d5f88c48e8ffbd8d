//! The player in virtual time, with pictures that are ready at once.

mod edits;
mod happenings;
mod keys;
mod links;
mod menus;
mod navigation;
#[path = "../../../../tests/product/pdf_file.rs"]
#[expect(dead_code, reason = "the tests of the commands use the rest")]
mod pdf_file;
mod pen;
mod playhead;
mod presenter;
mod properties;
mod rehearsals;
mod schedules;
mod scores;
mod sends;
mod settings;
mod signals;
mod sound;
mod tickers;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Coming, Command, Core, Event, KeyPress, PlayMode, PointerEvent, SoundStatus, Stroke};
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::review::rehearsal::{Run, Stopwatch};
use crate::show::tests::{show_of, variants_of};
use crate::show::{Show, Variants};

const WINDOW: [u32; 2] = [1280, 720];
/// How far down the window the bar's track is.
const TRACK: f64 = 704.0;
const THREE_SLIDES: &str =
    "play: [{text: One, until: next}, {text: Two, until: next}, {text: Three, until: next}]";

struct Bench {
    core: Core,
    instant: Instant,
    sound: SoundStatus,
    events: Vec<Event>,
}

impl Bench {
    fn new(text: &str) -> Bench {
        Bench::of(&variants_of(text), PlayMode::default())
    }

    fn under(controls: Controls, text: &str) -> Bench {
        Bench::of(&variants_of(text), PlayMode { controls: Some(controls), ..PlayMode::default() })
    }

    fn with(show: &Arc<Show>, mode: PlayMode) -> Bench {
        Bench::of(&Variants::only(show), mode)
    }

    fn of(variants: &Variants, mode: PlayMode) -> Bench {
        let instant = Instant::now();
        let core = Core::new(variants, mode, Some(Stopwatch::default()), WINDOW, instant);
        let sound = SoundStatus { has_no_device: true, ..SoundStatus::default() };
        let mut bench = Bench { core, instant, sound, events: Vec::new() };
        bench.settle();
        bench.core.handle_time(instant, sound);
        bench.settle();
        bench
    }

    /// Does what a session does after any input.
    fn settle(&mut self) -> &mut Bench {
        self.events.extend(std::iter::from_fn(|| self.core.poll_event()));
        while self.core.handle_picture_made(None) {}
        self.core.handle_picture_shown(self.instant);
        self.events.extend(std::iter::from_fn(|| self.core.poll_event()));
        self
    }

    /// Lets time pass, from deadline to deadline.
    fn run(&mut self, millis: u64) -> &mut Bench {
        let end = self.instant + Duration::from_millis(millis);
        while self.instant < end {
            self.instant = self.core.poll_timeout(Some(end)).unwrap().max(self.instant);
            self.core.handle_time(self.instant, self.sound);
            self.settle();
        }
        self
    }

    fn command(&mut self, command: Command) -> &mut Bench {
        self.core.handle_command(command);
        self.settle()
    }

    /// Presses a key, which may follow `shift+` and `ctrl+`, with no time passing.
    fn press(&mut self, chord: &str) -> &mut Bench {
        let plain = KeyPress::plain(chord.rsplit('+').next().unwrap(), Stroke::Pressed);
        let (has_shift, has_control) = (chord.contains("shift+"), chord.contains("ctrl+"));
        self.core.handle_key(&KeyPress { has_shift, has_control, ..plain });
        self.settle()
    }

    /// Presses each key after a fifth of a second, so that none is a bounce.
    fn keys(&mut self, chords: &str) -> &mut Bench {
        for chord in chords.split(' ') {
            self.run(200).press(chord);
        }
        self
    }

    fn pointer(&mut self, events: &[PointerEvent]) -> &mut Bench {
        for &event in events {
            self.core.handle_pointer(event);
            self.core.handle_time(self.instant, self.sound);
            self.settle();
        }
        self
    }

    fn click(&mut self, point: [f64; 2]) -> &mut Bench {
        self.run(200).pointer(&[PointerEvent::Moved(point), PointerEvent::Pressed, PointerEvent::Released])
    }

    fn reload(&mut self, text: &str) -> &mut Bench {
        self.core.handle_reload(Ok(variants_of(text)));
        self.settle()
    }

    /// Ends the show, and gives the runs that were rehearsed.
    fn exit(&mut self) -> impl Iterator<Item = &Run> {
        self.core.handle_exit();
        let events = self.settle().events.iter();
        events.filter_map(|event| if let Event::Rehearsed(run) = event { Some(run) } else { None })
    }

    fn now(&self) -> Time {
        self.core.playhead.now()
    }

    fn millis(&self) -> i64 {
        self.now().frames(1000)
    }

    /// The words on the screen.
    fn showing(&self) -> String {
        let script = &self.core.playhead.show().script;
        let playing = self.core.with_request(|request| request.snapshot.playing.clone());
        let steps = playing.iter().map(|playing| playing.step);
        let pictures = steps.filter(|&step| script.steps[step].body.is_picture() && !self.core.view.is_blank);
        pictures.map(|step| script.content(step, None)).collect::<Vec<_>>().join(" ")
    }

    /// What is showing after each of these keys.
    fn after_each(&mut self, chords: &str) -> Vec<String> {
        chords.split(' ').map(|chord| self.keys(chord).showing()).collect()
    }
}

/// A sound of a few seconds, as a scenario names it.
fn sound_file() -> String {
    format!("'{}/media/plough.wav'", env!("CARGO_MANIFEST_DIR"))
}
