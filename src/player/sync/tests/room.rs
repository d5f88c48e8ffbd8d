//! The players, and what lies between them. Every course goes through the bytes that a connection would carry.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use fastrand::Rng;
use jiff::Timestamp;

use crate::base::time::Time;
use crate::player::core::{Core, Event, Notice, Part, PlayMode, Request, SoundOrder, SoundStatus};
use crate::player::sync::clock::{Estimate, LeadersClock};
use crate::player::sync::follower::hearing::{Hearing, shows_like};
use crate::player::sync::leader::telling::NumberedCourse;
use crate::player::sync::message::{ToFollower, decode, encode};
use crate::show::Lineup;
use crate::show::tests::load_text;

/// True time passes in such steps, in microseconds, unless a player is due sooner.
const STEP: u64 = 2000;

pub struct Room {
    /// The true time, in microseconds.
    pub now: u64,
    pub leader: Player,
    pub followers: Vec<Follower>,
    /// Each message takes from the first to the second, in microseconds.
    pub delays: (u64, u64),
    text: String,
    clock: LeadersClock,
    course: Option<std::sync::Arc<NumberedCourse>>,
    random: Rng,
}

pub struct Player {
    pub core: Core,
    /// What its own clock showed at true time 0, and how fast that runs.
    origin: Instant,
    rate: f64,
    due: Option<Instant>,
    /// The words of each step that has started, and the true time of that.
    pub cues: Vec<(String, u64)>,
    pub seeks: usize,
    pub card: Option<SoundCard>,
    pub events: Vec<Event>,
}

/// A sound card that runs at a rate of its own, and takes each order at once.
#[derive(Default)]
pub struct SoundCard {
    pub rate: f64,
    pub streams: usize,
    pub trims: Vec<f64>,
    stream: Option<Stream>,
}

struct Stream {
    /// Where it began in the lap, when it is to start, and how many seconds of it have been played.
    from: Time,
    start: Instant,
    played: f64,
    trim: f64,
    looked_at: Instant,
}

pub struct Follower {
    pub player: Player,
    pub is_cut_off: bool,
    lineup: Lineup,
    link: Link,
}

#[derive(Default)]
struct Link {
    estimate: Estimate,
    hearing: Hearing,
    told: Option<std::sync::Arc<NumberedCourse>>,
    told_at: u64,
    questions: u32,
    next_question: u64,
    /// Each of these has the true time of its arrival.
    answers: Vec<(u64, Instant, u64)>,
    messages: VecDeque<(u64, Vec<u8>)>,
    requests: VecDeque<(u64, Request)>,
}

impl Player {
    fn new(lineup: &Lineup, mode: PlayMode, rate: f64, now: u64) -> Player {
        let origin = Instant::now();
        let instant = origin + Duration::from_secs_f64(now as f64 * rate / 1e6);
        let core = Core::new(&lineup.variants_at(Timestamp::now()), mode, None, [1280, 720], instant);
        Player { core, origin, rate, due: None, cues: Vec::new(), seeks: 0, card: None, events: Vec::new() }
    }

    fn instant(&self, now: u64) -> Instant {
        self.origin + Duration::from_secs_f64(now as f64 * self.rate / 1e6)
    }

    fn true_time_due(&self) -> Option<u64> {
        Some((self.due?.saturating_duration_since(self.origin).as_secs_f64() / self.rate * 1e6).ceil() as u64)
    }

    fn begin_a_tick(&mut self, now: u64) {
        let instant = self.instant(now);
        let silent = SoundStatus { has_no_device: true, ..SoundStatus::default() };
        let status = self.card.as_mut().map_or(silent, |card| card.status(instant, self.rate));
        self.core.handle_time(instant, status);
    }

    /// Does what a session does after any input, and gives the events that are for other players.
    fn end_a_tick(&mut self, now: u64) -> Vec<Event> {
        let mut events = Vec::from_iter(std::iter::from_fn(|| self.core.poll_event()));
        while self.core.handle_picture_made(None) {}
        self.core.handle_picture_shown(self.instant(now));
        events.extend(std::iter::from_fn(|| self.core.poll_event()));
        self.due = self.core.poll_timeout(None);
        let mut for_others = Vec::new();
        for event in events {
            match event {
                Event::Cue(cue) => self.cues.push((cue.show.script.content(cue.playing.step, None), now)),
                Event::SeekBegun => self.seeks += 1,
                Event::Sound(order) => self.card.iter_mut().for_each(|card| card.obey(&order)),
                Event::Course(_) | Event::Request(_) => for_others.push(event),
                other => self.events.push(other),
            }
        }
        for_others
    }

