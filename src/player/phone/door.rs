//! Takes connections and reads their requests, all on one thread that waits for none of them.
//!
//! A caller costs one place in a small lobby until its request is whole. So one without the secret never gets a thread.

use std::io::{ErrorKind, Read};
use std::net::{IpAddr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use super::site::Site;

/// A Mac gives a process 256 open files, and the show needs its share.
const PLACES: usize = 64;
/// This is fewer than the places, so that each caller is heard more than once before it can lose its own.
const ADMITTED_IN_A_ROUND: usize = PLACES / 4;
const BETWEEN_ROUNDS: Duration = Duration::from_millis(1);
/// Callers that have been silent for a while are heard less often, so that they cost the show little.
const PROMPT: Duration = Duration::from_millis(100);
const HEARD_EVERY: Duration = Duration::from_millis(50);
const LONGEST_STAY: Duration = Duration::from_secs(5);
const LONGEST_REQUEST: usize = 16 << 10;
const MOST_HEADERS: usize = 100;

struct Caller {
    stream: TcpStream,
    address: IpAddr,
    request: Vec<u8>,
    came_at: Instant,
    heard_at: Instant,
}

pub fn keep(listener: &TcpListener, mut site: Site) {
    let mut lobby: Vec<Caller> = Vec::new();
    loop {
        for _ in 0..ADMITTED_IN_A_ROUND {
            // With nobody to listen to, the thread sleeps until somebody comes.
            let _ = listener.set_nonblocking(!lobby.is_empty());
            let Ok((stream, address)) = listener.accept() else { break };
            if stream.set_nonblocking(true).is_ok() {
                let now = Instant::now();
                lobby.push(Caller {
                    stream,
                    address: address.ip(),
                    request: Vec::new(),
                    came_at: now,
                    heard_at: now,
                });
            }
            if lobby.len() > PLACES {
                lobby.remove(first_to_go(&Vec::from_iter(lobby.iter().map(|caller| caller.address))));
            }
        }
        lobby = lobby.into_iter().filter_map(|caller| caller.hear(&mut site)).collect();
        std::thread::sleep(BETWEEN_ROUNDS);
    }
}

/// The longest waiting caller of the machine that has the most places. A crowd thus only pushes out its own.
fn first_to_go(addresses: &[IpAddr]) -> usize {
    let places_of = |index: &usize| addresses.iter().filter(|&&other| other == addresses[*index]).count();
    (0..addresses.len()).rev().max_by_key(places_of).unwrap_or(0)
}

impl Caller {
    /// Gives the caller back if it is to wait on.
    fn hear(mut self, site: &mut Site) -> Option<Caller> {
        let now = Instant::now();
        if now > self.came_at + PROMPT && now < self.heard_at + HEARD_EVERY {
            return Some(self);
        }
        self.heard_at = now;
        let room = (LONGEST_REQUEST - self.request.len()) as u64;
        let read = (&self.stream).take(room).read_to_end(&mut self.request);
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        if request.parse(&self.request).ok()?.is_complete() {
            site.answer(request.method?, request.path?, self.stream);
            return None;
        }
        let may_say_more = read.is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
        (may_say_more && now < self.came_at + LONGEST_STAY).then_some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowd_loses_its_own_oldest_place() {
        let machines =
            |numbers: &[u8]| Vec::from_iter(numbers.iter().map(|&last| IpAddr::from([127, 0, 0, last])));
        assert_eq!(first_to_go(&machines(&[1, 2, 3, 2, 1, 2])), 1);
        assert_eq!(first_to_go(&machines(&[1, 2, 3])), 0);
    }
}
