//! The leader's end of each connection: one thread listens to the follower, and another tells it the course.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::telling::NumberedCourse;
use crate::base::terminal::shortened;
use crate::player::core::{Notice, Request};
use crate::player::sync::clock::LeadersClock;
use crate::player::sync::frames::{End, SHORT_FRAME, Seal, Secret, malformed, read_frame, write_frame};
use crate::player::sync::message::{ToFollower, ToLeader, decode, encode};
use crate::player::wall_clock::WallClock;
use crate::system::parallel::{Waker, lock};

const MOST_CONNECTIONS: usize = 256;
/// A follower has this long for its greeting and its first message together, and then for each message.
const PATIENCE: Duration = Duration::from_secs(3);
/// The course is told again this often, so that a follower can tell a quiet leader from a lost one.
const REPEAT: Duration = Duration::from_millis(250);
/// A longer datagram might be split on its way.
const LONGEST_COPY: usize = 1200;

pub enum FollowerNews {
    Request(Request),
    /// A follower that has gone needs none.
    Notice(SocketAddr, Option<Notice>),
    Complaint(String),
}

/// What all connections share.
pub struct Hub {
    pub datagrams: UdpSocket,
    pub secret: Secret,
    pub clock: LeadersClock,
    pub wall: WallClock,
    /// A follower that is slow skips to the latest.
    pub course: Mutex<Option<Arc<NumberedCourse>>>,
    pub changed: Condvar,
    pub news: SyncSender<FollowerNews>,
    pub waker: Waker,
}

/// A stream whose reads must all be over by one instant, however its bytes trickle in.
struct Hurried<'a>(&'a TcpStream, Instant);

impl Hub {
    pub fn publish(&self, course: Arc<NumberedCourse>) {
        *lock(&self.course) = Some(course);
        self.changed.notify_all();
    }

    /// Runs for as long as the process does.
    pub fn accept(self: Arc<Self>, listener: &TcpListener) {
        let places = Arc::new(());
        loop {
            match listener.accept() {
                Ok(_) if Arc::strong_count(&places) > MOST_CONNECTIONS => {
                    let words = format!("a leader takes {MOST_CONNECTIONS} connections, and drops any more");
                    self.post(FollowerNews::Complaint(words));
                }
                Ok((stream, follower)) => {
                    let (hub, place) = (self.clone(), places.clone());
                    std::thread::spawn(move || {
                        hub.converse(&stream, follower);
                        drop(place);
                    });
                }
                // Out of file descriptors, most likely.
                Err(_) => std::thread::sleep(Duration::from_millis(100)),
            }
        }
    }

    fn converse(&self, stream: &TcpStream, follower: SocketAddr) {
        let outcome = self.admit(stream).and_then(|(seal, port)| {
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    let _ = self.keep_telling(stream, &seal, SocketAddr::new(follower.ip(), port));
                    let _ = stream.shutdown(Shutdown::Both);
                });
                let outcome = self.listen(stream, &seal, follower);
                let _ = stream.shutdown(Shutdown::Both);
                self.post(FollowerNews::Notice(follower, None));
                outcome
            })
        });
        if let Some(error) = outcome.err().filter(|error| error.kind() == ErrorKind::InvalidData) {
            self.post(FollowerNews::Complaint(format!(
                "the follower at {} is refused: {error}",
                follower.ip()
            )));
        }
    }

    /// Gives the seal, and the port to which copies go.
    fn admit(&self, mut stream: &TcpStream) -> io::Result<(Seal, u16)> {
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let mut hurried = Hurried(stream, Instant::now() + PATIENCE);
        let seal = self.secret.greet(&mut hurried, End::Leader)?;
        let frame = read_frame(&mut hurried, SHORT_FRAME)?;
        match seal.open(End::Follower, 0, &frame).map(decode).transpose()? {
            Some(ToLeader::Join(port)) => Ok((seal, port)),
            Some(_) => Err(malformed("it did not ask to join")),
            None => {
                write_frame(&mut stream, &[])?;
                Err(malformed("its MPN_SECRET is not the leader's"))
            }
        }
    }

    fn listen(&self, stream: &TcpStream, seal: &Seal, follower: SocketAddr) -> io::Result<()> {
        for number in 1.. {
            let frame = read_frame(&mut Hurried(stream, Instant::now() + PATIENCE), SHORT_FRAME)?;
            let body = seal.open(End::Follower, number, &frame);
            match decode(body.ok_or_else(|| malformed("one of its messages was changed on the way"))?)? {
                ToLeader::Join(_) => {}
                ToLeader::Notice(notice) => self.post(FollowerNews::Notice(follower, Some(notice))),
                ToLeader::Request(request) => self.post(FollowerNews::Request(request)),
                ToLeader::Refusal(reason) => return Err(malformed(&shortened(&reason, 300))),
            }
        }
        Ok(())
    }

    fn keep_telling(&self, mut stream: &TcpStream, seal: &Seal, copies_to: SocketAddr) -> io::Result<()> {
        let (mut told, mut number) = (None::<Arc<NumberedCourse>>, 0u64);
        let mut send = |message: &ToFollower| {
            let frame = seal.close(End::Leader, number, &encode(message));
            if frame.len() <= LONGEST_COPY {
                let _ = self.datagrams.send_to(&[&number.to_be_bytes(), &frame[..]].concat(), copies_to);
            }
            number += 1;
            write_frame(&mut stream, &frame)
        };
        send(&ToFollower::Welcome)?;
        loop {
            let Some(course) = self.course_after(told.as_ref()) else { continue };
            course.descriptions_after(told.as_deref()).iter().try_for_each(&mut send)?;
            send(&course.message_after(told.as_deref(), self.clock, Instant::now(), self.wall.now()))?;
            told = Some(course);
        }
    }

    /// Waits for a new course, or until the last is to be told again.
    fn course_after(&self, told: Option<&Arc<NumberedCourse>>) -> Option<Arc<NumberedCourse>> {
        let is_told = |course: &mut Option<Arc<NumberedCourse>>| {
            course.as_ref().map(Arc::as_ptr) == told.map(Arc::as_ptr)
        };
        let course = lock(&self.course);
        let waited = self.changed.wait_timeout_while(course, REPEAT, is_told);
        waited.unwrap_or_else(PoisonError::into_inner).0.clone()
    }

    fn post(&self, news: FollowerNews) {
        if self.news.send(news).is_ok() {
            (self.waker)();
        }
    }
}

impl Read for Hurried<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let left = self.1.checked_duration_since(Instant::now()).ok_or(ErrorKind::TimedOut)?;
        self.0.set_read_timeout(Some(left))?;
        self.0.read(bytes)
    }
}

impl Write for Hurried<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
