//! One playing of a show: joins the core to the decoders, the speaker, the remote control and the files.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::core::{Command, Core, Cue, Event, Timetable};
use super::journal::Journal;
use super::live_picture::LivePicture;
use super::mailbox::Inbox;
use super::relisting::Relister;
use super::remote::Remote;
use super::speaker::Speaker;
use super::wall_clock::WallClock;
use super::watch::{Reload, Watcher};
use super::{Ending, Options, Stats, Unplayable};
use crate::base::parallel::Waker;
use crate::base::terminal::warn;
use crate::render::picture::{Composition, Pictures};
use crate::review::rehearsal::{Recorder, Stopwatch};
use crate::show::{Lineup, MediaFault};

/// Clients that observe the time are told of it this often.
const OBSERVED_EVERY: Duration = Duration::from_millis(48);

pub struct Session {
    core: Core,
    picture: LivePicture,
    speaker: Speaker,
    remote: Option<Remote>,
    inbox: Option<Inbox>,
    watcher: Option<Watcher>,
    relister: Relister,
    timetable: Timetable,
    clock: WallClock,
    /// When the timetable is next to be followed.
    timetable_due: Option<Instant>,
    journal: Option<Journal>,
    recorder: Option<Recorder>,
    signalled: Arc<AtomicBool>,
    /// The steps that have started since the last tick ended.
    cues: Vec<Cue>,
    /// When the cues were due whose picture is not on the screen yet.
    unshown: Vec<Instant>,
    reported_files: HashSet<PathBuf>,
    has_reported_missed_steps: bool,
    stats: Stats,
}

impl Session {
    /// `size` is the canvas's. `waker` must make the caller call [`Session::tick`] soon.
    pub fn new(
        lineup: Lineup,
        options: Options,
        size: [u32; 2],
        waker: Waker,
    ) -> Result<Session, Unplayable> {
        let signalled = Arc::new(AtomicBool::new(false));
        if options.handle_signals {
            catch_signals(signalled.clone(), waker.clone())?;
        }
        let stopwatch = options.rehearsal.as_ref().map(|_| Stopwatch::default());
        let clock = WallClock::set_to(options.now, lineup.named_zone());
        let show = lineup.at(clock.now()).clone();
        let mut session = Session {
            core: Core::new(&show, options.settings.clone(), stopwatch, size, Instant::now()),
            speaker: Speaker::new(options.output, waker.clone()),
            remote: options.ipc.map(|path| Remote::listen(&path, waker.clone())).transpose()?,
            inbox: options.inbox.map(|inbox| inbox.waking(waker.clone())),
            watcher: options
                .watch
                .map(|watched| Watcher::start(watched, show.shuffle(), options.settings, waker.clone()))
                .transpose()?,
            relister: Relister::new(&options.faults, waker.clone()),
            timetable: Timetable::new(lineup),
            timetable_due: None,
            journal: options.log.map(|path| Journal::open(path, clock.clone())),
            clock,
            picture: LivePicture::new(Pictures::new(show, size, waker)),
            recorder: options.rehearsal,
            signalled,
            cues: Vec::new(),
            unshown: Vec::new(),
            reported_files: HashSet::new(),
            has_reported_missed_steps: false,
            stats: Stats::default(),
        };
        options.faults.into_iter().for_each(|fault| session.log_fault(fault));
        session.follow_events();
        Ok(session)
    }

    pub fn core(&self) -> &Core {
        &self.core
    }

    /// Gives the core with its clock brought to now, so that input has its true time.
    pub fn core_now(&mut self) -> &mut Core {
        self.core.handle_time(Instant::now(), self.speaker.status());
        self.follow_events();
        &mut self.core
    }

    /// The picture to show. There is none while the screen is blank, or before the first is made.
    pub fn composition(&self) -> Option<&Composition> {
        self.composition_behind_a_blank().filter(|_| !self.core.view().is_blank)
    }

    pub fn composition_behind_a_blank(&self) -> Option<&Composition> {
        self.picture.composition()
    }

    /// Whether that picture is the one for the present time.
    pub fn is_picture_current(&self) -> bool {
        self.picture.is_current()
    }

    pub fn is_picture_moving(&self) -> bool {
        self.picture.is_moving()
    }

    pub fn resize(&mut self, size: [u32; 2], scale_factor: f64) {
        self.core_now().handle_resize(size, scale_factor);
        if !size.contains(&0) {
            self.picture.resize(size);
        }
    }

    /// Does all that is due, and gives the steps that have started.
    pub fn tick(&mut self, instant: Instant) -> Vec<Cue> {
        self.core.handle_time(instant, self.speaker.status());
        if self.signalled.load(Ordering::Relaxed) {
            self.core.handle_command(Command::Quit);
        }
        if let Some(remote) = &mut self.remote {
            remote.serve(&mut self.core);
        }
        if let Some(inbox) = &self.inbox {
            inbox.serve(&mut self.core);
        }
        if let Some(reload) = self.watcher.as_ref().and_then(Watcher::latest) {
            self.reload(reload);
        }
        self.clock.follow_the_machines_zone(instant);
        let again_in = self.timetable.follow(&mut self.core, self.clock.now());
        self.timetable_due = again_in.map(|length| Instant::now() + length);
        self.follow_events();
        for fault in self.relister.follow(&mut self.core, &mut self.timetable) {
            warn(&format!("{}; the show goes on", fault.message));
            self.log_fault(fault);
        }
        self.follow_events();
        self.update_picture(instant);
        while self.picture.is_current() && self.core.handle_picture_made(self.picture.frame()) {
            self.update_picture(instant);
        }
        self.speaker.set_gain(self.core.volume().gain());
        if let Some(journal) = &mut self.journal {
            journal.follow(self.core.playhead(), &self.cues);
        }
        self.report_failures();
        if let Some(remote) = &mut self.remote {
            remote.notify(&self.core);
        }
        std::mem::take(&mut self.cues)
    }

