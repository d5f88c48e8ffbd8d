//! The party of `--follow`. A thread of its own finds the leader, and finds it again whenever it is lost.

pub(super) mod hearing;
mod link;

use std::io::{self, ErrorKind};
use std::net::ToSocketAddrs;
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use self::hearing::{Hearing, shows_like};
use self::link::{Gauges, Link};
use super::frames::Secret;
use super::message::{ToFollower, ToLeader};
use crate::base::terminal::warn;
use crate::player::Unplayable;
use crate::player::core::{Command, Core, Course, Event};
use crate::player::party::{News, Party};
use crate::player::wall_clock::WallClock;
use crate::show::Lineup;
use crate::system::console;
use crate::system::parallel::{Waker, lock};

const AFTER_A_LOSS: Duration = Duration::from_millis(150);
const AFTER_A_REFUSAL: Duration = Duration::from_secs(1);
/// A leader that is started at the same time may take this long, and so is not missed before.
const GRACE: Duration = Duration::from_secs(3);

pub struct Follower {
    shared: Arc<Mutex<Shared>>,
    refusal: Option<String>,
}

#[derive(Default)]
struct Shared {
    /// The latest course, until the core has taken it.
    course: Option<Course>,
    /// These are there for as long as there is a leader.
    outbox: Option<(SyncSender<ToLeader>, Arc<Gauges>)>,
    edited: Option<Lineup>,
    /// The reason for which the player is to give up.
    refusal: Option<String>,
}

struct Seeker {
    leader: String,
    secret: Secret,
    lineup: Lineup,
    wall: WallClock,
    shared: Arc<Mutex<Shared>>,
    waker: Waker,
    /// A refusal may pass: the files are watched, or the follower has been in step before.
    is_patient: bool,
    /// What was last said of the leader, unless all has been well since.
    last_warning: Option<String>,
}

enum Parting {
    Lost(io::Error),
    Refused(String),
}

impl From<io::Error> for Parting {
    fn from(error: io::Error) -> Parting {
        match error.kind() {
            ErrorKind::InvalidData | ErrorKind::PermissionDenied => Parting::Refused(error.to_string()),
            _ => Parting::Lost(error),
        }
    }
}

impl Follower {
    pub fn start(
        leader: String,
        secret: Secret,
        lineup: Lineup,
        is_watched: bool,
        wall: WallClock,
        waker: Waker,
    ) -> Follower {
        let shared = Arc::<Mutex<Shared>>::default();
        let seeker = Seeker {
            leader,
            secret,
            lineup,
            wall,
            shared: shared.clone(),
            waker,
            is_patient: is_watched,
            last_warning: None,
        };
        std::thread::spawn(move || seeker.run());
        Follower { shared, refusal: None }
    }
}

impl Party for Follower {
    fn serve(&mut self, core: &mut Core) {
        let mut shared = lock(&self.shared);
        let (course, outbox) = (shared.course.take(), shared.outbox.clone());
        self.refusal = shared.refusal.clone();
        drop(shared);
        if let Some(course) = course {
            core.handle_course(&course);
        }
        match outbox {
            Some((_, gauges)) => gauges.note_the_sound(core.mixed_ahead()),
            None => core.handle_lost_leader(),
        }
        if self.refusal.is_some() {
            core.handle_command(Command::Quit);
        }
    }

    fn hear(&mut self, news: &News) {
        match news {
            News::Event(Event::Request(request)) => {
                // The queue is full only if the leader is as good as lost.
                if let Some((outbox, _)) = &lock(&self.shared).outbox {
                    let _ = outbox.try_send(ToLeader::Request(request.clone()));
                }
            }
            News::Edited(lineup) => lock(&self.shared).edited = Some((*lineup).clone()),
            _ => {}
        }
    }

    fn failure(&self) -> Option<Unplayable> {
        self.refusal.clone().map(Unplayable)
    }
}

impl Seeker {
    fn run(mut self) {
        let started = Instant::now();
        for attempt in 0.. {
            let Err(parting) = self.follow(attempt);
            let was_in_step = lock(&self.shared).outbox.take().is_some();
            (self.waker)();
            let leader = &self.leader;
            match parting {
                Parting::Refused(reason) if !self.is_patient => {
                    lock(&self.shared).refusal = Some(format!("cannot follow {leader}: {reason}"));
                    return (self.waker)();
                }
                Parting::Refused(reason) => {
                    self.warn_once(format!(
                        "cannot follow {leader}: {reason}; playing on alone until that is mended"
                    ));
                    std::thread::sleep(AFTER_A_REFUSAL);
                }
                Parting::Lost(error) => {
                    if was_in_step {
                        self.warn_once(format!(
                            "the leader at {leader} has gone; playing on alone until it is back"
                        ));
                    } else if self.last_warning.is_none() && started.elapsed() > GRACE {
                        self.warn_once(format!(
                            "cannot reach the leader at {leader}: {error}; playing alone until it is there"
                        ));
                    }
                    std::thread::sleep(AFTER_A_LOSS);
                }
            }
        }
    }

    /// A name may have several addresses, and each attempt tries the next.
    fn follow(&mut self, attempt: usize) -> Result<std::convert::Infallible, Parting> {
        let addresses = Vec::from_iter(self.leader.to_socket_addrs().map_err(Parting::Lost)?);
        let address =
            addresses.get(attempt % addresses.len().max(1)).ok_or(io::Error::from(ErrorKind::NotFound))?;
        let (mut link, mut hearing) = (Link::open(*address, &self.secret)?, Hearing::default());
        link.await_the_clock()?;
        loop {
            match link.receive()? {
                ToFollower::Welcome => {}
                ToFollower::Shows(number, description) => {
                    if let Some(lineup) = lock(&self.shared).edited.take() {
                        self.lineup = lineup;
                    }
                    match shows_like(&description, &mut self.lineup) {
                        Ok(variants) => hearing.add_shows(number, variants),
                        Err(reason) => {
                            link.refuse(&reason);
                            return Err(Parting::Refused(reason));
                        }
                    }
                }
                ToFollower::Course(sent) => {
                    let now = Instant::now();
                    let on_its_way = link.gauges.estimate().time_since(sent.sent, now);
                    let wall = Timestamp::from_millisecond(sent.wall)
                        .and_then(|wall| wall.checked_add(on_its_way.to_duration()));
                    wall.into_iter().for_each(|wall| self.wall.agree_with(wall));
                    self.hand_over(hearing.course(sent, on_its_way, now)?, &link);
                }
            }
        }
    }

    fn hand_over(&mut self, course: Course, link: &Link) {
        let mut shared = lock(&self.shared);
        shared.course = Some(course);
        let is_new = shared.outbox.replace((link.outbox.clone(), link.gauges.clone())).is_none();
        drop(shared);
        (self.waker)();
        if is_new {
            (self.is_patient, self.last_warning) = (true, None);
            console::ERR.print(&format!("following: {}\n", self.leader));
        }
    }

    fn warn_once(&mut self, words: String) {
        if self.last_warning.as_ref() != Some(&words) {
            warn(&words);
            self.last_warning = Some(words);
        }
    }
}
