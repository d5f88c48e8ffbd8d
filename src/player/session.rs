//! One playing of a show: joins the core to the decoders, the speaker, the files and the outside parties.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Instant;

use super::core::{Core, Cue, Event, Overlay, Pane, PointerEvent, Timetable};
use super::fleet::FleetMember;
use super::journal::Journal;
use super::osc::{OscListener, OscSender};
use super::party::{News, Party};
use super::phone::Phone;
use super::relisting::Relister;
use super::remote::MpvRemote;
use super::results::Results;
use super::signals::Signals;
use super::speaker::Speaker;
use super::wall::{PictureFaults, Wall};
use super::wall_clock::WallClock;
use super::watch::{Reload, Watcher};
use super::{Options, PlayResult, Stats, Unplayable};
use crate::base::terminal::warn;
use crate::render::picture::Composition;
use crate::review::rehearsal::Stopwatch;
use crate::show::{Lineup, MediaFault};
use crate::system::parallel::Waker;

pub struct Session {
    core: Core,
    wall: Wall,
    speaker: Speaker,
    parties: Vec<Box<dyn Party>>,
    watcher: Option<Watcher>,
    relister: Relister,
    timetable: Timetable,
    clock: WallClock,
    /// When the timetable is next to be followed.
    timetable_due: Option<Instant>,
    /// The steps that have started since the last tick ended.
    cues: Vec<Cue>,
    /// When the cues were due whose picture is not on the screen yet.
    unshown: Vec<Instant>,
    reported_files: HashSet<PathBuf>,
    has_reported_missed_steps: bool,
    stats: Stats,
}