    /// The steps that are playing, with their starts.
    pub fn playing(&self) -> Vec<(String, Time)> {
        let (script, snapshot) = (&self.core.playhead().show().script, self.core.playhead().snapshot());
        snapshot.playing.iter().map(|playing| (script.label(playing.step), playing.start)).collect()
    }

    pub fn cue_names(&self) -> Vec<&str> {
        self.cues.iter().map(|(name, _)| name.as_str()).collect()
    }
}

impl SoundCard {
    pub fn at_rate(rate: f64) -> Option<SoundCard> {
        Some(SoundCard { rate, ..SoundCard::default() })
    }

    /// The time in the first lap that is being heard.
    pub fn heard(&self) -> Option<Time> {
        self.stream.as_ref().map(|stream| stream.from + Time::from_secs(stream.played))
    }

    fn obey(&mut self, order: &SoundOrder) {
        match (order, &mut self.stream) {
            (SoundOrder::Play(request), _) => {
                let start = request.not_before.unwrap();
                self.stream =
                    Some(Stream { from: request.from, start, played: 0.0, trim: 1.0, looked_at: start });
                self.streams += 1;
            }
            (SoundOrder::Stop, _) => self.stream = None,
            (SoundOrder::Trim(trim), Some(stream)) => {
                stream.trim = *trim;
                self.trims.push(*trim);
            }
            _ => {}
        }
    }

    fn status(&mut self, instant: Instant, clock_rate: f64) -> SoundStatus {
        let Some(stream) = self.stream.as_mut().filter(|stream| stream.start <= instant) else {
            return SoundStatus::default();
        };
        let since = instant - std::mem::replace(&mut stream.looked_at, instant);
        stream.played += since.as_secs_f64() / clock_rate * self.rate * stream.trim;
        let origin = Some(instant - Duration::from_secs_f64(stream.played));
        SoundStatus { origin, mixed: Time::from_secs(stream.played + 0.1), ..SoundStatus::default() }
    }
}

impl Room {
    /// The leader starts now, on a network with 20 ms of delay and 10 ms of jitter.
    pub fn new(text: &str, mode: PlayMode) -> Room {
        let clock = LeadersClock::start();
        let leader = Player::new(&lineup_of(text), PlayMode { part: Part::Leader, ..mode }, 1.0, 0);
        let (text, random) = (text.to_owned(), Rng::with_seed(7));
        Room {
            now: 0,
            leader,
            followers: Vec::new(),
            delays: (10_000, 30_000),
            text,
            clock,
            course: None,
            random,
        }
    }

    /// A leader and two followers, of which one has a clock that is 100 ppm fast, once they are in step.
    pub fn of_three(text: &str) -> Room {
        let mut room = Room::new(text, PlayMode::default());
        room.add_a_follower(1.0001).add_a_follower(1.0).run(2000);
        room
    }

    pub fn add_a_follower(&mut self, rate: f64) -> &mut Room {
        let (lineup, mode) =
            (lineup_of(&self.text), PlayMode { part: Part::Follower, ..PlayMode::default() });
        let player = Player::new(&lineup, mode, rate, self.now);
        self.followers.push(Follower { player, is_cut_off: false, lineup, link: Link::default() });
        self
    }

    pub fn run(&mut self, millis: u64) -> &mut Room {
        let end = self.now + 1000 * millis;
        self.tick();
        while self.now < end {
            let due = self.players().filter_map(Player::true_time_due).min().unwrap_or(end);
            self.now = due.clamp(self.now + 1, self.now + STEP).min(end);
            self.tick();
        }
        self
    }

    pub fn players(&self) -> impl Iterator<Item = &Player> {
        std::iter::once(&self.leader).chain(self.followers.iter().map(|follower| &follower.player))
    }

    /// How far the clock of the furthest follower is from the leader's.
    pub fn spread(&self) -> Time {
        let elapsed = |player: &Player| player.core.playhead().elapsed();
        self.players().map(|player| elapsed(player).distance_to(elapsed(&self.leader))).max().unwrap()
    }

