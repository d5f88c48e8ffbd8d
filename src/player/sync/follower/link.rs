//! The follower's end of one connection, and the threads that wait on its sockets.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::{Shutdown, SocketAddr, TcpStream, UdpSocket};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::time::{Duration, Instant};

use crate::base::time::Time;
use crate::player::core::Notice;
use crate::player::sync::clock::{self, Estimate};
use crate::player::sync::frames::{
    End, LONGEST_FRAME, SHORT_FRAME, Seal, Secret, malformed, read_frame, write_frame,
};
use crate::player::sync::message::{ToFollower, ToLeader, decode, encode};
use crate::system::parallel::lock;

/// A leader that says nothing for this long is lost. It speaks four times a second.
const SILENCE: Duration = Duration::from_millis(1200);
/// A packet that is lost is better sent again on a new connection than a second later on this one.
const CONNECTING: Duration = Duration::from_millis(400);
const BETWEEN_NOTICES: Duration = Duration::from_millis(400);
/// The time is asked for so often at first, and then so often.
const FIRST_QUESTIONS: (u32, Duration) = (100, Duration::from_millis(8));
const BETWEEN_QUESTIONS: Duration = Duration::from_millis(125);
/// Both players take a moment to act on a message, which the clock's answers do not show.
const HANDLING: Duration = Duration::from_millis(3);
/// So many frames may wait to be read, or messages to be sent.
const QUEUE: usize = 64;

pub struct Link {
    stream: TcpStream,
    /// Each frame comes with its number, and most come twice.
    frames: Receiver<io::Result<(u64, Vec<u8>)>>,
    next_number: u64,
    pub outbox: SyncSender<ToLeader>,
    pub gauges: Arc<Gauges>,
}

/// What the follower measures. The threads of a link end when this is dropped.
#[derive(Default)]
pub struct Gauges {
    estimate: Mutex<Estimate>,
    mixed_ahead: Mutex<Time>,
}

#[derive(Clone)]
struct Arrivals {
    seal: Seal,
    frames: SyncSender<io::Result<(u64, Vec<u8>)>>,
}

impl Link {
    pub fn open(leader: SocketAddr, secret: &Secret) -> io::Result<Link> {
        let mut stream = TcpStream::connect_timeout(&leader, CONNECTING)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(SILENCE))?;
        stream.set_write_timeout(Some(SILENCE))?;
        let seal = secret.greet(&mut stream, End::Follower)?;
        let mut here = stream.local_addr()?;
        here.set_port(0);
        let datagrams = UdpSocket::bind(here)?;
        let join = ToLeader::Join(datagrams.local_addr()?.port());
        write_frame(&mut stream, &seal.close(End::Follower, 0, &encode(&join)))?;
        if seal.open(End::Leader, 0, &read_frame(&mut stream, SHORT_FRAME)?).is_none() {
            return Err(io::Error::new(
                ErrorKind::PermissionDenied,
                "MPN_SECRET is not the same as the leader's",
            ));
        }
        // The copies by UDP may get through while TCP is stuck, so only the silence of both counts.
        stream.set_read_timeout(None)?;
        let ((sender, frames), (outbox, outgoing)) = (sync_channel(QUEUE), sync_channel(QUEUE));
        let (gauges, arrivals) = (Arc::<Gauges>::default(), Arrivals { seal: seal.clone(), frames: sender });
        let (reader, writer, copies) = (stream.try_clone()?, stream.try_clone()?, arrivals.clone());
        let (for_the_clock, for_notices) = (Arc::downgrade(&gauges), Arc::downgrade(&gauges));
        std::thread::spawn(move || arrivals.read(reader));
        std::thread::spawn(move || copies.ask_the_time(&datagrams, leader, &for_the_clock));
        std::thread::spawn(move || write(writer, &seal, &outgoing, &for_notices));
        Ok(Link { stream, frames, next_number: 1, outbox, gauges })
    }

    /// Waits until the leader's clock is known well enough to go by.
    pub fn await_the_clock(&self) -> io::Result<()> {
        let deadline = Instant::now() + 2 * SILENCE;
        while !self.gauges.estimate().is_ready() {
            if Instant::now() > deadline {
                return Err(io::Error::other("its clock does not answer; the port must be open for UDP too"));
            }
            std::thread::sleep(FIRST_QUESTIONS.1);
        }
        Ok(())
    }

    pub fn receive(&mut self) -> io::Result<ToFollower> {
        let deadline = Instant::now() + SILENCE;
        loop {
            let arrival = self.frames.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let (number, body) = arrival.map_err(|_| ErrorKind::TimedOut)??;
            if number == self.next_number {
                self.next_number += 1;
                return decode(&body);
            }
        }
    }

    /// Tells the leader why, and waits for it to hang up, so that it does hear that.
    pub fn refuse(mut self, reason: &str) {
        if self.outbox.send(ToLeader::Refusal(reason.to_owned())).is_ok() {
            let deadline = Instant::now() + SILENCE;
            while Instant::now() < deadline && self.receive().is_ok() {}
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let _ = self.stream.shutdown(Shutdown::Both);
    }
}

