//! One playing of a show, whatever it is shown on.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::command::Command;
use super::conductor::Conductor;
use super::projection::{FRAME, Projection};
use super::remote::Remote;
use super::transport::{Cue, Transport};
use super::viewer::Viewer;
use super::watch::{Reload, Watcher};
use super::{Options, Stats, Unplayable};
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::render::picture::Waker;
use crate::show::Show;

/// Waking this much later than planned means that the process was suspended.
const OVERSLEPT: Duration = Duration::from_millis(400);

/// What the window shows beside the picture.
#[derive(Clone, Default, PartialEq)]
pub struct View {
    pub fullscreen: bool,
    pub blank: bool,
    pub net: bool,
    pub help: bool,
    /// Why the last save could not be played.
    pub error: Option<String>,
}

pub struct Session {
    pub transport: Transport,
    pub projection: Projection,
    pub conductor: Conductor,
    pub viewer: Viewer,
    pub view: View,
    /// In percent, on mpv's cubic scale.
    pub volume: f64,
    pub muted: bool,
    /// Frame steps that wait for their picture.
    pub steps: i32,
    pub has_quit: bool,
    /// After a seek, the clock is held until the picture is on the screen.
    pub is_seeking: bool,
    pub remote: Option<Remote>,
    /// Cues whose picture is not on the screen yet.
    unshown: Vec<Instant>,
    stepped_back: bool,
    wake_at: Option<Instant>,
    watcher: Option<Watcher>,
    signalled: Arc<AtomicBool>,
    reported: HashSet<FileId>,
    stats: Stats,
    options: Options,
}

impl Session {
    /// `waker` must make the caller call [`Session::tick`] soon.
    pub fn new(
        show: Arc<Show>,
        mut options: Options,
        size: [u32; 2],
        waker: Waker,
    ) -> Result<Session, Unplayable> {
        let signalled = Arc::new(AtomicBool::new(false));
        if options.handle_signals {
            let (signalled, waker) = (signalled.clone(), waker.clone());
            let handler = move || {
                if signalled.swap(true, Ordering::Relaxed) { std::process::exit(130) } else { waker() }
            };
            ctrlc::set_handler(handler)
                .map_err(|error| Unplayable(format!("cannot catch Ctrl-C: {error}")))?;
        }
        let mut transport =
            Transport::new(show.clone(), show.engine(&options.presses), loops(&show, &options));
        transport.set_motion(options.paused, options.speed.unwrap_or(1.0), false);
        transport.seek(options.start);
        let conductor = Conductor::new(waker.clone());
        conductor.prepare(&mut transport);
        Ok(Session {
            transport,
            conductor,
            viewer: Viewer::default(),
            view: View { fullscreen: options.fullscreen, ..View::default() },
            volume: 100.0,
            muted: options.mute,
            steps: 0,
            has_quit: false,
            is_seeking: true,
            remote: options.ipc.as_ref().map(|path| Remote::listen(path, waker.clone())).transpose()?,
            watcher: options
                .watch
                .take()
                .map(|(path, inputs)| Watcher::start(path, inputs, waker.clone()))
                .transpose()?,
            projection: Projection::new(show, size, waker),
            unshown: Vec::new(),
            stepped_back: false,
            wake_at: None,
            signalled,
            reported: HashSet::new(),
            stats: Stats::default(),
            options,
        })
    }

    /// Brings the clock to `instant`. Call it before acting on a key, so that the key has its true time.
    pub fn advance(&mut self, instant: Instant) {
        if let Some(planned) = self.wake_at.take().filter(|&planned| instant > planned + OVERSLEPT) {
            // The show goes on from where it was left, and old cues do not come in a burst.
            self.transport.advance(planned - Duration::from_millis(1), None);
            self.transport.hold();
            self.transport.news.disturbed = true;
        }
        if !self.transport.news.disturbed {
            self.conductor.advance(&mut self.transport, instant);
        }
    }

    /// Does all that is due, and gives the steps that have started.
    pub fn tick(&mut self, instant: Instant) -> Vec<Cue> {
        self.advance(instant);
        self.has_quit |= self.signalled.load(Ordering::Relaxed);
        self.serve_remote();
        if let Some(reload) = self.watcher.as_ref().and_then(Watcher::latest) {
            self.reload(reload);
        }
        if self.transport.is_over() && self.options.keep_open {
            self.execute(Command::Pause(true));
        }
        let cues = self.follow_news(instant);
        self.project(instant);
        while self.projection.is_current && self.take_step() {
            self.project(instant);
        }
        self.conductor.speaker.set_gain(if self.muted { 0.0 } else { (self.volume / 100.0).powi(3) as f32 });
        self.report_failures();
        self.notify_remote();
        cues
    }

    fn project(&mut self, instant: Instant) {
        let highlight = self.highlight();
        self.projection.update(&mut self.transport, highlight, instant);
        self.stats.dropped_frames += self.projection.pictures.take_dropped();
    }

