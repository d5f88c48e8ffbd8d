//! The desk, the clerk and the core together, with real files, in virtual time and with no window.

mod dragging;
mod following;
mod replays;
mod settings;
mod timeline;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::clerk::Clerk;
use super::desk::screen::PreviewScreen;
use super::desk::{Desk, Notice};
use super::link::{FromPreview, ToPreview};
use super::messages::{Errand, Reading};
use super::{an_empty_stage, for_an_author};
use crate::base::calendar::Now;
use crate::base::stage::Rect;
use crate::player::core::{Core, KeyPress, PlayMode, PointerEvent, SoundStatus, Stroke};
use crate::show::load;

const WINDOW: [u32; 2] = [1100, 860];

struct Bench {
    folder: tempfile::TempDir,
    path: PathBuf,
    clerk: Clerk,
    desk: Desk,
    core: Core,
    instant: Instant,
    for_the_editor: Vec<FromPreview>,
}

impl Bench {
    fn new(text: &str) -> Bench {
        Bench::of("show.yaml", text, false)
    }

    fn of(name: &str, content: impl AsRef<[u8]>, has_an_editor: bool) -> Bench {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().canonicalize().unwrap().join(name);
        std::fs::write(&path, content).unwrap();
        let (loaded, instant) = (load(&path, Default::default()), Instant::now());
        let desk = Desk::new(Reading::of(&loaded), Timestamp::now(), has_an_editor);
        let variants = desk.entry_alone().unwrap_or_else(an_empty_stage).variants_of(0);
        let core = Core::new(&variants, for_an_author(PlayMode::default()), None, WINDOW, instant);
        let clerk = Clerk::new(&loaded, Default::default(), Now::default(), has_an_editor);
        let mut bench = Bench { folder, path, clerk, desk, core, instant, for_the_editor: Vec::new() };
        bench.run(Vec::new());
        bench
    }

    /// Does what the threads and the session do after any input, with these errands besides the desk's.
    fn run(&mut self, errands: Vec<Errand>) -> &mut Bench {
        let done = self.clerk.run(self.desk.take_errands().into_iter().chain(errands));
        self.for_the_editor.extend(done.for_the_editor);
        done.reports.into_iter().for_each(|report| self.desk.handle_report(&mut self.core, report));
        self.desk.lay_out(&self.core, WINDOW, 1.0);
        while self.core.poll_event().is_some() || self.core.handle_picture_shown(self.instant) {}
        self.core.handle_time(self.instant, SoundStatus { has_no_device: true, ..SoundStatus::default() });
        self.screen();
        self
    }

    fn wait(&mut self, millis: u64) -> &mut Bench {
        for _ in 0..millis / 100 {
            self.instant += Duration::from_millis(100);
            self.run(Vec::new());
        }
        self
    }

    fn save(&mut self, text: &str) -> &mut Bench {
        std::fs::write(&self.path, text).unwrap();
        self.run(vec![Errand::ReadAgain])
    }

    fn saved(&self) -> String {
        std::fs::read_to_string(&self.path).unwrap()
    }

    fn type_text(&mut self, version: i32, text: &str) -> &mut Bench {
        self.tell(ToPreview::Text { path: self.path.clone(), version, text: text.to_owned() })
    }

    fn go(&mut self, offset: usize) -> &mut Bench {
        self.tell(ToPreview::Go { path: self.path.clone(), offset })
    }

    fn tell(&mut self, message: ToPreview) -> &mut Bench {
        self.run(vec![Errand::FromTheEditor(message)])
    }

    fn keys(&mut self, chords: &str) -> &mut Bench {
        for chord in chords.split(' ') {
            let plain = KeyPress::plain(chord.trim_start_matches("ctrl+"), Stroke::Pressed);
            self.desk
                .handle_key(&mut self.core, &KeyPress { has_control: chord.starts_with("ctrl+"), ..plain });
            self.run(Vec::new());
        }
        self
    }

    fn pointer(&mut self, events: &[PointerEvent], has_control: bool) -> &mut Bench {
        for &event in events {
            self.desk.handle_pointer(&mut self.core, event, has_control);
            self.run(Vec::new());
        }
        self
    }

    fn click(&mut self, point: [f64; 2], has_control: bool) -> &mut Bench {
        self.pointer(
            &[PointerEvent::Moved(point), PointerEvent::Pressed, PointerEvent::Released],
            has_control,
        )
    }

    /// The point of the window that is so many percent across and down the stage.
    fn on_the_stage(&mut self, [x, y]: [f64; 2]) -> [f64; 2] {
        let point =
            Rect { x, y, ..Rect::UNIT }.mapped(&Rect::sized([100; 2]), &self.screen().layout.stage.rect());
        [point.x, point.y]
    }

    fn screen(&mut self) -> PreviewScreen {
        self.desk.screen(&self.core)
    }

    fn trouble(&mut self) -> String {
        let Some(Notice::Trouble(words)) = self.screen().status.notice else { panic!("nothing is amiss") };
        words
    }

    fn millis(&self) -> i64 {
        self.core.playhead().now().frames(1000)
    }

    /// The words on the stage.
    fn showing(&self) -> String {
        let (script, playing) =
            (&self.core.playhead().show().script, &self.core.playhead().snapshot().playing);
        Vec::from_iter(playing.iter().map(|playing| script.content(playing.step, None))).join(" ")
    }
}
