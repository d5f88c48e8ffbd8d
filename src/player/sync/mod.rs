//! Carries the course of a leader to its followers, and their input to it. The core decides what to make of both.
//!
//! Messages go by TCP, each sealed with the secret. A lost segment would make a press late by a fifth of a second, so
//! the leader sends each short message by UDP as well, and a follower takes the copy that comes first.

mod clock;
mod description;
mod follower;
mod frames;
mod leader;
mod message;
#[cfg(test)]
mod tests;

use self::follower::Follower;
pub use self::frames::Secret;
use self::leader::Leader;
pub use self::leader::LeadersPort;
use super::core::Part;
use super::party::Party;
use super::wall_clock::WallClock;
use crate::show::Lineup;
use crate::system::address::HostAndPort;
use crate::system::parallel::Waker;

/// What `--lead` or `--follow` has asked for.
pub enum Pairing {
    Lead(LeadersPort),
    Follow(HostAndPort, Secret),
}

impl Pairing {
    pub(super) fn part(&self) -> Part {
        match self {
            Pairing::Lead(_) => Part::Leader,
            Pairing::Follow(..) => Part::Follower,
        }
    }

    pub(super) fn start(
        self,
        lineup: &Lineup,
        is_watched: bool,
        wall: WallClock,
        waker: Waker,
    ) -> Box<dyn Party> {
        match self {
            Pairing::Lead(port) => Box::new(Leader::start(port, wall, waker)),
            Pairing::Follow(leader, secret) => {
                Box::new(Follower::start(leader.0, secret, lineup.clone(), is_watched, wall, waker))
            }
        }
    }
}