impl Gauges {
    pub fn estimate(&self) -> MutexGuard<'_, Estimate> {
        lock(&self.estimate)
    }

    /// The mixer runs ahead in bursts, so the greatest figure counts, and is slowly forgotten.
    pub fn note_the_sound(&self, mixed_ahead: Time) {
        let mut most = lock(&self.mixed_ahead);
        *most = mixed_ahead.max(*most);
    }

    fn take_notice(&self) -> Notice {
        let mut most = lock(&self.mixed_ahead);
        let mixed_ahead = *most;
        *most = mixed_ahead.scaled(0.99);
        Notice { delay: (self.estimate().longest_delay() + HANDLING).into(), mixed_ahead }
    }
}

impl Arrivals {
    fn read(&self, mut stream: TcpStream) {
        for number in 1.. {
            let body = read_frame(&mut stream, LONGEST_FRAME).and_then(|frame| {
                let body = self.seal.open(End::Leader, number, &frame);
                Ok(body.ok_or_else(|| malformed("one of its messages was changed on the way"))?.to_vec())
            });
            let has_failed = body.is_err();
            if self.frames.send(body.map(|body| (number, body))).is_err() || has_failed {
                return;
            }
        }
    }

    /// A leader with several addresses may answer from any. So an answer is known by a number that others cannot guess,
    /// which stands in place of our time, and a copy by its seal. Anything else is dropped.
    fn ask_the_time(&self, socket: &UdpSocket, leader: SocketAddr, gauges: &Weak<Gauges>) -> Option<()> {
        let (mut open, mut asked, mut next_question) = (VecDeque::new(), 0u32, Instant::now());
        let mut bytes = [0; SHORT_FRAME];
        loop {
            if Instant::now() >= next_question {
                let token = getrandom::u64().ok()? >> 1;
                open.truncate(QUEUE);
                open.push_front((token, Instant::now()));
                let _ = socket.send_to(&clock::packet(token, u64::MAX), leader);
                asked = asked.saturating_add(1);
                let pause = if asked < FIRST_QUESTIONS.0 { FIRST_QUESTIONS.1 } else { BETWEEN_QUESTIONS };
                next_question = Instant::now() + pause;
            }
            let patience = next_question.saturating_duration_since(Instant::now());
            socket.set_read_timeout(Some(patience.max(Duration::from_millis(1)))).ok()?;
            let datagram = socket.recv(&mut bytes).map_or(&[][..], |length| &bytes[..length]);
            let (answered, gauges) = (Instant::now(), gauges.upgrade()?);
            if let Some((token, leaders)) = clock::times_in(datagram) {
                if let Some((_, asked)) =
                    open.iter().position(|(own, _)| *own == token).and_then(|index| open.remove(index))
                {
                    gauges.estimate().add(asked, leaders, answered);
                }
            } else if let Some((number, frame)) = datagram.split_first_chunk() {
                let number = u64::from_be_bytes(*number);
                if let Some(body) = self.seal.open(End::Leader, number, frame) {
                    let _ = self.frames.try_send(Ok((number, body.to_vec())));
                }
            }
        }
    }
}

fn write(
    mut stream: TcpStream,
    seal: &Seal,
    outgoing: &Receiver<ToLeader>,
    gauges: &Weak<Gauges>,
) -> Option<()> {
    let mut next_notice = Instant::now() + BETWEEN_NOTICES / 2;
    for number in 1.. {
        let message = match outgoing.recv_timeout(next_notice.saturating_duration_since(Instant::now())) {
            Ok(message) => message,
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {
                next_notice = Instant::now() + BETWEEN_NOTICES;
                ToLeader::Notice(gauges.upgrade()?.take_notice())
            }
        };
        write_frame(&mut stream, &seal.close(End::Follower, number, &encode(&message))).ok()?;
    }
    None
}
