//! What comes in on the port of a leader or a follower.

#[path = "../../src/player/sync/clock/mod.rs"]
mod clock;
#[path = "../../src/player/sync/frames.rs"]
mod frames;

use std::io::Cursor;
use std::time::{Duration, Instant};

use self::frames::{End, SHORT_FRAME, Secret, read_frame};

/// The bytes are read as a stranger's connection, and then as the answers of a clock.
pub fn port(bytes: &[u8]) {
    let mut stream = Cursor::new([&[0; 24], bytes].concat());
    if let Ok(seal) = Secret::new(b"secret").greet(&mut stream, End::Leader) {
        while let Ok(frame) = read_frame(&mut stream, SHORT_FRAME) {
            assert!(seal.open(End::Follower, 0, &frame).is_none());
            assert_eq!(seal.open(End::Leader, 1, &seal.close(End::Leader, 1, &frame)), Some(&frame[..]));
        }
    }
    let (mut estimate, mut now) = (clock::Estimate::default(), Instant::now());
    for (pause, leaders) in bytes.chunks(clock::PACKET).filter_map(clock::times_in).take(64) {
        let asked = now + Duration::from_millis(pause % 1000);
        now = asked + Duration::from_micros(pause >> 48);
        estimate.add(asked, leaders, now);
        assert!(estimate.longest_delay() < Duration::from_secs(1), "an answer is never far from the line");
        estimate.time_since(leaders, now);
    }
}
