//! Times and speeds as the player's screens write them.

use super::core::Playback;

/// "4:07", or "1:04:07".
pub fn clock(seconds: u64) -> String {
    match seconds {
        ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        _ => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    }
}

/// "2×", or "0.75×".
pub fn speed(motion: Playback) -> String {
    format!("{}×", format!("{:.2}", motion.speed).trim_end_matches('0').trim_end_matches('.'))
}
