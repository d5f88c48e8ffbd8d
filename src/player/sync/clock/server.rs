//! Tells the time to whoever asks.

use std::hash::{BuildHasher, RandomState};
use std::net::UdpSocket;
use std::time::{Duration, Instant};

use super::{LeadersClock, PACKET, packet, times_in};
use crate::base::terminal::warn;

/// One asker gets no more answers in a second. A follower asks a hundred times in its first, and then eight.
const MOST_ANSWERS: u16 = 1000;
/// Askers are counted in so many tallies, which a few may share, so that no number of them takes more memory.
const TALLIES: usize = 1024;

/// Runs for as long as the process does.
pub fn serve(socket: &UdpSocket, clock: LeadersClock) {
    let (hasher, mut tallies, mut counted_since) = (RandomState::new(), [0; TALLIES], Instant::now());
    let (mut bytes, mut has_warned) = ([0; PACKET + 1], false);
    loop {
        // Windows reports a long packet, and an answer that found nobody, as errors.
        let Ok((length, asker)) = socket.recv_from(&mut bytes) else { continue };
        let now = Instant::now();
        if now > counted_since + Duration::from_secs(1) {
            (tallies, counted_since) = ([0; TALLIES], now);
        }
        let tally: &mut u16 = &mut tallies[hasher.hash_one(asker) as usize % TALLIES];
        *tally = tally.saturating_add(1);
        let objection = match times_in(&bytes[..length]) {
            None => "a packet that does not ask for the time",
            Some(_) if *tally > MOST_ANSWERS => "a flood of packets",
            Some((askers, _)) => {
                let _ = socket.send_to(&packet(askers, clock.at(now)), asker);
                continue;
            }
        };
        if !std::mem::replace(&mut has_warned, true) {
            warn(&format!("{asker} sent {objection} to the port of --lead; such packets are dropped"));
        }
    }
}