impl Session {
    /// `size` is the canvas's, for each window. `waker` must make the caller call [`Session::tick`] soon.
    pub fn new(
        lineup: Lineup,
        mut options: Options,
        size: [u32; 2],
        waker: Waker,
    ) -> Result<Session, Unplayable> {
        let stopwatch = options.rehearsal.as_ref().map(|_| Stopwatch::default());
        let clock = WallClock::set_to(options.now, lineup.named_zone());
        let show = lineup.at(clock.now()).clone();
        // A message leaves before anybody else hears of it.
        let mut parties: Vec<Box<dyn Party>> = vec![Box::new(OscSender::start(options.osc_out))];
        if let Some(address) = options.osc {
            parties.push(Box::new(OscListener::start(address, waker.clone())?));
        }
        if let Some(pairing) = options.pairing {
            options.mode.part = pairing.part();
            parties.push(pairing.start(&lineup, options.watch.is_some(), clock.clone(), waker.clone()));
        }
        if options.handle_signals {
            parties.push(Box::new(Signals::catch(waker.clone())?));
        }
        if let Some(fleet) = options.fleet {
            let member = FleetMember::join(fleet, options.mode.set.clone(), clock.clone(), waker.clone())?;
            parties.push(Box::new(member));
        }
        if let Some(path) = options.ipc {
            parties.push(Box::new(MpvRemote::listen(&path, waker.clone())?));
        }
        parties
            .extend(options.phone.map(|link| Box::new(Phone::start(link, options.goal, waker.clone())) as _));
        parties.extend(options.inbox.map(|inbox| Box::new(inbox.waking(waker.clone())) as _));
        parties.extend(options.log.map(|path| Box::new(Journal::open(path, clock.clone())) as _));
        parties.extend(options.results.map(|file| Box::new(Results::start(file, clock.clone())) as _));
        parties.extend(options.rehearsal.map(|recorder| Box::new(recorder) as _));
        let mut session = Session {
            core: Core::new(
                &lineup.variants_at(clock.now()),
                options.mode.clone(),
                stopwatch,
                size,
                Instant::now(),
            ),
            speaker: Speaker::new(options.output, waker.clone()),
            parties,
            watcher: options
                .watch
                .map(|watched| {
                    Watcher::start(watched, show.shuffle(), options.mode, clock.clone(), waker.clone())
                })
                .transpose()?,
            relister: Relister::new(&options.faults, waker.clone()),
            timetable: Timetable::new(lineup),
            timetable_due: None,
            clock,
            wall: Wall::new(&show, &options.screens, size, &waker),
            cues: Vec::new(),
            unshown: Vec::new(),
            reported_files: HashSet::new(),
            has_reported_missed_steps: false,
            stats: Stats::default(),
        };
        options.faults.into_iter().for_each(|fault| session.tell_of_fault(fault));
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

    /// The picture to show in a window. There is none while the screen is blank, or before the first is made.
    pub fn composition(&self, window: usize) -> Option<&Composition> {
        self.wall.composition(window).filter(|_| !self.core.view().is_blank)
    }

    pub fn composition_behind_a_blank(&self) -> Option<&Composition> {
        self.wall.composition(0)
    }

    /// Whether that picture is the one for the present time.
    pub fn is_picture_current(&self) -> bool {
        self.wall.is_current()
    }

    pub fn is_picture_moving(&self) -> bool {
        self.wall.is_moving()
    }

    pub fn pane(&self, window: usize) -> &Pane {
        self.wall.pane(window)
    }

    pub fn overlay(&self, window: usize) -> Overlay {
        self.wall.overlay(&self.core, window)
    }

    pub fn resize(&mut self, window: usize, size: [u32; 2], scale_factor: f64) {
        self.core_now();
        self.wall.resize(&mut self.core, window, size, scale_factor);
    }

    pub fn leave_scaling_to_a_card(&mut self, window: usize, is_for_a_card: bool) {
        self.wall.leave_scaling_to_a_card(window, is_for_a_card);
    }

    pub fn handle_pointer(&mut self, window: usize, event: PointerEvent) {
        self.core_now();
        self.wall.handle_pointer(&mut self.core, window, event);
    }

    /// Does all that is due, and gives the steps that have started.
    pub fn tick(&mut self, instant: Instant) -> Vec<Cue> {
        self.core.handle_time(instant, self.speaker.status());
        self.parties.iter_mut().for_each(|party| party.serve(&mut self.core));
        if let Some(reload) = self.watcher.as_ref().and_then(Watcher::latest) {
            self.reload(reload);
        }
        self.clock.follow_the_machines_zone(instant);
        let again_in = self.timetable.follow(&mut self.core, self.clock.now());
        self.timetable_due = again_in.map(|length| Instant::now() + length);
        self.follow_events();
        if self.core.is_holding_back() {
            return Vec::new();
        }
        for fault in self.relister.follow(&mut self.core, &mut self.timetable, self.clock.now()) {
            warn(&format!("{}; the show goes on", fault.message));
            self.tell_of_fault(fault);
        }
        self.follow_events();
        self.update_picture(instant);
        while self.wall.is_current() && self.core.handle_picture_made(self.wall.frame()) {
            self.update_picture(instant);
        }
        self.speaker.set_gain(self.core.volume().gain());
        self.parties.iter_mut().for_each(|party| party.observe(&self.core));
        self.report_failures();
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
        let wanted = self.parties.iter().map(|party| party.wake_at(&self.core, instant));
        // Nothing is drawn or observed while the core holds back, so to wake for that would be to spin.
        let wanted = wanted.chain([self.wall.wake_at()]).filter(|_| !self.core.is_holding_back());
        let soonest = wanted.chain([limit, self.timetable_due]).flatten().min();
        self.core.poll_timeout(soonest)
    }

    pub fn finish(mut self) -> PlayResult {
        self.report_failures();
        if !self.core.has_quit() && self.core.playhead().show().has_sound() {
            std::thread::sleep(self.speaker.status().delay);
        }
        let was_heard = self.speaker.status().origin.is_some();
        self.core.handle_exit();
        self.follow_events();
        let failure = self.parties.iter().find_map(|party| party.failure());
        self.parties.into_iter().for_each(|party| party.close(&self.core));
        if was_heard {
            self.speaker.let_the_sound_out();
        }
        self.stats.underruns = self.speaker.underruns();
        PlayResult { stats: self.stats, exit_status: self.core.exit_status(), failure }
    }

    fn reload(&mut self, reload: Reload) {
        match reload.and_then(|lineup| self.wall.admit(lineup)) {
            Ok(lineup) => {
                self.reported_files.clear();
                self.clock.named_zone = lineup.named_zone();
                self.tell(&News::ClockSet(&self.clock.clone()));
                self.tell(&News::Edited(&lineup));
                if self.core.has_a_leader() {
                    warn(
                        "this player goes on with its leader's version of the show, until the leader has the edit too",
                    );
                }
                self.timetable.handle_reload(&mut self.core, lineup, self.clock.now());
            }
            Err(error) => {
                self.tell(&News::Fault { id: None, file: None, message: &error });
                self.core.handle_reload(Err(error));
            }
        }
    }

    fn tell(&mut self, news: &News) {
        self.parties.iter_mut().for_each(|party| party.hear(news));
    }

    fn tell_of_fault(&mut self, MediaFault { file, message }: MediaFault) {
        self.tell(&News::Fault { id: None, file: Some(file), message: &message });
    }

    fn update_picture(&mut self, instant: Instant) {
        self.wall.update(&self.core, self.timetable.coming(), instant, self.clock.now());
        let dropped = self.wall.each_mut().map(|live| live.pictures.take_dropped()).sum();
        self.stats.dropped_frames += dropped;
        self.tell(&News::FramesDropped(dropped));
    }

    fn follow_events(&mut self) {
        while let Some(event) = self.core.poll_event() {
            self.tell(&News::Event(&event));
            match event {
                Event::Cue(cue) => {
                    self.unshown.push(cue.due);
                    self.cues.push(cue);
                }
                Event::MissedSteps if self.has_reported_missed_steps => {}
                Event::MissedSteps => {
                    self.has_reported_missed_steps = true;
                    warn("some steps are repeated too fast to be counted; the show goes on");
                }
                Event::NoScreenForThePhonesCode => warn(
                    "a phone's code is shown only on the presenter's screen; start with --phone PORT and --presenter, \
                     and press s if that screen was closed",
                ),
                Event::CourseChanged => self.wall.each_mut().for_each(|live| live.pictures.forget_future()),
                Event::LapBegun => {
                    let is_paused = self.core.playhead().motion().is_paused;
                    self.wall.each_mut().for_each(|live| live.start_lap(is_paused));
                    self.watcher
                        .iter()
                        .for_each(|watcher| watcher.keep_to(self.core.playhead().show().shuffle()));
                    // Files come and go in a sign's folder for years.
                    let files = &self.core.playhead().show().script.files;
                    self.reported_files.retain(|path| files.iter().any(|file| file.path == *path));
                }
                Event::Send(sent) => self.stats.record_send(sent.due.elapsed()),
                Event::Sound(order) => self.speaker.obey(order),
                Event::Answered(_)
                | Event::Signal(_)
                | Event::Course(_)
                | Event::Request(_)
                | Event::Happened(_)
                | Event::LapMarked(_)
                | Event::Rehearsed(_)
                | Event::SeekBegun
                | Event::SeekShown => {}
            }
        }
    }

    fn report_failures(&mut self) {
        let PictureFaults { ref show, failures, omissions } = self.wall.take_faults();
        for (file, error) in failures.into_iter().chain(self.speaker.take_failures(show)) {
            if self.reported_files.insert(show.path(file).to_owned()) {
                warn(&format!("{}; the show goes on without it", show.failure(file, &error)));
                let step = show.script.steps.position(|step| step.body.file() == Some(file));
                let (id, file) =
                    (step.and_then(|step| show.script.written_id(step)), show.name_from_scenario(file));
                self.tell(&News::Fault { id, file: Some(file), message: &error.to_string() });
            }
        }
        for (file, omission) in omissions {
            warn(&show.omission(file, &omission));
        }
    }
}
