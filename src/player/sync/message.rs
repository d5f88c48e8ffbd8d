//! What leaders and followers say to each other. Each message is the body of a frame, in JSON.

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::description::Description;
use super::frames::malformed;
use crate::base::time::Time;
use crate::model::engine::Deed;
use crate::model::net::StepId;
use crate::player::core::{Notice, Progress, Request};

#[derive(Debug, Serialize, Deserialize)]
pub enum ToFollower {
    /// This comes first. It is short, and shows that the leader knows the secret.
    Welcome,
    /// This comes before the first course that names the number.
    Shows(u64, Description),
    Course(SentCourse),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum ToLeader {
    /// This comes first, with the UDP port for the copies of messages.
    Join(u16),
    /// This is repeated, and so also tells that the follower is still there.
    Notice(Notice),
    Request(Request),
    /// The follower cannot play the leader's show, for this reason.
    Refusal(String),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SentCourse {
    /// The leader's clock at the instant from which the progress counts, and its wall clock, in milliseconds since 1970.
    pub sent: u64,
    pub wall: i64,
    pub progress: Progress,
    /// This lap, and the next if the show loops.
    pub laps: Vec<SentLap>,
    pub tickers: Vec<(StepId, Time)>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SentLap {
    pub shows: u64,
    pub combination: usize,
    /// The lap begins with so many of the deeds that the last course had in its place, so a long log is sent only once.
    pub kept: usize,
    pub added: Vec<Deed>,
}

pub fn encode(message: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(message).expect("a message holds only numbers and text")
}

pub fn decode<T: DeserializeOwned>(body: &[u8]) -> io::Result<T> {
    serde_json::from_slice(body)
        .map_err(|_| malformed("it sent a message that this version of mpn does not know"))
}