    fn tick(&mut self) {
        let now = self.now;
        self.leader.begin_a_tick(now);
        for follower in &mut self.followers {
            while let Some((_, request)) = pop_if_due(&mut follower.link.requests, now) {
                self.leader.core.handle_request(request);
            }
        }
        let linked = self.followers.iter().filter(|follower| follower.link.estimate.is_ready());
        self.leader.core.handle_notices(linked.map(|follower| Notice {
            delay: Time::from(follower.link.estimate.longest_delay()) + Time::millis(3),
            mixed_ahead: follower.player.core.mixed_ahead(),
        }));
        for event in self.leader.end_a_tick(now) {
            let Event::Course(course) = event else { panic!("a leader asks nobody") };
            self.course = Some(NumberedCourse::after(self.course.as_deref(), *course).into());
        }
        let mut followers = std::mem::take(&mut self.followers);
        followers.iter_mut().for_each(|follower| self.tick_a_follower(follower));
        self.followers = followers;
    }

    fn tick_a_follower(&mut self, follower: &mut Follower) {
        follower.player.begin_a_tick(self.now);
        if follower.is_cut_off {
            follower.link = Link::default();
            follower.player.core.handle_lost_leader();
        } else {
            self.ask_the_time(follower);
            self.tell_the_course(&mut follower.link);
            follower.hear(self.now);
        }
        for event in follower.player.end_a_tick(self.now) {
            let Event::Request(request) = event else { panic!("a follower leads nobody") };
            follower.link.requests.push_back((self.now + self.delay(), decode(&encode(&request)).unwrap()));
        }
    }

    fn delay(&mut self) -> u64 {
        self.random.u64(self.delays.0..=self.delays.1)
    }

    fn ask_the_time(&mut self, Follower { player, link, .. }: &mut Follower) {
        if self.now >= link.next_question {
            link.questions += 1;
            link.next_question = self.now + if link.questions < 100 { 8000 } else { 125_000 };
            let there = self.now + self.delay();
            if self.random.u32(..100) >= 2 {
                let leaders = self.clock.at(self.leader.instant(there));
                link.answers.push((there + self.delay(), player.instant(self.now), leaders));
            }
        }
        for (back, asked, leaders) in link.answers.extract_if(.., |(back, ..)| *back <= self.now) {
            link.estimate.add(asked, leaders, player.instant(back));
        }
    }

    fn tell_the_course(&mut self, link: &mut Link) {
        let Some(course) = self.course.clone() else { return };
        let is_told = link.told.as_ref().is_some_and(|told| std::sync::Arc::ptr_eq(told, &course));
        if is_told && self.now < link.told_at + 250_000 {
            return;
        }
        let (told, instant) = (link.told.as_deref(), self.leader.instant(self.now));
        let mut messages = course.descriptions_after(told);
        messages.push(course.message_after(told, self.clock, instant, Timestamp::now()));
        let arrival = self.now + self.delay();
        link.messages.extend(messages.iter().map(|message| (arrival, encode(message))));
        (link.told, link.told_at) = (Some(course), self.now);
    }
}

impl Follower {
    fn hear(&mut self, now: u64) {
        let (link, instant) = (&mut self.link, self.player.instant(now));
        while link.estimate.is_ready()
            && let Some((_, bytes)) = pop_if_due(&mut link.messages, now)
        {
            match decode(&bytes).unwrap() {
                ToFollower::Welcome => {}
                ToFollower::Shows(number, description) => {
                    let variants = shows_like(&description, &mut self.lineup);
                    link.hearing.add_shows(number, variants.unwrap());
                }
                ToFollower::Course(sent) => {
                    let on_its_way = link.estimate.time_since(sent.sent, instant);
                    self.player.core.handle_course(&link.hearing.course(sent, on_its_way, instant).unwrap());
                }
            }
        }
    }
}

fn pop_if_due<T>(queue: &mut VecDeque<(u64, T)>, now: u64) -> Option<(u64, T)> {
    queue.front().is_some_and(|(due, _)| *due <= now).then(|| queue.pop_front())?
}

pub fn lineup_of(text: &str) -> Lineup {
    let loaded = load_text(text);
    loaded.lineup.clone().unwrap_or_else(|| panic!("{:?}", loaded.first_error()))
}