    fn follow_news(&mut self, instant: Instant) -> Vec<Cue> {
        let news = std::mem::take(&mut self.transport.news);
        if news.disturbed || news.pressed || news.finished_lap.is_some() {
            self.projection.pictures.forget_future();
        }
        if news.finished_lap.is_some() {
            self.projection.pictures.start_lap();
        }
        if let Some((mut lap, recorder)) = news.finished_lap.zip(self.options.rehearsal.as_mut()) {
            recorder.record(&self.transport.show, &mut lap, Time::NEVER);
        }
        if news.sought {
            (self.is_seeking, self.stepped_back) = (true, false);
            self.broadcast("seek");
        }
        if news.disturbed || (news.pressed && !self.conductor.follow_press(&mut self.transport)) {
            self.conductor.stop();
            self.transport.hold();
            if !self.is_seeking {
                self.conductor.start(&mut self.transport, instant);
            }
        }
        self.unshown.extend(news.cues.iter().map(|cue| cue.due));
        news.cues
    }

    /// Takes one frame step, or settles the last on the start of its frame. Tells whether the time moved.
    fn take_step(&mut self) -> bool {
        if !self.transport.is_paused() {
            (self.steps, self.stepped_back) = (0, false);
        }
        let (now, frame) = (self.transport.now(), self.projection.frame.clone());
        let without_video = Time::ratio(1, 30);
        let target = match (std::mem::take(&mut self.stepped_back), self.steps.signum()) {
            (true, _) => frame.map_or(now, |frame| frame.start),
            (_, 0) => return false,
            (_, direction) => {
                self.steps -= direction;
                self.stepped_back = direction < 0;
                match frame {
                    Some(frame) if direction > 0 => frame.end,
                    Some(frame) => frame.start - Time::TICK,
                    None => now + without_video.scaled(direction.into()),
                }
            }
        };
        self.transport.nudge(target);
        true
    }

    /// To be called when the current picture is on the screen. Tells whether that ended a seek, after
    /// which a tick is due at once.
    pub fn shown(&mut self, instant: Instant) -> bool {
        self.unshown.drain(..).for_each(|due| self.stats.record_cue(instant.saturating_duration_since(due)));
        let ends_a_seek = std::mem::take(&mut self.is_seeking);
        if ends_a_seek {
            self.conductor.start(&mut self.transport, instant);
            self.broadcast("playback-restart");
        }
        ends_a_seek
    }

    /// When [`Session::tick`] is next needed, at the latest by `limit`.
    pub fn sleep_until(&mut self, instant: Instant, limit: Option<Instant>) -> Option<Instant> {
        let transport = &mut self.transport;
        let next_change = transport.next_change();
        let is_running = transport.rate() != 0.0;
        let times = [
            limit,
            transport.instant_of(next_change).map(|change| change.max(instant + Duration::from_micros(200))),
            self.projection.wake_at,
            self.conductor.wake_at(),
            (transport.rate() < 0.0).then_some(instant + FRAME),
            transport.news.disturbed.then_some(instant),
            self.remote
                .as_ref()
                .filter(|remote| is_running && remote.is_observed())
                .map(|_| instant + 3 * FRAME),
            // To wake the sound in time, follow its drift, and notice a suspension.
            is_running.then_some(instant + Duration::from_millis(500)),
        ];
        self.wake_at = times.into_iter().flatten().min();
        self.wake_at
    }

    pub fn is_over(&mut self) -> bool {
        self.has_quit || (!self.options.keep_open && self.transport.is_over())
    }

    fn reload(&mut self, reload: Reload) {
        match reload {
            Reload::Broken(error) => self.view.error = Some(error),
            Reload::Sound(show) => {
                self.view.error = None;
                self.reported.clear();
                self.projection.replace(show.clone());
                let next_lap = loops(&show, &self.options).then(|| show.engine(&self.options.presses));
                self.transport.replace(show, next_lap);
            }
        }
    }

    fn report_failures(&mut self) {
        let failures = self.projection.pictures.take_failures().into_iter();
        for (file, error) in failures.chain(self.conductor.speaker.take_failures(&self.transport.show)) {
            if self.reported.insert(file) {
                warn(&format!("{}; the show goes on without it", self.transport.show.failure(file, &error)));
            }
        }
    }

    pub fn finish(mut self) -> Stats {
        self.report_failures();
        if let Some(recorder) = &mut self.options.rehearsal {
            let now = self.transport.now();
            recorder.record(&self.transport.show, &mut self.transport.engine, now);
        }
        if let Some(remote) = self.remote.take() {
            remote.close(if self.has_quit { "quit" } else { "eof" });
        }
        self.conductor.finish();
        self.stats.underruns = self.conductor.speaker.status().underruns;
        self.stats
    }
}

fn loops(show: &Show, options: &Options) -> bool {
    (options.looping || show.script.looping.is_some()) && show.duration() > Time::ZERO
}