    /// To be called when the current picture is on the screen. Tells whether that ended a seek, after
    /// which a tick is due at once.
    pub fn shown(&mut self, instant: Instant) -> bool {
        for due in self.unshown.drain(..) {
            self.stats.record_cue(instant.saturating_duration_since(due));
        }
        let has_ended_a_seek = self.core.handle_picture_shown(instant);
        if has_ended_a_seek {
            self.follow_events();
        }
        has_ended_a_seek
    }

    /// When [`Session::tick`] is next needed, at the latest by `limit`.
    pub fn sleep_until(&mut self, instant: Instant, limit: Option<Instant>) -> Option<Instant> {
        let is_moving = self.core.playhead().motion().rate() != 0.0;
        let is_observed = is_moving && self.remote.as_ref().is_some_and(Remote::is_observed);
        let limits = [
            limit,
            self.picture.wake_at(),
            self.timetable_due,
            is_observed.then_some(instant + OBSERVED_EVERY),
        ];
        self.core.poll_timeout(limits.into_iter().flatten().min())
    }

    pub fn finish(mut self) -> Ending {
        self.report_failures();
        if !self.core.has_quit() && self.core.playhead().show().has_sound() {
            std::thread::sleep(self.speaker.status().delay);
        }
        let was_heard = self.speaker.status().origin.is_some();
        self.core.handle_exit();
        self.follow_events();
        if let Some(remote) = self.remote.take() {
            remote.close(if self.core.has_quit() { "quit" } else { "eof" });
        }
        if let Some(journal) = self.journal.take() {
            journal.close();
        }
        if was_heard {
            self.speaker.let_the_sound_out();
        }
        self.stats.underruns = self.speaker.underruns();
        Ending { stats: self.stats, exit_status: self.core.exit_status() }
    }

    fn reload(&mut self, reload: Reload) {
        match reload {
            Ok(lineup) => {
                self.reported_files.clear();
                self.clock.named_zone = lineup.named_zone();
                self.journal.iter_mut().for_each(|journal| journal.clock = self.clock.clone());
                self.timetable.handle_reload(&mut self.core, lineup, self.clock.now());
            }
            Err(error) => {
                self.journal.iter().for_each(|journal| journal.fault(None, None, &error));
                self.core.handle_reload(Err(error));
            }
        }
    }

    fn log_fault(&self, MediaFault { file, message }: MediaFault) {
        if let Some(journal) = &self.journal {
            journal.fault(None, Some(file), &message);
        }
    }

    fn update_picture(&mut self, instant: Instant) {
        self.picture.update(&self.core, self.timetable.coming(), instant);
        self.stats.dropped_frames += self.picture.pictures.take_dropped();
    }

    fn follow_events(&mut self) {
        while let Some(event) = self.core.poll_event() {
            match event {
                Event::Cue(cue) => {
                    self.unshown.push(cue.due);
                    self.cues.push(cue);
                }
                Event::Answered(answered) => {
                    self.journal.iter().for_each(|journal| journal.answer(&answered))
                }
                Event::MissedSteps if self.has_reported_missed_steps => {}
                Event::MissedSteps => {
                    self.has_reported_missed_steps = true;
                    warn("some steps are repeated too fast to be counted; the show goes on");
                }
                Event::CourseChanged => self.picture.pictures.forget_future(),
                Event::LapBegun => {
                    self.picture.start_lap(self.core.playhead().motion().is_paused);
                    self.watcher
                        .iter()
                        .for_each(|watcher| watcher.keep_to(self.core.playhead().show().shuffle()));
                    // Files come and go in a sign's folder for years.
                    let files = &self.core.playhead().show().script.files;
                    self.reported_files.retain(|path| files.iter().any(|file| file.path == *path));
                }
                Event::SeekBegun => self.remote.iter().for_each(|remote| remote.announce("seek")),
                Event::SeekShown => self.remote.iter().for_each(|remote| remote.announce("playback-restart")),
                Event::Sound(order) => self.speaker.obey(order),
                Event::Rehearsed(run) => self.recorder.iter_mut().for_each(|recorder| recorder.record(&run)),
            }
        }
    }

    fn report_failures(&mut self) {
        let show = &self.picture.pictures.show().clone();
        for (file, error) in
            self.picture.pictures.take_failures().into_iter().chain(self.speaker.take_failures(show))
        {
            if self.reported_files.insert(show.path(file).to_owned()) {
                warn(&format!("{}; the show goes on without it", show.failure(file, &error)));
                if let Some(journal) = &self.journal {
                    let step = show.script.steps.iter().position(|step| step.body.file() == Some(file));
                    let id = step.and_then(|step| show.script.written_id(step));
                    journal.fault(id, Some(show.name_from_scenario(file)), &error.to_string());
                }
            }
        }
        for (file, omission) in self.picture.pictures.take_omissions() {
            warn(&show.omission(file, &omission));
        }
    }
}

/// The first signal ends the show in good order, and a second ends the process.
fn catch_signals(signalled: Arc<AtomicBool>, waker: Waker) -> Result<(), Unplayable> {
    const INTERRUPTED: i32 = 130;
    let handler = move || {
        if signalled.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
        waker();
    };
    ctrlc::set_handler(handler).map_err(|error| Unplayable(format!("cannot catch Ctrl-C: {error}")))
}
