//! Turns each course into the messages that one follower still needs.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use jiff::Timestamp;

use crate::base::time::Time;
use crate::player::core::{Course, LapRecord};
use crate::player::sync::clock::LeadersClock;
use crate::player::sync::description::Description;
use crate::player::sync::message::{SentCourse, SentLap, ToFollower};
use crate::show::Variants;

/// A course, with a number for the shows of each of its laps.
pub struct NumberedCourse {
    course: Course,
    shows: Vec<Arc<NumberedShows>>,
    /// Each number up to this has been used.
    last_number: u64,
}

struct NumberedShows {
    number: u64,
    variants: Variants,
    /// A large folder takes a while to describe, so the first follower's thread does it.
    description: OnceLock<Description>,
}

impl NumberedCourse {
    /// Shows that the course before had keep their numbers.
    pub fn after(before: Option<&NumberedCourse>, course: Course) -> NumberedCourse {
        let mut last_number = before.map_or(0, |before| before.last_number);
        let mut shows: Vec<Arc<NumberedShows>> = Vec::new();
        for LapRecord { variants, .. } in course.laps() {
            let mut known = before.iter().flat_map(|before| &before.shows).chain(&shows);
            let numbered = known.find(|known| known.variants.are(variants)).cloned().unwrap_or_else(|| {
                last_number += 1;
                let (variants, description) = (variants.clone(), OnceLock::new());
                Arc::new(NumberedShows { number: last_number, variants, description })
            });
            shows.push(numbered);
        }
        NumberedCourse { course, shows, last_number }
    }

    /// The descriptions that a follower lacks, if the last course that it was told is `told`.
    pub fn descriptions_after(&self, told: Option<&NumberedCourse>) -> Vec<ToFollower> {
        let mut known = Vec::from_iter(told.iter().flat_map(|told| &told.shows).map(|shows| shows.number));
        let mut messages = Vec::new();
        for shows in &self.shows {
            if !known.contains(&shows.number) {
                known.push(shows.number);
                let description = shows.description.get_or_init(|| Description::of(&shows.variants));
                messages.push(ToFollower::Shows(shows.number, description.clone()));
            }
        }
        messages
    }

    /// This course as it stands `now`, for that follower.
    pub fn message_after(
        &self,
        told: Option<&NumberedCourse>,
        clock: LeadersClock,
        now: Instant,
        wall: Timestamp,
    ) -> ToFollower {
        let mut laps = Vec::new();
        for (index, (lap, shows)) in self.course.laps().zip(&self.shows).enumerate() {
            let known = told.and_then(|told| told.course.laps().nth(index)).map_or(&[][..], |lap| &lap.deeds);
            let kept = known.iter().zip(&lap.deeds).take_while(|(known, new)| known == new).count();
            let (combination, added) = (lap.combination.index(), lap.deeds[kept..].to_vec());
            laps.push(SentLap { shows: shows.number, combination, kept, added });
        }
        let progress = self.course.progress.later_by(Time::between(self.course.instant, now));
        let tickers = self.course.tickers.clone();
        ToFollower::Course(SentCourse {
            sent: clock.at(now),
            wall: wall.as_millisecond(),
            progress,
            laps,
            tickers,
        })
    }
}
